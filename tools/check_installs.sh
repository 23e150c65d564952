#!/bin/sh
# Try the other ways to install, outside the checkout and in a clean environment:
# the wheel that `make wheel` built from the sdist, with the oldest NumPy and no Fortran tools,
# and then the last commit as a git URL, built by flang.
set -eu
root=$(pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
bin=$work/env/bin
python -m venv --without-pip "$work/env"
install() { python -m pip --python "$bin/python" install --quiet "$@"; }
main_job() {
    (cd "$work" && PATH=$bin bulkflux compute "$root/examples/data/buoy.txt" -o fluxes.csv)
    test "$(wc -l < "$work/fluxes.csv")" -eq 49
}
tests() { "$bin/python" -m pytest -q -p no:cacheprovider -m "not library and not large" "$@"; }

install dist/*.whl 'numpy==2.0.*' --group test
main_job
"$bin/python" - <<'PYTHON'
import sys
import bulkflux
runtimes = [line.split()[-1] for line in open("/proc/self/maps") if "libgfortran" in line]
assert runtimes and all(path.startswith(sys.prefix) for path in runtimes), runtimes
PYTHON
tests tests/api tests/contract/test_stored_files.py

FC=$(command -v flang-new-19 || command -v flang) \
    install --no-deps --force-reinstall -Csetup-args=-Dinstruction_set=baseline "git+file://$root"
"$bin/bulkflux" info | grep flang
main_job
tests tests/cli/test_example.py  # `make check-flags` tests every scheme under flang.
