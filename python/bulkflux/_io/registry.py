"""Tell a file's format by its content, and hand it to that format's reader."""

import zipfile
from pathlib import Path

import xarray as xr

from bulkflux._base.errors import InputError
from bulkflux._io.common.types import FileInputs, ReadOptions


def is_zarr(path: Path) -> bool:
    return any((path / mark).exists() for mark in ("zarr.json", ".zgroup"))


def _format(path: Path) -> str:
    if path.is_dir():
        if not is_zarr(path):
            raise InputError(f"{path} is a folder, and no Zarr store. Name its files, as {path}/*.")
        return "zarr"
    with path.open("rb") as stream:
        head = stream.read(128)
    if head[:4] in (b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF"):
        return "netcdf"
    if any(mark in head for mark in (b"GRIB\0\0", b"GRIB\xff\xff")) or head[:8:7] == b"G\x01":
        return "grib"
    if head.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{path} is an old or locked Excel file. Save it as xlsx or CSV.")
    if head.startswith(b"PK\x03\x04"):
        try:
            with zipfile.ZipFile(path) as archive:
                if any(name.startswith("xl/") for name in archive.namelist()):
                    return "xlsx"
        except (zipfile.BadZipFile, ValueError, NotImplementedError):
            raise InputError(f"{path} is a damaged zip or xlsx file; fetch it again.") from None
        raise InputError(f"{path} is a zip archive. Unpack it, and give the files that it holds.")
    return "grads" if path.suffix.lower() == ".ctl" else "text"


def read_source(source: Path | xr.Dataset, options: ReadOptions) -> list[FileInputs]:
    """Return one reading, or one for each sheet or group of fields. Libraries load as needed."""
    kind = "dataset" if isinstance(source, xr.Dataset) else _format(source)
    if isinstance(source, xr.Dataset):
        datasets = [source]
    elif kind == "text":
        from bulkflux._io.formats.table.read import read_text

        return [read_text(source, options)]
    elif kind == "xlsx":
        from bulkflux._io.formats.table.xlsx import read_workbook

        return read_workbook(source, options)
    elif kind == "grib":
        from bulkflux._io.formats.grib import open_grib

        datasets = open_grib(source)
    elif kind == "grads":
        from bulkflux._io.formats.grads.read import open_grads

        datasets = [open_grads(source)]
    else:
        from bulkflux._io.formats.netcdf import open_netcdf, open_zarr

        datasets = [open_zarr(source) if kind == "zarr" else open_netcdf(source)]
    from bulkflux._io.formats.cf_dataset import read_dataset

    name = "the Dataset" if kind == "dataset" else str(source)
    return [read_dataset(name, dataset, options) for dataset in datasets]
