"""A model at other values than the paper's, where a printed formula can be put to the test.

A formula for an endemic point must be judged where that point exists, whatever side of the
threshold the paper's table is on.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
import sympy as sp

from hepnb.algebra.elimination import Solution
from hepnb.analysis.long_run import LongRun, long_run_of
from hepnb.analysis.steady_states import Point
from hepnb.dynamics.compiled_formulas import evaluate
from hepnb.modelling.errors import InputError
from hepnb.modelling.scenario import Scenario
from hepnb.modelling.shares import find_shares

REACH = 0.7  # each value moves by up to a factor e^0.7, which is about 2
BOOSTS = 2.0 ** np.arange(14)  # of transmission, until the infection stays
DRAWS_EACH = 20  # for each boost, where formulas make a draw cheap
ENOUGH = 3  # samples of one family
MOST_STATES = 12  # in a model that is solved afresh at other values
Values = dict[str, float]


@dataclass(eq=False)
class SampledEquilibrium:
    """One equilibrium, followed through several sets of values."""

    formulas: Solution | None
    samples: list[tuple[Values, Point]] = field(default_factory=list)

    @property
    def occupied(self) -> set[sp.Symbol]:
        states = set()
        for _, point in self.samples:
            states |= {state for state, size in point.items() if size}
        return states


def scattered_values(scenario: Scenario, count: int, seed: int = 0) -> list[Values]:
    """Seeded values around the scenario's. One below 1 may be a share, so it stays below 1."""
    random, drawn = np.random.default_rng(seed), []
    for _ in range(count):
        values = {}
        for name, value in scenario.values.items():
            moved = (value or 0.1) * np.exp(random.uniform(-REACH, REACH))
            if value <= 1 <= moved:
                moved = random.uniform(min(value, 0.9), 1)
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
    if kind == "endemic":
        branches = long_run.endemic_formulas or []
    elif free and free.formulas:
        empty = dict.fromkeys(free.point, sp.S.Zero)
        others = free.system.formulas if free.system.rates else []
        branches = [free.formulas, *(empty | branch for branch in others or [])]
    else:
        branches = []
    families = [sampled_from_formulas(long_run, branch) for branch in branches]
    return [family for family in families if family.samples] or _by_solving(long_run, kind, wanted)


def _draws(long_run: LongRun, each: int) -> Iterator[Values]:
    """The paper's values, then others with ever more transmission, then ones far from them."""
    scenario, transmission = long_run.scenario, _transmission(long_run)
    yield scenario.values
    for seed, boost in enumerate(BOOSTS):
        for values in scattered_values(scenario, each, seed):
            yield values | {name: values[name] * boost for name in transmission}
    random, shares = np.random.default_rng(0), find_shares(scenario)
    for values in scattered_values(scenario, each * len(BOOSTS)):  # a burst size is above 1
        far = {name: value * 10 ** random.uniform(-1, 2) for name, value in values.items()}
        yield far | {name: values[name] for name in shares}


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
    draws = list(_draws(long_run, DRAWS_EACH))
    columns = {}
    for name in draws[0]:
        columns[name] = [values[name] for values in draws]
    sizes = evaluate(long_run.scenario.model, branch.values(), columns).reshape(len(branch), -1)
    family = SampledEquilibrium(branch)
    for values, column in zip(draws, sizes.T, strict=False):
        if np.isfinite(column).all() and (column >= 0).all() and len(family.samples) < 2 * ENOUGH:
            family.samples.append((values, dict(zip(branch, column.tolist(), strict=True))))
    return family


def _by_solving(long_run: LongRun, kind: str, wanted: set[sp.Symbol]) -> list[SampledEquilibrium]:
    """Equilibria belong together if the same states are occupied, and they have the same rank."""
    scenario, families = (
        long_run.scenario,
        dict[tuple[frozenset[sp.Symbol], int], SampledEquilibrium](),
    )
    is_small = len(scenario.model.states) <= MOST_STATES
    for values in _draws(long_run, 1) if is_small else [scenario.values]:
        try:
            there = (
                long_run if values == scenario.values else LongRun(scenario.with_numbers(values))
            )
        except InputError:  # these values make an initial state negative
            continue
        seen: list[frozenset[sp.Symbol]] = []
        for found in there.equilibria:
            if found.kind == kind:
                occupied = frozenset(state for state, size in found.point.items() if size)
                family = families.setdefault(
                    (occupied, seen.count(occupied)), SampledEquilibrium(None)
                )
                family.samples.append((values, found.point))
                seen.append(occupied)
        if any(wanted <= f.occupied and len(f.samples) >= ENOUGH for f in families.values()):
            break
    return list(families.values())
