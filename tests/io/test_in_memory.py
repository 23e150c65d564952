"""`read` and `write` with DataFrames, Datasets and Fluxes."""

import netCDF4
import numpy as np
import pandas as pd
import pint
import pytest
import xarray as xr
from bulkflux import InputError, fluxes, humidity, interpolate_time, read, warm_layer, write
from numpy.testing import assert_allclose, assert_array_equal
from support import TYPICAL_DAY, era5, table_of

TIMES = pd.date_range("2020-01-01", periods=2, freq="h")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("dtype", [float, int, "Float64"])
def test_a_dataframe_is_read_as_its_file_would_be(dtype):
    frame = pd.DataFrame(TYPICAL_DAY | {"wind_speed": pd.array([20, 99], dtype)})
    frame.to_csv("in.csv", index=False)
    assert_array_equal(fluxes(read(frame)).stress, fluxes(read("in.csv")).stress)
    assert list(fluxes(read(frame)).flag) == [0, 1] and frame.wind_speed[1] == 99
    frame.attrs["units"] = {"wind_speed": "knots"}
    assert_array_equal(fluxes(read(frame)).stress, fluxes(frame).stress)
    assert_allclose(fluxes(frame).stress[0], 0.1956, atol=5e-5)


def test_a_dataset_of_pint_quantities():
    wind = xr.DataArray(pint.Quantity(np.array([20.0]), "knot"))
    assert_allclose(
        fluxes(read(xr.Dataset(TYPICAL_DAY | {"wind_speed": wind}))).stress, 0.1956, atol=5e-5
    )


@pytest.mark.parametrize("suffix", ["csv", "nc", "zarr"])
@pytest.mark.parametrize(
    "index",
    [
        TIMES,
        TIMES.rename("time"),
        TIMES.tz_localize("UTC").tz_convert("Asia/Tokyo"),
        TIMES.tz_localize("UTC").tz_convert("America/Lima").rename("time"),
        TIMES.to_period(),
        pd.MultiIndex.from_arrays([["a", "b"], TIMES.tz_localize("UTC")], names=["ship", "time"]),
    ],
)
def test_a_tables_times_are_written(index, suffix):
    result = fluxes(pd.DataFrame(TYPICAL_DAY | {"wind_speed": [4, 8]}, index))
    write(result, f"out.{suffix}")
    stored = read(f"out.{suffix}")
    assert_array_equal(stored.time, TIMES)
    assert_array_equal(stored.stress, result.stress)


def test_other_labels_are_written_and_a_count_of_rows_is_not():
    for index, first in [(["a", "b"], "index"), ([7, 3], "index"), (None, "stress")]:
        write(fluxes(pd.DataFrame(TYPICAL_DAY | {"wind_speed": [4, 8]}, index)), "out.csv")
        table = pd.read_csv("out.csv")
        assert table.columns[0] == first and (not index or list(table["index"]) == index)


def test_one_variable_and_pint_quantities_are_written():
    write(humidity.vapor_pressure(dew_point=xr.DataArray([0.0])), "one.nc")
    assert xr.load_dataset("one.nc").vapor_pressure.units == "hPa"
    write(fluxes(TYPICAL_DAY, wind_speed=pint.Quantity([20.0], "knot")), "pint.nc")
    assert_allclose(xr.load_dataset("pint.nc").stress, 0.1956, atol=5e-5)


@pytest.mark.parametrize(
    "compute",
    [
        lambda path: fluxes(read(path)),
        lambda path: fluxes(read(path).isel(latitude=[1]).load())[["stress"]],
        lambda path: fluxes(TYPICAL_DAY, sst=read(path).sst, wind_height=10),
        lambda path: fluxes(interpolate_time(read(path), "2020-01-01T01")),
        lambda path: fluxes(TYPICAL_DAY, sst=xr.load_dataset(path).sst),
        lambda path: read(path),
    ],
)
def test_an_input_is_never_replaced(compute, tmp_path):
    era5().to_netcdf("in.nc")
    before, result = (tmp_path / "in.nc").read_bytes(), compute("in.nc")
    (tmp_path / "link.nc").symlink_to("in.nc")
    for path in ("in.nc", tmp_path / "link.nc"):
        with pytest.raises(InputError, match="is an input"):
            write(result, path)
    assert (tmp_path / "in.nc").read_bytes() == before


def test_nor_is_a_table_or_the_file_of_a_netcdf4_variable(tmp_path):
    pd.DataFrame(TYPICAL_DAY, TIMES.rename("time")).to_csv("in.csv")
    with pytest.raises(InputError, match="is an input"):
        write(fluxes(read("in.csv")), "in.csv")
    era5().to_netcdf("in.nc")
    with netCDF4.Dataset("in.nc") as file:
        result = fluxes(TYPICAL_DAY, sst=file["sst"])
    with pytest.raises(InputError, match="is an input"):
        write(result, "in.nc")
    (tmp_path / "in.nc").unlink()
    write(result, "in.csv")  # An input that is gone is no obstacle.


def test_a_result_may_replace_its_own_file():
    write(fluxes(read(era5())), "out.nc")
    write(read("out.nc")[["stress"]].load(), "out.nc")
    assert list(xr.load_dataset("out.nc")) == ["stress"]


@pytest.mark.parametrize("name", ["lon", "long", "LNG", "Longitude (deg)", "経度"])
def test_every_name_of_the_longitude_serves_the_warm_layer(name, command):
    calm = TYPICAL_DAY | {
        "wind_speed": 2,
        "shortwave_down": 700,
        "longwave_down": 380,
        "sst_depth": 3,
    }
    times = pd.date_range("2020-01-01", periods=12, freq="h", name="time")
    pd.DataFrame(calm | {"long wave flag": 0, name: 30}, times).to_csv("in.csv")
    expected = warm_layer(calm, time=times, longitude=30)[0].warm_layer_warming
    ours = table_of(command("compute", "in.csv", "--scheme", "coare3p6", "--warm-layer"))
    assert_array_equal(ours.warm_layer_warming, expected)
    assert_array_equal(warm_layer(read("in.csv"))[0].warm_layer_warming, expected)
