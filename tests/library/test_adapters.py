"""The adapters in examples/fortran/adapters, against the Python package on the same inputs."""

from functools import cache
from types import SimpleNamespace

import bulkflux
import numpy as np
import pytest
from support import OPEN_WATER, ROOT, assert_close, shell

pytestmark = pytest.mark.library

FLAGS = "-O0 -g -fcheck=all,no-array-temps"
KELVIN, UNTOUCHED, COLUMNS = 273.15, -777, 12
GRID, TILES, COUNT = (28, 8), (2, 2, 7, 8), 224  # The shapes of adapters.f90, reversed
DOUBLE = [(scheme, "double") for scheme in OPEN_WATER]
BOTH = [*DOUBLE, ("ncar", "single"), ("coare3p6", "single")]
TOLERANCE = {"double": 1e-9, "single": 2e-4}
HEAT = ["sensible_heat_flux", "latent_heat_flux"]
FLUXES = [*HEAT, "evaporation", "stress_u", "stress_v"]


@pytest.fixture(scope="module")
def adapter(single_file, tmp_path_factory):
    """A function that calls a model's adapter with some arrays, and returns its outputs."""
    library = single_file(FLAGS)

    @cache
    def built(precision):
        folder = tmp_path_factory.mktemp(f"adapters_{precision}")
        for source in (ROOT / "examples/fortran/adapters").glob("*.f90"):
            kind = {"double": "wp => real64", "single": "wp => real32"}[precision]
            (folder / source.name).write_text(source.read_text().replace("wp => real64", kind))
        default = "-fdefault-real-8" if precision == "double" else ""
        shell(
            f"gfortran {FLAGS} {default} -std=f2018 -finit-real=snan -ffpe-trap=zero,overflow"
            f" -I'{library}' *.f90 '{ROOT}/tests/library/adapters.f90' '{library}/bulkflux.o'"
            " -o adapters",
            folder,
        )
        return folder

    def call(model, scheme, inputs, precision="double", refusal=None):
        folder = built(precision)
        table = np.zeros((COLUMNS, COUNT))
        table[: len(inputs)] = np.reshape(inputs, (-1, COUNT))
        table.tofile(folder / "in.bin")
        status, _, message = shell(f"./adapters {model} {scheme}", folder).partition(" ")
        assert (status != "0" and refusal in message) if refusal else status == "0", message
        return np.fromfile(folder / "out.bin").reshape(COLUMNS, *np.shape(inputs[0]))

    return call


def weather(shape=COUNT):
    """Return ordinary weather in degC and hPa, with some calms and some land."""
    rng = np.random.default_rng(0)
    sst = rng.uniform(-1.9, 30, shape)
    air = sst + rng.choice([-1, -1, 0.5], shape) * rng.uniform(1, 5, shape)
    u, v = rng.normal(0, 7, (2, *sst.shape))
    u.flat[::23], v.flat[::23] = 0.1, -0.05
    return SimpleNamespace(
        sst=sst, air=air, u=u, v=v, wind=np.hypot(u, v),
        q=rng.uniform(0.5, 0.9, shape) * 0.0038 * np.exp(0.062 * air),
        qs=0.0038 * np.exp(0.065 * sst),
        pressure=rng.uniform(970, 1045, shape),
        density=rng.uniform(1.1, 1.3, shape),
        z=rng.uniform(8, 40, shape),
        sea=rng.random(shape) < 0.75,
    )  # fmt: skip


def only(where, *fields):
    return [np.where(where, field, np.nan) for field in fields]


def python(scheme, w, outputs, **inputs):
    inputs = {"sst": w.sst, "specific_humidity": w.q} | inputs
    return bulkflux.fluxes(scheme=scheme, outputs=outputs, **inputs)


def check(actual, expected, where, precision="double"):
    for k, (ours, theirs) in enumerate(zip(actual, expected, strict=True)):
        assert_close(ours[where], theirs[where], TOLERANCE[precision], f"output {k + 1}")


@pytest.mark.parametrize(("scheme", "precision"), BOTH)
def test_nemo_rebuilds_our_fluxes(adapter, scheme, precision):
    w = weather(GRID)
    w.sst[0], w.air[0], w.q[0], w.qs[0], w.pressure[0] = -1.9, -6, 0.001, 0.003, 1045
    true_sst = w.sst + KELVIN
    sst = true_sst * (1000 / w.pressure) ** 0.286
    assert sst[w.sea].min() < KELVIN - 4
    theta, q, wind = only(w.sea, sst + w.air - w.sst, w.q, w.wind)
    out = adapter("nemo", scheme, [w.sea, true_sst, sst, theta, w.qs, q, wind], precision)
    cd, ch, ce, t_zu, q_zu, bulk_wind = out[:6]
    neutral = [f"neutral_{name}_coefficient" for name in ("drag", "heat", "moisture")]
    names = ["stress", "sensible_heat_flux", "evaporation", *neutral]
    r = python(
        scheme, w, [*names, "air_density", "air_heat_capacity"], wind_speed=w.wind,
        potential_temperature=w.air, given_surface_specific_humidity=w.qs, temperature_height=2,
    )  # fmt: skip
    flow = r.air_density * bulk_wind
    rebuilt = [
        flow * cd * w.wind,
        flow * ch * r.air_heat_capacity * (t_zu - sst),
        flow * ce * (w.qs - q_zu),
    ]
    check([*rebuilt, *out[6:9]], [r[name] for name in names], w.sea, precision)
    assert not out[[0, 1, 2, 5, 6, 7, 8]][:, ~w.sea].any()
    check([t_zu, q_zu], [sst, w.qs], ~w.sea, precision)


@pytest.mark.parametrize(("scheme", "precision"), BOTH)
def test_fms_rebuilds_our_fluxes(adapter, scheme, precision):
    w = weather()
    theta = w.air + KELVIN
    inputs = only(w.sea, w.wind, theta, w.sst + KELVIN, w.q, w.qs, w.z)
    out = adapter("fms", scheme, [*inputs, w.sea], precision)[:5]
    cd, ch, ce, ustar, bstar = out
    names = ["stress", "sensible_heat_flux", "evaporation", "friction_velocity"]
    r = python(
        scheme, w, [*names, "air_density", "air_heat_capacity"], wind_speed=w.wind,
        potential_temperature=w.air, given_surface_specific_humidity=w.qs, wind_height=w.z,
        temperature_height=w.z,
    )  # fmt: skip
    flow = r.air_density * w.wind
    rebuilt = [
        flow * cd * w.wind,
        flow * ch * r.air_heat_capacity * (w.air - w.sst),
        flow * ce * (w.qs - w.q),
    ]
    check([*rebuilt, ustar], [r[name] for name in names], w.sea, precision)
    downward = r.sensible_heat_flux / r.air_heat_capacity - 0.608 * theta * r.evaporation
    buoyancy_flux = 9.8 * downward / (r.air_density * theta * (1 + 0.608 * w.q))
    check([ustar * bstar], [buoyancy_flux], w.sea, precision)
    assert (out[:, ~w.sea] == UNTOUCHED).all()


@pytest.mark.parametrize("scheme", OPEN_WATER)
def test_cmeps(adapter, scheme):
    w = weather()
    us, vs = 0.03 * w.v, -0.02 * w.u
    mask = w.sea * np.resize([1, 2, -1], COUNT)
    inputs = [w.z, w.u, w.v, w.air + KELVIN, w.q, w.density, 100 * w.pressure, us, vs]
    out = adapter("cmeps", scheme, [mask, *only(w.sea, *inputs, w.sst + KELVIN)])[:11]
    inputs = {
        "wind_u": w.u, "wind_v": w.v, "current_u": us, "current_v": vs, "pressure": w.pressure,
        "potential_temperature": w.air, "given_air_density": w.density, "wind_height": w.z,
        "temperature_height": w.z,
    }  # fmt: skip
    more = ["neutral_wind", "friction_velocity", "surface_specific_humidity"]
    r = python(scheme, w, [*FLUXES, *more, "drag_coefficient", "moisture_coefficient"], **inputs)
    air = ["reference_temperature", "reference_specific_humidity"]
    low = python(scheme, w, air, reference_height=2, **inputs)
    re = r.moisture_coefficient / np.sqrt(np.maximum(r.drag_coefficient, 1e-300))
    expected = [
        r.sensible_heat_flux, r.latent_heat_flux, -r.evaporation, r.stress_u, r.stress_v,
        low.reference_temperature + KELVIN, low.reference_specific_humidity, r.neutral_wind**2,
        r.friction_velocity, re, r.surface_specific_humidity,
    ]  # fmt: skip
    check(out, expected, w.sea)
    assert (out[:3, w.sea & (w.air < w.sst)] < 0).all()
    assert (out[:, ~w.sea] == 1e30).all()


@pytest.mark.parametrize(("scheme", "precision"), BOTH)
def test_roms_on_two_tiles(adapter, scheme, precision):
    w = weather(GRID)
    j, i = np.mgrid[-2:26, -1:7]
    rho_points = (i >= 0) & (i <= 4) & (j >= 0) & (j <= 23)
    umask, vmask = (w.sea & np.roll(w.sea, 1, axis) for axis in (1, 0))
    relative = (w.q < 0.002) | (j % 2 == 0)
    hair = np.where(relative, 0.8, 1000 * w.q)
    fields = only(w.sea & rho_points, w.sst, hair, w.pressure, w.air, w.u, w.v)
    out = adapter("roms", scheme, [w.sea, umask, vmask, *fields], precision)
    inputs = {
        "wind_u": w.u, "wind_v": w.v, "air_temperature": w.air, "pressure": w.pressure,
        "temperature_height": 2,
    }  # fmt: skip
    by_q = python(scheme, w, FLUXES, **inputs)
    by_rh = bulkflux.fluxes(scheme=scheme, sst=w.sst, relative_humidity=80, **inputs)
    hs, hl, evap, tx, ty = (w.sea * np.where(relative, by_rh[n], by_q[n]) for n in FLUXES)
    expected = [
        (hl / (1025 * 3985), rho_points),
        (hs / (1025 * 3985), rho_points),
        (evap, rho_points),
        (umask * (tx + np.roll(tx, 1, 1)) / 2 / 1025, rho_points & (i > 0)),
        (vmask * (ty + np.roll(ty, 1, 0)) / 2 / 1025, rho_points & (j > 0)),
    ]
    for actual, (values, written) in zip(out[:5], expected, strict=True):
        check([actual], [values], written, precision)
        assert (actual[~written] == UNTOUCHED).all()
    assert (out[:2, rho_points & w.sea & (w.air < w.sst)] < 0).all()


@pytest.mark.parametrize("scheme", OPEN_WATER)
@pytest.mark.parametrize(
    ("model", "given"), [("mitgcm", {}), ("mitgcm_rho", {"given_air_density": 1.2})]
)
def test_mitgcm(adapter, scheme, model, given):
    w = weather(TILES)
    inside = np.zeros(TILES, bool)
    inside[..., 1:-1, 2:-2] = True
    tsf, q, u, v = only(w.sea & inside, w.sst + KELVIN, w.q, w.u, w.v)
    out = adapter(model, scheme, [tsf, w.sea * (w.air + KELVIN), q, u, v])[:5]
    r = python(
        scheme, w, FLUXES, wind_u=w.u, wind_v=w.v, potential_temperature=w.air + 0.02,
        temperature_height=2, **given,
    )  # fmt: skip
    expected = [r[name] / (999.8 if name == "evaporation" else 1) for name in FLUXES]
    check(out, expected, w.sea & inside)
    assert (out[2, inside & w.sea & (w.air < w.sst)] > 0).all()
    assert not out[:, inside & ~w.sea].any()
    assert (out[:, ~inside] == UNTOUCHED).all()


@pytest.mark.parametrize("scheme", OPEN_WATER)
def test_gotm(adapter, scheme):
    w = weather()
    out = adapter("gotm", scheme, [w.sst, w.air, w.u, w.v, w.q, w.qs, w.density])[:5]
    r = python(
        scheme, w, FLUXES, wind_u=w.u, wind_v=w.v, air_temperature=w.air, temperature_height=2,
        given_surface_specific_humidity=w.qs, given_air_density=w.density,
    )  # fmt: skip
    heat = [r.latent_heat_flux, r.sensible_heat_flux]
    check(out, [-r.evaporation / 1025, r.stress_u, r.stress_v, *heat], ...)
    assert (out[[0, 3, 4]][:, w.air < w.sst] < 0).all()


@pytest.mark.parametrize("model", ["nemo", "fms", "cmeps", "roms", "mitgcm", "gotm"])
def test_status_and_message_reach_the_caller(adapter, model):
    inputs = np.full((COLUMNS, COUNT), 1.0)
    inputs[{"nemo": 1, "fms": 2, "cmeps": 10, "roms": 3}.get(model, 0)] = 1000  # The SST
    inputs[5] = 1000 if model == "roms" else 1  # Its pressure, which the humidity needs first
    adapter(model, "ncar", inputs, refusal="sst is 1000")
