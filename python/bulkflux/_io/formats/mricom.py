"""Records of forcing as MRI.COM's force.F90 reads them."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from bulkflux._base import calendars
from bulkflux._base.errors import InputError, choose
from bulkflux._base.quantities import QUANTITIES
from bulkflux._base.units import SYSTEMS, system_unit
from bulkflux._io.formats.raw_fields import (
    MARKER,
    ByteOrder,
    RawFields,
    first_record_length,
    wrong_size,
)

GROUPS = {
    "wind": ("stress_u", "stress_v"),
    "heat": ("shortwave_net", "longwave_net", "sst_observed"),
    "bulk": ("air_temperature", "specific_humidity", "wind_speed", "pressure"),
    "bulk_dew_point": ("air_temperature", "dew_point", "wind_speed", "pressure"),
    "rain": ("precipitation",),
    "runoff": ("runoff",),
}
_REMEDY = "change byte_order"


def open_records(
    path: str | os.PathLike[str],
    fields: str | Sequence[str],
    shape: Sequence[int],
    units: str,
    times: Any = None,
    sequential: bool = False,
    byte_order: ByteOrder = "big",
    real_bytes: int = 4,
    missing: float | None = None,
) -> xr.Dataset:
    """Do the work of `bulkflux.read_records`."""
    names = _names(fields)
    choose("system of units", units, SYSTEMS)
    choose("byte order", byte_order, ("big", "little"))
    if real_bytes not in (4, 8):
        raise InputError(f"real_bytes must be 4 or 8, not {real_bytes!r}.")
    if np.shape(shape) != (2,) or not all(isinstance(n, int | np.integer) and n > 0 for n in shape):
        raise InputError(f"shape must be two positive whole numbers, (ny, nx), not {shape!r}.")
    path, (ny, nx) = Path(path).expanduser().resolve(), map(int, shape)
    stored = np.dtype(f"f{int(real_bytes)}").newbyteorder(byte_order)
    field = ny * nx * stored.itemsize
    marker = MARKER if sequential else 0
    between = 0  # Bytes between two fields of one time
    if sequential and path.stat().st_size:  # A record holds the whole group, or one field.
        length = first_record_length(path, 0, byte_order, [field * len(names), field], _REMEDY)
        between = 2 * MARKER if length == field else 0
    stride = (field + between) * len(names) + 2 * marker - between
    count = _count_times(path, stride, times)

    variables = {}
    for position, name in enumerate(names):
        offset = marker + position * (field + between)
        data = RawFields((path,), (0,), (count, ny, nx), stored, offset, stride, missing)
        if not sequential:
            data.check_byte_order(_REMEDY)
        unit = system_unit(QUANTITIES[name].kind, units).name
        variables[name] = (("time", "y", "x"), data.lazy(), {"units": unit})
    if times is not None and np.asarray(times).dtype.kind == "U":
        times = calendars.as_index(calendars.as_dates(times, calendars.ORDINARY))
    return xr.Dataset(variables, {} if times is None else {"time": np.asarray(times)})


def _count_times(path: Path, stride: int, times: Any) -> int:
    size = path.stat().st_size
    if times is not None and np.ndim(times) != 1:
        raise InputError("times must be a list, with one time for each record.")
    count = size // stride if times is None else len(times)
    if not size or size != count * stride:
        raise wrong_size(path, f"a multiple of {stride}" if times is None else str(count * stride))
    return count


def _names(fields: str | Sequence[str]) -> Sequence[str]:
    if isinstance(fields, str):
        if fields not in QUANTITIES:
            choose("group of fields", fields, GROUPS)
        return GROUPS.get(fields, (fields,))
    for name in fields:
        choose("quantity", name, QUANTITIES)
    if not fields or len(set(fields)) < len(fields):
        raise InputError("fields must name each field of a record once.")
    return fields
