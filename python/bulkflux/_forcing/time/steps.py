"""The times of the forcing, and the finer times at which it is computed."""

import re
from collections.abc import Mapping
from datetime import date
from typing import Any, NamedTuple

import numpy as np
import xarray as xr
from scipy.sparse import csr_array

from bulkflux._base import calendars, remedies
from bulkflux._base.arrays import Array
from bulkflux._base.calendars import DAY
from bulkflux._base.cycles import years_in_cycle
from bulkflux._base.errors import InputError
from bulkflux._base.units import find_unit
from bulkflux._containers.cell_bounds import stow_bounds
from bulkflux._forcing.time.combine import even_chunks
from bulkflux._forcing.time.timeline import SLACK, Timeline, date_text
from bulkflux._forcing.time.weights import matrix
from bulkflux._io.formats.grads.read import MAX_TIMES

MONTH = "month"
_CYCLE_YEAR = 2001  # For a climatology that sits in no real year


class Timing(NamedTuple):
    """What the user asks of the times."""

    start: str | date | Any = None
    end: str | date | Any = None
    step: str | None = None
    number: int | None = None  # Of steps, in place of the end
    calendar: str | None = None
    sample: bool = False
    max_gap: str | None = None
    daily_cycle: bool = False
    mid_month: bool = False  # Where a month is sampled, as in version 1 of the configuration


class Steps(NamedTuple):
    """Times are seconds since the start of 2000. An instant starts and ends at its stamp."""

    calendar: str
    stamps: Array
    starts: Array
    ends: Array
    is_cycle: bool = False
    notes: tuple[str, ...] = ()

    @property
    def are_means(self) -> bool:
        return bool(self.ends[0] > self.starts[0])

    @property
    def span(self) -> tuple[float, float]:
        return float(self.starts[0]), float(self.ends[-1])

    def coordinate(self) -> xr.Variable:
        time = xr.Variable("time", calendars.times_at(self.stamps, self.calendar))
        if self.is_cycle:
            time.attrs["modulo"] = " "
        if self.are_means:
            edges = calendars.times_at(np.stack([self.starts, self.ends], 1), self.calendar)
            time.attrs["bounds"] = "time_bounds"
            stow_bounds(time, xr.Dataset({"time_bounds": (("time", "bounds"), edges)}))
        return time


def parse_duration(text: object, what: str = "step") -> float:
    """Return seconds."""
    found = re.fullmatch(r"\s*(\d{1,6}(?:\.\d{1,9})?)?\s*([a-zA-Z]+)\s*", str(text))
    unit = find_unit("duration", found[2]) if found else None
    seconds = float(found[1] or 1) * unit.scale if found and unit else 0
    if seconds < 1:
        monthly = ' or "month"' if what.startswith("step") else ""
        raise InputError(f'{what} must be like "6 h", "30 min", "1 day"{monthly}, not {text!r}.')
    return seconds


def is_monthly(step: str | None) -> bool:
    return str(step).replace(" ", "") in (MONTH, "1month")


def choose_steps(timing: Timing, lines: Mapping[str, Timeline]) -> Steps:
    """`lines` are those of the fields that change in time, the wind's first."""
    dated = {name: line for name, line in lines.items() if not line.cyclic}
    leader = finest(dated or lines)
    calendar = timing.calendar or (leader.calendar if leader else calendars.ORDINARY)
    calendar = calendars.calendar_named(calendar)
    first, last = (_seconds(time, calendar) for time in (timing.start, timing.end))
    if first is not None and last is not None and last < first:
        raise InputError(f"The end, {timing.end}, is before the start, {timing.start}.")
    if timing.step and first is not None and (last is not None or timing.number is not None):
        return regular_steps(timing, calendar, first, last)
    if leader is None:
        needed = ", ".join(remedies.option(key, "...") for key in ("start", "end", "step"))
        raise InputError(f"No input has times of its own, so give {needed}.")
    begins, ends = _common_span(dated, calendar) if dated else _one_cycle(leader, calendar, first)
    if not timing.step:
        span = (begins if first is None else first, ends if last is None else last)
        steps = _own_steps(leader.laid_out(calendar, span), span, timing.sample, not dated)
    else:
        if first is None:
            first = _first_edge(timing.step, (begins, ends), leader, calendar)
        steps = regular_steps(timing, calendar, first, ends if last is None else last)
        if (
            last is None
            and timing.number is None
            and steps.are_means
            and steps.ends[-1] < ends - SLACK
        ):
            note = f"The data end at {date_text(ends, calendar)}, within a step that is left out."
            steps = steps._replace(notes=(note,))
    if dated or timing.start or timing.end or timing.number:
        return steps
    once = steps.starts < ends - SLACK
    return Steps(calendar, steps.stamps[once], steps.starts[once], steps.ends[once], True)


def finest(lines: Mapping[str, Timeline]) -> Timeline | None:
    """Of those that are about equally fine, the first."""
    least = min((line.spacing or np.inf for line in lines.values()), default=0)
    return next((x for x in lines.values() if (x.spacing or np.inf) <= 1.1 * least), None)


def _seconds(time: Any, calendar: str) -> float | None:
    return None if time is None else float(calendars.seconds(np.array([time], object), calendar)[0])


def _first_edge(step: str, span: tuple[float, float], line: Timeline, calendar: str) -> float:
    """Days start at midnight and hours on the hour, where that leaves a whole step."""
    begins, ends = span
    if is_monthly(step):
        return _next_month(begins, calendar)
    stamp, seconds = float(line.stamps[0]), parse_duration(step)
    # A first total that is stamped at midnight belongs to the day before.
    is_left_out = (
        line.calendar == calendar and begins < stamp == line.ends[0] and not stamp % seconds
    )
    if is_left_out and begins % seconds:
        return stamp
    unit = next((unit for unit in (DAY, 3600.0) if not seconds % unit), None)
    rounded = float(np.ceil((begins - SLACK) / unit) * unit) if unit else begins
    return rounded if rounded + seconds <= ends + SLACK else begins


def _next_month(seconds: float, calendar: str) -> float:
    day = calendars.dates_at(np.array([seconds - SLACK]), calendar)[0]
    return float(
        calendars.seconds(calendars.month_starts(day.year, day.month + 1, 1, calendar), calendar)[0]
    )


def _common_span(lines: Mapping[str, Timeline], calendar: str) -> tuple[float, float]:
    spans = {}
    for name, line in lines.items():
        ends = calendars.dates_at(np.array([line.starts[0], line.ends[-1]]), line.calendar)
        months = np.array([calendars.month_starts(d.year, d.month, 1, calendar)[0] for d in ends])
        rough = calendars.seconds(months, calendar)
        moved = line.laid_out(calendar, (rough[0], rough[1] + 31 * DAY))
        spans[name] = moved.starts[0], moved.ends[-1]
    late, early = max(spans, key=lambda n: spans[n][0]), min(spans, key=lambda n: spans[n][1])
    if spans[late][0] > spans[early][1] + SLACK:
        raise InputError(
            f"{early} ends at {date_text(spans[early][1], calendar)}, before {late} starts at "
            f"{date_text(spans[late][0], calendar)}. For a climatology, give {remedies.cyclic()}."
        )
    return float(spans[late][0]), float(spans[early][1])


def _one_cycle(line: Timeline, calendar: str, start: float | None) -> tuple[float, float]:
    dates = calendars.dates_at(line.middles, line.calendar)
    year = dates[0].year if dates[0].year >= 1000 else _CYCLE_YEAR
    year = year if start is None else calendars.dates_at(np.array([start]), calendar)[0].year
    months = calendars.month_starts(year, 1, 12 * years_in_cycle(dates)[0] + 1, calendar)
    first, last = calendars.seconds(months[[0, -1]], calendar)
    return float(first), float(last)


def _own_steps(line: Timeline, span: tuple[float, float], sample: bool, cyclic: bool) -> Steps:
    are_means = line.has_means and not sample
    stamps = line.middles if line.has_means else line.stamps
    starts, ends = (line.starts, line.ends) if are_means else (stamps, stamps)
    (kept,) = np.nonzero((starts >= span[0] - SLACK) & (ends <= span[1] + SLACK))
    if not len(kept):
        raise InputError(
            f"The data, which run from {line.date(line.starts[0])} to {line.date(line.ends[-1])}, "
            f"have no record of their own from {line.date(span[0])} to {line.date(span[1])}. "
            f"Choose other times, or give {remedies.option('step', '1 h')}."
        )
    if (gaps := line.gaps()[kept[:-1]]).any():
        raise line.gap_error(kept[:-1][gaps][0])
    notes = []
    if len(kept) < len(stamps) and not cyclic:
        notes.append(f"{len(kept)} of the data's {len(stamps)} times are used.")
    return Steps(line.calendar, stamps[kept], starts[kept], ends[kept], notes=tuple(notes))


def regular_steps(timing: Timing, calendar: str, first: float, last: float | None) -> Steps:
    """Return the steps from `first` up to `last`, or `timing.number` of them."""
    monthly = is_monthly(timing.step)
    seconds = 31 * DAY if monthly else parse_duration(timing.step)
    start, end = calendars.dates_at(np.array([first, first if last is None else last]), calendar)
    whole = int((end - start).total_seconds() // seconds)
    if monthly:
        whole = 12 * (end.year - start.year) + end.month - start.month
    count = whole + timing.sample if timing.number is None else timing.number
    if count < 1 and timing.number is None:
        raise InputError(
            f"There is no whole step of {timing.step} from {start} to {end}. Choose a shorter "
            f"step, or give {remedies.option('sample')} for values at single times."
        )
    if not 1 <= count <= MAX_TIMES or count * seconds > 3e11:
        raise InputError(f"That gives {count} times; it takes 1 to {MAX_TIMES}, within 9000 years.")
    edges = first + seconds * np.arange(count + 1)
    if monthly:
        edges = calendars.month_starts(start.year, start.month, count + 1, calendar)
        edges = calendars.seconds(edges, calendar)
    middles = (edges[:-1] + edges[1:]) / 2
    if not timing.sample:
        return Steps(calendar, middles, edges[:-1], edges[1:])
    stamps = middles if monthly and timing.mid_month else edges[:-1]
    return Steps(calendar, stamps, stamps, stamps)


class Nodes(NamedTuple):
    """The times at which the fluxes are computed. Each stands for a part of one step."""

    parts: Steps
    owners: Array  # The step of each
    step_length: float  # The usual one

    def chunks(self, steps: int, most: int) -> tuple[int, ...]:
        """None serves two chunks of so many steps, for then it would be computed twice."""
        counts = np.bincount(self.owners // steps).tolist()
        return tuple(size for count in counts for size in even_chunks(count, most))

    def averaging(self) -> csr_array:
        lengths = self.parts.ends - self.parts.starts
        shares = lengths / np.bincount(self.owners, lengths)[self.owners]
        return matrix(
            self.owners, np.arange(len(shares)), shares, (self.owners[-1] + 1, len(shares))
        )


def nodes_of(steps: Steps, weather: Timeline | None, longest: float | None = None) -> Nodes:
    """Follow the records of the weather, at most `longest` seconds apart.

    Between instants that is the trapezoidal rule, with a node on each side of a step's edge.
    """
    length = float(np.median(steps.ends - steps.starts))
    if not steps.are_means:
        return Nodes(steps, np.arange(len(steps.stamps)), length)
    cuts = [steps.starts, steps.ends]
    if weather:
        cuts += [weather.starts, weather.ends] if weather.has_means else [weather.middles]
    spacing = weather.spacing if weather else np.inf
    if longest and min(spacing, length) > 1.01 * longest:
        cuts.append(np.arange(steps.starts[0], steps.ends[-1], longest))
        spacing = np.inf
    edges = np.unique(np.concatenate(cuts))
    starts, ends = edges[:-1], edges[1:]
    owners = np.searchsorted(steps.starts, (starts + ends) / 2, "right") - 1
    inside = (owners >= 0) & (starts < steps.ends[owners]) & (ends - starts > 1e-3)
    starts, ends, owners = starts[inside], ends[inside], owners[inside]
    middles = (starts + ends) / 2
    if not weather or weather.has_means or length < 0.99 * spacing:
        return Nodes(Steps(steps.calendar, middles, starts, ends), owners, length)
    is_last = np.r_[owners[1:] != owners[:-1], True]
    is_first = np.roll(is_last, 1)
    stamps = np.r_[starts, ends[is_last]]
    lows = np.r_[np.where(is_first, starts, np.roll(middles, 1)), middles[is_last]]
    highs, order = np.r_[middles, ends[is_last]], np.argsort(lows)
    parts = Steps(steps.calendar, stamps[order], lows[order], highs[order])
    return Nodes(parts, np.r_[owners, owners[is_last]][order], length)
