"""inspect, compare, plot and validate."""

import matplotlib.image
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from bulkflux import convert, fluxes
from bulkflux._analysis.plots import result_picture
from numpy_reference import manual_schemes
from support import ROOT, SCHEMES, B, era5, era5_by_hand, table_of

BUOY = ROOT / "examples" / "data" / "buoy.txt"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    era5().to_netcdf("in.nc")


def has_colour(path):
    pixels = matplotlib.image.imread(path)[..., :3]
    return np.mean(np.ptp(pixels, axis=-1) > 0.2) > 0.002


def test_inspect(command):
    said = command("inspect", "in.nc").stdout
    assert "valid_time 3" in said and "2 m, the height of t2m" in said and "one hour" in said
    said = command("inspect", "in.nc", "--var", "sst=none").stdout
    assert "u10, in m s-1" in said and "Missing input: sst" in said


def test_compare(command):
    lines = command(
        "compare", "in.nc", "--schemes", "kondo,ncar", "-o", "out.png"
    ).stdout.splitlines()
    first, second = (era5_by_hand(era5(), scheme=s).latent_heat_flux for s in ("kondo", "ncar"))
    mean, difference, _, rms = map(float, lines[-1].split()[1:])
    expected = np.nanmean([second, second - first, (second - first) ** 2], axis=(1, 2, 3))
    assert [mean, difference, rms**2] == pytest.approx(expected, rel=2e-3)
    assert lines[0].startswith("57 points") and has_colour("out.png")
    command("compare", "in.nc", "--cool-skin", "--set", "salinity=30")
    command("compare", "in.nc", "--schemes", "kondo", status=2)


def test_plot(command):
    command("compute", "in.nc", "-o", "grid.nc")
    command("compute", BUOY, "-o", "series.csv")
    for words in (["grid.nc"], ["grid.nc", "--time", 2], ["series.csv"], ["--coefficients"]):
        command("plot", *words, "-o", "out.png")
        assert has_colour("out.png")
    assert "bulkflux compute" in command("plot", "in.nc", "-o", "out.png", status=1).stderr
    assert "3 times" in command("plot", "grid.nc", "--time", 4, "-o", "a.png", status=1).stderr


@pytest.mark.parametrize("scheme", SCHEMES)
def test_our_own_table_agrees_and_has_results_throughout(scheme, command):
    command("validate", "--scheme", scheme, "--units", "cgs", "-o", "ours.csv")
    assert not (pd.read_csv("ours.csv").flag & 3).any()
    assert (
        "differs"
        not in command("validate", "ours.csv", "--scheme", scheme, "--units", "cgs").stdout
    )
    assert "--units" in command("validate", "ours.csv", "--scheme", scheme, status=1).stderr


def test_validate_finds_the_regime_of_a_fault(command):
    cases = table_of(command("validate"))
    assert cases.regime.nunique() == 7 * 5 * 2
    theirs = pd.DataFrame(manual_schemes.kondo(**{n: cases[n].values for n in cases.columns[2:10]}))
    theirs = theirs[["stress", "sensible_heat_flux", "latent_heat_flux"]].assign(case=cases.case)
    theirs[::-1].to_csv("theirs.csv", index=False)
    assert command("validate", "theirs.csv").stdout.count("agrees") == 3

    theirs.loc[cases.wind_speed.between(2.2, 5), "stress"] *= 1.01
    theirs["sensible_heat_flux"] *= -1
    theirs["latent_heat_flux"] = convert(theirs.latent_heat_flux, "W m-2", "erg s-1 cm-2")
    theirs.to_csv("theirs.csv", index=False)
    report = " ".join(command("validate", "theirs.csv", status=1).stdout.split())
    assert "wind 0.3 to 2.2 m/s 0 of" in report and "by up to 0.01 wind 5 to 8 m/s 0 of" in report
    assert "the opposite sign" in report and "1000 times ours" in report


def test_no_line_crosses_absent_rows():
    hours = np.array([0, 1, 2, 3, 90, 91], "M8[h]")
    result = fluxes(B, sst=xr.DataArray(np.full(6, 20.0), {"time": hours}))
    line = result_picture(result, "gap", None, None).axes[0].lines[0]
    assert np.isnan(line.get_ydata()).tolist() == [False] * 4 + [True] + [False] * 2
