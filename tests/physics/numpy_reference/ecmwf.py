"""The ECMWF IFS bulk scheme as Brodeau et al. (2017) formulate it, written for reading.

The cool skin is optional and there is no warm layer. Units are SI, with temperatures in degC and
pressures in hPa. Heat fluxes are positive into the ocean and evaporation is positive upward.
"""

import numpy as np

from .ecmwf_skin import cool_skin, net_longwave

KARMAN = 0.4
GRAVITY = 9.8  # m s-2
DRY_AIR_GAS_CONSTANT = 287.05  # J kg-1 K-1
MOLAR_MASS_RATIO = DRY_AIR_GAS_CONSTANT / 461.495  # of water to dry air
VIRTUAL = 1 / MOLAR_MASS_RATIO - 1
ZERO_CELSIUS = 273.15  # K
LAPSE_RATE = GRAVITY / 1005  # K m-1
BOUNDARY_LAYER_HEIGHT = 1000.0  # m
LARGEST_ROUGHNESS = 0.001  # m
SMALLEST_COEFFICIENT = 1e-4

PASSES = 300  # Enough to reach rounding wherever the iteration settles.


def ecmwf(
    *,
    wind_speed,
    air_temperature,
    specific_humidity,
    sst,
    pressure=1013.25,
    wind_height=10.0,
    temperature_height=10.0,
    humidity_height=None,
    shortwave_net=0.0,
    longwave_down=None,
):
    """The fluxes, iterated from a neutral start.

    The coefficients go with the gusty wind, `transfer_wind`, and with the air's potential
    temperature and humidity carried to the wind's height. `air_density` is as computed: the
    fluxes take at least 1 kg m-3. `converged` is false where the last pass still changed a
    profile or the wind by one part in 1e10. Given `longwave_down`, `sst` lies below a cool skin,
    which is renewed at the end of each pass.
    """
    values = (
        wind_speed,
        air_temperature,
        specific_humidity,
        sst,
        pressure,
        wind_height,
        temperature_height,
        temperature_height if humidity_height is None else humidity_height,
    )
    u, t, q, sst, pressure, zu, zt, zq = np.broadcast_arrays(
        *(np.asarray(value, dtype=float) for value in values)
    )
    theta = t + ZERO_CELSIUS + LAPSE_RATE * zt
    skin = sst if longwave_down is None else sst - 0.25
    viscosity = _viscosity(theta - ZERO_CELSIUS)

    wind, theta_u, q_u = np.hypot(u, 0.5), theta, q
    z0 = 1e-4
    f_m = f_h = np.log(zu / z0)
    for _ in range(PASSES):
        before = np.array([f_m, f_h, wind])

        theta_s = skin + ZERO_CELSIUS
        q_s = _surface_humidity(theta_s, pressure)
        virtual_s = theta_s * (1 + VIRTUAL * q_s)
        moist = 1 + VIRTUAL * q_u
        layer_mean = (virtual_s + (theta_u - LAPSE_RATE * zu) * moist) / 2
        richardson = GRAVITY * zu * (theta_u * moist - virtual_s) / (layer_mean * wind**2)
        inverse_length = np.clip(richardson * f_m**2 / (f_h * zu), -200, 200)

        u_star = KARMAN * wind / _profile(_psi_momentum, z0, zu, inverse_length)
        viscous_length = viscosity / u_star
        z0 = np.minimum(0.11 * viscous_length + 0.018 * u_star**2 / GRAVITY, LARGEST_ROUGHNESS)
        z0t = np.minimum(0.40 * viscous_length, LARGEST_ROUGHNESS)
        z0q = np.minimum(0.62 * viscous_length, LARGEST_ROUGHNESS)

        # Beljaars (1995)
        gust = u_star * np.cbrt(np.maximum(-BOUNDARY_LAYER_HEIGHT * inverse_length / KARMAN, 0))
        wind = np.maximum(np.hypot(u, gust), 0.2)

        f_m = _profile(_psi_momentum, z0, zu, inverse_length)
        f_h = _profile(_psi_heat, z0t, zu, inverse_length)
        f_q = _profile(_psi_heat, z0q, zu, inverse_length)
        theta_u = theta + (theta_u - theta_s) / f_h * _profile(_psi_heat, zt, zu, inverse_length)
        q_u = np.maximum(q + (q_u - q_s) / f_q * _profile(_psi_heat, zq, zu, inverse_length), 0)

        drag, heat, moisture = (
            np.maximum(KARMAN**2 / (f_m * f), SMALLEST_COEFFICIENT) for f in (f_m, f_h, f_q)
        )
        density = _density(theta_u - LAPSE_RATE * zu, q_u, pressure, zu)
        air_flow = np.maximum(density, 1.0) * wind
        evaporation = air_flow * moisture * (q_s - q_u)
        sensible = (1005 + 1860 * q_u) * air_flow * heat * (theta_u - theta_s)
        latent = -1e6 * (2.501 - 0.00237 * skin) * evaporation
        if longwave_down is not None:
            skin = sst + cool_skin(
                friction_velocity=u_star,
                sst=sst,
                shortwave_net=shortwave_net,
                nonsolar=sensible + latent + net_longwave(longwave_down, skin),
            )

    with np.errstate(divide="ignore"):
        obukhov_length = 1 / inverse_length
    return {
        "stress": air_flow * drag * u,
        "sensible_heat_flux": sensible,
        "latent_heat_flux": latent,
        "skin_temperature": skin,
        "evaporation": evaporation,
        "drag_coefficient": drag,
        "heat_coefficient": heat,
        "moisture_coefficient": moisture,
        "air_density": density,
        "surface_specific_humidity": q_s,
        "friction_velocity": u_star,  # With the gusts, and without the floor on the drag.
        "obukhov_length": obukhov_length,
        "transfer_wind": wind,
        "converged": np.all(np.abs(np.array([f_m, f_h, wind]) / before - 1) < 1e-10, axis=0),
    }


def _surface_humidity(kelvin, pressure):
    """From Goff (1957). Salt lowers the specific humidity, not the vapour pressure, by 2 %."""
    x = ZERO_CELSIUS / kelvin
    e = 10 ** (
        10.79574 * (1 - x)
        + 5.028 * np.log10(x)
        + 1.50475e-4 * (1 - 10 ** (-8.2969 * (1 / x - 1)))
        + 0.42873e-3 * (10 ** (4.76955 * (1 - x)) - 1)
        + 0.78614
    )
    return 0.98 * MOLAR_MASS_RATIO * e / (pressure - (1 - MOLAR_MASS_RATIO) * e)


def _viscosity(t):
    return 1.326e-5 * (1 + 6.542e-3 * t + 8.301e-6 * t**2 - 4.84e-9 * t**3)


def _density(kelvin, humidity, sea_level_pressure, height):
    """At `height`, to which one linear hydrostatic step reduces the pressure."""
    per_pascal = 1 / (DRY_AIR_GAS_CONSTANT * kelvin * (1 + VIRTUAL * humidity))
    at_sea_level = 100 * sea_level_pressure * per_pascal
    return (100 * sea_level_pressure - at_sea_level * GRAVITY * height) * per_pascal


def _profile(psi, start, end, inverse_length):
    """The rise of a quantity from the height `start` to `end`, in units of its scale over k."""
    return np.log(end / start) - psi(end * inverse_length) + psi(start * inverse_length)


def _psi_momentum(zeta):
    """Paulson (1970) in unstable air; Beljaars and Holtslag (1991) in stable air."""
    x = (1 - 16 * np.clip(zeta, -50, 0)) ** 0.25
    unstable = 2 * np.log((1 + x) / 2) + np.log((1 + x**2) / 2) - 2 * np.arctan(x) + np.pi / 2
    above = np.clip(zeta, 0, 5)
    return np.where(zeta < 0, unstable, _stable_term(above) - above)


def _psi_heat(zeta):
    unstable = 2 * np.log((1 + np.sqrt(1 - 16 * np.clip(zeta, -50, 0))) / 2)
    above = np.clip(zeta, 0, 5)
    return np.where(zeta < 0, unstable, _stable_term(above) - (1 + 2 * above / 3) ** 1.5 + 1)


def _stable_term(zeta):
    return -2 / 3 * ((zeta - 5 / 0.35) * np.exp(-0.35 * zeta) + 5 / 0.35)
