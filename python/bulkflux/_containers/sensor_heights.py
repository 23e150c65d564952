"""What a labelled array says of its sensor: its height, and the sense of a direction."""

import re
from collections.abc import Collection, Hashable, Mapping
from typing import TYPE_CHECKING

from bulkflux._base.axes import is_vertical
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


def levels_of(array: "DataArray") -> list["DataArray"]:
    """Return an array's own vertical coordinates.

    xarray gives every array every scalar coordinate, so an array from a file must name its own.
    """
    named = array.encoding.get("coordinates", array.attrs.get("coordinates"))
    own = (
        list(array.coords)
        if named is None and "source" not in array.encoding
        else str(named).split()
    )
    keys = [*array.dims, *(key for key in own if key in array.coords and not array[key].ndim)]
    return [array[key] for key in keys if key not in HEIGHT_OF.values() and is_vertical(array[key])]


def height_of(array: "DataArray") -> float | None:
    """Return the height above the sea in metres, which is negative below it, if one is stated."""
    for key in ("installed_height", "sensor_height", "height", "level_desc"):
        if found := re.fullmatch(f"{_METRES}?", str(array.attrs.get(key)).strip()):
            return float(found[1])
    for level in levels_of(array):
        unit = find_unit("length", str(level.attrs.get("units", "")))
        if level.size == 1 and unit and level.dtype.kind in "iuf":
            usual = "down" if str(level.name).lower().startswith("dep") else "up"
            sign = -1 if str(level.attrs.get("positive", usual)).lower() == "down" else 1
            return sign * float(f"{float(level.values.flat[0]):.7g}") * unit.scale
    found = re.search(rf"(?:^|\bat ){_METRES}\b", str(array.attrs.get("long_name")))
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
