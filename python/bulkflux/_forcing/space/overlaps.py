"""The areas that the cells of two grids have in common, for conservative regridding."""

from itertools import chain

import numpy as np
from scipy.sparse import csr_array, kron
from scipy.spatial import KDTree

from bulkflux._base import sphere
from bulkflux._base.arrays import Array
from bulkflux._forcing.space.grid import Grid
from bulkflux._forcing.time.weights import matrix

_BATCH = 50_000  # Pairs of cells


def overlaps(source: Grid, target: Grid) -> tuple[csr_array, Array]:
    """Return them, a row for each cell of the target; and the source's own areas, measured alike.

    Between two regular grids the cells are bounded by parallels, and otherwise by great circles.
    """
    if source.is_regular and target.is_regular:
        return _regular(source, target)
    ours, theirs = source.cells.reshape(-1, 4, 3), target.cells.reshape(-1, 4, 3)
    rows, columns = _near_pairs(ours, theirs)
    areas = np.zeros(len(rows))
    for first in range(0, len(rows), _BATCH):
        batch = slice(first, first + _BATCH)
        areas[batch] = sphere.polygon_areas(_clipped(ours[columns[batch]], theirs[rows[batch]]))
    own = sphere.polygon_areas(ours)
    areas[areas < 1e-10 * np.minimum(own[columns], sphere.polygon_areas(theirs)[rows])] = 0
    return matrix(rows, columns, areas, (len(theirs), len(ours))), own


def _regular(source: Grid, target: Grid) -> tuple[csr_array, Array]:
    (our_east, our_north), (east, north) = source.edges(), target.edges()
    our_east, east = np.radians(our_east), np.radians(east)
    our_north, north = np.sin(np.radians(our_north)), np.sin(np.radians(north))
    across = sum(_shared(our_east + 2 * np.pi * turn, east) for turn in range(-2, 3))
    own = np.abs(np.outer(np.diff(our_north), np.diff(our_east))).ravel()
    return csr_array(kron(_shared(our_north, north), across, "csr")), own


def _shared(ours: Array, theirs: Array) -> csr_array:
    """Return the lengths that the intervals between two sets of edges have in common."""
    lows, highs = np.sort([ours[:-1], ours[1:]], axis=0)
    starts, ends = np.sort([theirs[:-1], theirs[1:]], axis=0)[:, :, None]
    lengths = np.minimum(highs, ends) - np.maximum(lows, starts)
    return csr_array(np.where(lengths > 1e-14, lengths, 0))


def _circles(cells: Array) -> tuple[Array, Array]:
    centres = sphere.normalised(cells.sum(axis=1))
    return centres, np.linalg.norm(cells - centres[:, None], axis=-1).max(axis=1)


def _near_pairs(ours: Array, theirs: Array) -> tuple[Array, Array]:
    (our_centres, our_radii), (centres, radii) = _circles(ours), _circles(theirs)
    tree, pairs = KDTree(our_centres), []
    for first in range(0, len(theirs), _BATCH // 10):
        batch = np.arange(first, min(first + _BATCH // 10, len(theirs)))
        found = tree.query_ball_point(centres[batch], radii[batch] + our_radii.max())
        rows = np.repeat(batch, [len(each) for each in found])
        columns = np.fromiter(chain.from_iterable(found), int)
        apart = np.linalg.norm(centres[rows] - our_centres[columns], axis=-1)
        pairs.append(np.stack([rows, columns])[:, apart < radii[rows] + our_radii[columns]])
    rows, columns = np.concatenate(pairs, axis=1)
    return rows, columns


def _clipped(polygons: Array, windows: Array) -> Array:
    """Cut polygons to convex windows (Sutherland and Hodgman 1974), repeating the last vertex."""
    centres, each = windows.sum(axis=1), np.arange(len(polygons))[:, None]
    for side in range(4):
        along = windows[:, (side + 1) % 4] - windows[:, side]
        normal = np.cross(windows[:, side], along) * (sphere.dot(along, along) > 1e-26)[:, None]
        normal *= np.sign(sphere.dot(normal, centres))[:, None]
        height = sphere.dot(polygons - windows[:, side, None], normal[:, None])
        following, next_height = np.roll(polygons, -1, 1), np.roll(height, -1, 1)
        crosses = (height >= 0) != (next_height >= 0)
        share = height / np.where(crosses, height - next_height, 1)
        crossing = sphere.normalised(polygons + share[..., None] * (following - polygons))
        kept = np.stack([height >= 0, crosses], 2).reshape(len(polygons), -1)
        vertices = np.stack([polygons, crossing], 2).reshape(len(polygons), -1, 3)
        count = kept.sum(axis=1, keepdims=True)
        slots = np.minimum(np.arange(max(count.max(), 3)), np.maximum(count - 1, 0))
        polygons = vertices[each, np.argsort(~kept, axis=1, kind="stable")[each, slots]]
    return polygons
