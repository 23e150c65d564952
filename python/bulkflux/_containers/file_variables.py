"""The variables of netCDF4, h5py, Zarr and SciPy, and the fill values and packing of CF."""

from collections.abc import Hashable, Mapping
from typing import Any, NamedTuple

import numpy as np

from bulkflux._base.arrays import Value
from bulkflux._base.errors import warn

_MISSING_KEYS = ("_FillValue", "missing_value")
CODING_KEYS = (*_MISSING_KEYS, "scale_factor", "add_offset", "_Unsigned")


class Stored(NamedTuple):
    values: object
    attrs: Mapping[Any, Any]  # With the coding that has yet to be applied
    dims: tuple[Hashable, ...]
    sources: tuple[str, ...] = ()


def describe(variable: Any) -> Stored | None:
    """Read a variable that has attributes. Return None for any other object."""
    if hasattr(variable, "set_auto_maskandscale"):
        return _describe_netcdf4(variable)
    attrs = getattr(variable, "attrs", getattr(variable, "_attributes", None))
    if not isinstance(attrs, Mapping):
        return None
    attrs = dict(attrs)
    values = variable.data if hasattr(variable, "data") else np.asarray(variable)
    if isinstance(attrs.get("_FillValue"), str):  # As xarray writes Zarr 3
        from base64 import b64decode

        attrs["_FillValue"] = np.frombuffer(b64decode(attrs["_FillValue"]), "<f8")
    elif "_ARRAY_DIMENSIONS" in attrs:  # And Zarr 2
        attrs.setdefault("_FillValue", variable.fill_value)
    elif getattr(variable, "fillvalue", 0):  # HDF5's default of zero marks nothing.
        attrs.setdefault("_FillValue", variable.fillvalue)
    return Stored(values, attrs, _axis_names(variable, attrs))


def _describe_netcdf4(variable: Any) -> Stored:
    masking, scaling = getattr(variable, "mask", True), getattr(variable, "scale", True)
    variable.set_auto_maskandscale(True)
    try:
        values = variable[...]
    finally:
        variable.set_auto_mask(masking)
        variable.set_auto_scale(scaling)
    attrs = {key: getattr(variable, key) for key in variable.ncattrs() if key not in CODING_KEYS}
    sources = (variable.group().filepath(),) if hasattr(variable, "group") else ()
    return Stored(values, attrs, variable.dimensions, sources)


def _axis_names(variable: Any, attrs: Mapping[str, Any]) -> tuple[Hashable, ...]:
    names = (
        attrs.get("_ARRAY_DIMENSIONS")
        or getattr(getattr(variable, "metadata", None), "dimension_names", None)
        or getattr(variable, "dimensions", None)
        or getattr(variable, "dims", ())
    )
    if not isinstance(names, list | tuple):  # h5py's axes have a label, or a scale with a name.
        names = [axis.label or (len(axis) and axis[0].name.rpartition("/")[2]) for axis in names]
    return tuple(names) if all(names) else ()


def decoded(name: str, values: Value, attrs: Mapping[Any, Any]) -> Value:
    """Apply the fill value and the packing, where the attributes show that nobody has."""
    if attrs.keys().isdisjoint(CODING_KEYS):
        return values
    codes = [code for key in _MISSING_KEYS for code in np.ravel(attrs.get(key, ()))]
    codes = [code for code in codes if isinstance(code, np.number) and not np.isnan(code)]
    scale = float(np.ravel(attrs.get("scale_factor", 1))[0])
    offset = float(np.ravel(attrs.get("add_offset", 0))[0])
    dtype = getattr(values, "dtype", np.dtype(float))
    if dtype.kind == "f":
        codes = [dtype.type(code) for code in codes]
        if (scale, offset) != (1, 0):
            warn(
                f"{name} holds reals and has a scale_factor or add_offset, which is taken as "
                "applied. If it is not, open the file with decoding on."
            )
        scale, offset = 1, 0
    missing: Any = np.isin(values, codes)
    if dtype.kind == "i" and attrs.get("_Unsigned") in ("true", b"true"):
        values = np.where(values < 0, values + 2.0 ** (8 * dtype.itemsize), values)
    result = np.where(missing, np.nan, values) * scale + offset
    return result if np.ndim(result) or hasattr(result, "dask") else float(result)
