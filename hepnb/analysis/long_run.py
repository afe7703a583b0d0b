"""Bring together what is known of a scenario's long run: R₀, the equilibria and the warnings."""

from collections.abc import Mapping
from contextlib import suppress
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
import sympy as sp

from hepnb.algebra.elimination import Solution
from hepnb.analysis.disease_free import DiseaseFree, find_disease_free
from hepnb.analysis.equilibria import Equilibria, Equilibrium, find_equilibria
from hepnb.analysis.next_generation import Reproduction, reproduction
from hepnb.analysis.steady_states import RELATIVE_ROUNDING, SteadyStateSystem
from hepnb.modelling.errors import SolveError
from hepnb.modelling.scenario import Scenario


class LongRun:
    """What happens in the long run. Where something is undefined, a warning says why.

    R₀ is found at once. The equilibria are found when they or the warnings are first asked for.
    `free` is a disease-free state to use in place of the one that we find.
    """

    def __init__(self, scenario: Scenario, free: DiseaseFree | None = None) -> None:
        self.scenario = scenario
        self.r0: Reproduction | None = None
        self.why_no_r0 = ""
        try:
            self.r0 = reproduction(scenario, free)
        except SolveError as error:
            self.why_no_r0 = f"R₀ is undefined: {error}."
        self.infected = self.r0.infected if self.r0 else scenario.model.infected

    @property
    def equilibria(self) -> list[Equilibrium]:
        return self.found.equilibria

    @property
    def system(self) -> SteadyStateSystem | None:
        """The system that the endemic points solve. It is None where none could be sought."""
        return self.found.system

    @cached_property
    def warnings(self) -> list[str]:
        """A sentence on each assumption and doubt. Where there is no R₀, the first says why."""
        of_r0 = self.r0.warnings if self.r0 else [self.why_no_r0]
        return [*of_r0, *self.found.warnings, *self._below_threshold()]

    @cached_property
    def disease_free(self) -> DiseaseFree | None:
        """The disease-free equilibrium, where there is one and its size is known."""
        free = self.r0.disease_free if self.r0 else None
        if free is None and self.infected and not self.scenario.model.depends_on_time:
            with suppress(SolveError):
                free = find_disease_free(self.scenario, self.infected)
        return free if free and free.is_known_equilibrium else None

    @cached_property
    def endemic_formulas(self) -> list[Solution] | None:
        """Every branch of endemic equilibria, whether or not it is positive at these values."""
        if self.system is None or self.system.formulas is None:
            return None
        return [branch for branch in self.system.formulas if self._has_infection(branch)]

    def r0_at(self, values: Mapping[str, Any]) -> np.ndarray:
        """R₀ with some values changed, which may be arrays. It is NaN where R₀ is undefined."""
        if not self.r0:
            raise SolveError(self.why_no_r0)
        return self.r0.at(values)

    @cached_property
    def found(self) -> Equilibria:
        """The equilibria, with the system that they solve and the warnings about them."""
        if self.scenario.model.depends_on_time:
            why = "The equations depend on the time t, so there are no equilibria to analyse."
            return Equilibria([], None, [why])
        try:
            return find_equilibria(self.scenario, self.infected, self.disease_free)
        except SolveError as error:
            return Equilibria([], None, [f"No equilibria were found: {error}."])

    def _has_infection(self, branch: Solution) -> bool:
        """Is anyone infected on this branch?

        A formula with a square root can be 0 without showing it, so it is tried at random values.
        """
        infected = sp.Tuple(*(branch.get(x, sp.S.Zero) for x in self.infected))
        if all(power.exp.is_Integer for power in infected.atoms(sp.Pow)):
            return any(size != 0 for size in infected)
        parameters = self.scenario.model.parameters
        draws = np.random.default_rng(0).uniform(1, 2, len(parameters))
        point = {p: sp.Float(draw, 50) for p, draw in zip(parameters, draws, strict=True)}
        return any(
            not abs(complex(size.xreplace(point))) < RELATIVE_ROUNDING**2 for size in infected
        )

    def _below_threshold(self) -> list[str]:
        """A warning where infection can last though R₀ < 1. Only a stable point shows that."""
        lasting = [e for e in self.equilibria if e.kind == "endemic" and e.stable]
        free = self.disease_free
        if not (self.r0 and self.r0.value < 1 and lasting and free and self.equilibria[0].stable):
            return []
        # A point that lacks a species of the disease-free state is on no branch that starts there.
        present = [state for state, size in free.point.items() if size > 0]
        is_backward = False
        for found in lasting:
            if all(found.point.get(state, 1) > 0 for state in present):
                is_backward = True
        name = " (a backward bifurcation)" if is_backward and self.r0.value > 0 else ""
        return [
            "R₀ < 1 is not enough to end the disease: a stable endemic point exists below the "
            f"threshold{name}, so the outcome depends on the initial state."
        ]


long_run_of = lru_cache(maxsize=16)(LongRun)
