"""Times that are written as text."""

import re
from collections.abc import Sequence

import pandas as pd

from bulkflux._base.arrays import Array

_YEAR_LAST = re.compile(r"\d{1,2}([-/.])\d{1,2}\1\d{4}( \d\d?:\d\d(:\d\d)?( ?[AP]M)?)?$")
_WRF = re.compile(r"\d{4}-\d\d-\d\d_\d\d:\d\d:\d\d")


def parse_times(columns: Sequence[Array]) -> Array | None:
    """Return the times, or None unless exactly one order of day, month and year fits them all."""
    texts = [pd.Series(column.astype(object)).str.strip() for column in columns]
    if len(texts) == 2:  # The date, then the time of day
        texts.sort(key=lambda text: bool(text.str.contains(":").any()))
    text = texts[0] if len(texts) == 1 else (texts[0] + " " + texts[1]).str.strip()
    parsed = []
    for time_format in _time_formats(next((cell for cell in text if cell), "")):
        try:
            times = pd.to_datetime(text, format=time_format, utc=True)
        except (ValueError, OverflowError):
            continue
        parsed.append(times.dt.tz_localize(None).to_numpy())
    return parsed[0] if len(parsed) == 1 else None


def _time_formats(example: str) -> list[str]:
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
        gap, time_of_day, seconds, am_pm = found.groups()
        tail = ""
        if time_of_day:
            tail = " %I:%M" if am_pm else " %H:%M"
        if seconds:
            tail += ":%S"
        if am_pm:
            tail += re.sub("[AP]M", "%p", am_pm)
        day_first, month_first = f"%d{gap}%m{gap}%Y{tail}", f"%m{gap}%d{gap}%Y{tail}"
        return [day_first] if gap == "." else [day_first, month_first]
    if re.search(r"[A-Za-z]{3}", example) and re.search(r"\d{4}", example):
        return ["mixed"]  # The month is in words.
    return ["ISO8601"]
