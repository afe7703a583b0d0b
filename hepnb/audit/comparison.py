"""The one comparison behind every verdict, in a notebook and in `hepnb check` alike."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import sympy as sp

from hepnb.algebra.identities_and_signs import Fact
from hepnb.algebra.sign_proofs import Step
from hepnb.audit.formula_equality import Match, Unfold, same_formula
from hepnb.modelling.errors import InputError
from hepnb.modelling.formulas import write_formula
from hepnb.modelling.number import Number

# Floating-point arithmetic may leave this relative error. Without an allowance for it, a number
# that lies exactly between two roundings would be judged differently on different machines.
FLOAT_NOISE = 1e-12
# A computed number is shown with at least the first of these many significant digits, and at most
# the second. Further digits would vary from machine to machine.
FEWEST_SHOWN_DIGITS, MOST_SHOWN_DIGITS = 7, 12
# Cutting digits off may lose this share of a number. Without a limit, 1 would pass for 1.98.
MOST_TRUNCATED = 0.05
# This is the printed side of a statement in words. Its derived side is a list of tests.
IN_WORDS = object()
# Two computed numbers are equal if their relative difference is below this. Newton's method and
# eigenvalues are no more accurate, so a stricter test would reject right formulas.
SAME_VALUE = 1e-7


@dataclass(frozen=True)
class ComplexNumber:
    """A printed eigenvalue. Each part keeps its own digits."""

    real: Number
    imag: Number

    def __complex__(self) -> complex:
        return complex(float(self.real), float(self.imag))


@dataclass(frozen=True)
class Sampled:
    """The derived side of a formula that has no closed form: a test at each set of values."""

    value: float  # This is the value at the paper's table, or NaN.
    tests: list[bool]
    counterexample: str = ""  # This sentence describes the first test that fails.


@dataclass(frozen=True)
class Interpretation:
    """Another way to understand a result, and the verdict that it gets if the sides then match.

    A convention gets `reproduced`, a corrected typo `corrected`, and a known error `differs`.
    """

    verdict: str
    printed: Any
    derived: Any
    note: str = ""
    cause: str = ""


@dataclass(frozen=True)
class Judgement:
    """A verdict with its grounds. If only another interpretation matched, that one is kept too."""

    verdict: str
    evidence: str
    computed: float | str | None
    note: str = ""
    cause: str = ""
    interpretation: Interpretation | None = None
    is_variant: bool = False  # This is true if it matches only in a variant of the model.
    is_inherited: bool = False  # This is true if it follows from an earlier, wrong result.
    steps: Sequence[Step] = ()  # These are the steps of a proof, or the entries that differ.
    given: str = ""  # These are the conditions that the verdict needs, beyond the statement's own.

    def with_note(self, after: str = "", before: str = "") -> "Judgement":
        """The same, with a sentence after its note or before it. No sentence is said twice."""
        if after in self.note:
            after = ""
        return replace(self, note=f"{before} {self.note} {after}".strip())


def unverifiable(why: str, cause: str = "", computed: float | str | None = None) -> Judgement:
    """The verdict on a result that cannot be judged, with the reason as its note."""
    return Judgement("unverifiable", "none", computed, why, cause)


def compare_sides(
    printed: Any,
    derived: Any,
    interpretations: Iterable[Interpretation] = (),
    near: Mapping[sp.Symbol, Any] | None = None,
    unfold: Unfold | None = None,
) -> Judgement:
    """Compare a printed number, formula, yes-or-no or statement with what was derived.

    The other interpretations are tried in order, and only if the two do not match as they stand.
    `near` and `unfold` are those of `same_formula`.
    """
    found = match(printed, derived, near, unfold)
    computed = shown(derived, printed)
    if found.holds:
        return Judgement("reproduced", found.evidence, computed)
    for other in interpretations:
        second = match(other.printed, other.derived, near, unfold)
        if second.holds:
            if other.verdict == "reproduced":  # Our side is then shown in the paper's convention.
                found, computed = second, shown(other.derived, other.printed)
            return Judgement(
                other.verdict, found.evidence, computed, other.note, other.cause, other
            )
    if found.evidence == "none":
        why = "No values were found at which this formula could be tested."
        return unverifiable(why, computed=computed)
    return Judgement("differs", found.evidence, computed)


def match(
    printed: Any,
    derived: Any,
    near: Mapping[sp.Symbol, Any] | None = None,
    unfold: Unfold | None = None,
) -> Match:
    """Whether the two sides agree, by the rule for the kind of thing that is printed."""
    if printed is IN_WORDS:
        return _all_pass(derived)
    if isinstance(derived, Sampled):
        return Match(all(derived.tests), "numeric") if derived.tests else Match(False, "none")
    if isinstance(printed, bool):
        return Match(printed == derived, "numeric")
    if isinstance(printed, Number):
        return Match(bool(agrees(printed, float(derived))), "numeric")
    if isinstance(printed, ComplexNumber):
        holds = agrees(printed.real, derived.real) and agrees(printed.imag, derived.imag)
        return Match(bool(holds), "numeric")
    return same_formula(printed, derived, near, unfold)


def agrees(printed: Number, computed: Any) -> Any:
    """Does the computed number, or each in an array, round or truncate to the printed digits?"""
    value, step = float(printed), printed.step
    if value == 0 and (step >= 1 or step == 0):  # A bare 0 means zero, and not "less than 1".
        return np.abs(computed) < FLOAT_NOISE
    noise = FLOAT_NOISE * abs(value)
    if step:
        noise = min(noise, step / 100)
    outwards = np.sign(value) or np.sign(computed)  # Truncation moves a number towards zero.
    excess = (computed - value) * outwards
    truncates = (excess >= 0) & (excess < step - noise) & (excess <= MOST_TRUNCATED * abs(computed))
    return truncates | (np.abs(excess) <= step / 2 + noise)


def _all_pass(tests: object) -> Match:
    """Whether all tests pass. The evidence is exact only if the deciding tests are."""
    tests = list(tests) if isinstance(tests, list | tuple) else [tests]
    exact = (Fact, sp.logic.boolalg.BooleanAtom)
    if not tests or not all(isinstance(test, (*exact, bool, np.bool_)) for test in tests):
        raise InputError("holds needs the results of tests: facts, comparisons or a list of them.")
    failed = [test for test in tests if not test]
    if failed:
        is_exact = any(isinstance(test, exact) for test in failed)
    else:
        is_exact = all(isinstance(test, exact) for test in tests)
    return Match(not failed, "exact" if is_exact else "numeric")


def shown(derived: Any, printed: Any) -> float | str | None:
    """The derived side as a claim reports it."""
    if printed is IN_WORDS:
        return None
    if isinstance(derived, Sampled):
        return (
            float(f"{derived.value:.{FEWEST_SHOWN_DIGITS}g}")
            if np.isfinite(derived.value)
            else None
        )
    if isinstance(printed, bool):
        return "yes" if derived else "no"
    if isinstance(printed, Number):
        return rounded(float(derived), printed) if np.isfinite(float(derived)) else None
    if isinstance(printed, ComplexNumber):
        real, imag = rounded(derived.real, printed.real), rounded(derived.imag, printed.imag)
        if imag == 0:
            return real
        return f"{real:.12g} {'-' if imag < 0 else '+'} {abs(imag):.12g}i"
    if isinstance(derived, sp.MatrixBase):
        rows = [", ".join(map(write_formula, row)) for row in derived.tolist()]
        return "; ".join(rows)
    return write_formula(derived)


def rounded(computed: float, printed: Number) -> float:
    """Two more digits than were printed: enough to judge by, and alike on every machine."""
    written = 0 if printed.digits is None else len(printed.digits.as_tuple().digits)
    digits = min(MOST_SHOWN_DIGITS, max(FEWEST_SHOWN_DIGITS, written + 2))
    return float(f"{computed:.{digits}g}") + 0.0  # Adding 0.0 turns -0.0 into 0.0.
