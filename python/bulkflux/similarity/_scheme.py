"""The description of a scheme that the kernel's similarity solver runs."""

from dataclasses import dataclass
from typing import Literal

from bulkflux._base.errors import InputError, choose

# In the order of fortran/schemes/common/similarity_parts.F90
FUNCTIONS = ("kondo", "businger", "linear", "ito")
ROUGHNESSES = ("kondo", "charnock", "smooth", "fixed")
SUBLAYERS = ("kondo", "none", "owen_thomson", "sheppard", "kondo_fit")
BUOYANCIES = ("dry", "moist")

Functions = Literal["kondo", "businger", "linear", "ito"]


@dataclass(frozen=True, kw_only=True)
class Scheme:
    """A choice of parts, to pass as `scheme=` to `fluxes` or `ocean_forcing`.

    Calm air is computed at 0.3 m/s, and air past a critical Richardson number at z/L = 100, where
    the fluxes have all but stopped. Both are flagged CLAMPED.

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
        self._parts()
        if (self.roughness == "charnock") != (self.charnock is not None):
            raise InputError("roughness='charnock' and charnock=, such as 0.018, go together.")
        if self.roughness == "fixed" and not self.roughness_length:
            raise InputError("roughness='fixed' needs roughness_length=, in metres.")
        if self.charnock is not None and not 0 < self.charnock <= 1:
            raise InputError(f"charnock must be above 0 and at most 1, not {self.charnock}.")
        if not 0 <= (self.roughness_length or 0) <= 10:
            raise InputError(f"roughness_length must be 0 to 10 m, not {self.roughness_length}.")

    def _parts(self) -> tuple[tuple[int, ...], tuple[float, float]]:
        """Return the choices and the numbers as the kernel takes them."""
        choices = (
            choose("family of functions", self.functions, FUNCTIONS),
            choose("roughness", self.roughness, ROUGHNESSES),
            choose("sublayer", self.sublayer, SUBLAYERS),
            choose("buoyancy", self.buoyancy, BUOYANCIES),
        )
        return choices, (float(self.charnock or 0), float(self.roughness_length or 0))
