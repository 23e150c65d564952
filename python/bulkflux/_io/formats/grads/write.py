"""Write big-endian, direct-access binary, with its GrADS description."""

import re
from collections.abc import Hashable, Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from bulkflux._base import calendars
from bulkflux._base.arrays import Array
from bulkflux._base.axes import holds_times, position_of, time_axis
from bulkflux._base.errors import InputError, listed, warn
from bulkflux._io.common.slabs import slabs
from bulkflux._io.common.types import WriteOptions
from bulkflux._io.formats.grads.ctl import CONTINUED, MINUTES, MONTHS

UNDEFINED = -9.99e33
_UNEVEN = "GrADS needs dates in order, at even steps of whole minutes or months. Write netCDF."
Axes = tuple[Hashable | None, Hashable | None, Hashable | None]  # Time, y and x


def _data_path(path: Path) -> Path:
    return path.with_suffix(".bin")


def write(dataset: xr.Dataset, path: Path, options: WriteOptions) -> None:
    names = list(options.names)
    time, y, x = axes = _choose_axes(dataset, names)
    dims = [dim for dim in axes if dim is not None]
    dataset = dataset.squeeze([d for d in dataset.dims if d not in dims and dataset.sizes[d] == 1])
    lines = list(_description(dataset, path, names, axes, options.real_bytes))
    if lost := _lost_coordinates(dataset, [*dims, *names]):
        warn(f"GrADS cannot hold {listed(lost)}, which {path.name} will lack. Write netCDF.")
    if " " in path.name:
        warn(f"GrADS cannot open {path.name!r}, though bulkflux can. Use a name without spaces.")
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")

    if dataset.chunks:
        dataset = dataset.chunk({dim: -1 for dim in (y, x) if dim is not None})
    along = [] if time is None else [time]
    with _data_path(path).open("wb") as stream:
        for _, slab in slabs(dataset, options.on_slab, only_along=along):
            sizes = {dim: slab.sizes[dim] for dim in dims}
            fields = [slab.variables[name].set_dims(sizes).values for name in names]
            values = np.stack(fields, axis=len(along)).astype(f">f{options.real_bytes}")
            values[np.isnan(values)] = UNDEFINED if options.missing is None else options.missing
            values.tofile(stream)


def _lost_coordinates(dataset: xr.Dataset, written: list[Hashable]) -> list[str]:
    """A single value counts only if it says where or when the data are."""
    return [
        str(name)
        for name, values in dataset.coords.items()
        if name not in written and (values.ndim or position_of(values) or holds_times(values))
    ]


def _choose_axes(dataset: xr.Dataset, names: list[Hashable]) -> Axes:
    time = time_axis(dataset)
    grid = [dim for dim in dataset[names].dims if dim != time]
    grid = [dim for dim in grid if dataset.sizes[dim] > 1 or position_of(dataset[dim])]
    if len(grid) > 2 or any(dataset[name].dtype.kind not in "biuf" for name in names):
        raise InputError(
            f"GrADS holds numbers on (time, y, x), and this has the axes {tuple(dataset.dims)}. "
            "Write netCDF instead."
        )
    if not grid:
        return time, None, None
    if len(grid) == 1:
        is_y = position_of(dataset[grid[0]]) == "latitude"
        return (time, grid[0], None) if is_y else (time, None, grid[0])
    # Longitude is x. Without it, keep the order of the variable that has the most axes.
    order = [*max((dataset[name].dims for name in names), key=len), *grid]
    y, x = sorted(grid, key=lambda d: (position_of(dataset[d]) == "longitude", order.index(d)))
    return time, y, x


def _description(
    dataset: xr.Dataset, path: Path, names: list[Hashable], axes: Axes, real_bytes: int
) -> Iterator[str]:
    time, y, x = axes
    attrs = {key: value for key, value in dataset.attrs.items() if key != "Conventions"}
    options = ["big_endian", "flt64"] if real_bytes == 8 else ["big_endian"]
    if y not in dataset.coords and x not in dataset.coords:
        attrs["grid"] = "indices"
    ys, xs = (np.ones(1) if dim is None else dataset[dim].values for dim in (y, x))
    if len(ys) > 1 and ys[0] > ys[-1]:
        ys, options = np.flip(ys), [*options, "yrev"]
    tdef = _time_definition(None if time is None else dataset[time].values, attrs)
    if attrs.get("calendar") == "noleap":
        options.append("365_day_calendar")
    yield f"DSET ^{_data_path(path).name}"
    yield "TITLE bulkflux: heat and fresh water are positive into the ocean"
    yield f"UNDEF {UNDEFINED}"
    yield f"OPTIONS {' '.join(options)}"
    yield from (_axis("XDEF", xs), _axis("YDEF", ys), "ZDEF 1 LINEAR 1 1", tdef)
    yield f"VARS {len(names)}"
    short = _short_names(names)
    for name in names:
        about = dataset[name].attrs
        unit = f" [{about['units']}]" if "units" in about else ""
        title = _cut(_one_line(str(about.get("long_name", name))), 300) or short[name]
        yield _one_line(f"{short[name]} 0 99 {title}{unit}")
    yield "ENDVARS"
    for name in names:
        kept = {k: v for k, v in dataset[name].attrs.items() if k in ("long_name", "standard_name")}
        yield from _attribute_lines(short[name], {"full_name": str(name), **kept})
    yield from _attribute_lines("global", attrs)


def _one_line(text: str) -> str:
    return " ".join(text.split())


def _cut(text: str, size: int) -> str:
    return text.encode()[:size].decode(errors="ignore")


def _attribute_lines(owner: str, attrs: Mapping[str, Any]) -> Iterator[str]:
    """GrADS refuses a file that has an empty attribute, or a line of more than 511 bytes."""
    for key, value in attrs.items():
        code = np.asarray(value).dtype.kind if np.isscalar(value) else ""
        kind = {"i": "Int32", "f": "Float64"}.get(code, "String")
        name, text = _cut("_".join(str(key).split()), 80), _one_line(str(value))
        while text:
            part = _cut(text, 380)
            if text[len(part) :].startswith(" "):  # A space that starts a part would be lost.
                part += " "
            text = text[len(part) :]
            yield f"@ {owner} {kind} {name} {part}{CONTINUED if text else ''}"


def _short_names(names: list[Hashable]) -> dict[Hashable, str]:
    """GrADS takes names of at most 15 lower-case letters, digits and underscores."""
    short: dict[Hashable, str] = {}
    for position, name in enumerate(names):
        word = re.sub(r"^[^a-z]+|[^a-z0-9_]", "", str(name).lower())[:15].rstrip("_")
        taken = not word or word == "global" or word in short.values()
        short[name] = f"{word[:11] or 'v'}_{position}" if taken else word
    return short


def _axis(key: str, values: Array) -> str:
    if values.dtype.kind not in "iuf" or not np.all(np.diff(values) > 0):
        raise InputError(f"GrADS needs the coordinates of {key} in order. Sort, or write netCDF.")
    values = values.astype(float)
    step = float(values[1] - values[0]) if len(values) > 1 else 1.0
    if np.array_equal(values, values[0] + step * np.arange(len(values))):
        return f"{key} {len(values)} LINEAR {float(values[0])!r} {step!r}"
    rows = (" ".join(map(repr, values[k : k + 8].tolist())) for k in range(0, len(values), 8))
    return "\n  ".join([f"{key} {len(values)} LEVELS", *rows])


def _time_definition(times: Array | None, attrs: dict[str, Any]) -> str:
    """Return TDEF, and add to `attrs` what it cannot say."""
    if times is None:
        attrs["times"] = "none"
        return "TDEF 1 LINEAR 00:00Z01jan2000 1dy"
    if calendars.is_numeric(times) or not times.size:
        raise InputError(_UNEVEN)
    calendar = calendars.calendar_of(times)
    if calendar not in (calendars.ORDINARY, "standard"):
        attrs["calendar"] = calendar
    dates = calendars.as_dates(times, calendar)
    first, months = dates[0], set(np.diff([12 * d.year + d.month for d in dates]).tolist())
    same_day = len({(d.day, d.hour, d.minute) for d in dates}) == 1
    if months == {1} and all(abs(calendars.into_month(date) - 0.5) < 0.1 for date in dates):
        first, step = first.replace(day=1, hour=0, minute=0), "1mo"  # Read back as mid-month
    elif len(months) == 1 and min(months) > 0 and same_day:
        attrs["times"], step = "exact", f"{min(months)}mo"
    elif first.second or first.microsecond:
        raise InputError(_UNEVEN)
    else:
        step = _fixed_step(calendars.seconds(times, calendar))
    date = f"{first.day:02}{MONTHS[first.month - 1]}{first.year:04}"
    return f"TDEF {len(dates)} LINEAR {first.hour:02}:{first.minute:02}Z{date} {step}"


def _fixed_step(seconds: Array) -> str:
    """Return the step in the largest unit that divides it. A single time gets one day."""
    minutes, *others = set((np.diff(seconds) / 60).tolist()) or {MINUTES["dy"]}
    if others or minutes < 1 or minutes % 1 != 0:
        raise InputError(_UNEVEN)
    unit = next(unit for unit, length in MINUTES.items() if minutes % length == 0)
    return f"{int(minutes) // MINUTES[unit]}{unit}"
