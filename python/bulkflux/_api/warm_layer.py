"""The diurnal warm layer, run along time with its state in the caller's hands."""

from collections.abc import Iterable, Mapping
from functools import partial
from math import prod
from typing import Any, Literal

import numpy as np

from bulkflux._api.dispatch import check_policy, evaluate, gather, is_labelled, output_names
from bulkflux._api.fluxes import FLUXES
from bulkflux._base.arrays import Array, Spread, Value, as_floats
from bulkflux._base.axes import time_axis
from bulkflux._base.errors import InputError, listed
from bulkflux._base.results import Fluxes
from bulkflux._engine.plan import Plan, Request, Task, switch
from bulkflux._engine.run import Tally, call_kernel, merge_tallies

WARM_LAYER = Task(
    "warm_layer",
    number=4,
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
# In the order of fortran/schemes/coare/warm_layer.F90. Callers store these names.
_STATE = (
    "stage", "local_time", "heat", "momentum", "depth", "absorbed", "warming", "stress",
    "heat_flux", "skin_depression",
)  # fmt: skip
_POINTS_AT_ONCE = 2**16


def warm_layer(
    data: Any = None,
    /,
    *,
    time: Any = None,
    state: Mapping[str, Any] | None = None,
    scheme: str = "coare3p6",
    cool_skin: bool = True,
    units: Literal["si", "cgs"] = "si",
    input_units: Mapping[str, str] | None = None,
    outputs: Iterable[str] | None = None,
    on_invalid: Literal["warn", "raise", "ignore"] = "warn",
    **inputs: Any,
) -> tuple[Any, dict[str, Array]]:
    """Return COARE's fluxes over a sea that the day has warmed above the thermometer, and a state.

    This is the model of Fairall et al. (1996). It starts at the first record at or before 06:00
    local time, and starts again each midnight. It takes what `fluxes` takes, with time along the
    first axis of arrays or along the axis "time", and these:

    Parameters
    ----------
    time
        Dates in UTC, or seconds from a midnight UTC; by default those of the labelled inputs.
    longitude, sst_depth, shortwave_down, longwave_down
        Required. `sst` is measured `sst_depth` below the surface.
    precipitation
        If given, its cooling counts.
    state
        What the call for the preceding records returned: a mapping of arrays over the places, which
        `numpy.savez` can store. It is not modified. A missing record leaves the state as it was.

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
    return run_warm_layer(request, data, inputs, time, state, input_units, on_invalid)


def warm_layer_request(
    scheme: str, cool_skin: bool, units: str, outputs: tuple[str, ...] | None
) -> Request:
    options = (switch("cool_skin", cool_skin), switch("warm_layer", True))
    return Request(WARM_LAYER, scheme, options, units, outputs)


def run_warm_layer(
    request: Request,
    data: Any,
    keywords: Mapping[str, Any],
    time: Any,
    state: Mapping[str, Any] | None,
    input_units: Mapping[str, str] | None,
    on_invalid: str = "warn",
) -> tuple[Any, dict[str, Array]]:
    check_policy(on_invalid)
    if "time_of_day" in keywords:
        raise TypeError("warm_layer() has no input 'time_of_day'. Did you mean 'time'?")
    labelled = [value for value in (data, *keywords.values()) if is_labelled(value)]
    clock = _time_of_day(_times_in(data, labelled) if time is None else time)
    plan, given = gather(request, data, {**keywords, "time_of_day": clock}, input_units)
    final: dict[str, Array] = {}
    runner = partial(_run_records, state, final)
    if labelled:
        from bulkflux._containers.labelled import evaluate_along_time

        return evaluate_along_time(plan, data, given, on_invalid, runner), final
    depth = max(np.ndim(value) for value in given.values())
    given["time_of_day"] = clock.reshape(-1, *(1,) * (depth - 1))
    arrays = evaluate(plan, given, on_invalid, 1, runner=runner)
    return Fluxes(arrays, plan.unit_names, plan.attrs), final


def _times_in(data: Any, labelled: list[Any]) -> Any:
    if data is not None and "time" in data:
        return data["time"]
    for value in labelled:
        if hasattr(value, "dims") and (axis := time_axis(value) or "time") in value.coords:
            return value[axis]
        if not hasattr(value, "dims") and value.index.dtype.kind == "M":
            return value.index
    raise InputError("Missing input: time, as dates in UTC or seconds from a midnight UTC.")


def _time_of_day(time: Any) -> Array:
    from bulkflux._base import calendars

    times = np.atleast_1d(time)
    seconds = (
        as_floats("time", times)
        if calendars.is_numeric(times)
        else calendars.seconds(times, calendars.calendar_of(times))
    )
    if times.ndim > 1:
        raise InputError(f"time must have one axis, not the shape {times.shape}.")
    if np.any(np.diff(seconds[~np.isnan(seconds)]) < 0):
        raise InputError("The warm layer needs its records in order of time; sort them first.")
    return seconds % calendars.DAY


def _run_records(
    state: Mapping[str, Any] | None,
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
        sinks = [np.empty_like(result[index], order="C") for result in results]
        sources = [field if isinstance(field, float) else field[index] for field in fields]
        tally = call_kernel(plan, [*sources, *sinks], places, len(sinks[0]), layers.ctypes.data)
        found.append({name: (count, start * places + at) for name, (count, at) in tally.items()})
        for result, sink in zip(results, sinks, strict=True):
            result[index] = sink
    final.update((name, layers[position, ...]) for position, name in enumerate(_STATE))
    return merge_tallies(found, prod(shape))


def _unpack(state: Mapping[str, Any] | None, shape: tuple[int, ...]) -> Array:
    layers = np.zeros((len(_STATE), *shape))
    if state is None:
        return layers
    if not isinstance(state, Mapping) or not set(_STATE) <= set(state):
        raise InputError(f"state must be what warm_layer returned, with {listed(_STATE)}.")
    for position, name in enumerate(_STATE):
        values = as_floats(name, state[name])
        if values.shape != shape or not np.isfinite(values).all():
            raise InputError(
                f"{name} in state must be finite numbers of the places' shape {shape}, and has "
                f"the shape {values.shape}. Pass the state of the same places."
            )
        layers[position] = values
    return layers
