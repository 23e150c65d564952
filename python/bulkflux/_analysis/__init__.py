"""Comparison of schemes, validation of other code, and plots."""
