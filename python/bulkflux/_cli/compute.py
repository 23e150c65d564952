"""`bulkflux compute`."""

from pathlib import Path
from typing import Any

import click

from bulkflux._api.fluxes import flux_request
from bulkflux._api.physics_options import with_physics_options
from bulkflux._api.warm_layer import warm_layer_request
from bulkflux._base.errors import listed
from bulkflux._cli import options
from bulkflux._cli.small_tables import hide_unneeded_libraries
from bulkflux._engine.kernel import PRECISIONS
from bulkflux._io.registry import FORMATS

_READABLE = listed((entry.name for entry in FORMATS), "or")
_WRITABLE = listed((entry.suffixes[0] for entry in FORMATS if entry.suffixes), "or")
_HELP = f"""Compute fluxes from files: {_READABLE}.

Standard error says what was taken for each input, what was assumed, and how many points were
missing or flagged.
"""


@click.command(help=_HELP)
@options.input_files
@options.output_file(f"The file to write: {_WRITABLE}. By default, CSV on standard output.")
@options.scheme
@options.units
@options.output_names
@options.read_flags
@options.cool_skin
@options.physics_flags
@click.option(
    "--warm-layer",
    is_flag=True,
    help="Run the warm layer and the cool skin along time; it needs sst_depth too.",
)
@click.option(
    "--error", "errors", multiple=True, metavar="INPUT=SIGMA", callback=options.numbers,
    help="One standard deviation of an input, as in sst=0.1, in the unit that --unit or --units "
    "gives. Each output then has a NAME_uncertainty.",
)  # fmt: skip
@click.option(
    "--precision", type=click.Choice(PRECISIONS), default="double", help="Of the arithmetic."
)
@click.option("--no-compress", is_flag=True, help="Write netCDF uncompressed: faster, but larger.")
@options.scheduler
def compute(
    paths: list[Path],
    output: Path | None,
    scheme: str,
    units: str,
    outputs: tuple[str, ...] | None,
    cool_skin: bool,
    warm_layer: bool,
    errors: dict[str, float],
    precision: str,
    no_compress: bool,
    use_salinity: bool,
    albedo_formula: str | None,
    longwave_formula: str,
    **read_flags: Any,
) -> None:
    if click.get_current_context().obj == options.OWN_PROCESS:
        hide_unneeded_libraries(paths, output)
    from bulkflux._cli.errors import check_errors, with_uncertainties
    from bulkflux._cli.load import load_inputs
    from bulkflux._cli.report import write_and_summarise

    options.check_output(output, paths)
    check_errors(errors, warm_layer)
    request = flux_request(scheme, cool_skin, units, outputs, precision)
    if warm_layer:
        request = warm_layer_request(scheme, True, units, outputs)._replace(precision=precision)
    request = with_physics_options(request, use_salinity, albedo_formula, longwave_formula)
    inputs = load_inputs(paths, [request], **read_flags)
    plan = inputs.plan(request)
    options.note(f"Inputs for {scheme}, from {inputs.files.name}:")
    options.note("\n".join(inputs.describe(plan)))
    labels = inputs.files.labels if inputs.files.rows else None
    result, names = inputs.compute(plan), list(plan.outputs)
    if errors:
        result, names = with_uncertainties(result, inputs, plan, errors, read_flags["input_units"])
    write_and_summarise(
        result,
        names,
        output,
        lambda: inputs.raise_no_result(plan),
        labels,
        compress=not no_compress,
    )
