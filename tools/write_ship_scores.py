"""Rewrite the table and the picture of docs/ships.md, from the file of ship measurements."""

import re
import subprocess
import sys
import warnings
from pathlib import Path

import bulkflux
import pandas as pd
from bulkflux._analysis.scores import with_interval

DOCS = Path(__file__).resolve().parents[1] / "docs"
MEASURED = {
    "latent_heat_flux": "latent_cov",
    "sensible_heat_flux": "sensible_cov",
    "stress": "stress_cov",
}
WITH_SKIN = ("coare3p6", "coare3p5", "coare3p0", "ecmwf")


def tables(path: str) -> str:
    ships = pd.read_csv(path).query("good == 1")
    choices = {"measured": MEASURED, "groups": "cruise", "pressure": 1010}
    plain = bulkflux.compare(ships, schemes="all", **choices)
    skin = bulkflux.compare(ships, schemes=WITH_SKIN, cool_skin=True, **choices)
    lines = []
    for name in MEASURED:
        rows = [
            (f"`{scheme}` with the cool skin", row) for scheme, row in skin.loc[name].iterrows()
        ]
        rows += [(f"`{scheme}`", row) for scheme, row in plain.loc[name].iterrows()]
        unit, digits = ("N/m²", 4) if name == "stress" else ("W/m²", 1)
        first = rows[0][1]
        lines += [
            f"### {name.replace('_', ' ').capitalize()}, {unit}",
            "",
            f"There are {first.points:.0f} hours, with a measured mean of "
            f"{first.measured:.{digits}f}.",
            "",
            "| Scheme | Bias | RMSE | R² |",
            "|---|---|---|---|",
        ]
        for label, row in sorted(rows, key=lambda pair: pair[1].rmse):
            cells = (
                with_interval(row, s, 2 if s == "r2" else digits) for s in ("bias", "rmse", "r2")
            )
            lines.append(
                f"| {label} | {' | '.join(cells)} |".replace("[", "(")
                .replace("]", ")")
                .replace("-", "−")
            )
        lines.append("")
    return "\n".join(lines)


def main(path: str) -> None:
    warnings.simplefilter("ignore", bulkflux.InputWarning)
    page, pattern = DOCS / "ships.md", r"(?s)(?<=<!-- scores -->\n).*(?=<!-- end -->)"
    page.write_text(
        re.sub(pattern, tables(path), page.read_text(encoding="utf-8")), encoding="utf-8"
    )
    words = "--var mask=good --set pressure=1010 --cool-skin"
    words += " --schemes coare3p6,ecmwf,ncar,kondo,andreas"
    flags = [f"--measured={name}={MEASURED[name]}" for name in reversed(MEASURED)]
    command = [sys.executable, "-m", "bulkflux", "compare", path, *words.split(), *flags]
    subprocess.run([*command, "-o", DOCS / "images" / "ships.png"], check=True, capture_output=True)


if __name__ == "__main__":
    main(sys.argv[1])
