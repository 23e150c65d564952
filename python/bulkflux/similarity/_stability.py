"""Measures of stability, and the search for the z/L at which a set of profiles agrees."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from bulkflux._api.array_function import array_function
from bulkflux._base.arrays import Array, as_floats
from bulkflux.similarity._common import (
    DENSITY,
    GRAVITY,
    HEAT_CAPACITY,
    VIRTUAL_FACTOR,
    inverse_length,
    karman,
    kelvin,
    positive,
)
from bulkflux.similarity._profiles import integrate_phi, phi
from bulkflux.similarity._scheme import Functions

_TRIALS = np.logspace(-6, 6, 49)


def solve_stability(implied: Callable[[Array], Array]) -> Array:
    """Return the stability nearest to neutral that `implied` gives back unchanged.

    Where there is none, as past a critical Richardson number, it is infinite.
    """
    with np.errstate(all="ignore"):
        neutral = implied(np.zeros(()))
        side = np.sign(neutral)
        lower, upper = np.zeros(side.shape), np.full(side.shape, np.inf)

        def narrow(trial: Array) -> None:
            inside = (lower < trial) & (trial < upper)
            too_small = side * implied(side * trial) > trial
            np.copyto(lower, trial, where=inside & too_small)
            np.copyto(upper, trial, where=inside & ~too_small)

        for trial in _TRIALS:
            narrow(trial)
            if np.isfinite(upper).all():
                break
        for _ in range(55):
            narrow(np.where(np.isfinite(upper), (lower + upper) / 2, 0))
        return np.where(side == 0, 0.0, side * upper)


@array_function("obukhov_length")
def obukhov_length(
    *,
    friction_velocity: ArrayLike,
    sensible_heat_flux: ArrayLike,
    air_temperature: ArrayLike,
    evaporation: ArrayLike = 0.0,
    air_density: ArrayLike = DENSITY,
    functions: Functions = "kondo",
) -> Array:
    """Return the Obukhov length (Kondo 1973, eq. 43): positive when heat goes into the ocean.

    With `evaporation` the buoyancy of the vapour counts too. Neutral air gives infinity.

    The length is in m, u* in m s-1, the heat flux in W m-2 and the temperature in degC.

    >>> from bulkflux import similarity
    >>> value = similarity.obukhov_length(
    ...     friction_velocity=0.3, sensible_heat_flux=-20, air_temperature=18)
    >>> print(f"{value:.0f}")
    -121
    """
    temperature = kelvin("air_temperature", air_temperature)
    u_star = positive("friction_velocity", friction_velocity, or_zero=True)
    downward = as_floats("sensible_heat_flux", sensible_heat_flux) / HEAT_CAPACITY
    downward = downward - VIRTUAL_FACTOR * temperature * as_floats("evaporation", evaporation)
    with np.errstate(all="ignore"):
        t_star = downward / (positive("air_density", air_density) * u_star)
        return 1 / inverse_length(u_star, t_star, temperature, karman(functions))


@array_function("flux_richardson")
def flux_richardson(zeta: ArrayLike, *, functions: Functions = "kondo") -> Array:
    """Return buoyant destruction over shear production, which is zeta/phi.

    Both are dimensionless.

    >>> from bulkflux import similarity
    >>> value = similarity.flux_richardson(0.25)
    >>> print(f"{value:.2f}")
    0.10
    """
    return as_floats("zeta", zeta) / phi(zeta, functions=functions)


@array_function("richardson")
def bulk_richardson(
    *, wind_speed: ArrayLike, air_temperature: ArrayLike, sst: ArrayLike, height: ArrayLike = 10.0
) -> Array:
    """Return the bulk Richardson number (Katayama 1972, eq. 18); it is infinite in a calm.

    The wind is in m s-1, the temperatures in degC and the height in m.

    >>> from bulkflux import similarity
    >>> value = similarity.bulk_richardson(wind_speed=8, air_temperature=18, sst=20)
    >>> print(f"{value:.4f}")
    -0.0105
    """
    air = kelvin("air_temperature", air_temperature)
    buoyancy = GRAVITY * positive("height", height) * (air - kelvin("sst", sst)) / air
    with np.errstate(all="ignore"):
        return buoyancy / positive("wind_speed", wind_speed, or_zero=True) ** 2


@array_function("zeta")
def zeta_from_richardson(
    richardson: ArrayLike,
    *,
    roughness_length: ArrayLike,
    height: ArrayLike = 10.0,
    functions: Functions = "kondo",
) -> Array:
    """Return z/L from the bulk Richardson number (Katayama 1972, eq. 18).

    It is infinite past the critical number, which only "businger" and "linear" have.

    >>> from bulkflux import similarity
    >>> similarity.zeta_from_richardson(
    ...     [0.1, 0.2], roughness_length=1e-4, functions="linear").round(2)
    array([3.84,  inf])
    """
    number = as_floats("richardson", richardson)
    z0, z = positive("roughness_length", roughness_length), as_floats("height", height)
    positive("height less roughness_length", z - z0)

    def implied(zeta: Array) -> Array:
        momentum = integrate_phi(z0, z, zeta / z, "momentum", functions)
        return number * momentum**2 / integrate_phi(z0, z, zeta / z, "heat", functions)

    return solve_stability(implied)[()]
