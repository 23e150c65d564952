"""`bulkflux compute`."""

from pathlib import Path
from typing import Any

import click

from bulkflux._cli import options
from bulkflux._fluxes import FLUXES
from bulkflux._plan import Request


@click.command()
@options.input_files
@click.option(
    "-o",
    "--output",
    type=click.Path(path_type=Path),
    help="The file to write, in the format of its suffix. By default, CSV on standard output.",
)
@options.scheme
@options.units
@click.option(
    "--outputs", metavar="A,B", callback=options.comma_separated, help="The outputs to write."
)
@options.reading
def compute(
    paths: list[Path],
    output: Path | None,
    scheme: str,
    units: str,
    outputs: tuple[str, ...] | None,
    **reading: Any,
) -> None:
    """Compute fluxes from files.

    Standard error says what was taken for each input, what was assumed, and how many points
    were missing or flagged.
    """
    from bulkflux._cli.inputs import load, note
    from bulkflux._cli.results import compute_with_flag, deliver
    from bulkflux._io.writing import check_destination

    if output:
        with options.as_usage():
            check_destination(output, paths)
    request = Request(FLUXES, scheme, (), units, outputs)
    inputs = load(paths, [request], **reading)
    plan = inputs.plan(request)
    note("\n".join([f"Inputs for {scheme}, from {inputs.reading.name}:", *inputs.describe(plan)]))
    deliver(compute_with_flag(inputs, plan), inputs, plan, output)
