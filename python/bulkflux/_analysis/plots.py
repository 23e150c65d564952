"""The pictures of `bulkflux plot`."""

from collections.abc import Hashable, Sequence
from math import ceil

import numpy as np
import xarray as xr
from matplotlib import colormaps, dates
from matplotlib.figure import Figure

from bulkflux._api.fluxes import fluxes
from bulkflux._base import calendars
from bulkflux._base.axes import is_repetition, position_of, time_axis
from bulkflux._base.errors import InputError, choose
from bulkflux._base.quantities import QUANTITIES
from bulkflux._engine import kernel
from bulkflux._io.common.slabs import compute_dataset
from bulkflux._io.figures import SHORT_NAMES, panels

_COEFFICIENTS = {"drag_coefficient": "D", "heat_coefficient": "H", "moisture_coefficient": "E"}
_DIFFERENCES = (-10, -5, -2, 0, 2, 5, 10)  # Sea minus air, K
_MAX_CELLS = 1500  # Along each axis of a map; more would be smaller than a pixel


def coefficient_curves(scheme: str) -> Figure:
    """As figures 7 and 10 of Kondo (1973)."""
    wind = np.linspace(0.3, 25, 400)
    sst = -15 if scheme.startswith("sea_ice") else 15
    figure, axes = panels(1, 3, (4, 3.8), sharey=True)
    for difference in _DIFFERENCES:
        result = fluxes(
            wind_speed=wind, sst=sst, air_temperature=sst - difference, relative_humidity=98,
            scheme=scheme, outputs=_COEFFICIENTS,
        )  # fmt: skip
        colour = colormaps["coolwarm"](0.5 + np.sign(difference) * (0.2 + 0.03 * abs(difference)))
        style = {"color": colour, "lw": 1.3} if difference else {"color": "black", "lw": 2}
        label = f"{difference:+}" if difference else "0"
        for panel, name in zip(axes[0], _COEFFICIENTS, strict=True):
            panel.plot(wind, 1000 * result[name], label=label, **style)
    for panel, (name, letter) in zip(axes[0], _COEFFICIENTS.items(), strict=True):
        panel.set(xlabel="Wind at 10 m (m/s)", xlim=(0, 25), ylim=(0, 3))
        panel.set_title(f"{name.replace('_', ' ').capitalize()}, $10^3\\,C_{letter}$")
        panel.grid(alpha=0.3)
    handles, labels = axes[0, 0].get_legend_handles_labels()
    figure.legend(handles, labels, loc="outside right center", title="Sea − air (K)", reverse=True)
    figure.suptitle(f"{scheme}, with the surface at {sst} °C and 98 % humidity")
    return figure


def result_picture(
    result: xr.Dataset, title: str, outputs: Sequence[str] | None, time: int | None
) -> Figure:
    names = _names_to_draw(result, title, outputs)
    data = result[names].squeeze()
    if "scheme" in result.attrs:
        title += f" ({result.attrs['scheme']})"
    if time is not None:
        axis = time_axis(result)
        if axis is None or time > result.sizes[axis]:
            count = result.sizes.get(axis, "no")
            raise InputError(f"{title} has {count} times, so no time {time}.")
        data = result[names].isel({axis: time - 1}).squeeze()
        title += f", {str(data[axis].values)[:16]}"
    grid = [dim for dim in data.dims if not is_repetition(data[dim])]
    if len(grid) == 2:
        others = [dim for dim in data.dims if dim not in grid]
        title += "".join(f", mean along {dim} (n = {data.sizes[dim]})" for dim in others)
        steps = {dim: slice(None, None, ceil(data.sizes[dim] / _MAX_CELLS)) for dim in grid}
        figure = _maps(compute_dataset(data.isel(steps).mean(others, keep_attrs=True)), grid)
    elif len(data.dims) == 1:
        figure = _series(compute_dataset(data), *data.dims)
    else:
        raise InputError(f"{title} has the axes {tuple(data.dims)}: neither a series nor a map.")
    figure.suptitle(title, parse_math=False)
    return figure


def _names_to_draw(result: xr.Dataset, title: str, outputs: Sequence[str] | None) -> list[str]:
    present = [str(n) for n in result if n in kernel.OUTPUTS and result[n].ndim and n != "flag"]
    present = [name for name in present if name not in kernel.INPUTS or name.startswith("stress")]
    if not present:
        raise InputError(f"{title} holds no fluxes. Make them first, with `bulkflux compute`.")
    for name in outputs or ():
        choose(f"output in {title}", name, [str(name) for name in result])
    return list(outputs or [name for name in SHORT_NAMES if name in present] or present[:3])


def _label(array: xr.DataArray) -> str:
    name = str(array.name)
    unit = array.attrs.get("units", "1")
    text = SHORT_NAMES.get(name, QUANTITIES[name].description)
    return text if unit == "1" else f"{text} ({unit})"


def _series(data: xr.Dataset, dim: Hashable) -> Figure:
    coordinates = [c for c in data.coords.values() if c.dims == (dim,)]
    dated = [c for c in coordinates if c.dtype.kind == "M" or c.attrs.get("units") == "day"]
    along = dated[0] if dated else data[dim]
    x = along.values
    label = "" if x.dtype.kind == "M" else str(along.name)
    if x.dtype.kind == "O" and hasattr(x[0], "calendar"):
        label = f"Days since {x.min()} ({x[0].calendar})"
        x = calendars.seconds(x, x[0].calendar) / calendars.DAY
        x -= x.min()
    elif x.dtype.kind not in "iufM":
        x, label = np.arange(len(x)), f"Position along {dim}"
    order = np.argsort(x, kind="stable")
    x, steps = x[order], np.diff(x[order])
    gaps = 1 + np.flatnonzero(steps > 10 * np.median(steps)) if len(x) > 2 else np.zeros(0, int)
    x = np.insert(x, gaps, x[gaps])  # With NaN there, so that no line crosses absent rows
    figure, axes = panels(len(data), 1, (10, 2.3), sharex=True)
    for panel, array in zip(axes[:, 0], data.values(), strict=True):
        y = np.insert(array.values[order].astype(float), gaps, np.nan)
        known = np.pad(~np.isnan(y), 1)
        alone = known[1:-1] & ~known[:-2] & ~known[2:]  # A line would leave these out.
        panel.plot(x, y, "C0", lw=0.7)
        panel.plot(x[alone], y[alone], "C0.", ms=2)
        panel.set_title(_label(array), loc="left", fontsize="medium")
        panel.grid(alpha=0.3)
    axes[-1, 0].set_xlabel(label, parse_math=False)
    if x.dtype.kind == "M":
        ticks = axes[-1, 0].xaxis
        ticks.set_major_formatter(dates.ConciseDateFormatter(ticks.get_major_locator()))
    return figure


def _maps(data: xr.Dataset, grid: list[Hashable]) -> Figure:
    y, x = sorted(grid, key=lambda dim: position_of(data[dim]) == "longitude")
    wide = data.sizes[x] > 1.3 * data.sizes[y]
    figure, axes = panels(len(data), 1, (8, 3.4)) if wide else panels(1, len(data), (4.6, 4.2))
    for panel, array in zip(axes.flat, data.values(), strict=True):
        values = array.transpose(y, x).values
        known = values[~np.isnan(values)]
        lowest, highest = np.percentile(known, [0.5, 99.5]) if known.size else (0, 1)
        colours = "viridis"
        if lowest < 0:
            highest = max(-lowest, highest)
            colours, lowest = "RdBu_r", -highest
        mesh = panel.pcolormesh(
            data[x], data[y], values, cmap=colours, vmin=lowest, vmax=highest, rasterized=True
        )
        figure.colorbar(mesh, ax=panel, extend="both")
        labels = [(position_of(data[dim]) or str(dim)).capitalize() for dim in (x, y)]
        panel.set(xlabel=labels[0], ylabel=labels[1], facecolor="0.7")
        panel.set_title(_label(array), fontsize="medium")
    return figure
