"""`bulkflux forcing` and its configuration."""

import bulkflux
import numpy as np
import pytest
import xarray as xr
from bulkflux import read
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
