"""How a caller answers a question, in their language: keywords, flags or a configuration."""

import json
import shlex
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Literal

Language = Literal["python", "command", "configuration"]
_language: Language = "python"  # For the whole process, so that dask's threads see it too


@contextmanager
def speaking(language: Language) -> Iterator[None]:
    global _language
    before, _language = _language, language
    try:
        yield
    finally:
        _language = before


def _quoted(value: object) -> str:
    return f'"{value}"' if " " in str(value) else str(value)


def in_python() -> bool:
    return _language == "python"


def _pair(flag: str, keyword: str, name: str, value: object) -> str:
    if _language == "command":
        return f"{flag} " + shlex.quote(f"{name}={'none' if value is None else value}")
    if _language == "python":
        return f"{keyword}={{{name!r}: {value!r}}}"
    text = json.dumps("none" if value is None else value, ensure_ascii=False)
    return f"{keyword} = {{ {name} = {text} }}"


def variable(name: str, choice: str | int | None) -> str:
    return _pair("--var", "variables", name, choice)


def unit(name: str, spelling: str) -> str:
    return _pair("--unit", "input_units", name, spelling)


def interval(name: str, word: str) -> str:
    return _pair("--interval", "intervals", name, word)


def fill(name: str, value: float) -> str:
    number = int(value) if value % 1 == 0 else value
    if _language == "configuration":
        return f"{name} = {number} in [fill_gaps]"
    return _pair("--fill-gaps", "fill_gaps", name, number)


def constant(name: str, value: str) -> str:
    return {
        "command": f"--set {name}={value}",
        "python": f"{name}={value}",
        "configuration": f"{name} = {value} in [constants]",
    }[_language]


def grid(source: str) -> str:
    return (
        f'path = "{source}" in [grid]' if _language == "configuration" else option("grid", source)
    )


def cyclic() -> str:
    return {
        "command": "--cyclic FILE",
        "python": "cyclic=",
        "configuration": "cyclic = true in its [[input]]",
    }[_language]


def option(name: str, value: str | float | bool = True) -> str:
    if _language == "command":
        return f"--{name.replace('_', '-')}" + ("" if value is True else f" {_quoted(value)}")
    return f"{name}={value!r}" if _language == "python" else f"{name} = {json.dumps(value)}"
