"""Take runs from their start to their last time: leg by leg, with interventions in between."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import lru_cache
from typing import Any

import numpy as np
import sympy as sp

from hepnb.dynamics.compiled_formulas import ROUNDING, CompiledFormulas, formulas_of, of_run
from hepnb.dynamics.equations import Equations
from hepnb.dynamics.failures import point_of, why_no_value
from hepnb.dynamics.solver import SMALL, Solver, least_size
from hepnb.dynamics.troughs import State, state_from
from hepnb.modelling.errors import InputError, SolveError
from hepnb.modelling.interventions import Intervention
from hepnb.modelling.scenario import Scenario

SAME_TIME = 1e-13  # times this close, beside their size, differ by rounding alone
MANY_EMPTY = 20  # with fewer empty states than this, logarithms take well under a second
ROUGH = 1e-8  # the tolerance of the solve with a tiny inflow, which serves only as a check
AGREEMENT = 1e-5  # of each peak: more than that tolerance can explain

# From a state, parameter values, a start and some times: the sizes then, and the last state.
Advance = Callable[[State, Sequence[Any], float, np.ndarray], tuple[np.ndarray, State]]
Solution = tuple[np.ndarray, Sequence[Any], list[str]]  # the sizes, the last values and any doubts


def solve(
    scenario: Scenario,
    equations: Equations,
    tolerance: float,
    values: Sequence[Any],
    start: np.ndarray,
    times: np.ndarray,
) -> Solution:
    """`follow` with LSODA's steps, and a sentence for each doubt about the result.

    Logarithms are slow where a long chain of states has yet to fill. Such a run is first solved
    without them, twice. If a tiny inflow to every state changes nothing, tiny sizes do not matter.
    """

    def attempt(tolerance: float, **settings: bool) -> Solution:
        solver = Solver(equations, tolerance, start, times[-1], **settings)
        solved = follow(scenario, equations, solver.advance, values, start, times)
        return *solved, list(solver.doubts.values())

    empty = equations.feeds[: len(start), 0] & ~start.any(axis=1)
    if empty.sum() >= MANY_EMPTY and times[-1]:
        with suppress(SolveError, InputError):  # with logarithms it may succeed, or fail again
            plain = attempt(tolerance, logarithms=False)
            fed = attempt(ROUGH, logarithms=False, tiny_inflow=True)[0]
            scale = np.abs(fed).max(axis=0) + SMALL * least_size(start)
            if (np.abs(plain[0] - fed) <= AGREEMENT * scale).all():
                return plain
    return attempt(tolerance)


def follow(
    scenario: Scenario,
    equations: Equations,
    advance: Advance,
    values: Sequence[Any],
    start: np.ndarray,
    times: np.ndarray,
) -> tuple[np.ndarray, Sequence[Any]]:
    """The sizes at `times` as (time, variable, run), and the parameter values at the end.

    `start` has a row for each state and a column for each run. A value is a number, or has an
    entry for each run. The size at the time of an intervention is the one after it.
    """
    stop, now = float(times[-1]), 0.0
    tallies = np.zeros((len(equations.variables) - len(start), start.shape[1]))
    sizes = np.empty((len(times), len(equations.variables), start.shape[1]))
    with np.errstate(all="ignore"):
        state = State.of(np.vstack([start, tallies]))
        if stop and not scenario.interventions and not len(equations.switches.times(values, stop)):
            return advance(state, values, now, times)[0], values  # one leg needs no copy
        for at, intervention in [*scenario.schedule(stop * (1 + SAME_TIME)), (stop, None)]:
            switches = equations.switches.times(values, stop) if at > now else np.empty(0)
            for end in [*switches[(switches > now) & (switches < at)].tolist(), at]:
                if end <= now * (1 + SAME_TIME):
                    continue
                low, high = np.searchsorted(times, [now * (1 + SAME_TIME), end * (1 - SAME_TIME)])
                low = max(low, int(times[0] == 0))
                sizes[_near(times, now)] = state.sizes
                solved, state = advance(state, values, now, np.append(times[low:high], end))
                sizes[low:high], now = solved[:-1], end
            if intervention:
                state, values = _intervene(equations, intervention, at, state, values)
        sizes[_near(times, now)] = state.sizes
    return sizes, values


def _near(times: np.ndarray, time: float) -> slice:
    low = np.searchsorted(times, time * (1 - SAME_TIME))
    return slice(low, np.searchsorted(times, time * (1 + SAME_TIME), side="right"))


def _intervene(
    equations: Equations,
    intervention: Intervention,
    at: float,
    before: State,
    values: Sequence[Any],
) -> tuple[State, list[Any]]:
    """The state and the values after an intervention, all computed from those before it."""
    model, after = equations.model, before
    sizes = before.sizes[: len(model.states)]

    def refuse_undefined(name: str, formula: sp.Expr, found: np.ndarray) -> None:
        for run in np.flatnonzero(~np.isfinite(found)).tolist():
            point = point_of(model, at, sizes[:, run], of_run(values, run))
            if cause := why_no_value(model, formula, point):
                raise intervention.error(f"at t = {at:g} the new {name} has no value: {cause}.")

    changed = dict(zip(map(str, model.parameters), values, strict=True))
    for name, formula in intervention.values.items():
        if formula.is_Rational:  # as a slider sets it: there is nothing to compile
            changed[name] = float(formula)
            continue
        changed[name] = formulas_of(model, (formula,)).for_runs(at, sizes, values)[0]
        refuse_undefined(name, formula, changed[name])
    if intervention.states:
        after = state_from(
            _moves(equations, tuple(intervention.states.items())), at, before, values
        )
    results = [*after.sizes, *changed.values()]
    for i, state in enumerate(model.states):
        if state.name in intervention.states:
            refuse_undefined(state.name, intervention.states[state.name], after.sizes[i])
            if (after.sizes[i] < -ROUNDING * np.abs(sizes).max(axis=0)).any():
                raise intervention.error(
                    f"at t = {at:g} this would make {state} negative, taking it from "
                    f"{sizes[i, 0]:.6g} to {after.sizes[i, 0]:.6g}. Move no more than there is, "
                    f"with min({state}, …) for example."
                )
    if not all(np.isfinite(result).all() for result in results):
        raise intervention.error(f"at t = {at:g} this gives a number too large to hold.")
    return after, list(changed.values())


@lru_cache(maxsize=64)
def _moves(equations: Equations, moves: tuple[tuple[str, sp.Expr], ...]) -> CompiledFormulas:
    """The new size of every variable. One that the intervention does not name keeps its own."""
    named = {sp.Symbol(name): formula for name, formula in moves}
    formulas = [named.get(variable, variable) for variable in equations.variables]
    return CompiledFormulas(formulas, equations.variables, equations.model.parameters)
