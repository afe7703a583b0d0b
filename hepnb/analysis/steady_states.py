"""Solve for steady states: exactly, as formulas, or by a search where algebra is too slow."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache

import numpy as np
import sympy as sp

from hepnb.algebra.coefficients import more_linear
from hepnb.algebra.elimination import Solution, solve
from hepnb.algebra.factoring import ShortNames
from hepnb.algebra.polynomials import written_size
from hepnb.algebra.terms import Term, terms_of
from hepnb.algebra.work_limit import spend, with_limit
from hepnb.analysis import newton_search
from hepnb.analysis.conserved_totals import conserved_sums, size_of_total
from hepnb.analysis.gains_and_losses import terms_by_state
from hepnb.analysis.jacobian import jacobian_at, zero_denominator
from hepnb.dynamics.compiled_formulas import evaluate, formulas_of
from hepnb.modelling.errors import SolveError
from hepnb.modelling.model import Model
from hepnb.modelling.scenario import Scenario

Point = dict[sp.Symbol, float]

# Exact elimination never finished on a system with more terms than this, so it is not started.
MOST_TERMS_TO_ELIMINATE = 200
# Equations with more parts than this give no formula that anyone could read, so none is sought.
LONGEST_EQUATIONS = 1500
# At a steady state, each rate is below this share of the flows through its state. It is never
# exactly 0, because the state is rounded.
RESIDUAL = 1e-8
# Double precision cannot tell a number below this share of the largest one from 0.
RELATIVE_ROUNDING = 1e-13
# The next two numbers are shares of the largest state, below which a state is set to 0. Otherwise
# a disease-free point would be taken for an endemic one, or dropped as negative. The first is for
# exact solutions, whose roots have 50 digits, and the second is for Newton's method.
EXACT_ZERO = 1e-35
NEWTON_ZERO = 1e-11
# The rates of a state smaller than this may round to 0, so that it would wrongly seem steady.
UNDERFLOW = 1e-250
# Newton's method converges slowly to a double root, and may stop at this distance from it, as a
# share of the largest state. Without this limit, R₀ = 1 would give a false endemic point.
DOUBLE_ROOT_ERROR = 1e-4
# Two points with a smaller relative difference are one. The limit is this wide because Newton's
# method gives a double root with only half the digits, and would otherwise list it many times.
SAME_POINT = 1e-6


def allowance(scenario: Scenario) -> float:
    """The work limit for one piece of algebra: 1 for up to six states, and 2 from twelve."""
    return min(2, max(1, len(scenario.model.states) / 6))


@dataclass(frozen=True)
class SteadyStates:
    """The steady states that have no negative entry."""

    isolated: list[Point]
    others: list[Point] = field(default_factory=list)  # These lie on lines or planes of them.
    complete: bool = True  # It is false after a numerical search.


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
        """The formulas that are 0 at a steady state."""
        if self.conserved and not self.start:
            raise SolveError("a total is conserved, and no initial state gives its size")
        equations = dict(self.rates)
        for state, total in self.conserved.items():
            equations[state] = total - size_of_total(self.scenario, total, self.start)
        return list(equations.values())

    @property
    def known_equations(self) -> list[sp.Expr]:
        """As `equations`, but a conserved total may have any size if no initial state gives it."""
        return self.equations if self.start else list(self.rates.values())

    def without_counters(self) -> "SteadyStateSystem":
        """The system without the states that only count, such as the deaths so far."""
        used = sp.Tuple(*self.scenario.model.rates.values()).free_symbols
        return replace(self, rates={x: rate for x, rate in self.rates.items() if x in used})

    @cached_property
    def points(self) -> SteadyStates:
        """The steady states at the scenario's values."""
        solutions = self._exact_solutions
        if solutions is None:
            return SteadyStates(self._distinct(self._search()), complete=False)
        samples = []  # A solution with a free unknown is tried at sizes of many magnitudes.
        for solution in solutions:
            if sp.Tuple(*solution.values()).free_symbols:
                for exponent in range(-6, 10):
                    free = dict.fromkeys(self.rates, sp.Float(10) ** exponent)
                    samples.append({x: value.xreplace(free) for x, value in solution.items()})
        return SteadyStates(self._steady_points(solutions), self._steady_points(samples))

    @cached_property
    def formulas(self) -> list[Solution] | None:
        """The isolated steady states as formulas in the parameters, if that is little work."""
        with suppress(SolveError):
            is_small = written_size(sp.Tuple(*self.equations)) <= LONGEST_EQUATIONS
            # What could not be solved with numbers cannot be solved with symbols either.
            if is_small and self._exact_solutions is not None:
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
        return None if row is None else self._as_point(row)

    def refined(self, guess: Point, units: Mapping[sp.Symbol, float]) -> Point | None:
        """A steady state near the guess. Distance is in each state's unit, and 0 holds it fixed."""
        values, states = self.scenario.values, list(self.rates)
        start = np.array([guess.get(state, 0.0) for state in states])
        flows = abs(self.jacobian(self.known_equations, self._as_point(start), states)) @ abs(start)
        residual = self._as_function(self.known_equations, list(values.values()))
        row = newton_search.nearest_root(
            lambda row: residual(row) / np.where(flows > 0, flows, 1),
            start,
            np.array([units[state] for state in states]),
        )
        point = self._as_point(_with_exact_zeros(row, NEWTON_ZERO))
        return point if self.is_at_rest(point, values) else None

    def is_at_rest(self, point: Point, values: Mapping[str, float]) -> bool:
        """Is this a steady state with no negative entry, at these values?"""
        return self._is_steady(np.array([point[state] for state in self.rates]), values)

    def jacobian(
        self, formulas: Iterable[sp.Expr], point: Point, by: Sequence[sp.Symbol]
    ) -> np.ndarray:
        """The derivatives by some states at the scenario's values, with 0 where there is none."""
        model = self.scenario.model
        state = [point.get(x, 0.0) for x in model.states]
        return np.nan_to_num(jacobian_at(model, formulas, self.scenario.values, state, by))

    def whole_state(self, row: Iterable[float]) -> list[float]:
        """All of the model's states, with 0 for those outside this system."""
        point = dict(zip(self.rates, row, strict=True))
        return [point.get(state, 0.0) for state in self.scenario.model.states]

    @cached_property
    def _exact_solutions(self) -> list[Solution] | None:
        if sum(map(len, self._terms.values())) > MOST_TERMS_TO_ELIMINATE:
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
        if value.has(sp.nan, sp.zoo, sp.I):
            if divisor := zero_denominator(model, self.scenario.values, [1] * len(model.states)):
                raise SolveError(f"the equations divide by {divisor}, which is 0")
            raise SolveError("the equations have no real value")
        inexact = {a for a in value.atoms(sp.Pow, sp.Function, sp.NumberSymbol) if a.is_number}
        return value.xreplace({a: sp.Rational(a.n(30)) for a in inexact})

    def _steady_points(self, solutions: list[Solution]) -> list[Point]:
        rows = []
        for solution in solutions:
            if all(value.is_real for value in solution.values()):
                sizes = np.array([float(solution[x]) for x in self.rates])
                row = _with_exact_zeros(sizes, EXACT_ZERO)
                # Elimination may also give points at which a denominator is 0.
                allowed = RELATIVE_ROUNDING * row.max(initial=0)
                if self._is_steady(row, self.scenario.values, allowed):
                    rows.append(row)
        return self._distinct(rows)

    def _search(self) -> list[np.ndarray]:
        values = self.scenario.values
        start = np.array([float(self.scenario.at(self.start.get(x, sp.S.One))) for x in self.rates])
        rates = self._as_function(self.rates.values(), list(values.values()))
        residual = self._as_function(self.equations, list(values.values()))
        found = []
        for candidate in newton_search.search(rates, residual, start):
            if (row := self._confirmed(candidate, values)) is not None:
                found.append(row)
        return found

    def _confirmed(self, row: np.ndarray, values: Mapping[str, float]) -> np.ndarray | None:
        """What Newton's method found, with its zeros made exact, if it is a steady state."""
        if not np.isfinite(row).all():
            return None
        candidates = [_with_exact_zeros(row, NEWTON_ZERO), row]
        # At R₀ = 1 the method nears the disease-free state slowly, and stops short of it.
        if ((rounded := _with_exact_zeros(row, SAME_POINT)) != candidates[0]).any():
            limit = _with_exact_zeros(self._newton(rounded, values), NEWTON_ZERO)
            if abs(limit - row).max() < DOUBLE_ROOT_ERROR * row.max():
                candidates.insert(0, limit)
        for candidate in candidates:
            if self._is_steady(candidate, values):
                return candidate
        return None

    def _newton(self, guess: np.ndarray, values: Mapping[str, float]) -> np.ndarray:
        return self.near(guess, [values[p.name] for p in self.scenario.model.parameters])

    def _is_steady(self, row: np.ndarray, values: Mapping[str, float], allowed: float = 0) -> bool:
        """Is no state negative, and each rate negligible beside the flows, or below `allowed`?"""
        if not (np.isfinite(row).all() and (row >= 0).all()):
            return False
        model, state = self.scenario.model, self.whole_state(row)
        residual = evaluate(model, self.known_equations, values, state)
        matrix = jacobian_at(model, self.known_equations, values, state, list(self.rates))
        return bool((abs(residual) <= RESIDUAL * abs(np.nan_to_num(matrix)) @ row + allowed).all())

    def _as_point(self, row: np.ndarray) -> Point:
        return dict(zip(self.rates, row.tolist(), strict=True))

    def _distinct(self, rows: list[np.ndarray]) -> list[Point]:
        kept: list[np.ndarray] = []
        for row in rows:
            if not any(same_point(row, other) for other in kept):
                kept.append(row)
        kept.sort(key=lambda row: tuple(-row))
        return list(map(self._as_point, kept))

    def _as_function(
        self, formulas: Iterable[sp.Expr], values: Sequence[float]
    ) -> newton_search.Rates:
        compiled = formulas_of(self.scenario.model, tuple(formulas)).on_floats
        return lambda row: np.array(compiled(0.0, self.whole_state(row.tolist()), values), float)


@lru_cache(maxsize=32)
def decoupled_states(model: Model) -> set[sp.Symbol]:
    """States that grow in proportion to themselves and affect no other state.

    An example is the population N, when the other states are fractions of it.
    """
    found = set()
    for state, terms in terms_by_state(model).items():
        if state in model.infected or not all((state, 1) in term.variables for term in terms):
            continue
        per_head = [term.formula / state for term in terms]
        others = [rate for other, rate in model.rates.items() if other != state]
        if any(term.is_positive for term in terms) and not sp.Tuple(*per_head, *others).has(state):
            found.add(state)
    return found


def same_point(one: np.ndarray, other: np.ndarray) -> bool:
    """Are they one steady state, found twice?"""
    tolerance = SAME_POINT * abs(other) + RELATIVE_ROUNDING * abs(other).max(initial=0)
    return bool((abs(one - other) <= tolerance).all())


def _with_exact_zeros(row: np.ndarray, share: float) -> np.ndarray:
    """The row with 0 for each entry that is below this share of the largest."""
    return np.where(abs(row) < share * abs(row).max(initial=0) + UNDERFLOW, 0.0, row)
