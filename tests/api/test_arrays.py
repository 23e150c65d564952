"""Every kind of array gives the same numbers, and nothing but the point itself matters."""

import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pint
import pytest
from bulkflux import Flag, Fluxes, InputError, fluxes
from support import (
    FLUX_NAMES,
    SCHEMES,
    TYPICAL_DAY,
    assert_close,
    assert_same_bits,
    ocean_points,
    without,
)


def test_single_points_share_nothing_between_calls_or_threads():
    def one(wind):
        return fluxes(TYPICAL_DAY, wind_speed=wind)

    winds = np.linspace(1, 30, 2000)
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(one, winds.tolist()))
    assert [result.stress for result in results] == one(winds).stress.tolist()
    assert fluxes(TYPICAL_DAY, wind_speed=30.0, out=results[0]) == results[-1]
    assert pickle.loads(pickle.dumps(results[1])) == one(winds[1])


def test_scalars_give_scalars():
    r = fluxes(**TYPICAL_DAY)
    assert isinstance(r, Fluxes)
    assert list(r) == [*FLUX_NAMES, "flag"]
    assert isinstance(r.stress, np.float64)
    assert r["stress"] == r.stress
    assert r.units["latent_heat_flux"] == "W m-2"
    assert r.attrs["scheme"] == "kondo"
    assert "latent_heat_flux" in repr(r)


def test_the_result_is_read_only_and_pickles():
    r = fluxes(TYPICAL_DAY, wind_speed=[8, 9])
    with pytest.raises(TypeError):
        r["stress"] = 0
    with pytest.raises(AttributeError):
        r.stress = 0
    with pytest.raises(AttributeError, match="outputs="):
        _ = r.drag_coefficient
    assert_same_bits(pickle.loads(pickle.dumps(r)), r)


def unaligned(values):
    array = np.zeros(8 * len(values) + 1, np.uint8)[1:].view(float)
    array[:] = values
    return array


@pytest.mark.parametrize(
    "make",
    [
        list,
        tuple,
        np.ma.array,
        unaligned,
        lambda values: np.array(values, np.int16),
        lambda values: np.array(values, np.uint64),
        lambda values: np.array(values, ">f8"),
        lambda values: np.array(values, np.longdouble),
        lambda values: np.array(values, object),
        lambda values: np.repeat(np.array(values, float), 2)[::2],
        lambda values: np.array(values[::-1], float)[::-1],
    ],
)
def test_any_container(make):
    winds = [3, 8, 20]
    r = fluxes(
        {name: make([value] * 3) for name, value in TYPICAL_DAY.items()}, wind_speed=make(winds)
    )
    for position, wind in enumerate(winds):
        for name, value in fluxes(TYPICAL_DAY, wind_speed=wind).items():
            assert r[name][position] == value


@pytest.mark.parametrize("order", "CF")
@pytest.mark.parametrize("shape", [(2, 3, 4, 5), (3, 70_001), (40, 50, 60)])
def test_broadcasting(shape, order):
    rng = np.random.default_rng(0)
    given = {
        "wind_speed": np.asarray(rng.uniform(0, 20, shape), order=order),
        "sst": rng.uniform(15, 25, shape[-1]),
        "air_temperature": rng.uniform(15, 25, (shape[0],) + (1,) * (len(shape) - 1)),
    }
    flat = fluxes(
        TYPICAL_DAY | {name: np.broadcast_to(v, shape).ravel() for name, v in given.items()}
    )
    assert_same_bits(
        fluxes(TYPICAL_DAY | given), {name: v.reshape(shape) for name, v in flat.items()}
    )


@pytest.mark.parametrize("shape", [(0,), (3, 0, 2)])
def test_empty_arrays(shape):
    assert fluxes(TYPICAL_DAY, wind_speed=np.empty(shape)).stress.shape == shape


def test_float32_comes_out_only_if_every_array_is():
    single = np.float32([8, 9])
    assert fluxes(TYPICAL_DAY, wind_speed=single, mask=[True, True]).stress.dtype == np.float32
    assert fluxes(TYPICAL_DAY, wind_speed=single.astype(">f4")).stress.dtype == np.float32
    assert fluxes(TYPICAL_DAY, wind_speed=single, sst=[20, 21]).stress.dtype == np.float64
    expected = fluxes(TYPICAL_DAY, wind_speed=[8, 9]).stress.astype(np.float32)
    np.testing.assert_array_equal(fluxes(TYPICAL_DAY, wind_speed=single).stress, expected)


def test_inputs_are_never_modified():
    points = ocean_points(1000)
    points["sst"][3] = np.nan
    kept = {name: values.copy() for name, values in points.items()}
    for values in points.values():
        values.flags.writeable = False
    assert_same_bits(fluxes(points), fluxes(points))
    assert_same_bits(points, kept)


@pytest.mark.parametrize("precision", ["double", "single"])
@pytest.mark.parametrize("scheme", SCHEMES)
def test_a_point_depends_on_itself_alone(every_isa, scheme, precision):
    points = ocean_points(700, heights=True, scheme=scheme)
    points["sst"][::7] = np.nan
    points["wind_height"][:300] = points["temperature_height"][:300] = 10
    points["humidity_height"][:400] = points["temperature_height"][:400]
    whole = fluxes(points, scheme=scheme, precision=precision)
    rng = np.random.default_rng(1)
    for picked in (rng.permutation(700), np.arange(5, 300), np.array([1]), np.array([650])):
        part = fluxes({n: v[picked] for n, v in points.items()}, scheme=scheme, precision=precision)
        assert_same_bits(part, {name: values[picked] for name, values in whole.items()})


@pytest.mark.parametrize("threads", [2, 3, 16])
def test_threads_change_no_bit(threads):
    points = ocean_points(300_001)
    assert_same_bits(fluxes(points, threads=threads), fluxes(points, threads=1))


def test_out_is_filled_again():
    r = fluxes(TYPICAL_DAY, wind_speed=[1.0, 2.0], outputs=["stress", "air_density"])
    stress = r.stress
    assert fluxes(TYPICAL_DAY, wind_speed=[8, np.nan], out=r) is r
    assert r.stress is stress
    np.testing.assert_array_equal(stress, [fluxes(TYPICAL_DAY).stress, np.nan])


def test_out_may_feed_the_call_that_fills_it():
    r = fluxes(TYPICAL_DAY, sst=np.linspace(10, 25, 1000), outputs=["skin_temperature"])
    expected = r.skin_temperature[::-1].copy()
    fluxes(TYPICAL_DAY, sst=r.skin_temperature[::-1], out=r)
    np.testing.assert_array_equal(r.skin_temperature, expected)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"wind_speed": [1, 2, 3]}, "shape"),
        ({"outputs": ["stress"]}, "out holds"),
        ({"units": "cgs"}, "not dyn cm-2"),
    ],
)
def test_out_must_fit(changes, message):
    r = fluxes(TYPICAL_DAY, wind_speed=[1, 2])
    with pytest.raises(InputError, match=message):
        fluxes(TYPICAL_DAY, **{"wind_speed": [3, 4]} | changes, out=r)


@pytest.mark.parametrize("scheme", SCHEMES)
def test_cgs_and_si_agree(scheme):
    points = ocean_points(500, heights=True, scheme=scheme)
    in_cm = {n: 100 * v for n, v in points.items() if n == "wind_speed" or "height" in n}
    per_si = {
        "stress": 10, "sensible_heat_flux": 1e3, "latent_heat_flux": 1e3, "evaporation": 0.1,
        "air_density": 1e-3, "friction_velocity": 100, "drag_coefficient": 1,
        "latent_heat_flux_derivative": 1e3, "neutral_wind": 100,
    }  # fmt: skip
    si = fluxes(points, scheme=scheme, outputs=per_si)
    cgs = fluxes(points | in_cm, scheme=scheme, outputs=per_si, units="cgs")
    # An iteration that has no solution magnifies the rounding of the units without limit.
    settled = fluxes(points, scheme=scheme).flag & Flag.NOT_CONVERGED == 0
    assert settled.mean() > 0.8
    for name, factor in per_si.items():
        assert_close(cgs[name][settled], factor * si[name][settled], 1e-11, name)
    assert cgs.units["evaporation"] == "cm s-1"


def test_units_of_single_inputs():
    expected = fluxes(TYPICAL_DAY).latent_heat_flux
    others = {"sst": 293.15, "pressure": 101300, "relative_humidity": 0.75, "air_temperature": 64.4}
    units = {"sst": "K", "pressure": "Pa", "relative_humidity": "1", "air_temperature": "°F"}
    assert fluxes(TYPICAL_DAY | others, input_units=units).latent_heat_flux == pytest.approx(
        expected, 1e-12
    )
    quantity = pint.UnitRegistry().Quantity
    r = fluxes(
        wind_speed=quantity([28.8], "km/h"),
        air_temperature=quantity(18, "degC"),
        sst=quantity(293.15, "K"),
        pressure=quantity(1013, "millibar"),
        relative_humidity=quantity(0.75, ""),
    )
    assert r.latent_heat_flux.m_as("W/m**2") == pytest.approx([expected], 1e-12)


def test_components_give_the_stress_vector():
    r = fluxes(without(TYPICAL_DAY, "wind_speed"), wind_u=4.8, wind_v=6.4)
    assert (r.stress_u, r.stress_v) == pytest.approx(
        fluxes(TYPICAL_DAY).stress * np.array([0.6, 0.8])
    )
    calm = fluxes(without(TYPICAL_DAY, "wind_speed"), wind_u=0, wind_v=0)
    assert (calm.stress_u, calm.stress_v) == (0, 0)


def test_direction_is_where_the_wind_comes_from():
    direction = np.arange(-360, 361, 7.5)
    r = fluxes(TYPICAL_DAY, wind_from_direction=direction)
    np.testing.assert_allclose(r.stress_u / r.stress, -np.sin(np.radians(direction)), atol=2e-15)
    np.testing.assert_allclose(r.stress_v / r.stress, -np.cos(np.radians(direction)), atol=2e-15)


def test_with_speed_and_components_the_speed_sets_the_magnitude():
    r = fluxes(TYPICAL_DAY, wind_u=-0.3, wind_v=0.4)
    assert r.latent_heat_flux == fluxes(TYPICAL_DAY).latent_heat_flux
    assert (r.stress_u, r.stress_v) == pytest.approx(
        fluxes(TYPICAL_DAY).stress * np.array([-0.6, 0.8])
    )


@pytest.mark.parametrize(
    "wind",
    [
        {"wind_u": 9, "wind_v": 0},
        {"wind_speed": 9, "wind_from_direction": 270},
        {"wind_speed": 9, "wind_u": 2, "wind_v": 0},
    ],
)
def test_currents_are_subtracted(wind):
    rest = without(TYPICAL_DAY, "wind_speed")
    r = fluxes(rest | wind, current_u=1, current_v=np.full(300, -2.0))
    for name, value in fluxes(rest, wind_u=8, wind_v=2).items():
        assert r[name] == pytest.approx(np.full(300, value), 1e-13)


def test_a_missing_direction_blanks_only_the_components():
    r = fluxes(TYPICAL_DAY, wind_from_direction=[270, np.nan])
    assert r.latent_heat_flux[1] == r.latent_heat_flux[0]
    assert np.isnan([r.stress_u[1], r.stress_v[1]]).all()
    assert r.flag.tolist() == [0, Flag.MISSING]
    with_current = fluxes(TYPICAL_DAY, wind_from_direction=[270, np.nan], current_u=0, current_v=0)
    assert np.isnan(with_current.latent_heat_flux[1])


def test_keywords_override_data_and_other_variables_are_left_alone():
    data = TYPICAL_DAY | {"station": "north", "salinity": np.nan}
    assert_same_bits(fluxes(data, sst=21), fluxes(TYPICAL_DAY | {"sst": 21}))
    by_dew_point = fluxes(without(TYPICAL_DAY, "relative_humidity"), dew_point=10)
    assert_same_bits(fluxes(data, dew_point=10), by_dew_point)


def test_the_humidity_is_at_the_temperatures_height_by_default():
    heights = {"wind_height": [4, 10, 20], "temperature_height": [3, 10, 20]}
    assert_same_bits(
        fluxes(TYPICAL_DAY | heights), fluxes(TYPICAL_DAY | heights, humidity_height=[3, 10, 20])
    )


@pytest.mark.parametrize("scheme", ["kondo", "ncar", "coare3p6", "kondo_full", "andreas"])
def test_plain_numbers_have_the_bits_of_an_array(scheme):
    points = ocean_points(300, heights=True)
    whole = fluxes(points, scheme=scheme)
    for k in range(0, 300, 7):
        one = fluxes(**{name: float(values[k]) for name, values in points.items()}, scheme=scheme)
        assert dict(one) == {name: values[k] for name, values in whole.items()}


@pytest.mark.parametrize("order", ["C", "F"])
def test_large_results_have_their_inputs_order_and_can_be_filled_again(order):
    wind = np.asarray(np.linspace(1, 20, 600_000).reshape(1000, 600), order=order)
    result = fluxes(TYPICAL_DAY, wind_speed=wind)
    assert all(values.flags[order] and values.flags.writeable for values in result.values())
    assert result.stress[-1, -1] == fluxes(TYPICAL_DAY, wind_speed=20).stress
    assert fluxes(TYPICAL_DAY, wind_speed=0 * wind + 8, out=result).stress.std() < 1e-15


@pytest.mark.parametrize(("dtype", "order"), [(np.float64, "C"), (np.float32, "F")])
def test_large_results_are_ordinary_arrays_that_share_no_memory(dtype, order):
    wind = np.asarray(np.linspace(1, 30, 1100 * 1000).reshape(1100, 1000), dtype, order)
    r = fluxes(TYPICAL_DAY | {"wind_speed": wind})
    assert r.stress.dtype == dtype and r.stress.flags[order] and r.stress.flags.writeable
    assert not np.may_share_memory(r.stress.base, r.evaporation.base)
    last_row = fluxes(TYPICAL_DAY | {"wind_speed": wind[-1]})
    assert all(np.array_equal(r[name][-1], last_row[name]) for name in r)
    assert fluxes(TYPICAL_DAY | {"wind_speed": wind}, out=r).stress is r.stress
