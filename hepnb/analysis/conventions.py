"""The other readings of R₀ that papers use, so that none of them is taken for an error."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import compress

import numpy as np
import sympy as sp
from scipy.sparse.csgraph import connected_components

from hepnb.analysis.new_infections import Gain, Gains, as_rates, find_gains, terms_by_state
from hepnb.analysis.splits import SAME_RADIUS, SINGULAR, Split
from hepnb.analysis.transfers import reached_from
from hepnb.modelling.formulas import write_formula
from hepnb.modelling.model import Model

# Each reading is one more chance for a wrong number to match, so the lists are kept short.
MOST_SINGLE_GAINS = 6  # that are counted as new one at a time
MOST_TYPES = 3  # of host, whose infections are left out one at a time
LONGEST_NAME = 60  # characters of a formula that is quoted
WITH_INITIAL_SIZE = (
    "R₀ with the initial number of susceptibles, S₀, in place of the whole population"
)
THRESHOLD_ONLY = (
    "a split that counts progression as new infection, and so gives a threshold and not a count "
    "of cases"
)


@dataclass(frozen=True)
class Convention:
    """Another accepted reading of R₀. The name completes "It is …"."""

    name: str
    value: float
    formula: sp.Expr | None
    split: Split  # with `power`, this follows the reading to other values
    power: int = 1
    is_other_split: bool = False  # then a model file's own `new_infections` rules it out


def other_readings(ours: Split) -> list[Convention]:
    """Every accepted reading that is defined here and is not ours, the most usual first."""
    found = whole_cycle(ours)
    for is_other_split, splits in ((False, _other_starts(ours)), (True, _other_splits(ours))):
        for name, split in splits:
            if split.value_or_none:
                found.append(Convention(name, split.value, split.formula, split, 1, is_other_split))
    distinct = [Convention("", ours.value, ours.formula, ours)]
    for reading in found:
        if not any(_is_same(reading, other) for other in distinct):
            distinct.append(reading)
    return distinct[1:]


def strains_of(split: Split) -> list[tuple[set[sp.Symbol], Split]]:
    """Each disease, strain or host that sustains itself: its states, and a split for it alone.

    Its states are those that infect one another, and the later stages that only they lead to.
    """
    F, V = split.own_numbers
    states, links = split.infected, (F != 0) | (V != 0)
    labels = connected_components(links, connection="strong")[1]
    arrows = [(states[j], states[i]) for i, j in zip(*np.nonzero(links), strict=True)]
    cores = []
    for label in dict.fromkeys(labels):
        if F[np.ix_(labels == label, labels == label)].any():
            cores.append(set(compress(states, labels == label)))
    found = []
    for core in cores:
        elsewhere = reached_from(set().union(*cores) - core, arrows)
        new, rates = {}, dict(split.rates)
        for state, rate in zip(states, split.new_rates, strict=True):
            if state in core:
                new[state] = rate
            else:
                rates[state] -= rate
        members = core | (reached_from(core, arrows) - elsewhere)
        found.append((members, Split(split.scenario, split.disease_free, new, rates)))
    return found


def counting(ours: Split, gains: list[Gain]) -> Split:
    """The split in which just these gains are new infections."""
    return Split(ours.scenario, ours.disease_free, as_rates(ours.scenario.model, gains), ours.rates)


def describe(ours: Split, gains: list[Gain]) -> str:
    """The gains as formulas or, where those are long, by the states that they enter."""
    rates = as_rates(ours.scenario.model, gains)
    text = ", ".join(map(write_formula, rates.values()))
    if len(text) <= LONGEST_NAME:
        return text
    states = [state.name for state in rates]
    return f"the further inflow to {', '.join(states[:3])}{' and others' if states[3:] else ''}"


def in_numbers(ours: Split) -> Split:
    """For a growing population, the split that leaves out the dilution by its growth."""
    return Split(ours.scenario, ours.disease_free, ours.new_infections, ours.scenario.model.rates)


def _is_same(one: Convention, other: Convention) -> bool:
    is_close = abs(one.value - other.value) <= SAME_RADIUS**2 * other.value
    return is_close and (one.formula == other.formula or one.value != 1)


def _generations(split: Split) -> np.ndarray:
    """The next generation matrix, among the states that new infections enter."""
    F, V = split.own_numbers
    entered = F.any(axis=1)
    return (F @ np.linalg.inv(V))[np.ix_(entered, entered)]


def whole_cycle(ours: Split) -> list[Convention]:
    """Where infection must pass through n kinds of host, n eigenvalues have the size of R₀."""
    if ours.value == 0:
        return []
    roots = np.linalg.eigvals(_generations(ours)) / ours.value
    angles = np.angle(roots[abs(roots) > 1 - SAME_RADIUS])
    turns = abs(angles[abs(angles) > SAME_RADIUS])
    if len(turns) == 0:
        return []
    steps = round(2 * np.pi / turns.min())
    power = {2: "square", 3: "cube"}.get(steps, f"power {steps}")
    name = f"the {power} of ours, as when a whole cycle of transmission counts as one generation"
    formula = None if ours.formula is None else ours.formula**steps
    return [Convention(name, ours.value**steps, formula, ours, steps)]


def _other_starts(ours: Split) -> Iterator[tuple[str, Split]]:
    scenario, free = ours.scenario, ours.disease_free
    if free.growth is not None:
        yield "the threshold for the number infected, and not for their share", in_numbers(ours)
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
    yield WITH_INITIAL_SIZE, Split(scenario, free, new, rates)


def _is_one_outbreak(ours: Split, gains: Gains) -> bool:
    """S₀ is usual only where no birth or recovery refills the susceptible."""
    terms = terms_by_state(ours.scenario.model)
    for state in gains.susceptible:
        if any(t.is_positive and state not in t.symbols_above for t in terms[state]):
            return False
    return True


def _other_splits(ours: Split) -> Iterator[tuple[str, Split]]:
    """Any gain of an infected state may be called new infection: the threshold is the same."""
    model = ours.scenario.model
    gains = find_gains(model, ours.infected)
    born = [gain for gain in gains.reliefs if not _is_branching(model, gain)]
    contacts, others = gains.contacts, gains.births + gains.moves + born
    yield "R₀ with contact alone counted as new infection", counting(ours, contacts)
    choices = [gains.births, gains.doubtful, gains.births + born]
    if len(others) <= MOST_SINGLE_GAINS:
        choices += [[gain] for gain in others]
    for chosen in filter(None, choices):
        kind = THRESHOLD_ONLY if chosen[0] in gains.moves else "another valid split"
        name = f"R₀ with {describe(ours, chosen)} counted as new infection, {kind}"
        yield name, counting(ours, contacts + chosen)
    if len(others) > 1:
        kind = THRESHOLD_ONLY if gains.moves else "another valid split"
        name = f"R₀ with all that enters an infected state counted as new, {kind}"
        yield name, counting(ours, contacts + others)

    for vector in _vectors(ours, contacts):
        name = f"R₀ with infections of {vector} counted as transitions, another valid split"
        yield name, counting(ours, [gain for gain in contacts if gain.target != vector])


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
    if not 1 < len(targets) <= MOST_TYPES:
        return []
    F, V = counting(ours, contacts).own_numbers
    rows = [ours.infected.index(target) for target in targets]
    infects = np.nan_to_num(F @ np.linalg.pinv(np.nan_to_num(V)))[np.ix_(rows, rows)] > SINGULAR
    if connected_components(infects, connection="strong")[0] > 1:
        return []
    return [
        target for target, itself in zip(targets, infects.diagonal(), strict=True) if not itself
    ]
