"""Read and check the configuration of `bulkflux forcing`. Format versions 1 and 2."""

import tomllib
from collections.abc import Mapping
from datetime import date
from pathlib import Path
from typing import Any

import numpy as np

from bulkflux._api.fill_gaps import with_fill_gaps
from bulkflux._api.ocean_forcing import forcing_request
from bulkflux._api.physics_options import with_physics_options
from bulkflux._base import calendars
from bulkflux._base.arrays import Array
from bulkflux._base.errors import InputError, nearest
from bulkflux._engine import kernel
from bulkflux._engine.plan import FORMAT_VERSION
from bulkflux._forcing.recipe import Destination, Recipe, Source, Target
from bulkflux._forcing.space.grid_files import is_box
from bulkflux._forcing.terms import check_request
from bulkflux._forcing.time.steps import Timing, choose_steps
from bulkflux._io.common.encoding import detect_encoding, read_lines
from bulkflux._io.common.types import ReadOptions
from bulkflux._io.read_files import expand_pattern
from bulkflux._io.registry import list_formats_if_not_text

_MAX_BYTES = 1_000_000  # Of a configuration
Schema = Mapping[str, Any]  # The type, or a tuple of the types, that each key takes
_NUMBER, _DATE = (int, float), (str, date)
_TYPE_NAMES: dict[type, str] = {
    str: "text in quotes", int: "a whole number", float: "a number", bool: "true or false",
    list: "a list", dict: "a table", date: "a date",
}  # fmt: skip
_SECTIONS = {
    "format_version": int, "time": dict, "options": dict, "constants": dict, "input": list,
    "output": dict, "fill_gaps": dict, "grid": dict, "scale": dict, "offset": dict,
}  # fmt: skip
_TIME = {"start": _DATE, "end": _DATE, "count": int, "step": str, "calendar": str}
_STEPS = _TIME | {"sample": bool, "max_gap": str, "daily_cycle": bool}
_GRID = {"path": (str, list), "mask": str, "method": str, "weights": str}
_PHYSICS = {"use_salinity": bool, "albedo_formula": str, "longwave_formula": str}
_OPTIONS = {
    "scheme": str, "heat": str, "freshwater": str, "surface": str, "balance_freshwater": bool,
    "water_type": str, "cool_skin": bool, "units": str, "precision": str,
}  # fmt: skip
_INPUT = {"path": (str, list), "cyclic": bool, "input_units": dict}
_SELF_DESCRIBING = {
    "variables": dict, "encoding": str, "depth": _NUMBER, "keep_flagged": bool, "blank_ice": bool,
    "interpolate": bool, "intervals": dict,
}  # fmt: skip
_RECORDS = {
    "fields": (str, list), "shape": list, "units": str, "times": dict, "sequential": bool,
    "byte_order": str, "real_bytes": int, "missing": _NUMBER,
}  # fmt: skip
_OUTPUT = {
    "path": str, "outputs": list, "model": str, "fields": str, "picture": str, "compress": bool,
    "real_bytes": int, "missing": _NUMBER,
}  # fmt: skip
_GAP_IN_VERSION_1 = "6 h"  # It had no limit; beyond this the sun's cycle is lost.


def read_config(path: Path) -> tuple[Recipe, Destination]:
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


def _parse(document: dict[str, Any], folder: Path) -> tuple[Recipe, Destination]:
    version = document.get("format_version", 1)
    if isinstance(version, int) and not 1 <= version <= FORMAT_VERSION:
        raise InputError(f"This bulkflux reads format_version 1 to {FORMAT_VERSION}; upgrade it.")
    _check_table(document, "The file", _SECTIONS, *["time"] * (version == 1), "input", "output")

    def section(name: str, types: Schema, *required: str) -> dict[str, Any]:
        return _check_table(document.get(name, {}), f"[{name}]", types, *required)

    def located(word: str | None) -> Any:
        return None if word is None else folder / Path(word).expanduser()

    output, options = section("output", _OUTPUT, "path"), section("options", _OPTIONS | _PHYSICS)
    physics = {key: options.pop(key) for key in _PHYSICS if key in options}
    request = forcing_request(**options, outputs=output.pop("outputs", None))
    numbers = dict.fromkeys(kernel.INPUTS, _NUMBER)
    request = with_fill_gaps(
        with_physics_options(request, **physics), section("fill_gaps", numbers)
    )
    grid = section("grid", _GRID, *["path"] * ("grid" in document))
    place = grid.get("path")
    if isinstance(place, str) and not is_box(place):
        place = located(place)
    recipe = Recipe(
        [
            _source(table, f"[[input]] {number}", folder, request.units)
            for number, table in enumerate(document["input"], start=1)
        ],
        request,
        *_constants(section("constants", dict.fromkeys(kernel.INPUTS, (*_NUMBER, dict)))),
        _timing(document.get("time", {}), version),
        Target(
            place,
            located(grid.get("mask")),
            grid.get("method", "bilinear"),
            located(grid.get("weights")),
        ),
        output.pop("fields", "fluxes"),
        output.pop("model", None),
        section("scale", numbers),
        section("offset", numbers),
        version,
    )
    check_request(recipe)
    path, picture = located(output.pop("path")), located(output.pop("picture", None))
    if output.keys() - {"compress"} and (recipe.model or path.suffix.lower() != ".ctl"):
        raise InputError("real_bytes and missing in [output] go with a path that ends in .ctl.")
    if output.get("real_bytes", 4) not in (4, 8):
        raise InputError("real_bytes in [output] must be 4 or 8.")
    return recipe, Destination(path, recipe.model, picture, output)


def _constants(table: dict[str, Any]) -> tuple[dict[str, float], dict[str, str]]:
    constants, units = {}, {}
    for name, given in table.items():
        if isinstance(given, dict):
            _check_table(given, name, {"value": _NUMBER, "unit": str}, "value", "unit")
            given, units[name] = given["value"], given["unit"]
        constants[name] = float(np.clip(given, -1e300, 1e300))
    return constants, units


def _source(table: Any, where: str, folder: Path, units: str) -> Source:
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
        table["times"] = _record_times(table["times"], f"times in {where}")
    dated, cyclic = ([], paths) if table.pop("cyclic", False) else (paths, [])
    return Source(dated, cyclic, read_options, table)


def _timing(table: object, version: int) -> Timing:
    """Version 1 takes samples, in the ordinary calendar unless it names another."""
    if version > 1:
        keys = _check_table(table, "[time]", _STEPS)
        if "count" in keys and ("end" in keys or "step" not in keys):
            raise InputError("count in [time] goes with step, in place of end.")
        return Timing(number=keys.pop("count", None), **keys)
    return _samples(_check_table(table, "[time]", _STEPS, "start", "step"), "[time]")


def _samples(keys: dict[str, Any], where: str) -> Timing:
    if ("end" in keys) == ("count" in keys):
        raise InputError(f"{where} needs either end or count.")
    usual: dict[str, Any] = {
        "calendar": calendars.ORDINARY,
        "sample": True,
        "max_gap": _GAP_IN_VERSION_1,
    }
    return Timing(number=keys.pop("count", None), **(usual | keys), mid_month=True)


def _record_times(table: object, where: str) -> Array:
    """Return the dates from `start` by `step`: `count` of them, or up to and including `end`."""
    steps = choose_steps(_samples(_check_table(table, where, _TIME, "start", "step"), where), {})
    return calendars.times_at(steps.stamps, steps.calendar)
