"""From the grids of the data to that of a model."""
