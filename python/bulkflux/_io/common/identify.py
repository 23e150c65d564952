"""Which input a variable is, by its name, its standard name and its maker's conventions."""

import re
from dataclasses import dataclass
from functools import cache
from math import nan

from bulkflux._base.description import FILE, Fact
from bulkflux._base.quantities import QUANTITIES
from bulkflux._base.units import find_unit
from bulkflux._containers import sensor_heights
from bulkflux._io.common import makers
from bulkflux._io.common.names import (
    BROAD_NAME,
    OWN_NAME,
    SKIN,
    TOWARDS_NAMES,
    USUAL_NAME,
    height_in_name,
    known_names,
    name_key,
    split_label,
)
from bulkflux._io.common.types import Variable

# The tables that go with NOAA's COARE programs: their names, and the units that they leave out.
COARE_MARKS = {"u", "zu", "zt"}
_COARE = {
    "u": ("wind_speed", "m s-1"), "t": ("air_temperature", "degC"), "ts": ("sst", "degC"),
    "zu": ("wind_height", "m"), "zt": ("temperature_height", "m"), "zq": ("humidity_height", "m"),
    "rs": ("shortwave_down", "W m-2"), "rl": ("longwave_down", "W m-2"), "ss": ("salinity", "psu"),
    "rain": ("precipitation", "mm h-1"), "p": ("pressure", "hPa"),
}  # fmt: skip
_STATISTIC = re.compile(
    r"[\s_.-](stddev|std|sd|stdev|error|qc|flag|quality|max|min)(_\d+)?$", re.IGNORECASE
)
_MODIFIERS = (" standard_error", " status_flag", " number_of_observations", " detection_minimum")
# CF's standard names for an input in another convention
_CONVENTIONS = {
    "humidity_mixing_ratio": ("specific_humidity", makers.MIXING_RATIO),
    "x_wind": ("wind_u", makers.ALONG_GRID),
    "y_wind": ("wind_v", makers.ALONG_GRID),
    "grid_eastward_wind": ("wind_u", makers.ALONG_GRID),
    "grid_northward_wind": ("wind_v", makers.ALONG_GRID),
}
_HEIGHT_WORDS = re.compile(
    r"^\d+[-_ ]?(m|meter|metre)[_ ]|[_ ]at[_ ]\d+[_ ]?m(eters?)?$|^near_surface_"
)
_ANY_HUMIDITY = ("humidity", "hum")


@dataclass(frozen=True)
class Match:
    variable: Variable
    rank: int
    unit: Fact | None = None
    height: Fact | None = None  # m; NaN where makers differ
    convention: Fact | None = None  # One of those in `makers`
    remark: str = ""

    @property
    def unit_name(self) -> str:
        return str(self.unit.value) if self.unit else ""


def identify(variable: Variable, coare: bool) -> tuple[str | None, Match]:
    """Return the input that a variable is, if any, and what is said of it."""
    stem, label_unit, label_height = split_label(variable.name)
    unit = _first_fact((variable.unit or label_unit or None, FILE))
    name, rank, implied = _by_names(stem, variable.standard_name)
    meaning = variable.meaning or makers.NONE
    convention = _convention(variable, stem, unit)
    if variable.meaning:
        name, implied = meaning.input or None, None
        rank = USUAL_NAME if meaning.second_best else OWN_NAME
        unit = unit or _first_fact((meaning.unit or None, variable.maker))
    elif coare and name_key(stem) in _COARE:
        name, rank = _COARE[name_key(stem)][0], USUAL_NAME
        unit = unit or Fact(_COARE[name_key(stem)][1], "COARE")
    if unit and (sensor_heights.TOWARDS.search(unit.value) or unit.value.lower() == "from"):
        unit = None  # As in "direction (towards)"
    if unit and name in ("latitude", "longitude") and unit.value.lower() in ("x", "y"):
        unit = None  # As in "Longitude (x)"
    name = _humidity_by_unit(name, stem, unit.value if unit else "")
    if _only_resembles(name, variable):
        name = None
    if name == "sst" and "skin" in variable.standard_name.lower():
        rank = SKIN
    height = _first_fact(
        (variable.height, FILE),
        (label_height, FILE),
        (meaning.height, variable.maker),
        (implied, "its name"),
        (height_in_name(variable.name), "its name"),
    )
    if implied and height and abs(height.value - implied) > 0.01:  # Its name and its file disagree.
        height = Fact(nan)
    return name, Match(variable, rank, unit, height, convention)


def _first_fact(*stated: tuple[object, str]) -> Fact | None:
    return next((Fact(value, origin) for value, origin in stated if value is not None), None)


def _by_names(stem: str, standard: str) -> tuple[str | None, int, float | None]:
    """A standard name counts for more than a name, unless the name is our own."""
    unknown = (None, BROAD_NAME, None)
    name, rank, implied = known_names().get(name_key(stem), unknown)
    if standard in ("", "unknown") or (rank == OWN_NAME and name != "potential_temperature"):
        return name, rank, implied
    bare = _HEIGHT_WORDS.sub("", standard.lower())
    by_standard, standard_rank, _ = known_names().get(name_key(bare), unknown)
    if standard in _CONVENTIONS:
        by_standard = _CONVENTIONS[standard][0]
    if by_standard == name or (not by_standard and name and _says_no_more(bare, name)):
        return name, rank, implied
    return by_standard, max(standard_rank, USUAL_NAME), None


def _says_no_more(standard: str, name: str) -> bool:
    """Many files have a standard name that is not CF's, and only rewords the input."""
    return set(re.findall("[a-z]+", standard)) <= _vocabulary(name)


@cache
def _vocabulary(name: str) -> set[str]:
    quantity = QUANTITIES[name]
    words = f"{name} {quantity.standard_names} {quantity.description} {quantity.aliases}"
    general = {
        "at",
        "of",
        "m",
        "meter",
        "metre",
        "u",
        "v",
        "component",
        "velocity",
        "mean",
        "total",
    }
    return set(re.findall("[a-z]+", words.lower())) | general


def _convention(variable: Variable, stem: str, unit: Fact | None) -> Fact | None:
    keys = {name_key(stem), name_key(variable.standard_name)}
    says_towards = unit and sensor_heights.TOWARDS.search(unit.value)
    if variable.towards or says_towards or not keys.isdisjoint(TOWARDS_NAMES):
        return Fact(makers.TOWARDS)
    if variable.standard_name in _CONVENTIONS:
        return Fact(_CONVENTIONS[variable.standard_name][1])
    if variable.meaning and variable.meaning.convention:
        return Fact(variable.meaning.convention, variable.maker)
    return None


def _humidity_by_unit(name: str | None, stem: str, unit: str) -> str | None:
    """Makers differ on which humidity a name such as Qair means, but the unit settles it."""
    forms = ("specific_humidity", "relative_humidity")
    if stem in forms or not (name in forms or (not name and name_key(stem) in _ANY_HUMIDITY)):
        return name
    fitting = [form for form in forms if find_unit(QUANTITIES[form].kind, unit)]
    return fitting[0] if len(fitting) == 1 else name


def _only_resembles(name: str | None, variable: Variable) -> bool:
    """Return whether a variable is a statistic or an anomaly of an input, or a mask of land."""
    standard = variable.standard_name.strip()
    if _STATISTIC.search(variable.name) or standard.endswith((*_MODIFIERS, "_anomaly")):
        return True
    if name == "potential_temperature":  # More often it is the water's.
        return standard != "air_potential_temperature"
    return name == "mask" and standard.startswith("land") and not variable.meaning
