"""Write a forcing, in our own names or a model's, and report its budget."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import xarray as xr

from bulkflux._base.errors import InputError
from bulkflux._forcing.budget import Budget
from bulkflux._forcing.budget_text import budget_text
from bulkflux._forcing.models import model_named
from bulkflux._forcing.models.records import Model, Records
from bulkflux._forcing.recipe import Destination
from bulkflux._io import registry
from bulkflux._io.atomic import atomic_path
from bulkflux._io.common.types import SlabCallback, WriteOptions
from bulkflux._io.write_files import check_destination, check_replaceable

LINES = "bulkflux.txt"  # In a folder of raw files: how the model is to read them


class Report(NamedTuple):
    """What `write_forcing` returns. Print it."""

    budget: str
    model_configuration: str  # The lines to paste; empty without a model

    def __str__(self) -> str:
        return "\n\n".join(filter(None, self))


def check_writable(destination: Destination, inputs: Sequence[Path]) -> None:
    path = destination.path
    model = model_named(destination.model) if destination.model else None
    if model is None or not model.is_folder:
        suffixes = () if model is None else model.suffixes or (path.suffix.lower(),)
        check_destination(path, inputs, suffixes)
    elif path.exists() and not path.is_dir():
        raise InputError(f"{model.title} takes a folder of files, and {path} is a file.")
    elif not path.resolve().parent.is_dir():
        raise InputError(f"The folder of {path} does not exist; make it first.")
    if destination.picture:
        from bulkflux._io.figures import SUFFIXES

        check_destination(destination.picture, inputs, SUFFIXES)


def write_with_budget(
    dataset: xr.Dataset,
    names: list[str],
    destination: Destination,
    inputs: Sequence[Path],
    advance: Callable[[int], object] = lambda records: None,
) -> Report:
    """The destination has passed `check_writable`. Nothing appears there unless all is written."""
    dataset = (
        dataset.chunk({dim: -1 for dim in dataset.dims if dim != "time"})
        if _is_split(dataset)
        else dataset
    )
    budget, lines = Budget(dataset, destination.picture is not None), ""

    def on_slab(slab: xr.Dataset) -> None:
        budget.add(slab)
        advance(slab.sizes["time"])
        if slab.indexes["time"][-1] == dataset.indexes["time"][-1]:
            budget.check(names)

    if destination.model:
        lines = _write_for_model(
            dataset, model_named(destination.model), destination.path, inputs, on_slab
        )
    else:
        with atomic_path(destination.path) as temporary:
            registry.write_file(
                dataset, temporary, WriteOptions(names, on_slab, **destination.write_options)
            )
    if destination.picture:
        from bulkflux._forcing.picture import draw_budget

        draw_budget(budget, destination.picture)
    return Report(budget_text(budget), lines)


def _is_split(dataset: xr.Dataset) -> bool:
    chunks = (pair for array in dataset.values() for pair in array.chunksizes.items())
    return any(len(sizes) > 1 for dim, sizes in chunks if dim != "time")


def _write_for_model(
    dataset: xr.Dataset, model: Model, path: Path, inputs: Sequence[Path], on_slab: SlabCallback
) -> str:
    """Other files in a folder are left as they are."""
    has_fluxes = not {"net_heat_flux", "stress_u"}.isdisjoint(dataset)
    kind = dataset.attrs.get("fields", "fluxes" if has_fluxes else "atmosphere")
    records = Records(dataset, model, kind, on_slab, path if model.is_folder else path.parent)
    is_new = model.is_folder and not path.exists()
    if is_new:
        path.mkdir()
    named = path / LINES if model.is_folder else path
    try:
        with atomic_path(named) as temporary:
            lines = model.write(records, temporary)
            if model.is_folder:
                temporary.write_text(f"{lines}\n", encoding="utf-8")
            for made in temporary.parent.iterdir():
                check_replaceable(named.with_name(made.name), inputs)
    finally:
        if is_new:
            with suppress(OSError):
                path.rmdir()  # Only if it has stayed empty
    return lines
