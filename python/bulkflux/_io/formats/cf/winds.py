"""Find the winds whose components run along a grid's axes, and the angle of those axes."""

import numpy as np
import xarray as xr

from bulkflux._base.axes import position_of
from bulkflux._base.description import Fact
from bulkflux._base.sphere import axis_angle
from bulkflux._io.common.identify import Match
from bulkflux._io.common.makers import ALONG_GRID, GRID_ANGLES, GRID_AXES
from bulkflux._io.common.match_names import POSITIONS, Matches
from bulkflux._io.common.types import FileInputs, described
from bulkflux._io.turn_winds import ANGLE, COMPONENTS


def mark_along_grid(file: FileInputs, matches: Matches, dataset: xr.Dataset) -> None:
    """The two components may be in two files, so they are turned once all are merged."""
    for name in file.arrays().keys() & set(COMPONENTS):
        match, array = matches[name], file.arrays()[name]
        assert isinstance(match, Match)
        attrs = dataset[match.variable.name].attrs
        by_grib = ALONG_GRID if attrs.get("GRIB_uvRelativeToGrid") == 1 else ""
        convention, origin = match.convention or (by_grib, "the file")
        is_regular = {position_of(array[dim]) for dim in array.dims} >= POSITIONS
        axis = GRID_AXES.get(match.variable.maker)
        if convention != ALONG_GRID or is_regular or (axis and axis not in array.dims):
            continue
        angle = _stated_angle(match, dataset)
        angle = _angle_from_positions(array, attrs) if angle is None else angle
        array = array if angle is None else array.assign_coords({ANGLE: angle})
        file.inputs[name] = described(array, direction=Fact(ALONG_GRID, origin), along_grid=True)


def _stated_angle(match: Match, dataset: xr.Dataset) -> xr.Variable | None:
    names = GRID_ANGLES.get(match.variable.maker, ())
    if not names or not all(name in dataset.variables for name in names):
        return None
    first, *sine = (dataset.variables[name].astype(float) for name in names)
    return xr.apply_ufunc(np.arctan2, sine[0], first, dask="allowed") if sine else first


def _angle_from_positions(array: xr.DataArray, attrs: dict[str, float]) -> xr.Variable | None:
    found = {position_of(c): c.variable for c in array.coords.values() if c.ndim >= 2}
    if not found.keys() >= POSITIONS or found["longitude"].dims != found["latitude"].dims:
        return None
    longitude, latitude = (found[name].values.astype(float) for name in ("longitude", "latitude"))
    keys = [f"GRIB_{key}InDegrees" for key in ("LoV", "Latin1", "Latin2")]
    if all(key in attrs for key in keys):
        meridian, *parallels = (attrs[key] for key in keys)
        angle = -_cone(*np.radians(parallels)) * np.radians(
            (longitude - meridian + 180) % 360 - 180
        )
    elif longitude.shape[-1] > 1:
        angle = axis_angle(longitude, latitude)
    else:
        return None
    return xr.Variable(found["longitude"].dims, angle)


def _cone(first: float, second: float) -> float:
    """Return the constant of Lambert's conformal cone through two parallels (Snyder 1987)."""
    if abs(first - second) < 1e-6:
        return float(np.sin(first))
    tangents = np.tan(np.pi / 4 + second / 2) / np.tan(np.pi / 4 + first / 2)
    return float(np.log(np.cos(first) / np.cos(second)) / np.log(tangents))
