"""Take a user's Dataset or DataArray into one of the steps."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import xarray as xr

from bulkflux._base.axes import time_axis
from bulkflux._base.errors import InputError
from bulkflux._containers.cell_bounds import stow_bounds
from bulkflux._containers.datasets import without_pint
from bulkflux._containers.unwrap import sources_of
from bulkflux._forcing.recipe import Destination
from bulkflux._forcing.write import Report, check_writable, write_with_budget
from bulkflux._io.common.progress import progress


def on_dataset(step: Callable[[xr.Dataset], xr.Dataset], data: Any) -> Any:
    if isinstance(data, xr.DataArray):
        name = "values" if data.name is None else str(data.name)
        return step(without_pint(data.to_dataset(name=name)))[name].rename(data.name)
    return step(_as_dataset(data))


def _as_dataset(data: object) -> xr.Dataset:
    if not isinstance(data, xr.Dataset):
        raise TypeError(
            f"This takes xarray's data, not {type(data).__name__}. bulkflux.read opens a file as "
            "such."
        )
    return without_pint(data)


def write_dataset(data: object, destination: Destination) -> Report:
    dataset = _as_dataset(data).copy()
    axis = time_axis(dataset)
    if axis is None or dataset[axis].dtype.kind not in "MO" or not dataset.indexes[axis].is_unique:
        raise InputError(
            "A forcing needs an axis of dates, each once. bulkflux.write takes any data."
        )
    if axis != "time":
        dataset = dataset.drop_vars("time", errors="ignore").rename({axis: "time"})
    bounds = dataset["time"].attrs.get("bounds", dataset["time"].encoding.get("bounds"))
    stow_bounds(dataset.variables["time"], dataset)
    dataset = dataset.drop_vars([bounds] if bounds in dataset.variables else [])
    paths = {Path(path) for array in dataset.values() for path in sources_of(array)}
    inputs = [path for path in paths if path.exists()]
    check_writable(destination, inputs)
    with progress(dataset.sizes["time"], "records") as advance:
        return write_with_budget(dataset, [*map(str, dataset)], destination, inputs, advance)
