"""A call of `fluxes` that is described and not run, for the functions that take its arguments."""

from collections.abc import Mapping
from inspect import signature
from typing import Any, NamedTuple

from bulkflux._api.dispatch import Data, check_policy, check_threads, plan_call
from bulkflux._api.fluxes import fluxes, whole_request
from bulkflux._base.errors import InputError
from bulkflux._containers.unwrap import Field, Values
from bulkflux._engine.plan import Plan, Request


class FluxCall(NamedTuple):
    """The arguments of `dispatch.call`."""

    request: Request
    data: Data | None
    keywords: Mapping[str, Values | None]
    input_units: Mapping[str, str] | None = None
    on_invalid: str = "warn"
    threads: int | None = None

    def plan(self) -> tuple[Plan, dict[str, Field]]:
        return plan_call(self.request, self.data, self.keywords, self.input_units)

    def for_differences(self) -> "FluxCall":
        """Return the call in double precision, with NaN on land."""
        return self._replace(request=self.request._replace(precision="double", masked_value=None))


def flux_call(data: Data | None, arguments: Mapping[str, Any]) -> FluxCall:
    """Return what `fluxes` would pass to `dispatch.call`, with its defaults."""
    bound = signature(fluxes).bind(data, **arguments)
    bound.apply_defaults()
    given = bound.arguments
    if given["out"] is not None:
        raise InputError("Only bulkflux.fluxes can fill an earlier result; leave out= out.")
    check_policy(given["on_invalid"])
    check_threads(given["threads"])
    request = whole_request(**{name: given[name] for name in signature(whole_request).parameters})
    inputs = given["inputs"] | {"reference_height": given["reference_height"]}
    return FluxCall(
        request, data, inputs, given["input_units"], given["on_invalid"], given["threads"]
    )
