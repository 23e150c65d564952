"""GRIB."""

import os

import eccodes
import numpy as np
from bulkflux import fluxes, read
from numpy.testing import assert_allclose


def test_grib_takes_its_sst_from_the_open_sea():
    fields = [
        ("10u", 6), ("10v", -4), ("2t", 290), ("2sh", 0.009), ("prmsl", 101300), ("t", 292),
        ("lsm", [1, 0, 0, 0]), ("ci", [0, 1, 0, 0]),
    ]  # fmt: skip
    with open("in.grib2", "wb") as stream:
        for name, values in fields:
            message = eccodes.codes_grib_new_from_samples("regular_ll_sfc_grib2")
            eccodes.codes_set(message, "shortName", name)
            eccodes.codes_set_values(message, np.resize(np.array(values, float), 496))
            eccodes.codes_write(message, stream)
            eccodes.codes_release(message)
    stress = fluxes(read("in.grib2")).stress.values.ravel()
    expected = fluxes(
        wind_u=6, wind_v=-4, air_temperature=16.85, specific_humidity=0.009, sst=18.85,
        pressure=1013, temperature_height=2,
    ).stress  # fmt: skip
    assert_allclose(stress[:4], [np.nan, np.nan, expected, expected], rtol=1e-5)
    assert os.listdir() == ["in.grib2"]


def test_a_forecast_with_winds_aloft_and_two_kinds_of_rain_needs_no_hint():
    high = {"typeOfLevel": "heightAboveGround"}
    fields = [
        ("10u", 6, {}), ("10v", -4, {}), ("2t", 290, {}), ("2sh", 0.009, {}), ("sst", 18.85, {}),
        ("prmsl", 101300, {}), ("100u", 9, {}), ("100v", 9, {}), ("prate", 1e-4, {}),
        ("prate", 5e-4, {"productDefinitionTemplateNumber": 8, "typeOfStatisticalProcessing": 0}),
        *((name, 12, high | {"level": z}) for name in ("u", "v") for z in (20, 50, 80)),
        ("t", 280, high | {"level": 80}), ("q", 0.001, high | {"level": 80}),
        ("pres", 1e5, high | {"level": 80}),
    ]  # fmt: skip
    with open("in.grib2", "wb") as stream:
        for name, value, keys in fields:
            message = eccodes.codes_grib_new_from_samples("regular_ll_sfc_grib2")
            for key, item in ({"shortName": name} | keys).items():
                eccodes.codes_set(message, key, item)
            eccodes.codes_set_values(message, np.full(496, float(value)))
            eccodes.codes_write(message, stream)
            eccodes.codes_release(message)
    outputs = {"scheme": "coare3p6", "outputs": ["stress_u", "rain_heat_flux"], "latitude": 0}
    expected = fluxes(
        wind_u=6, wind_v=-4, air_temperature=16.85, specific_humidity=0.009, sst=18.85,
        pressure=1013, temperature_height=2, precipitation=1e-4, **outputs,
    )  # fmt: skip
    for name, values in fluxes(read("in.grib2"), **outputs).items():
        assert_allclose(values, expected[name], rtol=1e-4)


def test_means_that_restart_every_six_hours_become_the_mean_of_each_step():
    """As in GFS. The rain is 1, 3, 8 and 2 units in the four steps of three hours."""
    with open("in.grib2", "wb") as stream:
        for hours, mean in {"0-3": 1, "0-6": 2, "6-9": 8, "6-12": 5}.items():
            message = eccodes.codes_grib_new_from_samples("regular_ll_sfc_grib2")
            keys = {"shortName": "prate", "productDefinitionTemplateNumber": 8}
            for key, item in (keys | {"stepType": "avg", "stepRange": hours}).items():
                eccodes.codes_set(message, key, item)
            eccodes.codes_set_values(message, np.full(496, 1e-4 * mean))
            eccodes.codes_write(message, stream)
            eccodes.codes_release(message)
    assert_allclose(read("in.grib2").precipitation[:, 0, 0], [1e-4, 3e-4, 8e-4, 2e-4], rtol=1e-5)


def test_a_label_may_come_before_the_first_message():
    message = eccodes.codes_grib_new_from_samples("regular_ll_sfc_grib1")
    eccodes.codes_set(message, "shortName", "10u")
    eccodes.codes_set_values(message, np.full(eccodes.codes_get_size(message, "values"), 6.0))
    with open("in.grb", "wb") as stream:
        stream.write(b"label\0" * 1000)
        eccodes.codes_write(message, stream)
    eccodes.codes_release(message)
    assert_allclose(read("in.grb").wind_u, 6)
