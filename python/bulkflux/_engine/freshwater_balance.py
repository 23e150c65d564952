"""Remove the mean fresh water of each time, as in the MRI.COM manual's eq. 9.32."""

from math import prod

import numpy as np

from bulkflux._base.arrays import Shape, Spread, Value
from bulkflux._base.errors import InputError
from bulkflux._engine import kernel
from bulkflux._engine.plan import Option, Plan, make_plan
from bulkflux._engine.run import run

# The kernel's option for the first of the two passes
_MEASURE = Option("balance_freshwater", kernel.enumeration("balance")["measure"], 1)


def is_balanced(plan: Plan) -> bool:
    return "cell_area" in plan.inputs


def with_mean_removed(
    plan: Plan, values: dict[str, Value], shape: Shape, space: int, threads: int | None
) -> tuple[Plan, dict[str, Value]]:
    """Measure the mean over the last `space` axes, and return the call that takes it away."""
    if "freshwater_mean" in values:
        raise InputError("Give freshwater_mean or balance_freshwater=True, not both.")
    declared = tuple((name, unit.name) for name, unit in plan.inputs.items())
    measuring = plan.request._replace(options=(*plan.request.options, _MEASURE), masked_value=None)
    first = make_plan(measuring, tuple(values), ("freshwater_flux",), plan.used, declared)
    freshwater = np.empty(shape)
    run(first, values, [freshwater], threads)

    area = Spread(np.asanyarray(values["cell_area"]), shape)
    means = np.zeros(shape[: len(shape) - space])
    for time in np.ndindex(means.shape if prod(shape) else (0,)):
        means[time] = kernel.build().exact_mean(np.ravel(freshwater[time]), np.ravel(area[time]))
    mean = float(means) if not means.ndim else means.reshape(means.shape + (1,) * space)
    values = {**values, "freshwater_mean": mean}
    return make_plan(plan.request, tuple(values), tuple(plan.outputs), plan.used, declared), values
