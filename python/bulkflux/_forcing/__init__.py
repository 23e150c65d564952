"""The whole forcing procedure, as a TOML file describes it."""
