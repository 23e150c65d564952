"""From the names and options of a call to the plan of a kernel job. No values are seen here."""

from collections.abc import Collection, Mapping
from functools import cache, lru_cache
from math import isnan
from numbers import Real
from typing import NamedTuple, Protocol

import numpy as np

from bulkflux._base import remedies
from bulkflux._base.arrays import Array
from bulkflux._base.errors import InputError, choose, listed, nearest
from bulkflux._base.quantities import ALTERNATIVES, CLOCK, HUMIDITIES, QUANTITIES
from bulkflux._base.results import Attributes
from bulkflux._base.units import SYSTEMS, Unit, parse_unit, system_unit, with_unit
from bulkflux._engine import kernel
from bulkflux._engine.formulas import radiation_formulas
from bulkflux._version import __version__

FORMAT_VERSION = 2  # Of the results that users store
_SWITCHES = (int, np.integer, np.bool_)


class SchemeOfParts(Protocol):
    """A `bulkflux.similarity.Scheme`."""

    def _parameters(self) -> list[float]: ...
    def __hash__(self) -> int: ...


class Option(NamedTuple):
    name: str
    code: int  # For the kernel
    word: str | int  # For the result's record


class Task(NamedTuple):
    """One of the kernel's tasks."""

    function: str  # As messages name it
    name: str  # As the kernel names it
    default_outputs: tuple[str, ...]  # Returned when their inputs are there
    essential: tuple[str, ...]  # Without their inputs a call is an error
    further_inputs: tuple[str, ...] = ()  # Accepted even where the options leave them unused
    only_inputs: tuple[str, ...] = ()  # If it accepts no others


class Request(NamedTuple):
    """All that a call says, apart from its inputs."""

    task: Task
    scheme: str | SchemeOfParts
    options: tuple[Option, ...] = ()
    units: str = "si"
    outputs: tuple[str, ...] | None = None
    precision: str = "double"
    masked_value: float | None = None
    fill_gaps: tuple[tuple[str, float], ...] = ()  # In the kernel's units


class Plan(NamedTuple):
    request: Request
    options: kernel.Options
    used: tuple[str, ...]  # The inputs that the outputs need
    inputs: dict[str, Unit]  # The given ones among those, and their units
    declared: tuple[str, ...]  # Those whose unit somebody stated
    outputs: dict[str, Unit]
    arguments: tuple[Array | float, ...]  # The first of `run` in python/binding/kernel.f90
    # What the result says of itself
    unit_names: dict[str, str]
    attrs: Attributes


def check_scheme(scheme: object) -> None:
    if not hasattr(scheme, "_parameters"):
        choose("scheme", scheme, kernel.SCHEMES)


def option_vector(request: Request, **changes: int) -> kernel.Options:
    check_scheme(request.scheme)
    codes = {option.name: option.code for option in request.options}
    codes["task"] = kernel.enumeration("task")[request.task.name]
    codes["scheme"] = kernel.SCHEMES.get(str(request.scheme), kernel.SIMILARITY)
    return kernel.option_vector(codes | changes)


def offered_outputs(request: Request) -> tuple[str, ...]:
    """Return the outputs that a request can have; none if its scheme lacks what it asks for."""
    return kernel.dependencies(option_vector(request)).offered


@lru_cache(maxsize=256)
def accepted_inputs(request: Request) -> tuple[str, ...]:
    """Return the inputs that the task can use with this scheme, under some option."""
    if request.task.only_inputs:
        return request.task.only_inputs
    variants = [option_vector(request, cool_skin=skin) for skin in (0, 1)]
    # Some inputs are used only with one of these.
    enabling = ("wave_phase_speed", "longwave_net", "cloud_fraction", "daily_mean_shortwave")
    return tuple(
        name
        for name in kernel.INPUTS
        if name in request.task.further_inputs
        or any(name in kernel.dependencies(v, [name, e]).needed for v in variants for e in enabling)
    )


def switch(name: str, value: object) -> Option:
    """Return an option that is on or off. It is recorded as 1 or 0, which netCDF can store."""
    if not isinstance(value, _SWITCHES) or value not in (0, 1):
        raise InputError(f"{name} must be True or False, not {value!r}.")
    return _switch(name, int(value))


@cache
def _switch(name: str, value: int) -> Option:
    return Option(name, value, value)


def with_masked_value(request: Request, value: object) -> Request:
    if value is None:
        return request
    if isinstance(value, bool) or not isinstance(value, Real):
        raise InputError(f"masked_value must be one number, such as 0.0, not {value!r}.")
    return request._replace(masked_value=None if isnan(value) else float(value))


def choice(name: str, word: str, codes: Mapping[str, int] | None = None) -> Option:
    """Return an option by one of its words, which by default are those of the kernel."""
    codes = codes or kernel.enumeration(name)
    choose(f"value of {name}", word, codes)
    return Option(name, codes[word], word)


@lru_cache(maxsize=256)
def used_inputs(
    request: Request, keywords: tuple[str, ...], in_data: tuple[str, ...] = ()
) -> tuple[tuple[str, ...], tuple[str, ...], tuple[str, ...]]:
    """Return the given inputs that the call uses, its outputs, and all the inputs that it uses."""
    check_outputs(request)
    check_names(request, keywords)
    given = {*keywords} | ({*in_data} & {*accepted_inputs(request)}) - replaced_by(keywords)
    if "wave_height" in keywords and "wave_phase_speed" not in given:
        raise InputError("wave_height is used only with wave_phase_speed. Add that, or drop it.")
    outputs = _choose_outputs(request, given)
    used = kernel.dependencies(option_vector(request), given, outputs).needed
    humidities = [name for name in HUMIDITIES if name in given]
    if len(humidities) > 1 and set(humidities) & set(used):
        raise InputError(f"Give exactly one humidity, not {listed(humidities)}.")
    return tuple(name for name in used if name in given), outputs, used


def replaced_by(keywords: Collection[str]) -> set[str]:
    """Return the variables of `data` that keywords override by giving another form of them."""
    replaced: set[str] = set()
    for forms in ALTERNATIVES:
        chosen = [form for form in forms if set(form) <= set(keywords)]
        if len(chosen) > 1 and chosen[0][0] not in HUMIDITIES:  # Those count only if used.
            raise InputError(f"Give {listed(chosen[0])} or {listed(chosen[1])}, not both.")
        if chosen:
            replaced.update(*forms)
    return replaced


def check_names(request: Request, names: Collection[str]) -> None:
    accepted = accepted_inputs(request)
    for name in names:
        if name in accepted:
            continue
        _check_against_options(request, name)
        others = [
            scheme
            for scheme in kernel.SCHEMES
            if name in accepted_inputs(request._replace(scheme=scheme))
        ]
        in_a_loop = " From a mapping, as the first argument, each scheme takes what it uses."
        if others:
            in_a_loop *= remedies.in_python()
            raise InputError(
                f"The scheme {request.scheme!r} never uses {name}. "
                f"Leave it out, or choose {listed(map(repr, others), 'or')}." + in_a_loop
            )
        raise TypeError(
            f"{request.task.function}() has no input {name!r}. {suggest_input(name, accepted)}"
        )


def _check_against_options(request: Request, name: str) -> None:
    salty = request._replace(options=(*request.options, switch("use_salinity", True)))
    if name in accepted_inputs(salty):
        raise InputError(
            f"The scheme {request.scheme!r} is published for sea water, and uses {name} only with "
            f"{remedies.option('use_salinity')}. Add that, or leave {name} out."
        )
    if name == "albedo" and any(option.name == "albedo_formula" for option in request.options):
        raise InputError("Give albedo or a formula for it, not both.")


def suggest_input(word: str, accepted: Collection[str]) -> str:
    for name in accepted:
        known = f"{QUANTITIES[name].aliases} {QUANTITIES[name].standard_names}".split()
        if word.lower() in (alias.partition("@")[0] for alias in known):
            return f"Did you mean {name!r}?"
    return nearest(word, accepted)


def check_outputs(request: Request) -> None:
    if request.outputs is not None and not request.outputs:
        raise InputError("outputs is empty. Name at least one output, or leave it out.")
    offered = offered_outputs(request)
    if not offered:
        able = [name for name in kernel.SCHEMES if offered_outputs(request._replace(scheme=name))]
        raise InputError(
            f"The scheme {request.scheme!r} has no {_lacking_ability(request)}. "
            f"Choose {listed(map(repr, able), 'or')}."
        )
    for name in request.outputs or ():
        if name not in offered:
            raise InputError(
                f"{request.task.function}() has no output {name!r} with the scheme "
                f"{request.scheme!r} and these options. {nearest(name, offered)}"
            )


def _lacking_ability(request: Request) -> str:
    fluxes = kernel.enumeration("task")["fluxes"]
    trials = {
        "cool skin": option_vector(request, task=fluxes),
        "warm layer": option_vector(request, cool_skin=0),
    }
    return listed((name for name, o in trials.items() if not kernel.dependencies(o).offered), "or")


def _choose_outputs(request: Request, given: set[str]) -> tuple[str, ...]:
    options, offered = option_vector(request), offered_outputs(request)

    def lacking(*outputs: str) -> tuple[str, ...]:
        return kernel.dependencies(options, given, outputs).lacking

    essential = [*request.task.essential]
    if (
        "longwave_net" in given and request.task.name == "ocean_forcing"
    ):  # It is useless on its own.
        essential.append("longwave_flux")
    if {"stress_u", "stress_v"} & given:
        essential.append("stress_u")
    if names := lacking(*(request.outputs or essential)):
        wanting = [name for name in request.outputs or () if lacking(name)]
        purpose = f" for {listed(wanting)}" if wanting else ""
        names = tuple(dict.fromkeys(_as_asked_for(request, name) for name in names))
        missing = listed(_describe_missing(request, name, given) for name in names)
        raise MissingInputError(f"Missing input{purpose}: {missing}.", names)
    if request.outputs:
        return tuple(dict.fromkeys(request.outputs))
    *defaults, last = request.task.default_outputs
    if "cloud_fraction" in kernel.dependencies(options, given, essential).needed and defaults:
        defaults += ["shortwave_flux", "longwave_flux", "net_heat_flux"]  # Show what it implies.
    return tuple(n for n in dict.fromkeys([*defaults, last]) if n in offered and not lacking(n))


class MissingInputError(InputError):
    """A required input was not given; `names` says which."""

    def __init__(self, message: str, names: Collection[str] = ()) -> None:
        super().__init__(message)
        self.names = tuple(names)


def _as_asked_for(request: Request, name: str) -> str:
    """Return what a caller would give for an input that the kernel lacks."""
    if name in CLOCK:
        return "time"
    only = request.task.only_inputs
    return only[1] if only and name not in only else name


def _describe_missing(request: Request, name: str, given: set[str]) -> str:
    alternatives = {
        "wind_speed": "wind_speed (or wind_u and wind_v)",
        "wind_from_direction": "wind_from_direction (or wind_u and wind_v)"
        + (" to subtract the current from" if "current_u" in given else ""),
        "specific_humidity": f"a humidity ({listed(HUMIDITIES, 'or')})",
        "shortwave_down": "shortwave_down (or shortwave_net or cloud_fraction)",
        "longwave_down": "longwave_down (or longwave_net and sst_observed, or cloud_fraction)",
        "time": "time (dates in UTC, for the sun's height)",
    }
    if request.task.only_inputs:
        alternatives["shortwave_down"] = "shortwave_down (or cloud_fraction)"
    return alternatives.get(name, name)


@lru_cache(maxsize=256)
def make_plan(
    request: Request,
    names: tuple[str, ...],
    outputs: tuple[str, ...],
    used: tuple[str, ...],
    declared: tuple[tuple[str, str], ...] = (),
) -> Plan:
    """Return the plan for what `used_inputs` found, with the units declared for some inputs."""
    choose("system of units", request.units, SYSTEMS)
    choose("precision", request.precision, kernel.PRECISIONS)
    units = {name: system_unit(QUANTITIES[name].kind, request.units) for name in names}
    for name, spelling in declared:
        units[name] = parse_unit(QUANTITIES[name].kind, spelling, name)
    results = {name: system_unit(QUANTITIES[name].kind, request.units) for name in outputs}
    arguments = (
        np.array(option_vector(request), np.intc),
        np.array([] if isinstance(request.scheme, str) else request.scheme._parameters(), float),
        np.array([name in used for name in kernel.INPUTS], np.intc),
        np.array([dict(request.fill_gaps).get(name, np.nan) for name in kernel.INPUTS]),
        np.array(
            [kernel.INPUTS[n] for n in units] + [-kernel.OUTPUTS[n] for n in results], np.intc
        ),
        np.array([u.scale for u in units.values()] + [1 / u.scale for u in results.values()]),
        np.array([u.offset for u in units.values()] + [0.0] * len(results)),
        np.nan if request.masked_value is None else request.masked_value,
    )
    filled = [
        f"{name}={with_unit(value, system_unit(QUANTITIES[name].kind, 'si').name)}"
        for name, value in request.fill_gaps
        if name in used
    ]
    words = {option.name: option.word for option in request.options}
    formulas = radiation_formulas(words, used, outputs)
    return Plan(
        request,
        option_vector(request),
        used,
        units,
        tuple(name for name, _ in declared),
        results,
        arguments,
        unit_names={name: unit.name for name, unit in results.items()},
        attrs={
            "scheme": str(request.scheme),
            **words,
            **({"radiation": "; ".join(formulas)} if formulas else {}),
            **({} if request.masked_value is None else {"masked_value": request.masked_value}),
            **({"fill_gaps": ", ".join(filled)} if filled else {}),
            "unit_system": request.units,
            "precision": request.precision,
            "bulkflux_version": __version__,
            "bulkflux_format_version": FORMAT_VERSION,
        },
    )
