"""The diurnal warm layer of Fairall et al. (1996a), after Price et al. (1986), for one station.

A plain loop over the records, around `coare`. Units are SI, with temperatures in degC.
"""

from dataclasses import dataclass

import numpy as np

from .coare import (
    WATER_DENSITY,
    WATER_HEAT_CAPACITY,
    coare,
    gravity,
    longwave_loss,
    thermal_expansion,
)

DAY = 86400.0  # s
CRITICAL_RICHARDSON = 0.65
GREATEST_DEPTH = 19.0  # m
ONSET = 50.0  # W m-2 of net heating
LEAST_STRESS = 0.002  # N m-2

# Three bands of sunlight: the share of each, and the depth in m over which it falls by e.
BANDS = ((0.28, 0.014), (0.27, 0.357), (0.45, 12.82))


@dataclass
class Layer:
    """The defaults are the state at midnight."""

    active: bool = False
    heat: float = 0.0  # J m-2
    momentum: float = 0.0  # N s m-2
    depth: float = GREATEST_DEPTH
    absorbed: float = 0.5  # The share of the net sunlight that stays in the layer.
    warming: float = 0.0  # K, from the layer's base to its top


def warm_layer(
    version,
    *,
    time,
    longitude,
    sst,
    sst_depth,
    shortwave_down,
    longwave_down,
    albedo=0.055,
    latitude=45.0,
    cool_skin=True,
    **others,
):
    """The results of `coare` along a series, from a temperature measured `sst_depth` down.

    `time` is in seconds from any midnight UTC, `longitude` is in degrees east, and `others` go to
    `coare`. Each is a scalar or has one value a record. Three results are added: the layer's
    `warm_layer_warming` and `warm_layer_depth`, and `sst_correction`, the part of the warming
    that lies above the sensor.

    A step is the difference of two local times, so a ship's change of longitude enters it, and
    whole days that are missing from the series do not.
    """
    inputs = others | {
        "sst": sst,
        "shortwave_down": shortwave_down,
        "longwave_down": longwave_down,
        "albedo": albedo,
        "latitude": latitude,
    }
    inputs = {name: value for name, value in inputs.items() if value is not None}
    local_time = (np.asarray(time) + (np.asarray(longitude) + 7.5) / 360 * DAY) % DAY
    local_time, sst_depth, *columns = np.broadcast_arrays(local_time, sst_depth, *inputs.values())

    layer, started, rows = Layer(), False, []
    depression = 0.0
    for i in range(len(local_time)):
        record = {name: float(column[i]) for name, column in zip(inputs, columns, strict=True)}
        started = started or (i > 0 and local_time[i] <= DAY / 4)
        if started:
            step = local_time[i] - local_time[i - 1]
            if step < 0:
                layer = Layer()
            else:
                _advance(layer, step, record, rows[-1], depression)

        correction = layer.warming * min(1.0, sst_depth[i] / layer.depth)
        surface = record["sst"] + correction
        fluxes = coare(version, cool_skin=cool_skin, **(record | {"sst": surface}))
        depression = surface - fluxes["skin_temperature"]
        rows.append(
            fluxes
            | {
                "warm_layer_warming": layer.warming,
                "warm_layer_depth": layer.depth,
                "sst_correction": correction,
            }
        )
    return {name: np.array([row[name] for row in rows]) for name in rows[0]}


def _advance(layer, step, record, previous, depression):
    """Take `layer` through `step` seconds.

    The radiation and the measured temperature are those of `record`. The other fluxes and the
    cool skin's `depression` are those of the record before.
    """
    sunlight = (1 - record["albedo"]) * record["shortwave_down"]
    loss = longwave_loss(record["sst"] - depression, record["longwave_down"]) - (
        previous["sensible_heat_flux"] + previous["latent_heat_flux"] + previous["rain_heat_flux"]
    )

    def heat_after_step():
        return layer.heat + (layer.absorbed * sunlight - loss) * step

    layer.active = layer.active or layer.absorbed * sunlight - loss >= ONSET
    if not layer.active:
        return

    buoyancy = thermal_expansion(record["sst"]) * gravity(record["latitude"])
    depth_factor = np.sqrt(
        2 * CRITICAL_RICHARDSON * WATER_HEAT_CAPACITY / (buoyancy * WATER_DENSITY)
    )
    warming_factor = (
        np.sqrt(2 * buoyancy / (CRITICAL_RICHARDSON * WATER_DENSITY)) / WATER_HEAT_CAPACITY**1.5
    )

    layer.momentum += max(LEAST_STRESS, previous["stress"]) * step
    if heat_after_step() > 0:
        for _ in range(5):
            layer.absorbed = _absorbed(layer.depth)
            if heat_after_step() > 0:
                depth = depth_factor * layer.momentum / np.sqrt(heat_after_step())
                layer.depth = min(GREATEST_DEPTH, depth)
    else:
        layer.absorbed, layer.depth = 0.75, GREATEST_DEPTH
    layer.heat = heat_after_step()
    layer.warming = warming_factor * layer.heat**1.5 / layer.momentum if layer.heat > 0 else 0.0


def _absorbed(depth):
    """The share of the net sunlight that warms a layer of this depth."""
    return 1 - sum(share * scale * (1 - np.exp(-depth / scale)) for share, scale in BANDS) / depth
