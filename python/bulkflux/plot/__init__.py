"""Figures of results: `series`, `maps`, and a scheme's `coefficients`.

Each function returns a matplotlib Figure, and needs no screen. Save it with
`figure.savefig("name.pdf", dpi=300)`. To show it in a window or to put it in a figure of your
own, make the axes yourself and pass them as `ax`.
"""

from bulkflux.plot._coefficients import coefficients
from bulkflux.plot._maps import maps
from bulkflux.plot._series import series

__all__ = ["coefficients", "maps", "series"]
