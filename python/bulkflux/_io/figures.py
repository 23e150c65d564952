"""What the commands' pictures share."""

import re
import warnings
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib import rc_context
from matplotlib.figure import Figure

from bulkflux._base.arrays import Array
from bulkflux._io.atomic import atomic_path

SUFFIXES = (".png", ".pdf", ".svg")
SHORT_NAMES = {
    "stress": "Stress",
    "sensible_heat_flux": "Sensible heat into the ocean",
    "latent_heat_flux": "Latent heat into the ocean",
}


def panels(rows: int, columns: int, size: tuple[float, float], **shared: Any) -> tuple[Figure, Any]:
    """Return a figure that needs no screen, and its axes; `size` is that of one, in inches."""
    figure = Figure((size[0] * columns, size[1] * rows + 0.4), layout="constrained")
    return figure, figure.subplots(rows, columns, squeeze=False, **shared)


def typeset(unit: str) -> str:
    """Return a unit with its powers raised, as in W m⁻²."""
    raised = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
    text = re.sub(r"(?<=[a-zA-Z])(?<!1e)-?\d", lambda power: power[0].translate(raised), unit)
    return {"1": "", "1e-3": "10⁻³"}.get(unit, text.replace("degC", "°C"))


def line_style(position: int) -> dict[str, Any]:
    """Return one of thirty that can be told apart."""
    return {"color": f"C{position % 10}", "ls": ("-", "--", ":")[position // 10 % 3], "lw": 1.2}


def continuous(longitude: Array) -> Array:
    """Return a grid's longitudes without a jump at the date line."""
    return np.unwrap(np.unwrap(longitude, period=360, axis=0), period=360)


def draw_map(
    axis: Any, longitude: Array, latitude: Array, values: Array, label: str,
    limits: tuple[float, float] | None = None,
) -> None:  # fmt: skip
    colours, extend = colour_scale(values, limits)
    cells = draw_cells(axis, continuous(longitude), latitude, values, colours)
    label_in_degrees(axis)
    axis.figure.colorbar(cells, ax=axis, label=label, extend=extend)


def colour_scale(values: Array, limits: tuple[float, float] | None) -> tuple[dict[str, Any], str]:
    """Return the colours, and the ends of their bar that values pass.

    A field of both signs is white at zero. Without limits, the extreme hundredths are cut off.
    """
    known = values[np.isfinite(values)]
    low, high = limits or (np.percentile(known, [1, 99]) if known.size else (0, 1))
    if low < 0 < high and not limits:
        low, high = -max(-low, high), max(-low, high)
    beyond = (known < low).any() + 2 * (known > high).any()
    colours = {"cmap": "RdBu_r" if low == -high else "viridis", "vmin": low, "vmax": high}
    return colours, ("neither", "min", "max", "both")[int(beyond)]


def draw_cells(axis: Any, x: Array, y: Array, values: Array, colours: dict[str, Any]) -> Any:
    """Land is grey."""
    axis.set_facecolor("0.85")
    with warnings.catch_warnings():  # A turned grid's centres need not rise along an axis.
        warnings.filterwarnings("ignore", "The input coordinates to pcolormesh")
        return axis.pcolormesh(x, y, values, shading="nearest", rasterized=True, **colours)


def label_in_degrees(axis: Any) -> None:
    axis.xaxis.set_major_formatter(lambda x, _: _degrees((x + 180) % 360 - 180, "EW"))
    axis.yaxis.set_major_formatter(lambda y, _: _degrees(y, "NS"))


def _degrees(value: float, sides: str) -> str:
    return f"{abs(value):g}°{sides[int(value < 0)] if value % 180 else ''}"


def save(figure: Figure, path: Path, dpi: float = 110) -> None:
    # Journals ask for TrueType fonts in a PDF.
    with atomic_path(path) as temporary, rc_context({"pdf.fonttype": 42}):
        figure.savefig(temporary, dpi=dpi)
