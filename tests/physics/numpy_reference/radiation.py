"""Radiation from routine observations, the sea's albedo, and the psychrometer's equation.

Temperatures are in degC, pressures in hPa, angles in degrees and fluxes in W m-2, positive into
the ocean. Clouds are a fraction. The wet bulb, the long wave and the sun follow GOTM's forms.
"""

import numpy as np

from .ncar import ZERO_CELSIUS, _gill_vapor_pressure

STEFAN_BOLTZMANN = 5.670374419e-8  # W m-2 K-4
EMISSIVITY = 0.97
LONGWAVE_FORMULAS = ("clark", "hastenrath", "berliand", "bignami", "josey1", "josey2")


def vapor_pressure_from_wet_bulb(
    *, air_temperature, wet_bulb_temperature, pressure=1013.25, saturation=None
):
    """NaN for a bulb warmer than the air, or so cold that the result would be negative.

    `saturation` is the vapour pressure at the bulb; by default it is that of Gill (1982).
    """
    wet = np.asarray(wet_bulb_temperature, dtype=float)
    if saturation is None:
        saturation = _gill_vapor_pressure(wet, 0.0)
    e = saturation - 6.6e-4 * (1 + 1.15e-3 * wet) * pressure * (air_temperature - wet)
    return np.where((wet > air_temperature) | (e < 0), np.nan, e)


def longwave_net(
    formula,
    *,
    sst,
    air_temperature,
    vapor_pressure,
    cloud_fraction,
    latitude=45.0,
    pressure=1013.25,
):
    """By one of `LONGWAVE_FORMULAS`."""
    ts, ta = np.add(sst, ZERO_CELSIUS), np.add(air_temperature, ZERO_CELSIUS)
    e, c = np.asarray(vapor_pressure), np.asarray(cloud_fraction)
    clear = 1 - (0.497202 + 0.00468295 * np.floor(np.abs(latitude) + 0.5)) * c**2
    grams = 1000 * 0.62198 * e / (pressure - 0.378 * e)
    sky = ta + 10.77 * c**2 + 2.34 * c - 18.44
    dew_point = 34.07 + 4157 / np.log(2.1718e8 / np.maximum(e, 0.1))

    def loss(t, fraction):
        return EMISSIVITY * (t**4 * fraction + 4 * t**3 * (ts - ta))

    emitted = EMISSIVITY * ts**4
    net = {
        "clark": -loss(ts, (0.39 - 0.05 * np.sqrt(e)) * clear),
        "hastenrath": -loss(ts, (0.39 - 0.056 * np.sqrt(grams)) * clear),
        "berliand": -loss(ta, (0.39 - 0.05 * np.sqrt(e)) * (1 - 0.6823 * c**2)),
        "bignami": ta**4 * (0.653 + 0.00535 * e) * (1 + 0.1762 * c**2) - emitted,
        "josey1": 0.955 * sky**4 - emitted,
        "josey2": 0.955 * (sky + 0.84 * (dew_point - ta + 4.01)) ** 4 - emitted,
    }
    return STEFAN_BOLTZMANN * net[formula]


def equivalent_longwave_down(net, sst):
    """The downward flux that gives `net` over a grey sea."""
    return net / EMISSIVITY + STEFAN_BOLTZMANN * np.add(sst, ZERO_CELSIUS) ** 4


def cos_zenith(*, day, hour, longitude, latitude):
    """Zero at night. `day` is a whole day of the year, `hour` is UTC; no equation of time."""
    t = 2 * np.pi * np.asarray(day) / 365.25
    terms = [(0.006918, 0), (-0.399912, 0.070257), (-0.006758, 0.000907), (-0.002697, 0.001480)]
    declination = sum(a * np.cos(n * t) + b * np.sin(n * t) for n, (a, b) in enumerate(terms))
    angle, phi = np.radians(15 * np.subtract(hour, 12) + longitude), np.radians(latitude)
    mu = np.sin(phi) * np.sin(declination) + np.cos(phi) * np.cos(declination) * np.cos(angle)
    return np.maximum(mu, 0)


def shortwave_down(*, day, hour, longitude, latitude, cloud_fraction):
    """Rosati and Miyakoda (1988), with the cloud factor of Reed (1977), before the albedo."""
    mu = cos_zenith(day=day, hour=hour, longitude=longitude, latitude=latitude)
    top = 1350 * mu
    direct = top * 0.7 ** (1 / np.where(mu > 0, mu, 1))
    clear_sky = direct + (0.91 * top - direct) / 2
    noon = 90 - np.abs(latitude - 23.439 * np.sin(2 * np.pi * np.subtract(day, 81) / 365))
    return clear_sky * np.minimum(1 - 0.62 * np.asarray(cloud_fraction) + 0.0019 * noon, 1)


def albedo_large_yeager(latitude):
    return 0.069 - 0.011 * np.cos(2 * np.radians(latitude))


def albedo_briegleb(mu):
    """Of the direct beam, from the cosine of the zenith angle (Briegleb et al. 1986)."""
    return 0.026 / (mu**1.7 + 0.065) + 0.15 * (mu - 0.1) * (mu - 0.5) * (mu - 1)


def albedo_taylor(mu):
    """Of the direct beam, from the cosine of the zenith angle (Taylor et al. 1996)."""
    return 0.037 / (1.1 * mu**1.4 + 0.15)


def diurnal_shortwave(
    *, daily_mean, day, start_hour, end_hour, longitude, latitude, days_in_year=365
):
    """The mean between two UTC hours, from the day's mean (Bernie et al. 2007).

    With less than 0.001 day of daylight, the day's mean is returned as it is.
    """
    declination = np.radians(-23.5) * np.cos(2 * np.pi * np.add(day, 11) / days_in_year)
    phi = np.radians(latitude)
    a, b = np.sin(phi) * np.sin(declination), np.cos(phi) * np.cos(declination)
    sunset = np.arccos(np.clip(-a / b, -1, 1))
    whole_day = 2 * (a * sunset + b * np.sin(sunset))

    def sunlight_until(hour):
        days, since_midnight = np.divmod(np.divide(hour, 24) + np.divide(longitude, 360), 1)
        angle = np.clip(2 * np.pi * since_midnight - np.pi, -sunset, sunset)
        return days * whole_day + a * angle + b * np.sin(angle)

    dark = sunset / np.pi < 0.001
    share = (sunlight_until(end_hour) - sunlight_until(start_hour)) / np.where(dark, 1, whole_day)
    return daily_mean * np.where(dark, 1, share * 24 / np.subtract(end_hour, start_hour))
