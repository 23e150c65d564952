"""The wet bulb, the neutral wind, snow and fresh water."""

import bulkflux
import numpy as np
import pytest
from bulkflux import Flag, InputError, fluxes, humidity, ocean_forcing
from numpy.testing import assert_allclose, assert_array_equal
from pytest import approx
from support import OPEN_WATER, SCHEMES, TYPICAL_DAY, assert_same_bits, ocean_points, without

RADIATION = {"shortwave_down": 200, "longwave_down": 350}


def test_the_wet_bulb_gives_the_vapour_pressure_of_gotm():
    e = humidity.vapor_pressure(
        air_temperature=[20, 28, 5], wet_bulb_temperature=[15, 25, 3], pressure=[1013.25, 1010, 990]
    )
    assert_allclose(e, [13.6405, 29.6121, 6.2635], rtol=0.005)  # Its saturation is Lowe's.


@pytest.mark.parametrize("scheme", ["kondo", "ncar", "ecmwf", "zeng"])
def test_a_wet_bulb_as_warm_as_the_air_is_saturation(scheme):
    dry = without(TYPICAL_DAY, "relative_humidity")
    wet = fluxes(dry, wet_bulb_temperature=291.15, input_units={"wet_bulb_temperature": "K"},
                 scheme=scheme)  # fmt: skip
    full = fluxes(dry, relative_humidity=100, scheme=scheme)
    assert wet.flag == 0 and wet.latent_heat_flux == approx(full.latent_heat_flux, rel=1e-9)


def test_a_wet_bulb_that_leaves_no_vapour_is_invalid():
    r = fluxes(wind_speed=8, sst=30, air_temperature=40, wet_bulb_temperature=[25, 5],
               on_invalid="ignore")  # fmt: skip
    assert r.flag.tolist() == [0, Flag.INVALID]


@pytest.mark.parametrize(
    ("scheme", "neutral", "air", "printed"),
    [
        ("coare3p6", 5, 14, (4.4488, 0.02918, -136.29)),
        ("coare3p6", 5, 23, (5.9369, 0.02729, -3.36)),
        ("coare3p6", 12, 18, (11.8273, 0.26444, -164.01)),
        ("ncar", 5, 14, (4.4631, 0.03254, -132.11)),
        ("ecmwf", 5, 14, (4.4938, 0.03529, -128.71)),
    ],
)
def test_values_for_a_neutral_wind(scheme, neutral, air, printed):
    r = fluxes(neutral_wind_speed=neutral, air_temperature=air, sst=20, relative_humidity=80,
               scheme=scheme, outputs=["reference_wind", "stress", "latent_heat_flux"])  # fmt: skip
    assert_allclose((np.array([*r.values()]) - printed) * [1e4, 1e5, 1e2], 0, atol=0.5)


@pytest.mark.parametrize("scheme", SCHEMES)
def test_the_neutral_wind_is_the_inverse_of_that_output(scheme):
    points = ocean_points(700, scheme=scheme) | {"wind_height": 6, "temperature_height": 3}
    points["neutral_wind_speed"] = 0.5 * points.pop("wind_speed")
    outputs = {"scheme": scheme, "reference_height": 6}
    outputs["outputs"] = ["neutral_wind", "reference_wind", "stress", "flag"]
    r = fluxes(points, **outputs)
    found = r.flag & Flag.NOT_CONVERGED == 0
    assert found.mean() > 0.85
    assert_allclose(r.neutral_wind[found], points["neutral_wind_speed"][found], 2e-3, 2e-3)
    assert np.median(np.abs(r.neutral_wind - points["neutral_wind_speed"])) < 1e-8
    assert_allclose(fluxes(points, wind_speed=r.reference_wind, **outputs).stress, r.stress, 1e-9)
    alone = fluxes({name: np.broadcast_to(v, 700)[123] for name, v in points.items()}, **outputs)
    assert alone.stress == r.stress[123]


def test_a_neutral_wind_takes_a_direction_but_no_current():
    given = without(TYPICAL_DAY, "wind_speed") | {"neutral_wind_speed": 8, "wind_u": 3, "wind_v": 4}
    r = fluxes(given | {"current_u": 1, "current_v": 0}, scheme="coare3p6")
    assert_same_bits(r, fluxes(given, scheme="coare3p6"))
    assert (r.stress_u, r.stress_v) == approx((0.6 * r.stress, 0.8 * r.stress))
    with pytest.raises(InputError, match="wind_speed or neutral_wind_speed, not both"):
        fluxes(**TYPICAL_DAY, neutral_wind_speed=8)


def test_snow_takes_its_heat_of_melting():
    given = TYPICAL_DAY | RADIATION | {"precipitation": 1.1e-4}
    rain, snow = ocean_forcing(given), ocean_forcing(given, snowfall=1e-4)
    assert snow.snow_heat_flux == approx(-33.4) and "snow_heat_flux" not in rain
    assert snow.net_heat_flux - rain.net_heat_flux == approx(-33.4)
    assert snow.freshwater_flux == rain.freshwater_flux and snow.flag == 0
    assert ocean_forcing(given, snowfall=1e-4, ice_fraction=0.75).snow_heat_flux == approx(-8.35)
    assert ocean_forcing(given, snowfall=2e-4).flag == Flag.EXTRAPOLATED


def test_calved_ice_melts_under_sea_ice_too():
    given = TYPICAL_DAY | RADIATION | {"precipitation": 1e-4, "snowfall": 1e-4, "calving": 1e-3}
    r = ocean_forcing(given, ice_fraction=[0, 0.75, 1])
    assert_allclose(r.snow_heat_flux, [-334 - 33.4, -334 - 8.35, -334])


def test_snow_is_not_rain():
    ask = {"scheme": "coare3p6", "outputs": "rain_heat_flux"}
    mixed = fluxes(TYPICAL_DAY, precipitation=3e-4, snowfall=1e-4, **ask)
    rain = fluxes(TYPICAL_DAY, precipitation=2e-4, **ask)
    assert mixed.rain_heat_flux == approx(rain.rain_heat_flux)


@pytest.mark.parametrize("scheme", OPEN_WATER)
def test_a_lake_has_the_humidity_of_pure_water(scheme):
    ask = {"scheme": scheme, "outputs": ["surface_specific_humidity", "evaporation"]}
    r = fluxes(TYPICAL_DAY, salinity=[35, 17.5, 0], use_salinity=True, **ask)
    published = fluxes(TYPICAL_DAY, **ask)
    assert r.evaporation[0] == approx(published.evaporation, rel=1e-12)
    gain = r.surface_specific_humidity / published.surface_specific_humidity - 1
    assert_allclose(gain, np.array([0, 0.5, 1]) * (0.019 if scheme == "kara" else 0.0205), 0.01)


def test_salinity_changes_evaporation_only_on_request():
    given = TYPICAL_DAY | {"salinity": [35, 0]}
    assert_same_bits(ocean_forcing(given, scheme="ncar"), ocean_forcing(TYPICAL_DAY, scheme="ncar"))
    sea, lake = ocean_forcing(given, scheme="ncar", use_salinity=True).evaporation
    assert lake / sea == approx(1.065, abs=0.002)
    with pytest.raises(InputError, match="only with use_salinity=True"):
        fluxes(TYPICAL_DAY, scheme="ncar", salinity=0)


def test_it_is_the_skin_that_radiates():
    given = {"wind_speed": 2, "air_temperature": 27, "sst": 29, "relative_humidity": 75}
    given |= {"longwave_down": 400, "shortwave_down": 0}
    for function in (ocean_forcing, fluxes):
        r = function(given, scheme="coare3p6", cool_skin=True, outputs="longwave_flux")
        assert r.longwave_flux == approx(-67.9, abs=0.05)
        r = function(given, scheme="coare3p6", outputs="longwave_flux")
        assert r.longwave_flux == approx(-70.5, abs=0.05)


@pytest.mark.parametrize("scheme", ["coare3p6", "kondo"])
def test_a_humidity_converted_at_its_height_gives_the_same_fluxes(scheme):
    air = {"air_temperature": 18, "temperature_height": 60, "scheme": scheme}
    q = humidity.specific_humidity(relative_humidity=75, **air)
    from_q, from_rh = (
        fluxes(wind_speed=8, sst=20, **air, **form).latent_heat_flux
        for form in ({"specific_humidity": q}, {"relative_humidity": 75})
    )
    assert_array_equal(from_q, from_rh)


def test_one_set_of_inputs_serves_every_scheme():
    given = TYPICAL_DAY | {"sst": 0, "air_temperature": -1, "latitude": 30, "salinity": 33}
    given["boundary_layer_height"] = 800
    assert sorted(bulkflux.SCHEMES) == sorted(SCHEMES)
    assert all(0.05 < fluxes(given, scheme=name).stress < 0.2 for name in bulkflux.SCHEMES)
    with pytest.raises(InputError, match="From a mapping"):
        fluxes(TYPICAL_DAY, boundary_layer_height=800)
