"""xarray, pandas and dask, in and out."""

import bulkflux
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from bulkflux import InputError, InputWarning, fluxes, ocean_forcing
from distributed import Client, LocalCluster
from numpy.testing import assert_allclose, assert_array_equal
from support import TYPICAL_DAY, era5, era5_by_hand, ocean_points


@pytest.fixture(scope="module")
def grid():
    points = ocean_points(6000)
    variables = {name: (("time", "y", "x"), v.reshape(6, 20, 50)) for name, v in points.items()}
    return xr.Dataset(variables, {"time": pd.date_range("2020", periods=6), "x": np.arange(50)})


def test_a_dataset_keeps_its_coordinates_and_records_the_call(grid, tmp_path):
    data = grid.assign(sst=(grid.sst + 273.15).assign_attrs(units="kelvin"), unrelated=grid.sst)
    data.x.attrs["units"] = "km"
    result = fluxes(data, scheme="coare3p6", wind_height=4)
    plain = fluxes({name: grid[name].values for name in grid}, scheme="coare3p6", wind_height=4)
    assert_allclose(result.latent_heat_flux, plain.latent_heat_flux, atol=1e-9)
    xr.testing.assert_identical(result.x, data.x)
    assert result.latent_heat_flux.standard_name == "surface_downward_latent_heat_flux"
    assert result.flag.flag_meanings == "missing invalid clamped not_converged extrapolated filled"
    recorded = {
        "scheme": "coare3p6",
        "cool_skin": 0,
        "wind_height": "4 m",
        "bulkflux_format_version": 2,
    }
    assert (
        result.attrs | recorded == result.attrs and result.bulkflux_version == bulkflux.__version__
    )
    result.to_netcdf(tmp_path / "plain.nc")


def test_a_dataframe_keeps_its_index():
    frame = pd.DataFrame(
        TYPICAL_DAY | {"wind_speed": pd.array([8, None], "Float64")}, index=["b", "a"]
    )
    result = ocean_forcing(frame)
    assert list(result.index) == ["b", "a"] and list(result.flag) == [0, 1]
    assert (
        result.stress["b"] == fluxes(TYPICAL_DAY).stress
        and result.attrs["units"]["stress"] == "N m-2"
    )
    with pytest.raises(InputError, match="another index"):
        fluxes(frame, sst=pd.Series([20, 21], ["a", "c"]))


def test_nothing_is_cut_to_an_overlap(grid):
    for sst, message in [
        (grid.sst.isel(time=slice(1, None)), "differ along 'time'"),
        (grid.sst.assign_coords(x=grid.x + 1e-9), "differ along 'x'"),
        (grid.sst.rename(time="valid_time"), "Rename them alike"),
        (np.full(20, 15.0), "labelled array too"),
        (pd.Series([15.0]), "mix xarray and pandas"),
    ]:
        with pytest.raises(InputError, match=message):
            fluxes(grid, sst=sst)


def test_lazy_data_is_not_touched_until_asked(grid):
    def explode(block):
        raise RuntimeError("computed")

    sst = grid.sst.chunk(time=1)
    result = fluxes(grid, sst=sst.copy(data=sst.data.map_blocks(explode, meta=sst.data._meta)))
    with pytest.raises(RuntimeError, match="computed"):
        result.compute()


def test_chunking_cannot_turn_a_bad_point_into_an_error(grid):
    sst = grid.sst.copy()
    sst[0] = 500
    with pytest.warns(InputWarning):
        assert (fluxes(grid, sst=sst.chunk(time=1)).flag[0] == 2).all()
    with pytest.raises(InputError, match="kelvin"):
        fluxes(grid, sst=grid.sst.chunk(time=1) + 273.15).compute()


@pytest.mark.parametrize(
    "scheme", ["kondo", "coare3p6", bulkflux.similarity.Scheme(functions="ito")], ids=str
)
def test_threads_give_the_same_bits(grid, scheme):
    lazy = fluxes(grid.chunk(time=2, x=17), scheme=scheme)
    assert lazy.stress.chunks
    xr.testing.assert_identical(lazy.compute(), fluxes(grid, scheme=scheme))


def test_a_cluster_gives_the_same_bits(grid, command, tmp_path, monkeypatch):
    data = era5()
    data.to_netcdf(tmp_path / "in.nc")
    monkeypatch.setattr("bulkflux._cli.load.POINTS_IN_A_SLAB", 0)
    options = {
        "n_workers": 2,
        "threads_per_worker": 1,
        "host": "127.0.0.1",
        "dashboard_address": None,
    }
    with LocalCluster(**options) as cluster:
        with Client(cluster):
            for function in (fluxes, ocean_forcing):
                lazy = function(grid.chunk(time=1, y=7), scheme="ecmwf")
                xr.testing.assert_identical(lazy.compute(), function(grid, scheme="ecmwf"))
        done = cluster.scheduler.n_tasks
        command(
            "compute",
            tmp_path / "in.nc",
            "-o",
            tmp_path / "out.nc",
            "--scheduler",
            cluster.scheduler_address,
        )
        assert cluster.scheduler.n_tasks > done
    result = xr.load_dataset(tmp_path / "out.nc")
    assert_array_equal(result.stress, fluxes(bulkflux.read(data)).stress)
    assert_allclose(result.stress, era5_by_hand(data).stress, rtol=1e-12)
