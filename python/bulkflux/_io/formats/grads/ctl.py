"""Parse a GrADS description of a binary file on a latitude-longitude grid."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice
from math import isfinite
from pathlib import Path
from typing import Any

from bulkflux._base.errors import InputError, listed
from bulkflux._io.common.encoding import detect_encoding, read_lines

MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
MINUTES = {"dy": 1440, "hr": 60, "mn": 1}
MAX_LINES = 100_000
CONTINUED = "\\"  # Ends a part of an attribute that the next line of that name continues
_START = re.compile(r"(?:(\d\d?)(?::(\d\d))?z)?(\d\d?)?([a-z]{3})(\d{1,4})")
_OPTIONS = {
    "big_endian", "little_endian", "byteswapped", "sequential", "template", "yrev", "zrev",
    "365_day_calendar", "flt64",
}  # fmt: skip
_SKIPS = {
    "fileheader": "fileheader", "theader": "theader", "headerbytes": "theader",
    "trailerbytes": "trailer", "xyheader": "xyheader", "xytrailer": "xytrailer",
}  # fmt: skip
Lines = Iterator[tuple[int, str]]


@dataclass
class Axis:
    """Its values are listed in `levels`, or else run from `start` by `step`."""

    size: int
    start: float = 0.0
    step: float = 1.0
    levels: list[float] = field(default_factory=list)


@dataclass
class TimeAxis:
    size: int = 0
    start: tuple[int, ...] = ()  # Year, month, day, hour and minute
    step: int = 1
    unit: str = "dy"  # A key of MINUTES, or "mo"


@dataclass
class Control:
    data: str = ""
    undefined: float | None = None
    options: set[str] = field(default_factory=set)
    axes: dict[str, Axis] = field(default_factory=dict)
    time: TimeAxis = field(default_factory=TimeAxis)
    variables: dict[str, tuple[int, str]] = field(default_factory=dict)  # Levels, description
    attributes: dict[str, dict[str, Any]] = field(default_factory=dict)
    skips: dict[str, int] = field(default_factory=lambda: dict.fromkeys(_SKIPS.values(), 0))


def parse_control(path: Path) -> Control:
    text = list(islice(read_lines(path, detect_encoding(path)[0]), MAX_LINES + 1))
    if len(text) > MAX_LINES:
        raise InputError(f"{path} has more than {MAX_LINES} lines; is it a GrADS description?")
    numbered = enumerate(map(str.strip, text), start=1)
    entries = ((number, line) for number, line in numbered if line and line[0] not in "*#")
    control = Control()
    for number, line in entries:
        try:
            _read_entry(control, line, entries)
        except (ValueError, IndexError, OverflowError) as error:
            own = isinstance(error, InputError)
            reason = str(error) if own else "is not as the GrADS manual has it. Correct it"
            raise InputError(f"{path}, line {number}: {line[:60]!r} {reason}.") from None
    present = {
        "DSET": control.data,
        "XDEF": "xdef" in control.axes,
        "YDEF": "ydef" in control.axes,
        "TDEF": control.time.size,
        "VARS": control.variables,
    }
    if not all(present.values()):
        lacking = listed(key for key, found in present.items() if not found)
        raise InputError(f"{path} has no {lacking}, which a GrADS description needs.")
    return control


def _read_entry(control: Control, line: str, entries: Lines) -> None:
    key, *words = line.lower().split()
    if key.startswith("@"):
        owner, kind, name, value = _three_words_and_rest(line.removeprefix("@"))
        number = float if kind.lower().startswith("float") else int
        is_text = kind.lower() in ("string", "url") or len(value.split()) != 1
        attrs = control.attributes.setdefault(owner.lower(), {})
        if str(attrs.get(name)).endswith(CONTINUED):
            value = attrs[name].removesuffix(CONTINUED) + value
        attrs[name] = value if is_text else number(value)
    elif key == "dset":
        control.data = line.split(maxsplit=1)[1]
    elif key == "undef":
        control.undefined = _real(words[0])
    elif key in ("options", "format"):
        if unknown := set(words) - _OPTIONS:
            raise InputError(f"has {listed(sorted(unknown))}, which bulkflux does not read")
        control.options.update(words)
    elif key in ("xdef", "ydef", "zdef"):
        control.axes[key] = _axis(words, entries)
    elif key == "tdef":
        control.time = _time_axis(words, line.lower())
    elif key == "vars":
        control.variables = _variables(_count(words[0]), entries)
    elif key in _SKIPS:
        control.skips[_SKIPS[key]] = _count(words[0], least=0)
    elif key not in ("title", "vectorpairs", "cachesize"):
        raise InputError(
            "is not read: bulkflux takes plain binary grids, without DTYPE, PDEF or EDEF. "
            "Give it a netCDF or GRIB file directly"
        )


def _three_words_and_rest(line: str) -> tuple[str, str, str, str]:
    first, second, third, *rest = line.split(maxsplit=3)
    return first, second, third, "".join(rest)


def _count(word: str, least: int = 1) -> int:
    if not least <= int(word) < 2**40:
        raise InputError(f"has the count {word[:20]}, which no file can have")
    return int(word)


def _real(word: str) -> float:
    return float(word.lower().replace("d", "e"))


def _axis(words: list[str], entries: Lines) -> Axis:
    axis = Axis(_count(words[0]))
    if words[1] == "linear":
        axis.start, axis.step = _real(words[2]), _real(words[3])
    elif words[1] == "levels":
        axis.levels = [_real(word) for word in " ".join(words[2:]).replace(",", " ").split()]
        while len(axis.levels) < axis.size:
            _, line = next(entries, (0, ""))
            more = line.replace(",", " ").split()
            if not more or more[0][0].isalpha():
                break
            axis.levels += map(_real, more)
        if len(axis.levels) != axis.size:
            raise InputError(f"lists {len(axis.levels)} levels for {axis.size}")
    else:
        raise InputError("must be LINEAR or LEVELS")
    if not all(map(isfinite, [axis.start, axis.step * axis.size, *axis.levels])):
        raise ValueError
    return axis


def _time_axis(words: list[str], line: str) -> TimeAxis:
    start, step = _START.fullmatch(words[2]), re.fullmatch(r"(\d+)(mn|hr|dy|mo|yr)", words[3])
    if words[1] != "linear" or not start or not step:
        raise InputError("must be like TDEF 12 LINEAR 00:00Z01jan2000 6hr")
    year = int(start[5])
    # GrADS takes a year as written if the third character from its start is a digit, and else as
    # 1950 to 2049. After a year of one digit and one space, that character starts the step.
    if not line[line.index(words[2]) + start.start(5) + 2].isdigit():
        year += 1900 if year >= 50 else 2000
    day, hour, minute = int(start[3] or 1), int(start[1] or 0), int(start[2] or 0)
    date = (year, MONTHS.index(start[4]) + 1, day, hour, minute)
    if step[2] == "yr":
        return TimeAxis(_count(words[0]), date, 12 * _count(step[1]), "mo")
    return TimeAxis(_count(words[0]), date, _count(step[1]), step[2])


def _variables(count: int, entries: Lines) -> dict[str, tuple[int, str]]:
    variables = {}
    for _, line in entries:
        if line.lower() == "endvars":
            break
        name, levels, code, description = _three_words_and_rest(line)
        name = name.rpartition("=>")[2]
        if code.startswith("-1"):
            raise InputError(f"has {name} in a special layout ({code}), which is not read")
        if name.lower() in variables:
            raise InputError(f"has {name} twice")
        variables[name.lower()] = (_count(levels, least=0), description)
    if len(variables) != count:
        raise InputError(f"is followed by {len(variables)} variables")
    return variables
