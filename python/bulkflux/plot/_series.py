"""Outputs through time, with their error bands."""

from collections.abc import Hashable, Iterable
from typing import Any, Literal, NamedTuple

import numpy as np
import xarray as xr
from matplotlib.dates import ConciseDateFormatter
from matplotlib.figure import Figure

from bulkflux._base import calendars
from bulkflux._base.arrays import Array
from bulkflux._base.errors import InputError
from bulkflux._io.common.slabs import compute_dataset
from bulkflux._io.read_results import UNCERTAINTY
from bulkflux.plot._layout import (
    Limits,
    Pair,
    Panels,
    limits_by_name,
    make_panels,
    title_of,
    unit_of,
)
from bulkflux.plot._periods import Average, Period, dates_of, holds_dates, periods_of
from bulkflux.plot._results import Result, as_dataset, names_to_draw, selected, with_uncertainty

_LONG_GAP = 10  # In usual steps. No line crosses one.


class _Abscissa(NamedTuple):
    values: Array  # Rising
    label: str
    gaps: Array  # The positions before which the line breaks


def series(
    result: Result,
    outputs: str | Iterable[str] | None = None,
    *,
    uncertainty: Result | None = None,
    average: Average | None = None,
    limits: Limits | None = None,
    label: str | None = None,
    units: Literal["si", "cgs"] | None = None,
    size: Pair | None = None,
    ax: Panels | None = None,
) -> Figure:
    """Draw outputs along a result's one axis, usually time, with one panel for each.

    Parameters
    ----------
    result
        What `fluxes`, `ocean_forcing` or `warm_layer` gave, one variable of it, or its file.
    outputs
        The names to draw. By default the stress and the sensible and latent heat fluxes.
    uncertainty
        What `bulkflux.uncertainty` gave for the same data. It becomes a band of one standard
        deviation. By default the band comes from the result's NAME_uncertainty, if it has one.
    average
        Draw the mean of each "day", "month", "season" (DJF, MAM, JJA, SON) or "year"; or of each
        "calendar_month" or "calendar_season", over all years. Records have equal weights, and
        missing ones are left out. An open circle marks a mean of fewer than half as many values
        as the fullest has. Sensor errors are taken as systematic: the band is the mean of the
        standard deviations, and does not shrink with the number of records.
    limits
        Of the vertical axis, in the output's unit: (low, high), or {name: (low, high)}.
    label
        The line's name in a legend, for several results on the same axes.
    units
        The system of outputs that state no unit, as in a CSV file. No value is converted.
    size
        The figure's width and height in inches.
    ax
        Your own matplotlib axes, one for each output.

    Examples
    --------
    >>> import bulkflux, pandas as pd
    >>> wind = pd.Series([6.0, 8.0, 11.0], pd.date_range("2024-01-01", periods=3))
    >>> r = bulkflux.fluxes(wind_speed=wind, air_temperature=18, relative_humidity=75, sst=20)
    >>> figure = bulkflux.plot.series(r, "latent_heat_flux", limits=(-250, 0))
    >>> figure.axes[0].get_ylabel()
    'W m⁻²'
    """
    dataset = as_dataset(result)
    names = names_to_draw(dataset, outputs)
    ranges = limits_by_name(limits, names)
    data = selected(dataset, names, units)
    if uncertainty is not None:
        data = with_uncertainty(data, names, uncertainty)
    data = data.squeeze() if max(data.sizes.values(), default=1) > 1 else data
    if len(data.dims) != 1:
        raise InputError(
            f"A series has one axis, but this result has {tuple(data.dims) or 'none'}. Select a "
            "point or take a mean, as with xarray's .sel or .mean; or draw maps of a grid."
        )
    (dim,) = data.dims
    data = compute_dataset(xr.broadcast(data)[0])
    periods = periods_of(data, average)[1] if average else []
    if periods:
        abscissa = _period_abscissa(periods)
    else:
        abscissa, order = _record_abscissa(data, dim)
        data = data.isel({dim: order})

    figure, axes = make_panels((len(names), 1), ax, size, (7, 0.5 + 1.8 * len(names)), sharex=True)
    for panel, name in zip(axes[:, 0], names, strict=True):
        values = data[name].values.astype(float)
        errors = data[name + UNCERTAINTY].values if name + UNCERTAINTY in data else None
        if periods:
            _draw_means(panel, abscissa, periods, values, errors, label)
        else:
            _draw_line(panel, abscissa, values, errors, label=label, lw=0.7)
        panel.set_title(title_of(data[name]), loc="left", fontsize="medium", parse_math=False)
        panel.set_ylabel(unit_of(data[name]))
        if name in ranges:
            panel.set_ylim(ranges[name])
        panel.ticklabel_format(axis="y", scilimits=(-3, 5), useMathText=True, useOffset=False)
        panel.grid(True, alpha=0.3)
        _set_ticks(panel, abscissa, periods)
    axes[-1, 0].set_xlabel(abscissa.label, parse_math=False)
    if label:
        axes[0, 0].legend(fontsize="small")
    return figure


def _on_axis(dates: Array) -> tuple[Array, str]:
    """Return dates as matplotlib can draw them, and the axis's label."""
    if dates.dtype.kind == "M":
        return dates, ""
    calendar = dates[0].calendar
    seconds = calendars.seconds(dates, calendar)
    return (seconds - seconds.min()) / calendars.DAY, f"Days since {dates.min()} ({calendar})"


def _record_abscissa(data: xr.Dataset, dim: Hashable) -> tuple[_Abscissa, Array]:
    """Return it with the order of the records along it."""
    days = (c for c in data.coords.values() if c.ndim and c.attrs.get("units") == "day")
    along = dates_of(data)
    along = next(days, data[dim]) if along is None else along
    x, label = along.values, str(along.name)
    if holds_dates(x):
        x, label = _on_axis(x)
    elif x.dtype.kind not in "iuf" or along.name not in data.coords:
        x, label = np.arange(len(x)), "Record"
    order = np.argsort(x, kind="stable")[: np.count_nonzero(~np.isnan(x))]
    steps = np.diff(x[order])
    long = steps > _LONG_GAP * np.median(steps) if len(steps) > 1 else []
    return _Abscissa(x[order], label, 1 + np.flatnonzero(long)), order


def _period_abscissa(periods: list[Period]) -> _Abscissa:
    numbers = np.array([period.number for period in periods])
    gaps = 1 + np.flatnonzero(np.diff(numbers) > 1)
    if periods[0].middle is None:
        return _Abscissa(numbers, "", gaps)
    return _Abscissa(*_on_axis(calendars.as_index(np.array([p.middle for p in periods]))), gaps)


def _draw_line(
    panel: Any, abscissa: _Abscissa, values: Array, errors: Array | None, **style: Any
) -> Any:
    """Return the line's colour."""
    gaps = abscissa.gaps
    x, y = np.insert(abscissa.values, gaps, abscissa.values[gaps]), np.insert(values, gaps, np.nan)
    colour = panel.plot(x, y, **style)[0].get_color()
    known = np.pad(~np.isnan(y), 1)
    alone = known[1:-1] & ~known[:-2] & ~known[2:]  # A line and a band would leave these out.
    if alone.any():
        panel.plot(x[alone], y[alone], ".", color=colour, ms=2)
    if errors is not None:
        spread = np.insert(errors.astype(float), gaps, np.nan)
        low, high = y - spread, y + spread
        panel.fill_between(x, low, high, color=colour, alpha=0.25, lw=0)
        if alone.any():
            panel.vlines(x[alone], low[alone], high[alone], color=colour, alpha=0.25, lw=3)
    return colour


def _draw_means(
    panel: Any, abscissa: _Abscissa, periods: list[Period], values: Array, errors: Array | None,
    label: str | None,
) -> None:  # fmt: skip
    groups = [period.records[~np.isnan(values[period.records])] for period in periods]
    counts = np.array([len(group) for group in groups])
    means = _means(values, groups)
    spread = None if errors is None else _means(errors, groups)
    marker = "o" if len(periods) <= 60 else ""
    colour = _draw_line(panel, abscissa, means, spread, label=label, lw=1.2, marker=marker, ms=4)
    if (thin := 2 * counts < counts.max()).any():
        panel.plot(abscissa.values[thin], means[thin], "o", color=colour, mfc="white", ms=4)


def _means(values: Array, groups: list[Array]) -> Array:
    known = (values[group][~np.isnan(values[group])] for group in groups)
    return np.array([part.mean(dtype=float) if part.size else np.nan for part in known])


def _set_ticks(panel: Any, abscissa: _Abscissa, periods: list[Period]) -> None:
    labels = [period.label for period in periods]
    if periods and (periods[0].middle is None or len(periods) <= 6):
        panel.set_xticks(abscissa.values, labels)
    elif abscissa.values.dtype.kind == "M":
        panel.xaxis.set_major_formatter(ConciseDateFormatter(panel.xaxis.get_major_locator()))
        if not periods:
            panel.margins(x=0.005)
