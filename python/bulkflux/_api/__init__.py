"""The public functions that compute."""
