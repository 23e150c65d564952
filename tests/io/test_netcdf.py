"""netCDF and Zarr, with the quirks of real makers in small files of our own."""

import os
import zipfile

import netCDF4
import numpy as np
import pytest
import xarray as xr
from bulkflux import InputError, fluxes, read
from numpy.testing import assert_allclose
from support import TYPICAL_DAY, era5, era5_by_hand


def assert_era5(result, data, tolerance=1e-11):
    assert_allclose(result.latent_heat_flux, era5_by_hand(data).latent_heat_flux, rtol=tolerance)


@pytest.mark.parametrize("form", ["NETCDF3_CLASSIC", "NETCDF4", "zarr"])
def test_era5_needs_no_flag(form):
    data = era5()
    if form == "zarr":
        data.to_zarr("in", zarr_format=2)
    else:
        packing = {"dtype": "int16", "scale_factor": 1e-4, "add_offset": 292, "_FillValue": -32767}
        data.to_netcdf("in", format=form, encoding={"sst": packing})
    inputs = read("in")
    assert inputs.sst.chunks and inputs.sst.dims == data.sst.dims
    assert_era5(fluxes(inputs), data, 1e-4)


def test_a_mooring_with_an_axis_of_depth_for_each_variable():
    def sensor(value, unit, axis, depth):
        depths = xr.DataArray([depth], dims=axis, attrs={"units": "m"})
        return xr.DataArray(
            [[value], [1e35]], {axis: depths}, ("time", axis), attrs={"units": unit}
        )

    data = xr.Dataset(
        {
            "WS_401": sensor(8, "m s-1", "deps", -4),
            "WD_410": sensor(90, "degrees", "depd", -4),
            "AT_21": sensor(18, "C", "depa", -3),
            "RH_910": sensor(75, "%", "deph", -3),
            "T_25": sensor(20, "C", "depsst", 1),
        }
    )
    data.to_netcdf("tao.cdf", encoding={name: {"_FillValue": 1e35} for name in data})
    inputs = read("tao.cdf")
    result = fluxes(inputs, pressure=1013)
    expected = fluxes(TYPICAL_DAY, wind_height=4, temperature_height=3).stress
    assert_allclose(result.stress_u, [expected, np.nan])  # It blows towards the east.
    assert float(inputs.sst_depth) == 1


def test_a_climatology_from_year_zero_with_unwritten_values(command):
    with netCDF4.Dataset("coads.cdf", "w", format="NETCDF3_CLASSIC") as file:
        file.createDimension("TIME", 2)
        for name, values, unit in [
            ("TIME", [366, 1096.485], "hour since 0000-01-01 00:00:00"), ("SST", [20], "Deg C"),
            ("AIRT", [18, 18], "DEG C"), ("SPEH", [10, 10], "G/KG"), ("WSPD", [8, 8], "M/S"),
            ("UWND", [0, 0], "M/S"), ("VWND", [-3, -3], "M/S"), ("SLP", [1013, 1013], "MB"),
        ]:  # fmt: skip
            variable = file.createVariable(name, "f8", "TIME")
            variable.units, variable[: len(values)] = unit, values
    assert (
        "1 computed, 1 missing, 0 invalid" in command("compute", "coads.cdf", "-o", "out.nc").stderr
    )
    result = xr.load_dataset("out.nc", decode_times=xr.coders.CFDatetimeCoder(use_cftime=True))
    assert_allclose(result.stress_v, [-0.1157758, np.nan], rtol=1e-6)
    assert result.TIME.dt.month.values.tolist() == [1, 2]


@pytest.mark.parametrize("form", ["NETCDF3_CLASSIC", "NETCDF3_64BIT", "NETCDF4"])
def test_damaged_and_packed_files_are_refused(form, tmp_path):
    era5().to_netcdf("in.nc", format=form)
    os.truncate("in.nc", os.path.getsize("in.nc") - 8)
    with pytest.raises(InputError, match="cut short"):
        read("in.nc")
    with zipfile.ZipFile("download.nc", "w") as archive:
        archive.write("in.nc")
    with pytest.raises(InputError, match="Unpack it"):
        read("download.nc")


def test_a_later_format_is_refused():
    fluxes(read(era5())).assign_attrs(bulkflux_format_version=3).to_netcdf("out.nc")
    with pytest.raises(InputError, match="later bulkflux"):
        read("out.nc")


def test_era5_with_its_recent_times_in_a_second_layer():
    data = era5()
    early = data.valid_time < data.valid_time[2]
    assert_era5(fluxes(read(xr.concat([data.where(early), data.where(~early)], "expver"))), data)


@pytest.mark.parametrize("dtype", ["<f4", ">f8"])
def test_both_missing_codes_of_reals_are_blanked(dtype):
    with netCDF4.Dataset("in.nc", "w") as file:
        file.createDimension("x", 3)
        endian = "big" if ">" in dtype else "little"
        variable = file.createVariable("sst", dtype, "x", fill_value=-999, endian=endian)
        variable[:] = [20, -999, -888]
        variable.missing_value = np.dtype(dtype).type(-888)
    assert_allclose(read("in.nc").sst, [20, np.nan, np.nan])
