"""Draw the figures of the docs that do not depend on the machine."""

import doctest
import re
import shutil
from contextlib import chdir
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import bulkflux
import numpy as np
from bulkflux._analysis.samples import write_samples
from bulkflux._io.figures import panels
from matplotlib.figure import Figure

IMAGES = Path(__file__).resolve().parents[1] / "docs" / "images"
CASE_A: dict[str, Any] = {
    "functions": "businger",
    "roughness": "charnock",
    "charnock": 0.032,
    "roughness_length": 1.5e-5,
    "sublayer": "none",
}
CASES = {
    "A: Businger, Charnock 0.032": {},
    "B: Charnock 0.07": {"charnock": 0.07},
    "C: Kondo's roughness": {"roughness": "kondo", "charnock": None},
    "D: Owen-Thomson sublayer": {"sublayer": "owen_thomson"},
    "E: Sheppard's sublayer": {"sublayer": "sheppard"},
    "F: Kondo's functions": {"functions": "kondo"},
}


def yamagishi() -> Figure:
    wind, outputs = np.linspace(2, 20, 91), {"drag_coefficient": "D", "heat_coefficient": "H"}
    figure, axes = panels(2, 3, (3.7, 2.8), sharex=True, sharey=True)
    for column, sst in zip(axes.T, (-3, 0, 10), strict=True):
        for (label, change), style in zip(
            CASES.items(), ["-", "-", "-", "--", ":", "-"], strict=True
        ):
            result = bulkflux.fluxes(
                wind_speed=wind, air_temperature=0, sst=sst, relative_humidity=100,
                scheme=bulkflux.similarity.Scheme(**CASE_A | change), outputs=outputs,
            )  # fmt: skip
            for panel, name in zip(column, outputs, strict=True):
                panel.plot(wind, 1000 * result[name], style, label=label)
                panel.grid(True, alpha=0.3)
        column[0].set(title=f"Sea − air = {sst} K", ylim=(0, 3.5))
        column[1].set_xlabel("Wind at 10 m (m s⁻¹)")
    for row, letter in zip(axes, outputs.values(), strict=True):
        row[0].set_ylabel(f"$10^3\\,C_{letter}$")
    figure.legend(*axes[0, 0].get_legend_handles_labels(), loc="outside lower center", ncols=3)
    return figure


def gallery() -> None:
    """Run the gallery's own examples, so that each picture is what its lines draw."""
    page = (IMAGES.parent / "gallery.md").read_text(encoding="utf-8")
    code = "\n".join(re.findall(r"^```pycon\n(.*?)^```", page, re.MULTILINE | re.DOTALL))
    with TemporaryDirectory() as folder, chdir(folder):
        write_samples(Path())
        exec(doctest.script_from_examples(code), {})
        for path in Path().glob("*.png"):
            shutil.copyfile(path, IMAGES / path.name)


if __name__ == "__main__":
    bulkflux.plot.coefficients("kondo").savefig(IMAGES / "kondo.png", dpi=80)
    yamagishi().savefig(IMAGES / "yamagishi.png", dpi=80)
    gallery()
