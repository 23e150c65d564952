"""The compiled kernel: which build this machine runs, and the tables that the kernel keeps."""

import os
from collections.abc import Callable, Iterable, Mapping
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from types import ModuleType
from typing import NamedTuple

from bulkflux._base.errors import listed

PRECISIONS = ("double", "single")
_native = import_module("bulkflux._engine.builds._native")
_LEVELS = {"baseline": 1, "x86-64-v3": 3, "x86-64-v4": 4}
_NICKNAMES = {"v3": "x86-64-v3", "avx2": "x86-64-v3", "v4": "x86-64-v4", "avx512": "x86-64-v4"}

# How a field is stored, as in fortran/engine/job.F90.
CONSTANT = 1
STORAGE = {"d": 2, "f": 3, "B": 4}


class Rule(NamedTuple):
    """An input's possible range and its default or typical value, in SI, degC and hPa."""

    lowest: float
    highest: float
    typical: float
    is_default: bool


def _module_name(isa: str, precision: str) -> str:
    return f"bulkflux._engine.builds._{isa.replace('-', '_')}_{precision}"


def instruction_sets() -> list[str]:
    """Return the instruction sets that were built and that this processor has, best last."""
    return [
        isa
        for isa, needed in _LEVELS.items()
        if needed <= _native.level and find_spec(_module_name(isa, "double"))
    ]


def _chosen_instruction_set() -> str:
    available = instruction_sets()
    asked = os.environ.get("BULKFLUX_ISA", "")
    isa = asked.lower().replace("_", "-") or available[-1]
    isa = _NICKNAMES.get(isa, isa)
    if isa not in available:
        raise ImportError(
            f"BULKFLUX_ISA is {asked!r}, but this machine runs only {listed(available)}. "
            "Set it to one of those, or unset it."
        )
    return isa


ISA = _chosen_instruction_set()
address: Callable[[object], int] = _native.address  # Of an array's first element


@cache
def build(precision: str = "double", isa: str = ISA) -> ModuleType:
    return import_module(_module_name(isa, precision))


def _numbered(table: str) -> dict[str, int]:
    names = build().names(table).decode().split()
    return {name: number for number, name in enumerate(names, start=1)}


INPUTS = _numbered("inputs")
OUTPUTS = _numbered("outputs")
SCHEMES = _numbered("schemes")
SIMILARITY = SCHEMES.pop("similarity")  # It is chosen by its parts, and not by name.
_OPTIONS = _numbered("options")


def compiler() -> str:
    return str(build().names("compiler").decode().strip())


def option_vector(options: Mapping[str, int]) -> tuple[int, ...]:
    return tuple(options.get(name, 0) for name in _OPTIONS)


def input_set(names: Iterable[str]) -> int:
    return sum(1 << INPUTS[name] for name in set(names))


def input_names(members: int) -> list[str]:
    return [name for name, number in INPUTS.items() if members >> number & 1]


def needs(options: tuple[int, ...], given: Iterable[str]) -> dict[str, tuple[int, int]]:
    """Return, for each output that the options offer, the sets of inputs needed and lacking."""
    needed, lacked = build().needs(options, input_set(given), len(OUTPUTS))
    pairs = zip(needed.tolist(), lacked.tolist(), strict=True)
    return {name: pair for name, pair in zip(OUTPUTS, pairs, strict=True) if pair[0]}


@cache
def rules(options: tuple[int, ...]) -> dict[str, Rule]:
    columns = (column.tolist() for column in build().rules(options, len(INPUTS)))
    return dict(zip(INPUTS, map(Rule, *columns), strict=True))
