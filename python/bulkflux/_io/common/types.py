"""The arguments and results of every format's reader and writer."""

import re
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import xarray as xr

from bulkflux._base.description import Description, Fact, description_in
from bulkflux._base.errors import QUESTION
from bulkflux._io.common.column import Column
from bulkflux._io.common.makers import Meaning

ROW = "row"  # The axis of a table
TIME = "time"  # Among the user's `variables`: the one that holds the times
INTERVALS = ("instant", "start", "middle", "end", "running")  # What a value's time marks
SPAN = "bulkflux_span"  # A coordinate while reading: the seconds that a value covers
SlabCallback = Callable[[xr.Dataset], object]  # Called with each slab once it is computed


@dataclass(frozen=True)
class ReadOptions:
    """What the user says about the files."""

    variables: Mapping[str, str | int | None] = field(default_factory=dict)
    input_units: Mapping[str, str] = field(default_factory=dict)
    units: str = "si"  # The system of values that state no unit
    encoding: str | None = None
    depth: float | None = None  # m
    keep_flagged: bool = False
    blank_ice: bool = False
    interpolate: bool = False
    intervals: Mapping[str, str] = field(default_factory=dict)  # One of INTERVALS for an input
    labels: tuple[str, ...] = ()  # Further columns of a table to keep as text
    apart: bool = False  # Each input keeps its own times and grid.
    spool: bool = False  # Long tables wait on disk, and are lazy.
    on_rows: Callable[[int], object] = lambda count: None  # Called with the size of each batch


@dataclass(frozen=True)
class WriteOptions:
    names: Sequence[Hashable]  # The variables to write
    on_slab: SlabCallback = lambda slab: None
    labels: Mapping[str, Column] | None = None  # Of a table's rows
    compress: bool = True
    # Only for raw binary:
    real_bytes: int = 4
    missing: float | None = None  # An ordinary value to write where there is no result


@dataclass(frozen=True)
class Variable:
    """A variable or column as a file describes it."""

    name: str
    unit: str = ""
    standard_name: str = ""
    height: float | None = None  # m; NaN if the file gives several
    towards: bool = False  # If it is a direction, that to which the wind blows
    column: int | None = None  # From 1
    statistic: str = ""  # Over time, in CF's word: "mean", "maximum" and so on
    missing: tuple[float, ...] = ()  # The codes that a table declares
    flag_column: int | None = None  # That of its quality flags, in a table
    bad_flags: tuple[float, ...] = ()
    maker: str = ""  # Whose conventions give it a meaning
    meaning: Meaning | None = None


@dataclass(frozen=True)
class Unresolved:
    """An input that cannot be used as it is. It becomes an error only if a call needs it."""

    message: str  # The problem and the remedy
    weak: bool = False  # It gives way to another form of the input, as a gust does to components.
    sources: tuple[str, ...] = ()  # The variables that were recognised as this input

    def as_array(self) -> xr.DataArray:
        """Return the form that it takes in a public Dataset."""
        return xr.DataArray(np.nan, attrs={QUESTION: self.message})


@dataclass
class FileInputs:
    """The inputs found in one file, or in several together.

    Outputs under our own names count as inputs here. Each array has a Description, and the
    attributes `source` (its name in the file) and, if known, `units`.
    """

    name: str
    inputs: dict[str, xr.DataArray | Unresolved]
    all_names: list[str]
    ranks: dict[str, int] = field(default_factory=dict)  # Of each match of a name; 0 is the best
    notes: list[str] = field(default_factory=list)
    attrs: dict[str, Any] = field(default_factory=dict)  # Only if bulkflux wrote the file
    is_climatology: bool = False
    # Only for tables: their length, and their time, position and station columns as they came
    rows: int | None = None
    labels: dict[str, Column] = field(default_factory=dict)

    def arrays(self) -> dict[str, xr.DataArray]:
        """Return the inputs that are resolved."""
        return {name: a for name, a in self.inputs.items() if isinstance(a, xr.DataArray)}

    def questions(self, names: Iterable[str]) -> list[str]:
        values = (self.inputs.get(name) for name in names)
        return [value.message for value in values if isinstance(value, Unresolved)]

    def unused_names(self) -> list[str]:
        used = {"", *self.labels}  # A column without a name is not worth a mention.
        used.update(n for v in self.inputs.values() if isinstance(v, Unresolved) for n in v.sources)
        for array in self.arrays().values():
            source = array.attrs["source"]
            flags = description_of(array).quality
            used.update(re.findall(r"\w+", flags.value) if flags else ())
            used.update([source, *source.split(", ")])  # Merged files may differ in the name.
        return [name for name in self.all_names if name not in used]


def description_of(array: xr.DataArray) -> Description:
    return description_in(array.attrs) or Description()


def described(
    array: xr.DataArray, **changes: Fact | str | bool | tuple[str, ...] | None
) -> xr.DataArray:
    """Return an array with some members of its description replaced."""
    description = description_of(array)._replace(**changes)  # type: ignore[arg-type]
    comment = {"comment": "; ".join(description.remarks)} if description.remarks else {}
    return array.assign_attrs(description.as_attribute() | comment)


def with_remark(array: xr.DataArray, remark: str) -> xr.DataArray:
    return described(array, remarks=(*description_of(array).remarks, remark))


def with_note(array: xr.DataArray, note: str) -> xr.DataArray:
    return described(array, notes=(*description_of(array).notes, note))
