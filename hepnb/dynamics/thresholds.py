"""Switches that depend on the states, such as if(I > 100, b1, b0)."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from hepnb.dynamics.compiled_formulas import of_run
from hepnb.dynamics.switches import Switches, inside
from hepnb.dynamics.troughs import State
from hepnb.dynamics.unknowns import Unknowns
from hepnb.modelling.errors import SolveError, quote
from hepnb.modelling.formulas import write_formula

PAST = 1e-11  # a crossing counts once it is this far past, beside the two sides: not by rounding
# A switch chatters if it flips this often within this share of the time so far.
CHATTER_FLIPS, CHATTER_SPAN = 10, 1e-4


class Crossing(Exception):
    """At `time`, the threshold with the number `which` is crossed."""

    def __init__(self, time: float, which: int) -> None:
        self.time, self.which = time, which


class Thresholds:
    """The side of each threshold that one run is on: +1 where the condition holds, else -1."""

    def __init__(
        self, switches: Switches, values: Sequence[Any], begin: float, end: float, state: State
    ) -> None:
        self.switches, self.values = switches, of_run(values, 0)
        self.conditions = switches.thresholds
        self._first, self._last = inside(begin, end)
        self._unit = min(end - begin, 1)
        self._flips: list[list[float]] = [[] for _ in self.conditions]
        self.sides = [1.0] * len(self.conditions)
        self._update_sides(begin, state, np.full(len(self.sides), np.nan))

    def _update_sides(self, t: float, state: State, known: np.ndarray) -> None:
        """Choose again wherever a gap is not the known one, as when it holds a flipped switch."""
        for i, when in enumerate(self.conditions):  # each comes after those inside it
            gap = self._gaps(t, state)[0][i]
            if gap != known[i]:
                holds = gap >= 0 if when.rel_op in ("<=", ">=") else gap > 0
                self.sides[i] = 1.0 if holds else -1.0

    def margins(self, begin: float, unknowns: Unknowns) -> Callable[[np.ndarray, float], Any]:
        """A function of the unknowns and the time since `begin`: negative for each crossed one."""
        # Just after a crossing, the solver's error may leave the run a little short of it.
        short = np.minimum(self.sides * self._gaps(begin, unknowns.state(unknowns.start))[0], 0)

        def margins(point: np.ndarray, elapsed: float) -> np.ndarray:
            gaps, scales = self._gaps(begin + elapsed, unknowns.state(point))
            return self.sides * gaps - short + PAST * scales + np.finfo(float).tiny

        return margins

    def flip(self, crossing: Crossing, state: State) -> None:
        """Change sides, unless the run is caught between the two."""
        before = self._gaps(crossing.time, state)[0]
        self.sides[crossing.which] *= -1
        self._update_sides(crossing.time, state, before)
        flips = self._flips[crossing.which]
        flips.append(crossing.time)
        if len(flips) < CHATTER_FLIPS:
            return
        if flips[-1] - flips[-CHATTER_FLIPS] < CHATTER_SPAN * max(flips[-1], self._unit):
            raise SolveError(
                f"From t = {flips[-CHATTER_FLIPS]:.6g} the switch "
                f"{quote(write_formula(self.conditions[crossing.which]))} flips back and forth "
                "without end, as each side drives the run to the other. Make it gradual, with "
                "tanh for example."
            )

    def _gaps(self, t: float, state: State) -> tuple[np.ndarray, np.ndarray]:
        """By how much each condition holds, and the size of its two sides."""
        t, width = min(max(t, self._first), self._last), len(self.switches.model.states)
        # A state too small for a float is still above 0.
        floor = np.where(state.exponent < 0, np.finfo(float).tiny, -np.inf)
        sizes = np.maximum(state.sizes, floor)[:width, 0].tolist()
        values = [*self.values, *self.sides]
        greater = np.array(self.switches.greater.for_run(t, sizes, values))
        lesser = np.array(self.switches.lesser.for_run(t, sizes, values))
        return greater - lesser, np.abs(greater) + np.abs(lesser)
