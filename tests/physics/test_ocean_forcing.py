"""Each equation of the MRI.COM manual's chapter 9, against values worked from it in CGS."""

from math import exp, sqrt

import numpy as np
import pytest
import xarray as xr
from bulkflux import (
    Flag,
    InputError,
    convert,
    fluxes,
    humidity,
    ocean_forcing,
    shortwave_absorption,
)
from numpy.testing import assert_allclose, assert_array_equal
from pytest import approx
from support import OPEN_WATER, TYPICAL_DAY, without

AIR = {
    "wind_speed": 800,
    "air_temperature": 18,
    "specific_humidity": 0.01,
    "sst": 20,
    "pressure": 1013,
}
SKY = {"shortwave_down": 2e5, "longwave_net": -5e4, "sst_observed": 21}
WATER = {"precipitation": 3e-6, "runoff": 1e-6, "ice_freshwater_flux": 5e-7, "salinity": 35}
LATENT, SENSIBLE = -136680.1, -26134.63  # Kondo's worked value
EVAPORATION = -LATENT / (4.186e7 * 584.9)
LONGWAVE = -5e4 + 0.97 * 5.67e-5 * (294.16**4 - 293.16**4)
FRESHWATER = 3e-6 - EVAPORATION + 1e-6 + 5e-7
PASSING = 0.58 * exp(-500 / 35) + 0.42 * exp(-500 / 2300)


def forcing(**changes):
    return ocean_forcing(AIR | SKY | WATER, units="cgs", **changes)


def turbulent(scheme, **changes):
    outputs = [
        "latent_heat_flux", "sensible_heat_flux", "evaporation", "air_density", "drag_coefficient",
        "heat_coefficient", "moisture_coefficient", "surface_specific_humidity",
    ]  # fmt: skip
    return fluxes(AIR, scheme=scheme, units="cgs", outputs=outputs, **changes)


def specific(vapor_pressure):
    return 0.62197 * vapor_pressure / (1013 - 0.378 * vapor_pressure)


def test_the_heat_budget():
    """The manual's 9.1 to 9.4."""
    r = forcing()
    net = 0.9 * 2e5 + LONGWAVE + LATENT + SENSIBLE
    assert r.shortwave_flux == approx(1.8e5)
    assert r.longwave_flux == approx(LONGWAVE)
    assert r.net_heat_flux == approx(net, abs=0.1)
    assert r.temperature_tendency == approx((net - 1.8e5 * PASSING) / (3.99e7 * 500), rel=1e-5)
    assert forcing(shortwave_net=2e5).shortwave_flux == approx(2e5)
    assert forcing(longwave_down=4e5).longwave_flux == approx(0.97 * (4e5 - 5.67e-5 * 293.16**4))


@pytest.mark.parametrize(
    ("water_type", "share", "shallow", "deep"),
    [("I", 0.58, 0.35, 23), ("IA", 0.62, 0.6, 20), ("IB", 0.67, 1, 17), ("II", 0.77, 1.5, 14),
     ("III", 0.78, 1.4, 7.9)],
)  # fmt: skip
def test_sunlight_in_each_layer(water_type, share, shallow, deep):
    """The manual's 9.3."""
    edges = np.r_[0, np.geomspace(0.1, 300, 100)]
    light = 100 * (share * np.exp(-edges / shallow) + (1 - share) * np.exp(-edges / deep))
    absorbed = shortwave_absorption([100, 50], 100 * edges, water_type=water_type, units="cgs")
    assert_allclose(absorbed[0], np.r_[-np.diff(light)[:-1], light[-2]], rtol=1e-11)
    assert_allclose(absorbed.sum(-1), [100, 50], rtol=1e-14)
    day, night = (
        forcing(water_type=water_type, shortwave_net=s, layer_thickness=10) for s in (100, 0)
    )
    gain = (day.temperature_tendency - night.temperature_tendency) * 3.99e7 * 10
    assert gain == approx(absorbed[0, 0])


def test_sunlight_on_labelled_columns_and_wrong_edges():
    flux = xr.DataArray([100.0, 50.0], dims="x", attrs={"units": "W m-2"})
    edges = xr.DataArray([[0, 5, 9], [0, 2, 9]], dims=("x", "z"))
    absorbed = shortwave_absorption(flux, edges)
    assert absorbed.dims == ("x", "layer") and absorbed.units == "W m-2"
    assert_array_equal(absorbed[1], shortwave_absorption(50, [0, 2, 9]))
    for wrong in ([0, -5], [1, 5], [0], [0, np.nan]):
        with pytest.raises(InputError, match="rise from 0"):
            shortwave_absorption(100, wrong)


def test_karas_formulas():
    """The manual's 9.5 to 9.16."""

    def buck(t):
        return 6.1121 * exp((18.729 - t / 227.3) * t / (t + 257.87))

    air, sea = specific(buck(13)), specific(0.9815 * buck(20))
    density = 1e3 * 1013 / (2.871e6 * 291.16 * (1 + 0.61 * air))
    c_e = 1e-3 * (
        0.8195 + 5.06e-4 * 800 - 9e-8 * 800**2 + (-0.0154 + 56.98 / 800 - 6743 / 800**2) * 2
    )
    r = turbulent("kara", dew_point=13)
    assert humidity.vapor_pressure(dew_point=13, scheme="kara") == approx(buck(13))
    assert humidity.specific_humidity(dew_point=13, pressure=1013, scheme="kara") == approx(air)
    assert (r.surface_specific_humidity, r.air_density) == approx((sea, density))
    assert (r.moisture_coefficient, r.heat_coefficient) == approx((c_e, 0.96 * c_e))
    assert r.latent_heat_flux == approx(
        -density * 1e10 * (2.501 - 0.0474) * c_e * 800 * (sea - air)
    )
    assert r.sensible_heat_flux == approx(-density * 1.00467e7 * 0.96 * c_e * 800 * 2)


@pytest.mark.parametrize("difference", [2, -1, -14])
def test_kondos_formulas(difference):
    """The manual's 9.17 to 9.24."""
    s0 = difference / (1e-4 * 200**2)
    s = s0 * abs(s0) / (abs(s0) + 0.01)
    factor = 1 + 0.63 * sqrt(s) if s > 0 else (0.1 + 0.03 * s + 0.9 * exp(4.8 * s)) * (s > -3.3)
    r = turbulent("kondo", wind_speed=200, air_temperature=20 - difference)
    assert r.surface_specific_humidity == approx(specific(0.98 * 6.1078 * 10 ** (150 / 257.3)))
    assert r.latent_heat_flux == approx(-4.186e7 * (594.9 - 10) * r.evaporation)
    assert r.moisture_coefficient == approx(1.23e-3 * 2**-0.16 * factor)
    assert r.heat_coefficient == approx(1.185e-3 * 2**-0.157 * factor)


def test_large_and_ponds_formulas():
    """The manual's 9.25 to 9.27."""
    r = turbulent("large_pond", wind_speed=[800, 2000], air_temperature=[18, 20])
    drag = np.array([1.14e-3, 4.9e-4 + 6.5e-7 * 2000])
    assert_allclose(r.drag_coefficient, drag)
    assert_allclose(r.moisture_coefficient, 3.46e-2 * np.sqrt(drag))
    assert_allclose(r.heat_coefficient, [3.27e-2, 1.8e-2] * np.sqrt(drag))


def test_restoring_needs_no_atmosphere():
    """The manual's 9.28 and 9.36 to 9.38."""
    given = {"sst": 20, "sst_observed": 21, "salinity": 35, "salinity_observed": 34}
    modes = {"heat": "restore", "freshwater": "restore", "units": "cgs"}
    r = ocean_forcing(given, stress_u=0.6, stress_v=-0.8, **modes)
    assert (r.stress, r.stress_u, r.stress_v) == approx((1, 0.6, -0.8))
    assert r.net_heat_flux == approx(3.99e7 * 500 / 864000)
    assert r.temperature_tendency == approx(1 / 864000)
    assert r.salinity_tendency == approx(-1 / 864000)
    assert "latent_heat_flux" not in r
    thicker = given | {"layer_thickness": 625, "initial_layer_thickness": 500}
    assert ocean_forcing(thicker, **modes).salinity_tendency == approx(-0.8 / 864000)
    assert ocean_forcing(thicker, surface="rigid_lid", **modes).salinity_tendency == approx(
        -1 / 864000
    )


def test_the_water_budget():
    """The manual's 9.29 to 9.31 and 9.33 to 9.35."""
    free, lid = forcing(), forcing(surface="rigid_lid")
    assert free.evaporation == approx(EVAPORATION)
    assert free.freshwater_flux == approx(FRESHWATER, rel=1e-5)
    assert (free.thickness_tendency, free.salinity_tendency) == (approx(FRESHWATER, rel=1e-5), 0)
    assert (lid.thickness_tendency, lid.salinity_tendency) == (
        0,
        approx(-35 * FRESHWATER / 500, rel=1e-5),
    )
    assert free.freshwater_heat_flux == approx(3.99e7 * 20 * FRESHWATER, rel=1e-5)
    restored = forcing(salinity_observed=34).freshwater_flux - free.freshwater_flux
    assert restored == approx(50 / 86400 / 35)
    fresh = forcing(salinity=0, salinity_observed=34)
    assert np.isfinite(fresh.freshwater_flux) and fresh.flag == Flag.CLAMPED


def test_the_mean_is_removed_for_each_time_over_the_sea_without_the_ice():
    """The manual's 9.32."""
    rain = np.array([[[1, 2, 9]], [[4, 0, 9]]]) * 1e-6
    grid = {"precipitation": rain, "cell_area": [[3e10, 1e10, 5e10]], "mask": [[1, 1, 0]]}
    r = forcing(**grid, balance_freshwater=True)
    assert_allclose(
        r.freshwater_flux[:, 0] - 5e-7, [[-2.5e-7, 7.5e-7, np.nan], [1e-6, -3e-6, np.nan]]
    )

    labelled = {
        name: xr.DataArray(value, dims=("time", "y", "x")[-np.ndim(value) :])
        for name, value in grid.items()
    }
    labelled["precipitation"] = labelled["precipitation"].T.chunk(1)
    lazy = forcing(**labelled, balance_freshwater=True).freshwater_flux
    assert lazy.chunks
    assert_array_equal(lazy.transpose("time", "y", "x"), r.freshwater_flux)
    with pytest.raises(InputError, match="cell_area"):
        forcing(balance_freshwater=True)


def test_ice_weights_the_open_water():
    clear, icy = forcing(), forcing(ice_fraction=0.25, ice_heat_flux=-3e3)
    for name in ("stress", "shortwave_flux", "longwave_flux", "latent_heat_flux", "evaporation"):
        assert icy[name] == approx(0.75 * clear[name])
    assert icy.net_heat_flux == approx(0.75 * clear.net_heat_flux - 3e3)
    assert icy.freshwater_flux == approx(0.75 * (3e-6 - EVAPORATION) + 1.5e-6, rel=1e-5)
    assert forcing(ice_fraction=0.25, stress_u=1, stress_v=0).stress == 1


@pytest.mark.parametrize("freshwater", ["bulk", "restore"])
def test_rain_freshens_and_restoring_converges(freshwater):
    assert forcing(precipitation=1e-4, surface="rigid_lid").salinity_tendency < 0
    sst, salinity = 10, 30
    for _ in range(150):
        r = forcing(
            sst=sst, salinity=salinity, salinity_observed=34, wind_speed=0, scheme="kara",
            precipitation=0, runoff=0, ice_freshwater_flux=0, heat="restore",
            freshwater=freshwater, surface="rigid_lid",
        )  # fmt: skip
        sst, salinity = sst + 86400 * r.temperature_tendency, salinity + 86400 * r.salinity_tendency
    assert (sst, salinity) == approx((21, 34), abs=1e-5)


@pytest.mark.parametrize("scheme", OPEN_WATER)
def test_any_scheme_serves_in_either_system(scheme):
    sky = {"shortwave_down": 200, "longwave_down": 350, "precipitation": 3e-5, "salinity": 35}
    skin = {"scheme": scheme, "cool_skin": "coare" in scheme}
    si = ocean_forcing(TYPICAL_DAY | sky, **skin)
    assert (
        si.latent_heat_flux == fluxes(TYPICAL_DAY | sky | {"albedo": 0.1}, **skin).latent_heat_flux
    )
    scaled = {
        "wind_speed": 800,
        "shortwave_down": 2e5,
        "longwave_down": 3.5e5,
        "precipitation": 3e-6,
    }
    cgs = ocean_forcing(TYPICAL_DAY | sky | scaled, units="cgs", **skin)
    for name in si.keys() - {"flag"}:
        same = si.units[name] == cgs.units[name]
        assert (
            cgs[name] if same else convert(cgs[name], cgs.units[name], si.units[name])
        ) == approx(si[name], rel=1e-12)


def test_outputs_follow_the_inputs():
    assert list(ocean_forcing(TYPICAL_DAY)) == [
        "stress",
        "latent_heat_flux",
        "sensible_heat_flux",
        "evaporation",
        "flag",
    ]
    gap = forcing(heat="restore", salinity_observed=34, freshwater="restore", wind_speed=np.nan)
    assert np.isnan(gap.latent_heat_flux) and np.isfinite(gap.net_heat_flux) and gap.flag == 1
    for given, keywords, message in [
        (TYPICAL_DAY, {"outputs": ["net_heat_flux"]}, "for net_heat_flux: shortwave_down"),
        (without(TYPICAL_DAY, "wind_speed"), {}, "wind_speed"),
        (TYPICAL_DAY, {"heat": "restore"}, "sst_observed"),
        (
            TYPICAL_DAY,
            {"freshwater": "restore", "salinity_observed": 35},
            "Missing input: salinity",
        ),
        (TYPICAL_DAY, {"longwave_net": -50}, "sst_observed"),
        (TYPICAL_DAY, {"stress_u": 0.1}, "stress_v"),
        (TYPICAL_DAY, {"shortwave_net": 1, "shortwave_down": 1}, "not both"),
        (TYPICAL_DAY, {"surface": "rigid"}, "Did you mean 'rigid_lid'"),
        (TYPICAL_DAY, {"balance_freshwater": "no"}, "True or False"),
    ]:
        with pytest.raises(InputError, match=message):
            ocean_forcing(given, **keywords)
