"""Flag 0 means that a result can be trusted, and ordinary weather has flag 0."""

import numpy as np
import pytest
from bulkflux import Flag, InputWarning, fluxes
from support import SCHEMES, TYPICAL_DAY, without

FLUXES = ["stress", "sensible_heat_flux", "latent_heat_flux"]
NEGLIGIBLE = np.array([[2e-4], [0.3], [0.5]])
AT_10_M = ["reference_temperature", "reference_wind", "neutral_wind", "reference_specific_humidity"]
NAMES = "wind_speed air_temperature wind_height temperature_height sst relative_humidity"


def sweep(scheme, count):
    """Winds to 70 m/s, air from 25 K below the sea to 15 K above, sensors from 2 to 60 m.

    Light winds and air near neutral, where schemes are most fragile, are taken most often.
    """
    rng = np.random.default_rng(1)
    heights = np.exp(rng.uniform(np.log(2), np.log(60), (2, count)))
    heights[1, ::2] = heights[0, ::2]
    sst = rng.uniform(-30, -1, count) if "ice" in scheme else rng.uniform(0, 30, count)
    near = rng.random(count) < 0.5
    air = sst + np.where(near, rng.uniform(-2, 4, count), rng.uniform(-25, 15, count))
    return np.array([70 * rng.random(count) ** 3, air, *heights, sst, rng.uniform(40, 100, count)])


def run(scheme, points, outputs=FLUXES):
    r = fluxes(dict(zip(NAMES.split(), points, strict=True)), scheme=scheme,
               outputs=[*outputs, "flag"])  # fmt: skip
    return np.array([r[name] for name in outputs]), r.flag


def step(one, other):
    """The largest change in a flux, in units of 2 % and what is negligible."""
    return (np.abs(one - other) / (0.02 * np.maximum(abs(one), abs(other)) + NEGLIGIBLE)).max(0)


@pytest.mark.parametrize("scheme", SCHEMES)
def test_no_absurd_output_has_flag_0(scheme):
    points = sweep(scheme, 40_000)
    values, flag = run(scheme, points, [*FLUXES, *AT_10_M, "air_density"])
    assert np.isfinite(values).all()
    stress, sensible, latent, temperature, wind_10, neutral, humidity, density = values[
        :, flag == 0
    ]
    wind, air, _, _, sst, _ = points[:, flag == 0]
    assert len(wind) > 5000
    assert (stress >= 0).all() and (stress < 0.008 * (wind + 1) ** 2).all() and stress.max() < 26
    assert (np.abs(sensible) < 5 * (wind + 3) * (np.abs(air - sst) + 0.6)).all()
    assert (np.abs(latent) < 350 * (wind + 3)).all()
    assert (np.abs(temperature - np.clip(temperature, *np.sort([air, sst], 0))) <= 5).all()
    assert (wind_10 <= 2 * wind + 1).all() and (neutral <= 2 * wind + 1).all()
    assert (humidity > 0).all() and (density > 1).all() and (density < 1.7).all()


@pytest.mark.parametrize("scheme", SCHEMES)
def test_no_jump_has_flag_0_on_both_sides(scheme):
    """Bisection tells a jump from a steep slope."""
    low = sweep(scheme, 40_000)
    high = low.copy()
    high[0, ::3] += 0.04 + 0.01 * low[0, ::3]
    high[1, 1::3] += 0.1
    high[2:4, 2::3] *= 1.03
    ends = [[side, *run(scheme, side)] for side in (low, high)]
    steep = step(ends[0][1], ends[1][1]) > 1
    ends = [[item[..., steep] for item in end] for end in ends]
    for _ in range(22):
        halfway = (ends[0][0] + ends[1][0]) / 2
        middle = [halfway, *run(scheme, halfway)]
        lower = step(ends[0][1], middle[1]) > step(middle[1], ends[1][1])
        ends = [
            [np.where(moves, new, old) for new, old in zip(middle, end, strict=True)]
            for moves, end in zip((~lower, lower), ends, strict=True)
        ]
    jumps = (step(ends[0][1], ends[1][1]) > 1) & (ends[0][2] == 0) & (ends[1][2] == 0)
    assert not jumps.any(), ends[0][0][:, jumps].T


@pytest.mark.parametrize("scheme", SCHEMES)
def test_no_notch_has_flag_0(scheme):
    """Among the points of flag 0, more wind never gives much less stress."""
    points = np.repeat(sweep(scheme, 150)[..., None], 300, axis=-1)
    points[0] = np.linspace(0, 6, 300)
    (stress,), flag = run(scheme, points, ["stress"])
    highest = np.maximum.accumulate(np.where(flag == 0, stress, 0), axis=1)
    assert (stress > 0.9 * highest - NEGLIGIBLE[0])[flag == 0].all()


@pytest.mark.parametrize("scheme", SCHEMES)
def test_ordinary_weather_has_flag_0(scheme):
    rng, count = np.random.default_rng(2), 5000
    sst = rng.uniform(-25, -2, count) if "ice" in scheme else rng.uniform(0, 30, count)
    wind = rng.uniform(7.5 if scheme == "smith1980" else 4.5, 14, count)  # Its fit starts at 6.
    air, height = sst + rng.uniform(-6, 1.5, count), rng.choice([4, 10, 20], count)
    points = [wind, air, height, height / rng.choice([1, 2], count), sst]
    points[3][::10], points[2][::10] = 2, 10  # A reanalysis
    _, flag = run(scheme, [*points, rng.uniform(60, 95, count)], [*FLUXES, *AT_10_M])
    flips = scheme in ("ncar", "ncar2004", "large_pond1982")  # Their C_H jumps at neutral.
    assert not (flag & ~np.uint8(Flag.NOT_CONVERGED if flips else 0)).any()
    assert np.mean(flag != 0) < 0.05


def test_a_profile_that_leads_to_87_degrees_is_flagged():
    r = fluxes(wind_speed=1.5, air_temperature=18, sst=10, relative_humidity=80, scheme="coare3p6",
               temperature_height=2, outputs=["reference_temperature", "flag"])  # fmt: skip
    assert r.reference_temperature > 50 and r.flag & Flag.EXTRAPOLATED


@pytest.mark.parametrize("scheme", ["coare3p0", "coare3p5", "coare3p6", "ncar2004", "andreas"])
def test_a_hurricane_is_beyond_the_fits(scheme):
    r = fluxes(TYPICAL_DAY, wind_speed=[20, 60], wind_height=4, scheme=scheme)
    assert (r.flag & Flag.EXTRAPOLATED).tolist() == [0, Flag.EXTRAPOLATED]


def test_a_notch_of_ncar2004_is_flagged():
    r = fluxes(wind_speed=[0.56, 0.58, 0.6], air_temperature=6.25, sst=20, relative_humidity=80,
               wind_height=2, temperature_height=2, scheme="ncar2004")  # fmt: skip
    assert r.stress[1] < r.stress[0] / 2 and r.flag.tolist() == [0, Flag.NOT_CONVERGED, 0]


def test_air_that_kondo_cuts_off_is_not_called_neutral():
    r = fluxes(wind_speed=1.5, air_temperature=18, sst=10, relative_humidity=80,
               outputs=["stress", "obukhov_length", "flag"])  # fmt: skip
    assert r.stress == 0 and 0 < r.obukhov_length < 0.01 and r.flag == Flag.EXTRAPOLATED


@pytest.mark.parametrize("scheme", ["kondo", "kara"])
@pytest.mark.parametrize("air", [12, 20, 23])
def test_the_neutral_wind_gives_the_same_stress_in_neutral_air(scheme, air):
    given = {"sst": 20, "relative_humidity": 80, "given_air_density": 1.2}
    r = fluxes(given, wind_speed=[3, 7, 15], air_temperature=air, scheme=scheme,
               outputs=["stress", "neutral_wind"])  # fmt: skip
    neutral = fluxes(given, wind_speed=r.neutral_wind, air_temperature=20, scheme=scheme)
    np.testing.assert_allclose(neutral.stress, r.stress, rtol=1e-9)


def test_a_vapour_pressure_beyond_saturation_is_used_and_flagged():
    r = fluxes(without(TYPICAL_DAY, "relative_humidity"), vapor_pressure=[21, 32])
    assert r.flag.tolist() == [0, Flag.EXTRAPOLATED] and r.latent_heat_flux[1] > 100


@pytest.mark.parametrize(
    ("form", "values"), [("dew_point", [18.5, 25]), ("wet_bulb_temperature", [18, 19])]
)
def test_a_humidity_beyond_saturation_is_invalid(form, values):
    dry = without(TYPICAL_DAY, "relative_humidity")
    with pytest.warns(InputWarning, match=rf"{form} is more or less than air .* at index 1"):
        r = fluxes(dry, **{form: values})
    assert r.flag.tolist() == [0, Flag.INVALID] and np.isnan(r.latent_heat_flux[1])


def test_a_gap_filled_beyond_saturation_is_named_as_such():
    given = without(TYPICAL_DAY, "relative_humidity") | {"dew_point": [12, np.nan]}
    with pytest.warns(InputWarning, match=r"more or less than air .*\(25, filled into a gap\)"):
        assert fluxes(given, fill_gaps={"dew_point": 25}).flag[1] & Flag.INVALID


def test_a_specific_humidity_beyond_saturation_is_used_and_flagged():
    air = np.linspace(-60, 35, 96)
    given = {"wind_speed": 10, "air_temperature": air, "sst": np.clip(air, 0, 30)}
    saturated = 0.62197 * (e := 6.1078 * 10 ** (7.5 * air / (237.3 + air))) / (1013.25 - 0.378 * e)
    assert not fluxes(given, specific_humidity=1.09 * saturated).flag.any()
    r = fluxes(given, specific_humidity=1.15 * saturated)
    assert (r.flag[air > -30] == Flag.EXTRAPOLATED).all() and np.isfinite(r.stress).all()
