"""The arguments of one call as plain arrays, and its results back in the caller's container."""

import sys
from collections.abc import Collection, Hashable, Mapping, Sequence
from typing import Any

import numpy as np

from bulkflux._base.arrays import Array, Value, as_value
from bulkflux._base.errors import InputError, listed
from bulkflux._base.results import Attributes, Fluxes
from bulkflux._containers.align import axis_sizes, in_one_order, index_of, on_axes
from bulkflux._containers.pint_data import as_quantity
from bulkflux._containers.unwrap import COLUMN, Field, is_lazy, is_pandas, is_xarray


class Arguments:
    """Fields whose `values` broadcast by NumPy's rules, on the axes `sizes` if they have names.

    Parameters
    ----------
    along
        The fields that run along an axis of levels, samples or frequencies, which the results do
        not have. It comes last in their values. `coordinate` is the one that gives those levels.
    strict
        Refuse plain arrays that do not have the last axes of the labelled ones. Otherwise they
        broadcast as in NumPy, and a result that has outgrown the labels comes without them.
    """

    def __init__(
        self,
        fields: Mapping[str, Field],
        *,
        along: Collection[str] = (),
        coordinate: str | None = None,
        strict: bool = False,
    ) -> None:
        self.fields = dict(fields)
        self.values = {name: field.values for name, field in fields.items()}
        self.sizes: dict[Hashable, int] = {}
        self.labelled: dict[str, Field] = {}
        self.in_xarray = False
        self.lazy = "dask.array" in sys.modules and any(map(is_lazy, self.values.values()))
        for field in fields.values():
            if field.dims or field.labelled is not None:
                self._align(along, coordinate, strict)
                break

    def loaded(self) -> dict[str, Value]:
        """Return the values, with the lazy ones computed."""
        if not self.lazy:
            return self.values
        from dask.base import compute

        return {name: as_value(name, v) for name, v in compute(self.values)[0].items()}

    def _align(self, along: Collection[str], coordinate: str | None, strict: bool) -> None:
        named = _named_fields(self.fields, along, strict)
        core = _core_axis(named, along, coordinate)
        named = dict(sorted(named.items(), key=lambda item: -len({*item[1].dims} - {core})))
        in_pandas = any(is_pandas(field.labelled) for field in named.values())
        for dim in axis_sizes(named):
            reordered = in_one_order(named, dim, any_labels=in_pandas and dim in (core, COLUMN))
            if reordered:
                _refuse_unlabelled(
                    self.fields | named, dim, next(iter(reordered)), () if dim == core else along
                )
            named |= reordered
        self.sizes = {dim: size for dim, size in axis_sizes(named).items() if dim != core}
        self.labelled = {name: f for name, f in named.items() if f.labelled is not None}
        self.in_xarray = any(is_xarray(field.labelled) for field in self.labelled.values())
        if self.in_xarray:
            from bulkflux._containers.xarray_data import check_same_places

            check_same_places({name: field.labelled for name, field in self.labelled.items()})
        for name, field in named.items():
            dims = [*self.sizes, core] if name in along and core is not None else [*self.sizes]
            self.values[name] = on_axes(field.values, field.dims, dims)
        for name in self.values.keys() - named.keys() if strict and self.labelled else ():
            self._check_fits(name)

    def _check_fits(self, name: str) -> None:
        shape, full = np.shape(self.values[name]), tuple(self.sizes.values())
        if not self.in_xarray and shape not in ((), (1,), full):
            raise InputError(f"{name} has the shape {shape}, for {full[0]} rows.")
        if self.in_xarray and shape and shape != full[-len(shape) :]:
            raise InputError(
                f"{name} has the shape {shape}, and the labelled inputs {self.sizes}; give it as "
                "a labelled array too, so that its axes cannot be mistaken."
            )

    def dims_of(self, name: str) -> Sequence[Hashable]:
        """Return the named axes that a field has. A plain array has the last ones."""
        if name in self.labelled:
            return self.labelled[name].dims
        return list(self.sizes)[len(self.sizes) - np.ndim(self.values[name]) :]

    def transpose(self, dims: Sequence[Hashable]) -> None:
        """Put the named axes in another order, in the values and in the results."""
        old = list(self.sizes)
        self.values = {
            name: on_axes(values, old[len(old) - np.ndim(values) :], dims)
            for name, values in self.values.items()
        }
        self.sizes = {dim: self.sizes[dim] for dim in dims}

    def wrap(
        self,
        arrays: dict[str, Array],
        units: Mapping[str, str],
        attrs: Attributes,
        new_axis: str | None = None,
    ) -> Any:
        """Return results as a Dataset, a DataFrame or a Fluxes. They may end in a new axis."""
        sources: tuple[str, ...] = ()
        quantity = None
        for field in self.fields.values():
            sources, quantity = sources + field.sources, quantity or field.quantity
        if self.labelled and self._fits(next(iter(arrays.values())), new_axis):
            dims = [*self.sizes, new_axis] if new_axis else [*self.sizes]
            if self.in_xarray:
                from bulkflux._containers.xarray_data import as_dataset

                templates = [field.labelled for field in self.labelled.values()]
                return as_dataset(arrays, units, attrs, dims, templates, sources)
            if 0 < len(dims) <= 2 and self.sizes:
                return self._in_pandas(arrays, units, attrs, dims)
        result = Fluxes(arrays, units, attrs, None, sources)
        if quantity is None:
            return result
        wrapped = {
            name: as_quantity(quantity, values, units[name])
            if units[name] and name != "flag"
            else values
            for name, values in result.items()
        }
        return Fluxes(arrays, units, attrs, wrapped, sources)

    def _fits(self, array: Array, new_axis: str | None) -> bool:
        return (array.shape[:-1] if new_axis else array.shape) == tuple(self.sizes.values())

    def _in_pandas(
        self,
        arrays: dict[str, Array],
        units: Mapping[str, str],
        attrs: Attributes,
        dims: Sequence[Hashable],
    ) -> Any:
        import pandas as pd

        axes = []
        for dim in self.sizes:
            indexes = (index_of(field, dim) for field in self.labelled.values())
            axes.append(next(index for index in indexes if index is not None))
        if len(dims) == 1:
            table = pd.DataFrame({n: np.asarray(a) for n, a in arrays.items()}, *axes, copy=False)
            table.attrs = {**attrs, "units": dict(units)}
            return table
        if len(axes) == 1:  # Not numbers, so that [0] cannot be mistaken for the first row
            count = next(iter(arrays.values())).shape[1]
            axes.append(pd.Index([f"{dims[1]} {k}" for k in range(count)]))
        tables = {name: pd.DataFrame(np.asarray(array), *axes) for name, array in arrays.items()}
        for name, table in tables.items():
            table.attrs = {**attrs, "units": units[name]}
        return Fluxes(arrays, units, attrs, tables)


def _named_fields(
    fields: Mapping[str, Field], along: Collection[str], strict: bool
) -> dict[str, Field]:
    """Return the fields whose axes count by name. The others are taken as plain arrays."""
    named = {name: field for name, field in fields.items() if is_xarray(field.labelled)}
    tables = {name: field for name, field in fields.items() if is_pandas(field.labelled)}
    if strict:
        _check_columns(tables, beside_xarray=bool(named))
    tables = _with_series_across(tables, along)
    named = named or tables
    # The names in a file's variable count only where the other fields have them too.
    leaders = named or dict([max(fields.items(), key=lambda item: len(item[1].dims))])
    known = {dim for field in leaders.values() for dim in field.dims}
    return {
        name: named.get(name, field)
        for name, field in fields.items()
        if name in named or (field.labelled is None and field.dims and {*field.dims} <= known)
    }


def _check_columns(tables: Mapping[str, Field], *, beside_xarray: bool) -> None:
    for name, field in tables.items():
        if beside_xarray:
            raise InputError("The inputs mix xarray and pandas; convert one with .to_xarray().")
        if COLUMN in field.dims:
            raise InputError(f"{name} is a table or a repeated column; give one column.")


def _with_series_across(tables: Mapping[str, Field], along: Collection[str]) -> dict[str, Field]:
    """Put on the axis of the columns each Series that has a value for each column or level."""
    wide = next((field.labelled for field in tables.values() if COLUMN in field.dims), None)
    result = dict(tables)
    for name, field in tables.items():
        index = field.labelled.index
        if COLUMN in field.dims:
            continue
        across = name in along
        if not across and wide is not None and len(index) == wide.shape[1]:
            across = not index.isin(wide.index).all() or len(index) != len(wide)
            if not across and index.dtype.kind == "i":
                raise InputError(
                    f"{name} could have a value for each row or for each column of the square "
                    "table. Give it the columns' names, or pass its .values."
                )
        if across:
            result[name] = field._replace(dims=(COLUMN,))
    return result


def _core_axis(
    named: Mapping[str, Field], along: Collection[str], coordinate: str | None
) -> Hashable | None:
    """Return the name of the axis of levels, samples or frequencies."""
    series = {name: field.dims for name, field in named.items() if name in along and field.dims}
    others = {dim for name, field in named.items() if name not in along for dim in field.dims}
    if not series:
        return None
    if coordinate in series and len(series[coordinate]) == 1:
        candidates = {*series[coordinate]}
    else:
        candidates = {dim for dims in series.values() for dim in dims} - others
        if len(candidates) != 1:
            candidates = {dims[-1] for dims in series.values()}
    if len(candidates) > 1 or candidates & others:
        ends = listed(f"{name} ends in {dims[-1]!r}" for name, dims in series.items())
        raise InputError(
            f"It is not clear which axis holds the levels or samples: {ends}. Make it the last "
            "axis of these, as with .transpose, and an axis of no other argument."
        )
    return candidates.pop()


def _refuse_unlabelled(
    fields: Mapping[str, Field], dim: Hashable, reordered: str, along: Collection[str]
) -> None:
    """Where labelled fields differ in order, one without labels could be in the order of either."""
    for name, field in fields.items():
        size = np.shape(fields[reordered].values)[fields[reordered].dims.index(dim)]
        shape = np.shape(field.values)[:-1] if name in along else np.shape(field.values)
        spans = dim in field.dims if field.dims else size in shape
        if spans and index_of(field, dim) is None:
            raise InputError(
                f"{reordered} is in another order along {dim!r} than the other inputs, and {name} "
                "has no labels to show its own. Sort them alike first."
            )
