"""`bulkflux forcing`."""

import shlex
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click
from click.core import ParameterSource

from bulkflux._api.fill_gaps import with_fill_gaps
from bulkflux._api.ocean_forcing import forcing_request
from bulkflux._api.physics_options import with_physics_options
from bulkflux._api.shortwave import WATER_TYPES
from bulkflux._base import remedies
from bulkflux._cli import options
from bulkflux._engine.kernel import PRECISIONS
from bulkflux._forcing.models import MODELS
from bulkflux._io.registry import output_formats

if TYPE_CHECKING:
    from bulkflux._forcing.recipe import Destination, Recipe

_FILE = click.Path(exists=True, path_type=Path)
_OPTIONS = (
    "scheme", "heat", "freshwater", "surface", "balance_freshwater", "water_type", "cool_skin",
    "units", "outputs", "precision",
)  # fmt: skip
_PHYSICS = ("use_salinity", "albedo_formula", "longwave_formula")
_TIMING = ("start", "end", "step", "calendar", "sample", "max_gap", "daily_cycle")
_READING = (
    "variables",
    "input_units",
    "units",
    "encoding",
    "depth",
    "keep_flagged",
    "blank_ice",
    "intervals",
)


@click.command()
@click.argument("paths", metavar="INPUT...", nargs=-1, callback=options.existing_paths)
@options.output_file("The file to write; for mitgcm and mricom, a folder.")
@click.option("--model", type=click.Choice(MODELS), help="Write in its names, signs and units.")
@click.option(
    "--fields", type=click.Choice(["fluxes", "atmosphere"]), default="fluxes",
    help="Fluxes, the default; or the atmosphere, for the model's own bulk formula.",
)  # fmt: skip
@click.option("--step", metavar='"6 h"', help='Or "month". Without it, the data\'s own times.')
@click.option("--start", metavar="TIME", help="The first edge of the steps, as 2024-01-31T06:00.")
@click.option("--end", metavar="TIME", help="The last edge.")
@click.option("--sample", is_flag=True, help="Give the values at the edges, and not the means.")
@click.option("--calendar", metavar="NAME", help="As noleap or 360_day; by default the data's.")
@click.option(
    "--cyclic", multiple=True, metavar="FILE", callback=options.existing_paths,
    help="A climatology of one or more years. It serves for what the other files lack.",
)  # fmt: skip
@click.option("--max-gap", metavar='"6 h"', help="Interpolate across gaps up to this long.")
@click.option("--daily-cycle", is_flag=True, help="Give daily or monthly sunlight the sun's cycle.")
@click.option(
    "--grid", metavar="FILE",
    help="The model's grid; or a box, WEST,EAST,SOUTH,NORTH,SPACING; or a point, LON,LAT.",
)  # fmt: skip
@click.option("--mask", type=_FILE, help="The sea's mask or depth, if the grid has none.")
@click.option(
    "--method", type=click.Choice(["bilinear", "conservative"]), default="bilinear",
    help="Of regridding the fluxes of heat, water and momentum; bilinear by default.",
)  # fmt: skip
@click.option("--weights", type=_FILE, help="Regrid with these weights from ESMF or CDO.")
@click.option(
    "--scale", multiple=True, metavar="INPUT=FACTOR", callback=options.numbers,
    help="Multiply an input, as in wind_speed=1.1.",
)  # fmt: skip
@click.option(
    "--offset", multiple=True, metavar="INPUT=NUMBER", callback=options.numbers,
    help="Add to an input, in the system of --units, as in air_temperature=2.",
)  # fmt: skip
@click.option("--picture", type=click.Path(path_type=Path), help="Draw the budget in this file.")
@options.scheme
@options.units
@options.output_names
@options.read_flags
@options.cool_skin
@options.physics_flags
@click.option(
    "--heat", type=click.Choice(["bulk", "restore"]), default="bulk", help="Or restore the SST."
)
@click.option(
    "--freshwater",
    type=click.Choice(["bulk", "restore"]),
    default="bulk",
    help="Or restore the salinity.",
)
@click.option(
    "--surface", type=click.Choice(["free", "rigid_lid"]), default="free", help="The model's."
)
@click.option("--water-type", type=click.Choice([*WATER_TYPES]), default="I", help="Jerlov's.")
@click.option("--balance-freshwater", is_flag=True, help="Remove each time's mean over the sea.")
@click.option(
    "--precision", type=click.Choice(PRECISIONS), default="double", help="Of the arithmetic."
)
@click.option(
    "--no-compress", is_flag=True, help="Write our own netCDF uncompressed: faster, but larger."
)
@options.scheduler
def forcing(paths: list[Path], **flags: Any) -> None:
    """Make an ocean model's forcing from files, each on its own times and grid.

    A single .toml file is a configuration, in which each of these flags has its key. The budget
    goes to standard error, and the lines for the model's namelist to standard output.
    """
    if len(paths) == 1 and _is_configuration(paths[0], flags):
        if given := _given(flags):
            raise click.UsageError(f"With a configuration, give {given[0]} there, as its key.")
        from bulkflux._forcing.config import read_config

        with remedies.speaking("configuration"):
            _run(*read_config(paths[0]), paths)
    else:
        with options.usage_errors():
            recipe, destination = _from_flags(paths, flags)
        _run(recipe, destination, [])


def _is_configuration(path: Path, flags: dict[str, Any]) -> bool:
    """It may have any name, so long as it is text and stands alone."""
    if path.suffix.lower() == ".toml":
        return True
    if _given(flags) or path.is_dir():
        return False
    with path.open("rb") as file:
        return b"output" in file.read(1_000_000) and path.suffix.lower() not in output_formats()


def _given(flags: dict[str, Any]) -> list[str]:
    context = click.get_current_context()
    return [
        option.opts[-1]
        for option in context.command.params
        if option.name in flags
        and context.get_parameter_source(option.name) != ParameterSource.DEFAULT
    ]


def _from_flags(paths: list[Path], flags: dict[str, Any]) -> "tuple[Recipe, Destination]":
    from bulkflux._forcing.recipe import Destination, Recipe, Target, source_of, split_constants
    from bulkflux._forcing.terms import check_request
    from bulkflux._forcing.time.steps import Timing
    from bulkflux._forcing.write import check_writable
    from bulkflux._io.common.types import ReadOptions

    def chosen(names: tuple[str, ...]) -> dict[str, Any]:
        return {name: flags[name] for name in names}

    if not (paths or flags["cyclic"] or flags["constants"]):
        raise click.UsageError("Name the input files, or a .toml configuration.")
    if flags["output"] is None:
        raise click.UsageError("Name the output with -o.")
    request = with_physics_options(forcing_request(**chosen(_OPTIONS)), **chosen(_PHYSICS))
    recipe = Recipe(
        source_of(paths, flags["cyclic"], ReadOptions(**chosen(_READING))),
        with_fill_gaps(request, flags["fill_gaps"]),
        *split_constants(flags["constants"], flags["input_units"]),
        Timing(**chosen(_TIMING)),
        Target(**chosen(("grid", "mask", "method", "weights"))),
        **chosen(("fields", "model", "scale", "offset")),
    )
    check_request(recipe)
    destination = Destination(
        flags["output"], recipe.model, flags["picture"], {"compress": not flags["no_compress"]}
    )
    check_writable(destination, recipe.files())
    return recipe, destination


def _run(recipe: "Recipe", destination: "Destination", configuration: list[Path]) -> None:
    from bulkflux._forcing.pipeline import make_forcing
    from bulkflux._forcing.write import check_writable, write_with_budget
    from bulkflux._io.common.progress import progress

    inputs = [*configuration, *recipe.files()]
    check_writable(destination, inputs)
    dataset, names, lines = make_forcing(recipe, finite_land=recipe.model is not None)
    options.note("\n".join(["Inputs:", *lines]))
    dataset.attrs["history"] = shlex.join(["bulkflux", *options.command_words()])
    with progress(dataset.sizes["time"], "records") as advance:
        report = write_with_budget(dataset, names, destination, inputs, advance)
    options.note(report.budget)
    if report.model_configuration:
        click.echo(report.model_configuration)
