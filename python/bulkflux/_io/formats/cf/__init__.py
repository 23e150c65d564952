"""What netCDF, Zarr, GRIB and GrADS share: variables described in the manner of CF."""
