"""Put fields with named axes in one order of axes and of labels, for NumPy to broadcast."""

from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np

from bulkflux._base.arrays import Value
from bulkflux._base.errors import InputError
from bulkflux._containers.unwrap import Field, is_pandas, is_xarray

if TYPE_CHECKING:
    import pandas as pd


def index_of(field: Field, dim: Hashable) -> "pd.Index | None":
    """Return a field's labels along an axis, if it has any."""
    if field.labelled is None or dim not in field.dims:
        return None
    if is_pandas(field.labelled):
        return field.labelled.axes[field.dims.index(dim)]
    labels = field.labelled.coords.variables.get(dim)
    if labels is None or dim not in field.labelled.xindexes:
        return None
    if hasattr(labels._data, "magnitude"):  # pint-xarray's index is none of pandas'.
        labels = type(labels)(labels.dims, labels.data.magnitude)
    return labels.to_index()


def axis_sizes(fields: Mapping[str, Field]) -> dict[Hashable, int]:
    """Return the length of each named axis, in the order in which they first come."""
    sizes: dict[Hashable, int] = {}
    for field in fields.values():
        for dim, size in zip(field.dims, np.shape(field.values), strict=False):
            if sizes.get(dim, 1) == 1:
                sizes[dim] = size
    return sizes


def in_one_order(
    fields: Mapping[str, Field], dim: Hashable, any_labels: bool = False
) -> dict[str, Field]:
    """Return the fields that had to be reordered to have the first one's labels along an axis.

    Other labels are refused, but `any_labels` pairs wholly different ones by their positions.
    """
    if _share_labels(fields.values(), dim):
        return {}
    indexes = {
        name: index_of(field, dim)
        for name, field in fields.items()
        if dim in field.dims and (field.labelled is not None or _size(field, dim) != 1)
    }
    if not indexes:
        return {}
    owner = next(
        (name for name, index in indexes.items() if index is not None), next(iter(indexes))
    )
    first, reordered = indexes[owner], {}
    for name, index in indexes.items():
        if _size(fields[name], dim) != _size(fields[owner], dim):
            raise _mismatch(fields, name, owner, dim)
        if index is None or first is None or index is first or index.equals(first):
            continue
        if index.is_unique and first.is_unique and first.isin(index).all():
            reordered[name] = _taken(fields[name], dim, index.get_indexer(first))
        elif not any_labels or first.isin(index).any():
            raise _mismatch(fields, name, owner, dim)
    return reordered


def _share_labels(fields: Iterable[Field], dim: Hashable) -> bool:
    """The variables of one Dataset have the very same ones, which need no comparing."""
    labels = [
        field.labelled.coords.variables.get(dim) if is_xarray(field.labelled) else None
        for field in fields
        if dim in field.dims
    ]
    return all(each is not None and each is labels[0] for each in labels)


def _size(field: Field, dim: Hashable) -> int:
    return np.shape(field.values)[field.dims.index(dim)]


def _taken(field: Field, dim: Hashable, positions: Sequence[int]) -> Field:
    axis = field.dims.index(dim)
    if is_pandas(field.labelled):
        labelled = field.labelled.take(positions, axis)
    else:
        labelled = field.labelled.isel({dim: positions})
    return field._replace(values=np.take(field.values, positions, axis), labelled=labelled)


def _mismatch(fields: Mapping[str, Field], name: str, owner: str, dim: Hashable) -> InputError:
    if is_pandas(fields[name].labelled):
        return InputError(
            f"{name} is on another index than the other inputs. Nothing is cut to the overlap "
            "silently: reindex it, or join the tables first."
        )
    return InputError(
        f"{name} and {owner} differ along {dim!r}: {_extent(fields[name], dim)} against "
        f"{_extent(fields[owner], dim)}. Nothing is cut to the overlap silently: select or "
        "interpolate to one grid first, as with .sel or .interp_like."
    )


def _extent(field: Field, dim: Hashable) -> str:
    index, size = index_of(field, dim), _size(field, dim)
    if index is None or not size:
        return f"{size} values"
    return f"{size} values from {index[0]} to {index[-1]}"


def on_axes(values: Value, own: Sequence[Hashable], dims: Collection[Hashable]) -> Value:
    """Return a view of values on the axes `own` that broadcasts against arrays on `dims`."""
    if isinstance(values, float) or tuple(own) == tuple(dims):
        return values
    order = [own.index(dim) for dim in dims if dim in own]
    index = [slice(None) if dim in own else np.newaxis for dim in dims]
    while index and index[0] is np.newaxis:
        del index[0]
    return values.transpose(order)[(*index, ...)]
