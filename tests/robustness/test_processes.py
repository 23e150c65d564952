"""Forks, interrupts, very large arrays and damaged files."""

import gc
import multiprocessing
import os
import signal
import subprocess
import sys

import numpy as np
import pytest
from bulkflux import fluxes
from bulkflux._engine import run
from support import ROOT, TYPICAL_DAY, assert_same_bits, ocean_points


def on_threads(_):
    return dict(fluxes(ocean_points(200_000), scheme="ncar", threads=2))


@pytest.mark.skipif(not hasattr(os, "fork"), reason="there is no fork here")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_the_same_bits_after_fork():
    before = on_threads(0)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert_same_bits(pool.apply_async(on_threads, [0]).get(120), before)


@pytest.mark.parametrize("threads", [1, 2])
def test_ctrl_c_stops_a_long_call(threads, monkeypatch, request):
    # A process in the background starts with the signal ignored.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    request.addfinalizer(lambda: signal.signal(signal.SIGINT, before))
    gc.disable()  # Python discards an interrupt that lands in the collector's callbacks.
    request.addfinalizer(gc.enable)
    calls, call_kernel = [], run.call_kernel

    def interrupted(*arguments):
        calls.append(call_kernel(*arguments))
        if len(calls) == 3:
            signal.raise_signal(signal.SIGINT)
        return {}

    monkeypatch.setattr(run, "call_kernel", interrupted)
    with pytest.raises(KeyboardInterrupt):
        fluxes(TYPICAL_DAY, sst=np.broadcast_to(20.0, 10**8), outputs="flag", threads=threads)
    assert len(calls) < 500  # Of 1526


@pytest.mark.large
def test_more_than_2_to_the_31_points():
    """It runs apart, since its flags alone take 2 GB."""
    program = """if True:
        import bulkflux, numpy as np
        rows = 2**15 + 1
        wind, mask = np.full((rows, 1), 8.0), np.zeros(2**16, bool)
        wind[-1], mask[-1] = 500, True
        flag = bulkflux.fluxes(wind_speed=wind, air_temperature=18, relative_humidity=75, sst=20,
                               mask=mask, outputs="flag", scheme="large_pond").flag
        print(flag.size > 2**31, flag[-2:, -2:].tolist())
    """
    done = subprocess.run(
        [sys.executable, "-c", program], capture_output=True, text=True, check=True
    )
    assert done.stdout == "True [[1, 0], [1, 2]]\n" and "index (32768, 65535)" in done.stderr


@pytest.mark.skipif(sys.platform != "linux", reason="the caps on time and memory are Linux's")
def test_damaged_files_are_read_or_refused():
    done = subprocess.run(
        [sys.executable, ROOT / "tests/helpers/fuzz.py", "100"], capture_output=True, text=True
    )
    assert done.stdout == "600 files, 0 faults\n", done.stdout + done.stderr
