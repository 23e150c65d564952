"""A picture of a forcing's budget: each term through time, and the mean of the sum as a map."""

from pathlib import Path
from typing import Any

from bulkflux._base import calendars
from bulkflux._base.calendars import DAY
from bulkflux._forcing.budget import Budget
from bulkflux._forcing.budget_text import PARTS
from bulkflux._forcing.time.timeline import date_text
from bulkflux._io.figures import draw_map, panels, save, typeset

_FIRST = ("stress", "stress_u", "wind_speed", "air_temperature", "shortwave_down", "precipitation")


def draw_budget(budget: Budget, path: Path) -> None:
    parts = {part.net: part for part in PARTS if part.net in budget.names}
    others = [
        n for n in dict.fromkeys([*_FIRST, *budget.names]) if n in budget.names and n not in parts
    ]
    names = [*parts, *others[: 1 if parts else 4]]
    figure, axes = panels(len(names), 2 if budget.maps else 1, (6.5, 2.8))
    time = budget.dataset["time"].values
    calendar = calendars.calendar_of(time)
    seconds = calendars.seconds(time, calendar)
    days = (seconds - seconds[0]) / DAY
    style: dict[str, Any] = {"marker": "o"} if len(time) < 3 else {}
    for name, (series, *beside) in zip(names, axes, strict=True):
        part = parts.get(name)
        unit = part.unit if part else None
        label = typeset(unit or budget.unit(name))
        for term in [term for term in (part.terms if part else ()) if term in budget.names]:
            words = term.removesuffix("_flux").replace("_", " ")
            series.plot(days, budget.in_time(term, unit), lw=1, label=words, **style)
        series.plot(days, budget.in_time(name, unit), "k", label="net", **style)
        series.set(title=part.title if part else name.replace("_", " ").capitalize(), ylabel=label)
        if part:
            series.legend(
                fontsize="small", loc="center left", bbox_to_anchor=(1, 0.5), frameon=False
            )
        if beside and budget.grid and name in budget.maps:
            grid, means = budget.grid, budget.mean_map(name, unit)
            draw_map(beside[0], grid.longitude, grid.latitude, means, label)
            beside[0].set_title(f"Mean {name.replace('_', ' ')}")
    axes[-1, 0].set_xlabel(f"Days since {date_text(seconds[0], calendar)}")
    save(figure, path)
