"""What a call returns for numbers and arrays."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, NoReturn

from bulkflux._base.arrays import Array
from bulkflux._base.errors import listed

if TYPE_CHECKING:
    from bulkflux._base.output_attributes import OutputAttributes
else:
    OutputAttributes = dict[str, Any]

Attributes = Mapping[str, str | float]


class Fluxes(OutputAttributes):
    """A read-only dictionary from output names to arrays, which are also its attributes.

    `units` maps each name to its unit, and `attrs` records the scheme and the options.
    `pandas.DataFrame(result)` makes a table of it. Calls return it; it is not made by hand.
    """

    __module__ = "bulkflux"
    __slots__ = ("_arrays", "_attrs", "_sources", "_units")

    def __new__(cls, *arguments: Any) -> Any:
        """What rebuilds a dictionary from its items, as dataclasses.asdict, gets a plain one."""
        return dict(*arguments) if len(arguments) == 1 else dict.__new__(cls)

    def __init__(
        self,
        arrays: dict[str, Array],
        units: Mapping[str, str],
        attrs: Attributes,
        wrapped: Mapping[str, Any] | None = None,
        sources: tuple[str, ...] = (),
    ) -> None:
        """`wrapped` has the arrays in the caller's container. `sources` are the inputs' files."""
        self._arrays, self._units, self._attrs, self._sources = arrays, units, attrs, sources
        dict.__init__(self, wrapped or {n: a if a.ndim else a[()] for n, a in arrays.items()})

    @property
    def units(self) -> Mapping[str, str]:
        return MappingProxyType(self._units)

    @property
    def attrs(self) -> Attributes:
        return MappingProxyType(self._attrs)

    def __missing__(self, name: str) -> NoReturn:
        raise KeyError(self._absent(name))

    if not TYPE_CHECKING:  # So that a type checker refuses a name that is no output

        def __getattr__(self, name: str) -> Any:
            if name.startswith("_"):
                raise AttributeError(name)
            if name not in self:
                raise AttributeError(self._absent(name))
            return self[name]

    def _absent(self, name: object) -> str:
        return f"{name!r} is not among {listed(self)}; other outputs come with outputs=[...]"

    def _refuse_change(self, *_: object, **__: object) -> NoReturn:
        raise TypeError("A Fluxes is read-only. Change a copy: dict(result).")

    __setitem__ = __delitem__ = __ior__ = _refuse_change
    clear = pop = popitem = setdefault = update = _refuse_change

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return Fluxes, (self._arrays, self._units, self._attrs, dict(self), self._sources)

    def __setstate__(self, state: tuple[None, dict[str, Any]]) -> None:
        """Load a pickle of format version 1."""
        Fluxes.__init__(self, state[1]["_arrays"], state[1]["_units"], state[1]["_attrs"])

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self]

    def __repr__(self) -> str:
        from bulkflux._base.result_display import as_text

        return as_text(self._arrays, self._units, self._attrs)

    def _repr_pretty_(self, printer: Any, _: bool) -> None:
        printer.text(repr(self))

    def _repr_html_(self) -> str:
        from bulkflux._base.result_display import as_html

        return as_html(self._arrays, self._units, self._attrs)
