"""Apply a function of plain arrays to dask arrays, chunk by chunk."""

from collections.abc import Callable, Collection, Iterable, Mapping
from functools import partial

import dask.array
import numpy as np
from numpy.typing import DTypeLike

from bulkflux._base.arrays import Array, Shape, Value, as_value, common_shape, unmasked

Function = Callable[[dict[str, Value]], Mapping[str, Array]]


def map_chunks(
    function: Function,
    values: Mapping[str, Value],
    dtypes: Mapping[str, DTypeLike],
    whole: Mapping[str, int],
    result_axes: Shape,
) -> dict[str, Array]:
    """Return the lazy results of a function, which have the names and types in `dtypes`.

    `whole` says how many last axes of some values must not be cut. The results end in axes of the
    lengths `result_axes` in their place.
    """
    arrays = {name: unmasked(v) for name, v in values.items() if not isinstance(v, float)}
    shapes = {n: np.shape(a)[: max(np.ndim(a) - whole.get(n, 0), 0)] for n, a in arrays.items()}
    common_shape({name: np.broadcast_to(0, shape) for name, shape in shapes.items()})
    inputs = [
        _signature(f"{name}{k}" for k in range(np.ndim(array) - len(shapes[name])))
        for name, array in arrays.items()
    ]
    sizes = {f"result{k}": size for k, size in enumerate(result_axes)}
    constants = {
        name: value if isinstance(value, float) else None for name, value in values.items()
    }
    meta = tuple(np.empty(0, dtype) for dtype in dtypes.values())
    results = dask.array.apply_gufunc(
        partial(_on_chunk, function, constants, dtypes),
        f"{','.join(inputs)}->{','.join([_signature(sizes)] * len(dtypes))}",
        *arrays.values(),
        output_sizes=sizes,
        allow_rechunk=True,
        meta=meta if len(meta) > 1 else meta[0],
    )
    return dict(zip(dtypes, results if len(meta) > 1 else [results], strict=True))


def _signature(axes: Iterable[str]) -> str:
    return f"({','.join(axes)})"


def _on_chunk(
    function: Function,
    constants: Mapping[str, float | None],
    names: Collection[str],
    *chunks: Array,
) -> Array | tuple[Array, ...]:
    remaining = iter(chunks)
    values = {n: as_value(n, next(remaining)) if c is None else c for n, c in constants.items()}
    results = function(values)
    arrays = tuple(results[name] for name in names)
    return arrays if len(arrays) > 1 else arrays[0]
