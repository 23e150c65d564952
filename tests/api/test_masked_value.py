"""What land gets in place of NaN."""

import bulkflux
import numpy as np
import pytest
import xarray as xr
from numpy.testing import assert_array_equal

DAY = {"wind_speed": 8, "air_temperature": 18, "specific_humidity": 0.01}
OCEAN = {"shortwave_down": 200, "longwave_down": 350, "precipitation": 1e-5}
SST = np.array([20, np.nan, 21, 290, np.nan, 22])
MASK = np.array([1, 0, 0, 1, 1, 1])


@pytest.mark.parametrize("scheme", ["kondo", "coare3p6"])
@pytest.mark.parametrize(
    ("function", "more"), [(bulkflux.fluxes, {}), (bulkflux.ocean_forcing, OCEAN)]
)
def test_only_land_gets_it(function, more, scheme):
    inputs = DAY | more | {"sst": np.tile(SST, 100), "scheme": scheme, "on_invalid": "ignore"}
    mask = np.tile(MASK, 100)
    for given, land in (({"mask": mask}, mask == 0), ({}, np.isnan(inputs["sst"]))):
        plain, r = function(**inputs, **given), function(**inputs, **given, masked_value=-9)
        assert_array_equal(r.flag, plain.flag)
        for name in set(r) - {"flag"}:
            assert_array_equal(r[name], np.where(land, -9, plain[name]))
        assert np.isnan(r.stress[3])


def test_it_stays_out_of_the_global_mean():
    inputs = DAY | OCEAN | {"sst": [20, 5, 25], "mask": [1, 0, 1], "cell_area": [1, 9, 3]}
    r = bulkflux.ocean_forcing(**inputs, balance_freshwater=True, masked_value=1.0)
    assert r.freshwater_flux[1] == 1
    assert r.freshwater_flux[0] == pytest.approx(-3 * r.freshwater_flux[2])


def test_with_masked_arrays_lazy_data_and_the_warm_layer():
    masked = np.ma.masked_invalid([20, np.nan])
    assert bulkflux.fluxes(**DAY, sst=masked, masked_value=0.0).stress[1] == 0
    r = bulkflux.fluxes(**DAY, sst=xr.DataArray(masked).chunk(1), masked_value=0.0)
    assert r.stress[1] == 0 and r.attrs["masked_value"] == 0
    layer = {"time": [0, 60], "longitude": 0, "sst_depth": 1}
    assert (
        bulkflux.warm_layer(**DAY, **OCEAN, **layer, sst=masked, masked_value=7)[0].stress[1] == 7
    )


@pytest.mark.parametrize("value", ["0", [0, 0], True])
def test_it_is_one_number(value):
    with pytest.raises(bulkflux.InputError, match="masked_value must be one number"):
        bulkflux.fluxes(**DAY, sst=20, masked_value=value)
