"""Air-sea fluxes of momentum, heat and fresh water.

Heat and fresh water are positive into the ocean, evaporation is positive upward, and stress is
that on the ocean. Start with `fluxes`.
"""

from types import ModuleType as _ModuleType
from typing import TYPE_CHECKING as _TYPE_CHECKING

from bulkflux import humidity, radiation
from bulkflux._analysis import compare, validate
from bulkflux._api.convert import convert
from bulkflux._api.fluxes import fluxes
from bulkflux._api.interpolate_time import interpolate_time
from bulkflux._api.ocean_forcing import ocean_forcing
from bulkflux._api.sensitivity import sensitivity, uncertainty
from bulkflux._api.shortwave import shortwave_absorption
from bulkflux._api.warm_layer import warm_layer
from bulkflux._base.errors import InputError, InputWarning
from bulkflux._base.results import Fluxes
from bulkflux._engine.flags import Flag
from bulkflux._engine.scheme_names import SCHEMES
from bulkflux._forcing import prepare_forcing, read_grid, regrid, resample_time, write_forcing
from bulkflux._io import read, read_records, write
from bulkflux._version import __version__

if _TYPE_CHECKING:
    from bulkflux import plot, similarity

__all__ = [
    "SCHEMES",
    "Flag",
    "Fluxes",
    "InputError",
    "InputWarning",
    "__version__",
    "compare",
    "convert",
    "fluxes",
    "humidity",
    "interpolate_time",
    "ocean_forcing",
    "plot",
    "prepare_forcing",
    "radiation",
    "read",
    "read_grid",
    "read_records",
    "regrid",
    "resample_time",
    "sensitivity",
    "shortwave_absorption",
    "similarity",
    "uncertainty",
    "validate",
    "warm_layer",
    "write",
    "write_forcing",
]


def __getattr__(name: str) -> _ModuleType:
    if name not in ("jax", "plot", "similarity"):  # They load on first use.
        raise AttributeError(f"module 'bulkflux' has no attribute {name!r}")
    from importlib import import_module

    return import_module(f"bulkflux.{name}")


def __dir__() -> list[str]:
    return __all__
