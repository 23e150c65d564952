"""The three bulk schemes of the MRI.COM manual, written for reading and not for speed.

Equations 9.n are those of the manual's chapter 9. Equations A.n are those of Kondo (1973), the
report behind Kondo (1975). Units are SI, with temperatures in degC and pressures in hPa. Heat
fluxes are positive into the ocean and evaporation is positive upward.

Each scheme gives its transfer coefficients at 10 m. These imply logarithmic profiles of the wind
and of the sea-air differences,

    x(z) = x(10 m) * (1 + slope * ln(z / 10 m)),

with slope = sqrt(C_D) / k for the wind, C_H / (k sqrt(C_D)) for temperature and
C_E / (k sqrt(C_D)) for humidity. This is A.6 to A.10 with the roughness lengths eliminated.
"""

from collections import namedtuple

import numpy as np

KARMAN = 0.4
AIR_HEAT_CAPACITY = 1004.67  # J kg-1 K-1
DRY_AIR_GAS_CONSTANT = 287.1  # J kg-1 K-1
FIXED_AIR_DENSITY = 1.205  # kg m-3, for Kondo and for Large and Pond

# Passes of a height conversion: enough to reach rounding. Kondo's C_D steps by up to 0.04 % at the
# edges of its bands, so within 0.001 m/s of an edge his conversion can alternate between two bands.
PASSES = 300

# One value for each of momentum, sensible heat and water vapour.
Transfer = namedtuple("Transfer", "momentum heat moisture")

Inputs = namedtuple(
    "Inputs",
    "wind_speed air_temperature specific_humidity sst pressure "
    "wind_height temperature_height humidity_height reference_height",
)


def saturation_vapor_pressure(scheme, temperature):
    """Saturation vapour pressure over pure water, in hPa, by the scheme's own formula."""
    t = np.asarray(temperature, dtype=float)
    if scheme == "kara":
        return 6.1121 * np.exp((18.729 - t / 227.3) * t / (t + 257.87))  # 9.7
    if scheme in ("kondo", "large_pond"):
        # 9.17, which is Tetens' formula: the manual misprints 237.3 as 273.3.
        return 6.1078 * 10 ** (7.5 * t / (237.3 + t))
    raise ValueError(f"{scheme!r} is not one of the manual's schemes")


def specific_humidity_from_vapor_pressure(vapor_pressure, pressure):
    """Specific humidity in kg kg-1 (9.9, 9.10)."""
    e = np.asarray(vapor_pressure, dtype=float)
    return 0.62197 * e / (pressure - 0.378 * e)


def kondo(
    *,
    wind_speed,
    air_temperature,
    specific_humidity,
    sst,
    pressure=1013.25,
    wind_height=10.0,
    temperature_height=10.0,
    humidity_height=None,
    reference_height=10.0,
):
    """Kondo (1975): 9.17 to 9.24, with the drag and the heights of A.1 to A.14."""
    x = _broadcast(
        wind_speed,
        air_temperature,
        specific_humidity,
        sst,
        pressure,
        wind_height,
        temperature_height,
        humidity_height,
        reference_height,
    )
    wind = np.clip(x.wind_speed, 0.3, 50.0)

    u10 = wind
    for _ in range(PASSES):  # A.9, A.10
        slopes = _slopes(_kondo_neutral_10m(u10))
        u10 = wind / _profile(slopes.momentum, x.wind_height)
    neutral_10m = _kondo_neutral_10m(u10)
    slopes = _slopes(neutral_10m)
    neutral = _refer_to_sensors(neutral_10m, slopes, x)  # A.6 to A.8

    # A.12 wants the temperature difference at the wind's height, and is singular at 100 m.
    difference = _carry(x.sst - x.air_temperature, slopes.heat, x.temperature_height, x.wind_height)
    height_term = 1 + np.log10(10 / np.minimum(x.wind_height, 50.0))
    s0 = difference / (wind * height_term) ** 2  # A.12, 9.22
    s = s0 * np.abs(s0) / (np.abs(s0) + 0.01)  # A.11, 9.21
    coefficients = Transfer(
        momentum=neutral.momentum * _kondo_stability_factor(s, 0.47),
        heat=neutral.heat * _kondo_stability_factor(s, 0.63),
        moisture=neutral.moisture * _kondo_stability_factor(s, 0.63),
    )

    return _results(
        x,
        coefficients,
        slopes,
        transfer_wind=np.maximum(x.wind_speed, 0.3),  # Free convection survives a calm.
        density=FIXED_AIR_DENSITY,
        latent_heat=_kondo_latent_heat(x.sst),
        surface_humidity=_surface_humidity("kondo", 0.98, x),  # 9.17
    )


def kara(
    *,
    wind_speed,
    air_temperature,
    specific_humidity,
    sst,
    pressure=1013.25,
    wind_height=10.0,
    temperature_height=10.0,
    humidity_height=None,
    reference_height=10.0,
):
    """Kara et al. (2000) as the manual has it, 9.7 to 9.16, with that paper's drag.

    The height conversion can fail to settle, and the result is then meaningless, in two corners:
    air over 20 K warmer than the sea with sensors tens of metres up, and air over 70 K colder
    than the sea with the anemometer below about 0.6 m.
    """
    x = _broadcast(
        wind_speed,
        air_temperature,
        specific_humidity,
        sst,
        pressure,
        wind_height,
        temperature_height,
        humidity_height,
        reference_height,
    )
    difference = x.sst - x.air_temperature

    u10, difference_10m = x.wind_speed, difference
    for _ in range(PASSES):
        slopes = _slopes(_kara_10m(u10, difference_10m))
        u10 = x.wind_speed / _profile(slopes.momentum, x.wind_height)
        difference_10m = difference / _profile(slopes.heat, x.temperature_height)
    coefficients_10m = _kara_10m(u10, difference_10m)
    slopes = _slopes(coefficients_10m)

    # The density is that at 10 m, like everything else in the scheme.
    surface_humidity = _surface_humidity("kara", 0.9815, x)  # 9.8
    dq = (surface_humidity - x.specific_humidity) / _profile(slopes.moisture, x.humidity_height)
    virtual_temperature = (x.sst - difference_10m + 273.16) * (1 + 0.61 * (surface_humidity - dq))
    return _results(
        x,
        _refer_to_sensors(coefficients_10m, slopes, x),
        slopes,
        transfer_wind=x.wind_speed,
        density=100 * x.pressure / (DRY_AIR_GAS_CONSTANT * virtual_temperature),  # 9.12
        latent_heat=1e6 * (2.501 - 0.00237 * x.sst),  # 9.11
        surface_humidity=surface_humidity,
    )


def large_pond(
    *,
    wind_speed,
    air_temperature,
    specific_humidity,
    sst,
    pressure=1013.25,
    wind_height=10.0,
    temperature_height=10.0,
    humidity_height=None,
    reference_height=10.0,
):
    """Large and Pond (1982) as the manual simplifies it: 9.25 to 9.27."""
    x = _broadcast(
        wind_speed,
        air_temperature,
        specific_humidity,
        sst,
        pressure,
        wind_height,
        temperature_height,
        humidity_height,
        reference_height,
    )
    unstable = x.sst > x.air_temperature  # The sign is the same at every height.

    # Without the cap, a low sensor in a storm has no solution. It acts on the slopes alone.
    u10 = x.wind_speed
    for _ in range(PASSES):
        slopes = _slopes(_large_pond_10m(np.minimum(u10, 50.0), unstable))
        u10 = x.wind_speed / _profile(slopes.momentum, x.wind_height)

    return _results(
        x,
        _refer_to_sensors(_large_pond_10m(u10, unstable), slopes, x),
        slopes,
        transfer_wind=x.wind_speed,
        density=FIXED_AIR_DENSITY,
        latent_heat=_kondo_latent_heat(x.sst),
        surface_humidity=_surface_humidity("large_pond", 0.98, x),  # 9.17
    )


def _kondo_neutral_10m(u10):
    """A.1 to A.5, which are also 9.19, 9.20 and table 9.1. A band includes its lower edge.

    The report ends A.1 at 2.3 m/s and gives the slope of C_D in A.2 as 0.085. With 2.2 m/s and
    0.0858 the bands meet.
    """
    u = np.clip(u10, 0.3, 50.0)
    bands = [u < 2.2, u < 5, u < 8, u < 25, u >= 25]
    drag = [
        1.08 * u**-0.15,
        0.771 + 0.0858 * u,
        0.867 + 0.0667 * u,
        1.2 + 0.025 * u,
        0.073 * u,
    ]
    heat = [
        1.185 * u**-0.157,
        0.927 + 0.0546 * u,
        1.15 + 0.01 * u,
        1.17 + 0.0075 * u - 0.00045 * (u - 8) ** 2,
        1.652 - 0.017 * u,
    ]
    moisture = [
        1.23 * u**-0.16,
        0.969 + 0.0521 * u,
        1.18 + 0.01 * u,
        1.196 + 0.008 * u - 0.0004 * (u - 8) ** 2,
        1.68 - 0.016 * u,
    ]
    return Transfer(*(1e-3 * np.select(bands, fits, np.nan) for fits in (drag, heat, moisture)))


def _kondo_stability_factor(s, unstable_gain):
    """The ratio of a coefficient to its neutral value (A.13, A.14; 9.23, 9.24)."""
    stable = 0.1 + 0.03 * s + 0.9 * np.exp(4.8 * np.minimum(s, 0))
    unstable = 1 + unstable_gain * np.sqrt(np.maximum(s, 0))
    return np.select([s < -3.3, s < 0], [0.0, stable], unstable)


def _kondo_latent_heat(sst):
    """9.18, in J kg-1."""
    return 4186 * (594.9 - 0.5 * sst)


def _kara_10m(u10, difference):
    """9.13 to 9.16 and the drag of Kara et al. (2000); `difference` is sea minus air."""
    u = np.clip(u10, 2.5, 32.5)
    c0 = 0.8195 + 0.0506 * u - 0.0009 * u**2  # 9.13
    c1 = -0.0154 + 0.5698 / u - 0.6743 / u**2  # 9.14, whose CGS 6743 is misprinted as 67.43
    moisture = 1e-3 * np.clip(c0 + c1 * difference, 0.3, 2.0)  # 9.15
    d0 = 0.862 + 0.088 * u - 0.00089 * u**2
    d1 = 0.1034 - 0.00678 * u + 0.0001147 * u**2
    drag = 1e-3 * np.maximum(d0 + d1 * difference, 0.1)
    return Transfer(drag, 0.96 * moisture, moisture)  # 9.16


def _large_pond_10m(u10, unstable):
    drag = np.where(u10 < 10, 1.14e-3, 4.9e-4 + 6.5e-5 * u10)  # 9.25
    moisture = 0.0346 * np.sqrt(drag)  # 9.26
    heat = np.where(unstable, 0.0327, 0.018) * np.sqrt(drag)  # 9.27
    return Transfer(drag, heat, moisture)


def _broadcast(*values):
    """The schemes' arguments, in the order of `Inputs`, as float64 arrays of one shape."""
    x = Inputs(*values)
    if x.humidity_height is None:
        x = x._replace(humidity_height=x.temperature_height)
    return Inputs(*np.broadcast_arrays(*(np.asarray(value, dtype=float) for value in x)))


def _surface_humidity(scheme, salt_factor, x):
    """9.10. Salt lowers the vapour pressure, not the specific humidity, by `salt_factor`."""
    vapor_pressure = salt_factor * saturation_vapor_pressure(scheme, x.sst)
    return specific_humidity_from_vapor_pressure(vapor_pressure, x.pressure)


def _slopes(coefficients_10m):
    root_drag = np.sqrt(coefficients_10m.momentum)
    return Transfer(
        momentum=root_drag / KARMAN,
        heat=coefficients_10m.heat / (KARMAN * root_drag),
        moisture=coefficients_10m.moisture / (KARMAN * root_drag),
    )


def _profile(slope, height):
    """The wind or a sea-air difference at `height`, as a fraction of its value at 10 m."""
    return 1 + slope * np.log(height / 10)


def _carry(value, slope, from_height, to_height):
    return value * _profile(slope, to_height) / _profile(slope, from_height)


def _refer_to_sensors(coefficients_10m, slopes, x):
    """The coefficients that give the same fluxes from the values at the sensors (A.6 to A.8)."""
    wind = _profile(slopes.momentum, x.wind_height)
    temperature = _profile(slopes.heat, x.temperature_height)
    humidity = _profile(slopes.moisture, x.humidity_height)
    return Transfer(
        momentum=coefficients_10m.momentum / wind**2,
        heat=coefficients_10m.heat / (wind * temperature),
        moisture=coefficients_10m.moisture / (wind * humidity),
    )


def _results(x, coefficients, slopes, *, transfer_wind, density, latent_heat, surface_humidity):
    """The bulk formulas, and the values at the reference height."""
    dt = x.sst - x.air_temperature
    dq = surface_humidity - x.specific_humidity
    air_flow = density * transfer_wind
    evaporation = air_flow * coefficients.moisture * dq  # 9.30
    z = x.reference_height
    return {
        "stress": air_flow * coefficients.momentum * x.wind_speed,  # Kondo's equation 1
        "sensible_heat_flux": -AIR_HEAT_CAPACITY * air_flow * coefficients.heat * dt,  # 9.6
        "latent_heat_flux": -latent_heat * evaporation,  # 9.5
        "evaporation": evaporation,
        "drag_coefficient": coefficients.momentum,
        "heat_coefficient": coefficients.heat,
        "moisture_coefficient": coefficients.moisture,
        "air_density": density * np.ones_like(dt),
        "surface_specific_humidity": surface_humidity,
        "reference_wind": _carry(x.wind_speed, slopes.momentum, x.wind_height, z),
        "reference_temperature": x.sst - _carry(dt, slopes.heat, x.temperature_height, z),
        "reference_specific_humidity": (
            surface_humidity - _carry(dq, slopes.moisture, x.humidity_height, z)
        ),
    }
