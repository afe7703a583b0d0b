"""Carry one run, or a stack of runs, across a leg: a span of time with no switch inside.

LSODA does the steps. A state that could sink into a trough is solved for by its logarithm, so it
keeps its relative accuracy at any depth. If it turns out to reach zero, the leg is solved again
with that state plain, and then it may go negative.
"""

import math
from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from hepnb.dynamics.compiled_formulas import of_run
from hepnb.dynamics.equations import Equations
from hepnb.dynamics.failures import explain
from hepnb.dynamics.lsoda import Stuck, first_crossing, lsoda
from hepnb.dynamics.stack_steps import step_stack
from hepnb.dynamics.switches import inside
from hepnb.dynamics.thresholds import Crossing, Thresholds
from hepnb.dynamics.troughs import DEEP, PLAIN, State, state_from
from hepnb.dynamics.unknowns import Unknowns
from hepnb.dynamics.windows import StepCheck, StepsTooLong
from hepnb.modelling.errors import SolveError

# These two are shares of the leg, or of one unit of time if that is shorter.
FIRST_STEP = 1e-7  # so short that a pulse at the start of the leg is seen
WARM_UP = 1e-3  # an empty state has no logarithm, so it fills for this long as a plain number
SMALL = 1e-4  # a plain state has relative accuracy down to this share of the least initial state
LOG_TOLERANCE = 0.1  # of the tolerance, relative to a logarithm: deep down it can be no finer
STEPS_PER_PERIOD = 8  # at least, so that no step spans a whole season
PLUNGE = 1e6  # a logarithm that would fall this far in the time so far is heading for zero
CHECKPOINTS = 64  # times at which a plain state is looked at, to see whether it sank out of reach
LOST = 100  # a plain state under this many times its absolute tolerance is mostly error
STEPS_WITH_MARKERS = 16  # at least, so that steps which are solved again become much shorter
MOST_REPEATS = 3000  # of steps that were too long, in one run: more would take minutes
MOST_REPEATS_OF_STACK = 20  # a stack that needs more is split: a repeat may serve one run only
FINER = 1e-8  # the absolute tolerance shrinks by this factor, so that a tiny inflow is followed

Solved = tuple[np.ndarray, State]  # the sizes as (time, variable, run), and the last state


def least_size(start: np.ndarray) -> np.ndarray:
    """Each run's least initial state that is not empty, or 1 if that is less."""
    return np.where(start > 0, start, 1.0).min(axis=0).clip(PLAIN, 1.0)


class Solver:
    """LSODA at a relative `tolerance`, for runs that go from `start` to the time `stop`.

    With `tiny_inflow`, each state that feeds something gains its absolute tolerance over the run.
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
        self.small = np.tile(SMALL * least_size(start), (len(equations.variables), 1))
        self.doubts: dict[str, str] = {}  # sentences, by the state or the matter in doubt
        self.repeats, self.logarithms, self.inflow = 0, logarithms, None
        if tiny_inflow:
            self.inflow = (tolerance / stop * self.small * equations.feeds).ravel()
            self.small *= FINER

    def advance(
        self, state: State, values: Sequence[Any], begin: float, times: np.ndarray
    ) -> Solved:
        """Solve up to the last of `times`.

        The solver restarts wherever a state crosses a threshold, and around steps that were too
        long to show a window or a pulse.
        """
        switches, thresholds = self.equations.switches, None
        if switches.thresholds:
            thresholds = Thresholds(switches, values, begin, times[-1], state)
        pieces: list[np.ndarray] = []
        stops: list[tuple[float, Crossing | None]] = [(times[-1], None)]  # the nearest is last
        while stops:
            end, crossing = stops[-1]
            held = [*values, *thresholds.sides] if thresholds else values
            watched = None if crossing else thresholds
            early = np.union1d(times[times <= end], end)
            try:
                if end > begin:
                    sizes, state = self._advance_smoothly(state, held, begin, early, watched)
                    pieces.append(sizes[: np.count_nonzero(times <= end)])
                    begin, times = end, times[times > end]
            except Crossing as found:
                stops.append((min(found.time, end), found))
            except StepsTooLong as steps:
                self.repeats += 1
                if self.repeats == MOST_REPEATS_OF_STACK and state.factor.shape[1] > 1:
                    raise
                if self.repeats == MOST_REPEATS:
                    self.doubts["windows"] = str(steps)
                if crossing:
                    stops.pop()  # the shorter steps may move it, so it will be located again
                stops += [(min(steps.end, end), None), (min(steps.begin, end), None)]
            else:
                stops.pop()
                if thresholds and crossing:
                    thresholds.flip(crossing, state)
        return (np.concatenate(pieces) if len(pieces) > 1 else pieces[0]), state

    def _advance_smoothly(
        self,
        state: State,
        values: Sequence[Any],
        begin: float,
        times: np.ndarray,
        watched: Thresholds | None,
    ) -> Solved:
        leg = Segment(self, values, begin, times[-1], watched)
        may_sink = self.equations.feeds & ~leg.has_source() & self.logarithms
        empty = may_sink & (leg.filled(state, may_sink).logarithms > state.logarithms)
        warm = begin + WARM_UP * leg.unit
        if not empty.any() or warm == begin:
            return leg.solve(state, may_sink, times)
        early = np.append(times[times <= warm], warm)
        sizes, state = Segment(self, values, begin, warm, watched).solve(
            state, may_sink & ~empty, early
        )
        rest = Segment(self, values, warm, times[-1], watched)
        later, state = rest.solve(leg.filled(state, may_sink), may_sink, times[times > warm])
        return (np.concatenate([sizes[:-1], later]) if len(early) > 1 else later), state


class Segment:
    """The equations from `begin` to `end`. It raises `Crossing` at a `watched` threshold."""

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
        self.begin, self.unit = float(begin), float(min(end - begin, 1))
        self.first, self.last = inside(self.begin, float(end))
        self.parameters = values[: len(self.model.parameters)]  # without the sides of thresholds

    def has_source(self) -> np.ndarray:
        """Which states gain or lose even when all are empty? These cannot sink out of reach."""
        nearly_none = np.full(self.solver.small.shape, DEEP)
        first = self.rates.for_runs(self.first, nearly_none, self.values)
        last = self.rates.for_runs(self.last, nearly_none, self.values)
        return np.minimum(np.abs(first), np.abs(last)) * self.unit > self.solver.small

    def filled(self, state: State, among: np.ndarray) -> State:
        """The state, with the warm-up's inflow in place of any size that is negligible beside it.

        Before the warm-up, this shows which states need one. After it, this gives a size to
        whatever filled too little for LSODA to notice.
        """
        span = WARM_UP * self.unit
        for _ in state.factor:  # each pass reaches one state further down a chain
            rates = state_from(self.rates, self.begin + span, state, self.values)
            inflow = rates.logarithms + math.log(span)
            empty = among & (inflow + math.log(WARM_UP) > state.logarithms)
            if not empty.any():
                break
            logarithms = np.where(empty, inflow, state.logarithms)
            state = State.of(np.where(empty, np.exp(inflow), state.sizes), logarithms)
        return state

    def solve(self, state: State, may_sink: np.ndarray, times: np.ndarray) -> Solved:
        """Try logarithms for all that may sink, and give up as few of them as need be."""
        logged = may_sink & (state.factor > 0)
        while True:
            unknowns = Unknowns(state, logged)
            try:
                return self._attempt(state, unknowns, may_sink & ~logged, times - self.begin)
            except Stuck as stuck:
                now = max(self.begin + stuck.time, self.first)
                sizes = unknowns.state(stuck.point).sizes
                slopes = self.rates.for_runs(now, sizes, self.values) / sizes
                plunging = (logged & (slopes * stuck.time < -PLUNGE)).any(axis=1, keepdims=True)
                if plunging.any():
                    logged, may_sink = logged & ~plunging, may_sink & ~plunging
                elif unknowns.count > 1:
                    raise
                elif logged.any():
                    logged = np.zeros_like(logged)
                else:
                    values = of_run(self.parameters, 0)
                    cause = explain(self.model, now, sizes[:, 0], state.sizes[:, 0], values)
                    raise SolveError(cause) from None

    def _attempt(
        self, state: State, unknowns: Unknowns, unsure: np.ndarray, wanted: np.ndarray
    ) -> Solved:
        """One solve. LSODA's clock starts at 0, where floats can tell the shortest steps apart."""
        slope_at = unknowns.slope(self.rates, self.values)
        begin, first, last = self.begin, self.first, self.last
        inflow = self.solver.inflow

        def slope(point: np.ndarray, elapsed: float) -> Any:
            t = begin + elapsed
            found = slope_at(point, first if t < first else last if t > last else t)
            return found if inflow is None or found is None else inflow + found

        options = self._options(unknowns, wanted[-1])
        if self.watched:
            margins = self.watched.margins(begin, unknowns)
            if found := first_crossing(slope, unknowns.start, wanted[-1], margins, **options):
                raise Crossing(begin + found[0], found[1])
        spans = wanted
        if unsure.any():
            spans = np.union1d(wanted, np.linspace(0, wanted[-1], CHECKPOINTS)[1:])
        step = lsoda if unknowns.count == 1 else partial(step_stack, width=unknowns.width)
        points = step(slope, unknowns.start, np.append(0, spans), **options)[1:]
        end = unknowns.state(points[-1].copy())
        if not np.isfinite(end.sizes).all():
            raise Stuck(spans[-1], points[-1])
        sizes = unknowns.into_sizes(points)
        if unsure.any():
            self._note_lost_troughs(state, sizes, unsure, spans)
            sizes = sizes[np.searchsorted(spans, wanted)]
        return sizes, State.of(end.sizes, end.logarithms)

    def _options(self, unknowns: Unknowns, length: float) -> dict[str, Any]:
        solver, switches, logged = self.solver, self.solver.equations.switches, unknowns.logged
        period = switches.shortest_period(self.parameters, solver.stop)
        check = None
        if switches.state_markers.formulas and solver.repeats < MOST_REPEATS:
            span = self.begin, self.begin + length
            check = StepCheck(switches, unknowns, self.values, span, solver.tolerance)
            length /= STEPS_WITH_MARKERS
        return {
            "rtol": solver.tolerance * np.where(logged, LOG_TOLERANCE, 1.0).ravel(),
            "atol": solver.tolerance * np.where(logged, 1.0, solver.small).ravel(),
            "h0": FIRST_STEP * self.unit,
            "hmax": min(period / STEPS_PER_PERIOD, length),
            "on_step": check,
        }

    def _note_lost_troughs(
        self, state: State, sizes: np.ndarray, unsure: np.ndarray, spans: np.ndarray
    ) -> None:
        """Note each plain state that had a size, and then sank to the solver's own error."""
        error = LOST * self.solver.tolerance * self.solver.small
        was_there = np.maximum.accumulate(sizes > error) | (state.factor > 0)
        lost = was_there & (np.abs(sizes) < error) & unsure
        if lost.any() and sizes.shape[2] > 1:
            raise SolveError("A run of this stack needs to be solved alone.")
        for row in np.flatnonzero(lost[:, :, 0].any(axis=0)):
            name, when = self.model.states[row].name, self.begin + spans[lost[:, row, 0].argmax()]
            self.solver.doubts.setdefault(
                name,
                f"{name} becomes too small to follow by t = {when:.3g}, so a later rise from "
                "there may be missed or mistimed.",
            )
