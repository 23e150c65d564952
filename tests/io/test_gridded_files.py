"""netCDF, Zarr, GRIB and xlsx, with the quirks of real makers in small files of our own."""

import os
import sys
import zipfile

import eccodes
import netCDF4
import numpy as np
import openpyxl
import pandas as pd
import pytest
import xarray as xr
from bulkflux import InputError, InputWarning, fluxes, ocean_forcing, read, write
from numpy.testing import assert_allclose, assert_array_equal
from support import B, era5, era5_by_hand, table_of


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def tiny_slabs(monkeypatch):
    """Make small files go the way of large ones."""
    for name in ("_cli.load.POINTS_IN_A_SLAB", "_io.common.slabs.POINTS_IN_A_SLAB"):
        monkeypatch.setattr(f"bulkflux.{name}", 25)
    monkeypatch.setattr("bulkflux._io.formats.cf_storage.POINTS_IN_A_CHUNK", 12)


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


def test_accumulations_are_divided_by_their_period_and_not_by_the_step():
    r = ocean_forcing(read(era5()), albedo=0).isel(latitude=1)
    assert_allclose(r.shortwave_flux, 500)
    assert_allclose(r.freshwater_flux + r.evaporation, 1e-3)
    monthly = era5(["2020-01-01", "2020-02-01"])
    assert fluxes(read(monthly)).stress.size
    with pytest.raises(InputError, match="not surely an hour"):
        ocean_forcing(read(monthly))
    units = {"shortwave_down": "J m-2/6h", "longwave_down": "J m-2 h-1", "precipitation": "m day-1"}
    assert_allclose(
        ocean_forcing(read(monthly, input_units=units), albedo=0).shortwave_flux[0, 1], 500 / 6
    )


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
    expected = fluxes(B, wind_height=4, temperature_height=3).stress
    assert_allclose(result.stress_u, [expected, np.nan])  # It blows towards the east.
    assert float(inputs.sst_depth) == 1


def test_doubt_becomes_a_question():
    def variable(value, **attrs):
        return xr.DataArray([value], dims="obs", attrs=attrs)

    data = xr.Dataset(
        {
            "W": variable(
                8, standard_name="wind_speed", units="meter second-1", installed_height=5.2
            ),
            "tas": variable(291.15, units="K"),
            "RH_MEAN": variable(75, standard_name="relative_humidity", units="percent"),
            "RH_STDDEV": variable(2, standard_name="relative_humidity", units="percent"),
            "A": variable(20, standard_name="sea_water_temperature", units="degrees_c"),
            "B": variable(21, standard_name="sea_water_temperature", units="degrees_c"),
            "mask": variable(0, standard_name="land_binary_mask"),
        }
    )
    with pytest.raises(InputError, match="--var sst=A or --var sst=B"):
        read(data)
    inputs = read(data, variables={"sst": "A"})
    with pytest.raises(InputError, match="--set temperature_height"):
        fluxes(inputs)
    expected = fluxes(B, wind_height=5.2, temperature_height=2)
    assert_allclose(fluxes(inputs, temperature_height=2, pressure=1013).stress, expected.stress)
    data["tas"] = data.tas.assign_coords(height=xr.DataArray(2, attrs={"units": "m"}))
    data["tas"].encoding["coordinates"] = "height"
    assert float(read(data, variables={"sst": "A"}).temperature_height) == 2
    data["tas"] = data.tas.expand_dims(plev=[85000, 100000])
    with pytest.raises(InputError, match="2 levels along 'plev'"):
        read(data, variables={"sst": "A"})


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


def test_grib_takes_its_sst_from_the_open_sea():
    fields = [
        ("10u", 6), ("10v", -4), ("2t", 290), ("2sh", 0.009), ("prmsl", 101300), ("t", 292),
        ("lsm", [1, 0, 0, 0]), ("ci", [0, 1, 0, 0]),
    ]  # fmt: skip
    with open("in.grib2", "wb") as stream:
        for name, values in fields:
            message = eccodes.codes_grib_new_from_samples("regular_ll_sfc_grib2")
            eccodes.codes_set(message, "shortName", name)
            eccodes.codes_set_values(message, np.resize(np.array(values, float), 496))
            eccodes.codes_write(message, stream)
            eccodes.codes_release(message)
    stress = fluxes(read("in.grib2")).stress.values.ravel()
    expected = fluxes(
        wind_u=6, wind_v=-4, air_temperature=16.85, specific_humidity=0.009, sst=18.85,
        pressure=1013, temperature_height=2,
    ).stress  # fmt: skip
    assert_allclose(stress[:4], [np.nan, np.nan, expected, expected], rtol=1e-5)
    assert os.listdir() == ["in.grib2"]


def test_a_workbook(command):
    workbook = openpyxl.Workbook()
    workbook.active.append(["Notes on the cruise"])
    sheet = workbook.create_sheet("Data")
    sheet.append(["Leg 2"])
    sheet.append(["Date", "Station", "Wind speed (kt)", "Air temp (°C)", "RH (%)", "SST (°C)", "P"])
    sheet.append([pd.Timestamp("2020-03-04 06:00"), "=A", 8 * 3600 / 1852, 18, 0.75, "20", 1013])
    sheet["E3"].number_format = "0%"
    sheet["B3"].data_type = "s"
    sheet.append([pd.Timestamp("2020-03-04 07:00"), "B", 5])
    workbook.save("log.xlsx")
    table = table_of(command("compute", "log.xlsx"))
    assert_allclose(table.stress, [fluxes(B).stress, np.nan])
    assert (table.Date[0], table.Station[0]) == ("2020-03-04T06:00:00", "'=A")


@pytest.mark.parametrize(
    ("module", "head", "extra"), [("cfgrib", b"GRIB\0\0\0\2", "grib"), ("zarr", None, "zarr")]
)
def test_a_missing_extra_is_named(module, head, extra, monkeypatch, tmp_path):
    monkeypatch.setitem(sys.modules, module, None)
    (tmp_path / ("in" if head else ".zgroup")).write_bytes(head or b"")
    with pytest.raises(InputError, match=rf"bulkflux\[{extra}\]"):
        read("in" if head else tmp_path)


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
    frame = pd.DataFrame(B, pd.date_range("2020", periods=2, name="time"))
    for result in (fluxes(frame), fluxes(B, wind_speed=[8, 8])):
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


def test_a_later_format_is_refused():
    fluxes(read(era5())).assign_attrs(bulkflux_format_version=2).to_netcdf("out.nc")
    with pytest.raises(InputError, match="later bulkflux"):
        read("out.nc")


def station(**changes):
    """Return case B as a Dataset; a change is a value and its attributes."""
    variables = {name: (value, {}) for name, value in B.items()} | changes
    return xr.Dataset({n: ("obs", [float(v[0])], v[1]) for n, v in variables.items() if v})


@pytest.mark.parametrize(
    "attrs",
    [{"sensor_height": "4 m"}, {"height": 4.0}, {"level_desc": "4 m"}, {"long_name": "4 metre U"},
     {"long_name": "Wind speed at 4 m"}],
)  # fmt: skip
def test_heights_in_attributes_survive_a_selection_and_are_never_passed_over(attrs):
    data = station(wind_speed=(8, attrs))
    assert fluxes(read(data)[list(B)]).stress == fluxes(B, wind_height=4).stress
    for source in (data, read(data)):
        with pytest.warns(InputWarning, match="at 4 m, but 10 m is used"):
            fluxes(B, wind_speed=source.wind_speed)
    assert "wind_height" not in fluxes(read(data), wind_height=3).coords


def test_metadata_that_contradicts_a_name():
    towards = station(wind_from_direction=(90, {"long_name": "Direction (blowing towards)"}))
    assert fluxes(read(towards)).stress_u > 0.1
    assert fluxes(read(pd.DataFrame([B | {"wind direction (towards)": 90}]))).stress_u > 0.1
    with pytest.raises(InputError, match="blows to"):
        fluxes(towards)
    assert "sst" not in read(station(sst=(1, {"standard_name": "sea_surface_temperature_anomaly"})))
    with pytest.raises(InputError, match="500 m deep"):
        read(station(sst=(8, {"installed_height": -500})))
    for attrs in ({"valid_range": np.array([0, 50])}, {"valid_max": 50.0}):
        assert fluxes(read(station(wind_speed=(60, attrs)))).flag == 1


def test_era5_with_its_recent_times_in_a_second_layer():
    data = era5()
    early = data.valid_time < data.valid_time[2]
    assert_era5(fluxes(read(xr.concat([data.where(early), data.where(~early)], "expver"))), data)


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
        fluxes(B, wind_speed=curvilinear(8, 0), sst=curvilinear(20, 40))
    (tmp_path / "air.csv").write_text("station,time,lat,wspd,atmp,rh\nA,2020-01-01,10,8,18,75\n")
    (tmp_path / "sea.csv").write_text("station,time (JST),lat,sst\nA,2020-01-01 09:00,10.001,20\n")
    joined = table_of(command("compute", "air.csv", "sea.csv", "--scheme", "coare3p5"))
    assert_allclose(
        joined.stress, fluxes(B, latitude=10, pressure=1013.25, scheme="coare3p5").stress
    )
    for rows, message in [
        ("station,time,sst\nB,2020-01-01,20", "differ in 'station'"),
        ("time (local),sst\n2020-01-01,20", "needs times in UTC"),
    ]:
        (tmp_path / "sea.csv").write_text(rows)
        assert message in command("compute", "air.csv", "sea.csv", status=1).stderr


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("YY,MM,DD,hh,wspd,atmp,rh,sst\n24,2,3,10,8,18,75,20", "Write the century"),
        ("time,wspd,atmp,rh,sst\nheight (m),4,3,3,1\n2020-01-01,8,18,75,20", "gives heights"),
        ("time,SPD,COG,atmp,rh,sst\n2020-01-01,5,90,18,75,20", "--var wind_speed=SPD"),
    ],
)
def test_tables_that_could_be_misread(text, message, tmp_path):
    (tmp_path / "in.csv").write_text(text)
    with pytest.raises(InputError, match=message):
        read("in.csv")
