"""Notice a step that may have passed over a window or a pulse in the states.

The solver's own error control sees a rate that has changed by the end of a step. It cannot see one
that rose and fell again within the step. For that to happen, a marker must turn near zero, or two
markers must change sign in one step.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from hepnb.dynamics.switches import Switches, inside
from hepnb.dynamics.unknowns import Unknowns
from hepnb.modelling.errors import SolveError

SAFETY = 2  # within a step, a marker may move this many times as fast as it does on average
NOISE = 100  # a state may be wrong by this many times the tolerance of one step
BATCH_OF_ONE, BATCH_OF_STACK = 1000, 20  # steps that are checked together, which is much quicker
LOOK_BACK = 1e-3  # of the last step: so short that the slope at its end still holds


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
        self.error = NOISE * tolerance
        self.batch = BATCH_OF_ONE if unknowns.count == 1 else BATCH_OF_STACK
        self.times: list[float] = []
        self.points: list[np.ndarray] = []

    def __call__(self, elapsed: float, point: np.ndarray, last_slope: Any = None) -> None:
        """Add the end of a step. A solve that goes back in time is starting again.

        The last step comes with its slope, which shows whether a marker has turned within it.
        """
        while self.times and self.times[-1] >= elapsed:
            del self.times[-1], self.points[-1]
        if last_slope is not None and self.times:
            back = LOOK_BACK * (elapsed - self.times[-1])
            self.times.append(elapsed - back)
            self.points.append(point - back * np.asarray(last_slope))
        self.times.append(elapsed)
        self.points.append(point)
        if last_slope is not None or len(self.times) == self.batch:
            self._check()
            del self.times[:-2], self.points[:-2]

    def _check(self) -> None:
        times = self.span[0] + np.array(self.times)
        sizes = self.unknowns.into_sizes(np.array(self.points)).swapaxes(0, 1)
        markers = self._markers(times, sizes)  # by marker, time and run
        # Each state is moved by another share, so that the errors do not cancel in x - y.
        moved = sizes * (1 + self.error * np.linspace(2, 3, len(sizes)))[:, None, None]
        noise = np.abs(self._markers(times * (1 + self.error), moved) - markers)
        changes = np.diff(markers, axis=1)
        harmless = np.maximum(noise[:, 1:], self.switches.harmless_changes[:, None, None])
        jumps = np.where(np.abs(changes) > harmless, np.abs(changes), 0)

        crosses = (jumps > 0) & (markers[:, 1:] * markers[:, :-1] < 0)
        turns = changes[:, 1:] * changes[:, :-1] <= 0
        steps = np.diff(self.times)[:, None]
        speeds = jumps / steps
        reach = np.maximum(speeds[:, 1:], speeds[:, :-1]) * np.maximum(steps[1:], steps[:-1])
        is_near_zero = np.abs(markers[:, 1:-1]) < SAFETY * reach
        doubtful = (crosses.sum(axis=0) > 1).any(axis=1)
        doubtful[:-1] |= (turns & is_near_zero).any(axis=(0, 2))
        if doubtful.any():
            step = doubtful.argmax()
            raise StepsTooLong(times[step], times[min(step + 2, len(times) - 1)])

    def _markers(self, times: np.ndarray, sizes: np.ndarray) -> np.ndarray:
        states = sizes[: len(self.switches.model.states)]
        times = times.clip(*inside(*self.span))[:, None]
        rows = self.switches.state_markers.on_arrays(times, states, self.values)
        return np.array([np.broadcast_to(row, sizes.shape[1:]) for row in rows])
