"""The diurnal warm layer, run along time with its state in the caller's hands."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from functools import partial
from math import prod
from typing import Any, Literal

import numpy as np

from bulkflux._api.dispatch import (
    Data,
    align_inputs,
    check_policy,
    output_names,
    plan_call,
    wrap_results,
)
from bulkflux._api.fill_gaps import with_fill_gaps
from bulkflux._api.fluxes import FLUXES
from bulkflux._api.physics_options import AlbedoFormula, LongwaveFormula, with_physics_options
from bulkflux._base.arrays import Array, Spread, Value, as_floats, result_type
from bulkflux._base.axes import time_axis
from bulkflux._base.errors import InputError, listed
from bulkflux._containers.times import Times, day_and_time, times_in
from bulkflux._containers.unwrap import ROW, Field, Values, is_pandas, is_xarray
from bulkflux._engine import kernel
from bulkflux._engine.evaluate import evaluate
from bulkflux._engine.plan import Plan, Request, Task, switch, with_masked_value
from bulkflux._engine.run import Tally, call_kernel, merge_tallies

WARM_LAYER = Task(
    "warm_layer",
    name="warm_layer",
    default_outputs=(
        *FLUXES.default_outputs[:-1],
        "skin_temperature",
        "subskin_temperature",
        "warm_layer_warming",
        "warm_layer_depth",
        "flag",
    ),
    essential=("stress",),
)
STATE = tuple(kernel.enumeration("layer"))
_POINTS_AT_ONCE = 2**16


def warm_layer(
    data: Data | None = None,
    /,
    *,
    time: Values | None = None,
    state: Mapping[str, Array] | None = None,
    scheme: str = "coare3p6",
    cool_skin: bool = True,
    units: Literal["si", "cgs"] = "si",
    input_units: Mapping[str, str] | None = None,
    outputs: Iterable[str] | None = None,
    on_invalid: Literal["warn", "raise", "ignore"] = "warn",
    masked_value: float | None = None,
    fill_gaps: Mapping[str, Values] | None = None,
    use_salinity: bool = False,
    albedo_formula: AlbedoFormula | None = None,
    longwave_formula: LongwaveFormula = "clark",
    **inputs: Values | None,
) -> tuple[Any, dict[str, Array]]:
    """Return the fluxes over a sea that the day has warmed above the thermometer, and a state.

    With COARE this is the model of Fairall et al. (1996). There is no warming until a record,
    other than the very first, falls at or before 06:00 local time; it starts again each midnight.
    With "ecmwf" it is that of Zeng and Beljaars (2005), 3 m deep. Records must be less than a day
    apart. It takes what `fluxes` takes, with time along the first axis of arrays or along the axis
    "time", and these:

    Parameters
    ----------
    time
        Dates in UTC, or the time from a midnight UTC, in seconds unless it states a unit. By
        default the times of the labelled inputs.
    longitude, sst_depth, shortwave_down, longwave_down
        Required, though "ecmwf" needs no longitude, and cloud_fraction can stand for the
        radiation. `sst` is measured `sst_depth` below the surface.
    precipitation, snowfall
        If given, the cooling by rain counts in COARE, and that by snow in both.
    state
        What the call for the preceding records returned: a mapping of arrays over the places, which
        `numpy.savez` can store. It is not modified. A missing record leaves the state as it was.
        It has no labels, so the places and their axes must keep their order.

    Returns
    -------
    The result, and the state after the last record. Beside the fluxes, the result holds
    warm_layer_warming, warm_layer_depth, subskin_temperature (the top of the layer) and
    skin_temperature. Lazy inputs are loaded: give a long grid a part at a time.

    Examples
    --------
    >>> import bulkflux, numpy as np
    >>> hours = np.arange(15)
    >>> r, state = bulkflux.warm_layer(
    ...     time=3600 * hours, longitude=0, sst=28, sst_depth=5, wind_speed=2, air_temperature=27,
    ...     relative_humidity=80, longwave_down=410,
    ...     shortwave_down=900 * np.maximum(np.cos((hours - 12) * np.pi / 12), 0))
    >>> print(f"{r.warm_layer_warming[-1]:.1f} K over {r.warm_layer_depth[-1]:.1f} m")
    1.3 K over 2.4 m
    """
    request = warm_layer_request(scheme, cool_skin, units, output_names(outputs))
    request = with_physics_options(request, use_salinity, albedo_formula, longwave_formula)
    request = with_fill_gaps(with_masked_value(request, masked_value), fill_gaps)
    return run_warm_layer(request, data, inputs, time, state, input_units, on_invalid)


def warm_layer_request(
    scheme: str, cool_skin: bool, units: str, outputs: tuple[str, ...] | None
) -> Request:
    options = (switch("cool_skin", cool_skin), switch("warm_layer", True))
    return Request(WARM_LAYER, scheme, options, units, outputs)


def run_warm_layer(
    request: Request,
    data: Data | None,
    keywords: Mapping[str, Values | None],
    time: Values | None,
    state: Mapping[str, Array] | None,
    input_units: Mapping[str, str] | None,
    on_invalid: str = "warn",
) -> tuple[Any, dict[str, Array]]:
    check_policy(on_invalid)
    if "time_of_day" in keywords:
        raise TypeError("warm_layer() has no input 'time_of_day'. Did you mean 'time'?")
    labelled = [v for v in (data, *keywords.values()) if is_xarray(v) or is_pandas(v)]
    clock = _clock(times_in(data, labelled) if time is None else time)
    clock = {name: values for name, values in clock.items() if name not in keywords}
    plan, fields = plan_call(request, data, {**keywords, **clock}, input_units)
    axis = _time_axis(labelled, fields)
    depth = max(np.ndim(field.values) for field in fields.values())
    for name in clock.keys() & fields.keys():
        if axis is None:
            fields[name] = Field(clock[name].reshape(-1, *(1,) * (depth - 1)))
        elif is_xarray(labelled[0]):
            import xarray as xr

            fields[name] = Field(clock[name], "", (axis,), xr.DataArray(clock[name], dims=[axis]))
    arguments = align_inputs(plan, data, fields)
    if arguments.in_xarray:
        arguments.transpose([axis, *(dim for dim in arguments.sizes if dim != axis)])
    values = arguments.loaded()
    final: dict[str, Array] = {}
    runner = partial(_run_records, state, final)
    arrays = evaluate(plan, on_invalid, 1, result_type(values), values, runner=runner)
    return wrap_results(plan, arguments, arrays, data), final


def _time_axis(labelled: Sequence[Any], fields: Mapping[str, Field]) -> Hashable | None:
    if not labelled or is_pandas(labelled[0]):
        return ROW if labelled else None
    for value in filter(is_xarray, labelled):
        if axis := time_axis(value):
            return axis
    dims = {dim for field in fields.values() for dim in field.dims}
    return dims.pop() if len(dims) == 1 else "time"  # A track's times are not its axis.


def _clock(time: Values | None) -> dict[str, Array]:
    if time is None:
        raise InputError("Missing input: time, as dates in UTC or seconds from a midnight UTC.")
    day, seconds = day_and_time(time)
    if seconds.ndim > 1:
        raise InputError(f"time must have one axis, not the shape {seconds.shape}.")
    elapsed = np.atleast_1d(Times("time", time).seconds())
    if np.any(np.diff(elapsed[~np.isnan(elapsed)]) < 0):
        raise InputError("The warm layer needs its records in order of time; sort them first.")
    clock = {"time_of_day": seconds, "day_of_year": day}
    return {name: np.atleast_1d(values) for name, values in clock.items() if values is not None}


def _run_records(
    state: Mapping[str, Array] | None,
    final: dict[str, Array],
    plan: Plan,
    values: Mapping[str, Value],
    results: list[Array],
    threads: int | None,
) -> Tally:
    """Fill the results a few records at a time, and leave the last state in `final`."""
    shape = results[0].shape
    layers, places = _unpack(state, shape[1:]), prod(shape[1:])
    fields = [v if isinstance(v, float) else Spread(v, shape) for v in values.values()]
    step = max(min(_POINTS_AT_ONCE // max(places, 128), shape[0]), 1)
    found = []
    for start in range(0, shape[0] if places else 0, step):
        index = (slice(start, start + step),)
        outputs = [np.empty_like(result[index], order="C") for result in results]
        inputs = [field if isinstance(field, float) else field[index] for field in fields]
        tally = call_kernel(plan, [*inputs, *outputs], places, len(outputs[0]), layers.ctypes.data)
        found.append({name: (count, start * places + at) for name, (count, at) in tally.items()})
        for result, output in zip(results, outputs, strict=True):
            result[index] = output
    final.update((name, layers[position, ...]) for position, name in enumerate(STATE))
    return merge_tallies(found, prod(shape))


def _unpack(state: Mapping[str, Array] | None, shape: tuple[int, ...]) -> Array:
    layers = np.zeros((len(STATE), *shape))
    if state is None:
        return layers
    if not isinstance(state, Mapping) or not set(STATE) <= set(state):
        raise InputError(f"state must be what warm_layer returned, with {listed(STATE)}.")
    for position, name in enumerate(STATE):
        values = as_floats(name, state[name])
        if values.shape != shape or not np.isfinite(values).all():
            raise InputError(
                f"{name} in state must be finite numbers of the places' shape {shape}, and has "
                f"the shape {values.shape}. Pass the state of the same places."
            )
        layers[position] = values
    return layers
