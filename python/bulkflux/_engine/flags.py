"""The bits of each point's flag."""

from enum import IntFlag

from bulkflux._engine import kernel

_BITS = kernel.enumeration("flag")


class Flag(IntFlag):
    """The bits of each point's `flag`.

    >>> from bulkflux import Flag, fluxes
    >>> r = fluxes(wind_speed=[8, 60], air_temperature=18, relative_humidity=75, sst=20)
    >>> (r.flag & Flag.CLAMPED) != 0
    array([False,  True])
    """

    __module__ = "bulkflux"

    MISSING = _BITS["missing"]  # An input is NaN or masked, or the point is land.
    INVALID = _BITS["invalid"]  # An input is physically impossible.
    CLAMPED = _BITS["clamped"]  # Outside the scheme's range; computed with the clamp.
    NOT_CONVERGED = _BITS["not_converged"]  # The scheme's iteration reached its limit.
    EXTRAPOLATED = _BITS["extrapolated"]  # As published, but beyond the scheme's fits or meaning.
    FILLED = _BITS["filled"]  # An input was missing, and has its value from fill_gaps.
