"""An ocean model that others wrote, forced by ocean_forcing."""

import os
import re
import sys

import pytest
from support import ROOT, shell

if not os.environ.get("BULKFLUX_REQUIRE_ALL"):
    pytest.importorskip("veros")


def test_veros_gains_the_heat_that_it_is_given(tmp_path):
    command = f"'{sys.executable}' '{ROOT}/examples/python/veros_forced.py'"
    printed = shell(command, tmp_path, OMP_NUM_THREADS="1")  # BLAS threads crawl on a busy machine.
    found = re.findall(r"^([a-z ]+)(?: \(.*\))?: (\S+)$", printed, re.MULTILINE)
    report = {name: float(value) for name, value in found}
    assert "Warning" not in printed
    assert not list(tmp_path.iterdir())

    assert 0.05 < report["greatest stress"] < 0.3
    assert 0.02 < report["greatest eastward surface current"] < 0.5
    assert -400 < report["least heat flux"] < -50
    assert 50 < report["greatest heat flux"] < 400
    assert report["heat through the surface"] > 1e21
    # The content is 600 times its change, so this is about two roundings of it in each step.
    assert report["change of heat content"] == pytest.approx(
        report["heat through the surface"], rel=1e-11
    )
