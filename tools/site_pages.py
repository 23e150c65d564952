"""A Sphinx extension that adds the site's navigation and reference pages.

The pages in docs/ stay plain Markdown. The navigation follows the lists of links in index.md, and
a comment such as <!-- `make docs` inserts: c --> is replaced by text made from the source.
"""

import inspect
import re
import shutil
from collections.abc import Iterable, Iterator
from enum import Enum
from importlib import import_module
from pathlib import Path
from typing import Any

import bulkflux
import click
from bulkflux._cli import cli

ROOT = Path(__file__).resolve().parents[1]
API = ROOT / "fortran" / "api"
DOCS = ROOT / "docs"
PYTHON_PAGES = DOCS / "api" / "python"  # Git ignores it.


def read(path: Path) -> str:
    return path.read_text(encoding="utf-8")


def fenced(language: str, code: str) -> str:
    return f"```{language}\n{code.strip()}\n```\n"


def toctree(entries: Iterable[str], caption: str = "") -> str:
    options = [":hidden:", f":caption: {caption}"] if caption else [":hidden:"]
    return fenced("{toctree}", "\n".join([*options, "", *entries]))


def navigation(home: str) -> Iterator[str]:
    """Yield a group for each section of the home page, with the links that begin its items."""
    for section in home.split("\n## ")[1:]:
        if links := re.findall(r"^- \[(.+?)\]\((\S+)\.md\)", section, re.MULTILINE):
            yield toctree((f"{title} <{page}>" for title, page in links), section.split("\n")[0])


def python_objects() -> dict[str, dict[str, Any]]:
    """Return the public functions and classes of each public module."""
    inner = [name for name in bulkflux.__all__ if inspect.ismodule(getattr(bulkflux, name))]
    modules = [bulkflux, *(import_module(f"bulkflux.{name}") for name in sorted({*inner, "jax"}))]
    return {
        module.__name__: {
            name: getattr(module, name)
            for name in sorted(module.__all__, key=lambda name: (name[0].isupper(), name))
            if inspect.isroutine(getattr(module, name)) or inspect.isclass(getattr(module, name))
        }
        for module in modules
    }


def write_python_pages(app: Any) -> None:
    shutil.rmtree(PYTHON_PAGES, ignore_errors=True)
    PYTHON_PAGES.mkdir()
    for module, objects in python_objects().items():
        for name, value in objects.items():
            title = f"{module}.{name}"
            directive = f".. autofunction:: {title}"
            if inspect.isclass(value):
                directive = f".. autoclass:: {title}\n   :members:"
                directive += "\n   :undoc-members:" if issubclass(value, Enum) else ""
            page = PYTHON_PAGES / f"{page_of(module, name)}.rst"
            page.write_text(f"{title}\n{'=' * len(title)}\n\n{directive}\n", encoding="utf-8")


def page_of(module: str, name: str) -> str:
    """The suffix keeps `Fluxes` and `fluxes` apart where file names ignore case."""
    return f"{module}.{name}{'-class' if name[0].isupper() else ''}"


def summary(value: Any) -> str:
    return " ".join((inspect.getdoc(value) or "").split("\n\n")[0].split()).replace("|", r"\|")


def python() -> Iterator[str]:
    for module, objects in python_objects().items():
        yield f"## `{module}`\n\n{inspect.getdoc(import_module(module))}\n"
        yield "| Name | Purpose |\n|---|---|"
        pages = {name: f"python/{page_of(module, name)}" for name in objects}
        for name, value in objects.items():
            yield f"| [`{name}`]({pages[name]}.rst) | {summary(value)} |"
        yield ""
        prefix = f"{module}.".removeprefix("bulkflux.")
        yield toctree(f"{prefix}{name} <{page}>" for name, page in pages.items())


def fortran_declaration(source: str, name: str) -> str:
    """Return a routine's first statement, and the declarations of its arguments."""
    start = re.search(rf"^ *[\w ()]*(subroutine|function) {name}\(", source, re.MULTILINE)
    if not start:
        raise ValueError(f"The Fortran routine {name} was not found.")
    lines = source[start.start() :].splitlines()
    kept, comments, statement = [], [], []
    for line in lines:
        if line.lstrip().startswith("!>"):
            comments.append(line)
            continue
        statement.append(line)
        if line.split("!")[0].rstrip().endswith("&"):
            continue
        if re.match(r" *(end subroutine|end function|contains)\b", line):
            break
        if not kept or "intent(" in statement[0]:
            kept += comments + statement
        comments, statement = [], []
    return "\n".join(line.removeprefix("   ") for line in kept)


def fortran_routine(source: str, name: str, declaration: str = "") -> str:
    comment = re.search(rf"((?: *!>.*\n)+).*(subroutine|function|interface) {name}\b", source)
    purpose = " ".join(comment[1].replace("!>", "").split()) if comment else ""
    code = declaration or fortran_declaration(source, name)
    return f"### `{name}`\n\n{purpose.replace('*', '×')}\n\n{fenced('fortran', code)}"


def fortran_names(module: str) -> str:
    imported = re.findall(r"only: (.*)", re.sub(r"&\s*", "", read(API / f"{module}.F90")))
    rows = (re.sub(r"(\w+)( => \w+)?", r"`\1`", names) for names in imported)
    return f"### All names in `{module}`\n\n" + "".join(f"- {row}\n" for row in rows)


def fortran() -> Iterator[str]:
    yield "## Module `bulkflux_si`\n"
    yield fortran_routine(read(API / "host/config.F90"), "air_sea_setup")
    generics, specifics = read(API / "host/si_calls.F90"), read(API / "host/si_calls.inc")
    for task in re.findall(r"^ *interface air_sea_(\w+)", generics, re.MULTILINE):
        code = fortran_declaration(specifics, task.upper())
        code = code.replace(task.upper(), f"air_sea_{task}").replace("REAL_KIND", "wp")
        code = code.replace("MASK_TYPE", "logical, optional")
        yield fortran_routine(generics, f"air_sea_{task}", code)
    yield fortran_names("bulkflux_si")
    yield "## Module `bulkflux`\n"
    for file in ("bulk.F90", "mkflux.F90", "force.F90"):
        source = read(API / file)
        for names in re.findall(r"^ *public :: (.*)", source, re.MULTILINE):
            yield from (fortran_routine(source, name) for name in names.split(", "))
    yield fortran_names("bulkflux")
    yield "It also has a constant for each scheme, such as `scheme_kondo`."


def c() -> Iterator[str]:
    opening, *paragraphs = read(API / "bulkflux.h").split("\n\n")
    yield re.sub(r"^(/\*| \*/?) ?|^#.*", "", opening, flags=re.MULTILINE)
    constants = []
    sections = []
    for paragraph in paragraphs:
        if paragraph.startswith("#"):
            continue
        if names := re.findall(
            r"^\w+ (bulkflux_\w+)\(|\} (bulkflux_\w+);", paragraph, re.MULTILINE
        ):
            sections.append(f"## `{''.join(names[0])}`\n\n{fenced('c', paragraph)}")
        elif "enum" in paragraph:
            constants.append(paragraph)
        else:
            sections.append(paragraph.strip("/* ").replace("\n *", "\n") + "\n")
    yield from sections
    yield "## Constants\n\n" + fenced("c", "\n\n".join(constants))


def commands() -> Iterator[str]:
    top = click.Context(cli, info_name="bulkflux", terminal_width=96, **cli.context_settings)
    yield fenced("text", cli.get_help(top))
    for name in cli.list_commands(top):
        command = cli.get_command(top, name)
        text = command.get_help(click.Context(command, top, name))
        yield f"## `bulkflux {name}`\n\n{fenced('text', text)}"


def changelog() -> Iterator[str]:
    yield read(ROOT / "CHANGELOG.md").split("\n", 1)[1].replace("](docs/", "](")


def as_download(link: re.Match[str], page: str) -> str:
    """Offer a Markdown file outside docs/ for download, as MyST does with any other file."""
    target = (DOCS / page).parent / link[2]
    if target.resolve().is_relative_to(DOCS):
        return link[0]
    return f"{{download}}`{link[1].replace('`', '')} <{link[2]}>`"


def complete_page(app: Any, page: str, source: list[str]) -> None:
    parts = {part.__name__: part for part in (python, fortran, c, commands, changelog)}
    marker = r"<!-- `make docs` inserts: (\w+) -->"
    source[0] = re.sub(marker, lambda found: "\n".join(parts[found[1]]()), source[0])
    outside = r"\[([^][]+)\]\((\.\./[^)]+\.md)\)"
    source[0] = re.sub(outside, lambda link: as_download(link, page), source[0])
    if page == "index":
        source[0] = "\n".join([source[0], *navigation(source[0])])


def setup(app: Any) -> dict[str, bool]:
    app.connect("builder-inited", write_python_pages)
    app.connect("source-read", complete_page)
    return {"parallel_read_safe": True}
