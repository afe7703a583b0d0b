"""Tell from the equations which states carry infection, and which terms create it.

Everything is read from the multiplied-out terms, so brackets and definitions make no difference.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import lru_cache

import sympy as sp

from hepnb.algebra.terms import ONE, Term, add_up, groups_of_multiples, terms_of
from hepnb.analysis.gains_and_losses import opposite_terms, terms_by_state
from hepnb.analysis.implicit_susceptibles import Remainder, find_remainders
from hepnb.modelling.model import Model

States = tuple[sp.Symbol, ...]


@dataclass(frozen=True)
class Gain:
    """Some terms that together add to an infected state."""

    target: sp.Symbol
    terms: tuple[Term, ...]
    source: sp.Expr | None = None  # For a contact, this is the susceptible state or remainder.


@dataclass
class Gains:
    """All that enters the infected states, by kind."""

    # These use up susceptibles.
    contacts: list[Gain] = field(default_factory=list)
    # No state supplies these: they are infected births, shedding or growth.
    births: list[Gain] = field(default_factory=list)
    # These come from another infected state.
    moves: list[Gain] = field(default_factory=list)
    # These only lessen a loss, as u*gamma*I does in -(1 - u)*gamma*I.
    loss_reductions: list[Gain] = field(default_factory=list)
    # These are losses with the form of a contact, so they may be a part of one.
    doubtful: list[Gain] = field(default_factory=list)
    # For a remainder such as N - I - R, this maps the set of I and R to the total N.
    wholes: dict[frozenset[sp.Symbol], sp.Expr] = field(default_factory=dict)

    @property
    def susceptible(self) -> set[sp.Symbol]:
        """The states that contacts use up."""
        return {gain.source for gain in self.contacts if isinstance(gain.source, sp.Symbol)}


def as_rates(model: Model, gains: Iterable[Gain]) -> dict[sp.Symbol, sp.Expr]:
    """The sum of the gains of each state, written as in the equation where that is possible."""
    chosen: dict[sp.Symbol, dict[Term, None]] = defaultdict(dict)  # These are ordered sets.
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
    return _GainClassifier(model, infected).gains


class _GainClassifier:
    """Takes the terms of each infected equation away, kind by kind, and records them in `gains`."""

    def __init__(self, model: Model, infected: States) -> None:
        self.model, self.infected, self.gains = model, frozenset(infected), Gains()
        self.terms = terms_by_state(model)
        left = {}
        for state in infected:
            terms_left = self._take_contacts(state, list(self.terms[state]), same_rate=True)
            terms_left = self._take_remainders(state, terms_left)
            left[state] = self._take_contacts(state, terms_left, same_rate=False)
        for state in infected:  # Only now are all the susceptible states known.
            self._take_the_rest(state, left[state])

    def _opposite_states(self, term: Term, same_rate: bool = True) -> list[sp.Symbol]:
        """The states that lose what this term gains, or gain what it loses."""
        return [state for state, _ in opposite_terms(self.model, term, same_rate)]

    def _take_contacts(self, state: sp.Symbol, terms: list[Term], same_rate: bool) -> list[Term]:
        """Record the contacts with susceptible states, and return the other terms.

        Without `same_rate` the susceptible may be lost at another rate, as prey is.
        """
        by_source = defaultdict(list)
        for term in terms:
            uninfected = term.numerator_symbols - self.infected
            for source in self._opposite_states(term, same_rate):
                if source in uninfected:  # The term both needs this state and uses it up.
                    by_source[source].append(term)
                    break
        taken: set[Term] = set()
        present = set(terms)
        for source, from_source in by_source.items():
            # In c*I*(1 - S - I), S is only subtracted from a remainder, just as the state is.
            swap = Term(sp.S.One, ONE, frozenset([(source, -1), (state, 1)]))
            own = [
                t for t in terms if source in t.numerator_symbols and t.times(swap) not in present
            ]
            candidates = [term for term in from_source if term.times(swap) not in present]
            # If V loses (1 - u)*beta*T*V, the positive term with u is not a gain of V.
            losses = [term for term in own if not term.is_positive]
            gains = [t for t in candidates if t.is_positive and not _adjusts(t, losses)]
            if not same_rate:
                gains = [gain for gain in gains if not _is_offset(gain, terms)]
            if gains:
                # In (1 - u)*(1 - p)*beta*S*I, two terms lessen the gain, and one restores a part.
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
        if remainder.infected_factors != {(state, 1)}:
            return False
        for contact in self.gains.contacts:
            source = contact.source
            if contact.target == state and source in self.terms:
                is_direct = any(state in term.numerator_symbols for term in contact.terms)
                if source not in remainder.members or self._is_logistic(source) or not is_direct:
                    return True
        for term in others:
            shedders = (term.numerator_symbols & self.infected) - remainder.members
            is_shed = term.is_positive and shedders and len(remainder.members) == 1
            if is_shed and self.infected.isdisjoint(self._opposite_states(term)):
                return True
        return False

    def _is_logistic(self, state: sp.Symbol) -> bool:
        """Does the state have a loss in proportion to its own square?"""
        return any((state, 2) in t.variables and not t.is_positive for t in self.terms[state])

    def _take_the_rest(self, state: sp.Symbol, terms: list[Term]) -> None:
        """Record the other gains that are in proportion to one infected state."""
        for group in groups_of_multiples(terms):
            simplest = group[0]
            if simplest.is_positive:
                kind = self.gains.births
                if simplest.numerator_symbols - self.infected and _is_offset(simplest, terms):
                    kind = self.gains.loss_reductions
                self._take_gain(Gain(state, tuple(group)), kind)
                continue
            for term in group:
                if term.is_positive:  # p*b*I is a birth if the susceptible lose just as many.
                    lost = term._replace(number=-term.number)
                    is_birth = any(lost in self.terms[s] for s in self.gains.susceptible)
                    kind = self.gains.births if is_birth else self.gains.loss_reductions
                    self._take_gain(Gain(state, (term,)), kind)

    def _take_gain(self, gain: Gain, kind: list[Gain]) -> None:
        """Record the gain under this kind, unless it comes from another infected state."""
        simplest = gain.terms[0]
        if sum(n for base, n in simplest.variables if base in self.infected) != 1:
            return
        losers = set(self._opposite_states(simplest)) & simplest.numerator_symbols & self.infected
        if losers - {gain.target}:
            self.gains.moves.append(gain)
        else:
            kind.append(gain)


def _is_offset(gain: Term, terms: Iterable[Term]) -> bool:
    """Is there a loss in the same states, as in the death rate d + (b - d)*N/K?"""
    return any(not term.is_positive and term.variables == gain.variables for term in terms)


def _adjusts(term: Term, others: list[Term]) -> bool:
    """Is the term a multiple of one of the others by further factors, or by a number below 1?"""
    for other in others:
        if (term.constants, term.variables) == (other.constants, other.variables):
            if abs(term.number) < abs(other.number):
                return True
        elif term.is_multiple_of(other):
            return True
    return False


@lru_cache(maxsize=32)
def unlisted_infected(model: Model) -> States:
    """The states that create infection even when no listed state has any.

    Examples are a latent stage, the recovered who relapse, and polluted water.
    """
    infected, terms = list(model.infected), terms_by_state(model)
    for state in infected:  # The list grows during the loop.
        for term in terms[state]:
            if not term.is_positive or _needs_any(term, terms[state], infected):
                continue
            suppliers = [
                x for x in model.states if x in term.numerator_symbols and x not in infected
            ]
            if not suppliers:
                return ()  # Infection comes from outside.
            # In beta*S*B, the susceptible S is the one that loses the term.
            infected.append(min(suppliers, key=lambda x: _is_offset(term, terms[x])))
    extra = tuple(infected[len(model.infected) :])
    for state in extra:  # Each must receive its infection from another state.
        if not any(t.is_positive and state not in t.numerator_symbols for t in terms[state]):
            return ()
    return extra if extra and find_gains(model, tuple(infected)).contacts else ()


def _needs_any(term: Term, equation: tuple[Term, ...], infected: list[sp.Symbol]) -> bool:
    """Does the gain vanish without infection, alone or with a loss as 1 - exp(-I) does?"""
    if not term.numerator_symbols.isdisjoint(infected):
        return True
    for loss in equation:
        if not loss.is_positive and loss.is_multiple_of(term):
            ratio = loss.over(term).formula
            if ratio.xreplace(dict.fromkeys(infected, sp.S.Zero)) == -1:
                return True
    return False
