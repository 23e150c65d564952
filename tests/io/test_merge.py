"""Several files, split by time or by variable."""

import os

import numpy as np
import pytest
import xarray as xr
from bulkflux import InputError, InputWarning, fluxes, ocean_forcing, read
from numpy.testing import assert_allclose
from support import TYPICAL_DAY, era5, era5_by_hand, table_of


def assert_era5(result, data, tolerance=1e-11):
    assert_allclose(result.latent_heat_flux, era5_by_hand(data).latent_heat_flux, rtol=tolerance)


def test_files_split_by_time_and_by_variable():
    data = era5()
    for name in data:
        for part, times in enumerate([[2], [0, 1]]):
            data[[name]].isel(valid_time=times).to_netcdf(f"{name}_{part}.nc")
    assert_era5(fluxes(read("*.nc")), data)
    os.remove("msl_0.nc")
    with pytest.warns(InputWarning, match="pressure covers 2 of the 3 times"):
        assert fluxes(read("*.nc")).stress.notnull().any(
            ["latitude", "longitude"]
        ).values.tolist() == [True, True, False]
    data[["msl"]].assign_coords(longitude=data.longitude + 1).to_netcdf("msl_1.nc")
    with pytest.raises(InputError, match="differ along 'longitude'"):
        read("*.nc")


def test_an_input_at_other_times_matters_only_if_it_is_used():
    data = era5()
    data.drop_vars("ssrd").to_netcdf("main.nc")
    data[["ssrd"]].assign_coords(valid_time=data.valid_time + np.timedelta64(90, "m")).to_netcdf(
        "sun.nc"
    )
    assert_era5(fluxes(read("*.nc")), data)
    with pytest.raises(InputError, match="share no time"):
        ocean_forcing(read("*.nc"))


def test_files_at_other_places_are_not_joined(command, tmp_path):
    def curvilinear(value, shift):
        return xr.DataArray(
            np.full((1, 2), value), {"nav_lat": (("y", "x"), [[shift, 1.0]])}, ("y", "x")
        )

    with pytest.raises(InputError, match="differ in 'nav_lat'"):
        fluxes(TYPICAL_DAY, wind_speed=curvilinear(8, 0), sst=curvilinear(20, 40))
    (tmp_path / "air.csv").write_text("station,time,lat,wspd,atmp,rh\nA,2020-01-01,10,8,18,75\n")
    (tmp_path / "sea.csv").write_text("station,time (JST),lat,sst\nA,2020-01-01 09:00,10.001,20\n")
    joined = table_of(command("compute", "air.csv", "sea.csv", "--scheme", "coare3p5"))
    assert_allclose(
        joined.stress, fluxes(TYPICAL_DAY, latitude=10, pressure=1013.25, scheme="coare3p5").stress
    )
    for rows, message in [
        ("station,time,sst\nB,2020-01-01,20", "differ in 'station'"),
        ("time (local),sst\n2020-01-01,20", "needs times in UTC"),
    ]:
        (tmp_path / "sea.csv").write_text(rows)
        assert message in command("compute", "air.csv", "sea.csv", status=1).stderr
