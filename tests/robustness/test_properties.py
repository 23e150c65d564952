"""Properties that hold for any values, however bad."""

from itertools import product

import numpy as np
import pytest
from bulkflux import fluxes, ocean_forcing, warm_layer
from bulkflux._api.fluxes import flux_request
from bulkflux._api.ocean_forcing import forcing_request
from bulkflux._api.warm_layer import warm_layer_request
from bulkflux._base.quantities import HUMIDITIES
from bulkflux._engine import kernel
from bulkflux._engine.plan import accepted_inputs, offered_outputs, option_vector
from bulkflux.similarity import Scheme
from hypothesis import given
from hypothesis import strategies as st
from support import SCHEMES, assert_same_bits, lapse_rate, ocean_points

PARTS = [
    Scheme(functions="businger", roughness="charnock", charnock=1, sublayer="owen_thomson"),
    Scheme(functions="linear", roughness="smooth", buoyancy="moist"),
    Scheme(functions="ito", roughness="fixed", roughness_length=10, sublayer="kondo_fit"),
    Scheme(roughness="fixed", roughness_length=1e-30, sublayer="sheppard"),
]
EVERY_SCHEME = [(scheme, False) for scheme in SCHEMES + PARTS] + [
    (scheme, True) for scheme in SCHEMES if "coare" in scheme
]
JUNK = [np.nan, np.inf, -np.inf, 1e308, -1e308, 1e38, -999]
COUNT = 6000


def mixed_values(request, seed, dropped=()):
    """Return every input: ordinary, anywhere in its range, at its edges, tiny, or junk."""
    rng = np.random.default_rng(seed)
    dropped = {*dropped, "wind_from_direction", "shortwave_net", "longwave_net", "freshwater_mean"}
    dropped |= {*HUMIDITIES} - {HUMIDITIES[seed % 4]}
    inputs = {}
    for name in [name for name in accepted_inputs(request) if name not in dropped]:
        lowest, highest, typical, *_ = kernel.rules(option_vector(request))[name]
        tiny = np.clip(rng.choice([0, -0.0, 5e-324, 1e-300, 1e-38, 1e-12], COUNT), lowest, highest)
        kinds = [
            np.full(COUNT, typical),
            rng.uniform(lowest, highest, COUNT),
            np.clip(typical + (highest - lowest) * rng.normal(0, 0.02, COUNT), lowest, highest),
            rng.choice([lowest, highest], COUNT),
            tiny,
            rng.choice([*JUNK, np.nextafter(highest, np.inf)], COUNT),
        ]
        inputs[name] = np.choose(rng.choice(6, COUNT, p=[0.3, 0.25, 0.24, 0.15, 0.05, 0.01]), kinds)
    return inputs | {"mask": rng.random(COUNT) < 0.9}


def assert_finite_or_flagged(result):
    valid = result["flag"] & 3 == 0
    assert valid.mean() > 0.2
    for name, values in result.items():
        assert np.isfinite(values[valid]).all(), name
        assert not np.isinf(values).any(), name


@pytest.mark.parametrize("precision", ["double", "single"])
@pytest.mark.parametrize(("scheme", "cool_skin"), EVERY_SCHEME, ids=str)
def test_any_mix_of_values(scheme, cool_skin, precision, every_isa):
    request = flux_request(scheme, cool_skin)
    outputs = offered_outputs(request)
    options = {"scheme": scheme, "cool_skin": cool_skin, "precision": precision}
    options |= {"outputs": outputs, "on_invalid": "ignore"}
    for seed in range(4):
        inputs = mixed_values(request, seed, dropped=["current_u", "current_v"] * (seed > 0))
        result = fluxes(inputs, **options)
        assert_finite_or_flagged(result)
        assert not (result.stress < 0).any()
        order = np.random.default_rng(seed).permutation(COUNT)[: (COUNT, 100)[seed % 2]]
        some = fluxes({name: values[order] for name, values in inputs.items()}, **options)
        assert_same_bits(some, {name: values[order] for name, values in result.items()})


@pytest.mark.parametrize("precision", ["double", "single"])
@pytest.mark.parametrize(
    ("heat", "freshwater", "surface", "balance"),
    list(product(["bulk", "restore"], ["bulk", "restore"], ["free", "rigid_lid"], [False, True])),
)
def test_any_mix_of_values_in_every_mode(heat, freshwater, surface, balance, precision):
    modes = {"heat": heat, "freshwater": freshwater, "surface": surface, "precision": precision}
    modes |= {"balance_freshwater": balance, "scheme": "ncar"}
    inputs = mixed_values(forcing_request(**modes), 0, dropped=["stress_u", "stress_v"] * balance)
    result = ocean_forcing(inputs, **modes, on_invalid="ignore")
    assert_finite_or_flagged(result)
    backward = ocean_forcing({n: v[::-1] for n, v in inputs.items()}, **modes, on_invalid="ignore")
    assert_same_bits(backward, {name: values[::-1] for name, values in result.items()})


def test_any_mix_of_values_in_the_warm_layer():
    inputs = mixed_values(warm_layer_request("coare3p6", True, "si", None), 1, ["time_of_day"])
    grid = {name: values.reshape(40, -1) for name, values in inputs.items()}
    result, state = warm_layer(grid, time=np.arange(40) * 3600, on_invalid="ignore")
    assert_finite_or_flagged(result)
    assert np.isfinite(list(state.values())).all()


@given(seed=st.integers(0, 2**32), scheme=st.sampled_from(SCHEMES + PARTS), heights=st.booleans())
def test_fluxes_have_the_sign_of_the_schemes_own_differences(seed, scheme, heights):
    p = ocean_points(300, seed, heights, scheme)
    outputs = ["sensible_heat_flux", "latent_heat_flux", "evaporation", "surface_specific_humidity"]
    r = fluxes(p, scheme=scheme, outputs=[*outputs, "flag"])
    warmer = (
        p["air_temperature"] + lapse_rate(scheme, p) * p.get("temperature_height", 10) - p["sst"]
    )
    # NCAR's five passes can overshoot in carrying the air to another height, and then say so.
    kept = r.flag == 0 if "ncar" in str(scheme) and heights else np.full(300, True)
    assert (r.sensible_heat_flux * warmer >= 0)[kept & (np.abs(warmer) > 0.01)].all()
    assert (r.evaporation * (r.surface_specific_humidity - p["specific_humidity"]) >= 0)[kept].all()
    assert (r.latent_heat_flux * r.evaporation <= 0).all()


@pytest.mark.parametrize("scheme", SCHEMES)
def test_single_precision_stays_near_double(scheme):
    p = ocean_points(20_000, scheme=scheme)
    double, single = (fluxes(p, scheme=scheme, precision=word) for word in ("double", "single"))
    for name in ("sensible_heat_flux", "latent_heat_flux"):
        error = np.abs(single[name] - double[name])
        assert error.max() < 0.03
