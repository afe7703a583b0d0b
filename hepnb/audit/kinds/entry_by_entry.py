"""Compare a printed matrix or list of formulas with ours, entry by entry."""

import cmath
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cache

import numpy as np
import sympy as sp

from hepnb.algebra.inequalities import Inequality
from hepnb.algebra.polynomials import is_rational
from hepnb.algebra.sign_proofs import Step
from hepnb.audit.case import R0, Case, at_endemic
from hepnb.audit.comparison import (
    SAME_VALUE,
    Interpretation,
    Judgement,
    compare_sides,
    match,
    unverifiable,
)
from hepnb.audit.general_model import ForAllValues, GeneralModel
from hepnb.audit.kinds.read_entry import as_formula, formula_in_words
from hepnb.audit.printed_against_derived import compare_in_case
from hepnb.audit.printed_result import PrintedResult
from hepnb.audit.r0_definitions import our_r0
from hepnb.audit.theorem import refuse_impossible
from hepnb.modelling.errors import SolveError, listed
from hepnb.modelling.number import Number

# At most this many wrong entries are described, since more would fill the page.
MOST_SHOWN = 4
# A difference with more operations than this is not quoted in a note.
LONGEST_DIFFERENCE = 30


class Identity(ForAllValues):
    """Formulas that hold for all values. `printed` has each under its name, such as "entry (1, 2)".

    A subclass gives `derivations`.
    """

    def derivations(self, general: GeneralModel) -> Iterator[Interpretation]:
        """Both sides by each accepted convention, and then from each wrong earlier result."""
        raise NotImplementedError

    def equalities(self, general: GeneralModel) -> list[Inequality]:
        """Equations that the two sides may use, beyond those of the point and those assumed."""
        return []

    def shown(self, entries: dict[str, sp.Expr]) -> sp.Expr:
        """The entries as the one formula or matrix that the reader sees."""
        return sp.ImmutableMatrix(list(entries.values())) if len(entries) > 1 else entries[""]

    def without_counterpart(self, general: GeneralModel) -> Judgement:
        """The verdict where `derivations` gives nothing to compare with."""
        raise NotImplementedError

    def consequences(self, case: Case, key: str) -> list[complex]:
        """The values that the result with this key could have at the table, if this were right."""
        return []

    def explains(self, case: Case, later: PrintedResult) -> bool:
        if case.judgement(self).verdict != "differs":
            return False
        # The printed formulas may have no value at the table, or the matrix may be singular.
        with suppress(SolveError, TypeError, np.linalg.LinAlgError):
            for value in self.consequences(case, later.key):
                if later.is_formula:
                    found = case.point(later.kind or self.kind)
                    point = found.point if found else {}
                    stated = case.value_of(later.printed, case.scenario.values, point, our_r0(case))
                    if cmath.isclose(stated, value, rel_tol=10 * SAME_VALUE):
                        return True
                elif match(later.printed, value).holds:
                    return True
        return False

    def judge_in_general(self, general: GeneralModel) -> Judgement:
        refuse_impossible(general, general.case.assumptions)
        written_out = cache(self.substitution(general))
        nearest = None
        for sides in self.derivations(general):
            verdicts = {}
            for name, derived in sides.derived.items():
                pair = written_out(as_formula(sides.printed[name])), written_out(derived)
                verdicts[name] = compare_in_case(general.case, *pair)
            wrong = {name: x for name, x in verdicts.items() if x.verdict != "reproduced"}
            if not wrong and sides.verdict == "reproduced":
                return self._reproduced(sides, list(verdicts.values()))
            if not wrong and nearest:
                found = self._differs(general, *nearest, written_out)
                return replace(found.with_note(sides.note), cause=sides.cause)
            if sides.verdict == "reproduced" and (not nearest or len(wrong) < len(nearest[1])):
                nearest = sides, wrong
        if nearest is None:
            return self.without_counterpart(general)
        if are_numbers(nearest[0].printed):
            return self._judge_as_numbers(general, nearest[0])
        return self._differs(general, *nearest, written_out)

    def substitution(self, general: GeneralModel) -> Callable[[sp.Expr], sp.Expr]:
        """The function that writes a formula in symbols between which no equation holds."""
        descriptions = general.descriptions(self.kind) if self.kind else [({}, [])]
        is_simple = all(map(is_rational, descriptions[0][0].values()))
        point, conditions = descriptions[0 if is_simple else -1]
        conditions = conditions + general.spell_out(general.assumed) + self.equalities(general)
        equalities = [condition for condition in conditions if condition.sign == "="]
        domain = general.domain(equalities)
        if len(domain.imposed) < len(equalities):
            raise SolveError("the equations that hold at the point could not be solved")

        def written_out(formula: sp.Expr) -> sp.Expr:
            formula = general.written_out(formula, point)
            if formula.has(R0):
                raise SolveError("no formula was found for R₀")
            return formula.xreplace(domain.substitution)

        return written_out

    def _reproduced(self, sides: Interpretation, verdicts: list[Judgement]) -> Judgement:
        evidence = "exact" if all(each.evidence == "exact" for each in verdicts) else "numeric"
        formulas = {name: as_formula(entry) for name, entry in sides.printed.items()}
        steps = [Step("", {"": self.shown(formulas)})]
        found = Judgement("reproduced", evidence, None, sides.note, steps=steps)
        for each in verdicts:
            found = found.with_note(each.note)
        return found

    def _differs(
        self,
        general: GeneralModel,
        sides: Interpretation,
        wrong: dict[str, Judgement],
        written_out: Callable,
    ) -> Judgement:
        if all(each.verdict == "unverifiable" for each in wrong.values()):
            return next(iter(wrong.values()))
        notes, steps, computed = [], [], []
        for name in list(wrong)[:MOST_SHOWN]:
            pair = {"printed": as_formula(sides.printed[name]), "derived": sides.derived[name]}
            steps.append(Step(f"{name.capitalize()}:" if name else "", pair, written_out))
            computed.append(
                f"{name}: {formula_in_words(general.model, pair['derived'])}".lstrip(": ")
            )
            gap = pair["derived"] - pair["printed"]
            gap = min(map(general.domain([]).at, [gap, written_out(gap)]), key=sp.count_ops)
            if sp.count_ops(gap) <= LONGEST_DIFFERENCE:
                words = formula_in_words(general.model, gap)
                notes.append(
                    f"In {name or 'the formula'}, the derived value minus the printed value is "
                    f"{words}."
                )
        if any(wrong) and len(notes) < len(wrong):
            notes.insert(0, f"It differs in {listed(wrong)}.")
        evidence = next(iter(wrong.values())).evidence
        note = " ".join([*notes, sides.note]).strip()
        return Judgement("differs", evidence, "; ".join(computed), note, steps=steps)

    def _judge_as_numbers(self, general: GeneralModel, sides: Interpretation) -> Judgement:
        """Entries that are all numbers are for the table, and may come from rounded values."""
        case = general.case
        found = None if case.missing or not self.kind else case.point(self.kind)
        if found is None:
            return unverifiable(
                "It is printed in numbers, but no such point was found at the table's values."
            )
        sizes = {at_endemic(state): size for state, size in found.point.items()}
        for name, derived in sides.derived.items():
            value = case.value_of(derived, case.scenario.values, sizes).real
            printed = sides.printed[name]
            number = printed if isinstance(printed, Number) else Number.of(float(printed))
            if compare_sides(number, value).verdict != "reproduced":
                return unverifiable(
                    f"At the table's values, {name} is {value:.7g} and not {number.text}. Rounding "
                    "may be the cause. Type the formulas, or the eigenvalues, to have it judged."
                )
        return Judgement("reproduced", "numeric", None, "It holds at the table's values.")


def are_numbers(entries: dict) -> bool:
    """Are the entries for one table? Whole numbers alone are taken as formulas."""
    formulas = list(map(as_formula, entries.values()))
    return all(x.is_Rational for x in formulas) and not all(x.is_Integer for x in formulas)
