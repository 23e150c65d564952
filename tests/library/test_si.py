"""The calls in SI, from Fortran and C, on the single file."""

import sys

import numpy as np
import pytest
from bulkflux import fluxes
from support import ROOT, shell

pytestmark = pytest.mark.library
HERE = ROOT / "tests" / "library"
LIBRARY = "-O0 -g -fcheck=all,no-array-temps"


def test_the_checks_in_c(single_file, tmp_path):
    source = f"-I '{ROOT}/fortran/api' '{HERE}/air_sea_checks.c'"
    shell(f"cc -std=c99 -Wall -Werror -c {source}", tmp_path)
    link = f"gfortran air_sea_checks.o '{single_file(LIBRARY)}/bulkflux.o'"
    assert shell(f"{link} && ./a.out", tmp_path) == "passed\n"


def test_a_config_fits_the_room_that_c_gives_it(single_file, tmp_path):
    program = "use bulkflux_si\ntype(air_sea_config) :: c\nprint *, storage_size(c)/64\nend\n"
    (tmp_path / "size.f90").write_text(program)
    doubles = shell(f"gfortran -I '{single_file(LIBRARY)}' size.f90 && ./a.out", tmp_path)
    assert "double opaque[64];" in (ROOT / "fortran/api/bulkflux.h").read_text()
    assert int(doubles) <= 64


def test_a_call_that_succeeds_allocates_nothing(single_file, tmp_path):
    library = single_file(LIBRARY)
    sources = f"'{HERE}/allocations.f90' '{HERE}/count_allocations.c' '{library}/bulkflux.o'"
    wrap = "-static-libgfortran -Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc"
    shell(f"gfortran -I '{library}' {sources} {wrap}", tmp_path)
    on_success, on_failure = map(int, shell("./a.out", tmp_path).split())
    assert on_success == 0 < on_failure


def test_a_model_may_ask_for_single_precision(tmp_path):
    model = """use bulkflux_si
        type(air_sea_config) :: config
        double precision :: sst(3) = [5d0, 20d0, 29d0], latent(3)
        integer :: status
        call air_sea_setup(config, "coare3p6", status)
        call air_sea_fluxes(config, sst, status, wind_speed=8d0, air_temperature=sst - 1.7d0, &
                            relative_humidity=75d0, latent_heat_flux=latent)
        print *, status, latent
        end"""
    (tmp_path / "model.f90").write_text(model)
    shell(f"'{sys.executable}' -B '{ROOT}/tools/single_file.py' whole.F90 single", tmp_path)
    status, *latent = map(float, shell("gfortran whole.F90 model.f90 && ./a.out", tmp_path).split())
    sst = np.array([5.0, 20, 29])
    double = fluxes(
        sst=sst, wind_speed=8, air_temperature=sst - 1.7, relative_humidity=75, scheme="coare3p6"
    )
    assert status == 0 and latent == np.float32(latent).tolist()
    assert latent == pytest.approx(double.latent_heat_flux, abs=0.03)
