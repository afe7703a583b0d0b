"""Say in plain sentences what a count of new infections includes. All of it is text."""

import re

import sympy as sp

from hepnb.analysis.incidence import Incidence
from hepnb.modelling.errors import listed
from hepnb.modelling.formulas import write_formula
from hepnb.modelling.model import Model
from hepnb.modelling.names import NAME, plain_name
from hepnb.modelling.scenario import Scenario

# Nobody reads a rate with more characters than this in a sentence, so only its states are named.
LONGEST_RATE = 100
# Health statistics give their counts for this many people, and so do we for a model in shares.
PEOPLE = 100_000
# Shares that were rounded for print add up to 1 within this tolerance.
SUM_OF_SHARES_TOLERANCE = 0.01
SHARE = re.compile(r"\b(share|fraction|proportion|probability|chance|proporsi|peluang)\b", re.I)


def is_in_shares(scenario: Scenario, incidence: Incidence) -> bool:
    """Are the states shares of a population?

    They are if the first infected state is described as a share, or if it has no unit and its
    population has size 1.
    """
    if not incidence.infected:
        return False
    label = scenario.model.label(incidence.infected[0])
    total = sum(scenario.initial[state.name] for state in incidence.population)
    is_one = not label.unit and abs(total - 1) <= SUM_OF_SHARES_TOLERANCE
    return is_one or _is_described_as_share(scenario.model, incidence)


def _is_described_as_share(model: Model, incidence: Incidence) -> bool:
    label = model.label(incidence.infected[0])
    return bool(SHARE.search(label.unit or label.meaning))


def what_is_counted(model: Model, incidence: Incidence, in_shares: bool = False) -> str:
    """Name each route with its rate, the population, and the unit, if anything is counted."""
    if not incidence.routes:
        return ""
    routes = []
    for route, rate in incidence.routes.items():
        routes.append(
            f"{route}, at the rate {_rate_as_text(model, model.incidence.get(route, rate))}"
        )
    sentences = [f"The count includes new infections {'; and '.join(routes)}."]
    if incidence.left_out:
        sentences.append(
            f"The count is for the population of {listed(incidence.population)}. Infections that "
            f"enter {listed(incidence.left_out)} are in another population, and are not added. To "
            "choose what is counted, use 'incidence' in the model file."
        )
    if in_shares and _is_described_as_share(model, incidence):
        sentences.append(f"The count is per {PEOPLE:,} people.")
    elif in_shares:
        sentences.append(
            f"The count is per {PEOPLE:,} people, since we read the states as shares of the "
            "population. If they are not shares, give them a unit under 'symbols'."
        )
    else:
        sentences.append(f"The count is in {_unit(model, incidence)}.")
    return " ".join(sentences)


def _unit(model: Model, incidence: Incidence) -> str:
    if not incidence.infected:
        return "the same unit as the states"
    state = incidence.infected[0]
    unit = model.label(state).unit or model.label(state).meaning
    return f"the same unit as {state} ({unit})" if unit else f"the same unit as {state}"


def _rate_as_text(model: Model, rate: sp.Expr) -> str:
    """Write a rate with Greek letters, and with the model's definitions if it is long."""
    if len(write_formula(rate)) > LONGEST_RATE / 2:
        for name in reversed(model.definitions):
            rate = rate.xreplace({model.spell_out(name): name})
    text = re.sub(NAME, lambda name: plain_name(name[0]), write_formula(rate))
    if len(text) <= LONGEST_RATE:
        return text.replace("**", "^").replace("*", "·")
    states = [state for state in model.states if model.spell_out(rate).has(state)]
    return f"a formula in {listed(states)}"
