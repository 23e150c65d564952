"""Run a plan on plain numbers, with all that does not depend on them made ready once."""

import struct
import threading
from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np

from bulkflux._base.results import Fluxes
from bulkflux._engine import kernel
from bulkflux._engine.plan import Plan

_STORED = kernel.enumeration("stored")


class OnePoint(threading.local):
    """Every call uses the same memory for the kernel, so each thread has its own."""

    def __init__(self, plan: Plan) -> None:
        self.plan, count = plan, len(plan.inputs)
        self.outputs = {n: np.empty((), np.uint8 if n == "flag" else float) for n in plan.outputs}
        constants = np.zeros(count + len(plan.outputs))
        self.set_inputs = partial(struct.Struct(f"{count}d").pack_into, constants.data, 0)
        kinds = ["real64"] * count + ["int8" if n == "flag" else "real64" for n in plan.outputs]
        storage = np.array([_STORED[kind] for kind in kinds], np.intc)
        addresses = np.array([0] * count + [*map(kernel.address, self.outputs.values())], np.int64)
        self.run = kernel.build(plan.request.precision).run
        self.arguments = (*plan.arguments, storage, addresses, constants, 1, 1, 0)

    def __call__(self, numbers: Mapping[str, float]) -> Fluxes | None:
        """Return None if an input is impossible, which the general path then reports."""
        plan = self.plan
        try:
            self.set_inputs(*map(numbers.__getitem__, plan.inputs))
        except (OverflowError, struct.error):  # A whole number that no real can hold
            return None
        if self.run(*self.arguments)[0]:
            return None
        results: dict[str, Any] = {name: array[()] for name, array in self.outputs.items()}
        return Fluxes(results, plan.unit_names, plan.attrs, results)
