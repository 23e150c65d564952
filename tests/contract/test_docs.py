"""Every example in the README and docs/ runs, and what is generated is up to date."""

import doctest
import os
import re
import shutil
import subprocess
import sys

import bulkflux
import pytest
from support import MPIEXEC, ROOT, shell

PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted((ROOT / "docs").rglob("*.md"))]
SAVED_AS = {"toml": "forcing.toml", "fortran": "model.f90"}
# These set up what the tests run in; .ci/run and tools/check_installs.sh run them.
SET_UP = ("make demo", "make test", "pip install")
NEED_THE_LIBRARY = ("coupling.md", "mricom.md")


def name_of(page):
    return page.relative_to(ROOT).as_posix().removeprefix("docs/")


def marks(page):
    if name_of(page) == "tutorials/fortran.md":
        return [pytest.mark.library]
    if page.name not in NEED_THE_LIBRARY:
        return []
    return [pytest.mark.library, pytest.mark.skipif(not MPIEXEC, reason="no MPI")]


@pytest.fixture(scope="module")
def samples(tmp_path_factory):
    folder = tmp_path_factory.mktemp("samples")
    shell(f"'{sys.executable}' -m bulkflux example --data .", folder)
    return folder


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """Install the library as docs/building.md says, and return the environment that finds it."""
    folder = tmp_path_factory.mktemp("installed")
    for name in ("fortran", "tools", "meson.build", "meson.options"):
        (shutil.copytree if (ROOT / name).is_dir() else shutil.copy)(ROOT / name, folder / name)
    text = (ROOT / "docs" / "building.md").read_text(encoding="utf-8")
    script = re.search(r"```sh\n(meson setup.*?)```", text, re.DOTALL)[1]
    printed = shell(f"set -e\n{script}\necho $PKG_CONFIG_PATH $LD_LIBRARY_PATH", folder)
    paths = re.search(r"^(/\S+/pkgconfig) (\S+)$", printed, re.MULTILINE)
    return {"PKG_CONFIG_PATH": paths[1], "LD_LIBRARY_PATH": paths[2]}


@pytest.mark.library
def test_the_five_lines_run(installed, tmp_path):
    text = (ROOT / "docs" / "coupling.md").read_text(encoding="utf-8")
    use, rest = re.search(r"```fortran\n(.*?)\n(.*?)```", text, re.DOTALL).groups()
    model = f"""{use}
        real, dimension(2) :: sst = 293.15, t = 291.15, p = 101300, q = 0.01, u = 8, v = 0, z = 2
        real, dimension(2) :: tx, ty, hs, hl
        logical :: wet(2) = [.true., .false.]
        integer :: status
        character(300) :: message
        {rest}print *, hl
        end"""
    (tmp_path / "model.f90").write_text(model)
    link = "gfortran model.f90 $(pkg-config --cflags --libs bulkflux) && ./a.out"
    r = bulkflux.fluxes(
        sst=20, air_temperature=18, pressure=1013, specific_humidity=0.01, wind_speed=8,
        temperature_height=2, scheme="coare3p6",
    )  # fmt: skip
    latent = [float(word) for word in shell(link, tmp_path, **installed).split()]
    assert latent == pytest.approx([r.latent_heat_flux, 0], abs=1e-3)


def run_python(code, page):
    examples = doctest.DocTestParser().get_doctest(code, {}, page.name, None, 0)
    assert not doctest.DocTestRunner().run(examples).failed


@pytest.mark.parametrize("page", [pytest.param(p, id=name_of(p), marks=marks(p)) for p in PAGES])
def test_a_page(page, tmp_path, monkeypatch, request):
    text = page.read_text(encoding="utf-8")
    for link in re.findall(r"\]\((?!https:)([^)#]+)", text):
        assert (page.parent / link).exists(), link

    monkeypatch.chdir(tmp_path)
    environment = {}
    if page.name in NEED_THE_LIBRARY:
        environment = request.getfixturevalue("installed")
    is_tutorial = page.parent.name == "tutorials"
    if not is_tutorial:  # A tutorial starts in an empty folder.
        shutil.copytree(ROOT / "examples", "examples")
        shutil.copytree(request.getfixturevalue("samples"), tmp_path, dirs_exist_ok=True)
    blocks = {"pycon": "", "sh": "", "text": ""}
    for language, code in re.findall(r"^```(\w+)\n(.*?)^```", text, re.MULTILINE | re.DOTALL):
        if language in SAVED_AS:
            named = re.match(r"! (\w+\.f90)\n", code)
            (tmp_path / (named[1] if named else SAVED_AS[language])).write_text(code)
        elif language in blocks:
            blocks[language] += code + "\n"

    if not is_tutorial:
        run_python(blocks["pycon"], page)
    script = [line for line in blocks["sh"].splitlines() if not line.startswith(SET_UP)]
    if page.name == "building.md":  # The fixture runs its meson, and test_packaging.py the rest.
        script = []
    path = os.pathsep.join([os.path.dirname(sys.executable), os.environ["PATH"]])
    done = subprocess.run(
        ["sh", "-ec", "\n".join(script)],
        env=os.environ | {"PATH": path} | environment,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stdout[-2000:] + done.stderr[-2000:]
    if is_tutorial:  # Its commands write the data for its Python, and print what it quotes.
        run_python(blocks["pycon"], page)
        for line in blocks["text"].splitlines():
            assert line in done.stdout + done.stderr


def test_the_reference_is_up_to_date():
    written = subprocess.check_output(
        [sys.executable, "-X", "utf8", ROOT / "tools/write_reference.py"]
    )
    assert written == (ROOT / "docs/reference.md").read_bytes(), "Run `make generate`."


def test_the_samples_spare_an_edited_library(samples, tmp_path):
    edited = (samples / "bulkflux.F90").read_bytes() + b"! A model's own change\n"
    (tmp_path / "bulkflux.F90").write_bytes(edited)
    command = [sys.executable, "-m", "bulkflux", "example", "--data", tmp_path]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 1 and "bulkflux.F90 exists" in done.stderr
    assert (tmp_path / "bulkflux.F90").read_bytes() == edited
