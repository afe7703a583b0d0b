"""Find the equilibria at many sets of values, by reusing what was found at the first set.

A sweep that starts each run at its endemic point needs this, and so does a bifurcation diagram.
"""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from hepnb.analysis.equilibria import Equilibria, Equilibrium, classify_all
from hepnb.analysis.long_run import LongRun, long_run_of
from hepnb.analysis.steady_states import Point, SteadyStateSystem
from hepnb.dynamics.compiled_formulas import evaluate
from hepnb.modelling.errors import SolveError
from hepnb.modelling.scenario import Scenario


class Continuation:
    """Remembers one analysis, and repeats it only where its results cannot be reused."""

    def __init__(self, scenario: Scenario | None = None) -> None:
        self._long_run = long_run_of(scenario) if scenario else None

    def at(self, scenario: Scenario) -> Equilibria:
        """The equilibria of a scenario. Their `system` may be that of an earlier scenario."""
        known = self.formulas_for(scenario)
        if known.scenario is scenario:
            return known.found
        with suppress(SolveError):
            return _continued(known, scenario)
        return LongRun(scenario).found

    def formulas_for(self, scenario: Scenario) -> LongRun:
        """A long run whose formulas hold for this scenario. It is the last one, if those do."""
        known = self._long_run
        if known is None or not _formulas_hold(known, scenario):
            known = self._long_run = long_run_of(scenario)
        return known


def _formulas_hold(known: LongRun, scenario: Scenario) -> bool:
    """They do unless a rate is switched on or off, or a conserved total changes its size."""
    if scenario.model != known.scenario.model or known.r0 is None or known.system is None:
        return False
    free, values = known.r0.disease_free, scenario.values
    for name, value in known.scenario.values.items():
        if (value == 0) != (values[name] == 0):
            return False
    for system in (free.system, known.system):
        if system.conserved:
            moved = replace(system, scenario=scenario)
            if scenario.start != known.scenario.start or moved.equations != system.equations:
                return False
    return free.growth is None


def _continued(known: LongRun, scenario: Scenario) -> Equilibria:
    """The known results at the scenario's values. SolveError means that they cannot be reused."""
    system, free, values = known.system, known.disease_free, scenario.values
    if system is None or free is None:
        raise SolveError("there is nothing to reuse")
    free = replace(free, point=dict(zip(free.point, free.at(values).tolist(), strict=True)))
    found = classify_all(scenario, known.infected, free, system, _moved_points(system, values))
    kinds = _kinds(found.equilibria)
    if system.formulas is None and kinds != _kinds(known.equilibria):
        raise SolveError("a bifurcation was passed, so there may be new points")
    # An unstable disease-free point usually has an endemic point beside it.
    has_endemic = any(kind == "endemic" for kind, _ in kinds)
    if known.endemic_formulas and not has_endemic and not found.equilibria[0].stable:
        raise SolveError("the formulas may divide by 0 at these special values")
    return found


def _moved_points(system: SteadyStateSystem, values: dict[str, float]) -> list[Point]:
    """The steady states by their formulas or, if they came from a search, by Newton's method."""
    points = []
    if system.formulas is not None:
        for branch in system.formulas:
            row = evaluate(system.scenario.model, branch.values(), values)
            if np.isfinite(row).all() and (row >= 0).all():
                points.append(dict(zip(branch, row.tolist(), strict=True)))
    elif system.points.complete:
        raise SolveError("exact elimination is quick here, and misses nothing")
    else:
        for point in system.points.isolated:
            if moved := system.steady_near(point, values):
                points.append(moved)
    return points


def _kinds(equilibria: list[Equilibrium]) -> list[tuple[str, bool]]:
    return sorted((found.kind, found.stable) for found in equilibria)
