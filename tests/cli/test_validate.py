"""`bulkflux validate`."""

import pandas as pd
import pytest
from bulkflux import convert
from numpy_reference import manual_schemes
from support import SCHEMES, table_of

pytestmark = pytest.mark.usefixtures("folder")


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
