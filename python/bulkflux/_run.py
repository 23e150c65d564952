"""Run a plan on arrays: in pieces, so that memory stays small and Ctrl-C works, and on threads."""

import os
import threading
from collections.abc import Callable, Iterator, Mapping
from typing import TypeVar

import numpy as np

from bulkflux import _kernel
from bulkflux._arrays import Array, Index, Shape, Spread, Value, is_ready, pieces
from bulkflux._plan import Plan

# Points in a piece. The least is worth a thread; the most stays brief for the slowest scheme;
# pieces that must be copied stay in cache.
_LEAST, _MOST, _MOST_COPIED = 2**15, 2**19, 2**16

# For each input with impossible values: their number, and the flat position of the first.
Tally = dict[str, tuple[int, int]]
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
        return _call(plan, [*values.values(), *results], size)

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
        tally = _call(plan, [*sources, *sinks], sinks[0].size)
        if tally:
            found.append({name: (count, start + at) for name, (count, at) in tally.items()})

    _share(work, pieces(shape, most), min(threads, size // _LEAST))
    return _merge(found, size)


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


def _call(plan: Plan, fields: list[Value], points: int) -> Tally:
    storage, addresses, constants = [], [], []
    for field in fields:
        if isinstance(field, float):
            storage.append(_kernel.CONSTANT)
            addresses.append(0)
            constants.append(field)
        else:
            storage.append(_kernel.STORAGE[field.dtype.char])
            addresses.append(field.__array_interface__["data"][0])
            constants.append(0.0)
    faulty, counts, firsts = _kernel.build(plan.request.precision).run(
        plan.options, plan.used, plan.slots, storage, addresses, constants, plan.scales,
        plan.offsets, points, len(_kernel.INPUTS),
    )  # fmt: skip
    if not faulty:
        return {}
    rows = zip(_kernel.INPUTS, counts.tolist(), firsts.tolist(), strict=True)
    return {name: (count, first - 1) for name, count, first in rows if count}


def _merge(tallies: list[Tally], size: int) -> Tally:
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
