"""Open files of any format, and settle what they hold."""

import glob
import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import pandas as pd
import xarray as xr

from bulkflux._base.errors import QUESTION, InputError, listed, nearest, warn
from bulkflux._base.quantities import HUMIDITIES
from bulkflux._containers.labelled import aligned_fields, variable_attrs
from bulkflux._containers.sensor_heights import HEIGHT_OF
from bulkflux._engine import kernel
from bulkflux._engine.plan import suggest_input
from bulkflux._io.common.match_names import ALWAYS_USED, CHOSEN, ambiguous_inputs, height_question
from bulkflux._io.common.row_labels import with_labels
from bulkflux._io.common.types import FileInputs, ReadOptions, placeholder
from bulkflux._io.formats.cf_dataset import read_dataset
from bulkflux._io.merge import combine
from bulkflux._io.registry import read_file


def read_inputs(source: Any, more: Iterable[Any], options: ReadOptions) -> xr.Dataset:
    """Do the work of `bulkflux.read`."""
    if isinstance(source, pd.DataFrame):
        source = xr.Dataset.from_dataframe(source.rename(columns=str))
    several = isinstance(source, Iterable) and not isinstance(source, str | xr.Dataset)
    reading = read_sources([*(source if several else [source]), *more], options)
    for name, array in reading.inputs.items():
        if name in ALWAYS_USED and QUESTION in array.attrs:
            raise InputError(array.attrs[QUESTION])
        if name in ALWAYS_USED and "coverage" in array.attrs:
            warn(array.attrs["coverage"])
    dataset = to_dataset(reading)
    for name in reading.inputs.keys() & kernel.OUTPUTS.keys() if reading.attrs else ():
        dataset[name].attrs.update(variable_attrs(name, dataset[name].attrs.get("units", "1")))
    return with_labels(dataset, reading.labels) if reading.rows else dataset


def to_dataset(reading: FileInputs) -> xr.Dataset:
    """Return the inputs as one Dataset. One that is on another grid becomes a question."""
    ordered = sorted(reading.inputs, key=lambda name: name not in ALWAYS_USED)
    accepted: dict[str, xr.DataArray] = {}
    for name in ordered:
        try:
            aligned_fields({**accepted, name: reading.inputs[name]})
            accepted[name] = reading.inputs[name]
        except InputError as error:
            if name in ALWAYS_USED:
                raise
            accepted[name] = placeholder(str(error))
    coordinates: dict[Any, xr.Variable] = {}
    for array in accepted.values():
        coordinates = {name: c.variable for name, c in array.coords.items()} | coordinates
    # As coordinates, the heights stay with any selection of the variables.
    coordinates |= {name: a.variable for name, a in accepted.items() if name in HEIGHT_OF.values()}
    variables = {name: a.variable for name, a in accepted.items() if name not in coordinates}
    return xr.Dataset(variables, coordinates, reading.attrs)


def read_sources(sources: Iterable[Any], options: ReadOptions) -> FileInputs:
    for name in [*options.variables, *options.input_units]:
        if name not in kernel.INPUTS:
            raise InputError(f"{name!r} is not an input. {suggest_input(name, kernel.INPUTS)}")
    readings = []
    for source in sources:
        if isinstance(source, xr.Dataset):
            readings.append(read_dataset("the Dataset", source, options))
        else:
            readings += [
                part for path in expand_pattern(source) for part in read_file(path, options)
            ]
    if not readings:
        raise InputError("There is no file to read.")
    reading = combine(readings, options)
    for name, choice in options.variables.items():
        if choice is not None and name not in reading.inputs:
            raise InputError(
                f"There is no {choice!r} for {name} in {reading.name}. "
                f"{nearest(choice, reading.all_names[:60])}"
            )
    _keep_one_humidity(reading)
    _keep_one_direction(reading)
    _add_heights(reading)
    for name, question in ambiguous_inputs(reading.inputs, unused_names(reading)).items():
        reading.inputs[name] = placeholder(question)
    return reading


def unused_names(reading: FileInputs) -> list[str]:
    sources = ", ".join(array.attrs.get("source", "") for array in reading.inputs.values())
    taken = {*sources.split(", "), *(a.attrs.get("source") for a in reading.inputs.values())}
    return [name for name in reading.all_names if name not in taken and name not in reading.labels]


def expand_pattern(source: object) -> list[Path]:
    """Return the paths that a path or glob pattern stands for."""
    if not isinstance(source, str | os.PathLike):
        raise TypeError(f"read() takes paths or a Dataset, not {type(source).__name__}.")
    path = Path(source).expanduser()
    matches = [path] if path.exists() else [Path(match) for match in sorted(glob.glob(str(path)))]
    if not matches:
        raise FileNotFoundError(f"There is no file {os.fspath(source)!r}.")
    return matches


def _is_empty(array: xr.DataArray) -> bool:
    return QUESTION in array.attrs or (array.chunks is None and bool(array.isnull().all()))


def _keep_one_humidity(reading: FileInputs) -> None:
    present = [name for name in HUMIDITIES if name in reading.inputs]
    chosen = [name for name in present if reading.ranks.get(name) == CHOSEN]
    if len(chosen) > 1:
        raise InputError(f"Choose one humidity, not {listed(chosen)}.")
    if len(present) < 2:
        return
    kept = chosen[0] if chosen else min(present, key=lambda name: _is_empty(reading.inputs[name]))
    for name in present:
        if name != kept:
            source = reading.inputs.pop(name).attrs.get("source")
            if source and not chosen:
                reading.notes.append(
                    f"The humidity is {kept}; for {name} add --var {name}={source}"
                )


def _keep_one_direction(reading: FileInputs) -> None:
    """Components give the direction, unless the user chose a direction or they are empty."""
    inputs = reading.inputs
    if not {"wind_u", "wind_v", "wind_from_direction"} <= inputs.keys():
        return
    unwanted = reading.ranks.get("wind_from_direction") == CHOSEN or _is_empty(inputs["wind_u"])
    if unwanted and "wind_speed" in inputs:
        del inputs["wind_u"], inputs["wind_v"]
    else:
        del inputs["wind_from_direction"]


def _add_heights(reading: FileInputs) -> None:
    heights: dict[str, dict[str, float]] = {}
    for name, array in reading.inputs.items():
        if "height" in array.attrs:
            height = array.attrs.pop("height")
            heights.setdefault(HEIGHT_OF.get(name, "sst_depth"), {})[array.attrs["source"]] = height
    for name, found in heights.items():
        if name in reading.inputs:
            continue
        question = height_question(name, found)
        attrs = {"units": "m", "source": f"the {name.split('_')[1]} of {next(iter(found))}"}
        height = next(iter(found.values()))
        reading.inputs[name] = (
            placeholder(question) if question else xr.DataArray(height, attrs=attrs)
        )
