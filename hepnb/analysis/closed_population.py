"""A closed population rests at any size and mix. This singles out its disease-free state."""

import sympy as sp

from hepnb.algebra.elimination import Solution
from hepnb.analysis.flows import find_flows
from hepnb.analysis.new_infections import Gains, States, terms_by_state
from hepnb.analysis.totals import population_sizes, with_same_suffix
from hepnb.analysis.transfers import reached_from, transfers_of
from hepnb.modelling.scenario import Scenario


def before_the_outbreak(scenario: Scenario, infected: States, gains: Gains) -> Solution:
    """The initial state, with everyone who is or was infected back among the susceptible."""
    model = scenario.model
    start = {state: scenario.start[state.name] for state in model.states}
    flows = find_flows(scenario, model.rates)
    links = [(flow.source, flow.target) for flow in flows if flow.target is not None]
    susceptible = gains.susceptible
    in_remainder = set().union(*gains.wholes)
    sizes = {state: scenario.at(start[state]) for state in susceptible}
    reach = {state: reached_from([state], links) for state in susceptible}
    for state in reached_from(infected, links) - susceptible:
        origins = [origin for origin in susceptible if state in reach[origin]]
        if state not in in_remainder:
            total = sum(sizes[origin] for origin in origins)
            for origin in origins:
                share = sizes[origin] / total if total else sp.S.One / len(origins)
                start[origin] += share * start[state]
        if origins or state in in_remainder:
            start[state] = sp.S.Zero
    return start


def all_susceptible(scenario: Scenario, gains: Gains) -> tuple[Solution, set[sp.Symbol]]:
    """A start for a scenario that gives none, and the states whose size in it is a guess.

    A susceptible state has the size of the parameter, such as N, that goes with it, or else 1.
    One that fills from an earlier state, as the vaccinated do, starts empty.
    """
    model = scenario.model
    peopled = set(gains.susceptible)
    for members, whole in gains.wholes.items():
        peopled -= members
        peopled |= whole.free_symbols & set(model.states)
    for state, terms in terms_by_state(model).items():
        if not any(term.is_positive for term in terms):  # nothing could ever fill it
            peopled.add(state)

    start, guessed = dict.fromkeys(model.states, sp.S.Zero), set()
    links = [(transfer.source, transfer.target) for transfer in transfers_of(model)]
    for state in sorted(peopled, key=model.states.index):
        names = population_sizes(model)
        if len(peopled) > 1:
            names = with_same_suffix(names, {state})
        filled = [other for other in model.states if start[other] != 0]
        if len(names) == 1 and names[0] not in start.values():
            start[state] = names[0]
        elif state not in reached_from(filled, links):  # or its people are counted already
            start[state] = sp.S.One
            guessed.add(state)
    return start, guessed
