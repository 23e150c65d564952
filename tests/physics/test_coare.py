"""COARE against check values, the NumPy restatement and pycoare."""

import numpy as np
import pycoare
import pytest
from bulkflux import Flag, InputError, fluxes, humidity
from numpy.testing import assert_allclose
from numpy_reference import coare
from support import FLUX_NAMES, TYPICAL_DAY, assert_close, ocean_points, without

COARE = {"coare3p0": "3.0", "coare3p5": "3.5", "coare3p6": "3.6"}
AT_REFERENCE = {
    "wind_speed": "reference_wind",
    "air_temperature": "reference_temperature",
    "specific_humidity": "reference_specific_humidity",
}
CASES = {
    "wind_speed": [8, 2, 6, 25],
    "air_temperature": np.array([18, 27, 14, 5]),
    "sst": [20, 29, 10, 8],
    "pressure": 1013,
}
SENSORS = {"wind_height": 18, "temperature_height": 15, "humidity_height": 12}


def radiation(count):
    rng = np.random.default_rng(5)
    return {
        "shortwave_down": np.maximum(rng.uniform(-500, 900, count), 0),
        "longwave_down": rng.uniform(250, 420, count),
    }


def assert_coare_tolerance(actual, expected, where=...):
    assert_allclose(actual["stress"][where], expected["stress"][where], rtol=5e-4)
    for name in ("sensible_heat_flux", "latent_heat_flux"):
        assert_allclose(actual[name][where], expected[name][where], rtol=0, atol=0.2)


@pytest.mark.parametrize(
    ("scheme", "stress", "sensible", "latent", "depression"),
    [
        ("coare3p5", [0.09547988, 0.006285918, 0.02493172, 2.187715],
         [20.1346, 6.108839, -19.2571, 114.947], [109.7914, 74.69273, -16.80062, 271.4859],
         [0.177874, 0.4655109, -0.09312548, 0.08036101]),
        ("coare3p6", [0.09536008, 0.00627798, 0.02489703, 2.185017],
         [20.11868, 6.105353, -19.2271, 114.8273], [109.2879, 74.38416, -16.91146, 270.6711],
         [0.1774534, 0.4648608, -0.09335923, 0.08020864]),
    ],
)  # fmt: skip
def test_coare_check_values(scheme, stress, sensible, latent, depression):
    """NOAA's 3.5 rounds one constant differently for the air, which moves latent heat a little."""
    r = fluxes(
        CASES, relative_humidity=[80, 75, 90, 70], shortwave_down=150, longwave_down=370,
        scheme=scheme, cool_skin=True, outputs=[*FLUX_NAMES, "skin_temperature"],
    )  # fmt: skip
    assert_allclose(r.stress, stress, rtol=1e-4)
    assert_allclose(-r.sensible_heat_flux, sensible, rtol=1e-4)
    assert_allclose(-r.latent_heat_flux, latent, atol=0.03 if scheme == "coare3p5" else 0.01)
    assert_allclose(CASES["sst"] - r.skin_temperature, depression, atol=1e-4)


@pytest.mark.parametrize("cool_skin", [False, True])
@pytest.mark.parametrize("heights", [{}, SENSORS])
@pytest.mark.parametrize("scheme", COARE)
def test_coare_agrees_with_ten_passes_of_the_restatement(
    scheme, heights, cool_skin, every_isa, monkeypatch
):
    points = ocean_points(2000) | heights | radiation(2000) | {"precipitation": 1e-3}
    points |= {"latitude": np.linspace(-80, 80, 2000), "reference_height": 2.5}
    if scheme == "coare3p6":
        points["salinity"] = np.resize([35, 5, 40], 2000)  # In fresh water some points are ice.
    expected = coare.coare(COARE[scheme], **points, cool_skin=cool_skin)
    others = [*AT_REFERENCE.values(), "skin_temperature", "rain_heat_flux", "friction_velocity"]
    outputs = [*FLUX_NAMES, *others, "neutral_wind", "obukhov_length", "flag"]
    actual = fluxes(points, scheme=scheme, cool_skin=cool_skin, outputs=outputs)
    assert_coare_tolerance(actual, expected)
    monkeypatch.setattr(coare, "PASSES", 9)
    before = coare.coare(COARE[scheme], **points, cool_skin=cool_skin)
    step = abs(before["stress"] / np.maximum(expected["stress"], 1e-30) - 1) * (
        before["stress"] > 0
    )
    step += abs(before["skin_temperature"] - expected["skin_temperature"])
    step += abs(before["friction_velocity"] / expected["friction_velocity"] - 1)
    flagged = actual.flag & Flag.NOT_CONVERGED > 0
    assert flagged[expected["flagged"] | (step > 0.02)].all()
    assert not flagged[~expected["flagged"] & (step < 1e-3)].any()
    plain = ~expected["flagged"]
    for name in [*others, "neutral_wind"]:
        assert_close(actual[name][plain], expected[name][plain], 1e-3, name)
    assert_allclose(1 / actual.obukhov_length, 1 / expected["obukhov_length"], rtol=2e-3, atol=1e-5)


@pytest.mark.parametrize("scheme", COARE)
def test_waves(scheme):
    points = ocean_points(900)
    points["wind_speed"] = np.linspace(3, 25, 900)
    points["wave_phase_speed"] = np.resize([np.nan, 1.2, 1.0], 900) * (points["wind_speed"] + 3)
    points["wave_height"] = np.resize([2, np.nan, 1], 900) * points["wind_speed"] / 8
    actual = fluxes(points, scheme=scheme)
    assert_coare_tolerance(actual, coare.coare(COARE[scheme], **points))
    no_waves = fluxes(without(points, "wave_phase_speed"), scheme=scheme)
    assert np.array_equal(actual.stress[::3], no_waves.stress[::3])
    assert np.abs(actual.stress / no_waves.stress - 1).max() > 0.1
    with pytest.raises(InputError, match="only with wave_phase_speed"):
        fluxes(TYPICAL_DAY, wave_height=2, scheme=scheme)


@pytest.mark.parametrize("cool_skin", [False, True])
@pytest.mark.parametrize(("scheme", "peer"), [("coare3p5", "coare_35"), ("coare3p6", "coare_36")])
def test_against_pycoare(scheme, peer, cool_skin):
    rng = np.random.default_rng(2)
    wind, sst, rh = rng.uniform(1, 25, 500), rng.uniform(2, 30, 500), rng.uniform(50, 98, 500)
    wind += 2 * (cool_skin and scheme == "coare3p6")  # In light winds the skin feels that salinity.
    air = np.maximum(sst + rng.normal(-1, 2, 500), 0.5)
    # pycoare's 3.6 has an albedo of its own, so this is at night. Unlike NOAA's it has one pressure
    # for air and sea: it gets the thermometer's, and a salinity that restores the sea's humidity.
    sea = {"p": 1010.0}
    if scheme == "coare3p6":
        sea = {"p": 1010 - 0.125 * 15, "ss": 35 * (1 - 0.98 * (1 - 0.125 * 15 / 1010)) / 0.02}
    theirs = getattr(pycoare, peer)(
        wind, t=air, rh=rh.copy(), ts=sst, **sea, zu=18.0, zt=15.0, zq=15.0, rs=0.0, rl=360.0,
        lat=45.0, jcool=int(cool_skin),
    ).fluxes  # fmt: skip
    ours = fluxes(
        wind_speed=wind, air_temperature=air, relative_humidity=rh, sst=sst, pressure=1010,
        wind_height=18, temperature_height=15, shortwave_down=0, longwave_down=360, scheme=scheme,
        cool_skin=cool_skin,
    )  # fmt: skip
    assert_coare_tolerance(
        ours,
        {"stress": theirs.tau, "sensible_heat_flux": -theirs.hsb, "latent_heat_flux": -theirs.hlb},
    )


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, {"stress": 0.0963, "sensible_heat_flux": -22.4, "latent_heat_flux": -133.7}),
        ({"wind_speed": [8, 30, 45, 60], "air_temperature": 27, "sst": 29, "relative_humidity": 90,
          "pressure": 950}, {"stress": [0.087, 3.09, 9.88, 24.3]}),
        ({"wind_height": [4, 10, 20], "temperature_height": [3, 10, 20]},
         {"stress": [0.1153, 0.0963, 0.0867], "latent_heat_flux": [-153.1, -133.7, -125.3]}),
        ({"wind_speed": 3, "air_temperature": [22, 16], "sst": [18, 20]},
         {"stress": [0.0031, 0.0136]}),
        ({"wind_speed": None, "wind_u": 4.8, "wind_v": 6.4},
         {"stress_u": 0.0578, "stress_v": 0.0770}),
        ({"wind_speed": 0}, {"stress": 0, "latent_heat_flux": -23.1}),
        ({"cool_skin": True, "shortwave_down": 150, "longwave_down": 370},
         {"latent_heat_flux": -128.1}),
    ],
)  # fmt: skip
def test_known_troubles_of_coare_codes(changes, expected):
    r = fluxes(**(TYPICAL_DAY | changes), scheme="coare3p5")
    for name, value in expected.items():
        assert_allclose(r[name], value, rtol=3e-3, atol=5e-5)  # They are quoted to 1e-4 or 0.3 %.
    assert r.attrs["cool_skin"] == changes.get("cool_skin", False)


@pytest.mark.parametrize("precision", ["double", "single"])
def test_light_winds_in_stable_air(precision):
    stable = TYPICAL_DAY | {"wind_speed": [0, 0.5, 1, 2], "air_temperature": 22, "sst": 18}
    r = fluxes(stable, scheme="coare3p5", precision=precision)
    assert_allclose(r.sensible_heat_flux, [0, 0.03, 0.26, 1.67], atol=0.011)


def test_sea_ice_has_its_own_range_and_coare_its_own_inputs():
    assert (
        fluxes(TYPICAL_DAY, sst=-40, air_temperature=-35, scheme="sea_ice").sensible_heat_flux > 0
    )
    with pytest.raises(InputError, match="-90 to 1 degC"):
        fluxes(TYPICAL_DAY, scheme="sea_ice")
    with pytest.raises(InputError, match="uses salinity only with use_salinity=True"):
        fluxes(TYPICAL_DAY, salinity=30, scheme="coare3p5")
    with pytest.raises(InputError, match="no cool skin.*coare3p5"):
        fluxes(TYPICAL_DAY, cool_skin=True, scheme="ncar")
    with pytest.raises(InputError, match="shortwave_down.* and longwave_down"):
        fluxes(TYPICAL_DAY, cool_skin=True, scheme="coare3p5")
    unused = {"shortwave_down": np.nan, "salinity": np.nan, "precipitation": -5}
    assert fluxes(TYPICAL_DAY | unused, scheme="coare3p5").flag == 0


@pytest.mark.parametrize("scheme", COARE)
def test_relative_humidity_converts_as_in_coare(scheme):
    given = {"relative_humidity": 80, "air_temperature": np.array([-8, 15]), "pressure": 990}
    expected = coare.specific_humidity_from_relative_humidity(COARE[scheme], **given)
    assert_allclose(humidity.specific_humidity(**given, scheme=scheme), expected, rtol=1e-13)
