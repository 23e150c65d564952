"""Small files in the forms of makers whose real files were once misread or refused."""

import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from bulkflux import InputError, InputWarning, fluxes, read
from numpy.testing import assert_allclose, assert_array_equal

NAN = np.nan
DAY = {"wind_speed": 8, "air_temperature": 18, "relative_humidity": 75, "sst": 20}
NAMES, ROW = "wspd,airt,rh,sst", "8,18,75,20"


@pytest.fixture(autouse=True)
def quiet():
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", InputWarning)
        yield


def table(text, **options):
    Path("table.csv").write_text(text, "utf-8")
    return read("table.csv", **options)


def netcdf(attrs=None, dims="time", **variables):
    """A variable is its values, or a pair of them and its attributes."""
    pairs = {n: v if isinstance(v, tuple) else (v, {}) for n, v in variables.items()}
    xr.Dataset({n: (dims, *pair) for n, pair in pairs.items()}, attrs=attrs).to_netcdf("in.nc")
    return read("in.nc")


def same_fluxes(result, **inputs):
    expected = fluxes(**DAY | inputs)
    for name in ("stress", "sensible_heat_flux", "latent_heat_flux"):
        assert_allclose(result[name], expected[name], rtol=1e-12)


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("Source,Fill Flag 0,Fill Flag 8,Version", 8),
        ("# Quality: 1 = good, 8 = missing", 8),
        ("# missing flag: 8", 8),
        ("# missing value: 8", NAN),
    ],
)
def test_the_legend_of_a_flag_declares_no_missing_code(line, expected):
    assert_array_equal(table(f"{line}\n{NAMES}\n{ROW}\n").wind_speed, [expected])


@pytest.mark.parametrize(
    ("names", "cells"),
    [
        ("Date,Hour", "2021-03-04,{}"),
        ("Date,Hour", "04.03.2021,{}"),
        ("YYYYMMDD,HH", "20210304,{}"),
        ("Date,Hour,Minute", "2021-03-04,{},0"),
        ("Date,Hour", "2021-03-04,{}00"),
        ("Year,Month,Day,Time", "2021,3,4,{}:00"),
        ("Year,Month,Day,HHMM", "2021,3,4,{}00"),
        ("Date/Time,Year,Month,Day,Time", "2021-03-04 {0}:00,2021,3,4,{0}:00"),
    ],
)
def test_the_time_of_day_is_kept(names, cells):
    rows = "".join(f"{cells.format(hour)},{ROW}\n" for hour in (6, 18))
    times = table(f"{names},{NAMES}\n{rows}").time
    assert_array_equal(times, pd.to_datetime(["2021-03-04T06", "2021-03-04T18"]))


def test_the_time_of_an_event_is_not_the_rows():
    data = table(f"Year,Month,Day,Time of gust,{NAMES}\n2021,3,4,12:10,{ROW}\n")
    assert data.time == np.datetime64("2021-03-04")


def test_a_time_of_day_that_is_not_understood_gives_no_times():
    assert "time" not in table(f"Date,Hour,{NAMES}\n2021-03-04,noon,{ROW}\n").dims


@pytest.mark.parametrize(
    ("above", "names", "cells", "hour", "zone"),
    [
        ("ダウンロードした時刻：2021/03/05", "年,月,日,時", "2021,3,4,12", 3, None),
        ("# Time zone: UTC-5", "time", "2021-03-04 12:00", 17, None),
        ("# Time zone: UTC-5", "time", "2021-03-04T12:00-05:00", 17, None),
        ("# Time zone: UTC-5", "time_utc", "2021-03-04 12:00", 12, None),
        ("Dates: 03/04/2021 through 03/04/2021 in LST", "YEAR,MO,DY,HR", "2021,3,4,12", 12, "LST"),
    ],
)
def test_a_time_zone_above_the_header(above, names, cells, hour, zone):
    time = table(f"{above}\n{names},{NAMES}\n{cells},{ROW}\n").time
    assert (time.dt.hour.item(), time.attrs.get("time_zone")) == (hour, zone)


@pytest.mark.parametrize(
    ("name", "stated", "unit", "expected"),
    [
        ("wind_speed", "0.1 m/s", "m s-1", 3),
        ("sst", "tenths of degrees C", "degC", 3),
        ("wind_from_direction", "10s deg", "degree", 300),
        ("longitude", "degrees (+E)", "degree", 30),
        ("sst", "Celcius", "degC", 30),
        ("pressure", "H Pa", "hPa", 30),
    ],
)
def test_more_spellings_of_units(name, stated, unit, expected):
    data = netcdf(**{name: ([30], {"units": stated})})
    assert_allclose(data[name], expected)
    assert data[name].units.startswith(unit)


def test_a_sensors_precision_is_no_unit():
    for line in ("# Wind speed: 0.1 m/s", "# wspd = resolution (0.1 m/s)"):
        same_fluxes(fluxes(table(f"{line}\n{NAMES}\n{ROW}\n")))


def test_a_glossary_gives_units_and_heights():
    above = "speed = Mean wind (in 0.1 knots) at 4 m\nQ     = Global radiation (in J/cm2)\n"
    text = f"{above}speed,airt,Q,rh,sst\n160,18,0,75,20\n"
    result = fluxes(table(text, variables={"wind_speed": "speed"}))
    same_fluxes(result, wind_speed=16 * 1852 / 3600, wind_height=4)


def test_knmi():
    data = table(
        "T         = Temperature (in 0.1 degrees Celsius) at 1.50 m at the time of observation\n"
        "# STN,YYYYMMDD,   HH,   DD,   FH,   FF,    T,    Q,   RH,    P,    U\n\n"
        "  260,20210304,   24,  990,   80,   70,  180,    0,   12,10000,   75\n"
    )
    same_fluxes(fluxes(data, sst=20), pressure=1000, temperature_height=1.5)
    assert data.time == np.datetime64("2021-03-05") and data.wind_from_direction.isnull()


def test_nasa_power():
    data = table("YEAR,MO,DY,HR,T2M,RH2M,WS50M,PS\n2021,3,4,0,18,75,8,100\n")
    same_fluxes(fluxes(data, sst=20), pressure=1000, wind_height=50, temperature_height=2)


def test_environment_canada():
    data = table(
        "Longitude (x),Latitude (y),Temp (°C),Temp Flag,Rel Hum (%),Wind Dir (10s deg),"
        "Wind Spd (km/h),Stn Press (kPa)\n-63.5,44.9,18,,75,9,28.8,100\n"
    )
    result = fluxes(data, sst=20)
    same_fluxes(result, pressure=1000)
    assert_allclose(result.stress_u, -result.stress)
    assert np.isfinite(fluxes(data, sst=20, scheme="coare3p6").stress)


def test_a_comment_between_the_names_and_the_units():
    data = table(f"{NAMES}\n# checked\nknots,degree_C,%,degree_C\n{ROW}\n-9999999,18,75,20\n")
    assert data.wind_speed.units == "knot"
    assert_array_equal(data.wind_speed, [8, NAN])


@pytest.mark.parametrize(
    ("name", "height"),
    [("Spd80mN", 80), ("x_wind_50m", 50), ("mast_2.5m_avg", 2.5), ("mean_10min", None)],
)
def test_a_height_in_an_unknown_name(name, height):
    data = table(f"{name},airt,rh,sst\n{ROW}\n", variables={"wind_speed": name})
    assert data.coords.get("wind_height") == height


@pytest.mark.parametrize(
    ("of_flags", "of_file"),
    [
        ({"bit_2_assessment": "Bad", "bit_3_assessment": "Indeterminate"}, {}),
        ({}, {"qc_bit_2_assessment": "Bad", "qc_bit_3_assessment": "Indeterminate"}),
        (
            {
                "flag_masks": [2, 4],
                "flag_meanings": "too_low failed_the_step_test",
                "flag_assessments": ["Bad", "Indeterminate"],
            },
            {},
        ),
    ],
)
def test_arm_assesses_each_bit_of_a_flag(of_flags, of_file):
    data = netcdf(of_file, wspd_arith_mean=[8.0] * 4, qc_wspd_arith_mean=([0, 2, 4, 6], of_flags))
    assert_array_equal(data.wind_speed, [8, NAN, 8, NAN])


def test_flags_that_are_letters():
    about = {
        "quality_control_flag_values": "B, K, M, Z",
        "quality_control_flag_meanings": "Value_out_of_bounds Suspect_value "
        "Instrument_malfunction Value_passed_all_tests",
    }
    data = netcdf(
        WSPD=([8.0] * 4, {"ancillary_variables": "WSPD_quality_control"}),
        WSPD_quality_control=(np.array([b"Z", b"B", b"K", b"M"]), about),
    )
    assert_array_equal(data.wind_speed, [8, NAN, 8, NAN])


def test_a_special_value_is_missing():
    data = netcdf(wind_speed=([8, -8888.0], {"special_value": -8888.0}))
    assert_array_equal(data.wind_speed, [8, NAN])


def test_the_wind_that_a_moving_ship_feels_is_not_taken():
    about = {"standard_name": "wind_speed", "long_name": "platform relative wind speed"}
    assert "wind_speed" not in netcdf(PL_WSPD=([13.0], about), sst=[20.0])


def test_ooi_takes_the_measured_wind_from_true_north():
    data = netcdf(
        eastward_wind_velocity=[7.0],
        met_windavg_mag_corr_east=[8.0],
        met_wind10m=([9.0], {"standard_name": "wind_speed"}),
    )
    assert data.wind_u == 8 and "wind_speed" not in data


@pytest.mark.parametrize(("axis", "expected"), [("xi_rho", [0, 8]), ("x", [8, 0])])
def test_roms_winds_run_along_its_own_grid_only(axis, expected):
    data = netcdf(None, axis, Uwind=[8.0], Vwind=[0.0], Tair=[18.0], angle=[np.pi / 2])
    assert_allclose([data.wind_u.values[0], data.wind_v.values[0]], expected, atol=1e-12)


def test_a_variable_in_doubt_is_not_called_unrecognised(command):
    Path("table.csv").write_text("wspd,airt,tair,rh,other\n8,18,18,75,1\n")
    assert "Not recognised in table.csv: other.\n" in command("inspect", "table.csv").stdout
    with pytest.raises(InputError, match="could be airt or tair"):
        read("table.csv")


def test_spaces_in_names_and_dates_do_not_outweigh_commas():
    data = table(
        "Date,Wind Speed (m/s),Wind Speed Flag,Air Temp (C),Air Temp Flag,Rel Hum (%),"
        "Rel Hum Flag,Dew Point Temp Flag,SST\n4 Mar 2021 06:00,8,,18,,75,,,20\n"
    )
    same_fluxes(fluxes(data))
    assert data.time == np.datetime64("2021-03-04T06")


def test_a_loggers_file_under_a_title():
    data = table('Raft\n"TOA5","Raft"\nTIMESTAMP,RECORD,AirTC_Avg,RH\n2021-03-04,1,-7999,75\n')
    assert data.air_temperature.isnull()


def test_columns_that_are_named_as_flags():
    data = table(f"{NAMES},wspd_qc_agg,SST_QC\n{ROW},3,4\n{ROW},4.0,1\n")
    assert_array_equal([data.wind_speed, data.sst], [[8, NAN], [20, 20]])
    with pytest.warns(InputWarning, match="sst comes with SST_QC, which is not applied"):
        fluxes(data)
