"""Check where a result may go, and write it in the format of its suffix."""

import os
from collections.abc import Sequence
from pathlib import Path

import xarray as xr

from bulkflux._base.errors import InputError, listed
from bulkflux._containers.unwrap import SOURCES
from bulkflux._io import registry
from bulkflux._io.atomic import atomic_path
from bulkflux._io.common.row_labels import with_labels
from bulkflux._io.common.types import WriteOptions


def check_destination(
    path: Path, inputs: Sequence[Path] = (), suffixes: Sequence[str] = ()
) -> None:
    """Refuse an output that cannot be written, or would replace an input."""
    formats = registry.output_formats()
    suffix, suffixes = path.suffix.lower(), suffixes or list(formats)
    if suffix not in suffixes:
        raise InputError(f"The name {path} must end in {listed(suffixes, 'or')}, for its format.")
    if not path.resolve().parent.is_dir():
        raise InputError(f"The folder of {path} does not exist; make it first.")
    entry = formats.get(suffix)
    if entry and entry.data_suffix:
        check_replaceable(path.with_suffix(entry.data_suffix), inputs)
    is_store = bool(entry and entry.is_folder and entry.detect(path, b""))
    check_replaceable(path, inputs, is_store)


def check_replaceable(path: Path, inputs: Sequence[Path], is_store: bool = False) -> None:
    for source in inputs:
        same = path.exists() and path.samefile(source)
        if same or source.resolve() in path.resolve().parents:
            raise InputError(f"{path} is an input, or inside one. Choose another name.")
        if path.resolve() in source.resolve().parents:
            raise InputError(f"{path} holds the input {source}. Choose another name.")
    if path.exists() and not (path.is_file() or is_store):
        raise InputError(f"{path} exists and is not a file that can be replaced.")


def write_dataset(dataset: xr.Dataset, path: str | os.PathLike[str], compress: bool = True) -> None:
    path = Path(path).expanduser()
    encodings = [dataset.encoding, *(variable.encoding for variable in dataset.variables.values())]
    sources = {Path(source) for encoding in encodings for source in encoding.get(SOURCES, ())}
    check_destination(path, [source for source in sources if source.exists()])
    if not dataset.data_vars:
        raise InputError("There is no variable to write.")
    write_output(dataset, path, WriteOptions(list(dataset), compress=compress))


def write_output(dataset: xr.Dataset, path: Path, options: WriteOptions) -> None:
    """Write to a path that has passed `check_destination`."""
    if options.labels and not registry.output_formats()[path.suffix.lower()].writes_labels:
        dataset = with_labels(dataset, options.labels)
    with atomic_path(path) as temporary:
        registry.write_file(dataset, temporary, options)
