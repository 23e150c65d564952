"""`bulkflux inspect`."""

import subprocess
import sys

import pytest

pytestmark = pytest.mark.usefixtures("folder")


def test_inspect(command):
    said = command("inspect", "in.nc").stdout
    assert "valid_time 3" in said and "2 m, the height of t2m" in said and "one hour" in said
    said = command("inspect", "in.nc", "--var", "sst=none").stdout
    assert "u10, in m s-1" in said and "Missing input: sst" in said


def test_a_file_left_open_ends_quietly(tmp_path):
    """Python clears the names of modules before the last objects go."""
    program = "import bulkflux; bulkflux.kept = bulkflux.read('era5.nc')"
    for words in (
        ["-m", "bulkflux", "example", "--data", "."],
        ["-m", "bulkflux", "inspect", "era5.nc"],
        ["-c", program],
    ):
        done = subprocess.run(
            [sys.executable, *words], cwd=tmp_path, capture_output=True, text=True
        )
        assert done.returncode == 0 and "Exception ignored" not in done.stderr
