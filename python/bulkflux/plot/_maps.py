"""Outputs on a grid, as maps."""

from collections.abc import Iterable
from math import ceil, prod
from typing import Any, Literal

import numpy as np
import xarray as xr
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from bulkflux._base.arrays import Array
from bulkflux._base.errors import InputError
from bulkflux._io.common.slabs import compute_dataset
from bulkflux._io.figures import colour_scale, draw_cells, label_in_degrees
from bulkflux.plot._layout import (
    Limits,
    Pair,
    Panels,
    limits_by_name,
    make_panels,
    title_of,
    unit_of,
)
from bulkflux.plot._periods import Average, dates_of, periods_of
from bulkflux.plot._positions import Extent, Mesh, bounds, grid_axes, on_mesh
from bulkflux.plot._results import Result, as_dataset, names_to_draw, selected
from bulkflux.plot._vectors import COMPONENTS, draw_arrows, draw_key, key_length

_MOST_PERIODS = 24


def maps(
    result: Result,
    outputs: str | Iterable[str] | None = None,
    *,
    average: Average | None = None,
    vectors: bool = False,
    limits: Limits | None = None,
    extent: Extent | None = None,
    units: Literal["si", "cgs"] | None = None,
    size: Pair | None = None,
    ax: Panels | None = None,
) -> Figure:
    """Draw a map of each output's mean over time, at the grid's longitudes and latitudes.

    For one time, select it first, as with `result.isel(time=0)`. Cells with no value are grey.

    Parameters
    ----------
    result
        What `fluxes`, `ocean_forcing` or `prepare_forcing` gave, one variable of it, or its file.
        The grid may be curvilinear. One without positions is drawn along its own axes.
    outputs
        The names to draw. By default the stress and the sensible and latent heat fluxes.
    average
        Draw a map for each "day", "month", "season" (DJF, MAM, JJA, SON) or "year"; or for each
        "calendar_month" or "calendar_season", over all years. An output's maps share their
        colours. Records have equal weights, and missing ones are left out.
    vectors
        Add arrows of the mean stress_u and stress_v, which must be eastward and northward.
    limits
        Of the colours, in the output's unit: (low, high), or {name: (low, high)}. By default
        the highest and lowest hundredth of the values are cut off.
    extent
        West, east, south and north, in degrees.
    units
        The system of outputs that state no unit. No value is converted.
    size
        The figure's width and height in inches.
    ax
        Your own matplotlib axes, one for each map: all of the first output's, then the next's.

    Examples
    --------
    >>> import bulkflux, xarray as xr
    >>> sst = xr.DataArray([[22.0, 23], [19, 21]], {"lat": [30, 35], "lon": [-70, -65]})
    >>> r = bulkflux.fluxes(wind_u=8, wind_v=2, air_temperature=18, relative_humidity=75, sst=sst)
    >>> figure = bulkflux.plot.maps(r, "latent_heat_flux", vectors=True)
    >>> figure.axes[1].get_ylabel()
    'W m⁻²'
    """
    dataset = as_dataset(result)
    names = names_to_draw(dataset, outputs)
    ranges = limits_by_name(limits, names)
    if vectors and not all(name in dataset for name in COMPONENTS):
        raise InputError(
            "Arrows need stress_u and stress_v. Compute the result with the wind's components or "
            "its direction."
        )
    needed = [*dict.fromkeys([*names, *(COMPONENTS if vectors else ())])]
    data = selected(dataset, needed, units)[needed]
    if len(grid_axes(data)) != 2:
        raise InputError(
            f"A map has two axes in space, but this result has {tuple(grid_axes(data)) or 'none'}. "
            "Select from a third, as with xarray's .sel; or draw a series."
        )
    data, mesh = on_mesh(data, extent)
    means = _means(data, average)

    frame = bounds(extent) if extent else _frame(mesh)
    shape, usual_size = _arrangement(len(names), len(means), frame, mesh)
    if ax is not None:
        shape = len(names), len(means)
    figure, axes = make_panels(shape, ax, size, usual_size)
    blocks = axes.reshape(len(names), -1)
    for block, name in zip(blocks, names, strict=True):
        for unused in block[len(means) :]:
            unused.remove()
        panels = block[: len(means)]
        fields = [mesh.values(mean[name].values) for mean in means.values()]
        _draw_output(panels, mesh, fields, unit_of(data[name]), ranges.get(name))
        for panel, period in zip(panels, means, strict=True):
            _set_frame(panel, mesh, frame, bool(extent), grid_axes(data))
            heading = title_of(data[name]) if panel is panels[0] else ""
            _set_title(panel, heading, period)
        if vectors:
            _draw_vectors(panels, mesh, [*means.values()], unit_of(data[COMPONENTS[0]]))
    return figure


def _means(data: xr.Dataset, average: str | None) -> dict[str, xr.Dataset]:
    """Return the field of each panel, by the words that say which times it stands for."""
    grid = grid_axes(data)
    others = [dim for dim in data.dims if dim not in grid]
    if average is None:
        parts = {_times_in_words(data, prod(data.sizes[dim] for dim in others)): data}
    else:
        dim, periods = periods_of(data, average)
        if len(periods) > _MOST_PERIODS:
            raise InputError(
                f"An average by {average} would make {len(periods)} maps of each output, and the "
                f"most is {_MOST_PERIODS}. Choose a longer one, or select fewer times."
            )
        parts = {f"{p.label} (n = {len(p.records)})": data.isel({dim: p.records}) for p in periods}
    return {
        words: xr.broadcast(compute_dataset(part.mean(others)))[0].transpose(*grid)
        for words, part in parts.items()
    }


def _times_in_words(data: xr.Dataset, count: int) -> str:
    dates = dates_of(data)
    if dates is None:
        single = dates_of(data.expand_dims([n for n, c in data.coords.items() if not c.ndim]))
        when = "" if single is None else str(single.values[0])[:16].replace("T", " ")
        return when if count == 1 else f"{when} mean of {count} fields".strip()
    first, last = (str(date.values).replace("T", " ") for date in (dates.min(), dates.max()))
    return first[:16] if count == 1 else f"Mean, {first[:10]} to {last[:10]}"


def _frame(mesh: Mesh) -> Extent:
    return mesh.x.min(), mesh.x.max(), mesh.y.min(), mesh.y.max()


def _stretch(frame: Extent) -> float:
    """Return the length of a degree of latitude over one of longitude, in the map's middle."""
    return float(1 / np.cos(np.radians(min(abs(frame[2] + frame[3]) / 2, 70))))


def _arrangement(
    outputs: int, periods: int, frame: Extent, mesh: Mesh
) -> tuple[tuple[int, int], Pair]:
    """Return the rows and columns of panels, and a size in which they leave little room."""
    height_over_width = mesh.x.shape[0] / mesh.x.shape[1]
    if mesh.on_earth:
        height_over_width = _stretch(frame) * (frame[3] - frame[2]) / (frame[1] - frame[0] or 1)
    height_over_width = float(np.clip(height_over_width, 0.25, 1.6))
    if periods == 1:
        rows, columns = (outputs, 1) if height_over_width < 0.7 else (1, outputs)
        width = 5.4 if height_over_width < 0.7 else 3.6 if outputs == 1 else 2.7
        size = columns * (width + 1.6), rows * (width * height_over_width + 0.9)
        return (rows, columns), size
    columns = 2 if periods in (2, 4) else 3
    rows, width = outputs * ceil(periods / columns), 7.5 / columns
    return (rows, columns), (columns * (width + 0.6) + 1, rows * (width * height_over_width + 0.8))


def _draw_output(
    panels: Any, mesh: Mesh, fields: list[Array], unit: str, limits: Pair | None
) -> None:
    colours, extend = colour_scale(np.array(fields), limits)
    for panel, field in zip(panels, fields, strict=True):
        cells = draw_cells(panel, mesh.x, mesh.y, field, colours)
    bar = panels[0].figure.colorbar(cells, ax=[*panels], label=unit, extend=extend)
    bar.ax.ticklabel_format(axis="y", scilimits=(-3, 5), useMathText=True, useOffset=False)


def _set_frame(panel: Any, mesh: Mesh, frame: Extent, chosen: bool, grid: list[Any]) -> None:
    if not mesh.on_earth:
        panel.set(xlabel=str(grid[1]), ylabel=str(grid[0]))
        return
    if chosen:
        panel.set(xlim=frame[:2], ylim=frame[2:])
    else:
        panel.set_ylim(np.clip(panel.get_ylim(), -90, 90))
    panel.set_aspect(_stretch(frame))
    label_in_degrees(panel)
    for axis, span in ((panel.xaxis, frame[1] - frame[0]), (panel.yaxis, frame[3] - frame[2])):
        steps = [1, 3, 6, 9, 10] if span > 90 else [1, 2, 5, 10]
        axis.set_major_locator(MaxNLocator("auto", steps=steps, min_n_ticks=3))
    panel.tick_params(labelsize="small")


def _set_title(panel: Any, heading: str, period: str) -> None:
    text = "\n".join(filter(None, (heading, period)))
    panel.set_title(text, loc="left", fontsize="medium", parse_math=False)


def _draw_vectors(panels: Any, mesh: Mesh, means: list[xr.Dataset], unit: str) -> None:
    """The panels share one scale. Its key is in the last."""
    east, north = ([mesh.values(mean[name].values) for mean in means] for name in COMPONENTS)
    length = key_length(zip(east, north, strict=True))
    for panel, u, v in zip(panels, east, north, strict=True):
        arrows = draw_arrows(panel, mesh, u, v, length, small=len(panels) > 1)
    draw_key(panels[-1], arrows, length, unit)
