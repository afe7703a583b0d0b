"""Draw other values than the paper's, and find the equilibria there, to test printed formulas.

A formula for an endemic point must be judged where that point exists, whatever side of the
threshold the paper's table is on.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
import sympy as sp

from hepnb.algebra.elimination import Solution
from hepnb.analysis.long_run import LongRun, long_run_of
from hepnb.analysis.steady_states import Point
from hepnb.dynamics.compiled_formulas import evaluate
from hepnb.modelling.errors import InputError
from hepnb.modelling.proportion_parameters import find_shares
from hepnb.modelling.scenario import Scenario

# A value is multiplied or divided by up to e^0.7, which is about 2. Much nearer values could miss
# a wrong term, and much farther ones often leave the range in which the point exists.
LOG_SPREAD = 0.7
# Transmission is multiplied by each of these in turn, so that an endemic point is found even if
# the paper's R₀ is far below 1.
TRANSMISSION_FACTORS = 2.0 ** np.arange(14)
# This many sets of values are drawn for each factor, where closed forms make that cheap. A point
# that exists only in a narrow range would be missed with fewer.
DRAWS_FOR_EACH_FACTOR = 20
# A formula is tested at up to this many drawn sets of values, since one could agree by chance.
# Half as many are enough where each set needs the model to be solved again.
TESTS_OF_A_FORMULA = 6
# A model with more states than this is not solved again at other values, which would take minutes.
MOST_STATES_TO_SOLVE_AGAIN = 12
Values = dict[str, float]


@dataclass(eq=False)
class SampledEquilibrium:
    """One equilibrium at several sets of values, with its closed form if it has one."""

    formulas: Solution | None
    samples: list[tuple[Values, Point]]

    @property
    def occupied(self) -> set[sp.Symbol]:
        """The states that are not 0 in some sample."""
        states = set()
        for _, point in self.samples:
            states |= {state for state, size in point.items() if size}
        return states


def scattered(value: float, spread: float, is_share: bool, random: Any) -> float:
    """A random number within a factor e^spread of the value. A share stays below 1.

    `random` is a seeded generator, from NumPy or from the standard library.
    """
    moved = value * np.exp(random.uniform(-spread, spread))
    return random.uniform(min(value, 0.9), 1) if is_share and moved >= 1 else moved


def scattered_values(scenario: Scenario, count: int, seed: int = 0) -> list[Values]:
    """Seeded values around the scenario's. Any value up to 1 may be a share."""
    random, drawn = np.random.default_rng(seed), []
    for _ in range(count):
        values = {}
        for name, value in scenario.values.items():
            moved = scattered(value or 0.1, LOG_SPREAD, value <= 1, random)
            values[name] = float(f"{moved:.4g}")
        drawn.append(values)
    return drawn


def with_seeded_values(scenario: Scenario) -> Scenario:
    """The scenario with seeded values for the missing ones, at which R₀ is defined if it can be."""
    random = np.random.default_rng(0)
    for _ in range(10):
        draws = {name: round(random.uniform(0.1, 0.45), 3) for name in scenario.missing}
        filled = scenario.with_numbers(draws)
        if long_run_of(filled).r0:
            break
    return filled


def sampled_equilibria(
    long_run: LongRun, kind: str, wanted: set[sp.Symbol]
) -> list[SampledEquilibrium]:
    """Each equilibrium of this kind that has no negative state at some of the values tried.

    Without formulas, values are tried until a point is found with all the `wanted` states in it.
    """
    free = long_run.disease_free
    branches = []
    if kind == "endemic":
        branches = long_run.endemic_formulas or []
    elif free and free.formulas:
        empty = dict.fromkeys(free.point, sp.S.Zero)
        others = free.system.formulas if free.system.rates else []
        branches = [free.formulas, *(empty | branch for branch in others or [])]
    found = [sampled_from_formulas(long_run, branch) for branch in branches]
    return [each for each in found if each.samples] or _by_solving(long_run, kind, wanted)


def _draws(long_run: LongRun, each: int) -> Iterator[Values]:
    """The paper's values, then others with ever more transmission, then ones far from them."""
    scenario, transmission = long_run.scenario, _transmission(long_run)
    yield scenario.values
    for seed, factor in enumerate(TRANSMISSION_FACTORS):
        for values in scattered_values(scenario, each, seed):
            yield values | {name: values[name] * factor for name in transmission}
    # Some points exist only if a parameter, such as the viruses made by one cell, is far above 1.
    random, shares = np.random.default_rng(0), find_shares(scenario)
    for values in scattered_values(scenario, each * len(TRANSMISSION_FACTORS)):
        far = {name: value * 10 ** random.uniform(-1, 2) for name, value in values.items()}
        yield far | {name: values[name] for name in shares}


@lru_cache(maxsize=1)  # Each printed size of each point is tested at the same values.
def _draws_for_formulas(long_run: LongRun) -> list[Values]:
    return list(_draws(long_run, DRAWS_FOR_EACH_FACTOR))


def _transmission(long_run: LongRun) -> list[str]:
    """The parameters that only add to new infections, however large they grow."""
    if not long_run.r0:
        return []
    model, values = long_run.scenario.model, scattered_values(long_run.scenario, 1)[0]
    rates, few = list(long_run.r0.new_infections.values()), [1e-3] * len(model.states)
    usual = evaluate(model, rates, values, few)
    found = []
    for name, value in values.items():
        raised = evaluate(model, rates, values | {name: 1e6 * value}, few)
        if (raised >= usual).all() and (raised > 10 * usual).any():
            found.append(name)
    return found


def sampled_from_formulas(long_run: LongRun, branch: Solution) -> SampledEquilibrium:
    """The point at those of the values tried where it has no negative state."""
    draws = _draws_for_formulas(long_run)
    columns = {}
    for name in draws[0]:
        columns[name] = [values[name] for values in draws]
    sizes = evaluate(long_run.scenario.model, branch.values(), columns).reshape(len(branch), -1)
    samples = []
    for values, column in zip(draws, sizes.T, strict=False):
        if np.isfinite(column).all() and (column >= 0).all():
            samples.append((values, dict(zip(branch, column.tolist(), strict=True))))
    return SampledEquilibrium(branch, samples[:TESTS_OF_A_FORMULA])


def _by_solving(long_run: LongRun, kind: str, wanted: set[sp.Symbol]) -> list[SampledEquilibrium]:
    """Solve the model at each set of values, and group the points that are one equilibrium.

    Points belong together if they have the same states in them. Where several do at one set of
    values, the first goes with the first, and so on.
    """
    scenario = long_run.scenario
    groups: dict[tuple, SampledEquilibrium] = {}
    for values in _draws(long_run, 1):
        there = long_run
        if values != scenario.values:
            if len(scenario.model.states) > MOST_STATES_TO_SOLVE_AGAIN:
                break
            try:
                there = LongRun(scenario.with_numbers(values))
            except InputError:  # These values make an initial state negative.
                continue
        seen = []
        for found in there.equilibria:
            if found.kind == kind:
                occupied = frozenset(state for state, size in found.point.items() if size)
                seen.append(occupied)
                key = occupied, seen.count(occupied)
                group = groups.setdefault(key, SampledEquilibrium(None, []))
                group.samples.append((values, found.point))
        for group in groups.values():
            if wanted <= group.occupied and len(group.samples) >= TESTS_OF_A_FORMULA / 2:
                return list(groups.values())
    return list(groups.values())
