"""A split of the infected equations into new infections and transitions, and its R₀.

The method is that of van den Driessche and Watmough (2002): R₀ is the spectral radius of FV⁻¹.
"""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import sympy as sp

from hepnb.algebra.factoring import as_one_fraction, resolve_switches
from hepnb.algebra.polynomials import written_size
from hepnb.algebra.spectral_radius import spectral_radius
from hepnb.algebra.work_limit import with_limit
from hepnb.analysis.disease_free import DiseaseFree
from hepnb.analysis.jacobian import jacobian_at, positions, zero_denominator
from hepnb.analysis.new_infections import States
from hepnb.analysis.steady_states import MOST_PARTS, allowance
from hepnb.dynamics.compiled_formulas import evaluate
from hepnb.modelling.errors import SolveError
from hepnb.modelling.formulas import jacobian
from hepnb.modelling.scenario import Scenario

LONGEST_FORMULA = 400  # operations; nobody reads more
MOST_ENTRIES = 150  # of F and V together; more cannot fit in a formula of that length
SINGULAR = 1e-14  # of V's largest entry: an eigenvalue this small is 0 but for rounding
SAME_RADIUS = 1e-6  # relative; a repeated eigenvalue has only half the digits


@dataclass(frozen=True, eq=False)
class Split:
    """What counts as new infection. All else in the equations is a transition."""

    scenario: Scenario
    disease_free: DiseaseFree
    new_infections: dict[sp.Symbol, sp.Expr]
    rates: dict[sp.Symbol, sp.Expr]  # the model's, unless this reading of R₀ changes them

    @property
    def infected(self) -> States:
        return self.disease_free.infected

    @cached_property
    def new_rates(self) -> list[sp.Expr]:
        """The new infections of each infected state, with definitions written out."""
        spell_out = self.scenario.model.spell_out
        return [spell_out(self.new_infections.get(x, sp.S.Zero)) for x in self.infected]

    def numbers(self, values: Mapping[str, float], state: Iterable[float]) -> list[np.ndarray]:
        """F and V at any values and state."""
        model, state = self.scenario.model, list(state)
        F = jacobian_at(model, self.new_rates, values, state, self.infected)
        net = jacobian_at(model, self.rates.values(), values, state, self.infected)
        return [F, F - net[positions(model, self.infected)]]

    @cached_property
    def own_numbers(self) -> list[np.ndarray]:
        """F and V at the scenario's values and disease-free state."""
        return self.numbers(self.scenario.values, self.disease_free.point.values())

    def at(self, values: Mapping[str, float], state: Iterable[float]) -> float:
        """The spectral radius of FV⁻¹, at other values and their disease-free state."""
        state = list(state)
        F, V = self.numbers(values, state)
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
            raise SolveError("F has a negative entry, against an assumption of the method")
        return float(np.abs(roots).max())

    @cached_property
    def value(self) -> float:
        """R₀. SolveError says why there is none."""
        return self.at(self.scenario.values, self.disease_free.point.values())

    @property
    def value_or_none(self) -> float | None:
        with suppress(SolveError):
            return self.value
        return None

    @cached_property
    def jacobians(self) -> tuple[sp.Matrix, sp.Matrix]:
        """F and V, with the uninfected states still as symbols. This is slow in a large model."""
        F = self._slopes_without_infection(self.new_rates)
        return F, F - self._slopes_without_infection([self.rates[x] for x in self.infected])

    @cached_property
    def matrices(self) -> list[sp.Matrix] | None:
        """F and V at the disease-free state as formulas in the parameters, if they are small."""
        rates = sp.Tuple(*(self.rates[x] for x in self.infected))
        if np.count_nonzero(self.own_numbers) > MOST_ENTRIES or written_size(rates) > MOST_PARTS:
            return None
        if self.disease_free.formulas is None:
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
        if formula is None or sp.count_ops(formula) > LONGEST_FORMULA:
            return None
        value = evaluate(scenario.model, [formula], scenario.values)[0]
        return formula if abs(value - self.value) <= SAME_RADIUS * self.value + SINGULAR else None

    def _derive_matrices(self) -> list[sp.Matrix]:
        return [matrix.applyfunc(self._in_parameters) for matrix in self.jacobians]

    def _slopes_without_infection(self, rates: list[sp.Expr]) -> sp.Matrix:
        """The Jacobian, with each `if` on a state decided as it is for the first few cases."""
        free = self.disease_free
        first_cases = {x: sp.Float(SINGULAR) for x in self.infected}
        point = {x: sp.Float(size) for x, size in free.point.items()} | first_cases
        decided = {}
        for condition in sp.Tuple(*rates).atoms(sp.core.relational.Relational):
            if condition.has(*point):
                decided[condition] = self.scenario.at(condition.xreplace(point))
        slopes = jacobian([rate.xreplace(decided) for rate in rates], self.infected)
        return slopes.xreplace(dict.fromkeys(self.infected, sp.S.Zero))

    def _in_parameters(self, entry: sp.Expr) -> sp.Expr:
        moved = resolve_switches(entry.xreplace(self.disease_free.formulas), self.scenario.at)
        return entry if moved == entry else as_one_fraction(moved)
