"""`bulkflux forcing`."""

from pathlib import Path

import click

from bulkflux._base import remedies
from bulkflux._base.errors import InputError
from bulkflux._cli import options
from bulkflux._io.registry import with_data_files


@click.command()
@click.argument("config", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@options.scheduler
def forcing(config: Path) -> None:
    """Make an ocean model's forcing from files on different time steps.

    CONFIG is a TOML file with [time], [options], [constants], [[input]] and [output]; see
    docs/forcing.md. Its paths start from its own folder.
    """
    from bulkflux._cli.report import write_and_summarise
    from bulkflux._forcing.config import read_config
    from bulkflux._forcing.pipeline import compute_forcing
    from bulkflux._io.write_files import check_destination

    settings = read_config(config)
    paths = [config, *(path for source in settings.inputs for path in source.paths)]
    check_destination(settings.output, with_data_files(paths))
    with remedies.speaking("configuration"):
        result, names, notes = compute_forcing(settings)
    options.note("\n".join(notes))

    def raise_no_result() -> None:
        raise InputError("No point has every input. Check `missing` and the mask of each file.")

    write_and_summarise(result, names, settings.output, raise_no_result, **settings.binary)
