"""Judge `eigenvalues` and `stable`, which come from the Jacobian at an equilibrium."""

import cmath
import math
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.optimize import linear_sum_assignment

from hepnb.analysis.equilibria import Equilibrium, is_at
from hepnb.audit.case import Case
from hepnb.audit.comparison import (
    FLOAT_NOISE,
    SAME_VALUE,
    ComplexNumber,
    Judgement,
    Sampled,
    compare_sides,
    match,
    unverifiable,
)
from hepnb.audit.kinds.equilibrium_sizes import AtEquilibrium, has_no_negative_state, no_such_point
from hepnb.audit.kinds.local_stability import read_stable_if
from hepnb.audit.kinds.read_entry import in_words, read_entry, read_point_name
from hepnb.audit.printed_against_derived import compare_in_case
from hepnb.audit.printed_result import PrintedResult
from hepnb.audit.read_yes_or_no import read_stability, says_global
from hepnb.audit.results_from_table import Prediction
from hepnb.audit.sampled_values import SampledEquilibrium
from hepnb.audit.which_equilibrium import linearised, point_at, points_meant
from hepnb.files.numbers import is_number, read_number
from hepnb.files.typography import tidy
from hepnb.modelling.errors import InputError
from hepnb.modelling.file_entry import Node
from hepnb.modelling.model import Model
from hepnb.modelling.number import Number

NO_DERIVATIVE = "The equations have no derivative at this point."
# This is the cost of pairing a printed eigenvalue with one that it does not match. It is far above
# any `_distance`, so that as many eigenvalues are matched as can be.
COST_OF_MISMATCH = 10
# This finds a sign between two terms, but not the sign of an exponent.
_SIGN = re.compile(r"(?<![eE^({])(\+/?-|[-+±∓])")
# This finds a semicolon or a comma between two eigenvalues, but not the comma in max(a, b).
_SEPARATOR = re.compile(r"; *|, +(?![^(]*\))")
# The imaginary unit may stand after its number or before it.
_IMAGINARY_TERM = re.compile(
    r"(?P<after>.*?)\s*[*·]?\s*[ijIJ]|[ijIJ]\s*[*·]?\s*(?P<before>[0-9.].*)"
)


def read_stable(model: Model, key: str, node: Node) -> Iterator[PrintedResult]:
    """Read `stable`, which gives yes or no, or a condition, for either point."""
    for kind, item in node.entries(read_point_name).items():
        if isinstance(item.value, list) or re.search(r"[<>=≠≤≥⩽⩾]|\\[lg][et]", item.typed):
            yield read_stable_if(model, key, kind, item)
            continue
        subject, printed = f"the stability of {in_words(kind)}", item.read(read_stability)
        yield Stability(f"{key}.{kind}", subject, item.text(), printed, kind=kind)


def read_eigenvalues(model: Model, key: str, node: Node) -> Iterator[PrintedResult]:
    """Read `eigenvalues`, which gives a list of numbers or formulas for either point."""
    for kind, listed in node.entries(read_point_name).items():
        place = 0
        for item in _listed(listed):
            for printed in item.read(read_complex) or [_real_or_formula(model, item)]:
                place += 1
                subject = f"the eigenvalue λ{place} at {in_words(kind)}"
                yield Eigenvalue(f"{key}.{kind}.{place}", subject, item.text(), printed, kind=kind)
        if not place:
            raise listed.error("the list is empty. Write it as [-0.1, -0.2 + 0.3i].")


def _listed(node: Node) -> list[Node]:
    """A list, a mapping such as {λ1: -0.1}, or one line with commas or semicolons."""
    if not isinstance(node.value, str):
        return node.children()
    return [replace(node, value=piece) for piece in _SEPARATOR.split(node.value)]


def _real_or_formula(model: Model, item: Node) -> Any:
    printed = read_entry(model, item)
    return ComplexNumber(printed, read_number("0")) if isinstance(printed, Number) else printed


def read_complex(text: str) -> list[ComplexNumber]:
    """Read -0.1 + 0.3i, with i, j or Maple's I. A ± gives two numbers, and other text none."""
    plain = tidy(text).strip("$ ").replace("\\pm", "±")
    if plain.startswith("(") and plain.endswith(")"):
        plain = plain[1:-1]
    pieces = [piece.strip() for piece in _SIGN.split(plain)]
    pieces = pieces[1:] if not pieces[0] else ["+", *pieces]
    real, imaginary = [], []
    for sign, term in zip(pieces[::2], pieces[1::2], strict=True):
        if unit := _IMAGINARY_TERM.fullmatch(term):
            imaginary.append((sign, unit["after"] or unit["before"] or "1"))
        else:
            real.append((sign, term))
    if not imaginary or not all(term and is_number(term) for _, term in real + imaginary):
        return []
    if len(real) > 1 or len(imaginary) > 1 or (real and real[0][0] not in ("+", "-")):
        raise InputError("this is not one complex number. Write it as -0.1 + 0.3i.")
    real_part = read_number("".join(real[0]) if real else "0")
    sign, size = imaginary[0]
    signs = [sign] if sign in ("+", "-") else ["+", "-"]
    return [ComplexNumber(real_part, read_number(each + size)) for each in signs]


class Stability(PrintedResult):
    """Whether an equilibrium is stable. Global stability can be refuted, but is never confirmed."""

    def judge(self, case: Case) -> Judgement:
        found = case.point(self.kind)
        if found is None or not has_no_negative_state(found):
            missing = no_such_point(case, self.kind)
            if missing.verdict == "differs" and not self.printed:
                note = f"{missing.note} So there is no stable one."
                return replace(compare_sides(False, False), note=note)
            return missing
        is_global = self.printed and says_global(self.text)
        if is_global and (refutation := _another_equilibrium(case, found)):
            return refutation
        if not found.eigenvalues:
            return unverifiable(NO_DERIVATIVE)
        nonzero = [root for root in found.eigenvalues if root != 0]
        largest = max((root.real for root in nonzero), default=0.0)
        if not found.stable and largest <= SAME_VALUE * max(map(abs, found.eigenvalues)):
            return unverifiable(
                "An eigenvalue has real part 0, so the Jacobian does not decide whether the "
                "point is stable."
            )
        for other in points_meant(case, self.kind):
            if other.stable == self.printed != found.stable:
                return unverifiable(
                    "There are several such points, and one is stable while another is not. Give "
                    "the states of the point that the paper means."
                )
        note = f"The largest real part of an eigenvalue is {largest:.6g}."
        if len(nonzero) < len(found.eigenvalues):
            note += " One eigenvalue is 0 because a total is constant, and it is left out."
        if is_global and found.stable:
            return unverifiable(f"It is locally stable, and global stability is not tested. {note}")
        return replace(compare_sides(self.printed, found.stable), note=note)


def _another_equilibrium(case: Case, found: Equilibrium) -> Judgement | None:
    """A second equilibrium refutes global stability, unless it is unstable and on a boundary.

    Papers leave out the starts in which a population, or the infection, is absent.
    """
    occupied = [state for state, size in found.point.items() if size]
    for other in case.long_run.equilibria:
        is_inside = all(other.point.get(state, 1) for state in occupied)
        is_same = other.kind == found.kind and is_at(found.point, other.point)
        if found.stable and not is_same and (other.stable or is_inside):
            sizes = ", ".join(f"{state} = {size:.6g}" for state, size in other.point.items())
            note = (
                f"There is another equilibrium at {sizes}, so not every solution tends to this one."
            )
            return Judgement("differs", "numeric", "only locally", note)
    return None


class Eigenvalue(AtEquilibrium):
    """One eigenvalue of the Jacobian. A paper may print them in any order, and only some."""

    exact_numbers = ("0",)
    is_one_of_several = True

    def misfit(self, case: Case, values: dict[str, float], point: dict) -> float:
        roots = linearised(case, self.kind, values, point).eigenvalues
        stated = self.stated(case, values, point)
        if self.is_formula:
            return not any(_is_root(stated, root, roots) for root in roots)
        return min((_distance(stated, root) for root in roots), default=0.0)

    def judge_number(self, case: Case, point: Equilibrium) -> Judgement:
        if not point.eigenvalues:
            return unverifiable(NO_DERIVATIVE)
        root = self._paired_root(case, case.scenario.values, point)
        if root is None:
            note = f"The Jacobian has only {len(point.eigenvalues)} eigenvalues."
            return Judgement("differs", "numeric", None, note)
        return compare_in_case(case, self.printed, root)

    def judge_formula(self, case: Case, candidates: list[SampledEquilibrium]) -> Judgement:
        tests, at_table = [], math.nan
        for values, point in candidates[0].samples:
            found = linearised(case, self.kind, values, point)
            stated = self.stated(case, values, found.point)
            if found.eigenvalues and cmath.isfinite(stated):
                root = self._paired_root(case, values, found, formulas_only=True)
                tests.append(root is not None and _is_root(stated, root, found.eigenvalues))
                if root is not None and not root.imag and values == case.scenario.values:
                    at_table = root.real
        return compare_in_case(case, self.printed, Sampled(at_table, tests))

    def _paired_root(
        self, case: Case, values: dict[str, float], found: Equilibrium, formulas_only: bool = False
    ) -> complex | None:
        """The eigenvalue that this one is compared with. Each serves one printed value at most."""
        listed = [each for each in case.results_at(self.kind) if isinstance(each, Eigenvalue)]
        if formulas_only:
            listed = [result for result in listed if result.is_formula or result is self]
        # A double eigenvalue may be computed with a tiny imaginary part, which is dropped.
        roots = [
            z.real if abs(z.imag) <= SAME_VALUE * abs(z.real) else z for z in found.eigenvalues
        ]
        costs = np.empty((len(listed), len(roots)))
        for i, result in enumerate(listed):
            stated = result.stated(case, values, found.point)
            for j, root in enumerate(roots):
                if result.is_formula:
                    holds = _is_root(stated, root, roots)
                else:
                    holds = match(result.printed, root).holds
                costs[i, j] = _distance(stated, root) + (0 if holds else COST_OF_MISMATCH)
        rows, columns = linear_sum_assignment(np.nan_to_num(costs, nan=COST_OF_MISMATCH + 1))
        for i, j in zip(rows, columns, strict=True):
            if listed[i] is self:
                return roots[j]
        return None

    def predictions(self, case: Case) -> list[Prediction]:
        def root_at(values: dict[str, float]) -> complex:
            found = linearised(case, self.kind, values, point_at(case, self.kind, values))
            root = self._paired_root(case, values, found)
            return complex(math.nan, math.nan) if root is None else root

        model, printed = case.scenario.model, self.printed
        parts = [Prediction(printed.real, model, None, lambda values: root_at(values).real)]
        if printed.imag.value:
            parts.append(Prediction(printed.imag, model, None, lambda values: root_at(values).imag))
        return parts


def _is_root(stated: complex, root: complex, roots: list[complex]) -> bool:
    """Is the value of a formula this eigenvalue?

    A double eigenvalue is computed with only half the digits, so the tolerance is wider than usual.
    The largest eigenvalue sets the rounding error of all of them.
    """
    return abs(stated - root) <= 10 * SAME_VALUE * abs(root) + FLOAT_NOISE * max(map(abs, roots))


def _distance(stated: complex, root: complex) -> float:
    """A number from 0 to 1 that grows with the gap between the two."""
    gap = abs(stated - root)
    return gap / (gap + abs(stated) or 1)
