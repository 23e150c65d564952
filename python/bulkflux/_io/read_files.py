"""Read files of any format, and settle which inputs they hold."""

import glob
import os
from collections.abc import Hashable, Iterable, Sequence
from numbers import Real
from pathlib import Path

import pandas as pd
import xarray as xr

from bulkflux._base.errors import InputError, as_one_message, choose, nearest, warn
from bulkflux._containers.datasets import table_as_dataset, without_pint
from bulkflux._containers.sensor_heights import HEIGHT_OF
from bulkflux._containers.unwrap import SOURCES, sources_of
from bulkflux._containers.xarray_data import variable_attrs
from bulkflux._engine import kernel
from bulkflux._engine.plan import suggest_input
from bulkflux._io.align_times import COVERAGE
from bulkflux._io.common.match_names import ALWAYS_USED, for_file
from bulkflux._io.common.numbers import blank_missing_codes
from bulkflux._io.common.row_labels import with_labels
from bulkflux._io.common.types import (
    INTERVALS,
    TIME,
    FileInputs,
    ReadOptions,
    Unresolved,
    with_note,
)
from bulkflux._io.formats.cf.dataset import read_dataset
from bulkflux._io.merge import merge_files, title_of
from bulkflux._io.registry import read_file, with_data_files
from bulkflux._io.settle_inputs import settle_inputs


def read_inputs(source: object, more: Iterable[object], options: ReadOptions) -> xr.Dataset:
    """Do the work of `bulkflux.read`."""
    if isinstance(source, str | xr.Dataset | pd.DataFrame) or not isinstance(source, Iterable):
        source = [source]
    sources = [*source, *more]
    files = read_sources(sources, options)
    main = {name: value for name, value in files.inputs.items() if name in ALWAYS_USED}
    if any(isinstance(value, Unresolved) for value in main.values()):
        raise InputError(as_one_message(files.questions([*main, *HEIGHT_OF.values()])))
    if gaps := [
        a.attrs[COVERAGE] for n, a in files.arrays().items() if n in main and COVERAGE in a.attrs
    ]:
        warn(" ".join(gaps))
    for name in main.keys() & files.arrays().keys():
        for note in files.notes:
            files.inputs[name] = with_note(files.arrays()[name], note)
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
    accepted = {
        name: value.as_array() if isinstance(value, Unresolved) else value
        for name, value in sorted(files.inputs.items(), key=lambda item: item[0] not in ALWAYS_USED)
    }
    coordinates: dict[Hashable, xr.Variable] = {}
    for array in accepted.values():
        coordinates = {name: c.variable for name, c in array.coords.items()} | coordinates
    # As coordinates, the heights stay with any selection of the variables.
    coordinates |= {name: a.variable for name, a in accepted.items() if name in HEIGHT_OF.values()}
    variables = {name: a.variable for name, a in accepted.items() if name not in coordinates}
    return xr.Dataset(variables, coordinates, files.attrs)


def read_sources(sources: Iterable[object], options: ReadOptions) -> FileInputs:
    parts = read_parts(sources, options)
    check_choices(parts, options)
    return settled(parts, options)


def read_parts(sources: Iterable[object], options: ReadOptions) -> list[FileInputs]:
    for word in options.intervals.values():
        choose("interval", word, INTERVALS)
    for name in [*options.variables.keys() - {TIME}, *options.input_units, *options.intervals]:
        if name not in kernel.INPUTS:
            raise InputError(f"{name!r} is not an input. {suggest_input(name, kernel.INPUTS)}")
    if options.depth is not None and not (isinstance(options.depth, Real) and options.depth >= 0):
        raise InputError(f"depth is in metres below the surface, as 5, and not {options.depth!r}.")
    parts = []
    for source in sources:
        if isinstance(source, xr.Dataset):
            parts.append(read_dataset("the Dataset", without_pint(source), options))
        elif isinstance(source, pd.DataFrame):
            parts.append(_read_dataframe(source, options))
        else:
            for path in expand_pattern(source):
                parts += read_file(path, for_file(options, path))
    if not parts:
        raise InputError("There is no file to read.")
    return parts


def check_choices(parts: Sequence[FileInputs], options: ReadOptions) -> None:
    for name, choice in options.variables.items():
        if choice is not None and not any(name in {*p.inputs, *p.ranks} for p in parts):
            names = [*dict.fromkeys(name for part in parts for name in part.all_names)]
            raise InputError(
                f"There is no {choice!r} for {name} in {title_of(parts)}. "
                f"{nearest(choice, names[:60])}"
            )


def settled(parts: Sequence[FileInputs], options: ReadOptions) -> FileInputs:
    files = merge_files(parts, options)
    settle_inputs(files, options)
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
