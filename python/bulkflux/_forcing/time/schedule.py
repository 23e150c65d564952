"""The times of all the fields of a forcing, from theirs to the nodes and on to the steps."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import numpy as np
import xarray as xr

from bulkflux._base import calendars, remedies
from bulkflux._base.calendars import DAY
from bulkflux._base.errors import InputError, listed, warn
from bulkflux._base.quantities import WINDS
from bulkflux._forcing.time import resample
from bulkflux._forcing.time.resample import SUNLIGHT, Chunks, is_conserved
from bulkflux._forcing.time.steps import (
    Nodes,
    Timing,
    choose_steps,
    finest,
    nodes_of,
    parse_duration,
)
from bulkflux._forcing.time.timeline import Timeline, duration_text, timeline_of

_COARSE_SUN = 3.5 * 3600  # s


class Schedule:
    """A field with one time, or none, holds at all times."""

    def __init__(
        self,
        arrays: Mapping[str, xr.DataArray],
        timing: Timing,
        cyclic: Collection[str] = (),
        files: Mapping[str, str] | None = None,
        assume_means: bool = True,
    ) -> None:
        self.timing, self.files = timing, files or {}
        self.max_gap = parse_duration(timing.max_gap, "The longest gap") if timing.max_gap else 0.0
        self.bridges = bool(self.max_gap) and not timing.mid_month  # Version 1 left them missing.
        timed = {
            n: arrays[n]
            for n in sorted(arrays, key=lambda n: n not in WINDS)
            if "time" in arrays[n].dims
        }
        self.arrays = {name: self._without_gaps(a) for name, a in timed.items() if len(a) != 1}
        times = [array["time"].values for array in self.arrays.values()]
        as_they_are = not timing.step and all(np.array_equal(each, times[0]) for each in times)
        lines = {}
        for name, array in (self.arrays or ({} if timing.step and timing.start else timed)).items():
            is_flux = is_conserved(name, array.attrs.get("units"))
            long_are_means = is_flux and (timing.daily_cycle or (assume_means and not as_they_are))
            long_are_means |= assume_means and not as_they_are and _starts_months(array)
            with self.about(name):
                lines[name] = timeline_of(array, name in cyclic, self.max_gap, long_are_means)
        self.steps = choose_steps(timing, lines if self.arrays else dict([*lines.items()][:1]))
        self.lines: dict[str, Timeline] = {}
        for name in self.arrays:
            with self.about(name):
                self.lines[name] = lines[name].laid_out(self.steps.calendar, self.steps.span)
        self.held = [name for name in timed if name not in self.arrays]
        if timing.daily_cycle and self.arrays.keys().isdisjoint(SUNLIGHT):
            raise InputError(
                f"{remedies.option('daily_cycle')} needs a series of sunlight, in means of a day "
                "or longer. For a constant, or with cloud cover, leave it out."
            )

    def _without_gaps(self, array: xr.DataArray) -> xr.DataArray:
        """In a series at one place, a missing value is a gap that the user may allow."""
        if not self.bridges or array.ndim > 1 or (known := array.notnull().values).sum() < 2:
            return array
        return array[known]

    @contextmanager
    def about(self, name: str) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            where = f" in {self.files[name]}" if name in self.files else ""
            raise InputError(f"{name}{where}: {error}") from None

    def nodes(self, longest: float | None = None) -> Nodes:
        weather = {name: line for name, line in self.lines.items() if not self._is_flux(name)}
        return nodes_of(self.steps, finest(weather), longest)

    def _is_flux(self, name: str) -> bool:
        return is_conserved(name, self.arrays[name].attrs.get("units"))

    def at_nodes(
        self, name: str, array: xr.DataArray, nodes: Nodes, chunks: Chunks, place: dict[str, Any]
    ) -> xr.DataArray:
        """Take one of `arrays`, perhaps on another grid. The result has no coordinates."""
        if name not in self.lines:
            array = array.isel(time=0) if "time" in array.dims else array
            return xr.DataArray(array.data, dims=array.dims, attrs=array.attrs)
        with self.about(name):
            if self.timing.daily_cycle and name in SUNLIGHT:
                values = resample.with_daily_cycle(
                    array, self.lines[name], nodes.parts, place, chunks
                )
            else:
                values = resample.at_nodes(name, array, self.lines[name], nodes, chunks)
        return xr.DataArray(values, dims=array.dims, attrs=array.attrs)

    def warn_if_sampled_coarsely(self) -> None:
        line, stamps = finest(self.lines), self.steps.stamps
        if line and len(stamps) > 1 and np.diff(stamps).min() > 1.2 * line.spacing:
            warn(
                f"The step is longer than the data's, {duration_text(line.spacing)}, and "
                "format_version 1 "
                "takes samples, so heat and water are not conserved. With format_version = 2 "
                "each step gets its mean."
            )

    def notes_on_the_sun(self) -> list[str]:
        """For a formula that takes the sun's height."""
        gaps = np.diff(self.steps.stamps)
        if self.steps.are_means or not len(gaps) or gaps.min() < _COARSE_SUN:
            return []
        return [
            f"The sun is that of instants {duration_text(gaps.min())} apart, which miss its daily "
            f"cycle. For its means, give {remedies.option('step', duration_text(gaps.min()))}."
        ]

    def notes(self) -> list[str]:
        """Return what was assumed or bridged."""
        said: dict[str, list[str]] = {}
        for name, line in self.lines.items():
            for remark in self._remarks(name, line):
                said.setdefault(remark, []).append(name)
        if self.held and (self.arrays or self.timing.step):
            said["one record, which holds at all times"] = self.held
        return [*self.steps.notes, *(f"{listed(names)}: {text}." for text, names in said.items())]

    def _remarks(self, name: str, line: Timeline) -> Iterator[str]:
        if line.assumed:
            yield f"taken as {line.assumed}; if not, give {remedies.interval('NAME', 'instant')}"
        first, last = self.steps.span
        gaps = line._replace(max_gap=0).gaps() & (line.starts[1:] > first) & (line.ends[:-1] < last)
        if (lengths := (line.starts[1:] - line.ends[:-1])[gaps & ~line.gaps()]).size:
            longest = duration_text(round(lengths.max()))
            yield f"interpolated across gaps of up to {longest} ({len(lengths)} in all)"
        if name in SUNLIGHT and not line.has_means and _COARSE_SUN < line.spacing < 0.99 * DAY:
            yield (
                f"taken as instants, {duration_text(line.spacing)} apart, which is too few for the "
                f"sun. If they are means, give {remedies.interval(name, 'end')}, or start or middle"
            )

    def times_of(self, nodes: Nodes) -> xr.DataArray:
        return xr.DataArray(
            calendars.times_at(nodes.parts.stamps, self.steps.calendar), dims="time"
        )


def _starts_months(array: xr.DataArray) -> bool:
    """Nobody samples the weather at the first instant of each month."""
    time = array["time"]
    return (
        len(time) > 2
        and time.dtype.kind in "MO"
        and bool((time.dt.day == 1).all() and (time.dt.hour == 0).all())
    )
