"""Binary grids with a GrADS description."""

import bulkflux
import numpy as np
import pytest
import xarray as xr
from bulkflux import InputError, InputWarning, read, write
from bulkflux._io.formats.grads.read import _open
from numpy.testing import assert_array_equal
from support import CONTROL, TYPICAL_DAY, write_records


def described(folder, *changes, layout=0):
    values = write_records(folder / "data.bin", layout)
    text = CONTROL
    for old, new in zip(changes[::2], changes[1::2], strict=True):
        assert old in text
        text = text.replace(old, new)
    (folder / "data.ctl").write_text(text)
    return folder / "data.ctl", values


def test_a_description_as_people_write_them(tmp_path):
    path, values = described(tmp_path)
    data = read(path)
    assert_array_equal(data.air_temperature, values[:, 0])
    assert (data.air_temperature.units, data.pressure.units) == ("K", "Pa")
    assert float(data.temperature_height) == 10
    assert data.lat.values.tolist() == [-10, 0, 12.5] and data.lon.values.tolist() == [
        0,
        90,
        180,
        270,
    ]
    assert [str(time) for time in data.time.values[:2]] == [
        "1958-01-16 12:00:00",
        "1958-02-15 00:00:00",
    ]
    path, _ = described(tmp_path, "big_endian", "big_endian yrev\noptions sequential", layout=2)
    assert_array_equal(read(path).pressure.sel(lat=12.5), values[:, 1, 0])


def test_a_template(tmp_path):
    path, values = described(tmp_path, "data.bin", "%y4%m2.bin\nOPTIONS template", "1mo", "8dy")
    for name, part in {"195801": values[:4], "195802": values[4:8], "195803": values[8:]}.items():
        part.astype(">f4").tofile(tmp_path / f"{name}.bin")
    assert_array_equal(read(path).pressure, values[:, 1])
    values[8:9].astype(">f4").tofile(tmp_path / "195803.bin")
    values[9:] = np.nan
    assert_array_equal(read(path).pressure, values[:, 1])
    for name, times in {"195802": slice(4, 8), "195801": slice(4)}.items():
        values[:3].astype(">f4").tofile(tmp_path / f"{name}.bin")
        with pytest.raises(InputError, match=f"{name}.bin has 288 bytes, not the 384"):
            read(path)
        (tmp_path / f"{name}.bin").unlink()
        values[times] = np.nan
        if name == "195802":
            assert_array_equal(read(path).pressure, values[:, 1])
            assert "no data file or are past the end" in _open(path).slprs.bulkflux_note
    with pytest.raises(InputError, match="write TDEF 9"):  # No full file is left to vouch for it.
        read(path)
    (tmp_path / "195803.bin").unlink()
    with pytest.raises(InputError, match="195801.bin', which is not there, nor is any other"):
        read(path)


@pytest.mark.parametrize("absent", [[0, 1, 2], [3, 5, 6], [9, 10, 11]])
def test_absent_files_are_missing_times(absent, tmp_path):
    path, values = described(tmp_path, "data.bin", "%m1.bin\nOPTIONS template")
    for time in set(range(12)) - set(absent):
        values[time].astype(">f4").tofile(tmp_path / f"{time + 1}.bin")
    values[absent] = np.nan
    assert_array_equal(read(path).pressure, values[:, 1])
    note = "3 of the 12 times of data.ctl have no data file, and are missing."
    assert _open(path).slprs.bulkflux_note == note


@pytest.mark.parametrize(("layout", "count"), [(0, 13), (2, 18)])
def test_a_file_that_ends_early(layout, count, tmp_path):
    options = "big_endian sequential" if layout else "big_endian"
    changes = ("TDEF 12", f"TDEF {count}", "big_endian", options)
    path, values = described(tmp_path, *changes, layout=layout)
    pressure = _open(path).slprs
    assert_array_equal(pressure[:12], values[:, 1])
    assert pressure[12:].isnull().all()
    assert "past the end of data.bin (if its grid is 4 by 3" in pressure.bulkflux_note


def test_record_markers_do_not_vouch_for_the_fields(tmp_path):
    changes = ("slprs  1", "slprs  3", "big_endian", "big_endian sequential")
    with pytest.raises(InputError, match="fewer fields"):
        read(described(tmp_path, *changes, layout=2)[0])


@pytest.mark.parametrize(
    ("start", "year"),
    [("00Z01jan1", 1), ("1jan0001", 1), ("1jan01", 2001), ("jan50", 1950), ("jan1 ", 2001)],
)
@pytest.mark.parametrize("calendar", ["", "365_day_calendar"])
def test_short_years(start, year, calendar, tmp_path):
    path, _ = described(tmp_path, "jan1958", start, "365_day_calendar", calendar)
    assert read(path).time.dt.year[0] == year


def test_values_near_undef_and_infinities_are_missing(tmp_path):
    path, values = described(tmp_path, "-9.99e33", "-999")
    values[1, 1, 0] = -999.009, -998.991, np.inf, -999.011
    values.astype(">f4").tofile(tmp_path / "data.bin")
    assert _open(path).slprs[1, 0].isnull().values.tolist() == [True, True, True, False]


@pytest.mark.parametrize(
    ("zdef", "variable", "level"),
    [
        ("1 LEVELS 850", "t 1 99 Temperature [K]", 850),
        ("1 LINEAR 85000 1", "t 1 99 Temperature on an isobaric surface", 85000),
        ("2 LEVELS 925 850", "u 1 99 Wind [10 m/s]", 925),
        ("1 LEVELS 1000", "t 1 99 TEMPERATURE AT 850 hPa", 850),
        ("1 LEVELS 850", "t 0 99 Temperature", None),
        ("1 LEVELS 850", "tmp2m 1 99 Temperature", None),
        ("1 LEVELS 850", "t 1 99 Temperature 2 m above ground", None),
        ("1 LEVELS 850", "t 1 99 Sea surface temperature", None),
        *[(f"1 LEVELS {z}", "t 1 99 Temperature", None) for z in (0, 1, 10, 1000, 1013.25)],
    ],
)
def test_a_single_level(zdef, variable, level, tmp_path):
    changes = ("1 LINEAR 1 1", zdef, "slprs  1 99 Sea-level pressure (Pa)", variable)
    data = _open(described(tmp_path, *changes)[0])
    assert data[variable.split()[0]].attrs.get("bulkflux_level") == level


def test_an_alias_and_a_sequential_header(tmp_path):
    changes = ("slprs ", "PRMSL=>slprs", "big_endian", "big_endian sequential\nTHEADER 4")
    path, values = described(tmp_path, *changes, layout=2)
    times = np.fromfile(tmp_path / "data.bin", ">i4").reshape(12, -1)
    np.hstack([np.tile([4, 0, 4], (12, 1)), times]).astype(">i4").tofile(tmp_path / "data.bin")
    assert_array_equal(_open(path).slprs, values[:, 1])


def test_lost_coordinates_are_named(tmp_path):
    field = (("y", "x"), np.ones((2, 3)))
    data = xr.Dataset({"stress": field}, {"lat": field, "lon": field, "wind_height": 10})
    with pytest.warns(InputWarning, match="hold lat and lon, which out.ctl .* netCDF"):
        write(data, tmp_path / "out.ctl")
    with pytest.warns(InputWarning, match="hold lat and lon,"):
        write(data.isel(x=0, y=0), tmp_path / "out.ctl")


def test_grads_itself_is_told_to_skip_the_leap_day(tmp_path):
    times = xr.date_range("2004-02-28", periods=2, calendar="noleap")
    path = tmp_path / "out.ctl"
    write(xr.Dataset({"stress": ("time", [1.0, 2.0])}, {"time": times}), path)
    # GrADS takes no meaning from our attributes, which alone would tell our reader the calendar.
    lines = path.read_text().splitlines(keepends=True)
    path.write_text("".join(line for line in lines if not line.startswith("@")))
    assert _open(path).time.dt.strftime("%m-%d").values.tolist() == ["02-28", "03-01"]


def test_a_name_that_grads_cannot_open(tmp_path):
    with pytest.warns(InputWarning, match="without spaces"):
        write(xr.Dataset({"stress": ("x", [1.0, 2.0])}), tmp_path / "my run.ctl")


def test_long_and_empty_attributes_suit_grads(tmp_path):
    attrs = {"history": "a b " * 900 + "c", "source_files": "海/" * 900, "note": "ab " * 900 + "c"}
    about = {"long_name": "x" * 900, "units": "N m-2"}
    data = xr.Dataset({"stress": ("x", [1.0, 2.0], about)}, attrs=attrs | {"assumptions": ""})
    write(data, tmp_path / "out.ctl")
    text = (tmp_path / "out.ctl").read_bytes()
    assert max(map(len, text.splitlines())) <= 511 and b"assumptions" not in text
    back = _open(tmp_path / "out.ctl")
    assert back.attrs.items() >= attrs.items() and back.stress.attrs == about


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("big_endian", "little_endian", "other byte order"),
        ("XDEF 4", "XDEF 2", "grid size"),
        ("XDEF 4", "XDEF 8", "another grid size"),
        ("XDEF 4", "XDEF 5", "has 1152 bytes"),
        ("TDEF 12", "TDEF 24", "write TDEF 12"),
        ("XDEF 4", "XDEF 999999999999", "has 1152 bytes"),
        ("TDEF 12", "TDEF 999999999999", "the most that are read"),
        ("YDEF 3", "YDEF 999999999", "lists 3 levels"),
        ("XDEF 4", "XDEF -4", "no file can have"),
        ("jan1958 1mo", "30feb1958 1dy", "no noleap date"),
        ("1mo", "1wk", "line 9"),
        ("ZDEF", "PDEF", "without DTYPE, PDEF or EDEF"),
        ("VARS 2", "VARS 3", "followed by 2 variables"),
        ("big_endian", "cray_32bit_ieee", "does not read"),
        ("XDEF 4 LINEAR 0 90\n", "", "has no XDEF"),
    ],
)
def test_wrong_descriptions(old, new, message, tmp_path):
    with pytest.raises(InputError, match=message):
        read(described(tmp_path, old, new)[0])


@pytest.mark.parametrize(
    ("calendar", "step"), [("standard", "6h"), ("noleap", "MS"), ("360_day", "30min")]
)
def test_results_return_from_grads(calendar, step, tmp_path):
    coords = {
        "time": xr.date_range("2001-02-28", periods=3, freq=step, calendar=calendar),
        "lon": [0, 1.5],
        "lat": [40, 30, 5],
    }
    wind = xr.DataArray(np.arange(18.0).reshape(3, 2, 3), coords)
    result = bulkflux.fluxes(TYPICAL_DAY, wind_speed=wind.where(wind != 7).chunk(time=2))
    write(result, tmp_path / "out.ctl")
    back = read(tmp_path / "out.ctl")
    assert (
        back.attrs["scheme"] == "kondo"
        and back.latent_heat_flux.attrs
        == back.latent_heat_flux.attrs | result.latent_heat_flux.attrs
    )
    for name in result:
        xr.testing.assert_allclose(
            back[name], result[name].transpose("time", "lat", "lon"), rtol=1e-7
        )
