"""Each test of files runs in an empty folder."""

import pytest


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def tiny_slabs(monkeypatch):
    """Make small files go the way of large ones."""
    for name in ("_cli.load.POINTS_IN_A_SLAB", "_io.common.slabs.POINTS_IN_A_SLAB"):
        monkeypatch.setattr(f"bulkflux.{name}", 25)
    monkeypatch.setattr("bulkflux._io.formats.cf.storage.POINTS_IN_A_CHUNK", 12)
