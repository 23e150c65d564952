"""Write the whole Fortran library as one file, which needs neither a preprocessor nor C."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

from fortran_source import in_compile_order

ROOT = Path(__file__).resolve().parents[1]
FORTRAN = ROOT / "fortran"
HEAD = """\
! bulkflux {version}: air-sea fluxes of momentum, heat and fresh water.
! `make single-file` generates this file; change its sources, and not it.
!
! `use bulkflux_si` (SI) or `use bulkflux` (CGS). The other modules are private.
! It is right under any flags. With gfortran it is fast with -O3 -fno-trapping-math -march=native.
! flang 19 needs -mmlir -allow-assumed-rank.
!
"""


def preprocessed(path: Path, macros: dict[str, str]) -> Iterator[str]:
    """Yield a file's lines as the C preprocessor would, for the few directives that we use."""
    active = True
    for line in path.read_text(encoding="utf-8").splitlines():
        match line.split(maxsplit=2) if line.startswith("#") else None:
            case ["#ifdef", name]:
                active = name in macros
            case ["#else"]:
                active = not active
            case ["#endif"]:
                active = True
            case _ if not active:
                pass
            case ["#define", name, text]:
                macros[name] = text
            case ["#undef", name]:
                del macros[name]
            case ["#include", name]:
                yield from preprocessed(next(FORTRAN.rglob(name.strip('"'))), macros)
            case None:
                yield re.sub(r"\b[A-Z_]+\b", lambda word: macros.get(word[0], word[0]), line)
            case _:
                raise SystemExit(f"{path} has a directive that this tool does not know: {line}")


def single_file(precision: str) -> str:
    macros = {"double": {}, "single": {"BULKFLUX_SINGLE": "1"}}[precision]
    version = re.findall(r" version: '(.*)'", (ROOT / "meson.build").read_text(encoding="utf-8"))[0]
    notice = (ROOT / "LICENSE").read_text(encoding="utf-8").splitlines()
    head = HEAD.format(version=version) + "\n".join(f"! {line}".rstrip() for line in notice)
    modules = ("\n".join(preprocessed(path, {**macros})) for path in in_compile_order(FORTRAN))
    return "\n\n".join([head, *modules]) + "\n"


if __name__ == "__main__":
    target = Path(sys.argv[1])
    target.parent.mkdir(parents=True, exist_ok=True)
    target.write_text(single_file([*sys.argv, "double"][2]), encoding="utf-8", newline="\n")
