"""Monin-Obukhov similarity: a scheme with exchangeable parts, and the theory behind the fluxes.

The functions take any container that `bulkflux.fluxes` takes, and give their result in the same.
Values that state no unit are in SI, with potential temperatures in degC, and so are the results.
Heat is positive into the ocean and evaporation is positive upward. `functions` names a
family of universal functions, which also fixes von Karman's constant k:

- "kondo": Dyer and Hicks (1970), with the stable form of Kondo (1973, eq. 50); k = 0.4
- "businger": Businger et al. (1971); k = 0.35
- "linear": Dyer and Hicks, with 1 + 7 z/L in stable air; k = 0.4
- "ito": Ito (1970), as in Nemoto (1972, table 2); k = 0.4
"""

from bulkflux.similarity._boundary_layer import deardorff, resistance_law
from bulkflux.similarity._measured import (
    dissipation,
    dissipation_rate,
    eddy_covariance,
    fit_profile,
    two_levels,
)
from bulkflux.similarity._mixing import eddy_diffusivity, mixing_length, mixing_length_diffusivity
from bulkflux.similarity._profiles import (
    friction_velocity,
    humidity_profile,
    phi,
    psi,
    sublayer_resistance,
    temperature_profile,
    wind_profile,
)
from bulkflux.similarity._scheme import Scheme
from bulkflux.similarity._stability import (
    bulk_richardson,
    flux_richardson,
    obukhov_length,
    zeta_from_richardson,
)

__all__ = [
    "Scheme",
    "bulk_richardson",
    "deardorff",
    "dissipation",
    "dissipation_rate",
    "eddy_covariance",
    "eddy_diffusivity",
    "fit_profile",
    "flux_richardson",
    "friction_velocity",
    "humidity_profile",
    "mixing_length",
    "mixing_length_diffusivity",
    "obukhov_length",
    "phi",
    "psi",
    "resistance_law",
    "sublayer_resistance",
    "temperature_profile",
    "two_levels",
    "wind_profile",
    "zeta_from_richardson",
]
