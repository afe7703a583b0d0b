"""Which R₀ a paper means: ours, one by another convention, or the paper's own formula."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import lru_cache

import sympy as sp

from hepnb.analysis.conventions import WITH_INITIAL_SIZE, Convention, strains_of
from hepnb.analysis.equilibria import is_at
from hepnb.analysis.long_run import LongRun, long_run_of
from hepnb.analysis.r0_of_split import Split
from hepnb.audit.case import Case, at_disease_free, written_out
from hepnb.audit.comparison import Interpretation
from hepnb.dynamics.compiled_formulas import evaluate
from hepnb.modelling.errors import listed


@dataclass(frozen=True)
class Quantity:
    """One definition of R₀, or a quantity that is derived from one.

    Attributes
    ----------
    value : float
        Its value at the case's table.
    formula : sympy.Expr or None
        Its closed form in the parameters.
    at : callable
        Its value at other values of the parameters. That is NaN where it is unknown.
    verdict, note, cause : str
        What is said of a printed result that follows from this definition.
    meanings : dict
        What S0 or R0 in a printed formula stands for, if this definition gives it another meaning.
    """

    value: float
    formula: sp.Expr | None
    at: Callable[[dict], float]
    verdict: str = "reproduced"
    note: str = ""
    cause: str = ""
    meanings: dict = field(default_factory=dict)

    def with_verdict(self, verdict: str, note: str, cause: str = "") -> Quantity:
        """The same definition, with another verdict on the results that follow from it."""
        return replace(self, verdict=verdict, note=note, cause=cause)

    def interpretation(self, printed: object, derived: object) -> Interpretation:
        """Two sides that get this definition's verdict if they match."""
        return Interpretation(self.verdict, printed, derived, self.note, self.cause)

    def to_the_power(self, power: int | sp.Rational) -> Quantity:
        """The quantity raised to a power, such as the square of R₀."""
        return replace(
            self,
            value=self.value ** float(power),
            formula=None if self.formula is None else self.formula**power,
            at=lambda values: abs(self.at(values)) ** float(power),
        )


def from_formula(case: Case, formula: sp.Expr) -> Quantity:
    """The quantity that has this closed form."""

    def at(values: dict[str, float]) -> float:
        return float(evaluate(case.scenario.model, [formula], values)[0])

    return Quantity(at(case.scenario.values), formula, at)


def r0_of_split(case: Case, split: Split, convention: Convention | None = None) -> Quantity:
    """R₀ by one split into new infections and transitions. A convention may take a power of it."""

    if split.formula is None:
        r0 = Quantity(split.value, None, lambda values: float(split.at(values)))
    else:
        r0 = from_formula(case, split.formula)
    if convention is None:
        return r0
    note = f"The paper follows another convention: {convention.name}."
    return replace(r0.to_the_power(convention.power), note=note)


def our_r0(case: Case) -> Quantity:
    """R₀ by our own split. It is NaN if the model has none."""
    if case.long_run.r0 is None:
        return Quantity(math.nan, None, lambda values: math.nan)
    return r0_of_split(case, case.long_run.r0)


def strains(case: Case) -> list[Quantity]:
    """The numbers that R₀ is the largest of, where there are several."""
    found = strains_of(case.long_run.r0) if case.long_run.r0 else []
    return [r0_of_split(case, split) for _, split in found] if len(found) > 1 else []


@lru_cache
def other_r0s(case: Case) -> dict[str, Quantity]:
    """R₀ by each other convention, and at each other disease-free point, by name.

    Those that the file rules out have the verdict `differs`.
    """
    found, ours = {}, case.long_run.r0
    if ours is None:
        return {}
    for convention in ours.conventions:
        r0 = r0_of_split(case, convention.split, convention)
        if convention.name == WITH_INITIAL_SIZE:
            for state, size in case.scenario.start.items():
                r0.meanings[at_disease_free(state)] = size
        if convention.is_other_split and case.scenario.model.new_infections:
            note = (
                f"It is {convention.name}. But the file chooses other terms as new infections, "
                "under new_infections."
            )
            r0 = r0.with_verdict("differs", note)
        found[convention.name] = r0

    free, usual = ours.disease_free, long_run_of(case.scenario)
    is_open = free.is_conserved or not case.printed_sizes("disease_free")
    verdict = "reproduced" if is_open else "differs"
    candidates = [usual.r0]
    for other in usual.equilibria[1:]:
        if other.kind == "disease_free":
            candidates.append(LongRun(case.scenario, free.moved_to(other.point)).r0)
    for there in candidates:
        if there and there.value > 0 and not is_at(there.disease_free.point, free.point):
            occupied = [state for state, size in there.disease_free.point.items() if size]
            present = listed(occupied or ["empty states"])
            name = f"R₀ at another disease-free point, the one with only {present}"
            found[name] = r0_of_split(case, there).with_verdict(verdict, f"It is {name}.")
    return found


def conventions(case: Case) -> dict[str, Quantity]:
    """Those of the other definitions of R₀ that are accepted."""
    return {name: r0 for name, r0 in other_r0s(case).items() if r0.verdict == "reproduced"}


def printed_r0(case: Case) -> list[Quantity]:
    """R₀ by this table's formula, or else the base table's. The list is empty if there is none.

    A result that follows from the formula shares its verdict and its cause.
    """
    free = case.disease_free_formulas
    for table in (case, case.paper[0]):
        for result in table.results:
            if not (_is_r0(result.key) and result.is_formula):
                continue
            formula = written_out(result.printed, free).xreplace(free)
            if not case.is_in_parameters(formula):
                continue
            found = table.judgement(result)
            note = found.note
            if found.verdict != "reproduced":
                note = "It follows from the printed formula."
                if found.interpretation:
                    note += f" {found.interpretation.note}"
            return [from_formula(case, formula).with_verdict(found.verdict, note, found.cause)]
    return []


def convention_in_use(case: Case) -> Quantity:
    """R₀ by the one convention of all the paper's tables. Ours has no note."""
    return _by_name(case, _name_of_convention(*case.paper))


def the_papers_r0(case: Case) -> Quantity:
    """The same, but as the paper's own formula if that is right and we have no closed form."""
    meant = convention_in_use(case)
    if meant.formula is None:
        for printed in printed_r0(case):
            if printed.verdict == "reproduced":
                return replace(printed, note=meant.note)
    return meant


def _is_r0(key: str) -> bool:
    return key in ("r0", "r0_formula")


def _by_name(case: Case, name: str) -> Quantity:
    if name and name in conventions(case):
        return conventions(case)[name]
    return our_r0(case)


@lru_cache
def _name_of_convention(*paper: Case) -> str:
    """The one that the formula for R₀ follows, then most numbers, then most elasticities.

    Ours has the empty name, and wins a tie.
    """
    cases = [case for case in paper if case.long_run.r0]

    def misses(name: str) -> tuple[int, int, int]:
        missed = []
        for case in cases:
            r0 = _by_name(case, name)
            for result in case.results:
                if not (case.missing and result.needs_values) and not result.follows(case, r0):
                    missed.append(result)
        of_r0 = [result for result in missed if _is_r0(result.key)]
        return sum(result.is_formula for result in of_r0), len(of_r0), len(missed)

    if not any(misses("")):  # The other conventions take time to derive.
        return ""
    names = [""]
    for case in cases:
        names += [name for name in conventions(case) if name not in names]
    return min(names, key=misses)
