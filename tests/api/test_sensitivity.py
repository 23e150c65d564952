"""Total derivatives, and the errors that follow from them."""

import inspect

import dask.array
import numpy as np
import pandas as pd
import pint
import pytest
import xarray as xr
from bulkflux import (
    Flag,
    InputError,
    InputWarning,
    fluxes,
    sensitivity,
    similarity,
    uncertainty,
    write,
)
from bulkflux._api import differences
from bulkflux._engine import kernel
from numpy.testing import assert_allclose, assert_array_equal
from support import TYPICAL_DAY, assert_same_bits, ocean_points, without

DAY, REGISTRY = TYPICAL_DAY, pint.UnitRegistry()
MAIN = ["stress", "sensible_heat_flux", "latent_heat_flux"]
# Far wider than those of `sensitivity`, so that they span an iteration's small jumps
WIDE_STEPS = {
    "wind_speed": 0.02, "sst": 0.02, "air_temperature": 0.02, "specific_humidity": 2e-5,
    "pressure": 2, "wind_height": 0.02, "temperature_height": 0.02,
}  # fmt: skip


def slope(name, inputs=DAY, **arguments):
    return sensitivity(inputs, by=name, **arguments)[name]


def main_of(result):
    return np.array([result[name] for name in MAIN])


def difference(inputs, name, low, high, **options):
    below, above = (
        main_of(fluxes(inputs | {name: inputs[name] + step}, on_invalid="ignore", **options))
        for step in (low, high)
    )
    return (above - below) / (high - low)


def errors_against_wide_differences(scheme, count):
    """Return the relative errors where a wide difference has converged, and their share."""
    surface = "sea_ice" if scheme.startswith("sea_ice") else ""
    points, errors = ocean_points(count, seed=1, heights=True, scheme=surface), []
    for name, result in sensitivity(points, by=WIDE_STEPS, scheme=scheme).items():
        h = WIDE_STEPS[name]
        expected = difference(points, name, -h / 2, h / 2, scheme=scheme)
        converged = result.flag & (Flag.NOT_CONVERGED | Flag.INVALID) == 0
        for ends in ((-h, h), (-h / 4, h / 4), (-h / 4, 0), (0, h / 4)):
            other = difference(points, name, *ends, scheme=scheme)
            converged = converged & (abs(other - expected) <= 3e-3 * abs(expected))
        # A slope that would change the flux by under 0.1 % over a hundred steps counts as that.
        least = 1e-5 * abs(main_of(fluxes(points, scheme=scheme))) / h + 1e-30
        errors.append(
            (abs(main_of(result) - expected) / np.maximum(abs(expected), least))[converged]
        )
    errors = np.concatenate(errors)
    return errors, errors.size / (count * len(MAIN) * len(WIDE_STEPS))


@pytest.mark.parametrize("scheme", kernel.SCHEMES)
def test_slopes_are_within_one_percent_of_a_converged_difference(scheme):
    errors, share = errors_against_wide_differences(scheme, 1000)
    assert share > 0.75 and errors.max() < 0.01


def test_the_slope_includes_the_change_of_the_coefficients():
    light = DAY | {"wind_speed": 2}
    held = fluxes(light, outputs="latent_heat_flux_derivative").latent_heat_flux_derivative
    total = slope("sst", light).latent_heat_flux
    assert total == pytest.approx(difference(light, "sst", -0.01, 0.01)[2], 1e-4)
    assert total < 1.2 * held < 0


@pytest.mark.parametrize(
    ("name", "default"),
    [
        ("pressure", 1013.25), ("wind_height", 10), ("temperature_height", 10), ("latitude", 45),
        ("humidity_height", 10), ("salinity", 35), ("boundary_layer_height", 600),
        ("albedo", 0.055),
    ],
)  # fmt: skip
def test_an_input_may_be_left_at_its_default(name, default):
    day = without(DAY, "pressure") | {"shortwave_down": 600, "longwave_down": 380}
    options = {"scheme": "coare3p6", "cool_skin": True}
    expected = difference(day | {name: default}, name, -default / 100, default / 100, **options)
    assert_allclose(main_of(slope(name, day, **options)), expected, 0.01)


def test_the_humidity_moves_with_the_thermometer_unless_it_is_named():
    low = {"temperature_height": 200, "input_units": {"temperature_height": "cm"}, "scheme": "ncar"}
    apart = sensitivity(DAY, by=["temperature_height", "humidity_height"], **low)
    both = main_of(apart["temperature_height"]) + main_of(apart["humidity_height"]) / 100
    assert_allclose(both, main_of(slope("temperature_height", **low)), 1e-6)


def test_a_current_is_zero_by_default():
    westerly = DAY | {"wind_from_direction": 270}
    expected = -main_of(slope("wind_speed", westerly, wind_speed=9))
    assert_allclose(main_of(slope("current_u", westerly, wind_speed=9)), expected, 1e-6)
    without_direction = slope("current_u", westerly, wind_speed=9, outputs="stress")
    assert without_direction.stress == pytest.approx(expected[0])
    with pytest.raises(InputError, match="does not use current_u"):
        slope("current_u", without(westerly, "wind_speed"), neutral_wind_speed=9)


@pytest.mark.parametrize(
    ("name", "edge", "inward"),
    [("wind_speed", 0, 1e-6), ("relative_humidity", 110, -1e-4), ("shortwave_down", 0, 1e-3)],
)
def test_at_the_edge_of_a_range_the_slope_is_that_inside(name, edge, inward):
    day = DAY | {"shortwave_down": 100, "longwave_down": 380, name: edge}
    options = {"scheme": "coare3p6", "cool_skin": True}
    result = slope(name, day, **options)
    assert_allclose(main_of(result), difference(day, name, 0, inward, **options), 1e-3, 1e-4)
    assert result.flag == fluxes(day, **options).flag


def test_the_direction_wraps():
    direction = np.array([-360, 0, 90, 270, 360])
    result = slope("wind_from_direction", wind_from_direction=direction)
    expected = -np.radians(fluxes(DAY).stress) * np.cos(np.radians(direction))
    assert_allclose(result.stress_u, expected, atol=1e-10)
    assert not result.flag.any() and not result.stress.any()


@pytest.mark.parametrize(("edge", "row"), [(2.2, 0), (2.2, 2), (5, 0), (8, 0), (25, 2)])
def test_a_jump_between_kondos_bands_does_not_enter(edge, row):
    """Each band includes its lower edge. `row` is that of an output that jumps there."""
    result = slope("wind_speed", wind_speed=edge + np.array([-2e-4, -1e-5, -1e-12, 0, 1e-5, 2e-4]))
    at_edge = DAY | {"wind_speed": edge}
    sides = [difference(at_edge, "wind_speed", h, 2 * h)[row] for h in (-1e-4, 1e-4)]
    assert_allclose(main_of(result)[row], np.repeat(sides, 3), 1e-3)
    assert not result.flag.any()


def test_at_a_corner_the_slope_is_the_mean_of_both_sides():
    neutral = DAY | {"sst": 18}
    stable, unstable = (difference(neutral, "sst", 0, h)[2] for h in (-1e-5, 1e-5))
    assert unstable < 1.2 * stable < 0
    assert slope("sst", neutral).latent_heat_flux == pytest.approx((stable + unstable) / 2, 1e-3)


def test_where_no_side_is_smooth_the_slope_is_gentle_and_flagged():
    """The speed turns sharply where the components pass close by zero."""
    calm = without(DAY, "wind_speed") | {"wind_u": 1e-4, "wind_v": 3e-4}
    result = slope("wind_u", calm, scheme="coare3p6")
    by_speed = slope("wind_speed", wind_speed=0, scheme="coare3p6")
    assert result.flag == Flag.NOT_CONVERGED and abs(result.stress) <= by_speed.stress
    assert uncertainty(calm, errors={"wind_u": 0.1}, scheme="coare3p6").flag == Flag.NOT_CONVERGED


def test_a_flip_of_ncar_gives_no_huge_slope():
    sst = np.arange(17.5, 18.5, 2e-5)  # Finer than the step, so that every jump is inside one
    day = DAY | {"wind_speed": 2.0, "sst": sst, "air_temperature": 19.0}
    flux, result = fluxes(day, scheme="ncar"), slope("sst", day, scheme="ncar")
    assert abs(np.diff(flux.latent_heat_flux) / 2e-5).max() > 1e4
    assert abs(result.latent_heat_flux).max() < 100
    assert_array_equal(result.flag & flux.flag, flux.flag)


@pytest.mark.parametrize(
    ("name", "unit", "value", "factor", "label"),
    [
        ("sst", "K", 293.15, 1, "W m-2 K-1"),
        ("sst", "degF", 68, 5 / 9, "W m-2 degF-1"),
        ("wind_speed", "km/h", 32.4, 1 / 3.6, "W m-2 h km-1"),
        ("relative_humidity", "%", 75, 1, "W m-2 percent-1"),
        ("relative_humidity", "1", 0.75, 100, "W m-2"),
        ("pressure", "Pa", 101300, 0.01, "W m-2 Pa-1"),
        ("salinity", "psu", None, 1, "W m-2 kg g-1"),
        ("wind_height", "cm", None, 0.01, "W m-2 cm-1"),
    ],
)
def test_slopes_and_errors_are_in_the_units_of_the_call(name, unit, value, factor, label):
    day, options = DAY | {"wind_speed": 9}, {"scheme": "coare3p6"}
    expected = factor * slope(name, day, **options).latent_heat_flux
    options |= {name: value, "input_units": {name: unit}}
    result = slope(name, day, **options)
    assert result.latent_heat_flux == pytest.approx(expected, 1e-6)
    assert result.units["latent_heat_flux"] == label
    deviation = uncertainty(day, errors={name: 2}, **options)
    assert deviation.latent_heat_flux == pytest.approx(2 * abs(expected), 1e-6)
    with_pint = slope(name, day, **options, air_temperature=REGISTRY.Quantity(18, "degC"))
    assert with_pint.latent_heat_flux.m == result.latent_heat_flux


def test_cgs_and_pint():
    expected = slope("wind_speed", wind_speed=9).stress
    result = slope("wind_speed", wind_speed=900, units="cgs")
    assert result.stress == pytest.approx(expected / 10)
    assert result.units["stress"] == "dyn cm-2 s cm-1"
    in_knots = REGISTRY.Quantity(9, "m/s").to("knot")
    assert slope("wind_speed", wind_speed=in_knots).stress.m_as("Pa s/m") == pytest.approx(expected)
    skin = slope("sst", sst=REGISTRY.Quantity(68, "degF"), outputs="skin_temperature")
    assert skin.skin_temperature.m_as("") == pytest.approx(1)


def test_an_error_may_carry_its_own_unit():
    expected = uncertainty(DAY, errors={"sst": 0.5}).latent_heat_flux
    for error in (REGISTRY.Quantity(0.9, "delta_degF"), xr.DataArray(0.5, attrs={"units": "K"})):
        assert float(uncertainty(DAY, errors={"sst": error}).latent_heat_flux) == pytest.approx(
            expected
        )


def test_single_precision_does_not_spoil_the_differences():
    single = {name: v.astype("f4") for name, v in ocean_points(200).items()}
    expected = slope("sst", {name: v.astype("f8") for name, v in single.items()}, scheme="ecmwf")
    result = slope("sst", single, scheme="ecmwf", precision="single")
    assert_array_equal(result.stress, expected.stress.astype("f4"), strict=True)


def test_land_gaps_and_impossible_points():
    inputs = {"sst": [20, 20, 99, 20], "pressure": [1013, 1013, 1013, np.nan], "mask": [1, 0, 1, 1]}
    options = {"masked_value": -1.0, "fill_gaps": {"pressure": 1013}}
    with pytest.warns(InputWarning) as warnings:
        result = slope("pressure", **inputs, **options)
    expected = slope("pressure").latent_heat_flux
    assert_array_equal(result.latent_heat_flux, [expected, -1, np.nan, expected])
    assert list(result.flag) == [0, Flag.MISSING, Flag.INVALID, Flag.FILLED]
    assert len(warnings) == 1


def test_pieces_chunks_and_layout_do_not_matter(monkeypatch):
    points = {name: v.reshape(20, 30) for name, v in ocean_points(600).items()} | {"sst": 20}
    errors = {"sst": np.linspace(0, 1, 30), "wind_speed": 0.3}
    expected = uncertainty(points, errors=errors)
    monkeypatch.setattr(differences, "_POINTS_AT_ONCE", 70)
    wind = points["wind_speed"]
    assert_same_bits(
        uncertainty(points, wind_speed=np.asfortranarray(wind), errors=errors), expected
    )
    lazy = uncertainty(points, wind_speed=dask.array.from_array(wind, (10, 17)), errors=errors)
    assert_same_bits(dask.compute(dict(lazy))[0], expected)
    assert slope("sst", wind_speed=np.empty((0, 3))).stress.shape == (0, 3)


def test_labels():
    data = xr.Dataset({"wind_speed": ("x", [4.0, 9.0])}, {"x": [1, 2]})
    rest = without(DAY, "wind_speed")
    attrs = slope("sst", data, **rest).latent_heat_flux.attrs
    assert attrs == {
        "long_name": "Latent heat flux into the ocean: derivative by sst",
        "units": "W m-2 K-1",
    }
    result = uncertainty(data, **rest, errors={"sst": xr.DataArray([0.1, np.nan], {"x": [2, 1]})})
    assert result.latent_heat_flux.standard_name.endswith("latent_heat_flux standard_error")
    assert list(result.flag) == [Flag.MISSING, 0] and list(result.stress > 0) == [False, True]
    table = uncertainty(data.to_dataframe(), **rest, errors={"sst": pd.Series([0.1, None], [2, 1])})
    assert_array_equal(table.stress, result.stress)


@pytest.mark.parametrize("container", [np.array, pd.Series])
def test_a_written_slope_or_error_is_not_named_as_the_flux(container, tmp_path):
    given = DAY | {"wind_speed": container([4.0, 9.0])}
    write(slope("sst", given), tmp_path / "slope.nc")
    write(uncertainty(given, errors={"sst": 0.1}), tmp_path / "error.nc")
    slopes, errors = (xr.load_dataset(tmp_path / name) for name in ("slope.nc", "error.nc"))
    assert "standard_name" not in slopes.latent_heat_flux.attrs
    assert slopes.latent_heat_flux.long_name.endswith("ocean: derivative by sst")
    assert errors.latent_heat_flux.standard_name.endswith("latent_heat_flux standard_error")
    assert slopes.flag.standard_name == errors.flag.standard_name == "status_flag"


def test_errors_may_have_more_points_than_the_inputs():
    result = uncertainty(DAY, errors={"sst": [0, 1]}, outputs="skin_temperature")
    assert_allclose(result.skin_temperature, [0, 1])
    assert dict(result.units) == {"skin_temperature": "K", "flag": "1"}


def test_every_keyword_of_fluxes_is_taken():
    parameters = inspect.signature(fluxes).parameters.values()
    defaults = {p.name: p.default for p in parameters if p.kind is p.KEYWORD_ONLY}
    assert_same_bits(slope("sst", **defaults), slope("sst"))
    assert slope("sst", scheme=similarity.Scheme()).latent_heat_flux < 0


@pytest.mark.parametrize("scheme", ["kondo", "ncar", "coare3p6", "ecmwf"])
def test_one_sigma_agrees_with_monte_carlo(scheme):
    """The spread of 20 000 samples is itself uncertain by 0.5 %."""
    rng = np.random.default_rng(2)
    day = DAY | {"wind_speed": np.array([3.5, 6.5, 13]), "wind_height": 4}
    errors = {
        "wind_speed": 0.05 * day["wind_speed"], "sst": 0.1, "air_temperature": 0.2,
        "relative_humidity": 2, "pressure": 1, "wind_height": 0.2,
    }  # fmt: skip
    samples = {n: day[n] + error * rng.normal(size=(20000, 3)) for n, error in errors.items()}
    expected = main_of(fluxes(samples, scheme=scheme)).std(axis=1)
    assert_allclose(main_of(uncertainty(day, errors=errors, scheme=scheme)), expected, 0.025)


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("wspd", "'wspd' is not an input. Did you mean 'wind_speed'?"),
        ("dew_point", "does not use dew_point.*relative_humidity"),
        ("reference_height", "does not use reference_height"),
        ("runoff", "does not use runoff"),
        ("boundary_layer_height", "'kondo' never uses boundary_layer_height.*coare3p6"),
        ("current_u", "wind_from_direction"),
        ("mask", "not continuous"),
    ],
)
def test_unknown_and_unused_inputs_are_refused(name, message):
    with pytest.raises(InputError, match=message):
        sensitivity(DAY, by=[name])
    with pytest.raises(InputError, match=message):
        uncertainty(DAY, errors={name: 1})


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"errors": {"sst": -0.1}}, "cannot be -0.1"),
        ({"errors": {"sst": [0.1, np.inf]}}, "cannot be inf"),
        ({"errors": {"sst": "0.1"}}, "the error of sst holds text"),
        ({"errors": {"sst": REGISTRY.Quantity(1, "m")}}, "the error of sst has the unit"),
        ({"errors": {"sst": [1, 2]}, "sst": [19, 20, 21]}, "do not broadcast"),
        ({"errors": {}}, "errors is empty"),
        ({"errors": {"sst": 1}, "sst": 293}, "kelvin"),
        ({"errors": {"sst": 1}, "threads": 0}, "threads must be"),
        ({"errors": {"sst": 1}, "out": fluxes(DAY)}, "leave out= out"),
    ],
)
def test_bad_arguments_are_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        uncertainty(DAY, **arguments)
