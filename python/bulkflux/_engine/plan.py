"""From the names and options of a call to the plan of a kernel job. No values are seen here."""

from collections.abc import Collection
from functools import lru_cache
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from bulkflux._base.errors import InputError, choose, listed, nearest
from bulkflux._base.quantities import HUMIDITIES, QUANTITIES
from bulkflux._base.units import SYSTEMS, Unit, parse_unit, system_unit
from bulkflux._engine import kernel
from bulkflux._version import __version__

if TYPE_CHECKING:
    from bulkflux.similarity import Scheme

FORMAT_VERSION = 1  # Of the results that users store
# Two forms of one thing
_RIVALS = [
    (("wind_u", "wind_v"), ("wind_from_direction",)),
    (("shortwave_down",), ("shortwave_net",)),
    (("longwave_down",), ("longwave_net",)),
]


class Task(NamedTuple):
    """One of the kernel's tasks."""

    function: str  # As messages name it
    number: int  # As in fortran/engine/job.F90
    default_outputs: tuple[str, ...]  # Returned when their inputs are there
    essential: tuple[str, ...]  # Without their inputs a call is an error
    further_inputs: tuple[str, ...] = ()  # Accepted even where the options leave them unused


class Request(NamedTuple):
    """All that a call says, apart from its inputs."""

    task: Task
    scheme: "str | Scheme"
    options: tuple[tuple[str, int, Any], ...] = ()  # Name, the kernel's code, the caller's word
    units: str = "si"
    outputs: tuple[str, ...] | None = None
    precision: str = "double"


class Plan(NamedTuple):
    request: Request
    options: tuple[int, ...]
    used: int  # The kernel's set of the inputs that the outputs need
    inputs: dict[str, Unit]  # The given ones among those, and their units
    outputs: dict[str, Unit]
    # As `run` in python/binding/kernel.f90 takes them, with every field a constant so far
    integers: tuple[int, ...]
    reals: tuple[float, ...]
    # What the result says of itself
    unit_names: dict[str, str]
    attrs: dict[str, Any]


def option_vector(request: Request, **changes: int) -> tuple[int, ...]:
    scheme = kernel.SIMILARITY
    if not hasattr(request.scheme, "_parts"):
        choose("scheme", request.scheme, kernel.SCHEMES)
        scheme = kernel.SCHEMES[str(request.scheme)]
    codes = {name: code for name, code, _ in request.options}
    return kernel.option_vector({"task": request.task.number, "scheme": scheme} | codes | changes)


@lru_cache(maxsize=256)
def accepted_inputs(request: Request) -> tuple[str, ...]:
    """Return the inputs that the task can use with this scheme, under some option."""
    return tuple(
        name
        for name, number in kernel.INPUTS.items()
        if name in request.task.further_inputs
        or any(
            needed >> number & 1
            for skin in (0, 1)
            for needed, _ in kernel.needs(
                option_vector(request, cool_skin=skin), [name, "wave_phase_speed"]
            ).values()
        )
    )


def switch(name: str, value: object) -> tuple[str, int, int]:
    """Return an option that is on or off. It is recorded as 1 or 0, which netCDF can store."""
    if not isinstance(value, int | np.integer | np.bool_) or value not in (0, 1):
        raise InputError(f"{name} must be True or False, not {value!r}.")
    return name, int(value), int(value)


def choice(name: str, word: str, words: Collection[str]) -> tuple[str, int, str]:
    return name, choose(f"value of {name}", word, words), word


@lru_cache(maxsize=256)
def used_inputs(
    request: Request, keywords: tuple[str, ...], in_data: tuple[str, ...] = ()
) -> tuple[tuple[str, ...], tuple[str, ...], int]:
    """Return the given inputs that the call uses, its outputs, and the kernel's set of inputs."""
    check_outputs(request)
    check_names(request, keywords)
    accepted = accepted_inputs(request)
    replaced = _replaced_by(keywords)
    given = {*keywords, *(name for name in in_data if name in accepted and name not in replaced)}
    for one, other in _RIVALS:
        if {*one, *other} <= set(keywords):
            raise InputError(f"Give {listed(one)} or {listed(other)}, not both.")
    if "wave_height" in keywords and "wave_phase_speed" not in given:
        raise InputError("wave_height is used only with wave_phase_speed. Add that, or drop it.")
    offered = kernel.needs(option_vector(request), given)
    outputs = _choose_outputs(request, offered, given)
    used = 0
    for name in outputs:
        used |= offered[name][0]
    names = tuple(name for name in kernel.input_names(used) if name in given)
    humidities = [name for name in HUMIDITIES if name in given]
    if len(humidities) > 1 and set(humidities) & set(names):
        raise InputError(f"Give exactly one humidity, not {listed(humidities)}.")
    return names, outputs, used


def _replaced_by(keywords: Collection[str]) -> set[str]:
    """Return the variables of `data` that keywords override by giving another form of them."""
    replaced: set[str] = set()
    if any(name in keywords for name in HUMIDITIES):
        replaced.update(HUMIDITIES)
    for one, other in [*_RIVALS, *(pair[::-1] for pair in _RIVALS)]:
        if set(one) <= set(keywords):
            replaced.update(other)
    return replaced


def check_names(request: Request, names: Collection[str]) -> None:
    accepted = accepted_inputs(request)
    for name in names:
        if name in accepted:
            continue
        others = [
            scheme
            for scheme in kernel.SCHEMES
            if name in accepted_inputs(request._replace(scheme=scheme))
        ]
        if others:
            raise InputError(
                f"The scheme {request.scheme!r} never uses {name}. "
                f"Leave it out, or choose {listed(map(repr, others), 'or')}."
            )
        raise TypeError(
            f"{request.task.function}() has no input {name!r}. {suggest_input(name, accepted)}"
        )


def suggest_input(word: str, accepted: Collection[str]) -> str:
    for name in accepted:
        known = f"{QUANTITIES[name].aliases} {QUANTITIES[name].standard_names}".split()
        if word.lower() in (alias.partition("@")[0] for alias in known):
            return f"Did you mean {name!r}?"
    return nearest(word, accepted)


def check_outputs(request: Request) -> None:
    if request.outputs is not None and not request.outputs:
        raise InputError("outputs is empty. Name at least one output, or leave it out.")
    offered = kernel.needs(option_vector(request), [])
    if not offered:
        able = [
            s
            for s in kernel.SCHEMES
            if kernel.needs(option_vector(request, scheme=kernel.SCHEMES[s]), [])
        ]
        raise InputError(
            f"The scheme {request.scheme!r} has no cool skin or warm layer. "
            f"Choose {listed(map(repr, able), 'or')}."
        )
    for name in request.outputs or ():
        if name not in offered:
            raise InputError(
                f"{request.task.function}() has no output {name!r} with the scheme "
                f"{request.scheme!r} and these options. {nearest(name, offered)}"
            )


def _choose_outputs(
    request: Request, offered: dict[str, tuple[int, int]], given: set[str]
) -> tuple[str, ...]:
    task = request.task
    essential = [*task.essential]
    if "longwave_flux" in offered and "longwave_net" in given:  # It is useless on its own.
        essential.append("longwave_flux")
    if "stress_u" in offered and {"stress_u", "stress_v"} & given:
        essential.append("stress_u")
    demanded = essential if request.outputs is None else request.outputs
    lacked = 0
    for name in demanded:
        lacked |= offered[name][1]
    if lacked:
        wanting = [name for name in demanded if offered[name][1]]
        purpose = "" if request.outputs is None else f" for {listed(wanting)}"
        missing = listed(_describe_lack(name, given) for name in kernel.input_names(lacked))
        raise MissingInputError(f"Missing input{purpose}: {missing}.", kernel.input_names(lacked))
    if request.outputs is not None:
        return tuple(dict.fromkeys(request.outputs))
    return tuple(name for name in task.default_outputs if name in offered and not offered[name][1])


class MissingInputError(InputError):
    """A required input was not given; `names` says which."""

    def __init__(self, message: str, names: Collection[str] = ()) -> None:
        super().__init__(message)
        self.names = tuple(names)


def _describe_lack(name: str, given: set[str]) -> str:
    alternatives = {
        "wind_speed": "wind_speed (or wind_u and wind_v)",
        "wind_from_direction": "wind_from_direction (or wind_u and wind_v)"
        + (" to subtract the current from" if "current_u" in given else ""),
        "specific_humidity": f"a humidity ({listed(HUMIDITIES, 'or')})",
        "shortwave_down": "shortwave_down (or shortwave_net)",
        "longwave_down": "longwave_down (or longwave_net and sst_observed)",
    }
    return alternatives.get(name, name)


@lru_cache(maxsize=256)
def make_plan(
    request: Request,
    names: tuple[str, ...],
    outputs: tuple[str, ...],
    used: int,
    declared: tuple[tuple[str, str], ...] = (),
) -> Plan:
    """Return the plan for what `used_inputs` found, with the units declared for some inputs."""
    choose("system of units", request.units, SYSTEMS)
    choose("precision", request.precision, kernel.PRECISIONS)
    units = {name: system_unit(QUANTITIES[name].kind, request.units) for name in names}
    for name, spelling in declared:
        units[name] = parse_unit(QUANTITIES[name].kind, spelling, name)
    results = {name: system_unit(QUANTITIES[name].kind, request.units) for name in outputs}
    choices, numbers = (
        ((0,) * 4, (0.0,) * 2) if isinstance(request.scheme, str) else request.scheme._parts()
    )
    integers, reals = [*option_vector(request), *choices, used], [*numbers]
    for name, unit in units.items():
        integers += [kernel.INPUTS[name], kernel.CONSTANT, 0]
        reals += [0.0, unit.scale, unit.offset]
    for name, unit in results.items():
        integers += [-kernel.OUTPUTS[name], kernel.CONSTANT, 0]
        reals += [0.0, 1 / unit.scale, 0.0]
    return Plan(
        request,
        option_vector(request),
        used,
        units,
        results,
        tuple(integers),
        tuple(reals),
        unit_names={name: unit.name for name, unit in results.items()},
        attrs={
            "scheme": str(request.scheme),
            **{name: word for name, _, word in request.options},
            "unit_system": request.units,
            "precision": request.precision,
            "bulkflux_version": __version__,
            "bulkflux_format_version": FORMAT_VERSION,
        },
    )
