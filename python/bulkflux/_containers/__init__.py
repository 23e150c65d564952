"""Units, masks and axes: taken off a caller's values, and put back on the results."""
