"""Write a model's equations in the unknowns that the integrator solves for.

The unknown is the logarithm of each state that may become tiny, and the size of each other state.
"""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np
import sympy as sp

from hepnb.dynamics.compiled_formulas import CompiledFormulas, of_run
from hepnb.dynamics.integrators import RightHandSide
from hepnb.dynamics.log_scale_states import TINY, State, scaled_formulas, without_cancellation
from hepnb.dynamics.switches import Switches
from hepnb.modelling.model import Model


class Equations:
    """The rates of the states, followed by any `integrands`, on which no rate depends."""

    def __init__(self, model: Model, integrands: tuple[sp.Expr, ...]) -> None:
        written = (*model.rates.values(), *map(model.spell_out, integrands))
        self.model, self.switches = model, Switches(model, written)
        self.variables = (*model.states, *[sp.Dummy() for _ in integrands])
        rates = [without_cancellation(self.switches.with_fixed_sides(rate)) for rate in written]
        self.rates = CompiledFormulas(rates, self.variables, self.switches.parameters)
        causes = _causes_of_growth(model)
        self.causes_growth = np.array([[variable in causes] for variable in self.variables])


equations_of = lru_cache(maxsize=16)(Equations)


def _causes_of_growth(model: Model) -> set[sp.Symbol]:
    """The states that can make some state grow. Only for these does a tiny size matter."""
    symbols_in = lru_cache(maxsize=None)(lambda factor: factor.free_symbols)
    found = set()
    for state, rate in model.rates.items():
        for term in sp.Add.make_args(rate):
            used = set()
            for factor in sp.Mul.make_args(term):
                if not (factor.is_Pow and factor.exp.is_negative):
                    used |= symbols_in(factor)
            is_own_loss = term.as_coeff_Mul()[0].is_negative
            found |= used - {state} if is_own_loss else used
    return found


class Unknowns:
    """The unknowns of one run or of a batch: a row for each variable, flattened.

    Where `is_logarithm` is true, the unknown is the state's exponent, and its factor stays fixed.
    """

    def __init__(self, state: State, is_logarithm: np.ndarray) -> None:
        self.is_logarithm, self.shape = is_logarithm, is_logarithm.shape
        self.factors = np.where(is_logarithm, state.factor, 1.0)
        self.start = np.where(is_logarithm, state.exponent, state.sizes).ravel()
        # Each row that has logarithms, and the runs that have them. Where all the runs do, NumPy
        # is quicker with a single True.
        self.rows = [(i, bool(row.all()) or row) for i, row in enumerate(is_logarithm) if row.any()]

    def state(self, point: np.ndarray) -> State:
        """The state that these values of the unknowns stand for."""
        rows = point.reshape(self.shape)
        factors = np.where(self.is_logarithm, self.factors, rows)
        return State(factors, np.where(self.is_logarithm, rows, 0.0))

    def into_sizes(self, points: np.ndarray) -> np.ndarray:
        """Turn a row of unknowns for each time into sizes as (time, variable, run), in place."""
        sizes = points.reshape(-1, *self.shape)
        for i, runs in self.rows:
            row = sizes[:, i]
            np.exp(row, out=row, where=runs)
            row *= self.factors[i]
        return sizes

    def right_hand_side(self, rates: CompiledFormulas, values: Sequence[Any]) -> RightHandSide:
        """The derivatives of the unknowns. That of a logarithm is the rate divided by the size."""
        run_values = of_run(values, 0)
        run_factors = {i: float(self.factors[i, 0]) for i, _ in self.rows}

        def on_arrays(t: float, point: np.ndarray) -> np.ndarray:
            sizes = self.into_sizes(point.copy())[0]
            if sizes.min() < TINY and (self.is_logarithm & (sizes < TINY)).any():
                state = self.state(point)
                arguments = np.concatenate([state.factor, state.exponent, np.zeros(self.shape)])
                return (
                    scaled_formulas(rates).for_runs(t, arguments, values) / self.factors
                ).ravel()
            derivatives = rates.for_runs(t, sizes, values)
            for i, runs in self.rows:
                np.divide(derivatives[i], sizes[i], out=derivatives[i], where=runs)
            return derivatives.ravel()

        def on_floats(t: float, point: np.ndarray) -> Any:
            """The same for one run, for which lists are several times quicker than arrays."""
            sizes = point.tolist()
            for i, factor in run_factors.items():
                try:
                    sizes[i] = factor * math.exp(sizes[i])
                except OverflowError:
                    return math.nan * point
                if sizes[i] < TINY:
                    return on_arrays(t, point)
            derivatives = rates.for_run(t, sizes, run_values)
            for i in run_factors:
                derivatives[i] /= sizes[i]
            return derivatives

        return on_floats if self.shape[1] == 1 else on_arrays
