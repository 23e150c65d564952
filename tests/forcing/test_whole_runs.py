"""From files to a forcing and its budget, by the command and from Python."""

import os
import re
import sys
from pathlib import Path

import numpy as np
import pytest
import xarray as xr
from bulkflux import Flag, InputError, ocean_forcing, prepare_forcing, read, regrid, write_forcing
from made_up import AIR, HEIGHTS, RADIATION, era5, hours, roms_grid, series
from numpy.testing import assert_allclose, assert_array_equal
from support import shell

COADS = Path("/usr/share/ferret-vis/data/coads_climatology.cdf")
CONFIGURATION = """\
format_version = 2
time = { step = "6 h", start = 2020-01-01T06:00:00 }
grid = { path = "grid.nc", method = "conservative" }
options = { scheme = "coare3p6", albedo_formula = "payne" }
scale = { wind_speed = 1.1 }
offset = { air_temperature = 2 }
input = [{ path = "era5.nc" }]
output = { path = "by_file.nc", model = "roms" }
"""


@pytest.fixture
def files():
    era5().to_netcdf("era5.nc")
    roms_grid().to_netcdf("grid.nc")


def budget_of(text):
    return {
        name: float(value)
        for name, value in re.findall(
            r"^  (\S+|net imbalance) +(\S*\d)\b", text[text.index("Budget") :], re.M
        )[::-1]
    }


def test_flags_a_configuration_and_python_agree(files, command):
    Path("forcing.toml").write_text(CONFIGURATION)
    command("forcing", "forcing.toml")
    words = "era5.nc --grid grid.nc --method conservative --model roms --start 2020-01-01T06:00"
    words += " --step 6h --scheme coare3p6 --albedo-formula payne --scale wind_speed=1.1"
    words += " --offset air_temperature=2"
    assert "FRCNAME" in command("forcing", *words.split(), "-o", "by_flags.nc").stdout
    forcing = prepare_forcing(
        "era5.nc",
        grid="grid.nc",
        method="conservative",
        model="roms",
        start="2020-01-01T06:00",
        step="6 h",
        scheme="coare3p6",
        albedo_formula="payne",
        scale={"wind_speed": 1.1},
        offset={"air_temperature": 2},
    )
    write_forcing(forcing, "by_python.nc", model="roms")
    by_file, by_flags, by_python = (
        xr.load_dataset(f"by_{way}.nc") for way in ("file", "flags", "python")
    )
    xr.testing.assert_equal(by_file, by_flags)
    # The command regrids in the single precision of a model's file, and Python in double.
    assert_allclose(by_file.shflux[:, 3:], by_python.shflux[:, 3:], atol=1e-4)
    assert all(np.isfinite(array).all() for file in (by_file, by_python) for array in file.values())


def test_the_chain_is_the_steps_one_after_another(files):
    inputs = read("era5.nc")
    names = ["stress_u", "latent_heat_flux"]
    by_steps = regrid(ocean_forcing(inputs, outputs=names), "grid.nc")
    chained = prepare_forcing("era5.nc", grid="grid.nc", outputs=names)
    assert chained.chunks
    for name in names:
        assert_array_equal(chained[name], by_steps[name])


def test_each_input_may_have_its_own_grid():
    air, sea = (
        era5(hours(3)).drop_vars("sst"),
        era5(hours(1), np.arange(-40, -20, 0.7), np.arange(30, 45, 0.7)),
    )
    sst = (290 + 0 * sea.t2m[0] + sea.latitude / 10).drop_vars("valid_time").assign_attrs(units="K")
    result = prepare_forcing([air, sst.to_dataset(name="sst")], grid=(-39, -35, 31, 33, 1))
    cells = air.sel(longitude=result.longitude, latitude=result.latitude)
    expected = ocean_forcing(read(cells), sst=16.85 + cells.latitude / 10)
    assert_allclose(result.latent_heat_flux, expected.latent_heat_flux, rtol=1e-11)
    with pytest.raises(InputError, match="give grid="):
        prepare_forcing([air, sst.to_dataset(name="sst")])


def test_scale_and_offset_act_in_the_callers_units():
    data = era5(hours(2))
    changed = prepare_forcing(
        data,
        fields="atmosphere",
        scale={"wind_speed": 1.5, "air_temperature": 2},
        offset={"pressure": -10},
    )
    assert_allclose(changed.wind_speed, 1.5 * np.hypot(data.u10, data.v10))
    assert_allclose(changed.air_temperature, 2 * (data.t2m - 273.15))
    assert_allclose(changed.pressure, data.msl / 100 - 10)
    with pytest.raises(InputError, match="runoff cannot be scaled"):
        prepare_forcing(data, scale={"runoff": 2})


def test_rain_snow_and_calved_ice_all_count():
    water = {"prra": 1e-5, "prsn": 1e-4, "licalvf": 2e-4}
    jra = xr.merge(series([v] * 3, hours(3), name, units="kg m-2 s-1") for name, v in water.items())
    weather = {"wind_speed": 8, **AIR, **HEIGHTS, **RADIATION}
    result = prepare_forcing(jra.drop_vars("licalvf"), **weather)
    assert_allclose([result.precipitation[0], result.snow_heat_flux[0]], [1.1e-4, -33.4], rtol=2e-3)
    result = prepare_forcing(jra, **weather)
    assert_allclose(result.freshwater_flux + result.evaporation, 3.1e-4)
    assert_allclose(result.snow_heat_flux, -3 * 33.4, rtol=2e-3)


def test_the_two_components_may_come_from_two_inputs(command):
    for name in ("u10", "v10"):
        series([3, 4, 5], hours(3), name, units="m s-1").to_netcdf(f"{name}.nc")
    Path("f.toml").write_text(
        'format_version = 2\ninput = [{ path = "u10.nc" }, { path = "v10.nc" }]\n'
        'output.path = "out.csv"\nconstants = { air_temperature = 18, dew_point = 12, sst = 20 }'
    )
    command("forcing", "f.toml")
    result = read("out.csv")
    assert_array_equal(result.stress_u, result.stress_v)
    assert (result.stress_u > 0).all()


def test_the_budget_has_the_area_means_and_closes(files, command):
    said = command(
        "forcing", "era5.nc", "--step", "12 h", "-o", "out.nc", "--picture", "p.png"
    ).stderr
    result, budget = xr.load_dataset("out.nc"), budget_of(said)
    means = result.drop_vars("time_bounds").weighted(np.cos(np.radians(result.latitude))).mean()
    terms = ("shortwave_flux", "longwave_flux", "latent_heat_flux", "sensible_heat_flux")
    for name in terms:
        assert budget[name] == pytest.approx(means[name].item(), abs=6e-4)
    assert budget["net imbalance"] == pytest.approx(sum(budget[name] for name in terms), abs=3e-3)
    assert budget["evaporation"] == pytest.approx(-86400 * means.evaporation.item(), abs=6e-4)
    assert "other" not in budget and "Assumed: albedo 0.1" in said
    assert Path("p.png").read_bytes()[1:4] == b"PNG"


def test_the_balance_is_over_the_models_sea(files):
    result = prepare_forcing("era5.nc", grid="grid.nc", step="12 h", balance_freshwater=True)
    water = result.freshwater_flux * result.cell_area
    assert_allclose(water.sum(["y", "x"]), 0, atol=1e-6)
    assert (abs(water).sum(["y", "x"]) > 1e5).all()  # A field of NaN would sum to zero too.


@pytest.mark.parametrize("fields", ["fluxes", "atmosphere"])
@pytest.mark.parametrize("grid", [[], ["--grid", "grid.nc", "--model", "mitgcm"]])
def test_nothing_is_written_if_every_point_is_impossible(fields, grid, files, command):
    words = ["era5.nc", "--unit", "air_temperature=degC", "--fields", fields, *grid, "-o", "out.nc"]
    assert "air_temperature" in command("forcing", *words, status=1).stderr
    assert not Path("out.nc").exists()


def test_the_atmosphere_is_checked_and_filled_like_any_input():
    pressure = series([1000, np.nan, 5], hours(3), "pressure")
    result = prepare_forcing(pressure, outputs=["pressure", "flag"], fill_gaps={"pressure": 1013})
    assert_array_equal(result.pressure, [1000, 1013, np.nan])
    assert_array_equal(result.flag, [0, Flag.FILLED, Flag.INVALID])


def test_a_ships_log_gets_the_sun_of_the_whole_day():
    log = series([0.5] * 3, hours(3, "2020-06-01", "D"), "cloud_fraction", units="1")
    weather = {"wind_speed": 8, "latitude": 40, "longitude": 0, **AIR, **HEIGHTS}
    daily = prepare_forcing(log, step="1 day", **weather).shortwave_flux[0]
    fine = ocean_forcing(
        cloud_fraction=0.5, time=hours(288, "2020-06-01", "5min").values, **weather
    )
    assert_allclose(daily, fine.shortwave_flux.mean(), rtol=0.005)


def test_a_cluster_gives_the_same_bits(files):
    distributed = pytest.importorskip("distributed")
    data = xr.load_dataset("era5.nc").chunk(valid_time=5)
    forcing = prepare_forcing(data, grid="grid.nc", step="8 h", scheme="coare3p6")
    alone = forcing.compute(scheduler="synchronous")
    with distributed.Client(n_workers=2, threads_per_worker=1, dashboard_address=None):
        xr.testing.assert_identical(forcing.compute(), alone)


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        ("era5.nc", 2, "Name the output"),
        ("era5.nc -o era5.nc", 2, "is an input"),
        ("era5.nc --grid grid.nc -o grid.nc", 2, "is an input"),
        ("f.toml --step 3h", 2, "give --step there"),
        ("era5.nc --model roms --outputs stress -o o.nc", 2, "own fields"),
        ("era5.nc --var sst=none -o o.nc", 1, "--set sst=NUMBER"),
        ("era5.nc --method conservative -o o.nc", 1, "needs a grid"),
        ("era5.nc --grid grid.nc --blank-ice -o o.nc", 1, "under the ice"),
    ],
)
def test_mistakes(words, status, message, files, command):
    Path("f.toml").write_text(CONFIGURATION)
    assert message in command("forcing", *words.split(), status=status).stderr


def test_version_1_samples_and_warns(files, command):
    text = 'time = { start = "2020-01-01", count = 2, step = "12 h" }\n'
    text += 'input = [{ path = "era5.nc" }]\noutput.path = "out.nc"'
    Path("f.toml").write_text(text)
    assert "format_version = 2" in command("forcing", "f.toml").stderr
    result, hourly = xr.load_dataset("out.nc"), ocean_forcing(read("era5.nc"))
    assert_array_equal(result.stress, hourly.stress[:13:12])
    assert list(result) == list(hourly)


def test_core_with_the_coads_sst_on_a_turned_grid(real_data, command):
    if not COADS.exists():
        pytest.skip("The COADS climatology of ferret-datasets is not installed")
    roms_grid(centre=(-50, 58)).to_netcdf("grid.nc")
    paths = sorted((real_data / "core2").glob("*.nc"))
    command(
        "forcing",
        *paths,
        COADS,
        "--grid",
        "grid.nc",
        "--step",
        "6 h",
        "--scheme",
        "ncar",
        "-o",
        "out.nc",
    )
    result = xr.load_dataset("out.nc").isel(y=6, x=7)
    place = {"LON": 360 + result.longitude, "LAT": result.latitude}
    water = xr.load_dataset(real_data / "core2" / "ncar_precip.1948.nc").isel(TIME=0).interp(place)
    assert_allclose(result.precipitation, water.RAIN + water.SNOW, rtol=1e-6)
    assert (result.snow_heat_flux < -1).all() and (result.net_heat_flux < 0).all()


def test_era5_on_a_turned_grid(real_data, command):
    roms_grid(centre=(-40, 40)).to_netcdf("grid.nc")
    path = real_data / "era5" / "ERA5_NA_2012.nc"
    command("forcing", path, "--grid", "grid.nc", "--model", "roms", "-o", "out.nc")
    result, own = xr.load_dataset("out.nc"), xr.load_dataset(path)
    expected = own.sst.interp(longitude=result.lon_rho, latitude=result.lat_rho) - 273.15
    assert_allclose(result.SST, expected, atol=1e-4)


def test_veros_gains_the_heat_that_we_meant(tmp_path):
    if not os.environ.get("BULKFLUX_REQUIRE_ALL"):
        pytest.importorskip("veros")
    script = Path(__file__).with_name("veros_from_files.py")
    printed = shell(f"'{sys.executable}' '{script}'", tmp_path, OMP_NUM_THREADS="1")
    own = xr.load_dataset("own.nc")
    meant = (own.net_heat_flux * own.cell_area).sum().item() * 12 * 3600
    assert abs(meant) > 1e19
    assert float(re.search(r"^gain (\S+)", printed, re.M)[1]) == pytest.approx(meant, rel=1e-6)
    assert float(re.search(r"^eastward (\S+)", printed, re.M)[1]) > 0


def test_our_own_atmosphere_keeps_its_heights(files, command):
    command("forcing", "era5.nc", "--fields", "atmosphere", "-o", "air.nc")
    inputs = read("era5.nc").rename(valid_time="time")
    again = ocean_forcing(read("air.nc"), sst=inputs.sst, outputs="latent_heat_flux")
    assert_allclose(again.latent_heat_flux, ocean_forcing(inputs).latent_heat_flux, rtol=1e-10)


@pytest.mark.parametrize("model", ["mom6", "roms"])
def test_a_models_budget_is_whole(model, files, command):
    said = command(
        "forcing", "era5.nc", "--grid", "grid.nc", "--model", model, "-o", "out.nc"
    ).stderr
    own = command("forcing", "era5.nc", "--grid", "grid.nc", "-o", "own.nc").stderr
    assert said.count("net imbalance") == 2
    for name in ("longwave_flux", "precipitation", "net imbalance"):
        assert budget_of(said)[name] == pytest.approx(budget_of(own)[name], abs=2e-3)
