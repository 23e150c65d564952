"""Winds whose components run along a grid's axes, and not east and north."""

from typing import Any

import numpy as np
import xarray as xr

from bulkflux._base.axes import position_of
from bulkflux._base.description import Fact
from bulkflux._io.common.identify import Match
from bulkflux._io.common.makers import ALONG_GRID, GRID_ANGLES, GRID_AXES
from bulkflux._io.common.match_names import POSITIONS, Matches
from bulkflux._io.common.types import FileInputs, described, with_note, with_remark

_COMPONENTS = ("wind_u", "wind_v")


def turn_to_east(file: FileInputs, matches: Matches, dataset: xr.Dataset) -> None:
    """Turn them if the file has its grid's angle. Otherwise say that they stay as they are."""
    match, arrays = matches.get("wind_u"), file.arrays()
    if not isinstance(match, Match) or not arrays.keys() >= set(_COMPONENTS):
        return
    u, v = (arrays[name] for name in _COMPONENTS)
    by_grib = dataset[match.variable.name].attrs.get("GRIB_uvRelativeToGrid") == 1
    convention, origin = match.convention or (ALONG_GRID if by_grib else "", "the file")
    is_regular = {position_of(u[dim]) for dim in u.dims} >= POSITIONS
    axis = GRID_AXES.get(match.variable.maker)
    if convention != ALONG_GRID or is_regular or (axis and axis not in u.dims):
        return
    angles = [dataset.variables.get(name) for name in GRID_ANGLES.get(match.variable.maker, ())]
    known: list[Any] = [angle for angle in angles if angle is not None]
    if known and len(known) == len(angles) and u.attrs.get("units") == v.attrs.get("units"):
        cos, sin = known if len(known) == 2 else (np.cos(known[0]), np.sin(known[0]))
        turned = (u.variable * cos - v.variable * sin, v.variable * cos + u.variable * sin)
        u, v = (
            with_remark(a.copy(data=t.transpose(*a.dims).data), "turned from the grid's axes")
            for a, t in zip((u, v), turned, strict=True)
        )
    else:
        u = with_note(
            u,
            f"{u.attrs['source']} and {v.attrs['source']} run along the grid's axes, and so will "
            "stress_u and stress_v, whatever their names say.",
        )
    for name, array in zip(_COMPONENTS, (u, v), strict=True):
        file.inputs[name] = described(array, direction=Fact(ALONG_GRID, origin))
