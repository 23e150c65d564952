"""Results return from every format, and a failed run harms nothing."""

import os

import dask.array
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from bulkflux import fluxes, read, write
from numpy.testing import assert_allclose, assert_array_equal
from support import TYPICAL_DAY, era5, era5_by_hand


@pytest.mark.parametrize("suffix", [".nc", ".zarr", ".ctl", ".csv"])
def test_results_return_whole_however_they_are_cut(suffix, command, tiny_slabs):
    data = era5()
    data.to_netcdf("in.nc", encoding={name: {"chunksizes": (2, 2, 2)} for name in data})
    for _ in range(2):  # The second replaces the first.
        assert (
            "60 points: 57 computed, 3 missing"
            in command("compute", "in.nc", "-o", f"out{suffix}").stderr
        )
    back, expected = read(f"out{suffix}"), era5_by_hand(data)
    for name in expected:
        assert_allclose(back[name].values.ravel(), expected[name].ravel(), rtol=1e-7, atol=1e-12)
    assert back.attrs.get("scheme") == (None if suffix == ".csv" else "kondo")
    assert not [name for name in os.listdir() if name.startswith(".")]


@pytest.mark.parametrize("suffix", [".nc", ".zarr", ".csv"])
def test_tables_and_arrays_are_written_too(suffix):
    frame = pd.DataFrame(TYPICAL_DAY, pd.date_range("2020", periods=2, name="time"))
    for result in (fluxes(frame), fluxes(TYPICAL_DAY, wind_speed=[8, 8])):
        write(result, f"out{suffix}")
        assert_array_equal(read(f"out{suffix}").stress, result["stress"])


@pytest.mark.parametrize("failure", [KeyboardInterrupt, OSError])
@pytest.mark.parametrize("suffix", [".nc", ".zarr", ".ctl", ".csv"])
def test_a_failed_run_harms_nothing(suffix, failure, command, tiny_slabs, monkeypatch, tmp_path):
    def contents():
        return {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()}

    def add(self, slab, calls=[]):  # noqa: B006
        calls.append(slab)
        if len(calls) == 2:
            raise failure

    era5().to_netcdf("in.nc")
    command("compute", "in.nc", "-o", f"out{suffix}")
    before = contents()
    monkeypatch.setattr("bulkflux._cli.report.Summary.add", add)
    command("compute", "in.nc", "-o", f"out{suffix}", "--scheme", "ncar", status=1)
    assert contents() == before
    assert "is an input" in command("compute", "in.nc", "-o", "./in.nc", status=2).stderr


def test_a_long_result_is_computed_once(tiny_slabs):
    blocks = []

    def noted(block):
        blocks.append(block[0])
        return block

    values = dask.array.arange(2500.0, chunks=25).map_blocks(noted, meta=np.empty(0))
    write(xr.Dataset({"count": ("x", values)}), "out.nc")
    assert_array_equal(xr.load_dataset("out.nc")["count"], np.arange(2500))
    assert blocks == [*range(0, 2500, 25)]
