"""Take a user's results from a table or from a function."""

import inspect
import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import xarray as xr

from bulkflux._analysis.validation.cases import FLUXES, OTHER_HUMIDITIES, inputs_of
from bulkflux._api.convert import convert
from bulkflux._base import remedies
from bulkflux._base.arrays import Array
from bulkflux._base.errors import InputError, listed
from bulkflux._base.quantities import QUANTITIES
from bulkflux._base.units import system_unit
from bulkflux._containers.unwrap import unwrap
from bulkflux._engine import kernel
from bulkflux._engine.plan import Request, offered_outputs, option_vector
from bulkflux._io.common.types import ReadOptions, Unresolved
from bulkflux._io.registry import read_file

_OURS = ("case", "regime", "flag", "")
# A column with such a name was meant to be checked.
_LIKE_A_FLUX = re.compile(
    r"flux|stress|tau|heat|lat(ent)?(_|$)|sens|evap|coef|drag|^(c_?[dhe]|[sl]hf?|h_?[sl]b?|q_?[hesl]|l?e|h)$",
    re.IGNORECASE,
)


class Theirs(NamedTuple):
    positions: Array  # The case of each row, from 0
    outputs: dict[str, Array]  # In the request's units
    unknown: list[str]  # The columns that could not be checked

    def unchecked_fluxes(self) -> list[str]:
        return [
            name for name in self.unknown if _LIKE_A_FLUX.search(name) and name.lower() != "lat"
        ]


def from_file(path: Path, cases: xr.Dataset, request: Request) -> Theirs:
    table = read_file(path, ReadOptions(units=request.units, labels=("case",)))[0]
    if not table.rows:
        raise InputError(f"{path} must be a table, with a row for each case.")
    columns = {name: value for name, value in table.inputs.items() if name != "flag"}
    for value in columns.values():
        if isinstance(value, Unresolved) and not value.weak:
            raise InputError(value.message)
    others = [*table.unused_names(), *table.labels]
    numbers = next((c.values() for name, c in table.labels.items() if name.lower() == "case"), None)
    found = {name: array for name, array in table.arrays().items() if name in columns}
    return _checked(str(path), found, others, numbers, table.rows, cases, request)


def from_table(table: Any, title: str, cases: xr.Dataset, request: Request) -> Theirs:
    """Take a DataFrame, a Dataset, a mapping, an object with attributes, or the three fluxes."""
    if isinstance(table, pd.DataFrame) and "case" in table.index.names:
        table = table.reset_index()
    if isinstance(table, xr.Dataset):
        table = {**table.coords, **table.data_vars}
    elif isinstance(table, tuple) and hasattr(table, "_asdict"):
        table = table._asdict()
    elif isinstance(table, tuple | list) and len(table) == len(FLUXES):
        table = dict(zip(FLUXES, table, strict=True))
    elif not hasattr(table, "keys"):
        table = getattr(table, "__dict__", None) or {}
    columns = {str(name): table[name] for name in table.keys()}  # noqa: SIM118
    known = {
        name: value for name, value in columns.items() if name in QUANTITIES and name != "flag"
    }
    rows = max((np.size(value) for value in known.values()), default=0)
    others = [name for name in columns if name not in known]
    return _checked(title, known, others, columns.get("case"), rows, cases, request)


def from_function(function: Callable[..., Any], cases: xr.Dataset, request: Request) -> Theirs:
    """It gets copies of the inputs that it names. If it refuses arrays, it gets case after case."""
    arguments = _arguments(function, cases)
    title = f"The result of {getattr(function, '__name__', 'the function')}"
    try:
        result = function(**{name: values.copy() for name, values in arguments.items()})
    except (TypeError, ValueError) as error:
        if not re.search("ambiguous|scalar|length-1|0-dimensional", str(error)):
            raise
        rows = [function(**row) for row in pd.DataFrame(arguments).to_dict("records")]
        result = pd.DataFrame(rows)
        result = tuple(result.values.T) if [*result] == [0, 1, 2] else result
    return from_table(result, title, cases, request)


def _arguments(function: Callable[..., Any], cases: xr.Dataset) -> dict[str, Array]:
    usual = inputs_of(cases)
    every = usual | {name: cases[name].values for name in OTHER_HUMIDITIES}
    parameters = inspect.signature(function).parameters.values()
    named = [p for p in parameters if p.kind in (p.POSITIONAL_OR_KEYWORD, p.KEYWORD_ONLY)]
    if unknown := [p.name for p in named if p.default is p.empty and p.name not in every]:
        raise InputError(
            f"The function needs {listed(unknown)}, and the cases have {listed(every)}. Wrap it in "
            "one whose arguments have those names."
        )
    arguments = {p.name: every[p.name] for p in named if p.name in every}
    if not any(p.kind == p.VAR_KEYWORD for p in parameters):
        return arguments
    if not arguments.keys().isdisjoint(OTHER_HUMIDITIES):
        del usual["specific_humidity"]
    return usual | arguments


def _checked(
    title: str, columns: Mapping[str, Any], others: list[str], numbers: Any, rows: int,
    cases: xr.Dataset, request: Request,
) -> Theirs:  # fmt: skip
    inputs = inputs_of(cases)
    offered = [name for name in offered_outputs(request) if _is_possible(request, inputs, name)]
    if not any(name in offered for name in columns):
        found = f" It has {listed(others[:20])}." if others else ""
        raise InputError(f"{title} has none of our outputs, such as {listed(FLUXES)}.{found}")
    positions, outputs = _positions(title, numbers, rows, cases.sizes["case"]), {}
    unknown = [name for name in dict.fromkeys(others) if name.lower() not in _OURS]
    for name, column in columns.items():
        values = _in_units(title, name, column, rows, request.units)
        if name in offered:
            outputs[name] = values
        elif name in inputs and not np.allclose(values, inputs[name][positions], 1e-4, 1e-6):
            choices = listed(
                remedies.option(key, "...") for key in ("scheme", "units", "cool_skin")
            )
            raise InputError(
                f"{name} in {title} is not that of our cases. Give the {choices} with which they "
                "were written."
            )
        elif name not in (*inputs, *OTHER_HUMIDITIES):
            unknown.append(name)
    return Theirs(positions, outputs, unknown)


def _is_possible(request: Request, inputs: Mapping[str, Array], name: str) -> bool:
    return (
        name != "flag" and not kernel.dependencies(option_vector(request), inputs, [name]).lacking
    )


def _in_units(title: str, name: str, column: Any, rows: int, units: str) -> Array:
    field, unit = unwrap(name, column), system_unit(QUANTITIES[name].kind, units).name
    values: Array = np.ma.filled(np.ma.asarray(field.values, float), np.nan).ravel()
    if values.size not in (1, rows):
        raise InputError(
            f"{title} has {values.size} values of {name}, and {rows} of another column."
        )
    return np.broadcast_to(convert(values, field.unit or unit, unit), rows)


def _positions(title: str, numbers: Any, rows: int, count: int) -> Array:
    if numbers is None and rows == count:
        return np.arange(count)
    if numbers is not None:
        with suppress(ValueError):
            found = np.array([float(cell) for cell in np.ravel(numbers)])
            if len(found) == rows and np.isin(found, 1 + np.arange(count)).all():
                return found.astype(int) - 1
    raise InputError(
        f"{title} needs all {count} cases in order, or a column `case` of their numbers."
    )
