"""Compare a user's results with ours, and put the outcome in words."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import xarray as xr

from bulkflux._analysis.validation.cases import FLUXES, inputs_of
from bulkflux._analysis.validation.causes import Diagnosis, diagnose, differences
from bulkflux._analysis.validation.theirs import Theirs
from bulkflux._api.dispatch import call
from bulkflux._base.arrays import Array
from bulkflux._base.errors import listed, nearest
from bulkflux._engine.flags import Flag
from bulkflux._engine.plan import Request, offered_outputs

_FEWEST = 40  # Cases, for a search for the cause
_DOUBTFUL = {
    Flag.NOT_CONVERGED: "the scheme does not converge",
    Flag.CLAMPED: "we hold it within its range",
    Flag.EXTRAPOLATED: "it is beyond its fits",
}


@dataclass(frozen=True)
class Validation:
    """What `validate` returns. It is true if all agrees. Print it for the report."""

    agrees: bool
    causes: tuple[str, ...]  # Their kinds, as "density" or "sign of stress"
    nearest_scheme: str | None  # None if there was no difference to explain
    report: str

    def __bool__(self) -> bool:
        return self.agrees

    def __repr__(self) -> str:
        return self.report


def check_results(
    cases: xr.Dataset, theirs: Theirs, request: Request, tolerance: float
) -> Validation:
    count, absent = cases.sizes["case"], np.setdiff1d(cases["case"] - 1, theirs.positions)
    cases = cases.isel(case=theirs.positions)
    inputs = inputs_of(cases)
    ours = call(request._replace(outputs=tuple(theirs.outputs)), None, inputs)
    errors = {name: differences(values, ours[name]) for name, values in theirs.outputs.items()}
    lines = [
        f"{count - len(absent)} of {count} cases against {request.scheme}, to a tolerance of "
        f"{tolerance:g}:"
    ]
    for name, error in errors.items():
        lines += _findings(
            cases, name, theirs.outputs[name], ours[name], ours.units[name], error, tolerance
        )
    wrong = np.max([*errors.values()], axis=0) > tolerance
    diagnosis = None
    if wrong.any() and len(wrong) >= _FEWEST:
        diagnosis = diagnose(request, inputs, theirs.outputs, tolerance)
        lines += _explanation(diagnosis, wrong, cases["flag"].values, tolerance)
    lines += _omissions(theirs, absent, request)
    agrees = not (wrong.any() or len(absent) or theirs.unchecked_fluxes())
    lines.append("Passed." if agrees else "Failed.")
    causes = tuple(diagnosis.causes) if diagnosis else ()
    closest = diagnosis.nearest[0][0] if diagnosis and diagnosis.nearest else None
    return Validation(agrees, causes, closest, "\n".join(lines))


def _findings(
    cases: xr.Dataset,
    name: str,
    theirs: Array,
    ours: Array,
    unit: str,
    error: Array,
    tolerance: float,
) -> Iterator[str]:
    wrong = error > tolerance
    if not wrong.any():
        yield f"{name}: agrees; the largest difference is {error.max():.1e}"
        return
    worst, blank = int(error.argmax()), int(np.isnan(theirs).sum())
    yield f"{name}: differs in {wrong.sum()} cases" + f", and has no value in {blank}" * bool(blank)
    yield (
        f"  worst is case {int(cases['case'][worst])}: yours {theirs[worst]:.6g}, ours "
        f"{ours[worst]:.6g} {unit}; the largest gap is "
        f"{np.nanmax(np.r_[0, abs(theirs - ours)]):.3g} {unit}"
    )
    if np.mean(wrong) > 0.9:
        return
    for column in np.array([regime.split(" | ") for regime in cases["regime"].values]).T:
        for regime in dict.fromkeys(column):
            chosen = column == regime
            verdict = f"{wrong[chosen].sum():4} of {chosen.sum():3} differ"
            if wrong[chosen].any():
                verdict += f", by up to {error[chosen].max():.2g} (relative)"
            yield f"  {regime:24}{verdict}"


def _explanation(
    diagnosis: Diagnosis, wrong: Array, flags: Array, tolerance: float
) -> Iterator[str]:
    left = diagnosis.left > tolerance
    if diagnosis.causes:
        yield "Why it differs:"
        yield from (f"  {words}" for words in diagnosis.causes.values())
        yield f"  Allowing for that, {left.sum()} cases differ, where {wrong.sum()} did."
    else:
        yield "None of the usual causes explains it."
    rest = left.copy()
    for bit, words in _DOUBTFUL.items():
        if count := np.count_nonzero(rest & (flags & int(bit) > 0)):
            yield f"  In {count} of those {left.sum()}, {words} ({bit.name})."
            rest &= flags & int(bit) == 0
    if rest.any():
        median = np.median(diagnosis.left[rest])
        yield f"  In the {rest.sum()} without a flag, the median difference is {median:.2g}."
    if diagnosis.nearest:
        ranks = (f"{scheme} ({100 * misfit:.2g} %)" for scheme, misfit in diagnosis.nearest[:3])
        yield f"Nearest of our schemes, with the typical difference: {', '.join(ranks)}."


def _omissions(theirs: Theirs, absent: Array, request: Request) -> Iterator[str]:
    if len(absent):
        shown = ", ".join(str(case + 1) for case in absent[:5]) + ", ..." * (len(absent) > 5)
        yield f"{len(absent)} cases are absent, and so not checked: {shown}. Run them all."
    for name in theirs.unchecked_fluxes():
        offer = nearest(name, offered_outputs(request))
        yield f"{name} was not checked, since it is not one of our outputs. {offer}"
    if others := [name for name in theirs.unknown if name not in theirs.unchecked_fluxes()]:
        yield f"Not checked, as not among our outputs: {listed(others)}."
    if lacking := [name for name in FLUXES if name not in theirs.outputs]:
        yield f"Not checked, as not given: {listed(lacking)}."
