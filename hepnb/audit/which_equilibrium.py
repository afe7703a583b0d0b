"""Which equilibrium a paper means, at its own values and at others.

The candidates are the printed point, if it is an equilibrium, and those that we find ourselves.
The paper is taken to mean the one with the least total `misfit` of the results printed for it.
"""

from __future__ import annotations

import math
from contextlib import suppress
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np

from hepnb.algebra.elimination import Solution
from hepnb.analysis.equilibria import Equilibrium, classify, classify_disease_free, is_at
from hepnb.analysis.steady_states import Point
from hepnb.audit.printed_points import is_printed_point, refined_point, substituted_point, system_of
from hepnb.audit.sampled_values import SampledEquilibrium, Values, sampled_equilibria
from hepnb.dynamics.compiled_formulas import evaluate
from hepnb.modelling.errors import InputError
from hepnb.modelling.number import Number

if TYPE_CHECKING:
    from hepnb.audit.case import Case

# If every infected state is below this share of the largest state, Newton's method has gone to the
# disease-free point. Without this test, that point could pass for the endemic one.
NO_INFECTION = 1e-9


@lru_cache
def points_meant(case: Case, kind: str) -> list[Equilibrium]:
    """The equilibria at the table's values that the results describe best, and equally well.

    Printed numbers decide first, and then formulas. After that, the fewest empty states win.
    """
    candidates = _candidates(case, kind)
    if len(candidates) < 2:
        return candidates
    ranks = []
    for found in candidates:
        numbers = formulas = 0.0
        for result in case.results_at(kind):
            misfit = result.misfit(case, case.scenario.values, found.point)
            if result.is_formula:
                formulas += misfit
            else:
                numbers += misfit
        ranks.append((numbers, formulas, list(found.point.values()).count(0)))
    return [found for found, rank in zip(candidates, ranks, strict=True) if rank == min(ranks)]


def _candidates(case: Case, kind: str) -> list[Equilibrium]:
    """Our own equilibria, and the one at the printed point if we have not found it.

    Papers also print an endemic point that has a negative state, to say that it has no meaning.
    So such points are the candidates if there are no others.
    """
    long_run, values, sizes = case.long_run, case.scenario.values, case.printed_sizes(kind)
    candidates = [found for found in long_run.equilibria if found.kind == kind]
    if not any(is_printed_point(long_run, sizes, found.point) for found in candidates):
        point = refined_point(long_run, kind, sizes)
        if point and not any(is_at(point, found.point) for found in candidates):
            candidates.append(linearised(case, kind, values, point))
    if kind == "endemic" and not candidates:
        for formulas in long_run.endemic_formulas or []:
            point = _evaluated(case, formulas, values)
            if _is_finite(point) and min(point.values()) < 0:
                candidates.append(linearised(case, kind, values, point))
    return candidates


@lru_cache
def sampled_points(case: Case, kind: str) -> list[SampledEquilibrium]:
    """The equilibria at which printed formulas are tested, with the one that is meant first.

    If the printed formulas solve the equations, they are the only one. A printed number belongs to
    the table's values, so it has no say here unless it is exact, such as a 0.
    """
    if printed := substituted_point(case.long_run, kind, case.printed_sizes(kind)):
        return [printed]
    results = [result for result in case.results_at(kind) if not result.needs_values]

    def rank(candidate: SampledEquilibrium) -> tuple[float, int]:
        misfit = sum(result.misfit(case, *candidate.samples[0]) for result in results)
        return misfit, -len(candidate.occupied)

    return sorted(sampled_equilibria(case.long_run, kind, occupied_states(case, kind)), key=rank)


def occupied_states(case: Case, kind: str) -> set:
    """The states that the printed point has in it: all that are printed or infected, and not 0."""
    sizes = case.printed_sizes(kind)
    states = {*sizes, *(case.long_run.infected if kind == "endemic" else ())}
    for state, size in sizes.items():
        if isinstance(size, Number) and not size.value:
            states.remove(state)
    return states


@lru_cache
def closed_form(case: Case, kind: str) -> Solution:
    """The formulas for the point that the printed numbers describe. There may be none."""
    found, system, free = case.point(kind), case.long_run.system, case.free
    if kind != "endemic" and free and (not found or is_at(found.point, free.point)):
        return case.disease_free_formulas
    if found and system:
        return system.formulas_for(found.point) or {}
    branches = case.long_run.endemic_formulas or []
    return branches[0] if len(branches) == 1 else {}


def point_at(case: Case, kind: str, values: Values) -> Point:
    """The same point at other values. It is empty if the point is not found there.

    Without a closed form, Newton's method starts from the printed sizes, or else from ours.
    """
    if formulas := closed_form(case, kind):
        return _evaluated(case, formulas, values)
    long_run, found = case.long_run, case.point(kind)
    free = long_run.disease_free
    system = long_run.system if kind == "endemic" else free and free.system
    if not (system and system.rates):
        return {}
    guess = dict(found.point) if found else {}
    for state, size in case.printed_sizes(kind).items():
        if isinstance(size, Number) and size.value:
            guess[state] = float(size)
    start = np.array([guess.get(state, 1.0) for state in system.rates])
    ordered = [values[parameter.name] for parameter in case.scenario.model.parameters]
    sizes = system.near(start, ordered).tolist()
    point = dict(zip(system.rates, sizes, strict=True))
    if kind != "endemic":
        return dict.fromkeys(case.scenario.model.states, 0.0) | point
    infected = max(abs(point.get(state, 0.0)) for state in long_run.infected)
    return point if infected > NO_INFECTION * max(map(abs, sizes)) else {}


def linearised(case: Case, kind: str, values: Values, point: Point) -> Equilibrium:
    """The point with its eigenvalues at these values. It has none if they cannot be computed."""
    if point and _is_finite(point):
        with suppress(InputError):  # These values may make an initial state negative.
            scenario = case.scenario
            if values != scenario.values:
                scenario = scenario.with_numbers(values)
            if kind == "disease_free" and case.free:
                return classify_disease_free(scenario, case.free, point)
            return classify(scenario, kind, point, len(system_of(case.long_run).conserved))
    return Equilibrium(kind, point, [], False)


def _evaluated(case: Case, formulas: Solution, values: Values) -> Point:
    sizes = evaluate(case.scenario.model, formulas.values(), values)
    return dict(zip(formulas, sizes.tolist(), strict=True))


def _is_finite(point: Point) -> bool:
    return all(map(math.isfinite, point.values()))
