"""`bulkflux plot`."""

from pathlib import Path
from typing import get_args

import numpy as np
import pytest
from bulkflux import read
from bulkflux._cli.plot import _AVERAGES
from bulkflux._io import figures
from bulkflux.plot._periods import Average
from matplotlib.image import imread
from support import ROOT

pytestmark = pytest.mark.usefixtures("folder")


BUOY = ROOT / "examples" / "data" / "buoy.txt"


def test_plot(command, has_colour):
    command("compute", "in.nc", "-o", "grid.nc")
    command("compute", BUOY, "-o", "series.csv")
    for words in (["grid.nc"], ["grid.nc", "--time", 2], ["series.csv"], ["--coefficients"]):
        command("plot", *words, "-o", "out.png")
        assert has_colour("out.png")
    assert "bulkflux compute" in command("plot", "in.nc", "-o", "out.png", status=1).stderr
    assert "3 times" in command("plot", "grid.nc", "--time", 4, "-o", "a.png", status=1).stderr


@pytest.fixture
def drawn(command, monkeypatch):
    """Run the command, and return its figure in place of a file."""

    def draw(*words):
        saved = []
        monkeypatch.setattr(figures, "save", lambda figure, *_: saved.append(figure))
        command("plot", *words, "-o", "out.png")
        return saved[0]

    return draw


@pytest.mark.parametrize("file", ["errors.csv", "errors.nc", "errors.parquet"])
def test_the_band_comes_from_the_file(command, drawn, file):
    command("compute", BUOY, "--error", "wind_speed=0.5", "-o", file)
    panel = drawn(file, "--outputs", "stress").axes[0]
    stress = read(file).stress.values
    np.testing.assert_array_equal(np.sort(panel.lines[0].get_ydata()), np.sort(stress))
    edge = np.concatenate([path.vertices[:, 1] for path in panel.collections[0].get_paths()])
    assert 1.02 < edge.max() / np.nanmax(stress) < 1.5
    assert panel.get_title("left") == "Stress"


def test_a_table_without_units_is_labelled_as_the_user_says(command, drawn):
    command("compute", BUOY, "--units", "cgs", "-o", "cgs.csv")
    assert "--units si" in command("plot", "cgs.csv", "-o", "a.png").stderr
    assert drawn("cgs.csv", "--units", "cgs").axes[0].get_ylabel() == "dyn cm⁻²"


def test_size_and_formats(command):
    command("compute", "in.nc", "-o", "grid.nc")
    for name in ("a.png", "a.pdf", "a.svg"):
        command("plot", "grid.nc", "--outputs", "stress", "--size", "4,3", "--dpi", 50, "-o", name)
    assert imread("a.png").shape[:2] == (150, 200)
    assert b"/FontFile2" in Path("a.pdf").read_bytes()  # TrueType
    assert 'width="288pt"' in Path("a.svg").read_text(encoding="utf-8")


def test_limits_and_title(command, drawn):
    command("compute", BUOY, "-o", "series.nc")
    figure = drawn("series.nc", "--limits", "latent_heat_flux=-300,0", "--title", "A buoy")
    assert figure.axes[2].get_ylim() == (-300, 0) != figure.axes[1].get_ylim()
    assert figure.get_suptitle() == "A buoy"


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--vectors"], "does not apply to a series"),
        (["--size", "7"], "WIDTH,HEIGHT"),
        (["--limits", "0,1", "--limits", "stress=0,1"], "name each output"),
        (["--time", 1, "--average", "day"], "Choose one"),
    ],
)
def test_bad_usage(command, words, message):
    command("compute", BUOY, "-o", "series.nc")
    assert message in command("plot", "series.nc", *words, "-o", "a.png", status=2).stderr


def test_the_command_offers_every_average():
    assert get_args(Average) == _AVERAGES
