"""Find Sobol indices: how much each parameter matters when all of them vary at once."""

from dataclasses import dataclass
from numbers import Integral, Real

import numpy as np

from hepnb.dynamics.simulation import read_times, state_index
from hepnb.dynamics.sweeps import Sweep, solve_all, sweep
from hepnb.modelling.errors import InputError, SolveError
from hepnb.modelling.proportion_parameters import find_shares
from hepnb.modelling.scenario import Scenario

# The bootstrap takes this many resamples, which is enough to place the ends of a 95% interval.
RESAMPLES = 200
# The relative errors that are allowed in the runs, tried in turn. The first is quick, and smaller
# than the sampling error. The second is for an outcome that varies by a tiny part of its size.
RUN_ERRORS = (1e-4, 1e-11)
# The outcomes must differ by this many times that error, or the error would show in the indices.
LEAST_VARIATION = 100

Intervals = dict[str, tuple[float, float]]


@dataclass(frozen=True, eq=False)
class Uncertainty:
    """What `vary_inputs` returns: each parameter's share in the variance of an outcome.

    Attributes
    ----------
    state : str
        The state whose final size is the outcome.
    spread : float
        How far each parameter was varied, as a share of its value.
    runs : Sweep
        One sample of time courses.
    first_order, total : dict
        Each parameter's Sobol index: alone, and with all its interactions.
    first_order_interval, total_interval : dict
        For each index, the low and high end of a 95% bootstrap interval.
    held : tuple of str
        The parameters that were not varied, because their value is 0.
    ranges : dict
        The lowest and the highest value that each varied parameter was drawn between.

    Examples
    --------
    >>> import hepnb
    >>> from hepnb.notebook import vary_inputs
    >>> model = hepnb.read_model("{equations: {y: a}, values: {a: 1}, initial: {y: 0}, t_end: 1}")
    >>> low, high = vary_inputs(hepnb.load_scenario(model), "y").total_interval["a"]
    >>> low < 1 < high
    True
    """

    state: str
    spread: float
    runs: Sweep
    first_order: dict[str, float]
    total: dict[str, float]
    first_order_interval: Intervals
    total_interval: Intervals
    held: tuple[str, ...]
    ranges: Intervals


def vary_inputs(
    scenario: Scenario, state: str, spread: float = 0.2, samples: int = 256
) -> Uncertainty:
    """Vary all the parameters at once, and find which of them decide a state's final size.

    Each is drawn uniformly, inside the range that the model file declares for it. A parameter p
    that appears as 1 − p stays at or below 1. The Sobol indices are SciPy's, and are seeded. They
    are all 0 if the outcome varies by less than 1e-9 of its size.

    Parameters
    ----------
    scenario : Scenario
        The values to vary around. A value of 0 cannot vary by a share, and is listed in ``held``.
    state : str
        The state whose size at ``t_end`` is the outcome.
    spread : float, optional
        Each parameter varies by up to this share of its value, up and down.
    samples : int, optional
        A power of two. It takes this many runs for each parameter, and twice as many besides.
        Use 1024 where the intervals are too wide to tell the parameters apart.

    Returns
    -------
    Uncertainty
        The indices with their intervals, and a sample of runs. `plot.uncertainty` draws it.

    Examples
    --------
    >>> import hepnb
    >>> from hepnb.notebook import vary_inputs
    >>> model = hepnb.read_model("{equations: {y: a + 2*b}, values: {a: 1, b: 1}, initial: {y: 0}}")
    >>> varied = vary_inputs(hepnb.load_scenario(model).replace(t_end=1), "y")
    >>> {name: round(index, 2) for name, index in varied.total.items()}
    {'a': 0.2, 'b': 0.8}
    """
    from scipy import stats  # half a second to import, which `hepnb check` need not spend

    state = scenario.model.states[state_index(scenario.model, state)].name
    if not isinstance(samples, Integral) or samples < 2 or samples & (samples - 1):
        raise InputError("vary_inputs: samples must be a power of two, such as 256 or 1024.")
    bounds = _bounds(scenario, spread)
    held = tuple(name for name, value in scenario.values.items() if not value)

    # Saltelli's design: two samples A and B, and A with each parameter in turn taken from B.
    names, (low, high) = list(bounds), np.transpose(list(bounds.values()))
    points = stats.qmc.Sobol(2 * len(names), bits=64, rng=np.random.default_rng(0)).random(samples)
    A, B = (low + (high - low) * half for half in np.hsplit(points, 2))
    mixed = [np.where(own, B, A) for own in np.eye(len(names), dtype=bool)]
    times = read_times(scenario, None)[::5]
    runs = sweep(scenario, dict(zip(names, A.T, strict=True)), times, progress=False)
    columns = dict(zip(names, np.vstack([A, B, *mixed]).T, strict=True))
    outcomes = _final_sizes(scenario, columns, state, times[-1:]).reshape(-1, samples)

    # SciPy's own bootstrap takes no seed. Here each resample is one more outcome for it.
    picks = np.random.default_rng(0).integers(samples, size=(1 + RESAMPLES, samples))
    picks[0] = np.arange(samples)
    scaled = (outcomes / np.abs(outcomes).max())[:, picks]
    table = {"f_A": scaled[0], "f_B": scaled[1], "f_AB": scaled[2:]}
    with np.errstate(invalid="ignore"):
        found = stats.sobol_indices(func=table, n=samples)
    first_order, first_order_interval = _with_intervals(names, found.first_order)
    total, total_interval = _with_intervals(names, found.total_order)
    return Uncertainty(
        state, spread, runs, first_order, total, first_order_interval, total_interval, held, bounds
    )


def _final_sizes(
    scenario: Scenario, columns: dict[str, np.ndarray], state: str, end: np.ndarray
) -> np.ndarray:
    """The state's last size in each run, solved accurately enough to show how the runs differ."""
    for error in RUN_ERRORS:
        runs = solve_all(scenario, columns, end, error, summary=True, progress=False)[0]
        if runs.errors:
            count, cause = len(runs.errors), runs.errors[min(runs.errors)]
            raise SolveError(f"{count} runs failed, so there are no Sobol indices. {cause}")
        sizes = runs.final[state]
        if np.ptp(sizes) > LEAST_VARIATION * error * np.abs(sizes).max():
            return sizes
    return np.ones_like(sizes)  # for which every index is 0


def _bounds(scenario: Scenario, spread: float) -> Intervals:
    """The lowest and highest value of each parameter that can be varied."""
    if not isinstance(spread, Real) or not 0 < spread < np.inf:
        raise InputError("vary_inputs: spread must be a positive share, such as 0.2 for ±20%.")
    bounds, shares = {}, find_shares(scenario)
    for name, value in scenario.values.items():
        least, most = scenario.span(name)
        if name in shares:
            most = min(most, 1.0)
        if value and name not in scenario.computed:  # a computed value follows the others
            reach = spread * abs(value)
            bounds[name] = max(value - reach, least), min(value + reach, most)
    if not bounds:
        raise InputError("vary_inputs: there is no parameter with a value other than 0 to vary.")
    return bounds


def _with_intervals(names: list[str], rows: np.ndarray) -> tuple[dict[str, float], Intervals]:
    """The first row has the indices, and each other row has those of one resample."""
    rows = rows.reshape(1 + RESAMPLES, len(names))
    low, high = np.percentile(rows[1:], [2.5, 97.5], axis=0).tolist()
    intervals = dict(zip(names, zip(low, high, strict=True), strict=True))
    return dict(zip(names, rows[0].tolist(), strict=True)), intervals
