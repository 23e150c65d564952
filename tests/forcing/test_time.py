"""Instants, means, totals, cycles and gaps."""

import cftime
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from bulkflux import InputError, InputWarning, ocean_forcing, prepare_forcing, read, resample_time
from hypothesis import given
from hypothesis import strategies as st
from made_up import AIR, HEIGHTS, era5, hours, series
from numpy.testing import assert_allclose, assert_array_equal

WATTS = {"name": "shortwave_down", "units": "W m-2"}


def at_a_point(**changes):
    data = era5(changes.pop("times", None)).isel(latitude=0, longitude=0)
    return data.assign({name: data[name].copy(data=values) for name, values in changes.items()})


def test_a_day_of_sunlight_is_its_mean():
    data = at_a_point(times=hours(49))
    daily = prepare_forcing(data, step="1 day", outputs=["shortwave_down"])
    assert_allclose(daily.shortwave_down, data.ssrd[1:25].mean() / 3600, rtol=1e-14)
    assert (
        daily.time.values.tolist() == hours(2, "2020-01-01T12", "D").as_unit("ns").values.tolist()
    )


def test_a_total_belongs_to_the_hour_before_its_stamp():
    data = at_a_point(times=hours(4, "2020-01-01T10"), ssrd=3600 * np.array([100.0, 200, 300, 400]))
    own = prepare_forcing(data, outputs=["shortwave_down", "stress"])
    assert_allclose(own.shortwave_down, [150, 250, 350, 400])
    hourly = prepare_forcing(data, step="1 h", start="2020-01-01T10", outputs=["shortwave_down"])
    assert_allclose(hourly.shortwave_down, [200, 300, 400])


def test_monthly_means_sit_between_their_bounds():
    edges = pd.to_datetime(["2020-06-01", "2020-07-01", "2020-08-01"]).values
    months = series([20, 26], edges[:2], "sst", edges)
    wanted = {"start": "2020-06-01", "end": "2020-08-01", "sample": True}
    assert_allclose(resample_time(months, "month", **wanted).sst, [20, 20 + 6 * 15 / 30.5, 26])


def test_fluxes_are_computed_before_they_are_averaged():
    wind = series([2, 14, 2, 14, 2], hours(5))
    mean = prepare_forcing(wind, step="4 h", **AIR, **HEIGHTS).stress.values
    hourly = ocean_forcing(wind_speed=[2, 14], **AIR, **HEIGHTS).stress
    assert mean == pytest.approx(hourly.mean(), rel=1e-14)


@pytest.mark.parametrize("step", ["3 h", "8 h", "1 day"])
def test_heat_water_and_momentum_are_conserved(step):
    data = era5()[{"latitude": slice(3), "longitude": slice(3)}]
    hourly, coarse = (prepare_forcing(data, step=each, scheme="coare3p6") for each in ("1 h", step))
    for name in ("net_heat_flux", "freshwater_flux", "stress_u", "stress_v"):
        assert_allclose(coarse[name].mean("time"), hourly[name].mean("time"), rtol=1e-12)
    assert_allclose(
        coarse.precipitation.mean("time") * 86.4, data.tp[1:].sum("valid_time"), rtol=1e-12
    )


@given(
    st.lists(st.floats(0, 1000), min_size=3, max_size=9),
    st.sampled_from([10, 20, 45, 60, 90, 180]),
)
def test_any_step_keeps_the_total_of_means_and_their_range(values, minutes):
    edges = hours(len(values) + 1, step="3h").values
    result = resample_time(series(values, edges[1:], bounds=edges, **WATTS), f"{minutes} min")
    assert_allclose(
        result.shortwave_down.values.reshape(len(values), -1).mean(1), values, atol=1e-9
    )
    assert (
        min(values) - 1e-9
        <= result.shortwave_down.min()
        <= result.shortwave_down.max()
        <= max(values) + 1e-9
    )


def test_a_finer_step_interpolates_instants():
    result = resample_time(series([0, 6], hours(2, step="6h")), "2 h")
    assert_allclose(result.wind_speed, [1, 3, 5])


def test_directions_turn_the_short_way():
    turning = series([350, 10], hours(2), "wind_from_direction")
    assert_allclose(
        resample_time(turning, "15 min", sample=True).wind_from_direction, [350, 355, 0, 5, 10]
    )
    mean = resample_time(turning, "1 h").wind_from_direction.item()
    assert min(mean, 360 - mean) < 1e-9


def test_the_suns_cycle_keeps_each_days_mean_and_has_its_noon():
    edges = hours(4, "2020-03-20", "D").values
    daily = series([100, 250, 180], edges[:-1], bounds=edges, **WATTS).assign_coords(
        lat=0.0, lon=90.0
    )
    hourly = resample_time(daily, "1 h", daily_cycle=True).shortwave_down.values.reshape(3, 24)
    assert_allclose(hourly.mean(1), [100, 250, 180], rtol=1e-9)
    assert (hourly[:, 13:23] == 0).all() and {*hourly.argmax(1)} <= {5, 6}
    assert hourly[1].max() == pytest.approx(250 * np.pi, rel=0.02)
    forcing = prepare_forcing(daily, step="1 h", daily_cycle=True, outputs=["shortwave_down"])
    assert_allclose(forcing.shortwave_down, hourly.ravel())


def no_leap_years(count):
    times = xr.date_range("1990-01-01", periods=count * 2920, freq="3h", calendar="noleap")
    noon = np.array([time.hour == 12 for time in times])
    return series(noon * (800 + np.array([time.year - 1990 for time in times])), times, **WATTS)


@pytest.mark.parametrize(
    ("calendar", "day"),
    [
        ("standard", "2004-02-15"),
        ("standard", "2004-02-29"),
        ("360_day", "2004-02-30"),
        ("julian", "2004-12-31"),
    ],
)
def test_a_cycle_keeps_the_hour_of_day(calendar, day):
    times = {"start": day, "end": f"{day}T21:00", "calendar": calendar, "sample": True}
    result = resample_time(no_leap_years(1), "3 h", cyclic=True, **times)
    assert_array_equal(result.shortwave_down, [0, 0, 0, 0, 800, 0, 0, 0])


def test_a_cycle_of_several_years():
    years = no_leap_years(3)
    for year, expected in ((1991, 801), (1995, 802), (1987, 800)):
        noon = {"start": f"{year}-06-01T12", "end": f"{year}-06-01T12", "sample": True}
        assert resample_time(years, "1 h", cyclic=True, **noon).shortwave_down.item() == expected


def test_data_without_a_leap_day_serve_on_one():
    times = xr.date_range("2004-02-27", periods=4, freq="D", calendar="noleap")
    result = resample_time(series([1, 2, 3, 4], times), "1 day", sample=True, calendar="standard")
    assert_array_equal(result.wind_speed, [1, 2, 2, 3, 4])


def test_a_climatology_alone_gives_one_cycle():
    times = [cftime.DatetimeNoLeap(1, month, 15) for month in range(1, 13)]
    result = resample_time(series(np.arange(12), times), "5 day", cyclic=True)
    assert result.sizes["time"] == 73 and "modulo" in result.time.attrs


def test_a_missing_month_is_refused_unless_allowed(command):
    for month in ("01", "03"):
        at_a_point(times=hours(744, f"2020-{month}-01")).to_netcdf(f"{month}.nc")
    words = ["forcing", "01.nc", "03.nc", "-o", "out.nc"]
    for step in ([], ["--step", "1 day"]):
        said = command(*words, *step, status=1).stderr
        assert "gap from 2020-01-31T23:00 to 2020-03-01T00:00" in said and "--max-gap" in said
    assert "interpolated across" in command(*words, "--step", "1 day", "--max-gap", "30 day").stderr
    command(*words, "--step", "1 day", "--end", "2020-01-31")


def test_missing_values_of_a_series_are_gaps_that_may_be_allowed():
    wind = series([4, np.nan, 8, 8, 8], hours(5))
    assert np.isnan(resample_time(wind, "2 h").wind_speed[0])
    with pytest.warns(InputWarning, match="across gaps of up to 2 h"):
        assert_allclose(resample_time(wind, "2 h", max_gap="2 h").wind_speed, [6, 8])


@pytest.mark.filterwarnings("ignore::bulkflux.InputWarning")
def test_running_totals_are_undone():
    times = hours(49)
    data = at_a_point(times=times, tp=1e-3 * ((times.hour.values - 1) % 24 + 1))
    daily = prepare_forcing(data, step="1 day", intervals={"precipitation": "running"})
    assert_allclose(daily.precipitation * 86400, [24, 24])
    with pytest.raises(InputError, match="only one seems to be a running total"):
        prepare_forcing(data, step="1 day")  # The radiation does not run.
    alone = prepare_forcing(data.drop_vars(["ssrd", "strd"]), step="1 day")
    assert_allclose(alone.precipitation * 86400, [24, 24])


@pytest.mark.filterwarnings("ignore::bulkflux.InputWarning")
def test_running_means_are_undone():
    sun, ends = np.array([200.0, 400, 600, 800, 700, 740]), hours(6, "2020-01-01T01").values
    data = series(np.cumsum(sun) / np.arange(1, 7), ends, **WATTS, cell_methods="time: mean")
    data["time_bnds"] = (
        ("time", "nv"),
        np.stack([ends[:1].repeat(6) - np.timedelta64(1, "h"), ends], 1),
    )
    data["time"].attrs["bounds"] = "time_bnds"
    assert_allclose(
        prepare_forcing(data, step="1 h", outputs=["shortwave_down"]).shortwave_down, sun
    )


def test_what_read_knows_of_the_intervals_is_not_lost():
    data = at_a_point()
    direct = prepare_forcing(data, step="6 h")
    assert_allclose(
        prepare_forcing(read(data), step="6 h").net_heat_flux, direct.net_heat_flux, rtol=1e-13
    )
    assert_allclose(
        resample_time(read(data), "6 h").shortwave_down * 0.9 / 3600,
        direct.shortwave_flux,
        rtol=1e-13,
    )


def test_our_own_means_can_be_averaged_again(command):
    at_a_point().to_netcdf("in.nc")
    command("forcing", "in.nc", "--step", "3 h", "-o", "out.nc")
    with xr.open_dataset("out.nc") as stored:
        again = resample_time(stored, "1 day")
    assert_allclose(
        again.net_heat_flux, prepare_forcing("in.nc", step="1 day").net_heat_flux, rtol=1e-13
    )


def test_the_flag_has_the_bits_of_every_value_in_the_mean():
    wind = series([8, 60, 8, 8, 8], hours(5))
    assert prepare_forcing(wind, step="2 h", **AIR, **HEIGHTS).flag.values.tolist() == [4, 0]


@pytest.mark.parametrize(
    ("choices", "message"),
    [
        ({"step": "3 m"}, 'like "6 h"'),
        ({"step": "2 day"}, "no whole step"),
        ({"step": "1 h", "end": "2020-01-03"}, "outside the data"),
        ({"start": "2020-01-02", "end": "2020-01-01"}, "before the start"),
        ({"step": "1 s", "start": "2020-01-01", "end": "2030-01-01"}, "it takes 1 to"),
        ({"start": "2020-02-30"}, "does not exist"),
        ({"step": "1 h", "daily_cycle": True}, "its own cycle"),
    ],
)
def test_mistakes(choices, message):
    with pytest.raises(InputError, match=message):
        prepare_forcing(at_a_point(), **choices)


@pytest.mark.parametrize("hours_apart", [3, 6, 12, 24])
@pytest.mark.parametrize("told", [{}, {"precipitation": "running"}])
def test_a_forecasts_total_is_undone_at_any_step(hours_apart, told):
    data = at_a_point(
        times=hours(17, step=f"{hours_apart}h"), tp=1e-3 * hours_apart * np.arange(17)
    )
    data = data[["u10", "v10", "t2m", "d2m", "sst", "tp"]]
    assert_allclose(prepare_forcing(data, step="1 day", intervals=told).precipitation * 86400, 24)


def test_a_running_total_of_one_shower_a_day():
    hour = (hours(73).hour.values - 1) % 24 + 1
    data = at_a_point(times=hours(73), tp=1e-3 * np.clip(hour - 5, 0, 3))
    data = data[["u10", "v10", "t2m", "d2m", "sst", "tp"]]
    assert_allclose(prepare_forcing(data, step="1 day").precipitation * 86400, 3)


def test_fields_on_the_first_of_each_month_are_its_means():
    with pytest.warns(InputWarning, match="the means of their months"):
        result = resample_time(series([10, 20, 15], hours(3, step="MS"), "sst"), "month")
    assert_allclose(result.sst, [10, 20, 15])


def test_days_start_at_midnight():
    with pytest.warns(InputWarning, match="within a step that is left out"):
        result = resample_time(series(np.ones(60), hours(60, "2020-01-01T00:50")), "1 day")
    assert result.time.values.tolist() == hours(1, "2020-01-02T12").as_unit("ns").values.tolist()


def test_a_sun_that_is_sampled_once_a_day_is_named():
    log = series([0.5] * 3, hours(3, "2020-06-01", "D"), "cloud_fraction", units="1")
    with pytest.warns(InputWarning, match="miss its daily cycle"):
        prepare_forcing(log, wind_speed=8, latitude=40, longitude=0, **AIR, **HEIGHTS)
