"""The schemes that follow AeroBulk and AirSeaFluxCode, and the NCAR that converges."""

from functools import partial

import numpy as np
import pytest
from bulkflux import Flag, fluxes, warm_layer
from numpy.testing import assert_allclose
from numpy_reference import airseafluxcode, andreas, ecmwf, ecmwf_skin, ice, ncar_converged
from support import assert_close, ocean_points
from test_references_of_peers import (
    AIRSEAFLUXCODE,
    COEFFICIENTS,
    FLUXES,
    aerobulk_keywords,
    columns,
    keywords,
    over_ice,
)

SENSORS = {"wind_height": 18, "temperature_height": 15, "humidity_height": 12}
REFERENCES = {
    "andreas": andreas.andreas,
    "sea_ice_andreas": ice.andreas,
    **{name: partial(airseafluxcode.fluxes, name) for name in AIRSEAFLUXCODE},
}
AS_PUBLISHED = Flag.CLAMPED | Flag.NOT_CONVERGED


def with_given_surface(inputs):
    inputs["given_surface_specific_humidity"] = inputs.pop("surface_specific_humidity")
    return inputs


def assert_as_printed(actual, printed, decimals, iteration=3e-6):
    """To the last digit, and what the iteration's tolerance leaves."""
    error = np.abs(actual - np.array(printed))
    assert (error <= 0.5 * 10.0 ** -np.array(decimals) + iteration * np.abs(printed)).all(), error


@pytest.mark.parametrize("heights", [{}, SENSORS])
@pytest.mark.parametrize("scheme", REFERENCES)
def test_agreement_with_the_restatement(scheme, heights, every_isa):
    points = ocean_points(1000, scheme=scheme) | heights
    with np.errstate(all="ignore"):
        expected = REFERENCES[scheme](**points)
    actual = fluxes(points, scheme=scheme)
    compared = expected["converged"] & (actual.flag & AS_PUBLISHED == 0)
    assert compared.mean() > 0.7
    for name in FLUXES:
        assert_close(actual[name][compared], expected[name][compared], 2e-5, name)


def test_lupkes_agrees_with_the_restatement(every_isa):
    points = ocean_points(1000, scheme="sea_ice") | {"wind_height": 4, "temperature_height": 4}
    points["ice_fraction"] = np.linspace(0, 1, 1000)
    actual, expected = fluxes(points, scheme="sea_ice_lupkes"), ice.lupkes(**points)
    for name in FLUXES:
        assert_close(actual[name], expected[name], 1e-12, name)


@pytest.mark.parametrize("scheme", AIRSEAFLUXCODE)
def test_values_of_airseafluxcode(scheme):
    rows = [(8, 18, 0.01, 20, 10, 10), (2, 27, 0.017, 29, 10, 2), (6, 14, 0.009, 10, 10, 2),
            (20, 5, 0.004, 8, 18, 16)]  # fmt: skip
    names = "wind_speed air_temperature specific_humidity sst wind_height temperature_height"
    r = fluxes(keywords(names, rows), pressure=1013, scheme=scheme)
    assert_as_printed(columns(r, FLUXES), AIRSEAFLUXCODE[scheme], [5, 3, 3])


def test_values_of_aerobulk_for_andreas():
    rows = [(10, 10, 8, 18, 0.01, 20, 0.0143), (10, 2, 3, 27, 0.017, 29, 0.0247),
            (10, 2, 6, 14, 0.009, 10, 0.0075), (10, 10, 25, 5, 0.004, 8, 0.0065)]  # fmt: skip
    given = with_given_surface(aerobulk_keywords("surface_specific_humidity", rows))
    outputs = [*FLUXES, *COEFFICIENTS, "wind_level_temperature"]
    r = fluxes(given, pressure=1010, scheme="andreas", outputs=outputs)
    coefficients = [(1.04231, 1.10936, 1.14403), (1.16387, 1.31757, 1.38224),
                    (0.516, 0.5724, 0.58971), (2.37783, 0.88876, 0.93457)]  # fmt: skip
    printed = [(0.08006, -21.806, -115.892), (0.01215, -9.928, -94.356),
               (0.02252, 22.291, 21.058), (1.87375, -85.088, -182.789)]  # fmt: skip
    assert_as_printed(1e3 * columns(r, COEFFICIENTS), coefficients, 5)
    assert_as_printed(columns(r, FLUXES), printed, [5, 3, 3])
    assert_as_printed(r.wind_level_temperature, [18, 26.9098, 15.2363, 5], 4)
    neutral = fluxes(wind_speed=[30, 50, 70], potential_temperature=20, sst=20, scheme="andreas",
                     specific_humidity=0.0143, outputs="drag_coefficient")  # fmt: skip
    assert_as_printed(1e3 * neutral.drag_coefficient, [2.52, 2.86, 3.01], 2)


def test_values_of_aerobulk_over_ice():
    r = fluxes(with_given_surface(over_ice(2)), scheme="sea_ice_andreas", outputs=COEFFICIENTS)
    printed = [(2.09885, 1.63728, 1.6767), (0.70457, 0.67278, 0.67933), (1.78331, 1.24092, 1.26991)]
    assert_as_printed(1e3 * columns(r, COEFFICIENTS), printed, 5)
    r = fluxes(with_given_surface(over_ice(10)), ice_fraction=[0.5, 0.9, 0.7],
               scheme="sea_ice_lupkes", outputs=COEFFICIENTS)  # fmt: skip
    printed = [(2.73148, 2.5242), (1.06983, 0.76075), (2.083, 1.76743)]
    assert_as_printed(1e3 * columns(r, COEFFICIENTS[:2]), printed, 5)


@pytest.mark.parametrize("scheme", ["smith1980", "smith1988", "yelland_taylor", "large_pond1982"])
def test_air_too_stable_for_linear_profiles_is_clamped(scheme):
    r = fluxes(wind_speed=1, air_temperature=15, specific_humidity=0.008, sst=10, scheme=scheme)
    assert r.flag & Flag.CLAMPED and 0 <= r.sensible_heat_flux < 0.01


def test_ncar_converged_is_the_root_of_the_equations(every_isa):
    points = ocean_points(150, seed=3) | SENSORS
    points["air_temperature"][:50] = points["sst"][:50] + np.linspace(0.1, 2.5, 50)
    expected = ncar_converged.ncar_converged(**points)
    actual = fluxes(points, scheme="ncar_converged")
    assert expected["held_neutral"].sum() > 5
    for name in FLUXES:
        assert_close(actual[name], expected[name], 1e-5, name)


def test_ncar_converged_settles_everywhere_and_is_ncar_where_that_has_settled():
    points = ocean_points(100_000, heights=True)
    assert not (fluxes(points, scheme="ncar_converged").flag & Flag.NOT_CONVERGED).any()
    points = ocean_points(20_000)
    five, exact = (fluxes(points, scheme=scheme) for scheme in ("ncar", "ncar_converged"))
    settled = (five.flag == 0) & (points["wind_speed"] > 6)
    assert np.quantile(np.abs(five.stress[settled] / exact.stress[settled] - 1), 0.99) < 0.005


def test_ncar_converged_is_continuous_where_ncar_flips():
    given = {"wind_speed": 15, "specific_humidity": 0.008, "sst": 20}
    given["air_temperature"] = np.linspace(20, 23, 3001)
    outputs = ["sensible_heat_flux", "obukhov_length", "flag"]
    five, exact = (fluxes(given, scheme=s, outputs=outputs) for s in ("ncar", "ncar_converged"))
    assert np.abs(np.diff(five.sensible_heat_flux)).max() > 10
    assert np.abs(np.diff(exact.sensible_heat_flux)).max() < 0.03
    neutral = exact.obukhov_length == 1e10
    assert neutral.sum() > 500 and (five.flag[neutral] & Flag.NOT_CONVERGED).all()
    assert not exact.flag.any()


SKIN = ["stress", "sensible_heat_flux", "latent_heat_flux", "skin_temperature", "flag"]


def test_values_of_aerobulk_for_the_cool_skin():
    rows = [(10, 10, 8, 18, 0.01, 20, 0, 350), (10, 2, 3, 27, 0.017, 29, 600, 400)]
    given = aerobulk_keywords("shortwave_net longwave_down", rows)
    r = fluxes(given, pressure=1010, scheme="ecmwf", cool_skin=True, outputs=SKIN)
    printed = [(0.10928, -21.372, -119.745), (0.0137, -9.263, -97.393)]
    assert_as_printed(columns(r, FLUXES), printed, [5, 3, 3], iteration=1e-4)
    assert_as_printed(r.skin_temperature - given["sst"], [-0.19834, -0.34588], 5, iteration=1e-4)


def test_the_cool_skin_agrees_with_the_restatement(every_isa):
    points = ocean_points(1000) | SENSORS
    points |= {"shortwave_net": np.resize([0, 300, 900], 1000), "longwave_down": 330}
    expected = ecmwf.ecmwf(**points)
    actual = fluxes(points, scheme="ecmwf", cool_skin=True, outputs=SKIN)
    compared = expected["converged"] & (actual.flag & Flag.NOT_CONVERGED == 0)
    assert compared.mean() > 0.97
    for name in FLUXES:
        assert_close(actual[name][compared], expected[name][compared], 2e-4, name)
    assert_allclose(
        actual.skin_temperature[compared], expected["skin_temperature"][compared], atol=1e-3
    )


def test_the_warm_layer_of_ecmwf_steps_as_restated():
    hours = np.arange(48)
    sun = 900 * np.maximum(np.cos((hours - 12) * np.pi / 12), 0)
    air = {"wind_speed": 2.5, "air_temperature": 27, "specific_humidity": 0.018}
    air["longwave_down"] = 410
    r, state = warm_layer(
        air, time=3600 * hours, sst=28, sst_depth=1.5, shortwave_net=sun, scheme="ecmwf"
    )
    warming, expected = 0.0, [0.0]
    for light in sun[1:]:
        now = ecmwf.ecmwf(**air, sst=28 + warming / 2, shortwave_net=light)
        nonsolar = now["sensible_heat_flux"] + now["latent_heat_flux"]
        nonsolar += ecmwf_skin.net_longwave(410, now["skin_temperature"])
        warming = ecmwf_skin.warm_layer_step(
            warming=warming, friction_velocity=now["friction_velocity"], sst=28,
            shortwave_net=light, nonsolar=nonsolar, time_step=3600,
        )  # fmt: skip
        expected.append(float(np.squeeze(warming)))
    assert max(expected) > 0.5 and state["warming"] == r.warm_layer_warming[-1]
    assert_allclose(r.warm_layer_warming, expected, atol=1e-4)
    assert_allclose(r.subskin_temperature, 28 + r.warm_layer_warming / 2, rtol=1e-14)


def test_the_cap_on_the_roughness_of_ecmwf_can_be_lifted():
    given = {"wind_speed": [10, 24], "air_temperature": 18, "relative_humidity": 80, "sst": 18}
    outputs = ["roughness_length", "friction_velocity", "flag"]
    capped = fluxes(given, scheme="ecmwf", outputs=outputs)
    free = fluxes(given, scheme="ecmwf", outputs=outputs, roughness_length_cap=1)
    assert capped.flag.tolist() == [0, Flag.CLAMPED] and free.flag.tolist() == [0, 0]
    assert free.friction_velocity[0] == capped.friction_velocity[0]
    assert_allclose(capped.roughness_length[1], 1e-3)
    assert_allclose(free.roughness_length[1], 0.018 * free.friction_velocity[1] ** 2 / 9.8, 1e-3)
