"""The kernel's universal functions, and the profiles that they give."""

from math import inf
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from bulkflux._api.array_function import array_function
from bulkflux._base.arrays import Array, as_floats
from bulkflux._engine import kernel
from bulkflux.similarity._common import inverse, karman, kelvin, positive
from bulkflux.similarity._scheme import Functions, code_of

Quantity = Literal["momentum", "heat", "vapor"]


def _universal(zeta: ArrayLike, quantity: str, functions: str) -> tuple[Array, Array]:
    family, number = code_of("functions", functions), code_of("profile", quantity)
    values = as_floats("zeta", zeta)
    if not values.size:
        return values, values
    bounded = np.clip(np.nan_to_num(values), -1e100, 1e100)
    both = kernel.build().profile(family, number, bounded.ravel())
    gradient, integral = (np.where(np.isnan(values), np.nan, f.reshape(values.shape)) for f in both)
    return gradient[()], integral[()]


@array_function("phi")
def phi(
    zeta: ArrayLike, *, quantity: Quantity = "momentum", functions: Functions = "kondo"
) -> Array:
    """Return the dimensionless gradient at zeta = z/L (Katayama 1972, eq. 8).

    >>> from bulkflux import similarity
    >>> similarity.phi([-5, 0, 0.25])
    array([0.33333333, 1.        , 2.5       ])
    """
    return _universal(zeta, quantity, functions)[0]


@array_function("psi")
def psi(
    zeta: ArrayLike, *, quantity: Quantity = "momentum", functions: Functions = "kondo"
) -> Array:
    """Return the integral of (phi(0) - phi)/zeta from 0 to zeta (Nemoto 1972, eq. 5.5).

    phi(0) is 1, but 0.74 for Businger's heat and vapour.

    Both are dimensionless.

    >>> from bulkflux import similarity
    >>> value = similarity.psi(-1)
    >>> print(f"{value:.3f}")
    1.116
    """
    return _universal(zeta, quantity, functions)[1]


def integrate_phi(
    lower: Array, upper: Array, per_length: Array, quantity: Quantity, functions: str
) -> Array:
    """Return the integral of phi/z between two heights (Katayama 1972, eqs. 16 and 17)."""
    neutral = _universal(0.0, quantity, functions)[0]
    below, above = (_universal(z * per_length, quantity, functions)[1] for z in (lower, upper))
    return np.asarray(neutral * np.log(upper / lower) - (above - below))[()]


def _shape(
    height: ArrayLike, roughness: ArrayLike, length: ArrayLike, quantity: Quantity, functions: str
) -> Array:
    """Return a profile's change from the roughness length to a height, in units of its scale."""
    z0 = positive("roughness_length", roughness)
    positive("height less roughness_length", as_floats("height", height) - z0, or_zero=True)
    total = integrate_phi(z0, as_floats("height", height), inverse(length), quantity, functions)
    return total / karman(functions)


@array_function("wind_speed")
def wind_profile(
    height: ArrayLike,
    *,
    friction_velocity: ArrayLike,
    roughness_length: ArrayLike,
    obukhov_length: ArrayLike = inf,
    functions: Functions = "kondo",
) -> Array:
    """Return the wind at a height (Katayama 1972, eq. 16).

    Lengths are in m, and speeds in m s-1.

    >>> from bulkflux import similarity
    >>> value = similarity.wind_profile(10, friction_velocity=0.3, roughness_length=2e-4)
    >>> print(f"{value:.2f}")
    8.11
    """
    shape = _shape(height, roughness_length, obukhov_length, "momentum", functions)
    return positive("friction_velocity", friction_velocity, or_zero=True) * shape


@array_function("potential_temperature")
def temperature_profile(
    height: ArrayLike,
    *,
    surface_temperature: ArrayLike,
    temperature_scale: ArrayLike,
    roughness_length: ArrayLike,
    obukhov_length: ArrayLike = inf,
    functions: Functions = "kondo",
) -> Array:
    """Return the potential temperature at a height (Katayama 1972, eq. 17).

    `surface_temperature` holds at the roughness length for heat. The scale theta* is positive when
    the air is the warmer.

    Lengths are in m, temperatures in degC, and the scale in K.

    >>> from bulkflux import similarity
    >>> value = similarity.temperature_profile(
    ...     10, surface_temperature=20, temperature_scale=-0.06, roughness_length=1e-4)
    >>> print(f"{value:.2f}")
    18.27
    """
    kelvin("surface_temperature", surface_temperature)
    shape = _shape(height, roughness_length, obukhov_length, "heat", functions)
    return np.add(surface_temperature, shape * np.asarray(temperature_scale))


@array_function("specific_humidity")
def humidity_profile(
    height: ArrayLike,
    *,
    surface_humidity: ArrayLike,
    humidity_scale: ArrayLike,
    roughness_length: ArrayLike,
    obukhov_length: ArrayLike = inf,
    functions: Functions = "kondo",
) -> Array:
    """Return the specific humidity at a height (Kondo 1973, eq. 40), as `temperature_profile`.

    Lengths are in m, and humidities in kg kg-1.

    >>> from bulkflux import similarity
    >>> value = similarity.humidity_profile(
    ...     10, surface_humidity=0.014, humidity_scale=-1.5e-4, roughness_length=1e-4)
    >>> print(f"{value:.4f}")
    0.0097
    """
    shape = _shape(height, roughness_length, obukhov_length, "vapor", functions)
    return np.add(surface_humidity, shape * np.asarray(humidity_scale))


@array_function("friction_velocity")
def friction_velocity(
    wind_speed: ArrayLike,
    *,
    roughness_length: ArrayLike,
    height: ArrayLike = 10.0,
    obukhov_length: ArrayLike = inf,
    functions: Functions = "kondo",
) -> Array:
    """Return the friction velocity under a wind: the inverse of `wind_profile`.

    >>> from bulkflux import similarity
    >>> similarity.friction_velocity(
    ...     5, roughness_length=0.1, obukhov_length=[20, -20], functions="linear").round(3)
    array([0.248, 0.522])
    """
    shape = _shape(height, roughness_length, obukhov_length, "momentum", functions)
    return positive("wind_speed", wind_speed, or_zero=True) / shape


@array_function("sublayer_resistance")
def sublayer_resistance(
    friction_velocity: ArrayLike,
    *,
    roughness_length: ArrayLike,
    quantity: Literal["heat", "vapor"] = "heat",
    sublayer: Literal["kondo", "none", "owen_thomson", "sheppard"] = "kondo",
    viscosity: ArrayLike = 1.53e-5,
) -> Array:
    """Return 1/B of the molecular sublayer (Kondo 1973, eqs. 16 to 27 and 33).

    Kondo's regimes go by u* z0/nu, with ripples 15 z0 high. The other two ignore z0, and take the
    ripples' height from u* as Yamagishi (1976) does. The viscosity is that of air at 20 degC.

    The result is dimensionless; u* is in m s-1, z0 in m and the viscosity in m2 s-1.

    >>> from bulkflux import similarity
    >>> value = similarity.sublayer_resistance(0.3, roughness_length=2e-4)
    >>> print(f"{value:.2f}")
    3.22
    """
    choice = code_of("sublayer", sublayer, left_out="kondo_fit")
    number = code_of("profile", quantity, left_out="momentum")
    arrays = np.broadcast_arrays(
        positive("friction_velocity", friction_velocity, or_zero=True),
        positive("roughness_length", roughness_length),
        positive("viscosity", viscosity),
    )
    known = np.isfinite(sum(arrays))
    resistance = np.full(known.shape, np.nan)
    if known.any():
        resistance[known] = kernel.build().sublayer(choice, number, *(a[known] for a in arrays))
    return resistance[()]
