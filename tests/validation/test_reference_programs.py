"""The schemes against the outputs of their reference programs, in check_values."""

import subprocess
import sys

import numpy as np
import pytest
from bulkflux import fluxes
from comparisons import COMPARISONS, FLUXES, FOLDER, RH, bulk, given
from support import ROOT, SCHEMES

WITHOUT_A_PROGRAM = {"kara", "large_pond", "kondo_full", "sea_ice", "ncar_converged"}


@pytest.mark.parametrize("comparison", COMPARISONS, ids=lambda c: f"{c.file}-{[*c.bounds][-1]}")
def test_within_the_published_bounds(comparison, every_isa):
    for name, found in comparison.differences().items():
        assert len(found) == comparison.points
        assert found.max() <= comparison.bounds[name], name  # A NaN on either side fails too.


def test_the_page_has_these_bounds():
    command = [sys.executable, ROOT / "tools/write_validation.py", "--check"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def test_every_scheme_has_check_values_or_is_known_to_have_none():
    assert set(SCHEMES) - {c.file for c in COMPARISONS} == WITHOUT_A_PROGRAM


def test_every_table_is_used_and_credited():
    files = {path.stem for path in FOLDER.glob("*.csv")}
    assert files == {"inputs", "series", *(c.file for c in COMPARISONS)}
    credit = (FOLDER / "README.md").read_text(encoding="utf-8")
    assert [name for name in files if f"`{name}`" not in credit] == []


@pytest.mark.parametrize(
    ("scheme", "share"), [("coare3p0", 0.95), ("coare3p5", 0.98), ("coare3p6", 0.98)]
)
def test_coare_gives_its_fluxes_again_from_its_values_at_10_m(scheme, share):
    at = ["reference_wind", "reference_temperature", "reference_specific_humidity"]
    first = bulk(scheme, RH)([*FLUXES, *at])
    wind, air, humidity = (first[name] for name in at)
    again = fluxes(
        given("sst", "pressure"),
        wind_speed=wind,
        air_temperature=air,
        specific_humidity=humidity,
        on_invalid="ignore",  # One decoupled point is carried to 70 degC; it counts as a miss.
        scheme=scheme,
    )
    for name in FLUXES:
        assert np.isclose(again[name], first[name], rtol=0.01, atol=0).mean() >= share, name
