"""MITgcm's package exf: a raw file for each field."""

from pathlib import Path

import numpy as np

from bulkflux._base import calendars, remedies
from bulkflux._base.errors import InputError, listed, warn
from bulkflux._forcing.models.files import write_raw
from bulkflux._forcing.models.records import Field, Model, Records

_FLUXES = (
    Field("ustress", "stress_u", "N m-2", "Stress on the ocean along x", along_grid=True),
    Field("vstress", "stress_v", "N m-2", "Stress on the ocean along y", along_grid=True),
    Field("hflux", "net_heat_flux", "W m-2", "Net heat flux with the sunlight, upward", -1),
    Field("swflux", "shortwave_flux", "W m-2", "Net sunlight, upward", -1),
    Field("sflux", "freshwater_flux", "m s-1", "Evaporation less precipitation and runoff", -1),
)
_ATMOSPHERE = (
    Field("uwind", "wind_u", "m s-1", "Wind along x", along_grid=True),
    Field("vwind", "wind_v", "m s-1", "Wind along y", along_grid=True),
    Field("wspeed", "wind_speed", "m s-1", "Mean wind speed"),
    Field("atemp", "air_temperature", "K", "Air temperature"),
    Field("aqh", "specific_humidity", "kg kg-1", "Specific humidity"),
    Field("apressure", "pressure", "Pa", "Air pressure"),
    Field("swdown", "shortwave_down", "W m-2", "Sunlight coming down"),
    Field("lwdown", "longwave_down", "W m-2", "Longwave radiation coming down"),
    Field("precip", "precipitation", "m s-1", "Rain and snow"),
    Field("snowprecip", "snowfall", "m s-1", "Snow", optional=True),
    Field("runoff", "runoff", "m s-1", "Runoff and calved ice", plus="calving", optional=True),
)
_CALENDARS = {
    calendars.ORDINARY: "gregorian", "standard": "gregorian", "noleap": "noLeapYear",
    "360_day": "model",
}  # fmt: skip
# What useExfCheckRange allows
_RANGES = {
    "hflux": (-500, 1600), "sflux": (-1e-6, 1e-6), "ustress": (-2.7, 2.7), "vstress": (-2.3, 2.3),
    "precip": (0, 2e-6), "runoff": (0, 1e-6),
}  # fmt: skip


def _timing(records: Records, name: str) -> str:
    times = records.times
    if times.are_monthly and times.cycle and len(times.dates) == 12:
        return f"{name}period=-12.,"
    period = -1 if times.are_monthly else times.step("MITgcm") * (len(times.dates) > 1)
    if period == 0:
        return f"{name}period=0.,"
    first = times.dates[0]
    day, clock = f"{first.year:04d}{first.month:02d}{first.day:02d}", first.strftime("%H%M%S")
    if period < 0:
        day, clock = f"{day[:6]}01", "000000"
    return f"{name}period={period:.1f},\n {name}startdate1={day}, {name}startdate2={clock},"


def _namelists(records: Records, beyond: list[str]) -> str:
    times, general = records.times, ["exf_iprec=32,"]
    if records.kind == "fluxes":
        general.append("readStressOnAgrid=.TRUE.,")
        build = "#undef ALLOW_ATM_TEMP in EXF_OPTIONS.h, and #define SHORTWAVE_HEATING"
    else:
        wind, air = records.two_heights()
        general.append(f"useAtmWind=.TRUE., hu={wind:.2f}, ht={air:.2f},")
        build = "the default EXF_OPTIONS.h"
    if times.cycle and not times.are_monthly:
        general.append(f"repeatPeriod={times.cycle:.1f},")
    general += ["useExfCheckRange=.FALSE.,"] * bool(beyond)
    fields = [f"{f.name}file='{f.name}.bin', {_timing(records, f.name)}" for f in records.fields]
    ny, nx = records.shape
    lines = [
        f"# data.exf, for {build}.",
        f"# In data.cal, TheCalendar='{_CALENDARS[times.calendar]}'. The grid has {nx} by {ny} "
        "cells.",
        f"# {times.span()}",
    ]
    for number, entries in enumerate((general, fields, [], []), start=1):
        lines += [f" &EXF_NML_0{number}", *(f" {entry}" for entry in entries)]
        lines += [*(_interpolation(records) if number == 4 else ()), " &"]
    return "\n".join(lines)


def _interpolation(records: Records) -> list[str]:
    grid = records.grid
    if grid is None or not grid.is_regular or min(grid.shape) < 2 or "regridding" in records.attrs:
        return []
    steps = np.diff(grid.latitude[:, 0])
    rises = (
        f"{len(steps)}*{steps[0]:.7g}"
        if np.ptp(steps) < 1e-5
        else ",\n# ".join(f"{s:.7g}" for s in steps)
    )
    lines = ["# If this is not the model's grid, #define USE_EXF_INTERPOLATION and take these:"]
    for name in (field.name for field in records.fields):
        lines += [
            f"# {name}_lon0={grid.longitudes[0]:.7g}, "
            f"{name}_lon_inc={np.diff(grid.longitudes).mean():.7g}, {name}_nlon={grid.shape[1]},",
            f"# {name}_lat0={grid.latitude[0, 0]:.7g}, {name}_nlat={grid.shape[0]}, "
            f"{name}_lat_inc={rises},",
        ]
    return lines


def _write(records: Records, path: Path) -> str:
    if records.times.calendar not in _CALENDARS:
        raise InputError(
            f"MITgcm has no {records.times.calendar} calendar. Give "
            f"{remedies.option('calendar', 'standard')}."
        )
    _namelists(records, [])  # So that uneven times are refused before the work
    extremes = write_raw(
        records, {path.with_name(f"{f.name}.bin"): [f.name] for f in records.fields}
    )
    beyond = [
        n
        for n, (low, high) in _RANGES.items()
        if n in extremes and (extremes[n][0] < low or extremes[n][1] > high)
    ]
    if beyond:
        warn(f"MITgcm's range check would stop at {listed(beyond)}, so the namelist turns it off.")
    return _namelists(records, beyond)


MODEL = Model("MITgcm", {"fluxes": _FLUXES, "atmosphere": _ATMOSPHERE}, _write, is_folder=True)
