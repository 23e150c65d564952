"""A call of `fluxes` that is described and not run, for the functions that take its arguments."""

from collections.abc import Mapping
from types import FunctionType
from typing import Any, NamedTuple

from bulkflux._api.dispatch import Data, check_policy, plan_call
from bulkflux._api.fluxes import fluxes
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
    out: None = None

    def plan(self) -> tuple[Plan, dict[str, Field]]:
        return plan_call(self.request, self.data, self.keywords, self.input_units)

    def for_differences(self) -> "FluxCall":
        """Return the call in double precision, with NaN on land."""
        return self._replace(request=self.request._replace(precision="double", masked_value=None))


def flux_call(data: Data | None, arguments: Mapping[str, Any]) -> FluxCall:
    """Return what `fluxes` would pass to `dispatch.call`.

    The body of `fluxes` itself is run, with FluxCall in place of `call`. So its keywords, their
    defaults and their checks are written only there.
    """
    describe = FunctionType(fluxes.__code__, fluxes.__globals__ | {"call": FluxCall})
    describe.__kwdefaults__ = fluxes.__kwdefaults__
    call: FluxCall = describe(data, **arguments)
    if call.out is not None:
        raise InputError("Only bulkflux.fluxes can fill an earlier result; leave out= out.")
    check_policy(call.on_invalid)
    if call.threads is not None and not (hasattr(call.threads, "__index__") and call.threads > 0):
        raise InputError(f"threads must be a positive whole number or None, not {call.threads!r}.")
    return call
