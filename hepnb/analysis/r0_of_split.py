"""Compute R₀ for a given split of the infected equations into new infections and transitions.

The method is that of van den Driessche and Watmough (2002): R₀ is the spectral radius of FV⁻¹.
"""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import sympy as sp

from hepnb.algebra.factoring import as_one_fraction, resolve_switches
from hepnb.algebra.polynomials import written_size
from hepnb.algebra.spectral_radius import spectral_radius
from hepnb.algebra.work_limit import spend, with_limit
from hepnb.analysis.disease_free import DiseaseFree
from hepnb.analysis.jacobian import jacobian_at, positions, zero_denominator
from hepnb.analysis.new_infections import States
from hepnb.analysis.steady_states import LONGEST_EQUATIONS, allowance
from hepnb.dynamics.compiled_formulas import evaluate
from hepnb.modelling.errors import SolveError
from hepnb.modelling.formulas import jacobian
from hepnb.modelling.scenario import Scenario

# A formula for R₀ with more operations than this is too long to read, so only the number is given.
LONGEST_R0_FORMULA = 400
# If F and V together have more entries than this that are not 0, no formula of that length can
# hold them, and the time to look for one would be wasted.
MOST_MATRIX_ENTRIES = 150
# An eigenvalue of V below this share of V's largest entry is 0 but for rounding. Without this
# limit, a singular V would give a huge R₀ in place of a warning.
SINGULAR = 1e-14
# Two values of R₀ with a smaller relative difference are the same. The limit is this wide because
# a repeated eigenvalue is computed with only half the digits.
SAME_RADIUS = 1e-6


@dataclass(frozen=True, eq=False)
class Split:
    """What counts as new infection. All else in the equations is a transition."""

    scenario: Scenario
    disease_free: DiseaseFree
    new_infections: dict[sp.Symbol, sp.Expr]
    rates: dict[sp.Symbol, sp.Expr]  # These are the model's, unless a convention changes them.

    @property
    def infected(self) -> States:
        return self.disease_free.infected

    @cached_property
    def new_rates(self) -> list[sp.Expr]:
        """The new infections of each infected state, with definitions written out."""
        spell_out = self.scenario.model.spell_out
        return [spell_out(self.new_infections.get(x, sp.S.Zero)) for x in self.infected]

    def _numbers(self, values: Mapping[str, float], state: Iterable[float]) -> list[np.ndarray]:
        """F and V at any values and state."""
        model, state = self.scenario.model, list(state)
        F = jacobian_at(model, self.new_rates, values, state, self.infected)
        net = jacobian_at(model, self.rates.values(), values, state, self.infected)
        return [F, F - net[positions(model, self.infected)]]

    @cached_property
    def numeric_f_and_v(self) -> list[np.ndarray]:
        """F and V at the scenario's values and disease-free state."""
        return self._numbers(self.scenario.values, self.disease_free.point.values())

    def radius(self, values: Mapping[str, float], state: Iterable[float]) -> float:
        """The spectral radius of FV⁻¹. It raises SolveError if the method's assumptions fail."""
        state = list(state)
        F, V = self._numbers(values, state)
        if not (np.isfinite(F).all() and np.isfinite(V).all()):
            if divisor := zero_denominator(self.scenario.model, values, state):
                raise SolveError(f"the equations divide by {divisor}, which is 0 without disease")
            raise SolveError("the equations have no derivative at the disease-free state")
        if np.linalg.eigvals(V).real.min() <= SINGULAR * np.abs(V).max():
            raise SolveError(
                "the infected would not die out even with no new infections (V is not an M-matrix)"
            )
        roots = np.linalg.eigvals(F @ np.linalg.inv(V))
        if roots.real.max() < (1 - SAME_RADIUS) * np.abs(roots).max():
            raise SolveError(
                "F has a negative entry, which the next generation method does not allow"
            )
        return float(np.abs(roots).max())

    @cached_property
    def value(self) -> float:
        """R₀. SolveError says why there is none."""
        return self.radius(self.scenario.values, self.disease_free.point.values())

    @property
    def value_or_none(self) -> float | None:
        with suppress(SolveError):
            return self.value
        return None

    def at(self, changes: Mapping[str, Any]) -> np.ndarray:
        """R₀ with some values changed, which may be arrays. It is NaN where R₀ is undefined.

        The disease-free state moves with the values.
        """
        values = {**self.scenario.values, **changes}
        if self.formula is not None and self.matrices is not None:
            V = self.matrices[1]
            rows = evaluate(self.scenario.model, [self.formula, *V.flat()], values)
            matrices = np.moveaxis(rows[1:], 0, -1).reshape(*rows.shape[1:], *V.shape)
            roots = np.linalg.eigvals(np.nan_to_num(matrices, posinf=0, neginf=0))
            return np.where((roots.real.min(-1) > 0) & np.isfinite(rows[0]), rows[0], np.nan)

        varied = {name: value for name, value in changes.items() if np.ndim(value)}
        found = np.full(np.broadcast_shapes(*map(np.shape, varied.values())), np.nan)
        for index in np.ndindex(found.shape):
            for name, array in varied.items():
                values[name] = float(np.broadcast_to(array, found.shape)[index])
            spend(300 + 3 * len(self.infected) ** 2)
            with suppress(SolveError):
                found[index] = self.radius(values, self.disease_free.at(values))
        return found

    @cached_property
    def jacobians(self) -> tuple[sp.Matrix, sp.Matrix]:
        """F and V, with the uninfected states still as symbols. This is slow in a large model."""
        F = self._jacobian_without_infection(self.new_rates)
        return F, F - self._jacobian_without_infection([self.rates[x] for x in self.infected])

    @cached_property
    def matrices(self) -> list[sp.Matrix] | None:
        """F and V at the disease-free state as formulas in the parameters, if they are small."""
        rates = sp.Tuple(*(self.rates[x] for x in self.infected))
        is_large = np.count_nonzero(self.numeric_f_and_v) > MOST_MATRIX_ENTRIES
        is_long = written_size(rates) > LONGEST_EQUATIONS
        if is_large or is_long or self.disease_free.formulas is None:
            return None
        return with_limit(allowance(self.scenario), self._derive_matrices)

    @cached_property
    def formula(self) -> sp.Expr | None:
        """R₀ in the parameters, where it has a short formula."""
        if self.matrices is None:
            return None
        F, V = self.matrices
        scenario = self.scenario
        formula = with_limit(allowance(scenario), lambda: spectral_radius(F, V, scenario.at))
        if formula is None or sp.count_ops(formula) > LONGEST_R0_FORMULA:
            return None
        value = evaluate(scenario.model, [formula], scenario.values)[0]
        return formula if abs(value - self.value) <= SAME_RADIUS * self.value + SINGULAR else None

    def _derive_matrices(self) -> list[sp.Matrix]:
        return [matrix.applyfunc(self._in_parameters) for matrix in self.jacobians]

    def _jacobian_without_infection(self, rates: list[sp.Expr]) -> sp.Matrix:
        """The Jacobian, with each `if` on a state evaluated for very few infected people."""
        free = self.disease_free
        first_cases = {x: sp.Float(SINGULAR) for x in self.infected}
        point = {x: sp.Float(size) for x, size in free.point.items()} | first_cases
        decided = {}
        for condition in sp.Tuple(*rates).atoms(sp.Rel):
            if condition.has(*point):
                decided[condition] = self.scenario.at(condition.xreplace(point))
        matrix = jacobian([rate.xreplace(decided) for rate in rates], self.infected)
        return matrix.xreplace(dict.fromkeys(self.infected, sp.S.Zero))

    def _in_parameters(self, entry: sp.Expr) -> sp.Expr:
        moved = resolve_switches(entry.xreplace(self.disease_free.formulas), self.scenario.at)
        return entry if moved == entry else as_one_fraction(moved)
