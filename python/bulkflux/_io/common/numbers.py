"""From cells of text to numbers: decimal commas, digit groups, and the ways to say 'missing'."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from math import nan

import numpy as np
from numpy.typing import NDArray

from bulkflux._base.quantities import QUANTITIES
from bulkflux._base.units import find_unit, system_unit

MISSING_WORDS = {
    "", "na", "n/a", "n.a.", "n.a", "#n/a", "<na>", "nan", "-nan", "null", "none", "nil", "mm",
    "m", "missing", "nd", "n.d.", "no data", "-", "--", "---", "—", ".", "?", "*", "***", "/", "//",
    "///", "×", "\\n", "欠測",
}  # fmt: skip
_MISSING_CODES = [
    sign * float(nines + decimals)
    for sign in (1, -1)
    for nines in ("99", "999", "9999", "99999", "999999", "9999999")
    for decimals in ("", ".9", ".99", ".999")
] + [-32767.0, -32768.0, 32767.0]
_COMPASS = "n nne ne ene e ese se sse s ssw sw wsw w wnw nw nnw"
_JAPANESE_COMPASS = (
    "北 北北東 北東 東北東 東 東南東 南東 南南東 南 南南西 南西 西南西 西 西北西 北西 北北西"
)
DIRECTION_WORDS = {
    **{point: 22.5 * turn for turn, point in enumerate(_COMPASS.split())},
    **{point: 22.5 * turn for turn, point in enumerate(_JAPANESE_COMPASS.split())},
    **dict.fromkeys(("calm", "vrb", "var", "静穏"), nan),
}
_NUMERIC = re.compile(r"[-+−]?(\d[\d.,' \xa0\u202f]*|[.,]\d+)([eEdD][-+]?\d+)?")
_PLAIN = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?|[-+]?inf(inity)?")
_GROUPED = {
    mark: re.compile(rf"[-+]?[1-9]\d{{0,2}}(?:[{groups}' ]\d{{3}})+(?:[{mark}]\d*)?")
    for mark, groups in ((".", ","), (",", "."))
}
_AMBIGUOUS = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")  # 1,013 or 1.013: decimals or thousands?


class CellError(ValueError):
    """The cell at `position` is not a number; the message says why."""

    def __init__(self, position: int, reason: str) -> None:
        super().__init__(reason)
        self.position = position


def looks_numeric(cell: str) -> bool:
    cell = cell.strip()
    return bool(_NUMERIC.fullmatch(cell)) and (
        cell.count(".") + cell.count(",") + cell.count(" ") < 2
        or any(pattern.fullmatch(cell) for pattern in _GROUPED.values())
    )


def decimal_marks(cells: Iterable[str]) -> set[str]:
    """Return the decimal marks that some cell shows beyond doubt."""
    marks = set()
    for cell in set(cells):
        cell = cell.strip().rstrip("% ")
        if looks_numeric(cell) and not _AMBIGUOUS.fullmatch(cell):
            last = max(".,", key=cell.rfind)
            if cell.count(last) == 1:
                marks.add(last)
    return marks


def parse_numbers(
    cells: Sequence[str], marks: set[str], words: dict[str, float], suffix: str = ""
) -> NDArray[np.float64]:
    """Return a column's numbers. `words` are further cells with a value, and `suffix` is a unit
    that the cells may repeat."""
    if "," not in marks and "_" not in "".join(cells):
        try:
            return np.array([cell or "nan" for cell in cells], dtype=float)
        except ValueError:
            pass
    values: dict[str, float] = {}
    for position, cell in enumerate(cells):
        if cell not in values:
            try:
                values[cell] = _parse(cell, marks, words, suffix)
            except ValueError as error:
                raise CellError(position, str(error)) from None
    return np.array([values[cell] for cell in cells], dtype=float)


def _parse(cell: str, marks: set[str], words: dict[str, float], suffix: str) -> float:
    text = unicodedata.normalize("NFKC", cell).strip().lower().replace("−", "-").replace("–", "-")
    text = text.lstrip("'").replace("’", "'")
    if text in words:
        return words[text]
    if text in MISSING_WORDS:
        return nan
    text = re.sub(r"(?<=[\d.])d(?=[-+]?\d)", "e", text.removesuffix(suffix).strip())  # 1.0D+01
    if _AMBIGUOUS.fullmatch(text) and len(marks) != 1 and ("," in text or marks):
        raise ValueError(
            "could hold decimals or thousands. Write numbers with one decimal mark throughout, "
            "and without separators of thousands"
        )
    for mark in (",", ".") if marks == {","} else (".", ","):
        other = "," if mark == "." else "."
        plain = re.sub(f"[{other}' ]", "", text) if _GROUPED[mark].fullmatch(text) else text
        if other not in plain and _PLAIN.fullmatch(plain.replace(",", ".")):
            return float(plain.replace(",", "."))
    raise ValueError("is not a number. Correct it, or leave the cell empty if it is missing")


def blank_missing_codes(
    name: str,
    values: NDArray[np.floating],
    spelling: str,
    system: str,
    declared: Sequence[float] = (),
) -> int:
    """Turn codes such as -999 into NaN where they cannot be measurements, and count them.

    So 999 hPa and 99 degrees stay, and 99 m s-1 goes. The codes that a file declares all go.
    """
    kind, rule = QUANTITIES[name].kind, QUANTITIES[name].input
    if rule is None:
        return 0
    unit = find_unit(kind, spelling) or system_unit(kind, system)
    lowest, highest = rule.lowest, rule.highest
    if kind == "speed":
        lowest, highest = max(lowest, -90), min(highest, 90)
    codes = [c for c in _MISSING_CODES if not lowest <= c * unit.scale + unit.offset <= highest]
    coded = np.isin(values, np.array([*codes, *declared], values.dtype)) | (
        (np.abs(values) >= 1e20) & np.isfinite(values)
    )
    values[coded] = nan
    return int(coded.sum())
