import numpy as np
import pytest
import xarray as xr
from bulkflux import InputError, convert


@pytest.mark.parametrize(
    ("spellings", "unit", "value"),
    [
        ("m/s|M/S|m s**-1|m s^-1|meter second-1|ms-1|m.s-1|metres per second|m s⁻¹", "m s-1", 1),
        ("m/sec|meter / second|m_s-1|m s^{-1}|mps", "m s-1", 1),
        ("kt|kts|knots|KN", "km/h", 1.852),
        ("mph|miles per hour", "km/hr", 1.609344),
        ("degC|DEG C|°C|℃|C|Celsius|degree_Celsius|degrees_c|ºC|deg_C", "K", 274.15),
        ("K|Kelvin|degK|degrees K", "degC", -272.15),
        ("degF|°F|fahrenheit", "degC", -155 / 9),
        ("mb|MB|mbar|hPa|millibars|hectopascal", "Pa", 100),
        ("inHg|in Hg", "hPa", 33.86389),
        ("G/KG|g kg**-1|gram / kilogram", "kg/kg", 1e-3),
        ("%|percent|% RH", "fraction", 0.01),
        ("W/m2|W m**-2|W/m^2|W/m²|Wm-2|watts per square meter", "erg s-1 cm-2", 1000),
        ("ly/day|langleys per day", "W/m2", 41860 / 86400),
        ("mm/day|mm d-1|kg/m2/day", "kg m-2 s-1", 1 / 86400),
        ("mm/h|mm/hr|MM/HOUR", "mm/day", 24),
        ("kg/m2/s|kg m**-2 s**-1|kg/(m2 s)", "cm/s", 0.1),
        ("dyn/cm2|dyne cm-2", "N m-2", 0.1),
        ("degT|degrees|Degrees true|°", "rad", np.pi / 180),
    ],
)
def test_spellings(spellings, unit, value):
    for spelling in spellings.split("|"):
        assert convert(1, spelling, unit) == pytest.approx(value, 1e-13), spelling


@pytest.mark.parametrize("spelling", ["ms", "m s", "0.1 degC", "10 m/s", "m/s2", "furlong", ""])
def test_what_is_not_in_the_table_is_refused(spelling):
    for unit in ("m/s", "degC"):
        with pytest.raises(InputError):
            convert(1, spelling, unit)


def test_different_kinds_are_refused():
    with pytest.raises(InputError, match="speed converts to"):
        convert(1, "knot", "K")


def test_containers_survive():
    masked = convert(np.ma.array([1, 2], mask=[0, 1]), "m", "cm")
    assert masked.tolist() == [100, None]
    labelled = convert(xr.DataArray([273.15], attrs={"units": "K"}), "K", "°C")
    assert (labelled.item(), labelled.attrs["units"]) == (0, "degC")
