"""The compiled kernel, once for each instruction set and precision."""
