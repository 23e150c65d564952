"""The registry of file formats."""

import json
import subprocess
import sys
from dataclasses import replace

import pytest
import xarray as xr
from bulkflux import InputError, fluxes, read
from bulkflux._io import registry
from bulkflux._io.common.libraries import Extra
from bulkflux._io.formats.cf.dataset import read_dataset
from support import TYPICAL_DAY


@pytest.mark.parametrize(
    ("module", "head", "extra"), [("cfgrib", b"GRIB\0\0\0\2", "grib"), ("zarr", None, "zarr")]
)
def test_a_missing_extra_is_named(module, head, extra, monkeypatch, tmp_path):
    monkeypatch.setitem(sys.modules, module, None)
    (tmp_path / ("in" if head else ".zgroup")).write_bytes(head or b"")
    with pytest.raises(InputError, match=rf"bulkflux\[{extra}\]"):
        read("in" if head else tmp_path)


def read_toy(path, options):
    columns = json.loads(path.read_text().removeprefix("TOY"))
    dataset = xr.Dataset({name: ("point", values) for name, values in columns.items()})
    return [read_dataset(str(path), dataset, options)]


def write_toy(dataset, path, options):
    options.on_slab(dataset)
    columns = {name: dataset[name].values.tolist() for name in options.names}
    path.write_text("TOY" + json.dumps(columns))


TOY = registry.Format(
    name="Toy",
    detect=lambda path, head: head.startswith(b"TOY"),
    read=f"{__name__}:read_toy",
    write=f"{__name__}:write_toy",
    suffixes=(".toy",),
)


def test_one_entry_adds_a_format(command, monkeypatch, tmp_path):
    monkeypatch.setattr(registry, "FORMATS", [*registry.FORMATS, TOY])
    (tmp_path / "in").write_text(
        "TOY" + json.dumps({name: [value] for name, value in TYPICAL_DAY.items()})
    )
    assert "1 computed" in command("compute", "in", "-o", "out.toy").stderr
    assert read("out.toy").stress.values.tolist() == [fluxes(TYPICAL_DAY).stress]

    assert ".ctl or .toy" in command("compute", "in", "-o", "out.doc", status=2).stderr
    (tmp_path / "binary").write_bytes(b"\1\0\0\1")
    assert "description, or Toy)" in command("compute", "binary", status=1).stderr

    registry.FORMATS[-1] = replace(TOY, extra=Extra("toys", module="no_such_library"))
    assert "needs the extra bulkflux[toys]" in command("compute", "in", status=1).stderr


def test_the_help_lists_every_format_and_loads_no_heavy_library():
    script = """
import sys
from bulkflux._io.registry import FORMATS, Format
FORMATS.append(Format("Toy", None, "toy:read", "toy:write", (".toy",)))
from bulkflux._cli import cli
cli(["--help"], standalone_mode=False)
cli(["compute", "--help"], standalone_mode=False)
print("Modules:", *sys.modules)
"""
    printed = subprocess.check_output([sys.executable, "-c", script], text=True)
    text, modules = " ".join(printed.split()).split("Modules:")
    assert "GrADS or Toy." in text and ".ctl or .toy." in text
    assert not set(modules.split()) & {"xarray", "pandas", "netCDF4", "dask", "matplotlib"}
