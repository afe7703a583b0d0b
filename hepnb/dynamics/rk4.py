"""Solve a run by the classical Runge–Kutta method, which several papers use."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from hepnb.dynamics.compiled_formulas import formulas_of, of_run
from hepnb.dynamics.failures import explain
from hepnb.dynamics.switches import inside
from hepnb.dynamics.tiny_sizes import State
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
    """As `Solver.advance`, for one run. The steps are shortened evenly to end at each time."""
    rates = formulas_of(model, tuple(model.rates.values()))
    parameters, y = of_run(values, 0), state.sizes[:, 0]
    first, last = inside(begin, float(times[-1]))

    def right_hand_side(t: float, sizes: np.ndarray) -> np.ndarray:
        derivatives = rates.for_run(min(max(t, first), last), sizes.tolist(), parameters)
        if not math.isfinite(sum(derivatives)):
            cause = explain(model, t, sizes, state.sizes[:, 0], parameters)
            raise SolveError(f"{cause} If the step of RK4 is to blame, shorten it.")
        return np.array(derivatives, dtype=float)

    rows = []
    for end in times.tolist():
        # A rounding error in the times must not add a step, so the quotient is rounded first.
        count = max(1, math.ceil(round((end - begin) / step, 9)))
        h = (end - begin) / count
        for i in range(count):
            t = begin + h * i
            k1 = right_hand_side(t, y)
            k2 = right_hand_side(t + h / 2, y + h / 2 * k1)
            k3 = right_hand_side(t + h / 2, y + h / 2 * k2)
            k4 = right_hand_side(t + h, y + h * k3)
            y = y + h / 6 * (k1 + 2 * (k2 + k3) + k4)
        rows.append(y[:, None])
        begin = end
    return np.array(rows), State.of(rows[-1])
