"""Units: the ones we know for each kind of quantity, their spellings, and their factors.

General parsers misread real files (`mb` as millibarn, `M/S` as molar per siemens), so a spelling
is reduced to symbols and powers and must then be in the table of its kind.
"""

import re
from functools import cache, lru_cache
from math import pi
from typing import NamedTuple

from bulkflux._base.errors import InputError, listed, nearest

SYSTEMS = ("si", "cgs")
_HOUR, _DAY = 3600.0, 86400.0
_LANGLEY = 41860.0  # J m-2, with the 4.186 J calorie of Kondo and of the MRI.COM manual


class Unit(NamedTuple):
    """A value in this unit, times `scale`, plus `offset`, is in the kernel's unit."""

    name: str
    scale: float
    offset: float = 0.0


# Each kind's SI unit comes first and its CGS unit second, unless `_ONE_SYSTEM` names the kind.
_SCALES: dict[str, dict[str, float]] = {
    "speed": {
        "m s-1": 1, "cm s-1": 0.01, "knot": 1852 / _HOUR, "km h-1": 1000 / _HOUR,
        "mile h-1": 0.44704, "ft s-1": 0.3048, "mm s-1": 0.001, "m day-1": 1 / _DAY,
        "cm day-1": 0.01 / _DAY,
    },
    "temperature": {"degC": 1, "K": 1, "degF": 5 / 9},
    "pressure": {
        "hPa": 1, "Pa": 0.01, "kPa": 10, "mbar": 1, "bar": 1000, "atm": 1013.25,
        "inHg": 33.86389, "mmHg": 1.333224, "N m-2": 0.01, "dyn cm-2": 0.001, "dbar": 100,
    },
    "specific humidity": {"kg kg-1": 1, "g g-1": 1, "g kg-1": 0.001, "1": 1, "1e-3": 0.001},
    "relative humidity": {"%": 1, "1": 100},
    "fraction": {"1": 1, "%": 0.01, "okta": 0.125, "tenths": 0.1},
    "length": {"m": 1, "cm": 0.01, "mm": 0.001, "km": 1000, "ft": 0.3048},
    "area": {"m2": 1, "cm2": 1e-4, "km2": 1e6},
    "angle": {"degree": 1, "radian": 180 / pi},
    "duration": {"s": 1, "min": 60, "h": _HOUR, "day": _DAY},
    "stress": {"N m-2": 1, "dyn cm-2": 0.1, "Pa": 1},
    "heat flux": {
        "W m-2": 1, "erg s-1 cm-2": 0.001, "ly day-1": _LANGLEY / _DAY, "ly min-1": _LANGLEY / 60,
        "cal cm-2 day-1": _LANGLEY / _DAY, "kW m-2": 1000, "mW m-2": 0.001, "J m-2 s-1": 1,
        "MJ m-2 day-1": 1e6 / _DAY, "J m-2 h-1": 1 / _HOUR, "J m-2 day-1": 1 / _DAY,
        "J m-2/3h": 1 / (3 * _HOUR), "J m-2/6h": 1 / (6 * _HOUR),
    },
    "water flux": {  # A depth is one of water of 1 g cm-3.
        "kg m-2 s-1": 1, "cm s-1": 10, "mm day-1": 1 / _DAY, "mm h-1": 1 / _HOUR, "mm s-1": 1,
        "mm min-1": 1 / 60, "m s-1": 1000, "m h-1": 1000 / _HOUR, "m day-1": 1000 / _DAY,
        "cm h-1": 10 / _HOUR, "inch day-1": 25.4 / _DAY,
        "cm day-1": 10 / _DAY, "m year-1": 1000 / (365.25 * _DAY), "g cm-2 s-1": 10,
        "kg m-2 h-1": 1 / _HOUR, "kg m-2 day-1": 1 / _DAY, "inch h-1": 25.4 / _HOUR,
        "m/3h": 1000 / (3 * _HOUR), "m/6h": 1000 / (6 * _HOUR),
    },
    "heat flux per degree": {"W m-2 K-1": 1, "erg s-1 cm-2 K-1": 0.001},
    "specific heat": {"J kg-1 K-1": 1, "erg g-1 K-1": 1e-4},
    "specific energy": {"J kg-1": 1, "erg g-1": 1e-4},
    "density": {"kg m-3": 1, "g cm-3": 1000},
    "salinity": {"1e-3": 1, "psu": 1, "g kg-1": 1, "1": 1},
    "temperature difference": {"K": 1, "degC": 1, "delta_degC": 1},
    "warming rate": {"K s-1": 1, "K day-1": 1 / _DAY},
    "salinity rate": {"1e-3 s-1": 1, "psu s-1": 1, "psu day-1": 1 / _DAY},
    "heat content": {"J m-2": 1, "erg cm-2": 0.001},
    "impulse": {"N s m-2": 1, "dyn s cm-2": 0.1},
    "number": {"1": 1},
    "diffusivity": {"m2 s-1": 1, "cm2 s-1": 1e-4, "mm2 s-1": 1e-6},
    "rate": {"s-1": 1, "radian s-1": 1, "Hz": 1, "h-1": 1 / _HOUR, "day-1": 1 / _DAY,
             "m s-1 m-1": 1, "m s-1 km-1": 0.001},
    "squared rate": {"s-2": 1, "radian2 s-2": 1},
    "frequency": {"Hz": 1, "s-1": 1, "kHz": 1000, "min-1": 1 / 60, "h-1": 1 / _HOUR},
    "velocity dissipation": {"m2 s-3": 1, "cm2 s-3": 1e-4, "W kg-1": 1},
    "temperature dissipation": {"K2 s-1": 1},
    "humidity dissipation": {"s-1": 1, "kg2 kg-2 s-1": 1, "g2 kg-2 s-1": 1e-6},
    "spectrum": {  # Of the wind, the temperature or the humidity
        "m2 s-1": 1, "cm2 s-1": 1e-4, "m2 s-2 Hz-1": 1, "cm2 s-2 Hz-1": 1e-4, "K2 s": 1,
        "K2 Hz-1": 1, "Hz-1": 1, "kg2 kg-2 Hz-1": 1, "g2 kg-2 Hz-1": 1e-6,
    },
}  # fmt: skip
_ONE_SYSTEM = {
    "temperature", "pressure", "relative humidity", "fraction", "angle", "duration", "salinity",
    "temperature difference", "warming rate", "salinity rate", "number", "rate", "squared rate",
    "frequency", "temperature dissipation", "humidity dissipation",
}  # fmt: skip
# The units that get mistaken for one another. Nobody measures wind in metres a day.
USUAL_UNITS = {
    "m s-1", "cm s-1", "degC", "K", "degF", "hPa", "Pa", "kPa", "inHg", "kg kg-1", "g kg-1", "%",
    "1", "m", "cm", "W m-2", "erg s-1 cm-2", "kg m-2 s-1", "mm h-1", "mm day-1", "N m-2",
    "dyn cm-2", "kg m-3", "g cm-3",
}  # fmt: skip
_ZEROS = {"K": -273.15, "degF": -160 / 9}  # Of the temperature scales, in degC

_SYMBOLS = {
    "m": "meter metre", "cm": "centimeter centimetre", "mm": "millimeter millimetre",
    "km": "kilometer kilometre", "ft": "foot feet", "inch": "in inches", "mile": "mi",
    "s": "sec second", "min": "minute", "h": "hr hour", "day": "d dy", "year": "yr",
    "kg": "kilogram", "g": "gram gm gr", "knot": "kt kn kts", "n": "newton", "dyn": "dyne",
    "pa": "pascal", "hpa": "hectopascal", "kpa": "kilopascal", "mbar": "mb millibar milibar",
    "bar": "", "dbar": "decibar", "mw": "milliwatt",
    "w": "watt", "kw": "kilowatt", "j": "joule", "mj": "megajoule", "erg": "", "ly": "langley",
    "cal": "calorie", "k": "kelvin", "radian": "rad", "%": "percent pct percentage",
    "hz": "hertz", "khz": "kilohertz",
}  # fmt: skip
_WHOLE_SPELLINGS = {
    "degC": r"(deg(ree)?s?|[°ºo])?(c|celsius|centigrade)|℃",
    "degF": r"(deg(ree)?s?|[°ºo])?(f|fahrenheit)|℉",
    "delta_degC": r"deltadeg(ree)?(c|celsius)",
    "K": r"(deg(ree)?s?|[°º])(k|kelvin)",
    "degree": r"(deg(ree)?s?|[°º])(t|true|n|north|e|east|\(?(clockwise)?(from)?(true)?north\)?)?",
    "1": r"1|-|fraction|dimensionless|unitless|none|[(\[]?0(-|to|\.\.)1[)\]]?|proportion",
    "1e-3": r"1e-0*3|0\.001|ppt|‰",
    "psu": r"psu|pss-?(78)?",
    "%": r"%rh|rh%",
    "mile h-1": r"mph",
    "km h-1": r"kph|kmh",
    "m s-1": r"mps",
    "inHg": r"in(ch)?(es)?hg",
    "mmHg": r"(mm|millimeter)hg|torr",
}
_PLAIN = str.maketrans("⁻−–¹²³·⋅*._／％", "---123     /%", "^{}()")

Signature = tuple[tuple[str, int], ...]


@cache
def _symbol_of() -> dict[str, str]:
    return {
        word + plural: symbol
        for plural in ("s", "")
        for symbol, words in _SYMBOLS.items()
        for word in [symbol, *words.split()]
        if len(word) > 2 or not plural
    }


def _factors(word: str) -> list[str]:
    """Return the symbols in a word: one, or two that are run together as in 'Wm-2'."""
    symbol_of = _symbol_of()
    if word in symbol_of:
        return [symbol_of[word]]
    for cut in range(1, len(word)):
        if word[:cut] in _SYMBOLS and word[cut:] in _SYMBOLS:
            return [word[:cut], word[cut:]]
    return [word]


@lru_cache(maxsize=1024)
def _signature(spelling: str) -> Signature:
    """Reduce a spelling to its symbols and their powers, so that equal units compare equal."""
    text = spelling.strip().replace("MW", "megawatt").lower()
    for unit, pattern in _WHOLE_SPELLINGS.items():
        if re.fullmatch(pattern, re.sub(r"\s+|[_.]+(?!\d)", "", text)):
            return ((unit.lower(), 1),) if " " not in unit else _signature(unit)
    text = re.sub(r"\s*\*\*\s*", "", text).translate(_PLAIN)
    text = re.sub(r"square ([a-z]+)", r"\g<1>2", re.sub(r"\bper\b", "/", text))
    powers = []
    for position, part in enumerate(re.sub(r"^1\s*/", "/", text).split("/")):
        sign = -1 if position else 1
        for word, power, stray in re.findall(r"([a-z%]+)(-?\d)?|(\S)", part):
            *first, last = _factors(word or stray)
            powers += [(symbol, sign) for symbol in first] + [(last, sign * int(power or 1))]
    return tuple(sorted(powers))


@cache
def units_of(kind: str) -> tuple[Unit, ...]:
    zeros = _ZEROS if kind == "temperature" else {}
    return tuple(
        Unit(name, float(scale), zeros.get(name, 0.0)) for name, scale in _SCALES[kind].items()
    )


def system_unit(kind: str, system: str) -> Unit:
    units = units_of(kind)
    return units[1] if system == "cgs" and kind not in _ONE_SYSTEM else units[0]


def with_unit(value: float, unit: str) -> str:
    """Leave out a unit that is itself a number: "35 1e-3" would confuse."""
    return f"{value:g}" if unit in ("1", "1e-3") else f"{value:g} {unit}"


def find_unit(kind: str, spelling: str) -> Unit | None:
    signature = _signature(spelling[:100])
    return next((unit for unit in units_of(kind) if _signature(unit.name) == signature), None)


def is_unit(spelling: str) -> bool:
    return any(find_unit(kind, spelling) for kind in _SCALES)


def parse_unit(kind: str, spelling: object, subject: str) -> Unit:
    """Return the unit that a spelling means for `subject`, or refuse it."""
    unit = find_unit(kind, str(spelling))
    if unit is None:
        known = listed((repr(unit.name) for unit in units_of(kind)), "or")
        raise InputError(f"{subject} has the unit {spelling!r}; a unit of {kind} is {known}.")
    return unit


def unit_pair(from_unit: str, to_unit: str) -> tuple[Unit, Unit]:
    """Return two units of one kind by their spellings, or refuse them."""
    for kind in _SCALES:
        source, target = find_unit(kind, from_unit), find_unit(kind, to_unit)
        if source and target:
            return source, target
    raise _no_conversion(from_unit, to_unit)


def _no_conversion(from_unit: str, to_unit: str) -> InputError:
    for spelling in (from_unit, to_unit):
        if not is_unit(spelling):
            names = dict.fromkeys(name for scales in _SCALES.values() for name in scales)
            return InputError(f"{spelling!r} is not a known unit. {nearest(spelling, names)}")
    kind = next(kind for kind in _SCALES if find_unit(kind, from_unit))
    known = listed((repr(unit.name) for unit in units_of(kind)), "or")
    return InputError(f"Cannot convert {from_unit!r} to {to_unit!r}: {kind} converts to {known}.")
