"""Conversions among the forms of humidity, exactly as a scheme makes them.

Each function takes one of `specific_humidity` (kg kg-1), `relative_humidity` (%), `dew_point`
(degC), `vapor_pressure` (hPa) and `wet_bulb_temperature` (degC) by keyword; `air_temperature`
(degC) where relative humidity or the wet bulb is involved; `pressure` (1013.25 hPa by default); and
`temperature_height` (10 m), to which "coare3p6" reduces that pressure. `scheme` picks the
saturation formula, and `input_units` declares other units. Containers, missing values and
impossible values are treated as in `bulkflux.fluxes`.
"""

from collections.abc import Mapping
from typing import Any

from bulkflux._api.dispatch import call
from bulkflux._containers.unwrap import Values
from bulkflux._engine.plan import Request, Task

__all__ = [
    "dew_point",
    "relative_humidity",
    "saturation_vapor_pressure",
    "specific_humidity",
    "vapor_pressure",
]

_Units = Mapping[str, str] | None


def _convert(
    output: str, scheme: str, input_units: _Units, inputs: Mapping[str, Values | None]
) -> Any:
    task = Task(output, "humidity", (output,), (output,), further_inputs=("temperature_height",))
    return call(Request(task, scheme), None, inputs, input_units)[output]


def saturation_vapor_pressure(
    air_temperature: Values,
    *,
    pressure: Values | None = None,
    scheme: str = "kondo",
    input_units: _Units = None,
) -> Any:
    """Return the saturation vapour pressure over pure water, in hPa.

    >>> from bulkflux import humidity
    >>> print(f"{humidity.saturation_vapor_pressure(20):.2f}")
    23.38
    """
    inputs = {"air_temperature": air_temperature, "pressure": pressure}
    return _convert("saturation_vapor_pressure", scheme, input_units, inputs)


def specific_humidity(
    *, scheme: str = "kondo", input_units: _Units = None, **inputs: Values | None
) -> Any:
    """Return the specific humidity, in kg kg-1.

    >>> from bulkflux import humidity
    >>> print(f"{humidity.specific_humidity(relative_humidity=75, air_temperature=18):.5f}")
    0.00956
    """
    return _convert("specific_humidity", scheme, input_units, inputs)


def relative_humidity(
    *, scheme: str = "kondo", input_units: _Units = None, **inputs: Values | None
) -> Any:
    """Return the relative humidity, in %.

    >>> from bulkflux import humidity
    >>> print(f"{humidity.relative_humidity(dew_point=13.5, air_temperature=18):.1f}")
    75.0
    """
    return _convert("relative_humidity", scheme, input_units, inputs)


def dew_point(*, scheme: str = "kondo", input_units: _Units = None, **inputs: Values | None) -> Any:
    """Return the dew point, in degC. Air drier than 1e-6 hPa gets the dew point of that.

    >>> from bulkflux import humidity
    >>> print(f"{humidity.dew_point(specific_humidity=0.01, pressure=1000):.2f}")
    14.00
    """
    return _convert("dew_point", scheme, input_units, inputs)


def vapor_pressure(
    *, scheme: str = "kondo", input_units: _Units = None, **inputs: Values | None
) -> Any:
    """Return the vapour pressure, in hPa.

    >>> from bulkflux import humidity
    >>> print(f"{humidity.vapor_pressure(dew_point=0):.3f}")
    6.108
    """
    return _convert("vapor_pressure", scheme, input_units, inputs)
