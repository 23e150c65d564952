"""Real files and the outputs of reference programs, from the folder in BULKFLUX_TEST_DATA."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from bulkflux import InputError, InputWarning, fluxes, read
from numpy.testing import assert_allclose
from support import table_of

COADS = Path("/usr/share/ferret-vis/data/coads_climatology.cdf")
FLUXES = {"stress": "tau", "sensible_heat_flux": "sensible", "latent_heat_flux": "latent"}


@pytest.fixture
def oracle(real_data):
    """Return a function from a program's name to its inputs and outputs."""
    names = {
        "u": "wind_speed", "t": "air_temperature", "p": "pressure", "zu": "wind_height",
        "zt": "temperature_height", "zq": "humidity_height", "sw": "shortwave_down",
        "lw": "longwave_down",
    }  # fmt: skip
    inputs = pd.read_csv(real_data / "oracles/inputs.csv").rename(columns=names)
    return lambda name: inputs.merge(pd.read_csv(real_data / f"oracles/{name}.csv"), on="id")


def test_ncar_oracle(oracle, every_isa):
    o = oracle("ncar")
    r = fluxes(o, specific_humidity=o.q, scheme="ncar")
    for name, theirs in FLUXES.items():
        assert_allclose(r[name], o[theirs], rtol=0, atol=1e-5 * o[theirs].abs().mean())


@pytest.mark.parametrize("cool_skin", [False, True])
@pytest.mark.parametrize("scheme", ["coare3p5", "coare3p6"])
def test_coare_oracles(scheme, cool_skin, oracle, every_isa):
    o = oracle(scheme + "_cool_skin" * cool_skin)
    o = o[o.sst >= 1] if scheme == "coare3p6" and cool_skin else o
    r = fluxes(o, relative_humidity=o.rh, scheme=scheme, cool_skin=cool_skin)
    assert_allclose(r.stress, o.tau, rtol=5e-4)
    assert_allclose([r.sensible_heat_flux, r.latent_heat_flux], [o.sensible, o.latent], atol=0.2)


@pytest.mark.parametrize("scheme", ["coare3p0", "coare3p5", "coare3p6"])
def test_coare_round_trip_at_the_oracle_points(scheme, oracle):
    o = oracle("coare3p5")
    at = ["reference_wind", "reference_temperature", "reference_specific_humidity"]
    r = fluxes(o, relative_humidity=o.rh, scheme=scheme, outputs=[*FLUXES, *at])
    wind, air, humidity = (r[name] for name in at)
    again = fluxes(
        o[["sst", "pressure"]],
        wind_speed=wind,
        air_temperature=air,
        specific_humidity=humidity,
        on_invalid="ignore",  # One decoupled point is carried to 70 degC; it counts as a miss.
        scheme=scheme,
    )
    kept = np.isclose(again[list(FLUXES)], r[list(FLUXES)], rtol=0.01, atol=0).mean(axis=0)
    assert kept.min() > 0.95


def test_coare3p0_oracle_but_for_its_three_passes(oracle):
    o = oracle("coare3p0").query("3 <= wind_speed <= 20")
    r = fluxes(o, specific_humidity=o.q, scheme="coare3p0")
    apart = (r.stress / o.tau - 1).abs() > 0.02
    apart |= (
        np.maximum(abs(r.sensible_heat_flux - o.sensible), abs(r.latent_heat_flux - o.latent)) > 2
    )
    assert (o.air_temperature > o.sst)[apart].all() and apart.sum() == 2


def test_ecmwf_oracle(oracle, every_isa):
    o = oracle("ecmwf")
    air = o.theta_zt - 273.15 - 9.8 / 1005 * o.temperature_height
    outputs = ["drag_coefficient", "heat_coefficient", "moisture_coefficient"]
    r = fluxes(o, air_temperature=air, specific_humidity=o.q, scheme="ecmwf", outputs=outputs)
    assert_allclose(r, o[["cd", "ch", "ce"]], rtol=5e-4)


def test_moana_wave(real_data, command):
    words = ("--scheme", "coare3p5", "--cool-skin")
    ours = table_of(command("compute", real_data / "coare/test_35_data.txt", *words))
    _, stress, sensible, latent = np.loadtxt(real_data / "coare/test_35_output_py_082020.txt").T[:4]
    assert_allclose(ours.stress, stress, rtol=2e-4)
    assert_allclose(
        [ours.sensible_heat_flux, ours.latent_heat_flux], [-sensible, -latent], atol=0.05
    )


def test_warm_layer_of_the_atlantic_cruise(real_data, command):
    words = (
        "compute",
        real_data / "coare/test_36_data.txt",
        "--scheme",
        "coare3p6",
        "--warm-layer",
    )
    assert "--var sst=tsg" in command(*words, status=1).stderr
    ours = table_of(command(*words, "--var", "sst=tsg"))
    theirs = pd.read_csv(real_data / "coare/test_36_warm_layer.csv")
    assert_allclose(ours.warm_layer_warming, theirs.dt_warm, atol=0.005)
    assert_allclose(ours.subskin_temperature - ours.skin_temperature, theirs.dt_skin, atol=0.005)
    assert_allclose(ours.latent_heat_flux, theirs.latent, atol=0.05)


@pytest.mark.parametrize("scheme", ["ecmwf", "coare3p5"])
def test_era5_against_its_own_fluxes(scheme, real_data):
    path = real_data / "era5/ERA5_NA_2012.nc"
    era5 = xr.load_dataset(path).isel(time=0)
    ours, sea = fluxes(read(path), scheme=scheme).isel(time=0), era5.sst.values > 275
    for name, own, coare in [
        ("latent_heat_flux", "slhf", -142.7),
        ("sensible_heat_flux", "sshf", -51.6),
    ]:
        pair = ours[name].values[sea], era5[own].values[sea] / 3600
        assert np.corrcoef(*pair)[0, 1] > 0.97
        assert pair[0].mean() == pytest.approx(pair[1].mean(), rel=0.1)
        assert scheme == "ecmwf" or pair[0].mean() == pytest.approx(coare, abs=0.15)


@pytest.mark.skipif(not COADS.exists(), reason="Debian's ferret-datasets is not installed")
def test_coads():
    r = fluxes(read(COADS)).compute().astype(float)
    assert int(r.stress.count()) == 99235
    assert_allclose([r[name].mean() for name in FLUXES], [0.08592, -8.205, -78.256], rtol=1e-4)


def test_the_other_files_give_fluxes_or_say_what_they_lack(real_data):
    with pytest.raises(InputError, match="Missing input: wind_speed"):
        fluxes(read(real_data / "era5/data_stream-*.nc"))
    core = read(real_data / "core2/*.nc")
    with pytest.raises(InputError, match="Missing input: sst"):
        fluxes(core)
    assert fluxes(core, sst=15).stress.notnull().all()
    with pytest.warns(InputWarning, match="sst is outside"):
        assert int(fluxes(read(real_data / "grib/*.grib2")).stress.count()) > 5000
    with pytest.warns(InputWarning, match="pressure covers 4927 of the 12315"):
        assert -130 < fluxes(read(real_data / "mooring/*.cdf")).latent_heat_flux.mean() < -100
    with pytest.raises(InputError, match="--var sst=TEMP_SBE37_MEAN"):
        read(real_data / "mooring/saildrone_sd1066.nc")
    drone = read(real_data / "mooring/saildrone_sd1066.nc", variables={"sst": "TEMP_SBE37_MEAN"})
    assert float(drone.wind_height) == 5.2 and int(fluxes(drone).stress.count()) == 120
