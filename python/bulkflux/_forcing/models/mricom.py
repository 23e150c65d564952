"""MRI.COM: the groups of records in its manual, in CGS, as `bulkflux.read_records` reads them."""

from pathlib import Path

from bulkflux._base.errors import listed, warn
from bulkflux._base.quantities import QUANTITIES
from bulkflux._base.units import system_unit
from bulkflux._forcing.models.files import write_raw
from bulkflux._forcing.models.records import Field, Model, Records
from bulkflux._io.formats.mricom import GROUPS

_GROUPS = {group: names for group, names in GROUPS.items() if group != "bulk_dew_point"}
_TERMS = {"shortwave_net": "shortwave_flux", "longwave_net": "longwave_flux", "sst_observed": "sst"}
_FIELDS = tuple(
    Field(
        name,
        _TERMS.get(name, name),
        system_unit(QUANTITIES[name].kind, "cgs").name,
        QUANTITIES[name].description,
        plus="calving" if name == "runoff" else "",
        optional=name == "runoff",
        along_grid=group == "wind",
    )
    for group, names in _GROUPS.items()
    for name in names
)


def _write(records: Records, path: Path) -> str:
    whole = {group: names for group, names in _GROUPS.items() if all(map(records.has, names))}
    if broken := [
        g for g, names in _GROUPS.items() if g not in whole and any(map(records.has, names))
    ]:
        warn(
            f"{listed(f'{group}.bin' for group in broken)} would lack a field, and is not written."
        )
    times, (ny, nx) = records.times, records.shape
    step = "a month" if times.are_monthly else f"{times.step('MRI.COM'):g} s"
    write_raw(records, {path.with_name(f"{group}.bin"): names for group, names in whole.items()})
    units = {field.name: field.unit for field in records.fields}
    lines = [
        f"! Direct access, big-endian, 4-byte reals, arrays of ({nx}, {ny}).",
        f"! {len(times.dates)} times, {step} apart, in the {times.calendar} calendar. "
        f"{times.span()}",
        *(
            f"! {group}.bin: {', '.join(f'{n} ({units[n]})' for n in names)}"
            for group, names in whole.items()
        ),
    ]
    if "bulk" in whole:
        lines.append(
            f"! The wind is at {records.height('wind'):g} m, and the air at "
            f"{records.height('temperature'):g} m."
        )
    return "\n".join(lines)


MODEL = Model(
    "MRI.COM", {"fluxes": _FIELDS, "atmosphere": _FIELDS}, _write, is_folder=True, has_own_bulk=True
)
