"""The sun, radiation from cloud, the albedo and the day's cycle."""

import bulkflux
import cftime
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from bulkflux import InputError, InputWarning, radiation
from numpy.testing import assert_allclose
from numpy_reference import radiation as restated
from pytest import approx
from support import TYPICAL_DAY, assert_same_bits, without
from test_references_of_peers import LONGWAVE, keywords

PLACES = {
    "time": np.array(["2021-06-21T12", "2021-03-21T03", "2021-12-21T20"], "M8[h]"),
    "longitude": [0, 140, -150],
    "latitude": [45, 35, -50],
}
SHIP = without(TYPICAL_DAY, "relative_humidity") | {"vapor_pressure": 15}
SHIP |= {"cloud_fraction": 0.4, "latitude": 30, "longitude": -40}


def anywhere(count=3000):
    rng = np.random.default_rng(0)
    day, hour = rng.integers(1, 367, count), rng.uniform(0, 24, count)
    place = {"latitude": rng.uniform(-90, 90, count), "longitude": rng.uniform(-180, 360, count)}
    return day, hour, place, place | {"day_of_year": day, "time_of_day": 3600 * hour}


def test_values_of_gotm_for_the_sun():
    assert_allclose(90 - radiation.solar_altitude(PLACES), [21.5445, 35.0052, 35.3798], atol=5e-5)
    down = radiation.shortwave_down(PLACES, cloud_fraction=[0, 0.6, 1])
    assert_allclose(down, [999.203, 629.905, 428.539], atol=5e-4)


def test_the_sun_agrees_with_the_restatement(every_isa):
    day, hour, place, given = anywhere()
    mu = restated.cos_zenith(day=day, hour=hour, **place)
    altitude = radiation.solar_altitude(given)
    assert_allclose(np.sin(np.radians(altitude)).clip(0), mu, atol=1e-13)
    assert altitude.min() < -80
    down = restated.shortwave_down(day=day, hour=hour, cloud_fraction=0.7, **place)
    assert_allclose(radiation.shortwave_down(given, cloud_fraction=0.7), down, atol=1e-9)
    for formula in ("briegleb", "taylor"):
        expected = np.where(mu > 0, getattr(restated, f"albedo_{formula}")(mu), 0.06)
        assert_allclose(radiation.albedo(given, formula=formula), expected, rtol=1e-10)


def test_the_albedo_by_latitude():
    assert_allclose(radiation.albedo(latitude=[0, 45, -60]), [0.058, 0.069, 0.0745], rtol=1e-12)


def test_the_albedo_of_payne():
    """GOTM has only every fifth entry for a transmittance of 0.7, and these end at 0.001."""
    top = 1380 * np.sin(np.radians(radiation.solar_altitude(PLACES)))
    albedo = radiation.albedo(PLACES, formula="payne", shortwave_down=0.7 * top)
    assert_allclose(albedo, [0.0365, 0.0410, 0.0412], atol=1e-3)
    altitude = radiation.solar_altitude(day_of_year=80, time_of_day=43200, latitude=0, longitude=0)
    given = {"day_of_year": 80, "time_of_day": 43200, "longitude": 0}
    given["latitude"] = np.array([[2], [10], [30]]) - altitude  # The sun is north of the equator.
    top = 1380 * np.sin(np.radians([[2], [10], [30]]))
    albedo = radiation.albedo(given, formula="payne", shortwave_down=top * [0, 0.3, 0.75, 1.2])
    printed = [[61, 198, 670, 370], [61, 114, 291, 220], [61, 64, 72, 65]]
    assert_allclose(1000 * albedo, printed, rtol=1e-9)


@pytest.mark.parametrize("formula", LONGWAVE)
def test_values_of_gotm_for_longwave(formula):
    rows = [(30, 20, 18, 15, 0.5), (0, 29, 27, 28, 0), (60, 5, 0, 5, 1)]
    given = keywords("latitude sst air_temperature vapor_pressure cloud_fraction", rows)
    net = radiation.longwave_net(given, formula=formula)
    # GOTM's molar ratio is 0.62198, and ours 0.62197.
    assert_allclose(net, LONGWAVE[formula], atol=1.5e-3 if formula == "hastenrath" else 5e-4)
    down = radiation.longwave_down(given, formula=formula)
    for r in (
        bulkflux.ocean_forcing(sst=given["sst"], longwave_down=down, outputs="longwave_flux"),
        bulkflux.ocean_forcing(given, longwave_formula=formula, outputs="longwave_flux"),
    ):
        assert_allclose(r.longwave_flux, net, rtol=1e-12)


def test_values_for_the_daily_cycle():
    rows = [(172, 45, 0, 11, 1), (80, 0, 140, 20, 1), (172, 80, -150, 9, 3)]
    given = keywords("day_of_year latitude longitude time_of_day step_length", rows)
    hours = {"time_of_day": "h", "step_length": "h"}
    flux = radiation.daily_cycle(given, daily_mean_shortwave=200, input_units=hours)
    assert_allclose(flux, [502.707, 9.133, 121.637], atol=5e-4)


@pytest.mark.parametrize("steps", [1, 8, 24, 160])
def test_the_daily_cycle_keeps_the_mean_from_pole_to_pole(steps, every_isa):
    *_, given = anywhere(500)
    given["latitude"][:2] = -90, 90
    given["time_of_day"] = np.arange(steps)[:, None] * 86400 / steps
    flux = radiation.daily_cycle(given, daily_mean_shortwave=200, step_length=86400 / steps)
    assert flux.min() >= 0
    assert_allclose(flux.mean(0), 200, rtol=1e-9)


def test_times_come_from_labels_in_any_calendar():
    times = pd.date_range("2021-06-21", periods=4, freq="6h")
    place = {"latitude": 45, "longitude": 10}
    expected = radiation.shortwave_down(time=times.values, cloud_fraction=0.5, **place)
    cloud = xr.DataArray([4] * 4, {"valid_time": times}, attrs={"units": "okta"})
    assert_allclose(radiation.shortwave_down(cloud_fraction=cloud, **place), expected)
    local = pd.Series(0.5, times.tz_localize("UTC").tz_convert("Asia/Tokyo"))
    assert_allclose(radiation.shortwave_down(cloud_fraction=local, **place), expected)
    for calendar, day in (("noleap", 21), ("360_day", 20)):
        dates = [cftime.datetime(7, 6, day, hour, calendar=calendar) for hour in range(0, 24, 6)]
        assert_allclose(radiation.shortwave_down(time=dates, cloud_fraction=0.5, **place), expected)


def test_cloud_stands_only_for_the_radiation_that_is_not_given():
    noon = {"time": "2021-06-21T15:00"}
    sun = radiation.shortwave_down(SHIP | {"shortwave_down": 5}, **noon)
    sky = radiation.longwave_down(SHIP, formula="bignami")
    ask = {"scheme": "ecmwf", "cool_skin": True, "outputs": ["net_heat_flux", "skin_temperature"]}
    measured = bulkflux.fluxes(SHIP, shortwave_down=sun, longwave_down=sky, **ask)
    assert sun > 800 and "radiation" not in measured.attrs
    for known in ({}, {"shortwave_down": sun}, {"longwave_down": sky}):
        r = bulkflux.fluxes(SHIP | known, longwave_formula="bignami", **noon, **ask)
        assert_allclose([*r.values()], [*measured.values()], rtol=1e-6)
        assert ("Reed" in r.attrs["radiation"]) == ("shortwave_down" not in known)
        assert ("Bignami" in r.attrs["radiation"]) == ("longwave_down" not in known)


def test_the_net_heat_flux_is_that_of_ocean_forcing():
    ask = {"time": "2021-06-21T15:00", "albedo_formula": "payne", "snowfall": 1e-5}
    ask["outputs"] = ["shortwave_flux", "longwave_flux", "snow_heat_flux", "net_heat_flux"]
    r = bulkflux.fluxes(SHIP, **ask)
    assert_same_bits(r, bulkflux.ocean_forcing(SHIP, **ask))
    albedo = radiation.albedo(SHIP, time=ask["time"], formula="payne")
    assert r.shortwave_flux == approx(
        (1 - albedo) * radiation.shortwave_down(SHIP, time=ask["time"])
    )


def test_the_sun_is_never_placed_by_a_default():
    ask = {"outputs": "net_heat_flux"}
    with pytest.raises(InputError, match=r"time \(dates in UTC"):
        bulkflux.fluxes(SHIP, **ask)
    with pytest.raises(InputError, match="latitude"):
        bulkflux.fluxes(SHIP | {"latitude": None}, time="2021-06-21", **ask)
    with pytest.raises(InputError, match="needs dates"):
        bulkflux.fluxes(SHIP, time=3600, **ask)
    with pytest.raises(InputError, match="Missing input: cloud_fraction"):
        radiation.shortwave_down(PLACES)
    with pytest.raises(InputError, match="albedo or a formula"):
        bulkflux.fluxes(SHIP, albedo=0.1, albedo_formula="payne")
    with pytest.warns(InputWarning, match="Every time is at 0 h UTC"):
        bulkflux.fluxes(SHIP, time=pd.date_range("2021", periods=5), **ask)


@pytest.mark.parametrize(
    ("cloud", "hint"), [([2, 8], "'okta'.*'tenths'"), ([2, 10], "like tenths"), ([2, 80], "like %")]
)
def test_cloud_in_eighths_is_not_taken_for_a_percentage(cloud, hint):
    with pytest.raises(InputError, match=hint):
        radiation.shortwave_down(time="2021-06-21", latitude=0, longitude=0, cloud_fraction=cloud)


def test_a_time_that_cannot_be_read_is_shown_as_it_was_given():
    with pytest.raises(InputError, match=r"^'noon' is not a date"):
        radiation.solar_altitude(time="noon", latitude=0, longitude=0)
