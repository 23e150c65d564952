"""Made-up weather and grids, whose right answers are known."""

import numpy as np
import pandas as pd
import xarray as xr

AIR = {"air_temperature": 18, "relative_humidity": 75, "sst": 20}
HEIGHTS = {"wind_height": 10, "temperature_height": 2}
RADIATION = {"shortwave_down": 200, "longwave_down": 350}
RADIUS = 6.371e6


def hours(count, start="2020-01-01", step="h"):
    return pd.date_range(start, periods=count, freq=step)


def series(values, times, name="wind_speed", bounds=None, **attrs):
    data = xr.Dataset({name: ("time", np.asarray(values, float), attrs)}, {"time": times})
    if bounds is not None:
        data["time_bnds"] = ("time", "nv"), np.stack([bounds[:-1], bounds[1:]], 1)
        data["time"].attrs["bounds"] = "time_bnds"
        data[name].attrs.setdefault("cell_methods", "time: mean")
    return data


def era5(times=None, lon=None, lat=None):
    """It has an island at 30 W, 38 N, over which the air is 10 K warmer."""
    times = hours(25) if times is None else times
    lon = np.arange(-45.0, -15) if lon is None else lon
    lat = np.arange(50.0, 25, -1) if lat is None else lat
    t, y, x = np.meshgrid(np.arange(len(times)), lat, lon, indexing="ij")
    wave, land = np.sin(x / 7 + t / 3) * np.cos(y / 5 - t / 7), (x + 30) ** 2 + (y - 38) ** 2 < 5
    sun = 900 * np.maximum(0, np.cos((times.hour.values[t] - 12) * np.pi / 12))
    fields = {
        "u10": (6 + 5 * wave, "m s**-1"),
        "v10": (-2 + 6 * np.roll(wave, 3, 2), "m s**-1"),
        "t2m": (288 + 3 * wave + 10 * land, "K"),
        "d2m": (283 + 2 * wave, "K"),
        "msl": (101000 + 900 * wave, "Pa"),
        "sst": (np.where(land, np.nan, 290 + (35 - y) / 5), "K"),
        "ssrd": (3600 * sun, "J m**-2"),
        "strd": (3600 * (330 + 20 * wave), "J m**-2"),
        "tp": (4e-4 * np.maximum(wave, 0), "m"),
    }
    dims = ("valid_time", "latitude", "longitude")
    return xr.Dataset(
        {name: (dims, values, {"units": unit}) for name, (values, unit) in fields.items()},
        dict(zip(dims, (times, lat, lon), strict=True)),
        {"institution": "European Centre for Medium-Range Weather Forecasts"},
    )


def positions(shape=(12, 15), centre=(-30, 38), spacing=0.5, degrees=30):
    """Return a grid that is square on a plane, with its x axis turned from east at its centre."""
    j, i = np.indices(shape) - (np.array(shape)[:, None, None] - 1) / 2
    z = np.radians(spacing) * (i + 1j * j) * np.exp(1j * np.radians(degrees))
    lat = np.radians(centre[1])
    x, y, up = np.cos(lat) - z.imag * np.sin(lat), z.real, np.sin(lat) + z.imag * np.cos(lat)
    return centre[0] + np.degrees(np.arctan2(y, x)), np.degrees(np.arctan2(up, np.hypot(x, y)))


def roms_grid(**shape):
    lon, lat = positions(**shape)
    sea = np.ones(lon.shape)
    sea[:3, :4] = 0
    fields = {"lon_rho": lon, "lat_rho": lat, "mask_rho": sea}
    return xr.Dataset({name: (("eta_rho", "xi_rho"), v) for name, v in fields.items()})


def smooth(lon, lat):
    return 2 + np.cos(np.radians(lat)) * np.sin(np.radians(lon) + 0.3) + np.sin(np.radians(lat))


def on_globe(function=smooth, lon=None, lat=None, name="net_heat_flux"):
    lon = np.arange(1.0, 360, 2) if lon is None else lon
    lat = np.arange(-89.0, 90, 2) if lat is None else lat
    coords = {
        "lat": ("lat", lat, {"units": "degrees_north"}),
        "lon": ("lon", lon, {"units": "degrees_east"}),
    }
    return xr.DataArray(function(*np.meshgrid(lon, lat)), coords, ("lat", "lon"), name)
