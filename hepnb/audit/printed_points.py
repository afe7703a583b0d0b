"""Test whether a printed point is an equilibrium, without looking for it in our own list.

Formulas are substituted into the equations. Numbers are refined from where they stand.
"""

import math
from collections.abc import Mapping
from contextlib import suppress

import sympy as sp

from hepnb.algebra.elimination import Solution
from hepnb.algebra.polynomials import is_rational
from hepnb.algebra.proofs import vanishes
from hepnb.algebra.work_limit import with_limit
from hepnb.analysis.disease_free import DiseaseFree
from hepnb.analysis.equilibria import is_at, kind_of
from hepnb.analysis.long_run import LongRun
from hepnb.analysis.steady_states import SAME_POINT, Point, SteadyStateSystem, allowance
from hepnb.audit.comparison import agrees
from hepnb.audit.sampled_values import SampledEquilibrium, sampled_from_formulas
from hepnb.modelling.number import Number

Sizes = Mapping[sp.Symbol, Number | sp.Expr]  # what is printed for some of the states


def refined_point(long_run: LongRun, kind: str, sizes: Sizes) -> Point | None:
    """An equilibrium beside the printed point, with at least half of its sizes that are not 0."""
    targets = _targets(long_run, sizes)
    occupied = [state for state, size in targets.items() if size]
    if not occupied or long_run.scenario.model.depends_on_time:
        return None
    system = _system(long_run)
    fixed = dict.fromkeys(long_run.infected, 0.0) if kind == "disease_free" else {}
    total = sum(map(abs, targets.values()))
    units = dict.fromkeys(system.rates, total)  # a state that is not printed may move far
    for state in targets:
        size = sizes[state]
        is_rounded = isinstance(size, Number) and (targets[state] != 0 or size.step < 1)
        units[state] = size.step if is_rounded else 0.0
    units |= fixed

    best, most = None, math.ceil(len(occupied) / 2) - 1
    guesses = [found.point for found in long_run.equilibria if found.kind == kind]
    for guess in [*guesses, dict.fromkeys(system.rates, total / len(system.rates))]:
        point = system.refined({**guess, **targets, **fixed}, units)
        if point and kind_of(point, long_run.infected) == kind:
            count = sum(_fits(sizes[x], targets[x], point.get(x, math.nan)) for x in occupied)
            if count > most:
                best, most = point, count
    return best


def is_printed_point(long_run: LongRun, sizes: Sizes, point: Point) -> bool:
    """Does the point have every printed size, as far as those can be computed?"""
    targets = _targets(long_run, sizes)
    return all(_fits(sizes[x], size, point.get(x, math.nan)) for x, size in targets.items())


def substituted_point(long_run: LongRun, kind: str, sizes: Sizes) -> SampledEquilibrium | None:
    """The printed formulas as an equilibrium, if they give every state and solve the equations."""
    scenario = long_run.scenario
    if scenario.model.depends_on_time or all(isinstance(x, Number) for x in sizes.values()):
        return None
    system, formulas = _system(long_run), _in_parameters(long_run, sizes)
    if kind == "disease_free":
        formulas = dict.fromkeys(long_run.infected, sp.S.Zero) | formulas
    if not formulas.keys() >= system.rates.keys() or kind_of(formulas, long_run.infected) != kind:
        return None
    formulas = {state: formulas[state] for state in scenario.model.states if state in formulas}
    family = sampled_from_formulas(long_run, formulas)
    if not family.samples or not all(system.is_at_rest(p, v) for v, p in family.samples):
        return None
    rates = sp.Matrix(system.known_equations).xreplace(formulas)
    if all(map(is_rational, rates)) and with_limit(
        allowance(scenario), lambda: vanishes(rates).holds
    ):
        return family
    return SampledEquilibrium(None, family.samples) if len(family.samples) > 1 else None


def printed_disease_free(long_run: LongRun, sizes: Sizes) -> DiseaseFree | None:
    """The printed disease-free point, if it is an equilibrium and is not the one that we chose."""
    ours = long_run.r0.disease_free if long_run.r0 else None
    if not ours or ours.growth is not None or is_printed_point(long_run, sizes, ours.point):
        return None
    point = refined_point(long_run, "disease_free", sizes)
    if not point or not is_printed_point(long_run, sizes, point) or is_at(point, ours.point):
        return None
    family = substituted_point(long_run, "disease_free", sizes)
    return ours.moved_to(point, family.formulas if family else None)


def _system(long_run: LongRun) -> SteadyStateSystem:
    return long_run.system or SteadyStateSystem(
        long_run.scenario, long_run.scenario.model.rates, {}
    )


def _fits(printed: Number | sp.Expr, target: float, size: float) -> bool:
    if isinstance(printed, Number):
        return bool(agrees(printed, size))
    return math.isclose(target, size, rel_tol=SAME_POINT)


def _in_parameters(long_run: LongRun, sizes: Sizes) -> Solution:
    """The sizes that come to formulas in the parameters, once they are put into one another."""
    formulas = {}
    for state, size in sizes.items():
        formulas[state] = sp.Rational(size.value) if isinstance(size, Number) else size
    for _ in sizes:
        formulas = {
            state: size.xreplace(_closed(long_run, formulas)) for state, size in formulas.items()
        }
    return _closed(long_run, formulas)


def _closed(long_run: LongRun, formulas: Solution) -> Solution:
    parameters = set(long_run.scenario.model.parameters)
    return {state: size for state, size in formulas.items() if size.free_symbols <= parameters}


def _targets(long_run: LongRun, sizes: Sizes) -> Point:
    """Each printed size as a number at the table's values, where it has one."""
    targets = {}
    for state, formula in _in_parameters(long_run, sizes).items():
        with suppress(TypeError):  # it has no real value here
            targets[state] = float(long_run.scenario.at(formula))
    return {state: size for state, size in targets.items() if math.isfinite(size)}
