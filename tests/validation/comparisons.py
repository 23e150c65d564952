"""Every comparison with a reference program. It drives the tests and docs/validation.md.

A bound is the worst difference, rounded up to one digit by a factor of at most about 2. Where
the difference is only rounding, it has more room, for other processors.
`python tools/write_validation.py --measured` prints the differences beside their bounds.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path

import numpy as np
import pandas as pd
from bulkflux import Flag, fluxes, humidity, radiation, warm_layer

FOLDER = Path(__file__).with_name("check_values")
FLUXES = ["stress", "sensible_heat_flux", "latent_heat_flux"]
COEFFICIENTS = ["drag_coefficient", "heat_coefficient", "moisture_coefficient"]
TEMPERATURES = ["skin_temperature", "warm_layer_warming"]
RELATIVE = {"stress", "vapor_pressure", *COEFFICIENTS}  # The other bounds are absolute.

WEATHER = ["wind_speed", "air_temperature", "sst", "pressure", "wind_height", "temperature_height"]
SKY = ["shortwave_down", "longwave_down"]
WAVES = ["wave_phase_speed", "wave_height"]
Q, RH = "specific_humidity", "relative_humidity"


@cache
def table(name):
    return pd.read_csv(FOLDER / f"{name}.csv", index_col="id")


def columns(name, *names):
    return {column: table(name)[column].to_numpy(float) for column in names}


given = partial(columns, "inputs")


@dataclass(frozen=True)
class LeftOut:
    why: str
    where: Callable  # From our outputs and their table to a mask


@dataclass(frozen=True)
class Comparison:
    subject: str  # As the page names it
    program: str
    file: str
    compute: Callable  # From the names of outputs to our values
    bounds: dict[str, float]
    points: int = 400  # That are compared
    left_out: LeftOut | None = None

    def differences(self):
        """Return each output's differences at the points that are compared."""
        ours, theirs = self.compute(list(self.bounds)), table(self.file)
        kept = ~self.left_out.where(ours, theirs) if self.left_out else np.full(len(theirs), True)
        found = {}
        for name in self.bounds:
            expected = theirs[name].to_numpy()[kept]
            found[name] = np.abs(ours[name][kept] - expected)
            if name in RELATIVE:  # So a zero must be met exactly.
                found[name] /= np.maximum(np.abs(expected), 1e-300)
        return found


def bulk(scheme, *names, **options):
    return lambda outputs: fluxes(
        given(*WEATHER, *names), scheme=scheme, outputs=[*outputs, "flag"], **options
    )


def skin(scheme, moisture):
    return bulk(scheme, moisture, *SKY, cool_skin=True)


def over_ice(scheme, outputs):
    ice = given("ice_temperature", "ice_air_temperature", "ice_specific_humidity")
    changes = dict(zip(["sst", "air_temperature", Q], ice.values(), strict=True))
    if scheme == "sea_ice_lupkes":
        changes |= given("ice_fraction")
        changes["temperature_height"] = given("wind_height")["wind_height"]
    return bulk(scheme, **changes)(outputs)


def coare_warm_layer(scheme, outputs):
    names = [*WEATHER, *SKY, RH, "time", "sst_depth", "precipitation", "latitude", "longitude"]
    return warm_layer(columns("series", *names), scheme=scheme, outputs=outputs)[0]


def ecmwf_warm_layer(outputs):
    """AeroBulk steps on each of its 60 passes, so each record is held for as many steps."""
    steps, interval = 60, 1800
    series = columns("series", *WEATHER, *SKY, Q, "sst_depth")
    held = {name: np.repeat(values, steps) for name, values in series.items()}
    time = np.arange(len(held["sst"])) * interval / steps
    result, _ = warm_layer(held, time=time, scheme="ecmwf", outputs=outputs)
    return {name: result[name][steps - 1 :: steps] for name in outputs}


def place_and_time():
    latitude = given("sun_latitude")["sun_latitude"]
    return given("longitude", "day_of_year", "time_of_day") | {"latitude": latitude}


def sun_height(_):
    return {"solar_altitude": radiation.solar_altitude(place_and_time()).clip(0)}  # As GOTM does


def sunlight(_):
    return {"shortwave_down": radiation.shortwave_down(place_and_time() | given("cloud_fraction"))}


def longwave(formulas):
    air = given("sst", "air_temperature", Q, "pressure", "cloud_fraction")
    air["latitude"] = place_and_time()["latitude"]
    return {formula: radiation.longwave_net(air, formula=formula) for formula in formulas}


def wet_bulb(_):
    air = given("air_temperature", "wet_bulb_temperature", "pressure")
    return {"vapor_pressure": humidity.vapor_pressure(**air)}


def daily_cycle(_):
    flux = radiation.daily_cycle(place_and_time(), daily_mean_shortwave=200, step_length=3600)
    return {"shortwave_down": flux}


def payne(_):
    transmittance, altitude = columns("payne", "transmittance", "solar_altitude").values()
    noon = {"day_of_year": 80, "time_of_day": 43200, "longitude": 0}
    latitude = altitude - radiation.solar_altitude(noon, latitude=0)  # The sun is to the north.
    light = 1380 * np.sin(np.radians(altitude)) * transmittance
    albedo = radiation.albedo(noon, latitude=latitude, formula="payne", shortwave_down=light)
    return {"albedo": albedo}


def polar_night(*_):
    day, latitude = given("day_of_year", "sun_latitude").values()
    declination = -23.5 * np.cos(2 * np.pi * (day + 11) / 365)
    return np.abs(latitude - declination) >= 90


def flagged(ours, bits=Flag.CLAMPED | Flag.NOT_CONVERGED):
    return ours["flag"] & bits > 0


def wind_below(speed):
    return table("inputs").wind_speed.to_numpy() < speed


LIGHT_WIND = LeftOut(
    "Winds below 2 m/s. There ten passes may not converge in stable air. In free convection we "
    "may keep the first pass, as NOAA's MATLAB and Python do and its Fortran does not.",
    lambda *_: wind_below(2),
)
COLD_SKIN = LeftOut(
    "Water below 1 °C, where NOAA's Python loses the cool skin's convection.",
    lambda *_: table("inputs").sst.to_numpy() < 1,
)
FMS_LIMITS = LeftOut(
    "Winds below FMS's floor of 0.5 m/s, and points that we flag `CLAMPED` or `NOT_CONVERGED`. "
    "FMS has no floor on the neutral wind, and never stops early.",
    lambda ours, _: wind_below(0.5) | flagged(ours),
)
NO_SOLUTION = LeftOut(
    "Points that we flag `CLAMPED` or `NOT_CONVERGED`, most of them calm or very stable. "
    "AirSeaFluxCode has none of our limits. Also a few for which it has no result.",
    lambda ours, theirs: flagged(ours) | theirs.stress.isna().to_numpy(),
)
KONDO_CALM = LeftOut("Winds below our floor of 0.3 m/s.", lambda *_: wind_below(0.3))
POLAR_NIGHT = LeftOut("Polar night, where NEMO gives zero and we keep the mean.", polar_night)

JRA55_DO, FMS, AEROBULK, GOTM = "JRA55-do", "FMS coupler, 5 passes", "AeroBulk", "GOTM"
MATLAB, PYTHON, FORTRAN = "NOAA's MATLAB", "NOAA's Python", "NOAA's Fortran, 50 passes"


def of_fluxes(*bounds):
    """Name the bounds on the three fluxes, and perhaps the skin and the warming."""
    return dict(zip(FLUXES + TEMPERATURES, bounds, strict=False))


def each(names, bound):
    return dict.fromkeys(names, bound)


def airseafluxcode(scheme, points, *bounds):
    return Comparison(f"`{scheme}`", "AirSeaFluxCode", scheme, bulk(scheme, Q),
                      of_fluxes(*bounds), points, NO_SOLUTION)  # fmt: skip


COARE_WARM_LAYER = of_fluxes(7e-5, 3e-4, 0.008, 2e-5, 2e-5)
COMPARISONS = [
    Comparison("`ncar`", JRA55_DO, "ncar", bulk("ncar", Q), of_fluxes(2e-10, 2e-7, 2e-7)),
    Comparison("`ncar2004`", f"{JRA55_DO}, with the drag of 2004", "ncar2004", bulk("ncar2004", Q),
               of_fluxes(2e-10, 2e-7, 2e-7)),
    Comparison("`coare3p0`", f"{MATLAB}, 10 passes", "coare3p0", bulk("coare3p0", RH),
               of_fluxes(2e-4, 0.008, 0.01)),
    Comparison("`coare3p0`, cool skin", f"{MATLAB}, 10 passes", "coare3p0_cool_skin",
               skin("coare3p0", RH), of_fluxes(2e-4, 0.005, 0.02, 2e-5)),
    Comparison("`coare3p0`", f"{MATLAB}, 50 passes", "coare3p0_converged", bulk("coare3p0", RH),
               of_fluxes(1e-3, 0.03, 0.01), 346, LIGHT_WIND),
    Comparison("`coare3p0`", FORTRAN, "coare3p0_fortran", bulk("coare3p0", Q),
               of_fluxes(4e-3, 0.3, 0.3), 346, LIGHT_WIND),
    Comparison("`coare3p0`, cool skin", FORTRAN, "coare3p0_fortran_cool_skin", skin("coare3p0", Q),
               of_fluxes(4e-3, 0.3, 0.3, 2e-4), 346, LIGHT_WIND),
    Comparison("`coare3p0`, waves", FORTRAN, "coare3p0_fortran_waves", bulk("coare3p0", Q, *WAVES),
               of_fluxes(4e-3, 0.2, 0.3), 346, LIGHT_WIND),
    Comparison("`coare3p5`", PYTHON, "coare3p5", bulk("coare3p5", RH), of_fluxes(2e-4, 0.006, 0.2)),
    Comparison("`coare3p5`, cool skin", PYTHON, "coare3p5_cool_skin", skin("coare3p5", RH),
               of_fluxes(4e-4, 0.006, 0.2, 4e-5)),
    Comparison("`coare3p5`, waves", PYTHON, "coare3p5_waves", bulk("coare3p5", RH, *WAVES),
               of_fluxes(2e-4, 0.008, 0.2)),
    Comparison("`coare3p5`, warm layer", MATLAB, "coare3p5_warm_layer",
               partial(coare_warm_layer, "coare3p5"), COARE_WARM_LAYER, 144),
    Comparison("`coare3p6`", PYTHON, "coare3p6", bulk("coare3p6", RH),
               of_fluxes(1e-4, 0.006, 0.01)),
    Comparison("`coare3p6`, cool skin", PYTHON, "coare3p6_cool_skin", skin("coare3p6", RH),
               of_fluxes(2e-4, 0.005, 0.02, 1e-5), 362, COLD_SKIN),
    Comparison("`coare3p6`, waves", PYTHON, "coare3p6_waves", bulk("coare3p6", RH, *WAVES),
               of_fluxes(1e-4, 0.006, 0.01)),
    Comparison("`coare3p6`, warm layer", PYTHON, "coare3p6_warm_layer",
               partial(coare_warm_layer, "coare3p6"), COARE_WARM_LAYER, 144),
    Comparison("`ecmwf`", AEROBULK, "ecmwf", bulk("ecmwf", Q), of_fluxes(5e-5, 0.002, 0.005)),
    Comparison("`ecmwf`, cool skin", AEROBULK, "ecmwf_cool_skin", skin("ecmwf", Q),
               of_fluxes(5e-5, 0.003, 0.005, 3e-5)),
    Comparison("`ecmwf`, warm layer, steps of 30 s", AEROBULK, "ecmwf_warm_layer", ecmwf_warm_layer,
               of_fluxes(4e-4, 0.004, 0.03, 0.002), 144),
    Comparison("`andreas`", AEROBULK, "andreas", bulk("andreas", Q), of_fluxes(2e-6, 2e-4, 4e-4)),
    Comparison("`sea_ice_andreas`", AEROBULK, "sea_ice_andreas",
               partial(over_ice, "sea_ice_andreas"), of_fluxes(3e-4, 0.008, 0.003)),
    Comparison("`sea_ice_lupkes`, at one height", AEROBULK, "sea_ice_lupkes",
               partial(over_ice, "sea_ice_lupkes"), of_fluxes(1e-11, 8e-9, 1e-9)),
    airseafluxcode("smith1980", 374, 2e-5, 4e-4, 2e-4),
    airseafluxcode("smith1988", 374, 2e-6, 4e-5, 6e-5),
    airseafluxcode("yelland_taylor", 360, 2e-6, 5e-5, 5e-5),
    airseafluxcode("large_pond1982", 368, 7e-4, 5e-5, 3e-4),
    airseafluxcode("zeng", 387, 2e-6, 1e-4, 1e-4),
    Comparison("`ncar2004`: the three coefficients", FMS, "ncar2004_fms", bulk("ncar2004", Q),
               each(COEFFICIENTS, 3e-3), 356, FMS_LIMITS),
    Comparison("`kondo` at 10 m: the three coefficients", GOTM, "kondo",
               bulk("kondo", Q, wind_height=10, temperature_height=10), each(COEFFICIENTS, 7e-9),
               392, KONDO_CALM),
    Comparison("The sun's height", GOTM, "gotm_radiation", sun_height, {"solar_altitude": 1e-8}),
    Comparison("Sunlight from cloud", GOTM, "gotm_radiation", sunlight,
               {"shortwave_down": 8e-7}),
    Comparison("Net longwave from cloud, six formulas", GOTM, "gotm_radiation", longwave,
               each(["clark", "hastenrath", "berliand", "bignami", "josey1", "josey2"], 0.003)),
    Comparison("Vapour pressure from a wet bulb", GOTM, "gotm_radiation", wet_bulb,
               {"vapor_pressure": 0.01}),
    Comparison("Payne's albedo, at the entries of his table", PYTHON, "payne", payne,
               {"albedo": 1e-11}, 924),
    Comparison("The day's cycle of sunlight", "NEMO", "daily_cycle", daily_cycle,
               {"shortwave_down": 1e-8}, 373, POLAR_NIGHT),
]  # fmt: skip
