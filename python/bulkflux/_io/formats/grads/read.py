"""Read the data of a GrADS description. File sizes are checked before any array is made."""

import os
import re
import sys
from collections.abc import Callable
from datetime import timedelta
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
from bulkflux._io.formats.cf_dataset import read_dataset
from bulkflux._io.formats.grads.ctl import MINUTES, MONTHS, Axis, Control, parse_control
from bulkflux._io.formats.raw_fields import (
    MARKER,
    ByteOrder,
    RawFields,
    first_record_length,
    wrong_size,
)

MAX_TIMES = 2_000_000
_PATTERNS: dict[str, Callable[[cftime.datetime], str]] = {
    "y4": lambda t: f"{t.year:04}", "y2": lambda t: f"{t.year % 100:02}",
    "m2": lambda t: f"{t.month:02}", "m1": lambda t: f"{t.month}",
    "mc": lambda t: MONTHS[t.month - 1], "d2": lambda t: f"{t.day:02}", "d1": lambda t: f"{t.day}",
    "h2": lambda t: f"{t.hour:02}", "h1": lambda t: f"{t.hour}", "n2": lambda t: f"{t.minute:02}",
    "j3": lambda t: f"{t.dayofyr:03}",
}  # fmt: skip
_ORDER_REMEDY = "put OPTIONS big_endian or little_endian, as is right, in its description"


def data_files(path: Path) -> list[Path]:
    """Return the files that a description names."""
    control = parse_control(path)
    return list(_files(path, control, _stride(control))[0])


def read(path: Path, options: ReadOptions) -> list[FileInputs]:
    return [read_dataset(str(path), _open(path), options)]


def _open(path: Path) -> xr.Dataset:
    control = parse_control(path)
    stride = _stride(control)
    paths, first_times = _files(path, control, stride)
    order = _byte_order(control)
    stored = np.dtype(f"f{_real_bytes(control)}").newbyteorder(order)
    x, y = control.axes["xdef"], control.axes["ydef"]
    marker = MARKER if "sequential" in control.options else 0
    offset = control.skips["fileheader"] + control.skips["theader"] + control.skips["xyheader"]
    if marker:
        first_record_length(
            paths[0], offset, order, [x.size * y.size * stored.itemsize], _ORDER_REMEDY
        )

    variables = {}
    shape = (control.time.size, y.size, x.size)
    for name, (levels, description) in control.variables.items():
        data = RawFields(
            paths, first_times, shape, stored, offset + marker, stride, control.undefined
        )
        if not marker:
            data.check_byte_order(_ORDER_REMEDY)
        attrs = _attributes(description) | control.attributes.get(name, {})
        if levels > 1:
            attrs["levels"] = levels
        full_name = str(attrs.pop("full_name", name))
        if full_name in ("time", "lat", "lon"):
            full_name += "_field"
        variables[full_name] = (("time", "lat", "lon"), data.lazy(), attrs)
        offset += levels * _field_bytes(control)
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


def _stride(control: Control) -> int:
    fields = sum(levels for levels, _ in control.variables.values())
    return fields * _field_bytes(control) + control.skips["theader"] + control.skips["trailer"]


def _files(path: Path, control: Control, stride: int) -> tuple[tuple[Path, ...], tuple[int, ...]]:
    """Return the data files and the first time of each. A wrong size is refused."""
    count, header = control.time.size, control.skips["fileheader"]
    if count > MAX_TIMES:
        raise InputError(f"{path} claims {count} times; the most that are read is {MAX_TIMES}.")

    def data_file(name: str) -> Path:
        file = path.parent / name.removeprefix("^")
        if not os.path.isfile(file):
            raise InputError(f"{path} names the data file {str(file)[:300]!r}, which is not there.")
        return file.resolve()

    if "template" not in control.options:
        file = data_file(control.data)
        if file.stat().st_size != header + count * stride:
            raise wrong_size(file, f"the {header + count * stride} that {path.name} describes")
        return (file,), (0,)
    paths, first_times, previous, size = [], [], None, 0
    for time in range(count):
        name = _fill_template(path, control.data, _date(path, control, time))
        if name != previous:
            previous = name
            paths.append(data_file(name))
            first_times.append(time)
            size = paths[-1].stat().st_size - header
        if size % stride or (time - first_times[-1] + 1) * stride > size:
            raise wrong_size(paths[-1], f"{stride} for each of the times that {path.name} gives it")
    return tuple(paths), tuple(first_times)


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
