"""Reading grids, and regridding: against exact fields, and against CDO."""

import os
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pint
import pytest
import xarray as xr
from bulkflux import Flag, InputError, prepare_forcing, read, read_grid, regrid
from hypothesis import given
from hypothesis import strategies as st
from made_up import AIR, HEIGHTS, RADIUS, era5, hours, on_globe, positions, roms_grid, smooth
from numpy.testing import assert_allclose, assert_array_equal

LON, LAT = positions()
SEA = roms_grid().mask_rho.values


def curvilinear(lon, lat, values=None, name="net_heat_flux"):
    units = {"lon": (lon, "degrees_east"), "lat": (lat, "degrees_north")}
    coords = {key: (("j", "i"), v, {"units": unit}) for key, (v, unit) in units.items()}
    return xr.DataArray(smooth(lon, lat) if values is None else values, coords, ("j", "i"), name)


def write_nemo():
    fields = {"glamt": LON, "gphit": LAT, "nav_lon": 0 * LON, "nav_lat": 0 * LAT, "top_level": SEA}
    xr.Dataset({n: (("t", "y", "x"), v[None]) for n, v in fields.items()}).to_netcdf("grid.nc")
    return "grid.nc"


def write_mom6():
    x, y = positions((25, 31), spacing=0.25)
    xr.Dataset({"x": (("nyp", "nxp"), x), "y": (("nyp", "nxp"), y)}).to_netcdf("ocean_hgrid.nc")
    xr.Dataset({"depth": (("ny", "nx"), 500 * SEA)}).to_netcdf("ocean_topog.nc")
    return "ocean_hgrid.nc"


def write_mitgcm():
    for name, values in {"XC": LON, "YC": LAT, "Depth": 500 * SEA}.items():
        values.astype(">f8").tofile(f"{name}.data")
        Path(f"{name}.meta").write_text(
            "dimList = [\n 15, 1, 15,\n 12, 1, 12\n ];\n dataprec = [ 'float64' ];"
        )
    return "."


@pytest.mark.parametrize("source", [roms_grid, write_nemo, write_mom6, write_mitgcm])
def test_each_models_grid(source):
    grid = read_grid(source())
    assert_allclose([grid.longitude, grid.latitude], [LON, LAT], atol=1e-12)
    assert_array_equal(grid.sea_mask, SEA)
    assert np.degrees(grid.grid_angle[5:7, 7].mean()) == pytest.approx(30, abs=0.01)
    assert_allclose(grid.cell_area, (np.radians(0.5) * RADIUS) ** 2, rtol=0.01)


def test_a_box_of_the_whole_globe_has_its_area():
    grid = read_grid("0.5,360.5,-89.5,89.5,1")
    assert grid.sizes["longitude"] == 360
    assert grid.cell_area.sum() == pytest.approx(4 * np.pi * RADIUS**2, rel=1e-13)


GAUSSIAN = np.degrees(np.arcsin(np.polynomial.legendre.leggauss(94)[0]))
SOURCES = {
    "regular": on_globe(),
    "north to south, from -180": on_globe(
        lon=np.arange(-180.0, 180, 2), lat=np.arange(90.0, -91, -2)
    ),
    "gaussian": on_globe(lon=np.arange(192) * 1.875, lat=GAUSSIAN),
    "a repeated column": on_globe(lon=np.arange(0.0, 361, 2)),
    "longitude first": on_globe().T,
}


@pytest.mark.parametrize("source", SOURCES)
@pytest.mark.parametrize("centre", [(-30, 38), (180, -20), (0, 0), (40, 90), (-100, -89)])
def test_bilinear_is_near_a_smooth_field_everywhere(source, centre):
    lon, lat = positions(centre=centre)
    assert_allclose(regrid(SOURCES[source], curvilinear(lon, lat)), smooth(lon, lat), atol=6e-4)


@given(st.floats(-180, 180), st.floats(-90, 90), st.floats(-180, 180))
def test_from_a_curvilinear_grid_anywhere(longitude, latitude, degrees):
    source = curvilinear(*positions((20, 20), (longitude, latitude), 1, degrees))
    lon, lat = positions(centre=(longitude, latitude))
    assert_allclose(regrid(source, curvilinear(lon, lat)), smooth(lon, lat), atol=2e-4)


def test_a_wind_across_the_pole_keeps_its_speed():
    def component(function):
        return on_globe(lambda lon, lat: function(np.radians(lon), np.radians(lat)))

    u = component(lambda lon, lat: -np.sin(lon))
    wind = xr.Dataset(
        {"wind_u": u, "wind_v": component(lambda lon, lat: -np.cos(lon) * np.sin(lat))}
    )
    lon, lat = positions(centre=(0, 90), spacing=0.3)
    result = regrid(wind, curvilinear(lon, lat))
    assert_allclose(result.wind_u, -np.sin(np.radians(lon)), atol=2e-4)
    assert_allclose(result.wind_v, -np.cos(np.radians(lon)) * np.sin(np.radians(lat)), atol=2e-4)


@pytest.mark.parametrize("method", ["bilinear", "conservative"])
@pytest.mark.parametrize("told_by", ["sst", "lsm", "LANDMASK"])
def test_land_does_not_leak_into_the_sea(method, told_by):
    data = era5(hours(2))
    land = data.sst.isnull()
    data["t2m"] = data.t2m.copy(data=288 + 30 * land.values)
    if told_by != "sst":
        data = data.drop_vars("sst")
        data[told_by] = (land * 0.9 + 0.05).assign_attrs(units="(0 - 1)")
    result = prepare_forcing(data, grid=roms_grid(), fields="atmosphere", method=method)
    assert_allclose(result.air_temperature, np.where(SEA, 14.85, np.nan)[None].repeat(2, 0))
    assert result.flag[0, 6, 7] == Flag.FILLED and result.flag[0, 0, 0] == Flag.MISSING


def test_conservative_keeps_the_global_integral():
    noise = on_globe(lambda lon, lat: np.random.default_rng(1).uniform(0, 9, lon.shape))
    result = regrid(noise, (2.5, 360, -88.5, 88.5, 5, 3), method="conservative")
    before, after = (noise * read_grid(noise).cell_area).sum(), (result * result.cell_area).sum()
    assert after == pytest.approx(before.item(), rel=1e-13)


def test_runoff_on_land_goes_to_the_nearest_sea_with_its_total():
    rivers = on_globe(
        lambda lon, lat: 0 * lon, np.arange(-45, -15, 0.25), np.arange(25, 50, 0.25), "runoff"
    )
    rivers.loc[{"lon": round(LON[1, 1] * 4) / 4, "lat": round(LAT[1, 1] * 4) / 4}] = 2e-3
    result = regrid(rivers.where(rivers > 0), roms_grid())
    total = (rivers * read_grid(rivers).cell_area).sum().item()
    assert (result * result.cell_area).sum() == pytest.approx(total, rel=1e-9)
    assert {*zip(*np.nonzero(result.values > 0), strict=True)} <= {(3, 0), (3, 1), (3, 2), (1, 4)}
    forcing = prepare_forcing([era5(hours(2)), rivers.to_dataset()], grid=roms_grid())
    assert_allclose(forcing.runoff[0], result, rtol=1e-12)
    assert_allclose(
        forcing.freshwater_flux,
        forcing.precipitation - forcing.evaporation + forcing.runoff,
        atol=1e-18,
    )


def test_winds_along_a_lambert_grid_are_turned():
    lon, lat = np.meshgrid([-125.1, -125, -124.9], [39.9, 40, 40.1])
    projection = {
        "GRIB_uvRelativeToGrid": 1,
        "GRIB_gridType": "lambert",
        "GRIB_LoVInDegrees": 262.5,
    }
    projection |= {"GRIB_Latin1InDegrees": 38.5, "GRIB_Latin2InDegrees": 38.5, "units": "m s-1"}
    wind = {
        n: curvilinear(lon, lat, 0 * lon + v).assign_attrs(projection)
        for n, v in (("u10", 0), ("v10", -10))
    }
    day = {"start": "2020-01-01", "end": "2020-01-02", "step": "1 day"}
    result = prepare_forcing(xr.Dataset(wind), grid=(-125, 40), **day, **AIR, **HEIGHTS).compute()
    assert np.degrees(np.arctan2(result.stress_u, -result.stress_v)).item() == pytest.approx(
        17.1, abs=0.05
    )


def test_a_lambert_cone_may_cut_two_parallels():
    """Snyder's (1987) worked example on the sphere: the meridian leans by 13.2400316 degrees."""
    lon, lat = np.meshgrid([-75.0, -74], [35.0, 36])
    attrs = {"GRIB_uvRelativeToGrid": 1, "GRIB_LoVInDegrees": 264.0, "units": "m s-1"}
    attrs |= {"GRIB_Latin1InDegrees": 33.0, "GRIB_Latin2InDegrees": 45.0}
    along_y = {
        name: curvilinear(lon, lat, 0 * lon + value).assign_attrs(attrs)
        for name, value in (("u10", 0), ("v10", 10))
    }
    wind = read(xr.Dataset(along_y)).isel(j=0, i=0)
    assert float(np.degrees(np.arctan2(wind.wind_u, wind.wind_v))) == pytest.approx(13.2400316)


def test_lazy_data_stay_lazy_and_pint_keeps_its_unit():
    source = on_globe().expand_dims(time=hours(3))
    lazy = regrid(source.chunk(time=1), roms_grid())
    assert lazy.chunks and not regrid(source, roms_grid()).chunks
    assert_array_equal(lazy, regrid(source, roms_grid()))
    with_unit = regrid(source.copy(data=pint.Quantity(source.values, "W/m**2")), roms_grid())
    assert_array_equal(with_unit, lazy)
    assert pint.Unit(with_unit.attrs["units"]) == pint.Unit("W/m**2")


@pytest.fixture
def cdo():
    if not shutil.which("cdo") and not os.environ.get("BULKFLUX_REQUIRE_ALL"):
        pytest.skip("cdo is not installed")

    def run(operator, source, target):
        source.to_netcdf("source.nc")
        target.to_netcdf("target.nc")
        subprocess.run(["cdo", "-s", f"{operator},target.nc", "source.nc", "cdo.nc"], check=True)
        return "cdo.nc" if operator.startswith("gen") else xr.load_dataarray("cdo.nc").values

    return run


def rough(source):
    return source + np.random.default_rng(2).uniform(0, 1, source.shape)


@pytest.mark.parametrize("source", ["regular", "gaussian", "north to south, from -180"])
@pytest.mark.parametrize("centre", [(-30, 38), (180, -20)])
def test_bilinear_against_cdo(source, centre, cdo):
    source, target = rough(SOURCES[source]), curvilinear(*positions(centre=centre))
    assert_allclose(regrid(source, target), cdo("remapbil", source, target), rtol=1e-9)


def test_from_a_curvilinear_grid_against_cdo(cdo):
    """CDO is bilinear in longitude and latitude, and we are on a tangent plane."""
    source, target = rough(curvilinear(*positions((40, 40), degrees=-10))), curvilinear(LON, LAT)
    assert_allclose(regrid(source, target), cdo("remapbil", source, target), atol=2e-3)


def test_conservative_against_cdo(cdo):
    source, target = (
        rough(on_globe()),
        on_globe(lon=np.arange(170, 200, 3.3), lat=np.arange(40, 70, 1.7)),
    )
    assert_allclose(
        regrid(source, target, method="conservative"), cdo("remapcon", source, target), rtol=1e-9
    )


def test_conservative_onto_a_turned_grid_against_cdo(cdo):
    """CDO bounds the source's cells by parallels, and we by great circles."""
    source, target = (
        rough(on_globe(lon=np.arange(-45, -15, 0.5), lat=np.arange(25, 50, 0.5))),
        curvilinear(LON, LAT).to_dataset(),
    )
    for name, edges in zip(("lon", "lat"), positions((13, 16)), strict=True):
        corners = np.stack([edges[:-1, :-1], edges[:-1, 1:], edges[1:, 1:], edges[1:, :-1]], -1)
        target[f"{name}_bnds"] = xr.Variable(
            ("j", "i", "corner"), corners, encoding={"coordinates": None}
        )
        target[name].attrs["bounds"] = f"{name}_bnds"
    cdo("gencon", source, target)
    theirs = regrid(source, curvilinear(LON, LAT), weights="cdo.nc")
    assert_allclose(regrid(source, curvilinear(LON, LAT), method="conservative"), theirs, atol=1e-3)


def test_weights_from_cdo(cdo):
    source, target = rough(SOURCES["gaussian"]), curvilinear(LON, LAT)
    expected = cdo("remapdis", source, target)
    assert_allclose(
        regrid(source, target, weights=cdo("gendis", source, target)), expected, rtol=1e-12
    )
    with pytest.raises(InputError, match="another grid"):
        regrid(on_globe(), target, weights="cdo.nc")


def test_weights_in_the_layout_of_esmf():
    source = on_globe(lon=np.array([0.0, 1]), lat=np.array([0.0, 1]))
    links = {"S": [0.25, 0.75], "col": [1, 4], "row": [1, 1]}
    xr.Dataset({name: ("n_s", values) for name, values in links.items()}).to_netcdf("weights.nc")
    expected = 0.25 * source[0, 0] + 0.75 * source[1, 1]
    assert_allclose(regrid(source, (0.5, 0.5), weights="weights.nc"), expected)


@pytest.mark.parametrize(
    ("grid", "message"),
    [
        ((0, 10, 0, 10, 1), "outside the data"),
        ((0, 10, 10, 0, 1), "south to north"),
        ((0, 360, -90, 90, 1e-4), "Widen the spacing"),
        ("absent.nc", "There is no grid"),
        (xr.Dataset({"h": ("x", [1, 2])}), "no longitudes and latitudes"),
        (roms_grid().assign(mask_rho=0 * roms_grid().mask_rho), "no sea"),
    ],
)
def test_wrong_grids(grid, message):
    with pytest.raises(InputError, match=message):
        prepare_forcing(era5(hours(2)), grid=grid)


@pytest.mark.parametrize("lon", [np.r_[0:11:2, 350:360:2], np.r_[-180:-169:2, 170:180:2]])
def test_a_region_that_is_stored_in_two_pieces(lon):
    pieces = on_globe(lon=1.0 * lon, lat=np.arange(-9.0, 10, 2))
    whole = pieces.roll(lon=5, roll_coords=True)
    box = (lon[-3], lon[3], -4, 4, 1)
    for name, method in (("runoff", "bilinear"), ("net_heat_flux", "conservative")):
        assert_allclose(
            *(regrid(each.rename(name), box, method=method) for each in (pieces, whole))
        )
    assert_allclose(*(read_grid(each).cell_area.sum() for each in (pieces, whole)))


def test_runoff_reaches_the_datas_own_sea():
    data = era5(hours(2))
    river = xr.full_like(data.sst[0].drop_vars("valid_time"), np.nan).assign_attrs(units="mm/s")
    river.loc[{"longitude": -30, "latitude": 38}] = 1e-3
    result, area = prepare_forcing(data.assign(runoff=river)), read_grid(data).cell_area
    assert_allclose((result.runoff[0] * area).sum(), (river * area).sum())
    assert_array_equal(result.freshwater_flux.isnull(), data.sst.isnull())


def test_ice_that_is_missing_over_open_water_is_not_spread():
    ice = on_globe(
        lambda lon, lat: np.where(lat > 45, 0.8, np.nan), name="ice_fraction"
    ).to_dataset()
    ice["ice_fraction"].attrs["units"] = "1"
    sources, grid = [era5(hours(2)), ice], (-40, -38, 30, 32, 1)
    with pytest.raises(InputError, match="where the water is open"):
        prepare_forcing(sources, grid=grid)
    filled = prepare_forcing(sources, grid=grid, fill_gaps={"ice_fraction": 0})
    assert_allclose(filled.stress, prepare_forcing(sources[0], grid=grid).stress)
