"""A program written against a release keeps working, so today's interface holds each release's.

released/ has a list for each release. No command writes there, and each list's checksum stands
below. To release, move unreleased.txt there under the commit's name, and add its checksum.
"""

import hashlib
import shutil

import interface
import pytest

CHECKSUMS = {"23e652e": "106a200775a759f396c52f420171d995e3c6992c59ff6196852a5c4883ef8d4c"}


def test_the_lists_of_the_releases_are_untouched():
    paths = (interface.HERE / "released").iterdir()
    assert {p.stem: hashlib.sha256(p.read_bytes()).hexdigest() for p in paths} == CHECKSUMS


def test_nothing_that_was_released_is_gone_or_changed():
    assert not sorted(interface.released() - set(interface.today()))


def test_every_addition_is_listed():
    listed = (interface.HERE / "unreleased.txt").read_text()
    assert interface.unreleased() == listed, "If the addition is meant, run `make generate`."


@pytest.mark.parametrize(
    ("file", "old", "new"),
    [
        ("api/bulk.F90", "logical, intent(in), optional", "logical, intent(in)"),
        ("api/bulk.F90", "integer(int32), intent(out)", "integer(int64), intent(out)"),
        ("api/bulk.F90", "integer, intent(out), optional", "integer, intent(inout), optional"),
        ("api/bulk.F90", "sst, air_temperature, specific", "air_temperature, sst, specific"),
        ("api/bulkflux.F90", "mean_freshwater, mkflux", "mkflux"),
        ("schemes/registry.F90", "scheme_kara = 2", "scheme_kara = 20"),
        ("api/bulkflux.h", "size_t count;", "int count;"),
    ],
)
def test_a_break_is_seen(file, old, new, tmp_path):
    folder = shutil.copytree(interface.FORTRAN, tmp_path / "fortran")
    (folder / file).write_text((folder / file).read_text().replace(old, new))
    lines = {*interface.fortran_lines(folder), *interface.c_lines(folder)}
    assert {line for line in interface.released() if line.startswith(("fortran ", "c "))} - lines


def test_c_and_fortran_have_the_same_schemes_as_python():
    lines = interface.today()
    for name, number in interface.kernel.SCHEMES.items():
        assert f"c BULKFLUX_SCHEME_{name.upper()} = {number}" in lines
        assert f"fortran scheme_{name}: integer, parameter = {number}" in lines
