"""Means over the sea and over time, gathered from the slabs of a forcing as they are written."""

from collections import Counter
from collections.abc import Hashable

import numpy as np
import xarray as xr

from bulkflux._base import calendars
from bulkflux._base.arrays import Array
from bulkflux._base.errors import InputError
from bulkflux._base.quantities import QUANTITIES
from bulkflux._base.units import find_unit
from bulkflux._containers.cell_bounds import bounds_of
from bulkflux._engine.flags import Flag
from bulkflux._forcing.space.grid import Grid, grid_of


class Budget:
    """Cells count by their area, and records by their length. A slab is some whole records."""

    def __init__(self, dataset: xr.Dataset, with_maps: bool = False) -> None:
        self.dataset, self.with_maps = dataset, with_maps
        numbers = (name for name, array in dataset.items() if array.dtype.kind == "f")
        self.names = [str(name) for name in numbers if name in QUANTITIES and name != "flag"]
        self.lengths = _lengths(dataset["time"])
        self.sums = {name: np.zeros(len(self.lengths)) for name in self.names}
        self.areas = {name: np.zeros(len(self.lengths)) for name in self.names}  # Of those sums
        self.maps: dict[str, Array] = {}  # Sums over time
        self.flags: Counter[Flag] = Counter()
        self.points = 0
        self.grid: Grid | None = None  # Only if its cells have areas
        self._weights: xr.Variable | None = None

    def _weights_for(self, slab: xr.Dataset) -> xr.Variable:
        """They come from a slab, since a model's grid may run the other way."""
        if self._weights is None:
            grid, cells = grid_of(slab), xr.Variable((), 1.0)
            if grid and min(grid.shape) > 1 and grid.area.any():
                self.grid, cells = grid, xr.Variable(grid.dims, grid.sea * grid.area)
            widest: tuple[Hashable, ...] = max((array.dims for array in slab.values()), key=len)
            dims = dict.fromkeys(
                [*widest, *(dim for a in slab.values() for dim in a.dims), *cells.dims]
            )
            self._weights = cells.set_dims({d: slab.sizes[d] for d in dims if d != "time"})
        return self._weights

    def add(self, slab: xr.Dataset) -> None:
        records = self.dataset.indexes["time"].get_indexer(slab.indexes["time"])
        cells = self._weights_for(slab)
        sizes, weights = {"time": len(records), **cells.sizes}, cells.values.ravel()
        for name in self.names:
            variable, own = slab.variables[name], weights
            if variable.dims == ("time",):
                values, own = variable.values[:, None], weights.sum(keepdims=True)
            else:
                values = variable.set_dims(sizes).values.reshape(len(records), -1)
            self.sums[name][records], self.areas[name][records] = _weighted_sums(values, own)
            if self.with_maps and self.grid and {*variable.dims} == {"time", *self.grid.dims}:
                ordered = variable.transpose("time", *self.grid.dims).values
                total = np.tensordot(self.lengths[records], ordered, 1)
                self.maps[name] = self.maps.get(name, 0) + total
        if "flag" in slab and slab["flag"].dtype == np.uint8:
            flags = slab.variables["flag"].set_dims(sizes).values.reshape(len(records), -1)
            self._count(flags * (weights > 0))
            self.points += len(records) * int(np.count_nonzero(weights))

    def _count(self, flags: Array) -> None:
        present = np.bitwise_or.reduce(flags, axis=None)
        for bit in [bit for bit in Flag if present & int(bit)]:
            self.flags[bit] += int(np.count_nonzero(flags & int(bit)))

    def check(self, names: list[str]) -> None:
        """Refuse a forcing that has no value at all, or an impossible input at every point."""
        empty = [not self.areas[name].any() for name in names if name in self.areas]
        if any(empty) and (all(empty) or self.flags[Flag.INVALID] == self.points):
            remedy = "Check the land mask, and the code for missing values, of each file."
            if self.flags[Flag.INVALID]:
                remedy = "Some are impossible. `bulkflux inspect` shows the unit and range of each."
            raise InputError(f"No point has every input. {remedy}")

    def unit(self, name: str) -> str:
        return str(self.dataset[name].attrs.get("units", ""))

    def _factor(self, name: str, unit: str | None) -> float:
        """In a unit of the budget, evaporation is a loss."""
        if unit is None:
            return 1.0
        own, wanted = (find_unit(QUANTITIES[name].kind, each) for each in (self.unit(name), unit))
        sign = -1 if name == "evaporation" else 1
        return sign * own.scale / wanted.scale if own and wanted else np.nan

    def in_time(self, name: str, unit: str | None = None) -> Array:
        with np.errstate(invalid="ignore"):
            return self.sums[name] / self.areas[name] * self._factor(name, unit)

    def area(self, name: str) -> float:
        """Return the mean area over which a field has values, in m2 if there is a grid."""
        return float(self.lengths @ self.areas[name] / self.lengths.sum())

    def mean(self, name: str, unit: str | None = None) -> float:
        total = float(self.lengths @ self.sums[name] / self.lengths.sum())
        return total / self.area(name) * self._factor(name, unit) if self.area(name) else np.nan

    def mean_map(self, name: str, unit: str | None = None) -> Array:
        assert self.grid is not None
        means = self.maps[name] / self.lengths.sum() * self._factor(name, unit)
        return np.where(self.grid.sea, means, np.nan)


def _weighted_sums(values: Array, weights: Array) -> tuple[Array, Array | float]:
    """Return each row's sum, and the sum of the weights of its values that are there."""
    sums = np.einsum("tk,k->t", values, weights)
    if not np.isnan(sums).any():
        return sums, float(weights.sum())
    known = ~np.isnan(values)
    sums = np.einsum("tk,k->t", np.where(known, values, 0), weights)
    return sums, np.einsum("tk,k->t", known, weights)


def _lengths(time: xr.DataArray) -> Array:
    bounds = bounds_of(time.variable)
    if bounds is None:
        return np.ones(len(time))
    return np.ptp(calendars.seconds(bounds.values, calendars.calendar_of(time.values)), axis=1)
