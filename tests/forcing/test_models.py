"""Each model's names, signs, units and times, against our own fluxes of uniform weather."""

import re
from pathlib import Path
from unittest import mock

import numpy as np
import pytest
import xarray as xr
from bulkflux import (
    InputError,
    InputWarning,
    humidity,
    ocean_forcing,
    prepare_forcing,
    read_records,
    write_forcing,
)
from bulkflux._forcing.models.files import write_raw
from made_up import HEIGHTS, era5, hours, roms_grid, series
from numpy.testing import assert_allclose, assert_array_equal

WEATHER = {
    "wind_u": 8.0, "wind_v": 3.0, "air_temperature": 1.0, "specific_humidity": 0.003, "sst": 4.0,
    "pressure": 1000.0, "shortwave_down": 200.0, "longwave_down": 300.0, "precipitation": 5e-5,
    "snowfall": 2e-5, "runoff": 1e-5, **HEIGHTS,
}  # fmt: skip
DAY = {"start": "2020-01-01", "end": "2020-01-02", "step": "6 h"}
R = ocean_forcing(WEATHER)
GRID = roms_grid().assign(angle=np.radians(30) + 0 * roms_grid().lon_rho)
STRESS = complex(R.stress_u, R.stress_v) * np.exp(-1j * np.radians(30))
WIND = (8 + 3j) * np.exp(-1j * np.radians(30))
E_MINUS_P = R.evaporation - 6e-5


def written(model, path, fields="fluxes", grid=GRID, **changes):
    forcing = prepare_forcing(grid=grid, model=model, fields=fields, **(WEATHER | DAY | changes))
    return write_forcing(forcing, path, model=model).model_configuration


def assert_fields(found, **expected):
    for name, value in expected.items():
        assert_allclose(found[name], value, rtol=1e-6, err_msg=name)


@pytest.mark.parametrize("units", ["si", "cgs"])
def test_roms_fluxes(units):
    stated = {"wind_u": "m/s", "wind_v": "m/s", "wind_height": "m", "temperature_height": "m"}
    stated |= dict.fromkeys(["shortwave_down", "longwave_down"], "W m-2")
    stated |= dict.fromkeys(["precipitation", "snowfall", "runoff"], "mm/s")
    assert "FRCNAME == f.nc" in written("roms", "f.nc", units=units, input_units=stated)
    file = xr.load_dataset("f.nc")
    assert_fields(
        file,
        sustr=STRESS.real,
        svstr=STRESS.imag,
        shflux=R.net_heat_flux,
        swrad=180,
        swflux=E_MINUS_P / 1000,
        SST=4,
    )
    assert file.sustr.shape == (4, 12, 14) and file.svstr.dims == ("time", "eta_v", "xi_v")
    assert_array_equal(file[file.sustr.attrs["time"]], hours(4, "2020-01-01T03", "6h"))
    slope = (ocean_forcing(WEATHER, sst=4.1).net_heat_flux - R.net_heat_flux) / 0.1
    assert_allclose(file.dQdSST, slope, rtol=0.1)  # It holds the coefficients.


def test_roms_stress_lies_between_the_centres():
    forcing = prepare_forcing(era5(hours(2)), grid=(-40, -35, 28, 32, 0.5))
    write_forcing(forcing, "f.nc", model="roms")
    file = xr.load_dataset("f.nc")
    assert_allclose(file.sustr, forcing.stress_u.rolling(longitude=2).mean()[..., 1:], rtol=1e-5)
    assert_allclose(file.svstr, forcing.stress_v.rolling(latitude=2).mean()[:, 1:], atol=1e-8)
    assert_allclose(file.lon_u[0], np.arange(-39.75, -35, 0.5))


def test_roms_stress_lies_between_the_centres_across_the_date_line():
    written("roms", "f.nc", grid=(178, 182, -1, 1, 1))
    file = xr.load_dataset("f.nc")
    assert_allclose(file.lon_u[0], [178.5, 179.5, 180.5, 181.5])
    assert_allclose(file.lon_v[0], [178, 179, 180, 181, 182])


def test_roms_atmosphere():
    assert "BLK_ZT == 2.00d0" in written("roms", "f.nc", "atmosphere")
    moist = humidity.relative_humidity(specific_humidity=0.003, air_temperature=1, pressure=1000)
    assert_fields(
        xr.load_dataset("f.nc"),
        Uwind=WIND.real,
        Vwind=WIND.imag,
        Tair=1,
        Pair=1000,
        Qair=moist,
        rain=5e-5,
        swrad=180,
        lwrad_down=300,
    )


def raw_files():
    return {
        path.stem: np.fromfile(path, ">f4").reshape(4, 12, 15) for path in Path("out").glob("*.bin")
    }


def test_mitgcm_fluxes():
    lines = written("mitgcm", "out")
    assert_fields(
        raw_files(),
        ustress=STRESS.real,
        vstress=STRESS.imag,
        hflux=-R.net_heat_flux,
        swflux=-180,
        sflux=E_MINUS_P / 1000,
    )
    assert (
        "hfluxperiod=21600.0" in lines
        and "hfluxstartdate1=20200101, hfluxstartdate2=030000" in lines
    )
    assert Path("out/bulkflux.txt").read_text().strip() == lines


def test_mitgcm_atmosphere():
    assert "hu=10.00, ht=2.00" in written("mitgcm", "out", "atmosphere")
    assert_fields(
        raw_files(),
        uwind=WIND.real,
        vwind=WIND.imag,
        wspeed=abs(WIND),
        atemp=274.15,
        aqh=0.003,
        apressure=1e5,
        swdown=200,
        lwdown=300,
        precip=5e-8,
        snowprecip=2e-8,
        runoff=[1e-8 * GRID.mask_rho] * 4,
    )


def test_mitgcm_gets_the_datas_own_grid_from_south_to_north_and_finite():
    forcing = prepare_forcing(era5(hours(2)))
    lines = write_forcing(forcing, "out", model="mitgcm").model_configuration
    stored, ours = (
        np.fromfile("out/hflux.bin", ">f4").reshape(2, 25, 30),
        -forcing.net_heat_flux.values[:, ::-1],
    )
    assert np.isfinite(stored).all() and np.isnan(ours).any()
    assert_allclose(np.where(np.isnan(ours), np.nan, stored), ours, rtol=1e-6)
    assert "hflux_lat0=26, hflux_nlat=25" in lines


def test_a_folders_other_files_stay():
    Path("out").mkdir()
    Path("out/data.exf").write_text("mine")
    written("mitgcm", "out")
    assert Path("out/data.exf").read_text() == "mine"


def test_nemo_fluxes():
    lines = written("nemo", "f.nc")
    file = xr.load_dataset("f_y2020.nc")
    assert_fields(
        file, utau=STRESS.real, vtau=STRESS.imag, qtot=R.net_heat_flux, qsr=180, emp=E_MINUS_P
    )
    assert "sn_qtot = 'f', 6, 'qtot', .true., .false., 'yearly'" in lines


def test_nemo_atmosphere():
    assert "rn_zu = 10, rn_zqt = 2" in written("nemo", "f.nc", "atmosphere")
    assert_fields(
        xr.load_dataset("f.nc"),
        wndi=WIND.real,
        wndj=WIND.imag,
        tair=274.15,
        humi=0.003,
        qsr=200,
        qlw=300,
        prec=5e-5,
        snow=2e-5,
        slp=1e5,
    )


def test_nemo_gets_a_file_for_each_period():
    assert "'monthly'" in written(
        "nemo", "f.nc", start="2020-12-01", end="2021-02-03", step="1 day"
    )
    parts = {path.name: xr.load_dataset(path).sizes["time_counter"] for path in Path().glob("f_*")}
    assert parts == {"f_y2020m12.nc": 31, "f_y2021m01.nc": 31, "f_y2021m02.nc": 2}
    assert_fields(xr.load_dataset("f_y2021m02.nc"), qtot=R.net_heat_flux)


@pytest.mark.parametrize(("calendar", "code"), [("standard", 1), ("noleap", 0), ("360_day", 30)])
def test_nemo_is_told_the_calendar_by_the_only_three_codes_it_knows(calendar, code):
    assert f"nn_leapy = {code}." in written("nemo", "f.nc", calendar=calendar)


def test_nemo_is_not_given_records_that_it_would_misplace():
    with pytest.warns(InputWarning, match="mean of a step"):
        written("nemo", "f.nc", sample=True)
    assert [path.name for path in Path().iterdir()] == ["f.nc"]


def test_mom6_fluxes():
    lines = written("mom6", "f.nc")
    file = xr.load_dataset("f.nc", decode_times=False)
    assert_fields(
        file,
        taux=STRESS.real,
        tauy=STRESS.imag,
        sw=180,
        lw=R.longwave_flux,
        sens=-R.sensible_heat_flux,
        evap=R.evaporation,
        rain=3e-5,
        snow=2e-5,
    )
    assert_array_equal(file.runoff[0], np.float32(1e-5) * GRID.mask_rho)
    assert file.time.calendar == "gregorian" and file.encoding["unlimited_dims"] == {"time"}
    assert '"OCN", "sens", "sens", "INPUT/f.nc", "none", 1.0' in lines
    assert '"OCN", "calving", "", "", "none", 0.0' in lines


def test_mom6_atmosphere():
    with pytest.warns(InputWarning, match="It has one height"):
        lines = written("mom6", "f.nc", "atmosphere")
    assert_fields(
        xr.load_dataset("f.nc"), u_bot=8, v_bot=3, t_bot=274.15, p_surf=1e5, lprec=3e-5, fprec=2e-5
    )
    # The data_tables of MOM6's runs with JRA55-do and ERA5 take 57 % of the sunlight as visible.
    shares = re.findall(r'"ICE", "sw_flux_(\w+)_dn", "sw_flux_dn".*, (\S+)', lines)
    expected = {"vis_dir": 0.57, "vis_dif": 0.57, "nir_dir": 0.43, "nir_dif": 0.43}
    assert {band: 2 * float(share) for band, share in shares} == expected


def gotm_columns(lines):
    rows = [line for line in Path("f.dat").read_text().splitlines() if line[0] != "#"]
    assert rows[0].startswith("2020-01-01 03:00:00 ") and max(map(len, rows)) <= 128
    columns = re.findall(r"(\w+):\n +method: file\n.*\n +column: (\d)", lines)
    return {name: float(rows[0][19:].split()[int(column) - 1]) for name, column in columns}


def test_gotm():
    expected = {
        "heat": R.net_heat_flux - 180,
        "tx": R.stress_u,
        "ty": R.stress_v,
        "swr": 180,
        "precip": -E_MINUS_P / 1000,
    }
    assert gotm_columns(written("gotm", "f.dat", grid=None)) == pytest.approx(expected, rel=5e-6)
    expected = {
        "u10": 8,
        "v10": 3,
        "airp": 1e5,
        "airt": 1,
        "hum": 0.003,
        "swr": 200,
        "longwave_radiation": 300,
        "precip": 5e-8,
    }
    assert gotm_columns(written("gotm", "f.dat", "atmosphere", None)) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("fields", "method", "evaporates"), [("fluxes", "off", False), ("atmosphere", "fairall", True)]
)
def test_gotms_water_evaporates_exactly_once(fields, method, evaporates):
    """Our fluxes hold the evaporation already. Under an atmosphere GOTM has to be asked for it."""
    lines = written("gotm", "f.dat", fields, None).splitlines()
    assert lines[lines.index("  fluxes:") + 1] == f"    method: {method}"
    assert ("  calc_evaporation: true" in lines) == evaporates


def test_mricom_records_give_the_same_forcing_again():
    written("mricom", "out", grid=(0, 4, 0, 3, 1), ice_fraction=0.5)
    groups = ("wind", "heat", "bulk", "rain", "runoff")
    records = xr.merge(
        read_records(f"out/{group}.bin", group, (4, 5), units="cgs") for group in groups
    )
    assert_fields(
        records,
        stress_u=10 * R.stress_u,
        shortwave_net=1.8e5,
        wind_speed=100 * abs(WIND),
        precipitation=5e-6,
    )
    again = ocean_forcing(records, sst=4, snowfall=2e-5, **HEIGHTS)
    terms = ("shortwave_flux", "longwave_flux", "latent_heat_flux", "freshwater_flux")
    assert_fields(again, **{name: R[name] for name in terms})


def test_a_climatology_repeats_in_each_model():
    months = series(
        np.arange(12) + 3, hours(12, "2001-01-01", "MS") + np.timedelta64(15, "D"), "sst"
    )
    others = {name: value for name, value in WEATHER.items() if name != "sst"}
    forcing = prepare_forcing(cyclic=months, step="month", grid=GRID, **others)
    assert "hfluxperiod=-12." in write_forcing(forcing, "out", model="mitgcm").model_configuration
    assert "-1, 'qsr', .true., .true., 'yearly'" in write_forcing(forcing, "n.nc", model="nemo")[1]
    write_forcing(forcing, "r.nc", model="roms")
    write_forcing(forcing, "m.nc", model="mom6")
    time = xr.load_dataset("r.nc", decode_timedelta=False).shf_time
    assert time.cycle_length == 365 and time[0] == 15.5
    assert "modulo" in xr.load_dataset("m.nc").time.attrs


def test_a_model_hears_what_it_lacks():
    some = {
        name: WEATHER[name]
        for name in ("wind_u", "wind_v", "air_temperature", "specific_humidity", "sst")
    }
    with pytest.warns(InputWarning, match=r"also takes shflux \(our net_heat_flux\)"):
        write_forcing(prepare_forcing(grid=GRID, **some, **DAY), "f.nc", model="roms")


@pytest.mark.parametrize(
    ("model", "path", "changes", "message"),
    [
        ("gotm", "f.dat", {}, "one column"),
        ("roms", "f.nc", {"grid": None}, "needs a grid"),
        ("roms", "f.csv", {}, "must end in .nc"),
        ("mitgcm", "out", {"calendar": "julian"}, "no julian calendar"),
        ("gotm", "f.dat", {"grid": None, "calendar": "360_day"}, "only real dates"),
        ("mon6", "f.nc", {}, "Did you mean 'mom6'"),
    ],
)
def test_mistakes_leave_nothing_behind(model, path, changes, message):
    with pytest.raises(InputError, match=message):
        written(model, path, **changes)
    assert not list(Path().iterdir())


def test_a_model_is_never_given_a_gap():
    others = {name: value for name, value in WEATHER.items() if name != "sst"}
    forcing = prepare_forcing(series([4, np.nan, 4], hours(3), "sst"), **others)
    with pytest.raises(InputError, match="no value at 2020-01-01T01:00"):
        write_forcing(forcing, "f.dat", model="gotm")


def test_a_later_run_does_not_change_the_year_in_a_file_for_nemo():
    written("nemo", "f.nc", start="2021-01-01", end="2021-01-02")
    with pytest.warns(InputWarning, match="f_y2021.nc, from an earlier run"):
        written("nemo", "f.nc")
    assert xr.load_dataset("f_y2021.nc").time_counter.dt.year[0] == 2021


def test_raw_records_have_x_fastest_whatever_their_order_in_memory(tmp_path):
    values = np.asfortranarray(np.arange(24.0).reshape(2, 3, 4))
    records = mock.MagicMock(fields=[])
    records.__iter__.return_value = [(None, {"u": values})]
    write_raw(records, {tmp_path / "u.bin": ["u"]})
    assert np.array_equal(np.fromfile(tmp_path / "u.bin", ">f4"), np.arange(24))
