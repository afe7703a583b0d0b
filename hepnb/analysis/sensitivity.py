"""How R₀ and a time course respond to the parameters."""

import warnings
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

from hepnb.analysis.compiled import evaluate, evaluate_matrix
from hepnb.analysis.next_generation import Reproduction
from hepnb.analysis.outlook import outlook_of
from hepnb.analysis.simulation import SimulationWarning, read_times
from hepnb.analysis.sweeps import Sweep, sweep
from hepnb.modelling.errors import SolveError
from hepnb.modelling.scenario import Scenario


def elasticities(r0: Reproduction) -> dict[str, float]:
    """The per cent change in R₀ for one per cent more of each parameter, to seven decimals."""
    values, step = r0.scenario.values, 1e-6
    found = {}
    for name in values if r0.value else ():
        with suppress(SolveError):  # R₀ is undefined right beside this value
            up, down = (
                moved_r0(r0, values | {name: values[name] * (1 + h)}) for h in (step, -step)
            )
            found[name] = round((up - down) / (2 * step * r0.value), 7) + 0.0
    return found


def moved_r0(r0: Reproduction, values: dict[str, float]) -> float:
    """R₀ at nearby values, to which the disease-free state moves too."""
    model, free = r0.scenario.model, r0.disease_free
    if free.formulas:
        return r0.at(values, evaluate(model, free.formulas.values(), values))
    state = np.array(list(free.point.values()))
    index = [model.states.index(x) for x in free.system.rates]
    slope = evaluate_matrix(model, model.jacobian, values, state)[np.ix_(index, index)]
    drift = evaluate(model, model.rates.values(), values, state)[index]
    return r0.at(values, state - np.bincount(index, np.linalg.lstsq(slope, drift)[0], len(state)))


def span(scenario: Scenario, name: str) -> tuple[float, float]:
    """A parameter's range from the model file, or else one around its value."""
    value = scenario.values[name]
    low, high = scenario.model.label(name).range or (0.0, 4 * abs(value) or 1.0)
    return min(low, 4 * value if value < 0 else value), max(high, value)


def critical_value(scenario: Scenario, parameter: str) -> float | None:
    """The nearest value in the parameter's range at which R₀ = 1, or None if there is none."""
    name = scenario.model.symbols(parameter)[0].name
    outlook, (low, high) = outlook_of(scenario), span(scenario, name)
    grid = low + (high - low) * np.union1d(np.linspace(0, 1, 201), np.geomspace(1e-9, 1, 200))
    excess = outlook.r0_at({name: grid}) - 1
    roots = [
        brentq(lambda x: float(outlook.r0_at({name: x})) - 1, grid[i], grid[i + 1], xtol=1e-300)
        for i in np.flatnonzero(excess[:-1] * excess[1:] <= 0)
    ]
    return min(roots, key=lambda root: abs(root - scenario.values[name]), default=None)


@dataclass(frozen=True, eq=False)
class Uncertainty:
    """Runs with every parameter varied, and each one's share in the variance of an outcome."""

    state: str
    spread: float
    runs: Sweep
    first_order: dict[str, float]
    total: dict[str, float]


def vary_inputs(
    scenario: Scenario, state: str, spread: float = 0.2, samples: int = 256
) -> Uncertainty:
    """Draw each nonzero parameter uniformly within ±spread, inside its range.

    The Sobol indices are SciPy's, seeded, for the value of `state` at the end of the run.
    """
    from scipy import stats  # half a second to import, which `hepnb check` need not spend

    bounds = {}
    for name, value in scenario.values.items():
        (least, most), reach = span(scenario, name), spread * abs(value)
        if value:
            bounds[name] = max(value - reach, least), min(value + reach, most)
    grid = read_times(scenario, None)[::5]
    kept: list[Sweep] = []

    def outcome(draws: np.ndarray) -> np.ndarray:
        changes, first = dict(zip(bounds, draws, strict=True)), not kept
        with warnings.catch_warnings():
            if not first:  # the first sample has given any warning already
                warnings.simplefilter("ignore", SimulationWarning)
            runs = sweep(scenario, changes, grid if first else grid[-1:], progress=False)
        if runs.errors:
            raise SolveError(f"{len(runs.errors)} runs failed, so there are no Sobol indices.")
        kept.append(runs)
        return runs.final[state].copy()  # SciPy centres it in place

    dists = [stats.uniform(low, high - low) for low, high in bounds.values()]
    found = stats.sobol_indices(func=outcome, n=samples, dists=dists, rng=np.random.default_rng(0))
    first, total = (
        dict(zip(bounds, np.atleast_1d(indices).tolist(), strict=True))
        for indices in (found.first_order, found.total_order)
    )
    return Uncertainty(state, spread, kept[0], first, total)
