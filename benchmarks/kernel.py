"""Time the kernel beside its peers, and rewrite the figures of docs/performance.md.

The one optional argument is the listing of Fortran peers.
"""

import contextlib
import subprocess
import sys
import tempfile
import time
import timeit
import warnings
from collections.abc import Mapping
from functools import partial
from pathlib import Path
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

COUNT = 200_000
ROUNDS = 7
HEIGHTS = {"wind_height": 4.0, "temperature_height": 3.0}

# In ns for each point, by scheme and variant. A peer's variant is its language and its name.
Times = dict[tuple[str, ...], float]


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


def variants(scheme: str, sea: points.Points) -> dict[tuple[str, ...], Call]:
    """Return the calls of a scheme's line in the table."""
    calls = {isa: ours(sea, scheme, isa) for isa in kernel.instruction_sets()}
    calls["fresh"] = ours(sea, scheme, fresh=True)
    calls["heights"] = ours(sea, scheme, fresh=True, **HEIGHTS)
    calls["single"] = ours(sea, scheme, precision="single")
    calls["threads"] = ours(sea, scheme, threads=2)
    calls["land"] = ours(points.with_land(sea), scheme)
    return {(variant,): call for variant, call in calls.items()}


def measure(listing: Path | None) -> Times:
    times: Times = {}
    ocean = points.ocean(COUNT)
    for scheme in bulkflux.SCHEMES:
        sea = points.over_ice(ocean) if scheme.startswith("sea_ice") else ocean
        calls = list(variants(scheme, sea).items())
        calls += [(("Python", name), call) for name, call in peers.in_python(scheme, sea).items()]
        if listing:
            calls += [(("Fortran", n), call) for n, call in peers.in_fortran(listing, scheme, sea)]
        if scheme == "kondo":
            calls += [((name,), call) for name, call in peers.native_calls(sea, kernel.ISA).items()]
        seconds = best_of({number: call for number, (_, call) in enumerate(calls)}, ROUNDS)
        for number, (variant, _) in enumerate(calls):  # A peer counts with its fastest build.
            key = (scheme, *variant)
            times[key] = min(times.get(key, np.inf), 1e9 * seconds[number] / COUNT)
    return times


def peers_of(t: Times, scheme: str, language: str) -> dict[str, float]:
    """Return them with the fastest first."""
    found = {key[2]: value for key, value in t.items() if key[:2] == (scheme, language)}
    return dict(sorted(found.items(), key=lambda peer: peer[1]))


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
    for power in range(8):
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
        seconds = best_of(calls, int(np.clip(2e6 / count, 3, 300)))
        rows.append([f"{count:,}", *(figure(1e9 * value / count) for value in seconds.values())])
    return table(["Points", "kondo", "coare3p5, no skin", "kondo, two threads"], rows)


def beside_peers(t: Times) -> str:
    rows = []
    for scheme in bulkflux.SCHEMES:
        row = [f"`{scheme}`", figure(t[scheme, kernel.ISA])]
        for language, variant in ("Fortran", kernel.ISA), ("Python", "fresh"):
            found = peers_of(t, scheme, language)
            row.append("; ".join(f"{name}: {figure(value)}" for name, value in found.items()))
            row.append(figure(min(found.values()) / t[scheme, variant]) if found else "")
        rows.append(row)
    head = ["Scheme", "bulkflux", "Fortran peers", "Ratio", "Python peer", "Ratio"]
    others = {
        "copy": "The memory limit", "library_kondo": "`kondo` through Fortran's `bulk`",
        "scalar_kondo": "Kondo as a plain Fortran loop",
    }  # fmt: skip
    beside = " ".join(f"{words}: {figure(t['kondo', key])}." for key, words in others.items())
    return f"{table(head, rows)}\n\n{beside}"


def by_scheme(t: Times) -> str:
    columns = {isa: isa for isa in reversed(kernel.instruction_sets())} | {
        "fresh": "Fresh outputs", "heights": "Fresh, at 4 m and 3 m", "single": "Single",
        "threads": "Two threads", "land": "A third land",
    }  # fmt: skip
    rows = [[f"`{s}`", *(figure(t[s, column]) for column in columns)] for s in bulkflux.SCHEMES]
    return table(["Scheme", *columns.values()], rows)


def fixed_costs() -> str:
    winds = [
        "np.full(20_000_000, 8.0)", "np.full(20_000_000, 8, 'f4')",
        "np.broadcast_to(np.full(5000, 8.0), (4000, 5000))", "np.full(40_000_000, 8.0)[::2]",
    ]  # fmt: skip
    rows = {
        "One point of COARE 3.5, in µs: bulkflux, pycoare": one_point(),
        "Import, in ms: bulkflux, NumPy alone": import_times(),
        "MB beyond the outputs of 20 million points: float64, float32, broadcast, strided": map(
            extra_memory, winds
        ),
    }
    return table(["Cost", "Measured"], [[k, ", ".join(map(figure, v))] for k, v in rows.items()])


def chart(t: Times) -> None:
    bars, colours = {}, []
    for scheme in "kondo", "ncar", "ncar2004", "ecmwf", "coare3p6":
        bars[scheme] = t[scheme, kernel.ISA]
        colours.append("C0")
        for language in "Fortran", "Python":
            for name, value in list(peers_of(t, scheme, language).items())[:1]:
                bars[f"{scheme} in {name}"] = value
                colours.append("0.7")
    picture = Figure((8, 4.5), layout="constrained")
    axes = picture.subplots()
    drawn = axes.barh(list(bars), list(bars.values()), color=colours, log=True)
    axes.bar_label(drawn, [figure(value) for value in bars.values()], padding=3)
    axes.axvline(t["kondo", "copy"], color="black", ls=":", label="Memory limit")
    axes.set(xlabel=f"Nanoseconds for each point, one thread ({kernel.ISA})", xlim=(1, 5e4))
    picture.suptitle("bulkflux (blue) and its fastest peers in Fortran and Python")
    axes.invert_yaxis()
    axes.legend(loc="upper right")
    picture.savefig(DOCS / "images" / "speed.png", dpi=100)


def main() -> None:
    warnings.simplefilter("ignore")  # The peers' own
    listing = Path(sys.argv[1]).resolve() if sys.argv[1:] else None
    # AirSeaFluxCode writes a log into the working folder.
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        times = measure(listing)
        publish("machine", machine())
        publish("schemes", by_scheme(times))
        publish("peers", beside_peers(times))
        publish("costs", fixed_costs())
        publish("calls", peers.call_cost())
        chart(times)
        publish("sizes", by_size())


if __name__ == "__main__":
    main()
