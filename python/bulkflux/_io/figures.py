"""What the commands' pictures share."""

import re
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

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


def save(figure: Figure, path: Path) -> None:
    with atomic_path(path) as temporary:
        figure.savefig(temporary, dpi=110)
