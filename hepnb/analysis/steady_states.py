"""Steady states of a system: exactly, as formulas, or by a search where algebra gives out."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import sympy as sp

from hepnb.algebra.coefficients import more_linear
from hepnb.algebra.elimination import Solution, solve
from hepnb.algebra.factoring import ShortNames
from hepnb.algebra.polynomials import written_size
from hepnb.algebra.terms import Term, terms_of
from hepnb.algebra.work_limit import spend, with_limit
from hepnb.analysis import newton_search
from hepnb.analysis.jacobian import jacobian_at, zero_denominator
from hepnb.analysis.totals import conserved_sums, name_of_total
from hepnb.dynamics.compiled_formulas import compile_formulas, evaluate
from hepnb.modelling.errors import SolveError
from hepnb.modelling.scenario import Scenario

Point = dict[sp.Symbol, float]

SECONDS = 1.0  # the allowance of work for one piece of algebra, in a model of up to six states
MOST_TERMS = 200  # elimination never finished on a system with more, so it is not started
MOST_PARTS = 1500  # longer equations give no formula that anyone could read
RESIDUAL = 1e-8  # of the flows through a state: what is left of its rate at a steady state
ROUNDING = 1e-13  # of the largest state: what double precision cannot tell from 0
ROOT_NOISE = 1e-35  # of the largest state: what is left of a 0 computed from 50-digit roots
SEARCH_NOISE = 1e-11  # of the largest state: what Newton's method leaves of a 0
UNDERFLOW = 1e-250  # the rates of a smaller state may round to 0, so that it seems steady
CREEPING = 1e-4  # of the largest state: how far from a double root that method may stop
SAME_POINT = 1e-6  # relative; Newton's method gives a double root to only half the digits


def allowance(scenario: Scenario) -> float:
    """The work limit for one piece of algebra. Larger models get up to twice as much."""
    return SECONDS * min(2, max(1, len(scenario.model.states) / 6))


@dataclass(frozen=True)
class SteadyStates:
    """The steady states that have no negative entry."""

    isolated: list[Point]
    others: list[Point] = field(default_factory=list)  # samples from lines or planes of them
    complete: bool = True  # false after a numerical search


@dataclass(frozen=True, eq=False)
class SteadyStateSystem:
    """Some of a model's states with their rates. Conserved totals take their size from `start`."""

    scenario: Scenario
    rates: dict[sp.Symbol, sp.Expr]
    start: dict[sp.Symbol, sp.Expr]

    @cached_property
    def _terms(self) -> dict[sp.Symbol, tuple[Term, ...]]:
        variables = frozenset(self.scenario.model.states)
        return {state: terms_of(rate, variables) for state, rate in self.rates.items()}

    @cached_property
    def conserved(self) -> dict[sp.Symbol, sp.Expr]:
        """Sums of states that never change, each under the state whose equation it replaces."""
        return conserved_sums(self._terms, self._with_numbers)

    @cached_property
    def equations(self) -> list[sp.Expr]:
        """What is 0 at a steady state."""
        if self.conserved and not self.start:
            raise SolveError("a total is conserved, and no initial state gives its size")
        equations = dict(self.rates)
        for state, law in self.conserved.items():
            equations[state] = law - name_of_total(self.scenario, law, self.start)
        return list(equations.values())

    @property
    def known_equations(self) -> list[sp.Expr]:
        """The same, but a conserved total may have any size if no initial state gives it."""
        return self.equations if self.start else list(self.rates.values())

    def without_tallies(self) -> "SteadyStateSystem":
        """The system less the states that only count, such as deaths so far."""
        used = set()
        for rate in self.scenario.model.rates.values():
            used |= rate.free_symbols
        rates = {state: rate for state, rate in self.rates.items() if state in used}
        return replace(self, rates=rates)

    @cached_property
    def points(self) -> SteadyStates:
        """The steady states at the scenario's values."""
        solutions = self._exact_solutions
        if solutions is None:
            return SteadyStates(self._distinct(self._search()), complete=False)
        samples = []
        for solution in solutions:
            if sp.Tuple(*solution.values()).free_symbols:
                for exponent in range(-6, 10):
                    free = dict.fromkeys(self.rates, sp.Float(10) ** exponent)
                    samples.append({x: value.xreplace(free) for x, value in solution.items()})
        return SteadyStates(self._as_points(solutions), self._as_points(samples))

    @cached_property
    def formulas(self) -> list[Solution] | None:
        """The isolated steady states as formulas in the parameters, if that is little work."""
        with suppress(SolveError):
            is_small = written_size(sp.Tuple(*self.equations)) <= MOST_PARTS
            if is_small and self._exact_solutions is not None:  # else symbols have no hope
                return with_limit(allowance(self.scenario), self._solve_with_symbols)
        return None

    def formulas_for(self, point: Point) -> Solution | None:
        """The formulas that give this steady state."""
        for solution in self.formulas or ():
            values = evaluate(self.scenario.model, solution.values(), self.scenario.values)
            if same_point(values, np.array([point[x] for x in solution])):
                return solution
        return None

    def near(self, guess: np.ndarray, values: Sequence[float]) -> np.ndarray:
        """Where Newton's method goes from the guess, at any parameter values."""
        spend(200 + 10 * len(guess) ** 2)
        return newton_search.newton(self._as_function(self.equations, values), guess)

    def steady_near(self, point: Point, values: Mapping[str, float]) -> Point | None:
        """The steady state that this one moves to at other values, if it can be followed."""
        guess = np.array([point[x] for x in self.rates])
        row = self._confirmed(self._newton(guess, values), values)
        return None if row is None else dict(zip(self.rates, row.tolist(), strict=True))

    def refined(self, guess: Point, units: Mapping[sp.Symbol, float]) -> Point | None:
        """A steady state near the guess. Distance is in each state's unit, and 0 holds it fixed."""
        model, values, states = self.scenario.model, self.scenario.values, list(self.rates)
        start = np.array([guess.get(state, 0.0) for state in states])
        slopes = jacobian_at(model, self.known_equations, values, self.whole_state(start), states)
        flows = abs(np.nan_to_num(slopes)) @ abs(start)
        balance = self._as_function(self.known_equations, list(values.values()))
        row = newton_search.nearest_root(
            lambda row: balance(row) / np.where(flows > 0, flows, 1),
            start,
            np.array([units[state] for state in states]),
        )
        point = dict(zip(states, _without_noise(row, SEARCH_NOISE).tolist(), strict=True))
        return point if self.is_at_rest(point, values) else None

    def is_at_rest(self, point: Point, values: Mapping[str, float]) -> bool:
        """Is this a steady state with no negative entry, at these values?"""
        return self._is_steady(np.array([point[state] for state in self.rates]), values, 0)

    def whole_state(self, row: Iterable[float]) -> list[float]:
        """All of the model's states, with 0 for those outside this system."""
        point = dict(zip(self.rates, row, strict=True))
        return [point.get(state, 0.0) for state in self.scenario.model.states]

    @cached_property
    def _exact_solutions(self) -> list[Solution] | None:
        if sum(map(len, self._terms.values())) > MOST_TERMS:
            return None
        equations = [self._with_numbers(equation) for equation in self.equations]
        unknowns = list(self.rates)
        with suppress(SolveError):
            return with_limit(
                allowance(self.scenario), lambda: solve(more_linear(equations, unknowns), unknowns)
            )
        return None

    def _solve_with_symbols(self) -> list[Solution]:
        unknowns = list(self.rates)
        names = ShortNames(unknowns, self.scenario.at)
        equations = [names.hide(equation) for equation in more_linear(self.equations, unknowns)]
        found = []
        for solution in solve(equations, unknowns):
            if not sp.Tuple(*solution.values()).has(*unknowns, sp.nan, sp.zoo):
                found.append({x: names.restore(solution[x]) for x in unknowns})
        return found

    def _with_numbers(self, formula: sp.Expr) -> sp.Expr:
        """The formula at the scenario's values, with fractions close to any irrational parts."""
        value, model = self.scenario.at(formula), self.scenario.model
        if value.is_Rational:
            return value
        if value.has(sp.nan, sp.zoo, sp.I):
            if divisor := zero_denominator(model, self.scenario.values, [1] * len(model.states)):
                raise SolveError(f"the equations divide by {divisor}, which is 0")
            raise SolveError("the equations have no real value")
        inexact = {a for a in value.atoms(sp.Pow, sp.Function, sp.NumberSymbol) if a.is_number}
        return value.xreplace({a: sp.Rational(a.n(30)) for a in inexact})

    def _as_points(self, solutions: list[Solution]) -> list[Point]:
        rows = []
        for solution in solutions:
            if all(value.is_real for value in solution.values()):
                row = _without_noise(np.array([float(solution[x]) for x in self.rates]), ROOT_NOISE)
                # This drops the zeros of denominators.
                if self._is_steady(row, self.scenario.values, ROUNDING * row.max(initial=0)):
                    rows.append(row)
        return self._distinct(rows)

    def _search(self) -> list[np.ndarray]:
        values = self.scenario.values
        start = np.array([float(self.scenario.at(self.start.get(x, sp.S.One))) for x in self.rates])
        rates = self._as_function(self.rates.values(), list(values.values()))
        balance = self._as_function(self.equations, list(values.values()))
        found: list[np.ndarray] = []
        for candidate in newton_search.search(rates, balance, start):
            is_new = not any(same_point(candidate, row) for row in found)
            if is_new and (row := self._confirmed(candidate, values)) is not None:
                found.append(row)
        return found

    def _confirmed(self, row: np.ndarray, values: Mapping[str, float]) -> np.ndarray | None:
        """What Newton's method found, with its zeros made exact, if it is a steady state."""
        if not np.isfinite(row).all():
            return None
        candidates = [_without_noise(row, SEARCH_NOISE), row]
        # At R₀ = 1 the method only creeps towards the disease-free state, and stops short of it.
        if ((rounded := _without_noise(row, SAME_POINT)) != candidates[0]).any():
            limit = _without_noise(self._newton(rounded, values), SEARCH_NOISE)
            if abs(limit - row).max() < CREEPING * row.max():
                candidates.insert(0, limit)
        return next((state for state in candidates if self._is_steady(state, values, 0)), None)

    def _newton(self, guess: np.ndarray, values: Mapping[str, float]) -> np.ndarray:
        return self.near(guess, [values[p.name] for p in self.scenario.model.parameters])

    def _is_steady(self, row: np.ndarray, values: Mapping[str, float], slack: float) -> bool:
        """Is no state negative, and each rate negligible beside the flows that it nets?"""
        if not (np.isfinite(row).all() and (row >= 0).all()):
            return False
        model, state = self.scenario.model, self.whole_state(row)
        residual = evaluate(model, self.known_equations, values, state)
        slopes = jacobian_at(model, self.known_equations, values, state, list(self.rates))
        return bool((abs(residual) <= RESIDUAL * abs(np.nan_to_num(slopes)) @ row + slack).all())

    def _distinct(self, rows: list[np.ndarray]) -> list[Point]:
        kept: list[np.ndarray] = []
        for row in rows:
            if not any(same_point(row, other) for other in kept):
                kept.append(row)
        kept.sort(key=lambda row: tuple(-row))
        return [dict(zip(self.rates, row.tolist(), strict=True)) for row in kept]

    def _as_function(
        self, formulas: Iterable[sp.Expr], values: Sequence[float]
    ) -> newton_search.Rates:
        compiled = compile_formulas(self.scenario.model, tuple(formulas))
        return lambda row: np.array(compiled(0.0, self.whole_state(row.tolist()), values), float)


def same_point(one: np.ndarray, other: np.ndarray) -> bool:
    """Are they one steady state, found twice?"""
    tolerance = SAME_POINT * abs(other) + ROUNDING * abs(other).max(initial=0)
    return bool((abs(one - other) <= tolerance).all())


def _without_noise(row: np.ndarray, noise: float) -> np.ndarray:
    return np.where(abs(row) < noise * abs(row).max(initial=0) + UNDERFLOW, 0.0, row)
