"""Real files, from reading to fluxes."""

from pathlib import Path

import numpy as np
import pytest
import xarray as xr
from bulkflux import InputError, InputWarning, fluxes, read
from numpy.testing import assert_allclose

COADS = Path("/usr/share/ferret-vis/data/coads_climatology.cdf")
FLUXES = {"stress": "tau", "sensible_heat_flux": "sensible", "latent_heat_flux": "latent"}


@pytest.mark.parametrize("scheme", ["ecmwf", "coare3p5"])
def test_era5_against_its_own_fluxes(scheme, real_data):
    path = real_data / "era5/ERA5_NA_2012.nc"
    era5 = xr.load_dataset(path).isel(time=0)
    ours, sea = fluxes(read(path), scheme=scheme).isel(time=0), era5.sst.values > 275
    for name, own, coare in [
        ("latent_heat_flux", "slhf", -142.7),
        ("sensible_heat_flux", "sshf", -51.6),
    ]:
        pair = ours[name].values[sea], era5[own].values[sea] / 3600
        assert np.corrcoef(*pair)[0, 1] > 0.97
        assert pair[0].mean() == pytest.approx(pair[1].mean(), rel=0.1)
        assert scheme == "ecmwf" or pair[0].mean() == pytest.approx(coare, abs=0.15)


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
        assert -130 < fluxes(read(real_data / "mooring/*.cdf")).latent_heat_flux.mean() < -100
    with pytest.raises(InputError, match="--var sst=TEMP_SBE37_MEAN"):
        read(real_data / "mooring/saildrone_sd1066.nc")
    drone = read(real_data / "mooring/saildrone_sd1066.nc", variables={"sst": "TEMP_SBE37_MEAN"})
    assert float(drone.wind_height) == 5.2 and int(fluxes(drone).stress.count()) == 120
