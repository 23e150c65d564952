import bulkflux
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from bulkflux import InputError, warm_layer
from numpy.testing import assert_allclose, assert_array_equal
from numpy_reference import warm_layer as reference
from support import table_of, without

HOURS = np.arange(10, 80, 0.5)
TIMES = np.datetime64("2020-02-01") + (HOURS * 60).astype("m8[m]")
DAYS = {
    "wind_speed": 3 + 2.5 * np.sin(HOURS / 9),
    "air_temperature": 27,
    "specific_humidity": 0.018,
    "sst": 28 + HOURS / 200,
    "sst_depth": 3,
    "longitude": -30,
    "longwave_down": 410,
    "shortwave_down": 950 * np.maximum(np.cos((HOURS - 14) * np.pi / 12), 0),
    "precipitation": 2e-4 * (HOURS % 7 < 1),
}


@pytest.mark.parametrize(("scheme", "version"), [("coare3p5", "3.5"), ("coare3p6", "3.6")])
def test_agrees_with_the_restatement(scheme, version, every_isa):
    expected = reference.warm_layer(version, time=3600 * HOURS, **DAYS)
    actual, _ = warm_layer(DAYS, time=TIMES, scheme=scheme)
    assert expected["warm_layer_warming"].max() > 1.5
    for name, tolerance in [
        ("warm_layer_warming", 1e-3),
        ("warm_layer_depth", 1e-2),
        ("skin_temperature", 1e-3),
        ("latent_heat_flux", 0.05),
    ]:
        assert_allclose(actual[name], expected[name], atol=tolerance)
    assert_allclose(actual.subskin_temperature - DAYS["sst"], expected["sst_correction"], atol=1e-3)


def test_melting_snow_cools_the_layer_like_any_other_loss_of_heat():
    """This snow takes 33.4 W m-2, and the sea absorbs 0.97 of the sky's radiation."""
    clear, snowy, cold_sky = (
        warm_layer(DAYS | changes, time=TIMES, cool_skin=False)[0].warm_layer_warming
        for changes in (
            {"precipitation": 0},
            {"precipitation": 1e-4, "snowfall": 1e-4},
            {"precipitation": 0, "longwave_down": 410 - 33.4 / 0.97},
        )
    )
    assert (clear - snowy).max() > 0.1
    assert_allclose(snowy, cold_sky, atol=1e-9)


def test_a_stored_state_carries_the_run_on(tmp_path):
    whole, _ = warm_layer(DAYS, time=TIMES)
    parts = [
        {name: np.broadcast_to(value, len(HOURS))[part] for name, value in DAYS.items()}
        | {"time": TIMES[part]}
        for part in (slice(55), slice(55, None))
    ]
    np.savez(tmp_path / "state.npz", **warm_layer(parts[0])[1])
    with np.load(tmp_path / "state.npz") as state:
        assert state["warming"] > 0.1
        second, _ = warm_layer(parts[1], state=state)
    assert_array_equal(second.skin_temperature, whole.skin_temperature[55:])


def test_a_grid_is_many_stations_and_a_gap_is_skipped():
    series = xr.Dataset({n: ("time", v) for n, v in DAYS.items() if np.ndim(v)}, {"time": TIMES})
    constants = without(DAYS, *series, "longitude")
    longitude = xr.DataArray(np.linspace(-180, 180, 150), dims="x")
    wind = (series.wind_speed + 0 * longitude).T.copy()
    wind[7, 56] = np.nan
    grid, state = warm_layer(series, wind_speed=wind, longitude=longitude, **constants)
    assert grid.stress.dims == ("time", "x") and state["heat"].shape == (150,)
    for x, rows in [(149, series), (7, series.drop_isel(time=56))]:
        station, _ = warm_layer(rows.to_dataframe(), longitude=float(longitude[x]), **constants)
        assert_array_equal(grid.warm_layer_warming[:, x].dropna("time"), station.warm_layer_warming)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"time": None}, "Missing input: time"),
        ({"time": TIMES[::-1]}, "in order of time"),
        ({"time": TIMES[:5]}, "do not broadcast"),
        ({"sst_depth": None}, "Missing input: sst_depth"),
        ({"scheme": "kondo"}, "no cool skin or warm layer"),
        ({"state": {"heat": 0}}, "what warm_layer returned"),
    ],
)
def test_mistakes(changes, message):
    with pytest.raises(InputError, match=message):
        warm_layer(**(DAYS | {"time": TIMES} | changes))


def test_the_command_takes_rows_in_any_order(command, tmp_path):
    pd.DataFrame({"time": TIMES, **DAYS})[::-1].to_csv(tmp_path / "days.csv", index=False)
    table = table_of(
        command("compute", tmp_path / "days.csv", "--warm-layer", "--scheme", "coare3p6")
    )
    expected, _ = bulkflux.warm_layer(DAYS, time=TIMES)
    assert_array_equal(table.warm_layer_warming[::-1], expected.warm_layer_warming)


def test_the_command_refuses_stations_mixed_in_one_table(command, tmp_path):
    table = pd.DataFrame({"time": TIMES, "station": np.resize(["A", "B"], len(TIMES)), **DAYS})
    table.to_csv(tmp_path / "days.csv", index=False)
    words = ("compute", tmp_path / "days.csv", "--warm-layer", "--scheme", "coare3p6")
    assert "follows one station" in command(*words, status=1).stderr
