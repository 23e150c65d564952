"""The two kinds of file that models read: netCDF, and raw records."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

import netCDF4
import numpy as np
import xarray as xr

from bulkflux._base.errors import InputError
from bulkflux._forcing.models.records import Field, Records, Slab
from bulkflux._io.formats.netcdf.lock import netcdf_lock
from bulkflux._version import __version__

_KEPT = ("scheme", "history", "source_files", "assumptions", "notes", "changes", "regridding")
Layout = Mapping[str, tuple[tuple[str, ...], Mapping[str, Any]]]  # Each field's axes and attributes


def attrs_of(field: Field) -> dict[str, str]:
    return {"long_name": field.meaning, "units": field.unit}


@contextmanager
def netcdf_file(
    path: Path, records: Records, fixed: Mapping[str, xr.Variable], layout: Layout, lines: str
) -> Iterator[Callable[[int, Slab], None]]:
    """Write the `fixed` variables, and yield a function that writes a slab at a record.

    The first axis of the fields is unlimited. Nothing is compressed, so that a model reads fast.
    """
    time = next(iter(layout.values()))[0][0]

    def put(first: int, slab: Slab) -> None:
        for name, values in slab.items():
            with netcdf_lock():
                file[name][first : first + len(values)] = values

    try:
        with netcdf_lock():
            file = netCDF4.Dataset(path, "w", format="NETCDF4_CLASSIC")
        try:
            with netcdf_lock():
                file.set_fill_off()
                file.setncatts(_global_attrs(records, lines))
                for dim, size in xr.Dataset(fixed).sizes.items():
                    file.createDimension(str(dim), None if dim == time else size)
                for name, variable in fixed.items():
                    stored = file.createVariable(name, "f8", tuple(map(str, variable.dims)))
                    stored.setncatts(variable.attrs)
                    stored[:] = variable.values
                for name, (dims, attrs) in layout.items():
                    chunk = [1, *(len(file.dimensions[dim]) for dim in dims[1:])]
                    file.createVariable(
                        name, "f4", dims, chunksizes=chunk, chunk_cache=1
                    ).setncatts(attrs)
                file.set_auto_maskandscale(False)
            yield put
        finally:
            with netcdf_lock():
                file.close()
    except RuntimeError as error:
        raise InputError(f"{path.name} could not be written ({error}). Is the disk full?") from None


def _global_attrs(records: Records, lines: str) -> dict[str, str]:
    return {
        "title": f"Surface forcing for {records.model.title}",
        "source": f"bulkflux {__version__}",
        **{key: str(records.attrs[key]) for key in _KEPT if key in records.attrs},
        "model_configuration": lines,
    }


def write_raw(
    records: Records, files: Mapping[Path, Sequence[str]]
) -> dict[str, tuple[float, float]]:
    """Write big-endian 4-byte reals, and return each field's least and greatest.

    Each time holds a file's fields in turn, x fastest.
    """
    extremes = dict.fromkeys((field.name for field in records.fields), (np.inf, -np.inf))
    with ExitStack() as stack:
        streams = {path: stack.enter_context(path.open("wb")) for path in files}
        for _, slab in records:
            for path, names in files.items():
                stacked = np.stack([slab[name] for name in names], 1, dtype=">f4")
                streams[path].write(np.ascontiguousarray(stacked).data)
            for name, (low, high) in extremes.items():
                extremes[name] = min(low, slab[name].min()), max(high, slab[name].max())
    return extremes
