"""Locate the times at which a run crosses a threshold in the states, as in if(I > 100, b1, b0)."""

import sys
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np
from scipy.optimize import brentq

from hepnb.dynamics.compiled_formulas import of_run
from hepnb.dynamics.integrators import OdeSystem, solve_system
from hepnb.dynamics.log_scale_states import State
from hepnb.dynamics.missed_pulses import StepCheck
from hepnb.dynamics.right_hand_side import Unknowns
from hepnb.dynamics.switches import Switches, inside
from hepnb.modelling.errors import SolveError, quote
from hepnb.modelling.formulas import write_formula

# A threshold counts as crossed when the run is past it by this share of the two sides of the
# inequality. Otherwise the integrator's error alone could flip the switch.
CROSSING_MARGIN = 1e-11
# A switch chatters if it flips this many times within this share of the time so far. Each side
# then drives the run to the other, and the solve would never end.
CHATTER_FLIPS, CHATTER_SPAN = 10, 1e-4


class Crossing(Exception):
    """At `time`, the threshold with the number `which` is crossed."""

    def __init__(self, time: float, which: int) -> None:
        self.time, self.which = time, which


class _StepCrosses(Exception):
    """The last step ended beyond a threshold, so the integrator must stop."""


class Thresholds:
    """The side of each threshold that one run is on: +1 where the condition holds, else -1."""

    def __init__(
        self, switches: Switches, values: Sequence[Any], begin: float, end: float, state: State
    ) -> None:
        self.switches, self.values = switches, of_run(values, 0)
        self._first, self._last = inside(begin, end)
        self._unit = min(end - begin, 1)
        self._flips: list[list[float]] = [[] for _ in switches.thresholds]
        self.sides = [1.0] * len(self._flips)
        self._update_sides(begin, state, np.full(len(self.sides), np.nan))

    def solve_unless_crossed(
        self,
        system: OdeSystem,
        unknowns: Unknowns,
        begin: float,
        times: np.ndarray,
        check: StepCheck | None,
    ) -> np.ndarray:
        """The unknowns at `times` since `begin`. If a threshold is crossed, raise `Crossing`."""
        # Just after a crossing, the integrator's error may leave the run a little short of it.
        short = np.minimum(self.sides * self._gaps(begin, unknowns.state(unknowns.start))[0], 0)
        steps = [(0.0, unknowns.start)]  # the ends of the last two steps

        def margins(elapsed: float, point: np.ndarray) -> np.ndarray:
            """A number for each threshold, which is negative when it has been crossed."""
            gaps, scales = self._gaps(begin + elapsed, unknowns.state(point))
            return self.sides * gaps - short + CROSSING_MARGIN * scales + sys.float_info.min

        def on_step(elapsed: float, point: np.ndarray) -> None:
            steps[:] = steps[-1], (elapsed, point)
            if check:
                check(elapsed, point)
            if (margins(elapsed, point) < 0).any():
                raise _StepCrosses

        def margin_in_last_step(elapsed: float, which: int) -> float:
            before, point = steps[0]
            if elapsed > before:
                point = solve_system(system, point, np.array([before, elapsed]))[-1]
            return margins(elapsed, point)[which]

        with suppress(_StepCrosses):
            points = solve_system(system, unknowns.start, times, on_step)
            on_step(times[-1], points[-1])
        (before, _), (after, point) = steps
        if check:
            check.finish(system, after, point)
        crossings = []
        for which in np.flatnonzero(margins(after, point) < 0).tolist():
            time = after
            if margin_in_last_step(before, which) >= 0 > margin_in_last_step(after, which):
                precision = system.rtol.min() * (after - before)
                time = brentq(margin_in_last_step, before, after, which, precision, disp=False)
            crossings.append((begin + time, which))
        if crossings:
            raise Crossing(*min(crossings))
        return points

    def flip(self, crossing: Crossing, state: State) -> None:
        """Change to the other side of a threshold, or raise `SolveError` if it chatters."""
        before = self._gaps(crossing.time, state)[0]
        self.sides[crossing.which] *= -1
        self._update_sides(crossing.time, state, before)
        flips = self._flips[crossing.which]
        flips.append(crossing.time)
        if len(flips) < CHATTER_FLIPS:
            return
        since = flips[-CHATTER_FLIPS]
        if crossing.time - since < CHATTER_SPAN * max(crossing.time, self._unit):
            condition = write_formula(self.switches.thresholds[crossing.which])
            raise SolveError(
                f"From t = {since:.6g} the switch {quote(condition)} flips back and forth "
                "without end, as each side drives the run to the other. Make it gradual, with "
                "tanh for example."
            )

    def _update_sides(self, t: float, state: State, known: np.ndarray) -> None:
        """Choose the side again wherever the gap is not the `known` one.

        That happens when a condition contains another that has just flipped. The inner conditions
        come first in the list, so one pass is enough.
        """
        for i, condition in enumerate(self.switches.thresholds):
            gap = self._gaps(t, state)[0][i]
            if gap != known[i]:
                holds = gap >= 0 if condition.rel_op in ("<=", ">=") else gap > 0
                self.sides[i] = 1.0 if holds else -1.0

    def _gaps(self, t: float, state: State) -> tuple[np.ndarray, np.ndarray]:
        """By how much each condition holds, and the size of the two sides of its inequality."""
        t, width = min(max(t, self._first), self._last), len(self.switches.model.states)
        # A state that is too small for a float is still above 0.
        floor = np.where(state.exponent < 0, sys.float_info.min, -np.inf)
        sizes = np.maximum(state.sizes, floor)[:width, 0].tolist()
        values = [*self.values, *self.sides]
        greater = np.array(self.switches.greater.for_run(t, sizes, values))
        lesser = np.array(self.switches.lesser.for_run(t, sizes, values))
        return greater - lesser, np.abs(greater) + np.abs(lesser)
