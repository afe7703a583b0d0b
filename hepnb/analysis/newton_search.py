"""Look for steady states numerically, where algebra gives out. The search is seeded."""

from collections.abc import Callable
from contextlib import suppress

import numpy as np
from scipy.integrate import BDF
from scipy.optimize import least_squares, root

from hepnb.dynamics.compiled_formulas import NO_VALUE

Rates = Callable[[np.ndarray], np.ndarray]

MOST_STARTS = 60
FEWEST_STARTS = 4
EFFORT = 600  # starts times states, since each start costs more in a larger model
AT_ROOT = 1e-14  # A smaller relative rate is rounding, and a step from it could go anywhere.
MOST_STEPS = 100  # A printed point that is right needs about five steps to reach its root.
FLOW_STEPS = 300  # of a loose solver; enough to come near an attractor, which is all it is for
FLOW_HORIZON = 1e9  # longer than any lifetime, in any usual unit
SEED = 1e-3  # of the population, added to each state so that infection can take off


def newton(balance: Rates, guess: np.ndarray) -> np.ndarray:
    """Where Newton's method, in Powell's form, goes from the guess. It may be no root."""
    options = {"xtol": 1e-13, "maxfev": 10 * len(guess) + 200}
    with suppress(*NO_VALUE), np.errstate(all="ignore"):
        return root(balance, guess, options=options).x
    return np.full(len(guess), np.nan)


def nearest_root(balance: Rates, guess: np.ndarray, units: np.ndarray) -> np.ndarray:
    """As `newton`, but on a line of roots it stays near the guess.

    `balance` gives relative rates. A unit of 0 holds that entry fixed.
    """
    free = units > 0

    def whole(part: np.ndarray) -> np.ndarray:
        row = guess.copy()
        row[free] = part
        return row

    with suppress(*NO_VALUE), np.errstate(all="ignore"):
        if not free.any() or abs(balance(guess)).max() < AT_ROOT:
            return guess
        options = {"ftol": 1e-15, "xtol": 1e-15, "gtol": None, "max_nfev": MOST_STEPS}
        fit = least_squares(
            lambda x: balance(whole(x)), guess[free], x_scale=units[free], **options
        )
        return whole(fit.x)
    return np.full(len(guess), np.nan)


def search(rates: Rates, balance: Rates, start: np.ndarray) -> list[np.ndarray]:
    """Candidates for roots of `balance`, from where `rates` lead and from random states."""
    size, count = start.sum() or 1.0, len(start)
    settled = _follow(rates, start + SEED * size / count)
    found = [newton(balance, guess) for guess in (start, settled)]
    random = np.random.default_rng(0)
    for attempt in range(int(np.clip(EFFORT // count, FEWEST_STARTS, MOST_STARTS))):
        centre = (settled, start + SEED * size, size)[attempt % 3]
        guess = centre * 10 ** random.uniform(-3, 0.3, count)
        if attempt % 2:
            found.append(newton(balance, guess * (random.random(count) < 0.9)))
        else:
            found.append(newton(balance, _with_all_present(balance, guess)))
    return found


def _with_all_present(balance: Rates, guess: np.ndarray) -> np.ndarray:
    """Rates per head, in logarithms, have no disease-free root for Newton's method to fall into."""
    with np.errstate(all="ignore"):
        logarithms = newton(lambda u: balance(np.exp(u)) / np.exp(u), np.log(abs(guess)))
        return np.exp(logarithms)


def _follow(rates: Rates, state: np.ndarray) -> np.ndarray:
    """Roughly where the solution goes from this state."""
    with suppress(*NO_VALUE), np.errstate(all="ignore"):
        solver = BDF(lambda _, y: rates(y), 0, state, FLOW_HORIZON, rtol=1e-2, atol=1e-9 * state)
        for _ in range(FLOW_STEPS):
            solver.step()
            if solver.status != "running":
                break
            state = solver.y
    return state
