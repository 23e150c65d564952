"""The library without Python: every way to build it, and its numbers against Python's."""

import os
import re
import shutil

import bulkflux
import fortran_calls
import numpy as np
import pytest
from bulkflux._engine import kernel
from numpy.testing import assert_allclose, assert_array_equal
from numpy_reference import ncar
from support import MPIEXEC, ROOT, assert_close, ocean_points, run_fortran_checks, shell

HERE = ROOT / "tests" / "library"
STRICT = "-O0 -g -std=f2018 -Wall -Wextra -Werror -fcheck=all,no-array-temps"
STRICT += " -finit-real=snan -finit-derived"
TRAPS = "-ffpe-trap=invalid,zero,overflow"
BULK_OUTPUTS = [
    "latent_heat_flux", "sensible_heat_flux", "evaporation", "stress", "stress_u", "stress_v",
    "drag_coefficient", "heat_coefficient", "moisture_coefficient", "air_density",
    "surface_specific_humidity", "friction_velocity", "obukhov_length",
    "sensible_heat_flux_derivative", "latent_heat_flux_derivative", "skin_temperature",
    "reference_wind", "neutral_wind", "reference_temperature", "reference_specific_humidity",
]  # fmt: skip
FORCING_OUTPUTS = [
    "stress", "shortwave_flux", "longwave_flux", "latent_heat_flux", "sensible_heat_flux",
    "net_heat_flux", "evaporation", "freshwater_flux", "freshwater_heat_flux",
    "temperature_tendency", "salinity_tendency", "thickness_tendency",
]  # fmt: skip

pytestmark = [
    pytest.mark.library,
    pytest.mark.skipif(not shutil.which("gfortran"), reason="gfortran is not installed"),
]


class Library:
    def __init__(self, folder, options):
        self.folder = folder
        shell(
            f"meson setup build '{ROOT}' -Dpython=false --prefix '{folder}' --libdir lib {options}",
            folder,
        )
        shell("meson install -C build", folder)
        self.environment = {"PKG_CONFIG_PATH": f"{folder}/lib/pkgconfig", "OMP_NUM_THREADS": "2"}

    def run(self, line, folder):
        return shell(line, folder, **self.environment)

    def link_command(self, compiler, source):
        flags = f"$(pkg-config --cflags --libs bulkflux) -Wl,-rpath,{self.folder}/lib"
        return f"{compiler} {source} {flags} -o program"

    def link(self, compiler, source, folder):
        self.run(self.link_command(compiler, source), folder)


@pytest.fixture(scope="module")
def library(tmp_path_factory):
    # It picks its instruction set as it runs, and so has Python's bits.
    options = "-Dopenmp=enabled"
    if "BULKFLUX_ISA" in os.environ:
        options += f" -Dinstruction_set={kernel.ISA}"
    return Library(tmp_path_factory.mktemp("library"), options)


@pytest.fixture(scope="module")
def strict(tmp_path_factory):
    flags = f"{STRICT} -ffree-line-length-100"
    options = f"--buildtype plain -Dinstruction_set=baseline -Dfortran_args='{flags}'"
    return Library(tmp_path_factory.mktemp("strict"), options)


@pytest.fixture(scope="module")
def inputs():
    rng, p = np.random.default_rng(3), ocean_points(20_000, seed=3)
    uniform = lambda low, high: rng.uniform(low, high, 20_000)  # noqa: E731
    p["sst"][7], p["air_temperature"][9] = 290, np.nan
    return {
        "mask": 1.0 * (uniform(0, 1) > 0.3),
        "sst": p["sst"],
        "air_temperature": p["air_temperature"],
        "specific_humidity": p["specific_humidity"],
        "wind_speed": 100 * p["wind_speed"],
        "pressure": p["pressure"],
        "wind_height": uniform(300, 3000),
        "wind_u": uniform(-900, 900),
        "wind_v": uniform(-900, 900),
        "shortwave_down": uniform(0, 9e5),
        "longwave_down": uniform(2e5, 4e5),
        "precipitation": uniform(0, 1e-5),
        "ice_fraction": np.maximum(uniform(-1, 1), 0),
        "cell_area": uniform(1e13, 1e14),
    }


@pytest.fixture(scope="module")
def expected(inputs):
    """Python's results for each scheme in turn, with zeros where it has NaN."""
    parts = bulkflux.similarity.Scheme(
        functions="businger", roughness="charnock", sublayer="sheppard", charnock=0.02,
        roughness_length=1 / 6400,
    )  # fmt: skip
    results = []
    by_code = {code: name for name, code in kernel.SCHEMES.items()} | {kernel.SIMILARITY: parts}
    for _, scheme in sorted(by_code.items()):
        common = {"scheme": scheme, "units": "cgs", "on_invalid": "ignore"}
        data = inputs | {"sst": inputs["sst"] - 35 * str(scheme).startswith("sea_ice")}
        fluxes = bulkflux.fluxes(
            {name: values for name, values in data.items() if name != "ice_fraction"},
            temperature_height=200, cool_skin="coare" in str(scheme),
            outputs=[*BULK_OUTPUTS, "flag"], **common,
        )  # fmt: skip
        forcing = bulkflux.ocean_forcing(
            data, wind_height=1000, surface="rigid_lid", water_type="IB", balance_freshwater=True,
            salinity=34, salinity_observed=35, ice_heat_flux=-4e3, ice_freshwater_flux=1e-6,
            runoff=2e-6, outputs=[*FORCING_OUTPUTS, "flag"], **common,
        )  # fmt: skip
        results.append(np.nan_to_num(np.array([*fluxes.values(), *forcing.values()], float)))
    return np.array(results)


def same_as_python(library, inputs, folder, flags=""):
    np.array(list(inputs.values())).tofile(folder / "inputs.bin")
    jra55do = "$(pkg-config --variable=jra55do_object bulkflux)"
    library.link(f"gfortran {flags}", f"{HERE}/same_as_python.f90 {jra55do}", folder)
    assert library.run("./program", folder) == ""
    rows = np.fromfile(folder / "outputs.bin").reshape(-1, 20_000)
    return rows[:-10].reshape(-1, 34, 20_000), rows[-10:]


def assert_same_numbers(actual, expected):
    """One compiler gives the same bits in every language."""
    if "GCC" in kernel.compiler():
        assert_array_equal(actual, expected)
    else:
        assert np.isclose(actual, expected, rtol=1e-8, atol=1e-14).mean() > 0.9999


@pytest.mark.parametrize("kind", ["library", "strict"])
def test_a_model_that_traps_passes_the_fortran_checks(kind, request, tmp_path):
    built = request.getfixturevalue(kind)
    command = built.link_command(f"gfortran {STRICT} {TRAPS}", HERE / "checks.f90")
    run_fortran_checks(command, tmp_path, **built.environment)


@pytest.mark.parametrize("kind", ["library", "strict"])
def test_a_model_that_traps_passes_the_checks_in_si(kind, request, tmp_path):
    built = request.getfixturevalue(kind)
    built.link(f"gfortran {STRICT} {TRAPS}", HERE / "si_checks.f90", tmp_path)
    assert re.fullmatch(r"\d\d+ checks passed\n", built.run("./program", tmp_path))


def test_fortran_gives_the_numbers_of_python(library, inputs, expected, tmp_path):
    assert_same_numbers(same_as_python(library, inputs, tmp_path)[0], expected)


def test_the_strict_build_reads_nothing_unset(strict, inputs, expected, tmp_path):
    actual = same_as_python(strict, inputs, tmp_path, "-finit-real=snan")[0]
    assert np.isfinite(actual).all()
    assert np.isclose(actual, expected, rtol=1e-8, atol=1e-14).mean() > 0.9999


def test_the_strict_build_reads_nothing_unset_for_a_host(strict, tmp_path):
    calls = [*fortran_calls.every_scheme()]
    (strict.folder / "bulkflux.o").symlink_to(strict.folder / "lib" / "libbulkflux.so")
    compiler = f"gfortran -I {strict.folder}/include/bulkflux -Wl,-rpath,{strict.folder}/lib"
    fortran_calls.assert_as_in_python(calls, strict.folder, tmp_path, compiler)


def test_c_gives_the_numbers_of_python(library, inputs, expected, tmp_path):
    library.link("cc -std=c99 -Wall -Werror", HERE / "same_as_python.c", tmp_path)
    np.array(list(inputs.values())).tofile(tmp_path / "inputs.bin")
    names = " ".join([*BULK_OUTPUTS, "-", *FORCING_OUTPUTS])
    for number, values in enumerate(expected, start=1):
        library.run(f"./program {number} {names} < inputs.bin > outputs.bin", tmp_path)
        assert_same_numbers(np.fromfile(tmp_path / "outputs.bin").reshape(values.shape), values)


def test_the_jra55do_routine_is_large_and_yeager(library, inputs, tmp_path):
    wsx, wsy, qla, qsn, evp, tu, qu, dtu, dqu, w10n = outputs = same_as_python(
        library, inputs, tmp_path
    )[1]
    sea = (inputs["mask"] > 0) & (inputs["sst"] < 45) & ~np.isnan(inputs["air_temperature"])
    assert not outputs[:, ~sea].any()
    sea &= qu > 0  # Five passes can overshoot into negative humidity, which we report as 0.
    assert sea.sum() > 13_900
    x = {name: values[sea] for name, values in inputs.items()}
    wind = np.maximum(x["wind_speed"] / 100, 0.3)
    given = {name: x[name] for name in ("air_temperature", "specific_humidity", "sst", "pressure")}
    r = ncar.ncar(wind_speed=wind, wind_height=15, temperature_height=2, humidity_height=3, **given)
    flow = r["air_density"] * wind
    for actual, value in [
        (wsx, flow * r["drag_coefficient"] * x["wind_u"] / 100),
        (wsy, flow * r["drag_coefficient"] * x["wind_v"] / 100),
        (qla, r["latent_heat_flux"]),
        (qsn, r["sensible_heat_flux"]),
        (evp, r["evaporation"]),
        (dqu, r["evaporation"] / (flow * r["moisture_coefficient"])),
        (qu + dqu, r["surface_specific_humidity"]),
        (tu + dtu, x["sst"]),
    ]:
        assert_close(actual[sea], value, 1e-5)
    capacity = 1004.6 * (1 + 0.8735 * qu[sea])
    assert_close(-flow * capacity * r["heat_coefficient"] * dtu[sea], r["sensible_heat_flux"], 1e-5)
    # The neutral wind gives the same stress under the neutral drag law.
    w = w10n[sea]
    drag = 1e-3 * (2.7 / w + 0.142 + 0.0764 * w - 3.14807e-10 * w**6)
    plain = r["converged"] & (w > 1) & (w < 30)
    assert_allclose((drag * w**2)[plain], (r["drag_coefficient"] * wind**2)[plain], rtol=2e-3)


def test_the_library_neither_prints_nor_stops(library):
    symbols = shell("nm -uD lib/libbulkflux.so", library.folder)
    assert "_gfortran_st_open" in symbols
    assert not re.search(r"stop_|printf|puts|\bexit\b|mpi_", symbols, re.IGNORECASE)


@pytest.mark.skipif(not MPIEXEC, reason="MPI is not installed")
def test_the_examples(library, tmp_path):
    library.run(f"make -f '{ROOT}/examples/Makefile' && ./make_forcing", tmp_path)
    states = []
    for ranks in (1, 2, 3):
        report = library.run(f"{MPIEXEC} -n {ranks} ./mixed_layer", tmp_path)
        errors = [float(line.split()[-1]) for line in report.splitlines() if "relative" in line]
        assert len(errors) == 4 and max(errors) < 1e-13
        states.append(np.fromfile(tmp_path / "state.bin"))
    assert states[0].tobytes() == states[1].tobytes() == states[2].tobytes()
    assert np.ptp(states[0].reshape(3, -1), axis=1).min() > 0.5  # Each field has moved.

    library.run(f"python '{ROOT}/examples/python/mixed_layer.py'", tmp_path)
    assert_allclose(np.fromfile(tmp_path / "state_python.bin"), states[0], rtol=1e-12)

    printed = re.findall(r"-?\d+\.\d+", library.run("./air_sea", tmp_path))
    r = bulkflux.fluxes(
        sst=[293, 294, 295, 296, 297, np.nan], air_temperature=291, wind_speed=8, masked_value=0,
        relative_humidity=75, input_units={"sst": "K", "air_temperature": "K"}, scheme="coare3p6",
    )  # fmt: skip
    assert_allclose(np.array(printed, float), r.latent_heat_flux, atol=6e-4)

    printed = np.array(
        re.findall(r"stress (\S+) .* heat (\S+) .* flag (\d)", library.run("./fluxes", tmp_path)),
        float,
    )
    r = bulkflux.fluxes(
        wind_speed=[8, 15, np.nan],
        air_temperature=18,
        relative_humidity=75,
        sst=20,
        scheme="coare3p6",
    )
    assert_allclose(printed.T, np.nan_to_num([r.stress, r.latent_heat_flux, r.flag]), rtol=1e-12)
