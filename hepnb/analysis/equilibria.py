"""All equilibria of a scenario, each with its eigenvalues and stability."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import sympy as sp

from hepnb.analysis.disease_free import DiseaseFree
from hepnb.analysis.jacobian import jacobian_at, positions
from hepnb.analysis.new_infections import States, find_gains
from hepnb.analysis.steady_states import RESIDUAL, ROUNDING, Point, SteadyStateSystem, same_point
from hepnb.analysis.totals import bystanders
from hepnb.dynamics.compiled_formulas import evaluate
from hepnb.modelling.formulas import write_formula
from hepnb.modelling.scenario import Scenario

REPEATED_ZERO = 1e-8  # of the largest eigenvalue: a repeated 0 comes with only half the digits


@dataclass(frozen=True)
class Equilibrium:
    """A steady state, and how the states near it behave."""

    kind: str  # disease_free, endemic, or unclassified where no state is marked as infected
    point: Point
    eigenvalues: list[complex]  # the largest real part first
    stable: bool


@dataclass(frozen=True, eq=False)
class Equilibria:
    """The equilibria found, and the system whose formulas describe the endemic ones."""

    found: list[Equilibrium]
    system: SteadyStateSystem | None
    warnings: list[str]


def kind_of(point: Mapping[sp.Symbol, Any], infected: States) -> str:
    """The kind of an equilibrium at this point."""
    if not infected:
        return "unclassified"
    return "endemic" if any(point.get(state) for state in infected) else "disease_free"


def negative_remainder(scenario: Scenario, infected: States, point: Point) -> sp.Expr | None:
    """A remainder, such as S = N - I - R, that is negative here and that no solution makes so.

    Which states a remainder subtracts is a guess. It is trusted only if, where the remainder is 0
    on the way to this point, the flow leads back.
    """
    model, values = scenario.model, scenario.values
    state = np.array([point.get(x, 0.0) for x in model.states])
    for members, whole in find_gains(model, infected).wholes.items():
        rows, size = positions(model, members), evaluate(model, [whole], values, state)[0]
        if state[rows].sum() > (1 + RESIDUAL) * size:
            edge = state.copy()
            edge[rows] *= size / state[rows].sum()
            rates = evaluate(model, model.rates.values(), values, edge)
            if not rates[rows].sum() > RESIDUAL * abs(rates).max():
                return whole - sp.Add(*members)
    return None


def classify(scenario: Scenario, kind: str, point: Point, conserved: int) -> Equilibrium:
    """Linearise at a point. Each conserved total gives an eigenvalue 0 that decides nothing."""
    model = scenario.model
    whole = [point.get(state, 0.0) for state in model.states]
    slopes = jacobian_at(model, model.rates.values(), scenario.values, whole, list(point))
    matrix = slopes[positions(model, point)]
    if not np.isfinite(matrix).all():
        return Equilibrium(kind, point, [], False)
    roots = sorted(map(complex, np.linalg.eigvals(matrix)), key=abs)
    largest = abs(roots[-1])
    neutral = sum(abs(root) <= REPEATED_ZERO * largest for root in roots[:conserved])
    stable = all(root.real < -ROUNDING * largest for root in roots[neutral:])
    roots[:neutral] = [0j] * neutral
    return Equilibrium(kind, point, sorted(roots, key=lambda z: (-z.real, -z.imag)), stable)


def classify_disease_free(scenario: Scenario, free: DiseaseFree, point: Point) -> Equilibrium:
    """As `classify`. A state that only counts gives an eigenvalue 0 too."""
    point = {x: size for x, size in point.items() if x not in bystanders(scenario.model)}
    tallies = len(point) - len(free.system.rates) - len(free.infected)
    return classify(scenario, "disease_free", point, len(free.system.conserved) + tallies)


def find_equilibria(scenario: Scenario, infected: States, free: DiseaseFree | None) -> Equilibria:
    """The disease-free state first, where there is one. No equilibrium has a negative state."""
    system, warnings = _system_that_settles(scenario, infected, free)
    result = system.points
    found = [classify_disease_free(scenario, free, free.point)] if free else []
    for point in sorted(result.isolated, key=lambda point: kind_of(point, infected)):
        kind = kind_of(point, infected)
        if kind == "disease_free" and free and (free.is_conserved or is_at(point, free.point)):
            continue
        if (remainder := negative_remainder(scenario, infected, point)) is not None:
            sizes = ", ".join(f"{state} = {size:.6g}" for state, size in point.items())
            warnings.append(
                f"The equations also vanish at {sizes}. That point is not listed, because "
                f"{write_formula(remainder)} is negative there."
            )
        else:
            found.append(classify(scenario, kind, point, len(system.conserved)))

    if scenario.start and (system.conserved or (free and free.is_conserved)):
        warnings.append(
            "A total is conserved, so its size is taken from the initial state. The eigenvalues 0 "
            "that this brings are left out when stability is judged."
        )
    if any(kind_of(point, infected) == "endemic" for point in result.others):
        warnings.append(
            "The equations also vanish along a whole line or plane with infection in it. "
            "Only isolated equilibria are listed, so the list may be incomplete."
        )
    if not result.complete:
        warnings.append(
            "Exact elimination was out of reach, so equilibria were searched for numerically. "
            "The list may be incomplete."
        )
    return Equilibria(found, system, warnings)


def is_at(point: Point, other: Point) -> bool:
    """Does the other point agree with this one, in all states that this one has?"""
    return same_point(np.array(list(point.values())), np.array([other[x] for x in point]))


def _system_that_settles(
    scenario: Scenario, infected: States, free: DiseaseFree | None
) -> tuple[SteadyStateSystem, list[str]]:
    """The model less any states that keep it from an endemic point, and a warning of those."""
    model = scenario.model
    start = {sp.Symbol(name): formula for name, formula in scenario.start.items()}
    rates = {x: rate for x, rate in model.rates.items() if x not in bystanders(model)}
    system = SteadyStateSystem(scenario, rates or model.rates, start)
    if free and not start:
        system = replace(system, start=free.system.start)

    def has_endemic(candidate: SteadyStateSystem) -> bool:
        return any(kind_of(point, infected) == "endemic" for point in candidate.points.isolated)

    smaller = system.without_tallies()
    has_tallies = 0 < len(smaller.rates) < len(system.rates)
    if has_tallies and not has_endemic(system) and has_endemic(smaller):
        system = smaller
    left_out = ", ".join(x.name for x in model.states if x not in system.rates)
    if left_out:
        return system, [f"{left_out} only counts and never settles, so it is left out."]
    return system, []
