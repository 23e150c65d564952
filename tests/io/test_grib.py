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
