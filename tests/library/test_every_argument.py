"""Every argument of every Fortran entry is passed, and means what it means in Python."""

import re

import bulkflux
import numpy as np
import pytest
from bulkflux._base.quantities import QUANTITIES
from bulkflux._base.units import system_unit
from fortran_calls import CGS, HUMIDITIES, Call, in_fortran, in_python, statements
from numpy.testing import assert_allclose
from support import ROOT

pytestmark = pytest.mark.library
LIBRARY = "-O0 -g -fcheck=all,no-array-temps"
POINTS = 70
CONTRACT = ROOT / "tests" / "contract"
# Where the typical value is zero or a default, or ten per cent would not tell two inputs apart
AROUND = {
    "mask": 0.8, "wind_u": 5, "wind_v": -3, "wind_from_direction": 50, "current_u": 0.5,
    "current_v": -0.3, "wind_height": 17, "temperature_height": 3, "humidity_height": 5,
    "reference_height": 2, "reference_wind_height": 30, "wave_phase_speed": 9, "wave_height": 2,
    "latitude": 20, "albedo": 0.2, "boundary_layer_height": 900, "salinity": 30, "runoff": 1e-5,
    "sst_observed": 24, "stress_v": -0.2, "freshwater_mean": 2e-6, "ice_fraction": 0.3,
    "ice_heat_flux": -9, "ice_freshwater_flux": 4e-6, "layer_thickness": 3, "cell_area": 1e9,
    "initial_layer_thickness": 8, "sst_restoring_time": 3e5, "salinity_restoring_time": 2e6,
    "longitude": 20, "piston_velocity": 2e-5, "given_air_density": 1.05, "snowfall": 1e-5,
    "calving": 4e-5,
    "time_of_day": 40000, "wet_bulb_temperature": 13, "roughness_length_cap": 1.5e-4,
}  # fmt: skip
AIR = "mask sst pressure wind_height temperature_height humidity_height wind_speed"
COARE = "latitude salinity boundary_layer_height wave_phase_speed wave_height precipitation"
DOWN = "shortwave_down albedo longwave_down"
NET = "shortwave_net longwave_net sst_observed"
VECTORS = "wind_u wind_v current_u current_v"
HOST = "potential_temperature vapor_pressure wind_from_direction given_air_density"
HOST += " given_surface_specific_humidity"
OCEAN = "runoff salinity_observed piston_velocity ice_fraction ice_heat_flux ice_freshwater_flux"
OCEAN += " layer_thickness"
SUN = "latitude longitude day_of_year time_of_day"
OTHER = "potential_temperature wet_bulb_temperature wind_from_direction snowfall"
FORMULAS = {"albedo_formula": "payne", "longwave_formula": "josey2", "use_salinity": True}
PARTS = {"roughness": "charnock", "charnock": 0.02, "functions": "businger"}


def arguments_of(entry):
    """Return the names of an entry's arguments, in order, from the list of the public interface."""
    lists = [*CONTRACT.glob("released/*.txt"), CONTRACT / "unreleased.txt"]
    text = "".join(path.read_text() for path in lists)
    line = rf"^fortran (?:bulkflux_si )?{entry} (?:argument \d+ is|keyword) (\w+): (.*)"
    return dict(re.findall(line, text, re.MULTILINE))


def call_of(entry, scheme, names, without=(), **options):
    rng, inputs = np.random.default_rng(len(names)), {}
    for name in dict.fromkeys(names.split()):
        quantity = QUANTITIES[name]
        scale = system_unit(quantity.kind, "cgs" if entry in CGS else "si").scale
        inputs[name] = AROUND.get(name, quantity.input.typical) / scale
        inputs[name] *= rng.uniform(0.9, 1.1, POINTS)
    outputs = [
        name
        for name, declared in arguments_of(entry).items()
        if re.match(r"real.*intent\((in)?out\)", declared)
        and not name.startswith((*without, "warm_layer", "subskin"))
    ]
    return Call(entry, scheme, inputs, outputs, options)


def flux_calls(entry):
    skin, no_rain = {"cool_skin": True}, ("rain", "snow", "net", "shortwave", "longwave")
    basic = f"{AIR} air_temperature {VECTORS} reference_height"
    yield call_of(entry, "coare3p6", f"{basic} specific_humidity {COARE} {DOWN}", ("snow",), **skin)
    yield call_of(entry, "ncar", f"{basic} dew_point", no_rain)
    yield call_of(entry, PARTS, f"{basic} relative_humidity", no_rain)
    if entry not in CGS:
        yield call_of(
            entry, "coare3p6", f"{AIR} {HOST} {COARE} {NET} reference_wind_height snowfall", **skin
        )
        yield from calls_with_other_forms(entry, ("rain",))
        ice = call_of(entry, "sea_ice_lupkes", f"{basic} dew_point ice_fraction", no_rain)
        yield ice._replace(inputs=ice.inputs | {"sst": ice.inputs["sst"] - 25})


def calls_with_other_forms(entry, without=(), more=""):
    names = (
        f"{AIR.replace('wind_speed', 'neutral_wind_speed')} {OTHER} {SUN} cloud_fraction salinity"
    )
    names += more
    yield call_of(entry, "ecmwf", f"{names} roughness_length_cap", without, **FORMULAS)
    yield call_of(entry, "zeng", f"{names} daily_mean_shortwave step_length", without, **FORMULAS)


def radiation_calls():
    names, entry = f"mask {SUN} cloud_fraction sst pressure temperature_height", "air_sea_radiation"
    formulas = {"albedo_formula": "payne", "longwave_formula": "hastenrath"}
    for more in (
        *(f"air_temperature {form}" for form in HUMIDITIES),
        "potential_temperature wet_bulb_temperature shortwave_down",
        "air_temperature dew_point daily_mean_shortwave step_length",
    ):
        yield call_of(entry, "kondo", f"{names} {more}", **formulas)


def forcing_calls(entry):
    basic = f"{AIR} air_temperature {VECTORS} {OCEAN} precipitation salinity"
    modes = {"surface": "rigid_lid", "water_type": "II", "balance_freshwater": True}
    full = f"{basic} specific_humidity {COARE} {DOWN} cell_area"
    yield call_of(entry, "coare3p6", full, ("snow",), cool_skin=True, **modes)
    yield call_of(
        entry, PARTS, f"{basic} dew_point {NET} stress_u stress_v freshwater_mean", ("snow",)
    )
    restoring = "sst_restoring_time salinity_restoring_time initial_layer_thickness"
    modes = {"heat": "restore", "freshwater": "restore"}
    yield call_of(entry, "kara", f"{basic} relative_humidity {NET} {restoring}", ("snow",), **modes)
    if entry not in CGS:
        yield call_of(entry, "ecmwf", f"{AIR} {HOST} {DOWN} precipitation snowfall")
        yield from calls_with_other_forms(entry, more=" precipitation calving")


def humidity_calls():
    for form in (*HUMIDITIES, "wet_bulb_temperature"):
        names = f"mask air_temperature pressure temperature_height {form}"
        yield call_of("air_sea_humidity", "coare3p6", names)


def warm_layer_calls():
    names = f"{AIR} air_temperature specific_humidity {DOWN} precipitation longitude sst_depth"
    call = call_of("air_sea_fluxes", "coare3p5", f"{names} given_surface_specific_humidity")
    outputs = ["warm_layer_warming", "warm_layer_depth", "subskin_temperature", "latent_heat_flux"]
    for hour in range(14):
        now = {"time_of_day": np.full(POINTS, 3600.0 * hour)}
        now["shortwave_down"] = np.full(POINTS, 100.0 * hour)
        yield call._replace(inputs=call.inputs | now, outputs=outputs, options={"cool_skin": True})


CALLS = [
    *flux_calls("bulk"),
    *flux_calls("air_sea_fluxes"),
    *forcing_calls("mkflux"),
    *forcing_calls("air_sea_forcing"),
]


def test_each_argument_means_what_it_does_in_python(single_file, tmp_path):
    for call, actual in zip(CALLS, in_fortran(CALLS, single_file(LIBRARY), tmp_path), strict=True):
        assert not (actual[-1].astype(int) & 3).any()
        for name, one, other in zip([*call.outputs, "flag"], actual, in_python(call), strict=True):
            scale = np.abs(other).max()
            assert_allclose(one, other, rtol=1e-9, atol=1e-12 * scale, err_msg=name)


def test_the_humidities(single_file, tmp_path):
    calls, humidity = list(humidity_calls()), bulkflux.humidity
    for call, rows in zip(calls, in_fortran(calls, single_file(LIBRARY), tmp_path), strict=True):
        actual, given = dict(zip(call.outputs, rows, strict=False)), dict(call.inputs)
        del given["mask"]
        given["pressure"] = given["pressure"] - 0.125 * given.pop("temperature_height")
        air = {"pressure": given["pressure"] + 1.25, "scheme": "coare3p6"}
        # Python's conversions are for a thermometer at 10 m, 1.25 hPa above the sea.
        q = actual["specific_humidity"]
        e = q * given["pressure"] / (0.622 + 0.378 * q)
        saturated = humidity.saturation_vapor_pressure(given["air_temperature"], **air)
        dew = humidity.saturation_vapor_pressure(actual["dew_point"], **air)
        assert_allclose([actual["vapor_pressure"], dew], [e, e], rtol=1e-10)
        assert_allclose(actual["saturation_vapor_pressure"], saturated, rtol=1e-10)
        assert_allclose(actual["relative_humidity"], 100 * e / saturated, rtol=1e-10)
        form = [*given][-1]
        expected = humidity.specific_humidity(**given | air)
        assert_allclose(q, expected, rtol=1e-10)
        assert form not in actual or np.allclose(actual[form], given[form], rtol=1e-10, atol=0)


def test_the_radiation(single_file, tmp_path):
    calls, radiation = list(radiation_calls()), bulkflux.radiation
    for call, rows in zip(calls, in_fortran(calls, single_file(LIBRARY), tmp_path), strict=True):
        given = dict(call.inputs)
        if "potential_temperature" in given:  # Kondo's scheme has no lapse rate.
            given["air_temperature"] = given["potential_temperature"]
        if "step_length" in given:
            given["shortwave_down"] = radiation.daily_cycle(given)
            given["time_of_day"] = given["time_of_day"] + given["step_length"] / 2
        expected = {
            "solar_altitude": radiation.solar_altitude(given),
            "shortwave_down": given.get("shortwave_down", radiation.shortwave_down(given)),
            "albedo": radiation.albedo(given, formula="payne"),
            "longwave_down": radiation.longwave_down(given, formula="hastenrath"),
            "longwave_net": radiation.longwave_net(given, formula="hastenrath"),
        }
        assert_allclose(rows[:-1], [expected[name] for name in call.outputs], rtol=1e-10)


def test_the_warm_layer_steps_as_in_python(single_file, tmp_path):
    calls = list(warm_layer_calls())
    series = {name: np.array([call.inputs[name] for call in calls]) for name in calls[0].inputs}
    time = series.pop("time_of_day")[:, 0]
    expected, _ = bulkflux.warm_layer(
        time=time, scheme="coare3p5", outputs=[*calls[0].outputs, "flag"], **series
    )
    assert expected.warm_layer_warming[-1].mean() > 0.1
    actual = np.stack(in_fortran(calls, single_file(LIBRARY), tmp_path), axis=1)
    assert_allclose(actual, list(expected.values()), rtol=1e-9)


@pytest.mark.parametrize(
    "entry",
    [
        *("air_sea_setup", "air_sea_fluxes", "air_sea_forcing", "air_sea_humidity"),
        "air_sea_radiation",
        *("bulk", "mkflux", "open_forcing", "read_forcing", "shortwave_absorption"),
    ],
)
def test_no_argument_goes_untried(entry):
    generated = [*CALLS, *humidity_calls(), *warm_layer_calls(), *radiation_calls()]
    written = [ROOT / "tests" / "library" / name for name in ("checks.f90", "si_checks.f90")]
    source = "".join([*map(statements, generated), *(path.read_text() for path in written)])
    source = re.sub(r"&\s*\n\s*", "", source)
    names, passed = list(arguments_of(entry)), set()
    assert len(names) > 3
    for listed in re.findall(rf"call {entry}\((.*)\)", source):
        while (shorter := re.sub(r"\([^()]*\)|\[[^][]*\]", "", listed)) != listed:
            listed = shorter
        for position, word in enumerate(listed.split(",")):
            named = re.match(r" *(\w+)=(?!=)", word)
            passed.add(named[1] if named else names[position])
    assert set(names) - passed == set()
