"""What a call on fields from files assumes, and what their reader has to say of them."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from bulkflux._base import remedies
from bulkflux._base.description import ASSUMED, description_in
from bulkflux._base.errors import listed, warn
from bulkflux._base.quantities import QUANTITIES
from bulkflux._base.units import system_unit, with_unit
from bulkflux._containers.unwrap import Field
from bulkflux._engine import kernel
from bulkflux._engine.plan import Plan

_HEIGHTS = ("wind_height", "temperature_height")


class Assumptions(NamedTuple):
    values: dict[str, str]  # The inputs that nobody gave, and their defaults
    units: dict[str, str]  # The inputs that state no unit, and the one taken
    notes: list[str]
    matter: bool  # Whether they could well change the result

    def phrases(self) -> list[str]:
        values = (f"{name} {value}" for name, value in self.values.items())
        return [*values, *(f"{name} in {unit}" for name, unit in self.units.items())]


def defaults_of(plan: Plan) -> dict[str, str]:
    defaults = {}
    for name in plan.used:
        if name not in plan.inputs and name != "mask":
            unit = system_unit(QUANTITIES[name].kind, plan.request.units)
            default = kernel.rules(plan.options)[name].typical / unit.scale
            defaults[name] = with_unit(default, unit.name)
    return defaults


def assumptions_of(plan: Plan, fields: Mapping[str, Field]) -> Assumptions | None:
    """Return None unless some field came through `read`."""
    described = {name: d for name, field in fields.items() if (d := description_in(field.attrs))}
    if not described:
        return None
    filled = dict(plan.request.fill_gaps)
    heeds_ice = "ice_fraction" in plan.inputs or str(plan.request.scheme).startswith("sea_ice")
    units, notes, foreign = {}, [], False
    for name, description in described.items():
        stated = fields[name].unit or name in plan.declared
        if description.unit and description.unit.origin == ASSUMED and not stated:
            units[name] = plan.inputs[name].name
            foreign |= description.source != name  # Our own names imply our units.
        notes += [*description.notes, "" if heeds_ice else description.ice]
        notes.append("" if name in filled else description.gaps)
    values, notes = defaults_of(plan), list(dict.fromkeys(filter(None, notes)))
    matter = foreign or bool(notes) or any(name in values for name in _HEIGHTS)
    return Assumptions(values, units, notes, matter)


def record(plan: Plan, fields: Mapping[str, Field], notes: Sequence[str] = ()) -> dict[str, str]:
    """Return a result's attributes for its files and assumptions. In Python, warn of them too."""
    files = dict.fromkeys(path for field in fields.values() for path in field.sources)
    attrs = {"source_files": ", ".join(files)} if files else {}
    found = assumptions_of(plan, fields)
    if notes:
        found = found or Assumptions(defaults_of(plan), {}, [], True)
        found = found._replace(notes=[*found.notes, *notes], matter=True)
    if found is None:
        return attrs
    if found.matter and remedies.in_python():  # A command has listed them already.
        warn(" ".join([*_as_sentence(found), *found.notes]))
    said = {"assumptions": "; ".join(found.phrases()), "notes": " ".join(found.notes)}
    return attrs | {key: text for key, text in said.items() if text}


def _as_sentence(found: Assumptions) -> list[str]:
    if not found.phrases():
        return []
    answers = [remedies.constant(name, "...") for name in found.values]
    answers += ["input_units={...}"] if found.units else []
    return [
        f"The data do not say, so these are assumed: {listed(found.phrases())}. "
        f"Give {listed(answers, 'or')} to change that."
    ]
