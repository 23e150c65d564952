import numpy as np
import pytest
from bulkflux import InputError, fluxes, humidity
from support import OPEN_WATER, SCHEMES, TYPICAL_DAY, without

FORMS = ["specific_humidity", "relative_humidity", "dew_point", "vapor_pressure"]


@pytest.mark.parametrize("scheme", OPEN_WATER)
def test_saturation_is_near_the_steam_tables(scheme):
    # Wagner and Pruss (2002); the schemes' fits and enhancement factors differ by a little.
    tables = {0.01: 6.1166, 10: 12.282, 20: 23.393, 30: 42.470}
    ours = humidity.saturation_vapor_pressure(list(tables), scheme=scheme)
    np.testing.assert_allclose(ours, list(tables.values()), 0.02 if scheme == "ncar2004" else 0.006)


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("form", FORMS)
def test_every_form_converts_there_and_back(scheme, form):
    air = {"air_temperature": np.linspace(-70, 38, 50), "pressure": 990, "scheme": scheme}
    value = getattr(humidity, form)(relative_humidity=60, **air)
    np.testing.assert_allclose(humidity.relative_humidity(**{form: value}, **air), 60, rtol=1e-12)


@pytest.mark.parametrize("scheme", OPEN_WATER)
@pytest.mark.parametrize("given", [{"dew_point": 13.5}, {"specific_humidity": 0.0096}])
def test_each_form_gives_the_same_latent_heat(scheme, given):
    r = fluxes(without(TYPICAL_DAY, "relative_humidity") | given, scheme=scheme)
    assert r.latent_heat_flux == pytest.approx(
        fluxes(TYPICAL_DAY, scheme=scheme).latent_heat_flux, 0.015
    )


def test_vapor_pressure_follows_the_manuals_equation_9_9():
    expected = 0.62197 * 15 / (1000 - 0.378 * 15)
    assert humidity.specific_humidity(vapor_pressure=15, pressure=1000) == pytest.approx(expected)


def test_relative_humidity_needs_the_temperature():
    with pytest.raises(InputError, match="air_temperature"):
        humidity.dew_point(relative_humidity=50)


def test_dry_and_missing_air():
    dew_point = humidity.dew_point(specific_humidity=[0, np.nan])
    assert dew_point[0] < -90
    assert np.isnan(dew_point[1])
