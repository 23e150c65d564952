from itertools import product
from math import inf

import numpy as np
import pytest
from bulkflux import Flag, InputError, fluxes, ocean_forcing
from bulkflux import similarity as s
from numpy.testing import assert_allclose
from pytest import approx
from scipy.integrate import quad
from support import TYPICAL_DAY, ocean_points

FUNCTIONS = ["kondo", "businger", "linear", "ito"]
COEFFICIENTS = ["drag_coefficient", "heat_coefficient", "moisture_coefficient"]
CASE_A = {"functions": "businger", "roughness": "charnock", "charnock": 0.032, "sublayer": "none"}
DENSITY, HEAT_CAPACITY = 1.205, 1004.67


@pytest.mark.parametrize(
    ("changes", "drag", "heat"),
    [
        ({}, [1.06, 1.52], [1.44, 2.05]),
        ({"charnock": 0.07}, [1.29, 1.94], [1.74, 2.62]),
        ({"roughness": "kondo", "charnock": None}, [1.01, 1.15], [1.36, 1.54]),
        ({"sublayer": "owen_thomson"}, [1.07, 1.52], [1.25, 1.49]),
        ({"sublayer": "sheppard"}, [1.07, 1.52], [1.34, 1.64]),
        ({"functions": "kondo"}, [1.48, 2.15], [1.48, 2.15]),
    ],
    ids="ABCDEF",
)
def test_yamagishis_table_1(changes, drag, heat):
    r = fluxes(
        wind_speed=[8, 16], air_temperature=0, sst=0, relative_humidity=100, outputs=COEFFICIENTS,
        scheme=s.Scheme(**CASE_A | changes, roughness_length=1.5e-5),
    )  # fmt: skip
    # He shows the roughness of case C only as a figure.
    tolerance = {"rtol": 0.05} if "roughness" in changes else {"atol": 0.015}
    assert_allclose([1e3 * r.drag_coefficient, 1e3 * r.heat_coefficient], [drag, heat], **tolerance)


def test_friction_velocity_over_rough_ground():
    u_star = s.friction_velocity(
        5, roughness_length=0.1, obukhov_length=[inf, 20, -20], functions="linear"
    )
    assert_allclose(u_star, [0.434, 0.248, 0.522], atol=5e-4)


@pytest.mark.parametrize(
    ("quantity", "rough", "smooth"), [("vapor", 0.47, -3.8), ("heat", 0.54, -2.7)]
)
def test_kondos_sublayer(quantity, rough, smooth):
    def resistance(reynolds):
        return s.sublayer_resistance(
            0.3, roughness_length=reynolds * 1.53e-5 / 0.3, quantity=quantity
        )

    assert resistance(200 / 15) / 200**0.45 == approx(rough, abs=0.005)
    assert resistance(0.111) == approx(smooth, abs=0.05)
    steps = np.diff(resistance(np.geomspace(0.111, 20, 5000)))
    assert steps.min() > 0 and steps.max() < 0.03
    # At u* z0/nu = 8 exp(-3.2), eq. 27 gives lambda = 8.
    schmidt, beta = 0.6 if quantity == "vapor" else 0.71, 8 * np.exp(-3.2)
    assert resistance(beta) == approx(
        8 * schmidt ** (2 / 3) + 2.5 * np.log(beta * schmidt ** (1 / 3) / 8)
    )


@pytest.mark.parametrize(
    ("functions", "quantity", "expected"),
    [
        ("kondo", "momentum", [33**-0.25, 2.2, 46.6**0.5]),
        ("kondo", "vapor", [33**-0.5, 2.2, 46.6**0.5]),
        ("businger", "momentum", [31**-0.25, 1.94, 10.4]),
        ("businger", "heat", [0.74 * 19**-0.5, 1.68, 10.14]),
        ("linear", "heat", [33**-0.5, 2.4, 15]),
        ("ito", "momentum", np.array([1 / 33, 4.2, 33]) ** (1 / 4)),
        ("ito", "heat", np.array([1 / 33, 4.2, 33]) ** (1 / 3)),
        ("ito", "vapor", np.array([1 / 33, 4.2, 33]) ** (1 / 2)),
    ],
)
def test_phi_is_as_published(functions, quantity, expected):
    assert_allclose(
        s.phi([-2, 0.2, 2], quantity=quantity, functions=functions), expected, rtol=1e-14
    )


@pytest.mark.parametrize("quantity", ["momentum", "heat", "vapor"])
@pytest.mark.parametrize("functions", FUNCTIONS)
def test_psi_is_the_integral_of_phi(functions, quantity):
    which = {"quantity": quantity, "functions": functions}
    for zeta in (-40, -1, -0.01, 0.01, 0.3, 0.5, 40):
        integral, _ = quad(
            lambda x: (s.phi(0, **which) - s.phi(x, **which)) / x,
            0,
            zeta,
            points=[0.3] * (zeta > 0.3) or None,
        )
        assert s.psi(zeta, **which) == approx(integral, rel=1e-9)
    assert s.psi(0, **which) == 0 and np.isnan(s.psi(np.nan, **which))


def test_kondo_full_undoes_the_procedure_of_section_8_2():
    """Start from a neutral wind and a stability, as he does, and work back to the measurements."""
    neutral_wind, zeta = np.meshgrid([0.5, 1.5, 3, 6, 12, 30], [-20, -2, -0.1, 0, 0.1, 0.5, 3])
    c_d, c_h, c_e = fluxes(
        TYPICAL_DAY, wind_speed=neutral_wind, air_temperature=20, outputs=COEFFICIENTS
    ).values()
    u_star, z0 = np.sqrt(c_d) * neutral_wind, 10 * np.exp(-0.4 / np.sqrt(c_d))

    def rise(quantity):
        return (
            np.log(10 / z0)
            - s.psi(zeta, quantity=quantity)
            + s.psi(zeta * z0 / 10, quantity=quantity)
        )

    heat, moisture = (rise("heat") + 0.4 * np.sqrt(c_d) * (1 / c - 1 / c_d) for c in (c_h, c_e))
    difference = -zeta * 293.16 * u_star**2 / (10 * 9.81 * 0.4**2) * heat
    wind, usable = u_star * rise("momentum") / 0.4, np.abs(difference) < 23
    r = fluxes(
        TYPICAL_DAY, wind_speed=wind[usable], air_temperature=20, sst=20 + difference[usable],
        scheme="kondo_full", outputs=COEFFICIENTS,
    )  # fmt: skip
    assert usable.sum() > 25
    for name, other in zip(COEFFICIENTS, (rise("momentum"), heat, moisture), strict=True):
        assert_allclose(r[name], (0.16 / (rise("momentum") * other))[usable], rtol=1e-6)


def test_kondo_full_agrees_with_the_fit():
    wind, difference = np.meshgrid(np.linspace(1, 25, 97), np.linspace(-10, 10, 81))
    given = TYPICAL_DAY | {"wind_speed": wind, "air_temperature": 20 - difference}
    fit = fluxes(given, outputs=COEFFICIENTS)
    full = fluxes(given, scheme="kondo_full", outputs=[*COEFFICIENTS, "obukhov_length"])
    for name in COEFFICIENTS:
        error = np.abs(fit[name] / full[name] - 1)
        assert error[difference == 0].max() < 1e-13
        assert error[(difference > 0) & (full.obukhov_length < -10 / 3)].max() < 0.05  # To z/L = -3
        assert error[(difference < 0) & (full.obukhov_length > 10)].max() < 0.15
        assert error[difference > 0].max() < 0.31


@pytest.mark.parametrize(
    ("functions", "roughness", "buoyancy"),
    list(product(FUNCTIONS, ["charnock", "smooth", "fixed"], ["dry", "moist"])),
)
def test_the_solvers_profiles_pass_through_the_measurements(functions, roughness, buoyancy):
    p = ocean_points(500)
    extra = {"charnock": {"charnock": 0.018}, "fixed": {"roughness_length": 2e-4}}.get(
        roughness, {}
    )
    scheme = s.Scheme(
        functions=functions, roughness=roughness, sublayer="none", buoyancy=buoyancy, **extra
    )
    outputs = [
        "friction_velocity",
        "obukhov_length",
        "sensible_heat_flux",
        "evaporation",
        "air_density",
        "flag",
        "reference_wind",
    ]
    r = fluxes(
        p, wind_height=12, temperature_height=8, reference_height=2, scheme=scheme, outputs=outputs
    )
    plain, t, u_star = r.flag == 0, p["air_temperature"], r.friction_velocity
    assert plain.mean() > 0.8 and (r.flag & Flag.NOT_CONVERGED > 0).mean() < 0.01
    viscosity = 1.326e-5 * (1 + 6.542e-3 * t + 8.301e-6 * t**2 - 4.84e-9 * t**3)
    z0 = {"charnock": 0.018 * u_star**2 / 9.81, "smooth": 0.111 * viscosity / u_star, "fixed": 2e-4}
    layer = {
        "roughness_length": np.minimum(z0[roughness], 0.8),
        "obukhov_length": r.obukhov_length,
        "functions": functions,
    }
    wind = s.wind_profile([[12], [2]], friction_velocity=u_star, **layer)
    t_star = r.sensible_heat_flux / (r.air_density * HEAT_CAPACITY * u_star)
    air = s.temperature_profile(8, surface_temperature=p["sst"], temperature_scale=t_star, **layer)
    length = s.obukhov_length(
        friction_velocity=u_star, sensible_heat_flux=r.sensible_heat_flux, air_temperature=t,
        evaporation=r.evaporation * (buoyancy == "moist") / (1 + 0.61 * p["specific_humidity"]),
        air_density=r.air_density, functions=functions,
    )  # fmt: skip
    assert_allclose(wind[:, plain], [p["wind_speed"][plain], r.reference_wind[plain]], rtol=1e-5)
    assert_allclose(air[plain], t[plain], atol=1e-4)
    assert_allclose(1 / length[plain], 1 / r.obukhov_length[plain], rtol=1e-4, atol=1e-8)


@pytest.mark.parametrize("functions", ["businger", "linear"])
def test_calm_and_supercritical_air_are_defined_and_flagged(functions):
    given = TYPICAL_DAY | {"wind_speed": [0, 0, 1.5], "air_temperature": [15, 25, 25]}
    r = ocean_forcing(given, scheme=s.Scheme(functions=functions))
    assert (r.flag == Flag.CLAMPED).all() and functions in r.attrs["scheme"]
    assert r.sensible_heat_flux[0] < -5 and np.all(np.abs(r.sensible_heat_flux[1:] - 0.005) < 0.005)


@pytest.mark.parametrize("functions", FUNCTIONS)
@pytest.mark.parametrize("length", [-8, 1e9, 40])
def test_estimators_recover_known_fluxes(functions, length):
    k, u_star, q_star = 0.35 if functions == "businger" else 0.4, 0.3, -2e-4
    t_star = u_star**2 * 293.16 / (k * 9.81 * length)
    layer = {"roughness_length": 2e-4, "obukhov_length": length, "functions": functions}

    def means(z):
        t = s.temperature_profile(z, surface_temperature=0, temperature_scale=t_star, **layer)
        return {
            "heights": z,
            "wind_speed": s.wind_profile(z, friction_velocity=u_star, **layer),
            "air_temperature": t - t.mean() + 20,
            "specific_humidity": s.humidity_profile(
                z, surface_humidity=0.015, humidity_scale=q_star, **layer
            ),
            "functions": functions,
        }

    # Production is the flux times the gradient, here by differences of the profiles.
    slopes = {
        n: np.diff(v)[0] / 2e-4 for n, v in means([5 - 1e-4, 5 + 1e-4]).items() if n != "functions"
    }
    fitted = s.fit_profile(**means([1, 2, 4, 8, 16]))
    for r in [
        fitted,
        s.two_levels(**means([2, 10])),
        s.dissipation(
            height=5, air_temperature=20, obukhov_length=length, functions=functions,
            velocity_dissipation=u_star**2 * slopes["wind_speed"] - 9.81 / 293.16 * u_star * t_star,
            temperature_dissipation=u_star * t_star * slopes["air_temperature"],
            humidity_dissipation=u_star * q_star * slopes["specific_humidity"],
        ),
    ]:  # fmt: skip
        assert r.stress == approx(DENSITY * u_star**2)
        assert r.sensible_heat_flux == approx(DENSITY * HEAT_CAPACITY * u_star * t_star, abs=1e-5)
        assert r.latent_heat_flux == approx(DENSITY * 2.4536e6 * u_star * q_star)
        assert 1 / r.obukhov_length == approx(1 / length, abs=1e-7)
    assert fitted.roughness_length == approx(2e-4)

    zeta, both = 10 / length, means([2e-4, 10])
    difference = np.diff(both["air_temperature"])[0]
    number = s.bulk_richardson(
        wind_speed=both["wind_speed"][1], air_temperature=20, sst=20 - difference
    )
    assert s.zeta_from_richardson(number, roughness_length=2e-4, functions=functions) == approx(
        zeta, abs=1e-9
    )
    rate = 9.81 / 293.16 * t_star / (u_star * slopes["wind_speed"])
    assert s.flux_richardson(5 / length, functions=functions) == approx(rate)
    diffusivity = s.eddy_diffusivity(
        5, friction_velocity=u_star, obukhov_length=length, functions=functions
    )
    assert diffusivity * slopes["wind_speed"] == approx(u_star**2)


def test_eddy_covariance_and_spectra():
    w, other = np.sin(np.arange(1000) * np.pi / 10), np.cos(np.arange(1000) * np.pi / 50)
    r = s.eddy_covariance(
        wind_u=8 - 0.12 * w + other, wind_v=0.16 * w, wind_w=w + 0.1,
        air_temperature=[20 + 0.04 * w + other, 20 - 0.04 * w], specific_humidity=0.01 + 1e-4 * w,
    )  # fmt: skip
    assert_allclose(r.stress, DENSITY * 0.1)
    assert_allclose(r.sensible_heat_flux, DENSITY * HEAT_CAPACITY * np.array([-0.02, 0.02]))
    assert_allclose(r.evaporation, DENSITY * 5e-5)
    frequency = np.linspace(1, 5, 9)
    shape = (2 * np.pi * frequency / 8) ** (-5 / 3) * 2 * np.pi / 8
    at = {"frequency": frequency, "wind_speed": 8}
    assert s.dissipation_rate(0.55 * 0.008 ** (2 / 3) * shape, **at) == approx(0.008)
    assert s.dissipation_rate(0.8 * 3e-4 / 0.2 * shape, **at, velocity_dissipation=0.008) == approx(
        3e-4
    )


def test_blackadars_length():
    assert_allclose(
        s.mixing_length([0, 100, 1e9], asymptotic_length=40, roughness_length=0.1),
        [0.04, 20.02, 40],
        rtol=1e-6,
    )
    k = s.mixing_length_diffusivity(
        100, shear=0.01, asymptotic_length=40, buoyancy_gradient=[0, 3.6e-5, 1]
    )
    assert_allclose(k, [4, 3.2, 0])


@pytest.mark.parametrize("length", [-30, 200])
def test_boundary_layer_laws_recover_known_fluxes(length):
    u_star, z0, ratio = 0.3, 2e-4, 800 / length
    t_star = u_star**2 * 293.16 / (0.35 * 9.81 * length)
    layer = {"roughness_length": z0, "obukhov_length": length, "functions": "businger"}
    aloft = [8.4 + 0.6 * ratio, 7.3 + 0.6 * ratio]
    if length < 0:
        aloft = [8.4 * (1 - 50 * ratio) ** -0.16, 7.3 * (1 - 5.8 * ratio) ** -0.47]
    heat = s.temperature_profile(20, surface_temperature=0, temperature_scale=1, **layer) + aloft[1]
    r = s.deardorff(
        wind_speed=s.wind_profile(20, friction_velocity=u_star, **layer) + aloft[0] * u_star,
        air_temperature=20, sst=20 - t_star * heat, humidity_difference=-1e-4 * heat,
        boundary_layer_height=800, roughness_length=z0,
    )  # fmt: skip
    assert (r.friction_velocity, r.obukhov_length, r.evaporation) == approx(
        (u_star, length, DENSITY * 3e-5)
    )

    t_star, mu, log = (
        t_star * 0.35 / 0.4,
        0.4 * u_star / (1e-4 * length),
        np.log(u_star / (1e-4 * z0)),
    )
    along, across = log - (1.7 - np.arcsinh(mu)), 4.5
    r = s.resistance_law(
        geostrophic_wind=u_star / 0.4 * np.hypot(along, across), air_temperature=20,
        sst=20 - t_star / 0.4 * (log - 3), coriolis_parameter=[1e-4, -1e-4], roughness_length=z0,
        a=lambda mu: 1.7 - np.arcsinh(mu), b=4.5, c=3,
    )  # fmt: skip
    assert_allclose([r.friction_velocity, r.obukhov_length], [[u_star] * 2, [length] * 2])
    assert_allclose(r.cross_isobar_angle, np.degrees(np.arctan2([across, -across], along)))


def test_what_has_no_answer_and_what_is_a_mistake():
    r = s.two_levels(
        heights=[2, 10], wind_speed=[[1, 1.2], [3, 2]], air_temperature=[10, 14], functions="linear"
    )
    assert_allclose(r.sensible_heat_flux, [0, np.nan])
    for mistake, message in [
        (lambda: s.Scheme(roughness="charnock"), "go together"),
        (lambda: s.Scheme(roughness="fixed"), "needs roughness_length"),
        (lambda: s.Scheme(functions="Businger71"), "Did you mean 'businger'"),
        (lambda: s.friction_velocity(5, roughness_length=0), "must be positive"),
        (lambda: s.friction_velocity(5, roughness_length=0.1, obukhov_length=0), "infinite"),
        (lambda: s.bulk_richardson(wind_speed=5, air_temperature=290, sst=291), "degC"),
        (lambda: s.fit_profile(heights=[2], wind_speed=[3], air_temperature=[5]), "two or more"),
    ]:
        with pytest.raises(InputError, match=message):
            mistake()
