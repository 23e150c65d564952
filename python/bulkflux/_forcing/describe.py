"""Say what a forcing was made from: in lines for the user, and in its attributes."""

from collections.abc import Collection

import xarray as xr

from bulkflux._api.assumptions import defaults_of, record
from bulkflux._base.quantities import CLOCK, QUANTITIES
from bulkflux._base.units import system_unit, with_unit
from bulkflux._containers.sensor_heights import HEIGHT_OF
from bulkflux._containers.unwrap import SOURCES, sources_of, unwrap
from bulkflux._containers.xarray_data import variable_attrs
from bulkflux._engine import kernel
from bulkflux._engine.plan import Plan
from bulkflux._forcing.inputs import Inputs
from bulkflux._forcing.recipe import Recipe
from bulkflux._forcing.space.grid import SEA_MEAN
from bulkflux._forcing.terms import WIND, Terms
from bulkflux._forcing.time.schedule import Schedule


def _without_absent_terms(plan: Plan) -> Plan:
    """That there is no runoff or ice, where none is given, needs no mention."""
    rules = kernel.rules(plan.options)
    return plan._replace(used=tuple(n for n in plan.used if n in plan.inputs or rules[n].typical))


def input_lines(
    recipe: Recipe, inputs: Inputs, terms: Terms, from_grid: Collection[str]
) -> list[str]:
    plan = _without_absent_terms(terms.plan)
    lines, defaults = [], defaults_of(plan)
    for name in plan.used:
        if name in recipe.constants:
            origin = with_unit(recipe.constants[name], plan.inputs[name].name)
        elif name in from_grid and not (name == "mask" and name in inputs.arrays):
            continue
        elif name in inputs.arrays:
            array, unit = inputs.arrays[name], plan.inputs[name].name
            origin = f"{array.attrs.get('source', name)} in {inputs.files[name]}"
            origin = origin.removesuffix(" in the files")
            if array.ndim:
                origin += f", in {'fractions' if unit == '1' else unit}"
            else:
                origin = f"{with_unit(float(array), unit)}, {origin}"
            origin += ", cyclic" * (name in inputs.cyclic and "time" in array.dims)
            origin += f"; {array.attrs['comment']}" if array.attrs.get("comment") else ""
        elif name in defaults:
            origin = f"{defaults[name]}, assumed"
        else:
            continue
        lines.append(f"  {name:24} {origin}")
    return lines


def labelled(
    dataset: xr.Dataset, recipe: Recipe, inputs: Inputs, terms: Terms, schedule: Schedule
) -> xr.Dataset:
    plan = _without_absent_terms(terms.plan)
    used = {name: array for name, array in inputs.arrays.items() if name in plan.inputs}
    paths = [str(path) for path in recipe.files()]
    for source in (each for s in recipe.sources for each in (*s.dated, *s.cyclic)):
        if isinstance(source, xr.Dataset):
            paths += [path for array in source.values() for path in sources_of(array)]
    method = "time: mean" if schedule.steps.are_means else "time: point"
    for name, variable in dataset.data_vars.variables.items():
        unit = system_unit(QUANTITIES[str(name)].kind, plan.request.units).name
        is_mean = variable.ndim < dataset["flag"].ndim
        methods = {"cell_methods": f"{method} {SEA_MEAN}" if is_mean else method}
        variable.attrs = variable_attrs(str(name), unit) | ({} if name == "flag" else methods)
        variable.encoding = {SOURCES: tuple(dict.fromkeys(paths))}
    said = record(
        plan,
        {name: unwrap(name, array) for name, array in used.items()},
        [*inputs.notes, *schedule.notes()],
    )
    single = {n: float(a) for n, a in used.items() if not a.ndim} | {**recipe.constants}
    heights = {n: text for n, text in defaults_of(plan).items() if n in HEIGHT_OF.values()}
    changes = [f"{name} times {factor:g}" for name, factor in recipe.scale.items()]
    for name, offset in recipe.offset.items():
        unit = system_unit(QUANTITIES[name].kind, plan.request.units).name
        changes.append(f"{name} plus {with_unit(offset, unit)}")
    details = {
        "fields": recipe.fields,
        "source_files": ", ".join(dict.fromkeys(paths)),
        "changes": "; ".join(changes),
        "regridding": recipe.target.grid is not None
        and str(recipe.target.weights or recipe.target.method),
        **heights,
        **{
            n: f"{v:g} {plan.inputs[n].name}"
            for n, v in single.items()
            if n in plan.inputs and n not in CLOCK
        },
    }
    if not {"air_temperature", *WIND}.isdisjoint(terms.passed):  # So that `read` finds them
        for name in [name for name in HEIGHT_OF.values() if name in single and name in plan.inputs]:
            dataset.coords[name] = (), single[name] * plan.inputs[name].scale, {"units": "m"}
    dataset.attrs = {
        "Conventions": "CF-1.10",
        **plan.attrs,
        **said,
        **{k: v for k, v in details.items() if v},
    }
    return dataset
