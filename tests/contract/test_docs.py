"""Every example in the README and docs/ runs, and what is generated is up to date."""

import doctest
import os
import re
import shutil
import subprocess
import sys

import pytest
from support import ROOT, era5, write_forcing_files

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
SAVED_AS = {"toml": "forcing.toml", "fortran": "model.f90"}
# These set up what the tests run in; .ci/run and tools/check_installs.sh run them.
SET_UP = ("make demo", "make test", "pip install")


def marks(page):
    if page.name != "coupling.md":
        return []
    return [pytest.mark.library, pytest.mark.skipif(not shutil.which("mpiexec"), reason="no MPI")]


@pytest.mark.parametrize("page", [pytest.param(p, id=p.name, marks=marks(p)) for p in PAGES])
def test_a_page(page, tmp_path, monkeypatch):
    text = page.read_text(encoding="utf-8")
    for link in re.findall(r"\]\((?!https:)([^)#]+)", text):
        assert (page.parent / link).exists(), link

    monkeypatch.chdir(tmp_path)
    for name in ("examples", "fortran", "tools", "meson.build", "meson.options"):
        (shutil.copytree if (ROOT / name).is_dir() else shutil.copy)(ROOT / name, name)
    era5().to_netcdf("era5.nc")
    write_forcing_files(tmp_path)
    blocks = {"pycon": "", "sh": "", "make": ""}
    for language, code in re.findall(r"^```(\w+)\n(.*?)^```", text, re.MULTILINE | re.DOTALL):
        if language in SAVED_AS:
            (tmp_path / SAVED_AS[language]).write_text(code)
        else:
            blocks[language] += code + "\n"

    examples = doctest.DocTestParser().get_doctest(blocks["pycon"], {}, page.name, None, 0)
    assert not doctest.DocTestRunner().run(examples).failed
    script = [line for line in blocks["sh"].splitlines() if not line.startswith(SET_UP)]
    path = os.pathsep.join([os.path.dirname(sys.executable), os.environ["PATH"]])
    done = subprocess.run(
        ["sh", "-ec", "\n".join(script)],
        env=os.environ | {"PATH": path},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stdout[-2000:] + done.stderr[-2000:]


def test_the_reference_is_up_to_date():
    written = subprocess.check_output(
        [sys.executable, "-X", "utf8", ROOT / "tools/write_reference.py"]
    )
    assert written == (ROOT / "docs/reference.md").read_bytes(), "Run `make generate`."
