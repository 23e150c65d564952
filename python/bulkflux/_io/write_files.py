"""Write results so that a failure leaves nothing half-written and harms nothing that was there."""

import os
import shutil
import tempfile
from collections.abc import Hashable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from bulkflux._base.errors import InputError, listed
from bulkflux._base.quantities import QUANTITIES
from bulkflux._base.results import Fluxes
from bulkflux._containers.labelled import variable_attrs
from bulkflux._io.common.row_labels import with_labels
from bulkflux._io.common.slabs import SlabCallback
from bulkflux._io.common.types import Text
from bulkflux._io.formats.grads.write import data_path, write_grads
from bulkflux._io.formats.table.write import write_csv
from bulkflux._io.registry import is_zarr

SUFFIXES = (".csv", ".nc", ".nc4", ".cdf", ".zarr", ".ctl")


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


def with_data_files(paths: Iterable[Path]) -> list[Path]:
    """Return the paths, and the data files that any GrADS descriptions among them name."""
    paths = list(paths)
    for description in [path for path in paths if path.suffix.lower() == ".ctl"]:
        from bulkflux._io.formats.grads.read import data_files

        paths += data_files(description)
    return paths


def check_destination(
    path: Path, inputs: Iterable[Path] = (), suffixes: Iterable[str] = SUFFIXES
) -> None:
    if path.suffix.lower() not in suffixes:
        raise InputError(f"The name {path} must end in {listed(suffixes, 'or')}, for its format.")
    if not path.resolve().parent.is_dir():
        raise InputError(f"The folder of {path} does not exist; make it first.")
    inputs = list(inputs)
    if path.suffix.lower() == ".ctl":
        _check_free(data_path(path), inputs)
    _check_free(path, inputs)


def _check_free(path: Path, inputs: Iterable[Path]) -> None:
    for source in inputs:
        same = path.exists() and path.samefile(source)
        if same or source.resolve() in path.resolve().parents:
            raise InputError(f"{path} is an input, or inside one. Choose another name.")
        if path.resolve() in source.resolve().parents:
            raise InputError(f"{path} holds the input {source}. Choose another name.")
    if path.exists() and not (path.is_file() or (is_zarr(path) and path.suffix.lower() == ".zarr")):
        raise InputError(f"{path} exists and is not a file that can be replaced.")


@contextmanager
def atomic_path(path: Path) -> Iterator[Path]:
    """Yield a path in a new folder beside `path`. On success, all that is there moves out."""
    name, path = path.name, path.resolve()
    if Path(name).suffix.lower() != path.suffix.lower():
        raise InputError(f"{name} is a link to {path}, whose suffix differs. Choose another name.")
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


def write_dataset(dataset: xr.Dataset, path: str | os.PathLike[str]) -> None:
    path = Path(path).expanduser()
    check_destination(path)
    if not dataset.data_vars:
        raise InputError("There is no variable to write.")
    with atomic_path(path) as temporary:
        write_draft(dataset, temporary, list(dataset), lambda slab: None)


def write_draft(
    dataset: xr.Dataset,
    temporary: Path,
    names: list[Hashable],
    on_slab: SlabCallback,
    labels: Mapping[str, Text] | None = None,
    **binary: Any,
) -> None:
    """Write some variables in the format of the suffix. `labels` are a table's columns of text."""
    suffix = temporary.suffix.lower()
    if suffix == ".csv":
        with temporary.open("w", encoding="utf-8", newline="") as stream:
            write_csv(dataset, stream, names, on_slab, labels)
        return
    dataset = with_labels(dataset, labels) if labels else dataset
    if suffix == ".ctl":
        write_grads(dataset, temporary, names, on_slab, **binary)
        return
    from bulkflux._io.formats.netcdf_write import write_netcdf, write_zarr

    (write_zarr if suffix == ".zarr" else write_netcdf)(dataset, temporary, names, on_slab)
