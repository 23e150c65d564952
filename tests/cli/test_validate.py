"""`bulkflux validate` and `bulkflux.validate`. Each diagnosis is proved on a planted fault."""

import math
import re

import numpy as np
import pandas as pd
import pytest
from bulkflux import InputError, convert, fluxes, validate
from numpy.testing import assert_allclose
from numpy_reference import manual_schemes
from pycoare import coare_35, coare_36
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
    assert (
        "wind 0.3 to 2.2 m/s 0 of" in report
        and "by up to 0.01 (relative) wind 5 to 8 m/s 0 of" in report
    )
    assert "the opposite sign" in report and "1000 times ours" in report


def test_absent_cases_fail(command):
    table_of(command("validate"))[:3].to_csv("few.csv", index=False)
    assert "861 cases are absent" in command("validate", "few.csv", status=1).stdout
    pd.concat([pd.read_csv("few.csv")] * 288).to_csv("repeated.csv", index=False)
    assert "861 cases are absent" in command("validate", "repeated.csv", status=1).stdout


def test_a_column_that_was_not_checked_is_named(command):
    cases = table_of(command("validate"))
    cases.assign(passes=3).to_csv("theirs.csv", index=False)
    assert "not among our outputs: passes" in command("validate", "theirs.csv").stdout
    cases.assign(latent_flux=1e6).to_csv("theirs.csv", index=False)
    assert "latent_flux was not checked" in command("validate", "theirs.csv", status=1).stdout
    cases.assign(friction_velocity=0.3).to_csv("theirs.csv", index=False)
    assert "friction_velocity: differs" in command("validate", "theirs.csv", status=1).stdout
    cases.assign(stress=np.nan).to_csv("theirs.csv", index=False)
    assert "no value in 864" in command("validate", "theirs.csv", status=1).stdout


@pytest.mark.parametrize("scheme", ["kondo", "ncar", "coare3p5", "ecmwf"])
def test_every_form_of_humidity_gives_the_same_fluxes(scheme, command):
    cases = table_of(command("validate", "--scheme", scheme))
    cases = cases[cases.relative_humidity < 100]  # Beyond that there is no wet bulb.
    others = cases[cases.columns[2:10]].drop(columns="specific_humidity")
    for form in ("relative_humidity", "dew_point", "vapor_pressure", "wet_bulb_temperature"):
        result = fluxes(others, scheme=scheme, **{form: cases[form]})
        assert_allclose(result.latent_heat_flux, cases.latent_heat_flux, rtol=1e-5, atol=1e-4)


def coare(passes=10, version=coare_35):
    """Another's routine, which takes relative humidity and has heat positive upward."""

    def routine(
        wind_speed,
        air_temperature,
        relative_humidity,
        sst,
        pressure,
        wind_height,
        temperature_height,
        humidity_height,
    ):
        result = version(
            wind_speed, t=air_temperature, rh=relative_humidity, ts=sst,
            p=pressure, zu=wind_height, zt=temperature_height, zq=humidity_height, jcool=0,
            nits=passes,
        ).fluxes  # fmt: skip
        return result.tau, -result.hsb, -result.hlb

    return routine


def three(result):
    return {name: result[name] for name in ("stress", "sensible_heat_flux", "latent_heat_flux")}


def with_surface(share):
    def routine(**inputs):
        own = fluxes(inputs, scheme="ecmwf", outputs="surface_specific_humidity")
        surface = own.surface_specific_humidity * share(inputs["sst"])
        return fluxes(inputs, scheme="ecmwf", given_surface_specific_humidity=surface)

    return routine


def constant_density(**inputs):
    result = fluxes(inputs, scheme="coare3p6", outputs=[*three(fluxes(inputs)), "air_density"])
    return {name: values * 1.22 / result.air_density for name, values in three(result).items()}


def kondo_at_10_m(wind_speed, air_temperature, specific_humidity, sst, pressure):
    return three(manual_schemes.kondo(**locals()))


def in_other_units(**inputs):
    stress, sensible, latent = three(manual_schemes.kondo(**inputs)).values()
    return 10 * stress, -sensible, latent * 86400 / 41860


def two_faults(wind_speed, air_temperature, specific_humidity, sst, pressure):
    return fluxes(locals(), scheme="ncar", given_air_density=1.2)


PLANTED = {
    "units and a sign": (
        in_other_units,
        "kondo",
        {"unit of stress", "sign of sensible_heat_flux", "unit of latent_heat_flux"},
    ),
    "density": (constant_density, "coare3p6", {"density"}),
    "no salt": (with_surface(lambda sst: 1 / 0.98), "ecmwf", {"saturation"}),
    "another saturation": (
        with_surface(lambda sst: 1 + (sst - 12) / 2500),
        "ecmwf",
        {"saturation"},
    ),
    "potential temperature": (
        lambda **x: fluxes(x, scheme="coare3p6", potential_temperature=x["air_temperature"]),
        "coare3p6",
        {"potential temperature"},
    ),
    "a lapse rate": (
        lambda **x: fluxes(
            x,
            scheme="ncar",
            air_temperature=x["air_temperature"] + 0.0098 * x["temperature_height"],
        ),
        "ncar",
        {"potential temperature"},
    ),
    "heights": (kondo_at_10_m, "kondo", {"heights"}),
    "passes": (coare(2), "coare3p5", {"passes", "air's humidity"}),
    "two at once": (two_faults, "ncar", {"heights", "density"}),
    "another scheme": (lambda **x: fluxes(x, scheme="kara"), "kondo", {"scheme"}),
}


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize("fault", PLANTED)
def test_a_planted_fault_is_named_and_no_other(fault):
    routine, scheme, causes = PLANTED[fault]
    outcome = validate(routine, scheme=scheme)
    assert not outcome and set(outcome.causes) == causes, outcome


def test_no_cause_is_invented_for_noise():
    def noisy(**inputs):
        noise = 1 + 0.02 * np.random.default_rng(0).normal(size=(3, 864))
        return tuple(noise * [*three(fluxes(inputs, scheme="ecmwf")).values()])

    outcome = validate(noisy, scheme="ecmwf")
    assert outcome.causes == () and outcome.nearest_scheme == "ecmwf", outcome


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize(
    ("version", "scheme", "causes"),
    [
        (coare_35, "coare3p5", {"air's humidity"}),
        (coare_36, "coare3p6", {"air's humidity", "density"}),
    ],
)
def test_what_pycoare_fails_is_explained(version, scheme, causes):
    outcome = validate(coare(version=version), scheme=scheme)
    assert set(outcome.causes) == causes, outcome
    assert int(re.search(r"Allowing for that, (\d+)", outcome.report)[1]) <= 10
    assert validate(coare(version=version), scheme="ecmwf").nearest_scheme.startswith("coare3p")


def test_a_function_of_single_numbers_a_frame_and_mistakes(command):
    def scalar(wind_speed, **others):
        return dict(fluxes(wind_speed=math.fabs(wind_speed), **others))

    assert validate(scalar)
    assert validate(table_of(command("validate"))[::-1])
    with pytest.raises(InputError, match="needs u10"):
        validate(lambda u10: u10)
    with pytest.raises(InputError, match="none of our outputs"):
        validate(lambda sst: {"tau": sst})
