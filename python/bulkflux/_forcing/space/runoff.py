"""The weights that bring runoff to a model's sea, with its total kept."""

import numpy as np
from scipy.sparse import csr_array, diags_array
from scipy.spatial import KDTree

from bulkflux._forcing.space.grid import Grid
from bulkflux._forcing.space.overlaps import overlaps
from bulkflux._forcing.time.weights import matrix, selection

RUNOFF = ("runoff", "calving")


def runoff_weights(source: Grid, target: Grid) -> csr_array:
    """Share each cell's water among the model's cells that it overlaps.

    What falls on the model's land goes to the nearest cell of sea. What falls outside it is lost.
    """
    size, sea = target.longitude.size, target.sea.ravel() & (target.area.ravel() > 0)
    if source.matches(target):
        water = selection(np.arange(size), size) @ diags_array(target.area.ravel())
    else:
        shared, own = overlaps(source, target)
        # Where a model repeats a row or a column, the water must not be counted twice.
        own = np.maximum(np.maximum(own, shared.sum(axis=0)), 1e-300)
        water = shared @ diags_array(source.area.ravel() / own)
    points, outlet = target.points.reshape(-1, 3), np.arange(size)
    outlet[~sea] = np.flatnonzero(sea)[KDTree(points[sea]).query(points[~sea])[1]]
    moved = matrix(outlet, np.arange(size), 1 / target.area.ravel()[outlet], (size, size))
    return csr_array(moved @ water)
