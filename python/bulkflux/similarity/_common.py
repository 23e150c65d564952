"""The toolkit's constants, its checks of arguments, and the form of its estimates."""

from typing import Any

import numpy as np

from bulkflux._base.arrays import Array, as_floats
from bulkflux._base.errors import InputError, choose
from bulkflux._base.results import Fluxes
from bulkflux.similarity._scheme import FUNCTIONS

# Those of the kernel's similarity solver
KARMAN = 0.4
GRAVITY = 9.81  # m s-2
HEAT_CAPACITY = 1004.67  # J kg-1 K-1
DENSITY = 1.205  # kg m-3
_UNITS = {
    "stress": "N m-2", "sensible_heat_flux": "W m-2", "latent_heat_flux": "W m-2",
    "evaporation": "kg m-2 s-1", "friction_velocity": "m s-1", "obukhov_length": "m",
    "roughness_length": "m", "cross_isobar_angle": "degree",
}  # fmt: skip


def karman(functions: str) -> float:
    choose("family of functions", functions, FUNCTIONS)
    return 0.35 if functions == "businger" else KARMAN


def positive(name: str, given: Any, *, or_zero: bool = False) -> Array:
    values = as_floats(name, given)
    wrong = values < 0 if or_zero else values <= 0
    if wrong.any():
        bound = "zero or more" if or_zero else "positive"
        raise InputError(f"{name} must be {bound}, not {values[wrong].flat[0]:g}.")
    return values


def kelvin(name: str, given: Any) -> Array:
    values = as_floats(name, given)
    wrong = np.abs(values) > 100
    if wrong.any():
        raise InputError(f"{name} is {values[wrong].flat[0]:g}; give it in degC.")
    return values + 273.16


def inverse(obukhov_length: Any) -> Array:
    length = as_floats("obukhov_length", obukhov_length)
    if (length == 0).any():
        raise InputError("obukhov_length is 0. That of neutral air is infinite: pass math.inf.")
    return 1 / length


def inverse_length(u_star: Array, t_star: Array, temperature: Array, k: float) -> Array:
    """Katayama (1972), eq. 7."""
    with np.errstate(all="ignore"):
        return k * GRAVITY * t_star / (temperature * u_star**2)


def estimate(
    method: str,
    scales: tuple[Array, Array, Array | None],
    temperature: Array,
    air_density: Any,
    k: float,
    **more: Array,
) -> Fluxes:
    """Return the fluxes of the scales u*, theta* and q* (Katayama 1972, eqs. 4 to 7)."""
    u_star, t_star, q_star = scales
    density = positive("air_density", air_density)
    values = {
        "stress": density * u_star**2,
        "sensible_heat_flux": density * HEAT_CAPACITY * u_star * t_star,
    }
    if q_star is not None:
        values["evaporation"] = -density * u_star * q_star
        values["latent_heat_flux"] = (2370 * (temperature - 273.16) - 2.501e6) * values[
            "evaporation"
        ]
    with np.errstate(all="ignore"):
        length = np.where(u_star == 0, 0.0, 1 / inverse_length(u_star, t_star, temperature, k))
    values |= {"friction_velocity": u_star, "obukhov_length": length, **more}
    arrays = dict(zip(values, map(np.array, np.broadcast_arrays(*values.values())), strict=True))
    return Fluxes(arrays, {name: _UNITS[name] for name in arrays}, {"scheme": method})
