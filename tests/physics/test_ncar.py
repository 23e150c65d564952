"""Large and Yeager's schemes against check values and the NumPy restatement."""

import numpy as np
import pytest
from bulkflux import Flag, fluxes
from numpy.testing import assert_allclose
from numpy_reference import ncar
from support import assert_close, ocean_points, without

CASES = {
    "wind_speed": [8, 2, 6, 25],
    "air_temperature": np.array([18, 27, 14, 5]),
    "sst": [20, 29, 10, 8],
    "pressure": 1013,
}
SENSORS = {"wind_height": 18, "temperature_height": 15, "humidity_height": 12}


def test_ncar_check_values():
    r = fluxes(CASES, specific_humidity=[0.01, 0.017, 0.009, 0.004], scheme="ncar")
    assert_allclose(r.stress, [0.09110858, 0.009478045, 0.03569299, 1.670892], rtol=1e-6)
    assert_allclose(r.sensible_heat_flux, [-23.4355, -8.84044, 14.11949, -144.8916], rtol=3e-6)
    assert_allclose(r.latent_heat_flux, [-128.0774, -86.06724, 24.13649, -315.2727], rtol=1e-6)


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
    # NCAR's own test looks at the drag alone. At a few points that repeats while the rest moves.
    assert (flagged & ncar.ncar(**points)["converged"]).mean() < 0.005
    monkeypatch.setattr(ncar, "PASSES", 100)
    flipping = ~ncar.ncar(**points)["converged"]
    assert 0.02 < flipping.mean() < flagged.mean() < 0.05
    assert flagged[flipping].mean() > 0.99
