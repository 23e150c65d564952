"""The examples in C, C++, R and Octave, against the Python package on the same inputs."""

import io
import os
import re
import shutil

import bulkflux
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from support import FLUX_NAMES, ROOT, shell

EXAMPLES = ROOT / "examples"
WARNINGS = "-Wall -Wextra -pedantic -Werror"
LINK = "$(pkg-config --cflags --libs bulkflux) -Wl,-rpath,$(pkg-config --variable=libdir bulkflux)"
AIR = {"air_temperature": 18, "relative_humidity": 75}
WEATHER = AIR | {"wind_speed": [3, 8, 15], "sst": [28, 20, 16], "temperature_height": 2}
PRINTED = ["stress", "sensible_heat_flux", "latent_heat_flux"]

pytestmark = pytest.mark.library


def needs(*programs):
    absent = [name for name in programs if not shutil.which(name)]
    skip = bool(absent) and not os.environ.get("BULKFLUX_REQUIRE_ALL")
    return pytest.mark.skipif(skip, reason=f"{', '.join(absent)} is not installed")


def assert_as_in_python(printed, scheme):
    table, expected = pd.read_csv(io.StringIO(printed)), bulkflux.fluxes(WEATHER, scheme=scheme)
    for name in PRINTED:
        assert_allclose(table[name][:3], expected[name], rtol=1e-8, err_msg=name)
    return table


@pytest.fixture(scope="module")
def run(single_file, tmp_path_factory):
    """A function that runs a command where pkg-config finds a shared library."""
    folder = tmp_path_factory.mktemp("shared")
    shell(f"gfortran -shared '{single_file('-O0 -fPIC')}/bulkflux.o' -o libbulkflux.so", folder)
    shutil.copy(ROOT / "fortran/api/bulkflux.h", folder)
    (folder / "bulkflux.pc").write_text(
        f"libdir={folder}\nName: bulkflux\nDescription: For tests\nVersion: 0\n"
        f"Cflags: -I{folder}\nLibs: -L{folder} -lbulkflux\n"
    )
    return lambda line, where: shell(line, where, PKG_CONFIG_PATH=str(folder))


@pytest.fixture(scope="module")
def r_folder(run, tmp_path_factory):
    folder = tmp_path_factory.mktemp("r")
    built = shutil.ignore_patterns("*.o", "*.so")
    shutil.copytree(EXAMPLES / "r", folder, ignore=built, dirs_exist_ok=True)
    run(f"PKG_CFLAGS='{WARNINGS}' R CMD SHLIB glue.c", folder)
    return folder


@needs("cc", "pkg-config")
def test_c_on_lists(run, tmp_path):
    run(f"cc -std=c99 -Wall -pedantic -Werror '{EXAMPLES}/c/fluxes.c' {LINK}", tmp_path)
    rows = re.findall(r"stress (\S+) .* heat (\S+) .* flag (\d+)", run("./a.out", tmp_path))
    r = bulkflux.fluxes(AIR, wind_speed=[8, 15, np.nan], sst=20, scheme="coare3p6")
    expected = np.nan_to_num([r.stress, r.latent_heat_flux, r.flag]).T
    assert_allclose(np.array(rows, float), expected, rtol=1e-8)


@needs("cc", "pkg-config")
def test_c_on_a_grid(run, tmp_path):
    run(f"cc -std=c99 -Wall -pedantic -Werror '{EXAMPLES}/c/air_sea.c' {LINK}", tmp_path)
    latent = np.array(re.findall(r"-?\d+\.\d+", run("./a.out", tmp_path)), float)
    r = bulkflux.fluxes(
        sst=np.arange(293, 298) - 273.15, air_temperature=291 - 273.15, relative_humidity=75,
        wind_speed=8, scheme="coare3p6",
    )  # fmt: skip
    assert_allclose(latent, [*r.latent_heat_flux, 0], rtol=0, atol=1e-3)  # Three decimals


@needs("c++", "pkg-config")
def test_cpp(run, tmp_path):
    run(f"c++ -std=c++17 {WARNINGS} '{EXAMPLES}/cpp/fluxes.cpp' {LINK}", tmp_path)
    assert len(assert_as_in_python(run("./a.out", tmp_path), "coare3p6")) == 3
    assert_as_in_python(run("./a.out ncar", tmp_path), "ncar")
    assert "no_such_scheme" in run("./a.out no_such_scheme; test $? = 1", tmp_path)


@needs("Rscript", "pkg-config")
def test_r(r_folder):
    printed = shell("Rscript fluxes.R 2> warnings.txt", r_folder)
    table = assert_as_in_python(printed, "coare3p6")
    assert table[PRINTED].iloc[3].isna().all()
    assert table.flag[3] == bulkflux.Flag.MISSING
    assert "wind_speed" in (r_folder / "warnings.txt").read_text()


@needs("Rscript", "pkg-config")
@pytest.mark.parametrize(
    ("call", "said"),
    [
        ('bulkflux(day, "no_such_scheme")', "no_such_scheme"),
        ('bulkflux(day[-1], "ncar")', "wind_speed"),
        ('bulkflux(day, "ncar", "no_such_output")', "no_such_output"),
        ('bulkflux(transform(day, sst = factor(sst)), "ncar")', "is.numeric"),
    ],
)
def test_a_wrong_call_is_an_error_in_r(r_folder, call, said):
    day = "data.frame(wind_speed = 8, sst = 20, air_temperature = 18, relative_humidity = 75)"
    script = f'source("bulkflux.R"); day <- {day}; {call}'
    assert said in shell(f"Rscript -e '{script}'; test $? = 1", r_folder)


@needs("octave-cli")
def test_octave_passes_validate(command, tmp_path):
    cases, yours = tmp_path / "cases.csv", tmp_path / "yours.csv"
    command("validate", "--scheme", "large_pond", "-o", cases)
    ours = pd.read_csv(cases)
    inputs = [name for name in ours if name not in FLUX_NAMES and "coefficient" not in name]
    ours[inputs[::-1]].to_csv(cases, index=False)  # It must read by name, and not copy our outputs.
    call = "run_cases('cases.csv', 'yours.csv')"
    shell(f"octave-cli --norc --no-history --path '{EXAMPLES}/octave' --eval \"{call}\"", tmp_path)
    command("validate", yours, "--scheme", "large_pond")

    theirs = pd.read_csv(yours)
    assert_array_equal(theirs.pop("case"), ours["case"])
    assert theirs.shape[1] == 7
    for name in theirs:
        assert_allclose(theirs[name], ours[name], rtol=1e-8, err_msg=name)
