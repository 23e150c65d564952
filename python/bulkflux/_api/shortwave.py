"""Sunlight at depth."""

from typing import Any, Literal

import numpy as np

from bulkflux._api.dispatch import split_unit
from bulkflux._base.arrays import as_floats
from bulkflux._base.errors import InputError, choose
from bulkflux._base.units import SYSTEMS, parse_unit, system_unit
from bulkflux._engine import kernel

WATER_TYPES = ("I", "IA", "IB", "II", "III")


def shortwave_absorption(
    shortwave_flux: Any,
    edges: Any,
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
        A DataArray gives one with the axis "layer".
    edges
        The depths of the layers' edges, rising from 0, along the last axis: in m, or in cm with
        units="cgs".

    Examples
    --------
    >>> from bulkflux import shortwave_absorption
    >>> shortwave_absorption(100, [0, 5, 20, 100]).round(1)
    array([66.2, 16.2, 17.6])
    """
    jerlov = choose("water type", water_type, WATER_TYPES)
    choose("system of units", units, SYSTEMS)
    edges, spelling = split_unit(edges)
    unit = parse_unit("length", spelling, "edges") if spelling else system_unit("length", units)
    depths = np.atleast_1d(as_floats("edges", edges)) * unit.scale
    if depths.shape[-1] < 2 or np.any(depths[..., 0] != 0) or not np.all(np.diff(depths) > 0):
        raise InputError(
            "edges must be two or more depths, positive downward, that rise from 0, as [0, 5, 20]."
        )
    tops = depths[..., :-1]
    fraction = kernel.build().absorbed(jerlov, tops.reshape(-1, tops.shape[-1]).T)
    fraction = fraction.T.reshape(tops.shape)
    if hasattr(shortwave_flux, "dims"):
        return _labelled(shortwave_flux, edges, fraction)
    flux = as_floats("shortwave_flux", split_unit(shortwave_flux)[0])
    try:
        return flux[..., np.newaxis] * fraction
    except ValueError:
        raise InputError(
            f"The columns of edges, {tops.shape[:-1]}, do not broadcast with shortwave_flux, "
            f"{flux.shape}. The last axis of edges is the vertical."
        ) from None


def _labelled(flux: Any, edges: Any, fraction: Any) -> Any:
    import xarray as xr

    if fraction.ndim > 1 and not hasattr(edges, "dims"):
        raise InputError("edges that vary by column must be a DataArray, as shortwave_flux is.")
    dims = (*getattr(edges, "dims", ())[:-1], "layer")
    absorbed = (flux * xr.DataArray(fraction, dims=dims)).drop_attrs(deep=False)
    attrs = {"units": flux.attrs["units"]} if "units" in flux.attrs else {}
    return absorbed.rename("shortwave_absorption").assign_attrs(
        attrs, long_name="Sunlight absorbed in each layer"
    )
