"""The numbers that LSODA moves: the exponent of each logged state, and the size of each other."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from hepnb.dynamics.compiled_formulas import CompiledFormulas, of_run
from hepnb.dynamics.lsoda import RightHandSide
from hepnb.dynamics.troughs import DEEP, State, per_exponent


class Unknowns:
    """The unknowns of one run or a stack: a row for each variable, flattened."""

    def __init__(self, state: State, logged: np.ndarray) -> None:
        self.logged, (self.width, self.count) = logged, logged.shape
        self.factors = np.where(logged, state.factor, 1.0)
        self.start = np.where(logged, state.exponent, state.sizes).ravel()
        # Each logged row, and the runs in which it is logged. NumPy is quicker with a plain True.
        self.rows = [(i, bool(row.all()) or row) for i, row in enumerate(logged) if row.any()]

    def state(self, point: np.ndarray) -> State:
        """The state that these unknowns stand for."""
        rows = point.reshape(self.width, self.count)
        factors = np.where(self.logged, self.factors, rows)
        return State(factors, np.where(self.logged, rows, 0.0))

    def into_sizes(self, points: np.ndarray) -> np.ndarray:
        """Turn a row of unknowns for each time into sizes as (time, variable, run), in place."""
        sizes = points.reshape(len(points), self.width, self.count)
        for i, runs in self.rows:
            np.exp(sizes[:, i], out=sizes[:, i], where=runs)
            sizes[:, i] *= self.factors[i]
        return sizes

    def slope(self, rates: CompiledFormulas, values: Sequence[Any]) -> RightHandSide:
        """How the unknowns change. An exponent's slope is the state's rate over its size."""
        no_shifts = np.zeros(self.factors.shape)
        first_values = of_run(values, 0)
        first_factors = [(i, float(self.factors[i, 0])) for i, _ in self.rows]

        def with_care(point: np.ndarray, t: float, deep: bool) -> np.ndarray | None:
            state = self.state(point)
            if deep:
                arguments = np.concatenate([state.factor, state.exponent, no_shifts])
                slopes = per_exponent(rates).for_runs(t, arguments, values) / self.factors
            else:
                divisors = np.where(self.logged, state.sizes, 1.0)
                slopes = rates.for_runs(t, state.sizes, values) / divisors
            return slopes.ravel() if math.isfinite(slopes.sum()) else None

        def of_one_run(point: np.ndarray, t: float) -> Any:
            """For a few numbers, lists are several times quicker than arrays."""
            sizes = point.tolist()
            for i, factor in first_factors:
                try:
                    sizes[i] = factor * math.exp(sizes[i])
                except OverflowError:
                    return None
                if sizes[i] < DEEP:
                    return with_care(point, t, deep=True)
            slopes = rates.for_run(t, sizes, first_values)
            for i, _ in first_factors:
                slopes[i] /= sizes[i]
            return slopes if math.isfinite(sum(slopes)) else None

        def of_stack(point: np.ndarray, t: float) -> np.ndarray | None:
            sizes = point.reshape(self.width, self.count).copy()
            for i, runs in self.rows:
                np.exp(sizes[i], out=sizes[i], where=runs)
                sizes[i] *= self.factors[i]
            if sizes.min() < DEEP and (self.logged & (sizes < DEEP)).any():
                return with_care(point, t, deep=True)
            slopes = np.empty_like(sizes)
            for i, rate in enumerate(rates.on_arrays(np.float64(t), sizes, values)):
                slopes[i] = rate
            for i, runs in self.rows:
                np.divide(slopes[i], sizes[i], out=slopes[i], where=runs)
            flat = slopes.ravel()
            return flat if math.isfinite(flat @ flat) else with_care(point, t, deep=False)

        return of_one_run if self.count == 1 else of_stack
