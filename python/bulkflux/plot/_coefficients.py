"""A scheme's transfer coefficients by wind and stability."""

from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.figure import Figure

from bulkflux._api.fluxes import fluxes
from bulkflux._engine.plan import SchemeOfParts
from bulkflux.plot._layout import Pair, Panels, make_panels

_COEFFICIENTS = {"drag_coefficient": "D", "heat_coefficient": "H", "moisture_coefficient": "E"}
_DIFFERENCES = (-10, -5, -2, 0, 2, 5, 10)  # Sea minus air, K


def coefficients(
    scheme: str | SchemeOfParts = "kondo", *, size: Pair | None = None, ax: Panels | None = None
) -> Figure:
    """Draw a scheme's three transfer coefficients, as in figures 7 and 10 of Kondo (1973).

    The wind runs to 25 m s-1 at 10 m, and each line is for one difference of temperature between
    sea and air, in K. The surface is at 15 degC, or -15 degC for ice, and the humidity is 98 %.

    Parameters
    ----------
    scheme
        As for `fluxes`.
    size
        The figure's width and height in inches.
    ax
        Three matplotlib axes of your own.

    Examples
    --------
    >>> import bulkflux
    >>> figure = bulkflux.plot.coefficients("coare3p6")
    >>> figure.axes[0].get_xlabel()
    'Wind at 10 m (m s⁻¹)'
    """
    wind = np.linspace(0.3, 25, 400)
    sst = -15 if str(scheme).startswith("sea_ice") else 15
    figure, axes = make_panels((1, 3), ax, size, (11, 3.8), sharey=True)
    for difference in _DIFFERENCES:
        result = fluxes(
            wind_speed=wind, sst=sst, air_temperature=sst - difference, relative_humidity=98,
            scheme=scheme, outputs=_COEFFICIENTS,
        )  # fmt: skip
        colour = colormaps["coolwarm"](0.5 + np.sign(difference) * (0.2 + 0.03 * abs(difference)))
        style = {"color": colour, "lw": 1.3} if difference else {"color": "black", "lw": 2}
        label = f"{difference:+}".replace("-", "−") if difference else "0"
        for panel, name in zip(axes[0], _COEFFICIENTS, strict=True):
            panel.plot(wind, 1000 * result[name], label=label, **style)
    for panel, (name, letter) in zip(axes[0], _COEFFICIENTS.items(), strict=True):
        panel.set(xlabel="Wind at 10 m (m s⁻¹)", xlim=(0, 25), ylim=(0, 3))
        panel.set_title(f"{name.replace('_', ' ').capitalize()}, $10^3\\,C_{letter}$")
        panel.grid(alpha=0.3)
    legend: dict[str, Any] = {"title": "Sea − air (K)", "reverse": True}
    if ax is None:
        figure.legend(handles=axes[0, 0].lines, loc="outside right center", **legend)
        name = scheme if isinstance(scheme, str) else "A scheme of parts"
        figure.suptitle(f"{name}, with the surface at {sst} °C and 98 % humidity")
    else:
        axes[0, -1].legend(fontsize="small", ncols=2, **legend)
    return figure
