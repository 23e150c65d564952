"""Eddy diffusivities, in m2 s-1."""

from math import inf
from typing import Any

import numpy as np

from bulkflux._base.arrays import Array, as_floats
from bulkflux.similarity._common import KARMAN, inverse, karman, positive
from bulkflux.similarity._profiles import Quantity, phi
from bulkflux.similarity._scheme import Functions


def eddy_diffusivity(
    height: Any,
    *,
    friction_velocity: Any,
    obukhov_length: Any = inf,
    quantity: Quantity = "momentum",
    functions: Functions = "kondo",
) -> Array:
    """Return k u* z/phi, which holds in the surface layer (Katayama 1972, eq. 21)."""
    z = positive("height", height, or_zero=True)
    u_star = positive("friction_velocity", friction_velocity, or_zero=True)
    gradient = phi(z * inverse(obukhov_length), quantity=quantity, functions=functions)
    return karman(functions) * u_star * z / gradient


def mixing_length(height: Any, *, asymptotic_length: Any, roughness_length: Any = 0.0) -> Array:
    """Return Blackadar's mixing length (Katayama 1972, eq. 45).

    For the length that it tends to aloft, Blackadar gives 0.00027 times the geostrophic wind over
    the Coriolis parameter.
    """
    z = positive("height", height, or_zero=True)
    z0 = positive("roughness_length", roughness_length, or_zero=True)
    return KARMAN * (z + z0) / (1 + KARMAN * z / positive("asymptotic_length", asymptotic_length))


def mixing_length_diffusivity(
    height: Any,
    *,
    shear: Any,
    asymptotic_length: Any,
    roughness_length: Any = 0.0,
    buoyancy_gradient: Any = 0.0,
) -> Array:
    """Return the diffusivity of Blackadar's mixing length (Katayama 1972, eqs. 42 and 43).

    `shear` is dV/dz, and `buoyancy_gradient` is (g/theta) d(theta)/dz. Where the second outweighs
    the square of the first, the result is 0.
    """
    length = mixing_length(
        height, asymptotic_length=asymptotic_length, roughness_length=roughness_length
    )
    production = as_floats("shear", shear) ** 2 - as_floats("buoyancy_gradient", buoyancy_gradient)
    return np.asarray(length**2 * np.sqrt(np.maximum(production, 0)))[()]
