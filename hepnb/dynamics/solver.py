"""Solve one run, or a batch of runs, between two interventions or switches in time.

A state that may become tiny is solved for by its logarithm, so that it keeps its relative accuracy
however small it gets. If it turns out to reach zero, the segment is solved again without that
logarithm, and the state may then go negative.
"""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from hepnb.dynamics.compiled_formulas import of_run
from hepnb.dynamics.integrators import OdeSystem, Stalled, solve_system
from hepnb.dynamics.log_scale_states import LEAST_FACTOR, TINY, State, state_from
from hepnb.dynamics.missed_pulses import ERROR_PER_TOLERANCE, StepCheck, StepsTooLong
from hepnb.dynamics.right_hand_side import Equations, Unknowns
from hepnb.dynamics.switches import STEPS_PER_PERIOD, inside
from hepnb.dynamics.threshold_crossings import Crossing, Thresholds
from hepnb.dynamics.why_a_run_failed import explain
from hepnb.modelling.errors import SolveError

# The next two numbers are shares of the segment, or of one unit of time if that is shorter.
# The first step is so short that it cannot pass over a pulse at the start of the segment.
FIRST_STEP = 1e-7
# An empty state has no logarithm, so it is solved for by its size during this first part.
FILLING_TIME = 1e-3
# A state without a logarithm keeps its relative accuracy down to this share of the least initial
# state. Below that its error is absolute, since a state that passes 0 would stop the integrator.
SMALL_SHARE = 1e-4
# The relative tolerance of a logarithm is this share of the tolerance. A logarithm may be in the
# thousands, and its absolute error is the relative error of the state. Floats allow little less.
LOGARITHM_TOLERANCE = 0.1
# When the integrator stalls, a state is taken to be reaching 0 if its logarithm, at its present
# speed, would fall by this much in the time so far. Only such states give up their logarithms.
STEEP_FALL = 1e6
# A state that should have a logarithm and has none is read at this many times, to see whether it
# falls below the integrator's error. The user may have asked for the last time only.
SIZE_CHECKS = 64
# Where steps are checked, a segment has at least this many. Otherwise a step that is solved again
# because it was too long could be taken again with the same length.
LEAST_CHECKED_STEPS = 16
# After steps of one run were solved again this often, the checking ends with a warning, because it
# would take minutes. A batch is split much sooner, since a repeat may serve only one run.
MOST_REPEATS, MOST_REPEATS_OF_BATCH = 3000, 20
# With a tiny inflow, the absolute tolerance is multiplied by this. Otherwise the inflow would be
# no larger than the integrator's error.
INFLOW_TOLERANCE = 1e-8

Advanced = tuple[np.ndarray, State]  # the sizes as (time, variable, run), and the last state


def small_size(start: np.ndarray) -> np.ndarray:
    """For each run, the size below which a state without a logarithm has an absolute error."""
    return SMALL_SHARE * np.where(start > 0, start, 1.0).min(axis=0).clip(LEAST_FACTOR, 1.0)


class Solver:
    """The solver, at a relative `tolerance`, for runs that go from `start` to the time `stop`.

    With `tiny_inflow`, each state that can cause growth gains its absolute tolerance over the run.
    """

    def __init__(
        self,
        equations: Equations,
        tolerance: float,
        start: np.ndarray,
        stop: float,
        logarithms: bool = True,
        tiny_inflow: bool = False,
    ) -> None:
        self.equations, self.tolerance, self.stop = equations, tolerance, float(stop)
        self.small = np.tile(small_size(start), (len(equations.variables), 1))
        self.warnings: dict[str, str] = {}  # one sentence for each state or other subject
        self.repeats, self.logarithms, self.inflow = 0, logarithms, None
        if tiny_inflow:
            self.inflow = (tolerance / stop * self.small * equations.causes_growth).ravel()
            self.small *= INFLOW_TOLERANCE

    def advance(
        self, state: State, values: Sequence[Any], begin: float, times: np.ndarray
    ) -> Advanced:
        """Solve from `state` at the time `begin` up to the last of `times`.

        The integrator restarts wherever a state crosses a threshold, and before and after steps
        that were too long to show a window or a pulse.
        """
        switches, thresholds = self.equations.switches, None
        if switches.thresholds:
            thresholds = Thresholds(switches, values, begin, times[-1], state)
        pieces: list[np.ndarray] = []
        # The times at which to restart, with any crossing there. The nearest one is the last.
        stops: list[tuple[float, Crossing | None]] = [(times[-1], None)]
        while stops:
            end, crossing = stops[-1]
            arguments = [*values, *thresholds.sides] if thresholds else values
            watched = None if crossing else thresholds
            early = times[times <= end]
            try:
                if end > begin:
                    segment = Segment(self, arguments, begin, end, watched)
                    sizes, state = segment.solve(state, np.union1d(early, end))
                    pieces.append(sizes[: len(early)])
                    begin, times = end, times[len(early) :]
            except Crossing as found:
                stops.append((min(found.time, end), found))
            except StepsTooLong as steps:
                self.repeats += 1
                if self.repeats == MOST_REPEATS_OF_BATCH and state.factor.shape[1] > 1:
                    raise
                if self.repeats == MOST_REPEATS:
                    self.warnings["long steps"] = str(steps)
                if crossing:
                    stops.pop()  # the shorter steps may move it, so it will be located again
                stops += [(min(steps.end, end), None), (min(steps.begin, end), None)]
            else:
                stops.pop()
                if thresholds and crossing:
                    thresholds.flip(crossing, state)
        return (np.concatenate(pieces) if len(pieces) > 1 else pieces[0]), state


class Segment:
    """The time from `begin` to `end`, in which the equations are taken to be smooth.

    Solving it raises `Crossing` if one of the `watched` thresholds is crossed, and `StepsTooLong`
    if a step may have passed over a window or a pulse.
    """

    def __init__(
        self,
        solver: Solver,
        values: Sequence[Any],
        begin: float,
        end: float,
        watched: Thresholds | None,
    ) -> None:
        self.solver, self.values, self.watched = solver, values, watched
        self.model, self.rates = solver.equations.model, solver.equations.rates
        self.begin, self.end = float(begin), float(end)
        self.unit = min(self.end - self.begin, 1)
        self.parameters = values[: len(self.model.parameters)]  # without the sides of thresholds

    def solve(self, state: State, times: np.ndarray) -> Advanced:
        """Solve the segment, in two parts if an empty state must first gain a size."""
        solver = self.solver
        may_be_tiny = solver.equations.causes_growth & ~self._has_source() & solver.logarithms
        empty = may_be_tiny & (self._filled(state, may_be_tiny).logarithms > state.logarithms)
        middle = self.begin + FILLING_TIME * self.unit
        if not empty.any() or middle == self.begin:
            return self._solve_with_logarithms(state, may_be_tiny, times)
        first = Segment(solver, self.values, self.begin, middle, self.watched)
        second = Segment(solver, self.values, middle, self.end, self.watched)
        early = np.append(times[times <= middle], middle)
        sizes, state = first._solve_with_logarithms(state, may_be_tiny & ~empty, early)
        state = self._filled(state, may_be_tiny)
        later, state = second._solve_with_logarithms(state, may_be_tiny, times[times > middle])
        return (np.concatenate([sizes[:-1], later]) if len(early) > 1 else later), state

    def _has_source(self) -> np.ndarray:
        """Which states gain or lose even when all states are empty? These do not stay tiny."""
        nearly_empty = np.full(self.solver.small.shape, TINY)
        ends = inside(self.begin, self.end)
        rates = [self.rates.for_runs(t, nearly_empty, self.values) for t in ends]
        return np.abs(rates).min(axis=0) * self.unit > self.solver.small

    def _filled(self, state: State, among: np.ndarray) -> State:
        """The state, with the inflow of the filling time in place of any far smaller size.

        Before the filling time, this shows which states need it. Afterwards, it gives a size to
        each state that gained too little for the integrator to notice.
        """
        span = FILLING_TIME * self.unit
        for _ in state.factor:  # each pass reaches one state further down a chain
            rates = state_from(self.rates, self.begin + span, state, self.values)
            inflow = rates.logarithms + math.log(span)
            empty = among & (inflow + math.log(FILLING_TIME) > state.logarithms)
            if not empty.any():
                break
            logarithms = np.where(empty, inflow, state.logarithms)
            state = State.of(np.where(empty, np.exp(inflow), state.sizes), logarithms)
        return state

    def _solve_with_logarithms(
        self, state: State, may_be_tiny: np.ndarray, times: np.ndarray
    ) -> Advanced:
        """Use logarithms for all states that may be tiny, and give up as few as is necessary."""
        is_logarithm = may_be_tiny & (state.factor > 0)
        while True:
            unknowns = Unknowns(state, is_logarithm)
            try:
                return self._attempt(state, unknowns, may_be_tiny & ~is_logarithm, times)
            except Stalled as stalled:
                now = max(self.begin + stalled.time, inside(self.begin, self.end)[0])
                sizes = unknowns.state(stalled.point).sizes
                change = self.rates.for_runs(now, sizes, self.values) / sizes * stalled.time
                reaches_zero = (is_logarithm & (change < -STEEP_FALL)).any(axis=1, keepdims=True)
                if reaches_zero.any():
                    is_logarithm = is_logarithm & ~reaches_zero
                    may_be_tiny = may_be_tiny & ~reaches_zero
                elif sizes.shape[1] > 1:
                    raise
                elif is_logarithm.any():
                    is_logarithm = np.zeros_like(is_logarithm)
                else:
                    values = of_run(self.parameters, 0)
                    cause = explain(self.model, now, sizes[:, 0], state.sizes[:, 0], values)
                    raise SolveError(cause) from None

    def _attempt(
        self, state: State, unknowns: Unknowns, lacks_logarithm: np.ndarray, outputs: np.ndarray
    ) -> Advanced:
        """Solve with one choice of unknowns, or raise `Stalled`."""
        times = wanted = outputs - self.begin
        if lacks_logarithm.any():
            times = np.union1d(wanted, np.linspace(0, wanted[-1], SIZE_CHECKS)[1:])
        points = self._integrate(unknowns, np.append(0, times))
        end = unknowns.state(points[-1].copy())
        if not np.isfinite(end.sizes).all():
            raise Stalled(times[-1], points[-1])
        sizes = unknowns.into_sizes(points[1:])
        if lacks_logarithm.any():
            self._warn_of_lost_sizes(state, sizes, lacks_logarithm, times)
            sizes = sizes[np.searchsorted(times, wanted)]
        return sizes, State.of(end.sizes, end.logarithms)

    def _integrate(self, unknowns: Unknowns, times: np.ndarray) -> np.ndarray:
        """The unknowns at `times`. These start at 0, where floats can tell short steps apart."""
        solver, switches = self.solver, self.solver.equations.switches
        derivatives_at = unknowns.right_hand_side(self.rates, self.values)
        first, last = inside(self.begin, self.end)

        def right_hand_side(elapsed: float, point: np.ndarray) -> Any:
            t = self.begin + elapsed
            if not first <= t <= last:
                t = min(max(t, first), last)
            derivatives = derivatives_at(t, point)
            return derivatives if solver.inflow is None else solver.inflow + derivatives

        period = switches.shortest_period(self.parameters, solver.stop)
        longest, check = times[-1], None
        if switches.in_states.formulas and solver.repeats < MOST_REPEATS:
            longest /= LEAST_CHECKED_STEPS
            span = self.begin, self.end
            check = StepCheck(switches, unknowns, self.values, span, solver.tolerance)
        relative = np.where(unknowns.is_logarithm, LOGARITHM_TOLERANCE, 1.0)
        absolute = np.where(unknowns.is_logarithm, 1.0, solver.small)
        system = OdeSystem(
            right_hand_side,
            width=len(relative),
            rtol=solver.tolerance * relative.ravel(),
            atol=solver.tolerance * absolute.ravel(),
            first_step=FIRST_STEP * self.unit,
            max_step=min(period / STEPS_PER_PERIOD, longest),
        )
        if self.watched:
            return self.watched.solve_unless_crossed(system, unknowns, self.begin, times, check)
        points = solve_system(system, unknowns.start, times, check)
        if check:
            check.finish(system, times[-1], points[-1])
        return points

    def _warn_of_lost_sizes(
        self, start: State, sizes: np.ndarray, among: np.ndarray, times: np.ndarray
    ) -> None:
        """Warn of each state that had a size, and then fell below the integrator's error."""
        error = ERROR_PER_TOLERANCE * self.solver.tolerance * self.solver.small
        had_size = np.maximum.accumulate(sizes > error) | (start.factor > 0)
        lost = had_size & (np.abs(sizes) < error) & among
        if lost.any() and sizes.shape[2] > 1:
            raise SolveError("A run of this batch needs to be solved alone.")
        for row in np.flatnonzero(lost.any(axis=0)):
            name, when = self.model.states[row].name, self.begin + times[lost[:, row].argmax()]
            self.solver.warnings.setdefault(
                name,
                f"{name} becomes too small to follow by t = {when:.3g}, so a later rise from "
                "there may be missed or mistimed.",
            )
