"""Turbulent fluxes over sea ice in the forms that AeroBulk gives them.

`sst` is the temperature of the ice's surface, and the fluxes are per unit area of ice. Units are
SI, with temperatures in degC and pressures in hPa. Heat fluxes are positive into the ice.
"""

import numpy as np

from .andreas import (
    _at_wind_height,
    _inverse_length,
    _layer,
    _paulson_heat,
    _paulson_momentum,
    _results,
    _richardson,
    _settled,
)
from .ecmwf import GRAVITY, KARMAN, MOLAR_MASS_RATIO, PASSES, ZERO_CELSIUS, _viscosity

LOWEST_WIND = 0.2  # m s-1
SUBLIMATION = 2.834e6  # J kg-1
SKIN_ROUGHNESS = 6.9e-4  # m
FORM_ROUGHNESS = 4.54e-4  # m


def andreas(
    *,
    wind_speed,
    air_temperature,
    specific_humidity,
    sst,
    pressure=1013.25,
    wind_height=10.0,
    temperature_height=10.0,
    humidity_height=None,
    surface_specific_humidity=None,
):
    """Andreas et al. (2005), with coefficients that go with the air at the wind's height.

    `converged` is false where the last pass still changed a scale by one part in 1e10.
    """
    if surface_specific_humidity is None:
        surface_specific_humidity = _surface_humidity(sst, pressure)
    x = _layer(
        wind_speed,
        air_temperature,
        specific_humidity,
        sst,
        surface_specific_humidity,
        pressure,
        wind_height,
        temperature_height,
        humidity_height,
    )
    wind = np.maximum(x.u, LOWEST_WIND)
    viscosity = _viscosity(x.theta - ZERO_CELSIUS)
    theta_u, q_u = x.theta, x.q

    u_star = 0.035 * wind * np.log(10 / 8e-4) / np.log(x.zu / 8e-4)
    for _ in range(2):
        u_star = KARMAN * wind / np.log(x.zu / _roughness_lengths(u_star, viscosity)[0])
    _, f_h, f_q = np.log(x.zu / _roughness_lengths(u_star, viscosity))
    t_star, q_star = KARMAN * (theta_u - x.theta_s) / f_h, KARMAN * (q_u - x.q_s) / f_q

    for _ in range(PASSES):
        before = np.array([u_star, t_star, q_star])
        inverse_length = _inverse_length(u_star, t_star, q_star, theta_u, q_u)
        psi_m, psi_h = _psi_momentum(x.zu * inverse_length), _psi_heat(x.zu * inverse_length)
        neutral = np.log(x.zu / _roughness_lengths(u_star, viscosity))
        f_m, f_h, f_q = neutral - np.array([psi_m, psi_h, psi_h])
        u_star = KARMAN * wind / f_m
        t_star, q_star = KARMAN * (theta_u - x.theta_s) / f_h, KARMAN * (q_u - x.q_s) / f_q
        theta_u, q_u = _at_wind_height(x, _psi_heat, inverse_length, t_star, q_star)

    coefficients = [KARMAN**2 / (f_m * f) for f in (f_m, f_h, f_q)]
    return _results(x, wind, theta_u, q_u, coefficients, SUBLIMATION) | {
        "friction_velocity": u_star,
        "converged": _settled(before, np.array([u_star, t_star, q_star])),
    }


def lupkes(
    *,
    wind_speed,
    air_temperature,
    specific_humidity,
    sst,
    ice_fraction,
    pressure=1013.25,
    wind_height=10.0,
    temperature_height=10.0,
    humidity_height=None,
    surface_specific_humidity=None,
):
    """Lüpkes and Gryanik (2015): skin drag plus the form drag of floe edges, with no iteration."""
    if surface_specific_humidity is None:
        surface_specific_humidity = _surface_humidity(sst, pressure)
    x = _layer(
        wind_speed,
        air_temperature,
        specific_humidity,
        sst,
        surface_specific_humidity,
        pressure,
        wind_height,
        temperature_height,
        humidity_height,
    )
    if np.any(x.zt != x.zu) or np.any(x.zq != x.zu):
        raise ValueError("The scheme needs all sensors at one height.")
    z, cover = x.zu, np.asarray(ice_fraction, dtype=float)
    wind = np.maximum(x.u, LOWEST_WIND)
    richardson = _richardson(x, x.theta, x.q, wind)

    skin_drag = (KARMAN / np.log(z / SKIN_ROUGHNESS)) ** 2
    skin_heat = KARMAN**2 / (np.log(z / SKIN_ROUGHNESS) * np.log(5 * z / SKIN_ROUGHNESS))
    from_10_m = (np.log(10 / FORM_ROUGHNESS) / np.log(z / FORM_ROUGHNESS)) ** 2
    form_drag = 3.46e-3 * from_10_m * cover * (1 - cover) ** 1.4
    form_heat = form_drag / (1 + np.log(5) * np.sqrt(form_drag) / KARMAN)

    drag, heat = (
        skin * _louis(slope, richardson, skin_drag, z / SKIN_ROUGHNESS)
        + form * _louis(slope, richardson, form_drag, z / FORM_ROUGHNESS)
        for slope, skin, form in [(10, skin_drag, form_drag), (15, skin_heat, form_heat)]
    )
    results = _results(x, wind, x.theta, x.q, (drag, heat, heat), SUBLIMATION)
    return results | {"converged": np.isfinite(drag)}


def lupkes2012_coefficient(ice_fraction, height=10.0):
    """The neutral coefficient of Lüpkes et al. (2012), for momentum, heat and moisture alike."""
    form_drag = 2.23e-3 * (1 - np.asarray(ice_fraction)) ** (1 + 1 / 14)
    return (KARMAN / np.log(np.divide(height, SKIN_ROUGHNESS))) ** 2 + form_drag


def _louis(slope, richardson, neutral_drag, relative_height):
    """The stability factor of Louis (1979)."""
    size = np.abs(richardson)
    stable = 1 / (1 + slope * size / np.sqrt(1 + size))
    unstable = 1 + slope * size / (1 + 75 * neutral_drag * np.sqrt(size * (relative_height + 1)))
    return np.where(richardson >= 0, stable, unstable)


def _roughness_lengths(u_star, viscosity):
    """For momentum, heat and moisture. The last two are from Andreas (1987)."""
    drift = 1 + 5 * np.exp(-(((u_star - 0.18) / 0.1) ** 2))
    z0 = 0.135 * viscosity / u_star + 0.035 * u_star**2 / GRAVITY * drift
    reynolds = u_star * z0 / viscosity
    r, ranges = np.log(reynolds), [reynolds <= 0.135, reynolds < 2.5]
    heat = np.select(ranges, [1.25, 0.149 - 0.550 * r], 0.317 - 0.565 * r - 0.183 * r**2)
    vapor = np.select(ranges, [1.61, 0.351 - 0.628 * r], 0.396 - 0.512 * r - 0.180 * r**2)
    return np.array([z0, z0 * np.exp(heat), z0 * np.exp(vapor)])


def _psi_momentum(zeta):
    return np.where(zeta < 0, _paulson_momentum(np.maximum(zeta, -50)), _psi_stable(zeta))


def _psi_heat(zeta):
    return np.where(zeta < 0, _paulson_heat(np.maximum(zeta, -50)), _psi_stable(zeta))


def _psi_stable(zeta):
    """Holtslag and de Bruin (1988), with rounded constants that leave 0.025 in neutral air."""
    x = np.clip(zeta, 0, 50)
    return -(0.7 * x + 0.75 * (x - 14.3) * np.exp(-0.35 * x) + 10.7)


def _surface_humidity(temperature, pressure):
    """Saturation over ice, from Goff and Gratch (1946)."""
    r = 273.16 / np.add(temperature, ZERO_CELSIUS)
    e = 6.1071 * 10 ** (-9.09718 * (r - 1) - 3.56654 * np.log10(r) + 0.876793 * (1 - 1 / r))
    return MOLAR_MASS_RATIO * e / (pressure - (1 - MOLAR_MASS_RATIO) * e)
