"""Read files of any format, and settle which inputs they hold."""

import glob
import os
from collections.abc import Hashable, Iterable
from math import isnan
from pathlib import Path

import pandas as pd
import xarray as xr

from bulkflux._base.errors import InputError, listed, nearest, warn
from bulkflux._base.quantities import HUMIDITIES
from bulkflux._containers.datasets import table_as_dataset, without_pint
from bulkflux._containers.sensor_heights import HEIGHT_OF
from bulkflux._containers.unwrap import SOURCES, sources_of
from bulkflux._containers.xarray_data import check_one_grid, variable_attrs
from bulkflux._engine import kernel
from bulkflux._engine.plan import suggest_input
from bulkflux._io.common.match_names import ALWAYS_USED, CHOSEN, ambiguous_inputs
from bulkflux._io.common.numbers import blank_missing_codes
from bulkflux._io.common.row_labels import with_labels
from bulkflux._io.common.types import FileInputs, ReadOptions, Unresolved
from bulkflux._io.formats.cf_dataset import read_dataset
from bulkflux._io.merge import merge_files
from bulkflux._io.registry import read_file, with_data_files


def read_inputs(source: object, more: Iterable[object], options: ReadOptions) -> xr.Dataset:
    """Do the work of `bulkflux.read`."""
    if isinstance(source, str | xr.Dataset | pd.DataFrame) or not isinstance(source, Iterable):
        source = [source]
    sources = [*source, *more]
    files = read_sources(sources, options)
    for name, value in files.inputs.items():
        if name not in ALWAYS_USED:
            continue
        if isinstance(value, Unresolved):
            raise InputError(value.message)
        if "coverage" in value.attrs:
            warn(value.attrs["coverage"])
    dataset = to_dataset(files)
    if files.attrs:
        for name in files.inputs.keys() & kernel.OUTPUTS.keys():
            dataset[name].attrs.update(variable_attrs(name, dataset[name].attrs.get("units", "1")))
    else:  # A result of ours may replace its own file, but nothing may replace an input.
        paths = _paths_of(sources)
        for array in dataset.data_vars.values():
            array.encoding[SOURCES] = paths
    return with_labels(dataset, files.labels) if files.rows else dataset


def _paths_of(sources: Iterable[object]) -> tuple[str, ...]:
    paths: list[Path] = []
    for source in sources:
        if isinstance(source, xr.Dataset):
            paths += [Path(path) for array in source.values() for path in sources_of(array)]
        elif not isinstance(source, pd.DataFrame):
            paths += with_data_files(expand_pattern(source))
    return tuple(dict.fromkeys(str(path.resolve()) for path in paths))


def _read_dataframe(table: pd.DataFrame, options: ReadOptions) -> FileInputs:
    files = read_dataset("the DataFrame", table_as_dataset(table), options)
    for name, array in files.arrays().items():
        values = array.values.astype(array.dtype if array.dtype.kind == "f" else float)
        if blank_missing_codes(name, values, array.attrs.get("units", ""), options.units):
            files.inputs[name] = array.copy(data=values)
    return files


def to_dataset(files: FileInputs) -> xr.Dataset:
    """Return the inputs as one Dataset. An optional input on another grid is unresolved."""
    accepted: dict[str, xr.DataArray] = {}
    for name in sorted(files.inputs, key=lambda name: name not in ALWAYS_USED):
        value = files.inputs[name]
        accepted[name] = value.as_array() if isinstance(value, Unresolved) else value
        try:
            check_one_grid(accepted)
        except InputError as error:
            if name in ALWAYS_USED:
                raise
            accepted[name] = Unresolved(str(error)).as_array()
    coordinates: dict[Hashable, xr.Variable] = {}
    for array in accepted.values():
        coordinates = {name: c.variable for name, c in array.coords.items()} | coordinates
    # As coordinates, the heights stay with any selection of the variables.
    coordinates |= {name: a.variable for name, a in accepted.items() if name in HEIGHT_OF.values()}
    variables = {name: a.variable for name, a in accepted.items() if name not in coordinates}
    return xr.Dataset(variables, coordinates, files.attrs)


def read_sources(sources: Iterable[object], options: ReadOptions) -> FileInputs:
    for name in [*options.variables, *options.input_units]:
        if name not in kernel.INPUTS:
            raise InputError(f"{name!r} is not an input. {suggest_input(name, kernel.INPUTS)}")
    parts = []
    for source in sources:
        if isinstance(source, xr.Dataset):
            parts.append(read_dataset("the Dataset", without_pint(source), options))
        elif isinstance(source, pd.DataFrame):
            parts.append(_read_dataframe(source, options))
        else:
            parts += [part for path in expand_pattern(source) for part in read_file(path, options)]
    if not parts:
        raise InputError("There is no file to read.")
    files = merge_files(parts, options)
    for name, choice in options.variables.items():
        if choice is not None and name not in files.inputs:
            raise InputError(
                f"There is no {choice!r} for {name} in {files.name}. "
                f"{nearest(choice, files.all_names[:60])}"
            )
    _keep_one_humidity(files)
    _keep_one_direction(files)
    _add_heights(files)
    files.inputs.update(ambiguous_inputs(files.inputs, files.unused_names()))
    return files


def expand_pattern(source: object) -> list[Path]:
    """Return the paths that a path or glob pattern stands for."""
    if not isinstance(source, str | os.PathLike):
        raise TypeError(f"read() takes paths or a Dataset, not {type(source).__name__}.")
    path = Path(source).expanduser()
    matches = [path] if path.exists() else [Path(match) for match in sorted(glob.glob(str(path)))]
    if not matches:
        raise FileNotFoundError(f"There is no file {os.fspath(source)!r}.")
    return matches


def _is_empty(value: xr.DataArray | Unresolved) -> bool:
    return isinstance(value, Unresolved) or (value.chunks is None and bool(value.isnull().all()))


def _keep_one_humidity(files: FileInputs) -> None:
    present = [name for name in HUMIDITIES if name in files.inputs]
    chosen = [name for name in present if files.ranks.get(name) == CHOSEN]
    if len(chosen) > 1:
        raise InputError(f"Choose one humidity, not {listed(chosen)}.")
    if len(present) < 2:
        return
    kept = chosen[0] if chosen else min(present, key=lambda name: _is_empty(files.inputs[name]))
    present.remove(kept)
    for name in present:
        dropped = files.inputs.pop(name)
        if not chosen and isinstance(dropped, xr.DataArray) and dropped.attrs["source"]:
            source = dropped.attrs["source"]
            files.notes.append(f"The humidity is {kept}; for {name} add --var {name}={source}")


def _keep_one_direction(files: FileInputs) -> None:
    """Components give the direction, unless the user chose a direction or they are empty."""
    inputs = files.inputs
    if not {"wind_u", "wind_v", "wind_from_direction"} <= inputs.keys():
        return
    unwanted = files.ranks.get("wind_from_direction") == CHOSEN or _is_empty(inputs["wind_u"])
    if unwanted and "wind_speed" in inputs:
        del inputs["wind_u"], inputs["wind_v"]
    else:
        del inputs["wind_from_direction"]


def _add_heights(files: FileInputs) -> None:
    heights: dict[str, dict[str, float]] = {}
    for name, array in files.arrays().items():
        if "height" in array.attrs:
            height = array.attrs.pop("height")
            heights.setdefault(HEIGHT_OF.get(name, "sst_depth"), {})[array.attrs["source"]] = height
    for name, by_source in heights.items():
        if name not in files.inputs:
            files.inputs[name] = _sensor_height(name, by_source)


def _sensor_height(name: str, by_source: dict[str, float]) -> xr.DataArray | Unresolved:
    """Return the height that the variables of one sensor agree on."""
    if any(map(isnan, by_source.values())):
        problem = f"The file does not settle the height of {listed(by_source)}; makers differ"
    elif len(set(by_source.values())) > 1:
        problem = listed(f"{source} is at {height:g} m" for source, height in by_source.items())
    else:
        source, height = next(iter(by_source.items()))
        height_or_depth = name.split("_")[1]
        attrs = {"units": "m", "source": f"the {height_or_depth} of {source}"}
        return xr.DataArray(height, attrs=attrs)
    return Unresolved(f"{problem}. Give it with --set {name}=METRES (in Python, {name}=...).")
