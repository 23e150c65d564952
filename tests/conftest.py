import os
from pathlib import Path

import pytest
from bulkflux._cli import cli
from bulkflux._engine import kernel
from click.testing import CliRunner
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def real_data():
    folder = os.environ.get("BULKFLUX_TEST_DATA")
    if not folder:
        pytest.skip("BULKFLUX_TEST_DATA does not name the folder of real data files")
    return Path(folder)


@pytest.fixture(params=kernel.instruction_sets())
def every_isa(request, monkeypatch):
    """Run the test once on each build that this processor can run."""
    build = kernel.build
    monkeypatch.setattr(kernel, "build", lambda precision="double": build(precision, request.param))


@pytest.fixture
def command():
    """Run the command line; a traceback or an unexpected exit status fails the test."""

    def run(*words, status=0):
        result = CliRunner().invoke(cli, [str(word) for word in words], catch_exceptions=False)
        assert result.exit_code == status, result.stderr
        return result

    return run
