"""Run a plan on plain numbers, with all that does not depend on them made ready once."""

from collections.abc import Mapping

import numpy as np

from bulkflux._base.results import Fluxes
from bulkflux._engine import kernel
from bulkflux._engine.plan import Plan

_STORED = kernel.enumeration("stored")


class OnePoint:
    def __init__(self, plan: Plan) -> None:
        self.plan, self.padding = plan, [0.0] * len(plan.outputs)
        self.no_addresses = [0] * len(plan.inputs)
        self.types = {n: np.dtype(np.uint8 if n == "flag" else float) for n in plan.outputs}
        kinds = ["real64"] * len(plan.inputs) + [
            "int8" if n == "flag" else "real64" for n in plan.outputs
        ]
        self.arguments = (*plan.arguments, np.array([_STORED[kind] for kind in kinds], np.intc))

    def __call__(self, numbers: Mapping[str, float]) -> Fluxes | None:
        """Return None if an input is impossible, which the general path then reports."""
        plan = self.plan
        arrays = {name: np.empty((), dtype) for name, dtype in self.types.items()}
        addresses = np.array([*self.no_addresses, *map(kernel.address, arrays.values())], np.int64)
        constants = np.array([*map(numbers.__getitem__, plan.inputs), *self.padding], float)
        if kernel.build(plan.request.precision).run(*self.arguments, addresses, constants, 1, 1, 0)[
            0
        ]:
            return None
        return Fluxes(arrays, plan.unit_names, plan.attrs)
