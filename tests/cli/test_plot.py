"""`bulkflux plot`."""

import numpy as np
import pytest
import xarray as xr
from bulkflux import fluxes
from bulkflux._analysis.plots import result_picture
from support import ROOT, TYPICAL_DAY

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


def test_no_line_crosses_absent_rows():
    hours = np.array([0, 1, 2, 3, 90, 91], "M8[h]")
    result = fluxes(TYPICAL_DAY, sst=xr.DataArray(np.full(6, 20.0), {"time": hours}))
    line = result_picture(result, "gap", None, None).axes[0].lines[0]
    assert np.isnan(line.get_ydata()).tolist() == [False] * 4 + [True] + [False] * 2
