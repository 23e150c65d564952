"""Inputs and comparisons that many tests share."""

import contextlib
import io
import os
import re
import shutil
import subprocess
import sys
from itertools import product
from pathlib import Path

import bulkflux
import numpy as np
import pandas as pd
import xarray as xr
from bulkflux._engine import kernel

ROOT = Path(__file__).parents[2]
SCHEMES = list(kernel.SCHEMES)
MANUAL_SCHEMES = ["kondo", "kara", "large_pond"]
OPEN_WATER = [scheme for scheme in SCHEMES if not scheme.startswith("sea_ice")]
FLUX_NAMES = ["stress", "sensible_heat_flux", "latent_heat_flux", "evaporation"]

# An ordinary day at sea.
TYPICAL_DAY = {
    "wind_speed": 8,
    "air_temperature": 18,
    "relative_humidity": 75,
    "sst": 20,
    "pressure": 1013,
}


def _mpiexec():
    """Return the launcher of an MPI that is whole. Other packages install a part of Open MPI."""
    if shutil.which("mpifort.mpich"):
        return "mpiexec.mpich"
    script = "echo end | mpifort -x f95 -ffree-form - -o /dev/null"
    whole = (
        shutil.which("mpiexec")
        and not subprocess.run(script, shell=True, capture_output=True).returncode
    )
    return "mpiexec" if whole else None


MPIEXEC = _mpiexec()


def without(inputs, *names):
    return {name: value for name, value in inputs.items() if name not in names}


def ocean_points(count, seed=0, heights=False, scheme=""):
    """Return weather from calm to hurricane, and from very stable to very unstable."""
    rng = np.random.default_rng(seed)
    sst = rng.uniform(-30, 0, count) if "sea_ice" in str(scheme) else rng.uniform(-1.5, 32, count)
    air = sst + rng.normal(-1, 4, count)
    points = {
        "wind_speed": np.where(
            rng.random(count) < 0.8, 9 * rng.weibull(2, count), rng.uniform(0, 60, count)
        ),
        "air_temperature": air,
        "specific_humidity": rng.uniform(0.4, 1, count) * 0.0038 * np.exp(0.062 * air),
        "sst": sst,
        "pressure": rng.uniform(950, 1040, count),
    }
    points["wind_speed"][::50] = np.resize([0, 0.3, 2.2, 5, 8, 25, 50, 0.1], len(sst[::50]))
    if heights:
        for name in ("wind_height", "temperature_height", "humidity_height"):
            points[name] = np.exp(rng.uniform(np.log(1), np.log(80), count))
    return points


def lapse_rate(scheme, points):
    """Return the scheme's own, in K m-1."""
    if scheme in ("smith1980", "smith1988", "yelland_taylor", "large_pond1982", "zeng"):
        name = "surface_specific_humidity"
        surface = bulkflux.fluxes(points, scheme=scheme, outputs=name)[name]
        return 9.81 / (1004.67 * (1 + 0.84 * surface))
    rates = {"coare3p0": 0.0098, "coare3p5": 0.0098, "coare3p6": 9.8061992 / 1004.67}
    rates |= dict.fromkeys(["ecmwf", "andreas", "sea_ice_andreas", "sea_ice_lupkes"], 9.8 / 1005)
    return rates.get(scheme, 0)


def assert_close(actual, expected, tolerance, name=""):
    """Assert agreement at every point, as a fraction of the expected values' typical size."""
    scale = np.sqrt(np.mean(np.square(expected)))
    np.testing.assert_allclose(actual, expected, rtol=0, atol=tolerance * scale, err_msg=name)


def assert_same_bits(actual, expected):
    assert list(actual) == list(expected)
    for name in expected:
        np.testing.assert_array_equal(actual[name], expected[name], err_msg=name, strict=True)


def table_of(result):
    """Return the CSV that a command printed."""
    table = pd.read_csv(io.StringIO(result.stdout), dtype=object)
    for name in table:
        with contextlib.suppress(ValueError):  # Python's float reads every digit rightly.
            table[name] = [float(cell) for cell in table[name]]
    return table


def write_records(path, layout=0, order=">", size=4):
    """Write 12 times of 2 fields of 3 rows and 4 columns, and return them.

    Layout 0 is for direct access; 1 has a sequential record for each time; 2, for each field.
    """
    time, field, row, column = np.ogrid[1:13, 1:3, 1:4, 1:5]
    values = 100 * time + 10 * field + column + row / 8
    records = values.astype(f"{order}f{size}").reshape((1, 12, 24)[layout], -1)
    marker = np.array([records[0].nbytes] * bool(layout), f"{order}i4").tobytes()
    path.write_bytes(b"".join(marker + record.tobytes() + marker for record in records))
    return values


# It describes the file of `write_records`.
CONTROL = """\
* Made up
dset ^data.bin
UNDEF -9.99e33
OPTIONS big_endian 365_day_calendar
XDEF 4 LINEAR 0 90
YDEF 3 LEVELS -10 0
   12.5
ZDEF 1 LINEAR 1 1
TDEF 12 LINEAR jan1958 1mo
VARS 2
tmp10m 0 99 Air temperature (at 10 m) [K]
slprs  1 99 Sea-level pressure (Pa)
ENDVARS
"""

# Format version 1. Later versions must still run it.
CONFIG = """\
format_version = 1
[time]
start = 2001-01-01
end = "2001-01-01T12:00"
step = "3 h"
calendar = "noleap"
[options]
scheme = "ncar"
units = "cgs"
[constants]
shortwave_down = 2e5
longwave_down = { value = 350, unit = "W m-2" }
[[input]]
path = "bulk.bin"
fields = "bulk"
shape = [3, 4]
units = "cgs"
times = { start = "2001-01-01", step = "6h", count = 4 }
[[input]]
path = "sst.nc"
cyclic = true
[output]
path = "forcing.nc"
"""


def write_forcing_files(folder):
    """Write CONFIG and its files, and return the values in them."""
    rng = np.random.default_rng(0)
    typical = np.array([18, 0.01, 800, 1013]).reshape(4, 1, 1)
    bulk = (typical * rng.uniform(0.95, 1.05, (4, 4, 3, 4))).astype(">f4")
    bulk.tofile(folder / "bulk.bin")
    sst = rng.uniform(290, 295, (12, 3, 4))
    sst[:, 0, 0] = np.nan
    starts = xr.date_range("1990", periods=12, freq="MS")
    times = starts + pd.to_timedelta(starts.days_in_month / 2, "D")
    coords = {"time": times, "lat": [-10, 0, 10], "lon": [0, 90, 180, 270]}
    xr.DataArray(sst, coords, name="tos", attrs={"units": "K"}).to_netcdf(folder / "sst.nc")
    (folder / "forcing.toml").write_text(CONFIG)
    return bulk.astype(float), sst


def era5(times=("2020-01-01T00", "2020-01-01T06", "2020-01-01T12")):
    """Return a small Dataset in the form of ERA5's downloads, with one point of land."""
    rng = np.random.default_rng(1)
    typical = {
        "u10": (6, "m s**-1"), "v10": (-4, "m s**-1"), "t2m": (290, "K"), "d2m": (285, "K"),
        "sst": (292, "K"), "msl": (101300, "Pa"), "ssrd": (1.8e6, "J m**-2"),
        "strd": (1.3e6, "J m**-2"), "tp": (0.0036, "m"),
    }  # fmt: skip
    shape, dims = (len(times), 4, 5), ("valid_time", "latitude", "longitude")
    data = xr.Dataset(
        {
            name: (
                dims,
                value + rng.uniform(-2, 2, shape) * (abs(value) > 1) * (value < 1e6),
                {"units": unit},
            )
            for name, (value, unit) in typical.items()
        },
        {
            "valid_time": np.array(times, "M8[ns]"),
            "latitude": [30, 20, 10, 0.0],
            "longitude": np.arange(5.0),
        },
    )
    data["sst"][:, 0, 0] = np.nan
    return data


def era5_by_hand(data, **options):
    return bulkflux.fluxes(
        wind_u=data.u10.values, wind_v=data.v10.values, air_temperature=data.t2m.values - 273.15,
        dew_point=data.d2m.values - 273.15, sst=data.sst.values - 273.15,
        pressure=data.msl.values / 100, temperature_height=2, **options,
    )  # fmt: skip


def shell(line, folder, **environment):
    path = os.pathsep.join([os.path.dirname(sys.executable), os.environ["PATH"]])
    environment = os.environ | {"PATH": path, "FC": "gfortran"} | environment
    done = subprocess.run(
        line, shell=True, cwd=folder, env=environment, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout[-3000:] + done.stderr[-3000:]
    return done.stdout + done.stderr


def write_files_for_checks(folder):
    """Write the record files that tests/library/checks.f90 reads."""
    for layout, big, size in product(range(3), range(2), (4, 8)):
        write_records(folder / f"records{layout}{big}{size}", layout, "<>"[big], size)
    (folder / "truncated").write_bytes((folder / "records014").read_bytes()[:-4])


def run_fortran_checks(build, folder, **environment):
    """Run a command that builds tests/library/checks.f90 as ./program, and then that."""
    write_files_for_checks(folder)
    shell(build, folder, **environment)
    assert re.fullmatch(r"1\d\d checks passed\n", shell("./program", folder))
