"""The terms by which people move from one state to another, whatever the values are."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

import sympy as sp

from hepnb.algebra.terms import Term
from hepnb.analysis.new_infections import have_related_rates, numerator, terms_by_state
from hepnb.modelling.model import Model


class Transfer(NamedTuple):
    """A gain of the target, which a loss of the source supplies."""

    source: sp.Symbol
    target: sp.Symbol
    term: Term


@lru_cache(maxsize=32)
def transfers_of(model: Model) -> list[Transfer]:
    """Every gain that is in proportion to another state, which loses it at a related rate."""
    equations = terms_by_state(model)
    losses = defaultdict(list)
    for state, terms in equations.items():
        for term in terms:
            if not term.is_positive and state in term.symbols_above:
                losses[numerator(term)].append((state, term))
    found = []
    for target, terms in equations.items():
        for gain in _own_gains(terms):
            for source, loss in losses[numerator(gain)]:
                is_larger = gain.constants == loss.constants and gain.number > -loss.number
                is_supplied = have_related_rates(gain, loss) and not is_larger
                if source != target and is_supplied:
                    found.append(Transfer(source, target, gain))
    return found


def _own_gains(terms: Sequence[Term]) -> list[Term]:
    """The positive terms, but for those that only lessen a loss, as in -(1 - u)*gamma*I."""
    losses = defaultdict(list)
    for term in terms:
        if not term.is_positive and term.constants:
            losses[term.variables].append(term)
    gains = [term for term in terms if term.is_positive]
    return [gain for gain in gains if not any(map(gain.is_multiple_of, losses[gain.variables]))]


def reached_from(
    starts: Iterable[sp.Symbol], links: Iterable[tuple[sp.Symbol, sp.Symbol]]
) -> set[sp.Symbol]:
    """The starts, and every state that a chain of (from, to) links leads to."""
    reached, links = set(starts), list(links)
    while more := {target for source, target in links if source in reached} - reached:
        reached |= more
    return reached
