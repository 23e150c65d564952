"""Values as the kernel can take them: numbers, or arrays that broadcast together."""

from collections.abc import Iterator, Mapping
from math import nan, prod
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from bulkflux._base.errors import InputError, listed

Array = NDArray[Any]
Value = float | Array
Shape = tuple[int, ...]
Index = tuple[int | slice, ...]
_NOT_MEASUREMENTS = ("mask", "day_of_year", "time_of_day", "heat_upward", "vapor_upward")


def as_value(name: str, given: ArrayLike) -> Value:
    """Return a float for a scalar, and otherwise a numeric array. Arrays are not copied."""
    if isinstance(given, float):
        return given
    if type(given) is np.ndarray and given.ndim and given.dtype.kind == "f":
        return given
    try:
        array = np.ma.asarray(given) if is_masked(given) else np.asarray(given)
        if array.dtype.kind == "O" and not any(isinstance(item, str) for item in array.flat):
            array = array.astype(float)  # None becomes NaN.
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{name} must be a number or a regular array of them: {error}.") from None
    if array.dtype.kind not in "biuf":
        held = {"U": "text", "S": "text", "T": "text", "O": "text", "c": "complex numbers"}
        raise InputError(
            f"{name} holds {held.get(array.dtype.kind, array.dtype)}; give it as real numbers."
        )
    if array.ndim:
        return array
    return nan if is_masked(array) and np.ma.is_masked(array) else float(array)


def as_floats(name: str, given: ArrayLike) -> Array:
    """Return an array of float64, with NaN where the caller's is masked."""
    value = as_value(name, given)
    return np.asarray(unmasked(value), float)


def unmasked(value: Value) -> Value:
    """Return a value with NaN in place of any mask."""
    return np.ma.filled(value * 1.0, nan) if is_masked(value) else value


def is_masked(value: object) -> bool:
    # isinstance would import numpy.ma, which NumPy 2 defers because it is slow.
    return isinstance(value, np.ndarray) and hasattr(value, "mask")


def common_shape(arrays: Mapping[str, Array]) -> Shape:
    shapes = {array.shape for array in arrays.values()}
    if len(shapes) <= 1:
        return shapes.pop() if shapes else ()
    try:
        return np.broadcast_shapes(*shapes)
    except ValueError:
        described = listed(f"{name} {array.shape}" for name, array in arrays.items())
        raise InputError(
            f"The shapes do not broadcast together: {described}. "
            "Give them the same shape, or add axes of length 1."
        ) from None


def is_single(array: Array) -> bool:
    return array.dtype.kind == "f" and array.dtype.itemsize == 4


def result_type(values: Mapping[str, Value]) -> type[np.floating]:
    """Return float32 if every array of measurements is, and otherwise float64."""
    singles = [
        is_single(value)
        for name, value in values.items()
        if not isinstance(value, float) and value.ndim and name not in _NOT_MEASUREMENTS
    ]
    return np.float32 if singles and all(singles) else np.float64


def is_ready(array: Array) -> bool:
    """Return whether the kernel can read the array where it lies."""
    flags, dtype = array.flags, array.dtype
    return (
        flags.c_contiguous
        and flags.aligned
        and dtype.isnative
        and dtype.char in "df"
        and not is_masked(array)
    )


def pieces(shape: Shape, most: int) -> Iterator[tuple[int, Index]]:
    """Cut an array into runs of at most `most` points; yield each one's flat start and index."""
    axis = next(axis for axis in range(len(shape)) if prod(shape[axis + 1 :]) <= most)
    inner = prod(shape[axis + 1 :])
    step = most // inner
    for row, outer in enumerate(np.ndindex(*shape[:axis])):
        for start in range(0, shape[axis], step):
            yield (row * shape[axis] + start) * inner, (*outer, slice(start, start + step))


class Spread:
    """An input broadcast to the full shape without a copy, to be read a piece at a time."""

    def __init__(self, array: Array, shape: Shape) -> None:
        self._values = np.broadcast_to(array, shape)
        self._hidden = None
        if is_masked(array) and np.ma.getmask(array) is not np.ma.nomask:
            self._hidden = np.broadcast_to(np.ma.getmask(array), shape)
        self._dtype = np.float32 if is_single(array) or array.itemsize == 1 else np.float64

    def __getitem__(self, index: Index) -> Array:
        piece: Array = np.asarray(self._values[index])
        if self._hidden is None and is_ready(piece):
            return piece
        with np.errstate(all="ignore"):
            piece = piece.astype(self._dtype, order="C")
        if self._hidden is not None:
            np.copyto(piece, nan, where=self._hidden[index])
        return piece
