"""The compiled kernel, and how a call on plain arrays is planned and run."""
