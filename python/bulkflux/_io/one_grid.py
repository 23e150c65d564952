"""Refuse the inputs that are not on the grid of the others."""

from collections.abc import Iterable, Mapping

import numpy as np
import xarray as xr

from bulkflux._base.axes import is_horizontal, time_axis
from bulkflux._base.errors import InputError
from bulkflux._containers.xarray_data import check_one_grid, other_grids
from bulkflux._io.common.match_names import ALWAYS_USED
from bulkflux._io.common.types import FileInputs, Unresolved


def refuse_other_grids(files: FileInputs, *, with_times: bool = False) -> None:
    """Make them unresolved. The main inputs come first, and those with most axes before others."""
    arrays = files.arrays()
    accepted: dict[str, xr.DataArray] = {}
    for name in sorted(arrays, key=lambda name: (name not in ALWAYS_USED, -arrays[name].ndim)):
        array = files.inputs[name] = _on_same_axes(arrays[name], accepted.values())
        time = time_axis(array)
        if not with_times and time is not None:
            array = array.isel({time: 0}, drop=True) if array.sizes[time] else array
        try:
            _check_not_multiplied(accepted, name, array)
            if with_times:
                check_one_grid(accepted | {name: array})
            accepted[name] = array
        except InputError as error:
            files.inputs[name] = Unresolved(str(error))


def _on_same_axes(array: xr.DataArray, others: Iterable[xr.DataArray]) -> xr.DataArray:
    """Files of one grid may round its coordinates differently, by a small part of a cell."""
    for other in others:
        for dim in array.indexes.keys() & other.indexes.keys():
            ours, theirs = array[dim].values, other[dim].values
            if (
                ours.dtype.kind != "f"
                or ours.shape != theirs.shape
                or not is_horizontal(array[dim])
            ):
                continue
            slack = 1e-3 * np.abs(np.diff(ours)).min() if ours.size > 1 else 1e-4
            if 0 < np.abs(ours - theirs).max() <= slack:
                array = array.assign_coords({dim: other[dim].variable})
    return array


def _check_not_multiplied(
    accepted: Mapping[str, xr.DataArray], name: str, array: xr.DataArray
) -> None:
    """Some one input must have every axis. Otherwise the result has points that nobody measured."""
    arrays = {**accepted, name: array}
    axes = {key: {dim for dim, size in a.sizes.items() if size > 1} for key, a in arrays.items()}
    if set().union(*axes.values()) not in axes.values():
        widest = max(accepted, key=lambda key: len(axes[key]))
        raise other_grids((name, array), (widest, accepted[widest]))
