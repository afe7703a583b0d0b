"""The steps of a stack of runs: explicit while that is cheap, and by LSODA from there on."""

from typing import Any

import numpy as np
from scipy.integrate import DOP853

from hepnb.dynamics.lsoda import RightHandSide, Stuck, lsoda

# Stiffness or a singularity shows as short steps. After the first few, LSODA takes over once the
# steps taken times the steps still needed pass this limit: the longer they last, the sooner.
FIRST_FEW, PATIENCE = 40, 200_000
LOOSER = 10  # the explicit method reaches LSODA's accuracy at this many times its tolerance


class _Explicit(DOP853):
    """Dormand and Prince's method, bounding the largest error where SciPy bounds the mean."""

    def _estimate_error_norm(self, K: np.ndarray, h: float, scale: np.ndarray) -> float:
        fifth = np.abs(self.E5 @ K / scale).max()
        third = np.abs(self.E3 @ K / scale).max()
        return h * fifth**2 / np.hypot(fifth, third / 10) if fifth else 0.0

    def interpolate(self, times: np.ndarray, out: np.ndarray) -> None:
        """SciPy's interpolant within the last step, as one matrix product for all the times."""
        interpolant = self.dense_output()
        x = (times - interpolant.t_old) / interpolant.h
        factors = np.where(np.arange(len(interpolant.F)) % 2, 1 - x[:, None], x[:, None])
        np.matmul(np.cumprod(factors, axis=1), interpolant.F, out=out)
        out += interpolant.y_old


def step_stack(
    slope: RightHandSide, start: np.ndarray, times: np.ndarray, width: int, **options: Any
) -> np.ndarray:
    """As `lsoda`, for unknowns that hold `width` variables, each with an entry for every run."""

    if not np.isfinite(start).all() or slope(start, times[0]) is None:
        raise Stuck(times[0], start)

    def slope_or_nan(now: float, point: np.ndarray) -> np.ndarray:
        found = slope(point, now)
        return np.full(len(point), np.nan) if found is None else found  # NaN shortens the step

    limits = {"first_step": options["h0"], "max_step": options["hmax"]}
    tolerances = {key: LOOSER * options[key] for key in ("rtol", "atol")}
    stepper = _Explicit(slope_or_nan, times[0], start, times[-1], **limits, **tolerances)
    points = np.empty((len(times), len(start)))
    points[0], filled, steps = start, 1, 0
    on_step = options["on_step"]
    while stepper.status == "running":
        stepper.step()
        if on_step:
            on_step(stepper.t, stepper.y, stepper.f if stepper.status == "finished" else None)
        steps += 1
        reached = int(np.searchsorted(times, stepper.t, side="right"))
        if reached > filled:
            stepper.interpolate(times[filled:reached], out=points[filled:reached])
            filled = reached
        if steps > FIRST_FEW and steps * (times[-1] - stepper.t) > PATIENCE * stepper.step_size:
            break
    if filled < len(times):
        rest = np.append(stepper.t, times[filled:])
        points[filled:] = _banded_lsoda(slope, stepper.y, rest, width, options)[1:]
    return points


def _banded_lsoda(
    slope: RightHandSide, start: np.ndarray, times: np.ndarray, width: int, options: dict[str, Any]
) -> np.ndarray:
    """Laid out run by run, a stack has a banded Jacobian, so that stiff runs stay cheap."""
    by_run = np.arange(len(start)).reshape(width, -1).T.ravel()
    back = np.argsort(by_run)

    def slope_by_run(point: np.ndarray, now: float) -> np.ndarray | None:
        found = slope(point[back], now)
        return None if found is None else found[by_run]

    def on_step(now: float, point: np.ndarray, last_slope: np.ndarray | None = None) -> None:
        check(now, point[back], None if last_slope is None else last_slope[back])

    check = options["on_step"]
    options = options | {key: options[key][by_run] for key in ("rtol", "atol")}
    options["on_step"] = check and on_step
    try:
        points = lsoda(slope_by_run, start[by_run], times, ml=width - 1, mu=width - 1, **options)
    except Stuck as stuck:
        raise Stuck(stuck.time, stuck.point[back]) from None
    return points[:, back]
