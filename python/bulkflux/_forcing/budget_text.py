"""A forcing's budget in words: each term of heat and water, and what was filled or assumed."""

from collections.abc import Iterator
from typing import NamedTuple

from bulkflux._base import calendars
from bulkflux._base.calendars import DAY
from bulkflux._containers.cell_bounds import bounds_of
from bulkflux._engine.flags import Flag
from bulkflux._forcing.budget import Budget
from bulkflux._forcing.space.grid import MASK
from bulkflux._forcing.terms import HEAT_TERMS, WATER_GAINS
from bulkflux._forcing.time.timeline import date_text


class Part(NamedTuple):
    title: str
    unit: str
    terms: tuple[str, ...]
    net: str
    total_unit: str  # Of the integral over the sea
    total_scale: float  # That unit, in `unit` times m2


PARTS = (
    Part("Heat into the ocean", "W m-2", HEAT_TERMS, "net_heat_flux", "TW", 1e12),
    Part(
        "Fresh water into the ocean", "mm day-1", (*WATER_GAINS, "evaporation"), "freshwater_flux",
        "Sv", 1e9 * DAY,
    ),
)  # fmt: skip
_RECORDED = {
    "fill_gaps": "Gaps filled with", "changes": "Changed", "radiation": "Radiation",
    "assumptions": "Assumed",
}  # fmt: skip


def budget_text(budget: Budget) -> str:
    """An atmosphere has no budget, and gets only its means."""
    of_fluxes = {*budget.names} - {"shortwave_flux", *WATER_GAINS}
    parts = [part for part in PARTS if not of_fluxes.isdisjoint([part.net, *part.terms])]
    lines = [_title(budget), *(line for part in parts for line in _part(budget, part))]
    shown = {name for part in parts for name in (part.net, *part.terms)}
    if others := [name for name in budget.names if name not in shown]:
        lines.append("Other means" if parts else "Means")
        lines += [f"  {name:24}{budget.mean(name):10.4g} {budget.unit(name)}" for name in others]
    return "\n".join([*lines, *_remarks(budget)])


def _title(budget: Budget) -> str:
    time = budget.dataset["time"]
    bounds, calendar = bounds_of(time.variable), calendars.calendar_of(time.values)
    edges = calendars.seconds((time if bounds is None else bounds).values, calendar)
    first, last = (date_text(edge, calendar) for edge in (edges.min(), edges.max()))
    title = f"Budget of {len(time)} record{'s' * (len(time) > 1)}, {first} to {last}"
    if budget.grid:
        title += f", over {max(map(budget.area, budget.names), default=0) / 1e6:,.0f} km2"
    return f"{title}:"


def _part(budget: Budget, part: Part) -> Iterator[str]:
    """What the terms leave unexplained is restoring, a balance, or the ice's own flux."""
    yield f"{part.title}, {part.unit}"
    means = {name: budget.mean(name, part.unit) for name in part.terms if name in budget.names}
    yield from (f"  {name:24}{mean:10.3f}" for name, mean in means.items())
    if part.net in budget.names:
        net = budget.mean(part.net, part.unit)
        if means and abs(rest := net - sum(means.values())) > 1e-4 * max(map(abs, means.values())):
            yield f"  {'other':24}{rest:10.3f}"
        total = f"   ({net * budget.area(part.net) / part.total_scale:.4g} {part.total_unit})"
        yield f"  {'net imbalance':24}{net:10.3f}{total if budget.grid else ''}"


def _remarks(budget: Budget) -> Iterator[str]:
    attrs = budget.dataset.attrs
    words = {bit: str(bit.name).lower().replace("_", " ") for bit in Flag if budget.flags[bit]}
    if shares := [f"{100 * budget.flags[b] / budget.points:.3g} % {w}" for b, w in words.items()]:
        yield f"Of the values: {', '.join(shares)}."
    if "regridding" in attrs and budget.flags[Flag.FILLED]:
        yield "A cell with only land or gaps around it in the data is filled from the nearest sea."
        if MASK not in budget.dataset.coords:
            yield "The grid has no mask, so all its cells count as sea."
    yield from (f"{word}: {attrs[key]}." for key, word in _RECORDED.items() if key in attrs)
    if "notes" in attrs:
        yield attrs["notes"]
