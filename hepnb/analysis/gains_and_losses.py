"""Match each gain in a model's equations with the losses that could supply it.

The equations are multiplied out first, so brackets and definitions make no difference. Nothing
here depends on the values of the parameters.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

import sympy as sp

from hepnb.algebra.terms import Product, Term, terms_of
from hepnb.modelling.model import Model

Links = Sequence[tuple[sp.Symbol, sp.Symbol]]  # Each pair leads from one state to another.


class Transfer(NamedTuple):
    """A gain of the target state, which a loss of the source state supplies."""

    source: sp.Symbol
    target: sp.Symbol
    term: Term


def terms_by_state(model: Model) -> dict[sp.Symbol, tuple[Term, ...]]:
    """Each state's rate of change, multiplied out."""
    variables = frozenset(model.states)
    return {state: terms_of(rate, variables) for state, rate in model.rates.items()}


def opposite_terms(
    model: Model, term: Term, same_rate: bool = True
) -> list[tuple[sp.Symbol, Term]]:
    """The terms of the other sign with the same states in their numerator, each with its state.

    With `same_rate`, one of the two rates must also be a part of the other.
    """
    found = []
    for state, other in _terms_by_numerator(model)[_numerator(term), not term.is_positive]:
        if not same_rate or _have_related_rates(term, other):
            found.append((state, other))
    return found


@lru_cache(maxsize=32)
def transfers_of(model: Model) -> list[Transfer]:
    """Every gain that is in proportion to another state, which loses it at a related rate."""
    found = []
    for target, terms in terms_by_state(model).items():
        for gain in terms:
            if not gain.is_positive or _lessens_own_loss(model, target, gain):
                continue
            for source, loss in opposite_terms(model, gain):
                is_larger = gain.constants == loss.constants and gain.number > -loss.number
                if source != target and source in gain.numerator_symbols and not is_larger:
                    found.append(Transfer(source, target, gain))
    return found


def reached_from(starts: Iterable[sp.Symbol], links: Links) -> set[sp.Symbol]:
    """The starts, and every state that a chain of links leads to from them."""
    reached = set(starts)
    while more := {target for source, target in links if source in reached} - reached:
        reached |= more
    return reached


@lru_cache(maxsize=32)
def _terms_by_numerator(model: Model) -> dict[tuple[Product, bool], list[tuple[sp.Symbol, Term]]]:
    """Every term with its state, under its numerator and under whether it is positive."""
    table = defaultdict(list)
    for state, terms in terms_by_state(model).items():
        for term in terms:
            table[_numerator(term), term.is_positive].append((state, term))
    return table


def _numerator(term: Term) -> Product:
    """The factors that hold states and are not in a denominator."""
    return frozenset(factor for factor in term.variables if factor[1] > 0)


def _have_related_rates(one: Term, other: Term) -> bool:
    """Is one of the two rates a part of the other, as gamma is of q*gamma?"""
    if not one.constants or not other.constants:
        return one.constants == other.constants
    return one.constants <= other.constants or other.constants <= one.constants


def _lessens_own_loss(model: Model, target: sp.Symbol, gain: Term) -> bool:
    """Is the gain a part of a loss of the same state, as u*gamma*I is of -(1 - u)*gamma*I?"""
    for state, loss in opposite_terms(model, gain, same_rate=False):
        is_alike = state == target and loss.variables == gain.variables
        if is_alike and loss.constants and gain.is_multiple_of(loss):
            return True
    return False
