"""SciPy's LSODA, with failures that are errors and say where they happened."""

import math
import threading
import warnings
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np
from scipy.integrate import LSODA, ODEintWarning, odeint
from scipy.optimize import brentq

from hepnb.modelling.errors import SolveError

# The solver is stuck when so many evaluations cover less than this share of the time so far: soon
# at a pole, and later where it creeps. LSODA's own limit would depend on the output times.
STUCK = ((1000, 1e-10), (10_000, 1e-3))
HOPELESS = (200_000, 1e-3)  # and when so many in all have covered less than this of the whole
BLOCK = STUCK[0][0]  # evaluations between two looks at the progress
NUDGE = 1e-7  # for differences: about the root of a float's precision
TOO_STEEP = 1e50  # stands in for a slope with no value, so that LSODA tries a shorter step
OVERFLOWING = 1e40  # beside a larger unknown that slope is not steep, so the solve ends at once
# Near an equilibrium LSODA now and then overlooks stiffness, and repeats one tiny step for ever.
# A slightly different tolerance gets it past.
RETRIES = (1.0, 0.6, 0.3)
TOO_MANY_STEPS = 10_000
NO_LIMIT = 2**31 - 1

# A failure is read from the solver's report. Catching its warning would not be safe in threads.
warnings.filterwarnings("ignore", category=ODEintWarning, module=__name__)
warnings.filterwarnings("ignore", message="lsoda: ", module="scipy.integrate")
# Before SciPy 1.17, LSODA keeps its state in global variables, so solves must take turns.
_ONE_AT_A_TIME = threading.Lock()

RightHandSide = Callable[
    [np.ndarray, float], Any
]  # of the unknowns and time; None where it has no value


class Stuck(SolveError):
    """The solver got no further than `time`. `point` is the last that it tried there."""

    def __init__(self, time: float, point: np.ndarray) -> None:
        super().__init__(f"The solver cannot get past t = {time:.6g}.")
        self.time, self.point = time, point


class _InARut(Exception):
    """LSODA repeats one step, far too short to reach the end."""


class _Watchdog:
    """Stands between LSODA and a slope, and stops a solve that is getting nowhere.

    It reports each accepted step to the option `on_step`, unless that is None.
    """

    def __init__(
        self, slope: RightHandSide, start: np.ndarray, end: float, options: dict[str, Any]
    ) -> None:
        self.slope, self.point, self.end = slope, start, end
        self.width = options.get("ml", len(start) - 1) + 1
        # Each unknown is nudged in proportion to the error that it is allowed.
        self.relative = options["rtol"] / np.max(options["rtol"])
        self.small = options["atol"] / np.max(options["rtol"])
        self.evaluations = 0
        self.visited: list[float] = []
        self.undefined: Stuck | None = None
        self.rut_step = 0.0  # a repeated step shorter than this is a rut
        self.on_step, self.tried = options["on_step"], start

    def __call__(self, point: np.ndarray, now: float) -> Any:
        if self.on_step:
            if self.visited and now > self.visited[-1]:  # LSODA goes on only from an accepted step
                self.on_step(self.visited[-1], self.tried)
            self.tried = point.copy()
        self.visited.append(now)
        if len(self.visited) % BLOCK == 0:
            self.point = point.copy()
            self._check_progress(now)
        found = self.slope(point, now)
        if found is None:
            self.undefined = Stuck(now, point.copy())
            is_new_step = self.visited[-2:-1] != [now]
            if len(self.visited) == 1 or (is_new_step and np.abs(point).max() > OVERFLOWING):
                raise self.undefined
            return np.full(len(point), TOO_STEEP)
        return found

    def jacobian(self, point: np.ndarray, now: float) -> np.ndarray:
        """By differences, nudging one unknown of every run at a time. A stack's is in bands.

        LSODA's own nudges grow with the slope. At a wild trial point they give a Jacobian so large
        that the step looks right, and is accepted.
        """
        width = self.width
        nudged = point + NUDGE * np.maximum(np.abs(point) * self.relative, self.small)
        blocks = np.zeros((width, len(point) // width, width))  # by column, run and row
        here = self.slope(point, now)
        # A state that rests at 0 gets no column. Rounding would leak into it, and could start an
        # epidemic where there is no case.
        before = np.asarray(here)
        weights = ((point != 0) | (before != 0)) / (nudged - point)
        for j in range(width if here is not None else 0):
            moved = point.copy()
            moved[j::width] = nudged[j::width]
            if (there := self.slope(moved, now)) is not None:
                blocks[j] = (there - before).reshape(-1, width) * weights[j::width, None]
        if len(point) == width:
            return blocks[:, 0].T
        bands = np.zeros((2 * width - 1, len(point)))
        for j in range(width):
            bands[width - 1 - j : 2 * width - 1 - j, j::width] = blocks[j].T
        return bands

    def finish(self, now: float, point: np.ndarray) -> None:
        if self.on_step:
            self.on_step(now, point, self.slope(point, now))

    def _check_progress(self, now: float) -> None:
        steps = np.diff(np.unique(self.visited[-BLOCK // 2 :]))
        if len(steps) and steps[0] < self.rut_step and np.allclose(steps, steps[0], atol=0):
            raise _InARut
        self.evaluations += BLOCK
        if self.evaluations > HOPELESS[0] and now < HOPELESS[1] * self.end:
            raise self.stuck()
        for count, share in STUCK:
            recent = self.visited[-count:]
            if len(recent) == count and np.ptp(recent) <= share * now:
                raise self.stuck()
        del self.visited[: -STUCK[-1][0]]

    def stuck(self) -> Stuck:
        """Where the slope had no value, if that was about now. Else the last point."""
        now = self.visited[-1] if self.visited else 0.0
        if self.undefined and math.isclose(self.undefined.time, now, rel_tol=STUCK[-1][1]):
            return self.undefined
        return Stuck(now, self.point)


def _out_of_ruts(
    solve: Callable[..., Any],
    slope: RightHandSide,
    start: np.ndarray,
    end: float,
    options: dict[str, Any],
) -> Any:
    """Call solve(watchdog, options), and again at another tolerance if it falls into a rut."""
    for scale in RETRIES:
        watchdog = _Watchdog(slope, start, end, options)
        if scale != RETRIES[-1]:
            watchdog.rut_step = min(end / TOO_MANY_STEPS, options.get("hmax", math.inf) / 2)
        tolerances = {key: scale * options[key] for key in ("rtol", "atol")}
        with _ONE_AT_A_TIME, suppress(_InARut), np.errstate(all="ignore"):
            return solve(watchdog, options | tolerances)


def lsoda(slope: RightHandSide, start: np.ndarray, times: np.ndarray, **options: Any) -> np.ndarray:
    """odeint's solution at `times`, or `Stuck`."""

    def solve(watchdog: _Watchdog, options: dict[str, Any]) -> np.ndarray:
        points, report = odeint(
            watchdog,
            start,
            times,
            Dfun=watchdog.jacobian,
            tcrit=times[-1:],
            mxstep=NO_LIMIT,
            mxhnil=1,  # before SciPy 1.17, LSODA prints this many warnings about short steps
            full_output=True,
            **{key: value for key, value in options.items() if key != "on_step"},
        )
        if report["message"] == "Integration successful.":
            watchdog.finish(times[-1], points[-1])
            return points
        short = np.flatnonzero(report["tcur"] < times[1:])  # the first of these is where it failed
        if len(short):
            watchdog.point = points[short[0] + 1]
        raise watchdog.stuck()

    return _out_of_ruts(solve, slope, start, times[-1], options)


def first_crossing(
    slope: RightHandSide, start: np.ndarray, end: float, margins: RightHandSide, **options: Any
) -> tuple[float, int] | None:
    """The first time up to `end` at which one of the margins turns negative, and which one."""

    def solve(watchdog: _Watchdog, options: dict[str, Any]) -> tuple[float, int] | None:
        limits = {"first_step": options["h0"], "max_step": options["hmax"]}
        tolerances = {"rtol": options["rtol"], "atol": options["atol"]}
        stepper = LSODA(
            lambda t, y: watchdog(y, t),
            0,
            start,
            end,
            jac=lambda t, y: watchdog.jacobian(y, t),
            **limits,
            **tolerances,
        )
        while stepper.status == "running":
            stepper.step()
            watchdog.point = stepper.y
            if stepper.status == "failed":
                raise watchdog.stuck()
            if (margins(stepper.y, stepper.t) < 0).any():
                watchdog.finish(stepper.t, stepper.y)
                return _locate(stepper, margins)
        watchdog.finish(stepper.t, stepper.y)
        return None

    return _out_of_ruts(solve, slope, start, end, options)


def _locate(stepper: LSODA, margins: RightHandSide) -> tuple[float, int]:
    """The first crossing inside the last step."""
    course = stepper.dense_output()

    def margin(t: float, which: int) -> float:
        return margins(course(t), t)[which]

    crossings = []
    for which in np.flatnonzero(margins(stepper.y, stepper.t) < 0).tolist():
        time = stepper.t_old
        if margin(stepper.t_old, which) > 0 > margin(stepper.t, which):
            step = stepper.t - stepper.t_old
            time = brentq(margin, stepper.t_old, stepper.t, (which,), math.ulp(step), disp=False)
        crossings.append((time, which))
    return min(crossings)
