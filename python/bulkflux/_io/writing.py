"""Write results so that a failure leaves nothing half-written and harms nothing that was there."""

import os
import shutil
import tempfile
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from bulkflux._errors import InputError, listed
from bulkflux._io.csv_output import write_csv
from bulkflux._io.source import Text
from bulkflux._labelled import variable_attrs
from bulkflux._quantities import QUANTITIES
from bulkflux._results import Fluxes

SUFFIXES = (".csv",)


def as_dataset(result: Any) -> xr.Dataset:
    if isinstance(result, xr.Dataset):
        return result
    if isinstance(result, pd.DataFrame):
        attrs = dict(result.attrs)
        units = attrs.pop("units", {})
        dataset = xr.Dataset.from_dataframe(result.reset_index()).drop_vars(
            "index", errors="ignore"
        )
        dataset = dataset.set_coords([name for name in result.index.names if name in dataset])
    elif isinstance(result, Fluxes):
        attrs, units = dict(result.attrs), result.units
        dataset = xr.Dataset({name: xr.DataArray(np.asarray(v)) for name, v in result.items()})
    else:
        raise TypeError(
            f"write() takes a Dataset, DataFrame or Fluxes, not {type(result).__name__}."
        )
    for name, unit in units.items():
        if name in dataset and name in QUANTITIES:
            dataset[name].attrs.update(variable_attrs(name, unit))
    return dataset.assign_attrs(attrs)


def check_destination(
    path: Path, inputs: Iterable[Path] = (), suffixes: Iterable[str] = SUFFIXES
) -> None:
    if path.suffix.lower() not in suffixes:
        raise InputError(f"The name {path} must end in {listed(suffixes, 'or')}, for its format.")
    if not path.resolve().parent.is_dir():
        raise InputError(f"The folder of {path} does not exist; make it first.")
    for source in inputs:
        same = path.exists() and path.samefile(source)
        if same or source.resolve() in path.resolve().parents:
            raise InputError(f"{path} is an input, or inside one. Choose another name.")
        if path.resolve() in source.resolve().parents:
            raise InputError(f"{path} holds the input {source}. Choose another name.")
    is_store = any((path / mark).exists() for mark in ("zarr.json", ".zgroup"))
    if path.exists() and not (path.is_file() or (is_store and path.suffix.lower() == ".zarr")):
        raise InputError(f"{path} exists and is not a file that can be replaced.")


@contextmanager
def staged(path: Path) -> Iterator[Path]:
    """Yield a path in a new folder beside `path`. On success, all that is there moves out."""
    path = path.resolve()
    try:
        folder = Path(tempfile.mkdtemp(prefix=".bulkflux-", dir=path.parent))
    except OSError as error:
        raise InputError(f"Cannot write in {path.parent}: {error.strerror}.") from None
    try:
        yield folder / path.name
        for made in sorted(folder.iterdir(), key=lambda made: made.name == path.name):
            _replace(made, path.parent / made.name, folder / "replaced")
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def _replace(new: Path, target: Path, aside: Path) -> None:
    if target.exists() and target.is_dir() == new.is_dir():
        shutil.copymode(target, new)
    if not (new.is_dir() and target.exists()):
        os.replace(new, target)
        return
    try:
        target.rename(aside)
        new.rename(target)
    finally:
        if not target.exists():
            aside.rename(target)


def write_dataset(
    dataset: xr.Dataset,
    path: str | os.PathLike[str],
    labels: Mapping[str, Text] | None = None,
    advance: Callable[[int], object] = lambda rows: None,
) -> None:
    """Write in the format that the suffix names. `labels` are a table's columns of text."""
    path = Path(path).expanduser()
    check_destination(path)
    with staged(path) as draft, draft.open("w", encoding="utf-8", newline="") as stream:
        write_csv(dataset, stream, labels, advance)
