"""`r0`, `r0_formula` and `r0_of`, in our reading of R₀ or in any other accepted one."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import lru_cache, partial

import sympy as sp

from hepnb.analysis.conventions import WITH_INITIAL_SIZE, Convention, strains_of, whole_cycle
from hepnb.analysis.equilibria import is_at
from hepnb.analysis.long_run import LongRun, long_run_of
from hepnb.analysis.sensitivity import moved_r0
from hepnb.analysis.splits import Split
from hepnb.audit.case import R0, Case, Derived, PrintedResult, Values
from hepnb.audit.comparison import Interpretation, Judgement, unverifiable
from hepnb.audit.kinds.read_entry import read_entry
from hepnb.audit.predictions import Prediction
from hepnb.dynamics.compiled_formulas import evaluate
from hepnb.files.model_names import read_state
from hepnb.modelling.entries import Node
from hepnb.modelling.errors import SolveError, listed
from hepnb.modelling.model import Model
from hepnb.modelling.number import Number

_TRIMMINGS = re.compile(r"^\s*[≈~]\s*|\s*[<>]\s*1\s*$")  # as in ≈ 2.73 > 1


@dataclass(frozen=True)
class OtherR0:
    """An R₀ that is not ours, and the verdict on a result that follows from it."""

    derived: Derived
    verdict: str
    note: str
    cause: str = ""

    def interpretation(self, printed: object, derived: object) -> Interpretation:
        return Interpretation(self.verdict, printed, derived, self.note, self.cause)


def read_r0(model: Model, key: str, node: Node) -> list[PrintedResult]:
    return [PrintedR0(key, "R₀", node.text(), _read_number_or_formula(model, node))]


def read_r0_of(model: Model, key: str, node: Node) -> list[PrintedResult]:
    results: list[PrintedResult] = []
    for name, item in node.entries(partial(read_state, model)).items():
        state, printed = sp.Symbol(name), _read_number_or_formula(model, item)
        if model.infected and state not in model.infected:
            raise item.error(f"{name} is not under 'infected'. Name an infected state.")
        subject = f"the reproduction number of the disease or strain of {name}"
        results.append(StrainR0(f"{key}.{name}", subject, item.text(), printed, state))
    return results


def _read_number_or_formula(model: Model, node: Node) -> Number | sp.Expr:
    bare = replace(node, value=node.read(lambda text: _TRIMMINGS.sub("", text)))
    printed = read_entry(model, bare)
    if isinstance(printed, sp.Expr) and printed.has(R0):
        raise node.error("R0 cannot be its own formula. Write it in the parameters.")
    if isinstance(printed, Number) and printed.digits == 1 and printed.step == 1:
        return replace(printed, digits=Decimal("1.0"))  # 1 is the threshold, and no rounded 0.6
    return printed


class PrintedR0(PrintedResult):
    def follows(self, case: Case, r0: Derived) -> bool:
        return case.compare_sides(*case.sides(self.printed, r0, r0)).verdict == "reproduced"

    def judge(self, case: Case) -> Judgement:
        if not case.long_run.r0:
            return no_r0(case)
        meant = convention_in_use(case)
        interpretations = (
            other.interpretation(*case.sides(self.printed, other.derived, meant.derived))
            for other in self._other_r0s(case, meant)
        )
        judgement = case.compare_sides(
            *case.sides(self.printed, meant.derived, meant.derived), interpretations
        )
        if judgement.verdict == "differs" and case.long_run.r0.ambiguous:
            return left_open(judgement)
        note = ""
        if judgement.verdict == "reproduced":
            note = meant.note or self._how_it_is_read(case)
        elif judgement.verdict == "differs" and not judgement.interpretation:
            note = population_note(case)
        if note in judgement.note:
            return judgement
        return replace(judgement, note=f"{judgement.note} {note}".strip())

    def _other_r0s(self, case: Case, meant: OtherR0) -> Iterator[OtherR0]:
        """What a result that is not the paper's R₀ may be. Only its own formula can excuse it."""
        r0 = meant.derived
        if not self.is_formula:
            yield from printed_formula(case)
        for name, power in (("square", 2), ("square root", sp.S.Half)):
            yield OtherR0(_raised(r0, power), "differs", f"It is the {name} of R₀.")
        reason = "but the paper's other results follow another convention"
        accepted = {"R₀ by the usual split": _by_name(case, "")} | conventions(case)
        for name, other in accepted.items():
            yield OtherR0(other.derived, "differs", f"It is {name}, {reason}.")
        yield from _ruled_out(case).values()
        note = "It is the number of one strain or host alone, which belongs under r0_of."
        for strain in strains(case):
            yield OtherR0(strain, "differs", f"{note} R₀ is the largest of these.")
        if self.is_formula and r0.formula is not None and case.is_in_parameters(self.printed):
            absent = sorted(r0.formula.free_symbols - self.printed.free_symbols, key=str)
            less = r0.formula.xreplace(dict.fromkeys(absent, sp.S.Zero))
            if absent and less != 0 and not less.has(sp.nan, sp.zoo):
                words = f"{listed(absent)} {'is' if len(absent) == 1 else 'are'} left out"
                note = (
                    f"It is R₀ with {' = '.join(map(str, absent))} = 0, so {words}. If the paper "
                    "says so, type it under a case with those values."
                )
                yield OtherR0(from_formula(case, less), "differs", note, words)

    def _how_it_is_read(self, case: Case) -> str:
        usual = long_run_of(case.scenario).r0
        if case.free and usual and not is_at(case.free.point, usual.disease_free.point):
            return "It is taken at the printed disease-free point."
        if self.is_formula and any(x.name.startswith("#") for x in self.printed.free_symbols):
            return "By convention, a name such as S0 is that state at the disease-free point."
        return ""

    def predictions(self, case: Case) -> list[Prediction]:
        return case.predict(self.printed, the_papers_r0(case).derived)


@dataclass(frozen=True, eq=False)
class StrainR0(PrintedResult):
    state: sp.Symbol

    def _readings(self, case: Case) -> Iterator[OtherR0]:
        """Its number by our split and then by each accepted one, also over a whole cycle."""
        ours = case.long_run.r0
        if ours is None:
            return
        for convention in [None, *ours.conventions]:
            if convention and convention.name not in conventions(case):
                continue
            for members, split in strains_of(convention.split if convention else ours):
                if self.state in members:
                    note = _convention_note(convention) if convention else ""
                    power = convention.power if convention else 1
                    yield OtherR0(_raised(_of_split(case, split), power), "reproduced", note)
                    for cycle in whole_cycle(split):
                        derived = _raised(_of_split(case, split), cycle.power)
                        yield OtherR0(derived, "reproduced", _convention_note(cycle))

    def judge(self, case: Case) -> Judgement:
        if not case.long_run.r0:
            return no_r0(case)
        interpretations, r0 = self._readings(case), our_r0(case)
        own = next(interpretations, None)
        if own is None:
            return unverifiable(f"{self.state} does not belong to exactly one disease or strain.")
        others = (
            each.interpretation(*case.sides(self.printed, each.derived, r0))
            for each in interpretations
        )
        judgement = case.compare_sides(*case.sides(self.printed, own.derived, r0), others)
        is_open = judgement.verdict == "differs" and case.long_run.r0.ambiguous
        return left_open(judgement) if is_open else judgement

    def predictions(self, case: Case) -> list[Prediction]:
        own = next(self._readings(case), None)
        return case.predict(self.printed, own.derived) if own else []


def no_r0(case: Case) -> Judgement:
    return unverifiable(case.long_run.warnings[0], "R₀ is undefined for this model")


def left_open(judgement: Judgement) -> Judgement:
    why = "The equations leave open what is new infection. Say so under new_infections."
    return unverifiable(why, "the new infections are not given", judgement.computed)


def population_note(case: Case) -> str:
    free = case.long_run.disease_free
    if case.missing or not (free and free.is_conserved and case.scenario.start):
        return ""
    return f"The whole population is taken from the initial state: {sum(free.point.values()):.7g}."


def our_r0(case: Case) -> Derived:
    r0 = case.long_run.r0
    if r0 is None:
        return Derived(math.nan, None, lambda values: math.nan)
    return _of_split(case, r0)


def _of_split(case: Case, split: Split) -> Derived:
    if split.formula is not None:
        return from_formula(case, split.formula)

    def at(values: Values) -> float:
        try:
            return moved_r0(split, dict(values))
        except SolveError:
            return math.nan

    return Derived(split.value, None, at)


def _raised(r0: Derived, power: int | sp.Rational) -> Derived:
    formula = None if r0.formula is None else r0.formula**power
    return Derived(
        r0.value ** float(power), formula, lambda values: abs(r0.at(values)) ** float(power)
    )


def from_formula(case: Case, formula: sp.Expr) -> Derived:
    def at(values: Values) -> float:
        return float(evaluate(case.scenario.model, [formula], values)[0])

    return Derived(at(case.scenario.values), formula, at)


def _convention_note(convention: Convention) -> str:
    return f"The paper follows another convention: {convention.name}."


@lru_cache(maxsize=16)
def _other_readings(case: Case) -> dict[str, OtherR0]:
    """R₀ by each other convention, and at each other disease-free point, by name."""
    found, ours = {}, case.long_run.r0
    if ours is None:
        return {}
    for convention in ours.conventions:
        derived = _raised(_of_split(case, convention.split), convention.power)
        if convention.name == WITH_INITIAL_SIZE:
            start = {sp.Symbol(name): size for name, size in case.scenario.start.items()}
            derived = replace(derived, start=start)
        found[convention.name] = OtherR0(derived, "reproduced", _convention_note(convention))
        if convention.is_other_split and case.scenario.model.new_infections:
            note = f"It is {convention.name}. But the file fixes the split under new_infections."
            found[convention.name] = OtherR0(derived, "differs", note)

    free, usual = ours.disease_free, long_run_of(case.scenario)
    is_open = free.is_conserved or not case.printed_point("disease_free")
    candidates = [usual.r0]
    for other in usual.equilibria[1:]:
        if other.kind == "disease_free":
            candidates.append(LongRun(case.scenario, free.moved_to(other.point)).r0)
    for there in candidates:
        if there and there.value > 0 and not is_at(there.disease_free.point, free.point):
            occupied = [state for state, size in there.disease_free.point.items() if size]
            present = listed(occupied or ["empty states"])
            name = f"R₀ at another disease-free point, the one with only {present}"
            verdict = "reproduced" if is_open else "differs"
            found[name] = OtherR0(_of_split(case, there), verdict, f"It is {name}.")
    return found


def conventions(case: Case) -> dict[str, OtherR0]:
    """Every other accepted reading of R₀, by name."""
    return {name: r0 for name, r0 in _other_readings(case).items() if r0.verdict == "reproduced"}


def _ruled_out(case: Case) -> dict[str, OtherR0]:
    return {name: r0 for name, r0 in _other_readings(case).items() if r0.verdict == "differs"}


def strains(case: Case) -> list[Derived]:
    """The numbers that R₀ is the largest of, where there are several."""
    found = strains_of(case.long_run.r0) if case.long_run.r0 else []
    return [_of_split(case, split) for _, split in found] if len(found) > 1 else []


def printed_formula(case: Case) -> list[OtherR0]:
    """This table's formula, or else the base table's. What follows from it shares its verdict."""
    for table in (case, case.paper[0]):
        for result in table.results:
            if not (isinstance(result, PrintedR0) and result.is_formula):
                continue
            formula = case.opened(result.printed, None).xreplace(case.disease_free_formulas)
            if not case.is_in_parameters(formula):
                continue
            derived, judgement = from_formula(case, formula), table.judgement(result)
            if judgement.verdict == "reproduced":
                return [OtherR0(derived, "reproduced", judgement.note)]
            cause = judgement.cause or table.cause_of(result)
            note = "It follows from the printed formula."
            if judgement.interpretation:
                note += f" {judgement.interpretation.note}"
            return [OtherR0(derived, judgement.verdict, note, cause)]
    return []


def convention_in_use(case: Case) -> OtherR0:
    """R₀ by the one convention of all the paper's tables. Ours has no note."""
    return _by_name(case, _name_of_convention(tuple(case.paper)))


def the_papers_r0(case: Case) -> OtherR0:
    """The same, but as the paper's own formula if that is right and we have no closed form."""
    meant = convention_in_use(case)
    for printed in printed_formula(case) if meant.derived.formula is None else []:
        if printed.verdict == "reproduced":
            return replace(meant, derived=printed.derived)
    return meant


def _by_name(case: Case, name: str) -> OtherR0:
    if name and name in conventions(case):
        return conventions(case)[name]
    return OtherR0(our_r0(case), "reproduced", "")


@lru_cache(maxsize=4)
def _name_of_convention(paper: tuple[Case, ...]) -> str:
    """The one that the formula for R₀ follows, then most numbers, then most elasticities.

    Ours wins a tie.
    """
    cases = [case for case in paper if case.long_run.r0]

    def misses(name: str) -> tuple[int, int, int]:
        missed = []
        for case in cases:
            r0 = _by_name(case, name).derived
            for result in case.results:
                if not (case.missing and result.needs_values) and not result.follows(case, r0):
                    missed.append(result)
        of_r0 = [result for result in missed if isinstance(result, PrintedR0)]
        return sum(result.is_formula for result in of_r0), len(of_r0), len(missed)

    names = [""]
    if any(misses("")):  # the others take time to derive
        for case in cases:
            names += [name for name in conventions(case) if name not in names]
    return min(names, key=misses)
