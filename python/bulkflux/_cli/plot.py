"""`bulkflux plot`."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from bulkflux._base.axes import time_axis
from bulkflux._base.errors import InputError
from bulkflux._base.units import SYSTEMS
from bulkflux._cli import options

if TYPE_CHECKING:
    import xarray as xr
    from matplotlib.figure import Figure

_AVERAGES = ("day", "month", "season", "year", "calendar_month", "calendar_season")


def _numbers(word: str, count: int, option: click.Parameter) -> tuple[float, ...]:
    try:
        numbers = tuple(map(float, word.split(",")))
    except ValueError:
        numbers = ()
    if len(numbers) != count:
        raise click.BadParameter(f"{word!r} is not of the form {option.metavar}, in numbers.")
    return numbers


def _several(count: int) -> Callable[..., tuple[float, ...] | None]:
    return lambda _, option, word: None if word is None else _numbers(word, count, option)


def _limits(_: click.Context, option: click.Parameter, words: tuple[str, ...]) -> Any:
    parts = (word.rpartition("=") for word in words)
    limits = {name: _numbers(pair, 2, option) for name, _equals, pair in parts}
    if "" in limits and len(words) > 1:
        raise click.BadParameter("with several limits, name each output, as in stress=0,0.5.")
    return limits.get("", limits or None)


@click.command()
@options.optional_files
@options.output_file("The picture to write: .png, .pdf or .svg.", required=True)
@options.output_names
@click.option(
    "--time",
    type=click.IntRange(min=1),
    metavar="N",
    help="Map the Nth time; by default, the mean of all.",
)
@click.option(
    "--average", type=click.Choice(_AVERAGES),
    help="Draw the mean of each such period. The last two gather all years.",
)  # fmt: skip
@click.option("--vectors", is_flag=True, help="Add arrows of the stress to maps.")
@click.option(
    "--limits", multiple=True, metavar="[OUTPUT=]LOW,HIGH", callback=_limits,
    help="Of a series' vertical axis or a map's colours, as in stress=0,0.5.",
)  # fmt: skip
@click.option(
    "--extent", metavar="WEST,EAST,SOUTH,NORTH", callback=_several(4),
    help="The part of a map to draw, in degrees.",
)  # fmt: skip
@click.option("--size", metavar="WIDTH,HEIGHT", callback=_several(2), help="In inches.")
@click.option(
    "--dpi", type=click.IntRange(20, 1200), default=200, show_default=True,
    help="Dots per inch of a PNG, and of a map's cells in a PDF or SVG.",
)  # fmt: skip
@click.option("--title", help="In place of the file's name and the scheme; '' for none.")
@click.option(
    "--units", type=click.Choice(SYSTEMS), help="The system of a file that states no units."
)
@click.option("--coefficients", is_flag=True, help="Draw a scheme's coefficients, from no file.")
@options.scheme
def plot(
    paths: list[Path],
    output: Path,
    time: int | None,
    dpi: int,
    title: str | None,
    coefficients: bool,
    scheme: str,
    **choices: Any,
) -> None:
    """Draw a result as time series or maps, or a scheme's coefficients by wind and stability.

    A series from `bulkflux compute --error` gets a band of one standard deviation. Sensor errors
    are taken as systematic, so the band does not shrink with --average.
    """
    if coefficients == bool(paths):
        raise click.UsageError("Give a result of `bulkflux compute`, or --coefficients.")
    if time and choices["average"]:
        raise click.UsageError("--time draws one time and --average draws means. Choose one.")
    from bulkflux import plot as pictures
    from bulkflux._io import figures
    from bulkflux._io.read_results import read_result

    options.check_output(output, paths, figures.SUFFIXES)
    if coefficients:
        _refuse(choices, ("average", "vectors", "limits", "extent"), "--coefficients")
        figure = pictures.coefficients(scheme, size=choices["size"])
    else:
        result, name = read_result(paths), paths[0].name
        figure = _draw(_at_time(result, time, name) if time else result, choices)
        if title is None:
            title = f"{name} ({result.attrs['scheme']})" if "scheme" in result.attrs else name
    if title is not None:
        figure.suptitle(title, parse_math=False).set_visible(bool(title))
    figures.save(figure, output, dpi)


def _at_time(result: "xr.Dataset", time: int, name: str) -> "xr.Dataset":
    axis = time_axis(result)
    if axis is None or time > result.sizes[axis]:
        raise InputError(f"{name} has {result.sizes.get(axis, 'no')} times, so no time {time}.")
    return result.isel({axis: time - 1})


def _draw(result: "xr.Dataset", choices: dict[str, Any]) -> "Figure":
    from bulkflux.plot import maps, series
    from bulkflux.plot._positions import grid_axes
    from bulkflux.plot._results import names_to_draw

    if len(grid_axes(result[names_to_draw(result, choices["outputs"])])) >= 2:
        return maps(result, **choices)
    for_maps = ("vectors", "extent")
    _refuse(choices, for_maps, "a series")
    return series(result, **{name: c for name, c in choices.items() if name not in for_maps})


def _refuse(choices: dict[str, Any], names: tuple[str, ...], picture: str) -> None:
    for name in names:
        if choices[name]:
            raise click.UsageError(f"--{name} does not apply to {picture}. Leave it out.")
