"""The options, notes and exit status of `bulkflux compute`."""

import subprocess
import sys

import bulkflux
import pandas as pd
import pytest
from bulkflux import fluxes
from numpy.testing import assert_allclose
from support import TYPICAL_DAY, table_of


@pytest.fixture
def table(tmp_path):
    path = tmp_path / "in.csv"
    path.write_text(
        "time,wspd,airt,rh,sst,slp\n2024-01-01,8,18,75,20,1013\n2024-01-02,8,,75,20,1013"
    )
    return path


def test_the_notes_say_what_was_taken_and_assumed(command, table):
    result = command("compute", table, "--set", "wind_height=4.1")
    assert result.stdout.startswith("time,stress,sensible_heat_flux,latent_heat_flux,evaporation,")
    assert table_of(result).stress[0] == fluxes(TYPICAL_DAY, wind_height=4.1).stress
    notes = " ".join(result.stderr.split())
    assert "wind_speed wspd, in m s-1 (assumed)" in notes
    assert "wind_height 4.1 m, from --set" in notes
    assert "temperature_height 10 m, assumed" in notes
    assert "2 rows: 1 computed, 1 missing" in notes


def test_var_unit_outputs_and_scheme(command, tmp_path):
    (tmp_path / "in.csv").write_text("W,A,H,TEMP\n8,18,75,293.15\n")
    options = "--var wind_speed=W --var air_temperature=2 --var relative_humidity=h --var sst=TEMP"
    options += " --unit sst=K --set pressure=101300 --unit pressure=Pa --scheme kara"
    result = command("compute", tmp_path / "in.csv", *options.split(), "--outputs", "air_density")
    expected = fluxes(TYPICAL_DAY, scheme="kara", outputs="air_density").air_density
    assert table_of(result).to_dict("list") == {"air_density": [pytest.approx(expected)]}


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--scheme kondoo", "Did you mean 'kondo'"),
        ("--outputs stres", "Did you mean 'stress'"),
        ("--set wind_hieght=4", "Did you mean 'wind_height'"),
        ("--set wind_height=4,1", "must be a number"),
        ("--var sst", "INPUT=NAME"),
        ("--unit sst=hot", "'degC', 'K' or 'degF'"),
        ("--var sst=a --set sst=1", "keep one"),
        ("-o out.doc", "must end in"),
        ("-o nowhere/out.csv", "does not exist"),
        ("absent.csv", "no file"),
    ],
)
def test_bad_usage_exits_with_2(command, table, words, message):
    assert message in command("compute", table, *words.split(), status=2).stderr


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--var sst=sea", "no 'sea' for sst"),
        ("--var sst=none", "Missing input: sst"),
        ("--unit sst=K", "--unit sst=degC"),
    ],
)
def test_bad_data_exits_with_1_and_keeps_the_old_output(command, table, words, message):
    output = table.with_name("out.csv")
    output.write_text("precious")
    assert message in command("compute", table, "-o", output, *words.split(), status=1).stderr
    assert output.read_text() == "precious"
    assert sorted(path.name for path in table.parent.iterdir()) == ["in.csv", "out.csv"]


def test_an_input_is_never_overwritten(command, table):
    link = table.with_name("link.csv")
    link.symlink_to(table)
    for output in (table, link):
        assert "is an input" in command("compute", table, "-o", output, status=2).stderr


def test_the_output_file_is_what_standard_output_shows(command, table):
    command("compute", table, "-o", table.with_name("out.csv"))
    assert table.with_name("out.csv").read_text() == command("compute", table).stdout


def run(*words, **keywords):
    words = [sys.executable, *map(str, words)]
    return subprocess.run(words, capture_output=True, text=True, check=False, **keywords)


def test_a_pipe_can_be_read(table):
    result = run("-m", "bulkflux", "compute", "/dev/stdin", input=table.read_text())
    assert len(result.stdout.splitlines()) == 3


@pytest.mark.usefixtures("folder")
@pytest.mark.parametrize("scheme", ["coare3p6", "ecmwf"])
@pytest.mark.parametrize("layer", ["--warm-layer", "--cool-skin"])
def test_a_ships_log_with_cloud_gives_a_net_heat_flux(command, scheme, layer):
    times = pd.date_range("2021-06-20", periods=16, freq="3h")
    log = {"lat": 20.0, "lon": 15.0, "wind (kt)": 5, "air temp": 26, "wet bulb": 23, "sst": 27}
    pd.DataFrame({"time": times, **log, "cloud (okta)": 2})[::-1].to_csv("log.csv", index=False)
    depth = ["--set", "sst_depth=3"] if layer == "--warm-layer" else []
    done = command("compute", "log.csv", "--scheme", scheme, layer, *depth)
    assert "Reed (1977); longwave from cloud by Clark" in done.stderr
    given = {"latitude": 20, "longitude": 15, "wind_speed": 5 * 1852 / 3600, "air_temperature": 26}
    given |= {"wet_bulb_temperature": 23, "sst": 27, "cloud_fraction": 0.25}
    if layer == "--warm-layer":
        expected, _ = bulkflux.warm_layer(given, time=times, scheme=scheme, sst_depth=3)
        assert expected.warm_layer_warming.max() > 0.5
    else:
        expected = bulkflux.fluxes(given, time=times, scheme=scheme, cool_skin=True)
    assert expected.net_heat_flux.min() < -80 and expected.net_heat_flux.max() > 600
    assert_allclose(table_of(done).net_heat_flux[::-1], expected.net_heat_flux, rtol=1e-9)


def test_a_net_heat_flux_without_radiation_names_the_other_command(command, table):
    said = command("compute", table, "--outputs", "net_heat_flux", status=1).stderr
    assert "cloud_fraction" in said and "`bulkflux forcing`" in said
    said = command("compute", table, "--scheme", "ecmwf", "--cool-skin", status=1).stderr
    assert "cloud_fraction" in said and "forcing" not in said
