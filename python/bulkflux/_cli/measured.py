"""`bulkflux compare --measured`: read the measured fluxes beside the inputs."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import xarray as xr

from bulkflux._analysis.scores import Scores
from bulkflux._api.convert import convert
from bulkflux._base.arrays import Array
from bulkflux._base.errors import InputError, nearest
from bulkflux._cli.load import CommandInputs
from bulkflux._io.common.types import Unresolved
from bulkflux._io.read_files import read_sources

# Each is read as an input of its kind, so that its unit, missing codes and quality flags count.
_READ_AS = {
    "stress": "stress_u",
    "sensible_heat_flux": "longwave_net",
    "latent_heat_flux": "longwave_net",
}


def scores_of(
    inputs: CommandInputs,
    results: Mapping[str, xr.Dataset],
    columns: Mapping[str, str],
    groups: str | None,
) -> tuple[Scores, Array]:
    """Return the scores, and the first scheme's wind at 10 m."""
    results = {scheme: result.compute() for scheme, result in results.items()}
    first = next(iter(results.values()))
    sizes, units = dict(first["flag"].sizes), {name: first[name].attrs["units"] for name in columns}

    def flat(array: xr.DataArray) -> Array:
        if not array.sizes.items() <= sizes.items():
            raise InputError(f"{array.attrs.get('source')} is not on the axes of the inputs.")
        return np.asarray(array.variable.set_dims(sizes).values, float).ravel()

    measured = {name: flat(_column(inputs, name, c, units[name])) for name, c in columns.items()}
    ours = {scheme: {name: flat(r[name]) for name in columns} for scheme, r in results.items()}
    labels = inputs.files.labels
    if groups and groups not in labels:
        raise InputError(
            f"There is no column {groups!r} in {inputs.files.name}, or that is not a table. "
            f"{nearest(groups, inputs.files.all_names[:60])}"
        )
    wind = convert(flat(first["reference_wind"]), first["reference_wind"].attrs["units"], "m s-1")
    return Scores(
        ours, measured, np.array(labels[groups].values()) if groups else None, units
    ), wind


def _column(inputs: CommandInputs, name: str, column: str, unit: str) -> xr.DataArray:
    stand_in, options = _READ_AS[name], inputs.read_options
    chosen = replace(options, variables={**options.variables, stand_in: column.removeprefix("-")})
    try:
        array = read_sources(inputs.paths, chosen).inputs[stand_in]
        if isinstance(array, Unresolved):
            raise InputError(array.message)
    except InputError as error:
        raise InputError(str(error).replace(stand_in, f"the measured {name}")) from None
    values: xr.DataArray = convert(array, array.attrs.get("units", unit), unit)
    return values.copy(data=-values.data) if column.startswith("-") else values
