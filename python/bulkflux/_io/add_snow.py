"""Make the precipitation whole where a data set gives rain and snow apart."""

from collections.abc import MutableMapping
from typing import Any

import xarray as xr

from bulkflux._base.units import parse_unit, system_unit
from bulkflux._io.common.types import described, description_of, with_remark


def add_snow(inputs: MutableMapping[str, Any], units: str) -> None:
    """The two must be on the same times and grid."""
    rain, snow = inputs.get("precipitation"), inputs.get("snowfall")
    if not (isinstance(rain, xr.DataArray) and isinstance(snow, xr.DataArray)):
        return
    if not description_of(rain).rain_only:
        return
    usual = system_unit("water flux", units).name
    to, of = (parse_unit("water flux", a.attrs.get("units", usual), "") for a in (rain, snow))
    total = rain.reset_coords(drop=True) + snow.reset_coords(drop=True) * (of.scale / to.scale)
    total = total.assign_coords({n: c.variable for n, c in rain.coords.items()})
    total = described(total.drop_attrs(deep=False).assign_attrs(rain.attrs), rain_only=False)
    inputs["precipitation"] = with_remark(total, f"with {snow.attrs.get('source', 'snow')} added")
