"""What containers say of their axes and times is used, or the call is refused."""

import dataclasses

import dask.array
import h5py
import netCDF4
import numpy as np
import pandas as pd
import pint
import pint_pandas
import pytest
import xarray as xr
import zarr
from bulkflux import (
    InputError,
    InputWarning,
    convert,
    fluxes,
    interpolate_time,
    ocean_forcing,
    shortwave_absorption,
    similarity,
    warm_layer,
)
from numpy.testing import assert_allclose, assert_array_equal
from support import TYPICAL_DAY, without

UNITS = pint.UnitRegistry()
SUN = {"shortwave_down": 700, "longwave_down": 380}


@pytest.fixture
def file():
    with netCDF4.Dataset("in_memory.nc", "w", diskless=True) as dataset:
        for dim in "yx":
            dataset.createDimension(dim, 2)
        yield dataset


def variable(file, name, dims, values, **attrs):
    made = file.createVariable(name, "f8", dims, fill_value=99.0)
    made.setncatts(attrs)
    made[:] = values
    return made


def test_a_netcdf4_wind_in_knots_with_a_gap(file):
    r = fluxes(TYPICAL_DAY, wind_speed=variable(file, "wind", "x", [20, 99], units="knots"))
    assert_allclose(r.stress, [0.1956, np.nan], atol=5e-5)


def test_netcdf4_variables_meet_by_the_names_of_their_axes(file):
    wind, sst = np.array([[4.0, 6], [9, 12]]), np.array([[15.0, 18], [21, 24]])
    r = fluxes(
        TYPICAL_DAY,
        wind_speed=variable(file, "wind", ("y", "x"), wind),
        sst=variable(file, "sst", ("x", "y"), sst.T),
        air_temperature=variable(file, "air", "y", [10, 20]),
    )
    expected = fluxes(TYPICAL_DAY, wind_speed=wind, sst=sst, air_temperature=[[10], [20]])
    assert_array_equal(r.sensible_heat_flux, expected.sensible_heat_flux)


def test_friction_velocity_of_20_knots():
    wind = xr.DataArray([20.0], attrs={"units": "knots"})
    assert_allclose(similarity.friction_velocity(wind, roughness_length=2e-4), 0.380, atol=5e-4)
    with pytest.warns(InputWarning, match="at 4 m, but 10 m is used. Give height"):
        similarity.friction_velocity(wind.assign_attrs(height=4), roughness_length=2e-4)
    with pytest.raises(InputError, match="a unit of speed"):
        similarity.friction_velocity(wind.assign_attrs(units="Bft"), roughness_length=2e-4)
    left_over = xr.DataArray(2e-4, attrs={"units": "m s-1"})
    with pytest.warns(InputWarning, match="no unit of length, and is taken as 'm'"):
        u_star = similarity.friction_velocity(wind, roughness_length=left_over)
    assert_allclose(u_star, 0.380, atol=5e-4)


def test_a_transposed_argument():
    air, sst = np.array([[18.0, 22], [14, 25]]), np.array([[20.0, 19], [23, 16]])
    ri = similarity.bulk_richardson(
        wind_speed=4,
        air_temperature=xr.DataArray(air, dims=["y", "x"]),
        sst=xr.DataArray(sst, dims=["y", "x"]).T,
    )
    assert_allclose(ri.transpose("y", "x"), 98.1 * (air - sst) / (16 * (air + 273.16)))


@pytest.mark.parametrize("lazy", [False, True])
@pytest.mark.parametrize("order", [("lat", "edge"), ("edge", "lat")])
def test_edges_whose_latitudes_run_the_other_way(order, lazy):
    flux = xr.DataArray([100.0, 100], {"lat": [0, 10]})
    edges = xr.DataArray([[0, 20, 100], [0, 5, 100]], {"lat": [10, 0]}, ["lat", "edge"])
    edges = edges.transpose(*order)
    absorbed = shortwave_absorption(flux, edges.chunk(1) if lazy else edges)
    assert absorbed.dims == ("lat", "layer") and list(absorbed.lat) == [0, 10]
    assert_allclose(absorbed[:, 0], [66.2, 82.4], atol=0.05)


@pytest.mark.parametrize("make", [lambda x, at: xr.DataArray(x, {"x": at}), pd.Series])
def test_the_same_labels_in_another_order(make):
    wind, sst = make([4.0, 8, 12], [1, 2, 3]), make([25.0, 15, 20], [3, 1, 2])
    expected = fluxes(TYPICAL_DAY, wind_speed=[4, 8, 12], sst=[15, 20, 25])
    assert_array_equal(fluxes(TYPICAL_DAY, wind_speed=wind, sst=sst)["stress"], expected.stress)
    with pytest.raises(InputError, match="air_temperature has no labels"):
        fluxes(TYPICAL_DAY, wind_speed=wind, sst=sst, air_temperature=[1, 2, 3])


def test_levels_are_found_by_name():
    wind = np.array([[6.8, 7.5, 8], [4, 4.4, 4.7], [9, 10, 10.8]])
    air = 18 - 0.1 * np.arange(3) * [[1], [2], [-1]]
    expected = similarity.fit_profile(heights=[2, 5, 10], wind_speed=wind, air_temperature=air)
    given = {
        "wind_speed": xr.DataArray(wind, dims=["time", "z"]).T.chunk(1),
        "air_temperature": xr.DataArray(air, dims=["time", "z"]),
    }
    heights = xr.DataArray([200, 500, 1000], dims="z", attrs={"units": "cm"})
    r = similarity.fit_profile(heights=heights, **given)
    assert r.stress.dims == ("time",) and r.stress.chunks and r.units["stress"] == "N m-2"
    assert_allclose(r.sensible_heat_flux, expected.sensible_heat_flux)
    with pytest.raises(InputError, match="not clear which axis"):
        similarity.fit_profile(heights=[2, 5, 10], **given)

    r = similarity.fit_profile(
        heights=[2, 5, 10],
        wind_speed=pd.DataFrame(wind, list("abc"), ["u2", "u5", "u10"]),
        air_temperature=pd.DataFrame(air, list("abc"), ["t2", "t5", "t10"])[::-1],
    )
    assert_allclose(r.sensible_heat_flux[list("abc")], expected.sensible_heat_flux)


def test_a_plain_array_may_outgrow_the_labels_in_the_toolkit():
    u_star = xr.DataArray([0.2, 0.4], dims="time")
    wind = similarity.wind_profile([[2], [5], [9]], friction_velocity=u_star, roughness_length=1e-4)
    assert_allclose(wind, np.log([[2e4], [5e4], [9e4]]) * [0.5, 1])


def test_a_unit_left_over_from_arithmetic_on_a_pure_number():
    assert similarity.phi(xr.DataArray([0.25], attrs={"units": "m"})) == 2.5
    with pytest.raises(InputError, match="zeta has the unit"):
        similarity.phi(UNITS.Quantity(0.25, "m"))


@pytest.mark.parametrize("lazy", [False, True])
@pytest.mark.parametrize(
    ("dims", "area_dims"),
    [
        (("run", "y", "x"), ("y", "x")),
        (("x", "run", "y"), ("y", "x")),
        (("run", "lat", "lon"), ("lat",)),
        (("run", "yt_ocean", "xt_ocean"), ("yt_ocean",)),
        (("run", "south_north", "west_east"), ("south_north",)),
        (("run", "node"), ("node",)),
        (("ens", "y", "x"), ()),
    ],
)
def test_cell_area_names_the_axes_of_the_mean(dims, area_dims, lazy):
    member = "run" if "run" in dims else "ens"
    rain = xr.DataArray(np.ones((2,) * len(dims)), dims=dims) * xr.DataArray([0, 1e-4], dims=member)
    area = xr.DataArray(np.ones((2,) * len(area_dims)), dims=area_dims)
    rain = rain.chunk(1) if lazy else rain
    r = ocean_forcing(TYPICAL_DAY, precipitation=rain, cell_area=area, balance_freshwater=True)
    assert_allclose(r.freshwater_flux, 0, atol=1e-18)


def test_a_guess_at_the_axes_of_the_mean_is_said():
    rain = xr.DataArray(np.zeros((2, 2, 2)), dims=["run", "y", "x"])
    with pytest.warns(InputWarning, match="over 'run', 'y' and 'x'"):
        ocean_forcing(TYPICAL_DAY, precipitation=rain, cell_area=1, balance_freshwater=True)


def test_the_mean_of_bare_dask_arrays_is_over_whole_grids():
    rain = np.random.default_rng(0).uniform(0, 1e-4, (2, 3, 4))
    given = TYPICAL_DAY | {"cell_area": np.arange(1.0, 4).reshape(3, 1), "balance_freshwater": True}
    lazy = ocean_forcing(**given, precipitation=dask.array.from_array(rain, 2))
    assert_array_equal(
        lazy.freshwater_flux, ocean_forcing(**given, precipitation=rain).freshwater_flux
    )


@pytest.mark.parametrize(
    "make", [np.array, pd.Series, lambda x: xr.DataArray(x, {"time": range(3)})]
)
def test_an_interpolated_result_is_flagged_beside_a_missing_record(make):
    r = fluxes(TYPICAL_DAY, wind_speed=make([8, np.nan, 60]))
    between = interpolate_time(r, [0, 0.25, 1.75, 2], times=[0, 1, 2])
    assert list(between["flag"]) == [0, 1, 5, 4]
    assert list(np.isnan(between["stress"])) == [False, True, True, False]


def test_another_makers_flag_is_not_mixed():
    table = pd.DataFrame({"sst": [20.0, 21], "flag": [1, 2], "ship": ["a", "b"]})
    between = interpolate_time(table, [0.25, 0.75])
    assert between.to_dict("list") == {"sst": [20.25, 20.75], "flag": [1, 2], "ship": ["a", "b"]}


def test_times_in_other_units(file):
    hours = variable(file, "time", "x", [0, 6], units="hours since 2020-01-01")
    assert interpolate_time([0, 6], "2020-01-01T02", times=hours) == 2
    assert interpolate_time([0, 6], 2, times=hours) == 2
    assert interpolate_time([0, 6], 120 * UNITS.minute, times=[0, 6] * UNITS.hour) == 2


@pytest.mark.parametrize(
    "make",
    [
        lambda hours: hours * UNITS.hour,
        lambda hours: hours.astype("m8[h]"),
        lambda hours: xr.DataArray(hours + 12, attrs={"units": "hours since 2019-12-31 12:00"}),
        lambda hours: pd.date_range("2020-01-01 09:00", periods=14, freq="h", tz="Asia/Tokyo"),
    ],
)
def test_the_warm_layers_time_in_any_form(make):
    calm, hours = (
        TYPICAL_DAY | SUN | {"wind_speed": 2, "longitude": 0, "sst_depth": 3},
        np.arange(14),
    )
    expected = warm_layer(calm, time=3600 * hours)[0].warm_layer_warming
    assert expected[-1] > 1
    assert_array_equal(warm_layer(calm, time=make(hours))[0].warm_layer_warming, expected)


def test_a_result_makes_a_table_and_keeps_its_units_as_data():
    r = fluxes(TYPICAL_DAY, wind_speed=[800, 900], wind_from_direction=45, units="cgs")
    table = pd.DataFrame(r)
    assert list(table) == list(r) and list(table.stress) == list(r.stress)
    passed = ocean_forcing(r, outputs="stress_u")
    assert_allclose(passed.stress_u, r.stress_u / 10)


def test_out_takes_pint_and_dask():
    first = fluxes(TYPICAL_DAY, wind_speed=dask.array.from_array(np.array([4.0, 5])))
    again = fluxes(TYPICAL_DAY, wind_speed=[8, 9] * UNITS("m/s"), out=first)
    assert again is first
    assert_array_equal(again.stress.m_as("Pa"), fluxes(TYPICAL_DAY, wind_speed=[8, 9]).stress)


def test_doubtful_packing_and_mixed_units():
    packed = xr.DataArray([800], attrs={"scale_factor": 0.01})
    assert fluxes(TYPICAL_DAY, wind_speed=packed).stress == fluxes(TYPICAL_DAY).stress
    with pytest.warns(InputWarning, match="taken as applied"):
        fluxes(without(TYPICAL_DAY, "wind_speed"), wind_speed=packed.copy(data=[8.0]))
    with pytest.raises(InputError, match="use one unit"):
        fluxes(TYPICAL_DAY, wind_speed=[8 * UNITS.knot, 8 * UNITS("m/s")])
    with pytest.raises(InputError, match="is in 'm s-1', and not in 'knots'"):
        convert(8 * UNITS("m/s"), "knots", "m/s")


@pytest.mark.filterwarnings("ignore:Consolidated metadata")
@pytest.mark.parametrize("form", ["zarr 2", "zarr 3", "h5py"])
def test_fill_values_and_axes_of_other_libraries(form, tmp_path):
    if form == "zarr 3" and zarr.__version__.startswith("2."):
        pytest.skip("zarr 2 cannot write format 3")
    wind, sst = np.array([[4, np.nan], [9, 12]]), np.array([[15.0, 18], [21, 24]])
    data = xr.Dataset({"wind": (("y", "x"), wind), "sst": (("x", "y"), sst.T)})
    encoding = {"wind": {"_FillValue": 99.0}, "sst": {"dtype": "i2", "scale_factor": 0.5}}
    encoding["sst"]["_FillValue"] = -1
    if form == "h5py":
        data.to_netcdf(tmp_path / "data", encoding=encoding)
    else:
        data.to_zarr(tmp_path / "data", encoding=encoding, zarr_format=int(form[-1]))
    store = (h5py.File if form == "h5py" else zarr.open)(tmp_path / "data")
    r = fluxes(TYPICAL_DAY, wind_speed=store["wind"], sst=store["sst"])
    assert_array_equal(
        r.latent_heat_flux, fluxes(TYPICAL_DAY, wind_speed=wind, sst=sst).latent_heat_flux
    )


def test_what_netcdf4_variables_say_of_themselves(file):
    file.createDimension("time", 2)
    direction = variable(file, "d", ("x", "time"), [350, 10], standard_name="wind_from_direction")
    assert_allclose(interpolate_time(direction, 0.75, times=[0, 1]), [5, 5])
    direction.standard_name = "wind_to_direction"
    with pytest.raises(InputError, match="blows to"):
        fluxes(TYPICAL_DAY, wind_from_direction=direction)
    rain, area = variable(file, "rain", ("y", "x", "time"), 0), variable(file, "a", ("y", "x"), 1)
    with pytest.raises(InputError, match="must be the last"):
        ocean_forcing(TYPICAL_DAY, precipitation=rain, cell_area=area, balance_freshwater=True)


def test_units_of_pint_pandas_and_of_a_row():
    table = pd.DataFrame(TYPICAL_DAY, [0, 1]).assign(wind_speed=20.0)
    quantities = table.assign(wind_speed=pint_pandas.PintArray(np.full(2, 20.0), "knot"))
    assert_allclose(fluxes(interpolate_time(quantities, 0.5)).stress, 0.1956, atol=5e-5)
    u_star = similarity.friction_velocity(quantities[["wind_speed"]], roughness_length=2e-4)
    assert_allclose(u_star, 0.380, atol=5e-4)
    table.attrs["units"] = {"wind_speed": "knots"}
    assert fluxes(table.iloc[1]).stress == pytest.approx(0.1956, abs=5e-5)


def test_what_could_be_paired_in_two_ways_is_refused():
    square, samples = (
        pd.DataFrame(np.full((2, 2), 8.0), columns=["u2", "u5"]),
        pd.Series([1.0, 3, 2]),
    )
    with pytest.raises(InputError, match="each row or for each column"):
        similarity.friction_velocity(square, height=pd.Series([2, 5]), roughness_length=1e-4)
    with pytest.raises(InputError, match="another index"):
        similarity.eddy_covariance(wind_u=samples[1:], wind_w=samples[:-1], air_temperature=18)
    air = xr.DataArray([[18.1, 18]], {"time": [0], "z": [10, 2]})
    with pytest.raises(InputError, match="wind_speed has no labels"):
        similarity.two_levels(heights=air.z[::-1], wind_speed=[7, 8], air_temperature=air)


def test_series_of_sunlight_and_of_edges():
    absorbed = shortwave_absorption(pd.Series([100.0], ["noon"]), pd.Series([0, 5, 20]))
    assert absorbed.loc["noon", "layer 0"] == pytest.approx(66.2, abs=0.05)


def test_dask_of_unknown_length_and_a_result_in_a_dataclass():
    wind = dask.array.from_array(np.array([2.0, 8]))
    r = fluxes(TYPICAL_DAY, wind_speed=wind[wind > 4])
    holder = dataclasses.make_dataclass("Holder", ["result"])(r)
    assert dataclasses.asdict(holder)["result"]["stress"] == fluxes(TYPICAL_DAY).stress
