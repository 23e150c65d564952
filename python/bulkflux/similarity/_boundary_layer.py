"""Fluxes from the boundary layer as a whole, for coarse models (Katayama 1972, section 3).

`humidity_difference` is the air's specific humidity less the surface's; with it the result has
the water fluxes too. Air past a critical Richardson number has no flux.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from bulkflux._api.array_function import array_function
from bulkflux._base.arrays import Array, as_floats
from bulkflux._base.results import Fluxes
from bulkflux.similarity._common import (
    DENSITY,
    KARMAN,
    estimate,
    inverse_length,
    karman,
    kelvin,
    positive,
)
from bulkflux.similarity._profiles import integrate_phi
from bulkflux.similarity._stability import solve_stability

Constant = ArrayLike | Callable[[Array], ArrayLike]
Transfer = Callable[[Array], tuple[Array, Array]]  # u*, and theta* over its difference


def _solve(
    transfer: Transfer,
    stability: Callable[[Array, Array], Array],
    difference: Array,
    humidity_difference: ArrayLike | None,
) -> tuple[Array, tuple[Array, Array, Array | None]]:
    def implied(trial: Array) -> Array:
        u_star, share = transfer(trial)
        return stability(u_star, share * difference)

    found = solve_stability(implied)
    finite = np.where(found == np.inf, 0.0, found)
    u_star, share = transfer(finite)
    q_star = None
    if humidity_difference is not None:
        q_star = share * as_floats("humidity_difference", humidity_difference)
    return finite, (np.where(found == np.inf, 0.0, u_star), share * difference, q_star)


@array_function()
def deardorff(
    *,
    wind_speed: ArrayLike,
    air_temperature: ArrayLike,
    sst: ArrayLike,
    boundary_layer_height: ArrayLike,
    roughness_length: ArrayLike,
    humidity_difference: ArrayLike | None = None,
    air_density: ArrayLike = DENSITY,
) -> Fluxes:
    """Return the fluxes under the layer's mean wind and temperature (eqs. 28 to 32).

    This is Deardorff's (1972) scheme: Businger's profiles in the lowest 2.5 % of the layer, and his
    own fits above.

    The wind is in m s-1, temperatures in degC and lengths in m.

    >>> from bulkflux import similarity
    >>> r = similarity.deardorff(wind_speed=10, air_temperature=18, sst=20,
    ...     boundary_layer_height=600, roughness_length=2e-4)
    >>> print(f"{r.stress:.3f} {r.units['stress']}")
    0.103 N m-2
    """
    k, wind = karman("businger"), positive("wind_speed", wind_speed)
    air = kelvin("air_temperature", air_temperature)
    depth = positive("boundary_layer_height", boundary_layer_height)
    z0, top = positive("roughness_length", roughness_length), 0.025 * depth
    positive("2.5 % of boundary_layer_height, less roughness_length", top - z0)

    def transfer(ratio: Array) -> tuple[Array, Array]:
        unstable, stable = np.minimum(ratio, 0), np.maximum(ratio, 0)
        momentum = 8.4 * (1 - 50 * unstable) ** -0.16 + 0.6 * stable
        heat = 7.3 * (1 - 5.8 * unstable) ** -0.47 + 0.6 * stable
        momentum = momentum + integrate_phi(z0, top, ratio / depth, "momentum", "businger") / k
        heat = heat + integrate_phi(z0, top, ratio / depth, "heat", "businger") / k
        return wind / momentum, 1 / heat

    _, scales = _solve(
        transfer,
        lambda u_star, t_star: depth * inverse_length(u_star, t_star, air, k),
        air - kelvin("sst", sst),
        humidity_difference,
    )
    return estimate("deardorff", scales, air, air_density, k)


@array_function()
def resistance_law(
    *,
    geostrophic_wind: ArrayLike,
    air_temperature: ArrayLike,
    sst: ArrayLike,
    coriolis_parameter: ArrayLike,
    roughness_length: ArrayLike,
    a: Constant,
    b: Constant,
    c: Constant,
    diffusivity_ratio: float = 1.0,
    humidity_difference: ArrayLike | None = None,
    air_density: ArrayLike = DENSITY,
) -> Fluxes:
    """Return the fluxes under the wind and temperature atop the layer (eqs. 22 to 26).

    `a`, `b` and `c` are numbers, or functions of arrays of `mu = k u*/(|f| L)`. `diffusivity_ratio`
    is the alpha of eq. 26, which is K_H/K_M. The result also has `cross_isobar_angle`, by which
    the stress is turned to the left of the geostrophic wind.

    The wind is in m s-1, temperatures in degC, f in s-1 and the roughness length in m.

    >>> from bulkflux import similarity
    >>> r = similarity.resistance_law(geostrophic_wind=10, air_temperature=20, sst=20,
    ...     coriolis_parameter=1e-4, roughness_length=2e-4, a=1.7, b=4.5, c=1.7)
    >>> print(f"{r.stress:.3f} {r.units['stress']}")
    0.082 N m-2
    """
    wind, air = (
        positive("geostrophic_wind", geostrophic_wind),
        kelvin("air_temperature", air_temperature),
    )
    coriolis = as_floats("coriolis_parameter", coriolis_parameter)
    f = positive("The size of coriolis_parameter", np.abs(coriolis))
    z0 = positive("roughness_length", roughness_length)

    def at(constant: Constant, mu: Array) -> Array:
        return as_floats("a, b and c", constant(mu) if callable(constant) else constant)

    def transfer(mu: Array) -> tuple[Array, Array]:
        along, across, u_star = at(a, mu), at(b, mu), 0.03 * wind
        for _ in range(30):
            u_star = KARMAN * wind / np.hypot(np.log(u_star / (f * z0)) - along, across)
        return u_star, diffusivity_ratio * KARMAN / (np.log(u_star / (f * z0)) - at(c, mu))

    mu, scales = _solve(
        transfer,
        lambda u_star, t_star: KARMAN * u_star / f * inverse_length(u_star, t_star, air, KARMAN),
        air - kelvin("sst", sst),
        humidity_difference,
    )
    angle = np.sign(coriolis) * np.degrees(np.arcsin(at(b, mu) * scales[0] / (KARMAN * wind)))
    return estimate("resistance_law", scales, air, air_density, KARMAN, cross_isobar_angle=angle)
