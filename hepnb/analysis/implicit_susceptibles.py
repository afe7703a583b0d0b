"""Find susceptibles who have no equation, because they are a whole less the other states.

Multiplied out, beta*I*(N - I - R) is beta*N*I - beta*I*I - beta*I*R, however it was written. So a
gain uses up a remainder when the same gain is lost again in proportion to the state it enters.
"""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass

import sympy as sp

from hepnb.algebra.terms import ONE, Product, Term, add_up, groups_of_multiples, multiply

# Each term is split into one state and a cofactor: -beta*I*R is R times -beta*I. The key is the
# cofactor's constants, variables and sign. The value has each such state with its whole term.
TermsByCofactor = dict[tuple[Product, Product, bool], dict[sp.Symbol, Term]]


@dataclass(frozen=True)
class Remainder:
    """A compartment that is a whole less some states, and the terms that use it up."""

    whole: sp.Expr
    members: frozenset[sp.Symbol]
    infected_factors: Product  # These are the factors of the terms that hold infected states.
    terms: tuple[Term, ...]
    doubtful: tuple[Term, ...]  # These are losses of the same form, such as deaths in shares.

    @property
    def formula(self) -> sp.Expr:
        return self.whole - sp.Add(*self.members)


def find_remainders(
    state: sp.Symbol, terms: Sequence[Term], infected: Collection[sp.Symbol]
) -> list[Remainder]:
    """The remainders that these terms of an infected state's equation use up."""
    by_infected_factors = defaultdict(list)
    for term in terms:
        factors = (f for f in term.variables if not f[0].free_symbols.isdisjoint(infected))
        by_infected_factors[frozenset(factors)].append(term)

    found: list[Remainder] = []
    by_cofactor = _terms_by_cofactor(terms)
    for infected_factors, group in by_infected_factors.items():
        times_state = by_infected_factors.get(multiply(infected_factors, _power(state, 1)), [])
        if infected_factors and (pair := _simplest_pair(state, group, times_state)):
            found += _remainder_of(state, infected_factors, group, pair, by_cofactor)
    return found


def _power(state: sp.Symbol, n: int) -> Product:
    return frozenset([(state, n)])


def _whole(state: sp.Symbol, gain: Term, loss: Term) -> Term:
    """The size of the state at which the loss cancels the gain."""
    return gain.over(loss).times(Term(sp.S.NegativeOne, ONE, _power(state, 1)))


def _simplest_pair(
    state: sp.Symbol, group: list[Term], times_state: list[Term]
) -> tuple[Term, Term] | None:
    """The gain and the loss that make the simplest whole: N rather than p*N."""
    gains = [term for term in group if term.is_positive]
    pairs = []
    for loss in times_state:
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
    if gain.constants & loss.constants:  # The rate may be one over a period, as in I/T.
        return all(power < 0 for _, power in gain.constants)
    return not gain.constants or (len(gain.constants) == 1 and gain.number == -loss.number)


def _terms_by_cofactor(terms: Sequence[Term]) -> TermsByCofactor:
    by_cofactor: TermsByCofactor = defaultdict(dict)
    for term in terms:
        for base, power in term.variables:
            if base.is_Symbol and power > 0:
                rest = multiply(term.variables, _power(base, -1))
                by_cofactor[term.constants, rest, term.is_positive][base] = term
    return by_cofactor


def _remainder_of(
    state: sp.Symbol,
    infected_factors: Product,
    group: list[Term],
    pair: tuple[Term, Term],
    by_cofactor: TermsByCofactor,
) -> list[Remainder]:
    """The remainder that the pair is a part of. There is none if the pair only adjusts a loss."""
    gain, loss = pair
    whole = _whole(state, gain, loss)
    # For each term that multiplies the whole, these are the subtracted states with their terms.
    subtracted_from = {}
    for term in group:
        share = term.over(whole)
        subtracted = by_cofactor.get((share.constants, share.variables, not term.is_positive), {})
        if state in subtracted:
            subtracted_from[term] = subtracted
    if gain not in subtracted_from:
        return []
    members = frozenset(subtracted_from[gain])

    certain, doubtful, is_gain = [], [], False
    for multiples in groups_of_multiples(subtracted_from):
        simplest = multiples[0]
        is_gain = is_gain or simplest.is_positive
        terms = list(multiples)
        for term in multiples:
            terms += subtracted_from[term].values()
        has_same_members = members == set(subtracted_from[simplest])
        if simplest.is_positive or (has_same_members and len(members) > 1):
            certain += terms
        elif has_same_members:
            doubtful += terms
    if not is_gain:
        return []

    # What else has the same rate adds to the whole, or is another susceptible state.
    rate, taken = gain.constants & loss.constants, {*certain, *subtracted_from}
    others = [term for term in group if rate and rate <= term.constants and term not in taken]
    parts = [_whole(state, term, loss) for term in others]
    total = add_up([whole, *(part for part in parts if not part.variables)])
    return [Remainder(total, members, infected_factors, (*certain, *others), tuple(doubtful))]
