"""Run SciPy's integrators on a system of ODEs, and stop them when they make no progress.

One run is integrated by LSODA. A batch of runs is integrated by the explicit method DOP853, which
is quicker for a large system, and by LSODA from the time at which it becomes stiff.
"""

import math
import threading
import warnings
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy
from scipy.integrate import DOP853, ODEintWarning, odeint

from hepnb.modelling.errors import SolveError

# `_LargestErrorDOP853` relies on private parts of SciPy, which are known for these versions. Any
# other version gets SciPy's own DOP853 with a smaller tolerance, which is safe but slower.
KNOWN_SCIPY = ("1.15.", "1.16.", "1.17.", "1.18.")
# DOP853 is as accurate as LSODA when its tolerance is this many times LSODA's. With the same
# tolerance it would take more steps than the result needs.
EXPLICIT_TOLERANCE_FACTOR = 10.0
# Stiffness or a singularity makes explicit steps short. LSODA takes over when the steps taken,
# times the steps still needed at the present length, exceed the second number. The first steps
# are always short, so the test begins only after the first number of steps.
FIRST_EXPLICIT_STEPS, STIFFNESS_LIMIT = 40, 200_000
# LSODA's progress is checked after each this many evaluations of the right-hand side. Its own
# limit on steps is of no use, because that limit applies between two output times.
CHECK_INTERVAL = 1000
# LSODA has stalled if the last so many evaluations cover less than this share of the time so far.
# The first pair finds a singularity quickly, and the second finds steps that are merely too short.
STALL_LIMITS = {CHECK_INTERVAL: 1e-10, 10_000: 1e-3}
# It has also stalled if so many evaluations in all cover less than this share of the whole time.
# Such a solve would need hours.
MANY_EVALUATIONS, LEAST_PROGRESS = 200_000, 1e-3
# Near an equilibrium LSODA sometimes fails to notice stiffness, and repeats one tiny step for
# ever. A slightly different tolerance cures this, so the tolerance is multiplied by each of these
# in turn. A repeated step counts as tiny if the solve would need over so many of them.
TOLERANCE_FACTORS, TOO_MANY_STEPS = (1.0, 0.6, 0.3), 10_000
# The relative step of a finite difference. Near the square root of the precision of a float, the
# errors of rounding and of truncation are both small.
DIFFERENCE_STEP = 1e-7
# LSODA would accept a step that contains NaN. It is given this derivative in place of one that
# has no value, so that it rejects the step and tries a shorter one.
HUGE_DERIVATIVE = 1e50
# That derivative is not huge for an unknown above this size, so there the solve ends at once.
HUGE_UNKNOWN = 1e40

# A failure is read from the solver's report. Catching its warning would not be safe in threads.
warnings.filterwarnings("ignore", category=ODEintWarning, module=__name__)
# Before SciPy 1.17, LSODA keeps its state in global variables, so threads must take turns.
_LSODA_LOCK = threading.Lock()

# A function of the time and the unknowns. Where it has no value, it gives NaN or infinity.
RightHandSide = Callable[[float, np.ndarray], Any]
# A function that is called with the time and the unknowns after each accepted step.
StepCallback = Callable[[float, np.ndarray], None]


@dataclass(frozen=True)
class OdeSystem:
    """A right-hand side, with the tolerance of each unknown and the limits on a step.

    The unknowns are `width` variables, one after another, each with an entry for every run.
    """

    right_hand_side: RightHandSide
    width: int
    rtol: np.ndarray
    atol: np.ndarray
    first_step: float
    max_step: float


class Stalled(SolveError):
    """The integrator got no further than `time`, where the unknowns were `point`."""

    def __init__(self, time: float, point: np.ndarray) -> None:
        super().__init__(f"The solver cannot get past t = {time:.6g}.")
        self.time, self.point = time, point


class _RepeatedStep(Exception):
    """LSODA repeats one step, which is far too short to reach the end."""


class _LargestErrorDOP853(DOP853):
    """DOP853 with a bound on the largest error of any unknown.

    SciPy bounds the root mean square, in which one hard run among thousands counts for little.
    """

    def _estimate_error_norm(self, K: np.ndarray, h: float, scale: np.ndarray) -> float:
        fifth = np.abs(self.E5 @ K / scale).max()
        third = np.abs(self.E3 @ K / scale).max()
        return h * fifth**2 / np.hypot(fifth, third / 10) if fifth else 0.0


def solve_system(
    system: OdeSystem, start: np.ndarray, times: np.ndarray, on_step: StepCallback | None = None
) -> np.ndarray:
    """A row of unknowns for each of `times`, the first of which is the time of `start`."""
    if not np.isfinite(start + system.right_hand_side(times[0], start)).all():
        raise Stalled(times[0], start)
    if len(start) == system.width:
        return _solve_by_lsoda(system, start, times, on_step)

    method, factor = _LargestErrorDOP853, EXPLICIT_TOLERANCE_FACTOR
    if not scipy.__version__.startswith(KNOWN_SCIPY):
        # The largest of n errors is at most √n times their root mean square.
        method, factor = DOP853, factor / math.sqrt(len(start))
    stepper = method(
        system.right_hand_side,
        times[0],
        start,
        times[-1],
        rtol=np.maximum(factor * system.rtol, 100 * math.ulp(1)),  # SciPy accepts no less
        atol=factor * system.atol,
        first_step=system.first_step,
        max_step=system.max_step,
    )
    points = np.empty((len(times), len(start)))
    points[0], filled, steps = start, 1, 0
    while stepper.status == "running":
        stepper.step()
        if on_step:
            on_step(stepper.t, stepper.y)
        reached = int(np.searchsorted(times, stepper.t, side="right"))
        if reached > filled:
            points[filled:reached] = stepper.dense_output()(times[filled:reached]).T
            filled = reached
        steps += 1
        remaining = times[-1] - stepper.t
        if steps > FIRST_EXPLICIT_STEPS and steps * remaining > STIFFNESS_LIMIT * stepper.step_size:
            break
    if filled < len(times):
        rest = np.append(stepper.t, times[filled:])
        points[filled:] = _solve_by_lsoda(system, stepper.y, rest, on_step)[1:]
    return points


def _solve_by_lsoda(
    system: OdeSystem, start: np.ndarray, times: np.ndarray, on_step: StepCallback | None
) -> np.ndarray:
    """Solve by LSODA, and again with another tolerance if it repeats a tiny step."""
    tiny_step = min(times[-1] / TOO_MANY_STEPS, system.max_step / 2)
    for factor in TOLERANCE_FACTORS[:-1]:
        with suppress(_RepeatedStep):
            return _Lsoda(system, start, times, on_step, tiny_step).solve(factor)
    return _Lsoda(system, start, times, on_step, 0).solve(TOLERANCE_FACTORS[-1])


class _Lsoda:
    """One solve by `odeint`, whose progress is seen from its calls of the right-hand side.

    LSODA is given the unknowns run by run. The Jacobian of a batch is then banded, so that the
    work for stiff runs is in proportion to their number.
    """

    def __init__(
        self,
        system: OdeSystem,
        start: np.ndarray,
        times: np.ndarray,
        on_step: StepCallback | None,
        tiny_step: float,
    ) -> None:
        self.system, self.times, self.on_step, self.tiny_step = system, times, on_step, tiny_step
        self.by_run = np.arange(len(start)).reshape(system.width, -1).T.ravel()
        self.by_variable = np.argsort(self.by_run)
        self.ones = np.ones(len(start))  # a product with these is NumPy's quickest sum
        self.accepted = self.tried = start
        self.recent_times = deque([times[0]], max(STALL_LIMITS))
        self.evaluations = 0
        self.undefined: Stalled | None = None  # the last point that had no derivative

    def solve(self, tolerance_factor: float) -> np.ndarray:
        system = self.system
        with _LSODA_LOCK:
            points, report = odeint(
                self._derivative,
                self.accepted[self.by_run],
                self.times,
                Dfun=self._jacobian,
                ml=system.width - 1,
                mu=system.width - 1,
                rtol=tolerance_factor * system.rtol[self.by_run],
                atol=tolerance_factor * system.atol[self.by_run],
                h0=max(system.first_step, math.ulp(self.times[0])),  # a step must change the time
                hmax=system.max_step,
                tcrit=self.times[-1:],
                mxstep=2**31 - 1,  # no limit
                mxhnil=1,  # before SciPy 1.17, LSODA prints this many warnings about short steps
                full_output=True,
                tfirst=True,
            )
        if report["message"] != "Integration successful.":
            raise self._stalled()
        return points.take(self.by_variable, axis=1)

    def _derivative(self, now: float, unknowns: np.ndarray) -> np.ndarray:
        before = self.recent_times[-1]
        if now > before:  # LSODA moves forward only from a step that it has accepted
            self.accepted = self.tried
            if self.on_step:
                self.on_step(before, self.accepted)
        self.tried = point = unknowns[self.by_variable]
        self.recent_times.append(now)
        self.evaluations += 1
        if self.evaluations % CHECK_INTERVAL == 0:
            self._check_progress(now)
        derivative = np.asarray(self.system.right_hand_side(now, point))
        if math.isfinite(derivative.dot(self.ones)):
            return derivative[self.by_run]
        self.undefined = Stalled(now, point)
        if now != before and np.abs(point).max() > HUGE_UNKNOWN:
            raise self.undefined
        return np.full(len(point), HUGE_DERIVATIVE)

    def _jacobian(self, now: float, unknowns: np.ndarray) -> np.ndarray:
        """The bands of the Jacobian, by differences in one variable of all runs at a time.

        LSODA's own differences grow with the derivative. At a trial point far from the solution
        they give so large a Jacobian that the step seems right, and is accepted.
        """
        system, width = self.system, self.system.width
        point = unknowns[self.by_variable]
        here = np.asarray(system.right_hand_side(now, point))
        # Each unknown is moved in proportion to the error that it is allowed.
        allowed = np.maximum(np.abs(point) * system.rtol, system.atol)
        moved = point + DIFFERENCE_STEP * allowed / system.rtol.max()
        # A state that rests at 0 gets no column. Rounding errors would enter it, and could start
        # an epidemic where there is no case.
        weights = ((point != 0) | (here != 0)) / (moved - point)
        bands = np.zeros((2 * width - 1, len(point)))
        for j, variable in enumerate(np.arange(len(point)).reshape(width, -1)):
            trial = point.copy()
            trial[variable] = moved[variable]
            change = (system.right_hand_side(now, trial) - here).reshape(width, -1)
            if np.isfinite(change).all():
                bands[width - 1 - j : 2 * width - 1 - j, j::width] = change * weights[variable]
        return bands

    def _check_progress(self, now: float) -> None:
        recent = np.array(self.recent_times)
        steps = np.diff(np.unique(recent[-CHECK_INTERVAL // 2 :]))
        if len(steps) and steps[0] < self.tiny_step and np.allclose(steps, steps[0], atol=0):
            raise _RepeatedStep
        if self.evaluations > MANY_EVALUATIONS and now < LEAST_PROGRESS * self.times[-1]:
            raise self._stalled()
        for count, share in STALL_LIMITS.items():
            if self.evaluations >= count and np.ptp(recent[-count:]) <= share * now:
                raise self._stalled()

    def _stalled(self) -> Stalled:
        """The point that had no derivative, if that was about now, or else the last good one."""
        now = self.recent_times[-1]
        if self.undefined and math.isclose(self.undefined.time, now, rel_tol=LEAST_PROGRESS):
            return self.undefined
        return Stalled(now, self.accepted)
