"""Total derivatives of a plan's outputs, by finite differences of the kernel on plain arrays.

The schemes are smooth only in pieces. They jump between bands of wind and of stability, and by
about their tolerance wherever an iteration takes one more pass. So the step is small enough to stay
within a piece nearly always, and a point with an edge inside its step uses the other side.
"""

from collections.abc import Collection, Iterator, Mapping
from math import prod
from types import EllipsisType
from typing import NamedTuple

import numpy as np

from bulkflux._base.arrays import Array, Index, Shape, Spread, Value, pieces
from bulkflux._engine import kernel
from bulkflux._engine.plan import Plan
from bulkflux._engine.run import run

_STEP = 1e-6  # As a share of the input's possible range
_AGREEMENT = 2e-3  # Changes over successive steps that differ by less than this share are smooth.
_ROUNDING = 1e-11  # A change below this share of the output says nothing about smoothness.
_POINTS_AT_ONCE = 2**18
Where = Index | EllipsisType


class Slopes(NamedTuple):
    rows: Array  # Its first axis is that of `differentiable_outputs`. NaN where the output is NaN.
    unreliable: Array  # True at the points where some output is smooth on neither side


def differentiable_outputs(plan: Plan) -> list[str]:
    return [name for name in plan.outputs if name != "flag"]


def slopes_in_pieces(
    plan: Plan, values: Mapping[str, Value], by: Collection[str], shape: Shape, threads: int | None
) -> Iterator[tuple[Where, dict[str, Slopes]]]:
    """Yield the index of each piece of `shape`, and its slopes by some inputs in the plan's units.

    The plan must be in double precision, and have no masked value.
    """
    if 0 in shape:
        return
    padded = shape or (1,)
    fields = {n: v if isinstance(v, float) else Spread(v, padded) for n, v in values.items()}
    for _, index in pieces(padded, _POINTS_AT_ONCE):
        where = index if shape else ...
        part = np.broadcast_to(0, shape)[where].shape
        inputs = {n: v if isinstance(v, float) else v[index].ravel() for n, v in fields.items()}
        centre, slopes = _outputs(plan, inputs, prod(part), threads), {}
        for name in by:
            rows, unreliable = _slopes(plan, inputs, name, centre, threads)
            slopes[name] = Slopes(rows.reshape(len(rows), *part), unreliable.reshape(part))
        yield where, slopes


def _outputs(plan: Plan, inputs: Mapping[str, Value], size: int, threads: int | None) -> Array:
    """Return a row for each output but the flag. An impossible input silently gives NaN."""
    rows = np.empty((len(differentiable_outputs(plan)), size))
    remaining = iter(rows)
    results = [np.empty(size, np.uint8) if n == "flag" else next(remaining) for n in plan.outputs]
    run(plan, inputs, results, threads)
    return rows


def _slopes(
    plan: Plan, inputs: Mapping[str, Value], name: str, centre: Array, threads: int | None
) -> Slopes:
    rule, unit = kernel.rules(plan.options)[name], plan.inputs[name]
    step = _STEP * (rule.highest - rule.lowest) / unit.scale
    x = np.broadcast_to(np.asarray(inputs[name], float), centre.shape[1:])
    if (filler := dict(plan.request.fill_gaps).get(name)) is not None:
        x = np.where(np.isnan(x), (filler - unit.offset) / unit.scale, x)

    def outputs_at(steps: int, points: slice | Array = slice(None)) -> Array:
        moved = x[points] + steps * step
        if rule.never_negative:  # Zero is the edge of its range, though the kernel takes less.
            moved[(moved < 0) & (x[points] >= 0)] = np.inf
        others = {n: v if isinstance(v, float) else v[points] for n, v in inputs.items()}
        return _outputs(plan, others | {name: moved}, moved.size, threads)

    below, above = outputs_at(-1), outputs_at(1)
    change = (above - below) / 2
    is_rough = ~_is_small(above - 2 * centre + below, change, centre) & ~np.isnan(centre)
    unreliable = np.zeros(x.shape, bool)
    if (points := np.flatnonzero(is_rough.any(axis=0))).size:
        near = {-1: below[:, points], 0: centre[:, points], 1: above[:, points]}
        stencil = np.stack([near[k] if k in near else outputs_at(k, points) for k in range(-3, 4)])
        one_sided, has_smooth_side = _change_on_smooth_side(stencil)
        change[:, points] = np.where(is_rough[:, points], one_sided, change[:, points])
        unreliable[points] = np.any(is_rough[:, points] & ~has_smooth_side, axis=0)
    return Slopes(change / step, unreliable)


def _is_small(error: Array, change: Array, output: Array) -> Array:
    return np.abs(error) <= _AGREEMENT * np.abs(change) + _ROUNDING * np.abs(output)


def _change_on_smooth_side(stencil: Array) -> tuple[Array, Array]:
    """Return the change per step at the middle of seven values, and whether a side is smooth.

    At a corner both sides are, and their mean is taken. If neither is, the least change is.
    """
    changes = np.diff(stencil, axis=0)
    first, second, third = changes[[2, 3]], changes[[1, 4]], changes[[0, 5]]  # Outward, each way
    sides = (3 * first - second) / 2  # Of second order
    is_smooth = _is_small(first - 2 * second + third, first, stencil[3])
    count = is_smooth.sum(axis=0)
    mean = np.sum(sides, axis=0, where=is_smooth) / np.maximum(count, 1)
    gentlest = np.argmin(np.nan_to_num(np.abs(changes), nan=np.inf), axis=0, keepdims=True)
    return np.where(count, mean, np.take_along_axis(changes, gentlest, 0)[0]), count > 0
