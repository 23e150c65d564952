"""`bulkflux plot`."""

from pathlib import Path

import click

from bulkflux._cli import options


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
@click.option("--coefficients", is_flag=True, help="Draw a scheme's coefficients, from no file.")
@options.scheme
def plot(
    paths: list[Path],
    output: Path,
    outputs: tuple[str, ...] | None,
    time: int | None,
    coefficients: bool,
    scheme: str,
) -> None:
    """Draw a result as time series or maps, or a scheme's coefficients by wind and stability."""
    from bulkflux._analysis import plots
    from bulkflux._io import figures, read

    if coefficients == bool(paths):
        raise click.UsageError("Give a result of `bulkflux compute`, or --coefficients.")
    options.check_output(output, paths, figures.SUFFIXES)
    if coefficients:
        figure = plots.coefficient_curves(scheme)
    else:
        figure = plots.result_picture(read(paths), paths[0].name, outputs, time)
    figures.save(figure, output)
