"""Find how R₀ responds to the parameters: its elasticities, and the values that make it 1."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import numpy as np
from scipy.linalg import eig
from scipy.optimize import brentq

from hepnb.analysis.jacobian import directional_derivative, positions
from hepnb.analysis.long_run import LongRun, long_run_of
from hepnb.analysis.r0_of_split import SAME_RADIUS, Split
from hepnb.dynamics.compiled_formulas import evaluate
from hepnb.modelling.errors import InputError, quote
from hepnb.modelling.scenario import Scenario

# A central difference with this relative step is good to about ten digits. A smaller step loses
# digits to rounding, and a larger one to curvature.
ELASTICITY_STEP = 1e-6
# An elasticity is rounded to this many decimals, because further ones differ between machines.
ELASTICITY_DECIMALS = 7
# This many parameters are changed in one array. Its memory grows with the square of that number.
PARAMETERS_AT_ONCE = 500
# With `anywhere`, a critical value is looked for up to this many times the top of the range.
WIDEST_SEARCH = 1e6
# R₀ = 1 is first located on a grid with this many values of each spacing. Without a formula for
# R₀, each value needs its own eigenvalues, and the fine grid would be slow.
FINE_GRID, COARSE_GRID = 200, 10


def elasticities(r0: Split) -> dict[str, float]:
    """The per cent change in R₀ for one per cent more of each parameter, by central differences."""
    if r0.value == 0 or not r0.disease_free.is_isolated:
        return {}
    values, found = r0.scenario.values, {}
    for first in range(0, len(values), PARAMETERS_AT_ONCE):
        names = list(values)[first : first + PARAMETERS_AT_ONCE]
        steps = ELASTICITY_STEP * np.eye(len(names))
        changes = {}
        for name, row in zip(names, np.hstack([steps, -steps]), strict=True):
            changes[name] = values[name] * (1 + row)
        up, down = np.split(_r0_nearby(r0, values | changes, 2 * len(names)), 2)
        for name, size in zip(names, (up - down) / (2 * ELASTICITY_STEP * r0.value), strict=True):
            if np.isfinite(size):  # Adding 0 turns -0.0 into 0.0.
                found[name] = round(float(size), ELASTICITY_DECIMALS) + 0.0
    return found


def _r0_nearby(r0: Split, values: dict[str, Any], count: int) -> np.ndarray:
    """R₀ at `count` sets of values, all of which are very near to the scenario's.

    To first order it is R₀ + w·(F - R₀V)v, where v and w are the right and left eigenvectors at
    the scenario's values. That needs no new eigenvalues, which are slow in a large model.
    """
    F, V = r0.numeric_f_and_v
    roots, left, right = eig(np.linalg.solve(V, F), left=True)
    (leading,) = np.nonzero(abs(roots - r0.value) < SAME_RADIUS * r0.value)
    if len(leading) != 1:  # Two strains have the same R₀, and then that expansion does not hold.
        return r0.at(values)
    right, left = right[:, leading[0]].real, left[:, leading[0]].real
    right *= np.sign(right.sum())
    weights = np.linalg.solve(V.T, left) / (left @ right)

    model, free = r0.scenario.model, r0.disease_free
    point = list(free.point.values())
    state = np.tile(np.array(point)[:, None], count)
    # The disease-free state moves too, by one step of Newton's method. An empty state stays empty.
    if free.occupied:
        residual = np.nan_to_num(evaluate(model, free.system.equations, values, state))
        state[positions(model, free.occupied)] -= np.linalg.pinv(free.jacobian) @ residual

    infected, direction = positions(model, r0.infected), np.zeros((len(point), 1))
    direction[infected, 0] = right
    new = directional_derivative(model, r0.new_rates, values, state, direction)
    net = directional_derivative(model, r0.rates.values(), values, state, direction)[infected]
    return r0.value + weights @ (new - r0.value * (new - net))


def critical_value(
    scenario: Scenario,
    parameter: str,
    anywhere: bool = False,
    others: Mapping[str, float] | None = None,
) -> float | None:
    """The value of one parameter at which R₀ = 1.

    Parameters
    ----------
    scenario : Scenario
        Gives the model and the other values.
    parameter : str
        The name of the parameter to move.
    anywhere : bool
        Look from 0 to a million times the top of the parameter's range, and not only in it.
        The range is the model file's, or else from 0 to four times the value.
    others : dict, optional
        Values of other parameters, in place of the scenario's. This is quicker than a new
        scenario, since no algebra is done again.

    Returns
    -------
    float or None
        The one nearest to the present value, or None if R₀ is never 1.

    Raises
    ------
    SolveError
        If the scenario has no R₀.

    Examples
    --------
    >>> import hepnb
    >>> from hepnb.notebook import critical_value
    >>> scenario = hepnb.load_scenario(hepnb.load_model("notebooks/models/asriyah2024.yaml"))
    >>> least = critical_value(scenario, "beta")
    >>> 0 < least < scenario.values["beta"]
    True
    """
    name = scenario.model.symbols(parameter)[0].name
    if name not in scenario.values:
        raise InputError(f"{quote(name)} is no parameter, so it has no value at which R₀ = 1.")
    return critical_value_in(long_run_of(scenario), name, anywhere, others)


def critical_value_in(
    long_run: LongRun, name: str, anywhere: bool = False, others: Mapping[str, float] | None = None
) -> float | None:
    """As `critical_value`, for a long run that may be at another disease-free point."""

    def excess(value: float | np.ndarray) -> np.ndarray:
        return long_run.r0_at({**(others or {}), name: value}) - 1

    # Some of the trial values are evenly spaced, and the others are dense near the lower end.
    count = FINE_GRID if long_run.r0 and long_run.r0.formula is not None else COARSE_GRID
    shares = np.union1d(np.linspace(0, 1, count + 1), np.geomspace(1e-9, 1, count))
    low, high = long_run.scenario.span(name)
    grid = low + (high - low) * shares
    if anywhere:
        beyond = abs(high) * np.geomspace(1, WIDEST_SEARCH, count)
        grid = np.unique([*grid, *(low * shares), *beyond])

    signs = np.sign(excess(grid))
    roots = []
    for i in np.flatnonzero(signs[:-1] * signs[1:] <= 0):
        with suppress(ValueError):  # R₀ is undefined somewhere in between.
            root = brentq(excess, grid[i], grid[i + 1], xtol=1e-300, disp=False)
            if abs(excess(root)) < SAME_RADIUS:  # Otherwise R₀ only jumps across 1.
                roots.append(root)
    present = long_run.scenario.values[name]
    return min(roots, key=lambda root: abs(root - present), default=None)
