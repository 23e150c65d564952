"""What the lines above a table's header say of its columns: missing codes, units and heights."""

import csv
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from bulkflux._base.quantities import QUANTITIES
from bulkflux._base.units import find_unit, is_unit
from bulkflux._containers.sensor_heights import HEIGHT_OF, TOWARDS, height_in_words
from bulkflux._io.common.flagged import is_bad
from bulkflux._io.common.identify import identify
from bulkflux._io.common.names import known_names, label_key, name_key
from bulkflux._io.common.numbers import looks_numeric
from bulkflux._io.common.types import Variable
from bulkflux._io.formats.cf.intervals import statistic_of

END_OF_METADATA, END_OF_DATA = "*END_METADATA*", "*END_DATA*"  # Of ERDDAP's NCCSV
_NUMBER = r"([-+]?\d+(?:\.\d+)?(?:e[-+]?\d+)?)"
_METRES = rf"{_NUMBER} ?m(?:et(?:er|re)s?)?\b"
_GAP = r"(?:missing|no[ _]?data|bad data|undef(?:ined)?|fill)"
_CODE_FIRST = re.compile(
    rf"(?<![\w.]){_NUMBER}\s*(?:=|:|is|means|indicates|denotes|marks)\s*(?:a )?{_GAP}"
)
_CODE_LAST = re.compile(
    rf"{_GAP}(?:[ _]data)?(?P<named>[ _]?(?:values?|codes?|flags?|indicator))?"
    rf"(?:[\s=:,\"']|is|are|as|by|given|marked|coded|set to)*{_NUMBER}(?=\.?\s*(?:$|[,;)\"']))"
)
_SMALL = re.compile(r"\d\d?")
_PAIR = re.compile(r"(.+?)\s*(?:\((.+)\)|\[(.+)\]|\sin\s+(.+?)|[:=]\s*(.+?))[.\s]*")
_SENSORS = {
    "wind_height": "wind|anemometer",
    "temperature_height": "air[ _]?temp|thermometer|temperature",
    "humidity_height": "humidity|hygrometer",
}
_GLOSSARY = re.compile(r"[#%\s]*(\w+)(?:\s*[=:]\s|\s{2,}|\t)(.*)")
_IN_BRACKETS = re.compile(r"[(\[](in )?([^()\[\]]+)[)\]]")
_MULTIPLE = re.compile(r"\s*(0[.,]|10|ten)", re.IGNORECASE)
_TIME_ZONE = re.compile(
    r"(?i:time[ _]?zone\s*[:=]\s*|\b(?:times?|dates?)\b.*\b(?:in|are) )"
    r"((?:UTC|GMT) ?[+-]\d\d?(?::?\d\d)?|(?i:local)|LST|(?!SST)[A-Z]{1,2}[SD]T|CET|CEST)\b"
)
_DEPTHS = re.compile(r"\W*(depth|height)s? *\(m\) *:(.*)", re.IGNORECASE)


def with_preamble(columns: Sequence[Variable], lines: Sequence[str]) -> list[Variable]:
    if any(line.startswith(END_OF_METADATA) for line in lines):
        return _with_nccsv(columns, lines)
    lines = [line[:1000] for line in lines]
    codes, units = missing_codes(lines), _units(lines)
    heights, sensors = column_heights(columns, lines), _sensor_heights(lines)
    glossary = {found[1]: found[2] for line in lines if (found := _GLOSSARY.match(line))}
    result = []
    for column in columns:
        name, match = identify(column, coare=False)
        entry = glossary.get(column.name, "")
        unit = units.get(label_key(column.name)) or units.get(name or "", "")
        stated = match.unit and match.unit.origin != column.maker
        if stated or (name and not find_unit(QUANTITIES[name].kind, unit)):
            unit = ""
        if not stated and not unit:
            unit = _unit_in_glossary(entry, name, bool(match.unit))
        height = heights.get(column.name, sensors.get(HEIGHT_OF.get(name or "", "")))
        if height is None:
            height = height_in_words(entry)
        if match.height and match.height.origin != "its name":
            height = column.height
        missing = column.missing + codes
        result.append(replace(column, unit=column.unit or unit, height=height, missing=missing))
    return result


def _unit_in_glossary(entry: str, name: str | None, has_default: bool) -> str:
    """As in "FH = Mean wind speed (in 0.1 m/s)". A unit that does not fit becomes a question."""
    stated = [
        unit
        for after_in, unit in _IN_BRACKETS.findall(entry)
        if after_in or (is_unit(unit) and not _MULTIPLE.match(unit))
    ]
    fitting = [u for u in stated if (find_unit(QUANTITIES[name].kind, u) if name else is_unit(u))]
    return next(iter(fitting or ([] if has_default else stated)), "")


def time_zone(lines: Sequence[str]) -> str:
    """Return the zone of a table's times, if the lines give one that is not UTC."""
    zones = {zone for line in lines for zone in _TIME_ZONE.findall(line[:200])}
    return zones.pop() if len(zones) == 1 else ""


def missing_codes(lines: Sequence[str]) -> tuple[float, ...]:
    """Return the codes that stand for missing measurements.

    "Missing: 12" may be a count, and "9 = missing" or "Fill flag 1" explains a column of flags.
    So a small whole number is a code only if it is called the missing value.
    """
    codes = []
    for line in map(str.lower, lines):
        codes += [(code, not _SMALL.fullmatch(code)) for code in _CODE_FIRST.findall(line)]
        for word, code in _CODE_LAST.findall(line):
            word = word.strip(" _")
            named = word in ("code", "flag", "indicator") and not _SMALL.fullmatch(code)
            codes.append((code, named or (word == "value" and code != "0")))
    return tuple(
        float(code) for code, sure in codes if sure or code[0] == "-" or re.match(r"99|\d+e", code)
    )


def _units(lines: Sequence[str]) -> dict[str, str]:
    """Return the units given as "wind (knots)" or "SST in K", by the key of a name or its input."""
    units: dict[str, str] = {}
    for line in lines:
        for part in re.split(r"[,;](?![^(]*\))", re.sub(r"(?i)^\W*(units?\s*:)?", "", line)):
            if found := _PAIR.fullmatch(part.strip()):
                unit = next(group for group in found.groups()[1:] if group)
                if _MULTIPLE.match(unit) and not found[4]:  # "Wind: 0.1 m/s" is its precision.
                    continue
                for word in found[1].split(" and "):
                    known = known_names().get(name_key(word))
                    units |= {name_key(word): unit} | ({known[0]: unit} if known else {})
    return {key: unit for key, unit in units.items() if is_unit(unit)}


def _sensor_heights(lines: Sequence[str]) -> dict[str, float]:
    """As in "Anemometer height: 4.1 m". Heights that differ are NaN, which becomes a question."""
    heights: dict[str, float] = {}
    for name, words in _SENSORS.items():
        pattern = rf"(?:{words})[a-z_ /&]{{0,24}}height\W{{0,3}}(?:is |of )?\W?{_METRES}"
        found = {float(h) for line in lines for h in re.findall(pattern, line.lower())}
        if found:
            heights[name] = found.pop() if len(found) == 1 else float("nan")
    return heights


def column_heights(columns: Sequence[Variable], lines: Sequence[str]) -> dict[str, float]:
    """As in TAO's "Depth (M): -4 -4 -3 1", with one for each column after the date and time."""
    measured = [c.name for c in columns if not re.fullmatch(r"YYYYMMDD|HHMM(SS)?", c.name)]
    for line in lines:
        if found := _DEPTHS.fullmatch(line):
            sign = -1 if found[1].lower() == "depth" else 1
            numbers = [
                sign * float(word) for word in found[2].split() if re.fullmatch(_NUMBER, word)
            ]
            if len(measured) < len(columns) and len(numbers) <= len(measured):
                return dict(zip(measured, numbers, strict=False))
    return {}


def _with_nccsv(columns: Sequence[Variable], lines: Sequence[str]) -> list[Variable]:
    attrs: dict[str, dict[str, list[str]]] = {}
    with suppress(csv.Error):
        for cells in csv.reader(lines):
            if len(cells) > 2:
                attrs.setdefault(cells[0], {})[cells[1]] = [cell for cell in cells[2:] if cell]
    return [_with_attributes(column, attrs, columns) for column in columns]


def _numbers(cells: Sequence[str]) -> tuple[float, ...]:
    """NCCSV ends a number in a letter for its type."""
    bare = (re.sub(r"u?[bsiLfd]$", "", cell.strip()) for cell in cells)
    return tuple(float(cell) for cell in bare if looks_numeric(cell) and "," not in cell)


def _with_attributes(
    column: Variable, attrs: dict[str, dict[str, list[str]]], columns: Sequence[Variable]
) -> Variable:
    own = attrs.get(column.name, {})
    text = {key: " ".join(cells) for key, cells in own.items()}
    heights = _numbers([cell for key in ("sensor_height", "height") for cell in own.get(key, [])])
    column = replace(
        column,
        unit=text.get("units", ""),
        standard_name=text.get("standard_name", ""),
        height=heights[0]
        if heights and abs(heights[0]) < 999
        else height_in_words(text.get("long_name", "")),
        towards=bool(TOWARDS.search(text.get("long_name", ""))),
        statistic=statistic_of({"cell_methods": text.get("cell_methods", "")}),
        missing=_numbers(own.get("_FillValue", []) + own.get("missing_value", [])),
    )
    for flags in [c for c in columns if c.name in text.get("ancillary_variables", "").split()]:
        about = attrs.get(flags.name, {})
        meanings = " ".join(about.get("flag_meanings", [])).split()
        codes = zip(_numbers(about.get("flag_values", [])), meanings, strict=False)
        if bad := tuple(code for code, meaning in codes if is_bad(meaning)):
            return replace(column, flag_column=flags.column, bad_flags=bad)
    return column
