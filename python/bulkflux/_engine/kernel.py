"""The compiled kernel: which build this machine runs, and the tables that the kernel keeps."""

import os
from collections.abc import Callable, Collection, Mapping
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from itertools import compress, count
from types import ModuleType
from typing import NamedTuple

from bulkflux._base.errors import listed
from bulkflux._base.quantities import Input

PRECISIONS = ("double", "single")
_native = import_module("bulkflux._engine.builds._native")
_LEVELS = {"baseline": 1, "x86-64-v3": 3, "x86-64-v4": 4}
_SHORT_NAMES = {"v3": "x86-64-v3", "avx2": "x86-64-v3", "v4": "x86-64-v4", "avx512": "x86-64-v4"}

Options = tuple[int, ...]  # A job's integer options, in the kernel's order


class Dependencies(NamedTuple):
    offered: tuple[str, ...]  # The outputs that the options allow
    needed: tuple[str, ...]  # The inputs of the wanted outputs
    lacking: tuple[str, ...]  # Those that are neither given nor have a default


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
    isa = _SHORT_NAMES.get(isa, isa)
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


def _table(table: str) -> dict[str, int]:
    entries = {}
    for position in count(1):
        name, number = build().table_entry(table, position)
        if not name.strip():
            break
        entries[name.decode().strip()] = number
    return entries


INPUTS = _table("inputs")
OUTPUTS = _table("outputs")
SCHEMES = _table("schemes")
SIMILARITY = SCHEMES.pop("similarity")  # It is chosen by its parts, and not by name.
_ENUMERATIONS = _table("enumerations")


@cache
def enumeration(prefix: str) -> dict[str, int]:
    """Return the Fortran constants of a prefix: for "heat", {"bulk": 0, "restore": 1}."""
    return {
        name.split()[1]: number
        for name, number in _ENUMERATIONS.items()
        if name.split()[0] == prefix
    }


def compiler() -> str:
    return str(build().table_entry("compiler", 1)[0].decode().strip())


def option_vector(options: Mapping[str, int]) -> Options:
    return tuple(options.get(name, 0) for name in enumeration("opt"))


def dependencies(
    options: Options, given: Collection[str] = (), wanted: Collection[str] = OUTPUTS
) -> Dependencies:
    offered, needed, lacking = build().dependencies(
        options, [name in given for name in INPUTS], [name in wanted for name in OUTPUTS]
    )
    return Dependencies(
        tuple(compress(OUTPUTS, offered)),
        tuple(compress(INPUTS, needed)),
        tuple(compress(INPUTS, lacking)),
    )


@cache
def rules(options: Options) -> dict[str, Input]:
    """Return each input's range and default under these options."""
    columns = (column.tolist() for column in build().rules(options, len(INPUTS)))
    return dict(zip(INPUTS, map(Input, *columns), strict=True))
