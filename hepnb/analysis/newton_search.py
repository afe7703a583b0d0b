"""Look for steady states numerically, where algebra is too slow. The search is seeded."""

from collections.abc import Callable
from contextlib import suppress

import numpy as np
from scipy.integrate import BDF
from scipy.optimize import least_squares, root

from hepnb.dynamics.compiled_formulas import NO_VALUE

Rates = Callable[[np.ndarray], np.ndarray]

# The search starts Newton's method from this many random points, divided by the number of states,
# since each start costs more in a larger model. With fewer starts it would miss more points.
SEARCH_EFFORT = 600
# The number of starts stays in this range, so that a small model is quick and a large one is tried.
FEWEST_STARTS, MOST_STARTS = 4, 60
# A smaller relative rate than this is only rounding, and a step from there could go anywhere.
AT_ROOT = 1e-14
# A printed point that is right reaches its root in about five steps. One that needs more than
# this many is wrong, and further steps would only take time.
MOST_REFINING_STEPS = 100
# One start is where a solution of the equations ends. This many steps of a solver with loose
# tolerances come near enough to an attractor, and a solution that oscillates would never end.
SOLVER_STEPS = 300
# That solution is followed up to this time, which is longer than a lifetime in any usual unit.
SOLVER_HORIZON = 1e9
# This share of the population is added to each state first. Otherwise a solution that starts
# with nobody infected could never reach an endemic point.
INITIAL_SHARE = 1e-3


def newton(residual: Rates, guess: np.ndarray) -> np.ndarray:
    """Where Newton's method, in Powell's form, goes from the guess. That may not be a root."""
    options = {"xtol": 1e-13, "maxfev": 10 * len(guess) + 200}
    with suppress(*NO_VALUE), np.errstate(all="ignore"):
        return root(residual, guess, options=options).x
    return np.full(len(guess), np.nan)


def nearest_root(residual: Rates, guess: np.ndarray, units: np.ndarray) -> np.ndarray:
    """As `newton`, but on a line of roots it stays near the guess.

    `residual` gives relative rates. A unit of 0 holds that entry fixed.
    """
    free = units > 0

    def whole(part: np.ndarray) -> np.ndarray:
        row = guess.copy()
        row[free] = part
        return row

    with suppress(*NO_VALUE), np.errstate(all="ignore"):
        if not free.any() or abs(residual(guess)).max() < AT_ROOT:
            return guess
        options = {"ftol": 1e-15, "xtol": 1e-15, "gtol": None, "max_nfev": MOST_REFINING_STEPS}
        fit = least_squares(
            lambda x: residual(whole(x)), guess[free], x_scale=units[free], **options
        )
        return whole(fit.x)
    return np.full(len(guess), np.nan)


def search(rates: Rates, residual: Rates, start: np.ndarray) -> list[np.ndarray]:
    """Candidates for roots of `residual`, from where `rates` lead and from random states."""
    size, count = start.sum() or 1.0, len(start)
    settled = _end_of_solution(rates, start + INITIAL_SHARE * size / count)
    found = [newton(residual, guess) for guess in (start, settled)]
    random = np.random.default_rng(0)
    for attempt in range(int(np.clip(SEARCH_EFFORT // count, FEWEST_STARTS, MOST_STARTS))):
        centre = (settled, start + INITIAL_SHARE * size, size)[attempt % 3]
        guess = centre * 10 ** random.uniform(-3, 0.3, count)
        if attempt % 2:  # About a tenth of the states start at 0, to find points that lack them.
            found.append(newton(residual, guess * (random.random(count) < 0.9)))
        else:
            found.append(newton(residual, _with_all_present(residual, guess)))
    return found


def _with_all_present(residual: Rates, guess: np.ndarray) -> np.ndarray:
    """Newton's method on the rates per head, in logarithms. Those have no disease-free root."""
    with np.errstate(all="ignore"):
        logarithms = newton(lambda u: residual(np.exp(u)) / np.exp(u), np.log(abs(guess)))
        return np.exp(logarithms)


def _end_of_solution(rates: Rates, state: np.ndarray) -> np.ndarray:
    """Roughly where the solution goes from this state."""
    with suppress(*NO_VALUE), np.errstate(all="ignore"):
        solver = BDF(lambda _, y: rates(y), 0, state, SOLVER_HORIZON, rtol=1e-2, atol=1e-9 * state)
        for _ in range(SOLVER_STEPS):
            solver.step()
            if solver.status != "running":
                break
            state = solver.y
    return state
