"""Binary grids with a GrADS description."""

import bulkflux
import numpy as np
import pytest
import xarray as xr
from bulkflux import InputError, read, write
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
