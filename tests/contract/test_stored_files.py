"""Files in each released format, in stored/, must open whole for ever. Never rewrite them."""

import pickle
import shutil

import numpy as np
import pytest
import xarray as xr
from bulkflux import Flag, InputError, read, resample_time, similarity, warm_layer
from numpy.testing import assert_allclose
from support import ROOT
from test_warm_layer import DAYS, HOURS, TIMES

STORED = ROOT / "tests" / "contract" / "stored" / "1"


@pytest.mark.parametrize("suffix", ["nc", "ctl", "csv", "zarr"])
def test_results_of_format_1(suffix, tmp_path):
    shutil.unpack_archive(STORED / "result.zarr.zip", tmp_path / "result.zarr")
    result = read((tmp_path if suffix == "zarr" else STORED) / f"result.{suffix}")
    worked = {"stress": 0.1157758, "sensible_heat_flux": -26.13463, "latent_heat_flux": -136.6801}
    for name, value in (worked | {"evaporation": 136.6801 / (4186 * 584.9)}).items():
        assert_allclose(result[name].values.ravel(), [value, np.nan, value, value], rtol=1e-6)
    assert result.flag.values.ravel().tolist() == [0, 1, 0, 0]
    assert result.time.values[-1] == np.datetime64("2020-01-02")


def test_a_warm_layers_state_of_format_1():
    rest = {name: np.broadcast_to(value, len(HOURS))[55:] for name, value in DAYS.items()}
    with np.load(STORED / "warm_layer.npz") as state:
        resumed, _ = warm_layer(rest, time=TIMES[55:], state=state)
    whole, _ = warm_layer(DAYS, time=TIMES)
    assert_allclose(resumed.warm_layer_warming, whole.warm_layer_warming[55:], atol=1e-6)


def test_pickles_of_format_1():
    stored = pickle.loads((STORED / "objects.pickle").read_bytes())
    assert_allclose(stored["result"].latent_heat_flux, [-136.6801, np.nan], rtol=1e-6)
    assert stored["result"].units["stress"] == "N m-2" and len(stored["result"]) == 5
    assert stored["flag"] is Flag.CLAMPED and isinstance(stored["error"], InputError)
    assert stored["scheme"] == similarity.Scheme(functions="ito")


def test_a_configuration_of_format_1_samples(command, tmp_path):
    shutil.copytree(STORED, tmp_path, dirs_exist_ok=True)
    command("forcing", tmp_path / "forcing.toml")
    result, released = read(tmp_path / "again.nc"), read(STORED / "forcing.nc")
    assert list(result) == list(released)
    for name in released:
        assert_allclose(result[name], released[name], rtol=1e-12)
    assert (result.time == released.time).all()


def test_a_configuration_and_a_forcing_of_format_2(command, tmp_path):
    shutil.copytree(STORED.with_name("2"), tmp_path, dirs_exist_ok=True)
    command("forcing", tmp_path / "forcing.toml")
    result, released = (xr.load_dataset(tmp_path / name) for name in ("again.nc", "forcing.nc"))
    xr.testing.assert_allclose(result, released, rtol=1e-6)
    opened = read(tmp_path / "forcing.nc")
    assert_allclose(
        resample_time(opened, "4 h").net_heat_flux,
        released.net_heat_flux.mean("time", keepdims=True),
    )
