"""Write the files that are derived from others. It needs only Python, and no built kernel.

fortran/core/quantities.F90, from the table of quantities
fortran/api/host/si_calls.inc, from that table and the quantities that each task's Fortran names
fortran/sources.mk, from the Fortran files and what they use
the enums of fortran/api/bulkflux.h, from the Fortran's enumerations
the stubs (.pyi) of the Python package, from the table and the functions' signatures
"""

import argparse
import re
import sys
import textwrap
from importlib import import_module
from itertools import combinations
from pathlib import Path
from types import ModuleType

from fortran_source import Enumeration, enumerations, in_compile_order
from fortran_writing import array, literal, statement
from python_stubs import outputs_stub, package_stub
from si_calls import si_calls

ROOT = Path(__file__).resolve().parents[1]
FORTRAN = ROOT / "fortran"
PACKAGE = ROOT / "python" / "bulkflux"
_OWN_TABLES = ("in", "out", "scheme")  # The prefixes that Python reads in another way

QUANTITIES_MODULE = """\
!> Every input and output of the kernel, in SI with temperatures in degC and pressures in hPa.
!> `make generate` writes this file from python/bulkflux/_base/quantities.py.
module bulkflux_quantities
   use, intrinsic :: iso_fortran_env, only: dp => real64
   implicit none
   private

   integer, parameter, public :: name_length = {name_length}
   integer, parameter, public :: n_inputs = {n_inputs}
   integer, parameter, public :: n_outputs = {n_outputs}

   type, public :: input_t
      real(dp) :: lowest, highest  !! The possible range [the input's unit]
      real(dp) :: typical          !! Stands in at bad points [the input's unit]
      logical :: has_default       !! The typical value also serves when none is given
      logical :: never_negative    !! Negative values within the range become zero, flagged
   end type input_t

   !> A value in this unit, times the scale, plus the offset, is in the kernel's unit.
   type, public :: unit_t
      integer :: kind
      character(len=16) :: name
      real(dp) :: scale, offset  !! [the kernel's unit]
      logical :: usual           !! It gets mistaken for others of its kind
   end type unit_t

{numbers}

{names}

{rules}

   !> The value of each quantity's CGS unit [the quantity's unit]
{cgs}

   !> The kind of each quantity's unit, and the units of the inputs' kinds that messages name
{kinds}

   !> Pairs of inputs that are two forms of one thing
{alternatives}
end module bulkflux_quantities
"""


def base_module(name: str) -> ModuleType:
    """Import a module of the checkout's bulkflux._base, without the package's own start-up."""
    package = sys.modules["bulkflux"] = ModuleType("bulkflux")
    package.__path__ = [str(PACKAGE)]
    return import_module(f"bulkflux._base.{name}")


def quantities_module() -> str:
    table, units = base_module("quantities"), base_module("units")
    inputs = [name for name, quantity in table.QUANTITIES.items() if quantity.input]
    outputs = [name for name, quantity in table.QUANTITIES.items() if quantity.output]
    numbers, names, cgs = [], [], []
    for prefix, role, members in (("in", "input", inputs), ("out", "output", outputs)):
        numbered = (f"{prefix}_{name} = {k}" for k, name in enumerate(members, start=1))
        numbers.append(statement("integer, parameter, public ::", numbered))
        quoted = (f'"{name}"' for name in members)
        names.append(array("character(len=name_length)", f"{role}_names", quoted))
        scales = (units.system_unit(table.QUANTITIES[name].kind, "cgs").scale for name in members)
        cgs.append(array("real(dp)", f"{role}_cgs", map(literal, scales)))
    rules = [table.QUANTITIES[name].input for name in inputs]
    pairs = [
        f"in_{one[0]}, in_{other[0]}"
        for forms in table.ALTERNATIVES
        for one, other in combinations(forms, 2)
    ]
    return QUANTITIES_MODULE.format(
        name_length=max(32, *map(len, inputs + outputs)),
        n_inputs=len(inputs),
        n_outputs=len(outputs),
        numbers="\n".join(numbers),
        names="\n".join(names),
        rules=array(
            "type(input_t)",
            "inputs",
            (f"input_t({', '.join(map(literal, rule))})" for rule in rules),
        ),
        cgs="\n".join(cgs),
        kinds=unit_kinds(inputs, outputs),
        alternatives=statement(
            f"integer, parameter, public :: alternatives(2, {len(pairs)}) = reshape([",
            pairs,
            f"], [2, {len(pairs)}])",
        ),
    )


def unit_kinds(inputs: list[str], outputs: list[str]) -> str:
    table, units = base_module("quantities").QUANTITIES, base_module("units")
    kinds = dict.fromkeys(table[name].kind for name in inputs + outputs)
    number = {kind: k for k, kind in enumerate(kinds, start=1)}
    rows = [
        (number[kind], *unit, unit.name in units.USUAL_UNITS)
        for kind in dict.fromkeys(table[name].kind for name in inputs)
        for unit in units.units_of(kind)
        if unit.name in units.USUAL_UNITS
        or unit in (units.system_unit(kind, system) for system in units.SYSTEMS)
    ]
    lines = [
        f"   integer, parameter, public :: kind_{kind} = {number[kind]}"
        for kind in ("temperature", "pressure", "fraction")
    ]
    for role, names in (("input", inputs), ("output", outputs)):
        lines.append(array("integer", f"{role}_kind", (str(number[table[n].kind]) for n in names)))
    entries = (f"unit_t({', '.join(map(literal, row))})" for row in rows)
    return "\n".join([*lines, array("type(unit_t)", "units", entries)])


def si_units() -> dict[str, str]:
    table, units = base_module("quantities").QUANTITIES, base_module("units")
    return {name: units.system_unit(quantity.kind, "si").name for name, quantity in table.items()}


def source_list() -> str:
    lines = [
        "# The library's files under this folder, without their suffix .F90, in the order in which",
        "# they compile. `make generate` writes this file; include it in a model's Makefile.",
        "BULKFLUX_FILES :=",
    ]
    for path in in_compile_order(FORTRAN):
        lines.append(f"BULKFLUX_FILES += {path.relative_to(FORTRAN).with_suffix('').as_posix()}")
    return "\n".join(lines) + "\n"


def all_enumerations() -> list[Enumeration]:
    return [found for path in in_compile_order(FORTRAN) for found in enumerations(path)]


def header() -> str:
    """Return the header, with each enum that starts as one of Fortran's made equal to it."""
    by_first_name = {next(iter(found.values)): found.values for found in all_enumerations()}

    def rewritten(enum: re.Match[str]) -> str:
        values = by_first_name.get(enum[1].lower())
        if values is None:
            return enum[0]
        members = ", ".join(f"BULKFLUX_{name.upper()}\0=\0{k}" for name, k in values.items())
        if len(members) <= 90:
            return f"enum {{ {members} }};".replace("\0", " ")
        lines = textwrap.indent(textwrap.fill(members, 96), "    ")
        return f"enum {{\n{lines}\n}};".replace("\0", " ")

    text = (FORTRAN / "api" / "bulkflux.h").read_text(encoding="utf-8")
    return re.sub(r"enum \{\s*BULKFLUX_(\w+)[^}]*\};", rewritten, text)


def enumerations_module() -> str:
    """Return the module from which Python reads the kernel's enumerations."""
    kernel = [
        path for path in in_compile_order(FORTRAN) if not path.is_relative_to(FORTRAN / "api")
    ]
    found = [e for path in kernel for e in enumerations(path) if e.prefix not in _OWN_TABLES]
    uses = [statement(f"use {each.module}, only:", each.values) for each in found]
    names = [
        f'"{each.prefix} {name.removeprefix(each.prefix + "_")}"'
        for each in found
        for name in each.values
    ]
    lines = [
        "module bulkflux_enumerations",
        *uses,
        "   implicit none",
        array("character(len=64)", "enumeration_names", names),
        array("integer", "enumeration_values", (name for each in found for name in each.values)),
        "end module bulkflux_enumerations\n",
    ]
    return "\n".join(lines)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true", help="fail if a file is out of date")
    parser.add_argument("--enumerations", type=Path, help="write only the binding's module, there")
    arguments = parser.parse_args()
    if arguments.enumerations:
        arguments.enumerations.write_text(enumerations_module(), encoding="utf-8")
        return
    table = base_module("quantities").QUANTITIES
    for path, text in {
        FORTRAN / "core/quantities.F90": quantities_module(),
        FORTRAN / "api/host/si_calls.inc": si_calls(FORTRAN, si_units()),
        FORTRAN / "sources.mk": source_list(),
        FORTRAN / "api/bulkflux.h": header(),
        PACKAGE / "__init__.pyi": package_stub(ROOT, table),
        PACKAGE / "_base/output_attributes.pyi": outputs_stub(table, si_units()),
    }.items():
        if path.exists() and path.read_text(encoding="utf-8") == text:
            continue
        if arguments.check:
            raise SystemExit(f"{path} is out of date. Run `make generate`.")
        path.write_text(text, encoding="utf-8", newline="\n")


if __name__ == "__main__":
    main()
