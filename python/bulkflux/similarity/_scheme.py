"""The description of a scheme that the kernel's similarity solver runs."""

from dataclasses import dataclass
from typing import Literal

from bulkflux._base.errors import InputError, choose
from bulkflux._engine import kernel

Functions = Literal["kondo", "businger", "linear", "ito"]


def code_of(part: str, word: str, left_out: str = "") -> int:
    """Return the kernel's number for a choice of one part, or refuse the word."""
    codes = kernel.enumeration(part)
    what = {"functions": "family of functions", "profile": "quantity"}.get(part, part)
    choose(what, word, [name for name in codes if name != left_out])
    return codes[word]


@dataclass(frozen=True, kw_only=True)
class Scheme:
    """A choice of parts, to pass as `scheme=` to `fluxes` or `ocean_forcing`.

    Calm air is computed at 0.3 m/s, and air past a critical Richardson number at z/L = 100, where
    the fluxes are near zero. Both are flagged CLAMPED.

    Parameters
    ----------
    functions
        The family of universal functions.
    roughness
        "kondo" (his eqs. A.1 to A.5, at the same friction velocity); "charnock" (z0 = charnock
        u*^2/g); "smooth" (z0 = 0.111 nu/u*); or "fixed".
    sublayer
        The molecular sublayer's 1/B: "kondo" (his smooth, transitional and rough regimes); "none";
        "owen_thomson"; "sheppard"; or "kondo_fit" (his eqs. 46 and 47, as in "kondo_full").
    charnock
        Charnock's constant.
    roughness_length
        The fixed one, or a floor on any other. It is in metres whatever the call's `units`.
    buoyancy
        Whether the Obukhov length leaves out the vapour, as the source papers do.

    Examples
    --------
    >>> import bulkflux
    >>> scheme = bulkflux.similarity.Scheme(roughness="charnock", charnock=0.032, sublayer="none")
    >>> r = bulkflux.fluxes(wind_speed=8, air_temperature=0, relative_humidity=100, sst=0,
    ...                     scheme=scheme, outputs=["drag_coefficient"])
    >>> print(f"{1000 * r.drag_coefficient:.2f}")
    1.48
    """

    __module__ = "bulkflux.similarity"

    functions: Functions = "kondo"
    roughness: Literal["kondo", "charnock", "smooth", "fixed"] = "kondo"
    sublayer: Literal["kondo", "none", "owen_thomson", "sheppard", "kondo_fit"] = "kondo"
    charnock: float | None = None
    roughness_length: float | None = None
    buoyancy: Literal["dry", "moist"] = "dry"

    def __post_init__(self) -> None:
        self._parameters()
        if (self.roughness == "charnock") != (self.charnock is not None):
            raise InputError("roughness='charnock' and charnock=, such as 0.018, go together.")
        if self.roughness == "fixed" and not self.roughness_length:
            raise InputError("roughness='fixed' needs roughness_length=, in metres.")
        if self.charnock is not None and not 0 < self.charnock <= 1:
            raise InputError(f"charnock must be above 0 and at most 1, not {self.charnock}.")
        if not 0 <= (self.roughness_length or 0) <= 10:
            raise InputError(f"roughness_length must be 0 to 10 m, not {self.roughness_length}.")

    def _parameters(self) -> list[float]:
        """Return the parts as the kernel takes them."""
        parts = {
            "functions": code_of("functions", self.functions),
            "roughness": code_of("roughness", self.roughness),
            "sublayer": code_of("sublayer", self.sublayer),
            "buoyancy": code_of("buoyancy", self.buoyancy),
            "charnock": self.charnock or 0,
            "roughness_length": self.roughness_length or 0,
        }
        return [float(parts[name]) for name in kernel.enumeration("part")]
