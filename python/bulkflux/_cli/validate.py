"""`bulkflux validate`."""

from pathlib import Path

import click

from bulkflux._api.fluxes import flux_request
from bulkflux._cli import options
from bulkflux._engine.plan import check_outputs


@click.command()
@options.optional_files
@options.output_file("The table to write, as .csv. By default, standard output.")
@options.scheme
@options.units
@options.cool_skin
@click.option(
    "--tolerance",
    type=click.FloatRange(min=0),
    default=1e-3,
    show_default=True,
    help="As a share of our value, or of a hundredth of its typical size if that is more.",
)
def validate(
    paths: list[Path],
    output: Path | None,
    scheme: str,
    units: str,
    cool_skin: bool,
    tolerance: float,
) -> None:
    """Check a flux routine of your own against ours.

    Without FILE, write a table of inputs that covers every branch, with our outputs. Run your
    routine on it, and give its results as FILE: a table with the column `case` and any of our
    output columns. The report says where they differ, and why. The exit status is 1 unless every
    case is there and agrees.
    """
    from bulkflux._analysis.validation.cases import reference_cases
    from bulkflux._analysis.validation.report import check_results
    from bulkflux._analysis.validation.theirs import from_file
    from bulkflux._cli.report import print_csv
    from bulkflux._io.common.types import WriteOptions
    from bulkflux._io.write_files import write_dataset

    if len(paths) > 1 or (paths and output):
        raise click.UsageError("Give one table of your results to check, or -o to write ours.")
    if not tolerance < 1:
        raise click.UsageError("--tolerance is a share below 1, as 0.001 for 0.1 %.")
    options.check_output(output, paths, [".csv"])
    request = flux_request(scheme, cool_skin, units)
    with options.usage_errors():
        check_outputs(request)
    ours = reference_cases(request)
    if paths:
        outcome = check_results(ours, from_file(paths[0], ours, request), request, tolerance)
        click.echo(outcome.report)
        raise SystemExit(0 if outcome else 1)
    unit_list = ", ".join(f"{name} {a.units}" for name, a in ours.items() if "units" in a.attrs)
    options.note(f"Heat is positive into the ocean. Units: {unit_list}.")
    if scheme == "coare3p6":
        options.note("Below 0 degC this scheme's relative humidity is over ice, and reaches 118 %.")
    if output:
        write_dataset(ours, output)
    else:
        print_csv(ours, WriteOptions(list(ours)))
