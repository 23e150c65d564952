"""Write the tables of bounds in docs/validation.md, from those that the tests hold."""

import argparse
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT / "tests/validation"))

from comparisons import COMPARISONS, FLUXES, RELATIVE, TEMPERATURES, Comparison  # noqa: E402

PAGE = ROOT / "docs/validation.md"
BEGIN = "<!-- Written by tools/write_validation.py from tests/validation/comparisons.py -->\n"
END = "<!-- End of the written part -->\n"
UNITS = {"solar_altitude": "°", "albedo": ""}  # The other absolute bounds are in W m-2.
NOTES = list(dict.fromkeys(c.left_out for c in COMPARISONS if c.left_out))


def number(value: float) -> str:
    if value >= 1e-4:
        return f"{value:g}"
    digit, exponent = f"{value:e}".split("e")
    power = "10" + str(int(exponent)).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))
    return power if float(digit) == 1 else f"{float(digit):g} × {power}"


def share(value: float) -> str:
    return f"{100 * value:g} %" if value >= 1e-6 else number(value)


def table(head: str, rows: Iterable[Iterable[str]]) -> Iterator[str]:
    yield f"| {head} |"
    yield "|---" * (head.count("|") + 1) + "|"
    yield from (f"| {' | '.join(row)} |" for row in rows)
    yield ""


def opening(c: Comparison) -> list[str]:
    note = f" (note {NOTES.index(c.left_out) + 1})" if c.left_out else ""
    return [c.subject, c.program, f"{c.points}{note}"]


def flux_row(c: Comparison) -> list[str]:
    stress, *heat = (c.bounds[name] for name in FLUXES)
    kelvin = "; ".join(number(c.bounds[name]) for name in TEMPERATURES if name in c.bounds)
    return [*opening(c), share(stress), *map(number, heat), kelvin]


def other_row(c: Comparison) -> list[str]:
    name, (bound,) = next(iter(c.bounds)), set(c.bounds.values())
    text = share(bound) if name in RELATIVE else number(bound) + UNITS.get(name, " W/m²")
    return [*opening(c), text]


def lines() -> Iterator[str]:
    yield ""
    yield from table(
        "Scheme | Program | Points | Stress | Sensible heat, W/m² | Latent heat, W/m² "
        "| Skin; warming, K",
        (flux_row(c) for c in COMPARISONS if "stress" in c.bounds),
    )
    yield from table(
        "Quantity | Program | Points | Bound",
        (other_row(c) for c in COMPARISONS if "stress" not in c.bounds),
    )
    yield from ["These points are left out:", ""]
    yield from (f"{index}. {note.why}" for index, note in enumerate(NOTES, 1))
    yield ""


def renewed(page: str) -> str:
    before, rest = page.split(BEGIN)
    return before + BEGIN + "\n".join(lines()) + "\n" + END + rest.split(END)[1]


def print_measured() -> None:
    for c in COMPARISONS:
        for name, found in c.differences().items():
            print(f"{c.file:28}{name:22}{len(found):4}{found.max():10.2g}{c.bounds[name]:10g}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true", help="only fail if the page is stale")
    parser.add_argument("--measured", action="store_true", help="print differences and bounds")
    arguments = parser.parse_args()
    if arguments.measured:
        print_measured()
        return
    page = PAGE.read_text(encoding="utf-8")
    if not arguments.check:
        PAGE.write_text(renewed(page), encoding="utf-8", newline="\n")
    elif renewed(page) != page:
        sys.exit("docs/validation.md is stale. Run `make generate`.")


if __name__ == "__main__":
    main()
