# Each target makes its own environment in .venv, and installs gfortran if it is missing.
PYTHON ?= python3
BIN := $(CURDIR)/.venv/bin
export PATH := $(BIN):$(PATH)
SOURCES := pyproject.toml meson.build meson.options tools/single_file.py \
	$(shell find fortran python -type f -not -name '*.pyc')

.PHONY: demo test lint bench generate docs figures single-file wheel check-flags check-library \
	check-installs check-minimum check-portability clean

demo: .venv/installed
	$(BIN)/bulkflux example
	@mkdir -p build
	$(BIN)/bulkflux compute examples/data/buoy.txt --set wind_height=4.1 --set temperature_height=3.7 \
		-o build/fluxes.csv
	@head -n 4 build/fluxes.csv

test: .venv/installed .venv/with-test
	$(BIN)/python -m pytest -n auto --maxprocesses 4 -m "not library and not large"

# The tests that compile the Fortran and C library, or need much memory
check-library: .venv/installed .venv/with-test
	$(BIN)/python -m pytest -m "(library or large) and not flags"

check-flags: .venv/installed .venv/with-test
	@sh tools/require.sh flang
	$(BIN)/python -m pytest -m flags

lint: .venv/installed .venv/with-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache --no-logo
	$(BIN)/python tools/generate.py --check
	$(BIN)/fortitude check fortran python examples tests benchmarks

bench: .venv/installed .venv/with-bench
	$(BIN)/python benchmarks/kernel.py $(FORTRAN_PEERS)
	$(BIN)/python benchmarks/files.py
	$(BIN)/python benchmarks/forcing.py

# After a change to the table of quantities, to an enumeration or to the set of Fortran files
generate:
	$(PYTHON) tools/generate.py
	$(MAKE) .venv/installed
	$(BIN)/python -X utf8 tools/write_reference.py > docs/reference.md
	$(BIN)/python tests/contract/interface.py > tests/contract/unreleased.txt
	$(BIN)/python tools/write_validation.py

# The manual as a site. Any warning is an error, and so is a broken link or anchor.
docs: .venv/installed .venv/with-docs
	rm -rf build/site build/doctrees
	$(BIN)/sphinx-build --quiet --fail-on-warning --doctree-dir build/doctrees docs build/site
	@echo "Open build/site/index.html"

figures: generate
	$(BIN)/python tools/draw_figures.py
	$(BIN)/python tools/draw_tutorials.py

single-file:
	$(PYTHON) -B tools/single_file.py dist/bulkflux.F90 $(PRECISION)

# The sdist, and from it a wheel that carries the Fortran runtime
wheel: .venv/with-wheel
	@sh tools/require.sh compiler
	rm -rf dist/*.whl dist/*.tar.gz build/unrepaired
	$(BIN)/python -m build --outdir build/unrepaired
	$(BIN)/auditwheel repair --wheel-dir dist build/unrepaired/*.whl
	mv build/unrepaired/*.tar.gz dist

check-installs: wheel
	@sh tools/require.sh flang
	sh tools/check_installs.sh

# The oldest version of each library that pyproject.toml allows. CI does not run this.
check-minimum: .venv/with-minimum
	@sh tools/require.sh compiler
	$(BIN)/python tools/check_minimum.py

# The Fortran checks on ARM and Windows, both emulated, and with flang. CI does not run this.
check-portability: .venv/installed single-file
	@sh tools/require.sh arm windows flang
	$(BIN)/python tools/check_portability.py dist/bulkflux.F90

clean:
	rm -rf .venv build dist

.venv/ready:
	@PYTHON=$(PYTHON) sh tools/require.sh compiler python
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet 'pip>=25.1'
	@touch $@

.venv/installed: .venv/ready $(SOURCES)
	@sh tools/require.sh compiler
	@echo "Building and installing bulkflux; this takes a minute or two."
	$(BIN)/python -m pip install --quiet .
	@touch $@

.venv/with-%: .venv/ready pyproject.toml
	$(BIN)/python -m pip install --quiet --group $*
	@touch $@
