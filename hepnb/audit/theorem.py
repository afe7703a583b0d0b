"""Judge a theorem: by a counterexample, by a proof, or else not at all."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from typing import ClassVar

import sympy as sp

from hepnb.algebra.counterexamples import SAMPLES, Values, is_counterexample, search
from hepnb.algebra.factoring import as_one_fraction
from hepnb.algebra.inequalities import Inequality
from hepnb.algebra.polynomials import written_size
from hepnb.algebra.sign_proofs import Proof
from hepnb.algebra.work_limit import with_limit
from hepnb.audit.case import R0
from hepnb.audit.comparison import Judgement, unverifiable
from hepnb.audit.general_model import (
    LONGEST_SIMPLE,
    ForAllValues,
    GeneralModel,
    is_short_and_positive,
)
from hepnb.audit.r0_definitions import printed_r0
from hepnb.modelling.errors import listed
from hepnb.modelling.formulas import plain_value

# This is the work limit for one attempt at a proof. Half of it is too little to prove that
# Muniroh's endemic point exists, and more would make each failed attempt slower.
PROOF_ALLOWANCE = 4
# Only a formula with at most this many parts is factored in search of a missing condition.
LONGEST_SUSPECT = 500
# At most this many conditions are tried to save a theorem, since each needs a new proof.
MOST_CONDITIONS_TO_TRY = 3


@dataclass(frozen=True)
class Test:
    """Formulas that the theorem says are never negative, where some further conditions hold.

    Attributes
    ----------
    describe : callable
        It gives the end of a sentence that says what goes wrong at the values of a counterexample.
    states : dict
        How to draw each state, if the test is about states. It may simply be the state itself.
    suspects : list
        Formulas in the parameters, one of whose factors may be the condition that is missing.
    """

    formulas: list[sp.Expr]
    describe: Callable[[Values], str]
    conditions: list[Inequality] = field(default_factory=list)
    states: Values = field(default_factory=dict)
    suspects: list[sp.Expr] = field(default_factory=list)


class Theorem(ForAllValues):
    """A statement about all values that meet `printed`, which is a `Conditions`.

    A subclass gives `tests` and `methods`.
    """

    joining: ClassVar[str] = " if "  # This stands between the subject and the condition.
    saving_sign: ClassVar[str] = ">"  # This is the sign of a condition that may save the theorem.
    after_proof: ClassVar[str] = ""  # These two sentences end the note.
    after_counterexample: ClassVar[str] = ""

    @property
    def statement(self) -> str:
        words = self.printed.words
        return f"{super().statement}{self.joining}{words}" if words else super().statement

    def tests(self, general: GeneralModel) -> Iterator[Test]:
        """The tests that a counterexample would fail, in the order in which they are tried."""
        raise NotImplementedError

    def methods(self, general: GeneralModel) -> Iterator[tuple[str, Callable[[Proof], None]]]:
        """The ways to a proof: the name of each argument, and the function that takes its steps."""
        raise NotImplementedError

    def conditions(self) -> list[Inequality]:
        """The theorem's own conditions, as they were typed."""
        return list(self.printed.inequalities)

    def judge_in_general(self, general: GeneralModel) -> Judgement:
        typed = general.assumed + self.conditions()
        uses_r0 = any(condition.difference.has(R0) for condition in typed)
        needed = general.r0_is_defined if uses_r0 else []
        refuse_impossible(general, [*general.case.assumptions, self.printed])
        conditions = general.spell_out(general.assumed + needed + self.conditions())
        can_sample = not (uses_r0 and general.r0 == R0)

        count, found = 0, None
        for test in self.tests(general) if can_sample else []:
            count_here, values = _search(general, test, conditions)
            count += count_here
            if values is not None:
                found = self._refuted(general, conditions, test, values)
                break
        if found is None:
            # Without a single sample, a proof could be about a case that never happens.
            found = self._proved(general, conditions) if count or not can_sample else None
            if found is None or found.verdict != "reproduced":
                return _undecided(count, found)

        given = [entry.words for entry in general.case.assumptions if entry.words]
        given += map(general.in_words, needed)
        if found.verdict == "differs" and general.case.own_values:
            found = found.with_note(
                "A theorem is about all values of the parameters, and not only those of this "
                "case. To hold a parameter at one value, write that under assume."
            )
        if needed:
            found = found.with_note(f"R₀ is defined only where {listed(given[-len(needed) :])}.")
        if uses_r0 and any(r0.verdict == "differs" for r0 in printed_r0(general.case)):
            found = found.with_note(
                "Here R₀ means the formula that we derived, and not the printed formula."
            )
        if found.verdict == "differs" and uses_r0 and general.reproduction.ambiguous:
            why = (
                "The equations allow more than one R₀. Give the terms that are new infections "
                "under new_infections."
            )
            return unverifiable(
                f"{why} The following holds for the terms that we chose. {found.note}"
            )
        return replace(found, given=" and ".join(filter(None, [*given, found.given])))

    def _proved(self, general: GeneralModel, conditions: list[Inequality]) -> Judgement | None:
        """The verdict from the first method that works, with the fewest further assumptions.

        It is None if every method fails, and unverifiable if one of them ran out of work.
        """
        too_long = set()
        for ranges in dict.fromkeys([(), tuple(general.within_ranges)]):
            for number, (name, method) in enumerate(self.methods(general)):
                if number in too_long:
                    continue
                proof = Proof(general.domain, conditions, [*general.below_one, *ranges])
                works = with_limit(PROOF_ALLOWANCE, partial(proof.succeeds, partial(method, proof)))
                if works is None:
                    too_long.add(number)
                elif works:
                    return self._reproduced(general, name, proof, bool(ranges))
        return unverifiable("The algebra went over the work limit.") if too_long else None

    def _reproduced(
        self, general: GeneralModel, method: str, proof: Proof, uses_ranges: bool
    ) -> Judgement:
        assumed = ["every parameter is positive", *map(general.in_words, general.below_one)]
        if uses_ranges:
            assumed.append("each parameter is in its stated range")
        if self.kind and general.reproduction.disease_free.is_conserved:
            assumed.append("each conserved total has its size at the disease-free point")
        note = f"It is proved by {method}. The proof assumes that {listed(assumed)}."
        given = "that the point exists" if proof.assumes_existence else ""
        found = Judgement("reproduced", "exact", None, note, steps=proof.steps, given=given)
        return found.with_note(self.after_proof)

    def _refuted(
        self, general: GeneralModel, conditions: list[Inequality], test: Test, values: Values
    ) -> Judgement:
        note = f"With {_listed_values(values, general.model.parameters)}"
        if test.states:
            note += f", at {_listed_values(values, test.states)}"
        found = Judgement("differs", "exact", None, f"{note}, {test.describe(values)}.")
        factors = with_limit(PROOF_ALLOWANCE, partial(_simple_factors, test.suspects)) or []
        candidates = [Inequality(factor, sign=self.saving_sign) for factor in factors]
        if self.kind and general.r0 != R0 and Inequality(R0, sp.S.One) not in self.conditions():
            candidates.insert(0, Inequality(R0, sp.S.One))
        for saving in candidates[:MOST_CONDITIONS_TO_TRY]:
            if not is_counterexample(values, [general.written_out(saving.difference)], []):
                saving = Inequality(saving.smaller, saving.larger, saving.sign)
            narrower = conditions + general.spell_out([saving])
            count, other = _search(general, test, narrower)
            saved = self._proved(general, narrower) if count and other is None else None
            if saved and saved.verdict == "reproduced" and not saved.given:
                words = general.in_words(saving)
                found = found.with_note(f"It can be proved with the further condition {words}.")
                break
        return found.with_note(self.after_counterexample)


def _search(
    general: GeneralModel, test: Test, conditions: list[Inequality]
) -> tuple[int, Values | None]:
    """Sample the test where the conditions hold, within the ranges that the file states."""
    conditions = conditions + test.conditions
    is_drawn_freely = all(x == size for x, size in test.states.items())
    solved = [c for c in conditions if is_drawn_freely or not c.difference.has(*test.states)]
    # That a long formula is positive is slow to solve for, and many samples meet it anyway.
    solved = [c for c in solved if c.sign == "=" or c.smaller != 0 or is_short_and_positive(c)]
    has_equation = any(each.sign == "=" for each in solved)
    domain = general.domain(solved + general.below_one if has_equation else solved)
    if any(each.sign == "=" and each not in domain.imposed for each in conditions):
        return 0, None
    conditions = conditions + general.below_one + general.within_ranges
    # A parameter that is set to 0 need not be in its range.
    conditions = [c for c in conditions if domain.substitution.get(c.larger) != 0 or c.sign == "="]
    others = sp.Tuple(*test.formulas, *(each.difference for each in conditions)).free_symbols
    helpers = {k: sp.Symbol(f"#k{k}") for k in domain.new_symbols}
    meanings = {}
    for symbol in [*general.model.parameters, *test.states, *sorted(others, key=str)]:
        meaning = test.states.get(symbol, symbol).xreplace(domain.substitution)
        meanings[symbol] = meaning.xreplace(helpers)
    ranges = dict.fromkeys(general.shares, (0.0, 1.0)) | general.ranges
    return search(test.formulas, conditions, meanings, ranges)


def refuse_impossible(general: GeneralModel, entries: list) -> None:
    """Raise an error at the first entry that no sample meets, together with those before it."""
    conditions: list[Inequality] = []
    for entry in entries:
        conditions += general.spell_out(list(entry.inequalities))
        inequalities = [each for each in conditions if each.sign != "="]
        if entry.inequalities and not _search(general, Test([], str), inequalities)[0]:
            raise entry.node.error(
                f"no positive values were found that meet '{entry.text}', in {SAMPLES} tries. "
                "Check its signs, and check it against 'assume' and the ranges under 'symbols'."
            )


def _undecided(count: int, attempt: Judgement | None) -> Judgement:
    why = attempt.note if attempt else "No proof was found."
    if not count:
        return unverifiable(f"{why} No values were found at which it could be tested.")
    return unverifiable(f"{why} {count} samples gave no counterexample, but that is not a proof.")


def _simple_factors(formulas: list[sp.Expr]) -> list[sp.Expr]:
    """The short factors of these formulas that have terms of both signs, the shortest first."""
    found = set()
    for formula in formulas:
        if written_size(formula) <= LONGEST_SUSPECT:
            for factor in sp.Mul.make_args(as_one_fraction(formula)):
                base = factor.as_base_exp()[0]
                signs = {term.could_extract_minus_sign() for term in sp.Add.make_args(base)}
                if len(signs) == 2 and written_size(base) <= LONGEST_SIMPLE:
                    found.add(base)
    return sorted(found, key=lambda factor: (sp.count_ops(factor), str(factor)))


def _listed_values(values: Values, symbols: Iterable[sp.Symbol]) -> str:
    texts = []
    for symbol in symbols:
        value = plain_value(values[symbol])
        texts.append(f"{symbol} = {value}".removesuffix(".0"))
    return listed(texts or ["these equations"])


def number_at(formula: sp.Expr, values: Values) -> str:
    """The value of a formula at a counterexample, for a note."""
    return f"{float(formula.xreplace(values).n(30)):.4g}"
