"""A small table is done without loading dask and SciPy, and gives the same file."""

import gzip
import subprocess
import sys
from pathlib import Path

import pytest
import xarray as xr
from bulkflux import read
from bulkflux._cli.small_tables import MOST_BYTES
from bulkflux._io.common.column import ROWS_IN_MEMORY

pytestmark = pytest.mark.usefixtures("folder")

HEAD = (
    "time,wind_speed,air_temperature,relative_humidity,sst,longitude,shortwave_down,longwave_down\n"
)
ROWS = "2024-01-01T0{}:00,8,18,75,20,0,100,370\n2024-01-01T0{}:00,7,18,75,20,0,100,370\n"
SCRIPT = """
import atexit, sys
atexit.register(lambda: print(*(name for name, module in sys.modules.items() if module)))
from bulkflux._cli import main
main()
"""


def modules_loaded(*words):
    done = subprocess.run([sys.executable, "-c", SCRIPT, *words], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return set(done.stdout.split())


@pytest.mark.parametrize(
    ("output", "more"),
    [
        ("out.csv", []),
        ("out.nc", ["later.csv", "--error", "sst=0.1"]),
        ("out.parquet", ["--warm-layer", "--scheme", "coare3p6", "--set", "sst_depth=1"]),
    ],
)
def test_a_small_table(command, output, more):
    Path("small.csv").write_text(HEAD + ROWS.format(0, 1))
    Path("later.csv").write_text(HEAD + ROWS.format(2, 3))
    loaded = modules_loaded("compute", "small.csv", *more, "-o", output)
    assert not loaded & {"dask", "pint", "scipy", "matplotlib"}
    command("compute", "small.csv", *more, "-o", f"usual_{output}")
    xr.testing.assert_equal(read(output), read(f"usual_{output}"))


def test_whatever_may_be_large_keeps_dask():
    assert MOST_BYTES <= ROWS_IN_MEMORY
    Path("packed.csv").write_bytes(gzip.compress((HEAD + ROWS.format(0, 1)).encode()))
    script = SCRIPT.replace("main()", "try: main()\nfinally: import dask")
    for file in ("in.nc", "packed.csv"):
        words = [sys.executable, "-c", script, "compute", file, "-o", "out.nc"]
        assert subprocess.run(words, capture_output=True).returncode == 0
