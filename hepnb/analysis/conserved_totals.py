"""Find the sums of states that never change, and say how large each one is.

A closed population is at rest at any size and in any mix of its uninfected states. So its
equations alone do not give the disease-free state, and the initial state must settle it.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cache, lru_cache

import sympy as sp
from sympy.polys.matrices import DomainMatrix

from hepnb.algebra.elimination import Solution
from hepnb.algebra.factoring import ValueOf
from hepnb.algebra.terms import Product, Term
from hepnb.analysis.flows import find_flows
from hepnb.analysis.gains_and_losses import reached_from, terms_by_state, transfers_of
from hepnb.analysis.new_infections import Gains, States
from hepnb.modelling.model import Model
from hepnb.modelling.scenario import Scenario


def conserved_sums(
    rates: Mapping[sp.Symbol, Sequence[Term]], value_of: ValueOf
) -> dict[sp.Symbol, sp.Expr]:
    """The sums of states in which all terms cancel at these values, each under its first state.

    They are the null space of a matrix with a row for each monomial and a column for each state.
    """
    states = list(rates)
    exact = cache(lambda factor: sp.QQ.from_sympy(value_of(factor)))
    coefficients: dict[Product, dict[int, sp.Rational]] = defaultdict(dict)
    for i, terms in enumerate(rates.values()):
        for term in terms:
            coefficient = sp.QQ.from_sympy(term.number)
            for base, power in term.constants:
                coefficient *= exact(base**power)
            row = coefficients[term.variables]
            row[i] = row.get(i, sp.QQ.zero) + coefficient

    rows = dict(enumerate(coefficients.values()))
    matrix = DomainMatrix.from_dod(rows, (len(rows) + 1, len(states)), sp.QQ)
    weights, pivots = matrix.nullspace().rref()
    found = {}
    for k, row in weights.to_dod().items():
        found[states[pivots[k]]] = sp.Add(*(sp.QQ.to_sympy(w) * states[i] for i, w in row.items()))
    return found


def size_of_total(scenario: Scenario, total: sp.Expr, start: Solution) -> sp.Expr:
    """The size of a conserved sum at the start, or the parameter such as N that has that value."""
    size = total.xreplace(start)
    names = [name for name in _population_sizes(scenario.model) if scenario.exact[name] == size]
    if len(names) > 1:
        names = _with_same_suffix(names, total.free_symbols)
    return names[0] if len(names) == 1 else size


def before_the_outbreak(scenario: Scenario, infected: States, gains: Gains) -> Solution:
    """The initial state, with everyone who is or was infected back among the susceptible."""
    model = scenario.model
    start = {state: scenario.start[state.name] for state in model.states}
    flows = find_flows(scenario, model.rates)
    links = [(flow.source, flow.target) for flow in flows if flow.target is not None]
    susceptible = gains.susceptible
    in_remainder = set().union(*gains.wholes)
    sizes = {state: scenario.at(start[state]) for state in susceptible}
    reached = {state: reached_from([state], links) for state in susceptible}
    for state in reached_from(infected, links) - susceptible:
        origins = [origin for origin in susceptible if state in reached[origin]]
        if state not in in_remainder:
            total = sum(sizes[origin] for origin in origins)
            for origin in origins:
                share = sizes[origin] / total if total else sp.S.One / len(origins)
                start[origin] += share * start[state]
        if origins or state in in_remainder:
            start[state] = sp.S.Zero
    return start


def all_susceptible(model: Model, gains: Gains) -> tuple[Solution, set[sp.Symbol]]:
    """A start for a scenario that gives none, and the states whose size in it is a guess.

    A susceptible state has the size of the parameter, such as N, that goes with it, or else 1.
    One that fills from an earlier state, as the vaccinated do, starts empty.
    """
    occupied = gains.susceptible
    for members, whole in gains.wholes.items():
        occupied -= members
        occupied |= whole.free_symbols & set(model.states)
    for state, terms in terms_by_state(model).items():
        if not any(term.is_positive for term in terms):  # Nothing could fill it later.
            occupied.add(state)

    start, guessed = dict.fromkeys(model.states, sp.S.Zero), set()
    links = [(source, target) for source, target, _ in transfers_of(model)]
    for state in sorted(occupied, key=model.states.index):
        names = _population_sizes(model)
        if len(occupied) > 1:
            names = _with_same_suffix(names, {state})
        filled = [other for other in model.states if start[other] != 0]
        if len(names) == 1 and names[0] not in start.values():
            start[state] = names[0]
        elif state not in reached_from(filled, links):  # Otherwise its people are counted already.
            start[state] = sp.S.One
            guessed.add(state)
    return start, guessed


def _with_same_suffix(names: Sequence[sp.Symbol], states: set[sp.Symbol]) -> list[sp.Symbol]:
    """The names that end as one of the states does: N2 goes with S2, and N_v with S_v."""
    suffixes = {state.name[1:] for state in states}
    return [name for name in names if name.name[1:] in suffixes]


@lru_cache(maxsize=32)
def _population_sizes(model: Model) -> list[sp.Symbol]:
    """The parameters that may be a population's size.

    Their names begin with N, or they divide the contact terms and no others.
    """
    divide_contacts, divide_others = set(), set()
    for terms in terms_by_state(model).values():
        for term in terms:
            divisors = {base for base, power in term.constants if power < 0}
            if sum(abs(power) for _, power in term.variables) > 1:
                divide_contacts |= divisors
            else:
                divide_others |= divisors
    sizes = divide_contacts - divide_others
    return [p for p in model.parameters if p.name.startswith("N") or p in sizes]
