"""`bulkflux inspect`."""

from collections.abc import Iterator
from math import isnan
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from bulkflux._api.fluxes import flux_request
from bulkflux._base.errors import InputError
from bulkflux._base.quantities import QUANTITIES
from bulkflux._base.units import system_unit
from bulkflux._cli import options

if TYPE_CHECKING:
    from xarray import DataArray


@click.command()
@options.input_files
@options.scheme
@options.units
@options.read_flags
@options.cool_skin
def inspect(paths: list[Path], scheme: str, units: str, cool_skin: bool, **read_flags: Any) -> None:
    """Show what would be taken from files, and what is missing. Nothing is computed."""
    from bulkflux._cli.load import describe_variable, load_inputs
    from bulkflux._io.common.types import Unresolved

    request = flux_request(scheme, cool_skin, units)
    inputs = load_inputs(paths, [request], **read_flags)
    files = inputs.files
    sizes = ", ".join(f"{dim} {size}" for dim, size in inputs.dataset.sizes.items())
    extent = f"{files.rows} rows" if files.rows else sizes or "no axes"
    click.echo(f"{files.name}: {extent}")
    if files.labels:
        click.echo(f"Passed through: {', '.join(files.labels)}")
    try:
        plan, problem = inputs.plan(request), None
        click.echo("\n".join([f"Taken for {scheme}:", *inputs.describe(plan)]))
        others = [name for name in files.inputs if name not in plan.inputs]
    except InputError as error:
        problem, others = error, list(files.inputs)
    if others:
        click.echo("Found:" if problem else "Also found:")
    for name in others:
        value = files.inputs[name]
        if isinstance(value, Unresolved):
            click.echo(f"  {name:21} {value.message}")
        else:
            unit = value.attrs.get("units", system_unit(QUANTITIES[name].kind, units).name)
            click.echo(f"  {name:21} {describe_variable(value, unit)}")
    if problem:
        click.echo(f"Not ready for {scheme}. {problem}")
    elif unused := files.unused_names():
        click.echo(f"Not used: {', '.join(unused)}")
    click.echo("\n".join(["What is known of each, and from where:", *_facts(files.arrays())]))
    if files.rows and (empty := _empty_columns(files.arrays())):
        click.echo(f"Missing in every row: {', '.join(empty)}")


def _facts(arrays: "dict[str, DataArray]") -> Iterator[str]:
    from bulkflux._io.common.types import description_of

    for name, array in arrays.items():
        if array.ndim:
            yield f"  {name} ({array.attrs['source']})"
            for aspect, (value, origin) in description_of(array).facts().items():
                label, words = _height(value) if aspect == "height" else (aspect, value)
                yield f"    {label:10} {words} [{origin}]"


def _height(metres: float) -> tuple[str, str]:
    words = "not settled" if isnan(metres) else f"{abs(metres):g} m"
    return "depth" if metres < 0 else "height", words


def _empty_columns(arrays: "dict[str, DataArray]") -> list[str]:
    return [name for name, array in arrays.items() if array.ndim and array.isnull().all()]
