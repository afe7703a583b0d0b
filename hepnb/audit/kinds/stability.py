"""`eigenvalues` and `stable`: the Jacobian at an equilibrium."""

import cmath
import math
import re
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from hepnb.analysis.equilibria import Equilibrium, is_at
from hepnb.analysis.steady_states import Point
from hepnb.audit.case import SAME_VALUE, Case, PrintedResult, Values
from hepnb.audit.comparison import ComplexNumber, Judgement, Sampled, match, unverifiable
from hepnb.audit.kinds import points
from hepnb.audit.kinds.read_entry import POINTS, in_words, read_entry
from hepnb.audit.predictions import Prediction, one_by_one
from hepnb.audit.yes_or_no import read_stability, says_global
from hepnb.dynamics.compiled_formulas import evaluate
from hepnb.files.numbers import is_number, read_number
from hepnb.files.typography import tidy
from hepnb.modelling.entries import Node
from hepnb.modelling.errors import InputError, one_of
from hepnb.modelling.model import Model
from hepnb.modelling.number import Number

NO_DERIVATIVE = "The equations have no derivative at this point."
WHICH_POINT = (
    "Of several such points, one is stable and another is not. Give its states, to say which."
)
MISMATCH = 10  # outweighs any relative distance, so that as many eigenvalues match as can
_SIGN = re.compile(r"(?<![eE^({])(\+/?-|[-+±∓])")  # but not that of an exponent
_BETWEEN = re.compile(r"; *|, +(?![^(]*\))")  # but not within max(a, b)
_UNIT = re.compile(r"(?P<after>.*?)\s*[*·]?\s*[ijIJ]|[ijIJ]\s*[*·]?\s*(?P<before>[0-9.].*)")


def read_stable(model: Model, key: str, node: Node) -> list[PrintedResult]:
    results: list[PrintedResult] = []
    for kind, item in node.entries(one_of(POINTS, "point")).items():
        subject = f"the stability of {in_words(kind)}"
        printed = item.read(read_stability)
        results.append(Stability(f"{key}.{kind}", subject, item.text(), printed, kind))
    return results


def read_eigenvalues(model: Model, key: str, node: Node) -> list[PrintedResult]:
    results: list[PrintedResult] = []
    for kind, listed in node.entries(one_of(POINTS, "point")).items():
        items = _listed(listed)
        if not items:
            raise listed.error("the list is empty. Write it as [-0.1, -0.2 + 0.3i].")
        entries = []
        for item in items:
            for printed in item.read(read_complex) or [_real_or_formula(model, item)]:
                entries.append((item.text(), printed))
        for place, (text, printed) in enumerate(entries, 1):
            subject = f"the eigenvalue λ{place} at {in_words(kind)}"
            results.append(Eigenvalue(f"{key}.{kind}.{place}", subject, text, printed, kind))
    return results


def _listed(node: Node) -> list[Node]:
    """A list, a mapping such as {λ1: -0.1}, or one line with commas or semicolons."""
    if not isinstance(node.value, str):
        return node.children()
    return [replace(node, value=piece) for piece in _BETWEEN.split(node.value)]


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
        if unit := _UNIT.fullmatch(term):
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


@dataclass(frozen=True, eq=False)
class Stability(PrintedResult):
    kind: str

    def judge(self, case: Case) -> Judgement:
        found = case.point(self.kind)
        if found is None or not points.is_real(found):
            missing = points.no_such_point(case, self.kind)
            if missing.verdict == "differs" and not self.printed:
                note = f"{missing.note} So none is stable."
                return replace(case.compare_sides(False, False), note=note)
            return missing
        is_global = self.printed and says_global(self.text)
        if is_global and (refutation := _another_equilibrium(case, found)):
            return refutation
        if not found.eigenvalues:
            return unverifiable(NO_DERIVATIVE)
        moving = [root for root in found.eigenvalues if root != 0]
        largest = max((root.real for root in moving), default=0.0)
        if not found.stable and largest <= SAME_VALUE * max(map(abs, found.eigenvalues)):
            return unverifiable("An eigenvalue has real part 0, so the Jacobian does not decide.")
        if any(other.stable == self.printed != found.stable for other in case.points(self.kind)):
            return unverifiable(WHICH_POINT)
        note = f"The largest real part of an eigenvalue is {largest:.6g}."
        if len(moving) < len(found.eigenvalues):
            note += " An eigenvalue 0 from a conserved total is left out."
        if is_global and found.stable:
            return unverifiable(f"It is locally stable, and global stability is not tested. {note}")
        return replace(case.compare_sides(self.printed, found.stable), note=note)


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
                f"There is another equilibrium at {sizes}, so this one cannot attract every start."
            )
            return Judgement("differs", "numeric", "only locally", note)
    return None


@dataclass(frozen=True, eq=False)
class Eigenvalue(PrintedResult):
    kind: str

    @property
    def needs_values(self) -> bool:
        return not self.is_formula and self.text != "0"

    @property
    def has_rivals(self) -> bool:
        return True

    def fits(self, case: Case, kind: str, values: Values, point: Point) -> bool:
        if kind != self.kind or not self.is_formula:
            return False
        found, stated = _linearised(case, kind, values, point), self._stated(case, values, point)
        return any(_is_root(stated, root, found) for root in found.eigenvalues)

    def misfit(self, case: Case, found: Equilibrium) -> float:
        if self.is_formula or found.kind != self.kind or not found.eigenvalues:
            return 0.0
        return min(_distance(complex(self.printed), root) for root in found.eigenvalues)

    def judge(self, case: Case) -> Judgement:
        if self.is_formula or (case.missing and not self.needs_values):
            return self._judge_formula(case)
        found = case.point(self.kind)
        if found is None:
            return points.no_such_point(case, self.kind)
        if not found.eigenvalues:
            return unverifiable(NO_DERIVATIVE)
        root = self._partner(case, case.scenario.values, found)
        if root is None:
            note = f"The Jacobian has only {len(found.eigenvalues)} eigenvalues."
            return Judgement("differs", "numeric", None, note)
        judgement = case.compare_sides(self.printed, root)
        if points.is_real(found):
            return judgement
        if judgement.verdict == "differs":
            return points.no_such_point(case, self.kind)
        return replace(judgement, note=points.NO_MEANING)

    def _judge_formula(self, case: Case) -> Judgement:
        family = points.equilibrium_meant(case, self.kind)
        if family is None:
            return points.untested(case, self.kind)
        tests, here = [], math.nan
        for values, point in family.samples:
            found = _linearised(case, self.kind, values, point)
            stated = self._stated(case, values, found.point)
            if found.eigenvalues and cmath.isfinite(stated):
                root = self._partner(case, values, found, formulas_only=True)
                tests.append(root is not None and _is_root(stated, root, found))
                if root is not None and not root.imag and values == case.scenario.values:
                    here = root.real
        if not all(tests) and not points.is_whole(case, self.kind, family):
            return points.untested(case, self.kind)
        return case.compare_sides(self.printed, Sampled(here, tests))

    def _stated(self, case: Case, values: Values, point: Point) -> complex:
        if not self.is_formula:
            return complex(self.printed)
        return points.stated_at(case, self.printed, values, point)

    def _partner(
        self, case: Case, values: Values, found: Equilibrium, formulas_only: bool = False
    ) -> complex | None:
        """The eigenvalue that this one is set against. Each serves one printed value at most."""
        from scipy.optimize import linear_sum_assignment  # slow to import

        listed = [r for r in case.results if isinstance(r, Eigenvalue) and r.kind == self.kind]
        if formulas_only:
            listed = [result for result in listed if result.is_formula or result is self]
        roots = _cleaned(found.eigenvalues)
        costs = np.empty((len(listed), len(roots)))
        for i, result in enumerate(listed):
            stated = result._stated(case, values, found.point)
            for j, root in enumerate(roots):
                if result.is_formula:
                    holds = _is_root(stated, root, found)
                else:
                    holds = match(result.printed, root).holds
                costs[i, j] = _distance(stated, root) + (0 if holds else MISMATCH)
        partners = dict(
            zip(*linear_sum_assignment(np.nan_to_num(costs, nan=MISMATCH + 1)), strict=True)
        )
        place = partners.get(listed.index(self))
        return None if place is None else roots[place]

    def predictions(self, case: Case) -> list[Prediction]:
        model, formulas = case.scenario.model, points.formulas_of(case, self.kind)

        def root_at(values: Values) -> complex:
            if formulas:
                sizes = evaluate(model, formulas.values(), values).tolist()
                point = dict(zip(formulas, sizes, strict=True))
            else:
                point = points.point_at(case, self.kind, values)
            found = _linearised(case, self.kind, values, point)
            root = self._partner(case, values, found) if found.eigenvalues else None
            return complex(math.nan, math.nan) if root is None else root

        found = [one_by_one(self.printed.real, model, lambda values: root_at(values).real)]
        if float(self.printed.imag):
            found.append(one_by_one(self.printed.imag, model, lambda values: root_at(values).imag))
        return found


def _linearised(case: Case, kind: str, values: Values, point: Point) -> Equilibrium:
    if not point or not all(map(math.isfinite, point.values())):
        return Equilibrium(kind, point, [], False)
    try:
        scenario = case.scenario.with_numbers(values)
    except InputError:  # these values make an initial state negative
        return Equilibrium(kind, point, [], False)
    return case.linearised(kind, scenario, point)


def _cleaned(roots: list[complex]) -> list[complex]:
    """A double eigenvalue may come out with a trace of an imaginary part."""
    return [complex(z.real) if abs(z.imag) <= SAME_VALUE * abs(z.real) else z for z in roots]


def _is_root(stated: complex, root: complex, found: Equilibrium) -> bool:
    noise = 1e-12 * max(map(abs, found.eigenvalues))
    return abs(stated - root) <= 10 * SAME_VALUE * abs(root) + noise


def _distance(stated: complex, root: complex) -> float:
    """From 0 to 1, and growing with the gap."""
    gap = abs(stated - root)
    return gap / (gap + abs(stated) or 1)
