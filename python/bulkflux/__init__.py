"""Air-sea fluxes of momentum, heat and fresh water.

Heat and fresh water are positive into the ocean, evaporation is positive upward, and stress is
that on the ocean. Start with `fluxes`.
"""

from bulkflux import humidity
from bulkflux._errors import InputError, InputWarning
from bulkflux._fluxes import fluxes
from bulkflux._io import read, write
from bulkflux._results import Flag, Fluxes
from bulkflux._units import convert
from bulkflux._version import __version__

__all__ = [
    "Flag",
    "Fluxes",
    "InputError",
    "InputWarning",
    "__version__",
    "convert",
    "fluxes",
    "humidity",
    "read",
    "write",
]
