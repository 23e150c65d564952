"""Statements and literals for generated Fortran."""

import textwrap
from collections.abc import Iterable


def statement(head: str, items: Iterable[str], tail: str = "") -> str:
    """Return a Fortran statement that lists some items, in lines of at most 100 characters."""
    text = ", ".join(item.replace(" ", "\0") for item in items) + tail
    lines = textwrap.wrap(text, 92, break_long_words=False, break_on_hyphens=False)
    return " &\n      ".join([f"   {head}", *lines]).replace("\0", " ")


def array(kind: str, name: str, items: Iterable[str]) -> str:
    first, *others = items
    first = f"[{first}" if kind.startswith("type") else f"[{kind} :: {first}"
    return statement(f"{kind}, parameter, public :: {name}(*) =", [first, *others], "]")


def literal(value: float | str) -> str:
    if isinstance(value, str):
        return f'"{value}"'
    if isinstance(value, bool):
        return f".{str(value).lower()}."
    return str(int(value)) if value % 1 == 0 and abs(value) < 1e9 else f"{value!r}_dp"
