"""The NumPy references against values printed by AeroBulk, AirSeaFluxCode and GOTM.

The peers are AeroBulk ce0cb4c with 50 passes, AirSeaFluxCode 1.3.4 and GOTM 84f8d8e. The values
for the warm layer, the albedos and the day's cycle come from evaluating their formulas.
"""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from numpy_reference import airseafluxcode, ecmwf_skin, ice, ncar, radiation
from numpy_reference.andreas import andreas
from numpy_reference.ecmwf import LAPSE_RATE, ecmwf
from numpy_reference.ncar_converged import ncar_converged

FLUXES = ["stress", "sensible_heat_flux", "latent_heat_flux"]
COEFFICIENTS = ["drag_coefficient", "heat_coefficient", "moisture_coefficient"]
AEROBULK = "wind_height temperature_height wind_speed air_temperature specific_humidity sst "


def columns(result, names):
    return np.column_stack([result[name] for name in names])


def keywords(names, rows):
    return dict(zip(names.split(), np.array(rows, dtype=float).T, strict=True))


def aerobulk_keywords(more_names, rows):
    """AeroBulk's routines take the potential temperature."""
    inputs = keywords(AEROBULK + more_names, rows)
    inputs["air_temperature"] -= LAPSE_RATE * inputs["temperature_height"]
    return inputs


def assert_printed(actual, printed, decimals):
    """To half a unit in the last place, with `decimals` for all columns or for each."""
    assert_allclose((actual - np.array(printed)) * 10.0 ** np.array(decimals), 0, atol=0.5)


def test_andreas():
    rows = [
        (10, 10, 8, 18, 0.010, 20, 0.0143),
        (10, 2, 3, 27, 0.017, 29, 0.0247),
        (10, 2, 6, 14, 0.009, 10, 0.0075),
        (10, 10, 25, 5, 0.004, 8, 0.0065),
    ]
    result = andreas(**aerobulk_keywords("surface_specific_humidity", rows), pressure=1010)
    coefficients = [
        (1.04231, 1.10936, 1.14403),
        (1.16387, 1.31757, 1.38224),
        (0.51600, 0.57240, 0.58971),
        (2.37783, 0.88876, 0.93457),
    ]
    fluxes = [
        (0.08006, -21.806, -115.892),
        (0.01215, -9.928, -94.356),
        (0.02252, 22.291, 21.058),
        (1.87375, -85.088, -182.789),
    ]
    assert result["converged"].all()
    assert_printed(1e3 * columns(result, COEFFICIENTS), coefficients, 5)
    assert_printed(result["potential_temperature_at_wind_height"], [18, 26.9098, 15.2363, 5], 4)
    assert_printed(columns(result, FLUXES), fluxes, [5, 3, 3])


def test_andreas_drag_levels_off():
    rows = [(10, 10, wind, 20, 0.01, 20, 0.01) for wind in (30, 50, 70)]
    result = andreas(**aerobulk_keywords("surface_specific_humidity", rows))
    assert_printed(1e3 * result["drag_coefficient"], [2.52, 2.86, 3.01], 2)


AIRSEAFLUXCODE = {
    "smith1980": [
        (0.09311, -20.351, -133.066),
        (0.00635, -7.533, -88.250),
        (0.02036, 21.120, 24.096),
        (0.82782, -68.001, -176.097),
    ],
    "smith1988": [
        (0.09875, -20.227, -132.116),
        (0.00634, -7.536, -88.303),
        (0.02073, 21.267, 24.273),
        (0.80588, -68.086, -176.325),
    ],
    "yelland_taylor": [
        (0.09781, -20.542, -134.449),
        (0.01671, -6.208, -69.385),
        (0.03385, 24.820, 28.527),
        (0.89997, -68.034, -176.238),
    ],
    "large_pond1982": [
        (0.09892, -23.122, -126.914),
        (0.00771, -8.397, -77.960),
        (0.03237, 16.143, 23.678),
        (0.79602, -76.991, -169.594),
    ],
    "zeng": [
        (0.10349, -24.089, -129.783),
        (0.00660, -8.546, -77.489),
        (0.02052, 22.206, 20.961),
        (0.84589, -83.671, -181.158),
    ],
}


@pytest.mark.parametrize("scheme", AIRSEAFLUXCODE)
def test_airseafluxcode(scheme):
    rows = [
        (8, 18, 0.010, 20, 10, 10),
        (2, 27, 0.017, 29, 10, 2),
        (6, 14, 0.009, 10, 10, 2),
        (20, 5, 0.004, 8, 18, 16),
    ]
    names = "wind_speed air_temperature specific_humidity sst wind_height temperature_height"
    result = airseafluxcode.fluxes(scheme, **keywords(names, rows), pressure=1013)
    assert result["converged"].all()
    assert_printed(columns(result, FLUXES), AIRSEAFLUXCODE[scheme], [5, 3, 3])


@pytest.mark.parametrize("scheme", ["smith1980", "smith1988", "large_pond1982"])
def test_linear_stable_profile_has_no_solution_in_very_stable_air(scheme):
    result = airseafluxcode.fluxes(
        scheme, wind_speed=1, air_temperature=15, specific_humidity=0.008, sst=10
    )
    assert not result["converged"]


def test_cool_skin():
    rows = [(0.3, 20, 0, -200), (0.08, 29, 0, -150), (0.08, 29, 800, -150)]
    inputs = keywords("friction_velocity sst shortwave_net nonsolar", rows)
    assert_printed(ecmwf_skin.cool_skin(**inputs), [-0.19306, -0.40686, -0.31266], 5)


def test_ecmwf_with_cool_skin():
    rows = [(10, 10, 8, 18, 0.010, 20, 0, 350), (10, 2, 3, 27, 0.017, 29, 600, 400)]
    inputs = aerobulk_keywords("shortwave_net longwave_down", rows)
    result = ecmwf(**inputs, pressure=1010)
    fluxes = [(0.10928, -21.372, -119.745), (0.01370, -9.263, -97.393)]
    assert result["converged"].all()
    assert_printed(columns(result, FLUXES), fluxes, [5, 3, 3])
    assert_printed(result["skin_temperature"] - inputs["sst"], [-0.19834, -0.34588], 5)


@pytest.mark.parametrize(
    ("shape", "printed"), [(0.5, [0.21263, 0.02947, 0.94953]), (0.3, [0.31956, 0.04838, 0.95007])]
)
def test_warm_layer_step(shape, printed):
    rows = [(0, 0.08, 29, 800, -150), (0, 0.3, 20, 800, -150), (1.5, 0.08, 29, 0, -150)]
    inputs = keywords("warming friction_velocity sst shortwave_net nonsolar", rows)
    assert_printed(ecmwf_skin.warm_layer_step(**inputs, time_step=3600, shape=shape), printed, 5)


def over_ice(last_temperature_height):
    rows = [
        (10, 10, 6, -20, 0.0006, -15, 0.001),
        (10, 10, 5, -15, 0.0009, -20, 0.00063),
        (10, last_temperature_height, 12, -10, 0.0014, -12, 0.0013),
    ]
    return aerobulk_keywords("surface_specific_humidity", rows)


def test_andreas_over_ice():
    result = ice.andreas(**over_ice(2))
    printed = [
        (2.09885, 1.63728, 1.67670),
        (0.70457, 0.67278, 0.67933),
        (1.78331, 1.24092, 1.26991),
    ]
    assert result["converged"].all()
    assert_printed(1e3 * columns(result, COEFFICIENTS), printed, 5)


def test_lupkes_2012():
    coefficient = ice.lupkes2012_coefficient([0.5, 0.9, 0.7])
    assert_printed(1e3 * coefficient, [2.80400, 1.93204, 2.35673], 5)


def test_lupkes_2015():
    result = ice.lupkes(**over_ice(10), ice_fraction=[0.5, 0.9, 0.7])
    printed = [(2.73148, 2.52420), (1.06983, 0.76075), (2.08300, 1.76743)]
    assert_printed(1e3 * columns(result, COEFFICIENTS[:2]), printed, 5)
    with pytest.raises(ValueError, match="one height"):
        ice.lupkes(**over_ice(2), ice_fraction=0.5)


def test_wet_bulb():
    rows = [(20, 15, 1013.25), (28, 25, 1010), (5, 3, 990), (20, 21, 1000), (40, 5, 1000)]
    inputs = keywords("air_temperature wet_bulb_temperature pressure", rows)
    printed = [13.6405, 29.6121, 6.2635, np.nan, np.nan]
    # GOTM has another formula for saturation.
    assert_allclose(radiation.vapor_pressure_from_wet_bulb(**inputs), printed, rtol=0.005)


LONGWAVE = {
    "clark": [-78.128, -69.636, -43.990],
    "hastenrath": [-86.065, -83.934, -44.983],
    "berliand": [-75.226, -67.890, -49.481],
    "bignami": [-94.276, -88.967, -76.855],
    "josey1": [-89.355, -117.376, -50.626],
    "josey2": [-92.996, -117.501, -46.053],
}


@pytest.mark.parametrize("formula", radiation.LONGWAVE_FORMULAS)
def test_longwave(formula):
    rows = [(30, 20, 18, 15, 0.5), (0, 29, 27, 28, 0), (60, 5, 0, 5, 1)]
    inputs = keywords("latitude sst air_temperature vapor_pressure cloud_fraction", rows)
    assert_printed(radiation.longwave_net(formula, **inputs), LONGWAVE[formula], 3)


def test_sun_and_shortwave():
    rows = [(172, 12, 0, 45), (80, 3, 140, 35), (355, 20, -150, -50)]
    inputs = keywords("day hour longitude latitude", rows)
    zenith = np.degrees(np.arccos(radiation.cos_zenith(**inputs)))
    flux = radiation.shortwave_down(**inputs, cloud_fraction=[0, 0.6, 1])
    assert_printed(zenith, [21.5445, 35.0052, 35.3798], 4)
    assert_printed(flux, [999.203, 629.905, 428.539], 3)
    assert radiation.shortwave_down(day=80, hour=0, longitude=0, latitude=0, cloud_fraction=0) == 0


def test_albedo():
    mu = np.array([1, 0.5, 0.1])
    assert_printed(radiation.albedo_large_yeager([0, 45, 60]), [0.058, 0.069, 0.0745], 4)
    assert_printed(radiation.albedo_briegleb(mu), [0.024413, 0.069745, 0.306053], 6)
    assert_printed(radiation.albedo_taylor(mu), [0.029600, 0.065276, 0.190927], 6)


def test_diurnal_shortwave():
    rows = [(172, 45, 0, 11, 12), (80, 0, 140, 20, 21), (172, 80, -150, 9, 12)]
    inputs = keywords("day latitude longitude start_hour end_hour", rows)
    flux = radiation.diurnal_shortwave(**inputs, daily_mean=200)
    assert_printed(flux, [502.707, 9.133, 121.637], 3)


@pytest.mark.parametrize("latitude", [-90, -80, -30, 0, 66, 90])
def test_diurnal_shortwave_keeps_the_daily_mean(latitude):
    hour = np.arange(24)
    flux = radiation.diurnal_shortwave(
        daily_mean=200, day=172, start_hour=hour, end_hour=hour + 1, longitude=97, latitude=latitude
    )
    assert_allclose(flux.mean(), 200, rtol=1e-12)


def test_ncar_root_is_unchanged_by_a_pass():
    rng = np.random.default_rng(0)
    low, high = [0.1, 3, 0.002, 15, 980, 2, 2, 2], [25, 19, 0.009, 15, 1030, 30, 30, 30]
    x = ncar.Inputs(*rng.uniform(low, high, (60, 8)).T)
    result = ncar_converged(**x._asdict())
    q_s, state = result["surface_specific_humidity"], result["state"]
    after = ncar._one_pass(x, q_s, ncar._neutral_drag_2009, state)
    free = ~result["held_neutral"]
    assert result["converged"].all()
    assert_allclose(np.array(after)[:, free], np.array(state)[:, free], rtol=1e-9)


def test_ncar_is_continuous_through_the_air_held_neutral():
    result = ncar_converged(
        wind_speed=6, air_temperature=np.linspace(20.5, 23, 51), specific_humidity=0.008, sst=20
    )
    held = result["held_neutral"]
    assert held.any()
    assert result["inverse_obukhov_length"][0] < 0 < result["inverse_obukhov_length"][-1]
    assert (result["inverse_obukhov_length"][held] == 0).all()
    assert result["converged"].all()
    assert np.abs(np.diff(result["sensible_heat_flux"])).max() < 0.5


def test_ncar_takes_the_unstable_of_two_solutions():
    # Cooling outweighs condensation with the larger heat coefficient only.
    result = ncar_converged(wind_speed=6, air_temperature=19.6, specific_humidity=0.016, sst=20)
    assert result["converged"]
    assert result["inverse_obukhov_length"] < 0
