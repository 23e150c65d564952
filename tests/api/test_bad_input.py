"""Missing, impossible and mistaken input."""

import numpy as np
import pytest
from bulkflux import Flag, InputError, InputWarning, fluxes
from support import FLUX_NAMES, OPEN_WATER, TYPICAL_DAY, without


@pytest.mark.parametrize("scheme", OPEN_WATER)
def test_a_nan_in_any_input_blanks_that_point_silently(scheme):
    inputs = {name: np.full(6, float(value)) for name, value in TYPICAL_DAY.items()}
    for position, values in enumerate(inputs.values(), start=1):
        values[position] = np.nan
    r = fluxes(inputs, scheme=scheme)
    assert r.flag.tolist() == [0] + [Flag.MISSING] * 5
    for name in FLUX_NAMES:
        assert r[name][0] == fluxes(TYPICAL_DAY, scheme=scheme)[name]
        assert np.isnan(r[name][1:]).all()


@pytest.mark.parametrize(
    "changes",
    [
        {"sst": np.ma.array([20, 1e20], mask=[False, True])},
        {"sst": np.ma.array([20, 20], mask=[False, True], dtype=int)},
        {"sst": [20, None]},
        {"mask": [True, False]},
        {"mask": [1.0, np.nan]},
        {"mask": [1, 0], "sst": [20, -1e34], "pressure": [1013, np.inf]},
        {"wind_speed": [8, np.nan], "sst": [20, 999]},
    ],
)
def test_masked_points_are_missing_whatever_they_hold(changes):
    r = fluxes(TYPICAL_DAY | changes)
    assert r.flag.tolist() == [0, Flag.MISSING]
    np.testing.assert_array_equal(r.stress, [fluxes(TYPICAL_DAY).stress, np.nan])


@pytest.mark.parametrize("sst", [np.full(300, np.nan), np.nan, np.ma.masked])
def test_an_all_missing_input_is_fine(sst):
    assert np.all(fluxes(TYPICAL_DAY, sst=sst).flag == Flag.MISSING)


def test_impossible_points_get_one_warning_and_leave_the_others():
    sst, wind = np.full((300, 400), 20.0), np.full((300, 400), 8.0)
    sst[200, 7] = sst[290, 3] = 99
    wind[5, 5] = -np.inf
    with pytest.warns(InputWarning) as warnings:
        r = fluxes(TYPICAL_DAY, sst=sst, wind_speed=wind, threads=2)
    (warning,) = warnings
    assert warning.filename == __file__
    assert "-4 to 45 degC at 2 points, the first (99) at index (200, 7)" in str(warning.message)
    assert "wind_speed" in str(warning.message)
    bad = (sst == 99) | (wind < 0)
    np.testing.assert_array_equal(r.flag, bad * Flag.INVALID)
    np.testing.assert_array_equal(r.stress, np.where(bad, np.nan, fluxes(TYPICAL_DAY).stress))


def test_on_invalid():
    with pytest.raises(InputError, match="sst .* at index 1"):
        fluxes(TYPICAL_DAY, sst=[20, 99], on_invalid="raise")
    assert fluxes(TYPICAL_DAY, sst=[20, 99], on_invalid="ignore").flag.tolist() == [0, Flag.INVALID]


def test_possible_components_can_make_an_impossible_speed():
    with pytest.warns(InputWarning, match="wind_u and wind_v make a speed above 120"):
        r = fluxes(without(TYPICAL_DAY, "wind_speed"), wind_u=[8, 100], wind_v=[0, 100])
    assert r.flag.tolist() == [0, Flag.INVALID]


@pytest.mark.parametrize("scheme", OPEN_WATER)
@pytest.mark.parametrize(
    ("changes", "remedy"),
    [
        ({"sst": 293.15}, "{'sst': 'K'}"),
        ({"sst": [np.nan, 285, 301]}, r"285 to 301.*{'sst': 'K'}"),
        ({"sst": [0, 290], "mask": [0, 1]}, "{'sst': 'K'}"),
        ({"air_temperature": 70}, "{'air_temperature': 'degF'}"),
        ({"pressure": 101300}, "{'pressure': 'Pa'}"),
        ({"pressure": 101.3}, "{'pressure': 'kPa'}"),
        ({"relative_humidity": 0.75}, "{'relative_humidity': 'fraction'}"),
        ({"specific_humidity": 9.6}, "{'specific_humidity': 'g kg-1'}"),
        ({"wind_speed": 800}, "{'wind_speed': 'cm s-1'}"),
        ({"wind_height": 1000}, "{'wind_height': 'cm'}"),
        ({"wind_speed": 999}, "missing values are NaN"),
    ],
)
def test_an_input_that_is_impossible_everywhere_names_its_likely_unit(scheme, changes, remedy):
    with pytest.raises(InputError, match=remedy):
        fluxes(TYPICAL_DAY, scheme=scheme, on_invalid="ignore", **changes)
    assert fluxes(TYPICAL_DAY, scheme=scheme).flag == 0


def test_slightly_negative_humidity_becomes_zero():
    r = fluxes(TYPICAL_DAY, specific_humidity=[-0.0005, 0])
    assert r.flag.tolist() == [Flag.CLAMPED, 0]
    assert r.latent_heat_flux[0] == r.latent_heat_flux[1]
    assert (
        fluxes(TYPICAL_DAY, specific_humidity=-0.0005, sst=np.full(300, 20)).flag == Flag.CLAMPED
    ).all()


@pytest.mark.parametrize(
    ("keywords", "error", "message"),
    [
        (without(TYPICAL_DAY, "sst"), InputError, "Missing input: sst"),
        (without(TYPICAL_DAY, "relative_humidity"), InputError, "a humidity"),
        (without(TYPICAL_DAY, "wind_speed") | {"wind_u": 3}, InputError, "wind_v"),
        (TYPICAL_DAY | {"dew_point": 10}, InputError, "exactly one humidity"),
        (TYPICAL_DAY | {"current_u": 1, "current_v": 0}, InputError, "wind_from_direction"),
        (
            TYPICAL_DAY | {"wind_u": 1, "wind_v": 0, "wind_from_direction": 0},
            InputError,
            "not both",
        ),
        (TYPICAL_DAY | {"windspeed": 8}, TypeError, "Did you mean 'wind_speed'"),
        (TYPICAL_DAY | {"rh": 8}, TypeError, "Did you mean 'relative_humidity'"),
        (TYPICAL_DAY | {"scheme": "Kondo75"}, InputError, "Did you mean 'kondo'"),
        (TYPICAL_DAY | {"scheme": ["kondo"]}, InputError, "not a known scheme"),
        (TYPICAL_DAY | {"units": "SI"}, InputError, "Did you mean 'si'"),
        (TYPICAL_DAY | {"precision": "half"}, InputError, "'double' and 'single'"),
        (TYPICAL_DAY | {"on_invalid": "error"}, InputError, "on_invalid"),
        (TYPICAL_DAY | {"threads": 0}, InputError, "threads"),
        (TYPICAL_DAY | {"outputs": ["latent_heat"]}, InputError, "Did you mean 'latent_heat_flux'"),
        (TYPICAL_DAY | {"outputs": ["stress_u"]}, InputError, "for stress_u: wind_from_direction"),
        (TYPICAL_DAY | {"outputs": []}, InputError, "empty"),
        (TYPICAL_DAY | {"input_units": {"sst": "m/s"}}, InputError, "'degC', 'K' or 'degF'"),
        (TYPICAL_DAY | {"input_units": {"SST": "K"}}, InputError, "Did you mean 'sst'"),
        (
            TYPICAL_DAY | {"sst": [1, 2], "wind_speed": [1, 2, 3]},
            InputError,
            r"\(3,\) and sst \(2,\)",
        ),
        (TYPICAL_DAY | {"sst": "20"}, InputError, "sst holds text"),
        (TYPICAL_DAY | {"sst": [20, [1, 2]]}, InputError, "regular array"),
        (TYPICAL_DAY | {"sst": 20 + 1j}, InputError, "complex"),
    ],
)
def test_mistakes_name_the_cause_and_the_remedy(keywords, error, message):
    with pytest.raises(error, match=message):
        fluxes(**keywords)


def test_a_positional_number_is_refused():
    with pytest.raises(TypeError, match="by keyword"):
        fluxes(8)
