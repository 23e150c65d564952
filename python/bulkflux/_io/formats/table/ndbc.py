"""The standard meteorological files of NOAA's National Data Buoy Center.

Their missing codes (MM, 99.0, 999, 9999.0) need no rule of their own: each is impossible in its
column.
"""

from dataclasses import replace

from bulkflux._io.formats.table.header import Layout

# Files before 2007 state no units.
_UNITS = {
    "WD": "degT", "WDIR": "degT", "WSPD": "m/s", "WVHT": "m", "BAR": "hPa", "PRES": "hPa",
    "ATMP": "degC", "WTMP": "degC", "DEWP": "degC",
}  # fmt: skip
CENTURY = 1900  # Only files before 1999 have years of two digits.


def is_ndbc(layout: Layout) -> bool:
    names = [column.name.upper() for column in layout.columns]
    starts = (["YY", "MM", "DD", "HH"], ["YYYY", "MM", "DD", "HH"])
    return names[:4] in starts and "WSPD" in names


def with_units(layout: Layout) -> Layout:
    columns = [replace(c, unit=c.unit or _UNITS.get(c.name.upper(), "")) for c in layout.columns]
    return replace(layout, columns=columns)


def optional_columns(layout: Layout) -> int:
    """Return how many last columns a row may lack: TIDE began part way through 2000."""
    return 1 if layout.columns[-1].name.upper() == "TIDE" else 0
