"""Find the terms of a model that are people who become infected, route by route.

This is not the split for R₀. That split may leave out infection at birth and include shedding,
and it covers hosts and vectors together.
"""

from collections import defaultdict
from dataclasses import dataclass
from functools import lru_cache

import sympy as sp

from hepnb.algebra.terms import Term, add_up, terms_of
from hepnb.analysis.gains_and_losses import Transfer, reached_from, terms_by_state, transfers_of
from hepnb.analysis.new_infections import Gain, as_rates, find_gains, unlisted_infected
from hepnb.modelling.errors import listed, quote
from hepnb.modelling.formulas import write_formula
from hepnb.modelling.model import Model

CONTACT, ENVIRONMENT, SPILLOVER, BIRTH, ASSUMED = ROUTES = (
    "by contact",
    "from the environment",
    "by spillover",
    "at birth",
    "by an assumed route",
)
HOW_TO_SETTLE = "Give 'incidence' in the model file to say what counts."


@dataclass(frozen=True)
class Incidence:
    """What is counted as a new infection."""

    # The rate of each route is a formula in states, parameters and t.
    routes: dict[str, sp.Expr]
    # Only the population of the first infected state is counted. These are its states.
    population: tuple[sp.Symbol, ...] = ()
    # These are the infected states of that population.
    infected: tuple[sp.Symbol, ...] = ()
    # The infections of other populations, such as mosquitoes, enter these states.
    left_out: tuple[sp.Symbol, ...] = ()
    # There is a sentence on each thing that the equations cannot tell.
    doubts: tuple[str, ...] = ()


@lru_cache(maxsize=32)
def incidence_of(model: Model) -> Incidence:
    """The model file's `incidence`, or else what its equations show. It may have no route."""
    is_marked = bool(model.infected or model.new_infections)
    found = _RouteFinder(model).incidence() if is_marked else Incidence({})
    if not model.incidence:
        return found
    routes = {name: model.spell_out(rate) for name, rate in model.incidence.items()}
    return Incidence(routes, found.population, found.infected)


class _RouteFinder:
    """Sorts the gains of one population's infected states into routes."""

    def __init__(self, model: Model) -> None:
        self.model, self.terms, self.transfers = model, terms_by_state(model), transfers_of(model)
        self.infected = self._infected_states()
        self.infected += self._latent_states()
        contacts = find_gains(model, tuple(self.infected)).contacts
        self.susceptible = self._moved_by_contact()
        self.contact_terms = {(gain.target, term) for gain in contacts for term in gain.terms}

        # A population is a set of states that people move between. An infected state that is in
        # no population with susceptibles, such as polluted water, is a reservoir and not a host.
        links = []
        for gain in contacts:
            sources = sp.sympify(gain.source).free_symbols & set(model.states)
            links += [(source, gain.target) for source in sources]
        for source, target, term in self.transfers:
            if (target, term) not in self.contact_terms:
                links.append((source, target))
        links += [(other, one) for one, other in links]
        entered = [state for state in self.infected if any(g.target == state for g in contacts)]
        self.hosts = reached_from(entered, links) & set(self.infected)
        first = next((state for state in self.infected if state in self.hosts), self.infected[0])
        self.population = reached_from([first], links)
        self.contacts = [gain for gain in contacts if gain.target in self.population]
        self.left_out = tuple(state for state in entered if state not in self.population)
        self.counted: dict[str, list[Gain]] = defaultdict(list)
        self.doubts: list[str] = []

    def incidence(self) -> Incidence:
        model, first = self.model, self.infected[0]
        if first not in self.population:
            self.doubts.append(
                f"No susceptible state leads to {first}, the first infected state, so another "
                "population is counted."
            )
        for gain in self.contacts:
            self._sort_contact(gain)
        for state in self.infected:
            if state in self.population and self.contacts:
                self._sort_other_gains(state)
        self._doubt_other_contacts()

        routes = {}
        for route in ROUTES:
            if route in self.counted:
                routes[route] = sp.Add(*as_rates(model, self.counted[route]).values())
        if not self.contacts:
            routes = self._assumed_routes()
        doubts = tuple(f"{doubt} {HOW_TO_SETTLE}" for doubt in dict.fromkeys(self.doubts))
        population = tuple(state for state in model.states if state in self.population)
        infected = tuple(state for state in self.infected if state in self.population)
        return Incidence(routes, population, infected, self.left_out, doubts)

    def _infected_states(self) -> list[sp.Symbol]:
        """The listed ones, and then any reservoir that the file does not list."""
        infected = list(self.model.infected or self.model.new_infections)
        sources = {transfer.source for transfer in self.transfers}
        return infected + [x for x in unlisted_infected(self.model) if x not in sources]

    def _latent_states(self) -> list[sp.Symbol]:
        """Unlisted states that people enter by contact, and leave for an infected state."""
        infected, susceptible = self.infected, self._moved_by_contact()
        onward = []
        for source, target, term in self.transfers:
            if source not in (*susceptible, *infected) and term.numerator_symbols == {source}:
                onward.append((source, target))
        contacted = [t.target for t in self.transfers if self._is_contact(t)]
        leading_in = reached_from(infected, [(target, source) for source, target in onward])
        latent = (reached_from(contacted, onward) & leading_in) - set(infected)
        return [state for state in self.model.states if state in latent]

    def _is_contact(self, transfer: Transfer) -> bool:
        """Does it need an infected state besides the one that people leave?"""
        return not (transfer.term.numerator_symbols - {transfer.source}).isdisjoint(self.infected)

    def _moved_by_contact(self) -> list[sp.Symbol]:
        """The uninfected states that people leave by contact, in the order of the equations."""
        moved = {transfer.source for transfer in self.transfers if self._is_contact(transfer)}
        return [x for x in self.model.states if x in moved and x not in self.infected]

    def _sort_contact(self, gain: Gain) -> None:
        """Find the routes by which people from one uninfected state or remainder are infected."""
        source = {gain.source} & set(self.model.states)  # It is empty for a remainder.
        by_route = defaultdict(list)
        spontaneous = []
        for term in gain.terms:
            others = term.numerator_symbols - source
            reservoirs = others.intersection(self.infected) - self.hosts
            if not others:
                spontaneous.append(term)
            elif reservoirs or others.isdisjoint(self.hosts):
                by_route[ENVIRONMENT].append(term)
            else:
                by_route[CONTACT].append(term)
        nobody = dict.fromkeys(set(self.model.states) - source, sp.S.Zero)
        for terms in by_route.values():  # The 1 in S*(1 - exp(-I)) is a part of the contact.
            offset = terms_of(-add_up(terms).xreplace(nobody), frozenset(self.model.states))
            terms += [term for term in spontaneous if term in offset]
            spontaneous = [term for term in spontaneous if term not in offset]
        if not source:
            spontaneous = self._spillover_to_remainder(gain)
        spontaneous = [term for term in spontaneous if not self._is_arrival(gain.target, term)]
        if spontaneous and not self._is_relapse(gain.source):
            by_route[SPILLOVER] = spontaneous
        for route, terms in by_route.items():
            self.counted[route].append(Gain(gain.target, tuple(terms)))

    def _spillover_to_remainder(self, gain: Gain) -> list[Term]:
        """The terms of z*(N - I - R), where contact shows that N - I - R is the susceptible."""
        variables, equation = frozenset(self.model.states), self.terms[gain.target]
        found: list[Term] = []
        for term in equation:
            if not term.is_positive and term.variables == {(gain.target, 1)}:
                spillover = terms_of(-term.formula / gain.target * gain.source, variables)
                if set(spillover) <= set(equation):
                    found += spillover
        return found

    def _is_relapse(self, source: sp.Expr | None) -> bool:
        """Is it a state of the recovered from which people enter infection without contact?"""
        links = []  # These include recovery, but not the later loss of immunity.
        for origin, target, _ in self.transfers:
            is_waning = origin not in self.infected and target in self.susceptible
            if origin not in self.susceptible and not is_waning:
                links.append((origin, target))
        # People who enter infection from the population's first susceptible state do not relapse.
        first = [state for state in self.susceptible if state in self.population][:1]
        first = first or [self.contacts[0].source]
        if source in first or source not in reached_from(self.infected, links):
            return False
        if source in self.susceptible:
            self.doubts.append(
                f"People also return from {source} to infection without contact. We treat that as "
                "relapse and do not count it, but it could be spillover (infection from outside "
                "the population)."
            )
        return True

    def _for_each_state(self, term: Term) -> dict[sp.Symbol, Term]:
        """The same rate per head in each state of the population, except for totals of the dead."""
        living = [state for state in self.population if self.model.rates[state].has(state)]
        return {state: term._replace(variables=frozenset([(state, 1)])) for state in living}

    def _has_birth_rate(self, term: Term, parent: sp.Symbol) -> bool:
        """Is it a share of a death rate that all states have, and that may be the birth rate?"""
        for loss in self.terms[parent]:
            if not loss.is_positive and loss.constants and loss.constants < term.constants:
                deaths = self._for_each_state(loss)
                if len(deaths) > 1 and all(d in self.terms[x] for x, d in deaths.items()):
                    return term.variables == loss.variables
        return False

    def _is_arrival(self, target: sp.Symbol, term: Term) -> bool:
        """Does every state bring in people at this rate, into the target or each into itself?"""
        alike = self._for_each_state(term)
        if len(alike) < 2 or term not in alike.values():
            return False
        if all(gain in self.terms[target] for gain in alike.values()):
            return True
        if not all(gain in self.terms[state] for state, gain in alike.items()):
            return False
        self.doubts.append(
            f"Every state grows at the rate {write_formula(term.formula / target)}. We treat that "
            "as migration and do not count it, but it could be infection at birth."
        )
        return True

    def _sort_other_gains(self, state: sp.Symbol) -> None:
        """Find the births among the gains that are in proportion to an infected state."""
        others = [term for term in self.terms[state] if (state, term) not in self.contact_terms]
        moved_in = {transfer.term for transfer in self.transfers if transfer.target == state}
        losses = [term for term in others if not term.is_positive and term.constants]
        taken: set[Term] = set()
        for term in sorted(others, key=lambda term: len(term.constants) + len(term.variables)):
            parents = term.numerator_symbols.intersection(self.infected)
            if len(parents) != 1 or term in taken or not term.is_positive:
                continue
            (parent,) = parents
            whole = [term]  # In (1 - v)*p*b*I, the term with v belongs to the same gain.
            if term.constants:
                whole += [t for t in others if t != term and t.is_multiple_of(term)]
            is_explained = term in moved_in or any(map(term.is_multiple_of, losses))
            if (parent, 2) in term.variables or self._is_arrival(state, term):
                taken.update(whole)  # A square, as in a model of shares, is not a birth.
            elif term.numerator_symbols == parents and self._is_birth(term):
                taken.update(whole)
                self.counted[BIRTH].append(Gain(state, tuple(whole)))
            elif not is_explained or self._has_birth_rate(term, parent):
                taken.update(whole)
                self._doubt_gain(Gain(state, tuple(whole)), parent)

    def _is_birth(self, term: Term) -> bool:
        """Do the births of susceptibles show that this term is the infected share of all births?

        They do if the term is subtracted from those births, as in b*(1 - p*I), or if the same
        mothers bear susceptible children at the same birth rate, as in b*S + (1 - p)*b*I.
        """
        for gain in self.contacts:
            equation = self.terms.get(gain.source, ())
            gains = [other for other in equation if other.is_positive]
            same_parents = [other for other in gains if other.variables == term.variables]
            is_subtracted = term._replace(number=-term.number) in equation
            if is_subtracted and not any(term.is_multiple_of(other) for other in same_parents):
                return True
            for birth in gains:
                shared = birth.constants & term.constants
                is_from_uninfected = birth.numerator_symbols.isdisjoint(self.infected)
                if is_from_uninfected and any(shared & other.constants for other in same_parents):
                    return True
        return False

    def _doubt_gain(self, gain: Gain, parent: sp.Symbol) -> None:
        """Record a doubt about a gain that no state supplies.

        It is counted as birth if it enters the mother's own state, or a state that new cases enter.
        """
        entry_states = {entry.target for entry in self.contacts}
        rate = as_rates(self.model, [gain])[gain.target]
        said = (
            f"The equations do not show where the inflow {quote(write_formula(rate))} to "
            f"{gain.target} comes from."
        )
        is_per_parent = parent in self.population and gain.terms[0].numerator_symbols == {parent}
        if is_per_parent and gain.target in (parent, *entry_states):
            self.counted[BIRTH].append(gain)
            guess = "We count it as infection at birth, but it could be migration or growth."
        else:
            guess = "We do not count it, but it could be new infection."
        self.doubts.append(f"{said} {guess}")

    def _doubt_other_contacts(self) -> None:
        """Name the states where contact moves people, though that move is not counted."""
        unlisted, reinfected = [], []
        for transfer in self.transfers:
            source, target, term = transfer
            if source not in self.population or not self._is_contact(transfer):
                continue
            if source in self.infected and target in self.infected:
                if (target, term) not in self.contact_terms:
                    reinfected.append(source)
            elif source in self.susceptible and target not in (*self.infected, *self.susceptible):
                is_running_total = self._is_all_counted(source, term)
                if not is_running_total:
                    unlisted.append(target)
        if unlisted:
            self.doubts.append(
                f"Contact also moves people to {listed(dict.fromkeys(unlisted))}, and the "
                "equations do not show whether they are infected. They are counted only if their "
                "state is listed under 'infected'."
            )
        if reinfected:
            self.doubts.append(
                f"Contact also moves people out of {listed(dict.fromkeys(reinfected))}. They are "
                "infected already, so we do not count them again."
            )

    def _is_all_counted(self, source: sp.Symbol, like: Term) -> bool:
        """Do the infected states gain all that the source loses in terms with these variables?"""
        terms = list(self.terms[source])
        for gain in self.contacts:
            if gain.source == source:
                terms += gain.terms
        return add_up(term for term in terms if term.variables == like.variables) == 0

    def _assumed_routes(self) -> dict[str, sp.Expr]:
        """Without a susceptible state, the best guess is the split for R₀."""
        model = self.model
        births = find_gains(model, tuple(self.infected)).births
        rates = model.new_infections or as_rates(model, births)
        rate = model.spell_out(sp.Add(*(rates[x] for x in rates if x in self.population)))
        if rate == 0:
            return {}
        self.doubts.append(
            "The equations show no susceptible state, so we count the terms that are new "
            "infections in the calculation of R₀."
        )
        return {ASSUMED: rate}
