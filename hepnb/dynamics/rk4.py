"""Solve a run by the classical Runge–Kutta method, which several papers use."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from hepnb.dynamics.compiled_formulas import formulas_of, of_run
from hepnb.dynamics.log_scale_states import State
from hepnb.dynamics.switches import inside
from hepnb.dynamics.why_a_run_failed import explain
from hepnb.modelling.errors import SolveError
from hepnb.modelling.model import Model


def rk4(
    model: Model,
    step: float,
    state: State,
    values: Sequence[Any],
    begin: float,
    times: np.ndarray,
) -> tuple[np.ndarray, State]:
    """As `Solver.advance`, for one run. The steps are shortened evenly to end at each time.

    The sizes are kept in lists, which for one run are quicker than arrays.
    """
    rates = formulas_of(model, tuple(model.rates.values()))
    parameters, y = of_run(values, 0), state.sizes[:, 0].tolist()
    first, last = inside(begin, float(times[-1]))

    def right_hand_side(t: float, sizes: list[float]) -> list[float]:
        derivatives = rates.for_run(min(max(t, first), last), sizes, parameters)
        if not math.isfinite(sum(derivatives)):
            cause = explain(model, t, np.array(sizes), state.sizes[:, 0], parameters)
            raise SolveError(f"{cause} If the step of RK4 is to blame, shorten it.")
        return derivatives

    rows = []
    for end in times.tolist():
        # A rounding error in the times must not add a step, so the quotient is rounded first.
        count = max(1, math.ceil(round((end - begin) / step, 9)))
        h = (end - begin) / count
        for i in range(count):
            t = begin + h * i
            k1 = right_hand_side(t, y)
            k2 = right_hand_side(t + h / 2, _moved(y, h / 2, k1))
            k3 = right_hand_side(t + h / 2, _moved(y, h / 2, k2))
            k4 = right_hand_side(t + h, _moved(y, h, k3))
            total = [a + 2 * (b + c) + d for a, b, c, d in zip(k1, k2, k3, k4, strict=True)]
            y = _moved(y, h / 6, total)
        rows.append(np.array(y)[:, None])
        begin = end
    return np.array(rows), State.of(rows[-1])


def _moved(sizes: list[float], time: float, rates: list[float]) -> list[float]:
    return [size + time * rate for size, rate in zip(sizes, rates, strict=True)]
