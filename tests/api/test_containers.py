"""Every public function takes every container, heeds its unit and mask, and gives it back."""

import inspect
from contextlib import ExitStack
from functools import partial

import bulkflux
import dask.array
import h5py
import netCDF4
import numpy as np
import pandas as pd
import pint
import pytest
import xarray as xr
from bulkflux import humidity, radiation, similarity
from numpy.testing import assert_allclose

REGISTRY = pint.UnitRegistry()
LABELS = [30, 10, 20]
# Another unit for an argument: its name, that name for pint, and the value in it of an SI value
KNOTS = ("knots", "knot", lambda x: x * 3600 / 1852)
KELVIN = ("K", "K", lambda x: x + 273.15)
CM = ("cm", "cm", lambda x: x * 100)
CM2_S3 = ("cm2 s-3", "cm**2/s**3", lambda x: x * 1e4)
AS_IT_IS = ("1", "dimensionless", lambda x: x)
WATTS = ("W m-2", "W/m**2", lambda x: x)
M_S = ("m s-1", "m/s", lambda x: x)  # Exact: a difference would magnify a conversion's rounding.
DENSITY = ("g cm-3", "g/cm**3", lambda x: x / 1000)
SPEEDS, TEMPERATURES, HEIGHTS, ZETAS = [4, 8, 12], [12, 15, 18], [2, 5, 20], [-1, 0.01, 0.1]
DAY = {"air_temperature": 18, "relative_humidity": 75, "sst": 20}
SUN = {"shortwave_down": 600, "longwave_down": 380}
RADIANS = ("radian", "radian", np.radians)
NOON = {"time": "2021-06-21T12:00", "longitude": 20}
CLOUDY = {"air_temperature": 14, "relative_humidity": 80, "cloud_fraction": 0.5, "latitude": 30}
Z0 = {"roughness_length": 2e-4}
LEVELS = {"heights": [2, 10], "wind_speed": [6.8, 8], "air_temperature": [18.2, 18]}
SAMPLES = {"wind_u": [7, 9, 8], "wind_w": [0.2, -0.3, 0.1], "air_temperature": [18.1, 17.9, 18]}
LAYER = {"air_temperature": 18, "sst": 20, **Z0}


def sensitivity(**inputs):
    return bulkflux.sensitivity(**inputs, by="sst")["sst"]


# For each function: the argument to put in a container, its values, its other unit, and the rest
CALLS = {
    bulkflux.fluxes: ("wind_speed", SPEEDS, KNOTS, DAY),
    sensitivity: ("wind_speed", SPEEDS, M_S, DAY),
    bulkflux.uncertainty: ("wind_speed", SPEEDS, M_S, DAY | {"errors": {"sst": 0.1}}),
    bulkflux.ocean_forcing: ("wind_speed", SPEEDS, KNOTS, DAY | SUN),
    bulkflux.warm_layer: (
        "wind_speed", SPEEDS, KNOTS,
        DAY | SUN | {"time": [0, 3600, 7200], "longitude": 0, "sst_depth": 2},
    ),
    bulkflux.shortwave_absorption: ("shortwave_flux", SPEEDS, WATTS, {"edges": [0, 5, 20]}),
    humidity.saturation_vapor_pressure: ("air_temperature", TEMPERATURES, KELVIN, {}),
    humidity.specific_humidity: ("dew_point", TEMPERATURES, KELVIN, {}),
    humidity.relative_humidity: ("dew_point", TEMPERATURES, KELVIN, {"air_temperature": 20}),
    humidity.dew_point: ("air_temperature", TEMPERATURES, KELVIN, {"relative_humidity": 80}),
    humidity.vapor_pressure: ("dew_point", TEMPERATURES, KELVIN, {}),
    radiation.solar_altitude: ("latitude", SPEEDS, RADIANS, NOON),
    radiation.albedo: ("latitude", SPEEDS, RADIANS, {}),
    radiation.shortwave_down: ("latitude", SPEEDS, RADIANS, NOON | {"cloud_fraction": 0.5}),
    radiation.daily_cycle: (
        "latitude", SPEEDS, RADIANS, NOON | {"daily_mean_shortwave": 200, "step_length": 600},
    ),
    radiation.longwave_net: ("sst", TEMPERATURES, KELVIN, CLOUDY),
    radiation.longwave_down: ("sst", TEMPERATURES, KELVIN, CLOUDY),
    similarity.phi: ("zeta", ZETAS, AS_IT_IS, {}),
    similarity.psi: ("zeta", ZETAS, AS_IT_IS, {}),
    similarity.flux_richardson: ("zeta", ZETAS, AS_IT_IS, {}),
    similarity.zeta_from_richardson: ("height", HEIGHTS, CM, {"richardson": -0.1, **Z0}),
    similarity.bulk_richardson: (
        "sst", TEMPERATURES, KELVIN, {"wind_speed": 5, "air_temperature": 9},
    ),
    similarity.obukhov_length: (
        "friction_velocity", [0.1, 0.3, 1], KNOTS, {"sensible_heat_flux": 9, "air_temperature": 9},
    ),
    similarity.friction_velocity: ("wind_speed", SPEEDS, KNOTS, Z0),
    similarity.wind_profile: ("height", HEIGHTS, CM, {"friction_velocity": 0.3, **Z0}),
    similarity.temperature_profile: (
        "surface_temperature", TEMPERATURES, KELVIN, {"height": 2, "temperature_scale": 0.1, **Z0},
    ),
    similarity.humidity_profile: (
        "height", HEIGHTS, CM, {"surface_humidity": 0.01, "humidity_scale": -1e-4, **Z0},
    ),
    similarity.sublayer_resistance: ("friction_velocity", [0.1, 0.3, 0.9], KNOTS, Z0),
    similarity.eddy_diffusivity: ("height", HEIGHTS, CM, {"friction_velocity": 0.3}),
    similarity.mixing_length: ("height", HEIGHTS, CM, {"asymptotic_length": 30}),
    similarity.mixing_length_diffusivity: (
        "height", HEIGHTS, CM, {"asymptotic_length": 30, "shear": 0.1},
    ),
    similarity.fit_profile: ("air_density", [1.1, 1.2, 1.3], DENSITY, LEVELS),
    similarity.two_levels: ("air_density", [1.1, 1.2, 1.3], DENSITY, LEVELS),
    similarity.eddy_covariance: ("air_density", [1.1, 1.2, 1.3], DENSITY, SAMPLES),
    similarity.dissipation_rate: (
        "wind_speed", SPEEDS, KNOTS, {"spectrum": [0.03, 0.01], "frequency": [1, 2]},
    ),
    similarity.dissipation: (
        "velocity_dissipation", [1e-3, 1e-2, 0.1], CM2_S3, {"height": 10, "air_temperature": 18},
    ),
    similarity.deardorff: ("wind_speed", SPEEDS, KNOTS, LAYER | {"boundary_layer_height": 600}),
    similarity.resistance_law: (
        "geostrophic_wind", SPEEDS, KNOTS,
        LAYER | {"coriolis_parameter": 1e-4, "a": 1.7, "b": 4.5, "c": 2},
    ),
}  # fmt: skip
# These keep the value's own unit, and have tests of their own below or with the files.
OTHERS = {bulkflux.convert, bulkflux.interpolate_time}
FILES = {bulkflux.read, bulkflux.read_records, bulkflux.write}
# These take xarray alone; tests/forcing tries them eager, lazy and with pint.
FILES |= {bulkflux.read_grid, bulkflux.regrid, bulkflux.resample_time}
FILES |= {bulkflux.prepare_forcing, bulkflux.write_forcing}
FILES |= {bulkflux.compare, bulkflux.validate}  # They return reports; see tests/cli.


def in_netcdf4(values, unit, stack, scaling=True):
    file = stack.enter_context(netCDF4.Dataset(f"{id(stack)}.nc", "w", diskless=True))
    file.createDimension("time", 3)
    variable = file.createVariable("x", "f8", ("time",), fill_value=99.0)
    variable.setncatts({"units": unit[0], "scale_factor": 0.5})
    variable[:] = np.ma.masked_invalid(unit[2](values))
    variable.set_auto_maskandscale(scaling)
    return variable


def in_hdf5(values, unit, stack):
    file = stack.enter_context(h5py.File(f"{id(stack)}.h5", "w", "core", backing_store=False))
    file["x"] = np.nan_to_num(unit[2](values), nan=-999)
    file["x"].attrs.update(units=np.bytes_(unit[0]), _FillValue=-999.0)
    return file["x"]


def in_xarray(values, unit, _):
    return xr.DataArray(unit[2](values), {"time": LABELS}, attrs={"units": unit[0]})


def in_pandas(values, unit, _, dtype=float):
    frame = pd.DataFrame({"x": pd.array(unit[2](values), dtype)}, LABELS)
    frame.attrs["units"] = {"x": unit[0]}
    return frame["x"]


def in_pint(values, unit, _):
    return REGISTRY.Quantity(unit[2](values), unit[1])


def masked(values):
    return np.ma.array(np.nan_to_num(values, nan=3), mask=np.isnan(values))


# How to make each container, and what then holds a result
CONTAINERS = {
    "list": (lambda x, *_: [None if np.isnan(v) else v for v in x], np.ndarray),
    "float32": (lambda x, *_: x.astype("f4"), np.ndarray),
    "masked": (lambda x, *_: masked(x), np.ndarray),
    "list of masked": (lambda x, *_: list(masked(x)), np.ndarray),
    "netCDF4": (in_netcdf4, np.ndarray),
    "netCDF4, decoding off": (partial(in_netcdf4, scaling=False), np.ndarray),
    "h5py": (in_hdf5, np.ndarray),
    "pint": (in_pint, pint.Quantity),
    "list of pint": (lambda *a: list(in_pint(*a)), pint.Quantity),
    "pandas": (in_pandas, pd.Series | pd.DataFrame),
    "pandas, nullable": (partial(in_pandas, dtype="Float64"), pd.Series | pd.DataFrame),
    "xarray": (in_xarray, xr.DataArray),
    "xarray, not decoded": (
        lambda *a: in_xarray(*a).fillna(-999).assign_attrs(_FillValue=-999), xr.DataArray,
    ),
    "xarray around pint": (lambda *a: xr.DataArray(in_pint(*a), {"time": LABELS}), xr.DataArray),
    "xarray around dask": (lambda *a: in_xarray(*a).chunk(2), xr.DataArray),
    "dask": (lambda x, *_: dask.array.from_array(x, 2), dask.array.Array),
    "dask around masked": (lambda x, *_: dask.array.from_array(masked(x), 2), dask.array.Array),
}  # fmt: skip


@pytest.fixture
def stack():
    with ExitStack() as files:
        yield files


def outputs(result):
    result = result[0] if isinstance(result, tuple) else result
    several = isinstance(result, bulkflux.Fluxes | xr.Dataset) or "stress" in getattr(
        result, "columns", ()
    )
    return {name: result[name] for name in result} if several else {"": result}


def numbers(result):
    result = result.data if isinstance(result, xr.DataArray) else result
    result = result.compute() if isinstance(result, dask.array.Array) else result
    return np.ma.filled(np.ma.asarray(getattr(result, "magnitude", result), float), np.nan)


def test_no_public_function_is_left_out():
    members = [
        getattr(m, name) for m in (bulkflux, humidity, radiation, similarity) for name in m.__all__
    ]
    tested = {*CALLS, *OTHERS, *FILES, bulkflux.sensitivity} - {sensitivity}
    assert set(filter(inspect.isfunction, members)) == tested


@pytest.mark.parametrize("container", CONTAINERS)
@pytest.mark.parametrize("function", CALLS, ids=lambda function: function.__name__)
def test_every_function_takes_every_container(function, container, stack):
    (name, values, unit, others), (make, holder) = CALLS[function], CONTAINERS[container]
    values = np.array(values) * [1, np.nan, 1]
    expected = outputs(function(**others, **{name: values}))
    if container == "float32":
        others = {n: np.float32(v) if isinstance(v, list) else v for n, v in others.items()}
    actual = outputs(function(**others, **{name: make(values, unit, stack)}))
    assert list(actual) == list(expected)
    first = next(iter(expected.values()))
    assert np.isnan(first[1]).all() and np.isfinite(first[::2]).all()
    loads = function is bulkflux.warm_layer  # Its state cannot wait.
    for output, result in actual.items():
        assert_allclose(numbers(result), expected[output], 1e-5 if "32" in container else 1e-11)
        if output == "flag" or (loads and container.startswith("dask")):
            continue
        assert isinstance(result, holder)
        if container == "float32":
            assert result.dtype == np.float32
        if container == "xarray around dask":
            assert bool(result.chunks) != loads
        if holder is xr.DataArray:
            assert list(result["time"]) == LABELS and result.attrs["units"]
        if "pandas" in container:
            assert list(result.index) == LABELS and result.attrs["units"]


# `convert` does not know the units of slopes; test_sensitivity.py checks those.
@pytest.mark.parametrize(
    "function", [f for f in CALLS if f is not sensitivity], ids=lambda f: f.__name__
)
def test_pint_and_xarray_give_a_result_the_same_unit(function):
    name, values, unit, others = CALLS[function]
    quantities, labelled = (
        outputs(function(**others, **{name: make(np.array(values, float), unit, None)}))
        for make in (in_pint, in_xarray)
    )
    for output in quantities.keys() - {"flag"}:
        spelling = labelled[output].attrs["units"]
        assert_allclose(
            bulkflux.convert(quantities[output], spelling, spelling).m, labelled[output]
        )


@pytest.mark.parametrize("container", CONTAINERS)
def test_convert_takes_every_container(container, stack):
    make, holder = CONTAINERS[container]
    result = bulkflux.convert(make(np.array([2, np.nan, 5]), AS_IT_IS, stack), "1", "%")
    assert_allclose(numbers(result), [200, np.nan, 500])
    assert isinstance(result, holder) and ("32" in container) == (result.dtype == np.float32)
    if "pint" in container:
        assert (result.data if "xarray" in container else result).units == REGISTRY.percent
    elif container.startswith(("xarray", "pandas")):
        assert result.attrs == {"units": "%"}


@pytest.mark.parametrize("container", CONTAINERS)
def test_interpolate_time_takes_every_container(container, stack):
    make, holder = CONTAINERS[container]
    data = make(np.array([2, np.nan, 6]), AS_IT_IS, stack)
    result = bulkflux.interpolate_time(data, [15, 20, 27.5], times=LABELS)
    assert_allclose(numbers(result), [np.nan, 6, 3])
    assert isinstance(result, holder) and ("32" in container) == (result.dtype == np.float32)
