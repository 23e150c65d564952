"""What the tests of the commands share."""

import matplotlib.image
import numpy as np
import pytest
from support import era5


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    era5().to_netcdf("in.nc")


@pytest.fixture
def has_colour():
    def check(path):
        pixels = matplotlib.image.imread(path)[..., :3]
        return np.mean(np.ptp(pixels, axis=-1) > 0.2) > 0.002

    return check
