"""`bulkflux compare` and `bulkflux.compare`."""

import numpy as np
import pandas as pd
import pytest
from bulkflux import InputError, InputWarning, compare, fluxes
from support import era5, era5_by_hand, ocean_points

pytestmark = pytest.mark.usefixtures("folder")


def test_compare(command, has_colour):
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


def cruises():
    """Four of them, each of which measures COARE's latent heat with an offset of its own."""
    table = pd.DataFrame(ocean_points(400)).assign(cruise=np.repeat(list("ABCD"), 100))
    table["wind_speed"] = table.wind_speed.clip(upper=20)
    truth = fluxes(table, scheme="coare3p6").latent_heat_flux
    return table.assign(upward=-(truth + np.repeat([1, 2, 3, 6], 100)), truth=truth)


def test_scores_against_measurements(command, has_colour):
    table = cruises()
    table.loc[:9, "upward"] = -9999
    table.to_csv("ships.csv", index=False)
    words = [
        "compare",
        "ships.csv",
        "--schemes",
        "coare3p6,kondo",
        "--groups",
        "cruise",
        "--measured",
    ]
    printed = command(*words, "latent_heat_flux=-upward", "-o", "out.png").stdout
    assert "390 points in 4 groups" in printed and has_colour("out.png")
    assert "coare3p6 -3.1 [" in " ".join(printed.split())
    assert "the other sign" in command(*words, "latent_heat_flux=upward", status=1).stderr
    assert "the measured stress" in command(*words, "stress=absent", status=1).stderr


def test_the_intervals_come_from_whole_groups():
    table = cruises()
    measured = {"latent_heat_flux": -table.upward[::-1]}
    scores = compare(table, schemes=["coare3p6", "kondo"], measured=measured, groups="cruise")
    ours, kondo = scores.loc["latent_heat_flux"].itertuples()
    assert [ours.bias, ours.rmse] == pytest.approx([-3, np.sqrt(12.5)])
    assert (
        -5.3 < ours.bias_low < -4.7 and -1.6 < ours.bias_high < -1.2
    )  # Of 4 draws from 1, 2, 3, 6
    assert kondo.r2 == pytest.approx(fluxes(table).latent_heat_flux.corr(table.upward) ** 2)
    with pytest.raises(InputError, match="has the shape"):
        compare(table, measured={"stress": [1, 2]})


def test_it_says_where_it_leaves_out_the_cool_skin(command):
    assert "left out of kondo and ncar" in command("compare", "in.nc", "--cool-skin").stderr
    with pytest.warns(InputWarning, match="left out of kondo and ncar"):
        table = compare(
            ocean_points(9), cool_skin=True, shortwave_down=0, longwave_down=300, salinity=30
        )
    assert table.loc[("stress", "kondo"), "mean"] == pytest.approx(
        fluxes(ocean_points(9)).stress.mean()
    )


def test_the_ships(real_data):
    ships = pd.read_csv(real_data / "ships" / "etl_ship_fluxes.csv").query("good == 1")
    with pytest.warns(InputWarning, match="left out of kondo"):
        scores = compare(
            ships,
            schemes=["coare3p6", "kondo"],
            cool_skin=True,
            pressure=1010,
            measured={"latent_heat_flux": "latent_cov"},
            groups="cruise",
        )
    assert scores[["bias", "rmse"]].values.ravel() == pytest.approx(
        [-5.0, 24.9, -18.1, 32.5], abs=0.05
    )
