"""Fluxes from measurements (Nemoto 1972), to check a bulk result against.

Levels, samples and frequencies run along the last axis, or along that of `heights` or `frequency`
if it is a DataArray. Each estimate is a `Fluxes`, with the water fluxes if a humidity was given.
The Obukhov length is the dry one.
"""

from collections.abc import Mapping
from math import inf

import numpy as np
from numpy.typing import ArrayLike

from bulkflux._api.array_function import array_function
from bulkflux._base.arrays import Array, as_floats, common_shape
from bulkflux._base.errors import InputError
from bulkflux._base.results import Fluxes
from bulkflux._base.units import parse_unit
from bulkflux._containers.unwrap import Field
from bulkflux.similarity._common import (
    DENSITY,
    KARMAN,
    estimate,
    inverse,
    inverse_length,
    karman,
    kelvin,
    positive,
)
from bulkflux.similarity._profiles import Quantity, integrate_phi, phi, psi
from bulkflux.similarity._scheme import Functions
from bulkflux.similarity._stability import solve_stability

_LEVELS = ("heights", "wind_speed", "air_temperature", "specific_humidity")
_SAMPLES = ("wind_u", "wind_v", "wind_w", "air_temperature", "specific_humidity")


def _series(**arrays: Array | None) -> dict[str, Array]:
    given = {name: array for name, array in arrays.items() if array is not None}
    shape = common_shape(given)
    if not shape or shape[-1] < 2:
        raise InputError(f"The last axis must hold two or more values; the shape is {shape}.")
    return {name: np.broadcast_to(array, shape) for name, array in given.items()}


def _optional(name: str, given: ArrayLike | None) -> Array | None:
    return None if given is None else as_floats(name, given)


def _dissipation_name(fields: Mapping[str, Field]) -> tuple[str, str]:
    """Return the name and unit of the rate, which go by the spectrum's unit."""
    unit = (
        fields["spectrum"].unit and parse_unit("spectrum", fields["spectrum"].unit, "spectrum").name
    )
    of_wind = "velocity_dissipation" not in fields
    if unit and of_wind != ("m2" in unit):
        raise InputError(
            f"spectrum is in {unit!r}. Give velocity_dissipation with a spectrum of temperature "
            "or humidity, and not with one of the wind."
        )
    if of_wind:
        return "velocity_dissipation", "m2 s-3"
    if not unit:
        return "scalar_dissipation", ""
    return ("temperature_dissipation", "K2 s-1") if "K" in unit else ("humidity_dissipation", "s-1")


def _covariance(one: Array, other: Array) -> Array:
    anomalies = (each - each.mean(-1, keepdims=True) for each in (one, other))
    return np.asarray(np.multiply(*anomalies).mean(-1))


@array_function(along=_LEVELS, coordinate="heights")
def fit_profile(
    *,
    heights: ArrayLike,
    wind_speed: ArrayLike,
    air_temperature: ArrayLike,
    specific_humidity: ArrayLike | None = None,
    air_density: ArrayLike = DENSITY,
    functions: Functions = "kondo",
) -> Fluxes:
    """Fit similarity profiles to means at several heights (Nemoto 1972, eqs. 5.4 to 5.9).

    Each scale is a least-squares slope, at the Obukhov length that the scales themselves give.
    The result also has `roughness_length`. Air past a critical Richardson number has no flux; a
    wind that does not rise with height gives NaN.

    Heights are in m, winds in m s-1, temperatures in degC and humidities in kg kg-1.

    >>> from bulkflux import similarity
    >>> r = similarity.fit_profile(
    ...     heights=[2, 4, 8], wind_speed=[7, 7.5, 8], air_temperature=[18.2, 18.1, 18])
    >>> print(f"{r.stress:.3f} {r.units['stress']}")
    0.128 N m-2
    """
    k = karman(functions)
    x = _series(
        heights=positive("heights", heights),
        wind_speed=as_floats("wind_speed", wind_speed),
        air_temperature=kelvin("air_temperature", air_temperature),
        specific_humidity=_optional("specific_humidity", specific_humidity),
    )
    z, temperature = x["heights"], x["air_temperature"].mean(-1)
    top = positive("The span of the heights", np.ptp(z, axis=-1)) + z.min(-1)

    def scale(name: str, quantity: Quantity, zeta: Array) -> Array:
        shape = integrate_phi(z[..., :1], z, (zeta / top)[..., np.newaxis], quantity, functions)
        return k * _covariance(shape, x[name]) / _covariance(shape, shape)

    def implied(zeta: Array) -> Array:
        u_star, t_star = (
            scale("wind_speed", "momentum", zeta),
            scale("air_temperature", "heat", zeta),
        )
        return top * inverse_length(np.where(u_star > 0, u_star, np.nan), t_star, temperature, k)

    zeta = solve_stability(implied)
    turbulent = np.where(zeta == inf, 0.0, 1.0)
    zeta = np.where(zeta == inf, 0.0, zeta)
    with np.errstate(all="ignore"):
        u_star, t_star = (
            scale("wind_speed", "momentum", zeta),
            scale("air_temperature", "heat", zeta),
        )
        q_star = scale("specific_humidity", "vapor", zeta) if "specific_humidity" in x else None
        upward = np.log(z) - psi(z * (zeta / top)[..., np.newaxis], functions=functions)
        z0 = first = np.exp(upward.mean(-1) - k * x["wind_speed"].mean(-1) / u_star)
        for _ in range(8):
            z0 = first * np.exp(psi(z0 * zeta / top, functions=functions))
    scales = (turbulent * u_star, t_star, q_star)
    z0 = np.where(turbulent, z0, np.nan)
    return estimate("fit_profile", scales, temperature, air_density, k, roughness_length=z0)


@array_function(along=_LEVELS, coordinate="heights")
def two_levels(
    *,
    heights: ArrayLike,
    wind_speed: ArrayLike,
    air_temperature: ArrayLike,
    specific_humidity: ArrayLike | None = None,
    air_density: ArrayLike = DENSITY,
    functions: Functions = "kondo",
) -> Fluxes:
    """Return the fluxes between means at two heights (Nemoto 1972, eqs. M, H and E III-2).

    >>> from bulkflux import similarity
    >>> r = similarity.two_levels(heights=[2, 10], wind_speed=[6.8, 8], air_temperature=[18, 18])
    >>> print(f"{r.friction_velocity:.3f}")
    0.298
    """
    if np.shape(heights)[-1:] != (2,):
        raise InputError("two_levels takes two heights along the last axis; use fit_profile.")
    return fit_profile(
        heights=heights,
        wind_speed=wind_speed,
        air_temperature=air_temperature,
        specific_humidity=specific_humidity,
        air_density=air_density,
        functions=functions,
    )


@array_function(along=_SAMPLES)
def eddy_covariance(
    *,
    wind_u: ArrayLike,
    wind_w: ArrayLike,
    air_temperature: ArrayLike,
    wind_v: ArrayLike = 0.0,
    specific_humidity: ArrayLike | None = None,
    air_density: ArrayLike = DENSITY,
) -> Fluxes:
    """Return the fluxes of fast samples, with w upward (Nemoto 1972, eqs. M, H and E I).

    Only the means are removed: level the axes, and correct for a platform's motion, beforehand.

    Winds are in m s-1, the temperature in degC and the humidity in kg kg-1.

    >>> from bulkflux import similarity
    >>> r = similarity.eddy_covariance(wind_u=[8.5, 7.5, 8.3, 7.7],
    ...     wind_w=[-0.2, 0.2, -0.1, 0.1], air_temperature=[18, 18.2, 18, 18.2])
    >>> print(f"{r.stress:.3f} {r.units['stress']}")
    0.078 N m-2
    """
    x = _series(
        wind_u=as_floats("wind_u", wind_u),
        wind_v=as_floats("wind_v", wind_v),
        wind_w=as_floats("wind_w", wind_w),
        air_temperature=kelvin("air_temperature", air_temperature),
        specific_humidity=_optional("specific_humidity", specific_humidity),
    )
    upward = {name: _covariance(x["wind_w"], series) for name, series in x.items()}
    u_star = np.sqrt(np.hypot(upward["wind_u"], upward["wind_v"]))
    with np.errstate(all="ignore"):
        t_star = -upward["air_temperature"] / u_star
        q_star = -upward["specific_humidity"] / u_star if "specific_humidity" in x else None
    temperature = x["air_temperature"].mean(-1)
    return estimate("eddy_covariance", (u_star, t_star, q_star), temperature, air_density, KARMAN)


@array_function(_dissipation_name, along=("spectrum", "frequency"), coordinate="frequency")
def dissipation_rate(
    spectrum: ArrayLike,
    *,
    frequency: ArrayLike,
    wind_speed: ArrayLike,
    velocity_dissipation: ArrayLike | None = None,
) -> Array:
    """Return a rate of dissipation from a spectrum's inertial range (Nemoto 1972, 4.2 and 4.4).

    `spectrum` is per hertz, at `frequency`. For the streamwise wind it gives epsilon, with a
    Kolmogorov constant of 0.55. With epsilon as `velocity_dissipation`, the spectrum is that of
    temperature or humidity, and gives N, with a constant of 0.8.

    The wind is in m s-1 and epsilon in m2 s-3.

    >>> from bulkflux import similarity
    >>> value = similarity.dissipation_rate(0.02, frequency=1, wind_speed=8)
    >>> print(f"{value:.4f}")
    0.0054
    """
    per_hertz = 2 * np.pi / positive("wind_speed", wind_speed)[..., np.newaxis]
    wavenumber = per_hertz * positive("frequency", frequency)
    level = positive("spectrum", spectrum, or_zero=True) / per_hertz * wavenumber ** (5 / 3)
    if velocity_dissipation is None:
        return np.asarray((level.mean(-1) / 0.55) ** 1.5)[()]
    epsilon = positive("velocity_dissipation", velocity_dissipation, or_zero=True)
    return np.asarray(level.mean(-1) / 0.8 * np.cbrt(epsilon))[()]


@array_function()
def dissipation(
    *,
    height: ArrayLike,
    velocity_dissipation: ArrayLike,
    air_temperature: ArrayLike,
    temperature_dissipation: ArrayLike = 0.0,
    humidity_dissipation: ArrayLike | None = None,
    obukhov_length: ArrayLike = inf,
    vapor_upward: ArrayLike = True,
    heat_upward: ArrayLike | None = None,
    air_density: ArrayLike = DENSITY,
    functions: Functions = "kondo",
) -> Fluxes:
    """Return the fluxes from rates of dissipation (Nemoto 1972, eqs. 4.1, and H and E II).

    Production by shear and buoyancy is set equal to dissipation, at a given Obukhov length. A rate
    has no sign, so the directions are inputs; heat goes up unless that length is finite and
    positive. Departure: phi stands for Nemoto's factor alpha, in the stress too.

    The rates are in m2 s-3, K2 s-1 and s-1; lengths in m, and the temperature in degC.

    >>> from bulkflux import similarity
    >>> r = similarity.dissipation(height=10, velocity_dissipation=0.007, air_temperature=18)
    >>> print(f"{r.stress:.3f} {r.units['stress']}")
    0.111 N m-2
    """
    k, z = karman(functions), positive("height", height)
    zeta = z * inverse(obukhov_length)
    epsilon = positive("velocity_dissipation", velocity_dissipation)
    u_star = np.cbrt(k * z * epsilon / positive("phi - z/L", phi(zeta, functions=functions) - zeta))

    def scale(name: str, rate: ArrayLike, quantity: Quantity, upward: ArrayLike) -> Array:
        gradient = phi(zeta, quantity=quantity, functions=functions)
        size = np.sqrt(positive(name, rate, or_zero=True) * k * z / (u_star * gradient))
        return np.where(np.isnan(upward), np.nan, np.where(upward, -size, size))

    heat_upward = zeta <= 0 if heat_upward is None else heat_upward
    t_star = scale("temperature_dissipation", temperature_dissipation, "heat", heat_upward)
    q_star = None
    if humidity_dissipation is not None:
        q_star = scale("humidity_dissipation", humidity_dissipation, "vapor", vapor_upward)
    temperature = kelvin("air_temperature", air_temperature)
    return estimate("dissipation", (u_star, t_star, q_star), temperature, air_density, k)
