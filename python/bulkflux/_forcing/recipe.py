"""All that a user says of a forcing, whether by keywords, flags or a configuration."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd
import xarray as xr

from bulkflux._base import remedies
from bulkflux._base.errors import InputError, choose
from bulkflux._containers.unwrap import unwrap
from bulkflux._engine.plan import FORMAT_VERSION, Request
from bulkflux._forcing.space.grid import AREA, Grid
from bulkflux._forcing.space.grid_files import GridSource, files_of, load_grid
from bulkflux._forcing.space.regrid import METHODS
from bulkflux._forcing.time.steps import Timing
from bulkflux._io.common.types import ReadOptions
from bulkflux._io.read_files import expand_pattern
from bulkflux._io.registry import with_data_files

FIELDS = ("fluxes", "atmosphere")


@dataclass
class Source:
    """Files, Datasets or DataFrames that are read together."""

    dated: Sequence[object]
    cyclic: Sequence[object]
    read_options: ReadOptions
    records: dict[str, Any] = field(default_factory=dict)  # For `open_records`, if raw binary

    @property
    def paths(self) -> list[Path]:
        return [source for source in (*self.dated, *self.cyclic) if isinstance(source, Path)]


@dataclass
class Target:
    grid: GridSource | None = None
    mask: GridSource | None = None
    method: str = "bilinear"
    weights: Path | None = None

    def load(self) -> Grid | None:
        choose("method of regridding", self.method, METHODS)
        if self.grid is not None:
            grid = load_grid(self.grid, self.mask)
            return grid.with_coordinate(AREA, grid.area) if min(grid.shape) > 1 else grid
        if self.mask is not None or self.weights or self.method != "bilinear":
            raise InputError(f"A mask, weights or a method needs a grid: {remedies.grid('FILE')}.")
        return None


@dataclass
class Recipe:
    sources: Sequence[Source]
    request: Request
    constants: Mapping[str, float]
    constant_units: Mapping[str, str]
    timing: Timing
    target: Target
    fields: str = "fluxes"
    model: str | None = None
    scale: Mapping[str, float] = field(default_factory=dict)
    offset: Mapping[str, float] = field(default_factory=dict)
    version: int = FORMAT_VERSION

    def files(self) -> list[Path]:
        """Return all that it reads."""
        grids = (self.target.grid, self.target.mask, self.target.weights)
        paths = [path for source in self.sources for path in source.paths]
        return [*with_data_files(paths), *(path for each in grids for path in files_of(each))]


@dataclass
class Destination:
    path: Path
    model: str | None = None
    picture: Path | None = None
    write_options: dict[str, Any] = field(default_factory=dict)  # Of WriteOptions


def source_of(
    dated: Iterable[object], cyclic: Iterable[object], options: ReadOptions
) -> list[Source]:
    """Take paths, patterns, data, or lists of them. A file that is in both is cyclic."""
    dated, cyclic = _flat(dated), _flat(cyclic)
    repeated = {source.resolve() for source in cyclic if isinstance(source, Path)}
    dated = [s for s in dated if not (isinstance(s, Path) and s.resolve() in repeated)]
    return [Source(dated, cyclic, options)] if dated or cyclic else []


def _flat(sources: Iterable[object]) -> list[object]:
    flat: list[object] = []
    for source in sources:
        if isinstance(source, xr.Dataset | pd.DataFrame):
            flat.append(source)
        elif isinstance(source, Iterable) and not isinstance(source, str | xr.DataArray):
            flat += _flat(source)
        else:
            flat += expand_pattern(source)
    return flat


def split_constants(
    constants: Mapping[str, Any], input_units: Mapping[str, str]
) -> tuple[dict[str, float], dict[str, str]]:
    """Return the numbers, and the units of those that have one."""
    numbers, units = {}, {}
    for name, value in constants.items():
        given = unwrap(name, value)
        if not isinstance(given.values, float):
            raise InputError(f"{name} must be one number. Give a field in a file or a Dataset.")
        numbers[name] = given.values
        if unit := input_units.get(name, given.unit):
            units[name] = unit
    return numbers, units
