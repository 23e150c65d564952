"""The benchmark's inputs."""

import numpy as np
from numpy.typing import NDArray

Points = dict[str, NDArray[np.float64]]
NAMES = ("wind_speed", "air_temperature", "specific_humidity", "sst", "pressure")


def ocean(count: int) -> Points:
    """Return weather like the world ocean's, in random order; a quarter of it is stable."""
    rng = np.random.default_rng(0)
    sst = rng.uniform(-1, 30, count)
    air = sst + rng.normal(-1, 1.5, count)
    return {
        "wind_speed": np.maximum(8.5 * rng.weibull(2.2, count), 0.2),
        "air_temperature": air,
        "specific_humidity": rng.uniform(0.65, 0.92, count) * 0.0038 * np.exp(0.064 * air),
        "sst": sst,
        "pressure": rng.normal(1012, 8, count),
        "shortwave_down": np.maximum(rng.uniform(-800, 900, count), 0),
        "longwave_down": rng.uniform(280, 420, count),
    }


def over_ice(points: Points) -> Points:
    """Return the same weather 31 K colder, over ice that covers a half to all of the sea."""
    colder = {name: points[name] - 31 for name in ("sst", "air_temperature")}
    colder["specific_humidity"] = points["specific_humidity"] * np.exp(-0.08 * 31)
    cover = np.random.default_rng(2).uniform(0.5, 1, len(points["sst"]))
    return points | colder | {"ice_fraction": cover}


def with_land(points: Points) -> Points:
    """Blank a third of the SST, in runs as long as a coarse grid's continents and oceans."""
    count = len(points["sst"])
    lengths = np.random.default_rng(1).geometric([1 / 120, 1 / 60], (count // 100, 2)).ravel()
    land = np.repeat(np.arange(len(lengths)) % 2 == 1, lengths)[:count]
    return points | {"sst": np.where(land, np.nan, points["sst"])}
