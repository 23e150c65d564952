"""COARE 3.0, 3.5 and 3.6, written for reading and not for speed.

The sources are Fairall et al. (1996a, 1996b, 2003) and Edson et al. (2013), with the rounded
constants and exponents of NOAA's programs. Units are SI, with temperatures in degC and pressures
in hPa. The heat fluxes returned are positive into the ocean and evaporation is positive upward.

Version 3.0 is here version 3.5 with the roughness lengths and the stable wind profile of Fairall
et al. (2003). In every version the roughness length is capped at a tenth of the wind's height.
"""

from collections import namedtuple

import numpy as np

VERSIONS = ("3.0", "3.5", "3.6")
PASSES = 10

KARMAN = 0.4
GUSTINESS = 1.2
ZERO_CELSIUS = 273.16  # K, as COARE has it
DRY_AIR_GAS_CONSTANT = 287.1  # J kg-1 K-1
AIR_HEAT_CAPACITY = 1004.67  # J kg-1 K-1
WATER_HEAT_CAPACITY = 4000.0  # J kg-1 K-1
WATER_DENSITY = 1022.0  # kg m-3
WATER_VISCOSITY = 1e-6  # m2 s-1
WATER_CONDUCTIVITY = 0.6  # W m-1 K-1
ICE_ROUGHNESS = 5e-4  # m

Inputs = namedtuple(
    "Inputs",
    "wind_speed air_temperature specific_humidity sst pressure "
    "wind_height temperature_height humidity_height reference_height "
    "shortwave_down longwave_down albedo latitude salinity boundary_layer_height precipitation "
    "wave_phase_speed wave_height",
)

# What the iteration never changes. `dt` and `dq` are bulk sea minus air, `humidity_slope` is the
# change of the surface humidity with temperature, and `ice` and `cool_skin` are masks.
Properties = namedtuple(
    "Properties",
    "gravity kelvin density viscosity latent_heat surface_humidity humidity_slope dt dq "
    "ice cool_skin",
)

# The turbulent scales, 1/L, and the cool skin's temperature drop and thickness.
State = namedtuple("State", "u_star t_star q_star inverse_length depression thickness")


def specific_humidity_from_relative_humidity(
    version,
    *,
    relative_humidity,
    air_temperature,
    pressure=1013.25,
    temperature_height=10.0,
    molar_mass_ratio=0.622,
):
    """The air's specific humidity in kg kg-1, from relative humidity in %.

    Version 3.6 takes the pressure at the thermometer, and saturation over ice below 0 degC.
    NOAA's Python program for 3.5 has a `molar_mass_ratio` of 0.62197, for the air alone.
    """
    _check(version)
    t = np.asarray(air_temperature, dtype=float)
    p = _sensor_pressure(version, np.asarray(pressure), np.asarray(temperature_height))
    saturation = _saturation_vapor_pressure(t, p, over_ice=(version == "3.6") & (t < 0))
    e = 0.01 * np.asarray(relative_humidity) * saturation
    return molar_mass_ratio * e / (p - 0.378 * e)


def coare(
    version,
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
    cool_skin=False,
    shortwave_down=np.nan,
    longwave_down=np.nan,
    albedo=0.055,
    latitude=45.0,
    salinity=35.0,
    boundary_layer_height=600.0,
    precipitation=0.0,
    wave_phase_speed=np.nan,
    wave_height=np.nan,
):
    """The fluxes after ten passes. Only the cool skin needs the radiation.

    NaN in a wave input means that it is not given, and a height without a phase speed is unused.
    Version 3.6 takes water below its freezing point for ice, which has a fixed roughness and no
    cool skin. Points whose first guess of z/L exceeds 50 are `flagged`: they keep the scales and
    the skin of the first pass, with the gustiness of the last.
    """
    _check(version)
    values = (
        wind_speed,
        air_temperature,
        specific_humidity,
        sst,
        pressure,
        wind_height,
        temperature_height,
        temperature_height if humidity_height is None else humidity_height,
        reference_height,
        shortwave_down,
        longwave_down,
        albedo,
        latitude,
        salinity,
        boundary_layer_height,
        precipitation,
        wave_phase_speed,
        wave_height,
    )
    x = Inputs(*np.broadcast_arrays(*(np.asarray(value, dtype=float) for value in values)))
    p = _properties(version, x, cool_skin)

    gusty_wind = np.hypot(x.wind_speed, 0.5)
    u10 = gusty_wind * np.log(10 / 1e-4) / np.log(x.wind_height / 1e-4)
    state, flagged = _first_guess(version, x, p, gusty_wind, u10)
    if version == "3.6":
        estimate = np.maximum(0.25, (0.02 * (x.wave_phase_speed / u10) ** 1.1 - 0.0025) * u10**2)
        x = x._replace(wave_height=np.where(np.isnan(x.wave_height), estimate, x.wave_height))
    charnock = _charnock_2003(gusty_wind) if version == "3.0" else _charnock_2013(u10)

    for n in range(PASSES):
        buoyancy = p.gravity * (state.t_star / p.kelvin + 0.61 * state.q_star)
        inverse_length = KARMAN * buoyancy / state.u_star**2
        z0 = _roughness(version, x, p, state.u_star, charnock, first_pass=n == 0)
        z0t = _scalar_roughness(version, z0 * state.u_star / p.viscosity)

        psi = _psi_momentum(version, x.wind_height * inverse_length)
        u_star = KARMAN * gusty_wind / (np.log(x.wind_height / z0) - psi)
        t_star, q_star = _scalar_scales(x, p, z0t, inverse_length, state.depression)
        state = State(u_star, t_star, q_star, inverse_length, state.depression, state.thickness)

        gusty_wind = np.hypot(x.wind_speed, _gust(version, x, p, state))
        if cool_skin:
            state = _update_skin(version, x, p, state)
        if version != "3.0":
            neutral_wind = u_star / KARMAN * x.wind_speed / gusty_wind * np.log(10 / z0)
            charnock = _charnock_2013(neutral_wind)
        if n == 0:
            first = state

    state = State(*np.where(flagged, first, state))
    return _results(version, x, p, state, gusty_wind) | {"flagged": flagged}


def gravity(latitude):
    """At sea level, in m s-2."""
    s2 = np.sin(np.radians(latitude)) ** 2
    return 9.7803267715 * (
        1 + 0.0052790414 * s2 + 2.32718e-5 * s2**2 + 1.262e-7 * s2**3 + 7e-10 * s2**4
    )


def thermal_expansion(sst):
    """Of sea water of salinity 35, in K-1. The fit has no value below -3.2 degC."""
    return 2.1e-5 * np.power(sst + 3.2, 0.79)


def longwave_loss(skin_temperature, longwave_down):
    """Net longwave radiation, positive upward."""
    return 0.97 * (5.67e-8 * (skin_temperature + ZERO_CELSIUS) ** 4 - longwave_down)


def _check(version):
    if version not in VERSIONS:
        raise ValueError(f"{version!r} is not one of the versions {VERSIONS}")


def _sensor_pressure(version, pressure, height):
    return pressure - 0.125 * height if version == "3.6" else pressure


def _saturation_vapor_pressure(t, pressure, over_ice):
    """Buck (1981), in hPa."""
    water = 6.1121 * np.exp(17.502 * t / (t + 240.97)) * (1.0007 + 3.46e-6 * pressure)
    ice = 6.1115 * np.exp(22.452 * t / (t + 272.55)) * (1.0003 + 4.18e-6 * pressure)
    return np.where(over_ice, ice, water)


def _properties(version, x, cool_skin):
    g = gravity(x.latitude)
    if version == "3.6":
        s = x.salinity
        ice = x.sst < -0.0575 * s + 1.71052e-3 * s**1.5 - 2.154996e-4 * s**2
        salt_factor, lapse_rate = 1 - 0.02 * s / 35, g / AIR_HEAT_CAPACITY
    else:
        ice = np.zeros(x.sst.shape, dtype=bool)
        salt_factor, lapse_rate = 0.98, 0.0098

    e = salt_factor * _saturation_vapor_pressure(x.sst, x.pressure, over_ice=ice)
    surface_humidity = 0.622 * e / (x.pressure - 0.378 * e)
    latent_heat = 1e6 * (2.501 - 0.00237 * x.sst)
    t = x.air_temperature
    virtual_temperature = (t + ZERO_CELSIUS) * (1 + 0.61 * x.specific_humidity)
    air_pressure = _sensor_pressure(version, x.pressure, x.temperature_height)
    return Properties(
        gravity=g,
        kelvin=t + ZERO_CELSIUS,
        density=100 * air_pressure / (DRY_AIR_GAS_CONSTANT * virtual_temperature),
        viscosity=1.326e-5 * (1 + 6.542e-3 * t + 8.301e-6 * t**2 - 4.84e-9 * t**3),
        latent_heat=latent_heat,
        surface_humidity=surface_humidity,
        humidity_slope=_clausius_clapeyron(surface_humidity, x.sst, latent_heat),
        dt=x.sst - t - lapse_rate * x.temperature_height,
        dq=surface_humidity - x.specific_humidity,
        ice=ice,
        cool_skin=bool(cool_skin) & ~ice,
    )


def _clausius_clapeyron(humidity, t, latent_heat):
    return 0.622 * latent_heat * humidity / (DRY_AIR_GAS_CONSTANT * (t + ZERO_CELSIUS) ** 2)


def _first_guess(version, x, p, gusty_wind, u10):
    """The scales from a bulk Richardson number (Grachev and Fairall 1997), and the flag."""
    depression = np.where(p.cool_skin, 0.3, 0.0)
    u_star = 0.035 * u10
    z0 = np.minimum(0.011 * u_star**2 / p.gravity + 0.11 * p.viscosity / u_star, x.wind_height / 10)
    z0t = 10 * np.exp(-(KARMAN**2) / (0.00115 * np.log(10 / z0)))
    ratio = np.log(x.wind_height / z0) ** 2 / np.log(x.temperature_height / z0t)

    buoyancy = -p.gravity * ((p.dt - depression) / p.kelvin + 0.61 * p.dq)
    richardson = buoyancy * x.wind_height / gusty_wind**2
    convective_limit = -x.wind_height / (0.004 * x.boundary_layer_height * GUSTINESS**3)
    stable = ratio * richardson + 3 * richardson**2
    unstable = ratio * richardson / (1 + np.minimum(richardson, 0) / convective_limit)
    zeta = np.where(richardson < 0, unstable, stable)

    psi = _psi_momentum(version, zeta) if version == "3.0" else _psi_first_guess(zeta)
    u_star = KARMAN * gusty_wind / (np.log(x.wind_height / z0) - psi)
    inverse_length = zeta / x.wind_height
    t_star, q_star = _scalar_scales(x, p, z0t, inverse_length, depression)
    state = State(u_star, t_star, q_star, inverse_length, depression, np.full_like(z0, 0.001))
    return state, stable > 50  # For either sign of the Richardson number, as NOAA has it.


def _charnock_2003(wind):
    return np.interp(wind, [10, 18], [0.011, 0.018])


def _charnock_2013(wind):
    """Edson et al. (2013) with the slope of their corrigendum. It is negative in light wind."""
    return 0.0017 * np.minimum(wind, 19) - 0.005


def _roughness(version, x, p, u_star, charnock, first_pass):
    smooth = 0.11 * p.viscosity / u_star
    inverse_age = u_star / x.wave_phase_speed
    if version == "3.0":
        wavelength = 2 * np.pi * x.wave_phase_speed**2 / p.gravity
        # Oost et al. (2002), and Taylor and Yelland (2001).
        from_speed = 50 / (2 * np.pi) * wavelength * inverse_age**4.5 + smooth
        from_both = 1200 * x.wave_height * (x.wave_height / wavelength) ** 4.5 + smooth
    elif version == "3.5":
        from_speed = 0.114 * inverse_age**0.622 * u_star**2 / p.gravity + smooth
        # This fit is of the whole roughness, but the first pass adds the smooth part to it.
        from_both = 0.091 * x.wave_height * inverse_age**2 + (smooth if first_pass else 0)
    else:
        from_speed = from_both = 0.2 * x.wave_height * inverse_age**2.2 + smooth
    z0 = np.select(
        [np.isnan(x.wave_phase_speed), np.isnan(x.wave_height)],
        [charnock * u_star**2 / p.gravity + smooth, from_speed],
        from_both,
    )
    return np.minimum(np.where(p.ice, ICE_ROUGHNESS, z0), x.wind_height / 10)


def _scalar_roughness(version, reynolds):
    if version == "3.0":
        return np.minimum(1.15e-4, 5.5e-5 * reynolds**-0.6)
    return np.minimum(1.6e-4, 5.8e-5 * reynolds**-0.72)


def _skin_differences(p, depression):
    """Skin minus air, in potential temperature and in humidity."""
    return p.dt - depression, p.dq - p.humidity_slope * depression


def _scalar_scales(x, p, z0t, inverse_length, depression):
    heights = x.temperature_height, x.humidity_height
    return [
        -KARMAN * difference / (np.log(z / z0t) - _psi_heat(z * inverse_length))
        for difference, z in zip(_skin_differences(p, depression), heights, strict=True)
    ]


def _gust(version, x, p, state):
    moist = 1 + 0.61 * x.specific_humidity if version == "3.6" else 1
    virtual_scale = moist * state.t_star + 0.61 * p.kelvin * state.q_star
    buoyancy_flux = -p.gravity * state.u_star * virtual_scale / p.kelvin
    convective = GUSTINESS * (np.maximum(buoyancy_flux, 0) * x.boundary_layer_height) ** 0.333
    return np.where(buoyancy_flux <= 0, 0.2, convective)


def _update_skin(version, x, p, state):
    """One step of the cool skin (Saunders 1967; Fairall et al. 1996a)."""
    sst = np.where(p.ice, 0.0, x.sst)  # Ice may be too cold for the fits; its result is dropped.
    expansion, salt_term = thermal_expansion(sst), 0.026
    if version == "3.6":
        fresh = 1e-5 * (2.2 * np.real((sst - 1 + 0j) ** 0.82) - 5)
        expansion = fresh + (expansion - fresh) * x.salinity / 35
        salt_term = 0.00075 * x.salinity

    sensible = -p.density * AIR_HEAT_CAPACITY * state.u_star * state.t_star
    evaporation = -p.density * state.u_star * state.q_star
    d = state.thickness
    absorbed = 0.065 + 11 * d - 6.6e-5 / d * (1 - np.exp(-d / 8e-4))
    cooling = (
        longwave_loss(sst - state.depression, x.longwave_down)
        + sensible
        + p.latent_heat * evaporation
        - absorbed * (1 - x.albedo) * x.shortwave_down
    )
    buoyancy_loss = expansion * cooling + salt_term * WATER_HEAT_CAPACITY * evaporation

    viscous_length = WATER_VISCOSITY / (state.u_star * np.sqrt(p.density / WATER_DENSITY))
    water = 16 * WATER_HEAT_CAPACITY * (WATER_DENSITY * WATER_VISCOSITY) ** 3
    factor = water * p.gravity / (WATER_CONDUCTIVITY * p.density) ** 2
    convection = factor * np.maximum(buoyancy_loss, 0) / state.u_star**4
    thickness = np.where(
        buoyancy_loss <= 0,
        np.minimum(0.01, 6 * viscous_length),
        6 * viscous_length / (1 + convection**0.75) ** 0.333,
    )
    depression = np.where(p.cool_skin, cooling * thickness / WATER_CONDUCTIVITY, 0.0)
    return state._replace(depression=depression, thickness=thickness)


def _kansas_momentum(zeta, gain):
    """Paulson (1970)."""
    x = (1 - gain * zeta) ** 0.25
    return 2 * np.log((1 + x) / 2) + np.log((1 + x**2) / 2) - 2 * np.arctan(x) + np.pi / 2


def _blend_with_convection(kansas, zeta, gain):
    """Grachev et al. (2000), for z/L at or below zero."""
    y = (1 - gain * zeta) ** 0.3333
    root = np.sqrt(3)
    free = 1.5 * np.log((1 + y + y**2) / 3) - root * np.arctan((1 + 2 * y) / root) + np.pi / root
    weight = zeta**2 / (1 + zeta**2)
    return (1 - weight) * kansas + weight * free


def _decay(zeta):
    return np.exp(-np.minimum(50, 0.35 * zeta))


def _stable_momentum(zeta, slope):
    return -(slope * zeta + 0.75 * (zeta - 5 / 0.35) * _decay(zeta) + 0.75 * 5 / 0.35)


def _psi_first_guess(zeta):
    below, above = np.minimum(zeta, 0), np.maximum(zeta, 0)
    unstable = _blend_with_convection(_kansas_momentum(below, 18), below, 10)
    return np.where(zeta < 0, unstable, _stable_momentum(above, 1.0))


def _psi_momentum(version, zeta):
    below, above = np.minimum(zeta, 0), np.maximum(zeta, 0)
    unstable = _blend_with_convection(_kansas_momentum(below, 15), below, 10.15)
    if version == "3.0":
        stable = -(1 + above + 0.6667 * (above - 14.28) * _decay(above) + 8.525)
    else:
        stable = _stable_momentum(above, 0.7)
    return np.where(zeta < 0, unstable, stable)


def _psi_heat(zeta):
    below, above = np.minimum(zeta, 0), np.maximum(zeta, 0)
    unstable = _blend_with_convection(2 * np.log((1 + np.sqrt(1 - 15 * below)) / 2), below, 34.15)
    stable = -((1 + 0.6667 * above) ** 1.5 + 0.6667 * (above - 14.28) * _decay(above) + 8.525)
    return np.where(zeta < 0, unstable, stable)


def _rain_heat_flux(x, p, depression):
    """Rain that falls at the wet-bulb temperature (Gosnell et al. 1995), into the ocean."""
    t = x.air_temperature
    vapor_diffusivity = 2.11e-5 * (p.kelvin / ZERO_CELSIUS) ** 1.94
    conductivity = 0.02411 * (1 + 3.309e-3 * t - 1.44e-6 * t**2)
    slope = _clausius_clapeyron(x.specific_humidity, t, p.latent_heat)
    wet_bulb = 1 / (1 + slope * p.latent_heat * p.density * vapor_diffusivity / conductivity)
    _, dq = _skin_differences(p, depression)
    difference = x.sst - depression - t + dq * p.latent_heat / AIR_HEAT_CAPACITY
    return -x.precipitation * WATER_HEAT_CAPACITY * wet_bulb * difference


def _results(version, x, p, state, gusty_wind):
    u_star, t_star, q_star, inverse_length, depression, _ = state
    dt, dq = _skin_differences(p, depression)
    mean_share = x.wind_speed / gusty_wind
    stress = p.density * u_star**2 * mean_share
    evaporation = -p.density * u_star * q_star

    z = x.reference_height
    wind_scale = u_star / KARMAN * mean_share
    neutral_wind = x.wind_speed + wind_scale * (
        np.log(z / x.wind_height) + _psi_momentum(version, x.wind_height * inverse_length)
    )

    def rise_from(height):
        psi = _psi_heat(z * inverse_length) - _psi_heat(height * inverse_length)
        return (np.log(z / height) - psi) / KARMAN

    adiabatic = p.gravity / AIR_HEAT_CAPACITY * (x.temperature_height - z)
    with np.errstate(divide="ignore", invalid="ignore"):  # Where sea and air do not differ.
        heat = -u_star * t_star / (gusty_wind * dt)
        moisture = -u_star * q_star / (gusty_wind * dq)
        obukhov_length = 1 / inverse_length
    return {
        "stress": stress,
        "sensible_heat_flux": p.density * AIR_HEAT_CAPACITY * u_star * t_star,
        "latent_heat_flux": -p.latent_heat * evaporation,
        "evaporation": evaporation,
        "drag_coefficient": stress / (p.density * gusty_wind * np.maximum(x.wind_speed, 0.1)),
        "heat_coefficient": heat,
        "moisture_coefficient": moisture,
        "air_density": p.density,
        "surface_specific_humidity": p.surface_humidity,  # At the bulk temperature.
        "friction_velocity": u_star,  # With the gusts.
        "obukhov_length": obukhov_length,
        "skin_temperature": x.sst - depression,
        "rain_heat_flux": _rain_heat_flux(x, p, depression),
        "reference_wind": neutral_wind - wind_scale * _psi_momentum(version, z * inverse_length),
        "neutral_wind": neutral_wind,
        "reference_temperature": (
            x.air_temperature + t_star * rise_from(x.temperature_height) + adiabatic
        ),
        "reference_specific_humidity": x.specific_humidity + q_star * rise_from(x.humidity_height),
    }
