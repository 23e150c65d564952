"""`bulkflux info`, and what starting up loads."""

import os
import subprocess
import sys

from bulkflux._engine import kernel


def run(*words, **keywords):
    words = [sys.executable, *map(str, words)]
    return subprocess.run(words, capture_output=True, text=True, check=False, **keywords)


def test_the_instruction_set_can_be_chosen():
    best = kernel.instruction_sets()[-1]
    for asked, expected in (("", best), ("baseline", "baseline")):
        result = run("-m", "bulkflux", "info", env=os.environ | {"BULKFLUX_ISA": asked})
        assert f"instruction set {expected} " in result.stdout
    result = run("-c", "import bulkflux", env=os.environ | {"BULKFLUX_ISA": "z80"})
    assert "runs only baseline" in result.stderr


def test_importing_loads_no_heavy_library():
    result = run("-c", "import sys, bulkflux; print(*sys.modules)")
    loaded = set(result.stdout.split())
    assert "bulkflux" in loaded
    assert not loaded & {"xarray", "pandas", "dask", "click", "matplotlib", "numpy.ma"}
