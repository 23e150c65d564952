# Each target makes its own environment in .venv, and installs gfortran if it is missing.
PYTHON ?= python3
BIN := $(CURDIR)/.venv/bin
export PATH := $(BIN):$(PATH)
SOURCES := pyproject.toml meson.build meson.options \
	$(shell find fortran python -type f -not -name '*.pyc')

.PHONY: demo test lint clean

demo: .venv/installed
	$(BIN)/bulkflux example
	@mkdir -p build
	$(BIN)/bulkflux compute examples/buoy.txt --set wind_height=4.1 \
		--set temperature_height=3.7 -o build/fluxes.csv
	@head -n 4 build/fluxes.csv

test: .venv/installed .venv/developer
	$(BIN)/python -m pytest

lint: .venv/installed .venv/developer
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/fortitude check fortran tests

clean:
	rm -rf .venv build dist

.venv/pyvenv.cfg:
	@PYTHON=$(PYTHON) sh tools/require.sh compiler python
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet 'pip>=25.1'

.venv/installed: .venv/pyvenv.cfg $(SOURCES)
	@sh tools/require.sh compiler
	@echo "Building and installing bulkflux; this takes a minute or two."
	$(BIN)/python -m pip install --quiet .
	@touch $@

.venv/developer: .venv/pyvenv.cfg pyproject.toml
	$(BIN)/python -m pip install --quiet --group test --group lint
	@touch $@
