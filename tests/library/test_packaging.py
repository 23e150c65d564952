"""The ways in which a model's own build can take the library in."""

import json
import re
import shutil

import bulkflux
import pytest
from support import ROOT, run_fortran_checks, shell

HERE = ROOT / "tests" / "library"
HOST = HERE / "host"
UNOPTIMISED = "-DCMAKE_BUILD_TYPE=Debug -DCMAKE_Fortran_FLAGS_DEBUG=-O0"

pytestmark = [
    pytest.mark.library,
    pytest.mark.skipif(not shutil.which("gfortran"), reason="gfortran is not installed"),
]


def assert_right_flux(printed):
    r = bulkflux.fluxes(
        wind_speed=8, air_temperature=17.85, relative_humidity=75, sst=19.85, scheme="coare3p6"
    )
    assert float(printed.split()[2]) == pytest.approx(r.latent_heat_flux, abs=1e-3)


def configure(folder, way, languages, options="", root=ROOT):
    chosen = f"-DROOT='{root}' -DWAY={way} -DLANGUAGES='{languages}'"
    shell(f"cmake -S '{HOST}' -B . {chosen} {options}", folder)


def build_and_run(folder, way, languages, options):
    configure(folder, way, languages, f"{UNOPTIMISED} {options}")
    shell("cmake --build . --parallel 2", folder)
    for language in languages.split(";"):
        assert_right_flux(shell(f"./model_{language}", folder))


def flags_of(name, folder):
    commands = json.loads((folder / "compile_commands.json").read_text())
    return next(set(c["command"].split()) for c in commands if c["file"].endswith(name))


def test_cmake_adds_it_as_a_subdirectory_of_a_project_in_c(tmp_path):
    build_and_run(tmp_path, "add_subdirectory", "C", "-G 'Unix Makefiles'")
    assert not list(tmp_path.glob("modules/*"))
    shell("cmake --install . --prefix prefix", tmp_path)
    assert not (tmp_path / "prefix").exists()


def test_cmake_fetches_it_as_a_shared_library(tmp_path):
    build_and_run(tmp_path, "FetchContent", "Fortran;C", "-G Ninja -DBUILD_SHARED_LIBS=ON")
    assert list(tmp_path.rglob("libbulkflux.so"))


def test_cmake_finds_an_install_that_has_been_moved(tmp_path):
    shell(f"cmake -S '{ROOT}' -B build {UNOPTIMISED} -DBULKFLUX_OPENMP=ON", tmp_path)
    shell("cmake --build build --parallel 2 && cmake --install build --prefix first", tmp_path)
    shell("rm -r build && mv first moved", tmp_path)
    assert "GOMP_parallel" in shell("nm -u moved/lib*/libbulkflux.a", tmp_path)
    options = f"-DCMAKE_PREFIX_PATH='{tmp_path}/moved' -DVERSION='{bulkflux.__version__};EXACT'"
    for language in ("Fortran", "C"):
        (tmp_path / language).mkdir()
        build_and_run(tmp_path / language, "find_package", language, options)


def test_cmake_gives_the_flags_for_speed_to_the_library_alone(tmp_path):
    configure(tmp_path, "add_subdirectory", "Fortran", "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON")
    fast = {"-O3", "-fno-trapping-math", "-frecursive", "-fno-semantic-interposition"}
    assert fast <= flags_of("ncar.F90", tmp_path)
    assert not any(flag.startswith(("-O", "-f", "-m")) for flag in flags_of("model.f90", tmp_path))

    def marches(options):
        shell(f"cmake . {options}", tmp_path)
        return {flag for flag in flags_of("ncar.F90", tmp_path) if flag.startswith("-march")}

    assert marches("-DBULKFLUX_INSTRUCTION_SET=baseline") == set()
    assert marches("-DBULKFLUX_INSTRUCTION_SET=native") == {"-march=native"}
    by_the_host = "-DBULKFLUX_INSTRUCTION_SET=auto -DCMAKE_Fortran_FLAGS=-march=native"
    assert marches(by_the_host) == {"-march=native"}


def test_cmake_follows_the_list_of_files(tmp_path):
    root = tmp_path / "checkout"
    for name in ("cmake", "examples", "fortran"):
        shutil.copytree(ROOT / name, root / name)
    for name in ("CMakeLists.txt", "meson.build"):
        shutil.copy(ROOT / name, root)
    configure(tmp_path, "add_subdirectory", "C", "-G Ninja", root)
    (root / "fortran" / "added.F90").touch()
    with (root / "fortran" / "sources.mk").open("a") as files:
        files.write("BULKFLUX_FILES += added\n")
    shell("ninja build.ninja", tmp_path)
    assert "added.F90" in (tmp_path / "build.ninja").read_text()


def test_it_builds_as_a_dependency_of_fpm(tmp_path):
    (tmp_path / "bulkflux").symlink_to(ROOT)  # fpm takes only a relative path.
    (tmp_path / "app").mkdir()
    shutil.copy(HERE / "checks.f90", tmp_path / "app" / "main.f90")
    shutil.copy(HOST / "model.f90", tmp_path / "app")
    (tmp_path / "fpm.toml").write_text(
        'name = "host"\n[dependencies]\nbulkflux.path = "bulkflux"\n'
    )
    run_fortran_checks("fpm build --flag -O0 && cp build/*/app/host program", tmp_path)
    assert_right_flux(shell("build/*/app/model", tmp_path))
    exported = re.findall(r" T (\S+)", shell("nm build/*/*/lib*.a", tmp_path))
    assert exported
    assert [name for name in exported if not name.lstrip("_").startswith("bulkflux_")] == []


def test_a_models_makefile_can_include_the_list_of_files(tmp_path):
    sources = f"$(BULKFLUX_FILES:%={ROOT}/fortran/%.F90) {HERE}/checks.f90"
    rules = f"include {ROOT}/fortran/sources.mk\nprogram:\n\tgfortran {sources} -o $@\n"
    (tmp_path / "Makefile").write_text(rules)
    run_fortran_checks("make", tmp_path)
