"""The inputs of a command: read from its files, completed by its options, and reported."""

import shutil
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import click
import numpy as np
import xarray as xr

from bulkflux._api.assumptions import assumptions_of, defaults_of
from bulkflux._api.dispatch import call, plan_call
from bulkflux._api.fill_gaps import with_fill_gaps
from bulkflux._api.warm_layer import WARM_LAYER, run_warm_layer
from bulkflux._base.arrays import Array
from bulkflux._base.calendars import DAY
from bulkflux._base.errors import InputError, as_one_message, listed
from bulkflux._base.quantities import CLOCK, QUANTITIES
from bulkflux._base.units import is_unit, parse_unit, system_unit, with_unit
from bulkflux._cli.options import usage_errors
from bulkflux._containers.sensor_heights import HEIGHT_OF
from bulkflux._containers.unwrap import SOURCES, Values, unwrap
from bulkflux._engine.plan import (
    MissingInputError,
    Plan,
    Request,
    accepted_inputs,
    check_names,
    check_outputs,
)
from bulkflux._io.align_times import COVERAGE
from bulkflux._io.common.match_names import ALWAYS_USED
from bulkflux._io.common.progress import progress
from bulkflux._io.common.row_labels import require_times, several_stations, with_labels
from bulkflux._io.common.slabs import POINTS_IN_A_SLAB, compute_dataset
from bulkflux._io.common.types import ROW, FileInputs, ReadOptions
from bulkflux._io.read_files import read_sources, to_dataset

_RADIATION = frozenset({"shortwave_down", "longwave_down"})


@dataclass
class CommandInputs:
    files: FileInputs
    dataset: xr.Dataset
    constants: dict[str, float]
    constant_units: dict[str, str]
    fill_gaps: dict[str, float]
    paths: list[Path]
    read_options: ReadOptions
    times: xr.DataArray | None = None  # Of a table's rows, once the sun needs them

    def plan(self, request: Request) -> Plan:
        """Return the plan of a request on these inputs, or say what the files lack."""
        request = with_fill_gaps(request, self.fill_gaps)
        try:
            timed = dict.fromkeys(CLOCK, 1.0) if request.task is WARM_LAYER else {}
            constants = timed | self._constants_for(request)
            return plan_call(request, self.dataset, constants, self.constant_units)[0]
        except MissingInputError as error:
            if "time" in error.names and self.files.rows and self.times is None:
                self.times = xr.DataArray(self._row_times("The sun's height"), dims=ROW)
                return self.plan(request)
            unused = self.files.unused_names()
            shown = ", ".join(unused if len(unused) <= 40 else [*unused[:40], "..."])
            left = f"Not recognised in {self.files.name}: {shown}.\n" if unused else ""
            answers = listed(f"--var {name}=NAME" for name in error.names)
            missing = (
                f"{error}\n{left}Name a variable or a column number with {answers}, give a "
                f"constant with --set {error.names[0]}=NUMBER, or add the file that holds it."
            )
            if "specific_humidity" in error.names:
                missing += " For another kind of humidity, use its name, as relative_humidity=NAME."
            if "net_heat_flux" in (request.outputs or ()) and _RADIATION.intersection(error.names):
                missing += " `bulkflux forcing` joins radiation from files on other time steps."
            asked = {*ALWAYS_USED, *HEIGHT_OF.values()} - self.constants.keys()
            raise InputError(
                as_one_message([missing, *self.files.questions(sorted(asked))])
            ) from None

    def compute(self, plan: Plan) -> xr.Dataset:
        """Return the plan's outputs and the flag, with one row for each row of a table."""
        request = plan.request._replace(outputs=tuple({**plan.outputs, "flag": None}))
        dataset = self.dataset[[name for name in plan.inputs if name in self.dataset]]
        size = max((array.size for array in dataset.values()), default=0)
        if size <= POINTS_IN_A_SLAB and not self.files.rows:
            dataset = compute_dataset(dataset)  # So that messages count all the points
        constants = self._constants_for(request)
        if request.task is WARM_LAYER:
            return self._warm_layer(request, dataset, constants)
        result: xr.Dataset = call(request, dataset, constants, self.constant_units)
        if self.files.rows and ROW not in result.dims:
            result = result.expand_dims({ROW: self.files.rows})
        return result

    def _constants_for(self, request: Request) -> dict[str, Values]:
        accepted = accepted_inputs(request)
        constants = {name: value for name, value in self.constants.items() if name in accepted}
        return {**constants} if self.times is None else {**constants, "time": self.times}

    def _row_times(self, purpose: str) -> Array:
        """A table may give its times as days of the year."""
        labelled = with_labels(xr.Dataset(), self.files.labels)
        days = [c.values for c in labelled.coords.values() if c.attrs.get("units") == "day"]
        if "time" in labelled.dims or not days:
            require_times(labelled, self.files.name, purpose)
            return labelled["time"].values
        return np.datetime64("2000-12-31") + (days[0] * DAY * 1e6).round().astype("m8[us]")

    def _warm_layer(
        self, request: Request, data: xr.Dataset, constants: dict[str, Values]
    ) -> xr.Dataset:
        """A table may be in any order."""
        result: xr.Dataset
        if not self.files.rows:
            result, _ = run_warm_layer(request, data, constants, None, None, self.constant_units)
            return result
        if column := several_stations(self.files.labels):
            raise InputError(
                f"The warm layer follows one station, and {column!r} in {self.files.name} has "
                "several. Run each from a file of its own."
            )
        times = self._row_times("The warm layer")
        order = np.argsort(times, kind="stable")
        data = data.isel({ROW: order})
        result, _ = run_warm_layer(
            request, data, constants, times[order], None, self.constant_units
        )
        return result.isel({ROW: np.argsort(order)})

    def describe(self, plan: Plan) -> list[str]:
        """Return a line for each input that a plan uses, with its origin and unit; then notes."""
        lines, defaults = [], defaults_of(plan)
        read = [n for n in plan.inputs if n in self.dataset and n not in self.constants]
        for name in plan.used:
            if name in self.constants:
                unit = plan.inputs.get(name, system_unit(QUANTITIES[name].kind, plan.request.units))
                origin = f"{with_unit(self.constants[name], unit.name)}, from --set"
            elif name in read:
                origin = describe_variable(self.dataset[name], plan.inputs[name].name)
            elif name in defaults:
                origin = f"{defaults[name]}, assumed (change with --set {name}=...)"
            elif name in self.fill_gaps:
                origin = f"{self.fill_gaps[name]:g}, from --fill-gaps"
            else:
                continue
            lines.append(f"  {name:21} {origin}")
            if name == "temperature_height" and "humidity_height" not in plan.inputs:
                lines.append(f"  {'humidity_height':22}that of the temperature, assumed")
        if "radiation" in plan.attrs:
            lines.append(f"Radiation: {plan.attrs['radiation']}.")
        found = assumptions_of(plan, {name: unwrap(name, self.dataset[name]) for name in read})
        gaps = [self.dataset[name].attrs.get(COVERAGE) for name in read]
        return [*lines, *filter(None, gaps), *(found.notes if found else ()), *self.files.notes]

    def raise_no_result(self, plan: Plan) -> None:
        """Say why no point has a result, naming any input that is missing throughout."""
        empty = [
            f"{name} ({self.dataset[name].attrs.get('source', name)})"
            for name in plan.inputs
            if name not in self.constants
            and name in self.dataset
            and bool(self.dataset[name].isnull().all())
        ]
        point = "row" if self.files.rows else "point"
        lack = f"no {point} with every input"
        if empty:
            lack = f"{listed(empty)} missing in every {point}"
        raise InputError(
            f"No flux can be computed: {self.files.name} has {lack}. "
            "Use a file that has them, give a constant with --set INPUT=NUMBER, or fill gaps with "
            "--fill-gaps INPUT=NUMBER."
        )


def describe_variable(array: xr.DataArray, unit: str) -> str:
    attrs = array.attrs
    source = attrs.get("source", array.name)
    if not array.ndim:
        return f"{with_unit(float(array), unit)}, {source}"
    text = f"{source}, in {'fractions' if unit == '1' else unit}"
    if "units" not in attrs:
        text += " (assumed)"
    if "missing_codes" in attrs:
        text += f"; {attrs['missing_codes']} missing codes"
    return f"{text}; {attrs['comment']}" if attrs.get("comment") else text


def load_inputs(
    paths: Sequence[Path],
    requests: Sequence[Request],
    *,
    variables: Mapping[str, str | None],
    input_units: dict[str, str],
    constants: dict[str, float],
    fill_gaps: dict[str, float],
    **choices: Any,
) -> CommandInputs:
    """Check the options against the requests, then read the files. `choices` are ReadOptions."""
    with usage_errors():
        for request in requests:
            check_outputs(request)
        usable = {name for request in requests for name in accepted_inputs(request)}
        check_names(requests[0], constants.keys() - usable)
        for name, unit in input_units.items():
            if name in constants or not is_unit(unit):
                parse_unit(QUANTITIES[name].kind, unit, name)
        with_fill_gaps(requests[0], fill_gaps)
        if both := constants.keys() & variables.keys():
            raise InputError(f"{min(both)} has both --var and --set; keep one.")
    with progress(None, "rows read") as advance:
        read_options = ReadOptions(
            variables, input_units, requests[0].units, spool=True, on_rows=advance, **choices
        )
        regular = [*map(_as_regular_file, paths)]
        files = read_sources(regular, read_options)
    constant_units = {name: unit for name, unit in input_units.items() if name in constants}
    dataset = to_dataset(files)
    for array in dataset.values():
        array.encoding[SOURCES] = tuple(map(str, paths))
    return CommandInputs(
        files, dataset, constants, constant_units, fill_gaps, regular, read_options
    )


def _as_regular_file(path: Path) -> Path:
    """Copy a pipe to a file, since a file is read more than once."""
    if path.is_file() or path.is_dir():
        return path
    folder = click.get_current_context().with_resource(tempfile.TemporaryDirectory())
    copy = Path(folder, path.name)
    with path.open("rb") as source, copy.open("wb") as target:
        shutil.copyfileobj(source, target)
    return copy
