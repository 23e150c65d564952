"""The cases on which a routine is checked."""

from itertools import product
from typing import Any

import numpy as np
import xarray as xr

from bulkflux import humidity
from bulkflux._api.dispatch import call
from bulkflux._base.arrays import Array
from bulkflux._base.quantities import HUMIDITIES, QUANTITIES
from bulkflux._base.units import system_unit
from bulkflux._engine.plan import Request, Task

FLUXES = ("stress", "sensible_heat_flux", "latent_heat_flux")
MAIN = (*FLUXES, "evaporation", "drag_coefficient", "heat_coefficient", "moisture_coefficient")
OTHER_HUMIDITIES = HUMIDITIES[1:]
# Users keep tables that name these cases by number, so the cases never change.
_WINDS = (
    0, 0.2, 0.3, 1, 2.19, 2.21, 2.5, 3, 4.99, 5.01, 7.99, 8.01, 9.99, 10.01, 12, 17, 20, 24.99,
    25.01, 32, 34, 40, 50, 55,
)  # fmt: skip
_DIFFERENCES = (-15, -5, -1, -0.2, 0, 0.2, 2, 8, 20)  # Sea minus air
_HEIGHTS = ((10, 10, 10), (4, 3, 3), (20, 2, 5), (60, 60, 60))
_BANDS = (0.3, 2.2, 5, 8, 25, 50)


def reference_cases(request: Request) -> xr.Dataset:
    """Return the cases with their regimes and our outputs, in the request's units."""
    combinations = product(_HEIGHTS, _WINDS, _DIFFERENCES)
    heights, wind, difference = map(np.array, zip(*combinations, strict=True))
    count = len(wind)
    sst = np.resize([-1, 10, 20, 29], count) - 30.0 * str(request.scheme).startswith("sea_ice")
    moisture = humidity.specific_humidity(
        relative_humidity=np.resize([50, 75, 98, 85, 60], count), air_temperature=sst - difference
    )
    inputs = {
        "wind_speed": wind,
        "air_temperature": sst - difference,
        "specific_humidity": moisture.round(5),
        "sst": sst,
        "pressure": np.resize([1013, 960, 1040, 1000, 1020, 990, 1008], count),
        "wind_height": heights[:, 0],
        "temperature_height": heights[:, 1],
        "humidity_height": heights[:, 2],
    }
    if any(option.name == "cool_skin" and option.code for option in request.options):
        inputs["shortwave_down"] = np.resize([0, 150, 900, 0, 400, 0, 50], count)
        inputs["longwave_down"] = np.resize([300, 370, 420, 340, 390], count)
    cases = xr.Dataset(coords={"case": 1 + np.arange(count)})
    cases["regime"] = ("case", list(map(_regime, wind, difference, heights[:, 0])))
    for name, values in inputs.items():
        unit = system_unit(QUANTITIES[name].kind, request.units)
        cases[name] = ("case", (values / unit.scale).round(9), {"units": unit.name})
    cases = cases.assign(call(request._replace(outputs=(*MAIN, "flag")), cases, {}).data_vars)
    air = {name: inputs[name] for name in ("air_temperature", "specific_humidity", "pressure")}
    for name in OTHER_HUMIDITIES:  # They come last, since programs may count the columns.
        values = _humidity_as(name, request, air, inputs["temperature_height"])
        cases[name] = (
            "case",
            values.round(9),
            {"units": system_unit(QUANTITIES[name].kind, "si").name},
        )
    return cases


def _humidity_as(name: str, request: Request, air: dict[str, Array], height: Array) -> Array:
    """Return the form from which the scheme gets the same specific humidity.

    Where the air is just beyond saturation, the wet bulb stops at the air's temperature.
    """
    scheme: Any = request.scheme
    if name != "wet_bulb_temperature":
        return np.asarray(getattr(humidity, name)(scheme=scheme, temperature_height=height, **air))
    others = {"air_temperature": air["air_temperature"], "pressure": air["pressure"]}
    converting = Request(Task(name, "humidity", (), (), ("temperature_height",)), scheme)
    converting = converting._replace(outputs=("specific_humidity",))
    low, high = air["air_temperature"] - 16.0, air["air_temperature"] + 0.0
    for _ in range(45):
        middle = (low + high) / 2
        keywords = {name: middle, "temperature_height": height, **others}
        moisture = call(converting, None, keywords, on_invalid="ignore")["specific_humidity"]
        is_above = moisture > air["specific_humidity"]
        low, high = np.where(is_above, low, middle), np.where(is_above, middle, high)
    return np.asarray(high)


def inputs_of(cases: xr.Dataset) -> dict[str, Array]:
    """Return the inputs, with specific humidity as the only humidity."""
    names = [
        str(name) for name in cases if name not in ("regime", "flag", *MAIN, *OTHER_HUMIDITIES)
    ]
    return {name: cases[name].values for name in names}


def _regime(wind: float, difference: float, height: float) -> str:
    edges = [0, *_BANDS, 120]
    band = int(np.searchsorted(_BANDS, wind, side="right"))
    stability = "neutral"
    if difference != 0:
        stability = "unstable" if difference > 0 else "stable"
    if abs(difference) > 4:
        stability = f"very {stability}"
    sensors = "sensors at 10 m" if height == 10 else "other heights"
    return f"wind {edges[band]:g} to {edges[band + 1]:g} m/s | {stability} | {sensors}"
