"""ECMWF's scheme against check values and the NumPy restatement."""

import numpy as np
import pytest
from bulkflux import fluxes
from numpy.testing import assert_allclose
from numpy_reference import ecmwf
from support import FLUX_NAMES, ocean_points

COEFFICIENTS = ["drag_coefficient", "heat_coefficient", "moisture_coefficient"]
CASES = {
    "wind_speed": [8, 2, 6, 25],
    "air_temperature": np.array([18, 27, 14, 5]),
    "sst": [20, 29, 10, 8],
    "pressure": 1013,
}
SENSORS = {"wind_height": 18, "temperature_height": 15, "humidity_height": 12}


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
def test_ecmwf_agrees_with_the_restatement(heights, every_isa):
    points = ocean_points(2000) | heights
    expected = ecmwf.ecmwf(**points)
    names = [*FLUX_NAMES, *COEFFICIENTS, "friction_velocity", "surface_specific_humidity"]
    actual, settled = fluxes(points, scheme="ecmwf", outputs=names), expected["converged"]
    assert settled.mean() > 0.995
    for name in names:
        assert_allclose(actual[name][settled], expected[name][settled], rtol=5e-4, err_msg=name)
