"""Read a model's equations as flows between compartments, as the diagram shows them.

Unlike `transfers`, this keeps definitions and brackets as the paper wrote them, and it uses the
values of the parameters to decide whether a loss is large enough to supply a gain.
"""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

import sympy as sp

from hepnb.algebra.coefficients import coefficient_and_monomial, summands
from hepnb.algebra.terms import add_up, terms_of
from hepnb.modelling.formulas import TIME
from hepnb.modelling.scenario import Scenario

# A flow with more terms than this is not factored. It fits no label, and factoring would be slow.
MOST_FACTORED_TERMS = 12


@dataclass(frozen=True)
class Flow:
    """A rate from one state to another. None is the outside: birth, death, migration."""

    source: sp.Symbol | None
    target: sp.Symbol | None
    rate: sp.Expr


def find_flows(scenario: Scenario, rates: Mapping[sp.Symbol, sp.Expr]) -> list[Flow]:
    """Pair each gain with a loss that can supply it. What is left comes from or goes outside.

    A loss supplies a gain when it has the same states and is the same term, or else shares a
    parameter and is large enough. So gamma*I feeds q*gamma*I, but a cell that sheds virus stays.
    """
    gains, losses = _gains_and_losses(scenario, rates)
    flows = defaultdict(list)
    for supplies in (_contains, _covers):
        unpaired = []
        for target, gain, monomial in gains:
            for source, loss in losses[monomial].items():
                if source != target and supplies(scenario, loss, gain):
                    losses[monomial][source] = _expanded(loss - gain)
                    flows[source, target].append(gain * monomial)
                    break
            else:
                unpaired.append((target, gain, monomial))
        gains = unpaired
    branching = _branching_losses(gains, losses)
    for target, gain, monomial in gains:
        flows[branching.get(monomial), target].append(gain * monomial)
    for monomial, source in branching.items():
        del losses[monomial][source]
    for monomial, lost in losses.items():
        for source, loss in lost.items():
            flows[source, None].append(loss * monomial)
    found = []
    for (source, target), parts in flows.items():
        if (rate := sp.Add(*parts)) != 0:
            is_short = len(parts) <= MOST_FACTORED_TERMS
            found.append(Flow(source, target, sp.factor_terms(rate) if is_short else rate))
    return found


def _branching_losses(
    gains: list[tuple[sp.Symbol, sp.Expr, sp.Expr]], losses: dict[sp.Expr, dict[sp.Symbol, sp.Expr]]
) -> dict[sp.Expr, sp.Symbol]:
    """By monomial, the state whose loss is just the sum of the gains, as 1 is of p and 1 - p."""
    gained: dict[sp.Expr, sp.Expr] = defaultdict(int)
    for _, gain, monomial in gains:
        gained[monomial] += gain
    sources = {}
    for monomial, total in gained.items():
        for source, loss in losses[monomial].items():
            if _expanded(loss - total) == 0:
                sources[monomial] = source
    return sources


def _gains_and_losses(
    scenario: Scenario, rates: Mapping[sp.Symbol, sp.Expr]
) -> tuple[list[tuple[sp.Symbol, sp.Expr, sp.Expr]], dict[sp.Expr, dict[sp.Symbol, sp.Expr]]]:
    """The gains as (state, coefficient, monomial), and the losses by monomial and state."""
    model, varying = scenario.model, {*rates, TIME}
    for name in model.definitions:
        if not model.spell_out(name).free_symbols.isdisjoint(rates):
            varying.add(name)
    gains = []
    losses: dict[sp.Expr, dict[sp.Symbol, sp.Expr]] = defaultdict(dict)
    # Infected states come first, so that a running total of cases does not take their inflow.
    for state in sorted(rates, key=lambda s: s not in model.infected):
        for term in summands(rates[state], varying):
            coefficient, monomial = coefficient_and_monomial(term, varying)
            if _is_loss(coefficient):
                losses[monomial][state] = losses[monomial].get(state, 0) - coefficient
            else:
                gains.append((state, coefficient, monomial))
    return gains, losses


def _expanded(coefficient: sp.Expr) -> sp.Expr:
    return add_up(terms_of(coefficient, frozenset()))


def _is_loss(coefficient: sp.Expr) -> bool:
    """Is this written as a loss? -(1 - q)*gamma and -mu - gamma are; (1 - q)*gamma is not."""
    for form in (coefficient, _expanded(coefficient)):
        if all(part.as_coeff_Mul()[0] < 0 for part in sp.Add.make_args(form)):
            return True
    return False


def _contains(_: Scenario, loss: sp.Expr, gain: sp.Expr) -> bool:
    """Is each term of the gain a term of the loss?"""
    return set(sp.Add.make_args(_expanded(gain))) <= set(sp.Add.make_args(_expanded(loss)))


def _covers(scenario: Scenario, loss: sp.Expr, gain: sp.Expr) -> bool:
    """Do they share a parameter, with the loss at least as large?"""
    spell_out = scenario.model.spell_out
    if scenario.missing and _contains(scenario, spell_out(loss), spell_out(gain)):
        return True
    share_a_name = bool(spell_out(loss).free_symbols & spell_out(gain).free_symbols)
    is_related = share_a_name or (gain.is_number and loss.is_number)
    return is_related and bool(scenario.at(loss - gain).is_nonnegative)
