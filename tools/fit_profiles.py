"""Write fortran/physics/profile_fits.inc: the polynomials behind the fitted profile functions.

Run `python tools/fit_profiles.py > fortran/physics/profile_fits.inc`. Each is a weighted
least-squares fit at Chebyshev points, with the fewest terms that keep psi within its tolerance.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.polynomial import Chebyshev, Polynomial
from numpy.typing import NDArray

Array = NDArray[np.float64]
Function = Callable[[Array], Array]


def kansas_momentum(gain: float) -> Function:
    def psi(zeta: Array) -> Array:
        x = (1 - gain * zeta) ** 0.25
        return np.log((1 + x) ** 2 * (1 + x**2) / 8) - 2 * np.arctan((x - 1) / (x + 1))

    return psi


def kansas_heat(gain: float) -> Function:
    return lambda zeta: 2 * np.log((1 + np.sqrt(1 - gain * zeta)) / 2)


def convective(gain: float) -> Function:
    def psi(zeta: Array) -> Array:
        y, root = (1 - gain * zeta) ** 0.3333, np.sqrt(3)
        return 1.5 * np.log((1 + y + y**2) / 3) - root * (np.arctan((1 + 2 * y) / root) - np.pi / 3)

    return psi


def holtslag_momentum(zeta: Array) -> Array:
    return -2 / 3 * ((zeta - 5 / 0.35) * np.exp(-0.35 * zeta) + 5 / 0.35) - zeta


def holtslag_heat(zeta: Array) -> Array:
    return holtslag_momentum(zeta) + zeta + 1 - (1 + 2 * zeta / 3) ** 1.5


def grachev_momentum(zeta: Array) -> Array:
    b, root, y = np.cbrt(0.3), np.sqrt(3), np.cbrt(1 + zeta)
    logarithm = np.log((y + b) ** 2 * (1 - b + b**2) / ((1 + b) ** 2 * (y**2 - y * b + b**2)))
    arc = np.arctan((2 * y - b) / (root * b)) - np.arctan((2 - b) / (root * b))
    return np.asarray(-19.5 * (y - 1) + 3.25 * b * (logarithm + 2 * root * arc))


def grachev_heat(zeta: Array) -> Array:
    root = np.sqrt(5)
    ratio = (1 + 2 * zeta / (3 - root)) / (1 + 2 * zeta / (3 + root))
    return np.asarray(-2.5 * np.log(1 + zeta * (3 + zeta)) + root / 2 * np.log(ratio))


class Form(NamedTuple):
    """psi = factor p(x) for x in an interval."""

    meaning: str
    interval: tuple[float, float]
    factor: Function
    zeta: Function


KANSAS = Form(
    "psi = t p(t) with t = ln(1 - 16 zeta), for -50 <= zeta <= 0",
    (0, np.log(801)),
    lambda t: t,
    lambda t: -np.expm1(t) / 16,
)
GRACHEV = Form(
    "psi = t p(t) with t = ln(1 + 2 zeta), for 0 <= zeta <= 15",
    (0, np.log(31)),
    lambda t: t,
    lambda t: np.expm1(t) / 2,
)
COARE = Form(
    "psi = t p(t/(t + 8)) with t = ln(1 - 25 zeta), for -1e5 <= zeta <= 0",
    (0, np.log(2.5e6 + 1) / (np.log(2.5e6 + 1) + 8)),
    lambda s: 8 * s / (1 - s),
    lambda s: -np.expm1(8 * s / (1 - s)) / 25,
)


def plain(lowest: float, highest: float) -> Form:
    meaning = f"psi = zeta p(zeta) for {lowest} <= zeta <= {highest}"
    return Form(meaning, (lowest, highest), lambda zeta: zeta, lambda zeta: zeta)


def forced(zeta: Array) -> Array:
    """The weight of the Kansas form in COARE's blend, with a floor that keeps the fit tame."""
    return np.maximum(1 / (1 + zeta**2), 1e-3)


def free(zeta: Array) -> Array:
    return np.maximum(zeta**2 / (1 + zeta**2), 1e-3)


class Fit(NamedTuple):
    name: str
    form: Form
    psi: Function
    tolerance: float
    weight: Function = np.ones_like


FITS = [
    Fit("kansas_momentum", KANSAS, kansas_momentum(16), 2e-9),
    Fit("kansas_heat", KANSAS, kansas_heat(16), 2e-9),
    Fit("holtslag_momentum", plain(0, 5), holtslag_momentum, 1e-6),
    Fit("holtslag_heat", plain(0, 5), holtslag_heat, 1e-6),
    Fit("slight_kansas_momentum", plain(-0.2, 0), kansas_momentum(16), 2e-5),
    Fit("slight_kansas_heat", plain(-0.2, 0), kansas_heat(16), 2e-5),
    Fit("slight_holtslag_momentum", plain(0, 0.2), holtslag_momentum, 2e-5),
    Fit("slight_holtslag_heat", plain(0, 0.2), holtslag_heat, 2e-5),
    Fit("grachev_momentum", GRACHEV, grachev_momentum, 1e-7),
    Fit("grachev_heat", GRACHEV, grachev_heat, 1e-7),
    Fit("forced_momentum", COARE, kansas_momentum(15), 1e-6, forced),
    Fit("free_momentum", COARE, convective(10.15), 1e-6, free),
    Fit("forced_heat", COARE, kansas_heat(15), 1e-6, forced),
    Fit("free_heat", COARE, convective(34.15), 1e-6, free),
    Fit("forced_first_guess", COARE, kansas_momentum(18), 1e-6, forced),
    Fit("free_first_guess", COARE, convective(10), 1e-6, free),
]


def declaration(fit: Fit) -> str:
    lowest, highest = fit.form.interval
    x = (lowest + highest) / 2 + (highest - lowest) / 2 * np.cos(np.pi * np.arange(0.5, 400) / 400)
    zeta, factor = fit.form.zeta(x), fit.form.factor(x)
    weight = fit.weight(zeta)
    for degree in range(1, 30):
        series = Chebyshev.fit(x, fit.psi(zeta) / factor, degree, w=weight * np.abs(factor))
        polynomial = series.convert(kind=Polynomial)
        if np.max(weight * np.abs(factor * polynomial(x) - fit.psi(zeta))) < fit.tolerance:
            break
    c = [f"({value:.15e}_wp)" for value in polynomial.coef]
    pairs = [" + x*".join(c[k : k + 2]) for k in range(0, len(c), 2)]
    steps = [f"p = {pairs[-1]}", *(f"p = p*x**2 + ({pair})" for pair in reversed(pairs[:-1]))]
    return (
        f"   !> {fit.form.meaning}\n"
        f"   elemental real(wp) function {fit.name}_fit(x) result(p)  ! [1]\n"
        "      real(wp), intent(in) :: x  !! [1]\n\n"
        + "".join(f"      {step}\n" for step in steps)
        + f"   end function {fit.name}_fit"
    )


def main() -> None:
    print(
        "   ! Written by tools/fit_profiles.py. Included, as compilers inline only within a file."
    )
    print("\n\n".join(map(declaration, FITS)))


if __name__ == "__main__":
    main()
