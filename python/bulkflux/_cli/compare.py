"""`bulkflux compare`."""

from pathlib import Path
from typing import Any

import click

from bulkflux._api.fluxes import flux_request
from bulkflux._api.physics_options import with_physics_options
from bulkflux._cli import options

_MEASURABLE = ("stress", "sensible_heat_flux", "latent_heat_flux")


def _measured(_: click.Context, __: click.Parameter, words: tuple[str, ...]) -> dict[str, str]:
    pairs = dict(word.partition("=")[::2] for word in words)
    if wrong := [name for name, column in pairs.items() if name not in _MEASURABLE or not column]:
        raise click.BadParameter(
            f"{wrong[0]!r} must be one of {', '.join(_MEASURABLE)}, with =NAME."
        )
    return pairs


@click.command()
@options.input_files
@click.option(
    "--schemes",
    metavar="A,B",
    default="kondo,ncar,coare3p6,ecmwf",
    show_default=True,
    callback=options.comma_separated,
    help='The others are compared with the first. "all" is every scheme for open water.',
)
@click.option(
    "--measured", multiple=True, metavar="OUTPUT=NAME", callback=_measured,
    help="Score the schemes against this measured stress, sensible_heat_flux or latent_heat_flux. "
    "For heat that is positive upward, write -NAME.",
)  # fmt: skip
@click.option(
    "--groups", metavar="COLUMN",
    help="The campaign of each row of a table. The intervals come from resampling whole ones.",
)  # fmt: skip
@options.output_file("A picture to write as well: .png, .pdf or .svg.")
@options.units
@options.read_flags
@options.cool_skin
@options.physics_flags
@options.scheduler
def compare(
    paths: list[Path],
    schemes: tuple[str, ...],
    measured: dict[str, str],
    groups: str | None,
    output: Path | None,
    units: str,
    cool_skin: bool,
    use_salinity: bool,
    albedo_formula: str | None,
    longwave_formula: str,
    **read_flags: Any,
) -> None:
    """Show how schemes differ on your data, from each other or from measured fluxes.

    Only the points where all of them have a result count.
    """
    from bulkflux._analysis.comparison import OUTPUTS, Comparison, chosen_schemes, with_cool_skin
    from bulkflux._cli.load import load_inputs
    from bulkflux._io import figures
    from bulkflux._io.common.progress import progress

    with options.usage_errors():
        schemes = chosen_schemes(schemes)
    if len(schemes) < (1 if measured else 2):
        raise click.UsageError("--schemes needs two or more, as in --schemes kondo,coare3p6.")
    if groups and not measured:
        raise click.UsageError("--groups goes with --measured.")
    options.check_output(output, paths, figures.SUFFIXES)
    skinned = with_cool_skin(schemes, cool_skin)
    requests = [flux_request(scheme, scheme in skinned, units, OUTPUTS) for scheme in schemes]
    physics = use_salinity, albedo_formula, longwave_formula
    requests = [with_physics_options(request, *physics) for request in requests]
    inputs = load_inputs(paths, requests, labels=(groups,) if groups else (), **read_flags)
    plans = [inputs.plan(request) for request in requests]
    options.note(f"Inputs, from {inputs.files.name}:")
    options.note("\n".join(dict.fromkeys(line for p in plans for line in inputs.describe(p))))
    results = {scheme: inputs.compute(plan) for scheme, plan in zip(schemes, plans, strict=True)}
    if measured:
        from bulkflux._cli.measured import scores_of

        scores, wind = scores_of(inputs, results, measured, groups)
        click.echo(scores.text())
        if output:
            figures.save(scores.figure(wind), output)
        return
    with progress(results[schemes[0]]["flag"].size) as advance:
        comparison = Comparison(results, on_points=advance)
    if not comparison.points:
        inputs.raise_no_result(plans[0])
    click.echo(comparison.text())
    if output:
        figures.save(comparison.figure(), output)
