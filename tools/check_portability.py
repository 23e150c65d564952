"""Build the single file for ARM, for Windows and with flang, and run the Fortran checks on each.

Arguments: the single file, and then any of arm, windows and flang; by default, all.
"""

import re
import shutil
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT / "tests" / "helpers"))

from support import shell, write_files_for_checks  # noqa: E402

GNU = "-O3 -fno-trapping-math -frecursive -static"
FLANG = shutil.which("flang-new-19") or "flang"
# The compiler with its flags, and the command that runs a program
TARGETS = {
    "arm": (f"aarch64-linux-gnu-gfortran {GNU}", "qemu-aarch64"),
    "windows": (f"x86_64-w64-mingw32-gfortran-posix {GNU}", "wine"),
    "flang": (f"{FLANG} -O3 -mmlir -allow-assumed-rank", ""),
}


def passes(target: str, source: Path, folder: Path) -> bool:
    compiler, runner = TARGETS[target]
    wine = {"WINEPREFIX": str(folder / "wine"), "WINEDEBUG": "-all"}
    write_files_for_checks(folder)
    shell(f"{compiler} -c '{source}' -o bulkflux.o", folder)
    verdicts = []
    for name in ("checks", "si_checks"):
        shell(f"{compiler} -O0 '{ROOT}/tests/library/{name}.f90' bulkflux.o -o {name}.exe", folder)
        printed = shell(f'{runner} ./{name}.exe; echo "exit status $?"', folder, **wine)
        passed = re.match(r"(\d+ checks passed)\nexit status 0\n", printed)
        print(f"{target}, {name}: {passed[1] if passed else printed}", flush=True)
        verdicts.append(passed)
    if runner == "wine":
        shell("wineserver --wait", folder, **wine)  # It writes to the folder as it ends.
    return all(verdicts)


def main(source: str, *targets: str) -> None:
    failed = []
    for target in targets or TARGETS:
        with tempfile.TemporaryDirectory() as folder:
            if not passes(target, Path(source).resolve(), Path(folder)):
                failed.append(target)
    if failed:
        raise SystemExit(f"Failed: {', '.join(failed)}")


if __name__ == "__main__":
    main(*sys.argv[1:])
