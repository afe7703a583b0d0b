"""Notice a step that may have passed over a window or a pulse in the states.

The integrator's error control sees a rate that has changed by the end of a step. It cannot see one
that rose and fell again within the step. For that to happen, a switching function (see
`switches.py`) must turn near zero, or two of them must change sign in one step.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from hepnb.dynamics.integrators import OdeSystem
from hepnb.dynamics.right_hand_side import Unknowns
from hepnb.dynamics.switches import Switches, inside
from hepnb.modelling.errors import SolveError

# The error of a solution is taken to be at most this many times the tolerance of one step, because
# the errors of the steps add up. A change smaller than that is no evidence of anything.
ERROR_PER_TOLERANCE = 100
# Within a step, a switching function may move this many times as fast as it does on average. A
# parabola does so, and with a smaller number its zeros could be missed.
SPEED_FACTOR = 2
# This many steps are checked together, which is much quicker than one at a time. For a batch the
# number is smaller, because its steps take much memory and are costly to solve again.
STEPS_PER_CHECK, BATCH_STEPS_PER_CHECK = 1000, 20
# A turn in the last step has no later step to reveal it. So a point is added before the end, at
# this share of the step, which is so near that the derivative at the end gives its value.
EXTRA_POINT_SHARE = 1e-3


class StepsTooLong(SolveError):
    """The time from `begin` to `end` must be solved again with shorter steps."""

    def __init__(self, begin: float, end: float) -> None:
        super().__init__(
            f"A window or pulse in the states may have been missed from t = {begin:.6g} on, "
            "because there are too many to check. Write it in t, or shorten the run."
        )
        self.begin, self.end = begin, end


class StepCheck:
    """Collects the steps of one solve, and raises `StepsTooLong` at the first doubtful one."""

    def __init__(
        self,
        switches: Switches,
        unknowns: Unknowns,
        values: Sequence[Any],
        span: tuple[float, float],
        tolerance: float,
    ) -> None:
        self.switches, self.unknowns, self.values, self.span = switches, unknowns, values, span
        self.error = ERROR_PER_TOLERANCE * tolerance
        self.capacity = STEPS_PER_CHECK if unknowns.shape[1] == 1 else BATCH_STEPS_PER_CHECK
        self.times: list[float] = []
        self.points: list[np.ndarray] = []

    def __call__(self, elapsed: float, point: np.ndarray) -> None:
        """Add the end of a step. If it is not the latest, the solve has started again."""
        while self.times and self.times[-1] >= elapsed:
            del self.times[-1], self.points[-1]
        if len(self.times) == self.capacity:
            self._check()
            del self.times[:-2], self.points[:-2]
        self.times.append(elapsed)
        self.points.append(point)

    def finish(self, system: OdeSystem, elapsed: float, point: np.ndarray) -> None:
        """Add the end of the last step, and check the steps that have not been checked."""
        self(elapsed, point)
        if len(self.times) > 1:
            back = EXTRA_POINT_SHARE * (elapsed - self.times[-2])
            derivative = np.asarray(system.right_hand_side(elapsed, point))
            self.times.insert(-1, elapsed - back)
            self.points.insert(-1, point - back * derivative)
            self._check()

    def _check(self) -> None:
        times = self.span[0] + np.array(self.times)
        sizes = self.unknowns.into_sizes(np.array(self.points)).swapaxes(0, 1)
        values = self._switching_functions(times, sizes)
        # The error of each function is found by moving the states by their own errors. Each state
        # is moved by a different share, so that the errors do not cancel in x - y.
        moved = sizes * (1 + self.error * np.linspace(2, 3, len(sizes)))[:, None, None]
        errors = np.abs(self._switching_functions(times * (1 + self.error), moved) - values)
        changes = np.diff(values, axis=1)
        harmless = np.maximum(errors[:, 1:], self.switches.harmless_changes[:, None, None])
        distances = np.where(np.abs(changes) > harmless, np.abs(changes), 0)

        crosses = (distances > 0) & (values[:, 1:] * values[:, :-1] < 0)
        turns = changes[:, 1:] * changes[:, :-1] <= 0
        steps = np.diff(self.times)[:, None]
        speeds = distances / steps
        reach = np.maximum(speeds[:, 1:], speeds[:, :-1]) * np.maximum(steps[1:], steps[:-1])
        is_near_zero = np.abs(values[:, 1:-1]) < SPEED_FACTOR * reach
        doubtful = (crosses.sum(axis=0) > 1).any(axis=1)
        doubtful[:-1] |= (turns & is_near_zero).any(axis=(0, 2))
        if doubtful.any():
            step = doubtful.argmax()
            raise StepsTooLong(times[step], times[min(step + 2, len(times) - 1)])

    def _switching_functions(self, times: np.ndarray, sizes: np.ndarray) -> np.ndarray:
        """The values of the switching functions, as (function, time, run)."""
        states = sizes[: len(self.switches.model.states)]
        times = times.clip(*inside(*self.span))[:, None]
        return self.switches.in_states.as_array(times, states, self.values, sizes.shape[1:])
