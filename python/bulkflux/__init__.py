"""Air-sea fluxes of momentum, heat and fresh water.

Heat and fresh water are positive into the ocean, evaporation is positive upward, and stress is
that on the ocean. Start with `fluxes`.
"""

from bulkflux import humidity
from bulkflux._errors import InputError, InputWarning
from bulkflux._fluxes import fluxes
from bulkflux._forcing import ocean_forcing
from bulkflux._interpolation import interpolate_time
from bulkflux._io import read, read_records, write
from bulkflux._results import Flag, Fluxes
from bulkflux._sunlight import shortwave_absorption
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
    "interpolate_time",
    "ocean_forcing",
    "read",
    "read_records",
    "shortwave_absorption",
    "write",
]
