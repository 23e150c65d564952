"""The library gives the right numbers under the flags that models are built with."""

import shutil

import pytest
from fortran_calls import assert_as_in_python, every_scheme
from support import ROOT, run_fortran_checks, shell

HERE = ROOT / "tests" / "library"
FLANG = shutil.which("flang-new-19") or shutil.which("flang")
FLANG_FLAGS = "-mmlir -allow-assumed-rank" if FLANG and FLANG.endswith("19") else ""
TRAPS = "-ffpe-trap=invalid,zero,overflow"
BUILDS = {
    "roms": ("gfortran", "-O3 -ffast-math"),
    "ofast": ("gfortran", "-Ofast -march=native"),
    "nemo": ("gfortran", "-O3 -fdefault-real-8 -funroll-all-loops -fcray-pointer"),
    "debug": ("gfortran", f"-O0 -fcheck=all,no-array-temps -finit-real=snan {TRAPS}"),
    "flang": (FLANG, f"-O2 {FLANG_FLAGS}"),
    "flang-fast": (FLANG, f"-O3 -ffast-math {FLANG_FLAGS}"),
}

pytestmark = [pytest.mark.library, pytest.mark.flags]


@pytest.fixture(scope="module", params=BUILDS)
def build(request, single_file):
    compiler, flags = BUILDS[request.param]
    if not compiler:
        pytest.skip("flang is not installed")
    return compiler, flags, single_file(flags, compiler)


def test_every_scheme_gives_the_numbers_and_flags_of_python(build, tmp_path):
    compiler, flags, library = build
    assert_as_in_python([*every_scheme()], library, tmp_path, compiler, flags)


def test_the_checks_pass(build, tmp_path):
    compiler, flags, library = build
    if "-march=native" in flags:
        pytest.skip("They compare bits, and here the last may depend on a point's place in a block")
    for name in ("si_checks", "checks"):  # They compare bits, so they themselves are built plainly.
        plain = FLANG_FLAGS if compiler == FLANG else ""
        shell(f"{compiler} {plain} -c -I '{library}' '{HERE}/{name}.f90'", tmp_path)
    link = f"{compiler} {flags} '{library}/bulkflux.o' -o program"
    assert "checks passed" in shell(f"{link} si_checks.o && ./program", tmp_path)
    run_fortran_checks(f"{link} checks.o", tmp_path)


@pytest.mark.parametrize(
    ("sound", "broken", "words"),
    [
        ("n = whole_number(shifted(i), rounding_offset)", "n = r(i)/log(2.0_wp)", "exponential"),
        ("bits = bits_of_infinity - ibclr(transfer(value, bits), 63)", "bits = 0", "NaN"),
    ],
)
def test_the_set_up_notices_a_broken_build(sound, broken, words, single_file, tmp_path):
    """These two changes are what fast-math makes of the plain way to write each."""
    shell(f"python -B '{ROOT}/tools/single_file.py' whole.f90", tmp_path)
    source = (tmp_path / "whole.f90").read_text()
    assert source.count(sound) == 1
    program = (
        "program p\nuse bulkflux_si\ntype(air_sea_config) :: c\ncharacter(200) :: m\n"
        'call air_sea_setup(c, "ncar", i, m)\nprint *, i == status_bad_build, m\nend\n'
    )
    (tmp_path / "whole.f90").write_text(source.replace(sound, broken) + program)
    printed = shell("gfortran whole.f90 && ./a.out", tmp_path)
    assert printed.split()[0] == "T" and words in printed
