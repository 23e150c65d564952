"""Match a file's variables to inputs by name. An ambiguous name is unresolved, never guessed."""

import re
import shlex
import unicodedata
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from math import nan

from bulkflux._base.errors import listed
from bulkflux._base.quantities import HUMIDITIES, QUANTITIES, WINDS
from bulkflux._base.units import find_unit, is_unit
from bulkflux._containers.sensor_heights import TOWARDS
from bulkflux._engine import kernel
from bulkflux._io.common.types import ReadOptions, Unresolved, Variable

# The rank of a match, from the best to the weakest
CHOSEN, OWN_NAME, USUAL_NAME, BROAD_NAME = range(4)

POSITIONS = {"latitude", "longitude"}  # Inputs that also label a row
ALWAYS_USED = (*WINDS[:3], "air_temperature", "sst", *HUMIDITIES, "pressure")

# The tables that go with NOAA's COARE programs: their names, and the units that they leave out.
_COARE_MARKS = {"u", "zu", "zt"}
_COARE = {
    "u": ("wind_speed", "m s-1"), "t": ("air_temperature", "degC"), "ts": ("sst", "degC"),
    "zu": ("wind_height", "m"), "zt": ("temperature_height", "m"), "zq": ("humidity_height", "m"),
    "rs": ("shortwave_down", "W m-2"), "rl": ("longwave_down", "W m-2"), "ss": ("salinity", "psu"),
    "rain": ("precipitation", "mm h-1"), "p": ("pressure", "hPa"),
}  # fmt: skip
_TOWARDS = ("wd410", "windtodirection")  # Directions that the wind blows to
# Names that mean different things to different makers, and the inputs that they might be.
_AMBIGUOUS = {
    "u": "wind_speed wind_u", "v": "wind_v", "speed": "wind_speed", "spd": "wind_speed",
    "t": "air_temperature sst",
    "temp": "air_temperature sst", "temperature": "air_temperature sst", "at": "air_temperature",
    "ts": "sst", "skt": "sst", "tw": "sst", "surfacetemperature": "sst", "brtmp": "sst",
    "humidity": "relative_humidity specific_humidity", "hum": "relative_humidity specific_humidity",
}  # fmt: skip
_REQUIRED = (WINDS[:3], ("air_temperature",), ("sst",), HUMIDITIES)
_BRACKETS = re.compile(r"\s*(?:\(((?:[^()]|\([^()]*\))*)\)|\[([^\]]*)\])")
_HEIGHT = re.compile(r"(?:(?:at|@)[\s_]*)?(\d{1,3}(?:[.,]\d+)?)[\s_]*m", re.IGNORECASE)
_GAP = re.compile(r"[\s_]+in[\s_]+(?!hg)|[\s_/,]+", re.IGNORECASE)
_RATIO = re.compile(r"^(k?m|cm|g|kg|mm)_?(s|h|kg|day)$", re.IGNORECASE)  # Such as km_h for km/h
_STATISTIC = re.compile(
    r"[\s_.-](stddev|std|sd|stdev|error|qc|flag|quality)(_\d+)?$", re.IGNORECASE
)


@dataclass(frozen=True)
class Match:
    variable: Variable
    rank: int
    unit: str = ""
    height: float | None = None  # m; NaN where makers differ
    towards: bool = False


def name_key(name: str) -> str:
    """Return a name without its case, spacing and punctuation."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", name).lower())


@cache
def _known() -> dict[str, tuple[str, int, float | None]]:
    """Map the key of each known name to its input, its rank and the height that it implies."""
    known: dict[str, tuple[str, int, float | None]] = {}
    for name in [name for name in kernel.INPUTS if name != "time_of_day"]:
        quantity = QUANTITIES[name]
        for position, standard in enumerate(quantity.standard_names.split()):
            known[name_key(standard)] = (name, BROAD_NAME if position else USUAL_NAME, None)
        for alias, _, height in (word.partition("@") for word in quantity.aliases.split()):
            implied = float(height.replace("?", "nan")) if height else None
            known[name_key(alias)] = (name, USUAL_NAME, implied)
        known[name_key(name)] = (name, OWN_NAME, None)
    known = {name_key(name): (name, OWN_NAME, None) for name in kernel.OUTPUTS} | known
    return known | dict.fromkeys(_TOWARDS, ("wind_from_direction", BROAD_NAME, None))


@lru_cache(maxsize=4096)
def split_label(label: str) -> tuple[str, str, float | None]:
    """Split a label such as 'SST (°C)' or 'wind_4m_kt' into its name, unit and height."""
    label = unicodedata.normalize("NFKC", label[:200].replace("º", "°")).strip()
    unit, height = "", None
    for rounded, squared in _BRACKETS.findall(label):
        note = (rounded or squared).strip()
        if found := _HEIGHT.fullmatch(note):
            height = float(found[1].replace(",", "."))
        elif not unit or is_unit(note):
            unit = note
    name = _BRACKETS.sub("", label).strip()
    if name_key(name) in _known():
        return name, unit, height
    # Try each gap, from the last, as the end of the name.
    for gap in reversed(list(_GAP.finditer(name))):
        stem, tail = name[: gap.start()], name[gap.end() :]
        if name_key(stem) not in _known():
            continue
        kind = QUANTITIES[_known()[name_key(stem)][0]].kind
        if found := _HEIGHT.match(tail):
            rest = tail[found.end() :].strip(" _/,")
            if not rest or find_unit(kind, rest):
                return stem, unit or rest, float(found[1].replace(",", "."))
        elif not unit and not tail.isdigit():
            for spelling in (tail, _RATIO.sub(r"\1/\2", tail)):
                if spelling and find_unit(kind, spelling):
                    return stem, spelling, height
    return name, unit, height


def label_key(label: str) -> str:
    """Return the key of a label's name, without its unit and height."""
    return name_key(split_label(label)[0])


def is_known(label: str) -> bool:
    return label_key(label) in _known() or label_key(label) in _AMBIGUOUS


def _identify(variable: Variable, coare: bool) -> tuple[str | None, Match]:
    """Return the input that a variable is by its names, if any, and what its label says."""
    stem, unit, height = split_label(variable.name)
    name, rank, implied = _known().get(name_key(stem), (None, BROAD_NAME, None))
    unit = variable.unit or unit
    standard = variable.standard_name
    if coare and name_key(stem) in _COARE:
        name, usual_unit = _COARE[name_key(stem)]
        rank, unit = USUAL_NAME, unit or usual_unit
    elif standard and standard != "unknown" and rank != OWN_NAME:
        by_standard, standard_rank, _ = _known().get(name_key(standard), (None, BROAD_NAME, None))
        if by_standard != name:
            name, rank, implied = by_standard, max(standard_rank, USUAL_NAME), None
    if _only_resembles(name, variable):
        name = None
    towards = variable.towards or name_key(stem) in _TOWARDS or name_key(standard) in _TOWARDS
    if TOWARDS.search(unit) or unit.lower() == "from":  # As in "direction (towards)"
        towards, unit = unit.lower() != "from", ""
    height = next((h for h in (variable.height, height, implied) if h is not None), None)
    if implied and height and abs(height - implied) > 0.01:  # Its name and its file disagree.
        height = nan
    return name, Match(variable, rank, unit, height, towards)


def _only_resembles(name: str | None, variable: Variable) -> bool:
    """Return whether a variable is a statistic or an anomaly of an input, or a mask of land."""
    standard = variable.standard_name
    if _STATISTIC.search(variable.name) or " " in standard.strip():
        return True
    return standard.endswith("_anomaly") or (name == "mask" and standard.startswith("land"))


def _chosen_variables(variables: Sequence[Variable], choice: str | int) -> list[Variable]:
    """Return the variables that a --var choice names: exactly, by column number, or loosely."""
    text = str(choice).strip()
    found = [v for v in variables if v.name == text]
    if not found and text.isdecimal():
        found = [v for v in variables if str(v.column) == text]
    if not found and (key := name_key(text)):
        found = [v for v in variables if key in (name_key(v.name), label_key(v.name))]
    return found


def match_inputs(
    variables: Sequence[Variable], options: ReadOptions
) -> dict[str, Match | Unresolved]:
    """Return, for each input that the variables offer, its match."""
    keys = {label_key(variable.name) for variable in variables}
    coare = keys >= _COARE_MARKS and "v" not in keys
    identified = {variable: _identify(variable, coare) for variable in variables}
    candidates: dict[str, list[Match]] = {}
    for name, choice in options.variables.items():
        if choice is not None and (found := _chosen_variables(variables, choice)):
            candidates[name] = [replace(identified[variable][1], rank=CHOSEN) for variable in found]
    taken = {match.variable for matches in candidates.values() for match in matches}
    for variable, (known_as, match) in identified.items():
        if known_as and known_as not in options.variables and variable not in taken:
            candidates.setdefault(known_as, []).append(match)
    return {name: _best_match(name, matches, options) for name, matches in candidates.items()}


def _best_match(name: str, matches: list[Match], options: ReadOptions) -> Match | Unresolved:
    best = [match for match in matches if match.rank == min(m.rank for m in matches)]
    if len(best) == 1:
        return replace(best[0], unit=options.input_units.get(name, best[0].unit))
    names = [match.variable.name for match in best]
    words = names if len(set(names)) == len(names) else [m.variable.column for m in best]
    return Unresolved(f"{name} could be {listed(names, 'or')}. {how_to_choose(name, words)}")


def how_to_choose(name: str, words: Sequence[object]) -> str:
    flags = listed((f"--var {shlex.quote(f'{name}={word}')}" for word in words), "or")
    return f"Choose with {flags} (in Python, variables={{{name!r}: {words[0]!r}}})."


def ambiguous_inputs(present: Collection[str], unused: Collection[str]) -> dict[str, Unresolved]:
    """Return the required inputs that only an ambiguous name could supply."""
    unresolved = {}
    for group in _REQUIRED:
        guesses = [
            (name, label)
            for label in unused
            for name in _AMBIGUOUS.get(label_key(label), "").split()
            if name in group
        ]
        if guesses and not any(name in present for name in group):
            labels = listed(dict.fromkeys(repr(label) for _, label in guesses))
            flags = ", ".join(f"--var {shlex.quote(f'{name}={label}')}" for name, label in guesses)
            unresolved[group[0]] = Unresolved(
                f"Nothing is surely {group[0]}: makers differ on what they mean by {labels}. "
                f"Add what is right of: {flags} "
                f"(in Python, variables={{{guesses[0][0]!r}: {guesses[0][1]!r}}})."
            )
    return unresolved
