"""Text as people save or type it gives the result of a clean file, or a message with the cause."""
# ruff: noqa: E501  (Its strings are the lines of files.)

import bulkflux
import numpy as np
import pytest
from bulkflux import InputError, fluxes, read
from bulkflux._io.common import encoding as decoding
from hypothesis import given
from hypothesis import strategies as st
from support import table_of

HEADER = "wind_speed,air_temperature,relative_humidity,sst,pressure"
ROWS = "8.25,18.5,75,20.1,1013.2\n2.5,-1.5,99,4.25,999\n"
CLEAN = f"{HEADER}\n{ROWS}"
EXPECTED = fluxes(
    wind_speed=[8.25, 2.5],
    air_temperature=[18.5, -1.5],
    relative_humidity=[75, 99],
    sst=[20.1, 4.25],
    pressure=[1013.2, 999],
).latent_heat_flux
WITH_UNITS = f"Wind (m/s),Air temp (°C),RH (%),SST (°C),Pressure (hPa)\n{ROWS}"
SEMICOLONS = CLEAN.replace(",", ";")


@pytest.fixture
def latent(tmp_path):
    def compute(content, **keywords):
        path = tmp_path / "table.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return fluxes(bulkflux.read(path, **keywords)).latent_heat_flux.values

    return compute


FORMS = {
    **{
        encoding: WITH_UNITS.encode(encoding)
        for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
    },
    **{
        encoding: f"風速(m/s),気温(℃),相対湿度(％),海面水温(℃),気圧(hPa)\n{ROWS}".encode(encoding)
        for encoding in ("cp932", "euc-jp", "utf-8")
    },
    **{f"line end {end!r}": CLEAN.replace("\n", end) for end in ("\r\n", "\r", "\r\r\n")},
    **{f"separator {gap!r}": CLEAN.replace(",", gap) for gap in (";", "\t", "   ", ", ", "|")},
    "no last line end": CLEAN.rstrip(),
    "DOS end of file": CLEAN + "\x1a",
    "decimal commas": SEMICOLONS.replace(".", ","),
    "decimal commas, tabs": CLEAN.replace(",", "\t").replace(".", ","),
    "decimal commas, spaces": CLEAN.replace(",", " ").replace(".", ","),
    "decimal commas, quoted": '"' + SEMICOLONS.replace(".", ",").replace(";", '","').replace("\n", '"\n"')[:-1],
    "thousands": CLEAN.replace("1013.2", '"1,013.2"'),
    "thousands, continental": SEMICOLONS.replace(".", ",").replace("1013", "1.013"),
    "capitals": CLEAN.upper(),
    "title": f'Wind, SST and pressure, "North" buoy\nlat,lon\n12.5,130\n\n{CLEAN}',
    "separator hint": f"sep=;\n{SEMICOLONS}",
    "commented header": f"# cruise 7\n# {CLEAN}# the end\n",
    "commented header, spaces": "# " + CLEAN.replace(",", " "),
    "units, spaces": "WSPD (m/s) AIRT (deg C) RH [%] SST (C) P (mb)\n" + ROWS.replace(",", " "),
    "aligned names": "Wind speed  Air temp  RH  SST  Pressure\n" + ROWS.replace(",", "  "),
    "row of units": f"{HEADER}\nm/s,degC,%,[K],(Pa)\n8.25,18.5,75,293.25,101320\n2.5,-1.5,99,277.4,99900",
    "row of dashes": f"{HEADER}\n-,-,-,-,-\n{ROWS}",
    "suffixes": "wspd_km_h,airt_degC,rh,sst / K,p_kPa\n29.7,18.5,75,293.25,101.32\n9,-1.5,99,277.4,99.9",
    "empty rows": CLEAN.replace("\n", "\n\n,,,,\n"),
    "trailing separators": CLEAN.replace("\n", ",,\n"),
    "index column": f",{HEADER}\n0," + ROWS.replace("\n", "\n1,", 1),
    "joined files": CLEAN.replace("1013.2\n", f"1013.2\n{HEADER}\n"),
    "footer": CLEAN + "\nSource: a buoy\n",
    "summary": f"id,{HEADER}\na," + ROWS.replace("\n", "\nb,", 1) + "Mean,5,8,87,12,1006\n",
    "typography": CLEAN.replace("-", "−").replace("75", "７５%").replace("8.25", "8.25D+00"),
    "junk in an unused input": f"{HEADER},salinity\n" + ROWS.replace("\n", ",salty\n"),
}  # fmt: skip


@pytest.mark.parametrize("form", FORMS)
def test_a_form_gives_the_clean_result(latent, form):
    np.testing.assert_allclose(latent(FORMS[form]), EXPECTED, rtol=1e-12)


def test_no_header(latent):
    columns = {name: number for number, name in enumerate(HEADER.split(","), start=1)}
    for text in (ROWS, "A title\n" + ROWS.replace(",", ";").replace(".", ",")):
        np.testing.assert_array_equal(latent(text, variables=columns), EXPECTED)


@pytest.mark.parametrize("code", ["", "NA", "NaN", "#N/A", "null", "-", "-999", "-99.9", "1e35"])
def test_missing_codes(latent, code):
    np.testing.assert_array_equal(latent(CLEAN.replace("18.5", code)), [np.nan, EXPECTED[1]])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "is empty"),
        (HEADER, "no rows"),
        ("Dear reader,\nthere is no table here.", "Is it the right file"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), "not text"),
        (CLEAN + "8,18,7", "line 4 has 3 cells"),
        (CLEAN.replace(".", ","), "line 2 has 9 cells"),
        (CLEAN.replace(",", " ").replace(" 99 ", " "), "line 3 has 4 cells"),
        (CLEAN.replace("2.5", "2.5?"), r"line 3: '2.5\?' in wind_speed is not a number"),
        (CLEAN.replace("2.5", "2_5"), "not a number"),
        (CLEAN.replace("1013.2\n", "1013.2\nsensor changed\n"), "line 3 has 1 cells"),
        (CLEAN.replace("75", '"75') + ROWS, "line 2.*quote"),
        (f'{HEADER}\n8,18,75,20,"1,013"', "decimals or thousands"),
        (CLEAN.replace("sst", "sst (furlongs)"), "input_units={'sst': 'UNIT'}"),
        (CLEAN.replace("sst", "temp"), "variables={'sst': 'temp'}"),
        (f"{HEADER},sst\n8,18,75,20,1013,21", "{'sst': 4} or variables={'sst': 6}"),
        ("u,v,airt,rh,sst\n3,4,18,75,20", "{'wind_u': 'u'}, variables={'wind_v': 'v'}"),
        (f"year,month,day,{HEADER}\n2023,2,29,8,18,75,20,1013", "line 2.*no such day"),
        (f"year,month,day,{HEADER}\n23,2,28,8,18,75,20,1013", "two digits"),
        (f"station,{HEADER}\nМурманск,8,18,75,20,1013".encode("cp1251"), "encoding='cp1251'"),
        ("x" * 200_000, "line 1 is longer than 100000"),
        ("a," * 3000 + "\n" + CLEAN, "more than 2000 columns"),
        ("words\n" * 1500 + CLEAN, "first 1000 lines"),
    ],
    ids=lambda value: str(value)[-30:],
)
def test_a_refusal_names_the_cause(latent, content, message):
    with pytest.raises(InputError, match=message):
        latent(content)


def test_heights_in_labels(latent):
    text = CLEAN.replace("wind_speed", "wind speed (4 m)").replace("air_temperature", "airt_3m")
    expected = fluxes(
        wind_speed=8.25, air_temperature=18.5, relative_humidity=75, sst=20.1, pressure=1013.2,
        wind_height=4, temperature_height=3,
    )  # fmt: skip
    assert latent(text)[0] == expected.latent_heat_flux


def test_labels_pass_through_and_formulas_stay_text(command, tmp_path):
    stations = ["007", '"Bay, north"', "=1+1", "@SUM(A1)", "-cmd", "Åland"]
    rows = [f"31/01/2024 6:00,{station},-12.50,x,8,18,75,20,1013" for station in stations]
    (tmp_path / "t.csv").write_text("\n".join([f"Date,Station,Lat,note,{HEADER}", *rows]), "utf-8")
    lines = command("compute", tmp_path / "t.csv", "--outputs", "flag").stdout.splitlines()
    kept = ["007", '"Bay, north"', "'=1+1", "'@SUM(A1)", "'-cmd", "Åland"]
    assert lines == ["Date,Station,Lat,flag", *(f"31/01/2024 6:00,{s},-12.50,0" for s in kept)]


def test_a_date_and_its_clock_in_a_spaced_table(command, tmp_path):
    (tmp_path / "t.txt").write_text(
        f"time,{HEADER}\n2024-01-31 06:00,8,18,75,20,1013".replace(",", " ")
    )
    assert table_of(command("compute", tmp_path / "t.txt")).time[0] == "2024-01-31 06:00"


@pytest.mark.parametrize(
    "spelled",
    ["2024-01-31T06:00", "2024/01/31 06:00:00", "31.01.2024 06:00", "1/31/2024 6:00 AM",
     "31 Jan 2024 06:00", "2024013106", "2024-01-31T15:00+09:00"],
)  # fmt: skip
def test_times_become_the_axis(tmp_path, spelled):
    (tmp_path / "t.csv").write_text(f"time,{HEADER}\n{spelled},8,18,75,20,1013")
    assert bulkflux.read(tmp_path / "t.csv").indexes["time"][0] == np.datetime64("2024-01-31T06")


def test_a_clock_of_twelve_hours(tmp_path):
    clocks = ["12:30 AM", "6:30 AM", "12:30 PM", "6:30 PM"]
    rows = [f"1/31/2024 {clock},8,18,75,20,1013" for clock in clocks]
    (tmp_path / "t.csv").write_text("\n".join([f"time,{HEADER}", *rows]))
    assert bulkflux.read(tmp_path / "t.csv").indexes["time"].hour.tolist() == [0, 6, 12, 18]


def test_an_ambiguous_date_stays_text(tmp_path):
    (tmp_path / "t.csv").write_text(f"time,{HEADER}\n01/02/2024,8,18,75,20,1013")
    with pytest.warns(bulkflux.InputWarning, match="day/month or month/day"):
        assert bulkflux.read(tmp_path / "t.csv").time.values.tolist() == ["01/02/2024"]


@pytest.mark.parametrize(
    ("header", "date", "expected"),
    [
        ("Date (DD/MM/YYYY)", "01/02/2024", "2024-02-01"),
        ("date [mm/dd/yyyy]", "01/02/2024", "2024-01-02"),
        ("Date (MM.DD.YYYY)", "01.02.2024", "2024-01-02"),
        ("Date", "02/02/2024", "2024-02-02"),
    ],
)
def test_the_header_settles_the_order_of_day_and_month(tmp_path, header, date, expected):
    (tmp_path / "t.csv").write_text(f"{header},Time,{HEADER}\n{date},06:30,8,18,75,20,1013")
    assert bulkflux.read(tmp_path / "t.csv").time.values[0] == np.datetime64(f"{expected}T06:30")


@given(st.lists(st.text("aé,", max_size=4), min_size=1), st.sampled_from(["\n", "\r\n", "\r\r\n"]))
def test_lines_survive_any_cut_into_blocks(tmp_path_factory, texts, end):
    path = tmp_path_factory.getbasetemp() / "lines.txt"
    path.write_bytes(end.join(texts).encode("utf-16"))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(decoding, "_BLOCK", 3)
        assert list(decoding.read_lines(path, "utf-16")) == texts


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("YY,MM,DD,hh,wspd,atmp,rh,sst\n24,2,3,10,8,18,75,20", "Write the century"),
        ("time,wspd,atmp,rh,sst\nheight (m),4,3,3,1\n2020-01-01,8,18,75,20", "gives heights"),
        ("time,SPD,COG,atmp,rh,sst\n2020-01-01,5,90,18,75,20", "variables={'wind_speed': 'SPD'}"),
    ],
)
def test_tables_that_could_be_misread(text, message, tmp_path):
    (tmp_path / "in.csv").write_text(text)
    with pytest.raises(InputError, match=message):
        read("in.csv")
