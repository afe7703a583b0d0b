"""How R₀ responds to the parameters."""

from collections.abc import Mapping
from contextlib import suppress

import numpy as np
from scipy.linalg import eig
from scipy.optimize import brentq

from hepnb.algebra.work_limit import spend
from hepnb.analysis.jacobian import directional_derivative, jacobian_at, positions
from hepnb.analysis.long_run import long_run_of
from hepnb.analysis.next_generation import Reproduction
from hepnb.analysis.splits import SAME_RADIUS, Split
from hepnb.dynamics.compiled_formulas import evaluate
from hepnb.modelling.errors import InputError, SolveError, quote
from hepnb.modelling.scenario import Scenario

STEP = 1e-6  # relative; a central difference with it is good to about ten digits
DECIMALS = 7  # of an elasticity, so that it is the same on every machine
BATCH = 500  # parameters moved at once; more would only take memory
FARTHEST = 1e6  # times the top of a range: how far `anywhere` looks
FINE_GRID, COARSE_GRID = 200, 10  # trial values of each spacing, with and without a formula


def elasticities(r0: Reproduction) -> dict[str, float]:
    """The per cent change in R₀ for one per cent more of each parameter."""
    if r0.value == 0 or not r0.disease_free.is_isolated:
        return {}
    F, V = r0.own_numbers
    roots, left, right = eig(np.linalg.solve(V, F), left=True)
    (leading,) = np.nonzero(abs(roots - r0.value) < SAME_RADIUS * r0.value)
    names, found = list(r0.scenario.values), []
    if len(leading) == 1:
        cases, worth = right[:, leading[0]].real, left[:, leading[0]].real
        weights = np.linalg.solve(V.T, worth) / (worth @ cases)
        for first in range(0, len(names), BATCH):
            found += _first_order(r0, names[first : first + BATCH], cases, weights).tolist()
    else:  # two strains tie, and no one eigenvector speaks for R₀
        found = [_by_difference(r0, name) for name in names]
    pairs = zip(names, found, strict=True)
    return {name: round(size, DECIMALS) + 0.0 for name, size in pairs if np.isfinite(size)}


def _first_order(
    r0: Reproduction, names: list[str], cases: np.ndarray, weights: np.ndarray
) -> np.ndarray:
    """Elasticities from dR₀ = w·(dF - R₀ dV)v, with v and w the right and left eigenvectors.

    That takes no eigenvalues at the moved values, so all parameters can be moved in one array.
    """
    model, free, values = r0.scenario.model, r0.disease_free, r0.scenario.values
    factors = 1 + STEP * np.hstack([np.eye(len(names)), -np.eye(len(names))])
    moved = values | {name: values[name] * row for name, row in zip(names, factors, strict=True)}

    point, system = list(free.point.values()), free.system
    state = np.tile(np.array(point)[:, None], factors.shape[1])
    # The disease-free state moves too, by one step of Newton's method. An empty state stays empty.
    if occupied := [x for x in system.rates if free.point[x]]:
        slopes = jacobian_at(model, system.equations, values, point, occupied)
        drift = np.nan_to_num(evaluate(model, system.equations, moved, state))
        state[positions(model, occupied)] -= np.linalg.pinv(np.nan_to_num(slopes)) @ drift

    infected, direction = positions(model, r0.infected), np.zeros(len(point))
    direction[infected] = cases * np.sign(cases.sum())
    new = directional_derivative(model, r0.new_rates, moved, state, direction)
    net = directional_derivative(model, r0.rates.values(), moved, state, direction)[infected]
    up, down = np.split(np.sign(cases.sum()) * weights @ (new - r0.value * (new - net)), 2)
    return (up - down) / (2 * STEP * r0.value)


def _by_difference(r0: Reproduction, name: str) -> float:
    values = r0.scenario.values
    with suppress(SolveError):  # R₀ is undefined right beside this value
        up, down = (moved_r0(r0, values | {name: values[name] * (1 + h)}) for h in (STEP, -STEP))
        return (up - down) / (2 * STEP * r0.value)
    return np.nan


def moved_r0(r0: Split, values: Mapping[str, float]) -> float:
    """R₀ at other values, to which the disease-free state moves too."""
    spend(300 + 3 * len(r0.infected) ** 2)
    return r0.at(values, r0.disease_free.at(values))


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
    long_run, present = long_run_of(scenario), scenario.values[name]

    def excess(value: float | np.ndarray) -> np.ndarray:
        return long_run.r0_at({**(others or {}), name: value}) - 1

    count = FINE_GRID if long_run.r0 and long_run.r0.formula is not None else COARSE_GRID
    grid = _trial_values(*scenario.span(name), count, anywhere)
    signs = np.sign(excess(grid))
    roots = []
    for i in np.flatnonzero(signs[:-1] * signs[1:] <= 0):
        with suppress(ValueError):  # R₀ is undefined somewhere in between
            root = brentq(lambda x: float(excess(x)), grid[i], grid[i + 1], xtol=1e-300, disp=False)
            if abs(excess(root)) < SAME_RADIUS:  # and not a jump across 1
                roots.append(root)
    return min(roots, key=lambda root: abs(root - present), default=None)


def _trial_values(low: float, high: float, count: int, anywhere: bool) -> np.ndarray:
    """Evenly spaced values, and others that crowd towards the lower end."""
    shares = np.union1d(np.linspace(0, 1, count + 1), np.geomspace(1e-9, 1, count))
    grid = low + (high - low) * shares
    if anywhere:
        beyond = abs(high) * np.geomspace(1, FARTHEST, count)
        grid = np.unique([*grid, *(low * shares), *beyond])
    return grid
