"""Time `bulkflux compute` on large files, and rewrite its table in docs/performance.md.

It needs 8 GB of space in the temporary folder.
"""

import os
import sys
import tempfile
from pathlib import Path

import netCDF4
import numpy as np
import points
from report import figure, publish, table, timed_process

# What a user would write without our readers: no units, no missing codes, no checks
PANDAS_SCRIPT = f"""
import sys, bulkflux, pandas
table = pandas.read_csv(sys.argv[1])
result = bulkflux.fluxes(**{{name: table[name].to_numpy() for name in {list(points.NAMES)}}})
pandas.DataFrame({{"time": table["time"], **result}}).to_csv(sys.argv[3], index=False)
"""
XARRAY_SCRIPT = """
import sys, xarray
data = xarray.open_dataset(sys.argv[2], chunks={"time": 1})
outputs = {f"{name}_out": 2 * data[name] for name in list(data)[:3]}
outputs["sum"] = data["sst"] + data["pressure"]
outputs["flag"] = (data["sst"] > 0).astype("u1")
encoding = {"zlib": True, "complevel": 1, "shuffle": True, "chunksizes": (1, 721, 1440)}
encoding = dict.fromkeys(outputs, encoding) if sys.argv[1] == "compress" else None
xarray.Dataset(outputs).to_netcdf(sys.argv[4], encoding=encoding)
"""
COMPUTE = ("-m", "bulkflux", "compute")


def write_grid(path: Path, times: int) -> None:
    """Write five float32 fields on ERA5's grid."""
    fields = points.with_land(points.ocean(721 * 1440))
    with netCDF4.Dataset(path, "w") as file:
        for dim, size in {"time": times, "lat": 721, "lon": 1440}.items():
            file.createDimension(dim, size)
        for name in points.NAMES:
            variable = file.createVariable(
                name, "f4", ("time", "lat", "lon"), chunksizes=(1, 721, 1440)
            )
            for step in range(times):
                variable[step] = fields[name].reshape(721, 1440)


def write_table(path: Path, rows: int) -> None:
    block = np.column_stack([points.ocean(10_000)[name] for name in points.NAMES]).round(4).tolist()
    lines = "".join(f"2020-01-01T00:00,{','.join(map(str, row))}\n" for row in block)
    with path.open("w") as stream:
        stream.write(f"time,{','.join(points.NAMES)}\n")
        stream.writelines([lines] * (rows // len(block)))


def compare(source: Path, programs: dict[str, tuple[str, ...]], turns: int) -> list[list[str]]:
    """The programs take turns, since a disk's speed drifts. Each row is of the quickest run."""
    output = source.with_stem("out")
    runs: dict[str, list[tuple[float, float, float]]] = {label: [] for label in programs}
    for _ in range(turns):
        for label, program in programs.items():
            cost = timed_process([sys.executable, *program, source, "-o", output])
            runs[label].append((*cost, output.stat().st_size / 1e6))
            output.unlink()
    size = source.stat().st_size / 1e6
    best = {label: min(costs) for label, costs in runs.items()}
    return [
        [label, *map(figure, (size, written, seconds, memory))]
        for label, (seconds, memory, written) in best.items()
    ]


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        write_grid(grid := Path(folder, "in.nc"), 20)
        rows = compare(grid, {"netCDF, 20 times of 721 × 1440": COMPUTE}, turns=2)
        write_grid(grid, 200)
        os.sync()  # Or the first run would wait for the input to reach the disk.
        programs = {
            "netCDF, 200 times of 721 × 1440": COMPUTE,
            "The same with `--no-compress`": (*COMPUTE, "--no-compress"),
            "The same by a bare xarray script, uncompressed": ("-c", XARRAY_SCRIPT, "plain"),
        }
        rows += compare(grid, programs, turns=3)
        slow = {"The same by a bare xarray script, compressed": ("-c", XARRAY_SCRIPT, "compress")}
        rows += compare(grid, slow, turns=1)
        for count in (1_000_000, 5_000_000):
            write_table(source := Path(folder, "in.csv"), count)
            programs = {
                f"CSV, {count:,} rows": COMPUTE,
                "The same by a bare pandas script": ("-c", PANDAS_SCRIPT),
            }
            rows += compare(source, programs, turns=1)
    head = ["Input", "Size (MB)", "Output (MB)", "Time (s)", "Peak memory (MB)"]
    publish("files", table(head, rows))


if __name__ == "__main__":
    main()
