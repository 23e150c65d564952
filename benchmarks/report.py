"""Put measured tables into docs/performance.md, between its markers."""

import os
import platform
import re
import subprocess
import time
from collections.abc import Iterable, Sequence
from pathlib import Path

from bulkflux._engine import kernel, run

DOCS = Path(__file__).resolve().parents[1] / "docs"


def table(head: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [head, ["---"] * len(head), *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)


def figure(number: float) -> str:
    return f"{number:,.0f}" if number >= 100 else f"{number:.3g}"


def machine() -> str:
    info = Path("/proc/cpuinfo").read_text() if platform.system() == "Linux" else ""
    found = re.search(r"cpu family\s*: (\d+)\s+model\s*: (\d+)\s+model name\s*: (.*)", info)
    name = f"{found[3]} (family {found[1]}, model {found[2]})" if found else platform.processor()
    return (
        f"{name}, {run.available_threads()} processors, best instruction set {kernel.ISA}; "
        f"{kernel.compiler()}; Python {platform.python_version()}."
    )


def publish(section: str, text: str) -> None:
    print(f"\n{text}", flush=True)
    page = DOCS / "performance.md"
    pattern = re.compile(f"(<!-- {section} -->\n).*?(<!-- end -->)", re.DOTALL)
    updated, count = pattern.subn(lambda found: f"{found[1]}{text}\n{found[2]}", page.read_text())
    assert count == 1, f"{page} has no section {section}"
    page.write_text(updated)


def timed_process(words: list[object]) -> tuple[float, float]:
    """Return the seconds that a command takes, and its peak memory in MB."""
    start, quiet = time.perf_counter(), subprocess.DEVNULL
    process = subprocess.Popen([*map(str, words)], stdout=quiet, stderr=quiet)
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0, f"This failed: {words}"
    return time.perf_counter() - start, usage.ru_maxrss / 1e3
