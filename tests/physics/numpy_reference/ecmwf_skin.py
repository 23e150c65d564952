"""The cool skin and the warm layer of the ECMWF IFS, in the form that AeroBulk gives them.

They go back to Zeng and Beljaars (2005) and Takaya et al. (2010). `friction_velocity` is the
air's, `sst` is in degC, and `nonsolar` is the sum of the turbulent fluxes and the net long wave,
positive into the ocean.
"""

import numpy as np

KARMAN = 0.4
WATER_DENSITY = 1025.0  # kg m-3
HEAT_CAPACITY = WATER_DENSITY * 4190  # J m-3 K-1
VISCOSITY = 1e-6  # m2 s-1
CONDUCTIVITY = 0.6  # W m-1 K-1
LAYER_DEPTH = 3.0  # m


def net_longwave(longwave_down, skin_temperature):
    return 0.98 * (longwave_down - 5.67e-8 * (skin_temperature + 273.15) ** 4)


def cool_skin(*, friction_velocity, sst, shortwave_net, nonsolar):
    """The skin's temperature minus the water's below it, after four passes on the thickness."""
    w = _water_friction_velocity(friction_velocity)
    convection = 16 * 9.80665 * _expansion(sst) * HEAT_CAPACITY * VISCOSITY**3 / CONDUCTIVITY**2

    def thickness(heat):
        sheared = 6 * VISCOSITY / w
        cooled = sheared / np.cbrt(1 + (convection * np.maximum(-heat, 0) / w**4) ** 0.75)
        return np.where(heat >= 0, np.minimum(sheared, 0.007), cooled)

    d = thickness(np.asarray(nonsolar))
    for _ in range(4):
        absorbed = np.maximum(0.065 + 11 * d - 6.6e-5 / d * (1 - np.exp(-d / 8e-4)), 0.01)
        heat = nonsolar + shortwave_net * absorbed
        d = thickness(heat)
    return heat * d / CONDUCTIVITY


def warm_layer_step(
    *, warming, friction_velocity, sst, shortwave_net, nonsolar, time_step, shape=0.5, langmuir=0.3
):
    """The warming across the layer, one implicit step later, with the old warming's stability."""
    d, w = LAYER_DEPTH, _water_friction_velocity(friction_velocity)
    passing = 0.28 * np.exp(-71.5 * d) + 0.27 * np.exp(-2.8 * d) + 0.45 * np.exp(-0.07 * d)
    heat = nonsolar + shortwave_net * (1 - passing)
    buoyancy = KARMAN * 9.8 * _expansion(sst) * d
    zeta = np.where(
        heat >= 0, buoyancy * heat / (HEAT_CAPACITY * w**3), np.sqrt(buoyancy * warming / 5) / w
    )
    phi = 1 + (5 * zeta + 4 * zeta**2) / (1 + 3 * zeta + 0.25 * zeta**2)
    gain = (shape + 1) * heat / (shape * d * HEAT_CAPACITY)
    decay = (shape + 1) * KARMAN * w * np.maximum(langmuir ** (-2 / 3), 1) / (d * phi)
    return np.maximum((warming + gain * time_step) / (1 + decay * time_step), 0)


def warming_above(warming, depth):
    """What a thermometer at `depth` misses of the warming."""
    return warming * np.minimum(depth / LAYER_DEPTH, 1)


def _expansion(sst):
    return 2.1e-5 * np.maximum(sst + 3.2, 0) ** 0.79


def _water_friction_velocity(friction_velocity):
    return np.maximum(friction_velocity, 1e-4) * np.sqrt(1.2 / WATER_DENSITY)
