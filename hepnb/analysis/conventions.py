"""List the other conventions for R₀ that papers use, so that none is taken for an error."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import compress

import numpy as np
import sympy as sp
from scipy.sparse.csgraph import connected_components

from hepnb.analysis.gains_and_losses import reached_from, terms_by_state
from hepnb.analysis.new_infections import Gain, Gains, as_rates, find_gains
from hepnb.analysis.r0_of_split import SAME_RADIUS, SINGULAR, Split
from hepnb.modelling.formulas import write_formula
from hepnb.modelling.model import Model

# Each convention is one more chance for a wrong number to match, so the list is kept short. Single
# gains are counted as new infection, one at a time, only if there are at most this many.
MOST_SINGLE_GAINS = 6
# For the same reason, the infections of one kind of host are left out only up to this many kinds.
MOST_HOST_KINDS = 3
# A formula with more characters than this would make a note hard to read, so it is not quoted.
LONGEST_QUOTED_GAIN = 60

WITH_INITIAL_SIZE = (
    "R₀ with the initial number of susceptibles, S₀, in place of the whole population"
)
THRESHOLD_ONLY = "which counts progression too, and so is a threshold but not a count of cases"


@dataclass(frozen=True)
class Convention:
    """Another accepted convention for R₀. The name completes "It is …"."""

    name: str
    split: Split
    power: int = 1  # The split's R₀ is raised to this power.
    is_other_split: bool = False  # If so, a model file's own `new_infections` rules it out.

    @property
    def value(self) -> float:
        return self.split.value**self.power

    @property
    def formula(self) -> sp.Expr | None:
        return None if self.split.formula is None else self.split.formula**self.power


def other_conventions(ours: Split) -> list[Convention]:
    """Every accepted convention that is defined here and is not ours, the most usual first."""
    found = whole_cycle(ours) + list(_other_starts(ours))
    for name, gains in _other_splits(ours):
        found.append(Convention(name, counting(ours, gains), is_other_split=True))
    distinct = [Convention("", ours)]
    for convention in found:
        is_defined = convention.split.value_or_none
        if is_defined and not any(_is_same(convention, other) for other in distinct):
            distinct.append(convention)
    return distinct[1:]


def strains_of(split: Split) -> list[tuple[set[sp.Symbol], Split]]:
    """Each disease, strain or host that sustains itself: its states, and a split for it alone.

    Its states are those that infect one another, and the later stages that only they lead to.
    """
    F, V = split.numeric_f_and_v
    states, links = split.infected, (F != 0) | (V != 0)
    labels = connected_components(links, connection="strong")[1]
    arrows = [(states[j], states[i]) for i, j in zip(*np.nonzero(links), strict=True)]
    components = []  # These are the strongly connected sets of states that have new infections.
    for label in dict.fromkeys(labels):
        if F[np.ix_(labels == label, labels == label)].any():
            components.append(set(compress(states, labels == label)))
    found = []
    for component in components:
        elsewhere = reached_from(set().union(*components) - component, arrows)
        new, rates = {}, dict(split.rates)
        for state, rate in zip(states, split.new_rates, strict=True):
            if state in component:
                new[state] = rate
            else:
                rates[state] -= rate
        members = component | (reached_from(component, arrows) - elsewhere)
        found.append((members, Split(split.scenario, split.disease_free, new, rates)))
    return found


def counting(ours: Split, gains: list[Gain]) -> Split:
    """The split in which just these gains are new infections."""
    return Split(ours.scenario, ours.disease_free, as_rates(ours.scenario.model, gains), ours.rates)


def gains_in_words(ours: Split, gains: list[Gain]) -> str:
    """The gains as formulas or, where those are long, by the states that they enter."""
    rates = as_rates(ours.scenario.model, gains)
    text = ", ".join(map(write_formula, rates.values()))
    if len(text) <= LONGEST_QUOTED_GAIN:
        return text
    states = [state.name for state in rates]
    return f"the further inflow to {', '.join(states[:3])}{' and others' if states[3:] else ''}"


def in_numbers(ours: Split) -> Split:
    """For a growing population, the split that leaves out the dilution by its growth."""
    return Split(ours.scenario, ours.disease_free, ours.new_infections, ours.scenario.model.rates)


def _is_same(one: Convention, other: Convention) -> bool:
    """Do the two conventions give one R₀, so that only the first need be listed?"""
    is_close = abs(one.value - other.value) <= SAME_RADIUS**2 * other.value
    # At the threshold all conventions give 1, so only their formulas can tell them apart.
    return is_close and (one.value != 1 or one.formula == other.formula)


def whole_cycle(ours: Split) -> list[Convention]:
    """Where infection must pass through n kinds of host, n eigenvalues have the size of R₀."""
    if ours.value == 0:
        return []
    F, V = ours.numeric_f_and_v
    roots = np.linalg.eigvals(F @ np.linalg.inv(V)) / ours.value
    angles = np.angle(roots[abs(roots) > 1 - SAME_RADIUS])
    rotations = abs(angles[abs(angles) > SAME_RADIUS])
    if len(rotations) == 0:
        return []
    steps = round(2 * np.pi / rotations.min())
    power = {2: "square", 3: "cube"}.get(steps, f"power {steps}")
    name = f"the {power} of our R₀, as when a whole cycle of transmission counts as one generation"
    return [Convention(name, ours, steps)]


def _other_starts(ours: Split) -> Iterator[Convention]:
    """The conventions that take the uninfected population at another size."""
    scenario, free = ours.scenario, ours.disease_free
    if free.growth is not None:
        name = "the threshold for the number infected, and not for their share"
        yield Convention(name, in_numbers(ours))
    gains = find_gains(scenario.model, ours.infected)
    if not (free.is_conserved and scenario.start and _is_one_outbreak(ours, gains)):
        return
    start = {x: scenario.start[x.name] for x in scenario.model.states}
    before = free.formulas or {x: sp.Float(size) for x, size in free.point.items()}
    new, rates = dict.fromkeys(ours.infected, sp.S.Zero), dict(ours.rates)
    for gain in gains.contacts:
        source = sp.sympify(gain.source)
        if scenario.at(source.xreplace(before)) == 0:
            return
        contact = as_rates(scenario.model, [gain])[gain.target]
        scaled = contact * source.xreplace(start) / source.xreplace(before)
        new[gain.target] += scaled
        rates[gain.target] += scaled - contact
    yield Convention(WITH_INITIAL_SIZE, Split(scenario, free, new, rates))


def _is_one_outbreak(ours: Split, gains: Gains) -> bool:
    """Does no birth or recovery refill the susceptible? Only then is it usual to take S₀."""
    terms = terms_by_state(ours.scenario.model)
    for state in gains.susceptible:
        if any(t.is_positive and state not in t.numerator_symbols for t in terms[state]):
            return False
    return True


def _other_splits(ours: Split) -> Iterator[tuple[str, list[Gain]]]:
    """The name of each other split, with the gains that it counts as new infection.

    Any gain of an infected state may be counted, since the threshold stays the same.
    """
    model = ours.scenario.model
    gains = find_gains(model, ours.infected)
    possible_births = [gain for gain in gains.loss_reductions if not _is_branching(model, gain)]
    contacts, others = gains.contacts, gains.births + gains.moves + possible_births
    yield "R₀ with contact alone counted as new infection", contacts
    choices = [gains.births, gains.doubtful, gains.births + possible_births]
    if len(others) <= MOST_SINGLE_GAINS:
        choices += [[gain] for gain in others]
    for chosen in filter(None, choices):
        kind = THRESHOLD_ONLY if chosen[0] in gains.moves else "which is also valid"
        name = f"R₀ with {gains_in_words(ours, chosen)} counted as new infection, {kind}"
        yield name, contacts + chosen
    if len(others) > 1:
        kind = THRESHOLD_ONLY if gains.moves else "which is also valid"
        name = f"R₀ with every inflow to an infected state counted as new infection, {kind}"
        yield name, contacts + others

    for vector in _vectors(ours, contacts):
        name = f"R₀ with infections of {vector} counted as transitions, which is also valid"
        yield name, [gain for gain in contacts if gain.target != vector]


def _is_branching(model: Model, gain: Gain) -> bool:
    """Does it only shift people between the exits of a state, as p does in -(p*a + (1 - p)*b)*I?

    Otherwise a term that lessens a loss may be infection at birth, as in -(1 - p)*mu*I.
    """
    terms, in_losses = terms_by_state(model)[gain.target], set()
    gains = [term for term in terms if term.is_positive]
    for term in terms:
        if not any(map(term.is_multiple_of, gains)):
            in_losses |= term.formula.free_symbols
    return bool(gain.terms[0].formula.free_symbols <= in_losses)


def _vectors(ours: Split, contacts: list[Gain]) -> list[sp.Symbol]:
    """The states that are infected by others and pass it back to them, but not to themselves."""
    targets = list(dict.fromkeys(gain.target for gain in contacts))
    if not 1 < len(targets) <= MOST_HOST_KINDS:
        return []
    F, V = counting(ours, contacts).numeric_f_and_v
    rows = [ours.infected.index(target) for target in targets]
    infects = np.nan_to_num(F @ np.linalg.pinv(np.nan_to_num(V)))[np.ix_(rows, rows)] > SINGULAR
    if connected_components(infects, connection="strong")[0] > 1:
        return []
    return list(compress(targets, ~infects.diagonal()))
