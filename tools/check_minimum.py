"""Build and test bulkflux with the oldest version of each library that pyproject.toml allows.

Each is pinned to its bound, so a bound that cannot be installed beside the others fails too.
"""

import subprocess
import sys
import tempfile
import tomllib
from collections.abc import Iterable
from pathlib import Path

from packaging.requirements import Requirement

ROOT = Path(__file__).resolve().parents[1]
TESTS = ("tests/api", "tests/cli", "tests/forcing", "tests/io")
FOR_THE_TESTS = ("hypothesis", "pint", "pint-pandas", "pycoare==0.4.3", "pytest", "scipy")


def pins(requirements: Iterable[str]) -> str:
    lines = []
    for requirement in map(Requirement, requirements):
        if requirement.name != "bulkflux":
            (oldest,) = (s.version for s in requirement.specifier if s.operator == ">=")
            lines.append(f"{requirement.name}=={oldest}\n")
    return "".join(lines)


def run(*words: str | Path) -> None:
    if status := subprocess.run(words, cwd=ROOT).returncode:
        sys.exit(status)


def main() -> None:
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    project = settings["project"]
    groups = [project["dependencies"], *project["optional-dependencies"].values()]
    with tempfile.TemporaryDirectory() as folder:
        to_run, to_build, environment = (Path(folder, n) for n in ("run.txt", "build.txt", "env"))
        to_run.write_text("".join(map(pins, groups)))
        to_build.write_text(pins(settings["build-system"]["requires"]))
        python = environment / "bin" / "python"
        run("uv", "venv", "--python", project["requires-python"].removeprefix(">="), environment)
        run(
            "uv", "pip", "install", "--python", python, "--constraints", to_run,
            "--build-constraints", to_build, "--reinstall-package", "bulkflux",
            "--config-settings-package", "bulkflux:setup-args=-Dinstruction_set=baseline",
            ".[all]", *FOR_THE_TESTS,
        )  # fmt: skip
        run(python, "-m", "pytest", "-q", "-p", "no:cacheprovider", "-m", "not large", *TESTS)


if __name__ == "__main__":
    main()
