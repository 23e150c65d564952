"""The polynomials that stand for the profile and elementary functions, against the exact forms."""

import shutil

import numpy as np
import pytest
from numpy.testing import assert_allclose
from numpy_reference import andreas, coare, ecmwf, ncar
from support import ROOT, shell

pytestmark = [
    pytest.mark.library,
    pytest.mark.skipif(not shutil.which("gfortran"), reason="gfortran is not installed"),
]
SOURCES = """core/kinds core/constants core/flags core/iteration core/vector_math_series
    core/vector_math physics/psi_exact physics/psi_fitted"""


@pytest.fixture(scope="module", params=["", "-DBULKFLUX_SINGLE"], ids=["double", "single"])
def program(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("psi")
    sources = " ".join(f"'{ROOT}/fortran/{name}.F90'" for name in SOURCES.split())
    shell(f"gfortran -O2 {request.param} -c {sources}", folder)
    for name in ("fitted_psi", "short_math"):
        shell(f"gfortran -O2 *.o '{ROOT}/tests/library/{name}.f90' -o {name}", folder)
    return folder, 2e-5 if request.param else 1e-13


@pytest.mark.parametrize(
    ("column", "exact", "limits", "error"),
    [
        (0, (ncar._psi_momentum, ncar._psi_heat), (-10, 10), 2e-9),
        (2, (ecmwf._psi_momentum, ecmwf._psi_heat), (-100, 100), 1e-6),
        (4, (ecmwf._psi_momentum, ecmwf._psi_heat), (-0.2, 0.2), 2e-5),
        (6, (lambda z: coare._psi_momentum("3.0", z), coare._psi_heat), (-1e5, 1e3), 2e-6),
        (8, (lambda z: coare._psi_momentum("3.5", z), coare._psi_heat), (-1e5, 1e3), 2e-6),
        (10, (coare._psi_first_guess,), (-1e5, 1e3), 2e-6),
        (11, (andreas._psi_momentum, andreas._psi_heat), (-1e4, 100), 1e-7),
        (13, (ncar._psi_momentum, ncar._psi_heat), (-10,), 2e-9),
    ],
)
def test_they_keep_their_stated_error(column, exact, limits, error, program):
    folder, rounding = program
    zeta = np.concatenate([limit * np.r_[0, np.geomspace(1e-10, 1, 4095)] + 0 for limit in limits])
    np.savetxt(folder / "zeta", zeta)
    psi = np.loadtxt(shell("./fitted_psi < zeta", folder).splitlines()).T
    for fitted, function in zip(psi[column:], exact, strict=False):
        assert_allclose(fitted, function(zeta), rtol=rounding, atol=1.01 * error + rounding)


def test_the_short_exponential_and_logarithm_keep_their_stated_error(program):
    folder, rounding = program
    worst = np.array(shell("./short_math", folder).split(), float)
    assert len(worst) == 2 and (worst < 2e-11 + rounding).all()
