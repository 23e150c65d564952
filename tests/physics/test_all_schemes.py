"""What holds for every scheme."""

import numpy as np
import pytest
from bulkflux import Flag, fluxes
from numpy.testing import assert_allclose
from numpy_reference import coare
from support import (
    FLUX_NAMES,
    OPEN_WATER,
    SCHEMES,
    TYPICAL_DAY,
    assert_close,
    lapse_rate,
    ocean_points,
    without,
)

COARE = {"coare3p0": "3.0", "coare3p5": "3.5", "coare3p6": "3.6"}
AT_REFERENCE = {
    "wind_speed": "reference_wind",
    "air_temperature": "reference_temperature",
    "specific_humidity": "reference_specific_humidity",
}
SENSORS = {"wind_height": 18, "temperature_height": 15, "humidity_height": 12}


@pytest.mark.parametrize("scheme", SCHEMES)
def test_no_difference_gives_no_heat_flux(scheme):
    sst = 20 if scheme in OPEN_WATER else -5
    rate = lapse_rate(scheme, without(TYPICAL_DAY, "pressure") | {"sst": sst})
    air = sst - 10 * (coare.gravity(45) / 1004.67 if scheme == "coare3p6" else rate)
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
    lapse = 10 * lapse_rate(scheme, points)
    held = r.sensible_heat_flux_derivative * (points["sst"] - points["air_temperature"] - lapse)
    assert_close(held, r.sensible_heat_flux, 1e-3 if np.any(lapse) else 1e-12)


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
    r = fluxes(
        without(TYPICAL_DAY, "relative_humidity"), sst=sst, specific_humidity=0.002, outputs=outputs
    )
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
    given = TYPICAL_DAY | {"air_temperature": [15, 23], "relative_humidity": 90, "wind_height": 4}
    r = fluxes(given, temperature_height=4, reference_height=4, scheme=scheme,
               outputs=[*outputs, "stress", "air_density"])  # fmt: skip
    assert_allclose(r.reference_wind, 8, rtol=1e-12)
    assert_allclose(r.reference_temperature, [15, 23], rtol=1e-12)
    assert_allclose(r.air_density * r.friction_velocity**2, r.stress, rtol=0.02)
    assert r.obukhov_length[0] < -10 < 10 < r.obukhov_length[1]
    assert r.neutral_wind[0] >= 8 - 1e-12 and r.neutral_wind[1] <= 8 + 1e-12
