"""The file formats. To add one, write its module in formats/ and give it an entry in FORMATS.

The commands build their help from this list, so this module imports no heavy library. It names
each format's functions as "module:function", and imports them on first use.
"""

from __future__ import annotations

import re
import zipfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from pkgutil import resolve_name
from typing import TYPE_CHECKING

from bulkflux._base.errors import InputError, listed
from bulkflux._io.common.encoding import NotTextError
from bulkflux._io.common.libraries import Extra

if TYPE_CHECKING:
    import xarray as xr

    from bulkflux._io.common.types import FileInputs, ReadOptions, WriteOptions

_PACKAGE = "bulkflux._io.formats"
_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"  # How these files start


@dataclass(frozen=True)
class Format:
    name: str
    detect: Callable[[Path, bytes], bool]  # From a path and the first 128 bytes of its file
    read: str  # (Path, ReadOptions) -> list[FileInputs]
    write: str = ""  # (Dataset, Path, WriteOptions) -> None
    suffixes: tuple[str, ...] = ()  # Of outputs. The help shows the first.
    extra: Extra | None = None  # The optional library that it needs
    long_name: str = ""  # For messages, where `name` is not enough
    is_folder: bool = False
    writes_labels: bool = False  # If not, a table's labels come to `write` as coordinates.
    # For a format that keeps its data in other files:
    data_files: str = ""  # (Path) -> list[Path], the data files of an input
    data_suffix: str = ""  # Of the data file beside an output


def _is_netcdf(path: Path, head: bytes) -> bool:
    return head.startswith((b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF"))


def _is_zarr(path: Path, head: bytes) -> bool:
    return (path / "zarr.json").exists() or (path / ".zgroup").exists()


def _is_grib(path: Path, head: bytes) -> bool:
    edition_1 = head.startswith(b"GRIB") and head[7:8] == b"\x01"
    if edition_1 or b"GRIB\0\0" in head or b"GRIB\xff\xff" in head:
        return True
    with path.open("rb") as stream:  # Archives and bulletins put a label before the first message.
        start = b"" if head.startswith(_ZIP) else stream.read(2**14)
    return bool(re.search(rb"GRIB(...\x01\0\0|\0\0.\x02\0\0)", start, re.DOTALL))


def _is_xlsx(path: Path, head: bytes) -> bool:
    if not head.startswith(_ZIP):
        return False
    try:
        with zipfile.ZipFile(path) as archive:
            return any(name.startswith("xl/") for name in archive.namelist())
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        raise InputError(f"{path} is a damaged zip or xlsx file; fetch it again.") from None


def _is_grads(path: Path, head: bytes) -> bool:
    return path.suffix.lower() == ".ctl" and not head.startswith((_ZIP, _OLD_EXCEL))


# Text has no signature. It is what remains when no other format is detected.
TEXT = Format(
    "tables, NDBC", lambda path, head: False, f"{_PACKAGE}.table.read:read",
    f"{_PACKAGE}.table.write:write", (".csv",), writes_labels=True,
)  # fmt: skip
FORMATS = [
    TEXT,
    Format(
        "netCDF", _is_netcdf, f"{_PACKAGE}.netcdf.read:read", f"{_PACKAGE}.netcdf.write:write",
        (".nc", ".nc4", ".cdf"),
    ),
    Format(
        "Zarr", _is_zarr, f"{_PACKAGE}.zarr:read", f"{_PACKAGE}.zarr:write", (".zarr",),
        extra=Extra("zarr", module="zarr"), is_folder=True,
    ),
    Format(
        "Parquet", lambda path, head: head.startswith(b"PAR1"), f"{_PACKAGE}.table.parquet:read",
        f"{_PACKAGE}.table.parquet:write", (".parquet",), writes_labels=True,
    ),
    Format("GRIB", _is_grib, f"{_PACKAGE}.grib:read", extra=Extra("grib", module="cfgrib")),
    Format("xlsx", _is_xlsx, f"{_PACKAGE}.table.xlsx:read", extra=Extra("xlsx", module="openpyxl")),
    Format(
        "GrADS", _is_grads, f"{_PACKAGE}.grads.read:read", f"{_PACKAGE}.grads.write:write",
        (".ctl",), long_name="a GrADS .ctl description",
        data_files=f"{_PACKAGE}.grads.read:data_files", data_suffix=".bin",
    ),
]  # fmt: skip


def detect_format(path: Path) -> Format:
    """Return the format of an existing file or folder."""
    head = b""
    if not path.is_dir():
        with path.open("rb") as stream:
            head = stream.read(128)
    for entry in FORMATS:
        if entry.is_folder == path.is_dir() and entry.detect(path, head):
            return entry
    if path.is_dir():
        stores = listed((entry.name for entry in FORMATS if entry.is_folder), "or")
        raise InputError(f"{path} is a folder, and no {stores} store. Name its files, as {path}/*.")
    if head.startswith(_OLD_EXCEL):
        raise InputError(f"{path} is an old or locked Excel file. Save it as xlsx or CSV.")
    if head.startswith(_ZIP):
        raise InputError(f"{path} is a zip archive. Unpack it, and give the files that it holds.")
    return TEXT


def output_formats() -> dict[str, Format]:
    """Return the formats that can be written, by suffix."""
    return {suffix: entry for entry in FORMATS for suffix in entry.suffixes}


def read_file(path: Path, options: ReadOptions) -> list[FileInputs]:
    """Return the inputs in a file: one FileInputs, or one for each sheet or group of fields."""
    entry = detect_format(path)
    if entry.extra:
        entry.extra.load(f"Reading {path}")
    with list_formats_if_not_text():
        return resolve_name(entry.read)(path, options)


def write_file(dataset: xr.Dataset, path: Path, options: WriteOptions) -> None:
    entry = output_formats()[path.suffix.lower()]
    if entry.extra:
        entry.extra.load(f"Writing {path.name}")
    resolve_name(entry.write)(dataset, path, options)


def with_data_files(paths: Iterable[Path]) -> list[Path]:
    """Return the paths, and the data files that they refer to."""
    paths = list(paths)
    for path in paths.copy():
        entry = output_formats().get(path.suffix.lower())  # By suffix: a pipe must stay unread.
        if entry and entry.data_files:
            with list_formats_if_not_text():
                paths += resolve_name(entry.data_files)(path)
    return paths


@contextmanager
def list_formats_if_not_text() -> Iterator[None]:
    """Add the other formats to the message that a file is not text."""
    try:
        yield
    except NotTextError as error:
        *most, last = (entry.long_name or entry.name for entry in FORMATS if entry is not TEXT)
        raise InputError(
            f"{error}; nor is it another format that bulkflux reads ({', '.join(most)}, or {last})."
        ) from None
