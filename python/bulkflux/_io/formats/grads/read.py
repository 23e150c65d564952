"""Read the data of a GrADS description. File sizes are checked before any array is made."""

import os
import re
import sys
from collections.abc import Callable
from dataclasses import dataclass
from datetime import timedelta
from itertools import groupby
from pathlib import Path
from typing import Any

import cftime
import numpy as np
import xarray as xr

from bulkflux._base import calendars
from bulkflux._base.arrays import Array
from bulkflux._base.errors import InputError
from bulkflux._base.units import is_unit
from bulkflux._io.common.types import FileInputs, ReadOptions
from bulkflux._io.formats.cf.dataset import read_dataset
from bulkflux._io.formats.grads.ctl import MINUTES, MONTHS, Axis, Control, parse_control
from bulkflux._io.formats.raw_fields import (
    MARKER,
    ByteOrder,
    RawFields,
    first_record_length,
    wrong_size,
)

MAX_TIMES = 2_000_000
_UNDEF_TOLERANCE = 1e-5  # Relative, as in GrADS
_PATTERNS: dict[str, Callable[[cftime.datetime], str]] = {
    "y4": lambda t: f"{t.year:04}", "y2": lambda t: f"{t.year % 100:02}",
    "m2": lambda t: f"{t.month:02}", "m1": lambda t: f"{t.month}",
    "mc": lambda t: MONTHS[t.month - 1], "d2": lambda t: f"{t.day:02}", "d1": lambda t: f"{t.day}",
    "h2": lambda t: f"{t.hour:02}", "h1": lambda t: f"{t.hour}", "n2": lambda t: f"{t.minute:02}",
    "j3": lambda t: f"{t.dayofyr:03}",
}  # fmt: skip
_ORDER_REMEDY = "put OPTIONS big_endian or little_endian, as is right, in its description"
_NEAR_SURFACE = re.compile(
    r"^([uv]10|[tq]2)\b|(?<![\d.])\d\d?(\.\d+)?[ _-]?(m|meters?|metres?)(?![a-z/])"
    r"|(?<!isobaric )(?<!pressure )surface|sfc|sea[ _-]level|^(sst|m?slp|msl)\b"
)
_AT_PRESSURE = re.compile(r"\bat (\d+(?:\.\d+)?) ?(?:hpa|mb)")


@dataclass
class _File:
    path: Path
    first: int  # Its first time
    given: int  # The number of times that the description gives it
    size: int  # Bytes after its header


def data_files(path: Path) -> list[Path]:
    """Return the files that a description names."""
    control = parse_control(path)
    return [file.path for file in _files(path, control)]


def read(path: Path, options: ReadOptions) -> list[FileInputs]:
    return [read_dataset(str(path), _open(path), options)]


def _open(path: Path) -> xr.Dataset:
    control = parse_control(path)
    stride = _stride(control)
    files = _files(path, control)
    _check_sizes(path, control, files)
    files = [file for file in files if file.size]
    paths, first_times = tuple(file.path for file in files), tuple(file.first for file in files)
    counts = tuple(min(file.given, file.size // stride) for file in files)
    order = _byte_order(control)
    stored = np.dtype(f"f{_real_bytes(control)}").newbyteorder(order)
    x, y = control.axes["xdef"], control.axes["ydef"]
    marker = MARKER if "sequential" in control.options else 0
    offset = control.skips["fileheader"] + _time_header(control) + control.skips["xyheader"]
    if marker:
        first_record_length(
            paths[0], offset, order, [x.size * y.size * stored.itemsize], _ORDER_REMEDY
        )

    variables = {}
    shape = (control.time.size, y.size, x.size)
    for name, (levels, description) in control.variables.items():
        data = RawFields(
            paths, first_times, shape, stored, offset + marker, stride, control.undefined,
            tolerance=_UNDEF_TOLERANCE, finite_only=True, counts=counts,
        )  # fmt: skip
        if not marker:
            data.check_byte_order(_ORDER_REMEDY)
        attrs = _attributes(description) | control.attributes.get(name, {})
        if levels > 1:
            attrs["levels"] = levels
        if levels == 1 and (level := _level(control, f"{name} {attrs['long_name']}".lower())):
            attrs["bulkflux_level"] = level
        if absent := control.time.size - sum(counts):
            attrs["bulkflux_note"] = _note(path, control, files[-1], absent)
        full_name = str(attrs.pop("full_name", name))
        if full_name in ("time", "lat", "lon"):
            full_name += "_field"
        variables[full_name] = (("time", "lat", "lon"), data.lazy(), attrs)
        offset += max(levels, 1) * _field_bytes(control)
    latitudes = np.flip(_values(y)) if "yrev" in control.options else _values(y)
    coords = {
        "time": _times(path, control),
        "lat": ("lat", latitudes, {"units": "degrees_north"}),
        "lon": ("lon", _values(x), {"units": "degrees_east"}),
    }
    dataset = xr.Dataset(variables, coords, dict(control.attributes.get("global", {})))
    if dataset.attrs.pop("grid", "") == "indices":  # As we write a grid that has no coordinates
        dataset = dataset.drop_vars(["lat", "lon"]).rename(lat="y", lon="x")
    dataset.attrs.pop("calendar", None)
    return dataset.isel(time=0, drop=True) if dataset.attrs.pop("times", "") == "none" else dataset


def _level(control: Control, label: str) -> float | None:
    """Return the level of a variable of one level, unless it may be near the surface."""
    if _NEAR_SURFACE.search(label):
        return None
    axis = control.axes.get("zdef", Axis(1))
    level = axis.levels[0] if axis.levels else axis.start
    # ZDEF is compulsory, so surface files hold 0, 1, a sensor's height, or 1000 hPa or a bit more.
    if 20 <= level < 1000 or 1100 < level < 100_000:
        return level
    stated = _AT_PRESSURE.search(label)
    return float(stated[1]) if stated else None


def _note(path: Path, control: Control, last: _File, absent: int) -> str:
    has, are = ("has", "is") if absent == 1 else ("have", "are")
    held, why = last.size // _stride(control), f"{has} no data file"
    if held < last.given:
        grid = " by ".join(str(control.axes[key].size) for key in ("xdef", "ydef"))
        past = f"{are} past the end of {last.path.name} (if its grid is {grid}, as described)"
        why = past if absent == last.given - held else f"{why} or {past}"
    return f"{absent} of the {control.time.size} times of {path.name} {why}, and {are} missing."


def _byte_order(control: Control) -> ByteOrder:
    if "little_endian" in control.options:
        return "little"
    if "big_endian" in control.options:
        return "big"
    if "byteswapped" in control.options:
        return "big" if sys.byteorder == "little" else "little"
    return sys.byteorder


def _real_bytes(control: Control) -> int:
    return 8 if "flt64" in control.options else 4


def _field_bytes(control: Control) -> int:
    values = control.axes["xdef"].size * control.axes["ydef"].size * _real_bytes(control)
    markers = 2 * MARKER if "sequential" in control.options else 0
    return values + markers + control.skips["xyheader"] + control.skips["xytrailer"]


def _time_header(control: Control) -> int:
    """In a sequential file the header is a record, whose markers THEADER does not count."""
    size = control.skips["theader"]
    return size + 2 * MARKER if size and "sequential" in control.options else size


def _stride(control: Control) -> int:
    fields = sum(max(levels, 1) for levels, _ in control.variables.values())
    return fields * _field_bytes(control) + _time_header(control) + control.skips["trailer"]


def _files(path: Path, control: Control) -> list[_File]:
    """Return the data files that are there, of which there must be one."""
    count, header = control.time.size, control.skips["fileheader"]
    if count > MAX_TIMES:
        raise InputError(f"{path} claims {count} times; the most that are read is {MAX_TIMES}.")
    runs = [(control.data, count)]
    if "template" in control.options:
        names = (_fill_template(path, control.data, _date(path, control, t)) for t in range(count))
        runs = [(name, len(list(run))) for name, run in groupby(names)]
    files, first = [], 0
    for name, given in runs:
        file = path.parent / name.removeprefix("^")
        if os.path.isfile(file):
            files.append(_File(file.resolve(), first, given, file.stat().st_size - header))
        first += given
    if not files:
        named = str(path.parent / runs[0][0].removeprefix("^"))[:300]
        others = ", nor is any other of its template" if len(runs) > 1 else ""
        raise InputError(f"{path} names the data file {named!r}, which is not there{others}.")
    return files


def _check_sizes(path: Path, control: Control, files: list[_File]) -> None:
    """Only the last file may end early: in another, a wrong calendar or step is the likelier."""
    stride, last = _stride(control), files[-1]
    for file in files:
        least = file.given if file is not last else 0 if len(files) > 1 else 1
        too_long = "template" not in control.options and file.size > file.given * stride
        if file.size % stride or file.size < least * stride or too_long:
            expected = control.skips["fileheader"] + file.given * stride
            raise wrong_size(file.path, f"the {expected} that {path.name} describes")
    if not 0 < last.size < last.given * stride:
        return
    # A full file vouches for the layout. Without one, the size must rule out that all the times
    # are there, on a smaller grid or with fewer fields. Record markers vouch for the grid alone.
    vouched = any(file.size == file.given * stride for file in files)
    piece = _field_bytes(control) if "sequential" in control.options else _real_bytes(control)
    each, rest = divmod(last.size, last.given)
    fields = each - _time_header(control) - control.skips["trailer"]
    if not vouched and not rest and fields > 0 and not fields % piece:
        held = last.size // stride
        raise InputError(
            f"{last.path} holds either {held} of the {last.given} times that {path.name} gives "
            "it, or all of them with another grid size or fewer fields. If XDEF, YDEF and VARS "
            f"are right, write TDEF {last.first + held}."
        )


def _fill_template(path: Path, template: str, date: cftime.datetime) -> str:
    try:
        return re.sub(r"%(..?)", lambda found: _PATTERNS[found[1]](date), template)
    except KeyError as error:
        known = " ".join(f"%{key}" for key in _PATTERNS)
        raise InputError(f"{path}: a template takes {known}, not %{error.args[0]}.") from None


def _calendar(control: Control) -> str:
    usual = "noleap" if "365_day_calendar" in control.options else calendars.ORDINARY
    return calendars.calendar_named(control.attributes.get("global", {}).get("calendar", usual))


def _date(path: Path, control: Control, time: int) -> cftime.datetime:
    axis, calendar = control.time, _calendar(control)
    year, month, *rest = axis.start
    try:
        if axis.unit == "mo":
            years, month = divmod(month - 1 + time * axis.step, 12)
            date = calendars.make_date((year + years, month + 1, *rest), calendar)
        else:
            passed = timedelta(minutes=time * axis.step * MINUTES[axis.unit])
            date = calendars.make_date(axis.start, calendar) + passed
        if date.year > 9999:
            raise ValueError
    except (ValueError, OverflowError):
        raise InputError(f"{path}: time {time + 1} of TDEF is no {calendar} date.") from None
    return date


def _times(path: Path, control: Control) -> Array:
    """Monthly data sit at mid-month, whatever day TDEF names."""
    axis = control.time
    _date(path, control, axis.size - 1)  # Refuses a last date that does not exist.
    exact = control.attributes.get("global", {}).get("times") == "exact"
    if (axis.step, axis.unit) == (1, "mo") and not exact:
        dates = calendars.mid_months(axis.start[0], axis.start[1], axis.size, _calendar(control))
    else:
        dates = np.array([_date(path, control, time) for time in range(axis.size)])
    return calendars.as_index(dates)


def _values(axis: Axis) -> Array:
    return np.array(axis.levels) if axis.levels else axis.start + axis.step * np.arange(axis.size)


def _attributes(description: str) -> dict[str, Any]:
    """Take the unit from the description's last square brackets, or round ones that hold a unit."""
    squared = re.findall(r"\[([^\[\]]+)\]", description)
    units = squared or list(filter(is_unit, re.findall(r"\(([^()]+)\)", description)))
    return {"long_name": description} | ({"units": units[-1].strip()} if units else {})
