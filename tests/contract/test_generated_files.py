"""The table of quantities and the Fortran are the sources; what is derived from them follows."""

import re
import shutil
import subprocess
import sys

import pytest
from support import ROOT, run_fortran_checks


@pytest.fixture
def checkout(tmp_path):
    for folder in ("fortran", "tools", "python/bulkflux/_base", "python/bulkflux/_api"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    for name in ("__init__.py", "__init__.pyi"):
        shutil.copy(ROOT / "python/bulkflux" / name, tmp_path / "python/bulkflux")
    return tmp_path


def generate(checkout, *flags):
    command = [sys.executable, checkout / "tools/generate.py", *flags]
    return subprocess.run(command, capture_output=True, text=True)


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), encoding="utf-8")


def test_they_are_up_to_date(checkout):
    assert generate(checkout, "--check").stderr == ""
    edit(checkout / "python/bulkflux/_base/quantities.py", "Input(0, 120, 8)", "Input(0, 130, 8)")
    assert "quantities.F90 is out of date" in generate(checkout, "--check").stderr


def test_a_stale_stub_is_seen(checkout):
    edit(checkout / "python/bulkflux/_api/fluxes.py", "threads: int | None", "workers: int | None")
    assert "__init__.pyi is out of date" in generate(checkout, "--check").stderr


def test_a_new_scheme_reaches_the_header_and_the_list(checkout):
    (checkout / "fortran/schemes/added_by_a_test.F90").write_text(
        "module bulkflux_added_by_a_test\nend module\n"
    )
    registry = checkout / "fortran/schemes/registry.F90"
    edit(registry, "   implicit none", "   use bulkflux_added_by_a_test\n   implicit none")
    edit(registry, "scheme_similarity = 12", "scheme_similarity = 12, scheme_added_by_a_test = 99")
    assert generate(checkout).returncode == 0
    assert (
        "BULKFLUX_SCHEME_ADDED_BY_A_TEST = 99" in (checkout / "fortran/api/bulkflux.h").read_text()
    )
    listed = (checkout / "fortran/sources.mk").read_text()
    assert listed.index("schemes/added_by_a_test") < listed.index("schemes/registry")


@pytest.mark.parametrize(
    ("file", "module"),
    [
        ("core/flags", "moist_air"),
        ("physics/gill", "types"),
        ("schemes/common/types", "kondo"),
        ("schemes/kara", "job"),
        ("engine/job", "bulk"),
    ],
)
def test_fortran_may_not_use_a_later_folder(file, module, checkout):
    path = checkout / "fortran" / f"{file}.F90"
    edit(path, "   implicit none", f"   use bulkflux_{module}\n   implicit none")
    assert "from a later folder" in generate(checkout, "--check").stderr


@pytest.mark.library
@pytest.mark.skipif(not shutil.which("gfortran"), reason="gfortran is not installed")
def test_any_number_of_quantities_fits(checkout):
    """With 200 more of each ahead of them, the real ones have numbers far past 64."""
    more = "".join(
        f'"a_name_of_more_than_thirty_two_characters_{k}": '
        'Quantity("speed", "", input=Input(0, 1, 0), output=True),\n'
        for k in range(200)
    )
    table = checkout / "python/bulkflux/_base/quantities.py"
    edit(table, "QUANTITIES = {\n", "QUANTITIES = {\n" + more)
    assert generate(checkout).returncode == 0
    files = re.findall(r"\+= (\S+)", (checkout / "fortran/sources.mk").read_text())
    sources = " ".join(f"fortran/{name}.F90" for name in files)
    checks = ROOT / "tests/library/checks.f90"
    run_fortran_checks(f"gfortran -fcheck=bounds {sources} '{checks}' -o program", checkout)
