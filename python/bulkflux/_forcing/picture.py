"""A picture of a forcing's budget: each term through time, and the mean of the sum as a map."""

from pathlib import Path
from typing import Any

import numpy as np

from bulkflux._base import calendars
from bulkflux._base.calendars import DAY
from bulkflux._forcing.budget import PARTS, Budget
from bulkflux._forcing.time.timeline import date_text
from bulkflux._io.figures import panels, save, typeset

_OTHERS = ("stress", "wind_speed", "air_temperature", "shortwave_down", "precipitation")


def draw_budget(budget: Budget, path: Path) -> None:
    rows = [
        (title, unit, [name for name in terms if name in budget.names], net)
        for title, unit, terms, net, *_ in PARTS
        if net in budget.names
    ]
    others = [
        name
        for name in (*_OTHERS, *budget.names)
        if name in budget.names and name not in [row[3] for row in rows]
    ]
    for name in [*dict.fromkeys(others)][: 1 if rows else 4]:
        rows.append(
            (name.replace("_", " ").capitalize(), budget.dataset[name].attrs["units"], [], name)
        )
    figure, axes = panels(len(rows), 2 if budget.maps and budget.has_area else 1, (6, 2.8))
    time = budget.dataset["time"].values
    calendar = calendars.calendar_of(time)
    seconds = calendars.seconds(time, calendar)
    days, marker = (seconds - seconds[0]) / DAY, "o" if len(time) < 3 else None
    for (title, unit, terms, net), (series, *maps) in zip(rows, axes, strict=True):
        for name in terms:
            label = name.removesuffix("_flux").replace("_", " ")
            series.plot(days, budget.in_time(name, unit), lw=1, marker=marker, label=label)
        series.plot(days, budget.in_time(net, unit), "k", marker=marker, label="net")
        series.set(title=title, ylabel=typeset(unit))
        if terms:
            series.legend(fontsize="small", ncols=3, frameon=False)
        for axis in maps:
            _draw_map(axis, budget, net, unit)
    axes[-1, 0].set_xlabel(f"Days since {date_text(seconds[0], calendar)}")
    save(figure, path)


def _draw_map(axis: Any, budget: Budget, name: str, unit: str) -> None:
    grid, values = budget.grid, budget.mean_map(name, unit)
    assert grid is not None
    known = values[~np.isnan(values)]
    limits: dict[str, Any] = {}
    if known.size and known.min() < 0 < known.max():
        size = np.percentile(np.abs(known), 99)
        limits = {"cmap": "RdBu_r", "vmin": -size, "vmax": size}
    longitude = np.unwrap(np.unwrap(grid.longitude, period=360, axis=0), period=360)
    mesh = axis.pcolormesh(
        longitude,
        grid.latitude,
        values,
        shading="gouraud" if not grid.is_regular else "nearest",
        rasterized=True,
        **limits,
    )
    axis.set(facecolor="0.85", title="Mean", xlabel="Longitude", ylabel="Latitude")
    axis.figure.colorbar(mesh, ax=axis, label=typeset(unit))
