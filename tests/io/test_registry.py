"""The registry of file formats."""

import sys

import pytest
from bulkflux import InputError, read


@pytest.mark.parametrize(
    ("module", "head", "extra"), [("cfgrib", b"GRIB\0\0\0\2", "grib"), ("zarr", None, "zarr")]
)
def test_a_missing_extra_is_named(module, head, extra, monkeypatch, tmp_path):
    monkeypatch.setitem(sys.modules, module, None)
    (tmp_path / ("in" if head else ".zgroup")).write_bytes(head or b"")
    with pytest.raises(InputError, match=rf"bulkflux\[{extra}\]"):
        read("in" if head else tmp_path)
