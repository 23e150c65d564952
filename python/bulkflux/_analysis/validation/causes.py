"""Find why a routine differs, by planting each usual fault in ours and seeing which fits."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from bulkflux import humidity
from bulkflux._api.dispatch import call
from bulkflux._base.arrays import Array
from bulkflux._base.errors import InputError
from bulkflux._base.quantities import QUANTITIES
from bulkflux._base.units import find_unit, system_unit
from bulkflux._engine import kernel
from bulkflux._engine.plan import Option, Request, accepted_inputs, offered_outputs

Outputs = dict[str, Array]
_DENSITY, _SURFACE = "given_air_density", "given_surface_specific_humidity"
_BY_DENSITY = ("stress", "sensible_heat_flux", "latent_heat_flux", "evaporation")
_HELPERS = ("air_density", "surface_specific_humidity", "specific_latent_heat", "air_heat_capacity")
_LAPSE_RATES = (0.0098, 9.8062 / 1004.67, 9.8 / 1005, 0.01)  # K m-1
_FORMULAS = ("kondo", "kara", "ncar", "ncar2004", "coare3p5", "coare3p6", "ecmwf", "smith1980")
_UNITS = {
    "stress": ("N m-2", "dyn cm-2"),
    "heat flux": ("W m-2", "erg s-1 cm-2", "ly day-1", "cal cm-2 s-1"),
    "water flux": ("kg m-2 s-1", "cm s-1", "m s-1", "mm h-1", "mm day-1"),
}
_FLOOR = 1e-6  # A smaller difference is rounding.
_GAIN = 1.5  # How many times smaller the differences must get, for a fault to be tried further
_PROOF = 10.0  # And for faults to be named, unless the rest is within the tolerance


class Routine(NamedTuple):
    """Ours, with faults planted."""

    request: Request
    inputs: dict[str, Array]
    constants: Mapping[str, tuple[str, float]] = {}  # For a flux: one of _HELPERS, and its value
    faults: Mapping[str, str] = {}  # In words, by their kind

    def run(self, names: tuple[str, ...]) -> Outputs:
        request = self.request._replace(outputs=tuple(dict.fromkeys([*names, *_HELPERS])))
        inputs = {n: v for n, v in self.inputs.items() if n in accepted_inputs(request)}
        outputs = dict(call(request, None, inputs, on_invalid="ignore"))
        for name, (helper, value) in self.constants.items():
            outputs[name] = outputs[name] * value / outputs[helper]
        return outputs

    def with_fault(self, kind: str, words: str, **inputs: Array) -> "Routine":
        return self._replace(inputs=self.inputs | inputs, faults={**self.faults, kind: words})


class Diagnosis(NamedTuple):
    causes: dict[str, str]  # In words, by their kind
    left: Array  # The largest difference in each case, once they are allowed for
    nearest: list[tuple[str, float]]  # Schemes, and their typical differences


def differences(theirs: Array, ours: Array) -> Array:
    """As a share of our value, or of a hundredth of its typical size if that is more."""
    scale = np.maximum(np.abs(ours), max(np.nanmedian(np.abs(ours)) / 100, 1e-300))
    return np.asarray(np.nan_to_num(np.abs(theirs - ours) / scale, nan=np.inf))


def _largest(theirs: Outputs, ours: Outputs) -> Array:
    return np.max([differences(values, ours[name]) for name, values in theirs.items()], axis=0)


def _misfit(theirs: Outputs, ours: Outputs) -> float:
    """A geometric mean, so that a few wild cases do not decide it."""
    each = [np.clip(differences(values, ours[name]), _FLOOR, 1) for name, values in theirs.items()]
    return float(np.exp(np.mean(np.log(each))))


def _ratio(theirs: Array, ours: Array) -> float:
    large = (np.abs(ours) >= np.nanmedian(np.abs(ours))) & np.isfinite(theirs) & (ours != 0)
    return float(np.median(theirs[large] / ours[large])) if large.any() else np.nan


def diagnose(request: Request, inputs: Outputs, theirs: Outputs, tolerance: float) -> Diagnosis:
    routine, names = Routine(request, inputs), tuple(theirs)
    causes, theirs = _signs_and_units(theirs, routine.run(names), request.units)
    nearest = sorted(_schemes(routine, theirs), key=lambda pair: pair[1])
    starts = [routine]
    if nearest and nearest[0][0] != request.scheme:
        other = routine._replace(request=request._replace(scheme=nearest[0][0]))
        starts.append(other.with_fault("scheme", f"It is the scheme {nearest[0][0]}."))
    before = _misfit(theirs, routine.run(names))
    best = min(
        (_fitted(start, theirs) for start in starts),
        key=lambda r: _misfit(theirs, r.run(names)) * _GAIN ** len(r.faults),
    )
    ours = best.run(names)
    agrees = np.mean(_largest(theirs, ours) <= tolerance) > 0.98
    if not (agrees or _misfit(theirs, ours) * _PROOF < before):
        best, ours = routine, routine.run(names)
        causes |= _unfinished(routine, theirs, ours)
    return Diagnosis(causes | {**best.faults}, _largest(theirs, ours), nearest)


def _signs_and_units(theirs: Outputs, ours: Outputs, units: str) -> tuple[dict[str, str], Outputs]:
    causes, mended = {}, dict(theirs)
    for name, values in theirs.items():
        ratio, kind = _ratio(values, ours[name]), QUANTITIES[name].kind
        if not abs(ratio) > 0:
            continue
        if ratio < 0:
            causes[f"sign of {name}"] = (
                f"{name} has the opposite sign: {QUANTITIES[name].description.lower()}."
            )
        found = {unit: find_unit(kind, unit) for unit in _UNITS.get(kind, ())}
        factors = {
            f"is in {n}": system_unit(kind, units).scale / u.scale for n, u in found.items() if u
        }
        factors = factors or {"is in thousandths": 1000.0, "": 1.0}
        words, factor = min(factors.items(), key=lambda pair: abs(np.log(abs(ratio) / pair[1])))
        if factor == 1 or abs(np.log(abs(ratio) / factor)) > 0.3:
            factor = 1
        else:
            causes[f"unit of {name}"] = f"{name} {words}: it is about {factor:.4g} times ours."
        mended[name] = values / (np.sign(ratio) * factor)
    return causes, mended


def _schemes(routine: Routine, theirs: Outputs) -> Iterator[tuple[str, float]]:
    for scheme in kernel.SCHEMES:
        request = routine.request._replace(scheme=scheme)
        is_alike = scheme.startswith("sea_ice") == str(routine.request.scheme).startswith("sea_ice")
        if is_alike and {*theirs} <= {*offered_outputs(request)}:
            yield scheme, _misfit(theirs, routine._replace(request=request).run(tuple(theirs)))


def _fitted(routine: Routine, theirs: Outputs) -> Routine:
    """Add the fault that fits best, while one helps. Then drop those that are not needed."""
    names, start = tuple(theirs), routine

    def misfit(each: Routine) -> float:
        try:
            return _misfit(theirs, each.run(names))
        except InputError:
            return np.inf

    def with_best(base: Routine, planter: "_Planter") -> Routine:
        return min(planter(base, theirs, base.run(names)), key=misfit, default=base)

    def rebuilt(planters: "list[_Planter]") -> Routine:
        built = start
        for planter in sorted(planters, key=_PLANTERS.index):
            built = with_best(built, planter)
        return built

    chosen: list[_Planter] = []
    while len(chosen) < 4 and misfit(routine) > _GAIN * _FLOOR:
        others = [planter for planter in _PLANTERS if planter not in chosen]
        best = min(others, key=lambda planter: misfit(rebuilt([*chosen, planter])))
        if misfit(trial := rebuilt([*chosen, best])) * 1.03 > misfit(routine):
            break
        routine, chosen = trial, [*chosen, best]
    for planter in [*chosen]:
        fewer = [other for other in chosen if other is not planter]
        if misfit(trial := rebuilt(fewer)) < _GAIN * misfit(routine):
            routine, chosen = trial, fewer
    return routine


def _heights(routine: Routine, theirs: Outputs, ours: Outputs) -> Iterator[Routine]:
    wind, air = (routine.inputs[f"{name}_height"] for name in ("wind", "temperature"))
    metre = 1 / system_unit("length", routine.request.units).scale
    ten, two = np.full(len(wind), 10 * metre), np.full(len(wind), 2 * metre)
    for words, heights in {
        "It ignores the heights, and takes every sensor as at 10 m.": (ten, ten, ten),
        "It ignores the heights, and takes the wind as at 10 m and the air as at 2 m.": (
            ten,
            two,
            two,
        ),
        "It takes the temperature and humidity as at the wind's height.": (wind, wind, wind),
        "It takes the humidity as at the temperature's height.": (wind, air, air),
    }.items():
        names = ("wind_height", "temperature_height", "humidity_height")
        yield routine.with_fault("heights", words, **dict(zip(names, heights, strict=True)))


def _temperature(routine: Routine, theirs: Outputs, ours: Outputs) -> Iterator[Routine]:
    metres = _metres(routine, "temperature_height")
    for sign, words in {
        -1: "It takes the air's temperature as potential, where ours adds 0.0098 K a metre.",
        1: "It adds 0.0098 K a metre to the air's temperature, which is not due here.",
    }.items():
        for lapse_rate in _LAPSE_RATES:
            air = routine.inputs["air_temperature"] + sign * lapse_rate * metres
            yield routine.with_fault("potential temperature", words, air_temperature=air)


def _passes(routine: Routine, theirs: Outputs, ours: Outputs) -> Iterator[Routine]:
    for count in range(1, 7):
        options = (*routine.request.options, Option("most_passes", count, count))
        words = f"It makes too few passes: it is ours after {count}."
        yield routine._replace(request=routine.request._replace(options=options)).with_fault(
            "passes", words
        )


def _moisture_factor(theirs: Outputs, ours: Outputs) -> Array | None:
    """Return their difference of humidity over ours. What both fluxes share is not its doing."""
    moist = next((name for name in ("latent_heat_flux", "evaporation") if name in theirs), None)
    with np.errstate(all="ignore"):
        ratios = {name: values / ours[name] for name, values in theirs.items()}
        return ratios[moist] / ratios.get("sensible_heat_flux", 1.0) if moist else None


def _share(values: Array) -> float:
    known = values[np.isfinite(values)]
    return float(np.clip(np.median(known), 0.8, 1.25)) if known.size else 1.0


def _of_other_schemes(routine: Routine, name: str) -> Iterator[tuple[str, Array]]:
    for other in [other for other in _FORMULAS if other != routine.request.scheme]:
        request = routine.request._replace(scheme=other, options=())
        if "ice" not in str(routine.request.scheme):
            yield other, Routine(request, routine.inputs).run(())[name]


def _saturation(routine: Routine, theirs: Outputs, ours: Outputs) -> Iterator[Routine]:
    """Their humidity at the surface is that of another scheme, or is fitted for each SST."""
    surface = own = ours["surface_specific_humidity"]
    air, sst = routine.inputs["specific_humidity"], routine.inputs["sst"]

    def planted(values: Array, remark: str = "") -> Routine:
        low, high = (100 * (f(values / own) - 1) for f in (np.nanmin, np.nanmax))
        remark = (
            " That is so without the factor 0.98 for salt." if low > 1.6 and high < 2.6 else remark
        )
        words = (
            f"It has another saturation formula: the sea's humidity is {low:+.2f} to {high:+.2f}"
        )
        return routine.with_fault("saturation", f"{words} % off.{remark}", **{_SURFACE: values})

    for other, values in _of_other_schemes(routine, "surface_specific_humidity"):
        yield planted(values, f" It is like that of {other}.")
    for _ in range(4):
        if (factor := _moisture_factor(theirs, ours)) is None:
            return
        shares = (air + (surface - air) * factor) / surface
        for each in np.unique(sst):
            surface = np.where(sst == each, surface * _share(shares[sst == each]), surface)
        ours = planted(surface).run(tuple(theirs))
    yield planted(surface)


def _air_humidity(routine: Routine, theirs: Outputs, ours: Outputs) -> Iterator[Routine]:
    """A routine that takes relative humidity makes its own specific humidity of it."""
    air, surface = routine.inputs["specific_humidity"], ours["surface_specific_humidity"]
    state: dict[str, Any] = {name: routine.inputs[name] for name in ("air_temperature", "pressure")}
    state["temperature_height"] = _metres(routine, "temperature_height")
    scheme: Any = routine.request.scheme
    relative = humidity.relative_humidity(specific_humidity=air, scheme=scheme, **state)
    trials = [("", air)]
    for other in [other for other in _FORMULAS if other != scheme]:
        half = humidity.vapor_pressure(relative_humidity=50, scheme=other, **state)
        converted = humidity.specific_humidity(
            vapor_pressure=half * relative / 50, scheme=other, **state
        )
        trials.append((f" much as {other} does", converted))
    for like, values in trials:
        trial = routine.with_fault("", "", specific_humidity=values)
        if (factor := _moisture_factor(theirs, trial.run(tuple(theirs)))) is not None:
            near = np.abs(surface / values - 1) < np.quantile(np.abs(surface / values - 1), 0.3)
            values = values * _share(((surface - (surface - values) * factor) / values)[near])
        most = 100 * np.abs(values / air - 1).max()
        words = f"It converts the air's humidity otherwise{like}, by up to {most:.2g} %."
        yield routine.with_fault("air's humidity", words, specific_humidity=values)


def _density(routine: Routine, theirs: Outputs, ours: Outputs) -> Iterator[Routine]:
    for name in [name for name in _BY_DENSITY if name in theirs][:1]:
        density = _ratio(theirs[name], ours[name] / ours["air_density"])
        unit = system_unit("density", routine.request.units)
        if 0.5 < density * unit.scale < 2.5:
            words = f"It has a constant air density, of {density:.4g} {unit.name}."
            yield routine.with_fault(
                "density", words, **{_DENSITY: np.full(len(ours[name]), density)}
            )
        for other, values in _of_other_schemes(routine, "air_density"):
            if np.ptp(values):
                words = f"It has another formula for the air's density, like that of {other}."
                yield routine.with_fault("density", words, **{_DENSITY: values})


def _metres(routine: Routine, name: str) -> Array:
    return routine.inputs[name] * system_unit("length", routine.request.units).scale


def _constant(name: str, helper: str, what: str) -> "_Planter":
    def plant(routine: Routine, theirs: Outputs, ours: Outputs) -> Iterator[Routine]:
        if name in theirs:
            value = _ratio(theirs[name], ours[name] / ours[helper])
            unit = system_unit(QUANTITIES[helper].kind, routine.request.units).name
            if abs(value / np.nanmedian(ours[helper]) - 1) < 0.05:
                changed = routine._replace(constants={**routine.constants, name: (helper, value)})
                yield changed.with_fault(what, f"It has a constant {what}, of {value:.5g} {unit}.")

    return plant


def _unfinished(routine: Routine, theirs: Outputs, ours: Outputs) -> dict[str, str]:
    """A routine with its own first guess is not ours after any pass, but errs where ours would."""
    left = _largest(theirs, ours)
    for trial in _passes(routine, theirs, ours):
        early = _largest({name: trial.run(tuple(theirs))[name] for name in theirs}, ours)
        slow, quick = early > np.quantile(early, 0.75), early < np.quantile(early, 0.25)
        if (
            slow.any()
            and quick.any()
            and np.median(left[slow]) > 30 * np.median(left[quick]) + _FLOOR
        ):
            return {"passes": "It may make too few passes: it differs where the iteration is slow."}
    return {}


_Planter = Callable[[Routine, Outputs, Outputs], Iterator[Routine]]
# Those with a fitted number come last, so that it is fitted to what the others leave.
_PLANTERS: list[_Planter] = [
    _heights, _temperature, _passes, _air_humidity, _density, _saturation,
    _constant("latent_heat_flux", "specific_latent_heat", "latent heat"),
    _constant("sensible_heat_flux", "air_heat_capacity", "heat capacity"),
]  # fmt: skip
