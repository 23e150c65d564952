"""The `bulkflux` command. Exit status: 0 on success, 1 on bad data, 2 on bad usage."""

import gc
import os
import signal
import sys
import warnings
from typing import Any

import click

from bulkflux._base import remedies
from bulkflux._base.errors import InputError, InputWarning
from bulkflux._cli.compare import compare
from bulkflux._cli.compute import compute
from bulkflux._cli.example import example
from bulkflux._cli.forcing import forcing
from bulkflux._cli.info import info
from bulkflux._cli.inspect import inspect
from bulkflux._cli.options import OWN_PROCESS, WORDS
from bulkflux._cli.plot import plot
from bulkflux._cli.validate import validate
from bulkflux._version import __version__


class _Commands(click.Group):
    """Turns a user's mistake into a message, and each warning into a note."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        ctx.meta[WORDS] = [*args]
        return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        shown: set[str] = set()

        def show(message: Warning | str, *_: Any, **__: Any) -> None:
            if len(shown) < 10 and str(message) not in shown:
                click.echo(f"Warning: {message}", err=True)
            shown.add(str(message))

        with warnings.catch_warnings(), remedies.speaking("command"):
            warnings.simplefilter("always", InputWarning)
            warnings.showwarning = show
            try:
                return super().invoke(ctx)
            except BrokenPipeError:  # As in `bulkflux compute FILE | head`
                os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
                return None
            except (InputError, OSError) as error:
                raise click.ClickException(str(error)) from None
            except MemoryError:
                raise click.ClickException("Out of memory. Run fewer files at once.") from None


@click.group(
    cls=_Commands,
    commands=[compute, inspect, compare, plot, forcing, validate, example, info],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, prog_name="bulkflux")
def cli() -> None:
    """Air-sea fluxes of momentum, heat and fresh water.

    Heat and fresh water are positive into the ocean; evaporation is positive upward.
    """


def main() -> None:
    # Exit by an exception when told to stop, so that a half-written output is removed.
    for name in ("SIGTERM", "SIGHUP", "SIGXCPU"):
        # Under nohup a hang-up is ignored, and stays so.
        if hasattr(signal, name) and signal.getsignal(getattr(signal, name)) != signal.SIG_IGN:
            signal.signal(getattr(signal, name), lambda number, _: sys.exit(128 + number))
    gc.set_threshold(200_000)  # A table's rows would set the collector off all the time.
    try:
        cli(prog_name="bulkflux", obj=OWN_PROCESS)
    finally:
        gc.freeze()  # Otherwise Python searches all the libraries' objects for garbage as it exits.
