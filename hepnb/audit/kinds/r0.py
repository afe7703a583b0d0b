"""Judge `r0`, `r0_formula` and `r0_of`, by our definition of R₀ or by another accepted one."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from decimal import Decimal
from functools import partial

import sympy as sp

from hepnb.analysis.conventions import strains_of, whole_cycle
from hepnb.analysis.equilibria import is_at
from hepnb.analysis.long_run import long_run_of
from hepnb.audit import r0_definitions
from hepnb.audit.case import R0, Case, written_out
from hepnb.audit.comparison import Judgement, unverifiable
from hepnb.audit.kinds.read_entry import read_entry
from hepnb.audit.omitted_terms import has_value
from hepnb.audit.printed_against_derived import compare_in_case, sampled
from hepnb.audit.printed_result import PrintedResult
from hepnb.audit.r0_definitions import Quantity
from hepnb.audit.results_from_table import Prediction
from hepnb.audit.sampled_values import TESTS_OF_A_FORMULA, scattered_values
from hepnb.files.model_names import read_state
from hepnb.modelling.errors import listed
from hepnb.modelling.file_entry import Node
from hepnb.modelling.model import Model
from hepnb.modelling.number import Number


def read_r0(model: Model, key: str, node: Node) -> Iterator[PrintedResult]:
    """Read `r0` or `r0_formula`. Either may hold a number or a formula."""
    yield PrintedR0(key, "R₀", node.text(), _read_number_or_formula(model, node))


def read_r0_of(model: Model, key: str, node: Node) -> Iterator[PrintedResult]:
    """Read `r0_of`, which gives a reproduction number under the name of an infected state."""
    for name, item in node.entries(partial(read_state, model)).items():
        state, printed = sp.Symbol(name), _read_number_or_formula(model, item)
        if model.infected and state not in model.infected:
            raise item.error(f"{name} is not under 'infected'. Name an infected state.")
        subject = f"the reproduction number of the disease or strain of {name}"
        yield StrainR0(f"{key}.{name}", subject, item.text(), printed, state)


def _read_number_or_formula(model: Model, node: Node) -> Number | sp.Expr:
    bare = re.sub(r"^\s*[≈~]\s*|\s*[<>]\s*1\s*$", "", node.read(str))  # It may be "≈ 2.73 > 1".
    printed = read_entry(model, replace(node, value=bare))
    if isinstance(printed, sp.Expr) and printed.has(R0):
        raise node.error("R0 cannot be its own formula. Write it in the parameters.")
    if isinstance(printed, Number) and printed.digits == 1 and printed.step == 1:
        # A printed 1 means the threshold, and is never a rounded 0.6.
        return replace(printed, digits=Decimal("1.0"))
    return printed


class DerivedFromR0(PrintedResult):
    """A result that depends on which R₀ the paper means. A subclass gives `judge_given_r0`."""

    def judge(self, case: Case) -> Judgement:
        if not case.long_run.r0:
            return unverifiable(case.long_run.warnings[0], "R₀ is undefined for this model")
        found = self.judge_given_r0(case)
        if (
            found.verdict == "differs"
            and case.long_run.r0.ambiguous
            and self.depends_on_split(found)
        ):
            why = (
                "The equations do not show which terms are new infections. Give those terms "
                "under new_infections."
            )
            return unverifiable(why, "the new infections are not given", found.computed)
        return found

    def judge_given_r0(self, case: Case) -> Judgement:
        """The verdict in a model that has an R₀."""
        raise NotImplementedError

    def depends_on_split(self, found: Judgement) -> bool:
        """Could another split into new infections account for this mismatch?"""
        return True

    def derive(self, case: Case, r0: Quantity) -> Quantity:
        """What the result should be, for this definition of R₀."""
        return r0

    def compare(self, case: Case, r0: Quantity, others: Iterable[Quantity] = ()) -> Judgement:
        """The verdict for this R₀. If the result does not follow from it, the others are tried."""
        alternatives = (other.interpretation(*self.sides(case, other)) for other in others)
        return compare_in_case(case, *self.sides(case, r0), alternatives)

    def sides(self, case: Case, r0: Quantity) -> tuple[object, object]:
        """The printed and the derived side. Without a closed form, a formula is sampled."""
        derived, free = self.derive(case, r0), case.disease_free_formulas
        if not self.is_formula:
            return self.printed, derived.value
        stated = written_out(self.printed.xreplace(r0.meanings), free, r0.formula).xreplace(free)
        if derived.formula is not None and case.is_in_parameters(stated):
            return stated, derived.formula
        point = case.free.point if case.free else {}
        pairs = [(case.value_of(stated, case.scenario.values, point, r0), derived.value)]
        if free:
            for values in scattered_values(case.scenario, TESTS_OF_A_FORMULA):
                pairs.append((case.value_of(stated, values, {}, r0), derived.at(values)))
        return stated, sampled(derived.value, pairs)

    def predictions(self, case: Case) -> list[Prediction]:
        derived = self.derive(case, r0_definitions.the_papers_r0(case))
        return [Prediction(self.printed, case.scenario.model, derived.formula, derived.at)]


class PrintedR0(DerivedFromR0):
    """R₀ itself, as a number or a formula."""

    def follows(self, case: Case, r0: Quantity) -> bool:
        return self.compare(case, r0).verdict == "reproduced"

    def judge_given_r0(self, case: Case) -> Judgement:
        meant = r0_definitions.convention_in_use(case)
        found = self.compare(case, meant, self._other_numbers(case, meant))
        if found.verdict == "reproduced":
            return found.with_note(meant.note or self._how_it_is_read(case))
        if found.verdict == "differs" and not found.interpretation:
            return found.with_note(population_note(case))
        return found

    def _other_numbers(self, case: Case, meant: Quantity) -> Iterator[Quantity]:
        """What a result that is not the paper's R₀ may be. Only its own formula can excuse it."""
        if not self.is_formula:
            yield from r0_definitions.printed_r0(case)
        for name, power in (("square", 2), ("square root", sp.S.Half)):
            yield meant.to_the_power(power).with_verdict("differs", f"It is the {name} of R₀.")
        others = {
            "R₀ by the usual convention": r0_definitions.our_r0(case)
        } | r0_definitions.other_r0s(case)
        for name, other in others.items():
            note = f"It is {name}, but the paper's other results follow another convention."
            yield other if other.verdict == "differs" else other.with_verdict("differs", note)
        note = "It is the reproduction number of only one strain or host, so type it under r0_of."
        for strain in r0_definitions.strains(case):
            yield strain.with_verdict("differs", f"{note} R₀ is the largest of these numbers.")
        if self.is_formula and meant.formula is not None and case.is_in_parameters(self.printed):
            absent = sorted(meant.formula.free_symbols - self.printed.free_symbols, key=str)
            rest = meant.formula.xreplace(dict.fromkeys(absent, sp.S.Zero))
            if absent and has_value(rest):
                words = f"{listed(absent)} {'is' if len(absent) == 1 else 'are'} left out"
                note = (
                    f"It is R₀ with {' = '.join(map(str, absent))} = 0, so {words}. If the paper "
                    "makes this assumption, type the formula under a case with those values."
                )
                yield r0_definitions.from_formula(case, rest).with_verdict("differs", note, words)

    def _how_it_is_read(self, case: Case) -> str:
        usual = long_run_of(case.scenario).r0
        if case.free and usual and not is_at(case.free.point, usual.disease_free.point):
            return "It is taken at the printed disease-free point."
        if self.is_formula and any(x.name.startswith("#") for x in self.printed.free_symbols):
            return "We read a name such as S0 as the value of that state at the disease-free point."
        return ""


class StrainR0(DerivedFromR0):
    """The reproduction number of the disease or strain that one state belongs to."""

    def judge_given_r0(self, case: Case) -> Judgement:
        definitions = self._definitions(case)
        own = next(definitions, None)
        if own is None:
            return unverifiable(f"{self.symbol} does not belong to exactly one disease or strain.")
        return self.compare(case, own, definitions)

    def _definitions(self, case: Case) -> Iterator[Quantity]:
        """Its number by our split and then by each accepted one, also over a whole cycle."""
        ours = case.long_run.r0
        if ours is None:
            return
        for convention in [None, *ours.conventions]:
            if convention and convention.name not in r0_definitions.conventions(case):
                continue
            for members, split in strains_of(convention.split if convention else ours):
                if self.symbol in members:
                    yield r0_definitions.r0_of_split(case, split, convention)
                    for cycle in whole_cycle(split):
                        yield r0_definitions.r0_of_split(case, split, cycle)

    def predictions(self, case: Case) -> list[Prediction]:
        own = next(self._definitions(case), None)
        return [Prediction(self.printed, case.scenario.model, own.formula, own.at)] if own else []


def population_note(case: Case) -> str:
    """A note for a wrong number, if ours depends on the size of the initial population."""
    free = case.long_run.disease_free
    if case.missing or not (free and free.is_conserved and case.scenario.start):
        return ""
    return f"The whole population is taken from the initial state: {sum(free.point.values()):.7g}."
