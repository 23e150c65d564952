"""Complete a result with what CF asks of a file, just before it is written."""

from collections.abc import Hashable, Sequence

import xarray as xr

from bulkflux._base.axes import position_of
from bulkflux._containers.cell_bounds import bounds_of
from bulkflux._version import __version__

_POSITIONS = {"latitude": "degrees_north", "longitude": "degrees_east"}
_UDUNITS = {"dyn cm-2": "dyne cm-2"}


def for_cf(dataset: xr.Dataset, names: Sequence[Hashable]) -> xr.Dataset:
    """Only our own results are changed. What the caller has set stays."""
    if "bulkflux_format_version" not in dataset.attrs:
        return dataset
    dataset = dataset.copy(deep=False)
    scheme = dataset.attrs.get("scheme")
    dataset.attrs = {
        "Conventions": "CF-1.10",
        "title": f"Air-sea fluxes from the scheme {scheme}" if scheme else "Air-sea fluxes",
        "source": f"bulkflux {__version__}",
        "history": "Written by bulkflux.write",
        **dataset.attrs,
    }
    for name in names:
        attrs = dataset.variables[name].attrs
        if attrs.get("units") in _UDUNITS:
            attrs["units"] = _UDUNITS[attrs["units"]]
        if "flag" in names and name != "flag":
            attrs.setdefault("ancillary_variables", "flag")
        if attrs.get("grid_mapping") not in dataset.variables:
            attrs.pop("grid_mapping", None)
    for name, coordinate in dataset.coords.items():
        dataset.variables[name].attrs = _coordinate_attrs(coordinate)
    mappings = {dataset[name].attrs.get("grid_mapping") for name in names} & set(dataset.coords)
    return dataset.reset_coords(mappings)


def _coordinate_attrs(coordinate: xr.DataArray) -> dict[Hashable, object]:
    outdated = ("actual_range", "valid_range", "valid_min", "valid_max", "ancillary_variables")
    attrs = {k: v for k, v in coordinate.attrs.items() if k not in outdated and k[:1] != "_"}
    is_dated = coordinate.dtype.kind == "M" or hasattr(
        coordinate.to_index() if coordinate.ndim == 1 else None, "calendar"
    )
    if is_dated and (coordinate.name in coordinate.dims or coordinate.name == "time"):
        attrs = {"standard_name": "time"} | attrs
    elif (name := position_of(coordinate)) and coordinate.dtype.kind in "iuf":
        rotated = attrs.get("standard_name", name) != name
        attrs |= {} if rotated else {"standard_name": name, "units": _POSITIONS[name]}
    if "grid_mapping_name" not in attrs:
        attrs.setdefault("long_name", str(coordinate.name))
    return attrs


def with_bounds(dataset: xr.Dataset) -> xr.Dataset:
    """Return a Dataset with no encoding but CF's, and with its coordinates' bounds as variables."""
    found = {name: bounds_of(c) for name, c in dataset.coords.variables.items()}
    dataset = dataset.drop_encoding()
    for name, bounds in found.items():
        coordinate = dataset.variables[name]
        if coordinate.dims == (name,) and coordinate.dtype.kind == "f":
            coordinate.encoding["_FillValue"] = None  # CF allows no gaps in an axis.
        if bounds is None or bounds.name in dataset.variables:
            continue
        encoding: dict[str, object] = {"_FillValue": None, "coordinates": None}
        if coordinate.dtype.kind in "MO":  # Both need one unit, in which both are exact.
            first = str(min(bounds.values.flat)).replace("T", " ")[:19]
            coordinate.encoding |= {"units": f"seconds since {first}", "dtype": float}
            coordinate.encoding["_FillValue"] = None
            encoding["dtype"] = float
        coordinate.attrs[bounds.attrs["role"]] = bounds.name
        dataset[bounds.name] = xr.Variable(bounds.dims, bounds.data, encoding=encoding)
    return dataset
