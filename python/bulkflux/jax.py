"""`fluxes` for JAX: it works under `jit`, `vmap` and `grad`. It needs the extra bulkflux[jax].

The compiled kernel runs on the host, through a callback, so on a GPU or TPU every call copies its
arrays both ways. Derivatives are those of `bulkflux.sensitivity`; there are no second ones.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any, NoReturn

import numpy as np

from bulkflux._api.differences import differentiable_outputs, slopes_in_pieces
from bulkflux._api.dispatch import Data, align_inputs
from bulkflux._api.flux_call import flux_call
from bulkflux._base.arrays import Array, Value, common_shape, unmasked
from bulkflux._base.results import Fluxes
from bulkflux._engine import kernel
from bulkflux._engine.evaluate import evaluate
from bulkflux._engine.plan import Plan

try:
    import jax
    import jax.numpy as jnp
    from jax.custom_derivatives import SymbolicZero
except ImportError as error:
    raise ImportError(
        f"bulkflux.jax needs the extra bulkflux[jax] ({error}). "
        "In the bulkflux source folder, run: pip install '.[jax]'"
    ) from error

__all__ = ["fluxes"]
_Arrays = dict[str, Any]  # Of JAX


def fluxes(data: Data | None = None, /, **arguments: Any) -> Fluxes:
    """Return the fluxes as `bulkflux.fluxes` does, in arrays of JAX.

    It takes the same arguments, but for `out`. Any input may be traced; options must be static.
    The result is a pytree. It is float32 if the arrays among the inputs are or if JAX's 64-bit mode
    is off, and otherwise float64.

    Land, missing and impossible points add nothing to a derivative. They hold NaN, so a model
    will want masked_value=0.0.

    Examples
    --------
    >>> import jax, bulkflux.jax
    >>> def latent(sst):
    ...     day = dict(wind_speed=8, air_temperature=18, relative_humidity=75)
    ...     return bulkflux.jax.fluxes(day, sst=sst).latent_heat_flux
    >>> print(f"{jax.jit(jax.grad(latent))(20.0):.1f}")
    -32.9
    """
    in_data = data if isinstance(data, Mapping) and not isinstance(data, Fluxes) else {}
    keywords = {name: value for name, value in arguments.items() if value is not None}
    traced = {n: v for n, v in {**in_data, **keywords}.items() if _is_jax_input(n, v)}
    call = flux_call(_without_jax(in_data) if in_data else data, _without_jax(arguments))
    plan, fields = call.plan()
    values = align_inputs(plan, call.data, fields).loaded()
    values |= {name: traced[name] for name in values if name in traced}
    constants = {name: value for name, value in values.items() if isinstance(value, float)}
    arrays = {n: jnp.asarray(unmasked(v)) for n, v in values.items() if n not in constants}
    dtype = jnp.result_type(float, *(a for name, a in arrays.items() if name != "mask"))
    dtype = jnp.promote_types(dtype, np.float32)
    rank = len(common_shape(arrays))
    # With one rank, they still broadcast when vmap puts an axis before each.
    arrays = {n: jnp.array(a, dtype, copy=False, ndmin=rank) for n, a in arrays.items()}
    varied, _ = call.for_differences().plan()
    results = _fluxes(_Job(plan, varied, constants, dtype, call.on_invalid, call.threads), arrays)
    return _unflatten(_labels(plan.unit_names, plan.attrs), [results[n] for n in plan.outputs])


def _is_jax_input(name: str, value: object) -> bool:
    return name in kernel.INPUTS and isinstance(value, jax.Array)


def _without_jax(inputs: Mapping[str, Any]) -> dict[str, Any]:
    """A plan needs only an array's shape, and a traced one has no values yet."""
    return {
        name: np.broadcast_to(np.nan, value.shape) if _is_jax_input(name, value) else value
        for name, value in inputs.items()
    }


@dataclass(frozen=True, eq=False)  # Not a tuple: JAX would enter that, and sort the plans' inputs.
class _Job:
    """The part of a call that is not traced, and its work on the host."""

    plan: Plan
    varied: Plan  # For differences
    constants: dict[str, float]
    dtype: np.dtype[Any]
    on_invalid: str
    threads: int | None

    def values(self, arrays: _Arrays) -> dict[str, Value]:
        given = {n: np.asarray(a) if a.ndim else float(a) for n, a in arrays.items()}
        return {name: (self.constants | given)[name] for name in self.plan.inputs}

    def fluxes(self, arrays: _Arrays) -> dict[str, Array]:
        return evaluate(self.plan, self.on_invalid, self.threads, self.dtype, self.values(arrays))

    def slopes(self, by: tuple[str, ...], arrays: _Arrays) -> dict[str, dict[str, Array]]:
        """Return the slopes of each output by each input. A point without a result has zero."""
        shape, outputs = common_shape(arrays), differentiable_outputs(self.plan)
        slopes = {output: {name: np.empty(shape, self.dtype) for name in by} for output in outputs}
        pieces = slopes_in_pieces(self.varied, self.values(arrays), by, shape, self.threads)
        for index, piece in pieces:
            for name in by:
                for output, row in zip(outputs, piece[name].rows, strict=True):
                    slopes[output][name][index] = np.nan_to_num(row)
        return slopes


def _on_host(function: Callable[[_Arrays], Any], dtypes: Any, arrays: _Arrays) -> Any:
    """`dtypes` is a tree like the function's result."""
    if not any(isinstance(array, jax.core.Tracer) for array in arrays.values()):
        return jax.tree.map(jnp.asarray, function(arrays))  # So that an InputError stays one
    results = jax.tree.map(partial(jax.ShapeDtypeStruct, common_shape(arrays)), dtypes)
    return jax.pure_callback(function, results, arrays, vmap_method="expand_dims")


@partial(jax.custom_jvp, nondiff_argnums=(0,))
def _fluxes(job: _Job, arrays: _Arrays) -> _Arrays:
    dtypes = {name: np.uint8 if name == "flag" else job.dtype for name in job.plan.outputs}
    return _on_host(job.fluxes, dtypes, arrays)


@partial(jax.custom_jvp, nondiff_argnums=(0, 1))
def _slopes(job: _Job, by: tuple[str, ...], arrays: _Arrays) -> dict[str, _Arrays]:
    dtypes = {name: dict.fromkeys(by, job.dtype) for name in differentiable_outputs(job.plan)}
    return _on_host(partial(job.slopes, by), dtypes, arrays)


def _fluxes_jvp(job: _Job, primals: tuple[_Arrays], tangents: tuple[_Arrays]) -> Any:
    (arrays,), (changes,) = primals, tangents
    by = tuple(n for n in arrays if n != "mask" and not isinstance(changes[n], SymbolicZero))
    results, slopes = _fluxes(job, arrays), _slopes(job, by, arrays)
    answers: _Arrays = {}
    for output, result in results.items():
        if output == "flag":
            answers[output] = np.zeros(result.shape, jax.dtypes.float0)
            continue
        # A product with zero would let a NaN on land through, in either mode; `where` does not.
        terms = (jnp.where(s == 0, 0, s * changes[name]) for name, s in slopes[output].items())
        answers[output] = sum(terms, jnp.zeros_like(result))
    return results, answers


def _refuse_second_derivative(*_: object) -> NoReturn:
    raise NotImplementedError("bulkflux.jax.fluxes has first derivatives only.")


_fluxes.defjvp(_fluxes_jvp, symbolic_zeros=True)
_slopes.defjvp(_refuse_second_derivative)

_Labels = tuple[tuple[tuple[str, Any], ...], ...]  # The items of a result's units and attrs


def _labels(units: Mapping[str, str], attrs: Mapping[str, Any]) -> _Labels:
    return tuple(units.items()), tuple(attrs.items())


def _flatten(result: Fluxes) -> tuple[list[Any], _Labels]:
    return [result[name] for name in result.units], _labels(result.units, result.attrs)


def _unflatten(labels: _Labels, leaves: Any) -> Fluxes:
    units, attrs = map(dict, labels)
    arrays = dict(zip(units, leaves, strict=True))
    return Fluxes(arrays, units, attrs, arrays)


jax.tree_util.register_pytree_node(Fluxes, _flatten, _unflatten)
