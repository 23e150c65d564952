"""`bulkflux.jax.fluxes` under JAX's transformations."""

import subprocess
import sys

import bulkflux
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from support import TYPICAL_DAY, ocean_points

jax = pytest.importorskip("jax")
jnp = jax.numpy
fluxes = bulkflux.jax.fluxes
DAY = TYPICAL_DAY


@pytest.fixture(params=["float32", "float64"])
def dtype(request):
    before = jax.config.jax_enable_x64
    jax.config.update("jax_enable_x64", request.param == "float64")
    yield request.param
    jax.config.update("jax_enable_x64", before)


def latent(sst, wind=9.0, **arguments):
    return fluxes(DAY, sst=sst, wind_speed=wind, **arguments).latent_heat_flux


def slope(name, **inputs):
    return bulkflux.sensitivity(DAY | {"wind_speed": 9} | inputs, by=name)[name].latent_heat_flux


def test_jit_gives_the_bits_of_fluxes_in_a_pytree(dtype):
    points = {name: values.astype(dtype) for name, values in ocean_points(300).items()}
    expected = bulkflux.fluxes(points, scheme="coare3p6")
    jitted = jax.jit(lambda inputs: fluxes(inputs, scheme="coare3p6"))
    for result in (jitted(points), fluxes(points, scheme="coare3p6")):
        assert list(result) == list(expected) and result.units == expected.units
        for name, values in result.items():
            assert isinstance(values, jax.Array)
            assert_array_equal(values, expected[name], strict=True)


def test_both_modes_give_the_slopes_of_sensitivity(dtype):
    sst, wind = np.array([[17], [20], [23]], dtype), np.array([3, 9], dtype)
    by_sst, by_wind = (slope(name, sst=sst, wind_speed=wind) for name in ("sst", "wind_speed"))
    reverse = jax.jit(jax.grad(lambda *inputs: latent(*inputs).sum(), (0, 1)))(sst, wind)
    assert_allclose(reverse[0], by_sst.sum(1, keepdims=True), 1e-6, strict=True)
    assert_allclose(reverse[1], by_wind.sum(0), 1e-6, strict=True)
    _, forward = jax.jvp(lambda x: fluxes(DAY, sst=x, wind_speed=wind), (sst,), (2 + 0 * sst,))
    assert_allclose(forward.latent_heat_flux, 2 * by_sst, 1e-6)


def test_vmap_over_inputs_of_different_ranks():
    sst, wind = jnp.array([17.0, 20, 23]), jnp.array([3.0, 9])
    assert_array_equal(jax.vmap(lambda x: latent(x, wind))(sst), latent(sst[:, None], wind))
    nested = jax.vmap(jax.vmap(jax.grad(latent), (None, 0)), (0, None))(sst, wind)
    assert_allclose(nested, slope("sst", sst=sst[:, None], wind_speed=wind), 1e-6)


@pytest.mark.parametrize("masked_value", [None, 0.0])
def test_bad_points_do_not_poison_the_gradient(masked_value):
    def loss(warming, sst, mask):
        options = {"mask": mask, "masked_value": masked_value, "on_invalid": "ignore"}
        return jnp.nansum(latent(sst + warming, **options) ** 2)

    sst, mask = jnp.array([20, 20, np.nan, 99]), jnp.array([True, False, True, True])
    expected = 2 * float(latent(20)) * slope("sst")
    by_warming, by_sst = jax.jit(jax.grad(loss, (0, 1)))(0.0, sst, mask)
    assert_allclose([by_warming, *by_sst], [expected, expected, 0, 0, 0], 1e-6)
    _, forward = jax.jvp(latent, (sst[::2],), (sst[::2] / 20,))
    assert_allclose(forward, [slope("sst"), 0], 1e-6)


def test_a_model_can_be_differentiated_through_its_steps():
    def final_sst(wind):
        def step(sst, _):
            return sst + 1e-3 * latent(sst, wind, scheme="coare3p6"), None

        return jax.lax.scan(jax.checkpoint(step), 21.0, length=10)[0]

    expected = (final_sst(9.1) - final_sst(8.9)) / 0.2
    assert_allclose(jax.grad(final_sst)(9.0), expected, 1e-3)


def test_units_integers_and_masked_arrays():
    per_degree_f = jax.grad(lambda sst: latent(sst, input_units={"sst": "degF"}))(68.0)
    assert float(per_degree_f) == pytest.approx(slope("sst") * 5 / 9)
    result = latent(jnp.array([20, 20]), np.ma.array([9, 9], mask=[False, True]))
    assert_array_equal(result, [latent(20), np.nan])


def test_mistakes_are_explained():
    with pytest.raises(bulkflux.InputError, match="kelvin"):
        latent(jnp.array([293.0]))
    with pytest.raises(bulkflux.InputError, match="do not broadcast"):
        jax.jit(latent)(jnp.ones(2), jnp.ones(3))
    with pytest.raises(NotImplementedError, match="first derivatives only"):
        jax.grad(jax.grad(latent))(20.0)


def test_jax_is_optional():
    code = "import sys, bulkflux; assert 'jax' not in sys.modules; sys.modules['jax'] = None"
    done = subprocess.run([sys.executable, "-c", f"{code}; bulkflux.jax"], capture_output=True)
    assert b"ImportError: bulkflux.jax needs the extra bulkflux[jax]" in done.stderr
