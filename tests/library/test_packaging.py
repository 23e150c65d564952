"""The ways in which a model's own build can take the library in."""

import re
import shutil

import pytest
from support import ROOT, run_fortran_checks, shell

HERE = ROOT / "tests" / "library"

pytestmark = [
    pytest.mark.library,
    pytest.mark.skipif(not shutil.which("gfortran"), reason="gfortran is not installed"),
]


def test_it_builds_as_a_dependency_of_fpm(tmp_path):
    shutil.copytree(ROOT / "fortran", tmp_path / "bulkflux" / "fortran")
    shutil.copy(ROOT / "fpm.toml", tmp_path / "bulkflux")
    (tmp_path / "app").mkdir()
    shutil.copy(HERE / "checks.f90", tmp_path / "app" / "main.f90")
    (tmp_path / "fpm.toml").write_text(
        'name = "model"\n[dependencies]\nbulkflux.path = "bulkflux"\n'
    )
    run_fortran_checks("fpm build --flag -O0 && cp build/*/app/model program", tmp_path)
    assert not re.search(r" T (main|bulk_)$", shell("nm build/*/*/lib*.a", tmp_path), re.MULTILINE)


def test_a_models_makefile_can_include_the_list_of_files(tmp_path):
    sources = f"$(BULKFLUX_FILES:%={ROOT}/fortran/%.F90) {HERE}/checks.f90"
    rules = f"include {ROOT}/fortran/sources.mk\nprogram:\n\tgfortran {sources} -o $@\n"
    (tmp_path / "Makefile").write_text(rules)
    run_fortran_checks("make", tmp_path)
