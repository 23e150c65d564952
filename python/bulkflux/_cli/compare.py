"""`bulkflux compare`."""

from pathlib import Path
from typing import Any

import click

from bulkflux._api.fluxes import flux_request
from bulkflux._api.physics_options import with_physics_options
from bulkflux._cli import options
from bulkflux._engine.plan import offered_outputs


@click.command()
@options.input_files
@click.option(
    "--schemes",
    metavar="A,B",
    default="kondo,ncar,coare3p6,ecmwf",
    show_default=True,
    callback=options.comma_separated,
    help="The others are compared with the first.",
)
@options.output_file("A picture to write as well: .png, .pdf or .svg.")
@options.units
@options.read_flags
@options.cool_skin
@options.physics_flags
@options.scheduler
def compare(
    paths: list[Path],
    schemes: tuple[str, ...],
    output: Path | None,
    units: str,
    cool_skin: bool,
    use_salinity: bool,
    albedo_formula: str | None,
    longwave_formula: str,
    **read_flags: Any,
) -> None:
    """Tabulate and plot how schemes differ on your data, where all of them have a result."""
    from bulkflux._analysis.compare import OUTPUTS, Comparison
    from bulkflux._cli.load import load_inputs
    from bulkflux._io import figures
    from bulkflux._io.common.progress import progress

    schemes = tuple(dict.fromkeys(map(options.check_scheme, schemes)))
    if len(schemes) < 2:
        raise click.UsageError("--schemes needs two or more, as in --schemes kondo,coare3p6.")
    options.check_output(output, paths, figures.SUFFIXES)
    # The cool skin goes to the schemes that have one. If none has, all get it, and refuse it.
    with_skin = [s for s in schemes if offered_outputs(flux_request(s, True))]
    requests = [
        flux_request(scheme, cool_skin and scheme in (with_skin or schemes), units, OUTPUTS)
        for scheme in schemes
    ]
    physics = use_salinity, albedo_formula, longwave_formula
    requests = [with_physics_options(request, *physics) for request in requests]
    inputs = load_inputs(paths, requests, **read_flags)
    plans = [inputs.plan(request) for request in requests]
    options.note(f"Inputs, from {inputs.files.name}:")
    options.note("\n".join(dict.fromkeys(line for p in plans for line in inputs.describe(p))))
    results = {scheme: inputs.compute(plan) for scheme, plan in zip(schemes, plans, strict=True)}
    with progress(results[schemes[0]]["flag"].size) as advance:
        comparison = Comparison(results, on_points=advance)
    if not comparison.points:
        inputs.raise_no_result(plans[0])
    click.echo(comparison.table())
    if output:
        figures.save(comparison.figure(), output)
