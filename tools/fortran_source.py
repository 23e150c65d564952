"""What the build needs to know of the Fortran: the order of its files, and its enumerations."""

import re
from collections.abc import Iterator
from graphlib import TopologicalSorter
from itertools import takewhile
from pathlib import Path
from typing import NamedTuple

# A file may use only its own folder and those before it.
LAYERS = ("core", "physics", "schemes/common", "schemes", "engine", "api")


class Enumeration(NamedTuple):
    """One statement of whole numbers with a common prefix, as `heat_bulk = 0, heat_restore = 1`."""

    module: str
    prefix: str
    values: dict[str, int]


def statements(path: Path) -> str:
    """Return a file without its comments, and with each statement on one line."""
    return re.sub(r"&\s*\n\s*", "", re.sub(r"!.*", "", path.read_text(encoding="utf-8")))


def module_of(path: Path) -> str:
    found = re.search(r"^module (\w+)", statements(path), re.MULTILINE)
    if not found:
        raise SystemExit(f"{path} must hold a module.")
    return found[1]


def in_compile_order(folder: Path) -> list[Path]:
    """Return the library's files, each after those that it uses. Refuse a use of a later layer."""
    layer_of: dict[Path, int] = {}
    for level, layer in enumerate(LAYERS):
        for path in sorted((folder / layer).rglob("*.F90")):
            layer_of.setdefault(path, level)
    for path in folder.rglob("*.F90"):
        if path not in layer_of and path.parent.name != "compat":
            raise SystemExit(f"{path} is in none of the folders {LAYERS}.")
    file_of = {module_of(path): path for path in layer_of}
    uses: dict[Path, list[Path]] = {}
    for path in layer_of:
        modules = re.findall(r"^\s*use[ :]+(bulkflux\w*)", statements(path), re.MULTILINE)
        for module in modules:
            if module not in file_of:
                raise SystemExit(f"{path} uses {module}, which no file holds.")
            if layer_of[file_of[module]] > layer_of[path]:
                raise SystemExit(f"{path} uses {module}, from a later folder of {LAYERS}.")
        uses[path] = [file_of[module] for module in modules]
    return sorted(TopologicalSorter(uses).static_order(), key=layer_of.__getitem__)


def enumerations(path: Path) -> Iterator[Enumeration]:
    members = r"integer, parameter, public :: *((?:\w+ = \d+, *)+\w+ = \d+) *$"
    for statement in re.findall(members, statements(path), re.MULTILINE):
        values = {name: int(value) for name, value in re.findall(r"(\w+) = (\d+)", statement)}
        columns = zip(*(name.split("_")[:-1] for name in values), strict=False)
        shared = takewhile(lambda words: len(set(words)) == 1, columns)
        prefix = "_".join(words[0] for words in shared)
        if prefix:
            yield Enumeration(module_of(path), prefix, values)
