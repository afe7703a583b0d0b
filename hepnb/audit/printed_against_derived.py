"""Compare a printed result with ours, allowing for what a paper may leave unsaid beside a table."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

import sympy as sp

from hepnb.audit.case import Case
from hepnb.audit.comparison import (
    SAME_VALUE,
    Interpretation,
    Judgement,
    Sampled,
    agrees,
    compare_sides,
)
from hepnb.audit.omitted_terms import omissions
from hepnb.modelling.number import Number

# The final zeros of a whole number are taken as rounding only after this many other digits.
# Otherwise 400 would be accepted for 366, which would excuse too much.
DIGITS_BEFORE_ZEROS = 2


def compare_in_case(
    case: Case, printed: Any, derived: Any, others: Iterable[Interpretation] = ()
) -> Judgement:
    """The verdict of `compare_sides` near the case's values, with notes on how it was reached.

    `others` are other interpretations of the result. They are tried if it does not match as it is.
    """
    scenario = case.scenario
    alternatives = _alternatives(case, printed, derived, others)
    found = compare_sides(printed, derived, alternatives, scenario.exact)
    differs = found.verdict == "differs"
    if found.verdict == "reproduced" and _is_truncated(printed, found.computed):
        return found.with_note(
            "The printed number is cut off after its last digit, and not rounded."
        )
    is_comparable = isinstance(derived, sp.Expr) and not case.missing
    if differs and is_comparable and scenario.at(printed - derived) == 0 != scenario.at(derived):
        return found.with_note(
            "The two formulas agree at this table's values, but not at other values."
        )
    if isinstance(derived, Sampled) and found.evidence != "none":
        count = "one set" if len(derived.tests) == 1 else f"{len(derived.tests)} sets"
        how = f"We found no formula to compare it with, so it was tested at {count} of values."
        if differs:
            how += f" {derived.counterexample}"
        if case.missing:  # A number that comes from seeded values must not be shown.
            found = replace(found, computed=None)
        return found.with_note(how)
    return found


def sampled(value: float, pairs: Iterable[tuple[complex, complex]]) -> Sampled:
    """A test for each pair of a stated and a derived value. 0 against 0 proves nothing."""
    tests, counterexample = [], ""
    for stated, derived in pairs:
        size = abs(stated) + abs(derived)
        if 0 < size < math.inf:
            tests.append(bool(abs(stated - derived) <= SAME_VALUE * size))
            if not tests[-1] and not counterexample:
                counterexample = (
                    f"At one set of values it gives {stated.real:.6g}, but the model gives "
                    f"{derived.real:.6g}."
                )
    return Sampled(value, tests, counterexample)


def _alternatives(
    case: Case, printed: Any, derived: Any, others: Iterable[Interpretation]
) -> Iterator[Interpretation]:
    yield from _with_assumption(case, Interpretation("reproduced", printed, derived))
    for other in others:
        yield other
        yield from _with_assumption(case, other)
    if isinstance(derived, sp.Expr):
        for rest, words in omissions(derived):
            note = f"The printed formula is what follows if {words}."
            yield Interpretation("differs", printed, rest, note, words)


def _with_assumption(case: Case, plain: Interpretation) -> Iterator[Interpretation]:
    """The same interpretation with final zeros as rounding, or with N as the population."""
    printed, derived = plain.printed, plain.derived
    if isinstance(printed, Number) and printed.digits and printed.step == 1:
        digits = printed.digits.normalize()  # This makes 13200 into 1.32e4.
        short = replace(printed, digits=digits)
        is_near = abs(derived - float(printed)) <= short.step / 2
        if is_near and len(digits.as_tuple().digits) >= DIGITS_BEFORE_ZEROS:
            note = f"{plain.note} We take the zeros at the end of this number as rounding."
            yield replace(plain, printed=short, note=note.strip())
    elif isinstance(derived, sp.Expr) and (sizes := _population_sizes(case)):
        printed, derived = printed.xreplace(sizes), derived.xreplace(sizes)
        if derived != 0 and not sp.Tuple(printed, derived).has(sp.nan, sp.zoo):
            names = " and ".join(map(str, sizes))
            note = (
                f"{plain.note} We read {names} as the whole population, because the two are equal "
                "here."
            )
            yield replace(plain, printed=printed, derived=derived, note=note.strip())


def _population_sizes(case: Case) -> dict[sp.Symbol, sp.Expr]:
    """Parameters such as N whose value is the size of the disease-free population."""
    scenario, total = case.scenario, sp.Add(*case.disease_free_formulas.values())
    sizes = {}
    for parameter in scenario.model.parameters:
        names_a_size = parameter.name.startswith("N") or total == parameter
        if names_a_size and scenario.at(total - parameter) == 0:
            if not total.has(parameter):
                sizes[parameter] = total
            elif scenario.exact[parameter] == 1:
                sizes[parameter] = sp.S.One
    return sizes


def _is_truncated(printed: Any, computed: Any) -> bool:
    """Is a reproduced number too far from the computed one to have been rounded from it?"""
    if not (isinstance(printed, Number) and printed.step):
        return False
    # The limit is a little over half a step, so that a tie still counts as rounded.
    return agrees(printed, computed) and abs(computed - float(printed)) > 0.51 * printed.step
