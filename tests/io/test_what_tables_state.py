"""What a table says above, in and between its headers is used. Long tables read as short ones."""

import json
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow.parquet as pq
import pytest
from bulkflux import Flag, InputError, InputWarning, fluxes, read, write
from bulkflux._io.common import column, encoding
from bulkflux._io.formats.table import read as table_read
from numpy.testing import assert_allclose, assert_array_equal

NAN = np.nan
DAY = {"wind_speed": 8, "air_temperature": 18, "relative_humidity": 75, "sst": 20}
NDBC = """\
#YY  MM DD hh mm WDIR WSPD   PRES  ATMP  WTMP  DEWP
#yr  mo dy hr mn degT m/s     hPa  degC  degC  degC
2021 03 04 00 00  90  8.0 1000.0  18.0  20.0  14.0
2021 03 04 01 00  90  8.0 9999.0  18.0  20.0  14.0
"""
TAO = """\
Location:  0N 165E  4 Mar 2021 to 6 Mar 2021 (3 times, 2 blocks)
Units: Winds (M/S), W. Dir (DEG), Air Temperature (C), -9.99 = missing
Time: 1200 4 Mar 2021 to 1200 5 Mar 2021 (index 1 to 2, 2 times)
Depth (M):      -4    -4    -3     1    -3 QUALITY
YYYYMMDD HHMM WSPD  WDIR  AIRT   SST    RH Q S
20210304 1200  8.0 270.0 18.00 20.00 75.00 2 5
20210305 1200  8.0 270.0 -9.99 20.00 75.00 2 5
Time: 1200 6 Mar 2021 to 1200 6 Mar 2021 (index 3 to 3, 1 times)
Depth (M):      -4    -4    -3     1    -3 QUALITY
YYYYMMDD HHMM WSPD  WDIR  AIRT   SST    RH Q S
20210306 1200  8.0 270.0 18.00 20.00 75.00 2 5
"""
NCCSV = """\
*GLOBAL*,Conventions,"COARDS, CF-1.6, ACDD-1.3, NCCSV-1.2"
time,*DATA_TYPE*,String
wspd,units,knots
wspd,standard_name,wind_speed
wspd,sensor_height,4.1f
air,standard_name,air_temperature
air,units,degree_C
air,_FillValue,-9.0f
air,ancillary_variables,air_qc
air_qc,flag_values,1b,4b
air_qc,flag_meanings,pass fail

*END_METADATA*
time,wspd,air,air_qc,rh,sst
2021-03-04T00:00:00Z,16,18,1,75,20
2021-03-04T01:00:00Z,16,-9,1,75,20
2021-03-04T02:00:00Z,16,18,4,75,20
*END_DATA*
"""
TOA5 = """\
"TOA5","Raft","CR1000","1234","CR1000.Std.32","CPU:raft.CR1","5678","Hourly"
"TIMESTAMP","RECORD","WS_ms_Max","WS_ms_S_WVT","AirTC_Avg","RH","Water_Temp_Avg"
"TS","RN","meters/second","meters/second","Deg C","%","Deg C"
"","","Max","WVc","Avg","Smp","Avg"
"2021-03-04 00:00:00",0,15,8,18,75,20
"2021-03-04 01:00:00",1,15,8,"NAN",75,-7999
"""
JMA = """\
ダウンロードした時刻：2021/03/05 10:00:00

,某所,某所,某所,某所,某所,某所,某所,某所,某所
年月日時,気温(℃),気温(℃),気温(℃),風速(m/s),風速(m/s),風速(m/s),風速(m/s),相対湿度(％),相対湿度(％)
,,,,,,風向,風向,,
,,品質情報,均質番号,,品質情報,,品質情報,,品質情報
2021/3/4 9:00:00,18,8,1,8,8,東,8,75,8
2021/3/4 10:00:00,18,2,1,8,8,東,8,75,8
"""


def saved(text, name="table.txt", encoding="utf-8"):
    Path(name).write_text(text, encoding)
    return name


def test_tao():
    data = read(saved(TAO))
    expected = fluxes(**DAY, wind_height=4, temperature_height=3).stress
    assert_allclose(fluxes(data).stress_u, [-expected, NAN, -expected])
    assert str(data.time.values[2]).startswith("2021-03-06T12") and data.sst_depth == 1
    before, _, after = TAO.rpartition("-4    -4    -3")
    with pytest.raises(InputError, match="line 8 starts a part with other heights"):
        read(saved(f"{before}-5    -5    -3{after}"))


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("Units: Air Temperature (C), -9.99 = missing", NAN),
        ("# missing value: -9.99", NAN),
        ("# NoData=-9.99", NAN),
        ('Missing data are marked as "-9.99".', NAN),
        ("# missing: 12", -9.99),
        ("# lowest -9.99, no missing data", -9.99),
    ],
)
def test_a_declared_missing_code(line, expected):
    data = read(saved(f"{line}\nwspd,airt,rh,sst\n12,-9.99,75,20\n"))
    assert_array_equal([data.air_temperature[0], data.wind_speed[0]], [expected, 12])


def test_units_and_heights_above_the_header():
    above = "# Wind speed in knots; SST (K)\n# Anemometer height: 4.1 m\n# Air temp height = 3 m\n"
    data = read(saved(f"{above}wspd,airt,rh,sst\n16,18,75,293\n"))
    assert (data.wind_speed.units, data.sst.units) == ("knot", "K")
    assert (data.wind_height, data.temperature_height) == (4.1, 3)


def test_nccsv():
    with pytest.warns(InputWarning, match="air_qc marks air as bad at 1 of 3 rows"):
        r = fluxes(read(saved(NCCSV)))
    expected = fluxes(**DAY | {"wind_speed": 16 * 1852 / 3600}, wind_height=4.1).stress
    assert_allclose(r.stress, [expected, NAN, NAN])


def test_toa5_also_when_files_are_joined():
    r = fluxes(read(saved(TOA5 + TOA5.replace("03-04", "03-05"))))
    assert_array_equal(r.stress, [fluxes(**DAY).stress, NAN] * 2)


def test_jma():
    data = read(saved(JMA, encoding="cp932"))
    with pytest.warns(InputWarning, match="as bad at 1 of 2 rows"):
        assert_allclose(fluxes(data, sst=20).stress_u, [-fluxes(**DAY).stress, NAN])
    assert str(data.time.values[0]).startswith("2021-03-04T00:00")


def test_gleon():
    rows = {"wnd_2.5": "8", "airt": "18", "rh": "75", "wtr_0\twtr_0.5\twtr_3": "NaN\t20\t15"}
    names = [
        saved(f"datetime\t{name}\n2021-03-04 00:00:00\t{cells}\n", f"lake.{name[:3]}")
        for name, cells in rows.items()
    ]
    assert fluxes(read(names)).stress == fluxes(**DAY, wind_height=2.5).stress
    assert read(names, depth=4).sst == 15


def test_tabs_with_spaces_in_the_cells():
    text = "Date,Wind speed,Tair,SST,Dewp,Gust,Station\n2021-03-04,8,18,20,14,11,North Point\n"
    r = fluxes(read(saved(text.replace(",", "\t"))))
    assert r.sensible_heat_flux.item() == pytest.approx(-26.1, abs=0.05)


def test_a_header_that_changes_is_named_as_the_cause():
    with pytest.raises(InputError, match="line 3 is a header that differs from the first"):
        read(saved("wspd,airt,rh,sst\n8,18,75,20\nwspd,sst,rh,airt\n8,20,75,18\n"))


def test_files_without_headers_on_different_times(command):
    saved("2021-03-04 00:00:00 8 18 75\n2021-03-04 03:00:00 8 18 75\n", "air.dat")
    saved("2021-03-04 00:00:00 20\n2021-03-04 06:00:00 22\n", "sea.dat")
    choices = ["wind_speed=2", "air_temperature=3", "relative_humidity=4", "sst=sea.dat:2"]
    flags = [word for choice in choices for word in ("--var", choice)]
    assert "--interpolate brings" in command("compute", "air.dat", "sea.dat", *flags).stderr
    command("compute", "air.dat", "sea.dat", *flags, "--interpolate", "-o", "out.csv")
    assert_allclose(pd.read_csv("out.csv").stress, fluxes(**DAY | {"sst": [20, 21]}).stress)


@pytest.mark.parametrize(
    ("text", "variables"),
    [
        ("20210304060000.00 8 18 75 20\n", dict(zip(DAY, range(2, 6), strict=True))),
        ("when,wspd,airt,rh,sst\n20210304060000,8,18,75,20\n", {"time": "when"}),
        ("time,obs,wspd,airt,rh,sst\n1999-01-01,2021-03-04 06:00,8,18,75,20\n", {"time": 2}),
    ],
)
def test_the_time_column(text, variables):
    assert read(saved(text), variables=variables).time == np.datetime64("2021-03-04T06:00")


def test_python_warns_once_and_results_record_what_was_assumed(command):
    saved(NDBC)
    with warnings.catch_warnings(record=True, action="always") as caught:
        r = fluxes(read("table.txt"))
    assert len(caught) == 1 and caught[0].filename == __file__
    said = str(caught[0].message)
    assert "wind_height 10 m" in said and "fill_gaps={'pressure': 1000}" in said
    assert r.attrs["assumptions"] == "wind_height 10 m; temperature_height 10 m"
    assert r.attrs["source_files"] == str(Path("table.txt").resolve())
    with warnings.catch_warnings(action="error"):
        fluxes(read("table.txt"), wind_height=4, temperature_height=3, fill_gaps={"pressure": 990})
    printed = command("compute", "table.txt", "--set", "wind_height=4", "-o", "out.nc").stderr
    assert "Warning" not in printed and "--fill-gaps pressure=1000" in printed
    attrs = read("out.nc").attrs
    assert attrs["history"] == "bulkflux compute table.txt --set wind_height=4 -o out.nc"
    assert (attrs["source_files"], attrs["assumptions"]) == ("table.txt", "temperature_height 10 m")


def test_filling_gaps(command):
    printed = command("compute", saved(NDBC), "--fill-gaps", "pressure=990", "-o", "out.csv").stderr
    table = pd.read_csv("out.csv")
    expected = fluxes(wind_speed=8, air_temperature=18, dew_point=14, sst=20, pressure=[1000, 990])
    assert_allclose(table.latent_heat_flux, expected.latent_heat_flux)
    assert table.flag.tolist() == [0, Flag.FILLED] and "1 filled" in printed
    assert (
        "500 to 1200 hPa"
        in command("compute", "table.txt", "--fill-gaps", "pressure=1e5", status=2).stderr
    )


def test_parquet_keeps_units_both_ways(command):
    times = pd.date_range("2021-03-04 09:00", periods=2, freq="h", tz="Asia/Tokyo")
    table = pd.DataFrame({"wspd": [16, -999], "airt": 18, "rh": "75", "sst": 293.15}, times)
    table.attrs["units"] = {"wspd": "knots", "sst": "K"}
    table.assign(station=["=1+1", "B"]).to_parquet("in.parquet")
    command("compute", "in.parquet", "--units", "cgs", "-o", "out.parquet")
    back = pd.read_parquet("out.parquet")
    expected = fluxes(**DAY | {"wind_speed": 16 * 1852 / 3600}).stress
    assert_allclose(back.stress, [10 * expected, NAN])
    assert back.time[0] == pd.Timestamp("2021-03-04") and back.station[0] == "=1+1"
    assert back.attrs["units"]["stress"] == "dyn cm-2" and back.attrs["scheme"] == "kondo"
    assert pq.read_schema("out.parquet").field("stress").metadata[b"units"] == b"dyn cm-2"
    again = read("out.parquet")
    assert again.stress.units == "dyn cm-2" and again.attrs["bulkflux_format_version"] == 2
    write(fluxes(**DAY | {"sst": [20, 21]}), "plain.parquet")
    assert json.dumps(pd.read_parquet("plain.parquet").attrs["units"]["stress"]) == '"N m-2"'


@pytest.fixture
def small_batches(monkeypatch):
    """Make a table of some thousand rows go the way of a very long one."""
    monkeypatch.setattr(encoding, "_BLOCK", 5000)
    monkeypatch.setattr(table_read, "HEADER_LINES", 10)
    monkeypatch.setattr(column, "ROWS_IN_MEMORY", 500)
    quick = []
    plain = table_read.add_plain_rows
    monkeypatch.setattr(
        table_read, "add_plain_rows", lambda *a: quick.append(plain(*a)) or quick[-1]
    )
    return quick


def long_table(separator=",", decimal=".", last="lat"):
    rng = np.random.default_rng(1)
    values = np.round(rng.uniform([0, 10, 50, 15, -9], [20, 25, 99, 25, 9], (3000, 5)), 2)
    cells = [
        [f"s{k % 7}", *(str(v).replace(".", decimal) for v in row)] for k, row in enumerate(values)
    ]
    rows = [["station", "wspd", "airt", "rh", "sst", last], *cells]
    return [separator.join(row) for row in rows], values


@pytest.mark.parametrize(
    ("separator", "decimal", "last"),
    [
        (",", ".", "lat"),
        (";", ",", "lat"),
        (";", ",", "tilt"),
        ("\t", ".", "lat"),
        ("  ", ".", "lat"),
    ],
)
def test_a_long_table_with_everything_in_it(separator, decimal, last, small_batches, command):
    lines, values = long_table(separator, decimal, last)
    for at, word in ((700, "NA"), (900, "-999"), (1100, "n.d.")):
        cells = lines[at].split(separator)
        lines[at], values[at - 1, 1] = separator.join([*cells[:2], word, *cells[3:]]), NAN
    others = ["# 1 2 3 4 5", "Total 1 2 3 4 5", "     ", "", f"station wspd airt rh sst {last}"]
    for k, line in enumerate(others):
        lines.insert(2900 - 300 * k, line.replace(" ", separator))
    saved("\n".join(lines) + "\n")
    data = read("table.txt")
    if (decimal, last) != (",", "lat"):  # A position with a decimal comma takes the slow way.
        assert sum(small_batches) > 5
    assert_array_equal([data[name] for name in DAY], values.T[:4])
    assert data.station.values[-1] == f"s{2999 % 7}"
    command("compute", "table.txt", "-o", "out.csv")
    table = pd.read_csv("out.csv", engine="pyarrow")
    assert_array_equal(table.stress, fluxes(**dict(zip(DAY, values.T, strict=False))).stress)
    assert table.station.tolist() == data.station.values.tolist()


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("s,8,18,75,20", "line 2500 has 5 cells"),
        ("s,8,1_8,75,20,0", "line 2500: '1_8' in airt"),
        ('"s,8,18,75,20,0', "line 2500.*quote"),
        ("The end", "line 2500 has 1 cells"),
    ],
)
def test_a_fault_far_down_a_long_table_has_its_line(line, words, small_batches):
    lines, _ = long_table()
    lines[2499] = line
    with pytest.raises(InputError, match=words):
        read(saved("\n".join(lines)))


def test_a_cell_of_several_lines_in_a_long_table(small_batches):
    lines, values = long_table()
    lines[1:] = [f'"a\nb"{line[2:]}' for line in lines[1:]]
    data = read(saved("\n".join(lines)))
    assert_array_equal(data.sst, values[:, 3])
    assert set(data.station.values) == {"a\nb"}


def test_a_long_result_keeps_every_digit_and_its_text(command):
    rng = np.random.default_rng(2)
    table = pd.DataFrame(DAY | {"sst": rng.uniform(0, 30, 70_000), "name": "=x", "lat": -1.5})
    table.loc[5, "sst"] = NAN
    table.to_csv("in.csv", index=False)
    command("compute", "in.csv", "-o", "out.csv")
    back = pd.read_csv("out.csv", engine="pyarrow")
    assert_array_equal(back.evaporation, fluxes(table[[*DAY]]).evaporation)
    assert Path("out.csv").read_text().splitlines()[6].startswith("'=x,-1.5,NaN,")
