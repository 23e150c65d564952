"""Print the polynomials behind the vector elementary functions.

Run `python tools/fit_series.py > fortran/core/vector_math_series.F90`; it needs mpmath. Each
polynomial interpolates its function at Chebyshev points, with the fewest terms that meet the
precision.
"""

from collections.abc import Callable
from typing import NamedTuple

import mpmath as mp

mp.mp.dps = 50
TINY = mp.mpf("1e-15")  # Keeps the interval off the removable singularity at zero.
TOLERANCE = {"single": 6e-8, "double": 4e-16}
SHORT_TOLERANCE = 2e-11


class Series(NamedTuple):
    name: str
    meaning: str
    function: Callable[[mp.mpf], mp.mpf]
    interval: tuple[mp.mpf, mp.mpf]
    weight: float  # The largest factor by which the polynomial's error enters the result.


def odd_tail(function: Callable[[mp.mpf], mp.mpf]) -> Callable[[mp.mpf], mp.mpf]:
    """Return p such that function(x) = x + x^3 p(x^2)."""
    return lambda square: (function(mp.sqrt(square)) / mp.sqrt(square) - 1) / square


SERIES = [
    Series(
        "exp_series",
        "exp(x) = 1 + x p(x) for |x| <= ln(2)/2",
        lambda x: mp.expm1(x) / x if x else mp.mpf(1),
        (-mp.log(2) / 2, mp.log(2) / 2),
        0.5,
    ),
    Series(
        "atanh_series",
        "atanh(x) = x + x^3 p(x^2) for |x| <= 3 - sqrt(8)",
        odd_tail(mp.atanh),
        (TINY, (3 - mp.sqrt(8)) ** 2),
        0.03,
    ),
    Series(
        "atan_series",
        "atan(x) = x + x^3 p(x^2) for |x| <= tan(pi/8)",
        odd_tail(mp.atan),
        (TINY, mp.tan(mp.pi / 8) ** 2),
        0.18,
    ),
    Series(
        "sin_series",
        "sin(x) = x + x^3 p(x^2) for |x| <= pi/2",
        odd_tail(mp.sin),
        (TINY, (mp.pi / 2) ** 2),
        3.9,
    ),
]


SHORT_SERIES = [
    series._replace(
        name=f"short_{series.name}", meaning=f"{series.meaning}, to eleven digits at most"
    )
    for series in SERIES[:2]
]


def declaration(series: Series, tolerance: float) -> str:
    """Return the Fortran declaration of the shortest polynomial that meets the tolerance."""
    for terms in range(2, 30):
        highest_first, error = mp.chebyfit(
            series.function, series.interval, terms, error=True, asc=False
        )
        if error * series.weight < tolerance:
            break
    values = ", &\n".join(f"      {float(value):.17e}_wp" for value in reversed(highest_first))
    return (
        f"   !> {series.meaning} [1]\n"
        f"   real(wp), parameter, public :: {series.name}(0:{terms - 1}) = [ &\n{values}]"
    )


def main() -> None:
    single, double = (
        "\n".join(
            [declaration(series, tolerance) for series in SERIES]
            + [declaration(series, max(tolerance, SHORT_TOLERANCE)) for series in SHORT_SERIES]
        )
        for tolerance in TOLERANCE.values()
    )
    print(
        "!> Polynomial coefficients, lowest power first. Written by tools/fit_series.py.\n"
        "module bulkflux_vector_math_series\n"
        "   use bulkflux_kinds, only: wp\n"
        "   implicit none\n"
        "   private\n\n"
        f"#ifdef BULKFLUX_SINGLE\n{single}\n#else\n{double}\n#endif\n"
        "end module bulkflux_vector_math_series"
    )


if __name__ == "__main__":
    main()
