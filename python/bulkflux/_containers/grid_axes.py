"""Which axes of a call are those of the grid, over which the fresh water is balanced."""

import re
from collections.abc import Hashable

import numpy as np

from bulkflux._base.axes import is_horizontal, is_repetition
from bulkflux._base.errors import InputError, listed, warn
from bulkflux._containers.arguments import Arguments

_LIST_OF_CELLS = re.compile("cell|nod|point|elem|station|ncol|face", re.IGNORECASE)


def put_grid_last(arguments: Arguments) -> int:
    """Make the axes of the global mean the last ones, and return how many they are."""
    if arguments.in_xarray:
        grid = _grid_axes(arguments)
        arguments.transpose([*(dim for dim in arguments.sizes if dim not in grid), *grid])
        return len(grid)
    for field in arguments.labelled.values():
        if field.labelled.index.nlevels > 1 or field.labelled.index.dtype.kind == "M":
            raise InputError("balance_freshwater needs each time's whole grid; use .to_xarray().")
    area = arguments.fields["cell_area"].dims
    if len(area) > 1 and set(area) != set(list(arguments.sizes)[-len(area) :]):
        raise InputError(f"The axes of cell_area, {area}, must be the last; or use xarray.")
    deepest = max(map(np.ndim, arguments.values.values()))
    return min(np.ndim(arguments.values["cell_area"]) or 2, 2, deepest)


def _grid_axes(arguments: Arguments) -> list[Hashable]:
    """Return the axes of cell_area, and those along which the area is constant."""
    possible, horizontal = _axes_in_space(arguments)
    own = [dim for dim in possible if dim in arguments.dims_of("cell_area")]
    if len(own) > 1 or (own and _LIST_OF_CELLS.search(str(own[0]))):
        return own
    if own and set(horizontal) - set(own):  # The area varies along one axis only.
        return [dim for dim in possible if dim in own or dim in horizontal]
    if len(possible) > 2 or (own and possible != own):
        warn(
            f"The mean fresh water is taken over {listed(map(repr, possible))}. To choose the "
            "axes, give cell_area as a DataArray that has just those."
        )
    return possible


def _axes_in_space(arguments: Arguments) -> tuple[list[Hashable], list[Hashable]]:
    """Return the axes that are not time or ensemble members, and the horizontal ones among them."""
    arrays = [field.labelled for field in arguments.labelled.values()]
    axes = {dim: next(a[dim] for a in arrays if dim in a.dims) for dim in arguments.sizes}
    possible = [dim for dim, axis in axes.items() if not is_repetition(axis)]
    return possible, [dim for dim in possible if is_horizontal(axes[dim])]
