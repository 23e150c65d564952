"""Time the kernel beside its peers, and rewrite the figures of docs/performance.md."""

import contextlib
import subprocess
import sys
import tempfile
import time
import timeit
import warnings
from collections.abc import Mapping
from functools import partial
from typing import Any
from unittest import mock

import bulkflux
import numpy as np
import peers
import points
from bulkflux._engine import kernel
from matplotlib.figure import Figure
from peers import Call
from report import DOCS, figure, machine, publish, table

COUNT = 1_000_000
SIMPLE = ["kondo", "kara", "large_pond"]
ITERATING = ["ncar", "ecmwf", "coare3p5", "coare3p6"]
OTHERS = [name for name in bulkflux.SCHEMES if name not in (*SIMPLE, *ITERATING)]
HEIGHTS = {"wind_height": 4.0, "temperature_height": 3.0}
PEERS = {
    "ncar": "AirSeaFluxCode",
    "ecmwf": "AirSeaFluxCode",
    "coare3p5": "pycoare",
    "coare3p6": "pycoare",
}

Times = dict[tuple[str, str], float]  # By scheme and variant, in ns for each point


def ours(
    data: points.Points, scheme: str, isa: str = kernel.ISA, fresh: bool = False, **more: Any
) -> Call:
    options = {"scheme": scheme, "cool_skin": "coare" in scheme, "threads": 1} | more
    call = partial(bulkflux.fluxes, data, **options)
    call = call if fresh else partial(call, out=call())
    if isa == kernel.ISA:
        return call

    def on_another_build(build: Any = kernel.build) -> object:
        with mock.patch.object(kernel, "build", lambda precision="double": build(precision, isa)):
            return call()

    return on_another_build


def best_of(calls: Mapping[Any, Call], rounds: int) -> dict[Any, float]:
    """Return each call's least time in seconds. They take turns, so all meet the same noise."""
    best = dict.fromkeys(calls, np.inf)
    for _ in range(rounds):
        for name, call in calls.items():
            start = time.perf_counter()
            call()
            best[name] = min(best[name], time.perf_counter() - start)
    return best


def variants(
    scheme: str, sea: points.Points, grid: points.Points | None
) -> dict[tuple[str, str], Call]:
    """Return the calls of a scheme's line in the table."""
    if scheme.startswith("sea_ice"):
        sea, grid = points.over_ice(sea), None
    calls = {isa: ours(sea, scheme, isa) for isa in kernel.instruction_sets()}
    calls["fresh"] = ours(sea, scheme, fresh=True)
    calls["heights"] = ours(sea, scheme, fresh=True, **HEIGHTS)
    calls["single"] = ours(sea, scheme, precision="single")
    calls["threads"] = ours(sea, scheme, threads=2)
    calls["land"] = ours(points.with_land(sea), scheme)
    if grid:
        calls["grid"] = ours(grid, scheme)
    return {(scheme, variant): call for variant, call in calls.items()}


def measure() -> Times:
    sea, grid = points.ocean(COUNT), points.real_grid()
    calls = {("kondo", name): call for name, call in peers.native_calls(sea, kernel.ISA).items()}
    calls["kondo", "masked"] = ours(sea, "kondo", mask=np.ones(COUNT))  # As `bulk` must be
    calls["kondo", "NumPy"] = peers.numpy_kondo(sea)
    for scheme in [*SIMPLE, *ITERATING]:
        calls |= variants(scheme, sea, grid)
    slow = {
        ("ncar", "peer"): peers.air_sea_flux_code("NCAR", sea),
        ("ecmwf", "peer"): peers.air_sea_flux_code("ecmwf", sea),
        ("coare3p5", "peer"): peers.pycoare_call("coare_35", sea),
        ("coare3p6", "peer"): peers.pycoare_call("coare_36", sea),
    }
    seconds = best_of(slow, 3)
    for schemes, rounds in (SIMPLE, 200), (ITERATING, 50):
        seconds |= best_of({k: v for k, v in calls.items() if k[0] in schemes}, rounds)
    for scheme in OTHERS:  # One at a time, since each call keeps its outputs
        seconds |= best_of(variants(scheme, sea, grid), 6)
    sizes = {"grid": len(grid["sst"])} if grid else {}
    return {key: 1e9 * seconds[key] / sizes.get(key[1], COUNT) for key in calls | seconds}


def one_point() -> tuple[float, float]:
    """Return the microseconds of one point of COARE 3.5, and of pycoare's."""
    point = points.ocean(1)
    numbers: Any = {name: float(value[0]) for name, value in point.items()}
    calls = ours(numbers, "coare3p5", fresh=True), peers.pycoare_call("coare_35", point)
    mine, theirs = (1e6 * min(timeit.repeat(call, number=1, repeat=300)) for call in calls)
    return mine, theirs


def python(program: str) -> float:
    return float(
        subprocess.run([sys.executable, "-c", program], capture_output=True, check=True).stdout
    )


def import_times() -> list[float]:
    program = (
        "import time; t = time.perf_counter(); import {}; print(1e3 * (time.perf_counter() - t))"
    )
    rounds = [[python(program.format(name)) for name in ("bulkflux", "numpy")] for _ in range(20)]
    return list(np.min(rounds, axis=0))


def extra_memory(wind: str) -> float:
    """Return the megabytes that a call on 2e7 points takes beyond its outputs, on two threads."""
    return python(f"""if True:
        import bulkflux, numpy as np
        def size(key):
            return next(1024 * int(s.split()[1]) for s in open("/proc/self/status") if key in s)
        wind = {wind}
        before = size("VmRSS")
        r = bulkflux.fluxes(wind_speed=wind, air_temperature=wind, sst=wind, dew_point=5, threads=2)
        print((size("VmHWM") - before - sum(a.nbytes for a in r.values())) / 1e6)""")


def by_size() -> str:
    rows = []
    for power in range(9):
        count = 10**power
        data = {
            n: np.resize(v, count)
            for n, v in points.ocean(min(count, COUNT)).items()
            if n in points.NAMES
        }
        calls = {
            s: partial(bulkflux.fluxes, data, scheme=s, threads=1) for s in ("kondo", "coare3p5")
        }
        calls["threads"] = partial(bulkflux.fluxes, data, threads=2)
        seconds = best_of(calls, int(np.clip(1e7 / count, 3, 300)))
        rows.append([f"{count:,}", *(figure(1e9 * value / count) for value in seconds.values())])
    return table(["Points", "kondo", "coare3p5, no skin", "kondo, two threads"], rows)


def by_scheme(t: Times) -> str:
    columns = {isa: isa for isa in reversed(kernel.instruction_sets())} | {
        "fresh": "Fresh outputs", "heights": "Fresh, at 4 m and 3 m", "single": "Single",
        "threads": "Two threads", "land": "A third land", "grid": "COADS grid", "peer": "Peer",
    }  # fmt: skip
    rows = [
        [f"`{scheme}`", *(figure(t[scheme, c]) if (scheme, c) in t else "" for c in columns)]
        for scheme in dict.fromkeys(scheme for scheme, _ in t)
    ]
    others = {
        "copy": "the memory limit", "library_kondo": "Fortran `bulk`",
        "scalar_kondo": "scalar Fortran Kondo", "NumPy": "NumPy Kondo",
    }  # fmt: skip
    beside = ", ".join(f"{words} {figure(t['kondo', key])}" for key, words in others.items())
    return f"{table(['Scheme', *columns.values()], rows)}\n\nBeside them: {beside}."


def ratio_table(t: Times) -> str:
    (mine, theirs), (package, numpy) = one_point(), import_times()
    winds = [
        "np.full(20_000_000, 8.0)", "np.full(20_000_000, 8, 'f4')",
        "np.broadcast_to(np.full(5000, 8.0), (4000, 5000))", "np.full(40_000_000, 8.0)[::2]",
    ]  # fmt: skip

    def ratios(schemes: list[str], upper: str, lower: str) -> list[float]:
        return [t[scheme, upper] / t[scheme, lower] for scheme in schemes]

    isa, kondo, four = kernel.ISA, ["kondo"], ", ".join(ITERATING)
    rows = [
        (
            f"{', '.join(SIMPLE)}: time over the memory limit",
            [t[s, isa] / t["kondo", "copy"] for s in SIMPLE],
        ),
        ("kondo: speed over scalar Fortran", ratios(kondo, "scalar_kondo", isa)),
        ("kondo, fresh outputs: speed over NumPy", ratios(kondo, "NumPy", "fresh")),
        (
            "kondo: time at other heights over that at 10 m",
            ratios(kondo, "heights", "fresh"),
        ),
        ("coare3p5, coare3p6: speed over pycoare", ratios(ITERATING[2:], "peer", "fresh")),
        ("ncar: speed over AirSeaFluxCode", ratios(["ncar"], "peer", "fresh")),
        ("ecmwf: speed over AirSeaFluxCode", ratios(["ecmwf"], "peer", "fresh")),
        (f"{four}: speed of single over double", ratios(ITERATING, isa, "single")),
        (f"{four}: speed of two threads over one", ratios(ITERATING, isa, "threads")),
        (f"{four}: time with a third land over all sea", ratios(ITERATING, "land", isa)),
        (f"One point ({mine:.0f} µs): speed over pycoare", [theirs / mine]),
        (
            "MB beyond the outputs: float64, float32, broadcast, strided",
            list(map(extra_memory, winds)),
        ),
        (f"`import bulkflux` ({package:.0f} ms): time over NumPy's", [package / numpy]),
        (
            "Fortran `bulk`: time over the Python call, both with a mask",
            ratios(kondo, "library_kondo", "masked"),
        ),
    ]
    return table(["Ratio", "Measured"], [[words, ", ".join(map(figure, v))] for words, v in rows])


def chart(t: Times) -> None:
    bars = {
        "kondo": t["kondo", "fresh"],
        "Kondo in scalar Fortran": t["kondo", "scalar_kondo"],
        "Kondo in NumPy": t["kondo", "NumPy"],
    }
    for scheme, peer in PEERS.items():
        bars |= {scheme: t[scheme, "fresh"], f"{scheme} in {peer}": t[scheme, "peer"]}
    picture = Figure((8, 4), layout="constrained")
    axes = picture.subplots()
    drawn = axes.barh(
        list(bars), list(bars.values()), color=["0.7" if " " in b else "C0" for b in bars], log=True
    )
    axes.bar_label(drawn, [figure(value) for value in bars.values()], padding=3)
    axes.axvline(t["kondo", "copy"], color="black", ls=":", label="Memory limit")
    axes.set(xlabel=f"Nanoseconds for each point, one thread ({kernel.ISA})", xlim=(1, 5e4))
    axes.set_title("bulkflux (blue) and its peers on a million points")
    axes.invert_yaxis()
    axes.legend(loc="upper right")
    picture.savefig(DOCS / "images" / "speed.png", dpi=100)


def main() -> None:
    warnings.simplefilter("ignore")  # The peers' own
    # AirSeaFluxCode writes a log into the working folder.
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        times = measure()
        publish("machine", machine())
        publish("schemes", by_scheme(times))
        publish("ratios", ratio_table(times))
        chart(times)
        publish("sizes", by_size())


if __name__ == "__main__":
    main()
