"""Take runs from their start to their last time, and apply the interventions on the way."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import lru_cache
from typing import Any

import numpy as np
import sympy as sp

from hepnb.dynamics.compiled_formulas import NEGLIGIBLE_SHARE, CompiledFormulas, formulas_of, of_run
from hepnb.dynamics.log_scale_states import State, state_from
from hepnb.dynamics.right_hand_side import Equations
from hepnb.dynamics.solver import Advanced, Solver, small_size
from hepnb.dynamics.why_a_run_failed import point_of, why_no_value
from hepnb.modelling.errors import InputError, SolveError
from hepnb.modelling.interventions import Intervention
from hepnb.modelling.scenario import Scenario

# Times that differ by less than this share are the same time. Otherwise an output at 0.3 would
# come before an intervention at 0.1 + 0.2.
SAME_TIME = 1e-13
# With this many empty states, a run is first tried without logarithms. With fewer, logarithms take
# well under a second, but with 200 they take a minute.
MANY_EMPTY = 20
# The tolerance of the solve with a tiny inflow. It is only a check, so it may be rough and quick.
INFLOW_CHECK_TOLERANCE = 1e-8
# The tiny inflow matters if it changes a state by this share of its peak. That is far more than
# the error of the rough solve.
INFLOW_EFFECT = 1e-5

# `Solver.advance` or `rk4`: a function of a state, the parameter values, its time and later times.
Advance = Callable[[State, Sequence[Any], float, np.ndarray], Advanced]
# The sizes as (time, variable, run), the last parameter values, and any warnings.
SolvedRuns = tuple[np.ndarray, Sequence[Any], list[str]]


def solve(
    scenario: Scenario,
    equations: Equations,
    tolerance: float,
    values: Sequence[Any],
    start: np.ndarray,
    times: np.ndarray,
) -> SolvedRuns:
    """`follow` with the adaptive solver, which also gives a list of warnings.

    Logarithms are slow where a long chain of states has yet to fill. Such a run is first solved
    without them, once as it is and once with a tiny inflow to the states. If the two agree, tiny
    sizes do not matter and the first solution is kept.
    """

    def attempt(tolerance: float, **settings: bool) -> SolvedRuns:
        solver = Solver(equations, tolerance, start, times[-1], **settings)
        solved = follow(scenario, equations, solver.advance, values, start, times)
        return *solved, list(solver.warnings.values())

    empty = equations.causes_growth[: len(start), 0] & ~start.any(axis=1)
    if empty.sum() >= MANY_EMPTY and times[-1]:
        with suppress(SolveError, InputError):  # with logarithms it may succeed, or fail again
            plain = attempt(tolerance, logarithms=False)
            with_inflow = attempt(INFLOW_CHECK_TOLERANCE, logarithms=False, tiny_inflow=True)[0]
            scale = np.abs(with_inflow).max(axis=0) + small_size(start)
            if (np.abs(plain[0] - with_inflow) <= INFLOW_EFFECT * scale).all():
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
    integrals = np.zeros((len(equations.variables) - len(start), start.shape[1]))
    sizes = np.empty((len(times), len(equations.variables), start.shape[1]))
    with np.errstate(all="ignore"):
        state = State.of(np.vstack([start, integrals]))
        if stop and not scenario.interventions and not len(equations.switches.times(values, stop)):
            return advance(state, values, now, times)[0], values  # this saves a copy of the sizes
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
    """The positions of the times that equal `time`, apart from rounding."""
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
        changed[name] = formulas_of(model, (formula,)).for_runs(at, sizes, values)[0]
        refuse_undefined(name, formula, changed[name])
    if intervention.states:
        formulas = _new_sizes(equations, tuple(intervention.states.items()))
        after = state_from(formulas, at, before, values)
    for i, state in enumerate(model.states):
        if state.name in intervention.states:
            refuse_undefined(state.name, intervention.states[state.name], after.sizes[i])
            if (after.sizes[i] < -NEGLIGIBLE_SHARE * np.abs(sizes).max(axis=0)).any():
                raise intervention.error(
                    f"at t = {at:g} this would make {state} negative, taking it from "
                    f"{sizes[i, 0]:.6g} to {after.sizes[i, 0]:.6g}. Move no more than there is, "
                    f"with min({state}, …) for example."
                )
    if not all(np.isfinite(result).all() for result in (*after.sizes, *changed.values())):
        raise intervention.error(f"at t = {at:g} this gives a number too large to hold.")
    return after, list(changed.values())


@lru_cache(maxsize=64)
def _new_sizes(equations: Equations, moves: tuple[tuple[str, sp.Expr], ...]) -> CompiledFormulas:
    """The new size of every variable. One that the intervention does not name keeps its own."""
    named = {sp.Symbol(name): formula for name, formula in moves}
    formulas = [named.get(variable, variable) for variable in equations.variables]
    return CompiledFormulas(formulas, equations.variables, equations.model.parameters)
