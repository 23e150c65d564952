"""What the metadata of a Dataset says: names, heights, directions and accumulations."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from bulkflux import InputError, InputWarning, fluxes, ocean_forcing, read
from numpy.testing import assert_allclose
from support import TYPICAL_DAY, era5, era5_by_hand


def test_accumulations_are_divided_by_their_period_and_not_by_the_step():
    r = ocean_forcing(read(era5()), albedo=0).isel(latitude=1)
    assert_allclose(r.shortwave_flux, 500)
    assert_allclose(r.freshwater_flux + r.evaporation, 1e-3)
    monthly = era5(["2020-01-01", "2020-02-01"])
    assert_allclose(fluxes(read(monthly)).stress, era5_by_hand(monthly).stress)
    with pytest.raises(InputError, match="not surely an hour"):
        ocean_forcing(read(monthly))
    units = {"shortwave_down": "J m-2/6h", "longwave_down": "J m-2 h-1", "precipitation": "m day-1"}
    assert_allclose(
        ocean_forcing(read(monthly, input_units=units), albedo=0).shortwave_flux[0, 1], 500 / 6
    )


def test_doubt_becomes_a_question():
    def variable(value, **attrs):
        return xr.DataArray([value], dims="obs", attrs=attrs)

    data = xr.Dataset(
        {
            "W": variable(
                8, standard_name="wind_speed", units="meter second-1", installed_height=5.2
            ),
            "tas": variable(291.15, units="K"),
            "RH_MEAN": variable(75, standard_name="relative_humidity", units="percent"),
            "RH_STDDEV": variable(2, standard_name="relative_humidity", units="percent"),
            "A": variable(20, standard_name="sea_water_temperature", units="degrees_c"),
            "B": variable(21, standard_name="sea_water_temperature", units="degrees_c"),
            "mask": variable(0, standard_name="land_binary_mask"),
        }
    )
    with pytest.raises(
        InputError, match=r"(?s)2 things.*{'sst': 'A'} or variables={'sst': 'B'}.*of tas"
    ):
        read(data)
    inputs = read(data, variables={"sst": "A"})
    with pytest.raises(InputError, match="temperature_height=METRES"):
        fluxes(inputs)
    expected = fluxes(TYPICAL_DAY, wind_height=5.2, temperature_height=2)
    assert_allclose(fluxes(inputs, temperature_height=2, pressure=1013).stress, expected.stress)
    data["tas"] = data.tas.assign_coords(height=xr.DataArray(2, attrs={"units": "m"}))
    data["tas"].encoding["coordinates"] = "height"
    assert float(read(data, variables={"sst": "A"}).temperature_height) == 2
    data["tas"] = data.tas.expand_dims(plev=[85000, 100000])
    with pytest.raises(InputError, match="2 levels along 'plev'"):
        read(data, variables={"sst": "A"})


def station(**changes):
    """Return TYPICAL_DAY as a Dataset; a change is a value and its attributes."""
    variables = {name: (value, {}) for name, value in TYPICAL_DAY.items()} | changes
    return xr.Dataset({n: ("obs", [float(v[0])], v[1]) for n, v in variables.items() if v})


@pytest.mark.parametrize(
    "attrs",
    [{"sensor_height": "4 m"}, {"height": 4.0}, {"level_desc": "4 m"}, {"long_name": "4 metre U"},
     {"long_name": "Wind speed at 4 m"}],
)  # fmt: skip
def test_heights_in_attributes_survive_a_selection_and_are_never_passed_over(attrs):
    data = station(wind_speed=(8, attrs))
    assert fluxes(read(data)[list(TYPICAL_DAY)]).stress == fluxes(TYPICAL_DAY, wind_height=4).stress
    for source in (data, read(data)):
        with pytest.warns(InputWarning, match="at 4 m, but 10 m is used"):
            fluxes(TYPICAL_DAY, wind_speed=source.wind_speed)
    assert "wind_height" not in fluxes(read(data), wind_height=3).coords


def test_metadata_that_contradicts_a_name():
    towards = station(wind_from_direction=(90, {"long_name": "Direction (blowing towards)"}))
    assert fluxes(read(towards)).stress_u > 0.1
    assert (
        fluxes(read(pd.DataFrame([TYPICAL_DAY | {"wind direction (towards)": 90}]))).stress_u > 0.1
    )
    with pytest.raises(InputError, match="blows to"):
        fluxes(towards)
    assert "sst" not in read(station(sst=(1, {"standard_name": "sea_surface_temperature_anomaly"})))
    with pytest.raises(InputError, match="500 m deep"):
        read(station(sst=(8, {"installed_height": -500})))
    for attrs in ({"valid_range": np.array([0, 50])}, {"valid_max": 50.0}):
        assert fluxes(read(station(wind_speed=(60, attrs)))).flag == 1
