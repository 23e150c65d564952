"""The chunks that we compress ourselves are those that the netCDF library would have written."""

import os
import subprocess
import sys

import dask.array
import h5py
import netCDF4
import numpy as np
import pytest
import xarray as xr
from bulkflux import write
from numpy.testing import assert_array_equal

SHAPE = (7, 5, 11)


def fields(shape=SHAPE):
    rng, dims = np.random.default_rng(0), ("time", "y", "x")
    reals = np.where(rng.random(shape) < 0.3, np.nan, rng.normal(size=shape))
    return xr.Dataset(
        {
            "double": (dims, reals),
            "single": (dims, reals.astype("f4")),
            "turned": (dims[::-1], reals.T),
            "flag": (dims, rng.integers(0, 256, shape, "u1")),
            "count": (dims[1:], rng.integers(-9999, 9999, shape[1:], "i2")),
            "one": ((), 2.5),
        },
        {"depth": (dims[1:], rng.random(shape[1:]))},
    )


def assert_stored(data, compress=True):
    with netCDF4.Dataset("out.nc") as file:
        file.set_auto_mask(False)
        for name, variable in data.variables.items():
            assert file[name].dtype == variable.dtype
            assert_array_equal(file[name][...], variable)
            filters = file[name].filters()
            assert filters["zlib"] == filters["shuffle"] == bool(compress and variable.ndim)
    with h5py.File("out.nc") as file:
        for name, variable in data.variables.items():
            assert_array_equal(file[name][...], variable)
    back = xr.load_dataset("out.nc")
    xr.testing.assert_identical(back, data)
    assert np.isnan(back.single.encoding["_FillValue"])


@pytest.mark.parametrize("compress", [True, False])
@pytest.mark.parametrize(
    "chunks",
    [{}, {"time": 2, "y": 3, "x": 4}, {"time": (1, 3, 2, 1), "x": (2, 9)}],
    ids=["whole", "with edges", "unequal"],
)
def test_lazy_values_return(chunks, compress, tiny_slabs):
    data = fields()
    lazy = data.chunk(chunks).assign(one=((), dask.array.from_array(2.5)))
    write(lazy, "out.nc", compress=compress)
    assert_stored(data, compress)


def test_variables_may_be_cut_differently(tiny_slabs):
    data = fields()
    write(data.assign(single=data.single.chunk(time=3), flag=data.flag.chunk(time=2)), "out.nc")
    assert_stored(data)


def test_large_values_in_memory_return():
    data = fields((3, 701, 1103))
    write(data, "out.nc")
    assert_stored(data)
    with netCDF4.Dataset("out.nc") as file:
        assert np.any(np.remainder(file["double"].shape, file["double"].chunking()))


def test_a_name_with_a_separate_accent():
    write(xr.Dataset({"mare\u0301e": ("x", dask.array.arange(3.0))}), "out.nc")
    assert_array_equal(xr.load_dataset("out.nc")["mar\u00e9e"], [0, 1, 2])


@pytest.mark.skipif(sys.platform == "win32", reason="A file's size cannot be limited")
@pytest.mark.parametrize("compress", [True, False])
def test_a_disk_that_fills_leaves_nothing_behind(compress):
    program = f"""
import resource, bulkflux, dask.array, xarray
data = xarray.Dataset({{"noise": ("x", dask.array.random.random(200_000, chunks=10_000))}})
resource.setrlimit(resource.RLIMIT_FSIZE, (500_000, 500_000))
try:
    bulkflux.write(data, "out.nc", compress={compress})
except bulkflux.InputError as error:
    print(error)
"""
    done = subprocess.run([sys.executable, "-B", "-c", program], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "") and not os.listdir()
    assert done.stdout.startswith("out.nc could not be written") and done.stdout.count("\n") == 1
