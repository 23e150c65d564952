"""`bulkflux inspect`."""

import pytest

pytestmark = pytest.mark.usefixtures("folder")


def test_inspect(command):
    said = command("inspect", "in.nc").stdout
    assert "valid_time 3" in said and "2 m, the height of t2m" in said and "one hour" in said
    said = command("inspect", "in.nc", "--var", "sst=none").stdout
    assert "u10, in m s-1" in said and "Missing input: sst" in said
