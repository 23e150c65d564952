"""Inputs and comparisons that many tests share."""

import contextlib
import io
from pathlib import Path

import numpy as np
import pandas as pd
from bulkflux import _kernel

ROOT = Path(__file__).parents[1]
SCHEMES = list(_kernel.SCHEMES)
MANUAL_SCHEMES = ["kondo", "kara", "large_pond"]
OPEN_WATER = [scheme for scheme in SCHEMES if scheme != "sea_ice"]
FLUX_NAMES = ["stress", "sensible_heat_flux", "latent_heat_flux", "evaporation"]

# An ordinary day at sea.
B = {"wind_speed": 8, "air_temperature": 18, "relative_humidity": 75, "sst": 20, "pressure": 1013}


def without(inputs, *names):
    return {name: value for name, value in inputs.items() if name not in names}


def ocean_points(count, seed=0, heights=False, scheme=""):
    """Return weather from calm to hurricane, and from very stable to very unstable."""
    rng = np.random.default_rng(seed)
    sst = rng.uniform(-30, 0, count) if scheme == "sea_ice" else rng.uniform(-1.5, 32, count)
    air = sst + rng.normal(-1, 4, count)
    points = {
        "wind_speed": np.where(
            rng.random(count) < 0.8, 9 * rng.weibull(2, count), rng.uniform(0, 60, count)
        ),
        "air_temperature": air,
        "specific_humidity": rng.uniform(0.4, 1, count) * 0.0038 * np.exp(0.062 * air),
        "sst": sst,
        "pressure": rng.uniform(950, 1040, count),
    }
    points["wind_speed"][::50] = np.resize([0, 0.3, 2.2, 5, 8, 25, 50, 0.1], len(sst[::50]))
    if heights:
        for name in ("wind_height", "temperature_height", "humidity_height"):
            points[name] = np.exp(rng.uniform(np.log(1), np.log(80), count))
    return points


def assert_close(actual, expected, tolerance, name=""):
    """Assert agreement at every point, as a fraction of the expected values' typical size."""
    scale = np.sqrt(np.mean(np.square(expected)))
    np.testing.assert_allclose(actual, expected, rtol=0, atol=tolerance * scale, err_msg=name)


def assert_same_bits(actual, expected):
    assert list(actual) == list(expected)
    for name in expected:
        np.testing.assert_array_equal(actual[name], expected[name], err_msg=name, strict=True)


def table_of(result):
    """Return the CSV that a command printed."""
    table = pd.read_csv(io.StringIO(result.stdout), dtype=object)
    for name in table:
        with contextlib.suppress(ValueError):  # Python's float reads every digit rightly.
            table[name] = [float(cell) for cell in table[name]]
    return table


def write_records(path, layout=0, order=">", size=4):
    """Write 12 times of 2 fields of 3 rows and 4 columns, and return them.

    Layout 0 is for direct access; 1 has a sequential record for each time; 2, for each field.
    """
    time, field, row, column = np.ogrid[1:13, 1:3, 1:4, 1:5]
    values = 100 * time + 10 * field + column + row / 8
    records = values.astype(f"{order}f{size}").reshape((1, 12, 24)[layout], -1)
    marker = np.array([records[0].nbytes] * bool(layout), f"{order}i4").tobytes()
    path.write_bytes(b"".join(marker + record.tobytes() + marker for record in records))
    return values
