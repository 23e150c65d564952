"""A look at the values of an array that may be too large to read twice."""

import xarray as xr

from bulkflux._io.common.slabs import compute_dataset

_POINTS = 2**21


def sample(array: xr.DataArray) -> xr.DataArray:
    """Return the array, computed; if it is large and lazy, only its first part."""
    if array.chunks is None:
        return array
    for dim, size in array.sizes.items():
        if array.size > _POINTS:
            array = array.isel({dim: slice(max(size * _POINTS // array.size, 1))})
    bare = xr.Dataset({"values": array.variable})
    return compute_dataset(bare, scheduler="synchronous")["values"]


def count_in_words(condition: xr.DataArray) -> str:
    """Return "3 of 10 points" for where a condition holds, or nothing if it holds nowhere."""
    seen = sample(condition)
    count, first = int(seen.sum()), "" if seen.size == condition.size else "the first "
    return f"{count} of {first}{seen.size} points" if count else ""
