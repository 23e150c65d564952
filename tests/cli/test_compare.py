"""`bulkflux compare`."""

import numpy as np
import pytest
from support import era5, era5_by_hand

pytestmark = pytest.mark.usefixtures("folder")


def test_compare(command, has_colour):
    lines = command(
        "compare", "in.nc", "--schemes", "kondo,ncar", "-o", "out.png"
    ).stdout.splitlines()
    first, second = (era5_by_hand(era5(), scheme=s).latent_heat_flux for s in ("kondo", "ncar"))
    mean, difference, _, rms = map(float, lines[-1].split()[1:])
    expected = np.nanmean([second, second - first, (second - first) ** 2], axis=(1, 2, 3))
    assert [mean, difference, rms**2] == pytest.approx(expected, rel=2e-3)
    assert lines[0].startswith("57 points") and has_colour("out.png")
    command("compare", "in.nc", "--cool-skin", "--set", "salinity=30")
    command("compare", "in.nc", "--schemes", "kondo", status=2)
