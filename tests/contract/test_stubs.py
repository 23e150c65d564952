"""What an editor and a type checker learn from the generated stubs."""

import ast
import inspect
import os
import re
import subprocess
import sys

import bulkflux
import interface
import pytest
from support import ROOT

STUB = ast.parse((ROOT / "python/bulkflux/__init__.pyi").read_text(encoding="utf-8"))
PROGRAM = """\
from typing import Any, assert_type
import bulkflux, numpy as np, xarray as xr

def run(data: xr.Dataset, inputs: dict[str, Any], names: list[str], word: str) -> None:
    r = bulkflux.fluxes(wind_speed=np.ones(3), sst=20, air_temperature=[18], scheme="coare3p6")
    assert_type(r, bulkflux.Fluxes)
    print(r.latent_heat_flux.mean(), r["stress"], r.units["stress"])
    assert_type(bulkflux.fluxes(data, wind_height=4, outputs=names), xr.Dataset)
    assert_type(bulkflux.warm_layer(data, sst_depth=1)[0], xr.Dataset)
    assert_type(bulkflux.sensitivity(sst=20, by="sst")["sst"], bulkflux.Fluxes)
    bulkflux.uncertainty(data, errors={"sst": 0.1}, cool_skin=True)
    bulkflux.ocean_forcing(data, runoff=0.0, heat="restore")
    bulkflux.fluxes(sst=data.sst, wind_speed=data["u"]).sel(time="2020")
    bulkflux.fluxes(**inputs)
    bulkflux.fluxes(inputs, scheme=bulkflux.similarity.Scheme())
    for scheme in bulkflux.SCHEMES:
        bulkflux.fluxes(data, scheme=scheme)
    if word in bulkflux.SCHEMES:
        bulkflux.fluxes(data, scheme=word)
    bulkflux.plot.series(r, average="month").savefig("a.pdf")

    bulkflux.fluxes(wind_sped=8)  # wrong
    bulkflux.fluxes(data, runoff=0.0)  # wrong
    bulkflux.sensitivity(data, by="sst", wind_hight=4)  # wrong
    bulkflux.fluxes(data, scheme="coare36")  # wrong
    print(r.latent_heat_flx)  # wrong
    bulkflux.flux(data)  # wrong
"""


def test_mypy_finds_the_misspelt_names_and_nothing_else(tmp_path):
    (tmp_path / "program.py").write_text(PROGRAM)
    done = subprocess.run(
        [sys.executable, "-m", "mypy", "--strict", "--follow-imports=silent", "program.py"],
        env=os.environ | {"MYPYPATH": str(ROOT / "python"), "PYTHONPATH": ""},
        cwd=tmp_path,
        capture_output=True,
        text=True,
    )
    found = {int(line) for line in re.findall(r"^program.py:(\d+): error", done.stdout, re.M)}
    wrong = {k for k, line in enumerate(PROGRAM.splitlines(), start=1) if line.endswith("# wrong")}
    assert found == wrong, done.stdout + done.stderr


@pytest.mark.parametrize("name", ["fluxes", "ocean_forcing", "warm_layer"])
def test_every_keyword_that_runs_is_in_the_stub(name):
    prefix = f"python {name} input "
    inputs = {line.removeprefix(prefix) for line in interface.python_lines() if prefix in line}
    parameters = inspect.signature(getattr(bulkflux, name)).parameters.values()
    keywords = inputs | {p.name for p in parameters if p.kind == p.KEYWORD_ONLY}
    overloads = [node for node in STUB.body if getattr(node, "name", "") == name]
    assert overloads and inputs
    for overload in overloads:
        assert keywords - {argument.arg for argument in overload.args.kwonlyargs} == set()
