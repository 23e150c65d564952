"""What a gridded or station file says of its fields is used, or asked about."""

from pathlib import Path

import netCDF4
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from bulkflux import Flag, InputError, InputWarning, fluxes, ocean_forcing, read
from bulkflux._base.description import Fact, Interval, description_in
from numpy.testing import assert_allclose, assert_array_equal

NAN = np.nan
TIMES = pd.date_range("2021-03-04", periods=3, freq="h")
DAY = {"wind_speed": 8.0, "air_temperature": 18.0, "relative_humidity": 75.0, "sst": 20.0}
UNITS = {"wind_speed": "m/s", "air_temperature": "degC", "relative_humidity": "%", "sst": "degC"}


def station(*without, dim="time", **more):
    """Three hours of one place. A variable is its values, or a pair of them and its attributes."""
    fields = {n: (np.full(3, v), {"units": UNITS[n]}) for n, v in DAY.items() if n not in without}
    for name, given in more.items():
        fields[name] = given if isinstance(given, tuple) else (given, {})
    variables = {n: (dim, np.broadcast_to(v, 3), attrs) for n, (v, attrs) in fields.items()}
    return xr.Dataset(variables, {"time": TIMES} if dim == "time" else {})


def saved(dataset, name="in.nc", **options):
    Path(name).unlink(missing_ok=True)  # A reader may hold it open until garbage is collected.
    dataset.to_netcdf(name, **options)
    return name


def facts(array):
    return description_in(array.attrs)


def test_positions_on_axes_of_their_own_belong_to_the_times():
    data = station().assign_coords(
        LATITUDE=("LATITUDE", [50.0, 51, 52], {"units": "degrees_north"}),
        LONGITUDE=("LONGITUDE", [3.0], {"units": "degrees_east"}),
    )
    r = fluxes(read(saved(data)), scheme="coare3p6")
    assert_array_equal(r.stress, fluxes(**DAY, latitude=[50, 51, 52], scheme="coare3p6").stress)
    assert r.LATITUDE.dims == ("time",) and r.LONGITUDE == 3


def test_axes_are_never_multiplied(command):
    air = xr.Dataset(
        {n: (("lat", "lon"), np.full((2, 3), v)) for n, v in DAY.items() if n != "sst"}
    )
    sea = xr.Dataset({"tos": (("j", "i"), np.full((4, 5), 20.0))})
    words = r"sst is on \(j 4, i 5\) and \w+ is on \(lat 2, lon 3\).*--grid"
    for sources in ([xr.merge([air, sea])], [saved(air, "air.nc"), saved(sea, "sea.nc")]):
        with pytest.raises(InputError, match=words):
            read(sources)
    with pytest.raises(InputError, match="--grid"):
        fluxes(air, sst=sea.tos)
    with pytest.raises(InputError, match="every point of one"):
        read([station("sst"), sea])
    assert "6 points: 6 computed" in command("compute", "air.nc", "sea.nc", "--set", "sst=9").stderr
    # Series beside maps of the same times are not multiplied.
    assert fluxes(read([station("sst"), sea.expand_dims(time=TIMES)])).stress.shape == (3, 4, 5)


def test_coordinates_that_differ_by_rounding_are_one_grid():
    air = station("sst").expand_dims(lat=[10.12346, 12.0])
    sea = station()[["sst"]].expand_dims(lat=[10.1235, 12.0])
    assert fluxes(read([air, sea])).stress.count() == 6
    with pytest.raises(InputError, match="differ along 'lat'"):
        read([air, sea.assign_coords(lat=[10.2, 12.0])])


def test_a_measured_temperature_comes_before_the_skins():
    skin = (19.5, {"standard_name": "sea_surface_skin_temperature"})
    data = station("sst", SST=skin, TEMP=(20.0, {"standard_name": "sea_surface_temperature"}))
    assert read(data).sst.attrs["source"] == "TEMP"
    assert "add no cool skin" in read(station("sst", SST=skin)).sst.attrs["comment"]


@pytest.mark.parametrize(
    ("name", "attrs"),
    [
        ("T2M", {"standard_name": "2-meter_air_temperature"}),
        ("tair", {"description": "TEMP at 2 M"}),
        ("tair", {"long_name": "Air temperature (2 m)", "standard_name": "Air Temperature"}),
        ("tair", {"standard_name": "temperature_at_2_m"}),
        ("x", {"standard_name": "air_temperature", "height": "2 m"}),
        ("2m_temperature", {}),
    ],
)
def test_a_stated_height_and_a_standard_name_that_is_not_cfs(name, attrs):
    data = read(station("air_temperature", **{name: (18.0, attrs)}))
    assert data.air_temperature.attrs["source"] == name and data.temperature_height == 2


@pytest.mark.parametrize("standard", ["sea_ice_temperature", "air_temperature standard_error"])
def test_a_standard_name_of_something_else_still_counts(standard):
    assert "air_temperature" not in read(
        station("air_temperature", tair=(1, {"standard_name": standard}))
    )


def test_a_unit_in_a_long_name_is_no_height():
    for words in ("Wind (10 m/s at most)", "Wind at 1 min", "Wind (2 m s-1)"):
        assert "wind_height" not in read(station(wind_speed=(8, {"long_name": words})))


def test_a_height_that_is_a_missing_code_is_not_known():
    data = read(station(wind_speed=(8.0, {"height": -9999.0})))
    assert_array_equal(fluxes(data, wind_height=4).stress, fluxes(**DAY, wind_height=4).stress)


def test_a_potential_temperature_is_the_airs_only_if_the_file_says_so():
    assert "potential_temperature" not in read(station(potential_temperature=4.0))
    theta = (18.0, {"standard_name": "air_potential_temperature"})
    assert "potential_temperature" in read(station("air_temperature", th=theta))
    assert "potential_temperature" not in read(station(th=theta))


def packed(values, dtype, written=None, **attrs):
    saved(station("sst"))
    with netCDF4.Dataset("in.nc", "a") as file:
        variable = file.createVariable("sst", dtype, ("time",))
        variable.set_auto_maskandscale(False)
        variable.setncatts(attrs)
        variable[:written] = np.array(values)[:written].astype(dtype)
    return read("in.nc").sst.values


def test_valid_ranges_and_fill_values_are_as_cf_says():
    scale = {"scale_factor": np.float32(0.01)}
    limits = np.array([-200, 3000], "i2")
    assert_allclose(packed([3000, 3001, -201], "i2", valid_range=limits, **scale), [30, NAN, NAN])
    unsigned = {"_Unsigned": "true", "valid_range": np.array([0, -56], "i1"), "scale_factor": 0.1}
    assert_allclose(packed([200, 201, 5], "i1", **unsigned), [20, NAN, 0.5])
    offset = {"add_offset": np.float32(20), "valid_range": np.array([-5, 5], "f4")}
    assert_allclose(packed([0, 6, -5], "f4", **offset), [20, NAN, 15])
    assert_allclose(packed([0, 0, 0], "i2", 2, scale_factor=1e-4, add_offset=20.0), [20, 20, NAN])
    backward = {"scale_factor": -0.01, "valid_min": np.int16(-3000)}
    assert_allclose(packed([-2000, -3001, 100], "i2", **backward), [20, NAN, -1])
    # Against the rule, but common: a range of unpacked values
    unpacked = {"valid_range": np.array([0, 25], "f4"), **scale}
    assert_allclose(packed([2000, 2600, 2500], "i2", **unpacked), [20, NAN, 25])


def test_a_maximum_is_not_the_wind():
    gust = (15.0, {"cell_methods": "area: mean time: maximum within days time: mean over days"})
    with pytest.raises(InputError, match=r"wspd is a maximum.*{'wind_speed': 'wspd'}"):
        read(station("wind_speed", wspd=gust))
    assert (
        read(station("wind_speed", wspd=gust), variables={"wind_speed": "wspd"}).wind_speed[0] == 15
    )
    data = read(station("wind_speed", wspd=gust, uwnd=8.0, vwnd=0.0))
    assert_array_equal(fluxes(data).stress, fluxes(**DAY).stress)


@pytest.mark.parametrize(
    ("values", "attrs"),
    [
        ([0, 1, 0], {"flag_values": [0, 1], "flag_meanings": "sea land"}),
        ([0, 1, 0], {"flag_meanings": "sea land"}),
        ([1, 0, 1], {"flag_values": [0, 1], "flag_meanings": "land water"}),
        ([2, 1, 3], {"flag_values": [1, 2, 3], "flag_meanings": "land open_ocean lake"}),
        ([1, 2, 9], {"flag_masks": [1, 2, 8], "flag_meanings": "water land sea_ice"}),
        ([0, 1, 0], {"long_name": "mask (1 for land, 0 for water)"}),
        ([1, 0, 1], {"long_name": "sea=1, land=0"}),
        ([1, 0, 1], {"comment": "0=land (1=sea)"}),
    ],
)
def test_a_masks_own_meanings(values, attrs):
    r = fluxes(read(saved(station(mask=(np.int8(values), attrs)))))
    assert_array_equal(r.stress.notnull(), [True, False, True])


QARTOD = {"flag_values": [1, 2, 3, 4], "flag_meanings": "PASS NOT_EVALUATED SUSPECT FAIL"}
BITS = {"flag_masks": [1, 4], "flag_meanings": "adjusted bad_sensor"}


@pytest.mark.parametrize(
    "meanings", [QARTOD, BITS, {"flag_values": "1, 3, 4", "flag_meanings": "good not_bad bad"}]
)
def test_quality_flags(meanings):
    data = station(sst=(20.0, {"ancillary_variables": "sst_qc"}), sst_qc=([1, 4, 3], meanings))
    with pytest.warns(InputWarning, match=r"sst_qc marks sst as bad at 1 of 3.*keep_flagged=True"):
        r = fluxes(read(saved(data)), wind_height=4, temperature_height=3)
    assert_array_equal(r.stress.isnull(), [False, True, False])
    assert read("in.nc", keep_flagged=True).sst.notnull().all()


def test_flags_without_meanings_are_said_to_be_unused():
    data = read(station(sst=(20.0, {"ancillary_variables": "sst_qc"}), sst_qc=[1, 4, 3]))
    with pytest.warns(InputWarning, match="sst_qc, which is not applied"):
        assert fluxes(data).stress.notnull().all()


def mooring():
    """As Copernicus has it: the weather is on one level, and the water on others."""

    def on(level, value, **attrs):
        values = np.full((3, 4), NAN)
        values[:, level] = value
        return ("TIME", "DEPTH"), values, attrs

    return xr.Dataset(
        {
            "DEPH": on(slice(None), [-3.5, 0, 1, 10], units="m", standard_name="depth"),
            "WSPD": on(0, 8, units="m s-1"),
            "DRYT": on(0, 18, units="degrees_C"),
            "RELH": on(1, 75, units="%"),
            "TEMP": on(slice(2, 4), [[20, 15], [30, 15], [20, 15]], units="degrees_C"),
            "TEMP_QC": on(2, [1, 4, 1], long_name="quality flag"),
            "PRES": on(slice(2, 4), [1, 10], units="dbar"),
        },
        {"TIME": TIMES},
        {"Conventions": "CF-1.6 OceanSITES-Manual-1.2"},
    )


def test_the_shallowest_water_with_data_or_a_chosen_depth(command):
    data = read(saved(mooring()))
    assert_array_equal(data.sst, [20, NAN, 20])
    assert (data.wind_height, data.temperature_height, data.sst_depth) == (3.5, 3.5, 1)
    assert "pressure" not in data and "humidity_height" not in data
    assert_array_equal(read("in.nc", depth=8).sst, 15)
    assert "shallowest that has data (--depth 5 chooses" in command("compute", "in.nc").stderr
    assert "10 m deep" in command("compute", "in.nc", "--depth", 10).stderr


def test_deep_water_is_taken_only_on_request():
    data = station("sst").assign(
        TEMP=(("time", "depth"), [[9.0, 5]] * 3, {"standard_name": "sea_water_temperature"})
    )
    data = data.assign_coords(depth=("depth", [50.0, 100], {"units": "m"}))
    with pytest.raises(InputError, match="no data from 20 m below.*50 and 100 m.*depth=30"):
        read(data)
    assert read(data, depth=50).sst[0] == 9


def test_the_wind_of_several_heights_is_taken_at_ten_metres():
    data = station("wind_speed").assign(wspd=(("time", "height"), [[8.0, 9, 11]] * 3))
    data = read(data.assign_coords(height=("height", [10.0, 50, 100], {"units": "m"})))
    assert data.wind_speed[0] == 8 and data.wind_height == 10


def test_the_air_of_several_heights_is_taken_at_two_metres():
    mast = station("air_temperature").assign(airt=(("time", "height"), [[19.0, 18, 17]] * 3))
    data = read(mast.assign_coords(height=("height", [0.5, 2, 10], {"units": "m"})))
    assert data.air_temperature[0] == 18 and data.temperature_height == 2


@pytest.mark.parametrize(
    ("name", "values", "choice"),
    [
        ("time", TIMES, None),
        ("Times", TIMES.strftime("%Y-%m-%d_%H:%M:%S").to_numpy("S19"), None),
        ("date", TIMES.strftime("%Y%m%d%H%M%S").astype("int64"), None),
        ("when", TIMES.strftime("%Y%m%d%H%M%S").astype("float64"), "when"),
    ],
)
def test_time_as_a_plain_variable(name, values, choice, command):
    saved(station(dim="row", **{name: np.asarray(values)}))
    assert_array_equal(
        fluxes(read("in.nc", variables={"time": choice} if choice else {})).time, TIMES
    )
    flags = ["--var", f"time={choice}"] if choice else []
    assert (
        command("compute", "in.nc", *flags)
        .stdout.splitlines()[2]
        .startswith("2021-03-04T01:00:00,")
    )


def test_a_wrong_choice_of_the_time():
    with pytest.raises(InputError, match="sst in the Dataset does not hold times"):
        read(station(), variables={"time": "sst"})
    with pytest.raises(InputError, match="There is no 'when' for time"):
        read(station(), variables={"time": "when"})


def same_as(variables, attrs=None, **expected):
    data = xr.Dataset({n: ("time", [v[0]] * 3, v[1]) for n, v in variables.items()}, attrs=attrs)
    result = fluxes(read(saved(data)))
    assert_allclose(result.latent_heat_flux, fluxes(**expected).latent_heat_flux, rtol=1e-12)


def test_the_names_of_makers():
    speed, kelvin, celsius = ({"units": unit} for unit in ("meter second-1", "K", "Celsius"))
    day = {"wind_speed": 5, "air_temperature": 18, "sst": 20, "pressure": 990}
    moist, low = day | {"relative_humidity": 75}, {"temperature_height": 2}
    roms = {"Uwind": (3, speed), "Vwind": (4, speed), "Tair": (18, celsius), "SST": (20, celsius)}
    roms["Pair"] = (990, {"units": "millibar"})
    same_as(roms | {"Qair": (75, {"units": "percentage"})}, **moist)
    same_as(roms | {"Qair": (75, {})}, **moist)
    same_as(roms | {"Qair": (9, {"units": "g/kg"})}, **day, specific_humidity=0.009)
    nemo = {"u_air": (3, speed), "v_air": (4, speed), "t_air": (291.15, kelvin), "rh_air": (75, {})}
    same_as(nemo | {"sosstsst": (20, celsius), "slp": (99000, {"units": "Pa"})}, **moist)
    ooi = {"eastward_wind_velocity": (3, speed), "northward_wind_velocity": (4, speed)}
    ooi |= {"air_temperature": (18, celsius), "sea_surface_temperature": (20, celsius)}
    same_as(ooi | {"relative_humidity": (75, {}), "barometric_pressure": (990, {})}, **moist)
    arco = {"10m_u_component_of_wind": (3, speed), "10m_v_component_of_wind": (4, speed)}
    arco |= {"2m_temperature": (291.15, kelvin), "2m_dewpoint_temperature": (283.15, kelvin)}
    arco |= {"sea_surface_temperature": (293.15, kelvin), "mean_sea_level_pressure": (990, {})}
    same_as(arco, **day, **low, dew_point=10)
    wrf = {"U10": (3, {}), "V10": (4, {}), "T2": (291.15, {}), "Q2": (0.01, {}), "P": (1000, {})}
    wrf |= {"PSFC": (99000, {}), "SST": (293.15, {}), "T": (1, {}), "LANDMASK": (0, {})}
    angle = {"COSALPHA": (0.6, {}), "SINALPHA": (0.8, {})}
    same_as(wrf | angle, **day, **low, specific_humidity=0.01 / 1.01)
    assert_allclose([read("in.nc").wind_u[0], read("in.nc").wind_v[0]], [-1.4, 4.8])
    merra = {"U10M": (3, {}), "V10M": (4, {}), "T2M": (291.15, {}), "QV2M": (0.01, {})}
    merra |= {"SLP": (99000, {"units": "Pa"}), "TSKINWTR": (293.15, kelvin), "T10M": (0, {})}
    same_as(merra, **day, **low, specific_humidity=0.01)
    jra = {"uas": (3, {}), "vas": (4, {}), "tas": (291.15, {}), "huss": (0.01, {})}
    jra |= {"tos": (20, {}), "psl": (990, {})}
    same_as(jra, {"title": "MRI JRA55-do 1.5.0"}, **day, specific_humidity=0.01)


def test_samos():
    def measured(value, unit, index, height=-9999.0):
        return value, {"units": unit, "qcindex": index, "height": height}

    data = station(
        *DAY,
        SPD=measured(8.0, "meter second-1", 1, 24.0),
        DIR=measured(90.0, "degrees (clockwise from true north)", 2, 24.0),
        PL_WSPD=measured(3.0, "meter second-1", 3),
        T=measured(18.0, "celsius", 4),
        TS=measured(20.0, "celsius", 5, -4.0),
        RH=measured(75.0, "percent", 6),
        flag=np.array([b"ZZJZZZ", b"ZZZKZZ", b"ZZZZGZ"]),
    )
    with pytest.warns(InputWarning, match="marks T as bad at 1 of 3"):
        r = fluxes(read(saved(data)))
    expected = fluxes(**DAY, wind_height=24).stress
    assert_allclose(r.stress_u, [-expected, NAN, -expected])


def test_a_roms_file_has_a_time_axis_for_each_field():
    parts = (station()[[name]].rename(time=f"{name[:3]}_time") for name in DAY)
    assert fluxes(read(saved(xr.merge(parts)))).stress.shape == (3,)


def test_winds_along_a_projected_grid_are_said_to_be():
    winds = {"u": (3.0, {"standard_name": "x_wind"}), "v": (4.0, {"standard_name": "y_wind"})}
    with pytest.warns(InputWarning, match="along the grid's axes"):
        fluxes(read(station("wind_speed", **winds)))


@pytest.mark.parametrize(
    ("name", "unit", "value", "expected"),
    [
        ("ice_fraction", "(0 - 1)", 0.1, 0.1),
        ("specific_humidity", "GR/KG", 10, 0.01),
        ("specific_humidity", "1e-3", 10, 0.01),
        ("pressure", "milibar", 990, 990),
        ("pressure", "dbar", 9.9, 990),
        ("precipitation", "cm/hr", 0.36, 1e-3),
        ("longwave_down", "mW m-2", 3e5, 300),
        ("wind_from_direction", "degrees (clockwise from true north)", 30, 30),
    ],
)
def test_more_spellings_of_units(name, unit, value, expected):
    base = DAY | {"shortwave_down": 100, "longwave_down": 350, "precipitation": 0}
    base.pop("relative_humidity" if name == "specific_humidity" else "", None)
    data = read(xr.Dataset({name: ("x", [value], {"units": unit})}))
    actual = ocean_forcing(**base | {name: data[name]})
    for output, values in ocean_forcing(**base | {name: expected}).items():
        assert_allclose(actual[output], values, rtol=1e-12)


def test_a_fraction_a_rounding_error_above_one_is_one():
    r = ocean_forcing(**DAY, ice_fraction=[1.00000012, 1, 1.01], on_invalid="ignore")
    assert_array_equal(r.flag, [0, 0, Flag.INVALID])
    assert_array_equal(r.stress, [0, 0, NAN])


def test_ice_is_counted_and_can_be_left_out(command):
    saved(station(siconc=([0.0, 100, 10], {"units": "%"})))
    with pytest.warns(InputWarning, match="siconc shows more than 15% of sea ice at 1 of 3 points"):
        assert fluxes(read("in.nc")).stress.notnull().all()
    assert "ice" not in ocean_forcing(read("in.nc")).attrs.get("notes", "")
    assert_array_equal(fluxes(read("in.nc", blank_ice=True)).flag, [0, 1, 0])
    assert "--blank-ice leaves them out" in command("compute", "in.nc").stderr
    saved(station(sst=([271.46, 275, 271.46], {"units": "K"})), "cold.nc")
    assert "under sea ice, at 2 of 3" in command("compute", "cold.nc").stderr
    assert "1 computed, 2 missing" in command("compute", "cold.nc", "--blank-ice").stderr


def test_inputs_on_other_times():
    later = station(sst=([20.0, 22, 24], {}))[["sst"]]
    later["time"] = TIMES[0] + pd.to_timedelta([30, 150, 270], "min")
    with pytest.raises(InputError, match="share no time.*interpolate=True"):
        read([station("sst"), later])
    assert_allclose(read([station("sst"), later], interpolate=True).sst, [20, 20.5, 21.5])
    later["time"] = later.time + np.timedelta64(1, "h")
    with pytest.warns(InputWarning, match="sst covers 2 of the 3 times"):
        assert_allclose(read([station("sst"), later], interpolate=True).sst, [NAN, 20, 20.5])


def test_every_fact_has_its_origin(command):
    data = station(
        sst=(20.0, {"cell_methods": "time: mean"}), uwnd=3.0, WDIR=(9, {"long_name": "towards"})
    )
    data["time_bnds"] = ("time", "nv"), np.stack([TIMES - pd.Timedelta("1h"), TIMES], 1)
    data.time.attrs["bounds"] = "time_bnds"
    data = data.rename(air_temperature="t2m")
    encoding = {"time": {"units": "hours since 2021-01-01"}, "sst": {"_FillValue": -9.0}}
    found = read(saved(data, encoding=encoding), input_units={"wind_speed": "knots"})
    assert facts(found.wind_speed).unit == Fact("knot", "the user")
    assert facts(found.sst).unit == Fact("degC", "assumed")
    assert facts(found.sst).interval == Fact(Interval("mean", 3600, "end"), "the file")
    assert facts(found.air_temperature).height == Fact(2, "its name")
    found.to_netcdf("again.nc")
    assert facts(read("again.nc").sst).interval == facts(found.sst).interval
    shown = " ".join(command("inspect", "in.nc").stdout.split())
    for words in (
        "unit degC [assumed]",
        "missing -9 [the file]",
        "interval mean over 1 h, stamped at the end [the file]",
        "grid (time 3) [the file]",
        "height 2 m [its name]",
        "direction towards [the file]",
    ):
        assert words in shown


def test_all_questions_come_at_once_in_the_callers_language(command):
    water = {"standard_name": "sea_water_temperature"}
    more = {"A": (20.0, water), "B": (21.0, water), "tas": 18.0, "pres": (1.0, {"units": "cubits"})}
    saved(station("sst", "air_temperature", **more))
    flags = ["--var sst=A", "--unit pressure=UNIT", "--set temperature_height=METRES"]
    said = command("compute", "in.nc", status=1).stderr
    assert all(flag in said for flag in flags) and "variables=" not in said
    with pytest.raises(InputError, match="3 things are in doubt") as caught:
        read("in.nc")
    keywords = ["variables={'sst': 'A'}", "input_units={'pressure': 'UNIT'}", "temperature_height="]
    assert all(word in str(caught.value) for word in keywords) and "--" not in str(caught.value)
    answers = "--var sst=A --unit pressure=bar --set temperature_height=2"
    command("compute", "in.nc", *answers.split())


def test_a_scatterometers_wind_is_taken_as_neutral():
    attrs = {"standard_name": "wind_speed", "long_name": "Equivalent neutral wind speed at 10 m"}
    air = {"air_temperature": 14, "relative_humidity": 80, "sst": 20, "scheme": "coare3p6"}
    data = read(xr.Dataset({"wind_speed": ("x", [5.0], attrs | {"units": "m s-1"})}))
    assert_allclose(fluxes(data, **air).stress, 0.02918, atol=5e-6)


def test_ice_stays_blank_when_the_sst_is_replaced_or_filled():
    fields = {"sst": ("x", [5.0, 0, 1]), "siconc": ("x", [0, 0.9, NAN], {"units": "1"})}
    data = read(xr.Dataset(fields), blank_ice=True)
    air = {"wind_speed": 8, "air_temperature": 0, "relative_humidity": 80}
    for more in ({}, {"sst": 5}, {"fill_gaps": {"sst": 5}}):
        assert np.isnan(fluxes(data, **air, **more).stress).values.tolist() == [False, True, False]
