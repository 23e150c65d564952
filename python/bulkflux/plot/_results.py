"""Any result, or its file, as a Dataset of the outputs to draw and their uncertainties."""

from collections.abc import Hashable, Iterable, Sequence
from os import PathLike
from typing import TypeAlias

import pandas as pd
import xarray as xr

from bulkflux._api.convert import convert
from bulkflux._base import remedies
from bulkflux._base.axes import position_of
from bulkflux._base.errors import InputError, choose, warn
from bulkflux._base.quantities import QUANTITIES
from bulkflux._base.results import Fluxes
from bulkflux._base.units import system_unit
from bulkflux._containers.datasets import result_as_dataset
from bulkflux._engine import kernel
from bulkflux._io.figures import SHORT_NAMES
from bulkflux._io.read_results import UNCERTAINTY, read_result

_Path = str | PathLike[str]
Result: TypeAlias = (
    xr.Dataset | xr.DataArray | pd.DataFrame | pd.Series | Fluxes | _Path | Sequence[_Path]
)


def as_dataset(result: Result) -> xr.Dataset:
    """Longitudes and latitudes become coordinates."""
    if isinstance(result, str | PathLike):
        result = [result]
    if isinstance(result, list | tuple):
        result = read_result(result)
    try:
        dataset = result_as_dataset(result)
    except TypeError:
        raise TypeError(
            f"A picture takes a result of bulkflux, one named variable of it, or the path of its "
            f"file; not this {type(result).__name__}."
        ) from None
    if empty := [dim for dim, size in dataset.sizes.items() if not size]:
        raise InputError(f"The result is empty along {empty[0]}. Check what was selected.")
    return dataset.set_coords([name for name in dataset if position_of(dataset[name])])


def names_to_draw(dataset: xr.Dataset, outputs: str | Iterable[str] | None) -> list[str]:
    numeric = [str(name) for name, array in dataset.items() if array.dtype.kind in "biuf"]
    if wanted := [outputs] if isinstance(outputs, str) else [*dict.fromkeys(outputs or ())]:
        for name in wanted:
            choose("output in this result", name, numeric)
        return wanted
    present = [name for name in numeric if name in kernel.OUTPUTS and name != "flag"]
    present = [name for name in present if name not in kernel.INPUTS or name.startswith("stress")]
    if not present and len(numeric) != 1:
        raise InputError(
            "These data hold no fluxes. Make them first, with `bulkflux compute` or "
            "bulkflux.fluxes; or name the outputs to draw."
        )
    return [name for name in SHORT_NAMES if name in present] or present[:3] or numeric


def selected(dataset: xr.Dataset, names: Iterable[str], units: str | None) -> xr.Dataset:
    """Return these variables with their units, and with any NAME_uncertainty."""
    names = [*dict.fromkeys(names)]
    beside = [name + UNCERTAINTY for name in names if name + UNCERTAINTY in dataset]
    data = dataset[[*dict.fromkeys(names + beside)]].copy()
    assumed = []
    for name in names:
        attrs = data[name].attrs
        if "units" not in attrs and name in QUANTITIES:
            system = units or dataset.attrs.get("unit_system")
            kind = QUANTITIES[name].kind
            attrs["units"] = system_unit(kind, system or "si").name
            if not system and attrs["units"] != system_unit(kind, "cgs").name:
                assumed.append(name)
        if "derivative_by" in dataset.attrs:
            attrs["qualifier"] = f", derivative by {dataset.attrs['derivative_by']}"
        elif "input_errors" in dataset.attrs and not _has_uncertainties(dataset, attrs):
            attrs["qualifier"] = ", one standard deviation"
    if assumed:
        warn(
            f"The data do not say the unit of {', '.join(assumed)}, so the labels assume SI. "
            f"To confirm that, add {remedies.option('units', 'si')}."
        )
    return data


def _has_uncertainties(dataset: xr.Dataset, attrs: dict[Hashable, object]) -> bool:
    """A result of `compute --error` records the errors too, but holds the fluxes themselves."""
    named = any(str(name).endswith(UNCERTAINTY) for name in dataset)
    return named or UNCERTAINTY in str(attrs.get("ancillary_variables"))


def with_uncertainty(data: xr.Dataset, names: Iterable[str], uncertainty: Result) -> xr.Dataset:
    """Add NAME_uncertainty from a result of `bulkflux.uncertainty`."""
    errors = as_dataset(uncertainty)
    try:
        xr.align(data, errors, join="exact", copy=False)
    except ValueError:
        raise InputError(
            "The uncertainty is not at the result's times. Compute both from the same data."
        ) from None
    for name in names:
        choose("output in the uncertainty", name, [*map(str, errors)])
        error, unit = errors[name], data[name].attrs.get("units", "")
        if not set(error.dims) <= set(data[name].dims):
            raise InputError(
                f"The uncertainty has the axes {error.dims}, but the result {data[name].dims}. "
                "Select the same point of both."
            )
        own = error.attrs.get("units", unit)
        scale = convert(1.0, own, unit) - convert(0.0, own, unit) if unit and own != unit else 1
        data = data.assign({name + UNCERTAINTY: scale * error.variable})
    return data
