"""`bulkflux.plot`: the numbers that a figure holds, and where it puts them."""

import bulkflux
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from bulkflux import InputError, fluxes, plot
from matplotlib.figure import Figure
from matplotlib.quiver import Quiver

AIR = {"air_temperature": 18, "relative_humidity": 75, "sst": 20}


def stress(values, coords, **more):
    return xr.DataArray(
        np.asarray(values, float), coords, attrs={"units": "N m-2"}, name="stress", **more
    )


def two_years(calendar="standard"):
    """Each day's value is the number of its month, counted from 1 to 24."""
    time = xr.DataArray(xr.date_range("2021-01-01", "2022-12-30", calendar=calendar), dims="time")
    return stress(12 * (time.dt.year - 2021) + time.dt.month, {"time": time})


def band_at(panel, x):
    vertices = np.concatenate([path.vertices for path in panel.collections[0].get_paths()])
    edge = vertices[vertices[:, 0] == x, 1]
    return edge.min(), edge.max()


def on_grid(longitude, latitude, values):
    positions = {"lon": (("j", "i"), longitude), "lat": (("j", "i"), latitude)}
    return stress(values, positions, dims=("j", "i"))


def cells(panel):
    """Return the middles and values of a map's cells."""
    mesh = panel.collections[0]
    corners = mesh.get_coordinates()
    x, y = np.moveaxis((corners[:-1, :-1] + corners[1:, 1:]) / 2, -1, 0)
    return x, y, mesh.get_array().filled(np.nan)


def test_no_line_crosses_absent_rows():
    hours = np.array([0, 1, 2, 3, 90, 91], "M8[h]")
    line = plot.series(stress(np.ones(6), {"time": hours})).axes[0].lines[0]
    assert np.isnan(line.get_ydata()).tolist() == [False] * 4 + [True] + [False] * 2


@pytest.mark.parametrize("hold", [np.array, pd.Series, xr.DataArray])
def test_any_container_is_drawn_with_its_unit(hold):
    result = fluxes(wind_speed=hold([500.0, 900.0]), units="cgs", **AIR)
    panel = plot.series(result).axes[0]
    np.testing.assert_array_equal(panel.lines[0].get_ydata(), result["stress"])
    assert panel.get_ylabel() == "dyn cm⁻²"


@pytest.mark.parametrize(
    ("average", "means"),
    [
        ("month", range(1, 25)),
        ("season", [1.5, 4, 7, 10, 13, 16, 19, 22, 24]),
        ("year", [6.5, 18.5]),
        ("calendar_month", range(7, 19)),
        ("calendar_season", [11, 10, 13, 16]),
    ],
)
def test_means_by_period(average, means):
    panel = plot.series(two_years("360_day"), average=average).axes[0]
    np.testing.assert_allclose(panel.lines[0].get_ydata(), means)


def test_a_mean_stands_in_the_middle_of_its_period_and_a_thin_one_is_marked():
    full, thin = plot.series(two_years(), average="season").axes[0].lines
    assert full.get_xdata()[1] == np.datetime64("2021-04-16")
    assert (thin.get_ydata().tolist(), thin.get_markerfacecolor()) == ([24], "white")


def test_the_band_of_a_mean_does_not_shrink():
    values = two_years()
    errors = values.copy(data=np.full(values.size, 5.0)).assign_attrs(units="dyn cm-2")
    values[0], errors[0] = np.nan, 1e6  # A record with no value counts in neither mean.
    values[365] = np.nan
    panel = plot.series(values, uncertainty=errors, average="calendar_month").axes[0]
    assert band_at(panel, 0) == pytest.approx((6.5, 7.5))


def test_the_band_from_uncertainty():
    inputs = AIR | {"wind_speed": [5, 9]}
    result, sigma = fluxes(**inputs), bulkflux.uncertainty(**inputs, errors={"wind_speed": 1})
    panel = plot.series(result, "stress", uncertainty=sigma).axes[0]
    assert band_at(panel, 1) == pytest.approx(
        result.stress[1] + sigma.stress[1] * np.array([-1, 1])
    )
    assert "standard deviation" in plot.series(sigma).axes[0].get_title("left")


def test_a_users_axes():
    figure = Figure()
    panel = figure.subfigures(1, 2)[0].subplots()
    for name, offset in (("a", 0), ("b", 100)):
        assert (
            plot.series((two_years() + offset).assign_attrs(units="N m-2"), label=name, ax=panel)
            is figure
        )
    assert panel.get_ylim()[1] > 124
    assert [text.get_text() for text in panel.get_legend().get_texts()] == ["a", "b"]
    assert panel.lines[0].get_color() != panel.lines[1].get_color()


def test_a_turned_grid_across_the_date_line_lies_at_its_positions():
    j, i = np.indices((8, 9))
    longitude, latitude = 176.0 + i - 0.4 * j, 10.0 + j + 0.4 * i
    x, y, values = cells(plot.maps(on_grid((longitude + 180) % 360 - 180, latitude, i)).axes[0])
    np.testing.assert_allclose([x, y, values], [longitude, latitude, i])


def test_a_grid_that_holds_the_pole():
    j, i = np.indices((60, 60)) - 29.5
    longitude, latitude = np.degrees(np.arctan2(j, i)), 90 - 0.5 * np.hypot(i, j)
    _, y, values = cells(plot.maps(on_grid(longitude, latitude, latitude)).axes[0])
    assert np.nanmax(np.abs(values - y)) < 0.4
    assert not np.isnan(values[y > 76]).any()
    assert np.isnan(values[y < 72]).mean() > 0.5


@pytest.mark.parametrize(("west", "east"), [(-30, 30), (150, -150)])
def test_an_extent_may_cross_any_meridian(west, east):
    longitude = np.arange(0.0, 360, 5)
    grid = stress(np.tile(longitude, (3, 1)), {"lat": [-5, 0, 5], "lon": longitude})
    panel = plot.maps(grid, extent=(west, east, -5, 5)).axes[0]
    x, _, values = cells(panel)
    np.testing.assert_allclose(x % 360, values)
    assert (x.min(), x.max()) == (west - 5, west + 65)
    assert panel.get_xlim() == (west, west + 60)


def test_maps_by_season_share_their_colours():
    grid = two_years("360_day").expand_dims(lat=[0, 1], lon=[0, 1])
    panels = plot.maps(grid, average="calendar_season").axes[:4]
    assert [cells(panel)[2][0, 0] for panel in panels] == [11, 10, 13, 16]
    assert {panel.collections[0].get_clim() for panel in panels} == {(10, 16)}
    assert panels[1].get_title("left") == "MAM (n = 180)"


def test_arrows_are_the_mean_stress():
    axes = {"time": pd.date_range("2024", periods=2), "lon": range(40), "lat": range(30)}
    east = xr.DataArray(np.ones((2, 40, 30)) * [[[5]], [[9]]], axes)
    result = fluxes(wind_u=east, wind_v=-3, **AIR)
    (arrows,) = plot.maps(result, "stress", vectors=True).axes[0].findobj(Quiver)
    np.testing.assert_allclose(arrows.U, result.stress_u.mean())
    np.testing.assert_allclose(arrows.V, result.stress_v.mean())
    assert 100 < arrows.N < 300


GRID = two_years().expand_dims(lat=[0, 1], lon=[0, 1])


@pytest.mark.parametrize(
    ("draw", "data", "keywords", "message"),
    [
        (plot.series, GRID, {}, "Select a point"),
        (plot.maps, two_years(), {}, "two axes in space"),
        (plot.series, two_years(), {"outputs": "stres"}, "Did you mean 'stress'"),
        (plot.series, two_years(), {"average": "monthly"}, "Did you mean 'month'"),
        (plot.series, two_years(), {"limits": (1, 0)}, "the lower first"),
        (plot.series, two_years(), {"uncertainty": two_years()[1:]}, "not at the result's times"),
        (plot.series, two_years(), {"ax": Figure().subplots(2)}, "ax holds 2"),
        (plot.series, two_years()[:0], {}, "empty along time"),
        (plot.series, two_years().drop_vars("time"), {"average": "day"}, "needs dates"),
        (plot.maps, GRID, {"average": "day"}, "729 maps"),
        (plot.maps, GRID, {"vectors": True}, "need stress_u and stress_v"),
        (plot.maps, GRID, {"extent": (50, 60, 0, 1)}, "No cell"),
    ],
)
def test_a_mistake_is_explained(draw, data, keywords, message):
    with pytest.raises(InputError, match=message):
        draw(data, **keywords)


def test_a_notebook_can_show_a_figure():
    assert plot.coefficients(size=(6, 3))._repr_png_().startswith(b"\x89PNG")
