"""The fixed point of the equations in `ncar`, found by root searches and not by their passes.

For a given 1/L, the neutral wind is the root of one equation and the rest follows directly. What
remains is one equation in 1/L, which jumps at zero with the neutral heat coefficient.
"""

import numpy as np
from scipy.optimize import brentq

from .ncar import (
    GRAVITY,
    KARMAN,
    LOWEST_WIND,
    VIRTUAL,
    ZERO_CELSIUS,
    Inputs,
    State,
    _broadcast,
    _gill_heat_capacity,
    _gill_vapor_pressure,
    _neutral_drag_2009,
    _psi_heat,
    _psi_momentum,
    _results,
    _specific_humidity,
)

# Each neutral coefficient over the root of the neutral drag.
STABLE_HEAT, UNSTABLE_HEAT, MOISTURE = 0.018, 0.0327, 0.0346
LARGEST_ZETA = 10.0
SCAN = np.concatenate([np.geomspace(1e-5, 0.01, 10, endpoint=False), np.geomspace(0.01, 1, 150)])


def ncar_converged(
    *,
    wind_speed,
    air_temperature,
    specific_humidity,
    sst,
    pressure=1013.25,
    wind_height=10.0,
    temperature_height=10.0,
    humidity_height=None,
    distant_roots=False,
):
    """Large and Yeager (2009) at the solution nearest neutral, the unstable one if both exist.

    Where each heat coefficient, in neutral air, gives the buoyancy flux that calls for the other,
    the air is held neutral by a coefficient between them, and `held_neutral` is true. In light
    winds such a point can also have roots far on the stable side, not joined to the solutions of
    its neighbours; `distant_roots` takes the first of them instead.

    `converged` is false where a search ended on a jump, as the drag law has one at 33 m s-1.
    """
    x = _broadcast(
        wind_speed,
        air_temperature,
        specific_humidity,
        sst,
        pressure,
        wind_height,
        temperature_height,
        humidity_height,
    )
    q_s = _specific_humidity(0.98 * _gill_vapor_pressure(x.sst, x.pressure), x.pressure)
    columns = np.empty((len(State._fields) + 3, *x.sst.shape))
    for i in np.ndindex(x.sst.shape):
        point = Inputs(*(value[i] for value in x))
        inverse_length, heat = _solve(point, q_s[i], distant_roots)
        state, implied = _state(point, q_s[i], inverse_length, heat)
        columns[(slice(None), *i)] = *state, inverse_length, implied, heat
    *fields, inverse_length, implied, heat = columns
    state = State(*fields)
    results = _results(
        x,
        state,
        q_s,
        heat_capacity=_gill_heat_capacity(state.humidity),
        latent_heat=2.5008e6 - 2300 * x.sst,
    )
    return results | {
        "inverse_obukhov_length": inverse_length,
        "state": state,
        "held_neutral": (heat > STABLE_HEAT) & (heat < UNSTABLE_HEAT),
        "converged": np.isclose(implied, inverse_length, rtol=1e-9, atol=1e-12),
    }


def _solve(x, q_s, distant_roots):
    """1/L, and the neutral heat coefficient over the root of the neutral drag."""

    def residual(inverse_length, heat):
        return _state(x, q_s, inverse_length, heat)[1] - inverse_length

    def first_root(side, heat):
        # Past `limit` every z/L is clipped, so the state and the 1/L it implies are constant.
        limit = side * LARGEST_ZETA / min(x.wind_height, x.temperature_height, x.humidity_height)
        near, sign = 0.0, np.sign(residual(0.0, heat))
        for far in limit * SCAN:
            if sign * residual(far, heat) <= 0:
                return _root(residual, near, far, heat)
            near = far
        return limit + residual(limit, heat) if sign == side else None

    if residual(0.0, UNSTABLE_HEAT) < 0:
        return first_root(-1, UNSTABLE_HEAT), UNSTABLE_HEAT
    if residual(0.0, STABLE_HEAT) >= 0:
        return first_root(1, STABLE_HEAT), STABLE_HEAT
    if distant_roots and (root := first_root(1, STABLE_HEAT)) is not None:
        return root, STABLE_HEAT
    return 0.0, _root(lambda heat: residual(0.0, heat), STABLE_HEAT, UNSTABLE_HEAT)


def _state(x, q_s, inverse_length, neutral_heat):
    """What a pass leaves unchanged if 1/L is held, and the 1/L that its fluxes imply."""
    wind = max(x.wind_speed, LOWEST_WIND)
    zeta_u, zeta_t, zeta_q = (
        min(max(height * inverse_length, -LARGEST_ZETA), LARGEST_ZETA)
        for height in (x.wind_height, x.temperature_height, x.humidity_height)
    )
    wind_shift = (np.log(x.wind_height / 10) - _psi_momentum(zeta_u)) / KARMAN

    def excess(neutral_wind):
        return neutral_wind * (1 + np.sqrt(_neutral_drag_2009(neutral_wind)) * wind_shift) - wind

    floored = excess(LOWEST_WIND) >= 0
    neutral_wind = LOWEST_WIND if floored else _root(excess, LOWEST_WIND, 10 * wind)
    neutral_drag = _neutral_drag_2009(neutral_wind)
    drag = neutral_drag / (1 + np.sqrt(neutral_drag) * wind_shift) ** 2

    def resistance(neutral, height, zeta):
        """The difference from the surface at `height`, in units of the quantity's scale."""
        return 1 / neutral + (np.log(height / 10) - _psi_heat(zeta)) / KARMAN

    t_star = (x.air_temperature - x.sst) / resistance(neutral_heat, x.temperature_height, zeta_t)
    q_star = (x.specific_humidity - q_s) / resistance(MOISTURE, x.humidity_height, zeta_q)
    r_heat, r_moisture = (resistance(c, x.wind_height, zeta_u) for c in (neutral_heat, MOISTURE))
    t, q = x.sst + t_star * r_heat, q_s + q_star * r_moisture

    virtual_temperature = (t + ZERO_CELSIUS) * (1 + VIRTUAL * q)
    buoyancy = GRAVITY * (t_star / virtual_temperature + q_star / (q + 1 / VIRTUAL))
    state = State(neutral_drag, drag, np.sqrt(drag) / r_heat, np.sqrt(drag) / r_moisture, t, q)
    return state, KARMAN * buoyancy / (drag * wind**2)


def _root(function, start, end, *args):
    return brentq(function, start, end, args=args, xtol=1e-17, rtol=1e-14, maxiter=500)
