"""Write the stubs from which editors and type checkers learn the names of the quantities.

The functions take their inputs as **keywords, and a `Fluxes` finds its outputs when it is asked.
The stubs spell both out. Python never reads them, so they cost a program nothing.
"""

import ast
import re
import textwrap
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from si_calls import SURFACE, named_in

NOTICE = "# `make generate` writes this file from {}.\n# fmt: off\n"
HEAD = """\
# ruff: noqa: I001
# mypy: disable-error-code="overload-overlap"
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal, Protocol, TypeAlias, overload

import numpy as np
import pandas as pd
import xarray as xr

from bulkflux._api.dispatch import Data
from bulkflux._api.physics_options import AlbedoFormula, LongwaveFormula
from bulkflux._base.arrays import Array
from bulkflux._containers.unwrap import Values
from bulkflux._engine.plan import SchemeOfParts
"""
CONTAINERS = '''\
_Plain: TypeAlias = float | np.generic | np.ndarray[Any, Any] | Sequence[Any] | None
_Given: TypeAlias = Values | None

class _Table(Protocol):
    """A DataFrame. Without pandas-stubs that class is Any, which everything would match."""
    def itertuples(self) -> Any: ...
'''
# For each overload: the data, any other input, and the result
OVERLOADS = (
    ("Mapping[str, _Plain] | None = None", "_Plain", "Fluxes"),
    ("xr.Dataset", "_Given", "xr.Dataset"),
    ("_Table", "_Given", "pd.DataFrame"),
    ("Data | None = None", "_Given", "Any"),
)
# The keywords that hold names. A `str` serves too, since a list made beforehand is a list[str].
NAMING = {
    "outputs": "Iterable[_Output | str] | None",
    "by": "_Input | str | Iterable[_Input | str]",
}


class Function(NamedTuple):
    file: str  # In bulkflux/_api
    task_files: tuple[str, ...] = ()  # In fortran/engine. They name its further inputs.
    like_fluxes: bool = False  # It passes its other keywords to `fluxes`.


FUNCTIONS = {
    "fluxes": Function("fluxes"),
    "ocean_forcing": Function("ocean_forcing", ("task_ocean_forcing",)),
    "warm_layer": Function("warm_layer", ("task_warm_layer",)),
    "sensitivity": Function("sensitivity", like_fluxes=True),
    "uncertainty": Function("sensitivity", like_fluxes=True),
}


def package_stub(root: Path, quantities: Mapping[str, Any]) -> str:
    """Return bulkflux/__init__.pyi: what __init__.py exports, with the five calls in full."""
    package = root / "python" / "bulkflux"
    tree = ast.parse((package / "__init__.py").read_text(encoding="utf-8"))
    imports = [
        f"from {node.module} import {alias.name} as {alias.name}"
        for node in ast.walk(tree)
        if isinstance(node, ast.ImportFrom) and str(node.module).startswith("bulkflux")
        for alias in node.names
        if alias.name not in (*FUNCTIONS, "SCHEMES")
    ]
    (exported,) = (node.value for node in tree.body if isinstance(node, ast.Assign))
    registry = (root / "fortran" / "schemes" / "registry.F90").read_text(encoding="utf-8")
    inputs = [name for name, quantity in quantities.items() if quantity.input]
    lines = [
        NOTICE.format("__init__.py, the signatures and the table of quantities") + HEAD,
        "from bulkflux import jax as jax",
        *imports,
        "",
        wrapped("__all__ = [", quoted(ast.literal_eval(exported)), "]"),
        literal("_Scheme", re.findall(r"\bscheme_(\w+) = \d", registry)),
        literal("_Input", inputs),
        literal("_Output", (name for name, quantity in quantities.items() if quantity.output)),
        CONTAINERS,
        "SCHEMES: tuple[_Scheme, ...]",
    ]
    for name, function in FUNCTIONS.items():
        named = named_in(root / "fortran", (*SURFACE, *function.task_files), "in")
        taken = [n for n in inputs if n in named | {"mask"} and n != "time_of_day"]
        lines += ["", *overloads(package, name, taken)]
    return "\n".join(lines) + "\n"


def overloads(package: Path, name: str, inputs: list[str]) -> Iterator[str]:
    source = definition(package, name)
    options = keywords(source)
    if FUNCTIONS[name].like_fluxes:
        options |= keywords(definition(package, "fluxes"))
        del options["out"]
    options["time"] = "Any = None"
    options = {keyword: rest for keyword, rest in options.items() if keyword not in inputs}
    returned = ast.unparse(source.returns or ast.Name("Any"))
    for data, value, result in OVERLOADS:
        arguments = [
            f"data: {data}, /, *",
            *(f"{keyword}: {value} = None" for keyword in inputs),
            *(f"{keyword}: {rest}" for keyword, rest in options.items()),
        ]
        yield "@overload"
        yield wrapped(f"def {name}(", arguments, f") -> {returned.replace('Any', result)}: ...")


def definition(package: Path, name: str) -> ast.FunctionDef:
    text = (package / "_api" / f"{FUNCTIONS[name].file}.py").read_text(encoding="utf-8")
    return next(
        n for n in ast.parse(text).body if isinstance(n, ast.FunctionDef) and n.name == name
    )


def keywords(function: ast.FunctionDef) -> dict[str, str]:
    """Map each keyword to its type and its default."""
    found = {}
    for keyword, default in zip(function.args.kwonlyargs, function.args.kw_defaults, strict=True):
        kind = NAMING.get(keyword.arg) or ast.unparse(keyword.annotation or ast.Name("Any"))
        if keyword.arg == "scheme":
            kind = kind.replace("str", "_Scheme")
        found[keyword.arg] = (f"{kind} = {ast.unparse(default)}" if default else kind).replace(
            "'", '"'
        )
    return found


def outputs_stub(quantities: Mapping[str, Any], units: Mapping[str, str]) -> str:
    """Return bulkflux/_base/output_attributes.pyi."""
    lines = [
        NOTICE.format("the table of quantities") + "from typing import Any",
        "",
        "class OutputAttributes(dict[str, Any]):",
    ]
    for name, quantity in quantities.items():
        if quantity.output or name == "cross_isobar_angle":  # Of `similarity.resistance_law`
            unit = "" if units[name] == "1" else f", in {units[name]} (SI)"
            lines += [f"    {name}: Any", f'    """{quantity.description}{unit}."""']
    return "\n".join(lines) + "\n"


def quoted(names: Iterable[str]) -> list[str]:
    return [f'"{name}"' for name in names]


def literal(alias: str, names: Iterable[str]) -> str:
    return wrapped(f"{alias}: TypeAlias = Literal[", quoted(names), "]")


def wrapped(head: str, items: Iterable[str], tail: str) -> str:
    """No item is split between lines."""
    text = " ".join(item.replace(" ", "\0") + "," for item in items)
    body = textwrap.fill(text, 96, break_long_words=False, break_on_hyphens=False)
    return "\n".join([head, textwrap.indent(body, "    ").replace("\0", " "), tail])
