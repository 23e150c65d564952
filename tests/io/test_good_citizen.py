"""Our files suit other programs, and our reading suits threads and forks."""

import errno
import gc
import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import netCDF4
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from bulkflux import InputError, fluxes, ocean_forcing, read, write
from bulkflux._io.formats.table import write as table_write
from numpy.testing import assert_array_equal
from support import ROOT, era5

TIMES = pd.date_range("2021-03-04 00:30", periods=4, freq="h")


def projected(name="in.nc", times=TIMES):
    """A file on a map projection, with bounds in time and along x."""
    values = {"wind_speed": 8, "air_temperature": 18, "relative_humidity": 75, "sst": 20}
    values |= {"shortwave_down": 100, "longwave_down": 350, "precipitation": 0}
    shape, about = (len(times), 2, 3), {"grid_mapping": "crs"}
    data = xr.Dataset(
        {n: (("time", "y", "x"), np.full(shape, v, "f4"), about) for n, v in values.items()}
    )
    for axis, size in (("y", 2), ("x", 3)):
        attrs = {
            "standard_name": f"projection_{axis}_coordinate",
            "units": "m",
            "axis": axis.upper(),
        }
        data[axis] = axis, 1e3 * np.arange(size), attrs
    data["time"] = "time", times, {"bounds": "time_bnds"}
    data["time_bnds"] = (
        ("time", "nv"),
        np.stack([times + pd.Timedelta(m, "min") for m in (-30, 30)], 1),
    )
    data["x_bnds"] = ("x", "nv"), np.stack([data.x - 500, data.x + 500], 1)
    data.x.attrs["bounds"] = "x_bnds"
    data["crs"] = (), 0, {
        "grid_mapping_name": "lambert_azimuthal_equal_area", "false_easting": 0.0,
        "false_northing": 0.0, "longitude_of_projection_origin": 0.0,
        "latitude_of_projection_origin": 50.0,
    }  # fmt: skip
    for axis, unit in (("lat", "degrees_north"), ("lon", "degrees_east")):
        data.coords[axis] = ("y", "x"), 50 + np.arange(6.0).reshape(2, 3) / 100, {"units": unit}
    data.to_netcdf(name, encoding={"time": {"units": "minutes since 2021-01-01"}})
    return data


@pytest.mark.parametrize("suffix", [".nc", ".zarr"])
@pytest.mark.parametrize("way", ["command", "read", "xarray", "two files"])
def test_bounds_and_the_projection_are_kept(way, suffix, command):
    source = projected()
    if way == "command":
        command("compute", "in.nc", "-o", f"out{suffix}")
    elif way == "two files":
        projected("a.nc", TIMES[2:]), projected("b.nc", TIMES[:2])
        write(fluxes(read("a.nc", "b.nc")), f"out{suffix}")
    else:
        result = fluxes(read("in.nc") if way == "read" else xr.load_dataset("in.nc"))
        assert len(result.to_dataframe()) == 24
        write(result.isel(time=[1, 3]), f"out{suffix}")
        source = source.isel(time=[1, 3])
    out = xr.load_dataset(f"out{suffix}")
    assert_array_equal(out[out.time.attrs["bounds"]], source.time_bnds)
    assert_array_equal(out[out.x.attrs["bounds"]], source.x_bnds)
    assert out[out.stress.attrs["grid_mapping"]].attrs == source.crs.attrs
    assert out.stress.attrs["ancillary_variables"] == "flag" and "in.nc" in out.attrs[
        "source_files"
    ].replace("a.nc", "in.nc")


@pytest.mark.parametrize("lazy", [False, True])
def test_netcdf_is_compressed_unless_that_is_declined(lazy):
    result = fluxes(read(era5().chunk() if lazy else era5()))
    for compress in (True, False):
        write(result, "out.nc", compress=compress)
        with netCDF4.Dataset("out.nc") as file:
            assert file["stress"].filters()["zlib"] == compress


def test_the_compliance_checker_passes_our_files(command):
    checker = Path(sys.executable).with_name("compliance-checker")
    if not checker.exists() and not os.environ.get("BULKFLUX_REQUIRE_ALL"):
        pytest.skip("compliance-checker is not installed")
    projected()
    era5().to_netcdf("era5.nc")
    command("compute", "in.nc", "-o", "projected.nc", "--units", "cgs")
    command("compute", "era5.nc", "-o", "regular.nc", "--scheme", "coare3p6", "--cool-skin")
    command("compute", ROOT / "examples/data/buoy.txt", "-o", "buoy.nc")
    for units in ("si", "cgs"):
        write(ocean_forcing(read("in.nc"), units=units), f"forcing_{units}.nc")
    names = ["projected", "regular", "buoy", "forcing_si", "forcing_cgs"]
    words = [checker, "--test", "cf:1.10", "--criteria", "strict", *(f"{n}.nc" for n in names)]
    done = subprocess.run(words, capture_output=True, text=True)
    assert done.returncode == 0 and done.stdout.count("All tests passed") == len(names), done.stdout
    assert read("projected.nc").stress.units == "dyn cm-2"


def in_a_process(program):
    done = subprocess.run(
        [sys.executable, "-c", program], capture_output=True, text=True, timeout=100
    )
    assert done.returncode == 0, done.stderr[-2000:]


def job(k):
    write(fluxes(read(f"in{k % 3}.nc")), f"out{k}.nc")
    gc.collect(0)
    return float(read(f"out{k}.nc").stress.sum())


def test_threads_read_and_write_at_once():
    data = era5().assign_coords(expver=("valid_time", np.array(["1"] * 3, object)))
    for k in range(3):
        data.assign(u10=data.u10.copy(data=data.u10.values + k)).to_netcdf(f"in{k}.nc")
    with ThreadPoolExecutor(4) as pool:
        together = list(pool.map(job, range(24)))
    assert together == [job(k) for k in range(3)] * 8 and len(set(together)) == 3


def test_a_file_may_be_read_again_and_replaced_once_its_readers_are_gone():
    data = era5().assign_coords(expver=("valid_time", np.array(["1"] * 3, object)))
    data.to_netcdf("in.nc")
    first, second = read("in.nc"), read("in.nc")
    del second
    gc.collect()
    assert read("in.nc").sst.sum() == first.sst.sum()
    del first
    gc.collect()
    data.to_netcdf("in.nc")


@pytest.mark.skipif(not hasattr(os, "fork"), reason="There is no fork")
def test_a_fork_after_a_read():
    era5().to_netcdf("in.nc")
    in_a_process(
        "import bulkflux, multiprocessing as mp\n"
        "data = bulkflux.read('in.nc')\n"
        "def job(k):\n"
        "    bulkflux.write(bulkflux.fluxes(data if k else bulkflux.read('in.nc')), f'{k}.nc')\n"
        "    return float(bulkflux.read(f'{k}.nc').stress.sum())\n"
        "alone = job(9)\n"
        "with mp.get_context('fork').Pool(2) as pool:\n"
        "    assert pool.map(job, range(3)) == [alone] * 3\n"
    )


def test_a_full_disk_names_the_file(monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(table_write, "write_csv", full)
    with pytest.raises(InputError, match=r"out\.csv could not be written: No space left"):
        write(fluxes(read(era5())), "out.csv")
    assert not os.listdir()


@pytest.mark.skipif(not hasattr(signal, "SIGHUP"), reason="There is no such signal")
def test_a_hang_up_leaves_nothing_behind():
    era5().to_netcdf("in.nc")
    program = (
        "import signal, sys, time; from bulkflux import _cli; from bulkflux._io import registry\n"
        "signal.signal(signal.SIGHUP, signal.SIG_DFL)\n"
        "registry.write_file = lambda *_: (print(flush=True), time.sleep(60))\n"
        "sys.argv[1:] = ['compute', 'in.nc', '-o', 'out.nc']; _cli.main()"
    )
    with subprocess.Popen([sys.executable, "-c", program], stdout=subprocess.PIPE) as process:
        process.stdout.readline()
        assert len(os.listdir()) == 2
        process.send_signal(signal.SIGHUP)
    assert process.returncode == 128 + signal.SIGHUP and os.listdir() == ["in.nc"]
