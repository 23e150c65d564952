"""NCAR, COARE, ECMWF and sea ice against check values, their NumPy restatements and pycoare."""

import numpy as np
import pycoare
import pytest
from bulkflux import Flag, InputError, fluxes, humidity
from bulkflux._engine import kernel
from numpy.testing import assert_allclose
from numpy_reference import coare, ecmwf, ncar
from support import FLUX_NAMES, OPEN_WATER, SCHEMES, B, assert_close, ocean_points, without

COARE = {"coare3p0": "3.0", "coare3p5": "3.5", "coare3p6": "3.6"}
COEFFICIENTS = ["drag_coefficient", "heat_coefficient", "moisture_coefficient"]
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


def test_ncar_check_values():
    r = fluxes(CASES, specific_humidity=[0.01, 0.017, 0.009, 0.004], scheme="ncar")
    assert_allclose(r.stress, [0.09110858, 0.009478045, 0.03569299, 1.670892], rtol=1e-6)
    assert_allclose(r.sensible_heat_flux, [-23.4355, -8.84044, 14.11949, -144.8916], rtol=3e-6)
    assert_allclose(r.latent_heat_flux, [-128.0774, -86.06724, 24.13649, -315.2727], rtol=1e-6)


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


def test_ecmwf_check_values():
    """They are for a potential temperature of t, and a surface humidity that is rounded."""
    surface = np.array([0.0143, 0.0246, 0.0074, 0.0065])
    theta = CASES["air_temperature"] - 9.8 / 1005 * 10
    given = CASES | {"air_temperature": theta, "specific_humidity": [0.01, 0.017, 0.009, 0.004]}
    ours = fluxes(given, scheme="ecmwf", outputs=["surface_specific_humidity"])
    given["pressure"] = 1013 * ours.surface_specific_humidity / surface
    r = fluxes(given, scheme="ecmwf", outputs=COEFFICIENTS)
    assert_allclose(1e3 * r.drag_coefficient, [1.420171, 1.362888, 0.7428013, 1.903561], rtol=5e-5)
    assert_allclose(1e3 * r.heat_coefficient, [1.205049, 1.656833, 0.715532, 1.210069], rtol=5e-5)
    assert_allclose(
        1e3 * r.moisture_coefficient, [1.2488, 1.742493, 0.7367239, 1.247992], rtol=5e-5
    )


@pytest.mark.parametrize("heights", [{}, SENSORS])
@pytest.mark.parametrize("scheme", ["ncar", "ncar2004", "sea_ice"])
def test_large_and_yeager_agree_with_the_restatement(scheme, heights, every_isa):
    points = ocean_points(3000, scheme=scheme) | heights
    expected = without(getattr(ncar, scheme)(**points), "converged")
    actual = fluxes(points, scheme=scheme, outputs=expected)
    for name, values in expected.items():
        assert_close(actual[name], values, 1e-7, name)


def test_ncar_flags_the_points_that_never_settle(monkeypatch):
    points = ocean_points(5000)
    flagged = fluxes(points, scheme="ncar").flag & Flag.NOT_CONVERGED > 0
    assert not (flagged & ncar.ncar(**points)["converged"]).any()
    monkeypatch.setattr(ncar, "PASSES", 100)
    flipping = ~ncar.ncar(**points)["converged"]
    assert 0.02 < flipping.mean() < flagged.mean() < 0.05
    assert flagged[flipping].mean() > 0.99


@pytest.mark.parametrize("heights", [{}, SENSORS])
def test_ecmwf_agrees_with_the_restatement(heights, every_isa):
    points = ocean_points(2000) | heights
    expected = ecmwf.ecmwf(**points)
    names = [*FLUX_NAMES, *COEFFICIENTS, "friction_velocity", "surface_specific_humidity"]
    actual, settled = fluxes(points, scheme="ecmwf", outputs=names), expected["converged"]
    assert settled.mean() > 0.995
    for name in names:
        assert_allclose(actual[name][settled], expected[name][settled], rtol=5e-4, err_msg=name)


@pytest.mark.parametrize("cool_skin", [False, True])
@pytest.mark.parametrize("heights", [{}, SENSORS])
@pytest.mark.parametrize("scheme", COARE)
def test_coare_agrees_with_ten_passes_of_the_restatement(scheme, heights, cool_skin, every_isa):
    points = ocean_points(2000) | heights | radiation(2000) | {"precipitation": 1e-3}
    points |= {"latitude": np.linspace(-80, 80, 2000), "reference_height": 2.5}
    if scheme == "coare3p6":
        points["salinity"] = np.resize([35, 5, 40], 2000)  # In fresh water some points are ice.
    expected = coare.coare(COARE[scheme], **points, cool_skin=cool_skin)
    others = [*AT_REFERENCE.values(), "skin_temperature", "rain_heat_flux", "friction_velocity"]
    outputs = [*FLUX_NAMES, *others, "neutral_wind", "obukhov_length", "flag"]
    actual = fluxes(points, scheme=scheme, cool_skin=cool_skin, outputs=outputs)
    assert_coare_tolerance(actual, expected)
    assert np.array_equal(actual.flag & Flag.NOT_CONVERGED > 0, expected["flagged"])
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
        fluxes(B, wave_height=2, scheme=scheme)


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
    r = fluxes(**(B | changes), scheme="coare3p5")
    for name, value in expected.items():
        assert_allclose(r[name], value, rtol=3e-3, atol=5e-5)  # They are quoted to 1e-4 or 0.3 %.
    assert r.attrs["cool_skin"] == changes.get("cool_skin", False)


@pytest.mark.parametrize("precision", ["double", "single"])
def test_light_winds_in_stable_air(precision):
    stable = B | {"wind_speed": [0, 0.5, 1, 2], "air_temperature": 22, "sst": 18}
    r = fluxes(stable, scheme="coare3p5", precision=precision)
    assert_allclose(r.sensible_heat_flux, [0, 0.03, 0.26, 1.67], atol=0.011)


@pytest.mark.parametrize("scheme", SCHEMES)
def test_no_difference_gives_no_heat_flux(scheme):
    lapse = {"coare3p0": 0.0098, "coare3p5": 0.0098, "coare3p6": coare.gravity(45) / 1004.67}
    sst = -5 if scheme == "sea_ice" else 20
    air = sst - 10 * (lapse | {"ecmwf": 9.8 / 1005}).get(scheme, 0)
    given, q = {"wind_speed": [0, 8], "air_temperature": air, "sst": sst}, 0.01
    for _ in range(8):  # In ncar2004 the surface's humidity depends on the air's.
        q = fluxes(given, specific_humidity=q, scheme=scheme, outputs="surface_specific_humidity")
        q = q.surface_specific_humidity
    r = fluxes(given, specific_humidity=q, scheme=scheme)
    assert_allclose([r.sensible_heat_flux, r.latent_heat_flux], 0, atol=1e-9)


@pytest.mark.parametrize("scheme", SCHEMES)
def test_derivatives_are_finite_differences_with_the_coefficients_held(scheme):
    points = ocean_points(300, scheme=scheme)
    points["wind_speed"] += 3
    names = [*FLUX_NAMES, "surface_specific_humidity"]
    derivatives = ["sensible_heat_flux_derivative", "latent_heat_flux_derivative"]
    r = fluxes(points, scheme=scheme, outputs=names + derivatives)
    flow = r.evaporation / (r.surface_specific_humidity - points["specific_humidity"])
    sides = []
    for step in (-1e-4, 1e-4):
        side = fluxes(points, sst=points["sst"] + step, scheme=scheme, outputs=names)
        deficit = side.surface_specific_humidity - points["specific_humidity"]
        with np.errstate(invalid="ignore"):  # Kondo's very stable air exchanges nothing.
            sides.append(np.nan_to_num(side.latent_heat_flux / side.evaporation) * flow * deficit)
    assert_close(r.latent_heat_flux_derivative, (sides[1] - sides[0]) / 2e-4, 1e-6)
    lapse = 0.0976 if scheme in [*COARE, "ecmwf"] else 0
    held = r.sensible_heat_flux_derivative * (points["sst"] - points["air_temperature"] - lapse)
    assert_close(held, r.sensible_heat_flux, 1e-3 if lapse else 1e-12)


@pytest.mark.parametrize("scheme", SCHEMES)
def test_latent_derivative_does_not_magnify_rounding(scheme):
    points, name = ocean_points(2000, scheme=scheme), "latent_heat_flux_derivative"
    first, nudged = (
        fluxes(points, sst=sst, scheme=scheme, outputs=[name])[name]
        for sst in (points["sst"], points["sst"] - 1e-14)
    )
    assert_close(nudged, first, 1e-11)


def test_latent_derivative_is_that_of_the_formulas(every_isa):
    sst, name = np.linspace(-1.5, 35, 200), "latent_heat_flux_derivative"
    outputs = [name, "evaporation", "surface_specific_humidity"]
    r = fluxes(without(B, "relative_humidity"), sst=sst, specific_humidity=0.002, outputs=outputs)
    flow = r.evaporation / (r.surface_specific_humidity - 0.002)
    t = sst + 1e-20j  # A complex step differentiates with no subtraction.
    e = 0.98 * 6.1078 * 10 ** (7.5 * t / (237.3 + t))
    heat = 4186 * (594.9 - 0.5 * t) * (0.62197 * e / (1013 - 0.378 * e) - 0.002)
    assert_allclose(r[name], -flow * heat.imag / 1e-20, rtol=1e-11)


@pytest.mark.parametrize(
    "scheme", ["coare3p5", "coare3p6", "ecmwf", "kondo_full", "ncar", "sea_ice"]
)
def test_values_at_10_m_give_the_same_fluxes(scheme):
    """Not for COARE 3.0, whose Charnock parameter goes by the wind at the sensor."""
    points = ocean_points(1000, scheme=scheme)
    points["wind_speed"] = np.linspace(2, 30, 1000)
    first = fluxes(points | SENSORS, scheme=scheme, outputs=[*FLUX_NAMES, *AT_REFERENCE.values()])
    again = fluxes(points | {name: first[at] for name, at in AT_REFERENCE.items()}, scheme=scheme)
    settled = again.flag & Flag.NOT_CONVERGED == 0
    for name in FLUX_NAMES:
        assert np.mean(np.abs(again[name] / first[name] - 1)[settled] < 0.01) > 0.95, name


@pytest.mark.parametrize("scheme", OPEN_WATER)
def test_further_outputs(scheme):
    outputs = ["friction_velocity", "obukhov_length", "neutral_wind", *AT_REFERENCE.values()]
    given = B | {"air_temperature": [15, 23], "relative_humidity": 90, "wind_height": 4}
    r = fluxes(given, temperature_height=4, reference_height=4, scheme=scheme,
               outputs=[*outputs, "stress", "air_density"])  # fmt: skip
    assert_allclose(r.reference_wind, 8, rtol=1e-12)
    assert_allclose(r.reference_temperature, [15, 23], rtol=1e-12)
    assert_allclose(r.air_density * r.friction_velocity**2, r.stress, rtol=0.02)
    assert r.obukhov_length[0] < -10 < 10 < r.obukhov_length[1]
    assert r.neutral_wind[0] >= 8 - 1e-12 and r.neutral_wind[1] <= 8 + 1e-12


def test_sea_ice_has_its_own_range_and_coare_its_own_inputs():
    assert fluxes(B, sst=-40, air_temperature=-35, scheme="sea_ice").sensible_heat_flux > 0
    with pytest.raises(InputError, match="-90 to 1 degC"):
        fluxes(B, scheme="sea_ice")
    with pytest.raises(InputError, match="never uses salinity.*coare3p6"):
        fluxes(B, salinity=30, scheme="coare3p5")
    with pytest.raises(InputError, match="no cool skin.*coare3p5"):
        fluxes(B, cool_skin=True, scheme="ncar")
    with pytest.raises(InputError, match="shortwave_down.* and longwave_down"):
        fluxes(B, cool_skin=True, scheme="coare3p5")
    unused = {"shortwave_down": np.nan, "salinity": np.nan, "precipitation": -5}
    assert fluxes(B | unused, scheme="coare3p5").flag == 0


@pytest.mark.parametrize("scheme", COARE)
def test_relative_humidity_converts_as_in_coare(scheme):
    given = {"relative_humidity": 80, "air_temperature": np.array([-8, 15]), "pressure": 990}
    expected = coare.specific_humidity_from_relative_humidity(COARE[scheme], **given)
    assert_allclose(humidity.specific_humidity(**given, scheme=scheme), expected, rtol=1e-13)


@pytest.mark.parametrize("precision", ["double", "single"])
@pytest.mark.parametrize(
    ("family", "exact", "limits", "error"),
    [
        (-1, (ncar._psi_momentum, ncar._psi_heat), (-10, 10), 2e-9),
        (-2, (ecmwf._psi_momentum, ecmwf._psi_heat), (-100, 100), 1e-6),
        (-3, (ecmwf._psi_momentum, ecmwf._psi_heat), (-0.2, 0.2), 2e-5),
        (-4, (lambda z: coare._psi_momentum("3.0", z), coare._psi_heat), (-1e5, 1e3), 2e-6),
        (-5, (lambda z: coare._psi_momentum("3.5", z), coare._psi_heat), (-1e5, 1e3), 2e-6),
        (-6, (coare._psi_first_guess,), (-1e5, 1e3), 2e-6),
    ],
)
def test_fitted_profile_functions_keep_their_stated_error(family, exact, limits, error, precision):
    zeta = np.concatenate([[0], *(limit * np.geomspace(1e-10, 1, 4000) for limit in limits)])
    rounding = 2e-5 if precision == "single" else 1e-13
    for quantity, function in enumerate(exact, start=1):
        _, psi = kernel.build(precision).profile(family, quantity, zeta)
        assert_allclose(psi, function(zeta), rtol=rounding, atol=1.01 * error + rounding)
