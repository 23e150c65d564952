"""Binary grids with a GrADS description."""
