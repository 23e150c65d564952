"""Real files, from reading to fluxes."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from bulkflux import InputError, InputWarning, fluxes, read
from numpy.testing import assert_allclose
from support import table_of

COADS = Path("/usr/share/ferret-vis/data/coads_climatology.cdf")
FLUXES = {"stress": "tau", "sensible_heat_flux": "sensible", "latent_heat_flux": "latent"}


@pytest.mark.parametrize(
    ("scheme", "latent", "sensible"), [("ecmwf", -150.0, -53.2), ("coare3p5", -142.6, -51.6)]
)
def test_era5_against_its_own_fluxes(scheme, latent, sensible, real_data):
    path = real_data / "era5/ERA5_NA_2012.nc"
    era5 = xr.load_dataset(path).isel(time=0)
    with pytest.warns(InputWarning, match="as it is under sea ice, at 3909 of"):
        ours, sea = fluxes(read(path), scheme=scheme).isel(time=0), era5.sst.values > 275
    for name, own, means in [
        ("latent_heat_flux", "slhf", [latent, -147.0]),
        ("sensible_heat_flux", "sshf", [sensible, -50.6]),
    ]:
        pair = ours[name].values[sea], era5[own].values[sea] / 3600
        assert np.corrcoef(*pair)[0, 1] > 0.985
        assert np.mean(pair, axis=1) == pytest.approx(means, abs=0.05)


def test_moana_wave(real_data, command):
    words = ("--scheme", "coare3p5", "--cool-skin")
    ours = table_of(command("compute", real_data / "coare/test_35_data.txt", *words))
    _, stress, sensible, latent = np.loadtxt(real_data / "coare/test_35_output_py_082020.txt").T[:4]
    assert_allclose(ours.stress, stress, rtol=5e-5)
    assert_allclose(ours.sensible_heat_flux, -sensible, rtol=0, atol=0.001)
    assert_allclose(ours.latent_heat_flux, -latent, rtol=0, atol=0.04)


def test_warm_layer_of_the_atlantic_cruise(real_data, command):
    words = (
        "compute",
        real_data / "coare/test_36_data.txt",
        "--scheme",
        "coare3p6",
        "--warm-layer",
    )
    assert "--var sst=tsg" in command(*words, status=1).stderr
    ours = table_of(command(*words, "--var", "sst=tsg"))
    theirs = pd.read_csv(real_data / "coare/test_36_warm_layer.csv")
    assert_allclose(ours.warm_layer_warming, theirs.dt_warm, rtol=0, atol=1e-5)
    assert_allclose(
        ours.subskin_temperature - ours.skin_temperature, theirs.dt_skin, rtol=0, atol=1e-5
    )
    assert_allclose(ours.latent_heat_flux, theirs.latent, rtol=0, atol=0.01)


@pytest.mark.skipif(not COADS.exists(), reason="Debian's ferret-datasets is not installed")
def test_coads():
    r = fluxes(read(COADS)).compute().astype(float)
    assert int(r.stress.count()) == 99235
    assert_allclose([r[name].mean() for name in FLUXES], [0.08592, -8.205, -78.256], rtol=1e-4)


def test_the_other_files_give_fluxes_or_say_what_they_lack(real_data):
    with pytest.raises(InputError, match="Missing input: wind_speed"):
        fluxes(read(real_data / "era5/data_stream-*.nc"))
    core = read(real_data / "core2/*.nc")
    with pytest.raises(InputError, match="Missing input: sst"):
        fluxes(core)
    assert fluxes(core, sst=15).stress.notnull().all()
    with pytest.warns(InputWarning, match="sst is outside"):
        assert int(fluxes(read(real_data / "grib/*.grib2")).stress.count()) > 5000
    with pytest.warns(InputWarning, match="pressure covers 4927 of the 12315"):
        mooring = read(real_data / "mooring/*.cdf")
    with pytest.warns(InputWarning, match="relative_humidity is missing at 1293"):
        assert -130 < fluxes(mooring).latent_heat_flux.mean() < -100
    with pytest.raises(InputError, match="{'sst': 'TEMP_SBE37_MEAN'}"):
        read(real_data / "mooring/saildrone_sd1066.nc")
    drone = read(real_data / "mooring/saildrone_sd1066.nc", variables={"sst": "TEMP_SBE37_MEAN"})
    assert float(drone.wind_height) == 5.2 and int(fluxes(drone).stress.count()) == 120


def test_a_copernicus_mooring_has_a_point_for_each_time(real_data):
    data = read(real_data / "mooring/GL_TS_MO_62164.nc")
    r = fluxes(data, relative_humidity=80, scheme="coare3p6", fill_gaps={"pressure": 1013})
    assert r.stress.shape == (683,) and int(r.stress.count()) == 612 + 16


def test_a_ships_own_fluxes_come_back_from_its_heights(real_data):
    data = read(real_data / "ships/IMOS*.nc")
    r = fluxes(data, scheme="coare3p0", cool_skin=True)
    assert data.sst.attrs["source"] == "TEMP"
    assert_allclose([r.stress.mean(), r.latent_heat_flux.mean()], [0.1375, -173.4], rtol=2e-3)


def test_a_lake_has_its_heights_in_its_names(real_data):
    data = read(real_data / "lakes/sparkling.*", depth=2)
    assert (float(data.wind_height), float(data.sst_depth), float(data.sst[0])) == (2, 2, 18.225)


def test_wrf(real_data):
    path = real_data / "models/wrf_d01_allvars_cropped.nc"
    wrf, data = xr.load_dataset(path), read(path)
    r = fluxes(data)
    assert str(r.time.values[0]).startswith("2005-09-21T00") and "XLAT" in r.coords
    assert (r.stress.notnull().values == (wrf.LANDMASK.values == 0)).all()
    assert_allclose(data.specific_humidity, wrf.Q2 / (1 + wrf.Q2))
    assert_allclose(data.wind_u, wrf.U10 * wrf.COSALPHA - wrf.V10 * wrf.SINALPHA)
    assert float(data.temperature_height) == 2


def test_the_arctic_year_says_where_the_ice_is(real_data):
    path = real_data / "era5/ERA5_arctic_surface_81N_36p75E_1h_y2018.nc"
    ice = xr.load_dataset(path).siconc > 0.15
    with pytest.warns(InputWarning, match=f"sea ice at {int(ice.sum())} of"):
        fluxes(read(path))
    assert (fluxes(read(path, blank_ice=True)).stress.isnull().values == ice.values).all()


def test_files_on_different_steps(real_data):
    skin = {"scheme": "coare3p6", "cool_skin": True}
    core = fluxes(read(real_data / "core2/*.nc", interpolate=True), sst=15, **skin)
    assert core.stress.notnull().all()
    papa = read(real_data / "models/Station_PAPA*", interpolate=True)
    assert papa.precipitation.sizes["time_counter"] == 8760 and papa.precipitation.notnull().all()
    columns = ["wind_u", "wind_v", "pressure", "air_temperature", "relative_humidity"]
    variables = {name: k for k, name in enumerate(columns, 2)} | {"sst": "sst_file.dat:2"}
    gotm = read(real_data / "models/*.dat", variables=variables, interpolate=True)
    assert gotm.sst.values[:2].tolist() == [8.066, 8.051] and fluxes(gotm).stress.notnull().all()
