"""What the axes of labelled data are: time, position, or the vertical."""

import re
from collections.abc import Hashable, Mapping
from typing import TYPE_CHECKING

from bulkflux._base.quantities import QUANTITIES

if TYPE_CHECKING:
    from xarray import DataArray, Dataset

# Names of one axis. Two of them in one call would broadcast to every pair of positions.
SYNONYMS = {
    "latitude": ("latitude", *QUANTITIES["latitude"].aliases.split()),
    "longitude": ("longitude", *QUANTITIES["longitude"].aliases.split()),
    "time": ("time", "valid_time"),
}
_DIRECTIONS = {"latitude": "north", "longitude": "east"}
_REPETITIONS = {
    "t", "month", "season", "year", "day", "dayofyear", "step", "record", "member", "number",
    "ens", "ensemble", "realization", "expver",
}  # fmt: skip
_HORIZONTAL = re.compile(
    r"n?[xyij][a-z]?(_\w+)?|(xi|eta)(_\w+)?|(\w+_|[nr])?(lat|lon)\w*|south_north|west_east"
)
_VERTICAL = re.compile(
    r"z|p?lev(el)?s?|(dep(th)?|height|altitude)(_?\w{1,4})?|height_above_\w+|\w+_level|isobaric\w*"
)


def holds_times(axis: "DataArray") -> bool:
    dated = axis.dtype.kind == "M" or (
        axis.dtype.kind == "O" and axis.size and hasattr(axis.values.flat[0], "calendar")
    )
    name = str(axis.name).lower()
    named = name in SYNONYMS["time"] or name.endswith("_time") or axis.attrs.get("axis") == "T"
    return bool(dated or named)


def time_axis(data: "Dataset | DataArray") -> Hashable | None:
    """Return the name of a Dataset's or DataArray's axis of time, if it has one."""
    if "time" in data.dims:
        return "time"
    return next((dim for dim in data.dims if holds_times(data[dim])), None)


def is_repetition(axis: "DataArray") -> bool:
    """Return whether an axis runs over times or members of an ensemble, and not over the grid."""
    return holds_times(axis) or axis.dtype.kind == "m" or str(axis.name).lower() in _REPETITIONS


def position_of(coordinate: "DataArray") -> str | None:
    """Return "latitude" or "longitude" if a coordinate is one."""
    unit = re.sub(r"[\s_]", "", str(coordinate.attrs.get("units", "")).lower())
    for name, direction in _DIRECTIONS.items():
        by_unit = re.fullmatch(rf"degrees?({direction}|{direction[0]})", unit)
        named = str(coordinate.name).lower() in SYNONYMS[name]
        if by_unit or named or coordinate.attrs.get("standard_name") == name:
            return name
    return None


def is_horizontal(axis: "DataArray") -> bool:
    named = _HORIZONTAL.fullmatch(str(axis.name).lower())
    return bool(named or position_of(axis) or axis.attrs.get("axis") in ("X", "Y"))


def is_vertical(coordinate: "DataArray") -> bool:
    return marks_vertical(coordinate.name, coordinate.attrs)


def marks_vertical(name: Hashable, attrs: Mapping[Hashable, object]) -> bool:
    if attrs.get("axis") == "Z" or str(attrs.get("positive")).lower() in ("up", "down"):
        return True
    return bool(_VERTICAL.fullmatch(str(name).lower()))
