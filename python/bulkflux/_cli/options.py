"""The options that the commands share. A mistake in one is bad usage, found before any work."""

import glob
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar

import click

from bulkflux._api.physics_options import ALBEDO_FORMULAS, LONGWAVE_FORMULAS
from bulkflux._base.errors import InputError, choose
from bulkflux._base.units import SYSTEMS
from bulkflux._engine import kernel
from bulkflux._engine.plan import suggest_input
from bulkflux._engine.scheme_names import OTHERS, SCHEMES, USUAL
from bulkflux._io.common.libraries import Extra
from bulkflux._io.registry import with_data_files

_Command = TypeVar("_Command", bound=Callable[..., Any])
WORDS = "bulkflux.words"  # In click's `meta`: the command line
OWN_PROCESS = "bulkflux.main"  # As click's `obj`: the process ends with the command.


def command_words() -> list[str]:
    return list(click.get_current_context().meta.get(WORDS, ()))


def note(text: str) -> None:
    click.echo(text, err=True)


@contextmanager
def usage_errors() -> Iterator[None]:
    try:
        yield
    except (InputError, TypeError) as error:
        raise click.UsageError(str(error)) from None


def existing_paths(_: click.Context, __: click.Parameter, words: tuple[str, ...]) -> list[Path]:
    paths: list[Path] = []
    for word in words:
        found = [word] if Path(word).exists() else sorted(glob.glob(word))
        if not found:
            raise click.BadParameter(f"there is no file {word!r}.")
        paths += map(Path, found)
    return paths


def _assignments(_: click.Context, option: click.Parameter, words: Iterable[str]) -> dict[str, str]:
    assigned: dict[str, str] = {}
    for word in words:
        name, _equals, value = (part.strip() for part in word.partition("="))
        if not value:
            raise click.BadParameter(f"{word!r} is not of the form {option.metavar}.")
        if name not in kernel.INPUTS and (name, option.name) != ("time", "variables"):
            raise click.BadParameter(
                f"{name!r} is not an input. {suggest_input(name, kernel.INPUTS)}"
            )
        if assigned.setdefault(name, value) != value:
            raise click.BadParameter(f"{name} is given twice.")
    return assigned


def _variables(
    ctx: click.Context, option: click.Parameter, words: Iterable[str]
) -> dict[str, str | None]:
    pairs = _assignments(ctx, option, words).items()
    return {name: None if value.lower() == "none" else value for name, value in pairs}


def numbers(ctx: click.Context, option: click.Parameter, words: Iterable[str]) -> dict[str, float]:
    constants = {}
    for name, value in _assignments(ctx, option, words).items():
        try:
            constants[name] = float(value)
        except ValueError:
            raise click.BadParameter(
                f"{name} must be a number such as 4.1, not {value!r}; --unit gives its unit."
            ) from None
    return constants


def check_scheme(word: str) -> str:
    with usage_errors():
        choose("scheme", word, SCHEMES)
    return word


def comma_separated(
    _: click.Context, __: click.Parameter, word: str | None
) -> tuple[str, ...] | None:
    return None if word is None else tuple(filter(None, map(str.strip, word.split(","))))


def _connect(ctx: click.Context, _: click.Parameter, address: str | None) -> None:
    if address is None:
        return
    distributed = Extra("cluster", module="distributed").load("--scheduler")
    try:
        ctx.with_resource(distributed.Client(address, timeout=10))
    except (OSError, ValueError) as error:
        raise InputError(
            f"No dask scheduler answers at {address} ({error}). Check the address that it printed."
        ) from None


def check_output(path: Path | None, inputs: Iterable[Path], suffixes: Sequence[str] = ()) -> None:
    from bulkflux._io.write_files import check_destination

    inputs = with_data_files(inputs)
    if path:
        with usage_errors():
            check_destination(path, inputs, suffixes)


def output_file(purpose: str, required: bool = False) -> Callable[[_Command], _Command]:
    kind = click.Path(path_type=Path)
    return click.option("-o", "--output", type=kind, required=required, help=purpose)


scheduler = click.option(
    "--scheduler",
    metavar="ADDRESS",
    callback=_connect,
    expose_value=False,
    help="Compute large gridded files on this dask cluster, whose workers must see the files.",
)
cool_skin = click.option(
    "--cool-skin",
    is_flag=True,
    help="Apply the cool skin of COARE or ecmwf; it needs the radiation, or cloud cover.",
)
output_names = click.option(
    "--outputs", metavar="A,B", callback=comma_separated, help="The outputs wanted."
)
optional_files = click.argument("paths", metavar="[FILE]...", nargs=-1, callback=existing_paths)
input_files = click.argument(
    "paths", metavar="INPUT...", nargs=-1, required=True, callback=existing_paths
)
scheme = click.option(
    "--scheme",
    default="kondo",
    show_default=True,
    metavar="NAME",
    callback=lambda _, __, word: check_scheme(word),
    help="; ".join(f"{name} for {purpose}" for name, purpose in USUAL.items())
    + f". There are also {', '.join(OTHERS)}.",
)
units = click.option(
    "--units",
    type=click.Choice(SYSTEMS),
    default="si",
    show_default=True,
    help="The system of the outputs, and of inputs that state no unit.",
)
_var = click.option(
    "--var", "variables", multiple=True, metavar="INPUT=NAME", callback=_variables,
    help="The variable, column name or column number of an input, or of the time; 'none' leaves "
    "it out, and FILE:NAME holds for one file.",
)  # fmt: skip
_unit = click.option(
    "--unit", "input_units", multiple=True, metavar="INPUT=UNIT", callback=_assignments,
    help="The unit of an input, as in sst=K.",
)  # fmt: skip
_set = click.option(
    "--set", "constants", multiple=True, metavar="INPUT=NUMBER", callback=numbers,
    help="A constant input, as in wind_height=4.1. It overrides the file.",
)  # fmt: skip
_encoding = click.option(
    "--encoding", metavar="NAME", help="Of text files, if not detected rightly."
)
_fill_gaps = click.option(
    "--fill-gaps", multiple=True, metavar="INPUT=NUMBER", callback=numbers,
    help="A value for where an input is missing, as in pressure=1013; those points are flagged.",
)  # fmt: skip
_depth = click.option(
    "--depth", type=click.FloatRange(min=0), metavar="METRES",
    help="Of several depths in the sea, take the nearest to this; by default the shallowest.",
)  # fmt: skip
_keep_flagged = click.option(
    "--keep-flagged", is_flag=True, help="Keep the values that a file's quality flags call bad."
)
_blank_ice = click.option("--blank-ice", is_flag=True, help="Leave out the points under sea ice.")
_interpolate = click.option(
    "--interpolate", is_flag=True, help="Bring inputs on other times to those of the wind."
)
_interval = click.option(
    "--interval", "intervals", multiple=True, metavar="INPUT=WORD", callback=_assignments,
    help="What an input's times mark: an instant; the start, middle or end of a mean; or the end "
    "of a running total.",
)  # fmt: skip


def physics_flags(command: _Command) -> _Command:
    """Add the options of `with_physics_options`."""
    command = click.option(
        "--longwave-formula", type=click.Choice([*LONGWAVE_FORMULAS]), default="clark",
        help="For longwave radiation from cloud cover; clark by default.",
    )(command)  # fmt: skip
    command = click.option(
        "--albedo-formula", type=click.Choice([*ALBEDO_FORMULAS]),
        help="The albedo by latitude (large_yeager) or by the sun; by default it is a constant.",
    )(command)  # fmt: skip
    return click.option(
        "--use-salinity", is_flag=True,
        help="Let the surface's humidity follow the salinity; for a lake, add --set salinity=0.",
    )(command)  # fmt: skip


def read_flags(command: _Command) -> _Command:
    """Add the options that `load_inputs` takes as keywords."""
    for option in (
        _encoding,
        _interpolate,
        _interval,
        _blank_ice,
        _keep_flagged,
        _depth,
        _fill_gaps,
        _set,
        _unit,
        _var,
    ):
        command = option(command)
    return command
