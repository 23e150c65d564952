"""A table's time, position and station columns: which they are, and their values as coordinates."""

import re
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import xarray as xr

from bulkflux._base import remedies
from bulkflux._base.arrays import Array
from bulkflux._base.axes import SYNONYMS
from bulkflux._base.errors import InputError, warn
from bulkflux._io.common.column import Column
from bulkflux._io.common.names import label_key, name_key, split_label
from bulkflux._io.common.numbers import CellError, decimal_marks, parse_numbers
from bulkflux._io.common.parse_times import only_reading, possible_times
from bulkflux._io.common.types import ROW, TIME, Variable

_PARTS = {
    "year": "year yr yy yyyy 年", "month": "month mon mo mm 月", "day": "day dy dd 日",
    "hour": "hour hr hh 時", "minute": "minute min mn mi mm 分", "second": "second sec ss 秒",
}  # fmt: skip
_TIME_WORDS = {
    "time", "date", "hhmm", "hhmmss", "yyyymmdd", "datetime", "timestamp", "utc", "datum", "日時",
    "年月日", "時刻", "年月日時",
}  # fmt: skip
_CLOCK_WORDS = {"time", "hhmm", "hhmmss", "utc", "timeutc", "時刻"}
_ZONE = re.compile(r"(?i:local)|(?<![A-Z])(LT|LST|[A-Z]{1,2}[SDE]T)(?![A-Z])")
_LATITUDES, _LONGITUDES = {*SYNONYMS["latitude"]}, {*SYNONYMS["longitude"]}
_DAYS = {"jd", "doy", "yday", "yearday"}
_STATION_WORDS = {"station", "stationid", "stn", "site", "buoy", "ship", "platform", "wmo", "sheet"}
_OTHER_WORDS = {
    "jd", "doy", "yday", "yearday", "mjd", "id", "station", "stationid", "stn", "site", "buoy",
    "ship", "vessel", "platform", "cruise", "name", "location", "callsign", "wmo", "case", "地点",
}  # fmt: skip
_LABEL_WORDS = (
    _TIME_WORDS | _LATITUDES | _LONGITUDES | _OTHER_WORDS | set(" ".join(_PARTS.values()).split())
)


def _words(name: str) -> set[str]:
    stem = split_label(name)[0]
    words = {name_key(stem), *re.split(r"[\W_]+", stem.lower())}
    return words - {"long"} if "wave" in words else words


def is_label(column: Variable) -> bool:
    words = _words(column.name)
    return label_key(column.name) in _LABEL_WORDS or bool(
        words & (_TIME_WORDS | _LATITUDES | _LONGITUDES | {"station", "id", "buoy", "site"})
    )


def date_parts(columns: Sequence[Variable]) -> dict[str, Variable]:
    """Return the columns over which a date is spread, if it is. The second 'MM' is the minute."""
    parts: dict[str, Variable] = {}
    for part, names in _PARTS.items():
        free = [column for column in columns if column not in parts.values()]
        found = [column for column in free if label_key(column.name) in names.split()]
        if not found:
            break
        parts[part] = found[0]
    return parts if len(parts) >= 3 else {}


def iso_times(parts: Mapping[str, Array], century: int | None) -> pa.Array:
    """Join the parts of dates. A row that lacks one has no time; hour 24 is the next midnight."""
    numbers = {part: values.copy() for part, values in parts.items()}
    absent = np.isnan(sum(numbers.values()))
    limits = {"year": 9999, "month": 12, "day": 31, "hour": 24, "minute": 60, "second": 61}
    for part, values in numbers.items():
        values[absent] = 1970 if part == "year" else 1
        least = 1 if part in ("month", "day") else 0
        may_have_fraction = part == list(numbers)[-1] and part != "day"
        whole = (values == np.floor(values)) | may_have_fraction
        _reject_rows(~((values >= least) & (values <= limits[part]) & whole), f"has no such {part}")
    year = numbers["year"]
    earliest = 100 if century is None else 70
    _reject_rows(year < earliest, "has a year of two digits. Write the century too")
    year[year < 100] += century or 0
    months = ((year - 1970) * 12 + numbers["month"] - 1).astype("int64").astype("datetime64[M]")
    days = months.astype("datetime64[D]") + (numbers["day"].astype("int64") - 1)
    _reject_rows(days.astype("datetime64[M]") != months, "has no such day")
    seconds = np.zeros(len(year))
    for part, length in (("hour", 3600), ("minute", 60), ("second", 1)):
        seconds += numbers.get(part, 0) * length
    whole_seconds = np.all(np.abs(seconds - np.round(seconds)) < 1e-4)
    step = np.timedelta64(1, "s") if whole_seconds else np.timedelta64(1, "ms")
    times = days + np.round(seconds * (1 if whole_seconds else 1000)).astype("int64") * step
    return times_as_text(pa.array(times, mask=absent))


def times_as_text(times: pa.Array) -> pa.Array:
    """Return timestamps in the form of ISO 8601. One that is missing is empty."""
    text = pc.utf8_replace_slice(
        times.cast(pa.string()), len("YYYY-MM-DD"), len("YYYY-MM-DDT"), "T"
    )
    return text.fill_null("")


def _reject_rows(wrong: Array, reason: str) -> None:
    if wrong.any():
        raise CellError(int(wrong.argmax()), reason)


def with_labels(dataset: xr.Dataset, columns: Mapping[str, Column]) -> xr.Dataset:
    """Add a table's labels as coordinates. Times become its axis if they are unambiguous."""
    labels = {name: column.values() for name, column in columns.items()}
    timing = _columns_of_time(labels)
    times = _times_of({name: labels[name] for name in timing})
    if times is not None and len(timing) == 1 and _are_midnights(times):
        clock = _columns_of_clock({n: text for n, text in labels.items() if n not in timing})
        since_midnight = _time_of_day({name: labels[name] for name in clock})
        times, timing = None if since_midnight is None else times + since_midnight, timing + clock
    coordinates: dict[str, Any] = {}
    if times is not None:
        labels = {name: text for name, text in labels.items() if name not in timing}
        coordinates["time"] = (ROW, *_in_utc(times, " ".join(timing)))
    for name, text in labels.items():
        name, values, attrs = _as_coordinate(name, text, coordinates)
        name = re.sub(r"[^\w.@+-]+", "_", name).strip("_.@+-") or "label"  # As netCDF allows
        if name in dataset and not attrs:
            name += "_label"
        coordinates[name] = (ROW, values, attrs)
    dataset = dataset.drop_vars(list(coordinates), errors="ignore").assign_coords(coordinates)
    return dataset if times is None else dataset.swap_dims({ROW: "time"})


def _times_of(columns: Mapping[str, Array]) -> Array | None:
    if not 0 < len(columns) <= 2:
        return None
    readings = possible_times([*columns.values()], " ".join(columns))
    if len(readings) > 1:
        warn(
            f"The dates in {' and '.join(columns)} could be day/month or month/day, so they are "
            "kept as text and not read as times. Write them as 2024-01-31, or put the order in "
            "the header, as Date (DD/MM/YYYY)."
        )
    return only_reading(readings)


def is_date_and_time(cell: str) -> bool:
    return bool(re.match(r"\s*\d{1,4}[-/.]\d\d?[-/.]\d{1,4}[ T_]+\d\d?:\d\d", cell))


def states_zone(header: str, cell: str) -> bool:
    in_header = re.search(r"UTC|GMT", header.upper()) or _ZONE.search(header)
    return bool(in_header or re.search(r":\d\d(\.\d+)? ?(Z|UTC|[+-]\d\d(:?\d\d)?)$", cell))


def _columns_of_time(labels: Mapping[str, Array]) -> list[str]:
    """Of several, take the one called time if it has dates, or the only one that has it all."""
    timing = [name for name in labels if _words(name) & _TIME_WORDS]
    if len(timing) < 2:
        return timing
    first = {name: "".join(labels[name][:1]) for name in timing}
    for name in [name for name in timing if split_label(name)[0] == TIME]:
        if re.search(r"\d{4}", first[name]) and possible_times([labels[name][:100]], name):
            return [name]
    whole = [name for name in timing if is_date_and_time(first[name])]
    return whole if len(whole) == 1 else timing


def _are_midnights(times: Array) -> bool:
    return bool(np.all((times == times.astype("datetime64[D]")) | np.isnat(times)))


def _columns_of_clock(labels: Mapping[str, Array]) -> list[str]:
    """Return the columns that give the time of day, beside a column of dates."""
    hours, minutes = (
        [name for name in labels if label_key(name) in _PARTS[part].split()]
        for part in ("hour", "minute")
    )
    if hours:
        return hours[:1] + [name for name in minutes if name != "MM"][:1]
    return [name for name in labels if label_key(name) in _CLOCK_WORDS][:1]


def _time_of_day(clock: Mapping[str, Array]) -> Array | None:
    """From hours, hours and minutes, 06:30 or 0630. Return None for anything else."""
    seconds: Any = np.zeros(1)
    for position, (name, cells) in enumerate(clock.items()):
        text = pd.Series(cells, dtype=object).str.strip()
        is_hour = label_key(name) in _PARTS["hour"].split()
        if position:
            part = 60 * pd.to_numeric(text, errors="coerce").where(lambda minute: minute < 60)
        elif is_hour and not text.str.contains(r":|^\d{3}").any():
            part = 3600 * pd.to_numeric(text, errors="coerce")
        else:
            digits = text.str.zfill(4) if is_hour or label_key(name) == "hhmm" else text
            fields = digits.str.extract(r"^(\d\d|\d(?=:)):?([0-5]\d)(?::?([0-5]\d))?$").astype(
                float
            )
            part = 3600 * fields[0] + 60 * fields[1] + fields[2].fillna(0)
        if not (part.between(0, 24 * 3600) | (text == "")).all():
            return None
        seconds = seconds + part.to_numpy(float)
    since_midnight: Array = np.round(seconds).astype("timedelta64[s]")
    return since_midnight


def _as_coordinate(
    name: str, text: Array, taken: Collection[str]
) -> tuple[str, Array, dict[str, str]]:
    """Return a position or a day of the year as numbers, and any other label as text."""
    for axis, words, unit in (
        ("latitude", _LATITUDES, "degrees_north"),
        ("longitude", _LONGITUDES, "degrees_east"),
        (name, _DAYS, "day"),
    ):
        if _words(name) & words and axis not in taken:
            with suppress(CellError):
                cells = text.tolist()
                return axis, parse_numbers(cells, decimal_marks(cells[:1000]), {}), {"units": unit}
    return name, text.astype(object), {}


def _in_utc(times: Array, header: str) -> tuple[Array, dict[str, str]]:
    """Apply an offset that the header states. A zone that it only names is kept as an attribute."""
    header = re.sub(r"(?i)(?<![a-z])JST", "+9", header)
    if offset := re.search(r"(?i)(?:UTC|GMT|[\s(_\[])\s*([+-])(\d\d?):?(\d\d)?", header):
        shift = np.timedelta64(60 * int(offset[2]) + int(offset[3] or 0), "m")
        return (times - shift if offset[1] == "+" else times + shift), {}
    zone = _ZONE.search(header)
    return times, {"time_zone": zone[0]} if zone else {}


def require_times(dataset: xr.Dataset, name: str, purpose: str) -> None:
    if "time" not in dataset.dims:
        raise InputError(
            f"{purpose} needs the time of each row, and {name} has none that can be read surely. "
            f"Name their column with {remedies.variable(TIME, 'NAME')}, or write them as "
            "2024-01-31T06:00."
        )
    if zone := dataset["time"].attrs.get("time_zone"):
        raise InputError(
            f"{purpose} needs times in UTC, and those of {name} are in {zone!r} time. "
            "Put their offset in the header, as time (UTC-5)."
        )


def several_stations(labels: Mapping[str, Column]) -> str | None:
    """Return a column that tells stations apart, if there is one."""
    named = (name for name in labels if _words(name) & _STATION_WORDS)
    return next((name for name in named if len(labels[name][:].unique()) > 1), None)
