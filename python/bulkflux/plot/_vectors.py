"""Arrows of the stress on a map."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from bulkflux._base.arrays import Array
from bulkflux.plot._positions import Mesh

COMPONENTS = ("stress_u", "stress_v")
_ARROWS = 16  # Across a map of its own
_ARROWS_IN_A_SMALL_MAP = 11


def key_length(vectors: Iterable[tuple[Array, Array]]) -> float:
    """Return a round stress that few of the arrows exceed."""
    lengths = np.concatenate([np.hypot(u, v).ravel() for u, v in vectors])
    lengths = lengths[lengths > 0]
    return float(f"{np.percentile(lengths, 90):.1g}") if lengths.size else 1.0


def draw_arrows(panel: Any, mesh: Mesh, u: Array, v: Array, length: float, small: bool) -> Any:
    """The arrows are evenly spaced on the page, whatever the grid. North is up."""
    (west, east), (south, north) = panel.get_xlim(), panel.get_ylim()
    stretch = panel.get_aspect() if mesh.on_earth else (east - west) / (north - south)
    count = _ARROWS_IN_A_SMALL_MAP if small else _ARROWS
    spacing = max(east - west, stretch * (north - south)) / count
    spot = ((mesh.x - west + 1j * stretch * (mesh.y - south)) / spacing).ravel()
    box = np.floor(spot.real) + 1j * np.floor(spot.imag)
    offset = np.abs(spot - box - (0.5 + 0.5j))
    order = np.argsort(offset)
    chosen = order[np.unique(box[order], return_index=True)[1]]  # The nearest to each box's middle
    chosen = chosen[offset[chosen] <= 1.5 * np.median(offset[chosen]) + 0.15]
    return panel.quiver(
        *(field.ravel()[chosen] for field in (mesh.x, mesh.y, u, v)),
        pivot="middle", scale=length / spacing, scale_units="x", units="inches", width=0.018,
        headwidth=3.5, headlength=4, headaxislength=3.5, edgecolor="white", linewidth=0.35,
    )  # fmt: skip


def draw_key(panel: Any, arrows: Any, length: float, unit: str) -> None:
    """It stands in the lower right corner, on white."""
    panel.quiverkey(
        arrows, 0.84, 0.04, length, f"{length:g} {unit}", labelpos="N", labelsep=0.06,
        fontproperties={"size": "small"}, zorder=5,
    )  # fmt: skip
    ground = {"boxstyle": "square,pad=0.2", "facecolor": "white", "edgecolor": "0.5", "lw": 0.5}
    panel.annotate(  # Unseen text gives the box its size.
        f"{length:g} {unit}\n", (0.84, 0.04), (0, -4), "axes fraction", "offset points",
        ha="center", va="bottom", fontsize="small", color="none", bbox=ground, zorder=4,
    )  # fmt: skip
