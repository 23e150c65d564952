"""The weight of each record of a field in its value at a time, or in its mean over an interval."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from bulkflux._base import remedies
from bulkflux._base.arrays import Array
from bulkflux._base.errors import InputError
from bulkflux._forcing.time.timeline import SLACK, Timeline


class Brackets(NamedTuple):
    before: Array  # Positions in the timeline
    after: Array
    weight: Array  # Of the later one


def matrix(rows: Array, columns: Array, weights: Array, shape: tuple[int, int]) -> csr_array:
    """A weight of zero is left out, so that a missing value there does no harm."""
    result = csr_array((np.asarray(weights, float), (rows, columns)), shape)
    result.eliminate_zeros()
    return result


def selection(records: Array, count: int) -> csr_array:
    return matrix(np.arange(len(records)), records, np.ones(len(records)), (len(records), count))


def brackets(line: Timeline, times: Array) -> Brackets:
    """Interpolate between the middles. At an end or a gap, a mean serves up to its bound."""
    outside = (times < line.starts[0] - SLACK) | (times > line.ends[-1] + SLACK)
    if outside.any():
        raise InputError(
            f"The time {line.date(times[outside][0])} is outside the data, which run from "
            f"{line.date(line.starts[0])} to {line.date(line.ends[-1])}. Nothing is extrapolated; "
            f"for a climatology, give {remedies.cyclic()}."
        )
    middles, last = line.middles, len(line.records) - 1
    before = np.clip(np.searchsorted(middles, times + SLACK, "right") - 1, 0, last)
    after = np.minimum(before + 1, last)
    since = times - middles[before]
    weight = np.where(since > SLACK, since, 0) / np.maximum(middles[after] - middles[before], SLACK)
    weight[before == after] = 0
    in_gap = np.r_[line.gaps(), False][before]
    early, late = times <= line.ends[before] + SLACK, times >= line.starts[after] - SLACK
    if (lost := in_gap & ~early & ~late).any():
        raise line.gap_error(before[lost][0])
    return Brackets(before, after, np.where(in_gap, ~early, weight))


def _as_matrix(line: Timeline, found: Brackets, count: int) -> csr_array:
    rows = np.tile(np.arange(len(found.weight)), 2)
    columns = line.records[np.r_[found.before, found.after]]
    return matrix(rows, columns, np.r_[1 - found.weight, found.weight], (len(found.weight), count))


def at_times(line: Timeline, times: Array, count: int) -> csr_array:
    """Return a row for each time, and a column for each of the data's `count` records."""
    return _as_matrix(line, brackets(line, times), count)


class Pieces(NamedTuple):
    """Intervals, cut wherever a field changes its record or its slope."""

    middles: Array
    shares: csr_array  # Of each piece in each interval
    holder: Array  # The position of the record whose interval holds each piece, or -1


def cut(line: Timeline, starts: Array, ends: Array) -> Pieces:
    """The intervals rise, and do not overlap."""
    brackets(line, np.array([starts[0], ends[-1]]))  # So that an error names these times
    edges = np.unique(np.r_[starts, ends, line.starts, line.middles, line.ends])
    middles, lengths = (edges[1:] + edges[:-1]) / 2, np.diff(edges)
    owner = np.searchsorted(starts, middles, "right") - 1
    inside = (owner >= 0) & (middles < ends[owner])
    middles, lengths, owner = middles[inside], lengths[inside], owner[inside]
    shares = lengths / (ends - starts)[owner]
    holder = np.searchsorted(line.starts, middles, "right") - 1
    return Pieces(
        middles,
        matrix(owner, np.arange(len(owner)), shares, (len(starts), len(owner))),
        np.where(middles < line.ends[holder], holder, -1),
    )


def means_over(line: Timeline, pieces: Pieces, count: int, stepwise: bool) -> csr_array:
    """Return the exact means of a field that is linear in time, or constant in its intervals."""
    found = brackets(line, pieces.middles)
    if stepwise:
        held = pieces.holder >= 0
        found = Brackets(
            np.where(held, pieces.holder, found.before), found.after, found.weight * ~held
        )
    return pieces.shares @ _as_matrix(line, found, count)


def slope_weights(line: Timeline, pieces: Pieces) -> tuple[Array, csr_array]:
    """Return the records that hold the pieces, and the weight of the change across each."""
    (held,) = np.nonzero(pieces.holder >= 0)
    holder = pieces.holder[held]
    used, columns = np.unique(holder, return_inverse=True)
    offsets = (pieces.middles[held] - line.middles[holder]) / (line.ends - line.starts)[holder]
    return used, pieces.shares @ matrix(held, columns, offsets, (len(pieces.middles), len(used)))
