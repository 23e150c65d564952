"""Write big-endian, direct-access binary, with its GrADS description."""

import re
from collections.abc import Hashable, Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from bulkflux._base import calendars
from bulkflux._base.axes import position_of, time_axis
from bulkflux._base.errors import InputError
from bulkflux._io.common.slabs import slabs
from bulkflux._io.common.types import WriteOptions
from bulkflux._io.formats.grads.ctl import MINUTES, MONTHS

UNDEFINED = -9.99e33


def data_path(path: Path) -> Path:
    return path.with_suffix(".bin")


def write(dataset: xr.Dataset, path: Path, options: WriteOptions) -> None:
    names, real_bytes, missing = list(options.names), options.real_bytes, options.missing
    time = time_axis(dataset)
    grid = [dim for dim in dataset[names].dims if dim != time]
    grid = [dim for dim in grid if dataset.sizes[dim] > 1 or position_of(dataset[dim])]
    if len(grid) > 2 or any(dataset[name].dtype.kind not in "biuf" for name in names):
        raise InputError(
            f"GrADS holds numbers on (time, y, x), and this has the axes {tuple(dataset.dims)}. "
            "Write netCDF instead."
        )
    order = [dim for dim in max((dataset[n].dims for n in names), key=len) if dim in grid]
    grid.sort(key=lambda dim: (position_of(dataset[dim]) == "longitude", [*order, dim].index(dim)))
    lone = len(grid) == 1 and position_of(dataset[grid[0]]) == "latitude"
    y, x = [*grid, None] if lone else [None, None, *grid][-2:]
    dims = [dim for dim in (time, y, x) if dim is not None]
    dataset = dataset.squeeze(
        [dim for dim in dataset.dims if dim not in dims and dataset.sizes[dim] == 1]
    )
    text = "\n".join(_description(dataset, path, names, (time, y, x), real_bytes)) + "\n"
    path.write_text(text, encoding="utf-8")

    if dataset.chunks:
        dataset = dataset.chunk({dim: -1 for dim in (y, x) if dim is not None})
    with data_path(path).open("wb") as stream:
        for _, slab in slabs(dataset, options.on_slab, only_along=[] if time is None else [time]):
            sizes = {dim: slab.sizes[dim] for dim in dims}
            fields = [slab.variables[name].set_dims(sizes).values for name in names]
            values = np.stack(fields, axis=int(time is not None)).astype(f">f{real_bytes}")
            values[np.isnan(values)] = UNDEFINED if missing is None else missing
            values.tofile(stream)


def _description(
    dataset: xr.Dataset, path: Path, names: list[Hashable], axes: tuple[Any, ...], real_bytes: int
) -> Iterator[str]:
    time, y, x = axes
    attrs = {key: value for key, value in dataset.attrs.items() if key != "Conventions"}
    options = ["big_endian", *["flt64"] * (real_bytes == 8)]
    located = [dim is not None and dim in dataset.coords for dim in (y, x)]
    if not any(located):
        attrs["grid"] = "indices"
    ys, xs = (np.ones(1) if dim is None else dataset[dim].values for dim in (y, x))
    if len(ys) > 1 and ys[0] > ys[-1]:
        ys, options = ys[::-1], [*options, "yrev"]
    clock = _clock(None if time is None else dataset[time].values, attrs)
    if attrs.get("calendar") == "noleap":
        options.append("365_day_calendar")
    yield f"DSET ^{data_path(path).name}"
    yield "TITLE bulkflux: heat and fresh water are positive into the ocean"
    yield f"UNDEF {UNDEFINED}"
    yield f"OPTIONS {' '.join(options)}"
    yield from (_axis("XDEF", xs), _axis("YDEF", ys), "ZDEF 1 LINEAR 1 1", clock)
    yield f"VARS {len(names)}"
    short = _short_names(names)
    for name in names:
        about = dataset[name].attrs
        unit = f" [{about['units']}]" if "units" in about else ""
        yield _one_line(f"{short[name]} 0 99 {about.get('long_name', name)}{unit}")
    yield "ENDVARS"
    for name in names:
        kept = {k: v for k, v in dataset[name].attrs.items() if k in ("long_name", "standard_name")}
        yield from _attribute_lines(short[name], {"full_name": str(name), **kept})
    yield from _attribute_lines("global", attrs)


def _one_line(text: str) -> str:
    return " ".join(text.split())


def _attribute_lines(owner: str, attrs: Mapping[str, Any]) -> Iterator[str]:
    for key, value in attrs.items():
        kind = {"i": "Int32", "f": "Float64"}.get(np.asarray(value).dtype.kind, "String")
        yield _one_line(f"@ {owner} {kind} {'_'.join(str(key).split())} {value}")


def _short_names(names: list[Hashable]) -> dict[Hashable, str]:
    """GrADS takes names of at most 15 lower-case letters, digits and underscores."""
    short: dict[Hashable, str] = {}
    for position, name in enumerate(names):
        word = re.sub(r"^[^a-z]+|[^a-z0-9_]", "", str(name).lower())[:15].rstrip("_")
        taken = not word or word == "global" or word in short.values()
        short[name] = f"{word[:11] or 'v'}_{position}" if taken else word
    return short


def _axis(key: str, values: Any) -> str:
    if values.dtype.kind not in "iuf" or not np.all(np.diff(values) > 0):
        raise InputError(f"GrADS needs the coordinates of {key} in order. Sort, or write netCDF.")
    values = values.astype(float)
    step = float(values[1] - values[0]) if len(values) > 1 else 1.0
    if np.array_equal(values, values[0] + step * np.arange(len(values))):
        return f"{key} {len(values)} LINEAR {float(values[0])!r} {step!r}"
    rows = (" ".join(map(repr, values[k : k + 8].tolist())) for k in range(0, len(values), 8))
    return "\n  ".join([f"{key} {len(values)} LEVELS", *rows])


def _clock(times: Any, attrs: dict[str, Any]) -> str:
    """Return TDEF, and add to `attrs` what it cannot say."""
    if times is None:
        attrs["times"] = "none"
        return "TDEF 1 LINEAR 00:00Z01jan2000 1dy"
    uneven = InputError(
        "GrADS needs dates in order, at even steps of whole minutes or months. Write netCDF."
    )
    if calendars.is_numeric(times) or not times.size:
        raise uneven
    calendar = calendars.calendar_of(times)
    if calendar not in (calendars.ORDINARY, "standard"):
        attrs["calendar"] = calendar
    dates = calendars.as_dates(times, calendar)
    first, months = dates[0], set(np.diff([12 * d.year + d.month for d in dates]).tolist())
    minutes = set((np.diff(calendars.seconds(times, calendar)) / 60).tolist()) or {1440}
    same_day = len({(d.day, d.hour, d.minute) for d in dates}) == 1
    if months == {1} and all(abs(calendars.into_month(date) - 0.5) < 0.1 for date in dates):
        first, step = first.replace(day=1, hour=0, minute=0), "1mo"  # Read back as mid-month
    elif len(months) == 1 and min(months) > 0 and same_day:
        attrs["times"], step = "exact", f"{min(months)}mo"
    elif len(minutes) == 1 and min(minutes) >= 1 and min(minutes) % 1 == 0:
        unit = next(unit for unit, length in MINUTES.items() if min(minutes) % length == 0)
        step = f"{int(min(minutes)) // MINUTES[unit]}{unit}"
    else:
        raise uneven
    if "mo" not in step and (first.second or first.microsecond):
        raise uneven
    start = (
        f"{first.hour:02}:{first.minute:02}Z{first.day:02}{MONTHS[first.month - 1]}{first.year:04}"
    )
    return f"TDEF {len(dates)} LINEAR {start} {step}"
