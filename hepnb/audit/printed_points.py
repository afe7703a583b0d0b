"""Test whether a printed point is an equilibrium, without looking for it in our own list.

Formulas are substituted into the equations. Numbers are the starting point of Newton's method.
In each function, `sizes` holds the number or formula that is printed for some of the states.
"""

import math
from contextlib import suppress

import sympy as sp

from hepnb.algebra.elimination import Solution
from hepnb.algebra.identities_and_signs import vanishes
from hepnb.algebra.polynomials import is_rational
from hepnb.algebra.work_limit import with_limit
from hepnb.analysis.equilibria import is_at, kind_of
from hepnb.analysis.long_run import LongRun
from hepnb.analysis.steady_states import SAME_POINT, Point, SteadyStateSystem, allowance
from hepnb.audit.comparison import agrees
from hepnb.audit.sampled_values import SampledEquilibrium, sampled_from_formulas
from hepnb.modelling.number import Number


def refined_point(long_run: LongRun, kind: str, sizes: dict) -> Point | None:
    """An equilibrium near the printed point that agrees with half or more of its nonzero sizes."""
    targets = _at_table(long_run, sizes)
    occupied = [state for state, size in targets.items() if size]
    if not occupied or long_run.scenario.model.depends_on_time:
        return None
    system = system_of(long_run)
    fixed = dict.fromkeys(long_run.infected, 0.0) if kind == "disease_free" else {}
    total = sum(map(abs, targets.values()))
    units = dict.fromkeys(system.rates, total)  # A state that is not printed may move far.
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


def is_printed_point(long_run: LongRun, sizes: dict, point: Point) -> bool:
    """Does the point have every printed size, as far as those can be computed?"""
    targets = _at_table(long_run, sizes)
    return all(_fits(sizes[x], size, point.get(x, math.nan)) for x, size in targets.items())


def substituted_point(long_run: LongRun, kind: str, sizes: dict) -> SampledEquilibrium | None:
    """The printed formulas as an equilibrium, if they give every state and solve the equations."""
    scenario = long_run.scenario
    if scenario.model.depends_on_time or all(isinstance(x, Number) for x in sizes.values()):
        return None
    system, formulas = system_of(long_run), _in_parameters(long_run, sizes)
    if kind == "disease_free":
        formulas = dict.fromkeys(long_run.infected, sp.S.Zero) | formulas
    if not formulas.keys() >= system.rates.keys() or kind_of(formulas, long_run.infected) != kind:
        return None
    formulas = {state: formulas[state] for state in scenario.model.states if state in formulas}
    printed = sampled_from_formulas(long_run, formulas)
    at_rest = (system.is_at_rest(point, values) for values, point in printed.samples)
    if not printed.samples or not all(at_rest):
        return None
    rates = sp.Matrix(system.known_equations).xreplace(formulas)
    is_provable = all(map(is_rational, rates))
    if is_provable and with_limit(allowance(scenario), lambda: vanishes(rates).holds):
        return printed
    # Without a proof, only the samples are used, so that the evidence is called numeric.
    return SampledEquilibrium(None, printed.samples) if len(printed.samples) > 1 else None


def at_printed_disease_free(long_run: LongRun, sizes: dict) -> LongRun:
    """The analysis at the printed disease-free point, if that is another equilibrium than ours."""
    ours = long_run.r0 and long_run.r0.disease_free
    if not ours or ours.growth is not None or is_printed_point(long_run, sizes, ours.point):
        return long_run
    point = refined_point(long_run, "disease_free", sizes)
    if not point or not is_printed_point(long_run, sizes, point) or is_at(point, ours.point):
        return long_run
    printed = substituted_point(long_run, "disease_free", sizes)
    there = LongRun(long_run.scenario, ours.moved_to(point, printed.formulas if printed else None))
    # An empty population has R₀ = 0, which is never what a paper means by R₀.
    return there if there.r0 and there.r0.value > 0 else long_run


def system_of(long_run: LongRun) -> SteadyStateSystem:
    """The equations that an equilibrium must solve, even where we could not look for one."""
    scenario = long_run.scenario
    return long_run.system or SteadyStateSystem(scenario, scenario.model.rates, {})


def _fits(printed: Number | sp.Expr, target: float, size: float) -> bool:
    if isinstance(printed, Number):
        return bool(agrees(printed, size))
    return math.isclose(target, size, rel_tol=SAME_POINT)


def _in_parameters(long_run: LongRun, sizes: dict) -> Solution:
    """The sizes that come to formulas in the parameters, once they are put into one another."""
    parameters = set(long_run.scenario.model.parameters)
    known: Solution = {}
    for _ in sizes:  # Each pass finds at least one more, if there is one to find.
        for state, size in sizes.items():
            formula = sp.Rational(size.value) if isinstance(size, Number) else size.xreplace(known)
            if formula.free_symbols <= parameters:
                known[state] = formula
    return known


def _at_table(long_run: LongRun, sizes: dict) -> Point:
    """Each printed size as a number at the table's values, where it has one."""
    targets = {}
    for state, formula in _in_parameters(long_run, sizes).items():
        with suppress(TypeError):  # It may have no real value here.
            targets[state] = float(long_run.scenario.at(formula))
    return {state: size for state, size in targets.items() if math.isfinite(size)}
