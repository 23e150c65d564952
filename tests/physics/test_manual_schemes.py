"""Kondo, Kara, and Large and Pond against print and against the NumPy restatement."""

import bulkflux
import numpy as np
import pytest
from bulkflux import Flag, convert, fluxes
from numpy_reference import manual_schemes
from numpy_reference.kondo_tables import APPENDIX, TABLE_1, WORKED_FLUXES, WORKED_INPUTS
from support import FLUX_NAMES, MANUAL_SCHEMES, TYPICAL_DAY, assert_close, ocean_points

COEFFICIENTS = ["drag_coefficient", "heat_coefficient", "moisture_coefficient"]


@pytest.mark.parametrize(("height", "wind", "cd", "ch", "ce"), TABLE_1)
def test_kondos_table_1(height, wind, cd, ch, ce):
    neutral = {"air_temperature": 20, "sst": 20, "relative_humidity": 80}
    heights = {"wind_height": height, "temperature_height": height}
    r = fluxes(neutral | heights, wind_speed=wind / 100, outputs=COEFFICIENTS)
    assert [1e3 * r[name] for name in COEFFICIENTS] == pytest.approx([cd, ch, ce], abs=0.01)


@pytest.mark.parametrize("row", APPENDIX, ids=lambda row: str(row.memo))
def test_kondos_appendix(row):
    r = fluxes(
        units="cgs",
        wind_speed=row.u,
        air_temperature=row.t / 10,
        sst=row.ts / 10,
        vapor_pressure=row.v / 10,
        wind_height=row.z,
        temperature_height=row.z,
        outputs=[*COEFFICIENTS, *FLUX_NAMES],
    )
    assert [int(1e5 * r[name]) for name in COEFFICIENTS] == [row.cd, row.ch, row.ce]
    upward = -convert([r.sensible_heat_flux, r.latent_heat_flux], "erg s-1 cm-2", "ly/day")
    for ours, printed in zip([100 * r.stress, *upward], [row.tau, row.h, row.le], strict=True):
        assert abs(ours - printed) <= 0.005 * abs(printed) + 2


def test_the_appendix_is_whole():
    assert (len(APPENDIX), len(TABLE_1)) == (23, 24)


@pytest.mark.parametrize("scheme", MANUAL_SCHEMES)
def test_worked_values(scheme):
    r = fluxes(WORKED_INPUTS, scheme=scheme)
    ours = np.transpose([r.stress, r.sensible_heat_flux, r.latent_heat_flux])
    np.testing.assert_allclose(ours, WORKED_FLUXES[scheme], rtol=3e-6)


@pytest.mark.parametrize("heights", [False, True])
@pytest.mark.parametrize("scheme", MANUAL_SCHEMES)
def test_agrees_with_the_restatement(every_isa, scheme, heights):
    points = ocean_points(5000, heights=heights) | {"reference_height": 3.0}
    expected = getattr(manual_schemes, scheme)(**points)
    r = fluxes(points, scheme=scheme, outputs=[*expected, "flag"])
    settled = (r.flag & Flag.NOT_CONVERGED) == 0
    assert settled.all() or (scheme == "kara" and settled.mean() > 0.999)
    for name, values in expected.items():
        assert_close(r[name][settled], values[settled], 1e-11, name)


@pytest.mark.parametrize("scheme", MANUAL_SCHEMES)
def test_points_at_ten_metres_are_untouched_by_neighbours_at_other_heights(scheme):
    points = ocean_points(300)
    height = np.where(np.arange(300) % 2, 10.0, 4.0)
    mixed = fluxes(points, scheme=scheme, wind_height=height, temperature_height=height)
    plain = fluxes(points, scheme=scheme)
    for name in plain:
        np.testing.assert_array_equal(mixed[name][1::2], plain[name][1::2])


def test_kondo_keeps_free_convection_in_a_calm():
    r = fluxes(TYPICAL_DAY, wind_speed=[0, 0.3])
    assert r.stress[0] == 0
    assert r.latent_heat_flux[0] == r.latent_heat_flux[1] < -10


@pytest.mark.parametrize(
    ("scheme", "changes", "clamped"),
    [
        ("kondo", {"wind_speed": [0.29, 0.3, 50, 50.1]}, [1, 0, 0, 1]),
        ("kondo", {"wind_height": [50, 51]}, [0, 1]),
        ("kondo", {"wind_speed": [35, 45], "wind_height": 2}, [0, 1]),
        ("kara", {"wind_speed": [2.4, 2.5, 32.5, 33]}, [1, 0, 0, 1]),
        ("kara", {"wind_speed": 3, "air_temperature": [18, 5, 35]}, [0, 1, 1]),
        ("large_pond", {"wind_speed": [30, 60], "wind_height": 2}, [0, 1]),
        ("large_pond", {"wind_speed": [0, 60]}, [0, 0]),
    ],
)
def test_clamps_are_flagged(scheme, changes, clamped):
    flag = fluxes(TYPICAL_DAY | changes, scheme=scheme).flag
    assert (flag & ~np.uint8(Flag.EXTRAPOLATED)).tolist() == [Flag.CLAMPED * c for c in clamped]


def test_kondo_converges_across_the_jumps_between_its_bands():
    wind = np.linspace(0.2, 55, 200_001)
    for height in (0.2, 3, 100):
        r = fluxes(TYPICAL_DAY, wind_speed=wind, wind_height=height)
        assert not (r.flag & Flag.NOT_CONVERGED).any()
        assert np.isfinite(r.stress).all()


@pytest.mark.parametrize("scheme", ["kara", "large_pond"])
def test_values_shifted_to_ten_metres_give_the_same_fluxes(scheme):
    points = ocean_points(2000, heights=True)
    shifted = ["reference_wind", "reference_temperature", "reference_specific_humidity"]
    r = fluxes(points, scheme=scheme, outputs=[*FLUX_NAMES, *shifted, "flag"])
    again = fluxes(
        scheme=scheme,
        wind_speed=r.reference_wind,
        air_temperature=r.reference_temperature,
        specific_humidity=r.reference_specific_humidity,
        sst=points["sst"],
        pressure=points["pressure"],
        on_invalid="ignore",
    )
    usable = (r.flag == 0) & (again.flag == 0)
    assert usable.mean() > 0.6
    for name in FLUX_NAMES:
        assert_close(again[name][usable], r[name][usable], 1e-11, name)


@pytest.mark.parametrize("scheme", MANUAL_SCHEMES)
def test_saturation_formulas(scheme):
    temperature = np.linspace(-90, 60, 301)
    np.testing.assert_allclose(
        bulkflux.humidity.saturation_vapor_pressure(temperature, scheme=scheme),
        manual_schemes.saturation_vapor_pressure(scheme, temperature),
        rtol=1e-14,
    )
