"""A forcing in a model's own names, signs and units, turned to its grid and finite on land."""

from collections.abc import Callable, Hashable, Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

import numpy as np
import xarray as xr

from bulkflux._base import remedies, sphere
from bulkflux._base.arrays import Array
from bulkflux._base.errors import InputError, listed, warn
from bulkflux._base.quantities import QUANTITIES
from bulkflux._base.units import parse_unit
from bulkflux._engine.flags import Flag
from bulkflux._forcing.models.times import RecordTimes
from bulkflux._forcing.space.grid import SEA_MEAN, Grid, grid_of, in_one_piece
from bulkflux._forcing.space.regrid import VECTORS
from bulkflux._forcing.space.regridder import Regridder
from bulkflux._forcing.space.runoff import RUNOFF
from bulkflux._forcing.time.resample import with_time_first
from bulkflux._io.common.slabs import slabs
from bulkflux._io.common.types import SlabCallback

Slab = dict[str, Array]  # By the model's names: (time, y, x), in single precision


class Field(NamedTuple):
    """One of a model's fields: `factor` times our term, `plus` or `less` another if it is there."""

    name: str
    term: str
    unit: str
    meaning: str
    factor: float = 1.0
    plus: str = ""
    less: str = ""
    optional: bool = False
    along_grid: bool = False  # Only for the components of a vector

    @property
    def terms(self) -> tuple[str, ...]:
        return tuple(filter(None, (self.term, self.plus, self.less)))


class Model(NamedTuple):
    title: str
    fields: Mapping[str, tuple[Field, ...]]  # For "fluxes" and for "atmosphere"
    write: Callable[["Records", Path], str]  # Returns the lines for the model's configuration
    suffixes: tuple[str, ...] = (".nc",)  # Any, if there are none
    is_folder: bool = False
    is_column: bool = False
    has_own_bulk: bool = False  # Even its "fluxes" leave the turbulent heat and the ice to it.

    def terms(self, fields: str) -> tuple[str, ...]:
        return tuple(dict.fromkeys(term for field in self.fields[fields] for term in field.terms))


class Records:
    def __init__(
        self, dataset: xr.Dataset, model: Model, kind: str, on_slab: SlabCallback, folder: Path
    ) -> None:
        self.model, self.kind, self.on_slab, self.attrs = model, kind, on_slab, dataset.attrs
        self.folder = folder  # Where the files will be; they are written elsewhere first.
        if kind == "fluxes" and self.attrs.get("freshwater") == "restore":
            warn(
                f"The files of {model.title} hold no restoring of the salinity. Set it in the "
                "model."
            )
        self._means = [n for n, a in dataset.items() if SEA_MEAN in a.attrs.get("cell_methods", "")]
        self.fields = _available(model, kind, dataset.drop_vars(self._means))
        self.dataset, self.grid = _on_model_axes(dataset, model)
        self.times = RecordTimes.of(self.dataset["time"])
        self.shape = self.grid.shape if self.grid else (1, 1)
        points = self.grid.points.reshape(-1, 3) if self.grid else np.ones((1, 3))
        land = None if self.grid is None or self.grid.sea.all() else ~self.grid.sea.ravel()
        self._spreader = Regridder(None, points, land, self.shape)
        self._turn: tuple[Array, Array] | None = None
        if self.grid and self.grid.angle.any():
            cos, sin = np.cos(self.grid.angle), -np.sin(self.grid.angle)
            self._turn = cos.astype(np.float32), sin.astype(np.float32)
        self._keeps_land = "regridding" in dataset.attrs  # Its land has the sea's values, or none.

    def has(self, name: str) -> bool:
        return any(field.name == name for field in self.fields)

    def height(self, of: str) -> float:
        """Return that of the "wind", "temperature" or "humidity", in metres."""
        name = f"{of}_height"
        if name not in self.attrs:
            if of == "humidity":
                return self.height("temperature")
            warn(f"The data do not state one {name}, so the model is told 10 m.")
        number, _, unit = str(self.attrs.get(name, "10 m")).partition(" ")
        return float(number) * parse_unit("length", unit or "m", name).scale

    def two_heights(self) -> tuple[float, float]:
        """Return the wind's, and one for both temperature and humidity."""
        heights = self.height("wind"), self.height("temperature")
        self.warn_unless_heights(*heights, "Consider giving it fluxes, which heed the heights.")
        return heights

    def warn_unless_heights(self, wind: float, air: float, remedy: str) -> None:
        ours = [self.height(of) for of in ("wind", "temperature", "humidity")]
        if ours != [wind, air, air]:
            warn(
                f"{self.model.title} takes the wind as at {wind:g} m and the air as at {air:g} m, "
                f"but wind, temperature and humidity are at {listed(f'{h:g}' for h in ours)} m. "
                f"{remedy}"
            )

    def __iter__(self) -> Iterator[tuple[int, Slab]]:
        """Yield the position of each slab's first record, and the slab."""
        for region, slab in slabs(self.dataset, self.on_slab, only_along=["time"]):
            first = region["time"].start
            names = dict.fromkeys(
                n for f in self.fields for n in f.terms if n in slab and n not in self._means
            )
            terms = {name: self._finite(name, slab, first) for name in names}
            turned = dict(terms)
            for u, v in VECTORS if self._turn else ():
                if any(field.along_grid and field.term == u for field in self.fields):
                    turned[u], turned[v] = sphere.rotated(terms[u], terms[v], *self._turn)  # type: ignore[misc]
            yield first, {field.name: self._converted(field, turned) for field in self.fields}

    def _finite(self, name: str, slab: xr.Dataset, first: int) -> Array:
        sizes = {dim: slab.sizes[dim] for dim in ("time", *(self.grid.dims if self.grid else ()))}
        values = np.asarray(slab.variables[name].set_dims(sizes).values, np.float32)
        values = values.reshape(-1, *self.shape)
        if name in RUNOFF:
            return np.nan_to_num(values)
        if (self._keeps_land or self._spreader.land is None) and not np.isnan(values.sum()):
            return values
        values = self._spreader.apply(Regridder.values, values, np.float32)
        if (empty := np.isnan(values[:, 0, 0])).any():
            raise self._gap(name, first + int(empty.argmax()), slab.isel(time=int(empty.argmax())))
        return values

    def _gap(self, name: str, record: int, values: xr.Dataset) -> InputError:
        cause = (
            f"An input is missing then: fill it, as with {remedies.fill('pressure', 1013)}. A "
            "series at one place may instead be interpolated, as with "
            f"{remedies.option('max_gap', '6 h')}."
        )
        if "flag" in values and (values["flag"].values & int(Flag.INVALID)).any():
            cause = (
                "An input is impossible then, as a dew point above the air's temperature after a "
                "long gap. Mend the data, or choose other times."
            )
        when = self.times.text(record)
        return InputError(
            f"{name} has no value at {when}, and a model cannot run on a gap. {cause}"
        )

    def _converted(self, field: Field, terms: Slab) -> Array:
        values = self._in_unit(field.term, terms, field)
        values = values + self._in_unit(field.plus, terms, field) if field.plus in terms else values
        return values - self._in_unit(field.less, terms, field) if field.less in terms else values

    def _in_unit(self, name: str, terms: Slab, field: Field) -> Array:
        kind, stated = QUANTITIES[name].kind, self.dataset[name].attrs["units"]
        ours, theirs = parse_unit(kind, stated, name), parse_unit(kind, field.unit, name)
        factor, offset = (
            field.factor * ours.scale / theirs.scale,
            (ours.offset - theirs.offset) / theirs.scale,
        )
        values = terms[name] if factor == 1 else terms[name] * np.float32(factor)
        return values + np.float32(offset) if offset else values


def _available(model: Model, kind: str, dataset: xr.Dataset) -> tuple[Field, ...]:
    halves = {name for pair in VECTORS if not all(n in dataset for n in pair) for name in pair}
    fields = tuple(f for f in model.fields[kind] if f.term in dataset and f.term not in halves)
    lacking = [field for field in model.fields[kind] if field not in fields and not field.optional]
    said = listed(f"{field.name} (our {field.term})" for field in lacking) if lacking else ""
    if all(field.optional for field in fields):
        raise InputError(f"{model.title} takes {said}, and the data give none of them.")
    if lacking:
        warn(
            f"{model.title} also takes {said}, which the data do not give. Add the inputs, or "
            "give the model those fields from elsewhere."
        )
    for name in {name for field in fields for name in field.terms if name in dataset}:
        if "units" not in dataset[name].attrs:
            raise InputError(f"{name} states no unit. Give it the attribute 'units'.")
    return fields


def _on_model_axes(dataset: xr.Dataset, model: Model) -> tuple[xr.Dataset, Grid | None]:
    """A regular grid is made to run from south to north and from west to east."""
    arrays: dict[Hashable, xr.DataArray] = {
        n: with_time_first(a) for n, a in dataset.items() if n in QUANTITIES
    }
    time = next(
        (array["time"].variable for array in arrays.values() if "time" in array.indexes), None
    )
    if time is None:
        raise InputError("A model's forcing needs dates. Give the data an axis 'time'.")
    coords = {n: c.variable for a in arrays.values() for n, c in a.coords.items()} | {"time": time}
    dataset = xr.Dataset(
        {name: array.variable for name, array in arrays.items()}, coords, dataset.attrs
    )
    dataset = in_one_piece(dataset)
    grid = grid_of(dataset)
    others = [
        dim for dim in dataset.dims if dim != "time" and dim not in (grid.dims if grid else ())
    ]
    if many := [dim for dim in others if dataset.sizes[dim] > 1]:
        raise InputError(
            f"A model takes fields on time and a grid of longitudes and latitudes, and these also "
            f"have the axis {many[0]!r}. Choose one along it first, as with xarray's .isel."
        )
    dataset = dataset.squeeze(others)
    is_point = grid is None or not (np.ptp(grid.longitude) or np.ptp(grid.latitude))
    if model.is_column and not is_point:
        raise InputError(
            f"{model.title} is one column. Choose its place with {remedies.grid('LON,LAT')}."
        )
    if grid is None:
        if not model.is_column:
            raise InputError(
                f"{model.title} needs a grid, and the data have none. Give {remedies.grid('FILE')}."
            )
        return dataset, None
    if model.is_column:
        return dataset.isel(dict.fromkeys(grid.dims, 0)), None
    if grid.is_regular:
        axes = zip(grid.dims, (grid.latitude[:, 0], grid.longitudes), strict=True)
        if backward := {dim: slice(None, None, -1) for dim, axis in axes if axis[0] > axis[-1]}:
            dataset = dataset.isel(backward)
    return dataset, grid_of(dataset)
