"""The statistics and the figure of `bulkflux compare`, gathered in one pass."""

from collections.abc import Callable, Mapping

import numpy as np
import xarray as xr
from matplotlib.figure import Figure

from bulkflux._api.convert import convert
from bulkflux._io.common.slabs import axes_of, slabs
from bulkflux._io.figures import SHORT_NAMES, panels

OUTPUTS = (*SHORT_NAMES, "reference_wind")
_BINS = 120  # Of 1 m/s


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

    def table(self) -> str:
        lines = [f"{self.points} points; differences are from {self.schemes[0]}."]
        for name, sums in self.sums.items():
            means, squares = sums.sum(-1).T / self.points
            title = f"{name} ({self.units[name]})"
            lines += ["", f"{title:34}{'mean':>12}{'difference':>12}{'%':>8}{'rms':>12}"]
            for scheme, mean, square in zip(self.schemes, means, squares, strict=True):
                share = 100 * (mean / means[0] - 1) if means[0] else np.nan
                lines.append(f"  {scheme:32}{mean:12.5g}")
                if scheme != self.schemes[0]:
                    lines[-1] += f"{mean - means[0]:12.4g}{share:8.1f}{np.sqrt(square):12.4g}"
        return "\n".join(lines)

    def figure(self) -> Figure:
        filled = self.counts >= min(5, self.counts.max())
        wind = np.arange(_BINS)[filled] + 0.5
        figure, axes = panels(2, 3, (4.2, 3), sharex=True)
        for (upper, lower), (name, sums) in zip(axes.T, self.sums.items(), strict=True):
            means = sums[:, 0, filled] / self.counts[filled]
            for scheme, mean in zip(self.schemes, means, strict=True):
                upper.plot(wind, mean, ".-", label=scheme)
                lower.plot(wind, mean - means[0], ".-")
            upper.set(title=SHORT_NAMES[name], ylabel=f"Mean ({self.units[name]})")
            lower.set(xlabel="Wind at 10 m (m/s)", ylabel=f"Less {self.schemes[0]}")
            upper.grid(alpha=0.3)
            lower.grid(alpha=0.3)
        axes[0, 0].legend()
        figure.suptitle(f"{self.points} points, in bins of 1 m/s")
        return figure
