"""MOM6, through the data_override of FMS: with fluxes, or in the coupler with an atmosphere."""

from pathlib import Path

import numpy as np
import xarray as xr

from bulkflux._base import calendars, remedies
from bulkflux._base.errors import InputError, warn
from bulkflux._forcing.models.files import attrs_of, netcdf_file
from bulkflux._forcing.models.records import Field, Model, Records
from bulkflux._forcing.space.grid import ATTRS

_WATER = "kg m-2 s-1"
_FROM_LAND = (
    Field("runoff", "runoff", _WATER, "Runoff", optional=True),
    Field("calving", "calving", _WATER, "Calved ice", optional=True),
)
_FLUXES = (
    Field("taux", "stress_u", "Pa", "Stress on the ocean along x, at centres", along_grid=True),
    Field("tauy", "stress_v", "Pa", "Stress on the ocean along y, at centres", along_grid=True),
    Field("sw", "shortwave_flux", "W m-2", "Net sunlight, downward"),
    Field("lw", "longwave_flux", "W m-2", "Net longwave radiation, downward"),
    Field("sens", "sensible_heat_flux", "W m-2", "Sensible heat, upward", -1),
    Field("evap", "evaporation", _WATER, "Evaporation, upward"),
    Field("rain", "precipitation", _WATER, "Rain", less="snowfall"),
    Field("snow", "snowfall", _WATER, "Snow", optional=True),
    *_FROM_LAND,
)
_ATMOSPHERE = (
    Field("u_bot", "wind_u", "m s-1", "Eastward wind"),
    Field("v_bot", "wind_v", "m s-1", "Northward wind"),
    Field("t_bot", "air_temperature", "K", "Air temperature"),
    Field("sphum_bot", "specific_humidity", "kg kg-1", "Specific humidity"),
    Field("p_surf", "pressure", "Pa", "Air pressure at sea level"),
    Field("lw_flux_dn", "longwave_down", "W m-2", "Longwave radiation coming down"),
    Field("sw_flux_dn", "shortwave_down", "W m-2", "Sunlight coming down"),
    Field("lprec", "precipitation", _WATER, "Rain", less="snowfall"),
    Field("fprec", "snowfall", _WATER, "Snow", optional=True),
    *_FROM_LAND,
)
_IN_THE_AIR = ("u_bot", "v_bot", "t_bot", "sphum_bot", "p_surf")
_BANDS = {"vis_dir": 0.285, "vis_dif": 0.285, "nir_dir": 0.215, "nir_dif": 0.215}
_CALENDARS = {
    calendars.ORDINARY: "gregorian", "standard": "gregorian", "noleap": "noleap",
    "360_day": "360_day", "julian": "julian",
}  # fmt: skip


def _lines(records: Records, path: Path, method: str) -> str:
    def row(part: str, name: str, stored: str = "", factor: float = 1.0) -> str:
        file, how = (f"INPUT/{path.name}", method) if stored else ("", "none")
        return f'"{part}", "{name}", "{stored}", "{file}", "{how}", {factor!r}'

    rows = []
    for field in records.model.fields[records.kind]:
        name = field.name
        part = "OCN" if records.kind == "fluxes" else "ATM" if name in _IN_THE_AIR else "ICE"
        if not records.has(name):
            rows += [row(part, name, factor=0.0)] * field.optional
        elif name == "sw_flux_dn":
            rows += [row(part, f"sw_flux_{band}_dn", name, share) for band, share in _BANDS.items()]
        else:
            rows += [row(part, name, name), *([row(part, "p_bot", name)] * (name == "p_surf"))]
    head = '# data_table, with WIND_CONFIG and BUOY_CONFIG = "data_override" in MOM_input.'
    if records.kind == "atmosphere":
        height = records.height("wind")
        records.warn_unless_heights(height, height, "It has one height; consider giving it fluxes.")
        rows += [row("ATM", "z_bot", factor=height), row("ATM", "gust", factor=1e-4)]
        head = "# data_table, for the coupler."
    return "\n".join([head, f"# {records.times.span()}", *rows])


def _write(records: Records, path: Path) -> str:
    times, grid = records.times, records.grid
    assert grid is not None
    if times.calendar not in _CALENDARS:
        raise InputError(
            f"MOM6 has no {times.calendar} calendar. Give "
            f"{remedies.option('calendar', 'standard')}."
        )
    modes = [records.attrs.get(key) for key in ("heat", "balance_freshwater")]
    if records.kind == "fluxes" and ("restore" in modes or 1 in modes):
        warn("MOM6 takes each term apart, so its file lacks the restoring and the balance.")
    attrs = {"units": times.unit, "calendar": _CALENDARS[times.calendar], "axis": "T"}
    attrs |= {"modulo": " "} if times.cycle else {}
    fixed = {"time": xr.Variable("time", times.days, attrs | {"cartesian_axis": "T"})}
    axes = {"latitude": ("Y", grid.latitude[:, 0]), "longitude": ("X", grid.longitudes)}
    for (name, (axis, values)), dim in zip(axes.items(), ("y", "x"), strict=True):
        marks = {"axis": axis, "cartesian_axis": axis}
        if grid.is_regular:
            fixed[dim] = xr.Variable(dim, values, ATTRS[name] | marks)
        else:
            fixed[dim] = xr.Variable(dim, np.arange(1.0, len(values) + 1), {"units": "1"} | marks)
            fixed[f"geo{name[:3]}"] = xr.Variable(("y", "x"), getattr(grid, name), ATTRS[name])
    is_own = grid.is_regular and "regridding" not in records.attrs
    lines = _lines(records, path, "bilinear" if is_own else "none")
    layout = {field.name: (("time", "y", "x"), attrs_of(field)) for field in records.fields}
    with netcdf_file(path, records, fixed, layout, lines) as put:
        for first, slab in records:
            put(first, slab)
    return lines


MODEL = Model("MOM6", {"fluxes": _FLUXES, "atmosphere": _ATMOSPHERE}, _write)
