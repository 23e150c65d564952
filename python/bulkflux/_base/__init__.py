"""What every other part uses: errors, units, quantities, calendars, axes and results."""
