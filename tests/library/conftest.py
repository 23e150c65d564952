import shutil
import subprocess
import sys
from functools import cache

import pytest
from support import ROOT, shell


@pytest.fixture(scope="session")
def single_file(tmp_path_factory):
    """A function of some flags that returns a folder with bulkflux.o and its modules."""
    if not shutil.which("gfortran"):
        pytest.skip("gfortran is not installed")
    source = tmp_path_factory.mktemp("single_file") / "bulkflux.F90"
    subprocess.run([sys.executable, "-B", ROOT / "tools" / "single_file.py", source], check=True)

    @cache
    def compiled(flags, compiler="gfortran"):
        folder = tmp_path_factory.mktemp("compiled")
        shell(f"{compiler} {flags} -c '{source}' -o bulkflux.o", folder)
        return folder

    return compiled
