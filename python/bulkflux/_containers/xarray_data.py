"""What only xarray has: coordinates to check and to pass on, and the attributes of CF."""

from collections.abc import Hashable, Mapping, Sequence

import numpy as np
import xarray as xr

from bulkflux._base.arrays import Array
from bulkflux._base.axes import SYNONYMS, is_horizontal, position_of
from bulkflux._base.errors import InputError, listed
from bulkflux._base.quantities import QUANTITIES
from bulkflux._base.results import Attributes
from bulkflux._containers.align import axis_sizes, in_one_order
from bulkflux._containers.sensor_heights import HEIGHT_OF
from bulkflux._containers.unwrap import SOURCES, Field
from bulkflux._engine.flags import Flag

_FLAGS = {str(bit.name).lower(): int(bit) for bit in Flag}


def variable_attrs(name: str, unit: str) -> dict[str, object]:
    """Return the CF attributes of an output."""
    quantity = QUANTITIES[name]
    if name == "flag":
        return {
            "long_name": "Quality flag",
            "standard_name": "status_flag",
            "flag_masks": np.array([*_FLAGS.values()], np.uint8),
            "flag_meanings": " ".join(_FLAGS),
        }
    attrs: dict[str, object] = {"long_name": quantity.description}
    if unit:
        attrs["units"] = unit
    # CF's names for mass fluxes of water do not fit the CGS depths of water per second.
    if quantity.standard_names and not (quantity.kind == "water flux" and unit == "cm s-1"):
        attrs["standard_name"] = quantity.standard_names.split()[0]
    return attrs


def relabel_derived(dataset: xr.Dataset) -> xr.Dataset:
    """Mend the names in a result of `sensitivity` or `uncertainty`, which its attributes tell.

    A flux's CF standard name holds only with a modifier, and there is none for a derivative.
    """
    if "derivative_by" in dataset.attrs:
        meaning, modifier = f"derivative by {dataset.attrs['derivative_by']}", None
    elif "input_errors" in dataset.attrs:
        meaning, modifier = "one standard deviation", "standard_error"
    else:
        return dataset
    for name, array in dataset.items():
        if name != "flag" and "long_name" in array.attrs:
            array.attrs["long_name"] += f": {meaning}"
            if (standard_name := array.attrs.pop("standard_name", None)) and modifier:
                array.attrs["standard_name"] = f"{standard_name} {modifier}"
    return dataset


def check_one_grid(arrays: Mapping[str, xr.DataArray]) -> None:
    """Refuse arrays that could not stand in one Dataset as they are. No values are read."""
    fields = {
        name: Field(np.broadcast_to(0, array.shape), "", array.dims, array)
        for name, array in sorted(arrays.items(), key=lambda item: -item[1].ndim)
    }
    for dim in axis_sizes(fields):
        for name in in_one_order(fields, dim):
            raise InputError(
                f"{name} and the other inputs differ along {dim!r}, in their order. Sort them "
                "alike first, as with .sortby."
            )
    check_same_places(arrays)


def check_same_places(arrays: Mapping[str, xr.DataArray]) -> None:
    """Refuse arrays whose stations or curvilinear positions differ, or that name an axis apart."""
    seen: dict[Hashable, tuple[str, xr.Variable]] = {}
    for name, array in arrays.items():
        for key, ours in array.coords.variables.items():
            if not ours.ndim or seen.get(key, (0, 0))[1] is ours:
                continue
            if key in array.xindexes or key in HEIGHT_OF.values():
                continue
            owner, theirs = seen.setdefault(key, (name, ours))
            if _differ(ours, theirs, tolerance=0.01 if position_of(array[key]) else 0):  # Degrees
                raise InputError(
                    f"{name} and {owner} differ in {key!r}, so they are not at the same places. "
                    "Bring them to one grid, or to the same stations in the same order, first."
                )
    owners = {dim: name for name, array in reversed(list(arrays.items())) for dim in array.dims}
    for names in SYNONYMS.values():
        twins = [dim for dim in owners if str(dim).lower() in names]
        if len(twins) > 1 and not any(set(twins) <= set(a.dims) for a in arrays.values()):
            described = listed(f"{owners[dim]} has the axis {dim!r}" for dim in twins)
            raise InputError(
                f"{described}. Rename them alike, as with .rename; or if the grids differ, bring "
                "them to one, as `bulkflux forcing --grid` does."
            )
    if len({array.dims for array in arrays.values() if array.ndim > 1}) > 1:
        _check_one_map(arrays)


def _check_one_map(arrays: Mapping[str, xr.DataArray]) -> None:
    maps: dict[frozenset[Hashable], str] = {}
    for name, array in arrays.items():
        axes = [dim for dim, n in array.sizes.items() if n > 1 and is_horizontal(array[dim])]
        if len(axes) == 2:
            maps.setdefault(frozenset(axes), name)
    if len(maps) > 1:
        raise other_grids(*((name, arrays[name]) for name in [*maps.values()][:2]))


def other_grids(*named: tuple[str, xr.DataArray]) -> InputError:
    described = listed(f"{name} is on {axes_in_words(array)}" for name, array in named)
    return InputError(
        f"{described}, so every point of one would meet every point of the other. Bring them to "
        "one grid first, as `bulkflux forcing --grid` does; if it is one, rename their axes alike."
    )


def axes_in_words(array: xr.DataArray) -> str:
    return f"({', '.join(f'{dim} {size}' for dim, size in array.sizes.items())})"


def _differ(ours: xr.Variable, theirs: xr.Variable, tolerance: float) -> bool:
    same_graph = ours.chunks and theirs.chunks and ours.data.name == theirs.data.name
    if ours._data is theirs._data or same_graph:
        return False
    both_real = ours.dtype.kind == theirs.dtype.kind == "f"
    apart = abs(ours - theirs) > tolerance if both_real else ours != theirs
    return bool((apart & ours.notnull() & theirs.notnull()).any())


def as_dataset(
    arrays: Mapping[str, Array],
    units: Mapping[str, str],
    attrs: Attributes,
    dims: Sequence[Hashable],
    inputs: Sequence[xr.DataArray],
    sources: tuple[str, ...],
) -> xr.Dataset:
    """Return results with their CF attributes and the inputs' coordinates."""
    encoding = {SOURCES: tuple(dict.fromkeys(sources))} if sources else {}
    variables = {
        name: xr.Variable(
            dims,
            array,
            variable_attrs(name, units[name]),
            encoding,
            fastpath=type(array) is np.ndarray and array.ndim > 0,
        )
        for name, array in arrays.items()
    }
    coords = _coordinates(inputs, dims, {*arrays, *HEIGHT_OF.values()})  # attrs has the heights.
    return xr.Dataset(variables, coords, {"Conventions": "CF-1.10", **attrs})


def _coordinates(
    inputs: Sequence[xr.DataArray], dims: Sequence[Hashable], left_out: set[Hashable]
) -> xr.Coordinates:
    """Return those on the given axes, less the single values on which the inputs disagree."""
    found: dict[Hashable, xr.Variable] = {}
    indexes: dict[Hashable, xr.Index] = {}
    for array in inputs:
        for key, variable in array.coords.variables.items():
            if not set(variable.dims) <= set(dims) or (key in dims and not variable.ndim):
                continue
            if found.get(key) is variable:
                continue
            first = found.setdefault(key, variable)
            if variable.ndim > first.ndim or (variable.attrs and not first.attrs):
                found[key] = variable
            if not variable.ndim and not first.ndim and not first.equals(variable):
                left_out.add(key)
            if key in array.xindexes:
                indexes.setdefault(key, array.xindexes[key])
    left_out -= indexes.keys()
    kept = {key: v.copy(deep=False) for key, v in found.items() if key not in left_out}
    return xr.Coordinates(kept, indexes)
