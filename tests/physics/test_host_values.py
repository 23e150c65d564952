"""What a host model gives, and the outputs from which it rebuilds the fluxes."""

import bulkflux
import numpy as np
import pycoare
import pytest
from bulkflux._api.fluxes import flux_request
from bulkflux._engine.plan import offered_outputs
from numpy.testing import assert_allclose, assert_array_equal
from pytest import approx
from support import (
    OPEN_WATER,
    SCHEMES,
    assert_close,
    assert_same_bits,
    lapse_rate,
    ocean_points,
    without,
)

RADIATIVE = ("shortwave", "longwave", "net", "snow", "albedo", "solar")
EVERYTHING = [n for n in offered_outputs(flux_request("kondo")) if not n.startswith(RADIATIVE)]
BUSINGER = bulkflux.similarity.Scheme(functions="businger", roughness="charnock", charnock=0.02)
SKIN = {"cool_skin": True, "shortwave_down": 200, "longwave_down": 350}
DAY = {"wind_speed": 8, "air_temperature": 18, "specific_humidity": 0.01, "sst": 20}


def everything(scheme, **inputs):
    return bulkflux.fluxes(scheme=scheme, outputs=EVERYTHING, wind_from_direction=0, **inputs)


def points_for(scheme, heights=True):
    return ocean_points(3000, seed=8, heights=heights, scheme=scheme)


@pytest.mark.parametrize("heights", [False, True])
@pytest.mark.parametrize(
    ("scheme", "options"), [*((s, {}) for s in [*SCHEMES, BUSINGER]), ("coare3p6", SKIN)]
)
def test_a_host_rebuilds_the_fluxes(scheme, options, heights):
    p = points_for(scheme, heights)
    r = everything(scheme, **p, **options)
    assert all(np.isfinite(values).all() for values in r.values())
    flow, turbulent = r.air_density * r.bulk_wind, r.air_density * r.friction_velocity
    moister = r.surface_specific_humidity - r.wind_level_specific_humidity
    warmer = r.air_heat_capacity * (r.wind_level_temperature - r.skin_temperature)
    assert_close(flow * r.drag_coefficient * p["wind_speed"], r.stress, 1e-13)
    assert_close(flow * r.wind_level_moisture_coefficient * moister, r.evaporation, 1e-12)
    assert_close(flow * r.wind_level_heat_coefficient * warmer, r.sensible_heat_flux, 1e-12)
    assert_close(-r.specific_latent_heat * r.evaporation, r.latent_heat_flux, 1e-13)
    moving = r.friction_velocity > 0
    heat = turbulent * r.air_heat_capacity * r.temperature_scale
    assert_close(heat[moving], r.sensible_heat_flux[moving], 1e-13)
    assert_close((-turbulent * r.humidity_scale)[moving], r.evaporation[moving], 1e-13)
    assert np.abs(r.temperature_scale[~moving]).max(initial=0) < 10


@pytest.mark.parametrize("scheme", [*SCHEMES, BUSINGER])
def test_the_wind_level_is_where_the_profile_passes(scheme):
    """The reference values come by another way, and are of the temperature itself."""
    p = points_for(scheme, heights=False) | {"wind_height": 15, "temperature_height": 2}
    r = everything(scheme, **p, humidity_height=4, reference_height=15)
    plain = (r.flag == 0) & (p["wind_speed"] > 3) & (r.reference_specific_humidity > 0)
    lapse = 15 * lapse_rate(scheme, p)
    # NCAR's five passes leave its scales a pass behind its differences.
    slack = 30 if "ncar" in str(scheme) else 1
    difference = r.wind_level_temperature - r.reference_temperature - lapse
    assert plain.mean() > 0.5 and np.abs(difference[plain]).max() < 3e-3 * slack
    difference = r.wind_level_specific_humidity - r.reference_specific_humidity
    assert np.abs(difference[plain]).max() < 1e-6 * slack


@pytest.mark.parametrize("scheme", SCHEMES)
def test_in_neutral_air_at_10_m_the_coefficients_are_the_neutral_ones(scheme):
    sst = 20 if scheme in OPEN_WATER else -5
    inputs = {"wind_speed": [4, 9, 20], "sst": sst, "potential_temperature": sst - 1e-9}
    saturated = everything(scheme, **inputs, specific_humidity=0).surface_specific_humidity
    r = everything(
        scheme, **inputs, specific_humidity=saturated, given_surface_specific_humidity=saturated
    )
    for name in ("drag", "heat", "moisture"):
        assert_allclose(r[f"neutral_{name}_coefficient"], r[f"{name}_coefficient"], rtol=2e-4)
    assert_allclose((0.4 / np.log(10 / r.roughness_length)) ** 2, r.neutral_drag_coefficient)


def test_coare_has_the_scales_and_neutral_coefficients_of_pycoare():
    wind, air = np.array([1.0, 3, 8, 15, 25]), np.array([18.0, 21, 17, 22, 15])
    reference = pycoare.coare_35(
        wind, t=air, rh=80.0 + 0 * air, ts=20.0, p=1010.0, zu=15.0, zt=3.0, zq=3.0, jcool=0, nits=10
    )
    r = everything(
        "coare3p5", wind_speed=wind, air_temperature=air, relative_humidity=80, sst=20,
        pressure=1010, wind_height=15, temperature_height=3,
    )  # fmt: skip
    stability, transfer = reference.stability_parameters, reference.transfer_coefficients
    assert_allclose(r.temperature_scale, stability.tsr, rtol=2e-3)
    assert_allclose(r.humidity_scale, stability.qsr, rtol=2e-3)
    assert_allclose(r.roughness_length, stability.zo, rtol=2e-3)
    assert_allclose(r.bulk_wind, reference.velocities.ut, rtol=2e-3)
    assert_allclose(r.neutral_drag_coefficient, transfer.cdn_rf, rtol=2e-3)
    assert_allclose(r.neutral_heat_coefficient, transfer.chn_rf, rtol=2e-3)
    assert_allclose(r.neutral_moisture_coefficient, transfer.cen_rf, rtol=2e-3)


@pytest.mark.parametrize("scheme", SCHEMES)
def test_potential_temperature_is_the_air_with_the_schemes_lapse_rate(scheme):
    p = points_for(scheme)
    potential = p["air_temperature"] + lapse_rate(scheme, p) * p["temperature_height"]
    plain = bulkflux.fluxes(scheme=scheme, **p)
    r = bulkflux.fluxes(p, scheme=scheme, potential_temperature=potential)
    assert np.isclose(r.sensible_heat_flux, plain.sensible_heat_flux, 1e-5, 1e-5).mean() > 0.999


def test_air_as_warm_as_the_sea_in_potential_temperature_carries_no_heat():
    for scheme in OPEN_WATER:
        inputs = without(DAY, "air_temperature") | {"temperature_height": 60, "wind_height": 60}
        r = bulkflux.fluxes(scheme=scheme, potential_temperature=20, **inputs)
        assert r.sensible_heat_flux == approx(0, abs=1e-10)


def test_one_temperature_of_the_air():
    with pytest.raises(bulkflux.InputError, match="air_temperature or potential_temperature"):
        bulkflux.fluxes(**DAY, potential_temperature=18)
    # In data, which may hold anything, the air's own temperature comes first.
    assert_same_bits(bulkflux.fluxes(DAY | {"potential_temperature": 3}), bulkflux.fluxes(DAY))


@pytest.mark.parametrize("scheme", SCHEMES)
def test_a_hosts_density_and_surface_humidity(scheme):
    p = points_for(scheme)
    own = everything(scheme, **p)
    same = everything(scheme, **p, given_surface_specific_humidity=own.surface_specific_humidity)
    assert_same_bits(same, own)
    humidity = {"given_surface_specific_humidity": 0.9 * own.surface_specific_humidity}
    drier, denser = (everything(scheme, **p, **humidity, given_air_density=d) for d in (1, 1.5))
    assert_array_equal(drier.surface_specific_humidity, *humidity.values())
    assert_array_equal(denser.air_density, 1.5)
    assert np.median(drier.evaporation / drier.air_density - own.evaporation / own.air_density) < 0
    for name in ("stress", "sensible_heat_flux", "latent_heat_flux"):
        assert_allclose(denser[name], 1.5 * drier[name], rtol=1e-13)
    slopes = (r.latent_heat_flux_derivative / r.air_density for r in (denser, drier))
    assert_allclose(*slopes, rtol=1e-12)  # The accuracy of its finite difference


def test_a_warm_layer_raises_a_given_surface_humidity():
    hours = np.arange(15)
    inputs = DAY | SKIN | {"wind_speed": 2, "shortwave_down": 80.0 * hours, "time": 3600 * hours}
    inputs |= {"longitude": 0, "sst_depth": 5}
    given = everything("coare3p6", **DAY).surface_specific_humidity
    own = bulkflux.warm_layer(**inputs)[0]
    r = bulkflux.warm_layer(**inputs, given_surface_specific_humidity=given)[0]
    assert own.warm_layer_warming[-1] > 1
    assert_allclose(r.latent_heat_flux, own.latent_heat_flux, rtol=5e-3)


@pytest.mark.parametrize("scheme", [*SCHEMES, BUSINGER])
def test_two_reference_heights_in_one_call(scheme):
    p = points_for(scheme)
    both = everything(scheme, **p, reference_height=2, reference_wind_height=10)
    low, high = (everything(scheme, **p, reference_height=z) for z in (2, 10))
    assert not (both.flag & ~(low.flag | high.flag)).any()
    for name in set(EVERYTHING) - {"flag"}:
        assert_array_equal(
            both[name], (high if name in ("reference_wind", "neutral_wind") else low)[name]
        )
