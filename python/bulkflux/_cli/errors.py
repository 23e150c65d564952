"""`bulkflux compute --error`: the uncertainty of each flux, beside it."""

from collections.abc import Mapping
from math import isnan

import click
import xarray as xr

from bulkflux._api.flux_call import FluxCall
from bulkflux._api.sensitivity import check_error, propagate_errors
from bulkflux._base.quantities import QUANTITIES
from bulkflux._base.units import system_unit
from bulkflux._cli.load import CommandInputs
from bulkflux._cli.options import note, usage_errors
from bulkflux._containers.unwrap import Field
from bulkflux._engine.flags import Flag
from bulkflux._engine.plan import Plan


def check_errors(errors: Mapping[str, float], warm_layer: bool) -> None:
    """Refuse what is wrong whatever the files hold."""
    if errors and warm_layer:
        raise click.UsageError(
            "--error cannot be used with --warm-layer, which carries each input's error on to "
            "later times. Leave one out; --cool-skin works with --error."
        )
    for name, error in errors.items():
        if isnan(error):
            raise click.UsageError(f"--error {name} must be a number such as 0.1, not nan.")
        with usage_errors():
            check_error(name, error)


def with_uncertainties(
    result: xr.Dataset,
    inputs: CommandInputs,
    plan: Plan,
    errors: Mapping[str, float],
    input_units: Mapping[str, str],
) -> tuple[xr.Dataset, list[str]]:
    """Return the result with NAME_uncertainty for each output, and the names to write, in order.

    An error is in the unit that --unit or --units gives, whatever the unit in the file.
    """
    fields = {}
    for name, error in errors.items():
        usual = system_unit(QUANTITIES[name].kind, plan.request.units).name
        fields[name] = Field(error, input_units.get(name, usual))
    constants = {name: value for name, value in inputs.constants.items() if name in plan.inputs}
    keywords = {**constants, "time": inputs.times}
    # The fluxes themselves report the impossible points.
    call = FluxCall(plan.request, inputs.dataset, keywords, inputs.constant_units, "ignore")
    with usage_errors():
        deviations = propagate_errors(call, fields)
    note(f"Errors, as one standard deviation: {deviations.attrs['input_errors']}.")

    result = result.assign_attrs(input_errors=deviations.attrs["input_errors"])
    flag = result["flag"].variable
    unreliable = deviations["flag"].variable & int(Flag.NOT_CONVERGED)
    result["flag"] = flag.copy(data=(flag | unreliable).data)
    names = []
    for name in plan.outputs:
        names.append(name)
        if name != "flag":
            names.append(beside := f"{name}_uncertainty")
            result[beside] = deviations[name].variable.set_dims(dict(flag.sizes))
            ancillary = f"{beside} flag" if "flag" in plan.outputs else beside
            result[name].attrs["ancillary_variables"] = ancillary
    return result, names
