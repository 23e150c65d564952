"""The formulas and published tables in plain NumPy, as an independent check on the kernel."""
