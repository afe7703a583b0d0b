"""Follow R₀ and the equilibria as values change, by reusing what was found once."""

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from hepnb.algebra.elimination import Solution
from hepnb.analysis.equilibria import (
    Equilibrium,
    classify,
    classify_disease_free,
    is_at,
    kind_of,
    negative_remainder,
)
from hepnb.analysis.long_run import LongRun, long_run_of
from hepnb.analysis.steady_states import Point, SteadyStateSystem
from hepnb.dynamics.compiled_formulas import evaluate
from hepnb.modelling.errors import SolveError
from hepnb.modelling.scenario import Scenario


@dataclass(frozen=True)
class R0AndEquilibria:
    """The numbers of a long run, without its formulas."""

    r0: float | None
    equilibria: list[Equilibrium]
    why_no_r0: str = ""


def r0_and_equilibria(long_run: LongRun) -> R0AndEquilibria:
    """The numbers of this long run."""
    r0 = long_run.r0.value if long_run.r0 else None
    return R0AndEquilibria(r0, long_run.equilibria, long_run.why_no_r0)


class Continuation:
    """Answers in a millisecond or two where closed forms exist, and afresh where it must."""

    def __init__(self, scenario: Scenario) -> None:
        self.long_run = long_run_of(scenario)

    def at(self, scenario: Scenario) -> R0AndEquilibria:
        """R₀ and the equilibria of another scenario of the same model."""
        if not _same_totals(self.formulas_for(scenario).system, scenario):
            self.long_run = long_run_of(scenario)
        if scenario is self.long_run.scenario:
            return r0_and_equilibria(self.long_run)
        with suppress(SolveError):
            return self._carried_over(scenario)
        return r0_and_equilibria(LongRun(scenario))

    def formulas_for(self, scenario: Scenario) -> LongRun:
        """A long run whose formula for R₀ holds for this scenario: the last one, if it does."""
        if scenario.model != self.long_run.scenario.model or not self._r0_carries_over(scenario):
            self.long_run = long_run_of(scenario)
        return self.long_run

    def _r0_carries_over(self, scenario: Scenario) -> bool:
        """It does unless a rate is switched on or off, or a conserved total moves."""
        old, values = self.long_run, scenario.values
        if any(bool(value) != bool(values[name]) for name, value in old.scenario.values.items()):
            return False
        if old.r0 is None:
            return False
        free = old.r0.disease_free
        return free.growth is None and _same_totals(free.system, scenario)

    def _branches(self) -> list[Solution] | None:
        system, free = self.long_run.system, self.long_run.disease_free
        return system.formulas if system and (free is None or free.formulas) else None

    def _carried_over(self, scenario: Scenario) -> R0AndEquilibria:
        """SolveError means that the analysis must be done afresh."""
        old, free, values = self.long_run, self.long_run.disease_free, scenario.values
        if old.system is None or free is None or old.r0 is None:
            raise SolveError("there is nothing to carry over")
        state = free.at(values)
        point = dict(zip(scenario.model.states, state.tolist(), strict=True))
        found = [classify_disease_free(scenario, free, point)]
        for point in self._moved_points(old.system, scenario):
            kind = kind_of(point, old.infected)
            is_new = not any(is_at(point, known.point) for known in found)
            is_listed = kind != "disease_free" or not free.is_conserved
            if is_new and is_listed and negative_remainder(scenario, old.infected, point) is None:
                found.append(classify(scenario, kind, point, len(old.system.conserved)))
        if self._branches() is None and _pattern(found) != _pattern(old.equilibria):
            raise SolveError("a bifurcation was passed, so there may be new points")
        r0 = old.r0.at(values, state)
        if r0 > 1 and old.endemic_formulas and all(e.kind != "endemic" for e in found):
            raise SolveError("the formulas may divide by 0 at these special values")
        return R0AndEquilibria(r0, sorted(found, key=lambda e: e.kind))

    def _moved_points(self, system: SteadyStateSystem, scenario: Scenario) -> list[Point]:
        """By formulas or, where the list came from a search anyway, by Newton's method."""
        branches, points = self._branches(), []
        if branches is None and system.points.complete:
            raise SolveError("exact elimination is quick here, and misses nothing")
        for branch in branches or []:
            row = evaluate(scenario.model, branch.values(), scenario.values)
            if np.isfinite(row).all() and (row >= 0).all():
                points.append(dict(zip(branch, row.tolist(), strict=True)))
        for point in system.points.isolated if branches is None else []:
            if (moved := system.steady_near(point, scenario.values)) is not None:
                points.append(moved)
        return points


def _same_totals(system: SteadyStateSystem | None, scenario: Scenario) -> bool:
    if system is None:
        return False
    if not system.conserved:
        return True
    is_same_start = scenario.start == system.scenario.start
    return is_same_start and replace(system, scenario=scenario).equations == system.equations


def _pattern(equilibria: list[Equilibrium]) -> list[tuple[str, bool]]:
    return sorted((found.kind, found.stable) for found in equilibria)
