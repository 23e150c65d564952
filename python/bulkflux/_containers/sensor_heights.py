"""What a labelled array says of its sensor: its height, and the sense of a direction."""

import re
from collections.abc import Collection, Hashable, Mapping
from typing import TYPE_CHECKING

import numpy as np

from bulkflux._base.arrays import Array
from bulkflux._base.axes import marks_vertical
from bulkflux._base.errors import InputError, warn
from bulkflux._base.quantities import HUMIDITIES, WINDS
from bulkflux._base.units import find_unit
from bulkflux._containers.unwrap import Field, is_xarray

if TYPE_CHECKING:
    from xarray import DataArray

HEIGHT_OF = {
    **dict.fromkeys(WINDS, "wind_height"),
    "air_temperature": "temperature_height",
    "potential_temperature": "temperature_height",
    **dict.fromkeys(HUMIDITIES, "humidity_height"),
}
TOWARDS = re.compile(r"towards?\b|oceanographic|(blow\w*|wind)[ _]to(\b|_)", re.IGNORECASE)
_METRES = r"(-?\d+(?:\.\d*)?)[ -]?(?:meters?|metres?|m)"
_HEIGHT_ATTRIBUTES = {
    "installed_height": 1, "sensor_height": 1, "height": 1, "level_desc": 1, "sensor_depth": -1,
}  # fmt: skip
_LEAST_CODE = 999  # A height of -9999 is one that is not known.


def levels_of(array: "DataArray") -> list["DataArray"]:
    """Return an array's own vertical coordinates.

    xarray gives every array every scalar coordinate, so an array from a file must name its own.
    """
    named = array.encoding.get("coordinates", array.attrs.get("coordinates"))
    known = array.coords.variables
    own = known if named is None and "source" not in array.encoding else str(named).split()
    keys = [*array.dims, *(key for key in own if key in known and not known[key].ndim)]
    return [
        array[key]
        for key in keys
        if key not in HEIGHT_OF.values()
        and marks_vertical(key, known[key].attrs if key in known else {})
    ]


def height_of(array: "DataArray") -> float | None:
    """Return the height above the sea in metres, which is negative below it, if one is stated."""
    attrs = array.attrs
    for key, sign in [pair for pair in _HEIGHT_ATTRIBUTES.items() if pair[0] in attrs]:
        found = re.fullmatch(f"{_METRES}?", str(attrs[key]).strip())
        if found and abs(float(found[1])) < _LEAST_CODE:
            return sign * float(found[1])
    for level in levels_of(array):
        heights = heights_along(level)
        if heights is not None and heights.size == 1:
            height = float(heights.flat[0])
            return None if np.isnan(height) or abs(height) in (999, 9999, 99999) else height
    words = (str(attrs.get(key, "")) for key in ("long_name", "description", "standard_name"))
    return next((h for text in words if text and (h := height_in_words(text)) is not None), None)


def heights_along(level: "DataArray") -> Array | None:
    """Return the heights of a vertical coordinate in metres, if it has a unit of length."""
    unit = find_unit("length", str(level.attrs.get("units", "")))
    if not unit or level.dtype.kind not in "iuf":
        return None
    deep = str(level.name).lower().startswith("dep") or level.attrs.get("standard_name") == "depth"
    sign = -1 if str(level.attrs.get("positive", "down" if deep else "")).lower() == "down" else 1
    values = level.values
    exact = values.astype(str).astype(float) if values.dtype == np.float32 else values
    result: Array = sign * unit.scale * exact
    return result


def height_in_words(text: str) -> float | None:
    """As in "2-meter_air_temperature", "TEMP at 2 M" and "Wind (10 m above ground)"."""
    pattern = rf"(?:^|\bat |\(){_METRES}(?![a-z0-9/^*-]| s| h(?!eight)| per)"
    found = re.search(pattern, text.replace("_", " ").lower())
    return float(found[1]) if found else None


def blows_towards(attrs: Mapping[Hashable, object]) -> bool:
    words = (attrs.get(key, "") for key in ("standard_name", "long_name"))
    return bool(TOWARDS.search(" ".join(map(str, words))))


def check_sensors(fields: Mapping[str, Field], given: Collection[str]) -> None:
    """Refuse, or warn of, what fields say of their sensors and the call would ignore."""
    for name, field in fields.items():
        if name == "wind_from_direction" and blows_towards(field.attrs):
            raise InputError(
                "wind_from_direction is described as the direction that the wind blows to. "
                "Pass its Dataset through bulkflux.read, which turns it."
            )
        key = HEIGHT_OF.get(name)
        if key is None or key in given or not is_xarray(field.labelled):
            continue
        if key != "humidity_height" or "temperature_height" not in given:
            remedy = f"{key}, or pass the whole Dataset of bulkflux.read"
            warn_if_not_at_10_m(name, fields[name].labelled, remedy)


def warn_if_not_at_10_m(name: str, array: "DataArray", remedy: str) -> None:
    key = HEIGHT_OF[name]
    height = float(array[key]) if key in array.coords and not array[key].ndim else height_of(array)
    if height not in (None, 10):
        warn(f"{name} is described as at {height:g} m, but 10 m is used. Give {remedy}.")
