"""netCDF 3 and 4."""
