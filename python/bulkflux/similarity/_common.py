"""The toolkit's constants, its checks of arguments, and the form of its estimates."""

import numpy as np
from numpy.typing import ArrayLike

from bulkflux._base.arrays import Array, as_floats
from bulkflux._base.errors import InputError
from bulkflux._base.quantities import QUANTITIES
from bulkflux._base.results import Fluxes
from bulkflux._base.units import system_unit
from bulkflux._engine import kernel
from bulkflux.similarity._scheme import code_of


def _constants(functions: str) -> list[float]:
    return kernel.build().constants(code_of("functions", functions)).tolist()


# Those of the kernel's similarity solver, in SI
(
    KARMAN, GRAVITY, HEAT_CAPACITY, DENSITY, CELSIUS_OFFSET, VIRTUAL_FACTOR, _LATENT_HEAT_AT_ZERO,
    _LATENT_HEAT_FALL,
) = _constants("kondo")  # fmt: skip


def karman(functions: str) -> float:
    return _constants(functions)[0]


def positive(name: str, given: ArrayLike, *, or_zero: bool = False) -> Array:
    values = as_floats(name, given)
    wrong = values < 0 if or_zero else values <= 0
    if wrong.any():
        bound = "zero or more" if or_zero else "positive"
        raise InputError(f"{name} must be {bound}, not {values[wrong].flat[0]:g}.")
    return values


def kelvin(name: str, given: ArrayLike) -> Array:
    values = as_floats(name, given)
    wrong = np.abs(values) > 100
    if wrong.any():
        raise InputError(
            f"{name} is {values[wrong].flat[0]:g} degC; give it in degC, or with its true unit."
        )
    return values + CELSIUS_OFFSET


def inverse(obukhov_length: ArrayLike) -> Array:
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
    air_density: ArrayLike,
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
        latent_heat = _LATENT_HEAT_AT_ZERO - _LATENT_HEAT_FALL * (temperature - CELSIUS_OFFSET)
        values["latent_heat_flux"] = -latent_heat * values["evaporation"]
    with np.errstate(all="ignore"):
        length = np.where(u_star == 0, 0.0, 1 / inverse_length(u_star, t_star, temperature, k))
    values |= {"friction_velocity": u_star, "obukhov_length": length, **more}
    arrays = dict(zip(values, map(np.array, np.broadcast_arrays(*values.values())), strict=True))
    units = {name: system_unit(QUANTITIES[name].kind, "si").name for name in arrays}
    return Fluxes(arrays, units, {"scheme": method})
