"""`bulkflux example`."""

import pytest


def test_example_is_within_kondos_truncation(command):
    rows = [list(map(float, line.split())) for line in command("example").stdout.splitlines()[5:]]
    assert len(rows) == 8
    for row in rows:
        assert row[4] == pytest.approx(row[5], abs=0.006)
        assert row[6::2] == pytest.approx(row[7::2], abs=1.2)
