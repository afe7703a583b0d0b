"""`disease_free` and `endemic`: the size of each state at an equilibrium."""

import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
import sympy as sp

from hepnb.algebra.polynomials import is_rational
from hepnb.algebra.proofs import vanishes
from hepnb.analysis.equilibria import Equilibrium, is_at
from hepnb.analysis.steady_states import Point
from hepnb.audit.case import R0, Case, Derived, PrintedResult, Values, sampled
from hepnb.audit.comparison import FLOAT_NOISE, Interpretation, Judgement, Sampled, unverifiable
from hepnb.audit.kinds import r0 as r0s
from hepnb.audit.kinds.read_entry import in_words, read_entry
from hepnb.audit.predictions import Prediction
from hepnb.audit.printed_points import Sizes
from hepnb.audit.sampled_values import SampledEquilibrium
from hepnb.files.model_names import read_state
from hepnb.files.symbol_names import read_name
from hepnb.modelling.entries import Node
from hepnb.modelling.errors import InputError
from hepnb.modelling.model import Model
from hepnb.modelling.number import Number

NO_MEANING = "This point has a negative state at these values, so it describes no population."
ANOTHER_POINT = (
    "It holds at another endemic point than the other formulas do. "
    "If the paper means several points, type each under a case of its own."
)
VANISHED = 1e-9  # of the largest state: Newton's method has run to the disease-free point


def read_point(model: Model, kind: str, node: Node) -> list[PrintedResult]:
    results: list[PrintedResult] = []
    for name, item in _by_state(model, node).items():
        subject, printed = f"{name} at {in_words(kind)}", read_entry(model, item)
        state = model.spell_out(sp.Symbol(name))
        is_state = sp.Symbol(name) in model.states and isinstance(printed, sp.Expr)
        if is_state and is_rational(printed) and vanishes(printed - state):
            raise item.error(f"{name} cannot be its own formula. Write it in the other names.")
        results.append(StateSize(f"{kind}.{name}", subject, item.text(), printed, kind, state))
    return results


def _by_state(model: Model, node: Node) -> dict[str, Node]:
    """Some states or definitions by name, or a list of all states in the order of the equations."""

    def read_key(text: str) -> str:
        with suppress(InputError):
            name = model.own_name(read_name(text.rstrip("^*")).removesuffix("_star"))
            if sp.Symbol(name) in model.definitions:
                return name
        return read_state(model, text)

    if not isinstance(node.value, list):
        return node.entries(read_key)
    names = [state.name for state in model.states]
    if len(node.value) != len(names):
        raise node.error(
            f"the list has {len(node.value)} sizes for {len(names)} states. "
            f"Give all, or name them, as in {{{names[0]}: 100}}."
        )
    return dict(zip(names, node.value, strict=True))


@dataclass(frozen=True, eq=False)
class StateSize(PrintedResult):
    kind: str
    state: sp.Expr  # a state, or what a definition such as N stands for

    @property
    def needs_values(self) -> bool:
        return not self.is_formula and self.text not in ("0", "1")

    @property
    def has_rivals(self) -> bool:
        return self.kind == "endemic"

    def coordinates(self, kind: str) -> Sizes:
        return {self.state: self.printed} if kind == self.kind and self.state.is_Symbol else {}

    def _size(self, case: Case, values: Values, point: Point) -> float:
        """What follows at this point. It is NaN if the point lacks a state that it needs."""
        if self.state in point:
            return point[self.state]
        return case.value_of(self.state, values, point, math.nan).real

    def misfit(self, case: Case, found: Equilibrium) -> float:
        size = self._size(case, case.scenario.values, found.point)
        if self.is_formula or found.kind != self.kind or math.isnan(size):
            return 0.0
        printed = float(self.printed)
        return abs(printed - size) / (abs(printed) + abs(size) or 1)

    def judge(self, case: Case) -> Judgement:
        if self.is_formula:
            return self._judge_formula(case, self.printed)
        if case.missing and not self.needs_values:  # a 0 or a 1 that must hold for all values
            return self._judge_formula(case, sp.Rational(self.printed.value))
        found = case.point(self.kind)
        if found is None:
            return no_such_point(case, self.kind)
        size = self._size(case, case.scenario.values, found.point)
        if math.isnan(size):
            return unverifiable(f"{self.state} only counts, and never settles.")
        judgement = case.compare_sides(self.printed, size)
        if not is_real(found):
            if judgement.verdict == "differs":
                return no_such_point(case, self.kind)
            return replace(judgement, note=NO_MEANING)
        if judgement.verdict == "differs":
            return replace(judgement, note=r0s.population_note(case))
        return judgement

    def _judge_formula(self, case: Case, printed: sp.Expr) -> Judgement:
        is_occupied = printed != 0 and self.state.is_Symbol
        family = equilibrium_meant(case, self.kind, self.state if is_occupied else None)
        if family is None:
            return untested(case, self.kind)

        def interpretations() -> Iterator[Interpretation]:
            for other in r0s.conventions(case).values() if printed.has(R0) else []:
                yield other.interpretation(*self._sides(case, printed, family, other.derived))

        judgement = case.compare_sides(
            *self._sides(case, printed, family, r0s.our_r0(case)), interpretations()
        )
        if judgement.verdict == "differs" and not is_whole(case, self.kind, family):
            return untested(case, self.kind)
        if judgement.verdict == "reproduced" and self._is_at_odds(case):
            return replace(judgement, verdict="differs", note=ANOTHER_POINT)
        return judgement

    def _is_at_odds(self, case: Case) -> bool:
        """Does the formula fill a state that is empty at the point which the others describe?"""
        main = equilibrium_meant(case, self.kind)
        if main is None or not self.is_formula or self.state.has(*main.occupied):
            return False
        values, point = main.samples[0]
        return (
            self.state in point and abs(stated_at(case, self.printed, values, point)) > FLOAT_NOISE
        )

    def _sides(
        self, case: Case, printed: sp.Expr, family: SampledEquilibrium, r0: Derived
    ) -> tuple[object, object]:
        stated = case.opened(printed, r0.formula).xreplace(family.formulas or {})
        derived = self.state.xreplace(family.formulas or {})
        if family.formulas and case.is_in_parameters(sp.Tuple(stated, derived)):
            return stated, derived
        pairs = []
        for values, point in family.samples:
            value = case.value_of(printed, values, point, r0_at(case, r0, values))
            pairs.append((value, self._size(case, values, point)))
        here = case.point(self.kind)
        size = self._size(case, case.scenario.values, here.point if here and is_real(here) else {})
        if printed == 0:  # here 0 against 0 is the very claim
            return printed, Sampled(size, [derived == 0 for _, derived in pairs])
        return printed, sampled(size, pairs)

    def fits(self, case: Case, kind: str, values: Values, point: Point) -> bool:
        """A number counts only if it is 0."""
        size = self._size(case, values, point)
        if kind != self.kind or not self.is_formula:
            return kind == self.kind and size == 0 == float(self.printed)
        return any(sampled(size, [(stated_at(case, self.printed, values, point), size)]).tests)

    def predictions(self, case: Case) -> list[Prediction]:
        formula = self.state.xreplace(formulas_of(case, self.kind) or {})

        def at(values: Values) -> float:
            return self._size(case, values, point_at(case, self.kind, values))

        closed_form = formula if case.is_in_parameters(formula) else None
        return case.predict(self.printed, Derived(math.nan, closed_form, at))


def is_real(found: Equilibrium) -> bool:
    """False for a solution that has a negative state."""
    return min(found.point.values()) >= 0


def r0_at(case: Case, r0: Derived, values: Values) -> float:
    if values == case.scenario.values:
        return r0.value
    return r0.at(values) if case.disease_free_formulas else math.nan


def stated_at(case: Case, formula: sp.Expr, values: Values, point: Point) -> complex:
    return case.value_of(formula, values, point, r0_at(case, r0s.our_r0(case), values))


def equilibrium_meant(
    case: Case, kind: str, state: sp.Symbol | None = None
) -> SampledEquilibrium | None:
    """The equilibrium that most printed formulas fit. `state` must not be empty in it."""
    families = case.families(kind)
    if state is not None:
        occupied = [family for family in families if state in family.occupied]
        families = occupied or [family for family in families if family.formulas]

    def rank(family: SampledEquilibrium) -> tuple[int, int]:
        return case.count_fitting(kind, *family.samples[0]), len(family.occupied)

    return max(families, key=rank, default=None)


def is_whole(case: Case, kind: str, family: SampledEquilibrium) -> bool:
    """False if the samples never showed some state that the printed point has in it."""
    if family.formulas:
        return True
    return case.occupied(kind) <= set().union(*(each.occupied for each in case.families(kind)))


def untested(case: Case, kind: str) -> Judgement:
    why = f"No values were found at which {in_words(kind)} exists and this formula can be tested."
    if case.long_run.system is None or not case.long_run.infected:
        why = case.long_run.warnings[0]
    return unverifiable(why, f"{in_words(kind)} could not be found")


def no_such_point(case: Case, kind: str) -> Judgement:
    """A point that does not exist is an error, unless it is partial and we may have missed it."""
    long_run = case.long_run
    cause = f"{in_words(kind)} could not be found"
    if long_run.system is None or not long_run.infected:
        return unverifiable(long_run.warnings[0], cause)
    why = f"At these values no such {kind.replace('_', '-')} point was found."
    is_whole_point = case.printed_point(kind).keys() >= long_run.system.rates.keys()
    is_below = long_run.r0 is not None and long_run.r0.value < 1
    is_certain = long_run.system.points.complete or is_whole_point
    if not is_certain and not (kind == "endemic" and is_below):
        return unverifiable(f"{why} The search was numerical, and may have missed it.", cause)
    place = f" in {case.name}" if case.name else ""
    return Judgement("differs", "numeric", None, why, f"{in_words(kind)} does not exist{place}")


def formulas_of(case: Case, kind: str) -> Mapping[sp.Symbol, sp.Expr] | None:
    """The closed form of the point that the printed numbers describe."""
    found, system, free = case.point(kind), case.long_run.system, case.free
    if kind != "endemic" and free and (not found or is_at(found.point, free.point)):
        return case.disease_free_formulas
    if found and system:
        return system.formulas_for(found.point)
    branches = case.long_run.endemic_formulas or []
    return branches[0] if len(branches) == 1 else None


def point_at(case: Case, kind: str, values: Values) -> Point:
    """The same point at other values, by Newton's method from the printed or the found one."""
    long_run, found = case.long_run, case.point(kind)
    free = long_run.disease_free
    system = long_run.system if kind == "endemic" else free and free.system
    if not system:
        return {}
    guess = dict(found.point) if found else {}
    for state, size in case.printed_point(kind).items():
        if isinstance(size, Number) and float(size):
            guess[state] = float(size)
    start = np.array([guess.get(state, 1.0) for state in system.rates])
    ordered = [values[parameter.name] for parameter in case.scenario.model.parameters]
    sizes = system.near(start, ordered).tolist() if system.rates else []
    point = dict(zip(system.rates, sizes, strict=True))
    if kind != "endemic":
        return dict.fromkeys(case.scenario.model.states, 0.0) | point
    infected = max(abs(point.get(state, 0.0)) for state in long_run.infected)
    return point if infected > VANISHED * max(map(abs, sizes)) else {}
