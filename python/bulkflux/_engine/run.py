"""Run a plan on arrays: in pieces, so that memory stays small and Ctrl-C works, and on threads."""

import os
from collections.abc import Callable, Iterable, Mapping
from threading import Thread

import numpy as np

from bulkflux._base.arrays import Array, Index, Shape, Spread, Value, is_ready, pieces
from bulkflux._engine import kernel
from bulkflux._engine.plan import Plan

# Points in a piece. The least is worth a thread; the most stays brief for the slowest scheme;
# pieces that must be copied stay in cache.
_LEAST, _MOST, _MOST_COPIED = 2**15, 2**19, 2**16

# For each input with impossible values: their number, and the flat position of the first.
Tally = dict[str, tuple[int, int]]
_Piece = tuple[int, Index]  # The position of its first point, and its index
Runner = Callable[[Plan, Mapping[str, Value], list[Array], int | None], Tally]
_STORED = kernel.enumeration("stored")
_STORAGE = {"d": _STORED["real64"], "f": _STORED["real32"], "B": _STORED["int8"]}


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
    threads = 1 if size < 2 * _LEAST else threads or available_threads()
    if ready and threads == 1 and size <= _MOST:
        return call_kernel(plan, [*values.values(), *results], size)

    most = min(max(size // (4 * threads), _LEAST), _MOST if ready else _MOST_COPIED)
    if ready:
        shape = (size,)
        values = {name: v if isinstance(v, float) else v.reshape(-1) for name, v in values.items()}
    fields = [v if isinstance(v, float) else Spread(v, shape) for v in values.values()]
    results = [result.reshape(shape) for result in results]

    def run_piece(piece: _Piece) -> Tally:
        start, index = piece
        outputs = [result[index] for result in results]
        inputs = [field if isinstance(field, float) else field[index] for field in fields]
        tally = call_kernel(plan, [*inputs, *outputs], outputs[0].size)
        return {name: (count, start + at) for name, (count, at) in tally.items()}

    threads = min(threads, size // _LEAST)
    return merge_tallies(_on_threads(run_piece, [*pieces(shape, most)], threads), size)


def _on_threads(function: Callable[[_Piece], Tally], work: list[_Piece], count: int) -> list[Tally]:
    """The threads live only for the call, so `fork` is safe. After Ctrl-C no more pieces start.

    An executor will not do: Ctrl-C can leave one of its locks held, and then it never ends.
    """
    waiting, tallies = iter(work), []
    errors: list[BaseException] = []

    def take_pieces() -> None:
        try:
            while not errors and (piece := next(waiting, None)):
                tallies.append(function(piece))
        except BaseException as error:
            errors.append(error)

    others = [Thread(target=take_pieces, daemon=True) for _ in range(count - 1)]
    try:
        for thread in others:
            thread.start()
        take_pieces()
    except BaseException as error:
        errors.append(error)
    for thread in filter(Thread.is_alive, others):
        thread.join()
    if errors:
        raise errors[0]
    return tallies


def _run_transposed(
    plan: Plan, values: Mapping[str, Value], results: list[Array], threads: int | None
) -> Tally:
    shape = results[0].shape
    transposed = {
        name: v if isinstance(v, float) else v.reshape(_padded(v.shape, shape), order="A").T
        for name, v in values.items()
    }
    tally = run(plan, transposed, [result.T for result in results], threads)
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
    storage, address, constant = [], [], []
    for field in fields:
        if isinstance(field, float):
            storage.append(_STORED["real64"])
            address.append(0)
            constant.append(field)
        else:
            storage.append(_STORAGE[field.dtype.char])
            address.append(kernel.address(field))
            constant.append(0.0)
    any_invalid, tally = kernel.build(plan.request.precision).run(
        *plan.arguments, storage, address, constant, points, records, state
    )
    if not any_invalid:
        return {}
    rows = zip(kernel.INPUTS, tally.tolist(), strict=True)
    return {name: (count, first - 1) for name, (count, first) in rows if count}


def merge_tallies(tallies: Iterable[Tally], size: int) -> Tally:
    merged: Tally = {}
    for tally in tallies:
        for name, (count, at) in tally.items():
            earlier, first = merged.get(name, (0, size))
            merged[name] = (earlier + count, min(first, at))
    return merged
