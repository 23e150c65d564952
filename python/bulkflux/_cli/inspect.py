"""`bulkflux inspect`."""

from pathlib import Path
from typing import Any

import click

from bulkflux._api.fluxes import flux_request
from bulkflux._base.errors import QUESTION, InputError
from bulkflux._cli import options


@click.command()
@options.input_files
@options.scheme
@options.units
@options.reading
@options.cool_skin
def inspect(paths: list[Path], scheme: str, units: str, cool_skin: bool, **reading: Any) -> None:
    """Show what would be taken from files, and what is missing. Nothing is computed."""
    from bulkflux._base.quantities import QUANTITIES
    from bulkflux._base.units import system_unit
    from bulkflux._cli.load import describe_variable, load
    from bulkflux._io.read_files import unused_names

    request = flux_request(scheme, cool_skin, units)
    inputs = load(paths, [request], **reading)
    sizes = ", ".join(f"{dim} {size}" for dim, size in inputs.dataset.sizes.items())
    extent = f"{inputs.reading.rows} rows" if inputs.reading.rows else sizes or "no axes"
    click.echo(f"{inputs.reading.name}: {extent}")
    if inputs.reading.labels:
        click.echo(f"Passed through: {', '.join(inputs.reading.labels)}")
    try:
        plan, problem = inputs.plan(request), None
        click.echo("\n".join([f"Taken for {scheme}:", *inputs.describe(plan)]))
        others = [name for name in inputs.reading.inputs if name not in plan.inputs]
    except InputError as error:
        problem, others = error, list(inputs.reading.inputs)
    if others:
        click.echo("Found:" if problem else "Also found:")
    for name in others:
        array = inputs.reading.inputs[name]
        unit = array.attrs.get("units", system_unit(QUANTITIES[name].kind, units).name)
        click.echo(f"  {name:21} {array.attrs.get(QUESTION) or describe_variable(array, unit)}")
    if problem:
        click.echo(f"Not ready for {scheme}. {problem}")
    elif unused := unused_names(inputs.reading):
        click.echo(f"Not used: {', '.join(unused)}")
    empty = [
        name
        for name, a in inputs.reading.inputs.items()
        if inputs.reading.rows and a.ndim and a.isnull().all()
    ]
    if empty:
        click.echo(f"Missing in every row: {', '.join(empty)}")
