"""Find susceptibles who have no equation, because they are a whole less the other states.

Multiplied out, beta*I*(N - I - R) is beta*N*I - beta*I*I - beta*I*R, however it was written. So a
gain draws on a remainder when the same gain is lost again in proportion to the state it enters.
"""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass

import sympy as sp

from hepnb.algebra.terms import ONE, Product, Term, add_up, groups_of_multiples, multiply

# For a gain per head of the whole, and its sign: the states that it is multiplied by, with the term
Partners = dict[tuple[Product, Product, bool], dict[sp.Symbol, Term]]


@dataclass(frozen=True)
class Remainder:
    """A compartment that is a whole less some states, and the terms that draw on it."""

    whole: sp.Expr
    members: frozenset[sp.Symbol]
    infector: Product  # the factors of those terms that hold infected states
    terms: tuple[Term, ...]
    doubtful: tuple[Term, ...]  # losses of the same form, such as deaths in a model in shares

    @property
    def formula(self) -> sp.Expr:
        return self.whole - sp.Add(*self.members)


def find_remainders(
    state: sp.Symbol, terms: Sequence[Term], infected: Collection[sp.Symbol]
) -> list[Remainder]:
    """The remainders that these terms of an infected state's equation draw on."""
    by_infector = defaultdict(list)
    for term in terms:
        factors = (f for f in term.variables if not f[0].free_symbols.isdisjoint(infected))
        by_infector[frozenset(factors)].append(term)

    found: list[Remainder] = []
    partners: Partners = {}
    for infector, group in by_infector.items():
        crowding = by_infector.get(multiply(infector, _power(state, 1)), [])
        if infector and (pair := _plainest_pair(state, group, crowding)):
            partners = partners or _partners(terms)
            found += _remainder_of(state, infector, group, pair, partners)
    return found


def _power(state: sp.Symbol, n: int) -> Product:
    return frozenset([(state, n)])


def _whole(state: sp.Symbol, gain: Term, loss: Term) -> Term:
    """The size of the state at which the loss cancels the gain."""
    return gain.over(loss).times(Term(sp.S.NegativeOne, ONE, _power(state, 1)))


def _plainest_pair(
    state: sp.Symbol, group: list[Term], crowding: list[Term]
) -> tuple[Term, Term] | None:
    """The gain and the loss that make the simplest whole: N rather than p*N."""
    gains = [term for term in group if term.is_positive]
    pairs = []
    for loss in crowding:
        if not loss.is_positive:
            pairs += [(gain, loss) for gain in gains if _have_one_rate(gain, loss)]

    def complexity(pair: tuple[Term, Term]) -> tuple[int, int]:
        whole = _whole(state, *pair)
        return len(whole.constants) + len(whole.variables), len(pair[0].constants)

    return min(pairs, key=complexity, default=None)


def _have_one_rate(gain: Term, loss: Term) -> bool:
    """Do they share a parameter or, where the rate was typed as a number, that number?"""
    rate = {factor for factor in loss.constants if factor[1] > 0}
    if rate:
        return not rate.isdisjoint(gain.constants)
    if gain.constants & loss.constants:  # a period, as in I/T
        return all(power < 0 for _, power in gain.constants)
    return not gain.constants or (len(gain.constants) == 1 and gain.number == -loss.number)


def _partners(terms: Sequence[Term]) -> Partners:
    partners: Partners = defaultdict(dict)
    for term in terms:
        for base, power in term.variables:
            if base.is_Symbol and power > 0:
                rest = multiply(term.variables, _power(base, -1))
                partners[term.constants, rest, term.is_positive][base] = term
    return partners


def _remainder_of(
    state: sp.Symbol,
    infector: Product,
    group: list[Term],
    pair: tuple[Term, Term],
    partners: Partners,
) -> list[Remainder]:
    """The remainder that the pair points to. There is none if it only adjusts a loss."""
    gain, loss = pair
    whole = _whole(state, gain, loss)
    less = {}  # for each term that is used up with the remainder: its members, and their terms
    for term in group:
        share = term.over(whole)
        subtracted = partners.get((share.constants, share.variables, not term.is_positive), {})
        if state in subtracted:
            less[term] = subtracted
    if gain not in less:
        return []
    members = frozenset(less[gain])

    drawn, doubtful, is_gain = [], [], False
    for family in groups_of_multiples(less):
        leader = family[0]
        is_gain = is_gain or leader.is_positive
        terms = list(family)
        for term in family:
            terms += less[term].values()
        has_same_members = members == set(less[leader])
        if leader.is_positive or (has_same_members and len(members) > 1):
            drawn += terms
        elif has_same_members:
            doubtful += terms
    if not is_gain:
        return []

    # What else has the same rate adds to the whole, or is another susceptible state.
    rate, taken = gain.constants & loss.constants, {*drawn, *less}
    others = [term for term in group if rate and rate <= term.constants and term not in taken]
    parts = [_whole(state, term, loss) for term in others]
    total = add_up([whole, *(part for part in parts if not part.variables)])
    return [Remainder(total, members, infector, (*drawn, *others), tuple(doubtful))]
