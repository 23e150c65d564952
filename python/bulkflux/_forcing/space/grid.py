"""A horizontal grid, as the coordinates of labelled data describe it."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

import numpy as np
import xarray as xr

from bulkflux._base import sphere
from bulkflux._base.arrays import Array
from bulkflux._base.axes import is_repetition, position_of
from bulkflux._base.errors import InputError

# The coordinates that a grid may have beside its positions
MASK, ANGLE, AREA = "sea_mask", "grid_angle", "cell_area"
SEA_MEAN = "area: mean where sea"  # Among the cell_methods of a term that only the budget needs
_Data = TypeVar("_Data", xr.Dataset, xr.DataArray)
ATTRS = {
    "longitude": {"standard_name": "longitude", "units": "degrees_east"},
    "latitude": {"standard_name": "latitude", "units": "degrees_north"},
    MASK: {"standard_name": "sea_binary_mask", "units": "1"},
    ANGLE: {"long_name": "Angle from east to the grid's x axis", "units": "radian"},
    AREA: {"standard_name": "cell_area", "units": "m2"},
}


@dataclass(frozen=True, eq=False)
class Grid:
    """Every array is (y, x)."""

    dims: tuple[Hashable, Hashable]
    coords: dict[Hashable, xr.Variable]
    longitude: Array
    latitude: Array

    @property
    def shape(self) -> tuple[int, ...]:
        return self.longitude.shape

    @cached_property
    def is_regular(self) -> bool:
        """Whether its rows are parallels and its columns meridians, however they are spaced."""
        return not (np.ptp(self.longitude, axis=0).any() or np.ptp(self.latitude, axis=1).any())

    @cached_property
    def points(self) -> Array:
        return sphere.points_at(self.longitude, self.latitude)

    def stated(self, name: str) -> Array | None:
        variable = self.coords.get(name)
        if variable is None or set(variable.dims) != set(self.dims):
            return None
        return variable.transpose(*self.dims).values

    @cached_property
    def sea(self) -> Array:
        mask = self.stated(MASK)
        return np.ones(self.shape, bool) if mask is None else mask > 0

    @cached_property
    def angle(self) -> Array:
        angle = self.stated(ANGLE)
        return sphere.axis_angle(self.longitude, self.latitude) if angle is None else angle

    @cached_property
    def longitudes(self) -> Array:
        """Those of a regular grid's columns, without a jump at the date line."""
        return np.unwrap(self.longitude[0], period=360)

    @cached_property
    def column_order(self) -> Array | None:
        """From west to east, if a regular grid is stored in two pieces, as 0 to 10, 350 to 359."""
        steps = np.diff(self.longitudes)
        if not self.is_regular or len(steps) < 2:
            return None
        order = np.argsort(self.longitude[0] % 360)
        gaps = np.diff(
            np.r_[self.longitude[0, order] % 360, self.longitude[0, order[0]] % 360 + 360]
        )
        in_one_piece = np.ptp(self.longitudes) + gaps.max() < 360 + 0.6 * gaps.max()
        if ((steps > 0).all() or (steps < 0).all()) and (
            in_one_piece or gaps.min() == 0 or gaps.max() < 1.6 * np.median(gaps)
        ):
            return None
        return np.roll(order, -1 - int(gaps.argmax()))

    @cached_property
    def is_periodic(self) -> bool:
        """Whether its last column lies beside its first, or beyond it."""
        if self.shape[1] < 3:
            return False
        if self.is_regular:
            return bool(
                np.ptp(self.longitudes) + 1.5 * np.abs(np.diff(self.longitudes)).max() > 360
            )
        across, inner = (
            np.linalg.norm(self.points[:, k] - self.points[:, 0], axis=-1) for k in (-1, 1)
        )
        return self.shape[1] > 3 and bool(np.median(across) < 1.5 * np.median(inner))

    def edges(self) -> tuple[Array, Array]:
        """Return those of a regular grid's columns and rows, midway between the centres."""
        if min(self.shape) < 2:
            raise InputError("A grid with one row or column has no cells. Give a wider one.")
        padded = (
            np.pad(a, 1, "reflect", reflect_type="odd")
            for a in (self.longitudes, self.latitude[:, 0])
        )
        east, north = ((a[1:] + a[:-1]) / 2 for a in padded)
        for end, inner in ((0, 1), (-1, -2)) if self.is_periodic else ():  # A Gaussian grid's
            if 90 - abs(north[end]) < 0.5 * abs(north[end] - north[inner]):
                north[end] = np.copysign(90, north[end])
        if abs(east[-1] - east[0]) > 360:  # The last column repeats the first.
            east = east[0] + np.clip(east - east[0], -360, 360)
        return east, np.clip(north, -90, 90)

    @cached_property
    def cells(self) -> Array:
        """The four corners of each cell, in turn."""
        if self.is_regular or min(self.shape) < 2:
            corners = sphere.points_at(*np.meshgrid(*self.edges()))
        else:
            corners = sphere.corners_around(self.points)
        return np.stack([corners[:-1, :-1], corners[:-1, 1:], corners[1:, 1:], corners[1:, :-1]], 2)

    @cached_property
    def area(self) -> Array:
        """In m2. A single row or column has no width, and gets the cosine of its latitude."""
        if (area := self.stated(AREA)) is not None:
            return np.nan_to_num(area)
        if min(self.shape) < 2:
            return np.cos(np.radians(self.latitude))
        if (order := self.column_order) is not None:
            return Grid(self.dims, {}, self.longitude[:, order], self.latitude).area[
                :, np.argsort(order)
            ]
        if not self.is_regular:
            return sphere.polygon_areas(self.cells) * sphere.EARTH_RADIUS**2
        east, north = map(np.radians, self.edges())
        return np.abs(np.outer(np.diff(np.sin(north)), np.diff(east))) * sphere.EARTH_RADIUS**2

    def matches(self, other: "Grid") -> bool:
        """Files of one grid may round its positions differently."""
        if self.shape != other.shape:
            return False
        turn = (self.longitude - other.longitude + 180) % 360 - 180
        return bool(max(np.abs(turn).max(), np.abs(self.latitude - other.latitude).max()) < 2e-4)

    def with_coordinate(self, name: str, values: Array) -> "Grid":
        coords = self.coords | {name: xr.Variable(self.dims, values, ATTRS[name])}
        return Grid(self.dims, coords, self.longitude, self.latitude)

    def flipped(self, axis: int) -> "Grid":
        index = {self.dims[axis]: slice(None, None, -1)}
        coords = {n: c.isel(index, missing_dims="ignore") for n, c in self.coords.items()}
        return Grid(self.dims, coords, np.flip(self.longitude, axis), np.flip(self.latitude, axis))

    def as_dataset(self) -> xr.Dataset:
        grid = self.with_coordinate(ANGLE, self.angle).with_coordinate(AREA, self.area)
        return xr.Dataset(coords=grid.coords)


def grid_of(data: xr.Dataset | xr.DataArray) -> Grid | None:
    """Return None for data at one place, along a track, or without positions."""
    found: dict[str, xr.DataArray] = {}
    for coordinate in sorted(data.coords.values(), key=lambda c: c.ndim):
        rotated = str(coordinate.attrs.get("standard_name")).startswith("grid_")
        if (name := position_of(coordinate)) and coordinate.dtype.kind in "iuf" and not rotated:
            times = {dim: 0 for dim in coordinate.dims if is_repetition(coordinate[dim])}
            found[name] = coordinate.isel(times, drop=True) if coordinate.ndim > 2 else coordinate
    if len(found) < 2:
        return None
    longitude, latitude = (found[name].variable.compute() for name in ("longitude", "latitude"))
    dims = tuple(dict.fromkeys([*latitude.dims, *longitude.dims]))
    if len(dims) != 2 or any(is_repetition(data[dim]) for dim in dims):
        return None
    sizes = {dim: data.sizes[dim] for dim in dims}
    lon, lat = (np.array(v.set_dims(sizes).values, float) for v in (longitude, latitude))
    if not (np.isfinite(lon).all() and (np.abs(lat) <= 90.001).all()):
        raise InputError(
            f"{found['longitude'].name} or {found['latitude'].name} is missing or impossible at "
            "some cells. A grid needs a position for every cell, those on land included."
        )
    coords = {
        found[name].name: xr.Variable(variable.dims, variable.values, ATTRS[name])
        for name, variable in (("latitude", latitude), ("longitude", longitude))
    }
    coords |= {n: data[n].variable.compute() for n in (MASK, ANGLE, AREA) if n in data.coords}
    return Grid((dims[0], dims[1]), coords, lon, np.clip(lat, -90, 90))


def in_one_piece(data: _Data) -> _Data:
    grid = grid_of(data)
    order = grid.column_order if grid else None
    return data if grid is None or order is None else data.isel({grid.dims[1]: order})
