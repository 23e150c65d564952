"""What a call returns for plain arrays, and the bits of its flag."""

from collections.abc import Iterator, Mapping
from enum import IntFlag
from types import MappingProxyType
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bulkflux._base.errors import listed


class Flag(IntFlag):
    """The bits of each point's `flag`.

    >>> from bulkflux import Flag, fluxes
    >>> r = fluxes(wind_speed=[8, 60], air_temperature=18, relative_humidity=75, sst=20)
    >>> (r.flag & Flag.CLAMPED) != 0
    array([False,  True])
    """

    __module__ = "bulkflux"

    MISSING = 1  # An input is NaN or masked, or the point is land.
    INVALID = 2  # An input is physically impossible.
    CLAMPED = 4  # Outside the scheme's range; computed with the clamp.
    NOT_CONVERGED = 8  # The scheme's iteration reached its limit.


class Fluxes(Mapping[str, Any]):
    """A read-only mapping from output names to arrays, which are also its attributes.

    `units` maps each name to its unit, and `attrs` records the scheme and the options.
    Calls return it; it is not made by hand.
    """

    __module__ = "bulkflux"
    __slots__ = ("_arrays", "_attrs", "_units")

    def __init__(
        self, arrays: dict[str, NDArray[Any]], units: dict[str, str], attrs: dict[str, Any]
    ) -> None:
        self._arrays, self._units, self._attrs = arrays, units, attrs

    @property
    def units(self) -> Mapping[str, str]:
        return MappingProxyType(self._units)

    @property
    def attrs(self) -> Mapping[str, Any]:
        return MappingProxyType(self._attrs)

    def __getitem__(self, name: str) -> Any:
        if name not in self._arrays:
            raise KeyError(self._absent(name))
        array = self._arrays[name]
        return array if array.ndim else array[()]

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        if name not in self._arrays:
            raise AttributeError(self._absent(name))
        return self[name]

    def _absent(self, name: object) -> str:
        return f"{name!r} is not among {listed(self)}; other outputs come with outputs=[...]"

    def __iter__(self) -> Iterator[str]:
        return iter(self._arrays)

    def __len__(self) -> int:
        return len(self._arrays)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self]

    def __repr__(self) -> str:
        width = max(map(len, self))
        lines = [f"Fluxes ({self._attrs['scheme']})"]
        for name, array in self._arrays.items():
            values = np.array2string(array.ravel("K")[:7].squeeze(), precision=5, threshold=7)
            if array.ndim > 1 or array.size > 7:
                values = f"shape {array.shape}"
            unit = "" if self._units[name] == "1" else self._units[name]
            lines.append(f"  {name:{width}}  {values} {unit}".rstrip())
        return "\n".join(lines)
