"""Run the tutorials that draw a picture, and copy each picture to docs/images."""

import doctest
import re
import shutil
import subprocess
import tempfile
from contextlib import chdir
from pathlib import Path

DOCS = Path(__file__).resolve().parents[1] / "docs"
PICTURES = {"buoy": "monthly.png", "reanalysis": "budget.png"}


def code(page: str, language: str) -> str:
    return "\n".join(re.findall(rf"^```{language}\n(.*?)^```", page, re.MULTILINE | re.DOTALL))


if __name__ == "__main__":
    for name, picture in PICTURES.items():
        page = (DOCS / "tutorials" / f"{name}.md").read_text(encoding="utf-8")
        with tempfile.TemporaryDirectory() as folder, chdir(folder):
            subprocess.run(["sh", "-ec", code(page, "sh")], check=True, capture_output=True)
            doctest.run_docstring_examples(code(page, "pycon"), {}, name=name)
            shutil.copy(picture, DOCS / "images" / f"tutorial_{name}.png")
