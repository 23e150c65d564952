"""The names that we know, and the unit and height that a label may hold beside its name."""

import re
import unicodedata
from functools import cache, lru_cache

from bulkflux._base.quantities import CLOCK, QUANTITIES
from bulkflux._base.units import find_unit, is_unit
from bulkflux._engine import kernel
from bulkflux._io.common.makers import MAKERS

# The rank of a match, from the best to the weakest
CHOSEN, OWN_NAME, USUAL_NAME, BROAD_NAME, SKIN = range(5)

TOWARDS_NAMES = ("wd410", "windtodirection")  # Directions that the wind blows to
# Names that mean different things to different makers, and the inputs that they might be.
AMBIGUOUS = {
    "u": "wind_speed wind_u", "v": "wind_v", "speed": "wind_speed", "spd": "wind_speed",
    "t": "air_temperature sst",
    "temp": "air_temperature sst", "temperature": "air_temperature sst", "at": "air_temperature",
    "ts": "sst", "skt": "sst", "tw": "sst", "surfacetemperature": "sst", "brtmp": "sst",
    "tsk": "sst", "tmpsurface": "sst", "tmpsfc": "sst", "temperaturesurface": "sst",
    "potentialtemperature": "potential_temperature sst",
    "humidity": "relative_humidity specific_humidity", "hum": "relative_humidity specific_humidity",
}  # fmt: skip
_BRACKETS = re.compile(r"\s*(?:\(((?:[^()]|\([^()]*\))*)\)|\[([^\]]*)\])")
_HEIGHT = re.compile(r"(?:(?:at|@)[\s_]*)?(\d{1,3}(?:[.,]\d+)?)[\s_]*m", re.IGNORECASE)
_GAP = re.compile(r"[\s_]+in[\s_]+(?!hg)|[\s_/,]+", re.IGNORECASE)
_RATIO = re.compile(r"^(k?m|cm|g|kg|mm)_?(s|h|kg|day)$", re.IGNORECASE)  # Such as km_h for km/h
_MEAN = re.compile(r"[\s_.](avg|mean|smp)$", re.IGNORECASE)


def name_key(name: str) -> str:
    """Return a name without its case, spacing and punctuation."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", name).lower())


@cache
def known_names() -> dict[str, tuple[str, int, float | None]]:
    """Map the key of each known name to its input, its rank and the height that it implies."""
    known: dict[str, tuple[str, int, float | None]] = {}
    for name in [name for name in kernel.INPUTS if name not in (*CLOCK, "step_length")]:
        quantity = QUANTITIES[name]
        for position, standard in enumerate(quantity.standard_names.split()):
            known[name_key(standard)] = (name, BROAD_NAME if position else USUAL_NAME, None)
        for alias, _, height in (word.partition("@") for word in quantity.aliases.split()):
            implied = float(height.replace("?", "nan")) if height else None
            known[name_key(alias)] = (name, USUAL_NAME, implied)
        known[name_key(name)] = (name, OWN_NAME, None)
    known = {name_key(name): (name, OWN_NAME, None) for name in kernel.OUTPUTS} | known
    return known | dict.fromkeys(TOWARDS_NAMES, ("wind_from_direction", BROAD_NAME, None))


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
    if name_key(bare := _MEAN.sub("", name)) in known_names():
        name = bare
    if name_key(name) in known_names():
        return name, unit, height
    return _without_tail(name, unit, height)


def _without_tail(name: str, unit: str, height: float | None) -> tuple[str, str, float | None]:
    # Try each gap, from the last, as the end of the name.
    for gap in reversed(list(_GAP.finditer(name))):
        stem, tail = name[: gap.start()], name[gap.end() :]
        if name_key(stem) not in known_names():
            continue
        kind = QUANTITIES[known_names()[name_key(stem)][0]].kind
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
    key = label_key(label)
    return key in known_names() or key in AMBIGUOUS or bool(_makers_names().fullmatch(label))


@cache
def _makers_names() -> re.Pattern[str]:
    patterns = (p for maker in MAKERS for p, meaning in maker.variables.items() if meaning.input)
    return re.compile("|".join(f"(?:{pattern})" for pattern in patterns), re.IGNORECASE)
