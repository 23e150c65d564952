"""The sun's height, radiation from cloud cover, the sea's albedo, and a day's cycle of sunlight.

Each function takes its inputs by keyword, or from a Dataset, DataFrame or mapping, and treats
containers, units, and missing or impossible values as `bulkflux.fluxes` does. `time` holds dates in
UTC, and by default is that of labelled inputs; `day_of_year` and `time_of_day` (s) can stand for
it. `latitude` and `longitude` (east) are in degrees, and `cloud_fraction` is from 0 to 1.
"""

from collections.abc import Mapping
from typing import Any

from bulkflux._api.dispatch import Data, call
from bulkflux._api.physics_options import AlbedoFormula, LongwaveFormula, with_physics_options
from bulkflux._base.errors import InputError
from bulkflux._containers.unwrap import Values
from bulkflux._engine.plan import Request, Task

__all__ = [
    "albedo",
    "daily_cycle",
    "longwave_down",
    "longwave_net",
    "shortwave_down",
    "solar_altitude",
]

_Units = Mapping[str, str] | None
_PLACE = ("latitude", "longitude", "day_of_year", "time_of_day")
_AIR = (
    "cloud_fraction", "latitude", "sst", "air_temperature", "pressure", "specific_humidity",
    "relative_humidity", "dew_point", "vapor_pressure", "wet_bulb_temperature",
)  # fmt: skip


def _compute(
    function: str,
    output: str,
    names: tuple[str, ...],
    data: Data | None,
    inputs: Mapping[str, Values | None],
    input_units: _Units,
    albedo_formula: str | None = None,
    longwave_formula: str = "clark",
) -> Any:
    """Only `names` are taken, so that what `data` has measured does not replace the formula."""
    task = Task(function, "radiation", (output,), (output,), only_inputs=("mask", *names))
    request = with_physics_options(Request(task, "kondo"), False, albedo_formula, longwave_formula)
    return call(request, data, inputs, input_units)[output]


def solar_altitude(
    data: Data | None = None, /, *, input_units: _Units = None, **inputs: Values | None
) -> Any:
    """Return the sun's height in degrees, negative at night, from time, latitude and longitude.

    There is no equation of time, so the sun may be up to 17 minutes early or late.

    >>> from bulkflux import radiation
    >>> print(f"{radiation.solar_altitude(time='2021-06-21T12:00', latitude=45, longitude=0):.1f}")
    68.5
    """
    return _compute("solar_altitude", "solar_altitude", _PLACE, data, inputs, input_units)


def shortwave_down(
    data: Data | None = None, /, *, input_units: _Units = None, **inputs: Values | None
) -> Any:
    """Return the sunlight at that instant in W m-2, from cloud_fraction, time and place.

    The clear sky is that of Rosati and Miyakoda (1988), and the factor for cloud Reed's (1977).

    >>> from bulkflux import radiation
    >>> noon = {"time": "2021-06-21T12:00", "latitude": 45, "longitude": 0}
    >>> print(f"{radiation.shortwave_down(cloud_fraction=0, **noon):.0f}")
    999
    """
    names = ("cloud_fraction", *_PLACE)
    return _compute("shortwave_down", "shortwave_down", names, data, inputs, input_units)


def daily_cycle(
    data: Data | None = None, /, *, input_units: _Units = None, **inputs: Values | None
) -> Any:
    """Return the mean sunlight over `step_length` seconds from `time`, in W m-2.

    `daily_mean_shortwave` is the mean of that day in UTC: hold it through the day, and the day's
    steps average to it (Bernie et al. 2007).

    >>> from bulkflux import radiation
    >>> hour = {"time": "2021-06-21T11:00", "step_length": 3600, "latitude": 45, "longitude": 0}
    >>> print(f"{radiation.daily_cycle(daily_mean_shortwave=200, **hour):.0f}")
    503
    """
    names = ("daily_mean_shortwave", "step_length", *_PLACE)
    return _compute("daily_cycle", "shortwave_down", names, data, inputs, input_units)


def albedo(
    data: Data | None = None,
    /,
    *,
    formula: AlbedoFormula = "large_yeager",
    input_units: _Units = None,
    **inputs: Values | None,
) -> Any:
    """Return the share of the sunlight that the sea reflects.

    "large_yeager" goes by latitude. "briegleb" and "taylor" are for the direct beam, and go by
    time and place. "payne" also takes shortwave_down, or cloud_fraction. Those three give 0.06
    at night.

    >>> from bulkflux import radiation
    >>> print(f"{radiation.albedo(latitude=60):.4f}")
    0.0745
    """
    if formula is None:
        raise InputError("Name a formula, such as 'large_yeager' or 'payne'.")
    names = ("shortwave_down", "cloud_fraction", *_PLACE)
    return _compute("albedo", "albedo", names, data, inputs, input_units, albedo_formula=formula)


def longwave_net(
    data: Data | None = None,
    /,
    *,
    formula: LongwaveFormula = "clark",
    input_units: _Units = None,
    **inputs: Values | None,
) -> Any:
    """Return the net longwave radiation into the sea, in W m-2.

    It takes cloud_fraction, sst, air_temperature, a humidity and pressure, and for "clark" and
    "hastenrath" the latitude.

    >>> from bulkflux import radiation
    >>> air = {"sst": 20, "air_temperature": 18, "vapor_pressure": 15, "latitude": 30}
    >>> print(f"{radiation.longwave_net(cloud_fraction=0.5, **air):.1f}")
    -78.1
    """
    return _compute("longwave_net", "longwave_net", _AIR, data, inputs, input_units, None, formula)


def longwave_down(
    data: Data | None = None,
    /,
    *,
    formula: LongwaveFormula = "clark",
    input_units: _Units = None,
    **inputs: Values | None,
) -> Any:
    """Return the longwave radiation, in W m-2, from which the kernel gets that `longwave_net`.

    >>> from bulkflux import radiation
    >>> air = {"sst": 20, "air_temperature": 18, "vapor_pressure": 15, "latitude": 30}
    >>> print(f"{radiation.longwave_down(cloud_fraction=0.5, **air):.0f}")
    338
    """
    return _compute(
        "longwave_down", "longwave_down", _AIR, data, inputs, input_units, None, formula
    )
