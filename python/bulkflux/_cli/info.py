"""`bulkflux info`."""

import platform

import click
import numpy as np

from bulkflux._engine import kernel
from bulkflux._engine.run import available_threads
from bulkflux._engine.scheme_names import OTHERS, USUAL
from bulkflux._version import __version__


@click.command()
def info() -> None:
    """Show the version, the compiler and the instruction set in use."""
    facts = {
        "bulkflux": __version__,
        "compiler": kernel.compiler(),
        "instruction set": f"{kernel.ISA} (available: {', '.join(kernel.instruction_sets())})",
        "threads": available_threads(),
        "schemes": ", ".join(USUAL),
        "more schemes": ", ".join(OTHERS),
        "python": f"{platform.python_version()} with NumPy {np.__version__}",
        "platform": f"{platform.system()} {platform.machine()}",
    }
    for name, fact in facts.items():
        click.echo(f"{name:16}{fact}")
