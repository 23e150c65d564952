"""The main entry: turbulent fluxes from any of the schemes."""

from collections.abc import Iterable, Mapping
from typing import Any, Literal

from bulkflux._api.dispatch import Data, call, output_names
from bulkflux._api.fill_gaps import with_fill_gaps
from bulkflux._api.physics_options import AlbedoFormula, LongwaveFormula, with_physics_options
from bulkflux._base.results import Fluxes
from bulkflux._containers.unwrap import Values
from bulkflux._engine.plan import Request, SchemeOfParts, Task, switch, with_masked_value

FLUXES = Task(
    "fluxes",
    name="fluxes",
    default_outputs=(
        "stress",
        "stress_u",
        "stress_v",
        "sensible_heat_flux",
        "latent_heat_flux",
        "evaporation",
        "flag",
    ),
    essential=("stress",),
)


def flux_request(
    scheme: str | SchemeOfParts,
    cool_skin: bool = False,
    units: str = "si",
    outputs: tuple[str, ...] | None = None,
    precision: str = "double",
) -> Request:
    return Request(FLUXES, scheme, (switch("cool_skin", cool_skin),), units, outputs, precision)


def whole_request(
    scheme: str | SchemeOfParts,
    cool_skin: bool,
    units: str,
    outputs: Iterable[str] | None,
    precision: str,
    use_salinity: bool,
    albedo_formula: str | None,
    longwave_formula: str,
    masked_value: float | None,
    fill_gaps: Mapping[str, Values] | None,
) -> Request:
    """Return the request that these keywords of `fluxes` make."""
    request = flux_request(scheme, cool_skin, units, output_names(outputs), precision)
    request = with_physics_options(request, use_salinity, albedo_formula, longwave_formula)
    return with_fill_gaps(with_masked_value(request, masked_value), fill_gaps)


def fluxes(
    data: Data | None = None,
    /,
    *,
    scheme: str | SchemeOfParts = "kondo",
    units: Literal["si", "cgs"] = "si",
    input_units: Mapping[str, str] | None = None,
    outputs: Iterable[str] | None = None,
    on_invalid: Literal["warn", "raise", "ignore"] = "warn",
    masked_value: float | None = None,
    fill_gaps: Mapping[str, Values] | None = None,
    precision: Literal["double", "single"] = "double",
    threads: int | None = None,
    out: Fluxes | None = None,
    reference_height: Values | None = None,
    cool_skin: bool = False,
    use_salinity: bool = False,
    albedo_formula: AlbedoFormula | None = None,
    longwave_formula: LongwaveFormula = "clark",
    **inputs: Values | None,
) -> Any:
    """Return the wind stress and the turbulent fluxes of heat and water at the sea surface.

    Heat is positive into the ocean, evaporation is positive upward, and stress is that on the
    ocean. Temperatures are in degC and pressures in hPa in both systems of units.

    Parameters
    ----------
    data
        A Dataset, DataFrame or mapping that holds inputs by the names below. Keywords add to
        it or override it. A scheme takes from it only what it uses, so one set serves them all.
    wind_speed, wind_u, wind_v, wind_from_direction
        Speed or components in m s-1, or speed and direction (degrees, from). With speed and
        components both, the speed sets the magnitude.
    neutral_wind_speed
        In place of wind_speed: the equivalent neutral wind at wind_height, as from a
        scatterometer. It is relative to the water, so no current is subtracted.
    current_u, current_v
        Subtracted from the wind vector.
    air_temperature, sst
        Required.
    potential_temperature
        In place of air_temperature: that of the air, referred to the sea surface.
    given_air_density, given_surface_specific_humidity
        A host model's own, in place of the scheme's.
    specific_humidity, relative_humidity, dew_point, vapor_pressure, wet_bulb_temperature
        Exactly one: kg kg-1, %, degC, hPa or degC.
    pressure
        At sea level; 1013.25 hPa by default.
    wind_height, temperature_height, humidity_height
        10 m, 10 m, and the temperature's height by default.
    mask
        True or 1 over the sea.
    shortwave_down, longwave_down, albedo, cool_skin
        For net_heat_flux, and for the cool skin of COARE and "ecmwf", which is off by default.
        The radiation is in W m-2, and the albedo is 0.055 by default.
    cloud_fraction, time, longitude, longwave_formula, albedo_formula
        With latitude, for the radiation that is not given: see `bulkflux.radiation`.
    use_salinity
        Let the humidity at the surface follow `salinity` in any scheme; 0 is for a lake.
    latitude, salinity, boundary_layer_height, precipitation, wave_phase_speed, wave_height
        For COARE: 45, 35 (version 3.6 only) and 600 m by default. Precipitation enters only
        rain_heat_flux. Where the waves are not given or NaN, the roughness follows the wind.
    scheme
        "coare3p6" for buoys and ships; "ncar" for OMIP's protocol, or "ncar_converged" for the
        same without its jumps; "ecmwf" for ERA5; "kondo" for MRI.COM and for speed.
        `bulkflux.SCHEMES` has all the names. A `bulkflux.similarity.Scheme` serves too.
    units
        The system of both the inputs and the outputs.
    input_units
        The units of single inputs, as {"sst": "K"}. They override a `units` attribute or a pint
        quantity's unit, which override `units`. A unit is never guessed from values.
    outputs
        The names to return. By default stress, sensible_heat_flux, latent_heat_flux,
        evaporation and flag, with stress_u and stress_v when a direction is known.
    on_invalid
        What to do when some points are physically impossible. They get NaN and the flag
        INVALID. An input that is impossible everywhere always raises `InputError`.
    masked_value
        What land gets in place of NaN, such as 0.0 for a model. Land is where `mask` says so, or
        without a mask wherever an input is missing. Impossible points stay NaN.
    fill_gaps
        Values for the points where an input is missing, as {"pressure": 1013}. They are in the
        system of `units`, and those points are flagged FILLED.
    precision
        Of the arithmetic. Outputs are float32 when every array input is, else float64.
    threads
        The most threads to use; by default one for each processor available.
    out
        An earlier `Fluxes`, to fill again.
    reference_height, reference_wind_height
        The height of the reference_* outputs and neutral_wind, 10 m by default; and another one
        for the two winds, so that one call gives the air at 2 m and the wind at 10 m.

    Returns
    -------
    A Dataset for xarray, a DataFrame for pandas, and otherwise a `Fluxes`, which holds pint
    quantities if an input is one. With dask arrays the result is lazy. In SI, stress is in N m-2,
    heat fluxes are in W m-2 and evaporation is in kg m-2 s-1.

    Examples
    --------
    >>> import bulkflux
    >>> r = bulkflux.fluxes(wind_speed=8, air_temperature=18, relative_humidity=75, sst=20)
    >>> print(f"{r.latent_heat_flux:.1f} {r.units['latent_heat_flux']}")
    -151.0 W m-2
    """
    request = whole_request(
        scheme, cool_skin, units, outputs, precision, use_salinity, albedo_formula,
        longwave_formula, masked_value, fill_gaps,
    )  # fmt: skip
    inputs["reference_height"] = reference_height
    return call(request, data, inputs, input_units, on_invalid, threads, out)
