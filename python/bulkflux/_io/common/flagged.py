"""What to say of the values that a file's own quality flags call bad."""

import re

import xarray as xr

from bulkflux._base import remedies
from bulkflux._base.description import USER, Fact
from bulkflux._io.common.types import ReadOptions, described, with_note

_BAD = re.compile(
    r"(?<!not_)(?<!no_)(bad|fail|missing|invalid|poor|erroneous|reject|malfunction)|not_good"
    r"|out_of_(bounds|range)|^spike(_in|$)"
)


def is_bad(meaning: str) -> bool:
    """Whether one of a flag's meanings says that a value is bad. One that is suspect stays."""
    return bool(_BAD.search(meaning.lower()))


def with_flags_not_applied(array: xr.DataArray, source: str, flags: str) -> xr.DataArray:
    array = described(array, quality=Fact(f"{flags}, not applied"))
    note = f"{source} comes with {flags}, which is not applied"
    return with_note(array, f"{note}: the file does not say which values are bad.")


def with_flagged_count(
    array: xr.DataArray, source: str, flags: Fact, count: str, options: ReadOptions
) -> xr.DataArray:
    """`count` is in words, and empty if there is none."""
    if options.keep_flagged:
        return described(array, quality=Fact(f"{flags.value}; bad values are kept", USER))
    array = described(
        array, quality=flags._replace(value=f"{flags.value}; bad values are left out")
    )
    if not count:
        return array
    return with_note(
        array,
        f"{flags.value} marks {source} as bad at {count}, which are left out; "
        f"{remedies.option('keep_flagged')} keeps them.",
    )
