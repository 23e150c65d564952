"""Time `bulkflux forcing` beside CDO, and rewrite its table in docs/performance.md.

It needs cdo, and 10 GB of space in the temporary folder. A month is 744 hours at 0.25 degrees.
"""

import shutil
import sys
import tempfile
from pathlib import Path

import netCDF4
import numpy as np
import points
import xarray as xr
from report import figure, publish, table, timed_process

LONGITUDES, LATITUDES = np.arange(-60, -19.9, 0.25), np.arange(50, 19.9, -0.25)
UNITS = {
    "u10": "m s**-1", "v10": "m s**-1", "t2m": "K", "d2m": "K", "msl": "Pa", "sst": "K",
    "ssrd": "J m**-2", "strd": "J m**-2", "tp": "m",
}  # fmt: skip
HOURS = 744


def write_month(path: Path, month: int) -> None:
    """Write the nine fields of ERA5 that a forcing takes, with land."""
    shape = (len(LATITUDES), len(LONGITUDES))
    ocean = {n: v.reshape(shape) for n, v in points.ocean(shape[0] * shape[1]).items()}
    air, land = ocean["air_temperature"] + 273.15, LONGITUDES - LATITUDES[:, None] < -95
    values = {
        "u10": 0.8 * ocean["wind_speed"], "v10": 0.6 * ocean["wind_speed"], "t2m": air,
        "d2m": air - 4, "msl": 100 * ocean["pressure"],
        "sst": np.where(land, np.nan, ocean["sst"] + 273.15),
        "ssrd": 7e5 + 0 * air, "strd": 1.2e6 + 0 * air, "tp": 1e-4 + 0 * air,
    }  # fmt: skip
    axes = {
        "time": (month * HOURS + np.arange(HOURS), "hours since 2020-01-01"),
        "latitude": (LATITUDES, "degrees_north"),
        "longitude": (LONGITUDES, "degrees_east"),
    }
    with netCDF4.Dataset(path, "w") as file:
        file.institution = "European Centre for Medium-Range Weather Forecasts"
        for name, (axis, unit) in axes.items():
            file.createDimension(name, len(axis))
            file.createVariable(name, "f8", name).units = unit
            file[name][:] = axis
        for name, unit in UNITS.items():
            variable = file.createVariable(name, "f4", tuple(axes), fill_value=np.nan)
            variable.units = unit
            variable[:] = np.broadcast_to(values[name], (HOURS, *shape))


def write_grid(path: Path) -> None:
    """Write 500 by 500 cells, turned by 25 degrees."""
    j, i = np.indices((500, 500)) - 250
    z = 0.04 * (i + 1j * j) * np.exp(1j * np.radians(25))
    dims = ("eta_rho", "xi_rho")
    positions = {
        "lon_rho": (dims, -40 + z.real, {"units": "degrees_east"}),
        "lat_rho": (dims, 35 + z.imag, {"units": "degrees_north"}),
    }
    xr.Dataset({"mask_rho": (dims, 1.0 * (j - i < 380))}, positions).to_netcdf(path)


def main() -> None:
    if not shutil.which("cdo"):
        sys.exit("Install cdo first.")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        grid, output = folder / "grid.nc", folder / "out.nc"
        months = [folder / f"era5_{month}.nc" for month in range(3)]
        write_grid(grid)
        for month, path in enumerate(months):
            write_month(path, month)
        ours = [sys.executable, "-m", "bulkflux", "forcing", "--grid", grid, "-o", output]
        roms = [*ours, "--model", "roms", "--scheme", "coare3p6"]
        runs = {
            "`cdo -P 2 remapbil`, a month of the nine fields": [
                "cdo",
                "-s",
                "-P",
                "2",
                f"remapbil,{grid}",
                months[0],
                output,
            ],
            "ROMS's atmosphere, hourly, a month": [*roms, "--fields", "atmosphere", months[0]],
            "ROMS's fluxes, hourly, a month": [*roms, months[0]],
            "ROMS's fluxes, 3-hourly, a month": [*roms, "--step", "3 h", months[0]],
            "ROMS's fluxes, 3-hourly, three months": [*roms, "--step", "3 h", *months],
            "Our own 15 fields, daily, a month": [*ours, "--step", "1 day", months[0]],
        }
        rows = []
        for label, words in runs.items():
            seconds, memory = timed_process(words)
            rows.append([label, *map(figure, (output.stat().st_size / 1e6, seconds, memory))])
            print(rows[-1], file=sys.stderr)
            output.unlink()
    publish("forcing", table(["Run", "Output (MB)", "Time (s)", "Peak memory (MB)"], rows))


if __name__ == "__main__":
    main()
