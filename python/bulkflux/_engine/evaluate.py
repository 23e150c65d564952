"""Run a plan on plain numbers and arrays, into new arrays or into those of an earlier result."""

from collections.abc import Mapping
from math import prod
from typing import Literal

import numpy as np
from numpy.typing import DTypeLike

from bulkflux._base.arrays import Array, Shape, Value, common_shape
from bulkflux._base.errors import InputError, listed
from bulkflux._base.results import Fluxes
from bulkflux._engine import kernel
from bulkflux._engine.freshwater_balance import is_balanced, with_mean_removed
from bulkflux._engine.invalid_values import report_invalid
from bulkflux._engine.plan import Plan
from bulkflux._engine.run import Runner, run

_HUGE_PAGE = 2**21  # Bytes
_LARGE = 2 * _HUGE_PAGE  # Bytes from which NumPy asks for huge pages


def evaluate(
    plan: Plan,
    on_invalid: str,
    threads: int | None,
    dtype: DTypeLike,
    values: dict[str, Value],
    *,
    out: Fluxes | None = None,
    whole: bool = True,
    space: int = 0,
    runner: Runner = run,
) -> dict[str, Array]:
    """The last `space` axes are those of the grid. `whole` is false for a chunk of lazy data."""
    arrays = {name: value for name, value in values.items() if not isinstance(value, float)}
    shape = common_shape(arrays)
    if out is None:
        results = _allocate(plan, arrays, shape, dtype)
    else:
        results = _reuse(plan, out, shape)
        values = {name: _copy_if_output(value, results) for name, value in values.items()}
    if is_balanced(plan):
        plan, values = with_mean_removed(plan, values, shape, space, threads)
    tally = runner(plan, values, list(results.values()), threads)
    if tally:
        report_invalid(plan, values, shape, tally, on_invalid, whole=whole)
    return results


def _allocate(
    plan: Plan, arrays: Mapping[str, Array], shape: Shape, dtype: DTypeLike
) -> dict[str, Array]:
    full = [array for array in arrays.values() if array.shape == shape] if len(shape) > 1 else []
    order: Literal["C", "F"] = "F" if full and all(array.flags.fnc for array in full) else "C"
    empty = np.empty if 8 * prod(shape) < _LARGE else _empty_on_huge_pages
    return {
        name: empty(shape, np.uint8 if name == "flag" else dtype, order) for name in plan.outputs
    }


def _empty_on_huge_pages(shape: Shape, dtype: DTypeLike, order: Literal["C", "F"]) -> Array:
    """On Linux NumPy asks for huge pages from 4 MB on, but only the whole ones in an array count.

    So this starts at the edge of one. Small pages take much longer to touch for the first time.
    """
    size = prod(shape) * np.dtype(dtype).itemsize
    if size < _LARGE:
        return np.empty(shape, dtype, order)
    room = np.empty((-(-size // _HUGE_PAGE) + 1) * _HUGE_PAGE, np.uint8)
    start = -kernel.address(room) % _HUGE_PAGE
    return room[start : start + size].view(dtype).reshape(shape, order=order)


def _reuse(plan: Plan, out: Fluxes, shape: Shape) -> dict[str, Array]:
    remedy = "Pass the result of a call like this one, or leave out= out."
    if out.keys() != plan.outputs.keys():
        raise InputError(f"out holds {listed(out)}, not {listed(plan.outputs)}. {remedy}")
    results = {name: out._arrays[name] for name in plan.outputs}
    if not all(isinstance(array, np.ndarray) for array in results.values()):  # Lazy, or scalars
        results = {name: np.empty(array.shape, array.dtype) for name, array in results.items()}
    in_c_order = all(array.flags.c_contiguous for array in results.values())
    for name, array in results.items():
        if out.units[name] != plan.unit_names[name]:
            problem = f"is in {out.units[name]}, not {plan.unit_names[name]}"
        elif array.shape != shape:
            problem = f"has the shape {array.shape}, and the inputs {shape}"
        elif not (array.flags.carray if in_c_order else array.flags.farray):
            problem = "is read-only or not contiguous"
        elif array.dtype not in ((np.uint8,) if name == "flag" else (np.float32, np.float64)):
            problem = f"holds {array.dtype}"
        else:
            continue
        raise InputError(f"{name} in out {problem}. {remedy}")
    return results


def _copy_if_output(value: Value, results: dict[str, Array]) -> Value:
    """Copy an input that is also about to be overwritten as an output."""
    if isinstance(value, float) or not any(np.may_share_memory(value, r) for r in results.values()):
        return value
    return value.copy()
