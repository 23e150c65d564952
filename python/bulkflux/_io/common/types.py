"""The arguments and results of every format's reader and writer."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import NDArray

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


@dataclass
class FileInputs:
    """The inputs found in one file, or in several together.

    Outputs under our own names count as inputs here. Each has the attributes `source` (its name in
    the file) and, if known, `units`. One that cannot be used as it stands is a placeholder that
    holds the question to ask.
    """

    name: str
    inputs: dict[str, xr.DataArray]
    all_names: list[str]  # Every name in the file
    ranks: dict[str, int] = field(default_factory=dict)  # How sure each match is; 0 is surest
    notes: list[str] = field(default_factory=list)
    attrs: dict[str, Any] = field(default_factory=dict)  # Of a result of ours
    # Only for tables: their length, and their time, position and station columns as they came
    rows: int | None = None
    labels: dict[str, Text] = field(default_factory=dict)


def placeholder(question: str) -> xr.DataArray:
    return xr.DataArray(np.nan, attrs={QUESTION: question})


def as_text(cells: Any) -> Text:
    return np.asarray(cells, dtype=np.dtypes.StringDType())
