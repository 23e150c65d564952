"""Times that are written as text."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from bulkflux._base.arrays import Array

_YEAR_LAST = re.compile(r"\d{1,2}([-/.])\d{1,2}\1\d{4}( \d\d?:\d\d(:\d\d)?( ?[AP]M)?)?$")
_WRF = re.compile(r"\d{4}-\d\d-\d\d_\d\d:\d\d:\d\d")


def parse_times(columns: Sequence[Array]) -> Array | None:
    """Return the times, or None unless they can be read in exactly one way."""
    return only_reading(possible_times(columns))


def only_reading(readings: Sequence[Array]) -> Array | None:
    return readings[0] if len(readings) == 1 else None


def possible_times(columns: Sequence[Array], header: str = "") -> list[Array]:
    """Return each reading that fits all the cells, in the order that the header may state."""
    texts = [pd.Series(column.astype(object)).str.strip() for column in columns]
    if len(texts) == 2:  # The date, then the time of day
        texts.sort(key=lambda text: bool(text.str.contains(":").any()))
    text = texts[0] if len(texts) == 1 else (texts[0] + " " + texts[1]).str.strip()
    parsed: list[Array] = []
    for time_format in _time_formats(next((cell for cell in text if cell), ""), header):
        try:
            times = pd.to_datetime(text, format=time_format, utc=True)
        except (ValueError, OverflowError):
            continue
        parsed.append(times.dt.tz_localize(None).to_numpy())
    same = len(parsed) == 2 and np.array_equal(parsed[0], parsed[1], equal_nan=True)
    return parsed[:1] if same else parsed


def _time_formats(example: str, header: str) -> list[str]:
    """Return the formats, for pandas.to_datetime, that a time could be written in."""
    if re.fullmatch(r"[12]\d{7}(\d\d){0,3}", example):  # Digits only, as 2024013106
        fields = ["%Y", "%m", "%d", "%H", "%M", "%S"]
        count = 3 + (len(example) - len("YYYYMMDD")) // 2
        return ["".join(fields[:count])]
    if re.fullmatch(r"[12]\d{13}\.\d+", example):
        return ["%Y%m%d%H%M%S.%f"]
    if re.fullmatch(r"[12]\d{7} \d{4}(\d\d)?", example):  # As 20240131 0600
        return ["%Y%m%d %H%M" + "%S" * (len(example) > len("YYYYMMDD hhmm"))]
    if _WRF.fullmatch(example):
        return ["%Y-%m-%d_%H:%M:%S"]
    if re.fullmatch(r"[\d.,]*", example) and not _YEAR_LAST.match(example):
        return []
    if found := _YEAR_LAST.match(example):
        return _year_last_formats(found, header)
    if re.search(r"[A-Za-z]{3}", example) and re.search(r"\d{4}", example):
        return ["mixed"]  # The month is in words.
    return ["ISO8601"]


def _year_last_formats(found: re.Match[str], header: str) -> list[str]:
    gap, time_of_day, seconds, am_pm = found.groups()
    tail = ""
    if time_of_day:
        tail = " %I:%M" if am_pm else " %H:%M"
    if seconds:
        tail += ":%S"
    if am_pm:
        tail += re.sub("[AP]M", "%p", am_pm)
    day_first, month_first = f"%d{gap}%m{gap}%Y{tail}", f"%m{gap}%d{gap}%Y{tail}"
    if re.search(r"(?i)(?<![a-z])mm?[-/.]dd?[-/.]y", header):
        return [month_first]
    if gap == "." or re.search(r"(?i)(?<![a-z])dd?[-/.]mm?[-/.]y", header):
        return [day_first]
    return [day_first, month_first]
