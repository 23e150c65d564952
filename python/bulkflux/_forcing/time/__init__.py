"""From the times of the data to those of a model."""
