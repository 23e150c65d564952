"""Sunlight at depth."""

from functools import partial
from typing import Any, Literal

import numpy as np
from numpy.typing import DTypeLike

from bulkflux._base.arrays import Array, Value, as_floats, result_type
from bulkflux._base.errors import InputError, choose
from bulkflux._base.units import SYSTEMS, parse_unit, system_unit
from bulkflux._containers.arguments import Arguments
from bulkflux._containers.unwrap import Values, unwrap
from bulkflux._engine import kernel

WATER_TYPES = {word.upper(): code for word, code in kernel.enumeration("water_type").items()}
_NAME = "shortwave_absorption"


def shortwave_absorption(
    shortwave_flux: Values,
    edges: Values,
    *,
    water_type: Literal["I", "IA", "IB", "II", "III"] = "I",
    units: Literal["si", "cgs"] = "si",
) -> Any:
    """Return the sunlight that each layer absorbs (Paulson and Simpson 1977), along a last axis.

    The deepest layer takes what is left, so the layers add up to `shortwave_flux`.

    Parameters
    ----------
    shortwave_flux
        The sunlight that enters the water, as `ocean_forcing` returns it. The result has its unit.
        A DataArray gives one with the axis "layer", and a Series a column for each layer.
    edges
        The depths of the layers' edges, rising from 0, along the last axis: in m, or in cm with
        units="cgs".

    Examples
    --------
    >>> from bulkflux import shortwave_absorption
    >>> shortwave_absorption(100, [0, 5, 20, 100]).round(1)
    array([66.2, 16.2, 17.6])
    """
    choose("water type", water_type, WATER_TYPES)
    choose("system of units", units, SYSTEMS)
    flux, depths = unwrap("shortwave_flux", shortwave_flux), unwrap("edges", edges)
    unit = (
        parse_unit("length", depths.unit, "edges") if depths.unit else system_unit("length", units)
    )
    arguments = Arguments({"shortwave_flux": flux, "edges": depths}, along=["edges"])
    values, dtype = arguments.values, result_type({"shortwave_flux": flux.values})
    if arguments.in_xarray and not depths.dims and np.ndim(depths.values) > 1:
        raise InputError("edges that vary by column must be a DataArray, as shortwave_flux is.")
    absorb = partial(_absorbed, WATER_TYPES[water_type], unit.scale, dtype)
    if arguments.lazy and np.ndim(depths.values):
        from bulkflux._containers.lazy import map_chunks

        layers = np.shape(values["edges"])[-1] - 1
        arrays = map_chunks(absorb, values, {_NAME: dtype}, {"edges": 1}, (layers,))
    else:
        arrays = absorb(values)
    return arguments.wrap(arrays, {_NAME: flux.unit}, {}, new_axis="layer")[_NAME]


def _absorbed(
    water_type: int, to_metres: float, dtype: DTypeLike, values: dict[str, Value]
) -> dict[str, Array]:
    depths = np.atleast_1d(as_floats("edges", values["edges"])) * to_metres
    if depths.shape[-1] < 2 or np.any(depths[..., 0] != 0) or not np.all(np.diff(depths) > 0):
        raise InputError(
            "edges must be two or more depths, positive downward, that rise from 0, as [0, 5, 20]."
        )
    tops = depths[..., :-1]
    fraction = kernel.build().absorbed(water_type, tops.reshape(-1, tops.shape[-1]).T)
    flux = as_floats("shortwave_flux", values["shortwave_flux"])
    try:
        return {_NAME: np.asarray(flux[..., np.newaxis] * fraction.T.reshape(tops.shape), dtype)}
    except ValueError:
        raise InputError(
            f"The columns of edges, {tops.shape[:-1]}, do not broadcast with shortwave_flux, "
            f"{flux.shape}. The last axis of edges is the vertical."
        ) from None
