"""Values for the gaps in inputs."""

import numpy as np
import pint
import pytest
import xarray as xr
from bulkflux import Flag, InputError, fluxes, ocean_forcing
from numpy.testing import assert_array_equal

NAN = np.nan
DAY = {"wind_speed": 8, "air_temperature": 18, "dew_point": 14, "sst": 20}


@pytest.mark.parametrize("function", [fluxes, ocean_forcing])
@pytest.mark.parametrize("scheme", ["kondo", "coare3p6"])
def test_only_gaps_at_sea_are_filled_and_flagged(function, scheme):
    inputs = DAY | {"mask": np.tile([1, 1, 0, 1], 100), "scheme": scheme, "on_invalid": "ignore"}
    r = function(**inputs, pressure=np.tile([1000, NAN, NAN, 5], 100), fill_gaps={"pressure": 990})
    expected = function(**inputs, pressure=np.tile([1000, 990, NAN, 5], 100))
    assert_array_equal(r.latent_heat_flux, expected.latent_heat_flux)
    assert_array_equal(r.flag, np.tile([0, Flag.FILLED, Flag.MISSING, Flag.INVALID], 100))
    assert r.attrs["fill_gaps"] == "pressure=990 hPa"


def test_the_value_is_in_the_calls_system_whatever_the_data_are_in():
    pascals = xr.DataArray([NAN], attrs={"units": "Pa"}).chunk()
    expected = fluxes(**DAY, pressure=990).evaporation
    for value in (990, pint.Quantity(99, "kPa")):
        assert (
            fluxes(**DAY, pressure=pascals, fill_gaps={"pressure": value}).evaporation == expected
        )
    cgs = fluxes(**DAY | {"wind_speed": NAN}, units="cgs", fill_gaps={"wind_speed": 800})
    assert cgs.stress == pytest.approx(10 * fluxes(**DAY).stress)


def test_one_set_of_values_serves_any_inputs_and_scheme():
    values = {"pressure": 990, "salinity": 30, "relative_humidity": 50}
    r = fluxes(**DAY, fill_gaps=values)
    assert (r.evaporation, r.flag) == (fluxes(**DAY, pressure=990).evaporation, Flag.FILLED)


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"pressure": 101300}, "from 500 to 1200 hPa"),
        ({"pressure": NAN}, "cannot be filled with nan"),
        ({"slp": 1013}, "Did you mean 'pressure'"),
        ({"pressure": [1000, 1001]}, "one number"),
    ],
)
def test_a_wrong_value(values, words):
    with pytest.raises(InputError, match=words):
        fluxes(**DAY, fill_gaps=values)
