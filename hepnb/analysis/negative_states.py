"""Look for ways in which a state can be driven below zero."""

import itertools
from typing import NamedTuple

import numpy as np
import sympy as sp
from scipy.sparse.csgraph import connected_components

from hepnb.analysis.gains_and_losses import opposite_terms, terms_by_state
from hepnb.analysis.jacobian import positions
from hepnb.analysis.long_run import LongRun
from hepnb.analysis.new_infections import find_gains
from hepnb.dynamics.compiled_formulas import evaluate

# This many random points are shared among the states that might fall, so that the time to try
# them does not grow with the square of a model's size. Each state still gets at least the second
# number, or a large model would hardly be tried.
TRIAL_POINTS, FEWEST_TRIAL_POINTS = 2000, 20
# A fall below this share of the largest rate is only rounding, and would give a false warning.
NEGLIGIBLE_RATE = 1e-9
# An example names at most this many other states, so that the warning stays short.
MOST_IN_EXAMPLE = 6


class _Population(NamedTuple):
    rows: list[int]  # These are the positions of its states.
    size: float  # This is the largest size that it starts or settles at.
    is_conserved: bool


def negative_drift(long_run: LongRun) -> list[str]:
    """A warning, with an example, for each state that can still fall when it is at zero.

    The states tried are seeded samples that the population could be in. Finding none is no proof.
    """
    model, values = long_run.scenario.model, long_run.scenario.values
    candidates, found = _states_that_may_fall(long_run), []
    populations = _populations(long_run) if candidates else []
    for state in candidates:
        row = model.states.index(state)
        samples = _samples(
            populations, row, max(FEWEST_TRIAL_POINTS, TRIAL_POINTS // len(candidates))
        )
        _keep_remainders_positive(long_run, samples)
        _keep_totals_largest(long_run, populations, samples)
        rates = evaluate(model, model.rates.values(), values, samples)
        own = rates[row]
        is_defined = np.isfinite(rates).all(axis=0)
        falling = np.flatnonzero(is_defined & (own < -NEGLIGIBLE_RATE * np.abs(rates).max(axis=0)))
        if len(falling):
            example = [f"{state} = 0"]
            for other, size in zip(model.states, samples[:, falling[0]], strict=True):
                if size and model.rates[state].has(other):
                    example.append(f"{other} = {size:.4g}")
            found.append(
                f"{state} can become negative: d{state}/dt = {own[falling[0]]:.3g} at "
                f"{', '.join(example[: MOST_IN_EXAMPLE + 1])}."
            )
    return found


def _states_that_may_fall(long_run: LongRun) -> list[sp.Symbol]:
    """The states with a term that may be negative, and that does not vanish with the state."""
    scenario, found = long_run.scenario, []
    positive = {*scenario.model.states, *(p for p, value in scenario.exact.items() if value >= 0)}

    def is_positive(factor: sp.Expr) -> bool:
        return all(part in positive for part in sp.Add.make_args(factor))

    for state, terms in terms_by_state(scenario.model).items():
        for term in terms:
            factors = term.constants | term.variables
            vanishes = any(base == state and power > 0 for base, power in factors)
            is_gain = term.is_positive and all(is_positive(base) for base, _ in factors)
            if not (vanishes or is_gain):
                found.append(state)
                break
    return found


def _populations(long_run: LongRun) -> list[_Population]:
    """The groups of states that pass members to one another."""
    scenario, model = long_run.scenario, long_run.scenario.model
    linked = np.zeros((len(model.states), len(model.states)), bool)
    for row, terms in enumerate(terms_by_state(model).values()):
        for term in terms:
            for state, other in opposite_terms(model, term):
                is_alike = term.constants == other.constants and term.variables == other.variables
                if term.variables and is_alike:
                    linked[row, model.states.index(state)] = True
    count, labels = connected_components(linked, directed=False)

    known = []
    for equilibrium in long_run.equilibria:
        known.append([equilibrium.point.get(x, 0.0) for x in model.states])
    if scenario.start:
        known.append([float(scenario.at(scenario.start[x.name])) for x in model.states])
    conserved = long_run.system.conserved.values() if long_run.system else ()
    of_fixed_size = sp.Tuple(*conserved).free_symbols
    found = []
    for label in range(count):
        rows = np.flatnonzero(labels == label).tolist()
        size = max((np.take(state, rows).sum() for state in known), default=0) or 1.0
        found.append(_Population(rows, size, model.states[rows[0]] in of_fixed_size))
    return found


def _samples(populations: list[_Population], empty: int, count: int) -> np.ndarray:
    """Columns of states with one at 0: first everyone in one state, then random mixes."""
    random = np.random.default_rng(0)
    samples = np.zeros((sum(len(population.rows) for population in populations), count))
    for population in populations:
        rows = [i for i in population.rows if i != empty]
        if not rows:
            continue
        corners = np.eye(len(rows))[: count // 4]
        shares = np.vstack([corners, random.dirichlet([0.5] * len(rows), count - len(corners))])
        if not population.is_conserved:  # Half of the samples have a smaller population.
            shares[count // 2 :] *= 10 ** random.uniform(-3, 0, (count - count // 2, 1))
        samples[rows] = population.size * shares.T
    return samples


def _keep_remainders_positive(long_run: LongRun, samples: np.ndarray) -> None:
    """Shrink the members of each remainder, such as 1 - i - r, until it is not negative."""
    scenario, model = long_run.scenario, long_run.scenario.model
    wholes = find_gains(model, long_run.infected or model.states).wholes
    sizes = evaluate(model, wholes.values(), scenario.values, samples)
    for members, most in zip(wholes, sizes, strict=True):
        rows = sorted(positions(model, members))
        total = samples[rows].sum(axis=0)
        samples[rows] *= np.divide(most, total, out=np.ones_like(total), where=total > abs(most))


def _keep_totals_largest(
    long_run: LongRun, populations: list[_Population], samples: np.ndarray
) -> None:
    """Raise a state such as N to the sum of a population, if that sum can never overtake it."""
    model, values = long_run.scenario.model, long_run.scenario.values
    alone = [population.rows[0] for population in populations if len(population.rows) == 1]
    for total, population in itertools.product(alone, populations):
        if len(population.rows) > 1:
            trial = samples.copy()
            trial[total] = trial[population.rows].sum(axis=0)
            rates = np.nan_to_num(evaluate(model, model.rates.values(), values, trial))
            excess = rates[population.rows].sum(axis=0) - rates[total]
            if (excess <= NEGLIGIBLE_RATE * np.abs(rates).max(axis=0)).all():
                samples[total] = np.maximum(samples[total], trial[total])
