"""Take the unit, the mask and the axes off one value, whatever holds it.

No library is imported to recognise its objects: one that the caller has not loaded has none.
"""

import sys
from collections.abc import Hashable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol, TypeGuard

import numpy as np
from numpy.typing import ArrayLike

from bulkflux._base.arrays import Value, as_value, unmasked
from bulkflux._base.errors import QUESTION, InputError, listed
from bulkflux._containers import file_variables
from bulkflux._containers.pint_data import QuantityType, as_quantity

if TYPE_CHECKING:
    import pandas as pd
    import xarray as xr

ROW, COLUMN = "row", "column"  # The axes of pandas
SOURCES = "bulkflux_sources"  # In xarray's `encoding`: the files that the values come from
_RANGE_KEYS = ("valid_range", "valid_min", "valid_max", "actual_range")
_NUMBERS = {float, int, bool, type(None), np.float64, np.float32, np.int64}


class _Variable(Protocol):
    """A variable of a file, as netCDF4 gives it."""

    def __getitem__(self, index: Any) -> Any: ...


Values = ArrayLike | _Variable  # What a caller may give for a quantity


class Field(NamedTuple):
    """A value without its container, and what the container said of it."""

    values: Value  # It may be masked, or a dask array.
    unit: str = ""
    dims: tuple[Hashable, ...] = ()  # The names of its axes, if they have any
    labelled: Any = None  # The object of xarray or pandas that held it
    quantity: QuantityType | None = None  # The class of a pint quantity
    sources: tuple[str, ...] = ()
    attrs: Mapping[Any, Any] = {}  # Those of CF

    def with_values(self, values: Value, unit: str | None = None) -> Any:
        """Return new values in the same container, and in the same unit unless one is given."""
        held: Any = np.float64(values) if isinstance(values, float) else values
        if self.quantity and not is_pandas(self.labelled):
            held = as_quantity(self.quantity, held, unit or self.unit)
        if self.labelled is None:
            return held
        outdated = (*file_variables.CODING_KEYS, *(_RANGE_KEYS if unit else ()))
        attrs = {key: item for key, item in self.labelled.attrs.items() if key not in outdated}
        if is_pandas(self.labelled):
            result = type(self.labelled)(held, *self.labelled.axes)
            if result.ndim == 1:
                result.name = self.labelled.name
        else:
            result = self.labelled.copy(deep=False, data=held)
            result.encoding = {SOURCES: self.sources} if self.sources else {}
        if self.unit and (is_pandas(result) or not self.quantity):
            attrs["units"] = unit or self.unit
        result.attrs = attrs
        return result


def is_xarray(value: object) -> TypeGuard["xr.Dataset | xr.DataArray"]:
    xarray = sys.modules.get("xarray")
    return xarray is not None and isinstance(value, xarray.Dataset | xarray.DataArray)


def is_pandas(value: object) -> TypeGuard["pd.DataFrame | pd.Series"]:
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(value, pandas.DataFrame | pandas.Series)


def is_lazy(value: object) -> bool:
    dask = sys.modules.get("dask.array")
    return dask is not None and isinstance(value, dask.Array)


def unwrap(name: str, value: Any) -> Field:
    """Return what a caller gave for `name`. Arrays are neither copied nor, if lazy, computed."""
    if type(value) is float or (type(value) is int and value.bit_length() < 1000):
        return Field(float(value))
    if type(value) is np.ndarray:
        return Field(as_value(name, value))
    if isinstance(value, list | tuple) and not set(map(type, value)) <= _NUMBERS:
        return _unwrap_items(name, value)
    if is_pandas(value):
        return _unwrap_pandas(name, value)
    if is_xarray(value):
        return _unwrap_xarray(name, value)
    if hasattr(value, "magnitude") and hasattr(value, "dimensionality"):
        unit = f"{value.units:D}" or "1"
        return unwrap(name, value.magnitude)._replace(unit=unit, quantity=type(value))
    if is_lazy(value):  # After a selection by condition, only computing it shows its shape.
        return unwrap(name, value.compute()) if np.isnan(value.size) else Field(value)
    return _unwrap_other(name, value)


def _unwrap_items(name: str, items: Sequence[object]) -> Field:
    """NumPy would drop the masks and units of the arrays in a list."""
    fields = [unwrap(name, item) for item in items]
    units = dict.fromkeys(field.unit for field in fields)
    if len(units) > 1:
        raise InputError(f"The items of {name} are in {listed(map(repr, units))}; use one unit.")
    values: Any = [unmasked(field.values) for field in fields]
    first = fields[0] if fields else Field(0.0)
    return Field(as_value(name, values), first.unit, quantity=first.quantity)


def _unwrap_pandas(name: str, table: "pd.DataFrame | pd.Series") -> Field:
    if table.ndim == 2:
        columns = _unwrap_items(name, [column for _, column in uncached(table).items()])
        return Field(np.transpose(columns.values), columns.unit, (ROW, COLUMN), table)
    if hasattr(table.dtype, "units"):  # pint-pandas
        return unwrap(name, table.array.quantity)._replace(dims=(ROW,), labelled=table)
    values = table.to_numpy()
    if values.dtype.kind == "O" and sys.modules["pandas"].api.types.is_numeric_dtype(table):
        values = table.to_numpy(float, na_value=np.nan)
    return Field(as_value(name, values), stated_unit(table, table.name), (ROW,), table)


def uncached(table: "pd.DataFrame") -> "pd.DataFrame":
    """pandas 2 keeps a column once it has handed it out, with the `attrs` of that moment."""
    return table.copy(deep=False)


def stated_unit(table: "pd.DataFrame | pd.Series", column: Hashable) -> str:
    """A column or a row inherits its DataFrame's mapping of units."""
    units = table.attrs.get("units", "")
    return _text(units.get(column, "") if isinstance(units, Mapping) else units)


def _unwrap_xarray(name: str, array: "xr.Dataset | xr.DataArray") -> Field:
    if isinstance(array, sys.modules["xarray"].Dataset):
        raise InputError(f"{name} is a whole Dataset; give one of its variables.")
    attrs = array.attrs
    if QUESTION in attrs:
        raise InputError(attrs[QUESTION])
    inner = unwrap(name, array.data)
    values = file_variables.decoded(name, inner.values, attrs)
    unit = inner.unit or _text(attrs.get("units", ""))
    return Field(values, unit, tuple(array.dims), array, inner.quantity, sources_of(array), attrs)


def sources_of(array: "xr.Dataset | xr.DataArray | xr.Variable") -> tuple[str, ...]:
    """Return the files that `read`, or xarray, took an array from."""
    opened = (str(array.encoding["source"]),) if "source" in array.encoding else ()
    return (*array.encoding.get(SOURCES, ()), *opened)


def _unwrap_other(name: str, value: Any) -> Field:
    """Such as a masked array, a variable of a file, or a quantity of astropy."""
    stored = file_variables.describe(value)
    if stored is None:
        unit = getattr(value, "units", getattr(value, "unit", None))
        return Field(as_value(name, value), "" if unit is None else _text(unit))
    inner = unwrap(name, stored.values)
    return inner._replace(
        values=unmasked(file_variables.decoded(name, inner.values, stored.attrs)),
        unit=inner.unit or _text(stored.attrs.get("units", "")),
        dims=stored.dims,
        sources=stored.sources,
        attrs=stored.attrs,
    )


def _text(attribute: object) -> str:
    return (attribute.decode() if isinstance(attribute, bytes) else str(attribute)).strip()
