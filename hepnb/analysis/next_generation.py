"""Choose the split that R₀ is reported for, and say what that choice assumes."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hepnb.analysis.conventions import (
    Convention,
    counting,
    gains_in_words,
    in_numbers,
    other_conventions,
)
from hepnb.analysis.disease_free import DiseaseFree, find_disease_free
from hepnb.analysis.jacobian import positions
from hepnb.analysis.new_infections import find_gains, unlisted_infected
from hepnb.analysis.r0_of_split import SAME_RADIUS, Split
from hepnb.modelling.errors import SolveError
from hepnb.modelling.scenario import Scenario

# Where entries of F and V cancel, rounding leaves up to this share of the largest entry. Without
# this limit, such an entry with the wrong sign would give a false warning.
CANCELLED_ENTRY = 1e-12


@dataclass(frozen=True, eq=False)
class Reproduction(Split):
    """The split that R₀ is reported for."""

    notes: tuple[str, ...] = ()  # These sentences say what was assumed.
    ambiguous: bool = False  # If R₀ rests on a guess, no other value can be called wrong.

    @cached_property
    def conventions(self) -> list[Convention]:
        """The other accepted conventions for R₀."""
        return other_conventions(self)

    @property
    def warnings(self) -> list[str]:
        """What was assumed, and which conditions of the method fail."""
        F, V = self.numeric_f_and_v
        limit = CANCELLED_ENTRY * max(np.abs(F).max(), np.abs(V).max())
        failures = {
            "F has a negative entry": F.min() < -limit,
            "V has a positive off-diagonal entry": (V - np.diag(V.diagonal())).max() > limit,
            "the population is unstable even without disease": not self.disease_free.attracts,
        }
        warnings = list(self.notes)
        for what, fails in failures.items():
            if fails:
                warnings.append(_failed_assumption(what))
        if not self.disease_free.is_isolated:
            warnings.append(
                "The disease-free point is not isolated, so R₀ has no elasticities there."
            )
        if not F.any():
            warnings.append("R₀ is 0: at the disease-free state, no case infects anyone.")
        return warnings


def reproduction(scenario: Scenario, free: DiseaseFree | None = None) -> Reproduction:
    """R₀ by the model file's split, or else an inferred one. SolveError says why it has none.

    It is taken at `free`, or else at the disease-free state that we find.
    """
    model = scenario.model
    if model.depends_on_time:
        raise SolveError("the equations contain t, and the method needs constant rates")
    if not model.infected:
        raise SolveError("no state is marked as infected (add 'infected', or --infected)")
    free = free or _disease_free(scenario)
    rates = dict(model.rates)
    if free.growth is not None:  # The growth of the population dilutes the share infected.
        rates |= {x: rates[x] - free.growth * x for x in free.infected}
    split = Split(scenario, free, model.new_infections, rates)

    notes = [
        f"{state} carries the infection too, so it is counted among the infected."
        for state in free.infected[len(model.infected) :]
    ]
    is_guess = False
    if not model.new_infections:
        split, note, is_guess = _inferred(split)
        notes.append(note)
    doubts = [_doubt_of_size(split), _doubt_of_growth(split), _doubt_of_infected(split)]
    sentences = tuple(sentence for sentence in notes + doubts if sentence)
    ambiguous = is_guess or any(doubts)
    return Reproduction(scenario, free, split.new_infections, rates, sentences, ambiguous)


def _failed_assumption(what: str) -> str:
    return (
        f"An assumption of the next generation method fails: {what}. So R₀ may not be a threshold."
    )


def _disease_free(scenario: Scenario) -> DiseaseFree:
    model = scenario.model
    if extra := unlisted_infected(model):
        with suppress(SolveError):
            return find_disease_free(scenario, model.infected + extra)
    return find_disease_free(scenario, model.infected)


def _inferred(given: Split) -> tuple[Split, str, bool]:
    """The split, a sentence on the other convention if there is one, and whether ours is a guess.

    Contact with the susceptible is new infection. Births of infected and shedding are not, as in
    most papers, unless R₀ would be undefined or 0 without them.
    """
    gains = find_gains(given.scenario.model, given.infected)
    contact_only = counting(given, gains.contacts)
    if not contact_only.value_or_none:
        extra = gains.births or gains.loss_reductions
        with_births = counting(given, gains.contacts + extra)
        if not with_births.value_or_none:
            return contact_only, "", False
        if len(gains.contacts + extra) == 1:
            return with_births, "", False
        note = (
            f"Infection by contact alone gives no R₀, so {gains_in_words(given, extra)} is "
            "counted as new infection. Other choices give other values, on the same side of 1. "
            "You can choose under new_infections."
        )
        return with_births, note, True

    for extra in (gains.doubtful, gains.births):
        other = counting(given, gains.contacts + extra).value_or_none if extra else None
        if other is not None and _differ(other, contact_only.value):
            note = (
                f"{gains_in_words(given, extra)} is counted as a transition, and not as new "
                f"infection. Counting it as new infection gives R₀ = {other:.7g}, on the same "
                "side of 1. You can choose under new_infections."
            )
            return contact_only, note, extra is gains.doubtful
    return contact_only, "", False


def _differ(one: float, other: float) -> bool:
    return abs(one - other) > SAME_RADIUS * other


def _doubt_of_size(split: Split) -> str:
    """A sentence, if R₀ depends on a size that had to be guessed."""
    free, value = split.disease_free, split.value  # This raises if R₀ is undefined.
    guessed = [state for state in free.point if state in free.guessed]
    for total in free.system.conserved.values():
        larger = [size * (2 if total.has(state) else 1) for state, size in free.point.items()]
        if total.has(*guessed) and _differ(split.radius(split.scenario.values, larger), value):
            return (
                "R₀ depends on the size of the population, which is not given. We assume "
                f"{', '.join(f'{x} = 1' for x in guessed)}, as if the states were shares of the "
                "population. Give an initial state."
            )
    return ""


def _doubt_of_growth(split: Split) -> str:
    """A sentence, if the population settles at no size."""
    if split.disease_free.growth is None:
        return ""
    note = (
        "Without disease, the population does not tend to a constant size. So R₀ is the "
        "threshold for the share of people who are infected."
    )
    if (other := in_numbers(split).value_or_none) is not None:
        note += f" For the number of infected people, it is {other:.7g}."
    return note


def _doubt_of_infected(split: Split) -> str:
    """A sentence, if an uninfected state alone changes the infected, as relapse can."""
    free = split.disease_free
    uninfected = list(free.system.rates)
    if not uninfected:
        return ""
    model = split.scenario.model
    matrix = free.system.jacobian(model.rates.values(), free.point, uninfected)
    effects = abs(matrix[positions(model, split.infected)]).max(axis=0)
    if effects.max() > CANCELLED_ENTRY * abs(split.numeric_f_and_v[1]).max():
        return _failed_assumption(
            f"a change in {uninfected[effects.argmax()]} alone can change the infected states"
        )
    return ""
