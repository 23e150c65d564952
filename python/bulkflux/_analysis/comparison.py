"""How schemes differ from each other, gathered in one pass."""

from collections.abc import Callable, Iterable, Mapping, Sequence

import numpy as np
import pandas as pd
import xarray as xr
from matplotlib.figure import Figure

from bulkflux._api.convert import convert
from bulkflux._api.fluxes import flux_request
from bulkflux._base.errors import choose, listed, warn
from bulkflux._engine.plan import offered_outputs
from bulkflux._engine.scheme_names import SCHEMES
from bulkflux._io.common.slabs import axes_of, slabs
from bulkflux._io.figures import SHORT_NAMES, line_style, panels, typeset

OUTPUTS = (*SHORT_NAMES, "reference_wind")
_BINS = 120  # Of 1 m/s


def chosen_schemes(words: Iterable[str]) -> tuple[str, ...]:
    """The word "all" stands for those of open water."""
    open_water = [scheme for scheme in SCHEMES if not scheme.startswith("sea_ice")]
    schemes = [scheme for word in words for scheme in (open_water if word == "all" else [word])]
    for scheme in schemes:
        choose("scheme", scheme, SCHEMES)
    return tuple(dict.fromkeys(schemes))


def with_cool_skin(schemes: Sequence[str], wanted: bool) -> list[str]:
    """It goes to the schemes that have one. If none has, all get it, and refuse it."""
    able = [scheme for scheme in schemes if offered_outputs(flux_request(scheme, True))]
    if wanted and able and (others := [scheme for scheme in schemes if scheme not in able]):
        warn(f"The cool skin is left out of {listed(others)}, which have none.")
    return (able or [*schemes]) if wanted else []


class Comparison:
    """Sums of each scheme's fluxes, and of their squared differences from the first scheme's.

    The sums are in bins of the first scheme's 10 m wind. `on_points` gets the size of each slab.
    """

    def __init__(
        self, results: Mapping[str, xr.Dataset], on_points: Callable[[int], object]
    ) -> None:
        self.schemes = list(results)
        first = results[self.schemes[0]]
        self.units = {name: first[name].attrs["units"] for name in OUTPUTS}
        self.counts = np.zeros(_BINS)
        self.sums = {name: np.zeros((len(results), 2, _BINS)) for name in SHORT_NAMES}
        fluxes = {f"{s} {n}": result[n] for s, result in results.items() for n in SHORT_NAMES}
        whole = xr.Dataset(fluxes | {"wind": first["reference_wind"]}).reset_coords(drop=True)
        for _, slab in slabs(whole, lambda slab: on_points(slab["wind"].size)):
            self._add(slab)
        self.points = int(self.counts.sum())

    def _add(self, slab: xr.Dataset) -> None:
        sizes = {dim: slab.sizes[dim] for dim in axes_of(slab)}
        values = {name: array.variable.set_dims(sizes).values for name, array in slab.items()}
        known = ~np.isnan(sum(values.values()))
        wind = convert(values["wind"][known], self.units["reference_wind"], "m s-1")
        bins = np.minimum(wind.astype(int), _BINS - 1)
        self.counts += np.bincount(bins, minlength=_BINS)
        for name, sums in self.sums.items():
            base = values[f"{self.schemes[0]} {name}"][known]
            for position, scheme in enumerate(self.schemes):
                flux = values[f"{scheme} {name}"][known]
                sums[position] += [np.bincount(bins, w, _BINS) for w in (flux, (flux - base) ** 2)]

    def table(self) -> pd.DataFrame:
        """The differences are from the first scheme."""
        rows = {}
        for name, sums in self.sums.items():
            means, squares = sums.sum(-1).T / self.points
            for scheme, mean, square in zip(self.schemes, means, squares, strict=True):
                rows[name, scheme] = (self.points, mean, mean - means[0], np.sqrt(square))
        table = pd.DataFrame.from_dict(
            rows, "index", columns=["points", "mean", "difference", "rms"]
        )
        return table.set_axis(pd.MultiIndex.from_tuples(rows, names=["output", "scheme"]))

    def text(self) -> str:
        lines, table = (
            [f"{self.points} points; differences are from {self.schemes[0]}."],
            self.table(),
        )
        for name in self.sums:
            title, base = f"{name} ({self.units[name]})", table.loc[name, "mean"].iloc[0]
            lines += ["", f"{title:34}{'mean':>12}{'difference':>12}{'%':>8}{'rms':>12}"]
            for scheme, (_, mean, difference, rms) in table.loc[name].iterrows():
                lines.append(f"  {scheme:32}{mean:12.5g}")
                if scheme != self.schemes[0]:
                    share = 100 * difference / base if base else np.nan
                    lines[-1] += f"{difference:12.4g}{share:8.1f}{rms:12.4g}"
        return "\n".join(lines)

    def figure(self) -> Figure:
        filled = self.counts >= min(5, self.counts.max())
        wind = np.arange(_BINS)[filled] + 0.5
        figure, axes = panels(2, 3, (4.2, 3), sharex=True)
        for (upper, lower), (name, sums) in zip(axes.T, self.sums.items(), strict=True):
            means = sums[:, 0, filled] / self.counts[filled]
            for k, (scheme, mean) in enumerate(zip(self.schemes, means, strict=True)):
                upper.plot(wind, mean, marker=".", label=scheme, **line_style(k))
                lower.plot(wind, mean - means[0], marker=".", **line_style(k))
            upper.set(title=SHORT_NAMES[name], ylabel=f"Mean ({typeset(self.units[name])})")
            lower.set(xlabel="Wind at 10 m (m s⁻¹)", ylabel=f"Less {self.schemes[0]}")
            upper.grid(alpha=0.3)
            lower.grid(alpha=0.3)
        figure.legend(*axes[0, 0].get_legend_handles_labels(), loc="outside right center")
        figure.suptitle(f"{self.points} points, in bins of 1 m s⁻¹")
        return figure
