"""Made-up files for the tutorials. They look like real ones, and hold no measurement."""

from importlib import resources
from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr

from bulkflux import radiation
from bulkflux._base.arrays import Array
from bulkflux._base.errors import InputError
from bulkflux._io.write_files import write_dataset

_NOTICE = "Made up by bulkflux for its tutorials. Not for science."


def write_samples(folder: Path) -> list[Path]:
    """A file that is there already is refused, unless it is one of these."""
    makers = {
        "buoy.csv": _write_buoy,
        "era5.nc": _write_reanalysis,
        "roms_grid.nc": _write_grid,
        "bulkflux.F90": _write_library,
    }
    paths = [folder / name for name in makers]
    for path in paths:
        if path.exists() and not _is_a_sample(path):
            raise InputError(f"{path} exists, and is not ours to replace. Choose another folder.")
    folder.mkdir(parents=True, exist_ok=True)
    for path in paths:
        makers[path.name](path)
    return paths


def _is_a_sample(path: Path) -> bool:
    if path.suffix == ".F90":  # A model's own copy may be edited, or of another version.
        return path.read_bytes() == _library()
    return path.stat().st_size < 2e7 and _NOTICE.encode() in path.read_bytes()


def _library() -> bytes:
    """Return the Fortran library as one file, which the build puts in the package."""
    return (resources.files("bulkflux") / "bulkflux.F90").read_bytes()


def _write_library(path: Path) -> None:
    path.write_bytes(_library())


def _weather(rng: np.random.Generator, count: int) -> Array:
    """Return hourly noise of unit size, which changes over about two days."""
    memory = np.exp(-np.arange(240) / 40)
    noise = np.convolve(rng.normal(size=count + 239), memory, "valid")
    return noise / noise.std()


def _write_buoy(path: Path) -> None:
    """A year in the subtropical Atlantic, with a few days lost in August."""
    times, rng = pd.date_range("2023-01-01", "2023-12-31T23:00", freq="h"), np.random.default_rng(1)
    winter = np.cos(2 * np.pi * (times.dayofyear.values - 30) / 365)
    storms, cold, dry, turn = (_weather(rng, len(times)) for _ in range(4))
    sst = 23 - 3.5 * np.cos(2 * np.pi * (times.dayofyear.values - 55) / 365)
    table = pd.DataFrame(
        {
            "time": times.strftime("%Y-%m-%dT%H:%M"),
            "wind_speed (m/s)": np.abs(7 + 1.5 * winter + (2.2 + 0.7 * winter) * storms),
            "wind_direction (degrees)": (250 + 60 * turn) % 360,
            "air_temperature (degC)": sst - 1.2 - winter + (0.9 + 0.4 * winter) * cold,
            "relative_humidity (%)": np.minimum(76 + 7 * dry, 99),
            "sst (degC)": sst,
            "pressure (hPa)": 1018 - 4 * storms,
        }
    )
    lost = (times >= "2023-08-10") & (times < "2023-08-14")
    table.loc[lost, "wind_speed (m/s)"] = np.nan
    text = table.to_csv(index=False, float_format="%.1f", lineterminator="\n")
    path.write_text(f"# {_NOTICE}\n{text}", encoding="utf-8")


def _is_land(longitude: Array, latitude: Array) -> Array:
    return latitude > 43.5 + 0.55 * (longitude + 50) + np.sin(longitude)


def _write_reanalysis(path: Path) -> None:
    """Three days in which a storm passes along a coast, with ERA5's names and units."""
    times = pd.date_range("2024-01-01", "2024-01-04", freq="h")
    axes = {
        "valid_time": times,
        "latitude": np.arange(48, 29.9, -0.5),
        "longitude": np.arange(-58, -33.9, 0.5),
    }
    hours, lat, lon = np.meshgrid(
        np.arange(len(times)), axes["latitude"], axes["longitude"], indexing="ij"
    )
    x, y = (lon + 58 - hours / 3) / 6, (lat - 39 - hours / 24) / 4.5
    storm, land = np.exp(-(x**2 + y**2) / 2), _is_land(lon, lat)
    sst = 288 - 0.45 * (lat - 39) - 2.5 * np.tanh(lat - 40 - np.sin(lon / 2))
    air = sst - 2.5 + 7 * x * storm - 9 * land
    sun = radiation.shortwave_down(
        time=(times - pd.Timedelta("30min")).values[:, None, None], latitude=lat, longitude=lon,
        cloud_fraction=0.4 + 0.6 * storm,
    )  # fmt: skip
    fields = {
        "u10": (5 - 18 * y * storm, "m s**-1"),
        "v10": (18 * x * storm - 1, "m s**-1"),
        "t2m": (air, "K"),
        "d2m": (air - 5 + 3.5 * storm, "K"),
        "msl": (102000 - 3000 * storm, "Pa"),
        "sst": (np.where(land, np.nan, sst), "K"),
        "ssrd": (3600 * sun, "J m**-2"),
        "strd": (3600 * (0.8 + 0.15 * storm) * 5.67e-8 * air**4, "J m**-2"),
        "tp": (1.5e-3 * storm**3, "m"),
    }
    variables = {
        n: ([*axes], v.astype(np.float32), {"units": unit}) for n, (v, unit) in fields.items()
    }
    write_dataset(xr.Dataset(variables, axes, {"comment": _NOTICE}), path)


def _write_grid(path: Path) -> None:
    """It has 60 by 40 cells of 20 km, and is turned by 25 degrees."""
    j, i = np.indices((40, 60))
    offset = 0.18 * (i - 29.5 + 1j * (j - 19.5)) * np.exp(1j * np.radians(25))
    lat = 40.5 + offset.imag
    lon = -47 + offset.real / np.cos(np.radians(lat))
    fields = {"lon_rho": lon, "lat_rho": lat, "mask_rho": 1.0 - _is_land(lon, lat)}
    variables = {name: (("eta_rho", "xi_rho"), values) for name, values in fields.items()}
    write_dataset(xr.Dataset(variables, attrs={"comment": _NOTICE}), path)
