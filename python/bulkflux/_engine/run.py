"""Run a plan on arrays: in pieces, so that memory stays small and Ctrl-C works, and on threads."""

import os
import threading
from collections.abc import Callable, Iterator, Mapping
from typing import TypeVar

import numpy as np

from bulkflux._base.arrays import Array, Index, Shape, Spread, Value, is_ready, pieces
from bulkflux._engine import kernel
from bulkflux._engine.plan import Plan

# Points in a piece. The least is worth a thread; the most stays brief for the slowest scheme;
# pieces that must be copied stay in cache.
_LEAST, _MOST, _MOST_COPIED = 2**15, 2**19, 2**16

# For each input with impossible values: their number, and the flat position of the first.
Tally = dict[str, tuple[int, int]]
Runner = Callable[[Plan, Mapping[str, Value], list[Array], int | None], Tally]
_Item = TypeVar("_Item")


def available_threads() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def run(
    plan: Plan, values: Mapping[str, Value], results: list[Array], threads: int | None
) -> Tally:
    """Fill `results`, which share one shape and are all in C order or all in Fortran order."""
    shape, size = results[0].shape, results[0].size
    if size == 0:
        return {}
    if not results[0].flags.c_contiguous:
        return _run_transposed(plan, values, results, threads)
    ready = all(isinstance(v, float) or (v.size == size and is_ready(v)) for v in values.values())
    if ready and size < 2 * _LEAST:
        return call_kernel(plan, [*values.values(), *results], size)

    threads = threads or available_threads()
    most = min(max(size // (4 * threads), _LEAST), _MOST if ready else _MOST_COPIED)
    if ready:
        shape = (size,)
        values = {name: v if isinstance(v, float) else v.reshape(-1) for name, v in values.items()}
    fields = [v if isinstance(v, float) else Spread(v, shape) for v in values.values()]
    results = [result.reshape(shape) for result in results]
    found: list[Tally] = []

    def work(piece: tuple[int, Index]) -> None:
        start, index = piece
        sinks = [result[index] for result in results]
        sources = [field if isinstance(field, float) else field[index] for field in fields]
        tally = call_kernel(plan, [*sources, *sinks], sinks[0].size)
        if tally:
            found.append({name: (count, start + at) for name, (count, at) in tally.items()})

    _share(work, pieces(shape, most), min(threads, size // _LEAST))
    return merge_tallies(found, size)


def _run_transposed(
    plan: Plan, values: Mapping[str, Value], results: list[Array], threads: int | None
) -> Tally:
    shape = results[0].shape
    turned = {
        name: v if isinstance(v, float) else v.reshape(_padded(v.shape, shape), order="A").T
        for name, v in values.items()
    }
    tally = run(plan, turned, [result.T for result in results], threads)
    return {
        name: (count, int(np.ravel_multi_index(np.unravel_index(at, shape, order="F"), shape)))
        for name, (count, at) in tally.items()
    }


def _padded(shape: Shape, full: Shape) -> Shape:
    return (1,) * (len(full) - len(shape)) + shape


def call_kernel(
    plan: Plan, fields: list[Value], points: int, records: int = 1, state: int = 0
) -> Tally:
    """Run on the plan's inputs and then its outputs, each a number or an array that is ready."""
    integers, reals = [*plan.integers], [*plan.reals]
    at_integer, at_real = len(integers) - 3 * len(fields), 2
    for field in fields:
        if isinstance(field, float):
            reals[at_real] = field
        else:
            integers[at_integer + 1] = kernel.STORAGE[field.dtype.char]
            integers[at_integer + 2] = kernel.address(field)
        at_integer += 3
        at_real += 3
    faulty, tally = kernel.build(plan.request.precision).run(
        integers, reals, points, records, state, len(kernel.INPUTS)
    )
    if not faulty:
        return {}
    rows = zip(kernel.INPUTS, tally.tolist(), strict=True)
    return {name: (count, first - 1) for name, (count, first) in rows if count}


def merge_tallies(tallies: list[Tally], size: int) -> Tally:
    merged: Tally = {}
    for tally in tallies:
        for name, (count, at) in tally.items():
            earlier, first = merged.get(name, (0, size))
            merged[name] = (earlier + count, min(first, at))
    return merged


def _share(work: Callable[[_Item], None], items: Iterator[_Item], threads: int) -> None:
    """Work through the items on this thread and some helpers.

    The helpers live only for the call, so there is no pool for `fork` to break.
    """
    lock = threading.Lock()
    failures: list[BaseException] = []

    def drain() -> None:
        try:
            while not failures:
                with lock:
                    item = next(items, None)
                if item is None:
                    return
                work(item)
        except BaseException as failure:  # Ctrl-C too: it stops the others, and is raised below.
            failures.append(failure)

    helpers = [threading.Thread(target=drain, daemon=True) for _ in range(threads - 1)]
    for helper in helpers:
        helper.start()
    drain()
    for helper in helpers:
        helper.join()
    if failures:
        raise failures[0]
