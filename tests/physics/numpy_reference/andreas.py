"""The scheme of Andreas et al. (2015) in the form that AeroBulk gives it: no spray, no gusts.

Units are SI, with temperatures in degC and pressures in hPa. Heat fluxes are positive into the
ocean. The moist air is that of `ecmwf`.
"""

from collections import namedtuple

import numpy as np

from .ecmwf import (
    GRAVITY,
    KARMAN,
    LAPSE_RATE,
    PASSES,
    VIRTUAL,
    ZERO_CELSIUS,
    _density,
    _surface_humidity,
    _viscosity,
)

LOWEST_WIND = 0.25  # m s-1
LARGEST_RICHARDSON = 0.15
LARGEST_ROUGHNESS = 0.0025  # m
SMALLEST_DRAG = 1e-4
SMALLEST_SCALAR_COEFFICIENT = 0.35e-3

# Liu, Katsaros and Businger (1979): the upper end of each range of the roughness Reynolds number,
# and the factors and exponents of the ranges.
REYNOLDS = np.array([0.11, 0.825, 3, 10, 30, 100, 300, 1000])
HEAT = (
    np.array([0.177, 1.376, 1.026, 1.625, 4.661, 34.904, 1667.19, 5.88e5]),
    np.array([0, 0.929, -0.599, -1.018, -1.475, -2.067, -2.907, -3.935]),
)
VAPOR = (
    np.array([0.292, 1.808, 1.393, 1.956, 4.994, 30.709, 1448.68, 2.98e5]),
    np.array([0, 0.826, -0.528, -0.870, -1.297, -1.845, -2.682, -3.616]),
)

# The wind, the air's potential temperature and humidity, the surface's, and the sensors' heights.
Layer = namedtuple("Layer", "u theta q theta_s q_s pressure zu zt zq")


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
    """The fluxes, with coefficients that go with the air carried to the wind's height.

    `decoupled` marks a Richardson number of 0.15 or more, where the friction velocity jumps to
    1 % of the wind. `converged` is false where the last pass still changed a scale by one part in
    1e10, as it does for ever where a point straddles that jump or a step in the table.
    """
    if surface_specific_humidity is None:
        surface_specific_humidity = _surface_humidity(np.add(sst, ZERO_CELSIUS), pressure)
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
    wind = neutral_wind = np.maximum(x.u, LOWEST_WIND)
    theta_u, q_u = x.theta, x.q
    t_star, q_star = np.sqrt(1.1e-3) * np.array([theta_u - x.theta_s, q_u - x.q_s])
    u_star = np.zeros_like(wind)
    for done in range(PASSES):
        before = np.array([u_star, t_star, q_star])

        decoupled = _richardson(x, theta_u, q_u, wind) >= LARGEST_RICHARDSON
        u_star = np.where(decoupled, 0.01 * wind, _friction_velocity(neutral_wind))
        inverse_length = _inverse_length(u_star, t_star, q_star, theta_u, q_u)
        psi_m, psi_h = _psi_momentum(x.zu * inverse_length), _psi_heat(x.zu * inverse_length)
        drag = np.maximum((u_star / wind) ** 2, SMALLEST_DRAG)
        z0 = np.minimum(x.zu * np.exp(-KARMAN / np.sqrt(drag) - psi_m), LARGEST_ROUGHNESS)

        reynolds = z0 * u_star / _viscosity(theta_u - ZERO_CELSIUS)
        f_h = np.log(x.zu / _scalar_roughness(z0, reynolds, *HEAT)) - psi_h
        f_q = np.log(x.zu / _scalar_roughness(z0, reynolds, *VAPOR)) - psi_h
        t_star, q_star = KARMAN * (theta_u - x.theta_s) / f_h, KARMAN * (q_u - x.q_s) / f_q
        if done:
            theta_u, q_u = _at_wind_height(x, _psi_heat, inverse_length, t_star, q_star)
        neutral_wind = np.maximum(wind - u_star / KARMAN * (np.log(x.zu / 10) - psi_m), 0.1)

    heat, moisture = (
        np.maximum(KARMAN * u_star / (wind * f), SMALLEST_SCALAR_COEFFICIENT) for f in (f_h, f_q)
    )
    latent_heat = 1e6 * (2.501 - 0.00237 * (x.theta_s - ZERO_CELSIUS))
    return _results(x, wind, theta_u, q_u, (drag, heat, moisture), latent_heat) | {
        "friction_velocity": u_star,
        "roughness_reynolds_number": reynolds,
        "decoupled": decoupled,
        "converged": _settled(before, np.array([u_star, t_star, q_star])),
    }


def _friction_velocity(neutral_wind):
    d = neutral_wind - 8.271
    return 0.239 + 0.0433 * (d + np.sqrt(0.12 * d**2 + 0.181))


def _scalar_roughness(z0, reynolds, factor, exponent):
    row = np.minimum(np.searchsorted(REYNOLDS, reynolds), REYNOLDS.size - 1)
    length = np.clip(z0 * factor[row] * reynolds ** (exponent[row] - 1), 1e-9, 0.05)
    return np.where(reynolds < REYNOLDS[-1], length, 1e-9)


def _psi_momentum(zeta):
    """Paulson (1970) in unstable air; Grachev et al. (2007) in stable air."""
    y, b, r = np.cbrt(1 + np.clip(zeta, 0, 15)), np.cbrt(0.3), np.sqrt(3)
    stable = -19.5 * (y - 1) + 3.25 * b * (
        2 * np.log((y + b) / (1 + b))
        - np.log((y**2 - y * b + b**2) / (1 - b + b**2))
        + 2 * r * (np.arctan((2 * y - b) / (r * b)) - np.arctan((2 - b) / (r * b)))
    )
    return np.where(zeta < 0, _paulson_momentum(zeta), stable)


def _psi_heat(zeta):
    x, s = np.clip(zeta, 0, 15), np.sqrt(5)
    stable = -2.5 * np.log(1 + 3 * x + x**2) + s / 2 * (
        np.log((2 * x + 3 - s) / (2 * x + 3 + s)) - np.log((3 - s) / (3 + s))
    )
    return np.where(zeta < 0, _paulson_heat(zeta), stable)


def _paulson_momentum(zeta, constant=16):
    y = (1 - constant * np.minimum(zeta, 0)) ** 0.25
    return 2 * np.log((1 + y) / 2) + np.log((1 + y**2) / 2) - 2 * np.arctan(y) + np.pi / 2


def _paulson_heat(zeta, constant=16):
    return 2 * np.log((1 + np.sqrt(1 - constant * np.minimum(zeta, 0))) / 2)


def _layer(u, t, q, surface, q_s, pressure, zu, zt, zq):
    """Arrays of one shape, with the temperatures turned from degC to potential, in kelvin."""
    values = (u, t, q, surface, q_s, pressure, zu, zt, zt if zq is None else zq)
    x = Layer(*np.broadcast_arrays(*(np.asarray(value, dtype=float) for value in values)))
    return x._replace(
        theta=x.theta + ZERO_CELSIUS + LAPSE_RATE * x.zt, theta_s=x.theta_s + ZERO_CELSIUS
    )


def _richardson(x, theta_u, q_u, wind):
    moist = 1 + VIRTUAL * q_u
    virtual_s = x.theta_s * (1 + VIRTUAL * x.q_s)
    layer_mean = (virtual_s + (theta_u - LAPSE_RATE * x.zu) * moist) / 2
    return GRAVITY * x.zu * (theta_u * moist - virtual_s) / (layer_mean * wind**2)


def _inverse_length(u_star, t_star, q_star, theta, q):
    moist = 1 + VIRTUAL * q
    buoyancy = GRAVITY * KARMAN * (t_star * moist + VIRTUAL * theta * q_star)
    return np.clip(buoyancy / np.maximum(u_star**2 * theta * moist, 1e-9), -200, 200)


def _at_wind_height(x, psi, inverse_length, t_star, q_star):
    def rise(height):
        stability = psi(height * inverse_length) - psi(x.zu * inverse_length)
        return (np.log(x.zu / height) + stability) / KARMAN

    return x.theta + t_star * rise(x.zt), x.q + q_star * rise(x.zq)


def _settled(before, after):
    return np.all(np.abs(after - before) <= 1e-10 * np.abs(after) + 1e-15, axis=0)


def _results(x, wind, theta_u, q_u, coefficients, latent_heat):
    drag, heat, moisture = coefficients
    density = _density(theta_u - LAPSE_RATE * x.zu, q_u, x.pressure, x.zu)
    air_flow = np.maximum(density, 1.0) * wind
    evaporation = air_flow * moisture * (x.q_s - q_u)
    return {
        "stress": air_flow * drag * x.u,
        "sensible_heat_flux": (1005 + 1860 * q_u) * air_flow * heat * (theta_u - x.theta_s),
        "latent_heat_flux": -latent_heat * evaporation,
        "evaporation": evaporation,
        "drag_coefficient": drag,
        "heat_coefficient": heat,
        "moisture_coefficient": moisture,
        "air_density": density,
        "surface_specific_humidity": x.q_s,
        "potential_temperature_at_wind_height": theta_u - ZERO_CELSIUS,
    }
