"""A `Fluxes` as text for a terminal, and as a table for a notebook."""

from collections.abc import Mapping
from html import escape
from typing import Any

import numpy as np

from bulkflux._base.quantities import QUANTITIES

_MOST_VALUES = 7  # More are summarised.


def as_text(arrays: Mapping[str, Any], units: Mapping[str, str], attrs: Mapping[str, Any]) -> str:
    width = max(map(len, arrays), default=0)
    lines = [_heading(arrays, attrs)]
    for name, array in arrays.items():
        values, remark = _values(name, array)
        words = " ".join(filter(None, (values, _unit(units[name]), remark)))
        lines.append(f"  {name:{width}}  {words}")
    return "\n".join(lines)


def as_html(arrays: Mapping[str, Any], units: Mapping[str, str], attrs: Mapping[str, Any]) -> str:
    rows = [_row("th", "Output", "Values", "Unit", "Meaning")]
    for name, array in arrays.items():
        meaning = QUANTITIES[name].description if name in QUANTITIES else ""
        rows.append(_row("td", name, " ".join(_values(name, array)), _unit(units[name]), meaning))
    options = "; ".join(f"{key} = {value}" for key, value in attrs.items())
    return (
        f"<div><b>{escape(_heading(arrays, attrs))}</b><table>{''.join(rows)}</table>"
        f"<details><summary>Options</summary>{escape(options)}</details></div>"
    )


def _row(tag: str, *cells: str) -> str:
    inner = (f'<{tag} style="text-align: left">{escape(cell)}</{tag}>' for cell in cells)
    return f"<tr>{''.join(inner)}</tr>"


def _heading(arrays: Mapping[str, Any], attrs: Mapping[str, Any]) -> str:
    words = [f"Fluxes ({attrs['scheme']})" if "scheme" in attrs else "Fluxes"]
    if "derivative_by" in attrs:
        words.append(f"derivatives by {attrs['derivative_by']}")
    elif "input_errors" in attrs:
        words.append("one standard deviation")
    first = next(iter(arrays.values()), None)
    if isinstance(first, np.ndarray) and not _is_short(first):
        words.append(f"shape {first.shape}")
    return ", ".join(words)


def _unit(unit: str) -> str:
    return "" if unit == "1" else unit


def _is_short(array: Any) -> bool:
    return array.ndim <= 1 and array.size <= _MOST_VALUES


def _values(name: str, array: Any) -> tuple[str, str]:
    """Return the values or their range, and a remark. Nothing lazy is computed."""
    if not isinstance(array, np.ndarray | np.generic):
        return f"shape {getattr(array, 'shape', '?')}", ""
    if _is_short(array):
        return np.array2string(np.asarray(array).squeeze(), precision=5), ""
    if name == "flag":
        return f"{np.count_nonzero(array)} of {array.size} points flagged", ""
    known = ~np.isnan(array)
    count = np.count_nonzero(known)
    if not count:
        return "no values", ""
    low, high = np.fmin.reduce(array, None), np.fmax.reduce(array, None)
    missing = f", {array.size - count} missing" if count < array.size else ""
    return f"{low:.4g} to {high:.4g}", f"(mean {array.mean(where=known, dtype=float):.4g}{missing})"
