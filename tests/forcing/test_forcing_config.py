"""`bulkflux forcing` and its configuration."""

import bulkflux
import numpy as np
import pytest
import xarray as xr
from bulkflux import Flag, read
from numpy.testing import assert_allclose, assert_array_equal
from support import CONFIG, write_forcing_files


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


MOORING = """\
time = { start = "2021-03-04", count = 3, step = "1 h" }
constants = { air_temperature = 18, relative_humidity = 75 }
output = { path = "forcing.nc", outputs = ["stress", "net_heat_flux", "flag"] }
fill_gaps = { wind_speed = 7 }
[[input]]
path = "mooring.nc"
"""


@pytest.mark.parametrize(
    ("keys", "winds", "sst", "flags", "said"),
    [
        ("", [8, 7, 8], 20, [0, Flag.FILLED, 0], "keep_flagged = true keeps them"),
        ("keep_flagged = true", [8, 30, 8], 20, [0, 0, 0], "0.1, assumed"),
        ("depth = 25", [8, 7, 8], 15, [0, Flag.FILLED, 0], "30 m deep"),
        ("blank_ice = true", [8, 7, np.nan], 20, [0, Flag.FILLED, Flag.MISSING], "under ice"),
    ],
)
def test_the_choices_of_read_and_the_gaps(keys, winds, sst, flags, said, command, tmp_path):
    ice, times = [0, 0, 0.5], np.arange("2021-03-04T00", "2021-03-04T03", dtype="M8[h]")
    xr.Dataset(
        {
            "wind_speed": ("time", [8.0, 30, 8], {"ancillary_variables": "qc"}),
            "qc": ("time", [1, 4, 1], {"flag_values": [1, 4], "flag_meanings": "good bad"}),
            "sst": (("time", "depth"), [[20.0, 15]] * 3),
            "ice_fraction": ("time", ice),
            "shortwave_down": ("time", [100.0] * 3),
            "longwave_down": ("time", [350.0] * 3),
        },
        {"time": times.astype("M8[ns]"), "depth": ("depth", [1, 30], {"units": "m"})},
    ).to_netcdf(tmp_path / "mooring.nc")
    (tmp_path / "forcing.toml").write_text(MOORING + keys)
    assert said in command("forcing", tmp_path / "forcing.toml").stderr
    result = xr.load_dataset(tmp_path / "forcing.nc")
    expected = bulkflux.ocean_forcing(
        wind_speed=winds, air_temperature=18, relative_humidity=75, sst=sst, ice_fraction=ice
    )
    assert_array_equal(result.stress, expected.stress)
    assert_array_equal(result.flag, flags)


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
        (
            '"ncar"',
            '"coare3p6"\ncool_skin = "false"',
            'cool_skin in [options] must be true or false, not the text "false". '
            "Leave out the quotes.",
        ),
        ("format_version = 1", "format_version = 3", "upgrade"),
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
