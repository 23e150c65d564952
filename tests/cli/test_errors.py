"""`bulkflux compute --error`."""

import bulkflux
import numpy as np
import pytest
import xarray as xr
from numpy.testing import assert_allclose
from support import TYPICAL_DAY, table_of


@pytest.fixture
def table(tmp_path):
    path = tmp_path / "in.csv"
    path.write_text("time,wspd,airt,rh,sst\n2024-01-01,8,18,75,20\n2024-01-02,8,,75,20")
    return path


def test_each_flux_has_its_uncertainty_beside_it(command, table):
    words = "--set pressure=101300 --unit pressure=Pa --error sst=0.1 --error pressure=500"
    result = command("compute", table, *words.split(), "--error", "wind_height=1")
    rows = table_of(result)
    expected = bulkflux.uncertainty(
        TYPICAL_DAY, errors={"sst": 0.1, "pressure": 5, "wind_height": 1}
    )
    assert list(rows)[:3] == ["time", "stress", "stress_uncertainty"]
    assert_allclose(rows.latent_heat_flux_uncertainty, [expected.latent_heat_flux, np.nan])
    assert rows.filter(regex="^(?!.*uncertainty)").equals(
        table_of(command("compute", table, *words.split()[:4]))
    )
    assert "sst=0.1 degC, pressure=500 Pa, wind_height=1 m" in result.stderr


def test_a_table_of_which_no_column_is_used(command, table):
    words = [word for pair in TYPICAL_DAY.items() for word in ("--set", "{}={}".format(*pair))]
    rows = table_of(command("compute", table, *words, "--error", "sst=1", "--outputs", "stress"))
    expected = bulkflux.uncertainty(TYPICAL_DAY, errors={"sst": 1}).stress
    assert list(rows.stress_uncertainty) == [expected, expected]


def test_the_sun_follows_the_times_of_a_table(command, table):
    place = {"cloud_fraction": 0.5, "latitude": 10, "longitude": 170}
    words = [word for pair in place.items() for word in ("--set", "{}={}".format(*pair))]
    words += ["--outputs", "net_heat_flux", "--error", "cloud_fraction=0.125"]
    expected = bulkflux.uncertainty(
        TYPICAL_DAY | place, pressure=1013.25, time=np.datetime64("2024-01-01"),
        outputs="net_heat_flux", errors={"cloud_fraction": 0.125},
    )  # fmt: skip
    rows = table_of(command("compute", table, *words))
    assert rows.net_heat_flux_uncertainty[0] == pytest.approx(expected.net_heat_flux)
    assert expected.net_heat_flux > 10


def test_netcdf_follows_cf_and_the_unit_is_not_the_files(command, folder):
    command("compute", "in.nc", "--error", "pressure=2", "-o", "out.nc")  # The file has Pa.
    expected = bulkflux.uncertainty(bulkflux.read("in.nc"), errors={"pressure": 200})
    with xr.open_dataset("out.nc") as result:
        flux, error = result.latent_heat_flux, result.latent_heat_flux_uncertainty
        assert_allclose(error, expected.latent_heat_flux, 1e-6)
        assert flux.ancillary_variables == "latent_heat_flux_uncertainty flag"
        assert error.standard_name == f"{flux.standard_name} standard_error"
        assert error.units == "W m-2" and result.input_errors == "pressure=2 hPa"
        assert result.flag.dtype == np.uint8 and result.flag.flag_meanings


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("sst=-1", "cannot be -1"),
        ("sst=nan", "must be a number"),
        ("sst=5%", "must be a number"),
        ("wspd=1", "Did you mean 'wind_speed'?"),
        ("dew_point=1", "does not use dew_point"),
        ("sst=0.1 --warm-layer --scheme coare3p6", "cannot be used with --warm-layer"),
    ],
)
def test_mistakes_are_bad_usage(command, table, words, message):
    assert message in command("compute", table, "--error", *words.split(), status=2).stderr
