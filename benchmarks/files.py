"""Time `bulkflux compute` on large files, and rewrite its table in docs/performance.md.

It needs 8 GB of space in the temporary folder.
"""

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
data = xarray.open_dataset(sys.argv[1], chunks={"time": 1})
outputs = {f"{name}_out": 2 * data[name] for name in list(data)[:3]}
outputs["sum"] = data["sst"] + data["pressure"]
outputs["flag"] = (data["sst"] > 0).astype("u1")
xarray.Dataset(outputs).to_netcdf(sys.argv[3])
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


def run(source: Path, label: str, program: tuple[str, ...] = COMPUTE) -> list[str]:
    output = source.with_stem("out")
    cost = timed_process([sys.executable, *program, source, "-o", output])
    row = [label, *map(figure, (source.stat().st_size / 1e6, *cost))]
    output.unlink()
    return row


def main() -> None:
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for times in (20, 200):
            write_grid(Path(folder, "in.nc"), times)
            rows.append(run(Path(folder, "in.nc"), f"netCDF, {times} times of 721 × 1440"))
        for label, program in {
            "The same with `--no-compress`": (*COMPUTE, "--no-compress"),
            "The same by a bare xarray script, uncompressed": ("-c", XARRAY_SCRIPT),
        }.items():
            rows.append(run(Path(folder, "in.nc"), label, program))
        for count in (1_000_000, 5_000_000):
            write_table(source := Path(folder, "in.csv"), count)
            rows.append(run(source, f"CSV, {count:,} rows"))
            rows.append(run(source, "The same by a bare pandas script", ("-c", PANDAS_SCRIPT)))
    publish("files", table(["Input", "Size (MB)", "Time (s)", "Peak memory (MB)"], rows))


if __name__ == "__main__":
    main()
