"""Compute Jacobians as numbers, exact to rounding and with no symbolic work.

For a tiny h, the imaginary part of f(x + ih) is h times the derivative. No difference is taken,
so no digit is lost. This is called the complex step.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import sympy as sp

from hepnb.dynamics.compiled_formulas import evaluate, formulas_of
from hepnb.modelling.formulas import write_formula
from hepnb.modelling.model import Model

# This is the h above. It is a power of two, so that dividing by it rounds nothing.
COMPLEX_STEP = 2.0**-300
# A much smaller step gives the same derivative, unless there is a root or a power such as I^0.9 at
# I = 0. Without this second step, such a formula would seem to have a finite derivative.
FINER_STEP = 2.0**-800
# If a formula changes by this share of its size over so tiny a step, then it has a jump. The
# complex step alone would not see that.
SMALLEST_JUMP = 1e-9


def directional_derivative(
    model: Model,
    formulas: Iterable[sp.Expr],
    values: Mapping[str, Any],
    states: np.ndarray,
    direction: np.ndarray,
) -> np.ndarray:
    """Each formula's derivative in the direction of one column, at each column of `states`."""
    stepped = states + 1j * COMPLEX_STEP * direction
    return _at_complex_states(model, formulas, values, stepped).imag / COMPLEX_STEP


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
    directions = np.eye(len(sizes))[:, index]
    steps = np.hstack(
        [COMPLEX_STEP * directions, FINER_STEP * directions, np.zeros((len(sizes), 1))]
    )
    results = _at_complex_states(model, formulas, values, sizes[:, None] + 1j * steps)
    coarse, fine, here = np.split(results, [count, 2 * count], axis=1)
    with np.errstate(all="ignore"):
        slope, finer_slope = coarse.imag / COMPLEX_STEP, fine.imag / FINER_STEP
        scale = abs(here) + abs(slope * sizes[index]).sum(axis=1, keepdims=True)
        jumps = abs(fine.real - here.real) > SMALLEST_JUMP * scale + COMPLEX_STEP
        steepens = abs(finer_slope) > 2 * abs(slope) + COMPLEX_STEP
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


def _at_complex_states(
    model: Model, formulas: Iterable[sp.Expr], values: Mapping[str, Any], states: np.ndarray
) -> np.ndarray:
    """A row for each formula, with a column for each column of `states`."""
    function = formulas_of(model, tuple(formulas)).on_arrays
    parameters = [np.asarray(values[p.name], dtype=float) for p in model.parameters]
    with np.errstate(all="ignore"):
        rows = function(np.float64(0), states, parameters)
    results = np.empty((len(rows), states.shape[1]), complex)
    for i, row in enumerate(rows):
        results[i] = row
    return results
