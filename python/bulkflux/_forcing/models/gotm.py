"""GOTM: one table of text, and the part of gotm.yaml that names its columns."""

from pathlib import Path

import numpy as np

from bulkflux._base import remedies
from bulkflux._base.errors import InputError
from bulkflux._forcing.models.records import Field, Model, Records

_FLUXES = (
    Field("heat", "net_heat_flux", "W m-2", "Heat without sunlight, down", less="shortwave_flux"),
    Field("tx", "stress_u", "Pa", "Eastward stress on the ocean"),
    Field("ty", "stress_v", "Pa", "Northward stress on the ocean"),
    Field("swr", "shortwave_flux", "W m-2", "Net sunlight, downward"),
    Field("precip", "freshwater_flux", "m s-1", "Precipitation less evaporation"),
)
_ATMOSPHERE = (
    Field("u10", "wind_u", "m s-1", "Eastward wind"),
    Field("v10", "wind_v", "m s-1", "Northward wind"),
    Field("airp", "pressure", "Pa", "Air pressure"),
    Field("airt", "air_temperature", "degC", "Air temperature"),
    Field("hum", "specific_humidity", "kg kg-1", "Specific humidity"),
    Field("cloud", "cloud_fraction", "1", "Cloud fraction", optional=True),
    Field("swr", "shortwave_down", "W m-2", "Sunlight coming down"),
    Field("longwave_radiation", "longwave_down", "W m-2", "Longwave radiation coming down"),
    Field("precip", "precipitation", "m s-1", "Rain and snow"),
)
_FURTHER_KEYS = {
    "hum": "type: specific", "swr": "type: 2", "longwave_radiation": "type: 2",
    "precip": "flux_impact: true",
}  # fmt: skip
_DIGITS = 6  # Nine such numbers fit in the 128 characters that GOTM reads of a line.


def _lines(records: Records, path: Path) -> str:
    is_bulk = records.kind == "atmosphere"
    lines = [f"# In gotm.yaml. {records.times.span()}", "surface:", "  fluxes:"]
    lines.append(f"    method: {'fairall' if is_bulk else 'off'}")
    for column, field in enumerate(records.fields, start=1):
        keys = ["method: file", f"file: {path.name}", f"column: {column}"]
        keys += [_FURTHER_KEYS[field.name]] if is_bulk and field.name in _FURTHER_KEYS else []
        indent = "    " if field.name in ("heat", "tx", "ty") else "  "
        lines += [f"{indent}{field.name}:", *(f"{indent}  {key}" for key in keys)]
    return "\n".join([*lines, *(["  calc_evaporation: true"] * is_bulk)])


def _write(records: Records, path: Path) -> str:
    if records.times.calendar in ("360_day", "all_leap"):
        raise InputError(
            f"GOTM has only real dates. Give {remedies.option('calendar', 'standard')}."
        )
    if records.kind == "atmosphere":
        records.warn_unless_heights(10, 2, "Consider giving it fluxes, which heed the heights.")
    with path.open("w", encoding="utf-8") as file:
        file.write(f"# {', '.join(f'{field.name} ({field.unit})' for field in records.fields)}\n")
        for first, slab in records:
            rows = np.column_stack([values.ravel() for values in slab.values()]).tolist()
            for date, row in zip(records.times.dates[first:], rows, strict=False):
                stamp = date.isoformat(" ", "seconds")
                file.write(f"{stamp} {' '.join(f'{value:.{_DIGITS}g}' for value in row)}\n")
    return _lines(records, path)


MODEL = Model("GOTM", {"fluxes": _FLUXES, "atmosphere": _ATMOSPHERE}, _write, (), is_column=True)
