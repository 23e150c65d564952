"""Raw records, GrADS descriptions, and `bulkflux forcing`."""

import bulkflux
import numpy as np
import pytest
import xarray as xr
from bulkflux import InputError, read, read_records, write
from numpy.testing import assert_allclose, assert_array_equal
from support import CONFIG, CONTROL, B, write_forcing_files, write_records


@pytest.mark.parametrize("size", [4, 8])
@pytest.mark.parametrize("order", ["big", "little"])
@pytest.mark.parametrize("layout", [0, 1, 2])
def test_records(layout, order, size, tmp_path):
    path = tmp_path / "wind"
    values = write_records(path, layout, {"big": ">", "little": "<"}[order], size)
    right = {"units": "cgs", "sequential": layout > 0, "byte_order": order, "real_bytes": size}
    data = read_records(path, "wind", (3, 4), **right, missing=111.125)
    assert data.stress_v.chunks and data.stress_v.units == "dyn cm-2"
    assert_array_equal(data.stress_v, values[:, 1])
    assert int(data.stress_u.isnull().sum()) == 1
    with pytest.raises(InputError, match="other byte order"):
        read_records(
            path, "wind", (3, 4), **right | {"byte_order": "big" if order == "little" else "little"}
        )
    with pytest.raises(InputError, match="grid size"):
        read_records(path, "wind", (3, 3), **right, times=range(12))
    path.write_bytes(path.read_bytes()[:-5])
    with pytest.raises(InputError, match="truncated"):
        read_records(path, "wind", (3, 4), **right)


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
    (tmp_path / "195802.bin").unlink()
    with pytest.raises(InputError, match="195802.bin', which is not there"):
        read(path)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("big_endian", "little_endian", "other byte order"),
        ("XDEF 4", "XDEF 2", "grid size"),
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
    result = bulkflux.fluxes(B, wind_speed=wind.where(wind != 7).chunk(time=2))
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


def test_the_whole_procedure(command, tmp_path):
    bulk, sst = write_forcing_files(tmp_path)
    command("forcing", tmp_path / "forcing.toml")
    result = xr.load_dataset(tmp_path / "forcing.nc")
    assert dict(result.sizes) == {"time": 5, "lat": 3, "lon": 4}
    # At 09:00 on 1 January: between two 6-hourly records, and between December and January
    share = (15.5 + 0.375) / 31
    expected = bulkflux.ocean_forcing(
        dict(
            zip(
                ("air_temperature", "specific_humidity", "wind_speed", "pressure"),
                bulk[1:3].mean(0),
                strict=True,
            )
        ),
        sst=(1 - share) * sst[11] + share * sst[0] - 273.15,
        shortwave_down=2e5,
        longwave_down=3.5e5,
        scheme="ncar",
        units="cgs",
    )
    assert_allclose(result.net_heat_flux[3], expected.net_heat_flux, rtol=1e-5)

    binary = CONFIG.replace(
        '"forcing.nc"', '"out.ctl"\noutputs = ["net_heat_flux"]\nmissing = 0\nreal_bytes = 8'
    )
    (tmp_path / "forcing.toml").write_text(binary)
    command("forcing", tmp_path / "forcing.toml")
    raw = np.fromfile(tmp_path / "out.bin", ">f8").reshape(5, 3, 4)
    assert_array_equal(raw, result.net_heat_flux.fillna(0))
    assert_array_equal(read(tmp_path / "out.ctl").net_heat_flux, raw)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("cyclic = true", "", "sst in"),
        ("T12:00", "T23:00", "is outside the data"),
        ("[3, 4]", "[4, 3]", "not on the grid of sst"),
        ("[3, 4]", "[3000000000, 4000000000]", "has 768 bytes"),
        ('end = "2001-01-01T12:00"', "count = 999999999999", "it takes 1 to"),
        ('"3 h"', '"3 m"', 'like "6 h"'),
        ("scheme", "schema", "Did you mean 'scheme'"),
        ('"ncar"', "5", "must be text in quotes"),
        ("format_version = 1", "format_version = 2", "upgrade"),
        ('"forcing.nc"', '"bulk.ctl"', "bulk.bin is an input"),
        ("[time]", "[time", "not valid TOML"),
        ("sst.nc", "absent.nc", "There is no file"),
    ],
)
def test_wrong_configurations(old, new, message, command, tmp_path):
    write_forcing_files(tmp_path)
    assert old in CONFIG
    (tmp_path / "forcing.toml").write_text(CONFIG.replace(old, new))
    assert message in command("forcing", tmp_path / "forcing.toml", status=1).stderr
    assert not (tmp_path / "forcing.nc").exists()
