"""Find the state that a population settles in when nobody is infected."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import sympy as sp

from hepnb.algebra.elimination import Solution
from hepnb.algebra.factoring import resolve_switches
from hepnb.analysis.conserved_totals import all_susceptible, before_the_outbreak
from hepnb.analysis.jacobian import positions, zero_denominator
from hepnb.analysis.new_infections import States, find_gains
from hepnb.analysis.steady_states import (
    RELATIVE_ROUNDING,
    UNDERFLOW,
    Point,
    SteadyStateSystem,
    decoupled_states,
)
from hepnb.dynamics.compiled_formulas import evaluate
from hepnb.modelling.errors import SolveError
from hepnb.modelling.formulas import write_formula
from hepnb.modelling.scenario import Scenario

# An eigenvalue or a singular value below this share of the Jacobian's largest entry is 0. Without
# this limit, rounding would decide whether a population with a conserved total is stable.
ZERO_EIGENVALUE = 1e-9


@dataclass(frozen=True, eq=False)
class DiseaseFree:
    """The state, and the system of uninfected compartments that it comes from."""

    system: SteadyStateSystem
    infected: States
    point: Point  # It has all of the model's states.
    guessed: frozenset[sp.Symbol] = frozenset()  # Nothing gives these sizes, so each is taken as 1.
    # If only the shares settle, they are the point, and this is the rate of growth per head.
    growth: sp.Expr | None = None
    given: Solution | None = None  # These are the point's formulas, if a paper prints them.

    @property
    def is_conserved(self) -> bool:
        return bool(self.system.conserved)

    @property
    def is_known_equilibrium(self) -> bool:
        """False where the point has only the right proportions."""
        return not self.guessed and self.growth is None

    @cached_property
    def formulas(self) -> Solution | None:
        """The point as formulas in the parameters."""
        found = self.given or (self.system.formulas_for(self.point) if self.system.rates else {})
        return None if found is None else dict.fromkeys(self.point, sp.S.Zero) | found

    @cached_property
    def occupied(self) -> list[sp.Symbol]:
        """The system's states that are not empty at this point."""
        return [state for state in self.system.rates if self.point[state]]

    @cached_property
    def jacobian(self) -> np.ndarray:
        """The derivatives of the system's equations by the occupied states."""
        return self.system.jacobian(self.system.equations, self.point, self.occupied)

    @cached_property
    def is_isolated(self) -> bool:
        """False on a line of such points, where nothing says how it moves with the values."""
        if not self.occupied:
            return True
        flows = self.jacobian * [self.point[state] for state in self.occupied]
        flows /= abs(flows).max(axis=1, keepdims=True, initial=UNDERFLOW)
        return bool(np.linalg.matrix_rank(flows, tol=ZERO_EIGENVALUE) == len(self.occupied))

    @cached_property
    def attracts(self) -> bool:
        """Is the point stable while there is no disease?"""
        rates = self.system.rates
        if not rates or self.growth is not None:
            return True
        matrix = self.system.jacobian(rates.values(), self.point, list(rates))
        return bool(np.linalg.eigvals(matrix).real.max() <= ZERO_EIGENVALUE * abs(matrix).max())

    def moved_to(self, point: Point, formulas: Solution | None = None) -> "DiseaseFree":
        """Another disease-free equilibrium of the same model."""
        point, system = dict.fromkeys(self.point, 0.0) | point, self.system
        if self.is_conserved:
            sizes = {state: sp.Rational(repr(size)) for state, size in point.items()}
            system = replace(system, start=sizes | (formulas or {}))
        return DiseaseFree(system, self.infected, point, given=formulas)

    def at(self, values: Mapping[str, float]) -> np.ndarray:
        """The point at other values. SolveError says if it does not exist there."""
        if self.formulas is not None:
            state = evaluate(self.system.scenario.model, self.formulas.values(), values)
            if np.isfinite(state).all() and state.min() >= -RELATIVE_ROUNDING * state.max():
                return np.maximum(state, 0)
        elif self.is_isolated and (point := self.system.steady_near(self.point, values)):
            return np.array(self.system.whole_state(point.values()))
        raise SolveError("there is no such disease-free state at these values")


def find_disease_free(scenario: Scenario, infected: States) -> DiseaseFree:
    """Where there are several such states, take the largest one that is stable without disease."""
    model, gains = scenario.model, find_gains(scenario.model, infected)
    left_out = {*infected, *decoupled_states(model)}
    rates = {x: _uninfected(scenario, x, infected) for x in model.states if x not in left_out}
    system, guessed = SteadyStateSystem(scenario, rates, {}), set()
    if system.conserved and scenario.start:
        system = replace(system, start=before_the_outbreak(scenario, infected, gains))
    elif system.conserved:
        start, without_size = all_susceptible(model, gains)
        system = replace(system, start=start)
        guessed = without_size & sp.Tuple(*system.conserved.values()).free_symbols
    if rates and not system.points.isolated:
        system = system.without_counters()

    may_be_empty = bool(gains.wholes) or not gains.susceptible
    candidates = []
    for point in _points_without_infection(system, infected):
        if any(point.values()) or may_be_empty:
            candidates.append(DiseaseFree(system, infected, point, frozenset(guessed)))
    if candidates:
        return max(candidates, key=lambda found: (found.attracts, sum(found.point.values())))
    if growing := _growing(system.without_counters(), infected):
        return growing
    raise SolveError(_why_none(scenario, infected))


def _uninfected(scenario: Scenario, state: sp.Symbol, infected: States) -> sp.Expr:
    """A state's rate of change while nobody is infected."""
    rate = scenario.model.rates[state].xreplace(dict.fromkeys(infected, sp.S.Zero))
    return resolve_switches(rate, scenario.at)


def _points_without_infection(system: SteadyStateSystem, infected: States) -> list[Point]:
    """Those of the system's steady states at which no infection arises."""
    model, values, found = system.scenario.model, system.scenario.values, []
    for part in system.points.isolated if system.rates else [{}]:
        point = dict.fromkeys(model.states, 0.0) | part
        rates = evaluate(model, model.rates.values(), values, point.values())
        if not rates[positions(model, infected)].any():
            found.append(point)
    return found


def _growing(system: SteadyStateSystem, infected: States) -> DiseaseFree | None:
    """The shares that settle in a population that grows or shrinks at a steady rate per head."""
    model, values = system.scenario.model, system.scenario.values
    state = np.random.default_rng(0).uniform(1, 2, len(model.states))
    switched_on = {name: value or 1.0 for name, value in values.items()}
    once, twice = (evaluate(model, model.rates.values(), switched_on, k * state) for k in (1, 2))
    if not system.rates or not np.allclose(twice, 2 * once, rtol=RELATIVE_ROUNDING, atol=0):
        return None  # The rates per head depend on the size of the population.
    growth = sp.Add(*system.rates.values())
    shares = replace(system, rates={x: rate - growth * x for x, rate in system.rates.items()})
    points = [point for point in _points_without_infection(shares, infected) if any(point.values())]
    if not points:
        return None
    fastest = max(points, key=lambda point: evaluate(model, [growth], values, point.values())[0])
    return DiseaseFree(shares, infected, fastest, growth=growth)


def _why_none(scenario: Scenario, infected: States) -> str:
    model = scenario.model
    uninfected = [float(state not in infected) for state in model.states]
    if divisor := zero_denominator(model, scenario.values, uninfected):
        return f"the equations divide by {divisor}, which is 0 when nobody is infected"
    for state in infected:
        if (gain := _uninfected(scenario, state, infected)) != 0 and scenario.at(gain) != 0:
            return (
                f"{state} changes at the rate {write_formula(gain)} even when nobody is infected, "
                "so there is no disease-free state with anyone in it"
            )
    divisor = zero_denominator(model, scenario.values, [0.0] * len(model.states))
    cause = f", and at 0 the equations divide by {divisor}" if divisor else ""
    return f"without disease, the population does not tend to a positive size{cause}"
