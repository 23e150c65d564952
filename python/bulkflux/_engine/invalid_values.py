"""What to tell the caller about the impossible values that the kernel found."""

import re
from collections.abc import Mapping
from math import inf, isfinite, isnan, prod

import numpy as np

from bulkflux._base import remedies
from bulkflux._base.arrays import Shape, Spread, Value, pieces
from bulkflux._base.errors import InputError, warn
from bulkflux._base.quantities import QUANTITIES, Input
from bulkflux._base.units import Unit, units_of
from bulkflux._engine import kernel
from bulkflux._engine.plan import Plan
from bulkflux._engine.run import Tally

POLICIES = ("warn", "raise", "ignore")


def report_invalid(
    plan: Plan,
    values: Mapping[str, Value],
    shape: Shape,
    tally: Tally,
    on_invalid: str,
    *,
    whole: bool,
) -> None:
    """Raise or warn about impossible values; `whole` is false for one chunk of lazy data."""
    findings = []
    for name, (count, first) in tally.items():
        rule = kernel.rules(plan.options)[name]
        index = tuple(map(int, np.unravel_index(first, shape)))
        where = f"at index {index[0] if len(index) == 1 else index}" if index else "given"
        where += "" if whole else " of a chunk"
        if name not in values:  # The kernel also checks the speed that two components make.
            findings.append(
                f"wind_u and wind_v make a speed above {rule.highest:g} m s-1 at "
                f"{_points(count)}, the first {where}"
            )
            continue
        unit = plan.inputs[name]
        value, gaps = _value_at(values[name], shape, index), dict(plan.request.fill_gaps)
        origin = ""
        if isnan(value) and name in gaps:
            value, origin = (gaps[name] - unit.offset) / unit.scale, ", filled into a gap"
        if rule.lowest <= value * unit.scale + unit.offset <= rule.highest:
            findings.append(
                f"{name} is more or less than air of that temperature can have at "
                f"{_points(count)}, the first ({value:g}{origin}) {where}"
            )
            continue
        possible = _describe_range(rule, unit)
        seen = _range_if_all_impossible(name, values, shape, rule, unit)
        if seen:
            likely = _likely_unit(name, rule, *seen)
            if whole or (likely and likely.name != "degF"):
                raise InputError(_describe_mistake(name, seen, unit, possible, likely))
        finding = (
            f"{name} is outside its possible range of {possible} at {_points(count)}, "
            f"the first ({value:g}) {where}"
        )
        likely = _likely_unit(name, rule, value, value)
        if likely and 2 * count > prod(shape):
            finding += f"; if its unit is {likely.name!r}, {_how_to_declare(name, likely)}"
        findings.append(finding)
    message = "; ".join(findings)
    if on_invalid == "raise":
        raise InputError(
            f"{message}. Correct those values, or pass on_invalid='warn' to skip them."
        )
    if on_invalid == "warn":
        warn(f"{message}. Those points have no result, and are flagged INVALID.")


def _points(count: int) -> str:
    return "1 point" if count == 1 else f"{count} points"


def _describe_range(rule: Input, unit: Unit) -> str:
    lowest, highest = ((bound - unit.offset) / unit.scale for bound in rule[:2])
    return f"{lowest:g} to {highest:g}" + ("" if unit.name == "1" else f" {unit.name}")


def _value_at(value: Value, shape: Shape, index: tuple[int, ...]) -> float:
    return value if isinstance(value, float) else float(np.broadcast_to(value, shape)[index])


def _range_if_all_impossible(
    name: str, values: Mapping[str, Value], shape: Shape, rule: Input, unit: Unit
) -> tuple[float, float] | None:
    """Return the least and greatest value over the sea, unless one of them is possible."""
    value, mask = values[name], values.get("mask")
    if isinstance(value, float):
        return value, value
    sea = None if mask is None or name == "mask" else Spread(np.asanyarray(mask), shape)
    shape = value.shape if sea is None else shape
    spread = Spread(value, shape)
    least, greatest = inf, -inf
    for _, index in pieces(shape, 2**16):
        with np.errstate(all="ignore"):
            piece = spread[index].astype(float)
            piece = piece[~np.isnan(piece) & (True if sea is None else sea[index] > 0)]
            converted = piece * unit.scale + unit.offset
        if np.any((converted >= rule.lowest) & (converted <= rule.highest)):
            return None
        least, greatest = piece.min(initial=least), piece.max(initial=greatest)
    return float(least), float(greatest)


def _likely_unit(name: str, rule: Input, least: float, greatest: float) -> Unit | None:
    """Return the usual unit in which the values would be possible and most ordinary."""
    if not isfinite(greatest - least):
        return None
    if least == greatest and re.fullmatch(r"-?99+(\.9*)?", f"{least:g}"):  # A missing code
        return None
    found = kernel.build().likely_unit_name(kernel.INPUTS[name], *rule[:3], least, greatest)
    word = found.decode().strip()
    if name == "cloud_fraction" and word == "%" and greatest <= 10:  # As observers report it
        word = "okta" if greatest <= 8 else "tenths"
    return next((unit for unit in units_of(QUANTITIES[name].kind) if unit.name == word), None)


def _how_to_declare(name: str, unit: Unit) -> str:
    word = "fraction" if unit.name == "1" else unit.name
    other = ", or as 'tenths' if it is in those" if word == "okta" else ""
    return f"declare it with {remedies.unit(name, word)}{other}"


def _describe_mistake(
    name: str, seen: tuple[float, float], unit: Unit, possible: str, likely: Unit | None
) -> str:
    span = f"{seen[0]:g}" if seen[0] == seen[1] else f"{seen[0]:g} to {seen[1]:g}"
    problem = f"Every value of {name} ({span}) is outside its possible range of {possible}."
    if likely is None:
        return (
            f"{problem} Check that it is the right variable, in {unit.name!r} or with its unit "
            f"declared ({remedies.unit(name, 'UNIT')}), and that missing values are NaN."
        )
    looks = {"1": "a fraction", "K": "K (kelvin)"}.get(likely.name, likely.name)
    return f"{problem} It looks like {looks}: {_how_to_declare(name, likely)}."
