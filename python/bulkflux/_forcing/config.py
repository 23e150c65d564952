"""Read and check the configuration of `bulkflux forcing`. Format version 1."""

import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path
from typing import Any

import numpy as np

from bulkflux._api.fill_gaps import with_fill_gaps
from bulkflux._api.ocean_forcing import forcing_request
from bulkflux._base import calendars
from bulkflux._base.arrays import Array
from bulkflux._base.errors import InputError, nearest
from bulkflux._base.units import find_unit
from bulkflux._engine import kernel
from bulkflux._engine.plan import Request, check_outputs
from bulkflux._io.common.encoding import detect_encoding, read_lines
from bulkflux._io.common.types import ReadOptions
from bulkflux._io.formats.grads.read import MAX_TIMES
from bulkflux._io.read_files import expand_pattern
from bulkflux._io.registry import list_formats_if_not_text

FORMAT_VERSION = 1
_MAX_BYTES = 1_000_000  # Of a configuration
Schema = Mapping[str, Any]  # The type, or a tuple of the types, that each key takes
_NUMBER, _DATE = (int, float), (str, date)
_TYPE_NAMES: dict[type, str] = {
    str: "text in quotes", int: "a whole number", float: "a number", bool: "true or false",
    list: "a list", dict: "a table", date: "a date",
}  # fmt: skip
_SECTIONS = {
    "format_version": int, "time": dict, "options": dict, "constants": dict, "input": list,
    "output": dict, "fill_gaps": dict,
}  # fmt: skip
_TIME = {"start": _DATE, "end": _DATE, "count": int, "step": str, "calendar": str}
_OPTIONS = {
    "scheme": str, "heat": str, "freshwater": str, "surface": str, "balance_freshwater": bool,
    "water_type": str, "cool_skin": bool, "units": str, "precision": str,
}  # fmt: skip
_INPUT = {"path": (str, list), "cyclic": bool, "input_units": dict}
_SELF_DESCRIBING = {
    "variables": dict, "encoding": str, "depth": _NUMBER, "keep_flagged": bool, "blank_ice": bool,
    "interpolate": bool,
}  # fmt: skip
_RECORDS = {
    "fields": (str, list), "shape": list, "units": str, "times": dict, "sequential": bool,
    "byte_order": str, "real_bytes": int, "missing": _NUMBER,
}  # fmt: skip
_OUTPUT = {"path": str, "outputs": list, "real_bytes": int, "missing": _NUMBER}


@dataclass
class InputSection:
    paths: list[Path]
    cyclic: bool
    read_options: ReadOptions
    records: dict[str, Any]  # The arguments of `open_records`, if it is a raw binary file


@dataclass
class Config:
    times: Array
    request: Request
    constants: dict[str, float]
    constant_units: dict[str, str]
    inputs: list[InputSection]
    output: Path
    binary: dict[str, Any]  # How to write a .ctl's data


def read_config(path: Path) -> Config:
    if path.stat().st_size > _MAX_BYTES:
        raise InputError(f"{path} is larger than {_MAX_BYTES} bytes; is it the configuration?")
    with list_formats_if_not_text():
        text = "\n".join(read_lines(path, detect_encoding(path)[0]))
    try:
        return _parse(tomllib.loads(text), path.parent)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise InputError(f"{path} is not valid TOML: {error}.") from None
    except ValueError as error:
        raise InputError(f"{path}: {error}") from None


def _check_table(table: object, where: str, types: Schema, *required: str) -> dict[str, Any]:
    """Return a copy of a TOML table, after checking its keys and the types of their values."""
    if not isinstance(table, dict):
        raise InputError(f"{where} must be a table.")
    for key, value in table.items():
        if key not in types:
            raise InputError(f"{where} has no key {key!r}. {nearest(key, types)}")
        allowed = types[key] if isinstance(types[key], tuple) else (types[key],)
        if not isinstance(value, allowed) or (isinstance(value, bool) and bool not in allowed):
            wanted = " or ".join(_TYPE_NAMES[kind] for kind in allowed)
            given = f'the text "{value[:40]}"' if isinstance(value, str) else str(value)[:40]
            remedy = (
                " Leave out the quotes." if isinstance(value, str) and list not in allowed else ""
            )
            raise InputError(f"{key} in {where} must be {wanted}, not {given}.{remedy}")
    for key in required:
        if key not in table:
            raise InputError(f"{where} needs the key {key!r}.")
    return dict(table)


def _parse(document: dict[str, Any], folder: Path) -> Config:
    version = document.get("format_version")
    if isinstance(version, int) and version != FORMAT_VERSION:
        raise InputError(f"This bulkflux reads format_version {FORMAT_VERSION}; upgrade it.")
    _check_table(document, "The file", _SECTIONS, "time", "input", "output")
    output = _check_table(document["output"], "[output]", _OUTPUT, "path")
    options = _check_table(document.get("options", {}), "[options]", _OPTIONS)
    request = forcing_request(**options, outputs=output.pop("outputs", None))
    check_outputs(request)
    numbers = dict.fromkeys(kernel.INPUTS, _NUMBER)
    gaps = _check_table(document.get("fill_gaps", {}), "[fill_gaps]", numbers)
    request = with_fill_gaps(request, gaps)
    path = folder / Path(output.pop("path")).expanduser()
    if output and path.suffix.lower() != ".ctl":
        raise InputError("real_bytes and missing in [output] go with a path that ends in .ctl.")
    if output.get("real_bytes", 4) not in (4, 8):
        raise InputError("real_bytes in [output] must be 4 or 8.")
    constants, units = {}, {}
    types = dict.fromkeys(kernel.INPUTS, (*_NUMBER, dict))
    for name, given in _check_table(document.get("constants", {}), "[constants]", types).items():
        if isinstance(given, dict):
            _check_table(given, name, {"value": _NUMBER, "unit": str}, "value", "unit")
            given, units[name] = given["value"], given["unit"]
        constants[name] = float(np.clip(given, -1e300, 1e300))
    sources = [
        _input_section(table, f"[[input]] {number}", folder, request.units)
        for number, table in enumerate(document["input"], start=1)
    ]
    times = _parse_times(document["time"], "[time]")
    return Config(times, request, constants, units, sources, path, output)


def _input_section(table: Any, where: str, folder: Path, units: str) -> InputSection:
    is_raw = isinstance(table, dict) and not {"fields", "shape"}.isdisjoint(table)
    required = ("path", "fields", "shape", "units") if is_raw else ("path",)
    table = _check_table(
        table, where, _INPUT | (_RECORDS if is_raw else _SELF_DESCRIBING), *required
    )
    words = table.pop("path")
    words = [words] if isinstance(words, str) else words
    if not words or not all(isinstance(word, str) for word in words):
        raise InputError(f"path in {where} must be a name in quotes, or a list of them.")
    paths = [path for word in words for path in expand_pattern(folder / Path(word).expanduser())]
    if is_raw and len(paths) > 1:
        raise InputError(f"{where} describes one binary file, and its path names {len(paths)}.")
    named = _check_table(
        table.pop("variables", {}), where, dict.fromkeys([*kernel.INPUTS, "time"], (str, int))
    )
    variables = {name: None if word == "none" else word for name, word in named.items()}
    declared = _check_table(table.pop("input_units", {}), where, dict.fromkeys(kernel.INPUTS, str))
    choices = {key: table.pop(key) for key in _SELF_DESCRIBING if key in table}
    read_options = ReadOptions(variables, declared, units, **choices)
    if "times" in table:
        table["times"] = _parse_times(table["times"], f"times in {where}")
    return InputSection(paths, table.pop("cyclic", False), read_options, table)


def _parse_times(table: object, where: str) -> Array:
    """Return the dates from `start` by `step`: `count` of them, or up to and including `end`."""
    table = _check_table(table, where, _TIME, "start", "step")
    if ("end" in table) == ("count" in table):
        raise InputError(f"{where} needs either end or count.")
    calendar = calendars.calendar_named(table.get("calendar", calendars.ORDINARY))
    start, end = calendars.as_dates(
        np.array([table["start"], table.get("end", table["start"])], object), calendar
    )
    monthly = table["step"] in ("month", "1 month")
    if monthly:
        seconds = 31 * calendars.DAY  # At most
        steps = 12 * (end.year - start.year) + end.month - start.month
    else:
        seconds = _parse_step(table["step"], where)
        steps = int((end - start).total_seconds() // seconds)
    count = table.get("count", steps + 1)
    if not 1 <= count <= MAX_TIMES or count * seconds > 3e11:
        raise InputError(
            f"{where} gives {count} times; it takes 1 to {MAX_TIMES}, within 9000 years."
        )
    if monthly:
        return calendars.as_index(calendars.mid_months(start.year, start.month, count, calendar))
    dates = [start + timedelta(seconds=k * seconds) for k in range(count)]
    return calendars.as_index(np.array(dates))


def _parse_step(step: str, where: str) -> float:
    """Return a step in seconds."""
    found = re.fullmatch(r"\s*(\d{1,6}(?:\.\d{1,9})?)?\s*([a-z]+)\s*", step)
    unit = find_unit("duration", found[2]) if found else None
    seconds = float(found[1] or 1) * unit.scale if found and unit else 0
    if seconds < 1:
        raise InputError(f'step in {where} must be like "6 h", "30 min", "1 day" or "month".')
    return seconds
