"""Derivatives as numbers, exact to rounding and with no symbolic work.

For a tiny h, the imaginary part of f(x + ih) is h times the derivative. No difference is taken,
so no digit is lost (the complex step).
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import sympy as sp

from hepnb.dynamics.compiled_formulas import compile_formulas, evaluate
from hepnb.modelling.formulas import write_formula
from hepnb.modelling.model import Model

STEP = 2.0**-300  # a power of two, so that it rounds nothing
FINER_STEP = 2.0**-800  # gives the same slope, except at a root or a power such as I^0.9 at I = 0
SMALLEST_JUMP = 1e-9  # of a formula's size; a change this large over so tiny a step is a switch


def directional_derivative(
    model: Model,
    formulas: Iterable[sp.Expr],
    values: Mapping[str, Any],
    state: Iterable[Any],
    direction: Iterable[float],
) -> np.ndarray:
    """Each formula's derivative in one direction, broadcast over any arrays given."""
    stepped = [size + 1j * STEP * way for size, way in zip(state, direction, strict=True)]
    return _at_complex_state(model, formulas, values, stepped).imag / STEP


def jacobian_at(
    model: Model,
    formulas: Iterable[sp.Expr],
    values: Mapping[str, float],
    state: Iterable[float],
    by: Sequence[sp.Symbol],
) -> np.ndarray:
    """The derivative of each formula by each of some states. It is NaN where there is none."""
    sizes, count = np.fromiter(state, float), len(by)
    index = positions(model, by)
    ways = np.eye(len(sizes))[:, index]
    steps = np.hstack([STEP * ways, FINER_STEP * ways, np.zeros((len(sizes), 1))])
    results = _at_complex_state(model, formulas, values, list(sizes[:, None] + 1j * steps))
    coarse, fine, here = np.split(results, [count, 2 * count], axis=1)
    with np.errstate(all="ignore"):
        slope, finer_slope = coarse.imag / STEP, fine.imag / FINER_STEP
        scale = abs(here) + abs(slope * sizes[index]).sum(axis=1, keepdims=True)
        jumps = abs(fine.real - here.real) > SMALLEST_JUMP * scale + STEP
        steepens = abs(finer_slope) > 2 * abs(slope) + STEP
        flattens = abs(finer_slope) < abs(slope) / 2
    has_no_value = ~np.isfinite(here) | (here.imag != 0)
    return np.where(jumps | steepens | has_no_value, np.nan, np.where(flattens, 0, finer_slope))


def positions(model: Model, states: Iterable[sp.Symbol]) -> list[int]:
    """Where these states stand in the model's order."""
    place = {state: i for i, state in enumerate(model.states)}
    return [place[state] for state in states]


def zero_denominator(model: Model, values: Mapping[str, float], state: Iterable[float]) -> str:
    """A denominator that is 0 here, as the model file has it. It is empty if there is none."""
    written = sp.Tuple(*model.definitions.values(), *model.equations.values())
    divisors = {power.base for power in written.atoms(sp.Pow) if power.exp.is_negative}
    ordered = sorted(divisors, key=sp.default_sort_key)
    for divisor, size in zip(ordered, evaluate(model, ordered, values, state), strict=True):
        if size == 0:
            return write_formula(divisor)
    return ""


def _at_complex_state(
    model: Model, formulas: Iterable[sp.Expr], values: Mapping[str, Any], state: list[Any]
) -> np.ndarray:
    function = compile_formulas(model, tuple(formulas), True)
    parameters = [np.asarray(values[p.name], dtype=float) for p in model.parameters]
    with np.errstate(all="ignore"):
        rows = function(np.float64(0), state, parameters)
    shape = np.broadcast_shapes(*{np.shape(array) for array in (*parameters, *state)})
    results = np.empty((len(rows), *shape), complex)
    for i, row in enumerate(rows):
        results[i] = row
    return results
