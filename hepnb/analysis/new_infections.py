"""Tell from the equations which states carry infection, and which terms create it.

All is read from the multiplied-out terms, so brackets and definitions make no difference.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import lru_cache

import sympy as sp

from hepnb.algebra.terms import ONE, Product, Term, add_up, groups_of_multiples, terms_of
from hepnb.analysis.remainders import Remainder, find_remainders
from hepnb.modelling.model import Model

States = tuple[sp.Symbol, ...]


@dataclass(frozen=True)
class Gain:
    """Some terms that together add to an infected state."""

    target: sp.Symbol
    terms: tuple[Term, ...]
    source: sp.Expr | None = None  # of a contact: the susceptible state, or a remainder


@dataclass
class Gains:
    """All that enters the infected states, by kind."""

    contacts: list[Gain] = field(default_factory=list)  # they use up susceptibles
    births: list[Gain] = field(default_factory=list)  # born infected, shed or grown
    moves: list[Gain] = field(default_factory=list)  # from another infected state
    reliefs: list[Gain] = field(default_factory=list)  # they lessen a loss: -(1 - u)*gamma*I
    doubtful: list[Gain] = field(default_factory=list)  # losses that may lessen a contact
    # for each remainder, such as N - I - R: the states that it subtracts, and its whole
    wholes: dict[frozenset[sp.Symbol], sp.Expr] = field(default_factory=dict)

    @property
    def susceptible(self) -> set[sp.Symbol]:
        """The states that contacts use up."""
        return {gain.source for gain in self.contacts if isinstance(gain.source, sp.Symbol)}


def terms_by_state(model: Model) -> dict[sp.Symbol, tuple[Term, ...]]:
    """Each state's rate of change, multiplied out."""
    variables = frozenset(model.states)
    return {state: terms_of(rate, variables) for state, rate in model.rates.items()}


def as_rates(model: Model, gains: Iterable[Gain]) -> dict[sp.Symbol, sp.Expr]:
    """The sum of the gains of each state, in the equation's own spelling where that will do."""
    chosen: dict[sp.Symbol, dict[Term, None]] = defaultdict(dict)  # a set that keeps its order
    for gain in gains:
        chosen[gain.target] |= dict.fromkeys(gain.terms)
    rates, variables = {}, frozenset(model.states)
    for state in sorted(chosen, key=model.states.index):
        left, written = chosen[state], []
        for part in sp.Add.make_args(model.rates[state]):
            terms = terms_of(part, variables)
            if all(term in left for term in terms):
                written.append(part)
                for term in terms:
                    del left[term]
        rates[state] = sp.Add(*written, sp.factor_terms(add_up(left)))
    return rates


@lru_cache(maxsize=32)
def find_gains(model: Model, infected: States) -> Gains:
    """Sort the gains of the infected states into their kinds."""
    return _Sorter(model, infected).gains


class _Sorter:
    """Takes the terms of each infected equation away, kind by kind, and records them in `gains`."""

    def __init__(self, model: Model, infected: States) -> None:
        self.infected, self.gains = frozenset(infected), Gains()
        self.healthy = frozenset(model.states) - self.infected
        self.terms = terms_by_state(model)
        self.by_numerator: dict[Product, list[tuple[sp.Symbol, Term]]] = defaultdict(list)
        for state, terms in self.terms.items():
            for term in terms:
                self.by_numerator[numerator(term)].append((state, term))

        left = {}
        for state in infected:
            terms_left = self._take_contacts(state, list(self.terms[state]), same_rate=True)
            terms_left = self._take_remainders(state, terms_left)
            left[state] = self._take_contacts(state, terms_left, same_rate=False)
        for state in infected:  # only now are all susceptible states known
            self._take_the_rest(state, left[state])

    def _opposites(self, term: Term, same_rate: bool = True) -> list[sp.Symbol]:
        """The states that lose what this term gains, or gain what it loses."""
        found = []
        for state, other in self.by_numerator[numerator(term)]:
            if other.is_positive != term.is_positive and (
                not same_rate or have_related_rates(term, other)
            ):
                found.append(state)
        return found

    def _source(self, term: Term, same_rate: bool) -> sp.Symbol | None:
        """The uninfected state that the term both needs and uses up."""
        healthy = term.symbols_above - self.infected
        return next((s for s in self._opposites(term, same_rate) if s in healthy), None)

    def _take_contacts(self, state: sp.Symbol, terms: list[Term], same_rate: bool) -> list[Term]:
        """Record the contacts with susceptible states, and return the other terms.

        Without `same_rate` the susceptible may be lost at another rate, as prey is.
        """
        by_source = defaultdict(list)
        for term in terms:
            if not self.healthy.isdisjoint(term.symbols_above):
                by_source[self._source(term, same_rate)].append(term)
        by_source.pop(None, None)
        taken: set[Term] = set()
        present = set(terms)
        for source, sourced in by_source.items():
            # In c*I*(1 - S - I), S is only subtracted from a remainder, just as the state is.
            swap = Term(sp.S.One, ONE, frozenset([(source, -1), (state, 1)]))
            own = [t for t in terms if source in t.symbols_above and t.times(swap) not in present]
            candidates = [term for term in sourced if term.times(swap) not in present]
            # Of -(1 - u)*beta*T*V in the equation of V, the part with u is no gain.
            losses = [term for term in own if not term.is_positive]
            gains = [t for t in candidates if t.is_positive and not _adjusts(t, losses)]
            if not same_rate:
                gains = [gain for gain in gains if not _is_offset(gain, terms)]
            if gains:  # (1 - u)*(1 - p)*beta*S*I has two parts that lessen, and one that restores
                lessening = [t for t in losses if t in candidates or _adjusts(t, gains)]
                restoring = [t for t in candidates if t.is_positive and _adjusts(t, gains)]
                found = dict.fromkeys([*gains, *lessening, *restoring])
                self.gains.contacts.append(Gain(state, tuple(found), source))
                taken |= found.keys()
        return [term for term in terms if term not in taken]

    def _take_remainders(self, state: sp.Symbol, terms: list[Term]) -> list[Term]:
        """Record the contacts with a remainder, and return the other terms."""
        remainders = find_remainders(state, terms, self.infected)
        taken = set().union(*(remainder.terms for remainder in remainders))
        left = [term for term in terms if term not in taken]
        for remainder in remainders:
            if self._is_growth(state, remainder, left):
                self.gains.births.append(Gain(state, remainder.terms))
            else:
                self.gains.wholes[remainder.members] = remainder.whole
                self.gains.contacts.append(Gain(state, remainder.terms, remainder.formula))
                if remainder.doubtful:
                    self.gains.doubtful.append(Gain(state, remainder.doubtful))
        return left

    def _is_growth(self, state: sp.Symbol, remainder: Remainder, others: list[Term]) -> bool:
        """Logistic growth of bacteria or of infected cells has the form of a remainder too.

        What tells it apart is that the state is also supplied from outside the remainder, or
        from susceptibles who are infected in another way or who grow logistically themselves.
        """
        if remainder.infector != {(state, 1)}:
            return False
        for contact in self.gains.contacts:
            if contact.target == state and contact.source in self.terms:
                is_peer = contact.source in remainder.members and not self._crowds(contact.source)
                if not (is_peer and any(state in t.symbols_above for t in contact.terms)):
                    return True
        for term in others:
            shedders = (term.symbols_above & self.infected) - remainder.members
            is_shed = term.is_positive and shedders and len(remainder.members) == 1
            if is_shed and self.infected.isdisjoint(self._opposites(term)):
                return True
        return False

    def _crowds(self, state: sp.Symbol) -> bool:
        return any((state, 2) in t.variables and not t.is_positive for t in self.terms[state])

    def _take_the_rest(self, state: sp.Symbol, terms: list[Term]) -> None:
        """Record the other gains that are in proportion to one infected state."""
        for family in groups_of_multiples(terms):
            leader = family[0]
            if leader.is_positive:
                is_relief = not leader.symbols_above <= self.infected and _is_offset(leader, terms)
                kind = self.gains.reliefs if is_relief else self.gains.births
                self._take_gain(Gain(state, tuple(family)), kind)
                continue
            for term in family:
                if term.is_positive:  # p*b*I is a birth if the susceptible lose just as many
                    lost = Term(-term.number, term.constants, term.variables)
                    is_birth = any(lost in self.terms[s] for s in self.gains.susceptible)
                    kind = self.gains.births if is_birth else self.gains.reliefs
                    self._take_gain(Gain(state, (term,)), kind)

    def _take_gain(self, gain: Gain, unless_moved: list[Gain]) -> None:
        leader = gain.terms[0]
        if sum(n for base, n in leader.variables if base in self.infected) != 1:
            return
        losers = set(self._opposites(leader)) & leader.symbols_above & self.infected
        if losers - {gain.target}:
            self.gains.moves.append(gain)
        else:
            unless_moved.append(gain)


def numerator(term: Term) -> Product:
    """The variable factors that are not in a denominator."""
    return frozenset(factor for factor in term.variables if factor[1] > 0)


def have_related_rates(one: Term, other: Term) -> bool:
    """Is one of the two rates a part of the other, as q*gamma is of gamma?"""
    if not one.constants or not other.constants:
        return one.constants == other.constants
    return one.constants <= other.constants or other.constants <= one.constants


def _is_offset(gain: Term, terms: Iterable[Term]) -> bool:
    """Is there a loss in the same states, as in the death rate d + (b - d)*N/K?"""
    return any(not term.is_positive and term.variables == gain.variables for term in terms)


def _adjusts(term: Term, leaders: list[Term]) -> bool:
    """Is the term one of these times something more, or a smaller amount of one?"""
    for leader in leaders:
        is_like = (term.constants, term.variables) == (leader.constants, leader.variables)
        if abs(term.number) < abs(leader.number) if is_like else term.is_multiple_of(leader):
            return True
    return False


@lru_cache(maxsize=32)
def unlisted_infected(model: Model) -> States:
    """States that feed the infected even when there are none: the latent, relapsing or polluted."""
    infected, terms = list(model.infected), terms_by_state(model)
    for state in infected:  # the list grows as we go
        for term in terms[state]:
            if not term.is_positive or _needs_any(term, terms[state], infected):
                continue
            feeders = [x for x in model.states if x in term.symbols_above and x not in infected]
            if not feeders:
                return ()  # infection comes from outside
            # In beta*S*B, the susceptible S is the one that loses the term.
            infected.append(min(feeders, key=lambda x: _is_offset(term, terms[x])))
    extra = tuple(infected[len(model.infected) :])
    if extra and not all(_is_fed(state, terms[state]) for state in extra):
        return ()
    return extra if extra and find_gains(model, tuple(infected)).contacts else ()


def _needs_any(term: Term, equation: tuple[Term, ...], infected: list[sp.Symbol]) -> bool:
    """Does the gain vanish without infection, alone or with a loss as 1 - exp(-I) does?"""
    if not term.symbols_above.isdisjoint(infected):
        return True
    for loss in equation:
        if not loss.is_positive and loss.is_multiple_of(term):
            ratio = loss.over(term).formula
            if ratio.xreplace(dict.fromkeys(infected, sp.S.Zero)) == -1:
                return True
    return False


def _is_fed(state: sp.Symbol, equation: tuple[Term, ...]) -> bool:
    return any(term.is_positive and state not in term.symbols_above for term in equation)
