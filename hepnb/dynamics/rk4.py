"""The classical Runge–Kutta method, which several papers use."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from hepnb.dynamics.compiled_formulas import formulas_of, of_run
from hepnb.dynamics.failures import explain
from hepnb.dynamics.switches import inside
from hepnb.dynamics.troughs import State
from hepnb.modelling.errors import SolveError
from hepnb.modelling.model import Model

SLACK = 1e-9  # a span that rounding makes this much over a whole number of steps needs no more


def rk4(
    model: Model,
    step: float,
    state: State,
    values: Sequence[Any],
    begin: float,
    times: np.ndarray,
) -> tuple[np.ndarray, State]:
    """As `Solver.advance`, for one run. Steps shrink evenly to land on each time."""
    rates = formulas_of(model, tuple(model.rates.values()))
    p, y = of_run(values, 0), state.sizes[:, 0].tolist()
    first, last = inside(begin, float(times[-1]))

    def slope(t: float, h: float, direction: list[float]) -> list[float]:
        ahead = [size + h * change for size, change in zip(y, direction, strict=True)]
        found = rates.for_run(min(max(t + h, first), last), ahead, p)
        if not math.isfinite(sum(found)):
            cause = explain(model, t + h, np.array(ahead), state.sizes[:, 0], p)
            raise SolveError(f"{cause} If the step of RK4 is to blame, shorten it.")
        return found

    rows = []
    for end in times.tolist():
        count = max(1, math.ceil((end - begin) / step - SLACK))
        h = (end - begin) / count
        for i in range(count):
            t = begin + h * i
            k1 = slope(t, 0, y)
            k2 = slope(t, h / 2, k1)
            k3 = slope(t, h / 2, k2)
            k4 = slope(t, h, k3)
            stages = zip(y, k1, k2, k3, k4, strict=True)
            y = [size + h / 6 * (a + 2 * (b + c) + d) for size, a, b, c, d in stages]
        rows.append(y)
        begin = end
    sizes = np.array(rows)[:, :, None]
    return sizes, State.of(sizes[-1])
