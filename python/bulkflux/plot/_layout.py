"""The figure, its panels and their labels."""

from collections.abc import Iterable, Mapping, Sequence
from io import BytesIO
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from bulkflux._base.errors import InputError, choose
from bulkflux._base.quantities import QUANTITIES
from bulkflux._io.figures import SHORT_NAMES, typeset

Pair = tuple[float, float]
Limits = Pair | Mapping[str, Pair]
Panels = Axes | Iterable[Axes]


class NotebookFigure(Figure):
    """A notebook shows it even if pyplot has not been loaded."""

    def _repr_png_(self) -> bytes:
        self.savefig(picture := BytesIO(), format="png")
        return picture.getvalue()


def make_panels(
    shape: tuple[int, int], ax: Panels | None, size: Pair | None, usual_size: Pair, **shared: Any
) -> tuple[Figure, Any]:
    """Return the figure and an array of axes of this shape: the user's, or else new ones."""
    if ax is None:
        if size is not None and not (np.shape(size) == (2,) and min(size) > 0):
            raise InputError(f"size is a width and a height in inches, as (7, 4), not {size!r}.")
        figure = NotebookFigure(size or usual_size, layout="compressed")
        return figure, figure.subplots(*shape, squeeze=False, **shared)
    if size is not None:
        raise InputError("The axes given as ax have a size already. Leave out size or ax.")
    axes: Any = np.ravel(np.array([ax] if isinstance(ax, Axes) else [*ax], object))
    if axes.size != shape[0] * shape[1]:
        raise InputError(
            f"The picture has {shape[0] * shape[1]} panels, but ax holds {axes.size}. Give one "
            "for each panel, or choose fewer outputs."
        )
    return axes[0].figure.figure, axes.reshape(shape)  # The first may be a subfigure.


def limits_by_name(limits: Limits | None, names: Sequence[str]) -> Mapping[str, Pair]:
    if limits is None:
        return {}
    by_name = limits if isinstance(limits, Mapping) else dict.fromkeys(names, limits)
    for name, pair in by_name.items():
        choose("output in this picture", name, names)
        if np.shape(pair) != (2,) or not -np.inf < pair[0] < pair[1] < np.inf:
            raise InputError(
                f"The limits of {name} must be two numbers, the lower first, not {pair!r}."
            )
    return by_name


def title_of(array: xr.DataArray) -> str:
    name = str(array.name)
    known = QUANTITIES[name].description if name in QUANTITIES else name
    title = SHORT_NAMES.get(name, known).replace("degC", "°C")
    return title + str(array.attrs.get("qualifier", ""))


def unit_of(array: xr.DataArray) -> str:
    return typeset(array.attrs.get("units", "1"))
