"""The NumPy restatement must itself be right before the kernel is compared with it."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from numpy_reference import manual_schemes
from numpy_reference.kondo_tables import APPENDIX, TABLE_1, WORKED_FLUXES, WORKED_INPUTS, Row

SCHEMES = ["kondo", "kara", "large_pond"]
FLUXES = ["stress", "sensible_heat_flux", "latent_heat_flux"]
COEFFICIENTS = ["drag_coefficient", "heat_coefficient", "moisture_coefficient"]
LANGLEY_PER_DAY = 0.4845  # W m-2


def columns(result, names):
    return np.column_stack([result[name] for name in names])


@pytest.mark.parametrize("scheme", SCHEMES)
def test_worked_values(scheme):
    result = getattr(manual_schemes, scheme)(**WORKED_INPUTS)
    assert_allclose(columns(result, FLUXES), WORKED_FLUXES[scheme], rtol=1e-6)


def test_kondo_table_1():
    table = np.array(TABLE_1)
    result = manual_schemes.kondo(
        wind_speed=table[:, 1] / 100,
        air_temperature=20,
        specific_humidity=0.01,
        sst=20,
        wind_height=table[:, 0],
        temperature_height=table[:, 0],
    )
    assert_allclose(1e3 * columns(result, COEFFICIENTS), table[:, 2:], rtol=0, atol=0.01)


def test_kondo_appendix_table():
    table = Row(*np.array(APPENDIX).T)
    humidity = manual_schemes.specific_humidity_from_vapor_pressure(table.v / 10, 1013.25)
    result = manual_schemes.kondo(
        wind_speed=table.u / 100,
        air_temperature=table.t / 10,
        specific_humidity=humidity,
        sst=table.ts / 10,
        wind_height=table.z / 100,
        temperature_height=table.z / 100,
    )
    for name, printed in zip(COEFFICIENTS, [table.cd, table.ch, table.ce], strict=True):
        assert_array_equal(np.trunc(1e5 * result[name]), printed)
    assert_allclose(1e3 * result["stress"], table.tau, rtol=0.005, atol=2)
    assert_allclose(-result["sensible_heat_flux"] / LANGLEY_PER_DAY, table.h, rtol=0.005, atol=2)
    assert_allclose(-result["latent_heat_flux"] / LANGLEY_PER_DAY, table.le, rtol=0.005, atol=2)


@pytest.mark.parametrize("scheme", ["kara", "large_pond"])
def test_values_carried_to_10_m_give_the_same_fluxes(scheme):
    compute = getattr(manual_schemes, scheme)
    measured = compute(**WORKED_INPUTS, wind_height=4, temperature_height=2, humidity_height=25)
    carried = {
        "wind_speed": measured["reference_wind"],
        "air_temperature": measured["reference_temperature"],
        "specific_humidity": measured["reference_specific_humidity"],
    }
    at_10_m = compute(**(WORKED_INPUTS | carried))
    for name in FLUXES:  # Kara's density follows the air as given, so compare per unit mass.
        assert_allclose(
            measured[name] / measured["air_density"],
            at_10_m[name] / at_10_m["air_density"],
            rtol=1e-12,
        )
