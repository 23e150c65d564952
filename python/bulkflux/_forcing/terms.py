"""Choose what a forcing holds, and where each part comes from. No values are seen here."""

from collections.abc import Collection, Mapping
from typing import Any, NamedTuple

from bulkflux._api.dispatch import plan_call
from bulkflux._api.fluxes import FLUXES
from bulkflux._base import remedies
from bulkflux._base.errors import QUESTION, InputError, as_one_message, choose, listed
from bulkflux._base.quantities import CLOCK, HUMIDITIES, QUANTITIES
from bulkflux._engine import kernel
from bulkflux._engine.plan import (
    MissingInputError,
    Plan,
    Request,
    Task,
    accepted_inputs,
    check_names,
    check_outputs,
    make_plan,
    offered_outputs,
)
from bulkflux._forcing.inputs import Inputs
from bulkflux._forcing.models import model_named
from bulkflux._forcing.recipe import FIELDS, Recipe

HEAT_TERMS = (
    "shortwave_flux", "longwave_flux", "latent_heat_flux", "sensible_heat_flux", "snow_heat_flux",
)  # fmt: skip
WATER_GAINS = ("precipitation", "runoff", "calving")
WATER = (*WATER_GAINS, "snowfall")
WIND = ("wind_u", "wind_v", "wind_speed")
DERIVATIVE = "net_heat_flux_derivative"
_BUDGET = (*HEAT_TERMS, "net_heat_flux", "evaporation", "freshwater_flux")
_MOISTURE = ("specific_humidity", "relative_humidity", "dew_point")
_PASSED = (
    "air_temperature", "pressure", "shortwave_down", "longwave_down", "cloud_fraction", *WATER,
    "sst", "salinity", "ice_fraction",
)  # fmt: skip
_ATMOSPHERE = (*WIND, *_MOISTURE[:2], *_PASSED[:-3], "shortwave_flux", "flag")
_HUMIDITY = Task("forcing", "humidity", (), (), further_inputs=("temperature_height",))


class Terms(NamedTuple):
    plan: Plan  # Of all the inputs that are taken
    names: tuple[str, ...]  # What the user gets; the budget may need more.
    fluxes: Plan | None
    humidity: Plan | None
    derivatives: Plan | None
    passed: tuple[str, ...]  # Inputs that are passed on, and the forms of the wind
    by_open_water: bool  # Whether the ice's share is taken off


def check_request(recipe: Recipe) -> None:
    """Refuse what is wrong whatever the files hold."""
    request = recipe.request
    choose("kind of fields", recipe.fields, FIELDS)
    if recipe.model is not None:
        model_named(recipe.model)
        if request.outputs is not None:
            raise InputError("A model has its own fields. Leave out the list of outputs.")
    others = [name for name in request.outputs or () if name not in (*WIND, *_MOISTURE, *_PASSED)]
    check_outputs(request._replace(outputs=tuple(others) or None) if request.outputs else request)
    try:
        check_names(request, recipe.constants.keys() - {*_PASSED})
    except TypeError as error:
        raise InputError(str(error)) from None


def choose_terms(recipe: Recipe, inputs: Inputs, places: Mapping[str, Any]) -> Terms:
    """`places` stand in for the inputs that a grid will supply."""
    try:
        return _Chooser(recipe, {**inputs.arrays, **places}).terms()
    except MissingInputError as error:
        name, unused = error.names[0], [*dict.fromkeys(inputs.unused)]
        shown = ", ".join(unused if len(unused) <= 40 else [*unused[:40], "..."])
        raise InputError(
            f"{error}\n{f'Not recognised: {shown}. ' if unused else ''}Add the file that holds it, "
            f"name its variable with {remedies.variable(name, 'NAME')}, or give "
            f"{remedies.constant(name, 'NUMBER')}."
        ) from None


class _Chooser:
    def __init__(self, recipe: Recipe, found: dict[str, Any]) -> None:
        self.recipe, self.found, self.request = recipe, found, recipe.request
        self.constants = {**recipe.constants}
        self.model = model_named(recipe.model) if recipe.model else None
        self.as_fluxes = recipe.fields == "fluxes" and not (self.model and self.model.has_own_bulk)
        if not self.as_fluxes and "ice_fraction" not in (self.request.outputs or ()):
            for inputs in (found, self.constants):  # The model has its own ice.
                inputs.pop("ice_fraction", None)
        self.given = {*found, *self.constants, *dict(self.request.fill_gaps)}

    def plan(self, request: Request, outputs: Collection[str] | None) -> Plan:
        request = request._replace(outputs=None if outputs is None else tuple(outputs))
        accepted = accepted_inputs(request)
        constants = dict.fromkeys(CLOCK, 1.0) | self.constants
        constants = {name: value for name, value in constants.items() if name in accepted}
        return plan_call(request, self.found, constants, self.recipe.constant_units)[0]

    def wanted(self) -> tuple[str, ...]:
        """Return the user's list; or else as much of the usual one as the inputs allow."""
        if self.request.outputs:
            return tuple(dict.fromkeys(self.request.outputs))
        if self.as_fluxes:
            usual = (*self.plan(self.request, None).outputs,)
            if "freshwater_flux" in usual and self.recipe.version > 1:
                usual = (*usual[:-1], *WATER, usual[-1])
        else:
            self.plan(self.request._replace(task=_HUMIDITY, options=()), ["specific_humidity"])
            self.sources_of("wind_speed")
            usual = _ATMOSPHERE
        if self.model:
            usual = self.model.terms(self.recipe.fields)
        return tuple(name for name in usual if self.is_possible(name))

    def is_possible(self, name: str) -> bool:
        try:
            if name == DERIVATIVE:
                self.plan(self.request, ["net_heat_flux", "latent_heat_flux"])
                return all(option.word != "restore" for option in self.request.options)
            if name in _MOISTURE:
                self.plan(self.request._replace(task=_HUMIDITY, options=()), [name])
            elif self.is_passed(name):
                self.sources_of(name)
            elif name != "flag":
                self.plan(self.request, [name])
        except MissingInputError:
            return False
        return name != "snow_heat_flux" or not self.given.isdisjoint({"snowfall", "calving"})

    def is_passed(self, name: str) -> bool:
        if name in _PASSED:
            return name in self.given or name not in offered_outputs(self.request)
        return name in WIND

    def sources_of(self, name: str) -> tuple[str, ...]:
        """Return the inputs from which one is passed on."""
        forms: list[tuple[str, ...]] = [(name,)]
        if name in WIND:
            forms += [WIND[:2], ("wind_speed", "wind_from_direction")]
        for form in [*forms, ()] if name == "pressure" else forms:
            if self.given.issuperset(form):
                return form
        raise MissingInputError(f"Missing input: {name}.", [name])

    def fluxes(self, outputs: list[str]) -> Plan:
        """Add the budget's terms where they take no other input."""
        if self.model and self.as_fluxes and self.is_possible("freshwater_flux"):
            outputs = [*outputs, "freshwater_flux"]  # For a model that takes the rain apart
        plan, given = self.plan(self.request, outputs), self.given - {"cell_area"}
        for name in [name for name in _BUDGET if self.as_fluxes and self.is_offered(name)]:
            more = kernel.dependencies(plan.options, {*plan.inputs, *given}, [*outputs, name])
            if not more.lacking and given.isdisjoint({*more.needed} - {*plan.used}):
                outputs = [*outputs, name]
        return self.plan(self.request, dict.fromkeys([*outputs, "flag"]))

    def is_offered(self, name: str) -> bool:
        if name == "snow_heat_flux" and self.given.isdisjoint({"snowfall", "calving"}):
            return False
        return name in offered_outputs(self.request)

    def terms(self) -> Terms:
        names = self.wanted()
        passed = [name for name in names if self.is_passed(name)]
        moisture = [name for name in names if name in _MOISTURE]
        computed = [name for name in names if name not in (*passed, *moisture, DERIVATIVE)]
        fluxes = humidity = derivatives = None
        if {*computed} - {"flag"} or not (passed or moisture):
            fluxes = self.fluxes(computed)
            if "freshwater_flux" in fluxes.outputs:
                passed += [name for name in WATER if name in fluxes.inputs and name not in passed]
        if moisture:
            request = self.request._replace(task=_HUMIDITY, options=())
            humidity = self.plan(request, [*moisture, "flag"])
        if DERIVATIVE in names:
            options = tuple(o for o in self.request.options if o.name == "use_salinity")
            slopes = [f"{kind}_heat_flux_derivative" for kind in ("latent", "sensible")]
            derivatives = self.plan(self.request._replace(task=FLUXES, options=options), slopes)
        plans = [plan for plan in (fluxes, humidity, derivatives) if plan]
        whole = self.whole(plans, passed, (*fluxes.outputs,) if fluxes else ())
        return Terms(whole, names, fluxes, humidity, derivatives, (*passed,), self.as_fluxes)

    def whole(self, plans: list[Plan], passed: list[str], outputs: tuple[str, ...]) -> Plan:
        used = [name for plan in plans for name in plan.used]
        used += [source for name in passed for source in self.sources_of(name) or [name]]
        used += ["wind_height"] * any(name in WIND for name in passed)
        used += ["temperature_height"] * ("air_temperature" in passed)
        used += ["humidity_height"] * (
            "humidity_height" in self.given and bool({*used} & {*HUMIDITIES})
        )
        used += ["snowfall"] * ("precipitation" in used and "snowfall" in self.found)
        used = sorted({*used}, key=[*QUANTITIES].index)
        arrays = {name: self.found[name] for name in used if name in self.found}
        if questions := [a.attrs[QUESTION] for a in arrays.values() if QUESTION in a.attrs]:
            raise InputError(as_one_message(questions))
        names = tuple(name for name in used if name in self.given or name in CLOCK)
        declared = {name: a.attrs["units"] for name, a in arrays.items() if a.attrs.get("units")}
        declared |= {n: unit for n, unit in self.recipe.constant_units.items() if n in names}
        return make_plan(self.request, names, outputs, (*used,), (*declared.items(),))


def check_changes(recipe: Recipe, plan: Plan) -> None:
    """A field that is scaled or offset must be an input that is used."""
    for names, verb in ((recipe.scale, "scaled"), (recipe.offset, "offset")):
        for name in names:
            is_wind = name == "wind_speed" and verb == "scaled" and "wind_u" in plan.inputs
            if name not in plan.inputs and not is_wind:
                raise InputError(
                    f"{name} cannot be {verb}, since it is not among the inputs that are used: "
                    f"{listed(name for name in plan.inputs if name not in CLOCK)}."
                )
