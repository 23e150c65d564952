"""ROMS (Rutgers), by its varinfo.yaml and its readers."""

from pathlib import Path

import numpy as np
import xarray as xr

from bulkflux._base import calendars, remedies
from bulkflux._base.arrays import Array
from bulkflux._base.calendars import DAY
from bulkflux._base.errors import InputError, warn
from bulkflux._forcing.models.files import attrs_of, netcdf_file
from bulkflux._forcing.models.records import Field, Model, Records
from bulkflux._forcing.space.grid import ATTRS

_SUNLIGHT = Field("swrad", "shortwave_flux", "W m-2", "Net sunlight, downward")
_FLUXES = (
    Field("sustr", "stress_u", "N m-2", "Stress on the ocean along xi", along_grid=True),
    Field("svstr", "stress_v", "N m-2", "Stress on the ocean along eta", along_grid=True),
    Field("shflux", "net_heat_flux", "W m-2", "Net heat flux with the sunlight, downward"),
    _SUNLIGHT,
    Field("swflux", "freshwater_flux", "m s-1", "Evaporation less precipitation and runoff", -1),
    Field("SST", "sst", "degC", "Sea surface temperature", optional=True),
    Field("dQdSST", "net_heat_flux_derivative", "W m-2 K-1", "Derivative of shflux", optional=True),
    Field("SSS", "salinity", "1e-3", "Sea surface salinity", optional=True),
)
_ATMOSPHERE = (
    Field("Uwind", "wind_u", "m s-1", "Wind along xi", along_grid=True),
    Field("Vwind", "wind_v", "m s-1", "Wind along eta", along_grid=True),
    Field("Tair", "air_temperature", "degC", "Air temperature"),
    Field("Pair", "pressure", "mbar", "Air pressure"),
    Field("Qair", "relative_humidity", "%", "Relative humidity"),
    Field("rain", "precipitation", "kg m-2 s-1", "Rain and snow"),
    _SUNLIGHT,
    Field("lwrad_down", "longwave_down", "W m-2", "Longwave radiation coming down"),
    Field("cloud", "cloud_fraction", "1", "Cloud fraction", optional=True),
)
_TIMES = {
    "sustr": "sms", "svstr": "sms", "shflux": "shf", "swrad": "srf", "swflux": "swf", "SST": "sst",
    "dQdSST": "sst", "SSS": "sss", "Uwind": "wind", "Vwind": "wind", "Tair": "tair", "Pair": "pair",
    "Qair": "qair", "rain": "rain", "lwrad_down": "lrf", "cloud": "cloud",
}  # fmt: skip
_POINTS = {"sustr": "u", "svstr": "v"}


def _between(values: Array, point: str) -> Array:
    """Return values at the u, v or rho points, from those at rho points."""
    if point == "u":
        return (values[..., 1:] + values[..., :-1]) / 2
    return (values[..., 1:, :] + values[..., :-1, :]) / 2 if point == "v" else values


def _positions(records: Records, point: str) -> dict[str, xr.Variable]:
    grid, dims = records.grid, (f"eta_{point}", f"xi_{point}")
    assert grid is not None
    longitude, latitude = grid.longitude, grid.latitude
    if point != "rho":
        x, y, z = _between(np.moveaxis(grid.points, -1, 0), point)
        near = longitude[: x.shape[0], : x.shape[1]]
        longitude = near + (np.degrees(np.arctan2(y, x)) - near + 180) % 360 - 180
        latitude = np.degrees(np.arctan2(z, np.hypot(x, y)))
    return {
        f"lon_{point}": xr.Variable(dims, longitude, ATTRS["longitude"]),
        f"lat_{point}": xr.Variable(dims, latitude, ATTRS["latitude"]),
    }


def _time(records: Records) -> xr.Variable:
    times = records.times
    if times.cycle:  # ROMS counts a cycle from its own reference date.
        return xr.Variable("time", times.days, {"units": "day", "cycle_length": times.cycle / DAY})
    if times.calendar not in (calendars.ORDINARY, "standard"):
        warn(
            f"ROMS does not heed a file's calendar, and this one is {times.calendar}. Unless the "
            f"model has the same, give {remedies.option('calendar', 'standard')}."
        )
    return xr.Variable("time", times.days, {"units": times.unit, "calendar": times.calendar})


def _lines(records: Records, path: Path) -> str:
    if records.kind == "fluxes":
        options = "#undef BULK_FLUXES\n#define SALINITY\n#define SOLAR_SOURCE"
        options += "\n/* QCORRECTION may be defined too. */" * records.has("dQdSST")
        heights = ""
    else:
        longwave = "LONGWAVE_OUT" if records.has("lwrad_down") else "LONGWAVE"
        options = f"#define BULK_FLUXES\n#define {longwave}\n#define EMINUSP\n#define SOLAR_SOURCE"
        sensors = {"W": "wind", "T": "temperature", "Q": "humidity"}
        heights = "".join(f"BLK_Z{k} == {records.height(of):.2f}d0\n" for k, of in sensors.items())
    start = " TIME_REF must be a 1 January." * bool(records.times.cycle)
    return (
        f"/* In the header file */\n{options}\n\n! In roms.in. {records.times.span()}{start}\n"
        f"{heights}NFFILES == 1\nFRCNAME == {path.name}"
    )


def _write(records: Records, path: Path) -> str:
    if records.has("sustr") and min(records.shape) < 2:
        raise InputError("ROMS needs a grid of at least two rows and two columns.")
    time = _time(records)
    fixed, layout = {"time": time}, {}
    for field in records.fields:
        point, name = _POINTS.get(field.name, "rho"), f"{_TIMES[field.name]}_time"
        fixed |= {name: time} | ({} if f"lon_{point}" in fixed else _positions(records, point))
        attrs = {"time": name, "coordinates": f"lon_{point} lat_{point} {name}"}
        layout[field.name] = ("time", f"eta_{point}", f"xi_{point}"), attrs_of(field) | attrs
    lines = _lines(records, path)
    with netcdf_file(path, records, fixed, layout, lines) as put:
        for first, slab in records:
            put(first, {name: _between(v, _POINTS.get(name, "rho")) for name, v in slab.items()})
    return lines


MODEL = Model("ROMS", {"fluxes": _FLUXES, "atmosphere": _ATMOSPHERE}, _write)
