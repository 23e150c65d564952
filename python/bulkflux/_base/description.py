"""What is known of a field from a file, and where each fact came from.

It travels as one attribute of text, so that it survives whatever xarray does to the array.
"""

import json
from collections.abc import Hashable, Mapping
from typing import Any, NamedTuple

DESCRIPTION = "bulkflux_description"
# The origins of a fact. One from a maker's conventions has the maker's name instead.
FILE, USER, ASSUMED = "the file", "the user", "assumed"


class Fact(NamedTuple):
    value: Any
    origin: str = FILE


class Interval(NamedTuple):
    """The time that a value stands for."""

    method: str  # "instant", "mean" or "total"; a total has been turned into a rate.
    seconds: float | None = None  # Its length, if that is fixed and known
    stamp: str = ""  # Where its time lies in it: "start", "middle" or "end"

    def __str__(self) -> str:
        length = f" over {self.seconds / 3600:g} h" if self.seconds else ""
        return self.method + length + (f", stamped at the {self.stamp}" if self.stamp else "")


class Description(NamedTuple):
    source: str = ""  # Its name in the file
    unit: Fact | None = None
    height: Fact | None = None  # m above the sea; a depth is negative.
    missing: Fact | None = None  # The codes that marked its gaps, in words
    quality: Fact | None = None  # What was done with its flags, in words
    interval: Fact | None = None  # An Interval
    grid: Fact | None = None  # Its axes, in words
    direction: Fact | None = None  # The convention in the file, in words
    remarks: tuple[str, ...] = ()  # How it was taken
    notes: tuple[str, ...] = ()  # What a user must hear if it is used
    # Notes that hold only for some calls: unless the ice is an input, or the gaps are filled
    ice: str = ""
    gaps: str = ""
    # What is still to be done: the snow added to a rain, or a wind turned from the grid's axes
    rain_only: bool = False
    along_grid: bool = False

    def facts(self) -> dict[str, Fact]:
        return {name: fact for name, fact in self._asdict().items() if isinstance(fact, Fact)}

    def as_attribute(self) -> dict[str, str]:
        known = {name: value for name, value in self._asdict().items() if value}
        return {DESCRIPTION: json.dumps(known, ensure_ascii=False)}


def description_in(attrs: Mapping[Hashable, Any]) -> Description | None:
    """Return None for a field that did not come through `read`."""
    try:
        known = json.loads(attrs[DESCRIPTION])
        for name, value in known.items():
            if isinstance(value, list):
                known[name] = tuple(value) if name in ("remarks", "notes") else Fact(*value)
        if interval := known.get("interval"):
            known["interval"] = Fact(Interval(*interval.value), interval.origin)
        return Description(**known)
    except (KeyError, ValueError, TypeError, AttributeError):
        return None
