"""Files that describe themselves: netCDF, Zarr and GRIB."""
