"""Turn winds from a grid's axes to east and north."""

from collections.abc import MutableMapping
from typing import Any

import numpy as np
import xarray as xr

from bulkflux._api.convert import convert
from bulkflux._base.sphere import rotated
from bulkflux._io.common.types import described, description_of, with_note, with_remark

COMPONENTS = ("wind_u", "wind_v")
ANGLE = "bulkflux_angle"  # A coordinate while reading: from east to the x axis, in radians


def turn_to_east(inputs: MutableMapping[str, Any]) -> None:
    """Turn them if the grid's angle is known. Otherwise say that they stay as they are."""
    u, v = (inputs.get(name) for name in COMPONENTS)
    if not (isinstance(u, xr.DataArray) and isinstance(v, xr.DataArray)):
        return
    if not (description_of(u).along_grid or description_of(v).along_grid):
        return
    angle = next((a[ANGLE].variable for a in (u, v) if ANGLE in a.coords), None)
    u, v = (array.drop_vars(ANGLE, errors="ignore") for array in (u, v))
    if angle is None or u.sizes != v.sizes:
        note = (
            f"{u.attrs['source']} and {v.attrs['source']} run along the grid's axes, and so will "
            "stress_u and stress_v, whatever their names say."
        )
        u = u if note in description_of(u).notes else with_note(u, note)
    else:
        if len(units := [a.attrs["units"] for a in (v, u) if "units" in a.attrs]) == 2:
            v = v if units[0] == units[1] else convert(v, *units).assign_attrs(units=units[1])
        cos, sin = (
            f(angle).astype(u.dtype if u.dtype.kind == "f" else float) for f in (np.cos, np.sin)
        )
        turned: Any = rotated(u.variable, v.variable, cos, sin)  # type: ignore[arg-type]
        u, v = (
            with_remark(a.copy(data=t.transpose(*a.dims).data), "turned from the grid's axes")
            for a, t in zip((u, v), turned, strict=True)
        )
        u, v = described(u, along_grid=False), described(v, along_grid=False)
    inputs.update(zip(COMPONENTS, (u, v), strict=True))
