"""Read the sources of a forcing. Each input keeps its own times and grid."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import xarray as xr

from bulkflux._base import remedies
from bulkflux._base.errors import QUESTION, InputError, listed
from bulkflux._base.quantities import ALTERNATIVES, WINDS
from bulkflux._containers.sensor_heights import HEIGHT_OF
from bulkflux._engine.plan import replaced_by
from bulkflux._forcing.recipe import Recipe, Source
from bulkflux._forcing.space.grid import in_one_piece
from bulkflux._forcing.time.resample import with_time_first
from bulkflux._io.common.match_names import POSITIONS
from bulkflux._io.common.row_labels import require_times, several_stations, with_labels
from bulkflux._io.common.types import FileInputs, ReadOptions, Unresolved, described, description_of
from bulkflux._io.formats.cf.quality import LAND_FRACTIONS
from bulkflux._io.formats.mricom import open_records
from bulkflux._io.read_files import check_choices, read_parts, settled, to_dataset
from bulkflux._io.turn_winds import turn_to_east

_LAND = (*LAND_FRACTIONS, "LSM", "land", "LAND", "landmask", "LANDMASK", "land_mask")
_FORMS = [
    {*WINDS},
    {"precipitation", "snowfall"},
    *({name for form in forms for name in form} for forms in ALTERNATIVES),
]


@dataclass
class Inputs:
    arrays: dict[str, xr.DataArray] = field(default_factory=dict)
    files: dict[str, str] = field(default_factory=dict)  # Where each came from, in words
    cyclic: set[str] = field(default_factory=set)
    unused: list[str] = field(default_factory=list)  # The variables that were not recognised
    notes: list[str] = field(default_factory=list)

    def add(self, name: str, array: xr.DataArray, file: str, cyclic: bool) -> None:
        old = self.arrays.get(name)
        if old is None or QUESTION in old.attrs:
            self.arrays[name], self.files[name] = with_time_first(array), file
            self.cyclic = (self.cyclic - {name}) | ({name} if cyclic else set())
        elif name not in POSITIONS and QUESTION not in array.attrs:
            if not array.ndim and not old.ndim and array.variable.equals(old.variable):
                return
            self.arrays[name] = Unresolved(
                f"{self.files[name]} and {file} both hold {name}. "
                f"Leave one out with {remedies.variable(name, None)}."
            ).as_array()


def read_inputs(recipe: Recipe) -> Inputs:
    """A climatology serves only for what the other files lack, except in version 1."""
    inputs = Inputs()
    wants_land = recipe.target.grid is not None or recipe.model is not None
    groups = [group for source in recipe.sources for group in _groups(source, wants_land)]
    covered: set[str] = set()
    for files, cyclic in sorted(groups, key=lambda group: group[1] and recipe.version > 1):
        arrays, title = (
            _arrays_of(files),
            listed(Path(w).name for w in re.split(", | and ", files.name)),
        )
        if not cyclic:
            covered.update(*(_forms_of(n) for n, a in arrays.items() if QUESTION not in a.attrs))
        elif recipe.version > 1 and (passed := sorted(arrays.keys() & covered - POSITIONS)):
            arrays = {name: array for name, array in arrays.items() if name not in passed}
            inputs.notes.append(f"The other files serve for {listed(passed)} of {title}.")
        for name, array in arrays.items():
            inputs.add(name, in_one_piece(array) if wants_land else array, title, cyclic)
        inputs.unused += files.unused_names()
        inputs.notes += files.notes
    for name in {*recipe.constants, *replaced_by(recipe.constants)} & inputs.arrays.keys():
        del inputs.arrays[name]
    if wants_land and "sst" in inputs.arrays and (ice := description_of(inputs.arrays["sst"]).ice):
        note = f"{ice.rpartition(';')[0]}, unless the inputs have an ice_fraction."
        inputs.arrays["sst"] = described(inputs.arrays["sst"], ice=note)
    turn_to_east(inputs.arrays)
    return inputs


def _forms_of(name: str) -> set[str]:
    """Return the inputs that say the same thing, and their heights."""
    forms = {name}.union(*(forms for forms in _FORMS if name in forms))
    return forms | {HEIGHT_OF[form] for form in forms if form in HEIGHT_OF}


def _groups(source: Source, wants_land: bool) -> Iterator[tuple[FileInputs, bool]]:
    """Yield the dated files together, and then the cyclic ones."""
    if source.records:
        yield _read_records(source), bool(source.cyclic)
        return
    options = replace(source.read_options, apart=True)
    if options.blank_ice and wants_land:
        raise InputError(
            f"A model needs forcing under the ice too. Leave out {remedies.option('blank_ice')}; "
            "an ice_fraction among the inputs weights the fluxes by the open water."
        )
    parts: dict[bool, list[FileInputs]] = {False: [], True: []}
    for cyclic, sources in ((False, source.dated), (True, source.cyclic)):
        for each in sources:
            read = read_parts([each], options)
            if wants_land and "mask" not in options.variables:
                wants_land = not _add_land(each, read, options)
            for part in read:
                parts[cyclic or part.is_climatology].append(part)
    check_choices([*parts[False], *parts[True]], options)
    for cyclic, group in parts.items():
        if group:
            yield settled(group, options), cyclic


def _add_land(source: object, parts: Sequence[FileInputs], options: ReadOptions) -> bool:
    """An atmosphere's own land serves as the mask. Return whether there was one."""
    for position, part in enumerate(parts):
        for name in [n for n in _LAND if n in part.all_names and "mask" not in part.inputs]:
            chosen = replace(options, variables={**options.variables, "mask": name})
            mask = read_parts([source], chosen)[position].inputs.get("mask")
            if isinstance(mask, xr.DataArray):
                if not description_of(mask).remarks:  # Nothing has said that 1 is land.
                    mask = (mask < 0.5).astype(float).assign_attrs(mask.attrs)
                mask = with_time_first(mask)
                part.inputs["mask"] = mask.isel(time=0, drop=True) if "time" in mask.dims else mask
                return True
    return False


def _read_records(source: Source) -> FileInputs:
    path: Path = source.paths[0]
    dataset = open_records(path, **source.records)
    for name in dataset.keys() & source.read_options.input_units.keys():
        dataset[name].attrs["units"] = source.read_options.input_units[str(name)]
    if "time" not in dataset.coords:
        if dataset.sizes["time"] > 1:
            raise InputError(f"{path} has {dataset.sizes['time']} records; give their times.")
        dataset = dataset.isel(time=0)
    arrays = {str(name): array.assign_attrs(source=name) for name, array in dataset.items()}
    return FileInputs(path.name, {**arrays}, [])


def _arrays_of(files: FileInputs) -> dict[str, xr.DataArray]:
    if not files.rows:
        return {
            n: v.as_array() if isinstance(v, Unresolved) else v for n, v in files.inputs.items()
        }
    if column := several_stations(files.labels):
        raise InputError(
            f"A forcing follows one station, and {column!r} in {files.name} has several. "
            "Run each from a file of its own."
        )
    dataset = with_labels(to_dataset(files), files.labels)
    require_times(dataset, files.name, "Forcing")
    return {name: dataset[name] for name in files.inputs}
