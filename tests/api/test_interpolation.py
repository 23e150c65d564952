from datetime import timedelta

import cftime
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from bulkflux import InputError, interpolate_time
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose


def climatology(calendar="noleap"):
    starts = xr.date_range("1990", periods=12, freq="MS", calendar=calendar, use_cftime=True)
    times = [start + timedelta(start.daysinmonth / 2) for start in starts]
    return xr.DataArray(np.arange(1.0, 13), {"time": times}, attrs={"units": "K"})


@given(
    st.lists(st.integers(0, 364), min_size=1, max_size=9, unique=True),
    st.lists(st.floats(-2000, 2000), max_size=9),
)
def test_cyclic_numbers_are_numpys(times, to):
    values = np.cos(times)
    actual = interpolate_time(values, to, times=times, period=365)
    assert_allclose(actual, np.interp(to, times, values, period=365), atol=1e-11)


@pytest.mark.parametrize(
    ("calendar", "to", "expected"),
    [
        ("noleap", "1990-02-01", 1 + 15.5 / 29.5),
        ("noleap", "2050-01-01", 6.5),
        ("360_day", "0003-02-30", 2 + 14 / 30),
        ("noleap", np.datetime64("2020-02-29"), 2 + 13.5 / 30),
        ("standard", cftime.Datetime360Day(7, 3, 1), 2.5),
    ],
)
def test_a_climatology_serves_any_year_and_calendar(calendar, to, expected):
    result = interpolate_time(climatology(calendar), to, cyclic=True)
    assert float(result) == pytest.approx(expected) and result.units == "K"


def test_datasets_stay_lazy_and_directions_turn_the_short_way():
    times = pd.date_range("2020", periods=3, freq="6h")
    data = xr.Dataset(
        {
            "sst": (("x", "valid_time"), [[10, 16, np.nan]]),
            "wind_from_direction": ("valid_time", [350, 20, 20]),
            "mask": ("x", [1]),
        },
        {"valid_time": times},
    )
    result = interpolate_time(data.chunk(), ["2020-01-01T04:00", "2020-01-01 06:00"])
    assert result.sst.chunks and result.sst.dims == ("x", "valid_time") and result["mask"].ndim == 1
    assert_allclose(result.sst, [[14, 16]])  # A gap next to an exact time does no harm.
    assert_allclose(result.wind_from_direction, [10, 20])
    series = interpolate_time(
        pd.Series([3.0, 2, 1], times[::-1]), times + pd.Timedelta("3h"), period=timedelta(1)
    )
    assert list(series) == [1.5, 2.5, 2.5]


@pytest.mark.parametrize(
    ("data", "to", "options", "message"),
    [
        (climatology(), "1990-01-03", {}, "outside the data, which run from 1990-01-16"),
        (climatology(), np.datetime64("1992-02-29"), {}, "does not exist in the noleap"),
        (climatology(), 3, {}, "must be dates"),
        (climatology(), "spring", {}, "is not a date"),
        (climatology(), "1990-03", {"period": 365}, "timedelta"),
        (climatology().rename(time="n").drop_vars("n"), 1, {}, "need an axis"),
        ([1, 2], 1, {}, "Give times="),
        ([1, 2], 1, {"times": [1, 1]}, "two records at one time"),
        ([1, 2], np.nan, {"times": [0, 1]}, "missing"),
        ([1, 2], 1, {"times": [0, 1], "cyclic": True}, "period=365"),
        ([1, 2], 1, {"times": [0, 365], "period": 365}, "whole period"),
    ],
)
def test_mistakes(data, to, options, message):
    with pytest.raises(InputError, match=message):
        interpolate_time(data, to, **options)
