"""Do the work of `bulkflux.compare`."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from bulkflux._analysis.comparison import OUTPUTS, Comparison, chosen_schemes, with_cool_skin
from bulkflux._analysis.scores import Scores
from bulkflux._api.convert import convert
from bulkflux._api.fluxes import flux_request, fluxes
from bulkflux._base.errors import InputError, choose
from bulkflux._containers.datasets import result_as_dataset
from bulkflux._containers.unwrap import unwrap
from bulkflux._engine.plan import accepted_inputs
from bulkflux._io.figures import SHORT_NAMES


def compare_schemes(
    data: Any,
    words: Iterable[str],
    measured: Mapping[str, Any] | None,
    groups: Any,
    cool_skin: bool,
    inputs: Mapping[str, Any],
) -> pd.DataFrame:
    schemes = chosen_schemes(words)
    if len(schemes) < (1 if measured else 2) or (groups is not None and not measured):
        raise InputError("Give two or more schemes; or measured fluxes, and perhaps their groups.")
    skinned, raw = with_cool_skin(schemes, cool_skin), {}
    accepted = {scheme: accepted_inputs(flux_request(scheme)) for scheme in schemes}
    for scheme in schemes:  # An input that only some of them use is for those.
        others = {name for each in accepted.values() for name in each} - {*accepted[scheme]}
        own = {name: value for name, value in inputs.items() if name not in others}
        raw[scheme] = fluxes(
            data, scheme=scheme, cool_skin=scheme in skinned, outputs=OUTPUTS, **own
        )
    results = {scheme: result_as_dataset(result) for scheme, result in raw.items()}
    if not measured:
        comparison = Comparison(results, lambda points: None)
        if not comparison.points:
            raise InputError("There is no point at which every scheme has a result.")
        return comparison.table()
    first, like = results[schemes[0]], raw[schemes[0]]["stress"]
    units = {name: first[name].attrs["units"] for name in SHORT_NAMES}
    values = {}
    for name, given in measured.items():
        choose("measured flux", name, SHORT_NAMES)
        given = _beside(name, data[given] if isinstance(given, str) else given, like)
        field = unwrap(name, given)
        numbers: Any = np.ma.filled(np.ma.asarray(field.values, float), np.nan).ravel()
        values[name] = convert(numbers, field.unit or units[name], units[name])
    if groups is not None:
        groups = np.ravel(
            _beside("groups", data[groups] if isinstance(groups, str) else groups, like)
        )
    ours = {s: {name: r[name].values.ravel() for name in measured} for s, r in results.items()}
    return Scores(ours, values, groups, units).table()


def _beside(name: str, given: Any, like: Any) -> Any:
    """Return values in the order of the results."""
    if isinstance(given, xr.DataArray) and isinstance(like, xr.DataArray):
        given = given.reindex_like(like).broadcast_like(like).transpose(*like.dims)
    elif isinstance(given, pd.Series) and isinstance(like, pd.Series):
        given = given if given.index.equals(like.index) else given.reindex(like.index)
    if np.shape(given) != np.shape(like):
        raise InputError(
            f"{name} has the shape {np.shape(given)}, and the inputs {np.shape(like)}."
        )
    return given
