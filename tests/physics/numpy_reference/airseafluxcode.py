"""Five bulk schemes in the forms that AirSeaFluxCode gives them, under one solver.

They are Smith (1980), Smith (1988), Yelland and Taylor (1996), Large and Pond (1981, 1982) and
Zeng et al. (1998). Units are SI, with temperatures in degC and pressures in hPa. Heat fluxes are
positive into the ocean.
"""

import numpy as np

from .andreas import _paulson_heat, _paulson_momentum, _settled
from .ecmwf import KARMAN, _viscosity

ZERO_CELSIUS = 273.16  # K, as in AirSeaFluxCode
VIRTUAL = 0.6077
PASSES = 1000  # The linear stable profile settles slowly near its critical Richardson number.

# The constants of the unstable and of the stable profiles.
SCHEMES = {
    "smith1980": (16, 5),
    "smith1988": (16, 5),
    "yelland_taylor": (20, 5),
    "large_pond1982": (16, 7),
    "zeng": (16, 5),
}


def fluxes(
    scheme,
    *,
    wind_speed,
    air_temperature,
    specific_humidity,
    sst,
    pressure=1013.25,
    wind_height=10.0,
    temperature_height=10.0,
    humidity_height=None,
    latitude=45.0,
):
    """The fluxes, iterated from a neutral start, with no limit on any quantity.

    `converged` is false, and the fluxes mean nothing, where the iteration leaves the real numbers,
    lets the turbulence die, or still changes a scale by one part in 1e10 on its last pass.
    `neutral_wind` is at 10 m. It can be negative in very stable air, and AirSeaFluxCode then
    discards the point.
    """
    values = (
        wind_speed,
        air_temperature,
        specific_humidity,
        sst,
        pressure,
        wind_height,
        temperature_height,
        temperature_height if humidity_height is None else humidity_height,
        _gravity(latitude),
    )
    u, t, q, sst, pressure, zu, zt, zq, gravity = np.broadcast_arrays(
        *(np.asarray(value, dtype=float) for value in values)
    )
    q_s = _surface_humidity(sst, pressure)
    heat_capacity = 1004.67 * (1 + 0.84 * q_s)
    theta = t + 9.81 * zt / heat_capacity
    kelvin, moist = theta + ZERO_CELSIUS, 1 + VIRTUAL * q
    density = 100 * pressure / (287.1 * kelvin * moist)
    viscosity = _viscosity(theta)

    wind = neutral_wind = u
    u_star = 0.035 * u
    t_star = q_star = inverse_length = np.zeros_like(u)
    with np.errstate(all="ignore"):
        for _ in range(PASSES):
            before = np.array([u_star, t_star, q_star, inverse_length])
            z0 = _roughness(scheme, neutral_wind, u_star, viscosity, gravity)
            z0t, z0q = _scalar_roughness(scheme, z0, u_star, viscosity, inverse_length > 0)
            u_star = KARMAN * wind / _profile(scheme, "wind", z0, zu, inverse_length)
            t_star = KARMAN * (theta - sst) / _profile(scheme, "heat", z0t, zt, inverse_length)
            q_star = KARMAN * (q - q_s) / _profile(scheme, "vapor", z0q, zq, inverse_length)

            virtual_star = t_star * moist + VIRTUAL * kelvin * q_star
            inverse_length = KARMAN * gravity * virtual_star / (u_star**2 * kelvin * moist)
            if scheme == "zeng":
                buoyancy_flux = np.maximum(-gravity * u_star * virtual_star / kelvin, 0)
                wind = np.hypot(u, np.maximum(1.2 * np.cbrt(600 * buoyancy_flux), 0.01))
            shift = np.log(zu / 10) - _psi(scheme, "wind", zu * inverse_length)
            neutral_wind = u - u_star * np.sqrt(u / wind) / KARMAN * shift

        after = np.array([u_star, t_star, q_star, inverse_length])
        return {
            "stress": density * u_star**2 * u / wind,
            "sensible_heat_flux": density * heat_capacity * u_star * t_star,
            "latent_heat_flux": density * (2.501e6 - 2370 * sst) * u_star * q_star,
            "air_density": density,
            "surface_specific_humidity": q_s,
            "friction_velocity": u_star,
            "obukhov_length": 1 / inverse_length,
            "neutral_wind": neutral_wind,
            "converged": _settled(before, after) & np.isfinite(after).all(axis=0) & (u_star > 0),
        }


def _roughness(scheme, n, u_star, viscosity, gravity):
    """From the neutral wind at 10 m, `n`, or from the friction velocity."""
    if scheme in ("smith1988", "zeng"):
        charnock = 0.013 if scheme == "zeng" else 0.011
        return charnock * u_star**2 / gravity + 0.11 * viscosity / u_star
    if scheme == "smith1980":
        drag = 1e-3 * (0.61 + 0.063 * np.maximum(n, 6))
    elif scheme == "large_pond1982":
        drag = 1e-3 * np.where(n < 11, 1.2, 0.49 + 0.065 * n)
    else:
        drag = ((0.10038 + 0.00217 * n + 0.00278 * n**2 - 4.4e-5 * n**3) / n) ** 2
    return 10 * np.exp(-KARMAN / np.sqrt(drag))


def _scalar_roughness(scheme, z0, u_star, viscosity, stable):
    if scheme == "zeng":
        return 2 * [z0 * np.exp(2.57 - 2.67 * (u_star * z0 / viscosity) ** 0.25)]
    coefficients = 1.0e-3, 1.2e-3
    if scheme == "large_pond1982":
        coefficients = np.where(stable, 0.66e-3, 1.13e-3), np.where(stable, 1.0e-3, 1.15e-3)
    return [10 * np.exp(-(KARMAN**2) / (c * np.log(10 / z0))) for c in coefficients]


def _psi(scheme, quantity, zeta):
    unstable, stable = SCHEMES[scheme]
    paulson = _paulson_momentum if quantity == "wind" else _paulson_heat
    return np.where(zeta < 0, paulson(zeta, unstable), -stable * zeta)


def _profile(scheme, quantity, roughness, height, inverse_length):
    """The rise of a quantity from the surface to `height`, in units of its scale over k."""
    zeta, zeta_0 = height * inverse_length, roughness * inverse_length
    usual = np.log(height / roughness) - _psi(scheme, quantity, zeta)
    if scheme != "zeng":
        return usual

    very_stable = -np.log(zeta_0) + 5 - 5 * zeta_0 + 5 * np.log(zeta) + zeta - 1
    if quantity == "wind":
        match = -1.574
        convective = 1.14 * (np.cbrt(-zeta) - np.cbrt(-match))
    else:
        match = -0.465
        convective = 0.8 * (1 / np.cbrt(-match) - 1 / np.cbrt(-zeta))
    convective += np.log(match / zeta_0) - _psi(scheme, quantity, match)
    if quantity != "heat":
        convective += _psi(scheme, quantity, zeta_0)
    return np.select([zeta < match, zeta > 1], [convective, very_stable], usual)


def _surface_humidity(sst, pressure):
    """After Buck (2012), whose enhancement factor AirSeaFluxCode evaluates in kelvin."""
    enhancement = 1 + 1e-4 * (7.2 + 0.032 * pressure + 5.9e-6 * (sst + ZERO_CELSIUS) ** 2)
    e = 0.98 * 6.1121 * np.exp((18.678 - sst / 234.5) * sst / (257.14 + sst)) * enhancement
    return 0.622 * e / (pressure - 0.378 * e)


def _gravity(latitude):
    """Normal gravity on the GRS 80 ellipsoid."""
    s = np.sin(np.radians(latitude)) ** 2
    return 9.7803267715 * (1 + 0.001931851353 * s) / np.sqrt(1 - 0.0066943800229 * s)
