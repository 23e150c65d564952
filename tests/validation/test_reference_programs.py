"""The schemes against the outputs of their reference programs."""

import numpy as np
import pandas as pd
import pytest
from bulkflux import fluxes
from numpy.testing import assert_allclose
from support import table_of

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
