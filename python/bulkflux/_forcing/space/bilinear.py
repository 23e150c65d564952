"""Bilinear weights. A point outside the source gets none."""

import numpy as np
from scipy.sparse import csr_array
from scipy.spatial import KDTree

from bulkflux._base import sphere
from bulkflux._base.arrays import Array
from bulkflux._forcing.space.grid import Grid
from bulkflux._forcing.time.weights import matrix

_EDGE = 0.5001  # Of a cell: how far beyond its last centres a grid reaches
_ON_POINT = 1e-9  # Of a cell: a smaller weight is rounding.


def bilinear_weights(source: Grid, target: Grid) -> csr_array:
    columns, weights = (_regular if source.is_regular else _curvilinear)(source, target)
    weights = np.where(weights > _ON_POINT, weights, 0.0)
    weights /= np.maximum(weights.sum(axis=1, keepdims=True), _ON_POINT)
    rows = np.repeat(np.arange(len(columns)), 4)
    return matrix(rows, columns.ravel(), weights.ravel(), (len(columns), source.longitude.size))


def _along(axis: Array, wanted: Array, period: float = 0.0) -> tuple[Array, Array]:
    """Return the two neighbours of each wanted position, and their weights."""
    order = np.argsort(axis)
    known = axis[order]
    if period:
        order = order[known < known[0] + period - 1e-6]
        known, order = np.r_[axis[order], known[0] + period], np.r_[order, order[0]]
        wanted = known[0] + (wanted - known[0]) % period
    if len(known) == 1:
        is_there = np.abs(wanted - known[0]) < 1e-4
        return np.zeros((len(wanted), 2), int), np.stack([is_there, 0 * is_there], 1).astype(float)
    low = np.clip(np.searchsorted(known, wanted, "right") - 1, 0, len(known) - 2)
    share = (wanted - known[low]) / (known[low + 1] - known[low])
    inside, share = (share > -_EDGE) & (share < 1 + _EDGE), np.clip(share, 0, 1)
    return order[np.stack([low, low + 1], 1)], np.stack([1 - share, share], 1) * inside[:, None]


def _regular(source: Grid, target: Grid) -> tuple[Array, Array]:
    longitudes, latitudes = source.longitudes, source.latitude[:, 0]
    period, middle = 360.0 * source.is_periodic, (longitudes.min() + longitudes.max()) / 2
    east, north = (
        (target.longitude.ravel() - middle + 180) % 360 + middle - 180,
        target.latitude.ravel(),
    )
    i, across = _along(longitudes, east, period)
    j, up = _along(latitudes, north)
    i, across = np.repeat(i[:, None], 2, 1), np.repeat(across[:, None], 2, 1)  # For each row
    spacing = np.abs(np.diff(latitudes)).max(initial=0)
    for row in (latitudes.argmin(), latitudes.argmax()) if period else ():
        to_pole = 90 - abs(latitudes[row])
        beyond = (north - latitudes[row]) * np.sign(latitudes[row])
        if 0 < to_pole <= spacing and (polar := beyond > 0).any():  # Reach across the pole.
            j[polar], share = row, beyond[polar] / (2 * to_pole)
            i[polar, 1], across[polar, 1] = _along(longitudes, east[polar] + 180, period)
            up[polar] = np.stack([1 - share, share], 1)
    columns = j[:, :, None] * len(longitudes) + i
    return columns.reshape(-1, 4), (up[:, :, None] * across).reshape(-1, 4)


def _curvilinear(source: Grid, target: Grid) -> tuple[Array, Array]:
    """Try the four cells of centres around the nearest one, and then around the next nearest."""
    (ny, nx), points = source.shape, source.points.reshape(-1, 3)
    wanted = target.points.reshape(-1, 3)
    axes = [a.reshape(-1, 3) for a in sphere.east_and_north(target.longitude, target.latitude)]
    nearest = KDTree(points).query(wanted, min(4, len(points)))[1].reshape(len(wanted), -1)
    columns, shares = np.zeros((len(wanted), 4), int), np.zeros((len(wanted), 2))
    misses = np.full(len(wanted), np.inf)  # How far outside the best cell, in its widths
    for rank in range(nearest.shape[1]):
        for dj, di in ((0, 0), (0, 1), (1, 0), (1, 1)):
            (unplaced,) = np.nonzero(misses > _ON_POINT)
            j, i = np.divmod(nearest[unplaced, rank], nx)
            j = np.clip(j - dj, 0, max(ny - 2, 0))
            i = (i - di) % nx if source.is_periodic else np.clip(i - di, 0, max(nx - 2, 0))
            rows = np.stack([j, j, j + 1, j + 1], 1) % ny
            cell = rows * nx + np.stack([i, i + 1, i, i + 1], 1) % nx
            corners = points[cell]
            height = sphere.dot(corners, wanted[unplaced, None])
            with np.errstate(all="ignore"):
                flat = [sphere.dot(corners, axis[unplaced, None]) / height for axis in axes]
                found = _within(flat[0] + 1j * flat[1])
            miss = np.maximum(np.abs(found - 0.5).max(axis=1) - 0.5, 0)
            better = (miss < misses[unplaced]) & (height.min(axis=1) > 0)
            chosen = unplaced[better]
            columns[chosen], shares[chosen], misses[chosen] = (
                cell[better],
                found[better],
                miss[better],
            )
    s, t = np.clip(shares, 0, 1).T
    weights = np.stack([(1 - s) * (1 - t), s * (1 - t), (1 - s) * t, s * t], 1)
    return columns, weights * (misses < _EDGE)[:, None]


def _within(corners: Array) -> Array:
    """Return where the origin lies in quadrilaterals of the complex plane, by Newton's method."""
    first, across, up = corners[:, 0], corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]
    twist = corners[:, 3] - first - across - up
    s, t = np.full((2, len(first)), 0.5)
    for _ in range(6):
        error, by_s, by_t = (
            first + s * across + t * up + s * t * twist,
            across + t * twist,
            up + s * twist,
        )
        determinant = (by_s.conj() * by_t).imag
        s, t = (
            s - (error.conj() * by_t).imag / determinant,
            t - (by_s.conj() * error).imag / determinant,
        )
    error = np.abs(first + s * across + t * up + s * t * twist)
    return np.where((error < 1e-4 * np.abs(across))[:, None], np.stack([s, t], 1), np.inf)
