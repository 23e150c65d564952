"""The shared solver, at the points where plain substitution swings, creeps or has no solution."""

import numpy as np
import pytest
from bulkflux import Flag, fluxes
from bulkflux.similarity import Scheme
from numpy.testing import assert_allclose
from numpy_reference import airseafluxcode
from support import ocean_points

KARMAN = 0.4


@pytest.mark.parametrize(
    "scheme", ["ecmwf", "andreas", "sea_ice_andreas", "smith1980", "yelland_taylor", "kondo_full"]
)
def test_nearly_every_point_converges(scheme):
    for heights, most in ((False, 0), (True, 25)):
        r = fluxes(ocean_points(50_000, heights=heights, scheme=scheme), scheme=scheme)
        assert np.count_nonzero(r.flag & Flag.NOT_CONVERGED) <= most


def test_it_solves_the_equations_where_substitution_swings():
    """The results, put into the restated profiles, give the measured wind and humidity again."""
    scheme, points = "yelland_taylor", ocean_points(5000, heights=True)
    points["wind_speed"] = np.linspace(0.3, 1.2, 5000)
    outputs = ["friction_velocity", "obukhov_length", "neutral_wind", "humidity_scale", "flag"]
    r = fluxes(points, scheme=scheme, outputs=[*outputs, "surface_specific_humidity"])
    swings = ~airseafluxcode.fluxes(scheme, **points)["converged"] & (r.obukhov_length < 0)
    compared = swings & (r.flag & (Flag.CLAMPED | Flag.NOT_CONVERGED) == 0)
    assert compared.sum() >= 10
    z0 = airseafluxcode._roughness(scheme, r.neutral_wind[compared], None, None, None)
    z0q = airseafluxcode._scalar_roughness(scheme, z0, None, None, False)[1]
    drier = points["specific_humidity"] - r.surface_specific_humidity
    for name, scale, length, height, measured in (
        ("wind", r.friction_velocity, z0, points["wind_height"], points["wind_speed"]),
        ("vapor", r.humidity_scale, z0q, points["humidity_height"], drier),
    ):
        inverse_length = 1 / r.obukhov_length[compared]
        rise = airseafluxcode._profile(scheme, name, length, height[compared], inverse_length)
        assert_allclose(scale[compared] * rise / KARMAN, measured[compared], rtol=1e-5)


def test_it_follows_the_closed_form_up_to_the_critical_richardson_number():
    """With phi = 1 + 7 z/L and a fixed z0, z/L = Ri ln(z/z0) / (1 - 7 Ri (1 - z0/z))."""
    scheme = Scheme(functions="linear", roughness="fixed", roughness_length=1e-3, sublayer="none")
    richardson = np.linspace(0.1, 0.16, 6001)
    wind = np.sqrt(9.81 * 10 * 5 / ((15 + 273.16) * richardson))
    r = fluxes(wind_speed=wind, air_temperature=15, sst=10, relative_humidity=80, scheme=scheme,
               outputs=["obukhov_length", "flag"])  # fmt: skip
    left = np.maximum(1 - 7 * richardson * (1 - 1e-4), 1e-9)
    expected = np.minimum(richardson * np.log(1e4) / left, 100)
    assert_allclose(10 / r.obukhov_length, expected, rtol=1e-5)
    assert np.array_equal(r.flag, np.where(expected == 100, Flag.CLAMPED, 0))


@pytest.mark.parametrize("precision", ["double", "single"])
def test_at_a_jump_without_a_solution_the_air_is_neutral_with_the_unstable_coefficient(precision):
    air = np.linspace(20, 23, 301)
    r = fluxes(wind_speed=15, air_temperature=air, specific_humidity=0.008, sst=20,
               scheme="large_pond1982", precision=precision,
               outputs=["heat_coefficient", "flag"])  # fmt: skip
    without_solution = r.flag & Flag.NOT_CONVERGED > 0
    assert without_solution.sum() > 30
    assert_allclose(r.heat_coefficient[without_solution], 1.13e-3, rtol=1e-4)
    assert np.count_nonzero(np.abs(np.diff(r.heat_coefficient)) > 1e-5) == 1
