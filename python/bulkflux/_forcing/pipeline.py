"""From a recipe to a lazy forcing: read, choose the terms, resample, compute, average, regrid."""

from collections.abc import Hashable
from typing import Any, NamedTuple

import dask.array
import numpy as np
import xarray as xr

from bulkflux._base.quantities import CLOCK
from bulkflux._containers.times import day_and_time
from bulkflux._forcing import describe
from bulkflux._forcing.compute import compute_terms, with_changes
from bulkflux._forcing.inputs import read_inputs
from bulkflux._forcing.layout import PLACES, Layout, from_grid, lay_out
from bulkflux._forcing.recipe import Recipe
from bulkflux._forcing.space.regrid import GridMap, without_land
from bulkflux._forcing.terms import Terms, check_changes, check_request, choose_terms
from bulkflux._forcing.time import weights
from bulkflux._forcing.time.combine import combine, even_chunks
from bulkflux._forcing.time.resample import records_in_a_chunk, step_means
from bulkflux._forcing.time.schedule import Schedule
from bulkflux._forcing.time.steps import Nodes
from bulkflux._io.add_snow import add_snow

_SUN_STEP = 3600.0  # s


class Forcing(NamedTuple):
    dataset: xr.Dataset  # With the flag and the budget's terms
    names: list[str]  # Those that were asked for
    inputs: list[str]  # A line on each


def make_forcing(recipe: Recipe, finite_land: bool = False) -> Forcing:
    """With `finite_land`, a model's land may keep the values that were spread over it."""
    check_request(recipe)
    target = recipe.target.load()
    inputs = read_inputs(recipe)
    supplied = from_grid(recipe, inputs, target)
    if target:
        inputs.arrays = {n: a for n, a in inputs.arrays.items() if n not in supplied or n == "mask"}
    terms = choose_terms(recipe, inputs, dict.fromkeys(supplied, xr.DataArray(1.0)))
    check_changes(recipe, terms.plan)
    used = {n: a for n, a in inputs.arrays.items() if n in terms.plan.inputs and n not in supplied}
    schedule = Schedule(used, recipe.timing, inputs.cyclic, inputs.files, recipe.version > 1)
    if "day_of_year" in terms.plan.used and "daily_mean_shortwave" not in terms.plan.used:
        inputs.notes += schedule.notes_on_the_sun()
    if recipe.version == 1 and recipe.timing.sample:
        schedule.warn_if_sampled_coarsely()
    layout = lay_out(recipe, inputs, used | schedule.arrays, target, supplied)
    results = _resampled(recipe, terms, schedule, layout)
    if layout.mapping:
        results = _regridded(
            results, layout.mapping, terms.names, np.float32 if finite_land else float
        )
    if layout.target and not finite_land:
        results = {name: without_land(name, v, layout.target) for name, v in results.items()}
    coords = {"time": schedule.steps.coordinate(), **layout.coords}
    dataset = describe.labelled(xr.Dataset(results, coords), recipe, inputs, terms, schedule)
    return Forcing(dataset, [*terms.names], describe.input_lines(recipe, inputs, terms, supplied))


def _regridded(
    results: dict[str, xr.Variable], mapping: GridMap, names: tuple[str, ...], dtype: Any
) -> dict[str, xr.Variable]:
    """A term that only the budget needs becomes its mean over the sea."""
    dims = next(iter(results.values())).dims
    values = {name: variable.data for name, variable in results.items()}
    is_wide = min(mapping.target.shape) > 1
    others = {
        name: values.pop(name) for name in results if is_wide and name not in (*names, "flag")
    }
    fields = mapping.regrid(values, dtype) | (mapping.sea_means(others) if others else {})
    return {name: xr.Variable(dims[: fields[name].ndim], fields[name]) for name in results}


def _resampled(
    recipe: Recipe, terms: Terms, schedule: Schedule, layout: Layout
) -> dict[str, xr.Variable]:
    """Compute the terms at the nodes, and return their means over the steps."""
    has_skin = any(o.name == "cool_skin" and o.code for o in recipe.request.options)
    has_sun = "day_of_year" in terms.plan.used
    nodes = schedule.nodes(
        _SUN_STEP if has_sun or (has_skin and recipe.timing.daily_cycle) else None
    )
    sizes: dict[Hashable, int] = {}
    for array in sorted(layout.arrays.values(), key=lambda array: -array.ndim):
        sizes |= {dim: size for dim, size in array.sizes.items() if dim != "time"}
    shape = (*sizes.values(),)
    length = records_in_a_chunk(shape, layout.target.shape if layout.target else ())
    steps = even_chunks(len(schedule.steps.stamps), length)
    chunks = nodes.chunks(length, records_in_a_chunk(shape))
    results = compute_terms(terms, _at_nodes(recipe, terms, schedule, layout, nodes, chunks))
    for name, flags in layout.filled.items():
        results["flag"] = results["flag"] | _flags_at_nodes(name, flags, schedule, nodes, chunks)
    sizes = {"time": sum(chunks), **sizes}
    fields = [dask.array.asarray(variable.set_dims(sizes).data) for variable in results.values()]
    means = step_means([field.rechunk((chunks, *shape)) for field in fields], nodes, steps)
    return {name: xr.Variable([*sizes], mean) for name, mean in zip(results, means, strict=True)}


def _at_nodes(
    recipe: Recipe,
    terms: Terms,
    schedule: Schedule,
    layout: Layout,
    nodes: Nodes,
    chunks: tuple[int, ...],
) -> dict[str, xr.DataArray]:
    values = {}
    for name, number in recipe.constants.items():
        unit = recipe.constant_units.get(name)
        values[name] = xr.DataArray(float(number), attrs={"units": unit} if unit else {})
    everything = values | layout.arrays
    place = {
        n: everything[n] for n in PLACES if n in everything and "time" not in everything[n].dims
    }
    for name, array in layout.arrays.items():
        values[name] = schedule.at_nodes(name, array, nodes, chunks, place)
    add_snow(values, recipe.request.units)
    if "day_of_year" in terms.plan.used:
        clock = day_and_time(schedule.times_of(nodes))
        values = {
            n: xr.DataArray(v, dims="time") for n, v in zip(CLOCK, clock, strict=True)
        } | values
    for name, array in values.items():
        values[name] = array.drop_attrs().assign_attrs(
            {k: v for k, v in array.attrs.items() if k == "units"}
        )
    return with_changes(values, recipe, terms.plan)


def _flags_at_nodes(
    name: str, flags: xr.DataArray, schedule: Schedule, nodes: Nodes, chunks: tuple[int, ...]
) -> xr.Variable:
    if name not in schedule.lines:
        return flags.variable[0] if "time" in flags.dims else flags.variable
    shares = weights.at_times(schedule.lines[name], nodes.parts.stamps, len(flags))
    return xr.Variable(flags.dims, combine(flags.data, shares, chunks))
