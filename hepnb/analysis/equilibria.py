"""List the equilibria of a scenario, each with its eigenvalues and its stability."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import sympy as sp

from hepnb.analysis.disease_free import DiseaseFree
from hepnb.analysis.jacobian import jacobian_at, positions
from hepnb.analysis.new_infections import States, find_gains
from hepnb.analysis.steady_states import (
    RELATIVE_ROUNDING,
    RESIDUAL,
    Point,
    SteadyStateSystem,
    decoupled_states,
    same_point,
)
from hepnb.dynamics.compiled_formulas import evaluate
from hepnb.modelling.formulas import write_formula
from hepnb.modelling.scenario import Scenario

# An eigenvalue below this share of the largest may be the 0 that a conserved total brings. A
# repeated 0 is computed with only half the digits, and would otherwise decide the stability.
REPEATED_ZERO = 1e-8


@dataclass(frozen=True)
class Equilibrium:
    """A steady state, and how the states near it behave."""

    kind: str  # It is disease_free or endemic, or unclassified if no state is marked as infected.
    point: Point
    eigenvalues: list[complex]  # The one with the largest real part comes first.
    stable: bool


class Equilibria(NamedTuple):
    """The equilibria found, and the system whose formulas describe the endemic ones."""

    equilibria: list[Equilibrium]
    system: SteadyStateSystem | None
    warnings: list[str]


def kind_of(point: Mapping[sp.Symbol, Any], infected: States) -> str:
    """The kind of an equilibrium at this point."""
    if not infected:
        return "unclassified"
    return "endemic" if any(point.get(state) for state in infected) else "disease_free"


def _negative_remainder(scenario: Scenario, infected: States, point: Point) -> sp.Expr | None:
    """A remainder, such as S = N - I - R, that is negative here and that no solution makes so.

    Which states a remainder subtracts is a guess. It is trusted only if, where the remainder is 0
    on the way to this point, the flow leads back.
    """
    model, values = scenario.model, scenario.values
    state = np.array([point.get(x, 0.0) for x in model.states])
    for members, whole in find_gains(model, infected).wholes.items():
        rows, size = positions(model, members), evaluate(model, [whole], values, state)[0]
        if state[rows].sum() > (1 + RESIDUAL) * size:
            boundary = state.copy()
            boundary[rows] *= size / state[rows].sum()
            rates = evaluate(model, model.rates.values(), values, boundary)
            if not rates[rows].sum() > RESIDUAL * abs(rates).max():
                return whole - sp.Add(*members)
    return None


def classify(scenario: Scenario, kind: str, point: Point, conserved: int) -> Equilibrium:
    """Linearise at a point. Each conserved total gives an eigenvalue 0 that decides nothing."""
    model = scenario.model
    whole = [point.get(state, 0.0) for state in model.states]
    jacobian = jacobian_at(model, model.rates.values(), scenario.values, whole, list(point))
    matrix = jacobian[positions(model, point)]
    if not np.isfinite(matrix).all():
        return Equilibrium(kind, point, [], False)
    roots = sorted(map(complex, np.linalg.eigvals(matrix)), key=abs)
    largest = abs(roots[-1])
    neutral = sum(abs(root) <= REPEATED_ZERO * largest for root in roots[:conserved])
    stable = all(root.real < -RELATIVE_ROUNDING * largest for root in roots[neutral:])
    roots[:neutral] = [0j] * neutral
    return Equilibrium(kind, point, sorted(roots, key=lambda z: (-z.real, -z.imag)), stable)


def classify_disease_free(scenario: Scenario, free: DiseaseFree, point: Point) -> Equilibrium:
    """Linearise at a disease-free point. There a state that only counts gives a 0 too."""
    point = {x: size for x, size in point.items() if x not in decoupled_states(scenario.model)}
    counters = len(point) - len(free.system.rates) - len(free.infected)
    return classify(scenario, "disease_free", point, len(free.system.conserved) + counters)


def classify_all(
    scenario: Scenario,
    infected: States,
    free: DiseaseFree | None,
    system: SteadyStateSystem,
    points: list[Point],
) -> Equilibria:
    """The disease-free state, where there is one, and then the system's other steady states."""
    found = [classify_disease_free(scenario, free, free.point)] if free else []
    warnings = []
    for point in sorted(points, key=lambda point: kind_of(point, infected)):
        kind = kind_of(point, infected)
        if kind == "disease_free" and free and free.is_conserved:
            continue
        if any(is_at(point, known.point) for known in found):
            continue
        if (remainder := _negative_remainder(scenario, infected, point)) is not None:
            sizes = ", ".join(f"{state} = {size:.6g}" for state, size in point.items())
            warnings.append(
                f"Every derivative is also 0 at {sizes}. That point is not listed, because "
                f"{write_formula(remainder)} is negative there."
            )
        else:
            found.append(classify(scenario, kind, point, len(system.conserved)))
    return Equilibria(found, system, warnings)


def find_equilibria(scenario: Scenario, infected: States, free: DiseaseFree | None) -> Equilibria:
    """Every equilibrium with no negative state, and warnings on what the list may lack."""
    system = _system_that_settles(scenario, infected, free)
    points = system.points
    found, _, warnings = classify_all(scenario, infected, free, system, points.isolated)
    if left_out := ", ".join(x.name for x in scenario.model.states if x not in system.rates):
        warnings.insert(
            0,
            f"{left_out} is only a running total and has no equilibrium value, so it is left out.",
        )
    if scenario.start and (system.conserved or (free and free.is_conserved)):
        warnings.append(
            "A total is conserved (it stays constant), so its size is taken from the initial "
            "state. Each such total gives an eigenvalue 0, which is left out when stability is "
            "judged."
        )
    if _has_endemic(points.others, infected):
        warnings.append(
            "There is also a whole line or plane of equilibria with infection. Only isolated "
            "equilibria are listed, so the list may be incomplete."
        )
    if not points.complete:
        warnings.append(
            "We could not solve the equations exactly, so we searched for equilibria "
            "numerically. The list may be incomplete."
        )
    return Equilibria(found, system, warnings)


def is_at(point: Point, other: Point) -> bool:
    """Does the other point agree with this one, in all states that this one has?"""
    return same_point(np.array(list(point.values())), np.array([other[x] for x in point]))


def _system_that_settles(
    scenario: Scenario, infected: States, free: DiseaseFree | None
) -> SteadyStateSystem:
    """The model without any states that keep it from having an endemic point."""
    model = scenario.model
    start = {sp.Symbol(name): formula for name, formula in scenario.start.items()}
    if free and not start:
        start = free.system.start
    rates = {x: rate for x, rate in model.rates.items() if x not in decoupled_states(model)}
    system = SteadyStateSystem(scenario, rates or model.rates, start)
    smaller = system.without_counters()
    has_counters = 0 < len(smaller.rates) < len(system.rates)
    if not has_counters or _has_endemic(system.points.isolated, infected):
        return system
    return smaller if _has_endemic(smaller.points.isolated, infected) else system


def _has_endemic(points: list[Point], infected: States) -> bool:
    return any(kind_of(point, infected) == "endemic" for point in points)
