"""The bulk scheme of Large and Yeager (2004, 2009), written for reading and not for speed.

The iteration has the form distributed with JRA55-do (Tsujino et al. 2018). Units are SI, with
temperatures in degC and pressures in hPa. Heat fluxes are positive into the ocean and evaporation
is positive upward. The air temperature serves as the potential temperature, with no lapse rate.
"""

from collections import namedtuple

import numpy as np

KARMAN = 0.4
GRAVITY = 9.81  # m s-2
DRY_AIR_GAS_CONSTANT = 287.04  # J kg-1 K-1
ZERO_CELSIUS = 273.15  # K
MOLAR_MASS_RATIO = 18.016 / 28.966  # of water to dry air
VIRTUAL = 1 / MOLAR_MASS_RATIO - 1
LOWEST_WIND = 0.3  # m s-1
ICE_COEFFICIENT = 1.63e-3
PASSES = 5

Inputs = namedtuple(
    "Inputs",
    "wind_speed air_temperature specific_humidity sst pressure "
    "wind_height temperature_height humidity_height",
)

# What a pass of the iteration leaves. All but the neutral drag belong to the wind's height.
State = namedtuple("State", "neutral_drag drag heat moisture temperature humidity")


def ncar(
    *,
    wind_speed,
    air_temperature,
    specific_humidity,
    sst,
    pressure=1013.25,
    wind_height=10.0,
    temperature_height=10.0,
    humidity_height=None,
):
    """Large and Yeager (2009), with the moist air of Gill (1982).

    The coefficients go with the air's temperature and humidity carried to the wind's height.
    `converged` is false where the fifth pass still changed the drag by 0.01 % or more.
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
    vapor_pressure = 0.98 * _gill_vapor_pressure(x.sst, x.pressure)
    surface_humidity = _specific_humidity(vapor_pressure, x.pressure)
    state, converged = _iterate(x, surface_humidity, _neutral_drag_2009)
    results = _results(
        x,
        state,
        surface_humidity,
        heat_capacity=_gill_heat_capacity(state.humidity),
        latent_heat=2.5008e6 - 2300 * x.sst,
    )
    return results | {"converged": converged}


def ncar2004(
    *,
    wind_speed,
    air_temperature,
    specific_humidity,
    sst,
    pressure=1013.25,
    wind_height=10.0,
    temperature_height=10.0,
    humidity_height=None,
):
    """As `ncar`, with the drag law and the moist air of Large and Yeager (2004).

    The surface humidity is a vapour density divided by the density of the air as it was given.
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
    vapor_density = 0.98 * 640380 * np.exp(-5107.4 / (x.sst + ZERO_CELSIUS))
    surface_humidity = vapor_density / _density(x.air_temperature, x.specific_humidity, x.pressure)
    state, converged = _iterate(x, surface_humidity, _neutral_drag_2004)
    results = _results(x, state, surface_humidity, heat_capacity=1000.5, latent_heat=2.5e6)
    return results | {"converged": converged}


def sea_ice(
    *,
    wind_speed,
    air_temperature,
    specific_humidity,
    sst,
    pressure=1013.25,
    wind_height=10.0,
    temperature_height=10.0,
    humidity_height=None,
):
    """One coefficient over ice, with the moist air of Gill (1982). `sst` is the ice's surface.

    The coefficient holds at 10 m, and measurements are carried there along the neutral profile
    that it implies. The floor acts on the wind as measured. The coefficients that are returned go
    with the measurements at their own heights.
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
    vapor_pressure = _gill_vapor_pressure(x.sst, x.pressure) * 10 ** (0.00422 * x.sst)
    surface_humidity = _specific_humidity(vapor_pressure, x.pressure)

    # Each quantity at its sensor, measured from the surface, as a fraction of its value at 10 m.
    wind, temperature, humidity = (
        1 + np.sqrt(ICE_COEFFICIENT) / KARMAN * np.log(height / 10)
        for height in (x.wind_height, x.temperature_height, x.humidity_height)
    )
    dt_10m = (x.air_temperature - x.sst) / temperature
    dq_10m = (x.specific_humidity - surface_humidity) / humidity
    density = _density(x.sst + dt_10m, surface_humidity + dq_10m, x.pressure)

    exchange = density * ICE_COEFFICIENT * np.maximum(x.wind_speed, LOWEST_WIND) / wind
    evaporation = -exchange * dq_10m
    return {
        "stress": exchange * x.wind_speed / wind,
        "sensible_heat_flux": _gill_heat_capacity(surface_humidity + dq_10m) * exchange * dt_10m,
        "latent_heat_flux": -(2.839e6 - 3.6 * (x.sst + 35) ** 2) * evaporation,
        "evaporation": evaporation,
        "drag_coefficient": ICE_COEFFICIENT / wind**2,
        "heat_coefficient": ICE_COEFFICIENT / (wind * temperature),
        "moisture_coefficient": ICE_COEFFICIENT / (wind * humidity),
        "air_density": density,
        "surface_specific_humidity": surface_humidity,
    }


def _iterate(x, surface_humidity, drag_law):
    """The state after five passes, or after the first that leaves a point's drag unchanged."""
    neutral_drag = drag_law(np.maximum(x.wind_speed, LOWEST_WIND))
    heat, moisture = _neutral_heat_and_moisture(neutral_drag, x.air_temperature >= x.sst)
    state = State(
        neutral_drag, neutral_drag, heat, moisture, x.air_temperature, x.specific_humidity
    )

    converged = np.zeros(x.sst.shape, dtype=bool)
    for _ in range(PASSES):
        new = _one_pass(x, surface_humidity, drag_law, state)
        settled = np.abs(new.drag - state.drag) / (new.drag + 1e-8) < 1e-4
        state = State(*np.where(converged, state, new))
        converged = converged | settled
    return state, converged


def _one_pass(x, surface_humidity, drag_law, old):
    wind = np.maximum(x.wind_speed, LOWEST_WIND)
    u_star = np.sqrt(old.drag) * wind
    t_star = old.heat * (old.temperature - x.sst) / np.sqrt(old.drag)
    q_star = old.moisture * (old.humidity - surface_humidity) / np.sqrt(old.drag)

    virtual_temperature = (old.temperature + ZERO_CELSIUS) * (1 + VIRTUAL * old.humidity)
    buoyancy = GRAVITY * (t_star / virtual_temperature + q_star / (old.humidity + 1 / VIRTUAL))
    zeta_u, zeta_t, zeta_q = (
        np.clip(KARMAN * buoyancy * height / u_star**2, -10, 10)
        for height in (x.wind_height, x.temperature_height, x.humidity_height)
    )

    def from_wind_height(height, zeta):
        return (np.log(height / x.wind_height) + _psi_heat(zeta_u) - _psi_heat(zeta)) / KARMAN

    # From neutral air at 10 m to the actual air at the wind's height.
    wind_shift = (np.log(x.wind_height / 10) - _psi_momentum(zeta_u)) / KARMAN
    scalar_shift = (np.log(x.wind_height / 10) - _psi_heat(zeta_u)) / KARMAN

    neutral_wind = np.maximum(wind / (1 + np.sqrt(old.neutral_drag) * wind_shift), LOWEST_WIND)
    neutral_drag = drag_law(neutral_wind)
    drag = neutral_drag / (1 + np.sqrt(neutral_drag) * wind_shift) ** 2
    heat, moisture = (
        c * np.sqrt(drag / neutral_drag) / (1 + c * scalar_shift / np.sqrt(neutral_drag))
        for c in _neutral_heat_and_moisture(neutral_drag, zeta_u >= 0)
    )
    return State(
        neutral_drag,
        drag,
        heat,
        moisture,
        temperature=x.air_temperature - t_star * from_wind_height(x.temperature_height, zeta_t),
        humidity=x.specific_humidity - q_star * from_wind_height(x.humidity_height, zeta_q),
    )


def _neutral_drag_2004(wind):
    return 1e-3 * (2.7 / wind + 0.142 + 0.0764 * wind)


def _neutral_drag_2009(wind):
    return np.where(wind < 33, _neutral_drag_2004(wind) - 3.14807e-13 * wind**6, 2.34e-3)


def _neutral_heat_and_moisture(neutral_drag, stable):
    root = np.sqrt(neutral_drag)
    return np.where(stable, 0.018, 0.0327) * root, 0.0346 * root


def _psi_momentum(zeta):
    """Paulson (1970) in unstable air; linear in stable air."""
    x = (1 - 16 * np.minimum(zeta, 0)) ** 0.25
    unstable = 2 * np.log((1 + x) / 2) + np.log((1 + x**2) / 2) - 2 * np.arctan(x) + np.pi / 2
    return np.where(zeta > 0, -5 * zeta, unstable)


def _psi_heat(zeta):
    unstable = 2 * np.log((1 + np.sqrt(1 - 16 * np.minimum(zeta, 0))) / 2)
    return np.where(zeta > 0, -5 * zeta, unstable)


def _gill_vapor_pressure(t, pressure):
    """Saturation over pure water in air, in hPa (Gill 1982, appendix 4)."""
    enhancement = 1 + 1e-6 * pressure * (4.5 + 0.0006 * t**2)
    return enhancement * 10 ** ((0.7859 + 0.03477 * t) / (1 + 0.00412 * t))


def _gill_heat_capacity(humidity):
    return 1004.6 * (1 + 0.8735 * humidity)


def _specific_humidity(vapor_pressure, pressure):
    return MOLAR_MASS_RATIO * vapor_pressure / (pressure - (1 - MOLAR_MASS_RATIO) * vapor_pressure)


def _density(temperature, humidity, pressure):
    virtual_temperature = (temperature + ZERO_CELSIUS) * (1 + VIRTUAL * humidity)
    return 100 * pressure / (DRY_AIR_GAS_CONSTANT * virtual_temperature)


def _broadcast(*values):
    """The schemes' arguments, in the order of `Inputs`, as float64 arrays of one shape."""
    x = Inputs(*values)
    if x.humidity_height is None:
        x = x._replace(humidity_height=x.temperature_height)
    return Inputs(*np.broadcast_arrays(*(np.asarray(value, dtype=float) for value in x)))


def _results(x, state, surface_humidity, *, heat_capacity, latent_heat):
    density = _density(state.temperature, state.humidity, x.pressure)
    air_flow = density * np.maximum(x.wind_speed, LOWEST_WIND)
    evaporation = air_flow * state.moisture * (surface_humidity - state.humidity)
    return {
        "stress": air_flow * state.drag * x.wind_speed,
        "sensible_heat_flux": heat_capacity * air_flow * state.heat * (state.temperature - x.sst),
        "latent_heat_flux": -latent_heat * evaporation,
        "evaporation": evaporation,
        "drag_coefficient": state.drag,
        "heat_coefficient": state.heat,
        "moisture_coefficient": state.moisture,
        "air_density": density,
        "surface_specific_humidity": surface_humidity,
    }
