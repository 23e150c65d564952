"""The options for salt and radiation, which every task takes alike."""

from typing import Literal

from bulkflux._engine import kernel
from bulkflux._engine.plan import Request, choice, switch

AlbedoFormula = Literal["large_yeager", "payne", "briegleb", "taylor"]
LongwaveFormula = Literal["clark", "hastenrath", "berliand", "bignami", "josey1", "josey2"]
ALBEDO_FORMULAS = {word: code for word, code in kernel.enumeration("albedo").items() if code}
LONGWAVE_FORMULAS = kernel.enumeration("longwave")


def with_physics_options(
    request: Request,
    use_salinity: bool = False,
    albedo_formula: str | None = None,
    longwave_formula: str = "clark",
) -> Request:
    """Only what differs from the default is added, and so recorded in a result."""
    if use_salinity is False and albedo_formula is None and longwave_formula == "clark":
        return request
    options = [
        switch("use_salinity", use_salinity),
        choice("longwave_formula", longwave_formula, LONGWAVE_FORMULAS),
    ]
    if albedo_formula is not None:
        options.append(choice("albedo_formula", albedo_formula, ALBEDO_FORMULAS))
    return request._replace(options=(*request.options, *(o for o in options if o.code)))
