"""Any container as a Dataset of plain values, for reading and writing."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from bulkflux._base.errors import InputError
from bulkflux._base.quantities import QUANTITIES
from bulkflux._base.results import Fluxes
from bulkflux._containers.unwrap import SOURCES, is_pandas, uncached, unwrap
from bulkflux._containers.xarray_data import relabel_derived, variable_attrs


def without_pint(dataset: xr.Dataset) -> xr.Dataset:
    """Move the unit of each pint quantity into its attributes."""
    plain = {}
    for name, array in dataset.items():
        if hasattr(array.variable._data, "magnitude"):
            field = unwrap(str(name), array)
            plain[name] = field._replace(quantity=None).with_values(field.values)
    return dataset.assign(plain) if plain else dataset


def table_as_dataset(table: pd.DataFrame) -> xr.Dataset:
    """Each level of the index becomes an axis. Columns keep their units, and times are in UTC."""
    columns, attrs = {}, {}
    for name, column in uncached(table).items():
        if pd.api.types.is_numeric_dtype(column):
            field = unwrap(str(name), column)
            columns[str(name)], attrs[str(name)] = field.values, field.unit
        else:
            columns[str(name)] = _plain(pd.Index(column))
    if len(columns) < table.shape[1]:
        raise InputError("The DataFrame has two columns of one name. Rename one.")
    levels = [_plain(table.index.get_level_values(k)) for k in range(table.index.nlevels)]
    index = levels[0] if len(levels) == 1 else pd.MultiIndex.from_arrays(levels)
    dataset = xr.Dataset.from_dataframe(pd.DataFrame(columns, index.set_names(table.index.names)))
    for name, unit in attrs.items():
        if unit:
            dataset[name].attrs["units"] = unit
    return dataset.set_coords([name for name in columns if dataset[name].dtype.kind == "M"])


def _plain(labels: pd.Index) -> pd.Index:
    """Return labels in a type that NumPy and the file formats have."""
    if isinstance(labels, pd.PeriodIndex):
        return labels.to_timestamp()
    if isinstance(labels, pd.DatetimeIndex) and labels.tz is not None:
        return labels.tz_convert("UTC").tz_localize(None)
    if isinstance(labels.dtype, np.dtype):
        return labels
    values = (labels.astype(str) if isinstance(labels, pd.IntervalIndex) else labels).to_numpy()
    return pd.Index(values, dtype=values.dtype)


def result_as_dataset(result: object) -> xr.Dataset:
    if isinstance(result, xr.DataArray | pd.Series) and result.name is not None:
        result = result.to_dataset() if isinstance(result, xr.DataArray) else result.to_frame()
    if isinstance(result, xr.Dataset):
        return without_pint(result)
    if isinstance(result, pd.DataFrame):
        attrs = {key: value for key, value in result.attrs.items() if key != "units"}
        return _described(_rows_as_dataset(result), {}, attrs)
    if not isinstance(result, Fluxes):
        raise TypeError(
            f"write() takes a Dataset, DataFrame or Fluxes, or one named variable of those, not "
            f"{type(result).__name__}."
        )
    if all(is_pandas(value) and value.ndim == 1 for value in result.values()):
        dataset = _rows_as_dataset(pd.DataFrame(result))
    else:
        arrays = {
            n: v if isinstance(v, xr.DataArray) else result._arrays[n] for n, v in result.items()
        }
        dataset = xr.Dataset({name: xr.DataArray(array) for name, array in arrays.items()})
    dataset.encoding[SOURCES] = result._sources
    return _described(dataset, result.units, result.attrs)


def _rows_as_dataset(table: pd.DataFrame) -> xr.Dataset:
    """The rows stay along one axis. Their index is kept, unless it only counts them."""
    index = table.index
    if index.nlevels == 1 and index.name is None and _plain(index).dtype.kind == "M":
        table = table.rename_axis("time")
    if index.nlevels > 1:
        flat = table.reset_index()
        levels = [str(name) for name in flat.columns[: index.nlevels]]
        return table_as_dataset(flat).set_coords(levels).drop_vars("index")
    dataset = table_as_dataset(table)
    counts_rows = index.name is None and index.equals(pd.RangeIndex(len(index)))
    return dataset.drop_vars("index", errors="ignore") if counts_rows else dataset


def _described(
    dataset: xr.Dataset, units: Mapping[str, str], attrs: Mapping[Any, Any]
) -> xr.Dataset:
    for name, array in dataset.items():
        unit = units.get(str(name), array.attrs.get("units"))
        if unit is not None and name in QUANTITIES:
            dataset[name].attrs = variable_attrs(str(name), unit)
    return relabel_derived(dataset.assign_attrs(attrs))
