"""NEMO's namsbc_flx and namsbc_blk. It finds a record by its position in a file named by date."""

import glob
import os
import shutil
from contextlib import ExitStack
from pathlib import Path

import numpy as np
import xarray as xr

from bulkflux._base import remedies
from bulkflux._base.calendars import DAY
from bulkflux._base.errors import listed, warn
from bulkflux._forcing.models.files import attrs_of, netcdf_file
from bulkflux._forcing.models.records import Field, Model, Records
from bulkflux._forcing.models.times import RecordTimes
from bulkflux._forcing.space.grid import ATTRS
from bulkflux._forcing.time.timeline import SLACK

_FLUXES = (
    Field("utau", "stress_u", "N m-2", "Stress on the ocean along i, at T points", along_grid=True),
    Field("vtau", "stress_v", "N m-2", "Stress on the ocean along j, at T points", along_grid=True),
    Field("qtot", "net_heat_flux", "W m-2", "Net heat flux with the sunlight, downward"),
    Field("qsr", "shortwave_flux", "W m-2", "Net sunlight, downward"),
    Field("emp", "freshwater_flux", "kg m-2 s-1", "Evaporation less precipitation and runoff", -1),
)
_ATMOSPHERE = (
    Field("wndi", "wind_u", "m s-1", "Wind along i", along_grid=True),
    Field("wndj", "wind_v", "m s-1", "Wind along j", along_grid=True),
    Field("tair", "air_temperature", "K", "Air temperature"),
    Field("humi", "specific_humidity", "kg kg-1", "Specific humidity"),
    Field("qsr", "shortwave_down", "W m-2", "Sunlight coming down"),
    Field("qlw", "longwave_down", "W m-2", "Longwave radiation coming down"),
    Field("prec", "precipitation", "kg m-2 s-1", "Rain and snow"),
    Field("snow", "snowfall", "kg m-2 s-1", "Snow"),
    Field("slp", "pressure", "Pa", "Air pressure at sea level"),
    Field("rnf", "runoff", "kg m-2 s-1", "Runoff and calved ice", plus="calving", optional=True),
)
_SUFFIXES = {"yearly": "_y{0.year:04d}", "monthly": "_y{0.year:04d}m{0.month:02d}"}
_SUFFIXES["daily"] = _SUFFIXES["monthly"] + "d{0.day:02d}"


def _period(times: RecordTimes) -> str | None:
    """Return the longest that starts with the first record, which is centred in its step."""
    first = times.dates[0]
    if times.are_monthly:
        return "yearly" if first.month == 1 else "monthly"
    step = times.step("NEMO")
    start = times.seconds[0] - step / 2
    if step and DAY % step == 0 and abs(start - round(start / DAY) * DAY) < SLACK:
        return "daily" if first.day > 1 else "monthly" if first.month > 1 else "yearly"
    if (
        step
        and abs(start - times.at(first.year, 1, 1)) < SLACK
        and times.dates[-1].year == first.year
    ):
        return "yearly"
    warn(
        "NEMO takes each record as the mean of a step, counted from the start of a year, a month "
        f"or a day, and these, from {times.text(0)}, are not. So no file is named for it to find. "
        "Give "
        f"{remedies.option('step', '3 h')}, and {remedies.option('start', 'DATE')} at a midnight."
    )
    return None


def _lines(records: Records, root: str, period: str | None, is_climatology: bool) -> str:
    times = records.times
    hours = -1 if times.are_monthly else times.step("NEMO") / 3600
    rows = {
        field.name: f"   sn_{field.name:4} = '{root}', {hours:.10g}, '{field.name}', .true., "
        f".{str(is_climatology).lower()}., '{period or 'yearly'}', '', '', ''"
        for field in records.fields
    }
    runoff = ["&namsbc_rnf", rows.pop("rnf"), "/"] if "rnf" in rows else []
    group, settings = "flx", []
    if records.kind == "atmosphere":
        group, (wind, air) = "blk", records.two_heights()
        settings = [
            f"   rn_zu = {wind:g}, rn_zqt = {air:g}",
            "   ln_humi_sph = .true., ln_humi_dpt = .false., ln_humi_rlh = .false., ln_tair_pot = "
            ".false.",
        ]
    leap = {"noleap": 0, "360_day": 30}.get(times.calendar, 1)
    head = f"! With ln_{group} = .true. and nn_leapy = {leap}. {times.span()}"
    return "\n".join([head, f"&namsbc_{group}", *settings, *rows.values(), "/", *runoff])


def _write(records: Records, path: Path) -> str:
    """The whole series goes to `path`, and each period's part under the name that NEMO seeks."""
    times, grid = records.times, records.grid
    assert grid is not None
    period = _period(times)
    is_climatology = period == "yearly" and 0 < times.cycle < 367 * DAY
    suffixes = np.array([_SUFFIXES[period or "yearly"].format(date) for date in times.dates])
    root = path.stem if is_climatology else path.stem.removesuffix(suffixes[0])
    lines = _lines(records, root, period, is_climatology)
    parts = {path: np.arange(len(suffixes))}
    if period and not is_climatology and suffixes[0] != suffixes[-1]:
        parts |= {
            path.with_stem(root + s): np.flatnonzero(suffixes == s) for s in np.unique(suffixes)
        }
    layout = {f.name: (("time_counter", "y", "x"), attrs_of(f)) for f in records.fields}
    positions = {
        "nav_lon": xr.Variable(("y", "x"), grid.longitude, ATTRS["longitude"]),
        "nav_lat": xr.Variable(("y", "x"), grid.latitude, ATTRS["latitude"]),
    }
    attrs = {"units": times.unit, "calendar": times.calendar}
    with ExitStack() as stack:
        opened = {}
        for first, slab in records:
            end = first + len(next(iter(slab.values())))
            for name, own in [
                (n, own) for n, own in parts.items() if own[0] < end and own[-1] >= first
            ]:
                if name not in opened:
                    fixed = positions | {
                        "time_counter": xr.Variable("time_counter", times.days[own], attrs)
                    }
                    closer = stack.enter_context(ExitStack())
                    opened[name] = (
                        closer,
                        closer.enter_context(netcdf_file(name, records, fixed, layout, lines)),
                    )
                closer, put = opened[name]
                low, high = max(first, own[0]), min(end, own[-1] + 1)
                put(low - own[0], {n: v[low - first : high - first] for n, v in slab.items()})
                if high > own[-1]:
                    closer.close()
    sought = path.with_stem(root + suffixes[0])
    if period and not is_climatology and not sought.exists():
        try:
            os.link(
                path, sought
            )  # Unlike a symbolic one, it keeps its year if `path` is rewritten.
        except OSError:
            shutil.copy(path, sought)
    earlier = records.folder.glob(f"{glob.escape(root)}_y[0-9]*.nc")
    if left := sorted(each.name for each in earlier if not path.with_name(each.name).exists()):
        warn(
            f"NEMO will also find {listed(left[:3])}{', and more' * (len(left) > 3)}, from an "
            "earlier run."
        )
    return lines


MODEL = Model("NEMO", {"fluxes": _FLUXES, "atmosphere": _ATMOSPHERE}, _write)
