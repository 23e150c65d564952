"""Eddy diffusivities, in m2 s-1."""

from math import inf

import numpy as np
from numpy.typing import ArrayLike

from bulkflux._api.array_function import array_function
from bulkflux._base.arrays import Array, as_floats
from bulkflux.similarity._common import KARMAN, inverse, karman, positive
from bulkflux.similarity._profiles import Quantity, phi
from bulkflux.similarity._scheme import Functions


@array_function("eddy_diffusivity")
def eddy_diffusivity(
    height: ArrayLike,
    *,
    friction_velocity: ArrayLike,
    obukhov_length: ArrayLike = inf,
    quantity: Quantity = "momentum",
    functions: Functions = "kondo",
) -> Array:
    """Return k u* z/phi, which holds in the surface layer (Katayama 1972, eq. 21).

    It is in m2 s-1, for lengths in m and u* in m s-1.

    >>> from bulkflux import similarity
    >>> value = similarity.eddy_diffusivity(10, friction_velocity=0.3)
    >>> print(f"{value:.2f}")
    1.20
    """
    z = positive("height", height, or_zero=True)
    u_star = positive("friction_velocity", friction_velocity, or_zero=True)
    gradient = phi(z * inverse(obukhov_length), quantity=quantity, functions=functions)
    return karman(functions) * u_star * z / gradient


@array_function("mixing_length")
def mixing_length(
    height: ArrayLike, *, asymptotic_length: ArrayLike, roughness_length: ArrayLike = 0.0
) -> Array:
    """Return Blackadar's mixing length (Katayama 1972, eq. 45).

    For the length that it tends to aloft, Blackadar gives 0.00027 times the geostrophic wind over
    the Coriolis parameter.

    All lengths are in m.

    >>> from bulkflux import similarity
    >>> value = similarity.mixing_length(100, asymptotic_length=30)
    >>> print(f"{value:.1f}")
    17.1
    """
    z = positive("height", height, or_zero=True)
    z0 = positive("roughness_length", roughness_length, or_zero=True)
    return KARMAN * (z + z0) / (1 + KARMAN * z / positive("asymptotic_length", asymptotic_length))


@array_function("eddy_diffusivity")
def mixing_length_diffusivity(
    height: ArrayLike,
    *,
    shear: ArrayLike,
    asymptotic_length: ArrayLike,
    roughness_length: ArrayLike = 0.0,
    buoyancy_gradient: ArrayLike = 0.0,
) -> Array:
    """Return the diffusivity of Blackadar's mixing length (Katayama 1972, eqs. 42 and 43).

    `shear` is dV/dz, and `buoyancy_gradient` is (g/theta) d(theta)/dz. Where the second outweighs
    the square of the first, the result is 0.

    It is in m2 s-1, for lengths in m, the shear in s-1 and the gradient in s-2.

    >>> from bulkflux import similarity
    >>> value = similarity.mixing_length_diffusivity(100, shear=0.01, asymptotic_length=30)
    >>> print(f"{value:.2f}")
    2.94
    """
    length = mixing_length(
        height, asymptotic_length=asymptotic_length, roughness_length=roughness_length
    )
    production = as_floats("shear", shear) ** 2 - as_floats("buoyancy_gradient", buoyancy_gradient)
    return np.asarray(length**2 * np.sqrt(np.maximum(production, 0)))[()]
