"""Bring labelled fields from one grid to another. The weights are computed once for a pair."""

from collections.abc import Hashable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr
from scipy.sparse import csr_array, diags_array
from scipy.spatial import KDTree

from bulkflux._base import remedies, sphere
from bulkflux._base.arrays import Array
from bulkflux._base.errors import InputError
from bulkflux._engine.flags import Flag
from bulkflux._forcing.space.bilinear import bilinear_weights
from bulkflux._forcing.space.grid import Grid
from bulkflux._forcing.space.overlaps import overlaps
from bulkflux._forcing.space.regridder import Regridder
from bulkflux._forcing.space.runoff import runoff_weights
from bulkflux._forcing.space.weights_file import read_weights
from bulkflux._forcing.time.resample import records_in_a_chunk
from bulkflux._forcing.time.weights import selection

METHODS = ("bilinear", "conservative")
VECTORS = (("wind_u", "wind_v"), ("stress_u", "stress_v"), ("current_u", "current_v"))
_MARGIN = 20  # Cells kept around those in use, from which the sea's values can spread
_WORTH_CROPPING = 30_000  # Cells
_POLAR = 80.0  # Degrees. Beyond it, east turns too fast from one cell to the next.


class GridMap:
    """From a source grid to a target. The weights of runoff are not those of a mean."""

    def __init__(
        self, source: Grid, target: Grid, weights: csr_array, land: Array | None, is_runoff: bool
    ) -> None:
        self.source, self.target = source, target
        self.window = _window(source, weights)
        kept = np.arange(source.longitude.size).reshape(source.shape)[np.ix_(*self.window)].ravel()
        self.longitude, self.latitude = (
            a[np.ix_(*self.window)] for a in (source.longitude, source.latitude)
        )
        points = sphere.points_at(self.longitude, self.latitude).reshape(-1, 3)
        weights = weights[:, kept] if len(kept) < weights.shape[1] else weights
        weights = weights if is_runoff else _normalised(weights, points, source, target)
        land = None if land is None else land.ravel()[kept]
        self.regridder = Regridder(weights, points, land, target.shape, spreads=not is_runoff)

    def cropped(self, array: xr.DataArray) -> Any:
        """Return the values that the weights use, with the grid as the last two axes."""
        values = array.transpose(..., *self.source.dims).data
        for axis, kept in zip((-2, -1), self.window, strict=True):
            if len(kept) < values.shape[axis]:
                runs = np.split(kept, np.flatnonzero(np.diff(kept) > 1) + 1)
                after = (slice(None),) * (-1 - axis)
                parts = [values[(..., slice(run[0], run[-1] + 1), *after)] for run in runs]
                values = np.concatenate(parts, axis) if len(parts) > 1 else parts[0]
        return values

    def in_chunks(self, values: Any) -> Any:
        length = records_in_a_chunk(self.target.shape)
        if values.ndim < 3 or not hasattr(values, "chunks") or max(values.chunks[0]) <= length:
            return values
        split = [min(length, n - k) for n in values.chunks[0] for k in range(0, n, length)]
        return values.rechunk({0: tuple(split)})

    def regrid(self, fields: Mapping[Any, Any], dtype: Any = float) -> dict[Any, Any]:
        """Take cropped values. Vectors are eastward and northward, before and after."""
        result = {name: self._scalar(name, values, dtype) for name, values in fields.items()}
        for u, v in VECTORS:
            if u in fields and v in fields and fields[u].shape == fields[v].shape:
                result[u], result[v] = self._vector(fields[u], fields[v], dtype)
        if "wind_from_direction" in fields:  # In degrees
            angle = np.radians(fields["wind_from_direction"])
            east, north = self._vector(np.sin(angle), np.cos(angle), dtype)
            result["wind_from_direction"] = np.degrees(np.arctan2(east, north)) % 360
        return result

    def sea_means(self, fields: Mapping[Any, Any]) -> dict[Any, Any]:
        """Return the means that they would have over the target's sea, without regridding them."""
        own, areas = self.regridder, (self.target.area * self.target.sea).ravel()
        shares = csr_array((areas / areas.sum())[None] @ own.weights)
        mean = Regridder(shares, own.points, own.land, (1, 1))
        return {n: mean.apply(Regridder.values, v, float)[..., 0, 0] for n, v in fields.items()}

    def filled(self, values: Any) -> Any:
        return self.regridder.apply(Regridder.filled, self.in_chunks(values), np.uint8)

    def _scalar(self, name: Hashable, values: Any, dtype: Any) -> Any:
        if name == "flag" and values.dtype == np.uint8:
            return self.regridder.apply(Regridder.flags, self.in_chunks(values), np.uint8)
        return self.regridder.apply(Regridder.values, self.in_chunks(values), dtype)

    def _vector(self, u: Any, v: Any, dtype: Any) -> tuple[Any, Any]:
        """Near a pole the components are taken along the axes of a polar map."""
        plain = self._scalar("", u, dtype), self._scalar("", v, dtype)
        polar = np.abs(self.target.latitude) > _POLAR
        if not polar.any():
            return plain
        before = np.radians(self.longitude) * np.sign(self.latitude)
        after = -np.radians(self.target.longitude) * np.sign(self.target.latitude)
        x, y = (
            self._scalar("", c, dtype) for c in sphere.rotated(u, v, np.cos(before), np.sin(before))
        )
        turned = sphere.rotated(x, y, np.cos(after).astype(dtype), np.sin(after).astype(dtype))
        return np.where(polar, turned[0], plain[0]), np.where(polar, turned[1], plain[1])


def without_land(name: Hashable, variable: xr.Variable, grid: Grid) -> xr.Variable:
    if grid.sea.all() or grid.dims[0] not in variable.dims:
        return variable
    blank = np.uint8(Flag.MISSING) if name == "flag" and variable.dtype == np.uint8 else np.nan
    return variable.where(xr.Variable(grid.dims, grid.sea), blank)


def _weights(source: Grid, target: Grid, method: str) -> csr_array:
    if method == "runoff":
        return runoff_weights(source, target)
    if source.matches(target):
        return selection(np.arange(source.longitude.size), source.longitude.size)
    return bilinear_weights(source, target) if method == "bilinear" else overlaps(source, target)[0]


def _window(source: Grid, weights: csr_array) -> tuple[Array, Array]:
    """Return the rows and the columns that are worth reading."""
    window: list[Array] = []
    for size, used in zip(source.shape, np.divmod(weights.indices, source.shape[1]), strict=True):
        near = np.unique(used)[:, None] + np.arange(-_MARGIN, _MARGIN + 1)
        near = near % size if window and source.is_periodic else np.clip(near, 0, size - 1)
        is_worth_it = source.longitude.size > _WORTH_CROPPING and near.size
        window.append(np.unique(near) if is_worth_it else np.arange(size))
    return window[0], window[1]


def _normalised(weights: csr_array, points: Array, source: Grid, target: Grid) -> csr_array:
    """Make each row a mean. Land beyond the source takes its nearest cell; sea is refused."""
    sums = weights.sum(axis=1)
    outside = sums <= 0
    if (lost := outside & target.sea.ravel()).any():
        first = np.flatnonzero(lost)[0]
        raise InputError(
            f"{lost.sum()} of the grid's sea cells are outside the data, the first at longitude "
            f"{target.longitude.flat[first]:g} and latitude {target.latitude.flat[first]:g}. The "
            f"data span {source.longitude.min():g} to {source.longitude.max():g} and "
            f"{source.latitude.min():g} to {source.latitude.max():g}. Use data that cover the "
            f"grid; or, if those cells are land, give {remedies.option('mask', 'FILE')}."
        )
    weights = csr_array(diags_array(1 / np.where(outside, 1, sums)) @ weights)
    if outside.any():
        nearest = KDTree(points).query(target.points.reshape(-1, 3)[outside])[1]
        weights += csr_array(
            (np.ones(len(nearest)), (np.flatnonzero(outside), nearest)), weights.shape
        )
    weights.indices, weights.indptr = (
        weights.indices.astype(np.int32),
        weights.indptr.astype(np.int32),
    )
    return weights


class GridMaps:
    """All those to one target."""

    def __init__(self, target: Grid, method: str, weights: Path | None) -> None:
        self.target, self.method, self.file = target, method, weights
        self.file_used = False
        self._made: list[tuple[str, GridMap]] = []

    def get(self, source: Grid, kind: str, land: Array | None) -> GridMap:
        """`kind` is "runoff", "flux" or "state". Only a flux is regridded conservatively."""
        method = {"runoff": "runoff", "flux": self.method, "state": "bilinear"}[kind]
        for made_by, mapping in self._made:
            if (
                made_by == method
                and mapping.source.dims == source.dims
                and mapping.source.matches(source)
            ):
                return mapping
        self._made.append((method, self._new(source, method, land)))
        return self._made[-1][1]

    def _new(self, source: Grid, method: str, land: Array | None) -> GridMap:
        weights = None
        if self.file and method != "runoff":
            weights = read_weights(self.file, source, self.target)
            self.file_used |= weights is not None
        weights = _weights(source, self.target, method) if weights is None else weights
        return GridMap(source, self.target, weights, land, is_runoff=method == "runoff")

    def check_file(self) -> None:
        if self.file and not self.file_used:
            raise InputError(
                f"{self.file} starts from another grid than that of the data. Make the weights "
                "anew."
            )
