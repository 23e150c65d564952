"""The surface forcing of an ocean model: the MRI.COM manual's mkflux."""

from collections.abc import Iterable, Mapping
from typing import Any, Literal

from bulkflux._api.dispatch import Data, call, output_names
from bulkflux._api.fill_gaps import with_fill_gaps
from bulkflux._api.physics_options import AlbedoFormula, LongwaveFormula, with_physics_options
from bulkflux._api.shortwave import WATER_TYPES
from bulkflux._base.results import Fluxes
from bulkflux._containers.unwrap import Values
from bulkflux._engine.plan import Request, SchemeOfParts, Task, choice, switch, with_masked_value

_OUTPUTS = (
    "stress", "stress_u", "stress_v", "shortwave_flux", "longwave_flux", "latent_heat_flux",
    "sensible_heat_flux", "snow_heat_flux", "net_heat_flux", "evaporation", "freshwater_flux",
    "freshwater_heat_flux", "temperature_tendency", "salinity_tendency", "thickness_tendency",
    "flag",
)  # fmt: skip
_IN_SOME_MODE = (
    "sst_observed", "precipitation", "runoff", "calving", "salinity", "salinity_observed",
    "piston_velocity", "cell_area", "freshwater_mean", "ice_heat_flux", "ice_freshwater_flux",
    "initial_layer_thickness", "sst_restoring_time", "salinity_restoring_time",
)  # fmt: skip


def forcing_request(
    *,
    scheme: str | SchemeOfParts = "kondo",
    heat: str = "bulk",
    freshwater: str = "bulk",
    surface: str = "free",
    balance_freshwater: bool = False,
    water_type: str = "I",
    cool_skin: bool = False,
    units: str = "si",
    outputs: Iterable[str] | None = None,
    precision: str = "double",
) -> Request:
    options = (
        choice("heat", heat),
        choice("freshwater", freshwater),
        choice("surface", surface),
        switch("balance_freshwater", balance_freshwater),
        choice("water_type", water_type, WATER_TYPES),
        switch("cool_skin", cool_skin),
    )
    essential = ["latent_heat_flux" if heat == "bulk" else "net_heat_flux"]
    if freshwater == "restore":
        essential.append("salinity_tendency")
    elif balance_freshwater:
        essential.append("freshwater_flux")
    task = Task("ocean_forcing", "ocean_forcing", _OUTPUTS, tuple(essential), _IN_SOME_MODE)
    return Request(task, scheme, options, units, output_names(outputs), precision)


def ocean_forcing(
    data: Data | None = None,
    /,
    *,
    scheme: str | SchemeOfParts = "kondo",
    heat: Literal["bulk", "restore"] = "bulk",
    freshwater: Literal["bulk", "restore"] = "bulk",
    surface: Literal["free", "rigid_lid"] = "free",
    balance_freshwater: bool = False,
    water_type: Literal["I", "IA", "IB", "II", "III"] = "I",
    cool_skin: bool = False,
    units: Literal["si", "cgs"] = "si",
    input_units: Mapping[str, str] | None = None,
    outputs: Iterable[str] | None = None,
    on_invalid: Literal["warn", "raise", "ignore"] = "warn",
    masked_value: float | None = None,
    fill_gaps: Mapping[str, Values] | None = None,
    precision: Literal["double", "single"] = "double",
    threads: int | None = None,
    out: Fluxes | None = None,
    use_salinity: bool = False,
    albedo_formula: AlbedoFormula | None = None,
    longwave_formula: LongwaveFormula = "clark",
    **inputs: Values | None,
) -> Any:
    """Return the stress, heat and fresh water that force an ocean model's top layer.

    It takes what `fluxes` takes, under the same rules, and the inputs below. A mode needs only
    what its equations use, and accepts the rest. An output is returned when its inputs are there.
    Heat and fresh water are positive into the ocean.

    Parameters
    ----------
    heat
        "bulk" adds radiation and the turbulent fluxes; "restore" pulls `sst` to `sst_observed`.
    freshwater
        "bulk" is precipitation less evaporation plus runoff and ice, with restoring as fresh water
        if `salinity_observed` is given; "restore" pulls `salinity` to it directly.
    surface
        Fresh water changes the thickness under a "free" one, and the salinity under a "rigid_lid".
    balance_freshwater
        Remove each time's mean over the sea, weighted by `cell_area`. With xarray the mean is over
        the axes of `cell_area`, or over all but time and ensemble members if it is one number.
        With arrays it is over as many last axes as `cell_area` has, at most two, and over the last
        two if it is one number.
    water_type
        Jerlov's, for the sunlight that passes through the top layer.
    stress_u, stress_v
        Passed through in place of the computed stress.
    shortwave_down, albedo, shortwave_net
        Sunlight coming down, with an albedo of 0.1 by default; or that entering the water.
    longwave_down, longwave_net, sst_observed
        Longwave radiation coming down; or the net, with the SST at which it held.
    precipitation, runoff, salinity, salinity_observed, piston_velocity, cell_area
        The piston velocity is 0.5 m a day by default.
    snowfall
        The part of the precipitation that is snow. The heat that melts it enters net_heat_flux.
    calving
        Ice from land. It enters as fresh water, and takes its heat of melting as snow does.
    freshwater_mean
        A mean that the caller has found, to remove in place of `balance_freshwater`.
    ice_fraction, ice_heat_flux, ice_freshwater_flux
        Fluxes through the open water are weighted by 1 - ice_fraction.
    layer_thickness, initial_layer_thickness, sst_restoring_time, salinity_restoring_time
        5 m, and ten days in seconds, by default.

    Examples
    --------
    >>> import bulkflux
    >>> r = bulkflux.ocean_forcing(
    ...     wind_speed=8, air_temperature=18, relative_humidity=75, sst=20,
    ...     shortwave_down=200, longwave_down=350, precipitation=3e-5,
    ... )
    >>> print(f"{r.net_heat_flux:.1f} W m-2, {r.temperature_tendency * 86400:.2f} K a day")
    -63.9 W m-2, -0.54 K a day
    """
    request = forcing_request(
        scheme=scheme,
        heat=heat,
        freshwater=freshwater,
        surface=surface,
        balance_freshwater=balance_freshwater,
        water_type=water_type,
        cool_skin=cool_skin,
        units=units,
        outputs=outputs,
        precision=precision,
    )
    request = with_physics_options(request, use_salinity, albedo_formula, longwave_formula)
    request = with_fill_gaps(with_masked_value(request, masked_value), fill_gaps)
    return call(request, data, inputs, input_units, on_invalid, threads, out)
