"""Means over the sea and over time, gathered from the slabs of a forcing as they are written."""

from collections import Counter
from math import prod

import numpy as np
import xarray as xr

from bulkflux._base import calendars, remedies
from bulkflux._base.arrays import Array
from bulkflux._base.calendars import DAY
from bulkflux._base.errors import InputError
from bulkflux._base.quantities import QUANTITIES
from bulkflux._base.units import find_unit
from bulkflux._containers.cell_bounds import bounds_of
from bulkflux._engine.flags import Flag
from bulkflux._forcing.space.grid import MASK, grid_of
from bulkflux._forcing.terms import HEAT_TERMS, WATER_GAINS
from bulkflux._forcing.time.timeline import date_text

WATER_TERMS = (*WATER_GAINS, "evaporation")
# The title, unit, terms and sum of each part; and the unit of its total, in that times m2
PARTS = (
    ("Heat into the ocean", "W m-2", HEAT_TERMS, "net_heat_flux", "TW", 1e12),
    ("Fresh water into the ocean", "mm day-1", WATER_TERMS, "freshwater_flux", "Sv", 1e9 * DAY),
)


class Budget:
    """Cells count by their area, and records by their length."""

    def __init__(self, dataset: xr.Dataset, with_maps: bool = False) -> None:
        self.dataset, self.grid = dataset, grid_of(dataset)
        self.names = [
            str(n)
            for n, a in dataset.items()
            if n in QUANTITIES and a.dtype.kind == "f" and n != "flag"
        ]
        self.lengths = _lengths(dataset["time"])
        self.series = {
            name: np.zeros(len(self.lengths)) for name in self.names
        }  # Sums over the sea
        self.areas = {
            name: np.zeros(len(self.lengths)) for name in self.names
        }  # Of what was summed
        self.maps: dict[str, Array] | None = {} if with_maps and self.grid else None
        self.flags: Counter[str] = Counter()
        self.points = 0
        self.has_area = bool(self.grid and min(self.grid.shape) > 1 and self.grid.area.any())

    def add(self, slab: xr.Dataset) -> None:
        records = self.dataset.indexes["time"].get_indexer(slab.indexes["time"])
        grid = grid_of(slab) if self.grid else None  # A model's may run the other way.
        cells = (
            xr.Variable(grid.dims, grid.sea * (grid.area if self.has_area else 1.0))
            if grid
            else xr.Variable((), 1.0)
        )
        sizes = {"time": len(records)} | {
            d: n
            for d, n in slab.sizes.items()
            if d != "time" and any(d in a.dims for a in slab.values())
        }
        weights = cells.set_dims(
            {dim: n for dim, n in sizes.items() if dim != "time"}
        ).values.ravel()
        for name in self.names:
            values = slab.variables[name].set_dims(sizes).values.reshape(len(records), -1)
            sums, areas = np.einsum("tk,k->t", values, weights), weights.sum()
            if np.isnan(sums).any():
                known = ~np.isnan(values)
                sums, areas = (
                    np.einsum("tk,k->t", a, weights) for a in (np.where(known, values, 0), known)
                )
            self.series[name][records] += sums
            self.areas[name][records] += areas
            if self.maps is not None and grid and values.shape[1] == prod(grid.shape):
                total = slab.variables[name].set_dims({"time": len(records), **cells.sizes}).values
                self.maps[name] = self.maps.get(name, 0) + np.tensordot(
                    self.lengths[records], total, 1
                )
        self.grid = grid
        if "flag" in slab and slab["flag"].dtype == np.uint8:
            self._count(
                slab.variables["flag"].set_dims(sizes).values.reshape(len(records), -1), weights > 0
            )

    def _count(self, flags: Array, sea: Array) -> None:
        flags = flags * sea
        self.points += len(flags) * int(sea.sum())
        present = np.bitwise_or.reduce(flags, axis=None)
        for bit in [bit for bit in Flag if present & int(bit)]:
            self.flags[str(bit.name).lower().replace("_", " ")] += int(
                np.count_nonzero(flags & int(bit))
            )

    def check(self, names: list[str]) -> None:
        """Refuse a forcing in which a field that was asked for has no value at all."""
        empty = [name for name in names if name in self.areas and not self.areas[name].any()]
        if empty and (
            len(empty) == len({*names} & {*self.names}) or self.flags["invalid"] == self.points
        ):
            cause = "Check the land mask, and the code for missing values, of each file."
            if self.flags["invalid"]:
                cause = (
                    f"Some are impossible: check their units, as with {remedies.unit('sst', 'K')}."
                )
            raise InputError(f"No point has every input. {cause}")

    def _factor(self, name: str, unit: str) -> float:
        own, wanted = (
            find_unit(QUANTITIES[name].kind, u)
            for u in (self.dataset[name].attrs.get("units", ""), unit)
        )
        return own.scale / wanted.scale if own and wanted else np.nan

    def in_time(self, name: str, unit: str) -> Array:
        """Return the mean of each record, with the sign that it has in the budget."""
        with np.errstate(invalid="ignore"):
            means = self.series[name] / self.areas[name]
        return means * self._factor(name, unit) * (-1 if name == "evaporation" else 1)

    def mean(self, name: str) -> float:
        area = self.lengths @ self.areas[name]
        return float(self.lengths @ self.series[name] / area) if area else np.nan

    def mean_map(self, name: str, unit: str) -> Array:
        assert self.maps is not None and self.grid is not None
        return (
            np.where(self.grid.sea, self.maps[name], np.nan)
            / self.lengths.sum()
            * self._factor(name, unit)
        )

    def text(self) -> str:
        lines = [self._title()]
        shown: set[str] = set()
        for title, unit, terms, net, large_unit, size in PARTS:
            if net not in self.names and {*terms}.isdisjoint(
                {*self.names} - {"shortwave_flux", *WATER_GAINS}
            ):
                continue
            means = {
                n: self.mean(n) * self._factor(n, unit) for n in (*terms, net) if n in self.names
            }
            means |= {"evaporation": -means["evaporation"]} if "evaporation" in means else {}
            shown |= means.keys()
            total = means.pop(net, None)
            if (
                total is not None
                and means
                and abs(rest := total - sum(means.values())) > 1e-4 * max(map(abs, means.values()))
            ):
                means["other"] = rest
            lines += [
                f"{title}, {unit}",
                *(f"  {name:24}{value:10.3f}" for name, value in means.items()),
            ]
            if total is not None:
                area = self.lengths @ self.areas[net] / self.lengths.sum()
                whole = f"   ({total * area / size:.4g} {large_unit})" if self.has_area else ""
                lines.append(f"  {'net imbalance':24}{total:10.3f}{whole}")
        if others := [name for name in self.names if name not in shown]:
            lines.append("Other means" if shown else "Means")
            lines += [
                f"  {n:24}{self.mean(n):10.4g} {self.dataset[n].attrs.get('units', '')}"
                for n in others
            ]
        return "\n".join([*lines, *self._remarks()])

    def _title(self) -> str:
        time = self.dataset["time"]
        bounds, calendar = bounds_of(time.variable), calendars.calendar_of(time.values)
        edges = calendars.seconds((time if bounds is None else bounds).values, calendar)
        first, last = (date_text(edge, calendar) for edge in (edges.min(), edges.max()))
        title = f"Budget of {len(time)} record{'s' * (len(time) > 1)}, {first} to {last}"
        if self.grid and self.has_area:
            area = max((areas.max() for areas in self.areas.values()), default=0) / 1e6
            title += f", over {area:.4g} km2 of sea"
        return f"{title}:"

    def _remarks(self) -> list[str]:
        attrs, lines = self.dataset.attrs, []
        if shares := [
            f"{100 * n / self.points:.3g} % {word}" for word, n in self.flags.items() if n
        ]:
            lines.append(f"Of the values: {', '.join(shares)}.")
        if "regridding" in attrs and self.flags["filled"]:
            lines.append(
                "A cell with no sea or no value around it in the data is filled from the nearest "
                "that has."
            )
            lines += ["The grid has no mask, so all its cells count as sea."] * (
                MASK not in self.dataset.coords
            )
        for key, word in (
            ("fill_gaps", "Gaps filled with"),
            ("changes", "Changed"),
            ("radiation", "Radiation"),
            ("assumptions", "Assumed"),
        ):
            lines += [f"{word}: {attrs[key]}."] if key in attrs else []
        return [*lines, *([attrs["notes"]] if "notes" in attrs else [])]


def _lengths(time: xr.DataArray) -> Array:
    bounds = bounds_of(time.variable)
    if bounds is None:
        return np.ones(len(time))
    return np.ptp(calendars.seconds(bounds.values, calendars.calendar_of(time.values)), axis=1)
