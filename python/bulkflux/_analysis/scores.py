"""Score schemes against measured fluxes, with intervals from resampling whole groups."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from bulkflux._base.arrays import Array
from bulkflux._base.errors import InputError, warn
from bulkflux._base.quantities import QUANTITIES
from bulkflux._base.units import parse_unit
from bulkflux._io.figures import SHORT_NAMES, line_style, panels, typeset

SCORES = ("bias", "rmse", "r2")
BLOCKS = 20  # Runs of rows that stand in for groups, if there are none
_DRAWS = 2000
_LEAST_IN_A_BIN = 10
_POSSIBLE = {
    "stress": (-5, 50),
    "sensible_heat_flux": (-2500, 2500),
    "latent_heat_flux": (-2500, 2500),
}  # SI


class Scores:
    """`results` has each scheme's fluxes. All are flat arrays of one length."""

    def __init__(
        self,
        results: Mapping[str, Mapping[str, Array]],
        measured: Mapping[str, Array],
        groups: Array | None,
        units: Mapping[str, str],
    ) -> None:
        self.results, self.measured, self.groups, self.units = results, measured, groups, units
        self.known = {name: self._known(name) for name in measured}

    def _known(self, name: str) -> Array:
        """Return where it was measured, and every scheme has a result."""
        measured = self.measured[name]
        ours = np.array([result[name] for result in self.results.values()])
        known = np.isfinite(measured) & np.isfinite(ours).all(axis=0)
        size = parse_unit(QUANTITIES[name].kind, self.units[name], name).scale * measured
        if (
            impossible := known & ((size < _POSSIBLE[name][0]) | (size > _POSSIBLE[name][1]))
        ).any():
            warn(f"{impossible.sum()} measured values of {name} are impossible, and left out.")
        known &= ~impossible
        if known.sum() < 3:
            raise InputError(f"Only {known.sum()} points have both a measured {name} and a result.")
        if np.corrcoef(ours[0, known], measured[known])[0, 1] < -0.3:
            raise InputError(
                f"The measured {name} falls as ours rises, so it has the other sign. Ours is "
                "positive into the ocean: put a minus before the measured one."
            )
        return np.asarray(known)

    def table(self) -> pd.DataFrame:
        """The bias is the scheme less the measurement. Each interval holds 95 % of the draws."""
        rows = {}
        for name, known in self.known.items():
            measured, count = self.measured[name][known], int(known.sum())
            labels = (
                np.arange(count) * BLOCKS // count if self.groups is None else self.groups[known]
            )
            groups = pd.factorize(labels, use_na_sentinel=False)[0]
            size = groups.max() + 1
            draws = np.random.default_rng(0).multinomial(size, np.full(size, 1 / size), _DRAWS)
            for scheme, result in self.results.items():
                x, y = result[name][known] - measured.mean(), measured - measured.mean()
                sums = np.array(
                    [np.bincount(groups, w) for w in (1 + 0 * x, x, y, x * x, y * y, x * y)]
                )
                best, drawn = _scores(sums.sum(axis=1)), _scores(sums @ draws.T)
                row = {"points": count, "groups": size, "measured": measured.mean()}
                for score, value, others in zip(SCORES, best, drawn, strict=True):
                    low, high = np.nanpercentile(others, [2.5, 97.5]) if size > 2 else (np.nan,) * 2
                    row |= {score: value, f"{score}_low": low, f"{score}_high": high}
                rows[name, scheme] = row
        return pd.DataFrame.from_dict(rows, "index").rename_axis(["output", "scheme"])

    def text(self) -> str:
        lines, table = [], self.table()
        for name in self.known:
            part = table.loc[name]
            first, digits = part.iloc[0], 4 if self.units[name] == "N m-2" else 1
            parts = "runs of rows" if self.groups is None else "groups"
            lines += [
                f"{name} ({self.units[name]}): {first.points:.0f} points in {first.groups:.0f} "
                f"{parts}, with a measured mean of {first.measured:.{digits}f}",
                f"  {'':16}{'bias':>28}{'RMSE':>28}{'R2':>22}",
            ]
            for scheme, row in part.iterrows():
                bias, rmse, r2 = (with_interval(row, s, 2 if s == "r2" else digits) for s in SCORES)
                lines.append(f"  {scheme:16}{bias:>28}{rmse:>28}{r2:>22}")
            lines.append("")
        return "\n".join(
            [*lines, "The bias is the scheme less the measurement. In brackets are 95 % intervals."]
        )

    def figure(self, wind: Array) -> Figure:
        """`wind` is at 10 m, in m s-1."""
        figure, axes = panels(2, len(self.known), (4.2, 3), sharex=True)
        for (upper, lower), (name, known) in zip(axes.T, self.known.items(), strict=True):
            columns = {scheme: result[name][known] for scheme, result in self.results.items()}
            values = pd.DataFrame(
                columns | {"measured": self.measured[name][known], "wind": wind[known]}
            )
            bins = values.groupby(values["wind"] // 2)
            filled = bins.size() >= min(_LEAST_IN_A_BIN, bins.size().max())
            means, error = bins.mean()[filled], bins["measured"].sem()[filled]
            for position, scheme in enumerate(self.results):
                style = line_style(position)
                upper.plot(means["wind"], means[scheme], label=scheme, **style)
                lower.plot(means["wind"], means[scheme] - means["measured"], **style)
            dots: dict[str, Any] = {"fmt": "ko", "ms": 3, "zorder": 3}
            upper.errorbar(means["wind"], means["measured"], error, label="measured", **dots)
            lower.errorbar(means["wind"], 0 * error, error, **dots)
            upper.set(title=SHORT_NAMES[name], ylabel=f"Mean ({typeset(self.units[name])})")
            lower.set(xlabel="Wind at 10 m (m s⁻¹)", ylabel="Scheme less measured")
        figure.legend(*axes[0, 0].get_legend_handles_labels(), loc="outside right center")
        figure.suptitle("In bins of 2 m s⁻¹, with the standard error of the measured mean")
        return figure


def _scores(sums: Array) -> Array:
    """R2 is the square of the correlation."""
    x, y, xx, yy, xy = sums[1:] / sums[0]
    with np.errstate(all="ignore"):
        r2 = (xy - x * y) ** 2 / ((xx - x * x) * (yy - y * y))
    return np.array([x - y, np.sqrt(np.maximum(xx - 2 * xy + yy, 0)), r2])


def with_interval(row: Any, score: str, digits: int) -> str:
    value, low, high = (f"{row[score + end]:.{digits}f}" for end in ("", "_low", "_high"))
    return value if low == "nan" else f"{value} [{low}, {high}]"
