"""The arguments and results of every format's reader and writer."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike, NDArray

from bulkflux._base.errors import QUESTION

ROW = "row"  # The axis of a table
Text = NDArray[Any]  # Of strings
SlabCallback = Callable[[xr.Dataset], object]  # Called with each slab once it is computed


@dataclass(frozen=True)
class ReadOptions:
    """What the user says about the files."""

    variables: Mapping[str, str | int | None] = field(default_factory=dict)
    input_units: Mapping[str, str] = field(default_factory=dict)
    units: str = "si"  # The system of values that state no unit
    encoding: str | None = None
    on_rows: Callable[[int], object] = lambda count: None  # Called with the size of each batch


@dataclass(frozen=True)
class WriteOptions:
    names: Sequence[Hashable]  # The variables to write
    on_slab: SlabCallback = lambda slab: None
    labels: Mapping[str, Text] | None = None  # Of a table's rows
    # Only for raw binary:
    real_bytes: int = 4
    missing: float | None = None  # An ordinary value to write where there is no result


@dataclass(frozen=True)
class Variable:
    """A variable or column as a file describes it."""

    name: str
    unit: str = ""
    standard_name: str = ""
    height: float | None = None  # m
    towards: bool = False  # If it is a direction, that to which the wind blows
    column: int | None = None  # From 1


@dataclass(frozen=True)
class Unresolved:
    """An input that cannot be used as it is. It becomes an error only if a call needs it."""

    message: str  # The problem and the remedy

    def as_array(self) -> xr.DataArray:
        """Return the form that it takes in a public Dataset."""
        return xr.DataArray(np.nan, attrs={QUESTION: self.message})


@dataclass
class FileInputs:
    """The inputs found in one file, or in several together.

    Outputs under our own names count as inputs here. Each array has the attributes `source` (its
    name in the file) and, if known, `units`.
    """

    name: str
    inputs: dict[str, xr.DataArray | Unresolved]
    all_names: list[str]
    ranks: dict[str, int] = field(default_factory=dict)  # Of each match of a name; 0 is the best
    notes: list[str] = field(default_factory=list)
    attrs: dict[str, Any] = field(default_factory=dict)  # Only if bulkflux wrote the file
    # Only for tables: their length, and their time, position and station columns as they came
    rows: int | None = None
    labels: dict[str, Text] = field(default_factory=dict)

    def arrays(self) -> dict[str, xr.DataArray]:
        """Return the inputs that are resolved."""
        return {name: a for name, a in self.inputs.items() if isinstance(a, xr.DataArray)}

    def unused_names(self) -> list[str]:
        used = {"", *self.labels}  # A column without a name is not worth a mention.
        for array in self.arrays().values():
            source = array.attrs["source"]
            used.update([source, *source.split(", ")])  # Merged files may differ in the name.
        return [name for name in self.all_names if name not in used]


def as_text(cells: ArrayLike) -> Text:
    return np.asarray(cells, dtype=np.dtypes.StringDType())
