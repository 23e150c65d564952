"""Results as pint quantities, in the caller's own registry."""

import re
from collections.abc import Callable

from bulkflux._base.arrays import Value
from bulkflux._base.errors import InputError

QuantityType = Callable[[Value, str], object]
# Where pint spells a unit otherwise.
_SYMBOLS = {
    "1": "dimensionless", "%": "percent", "1e-3": "g/kg", "psu": "g/kg", "h": "hour",
    "h-1": "hour-1",
}  # fmt: skip


def as_quantity(quantity: QuantityType, values: Value, unit: str) -> object:
    """`unit` is one of our spellings, or pint's own."""
    if re.search(r"\b(ly|cal)\b|/\d", unit):  # Its calorie is another, and ly is a light year.
        raise InputError(f"pint has no unit equal to our {unit!r}; pass the magnitude instead.")
    spelling = unit
    if not re.search(r"[*/]", unit):
        words = (_SYMBOLS.get(word, word) for word in unit.split())
        spelling = "*".join(re.sub(r"(?<=[a-zA-Z])(-?\d)$", r"**\1", word) for word in words)
    return quantity(values, spelling)
