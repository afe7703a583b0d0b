"""A case: one table of values, the results printed for it, and what follows from it."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import compress
from typing import Any

import sympy as sp

from hepnb.algebra.elimination import Solution
from hepnb.analysis.disease_free import DiseaseFree
from hepnb.analysis.equilibria import Equilibrium, classify, classify_disease_free, is_at
from hepnb.analysis.long_run import LongRun, long_run_of
from hepnb.analysis.steady_states import Point, SteadyStateSystem
from hepnb.audit.comparison import (
    Interpretation,
    Judgement,
    Sampled,
    compare_sides,
    is_truncated,
    unverifiable,
)
from hepnb.audit.implicit_assumptions import agree_by_chance, in_context, values_after_interventions
from hepnb.audit.omitted_terms import omissions
from hepnb.audit.predictions import Prediction, by_formula, one_by_one
from hepnb.audit.printed_points import (
    Sizes,
    is_printed_point,
    printed_disease_free,
    refined_point,
    substituted_point,
)
from hepnb.audit.sampled_values import SampledEquilibrium, sampled_equilibria, scattered_values
from hepnb.dynamics.compiled_formulas import evaluate
from hepnb.modelling.errors import listed
from hepnb.modelling.number import Number
from hepnb.modelling.scenario import Scenario

R0 = sp.Symbol("#R0")  # the derived R₀, where a printed formula refers to it
SAME_VALUE = 1e-7  # relative; Newton's method and eigenvalues are no surer than this
SAMPLES = 6  # sets of values at which a formula is tested, where there is no closed form
Values = Mapping[str, float]


def at_disease_free(state: sp.Symbol) -> sp.Symbol:
    """What a printed S0 is read as."""
    return sp.Symbol(f"#{state}@0")


def written_out(formula: sp.Expr, r0: sp.Expr | None, free: Solution | None) -> sp.Expr:
    """A printed formula with R0 and names such as S0 replaced, as far as there are formulas."""
    known = {at_disease_free(state): size for state, size in (free or {}).items()}
    return formula.xreplace(known if r0 is None else known | {R0: r0})


@dataclass(frozen=True)
class Derived:
    """One quantity that follows from the model, in each form that can be had."""

    value: float  # at the case's values
    formula: sp.Expr | None  # in the parameters
    at: Callable[[Values], float]  # at other values; NaN where that is unknown
    start: Solution | None = None  # what S0 means with this R₀, if it is not the disease-free size


@dataclass(frozen=True, eq=False)
class PrintedResult:
    """One entry under `printed`. Each kind of result is a subclass, in `kinds/`."""

    key: str  # such as endemic.S
    subject: str  # such as "S at the endemic point"
    text: str
    printed: Any  # a Number, a ComplexNumber, a bool or a formula

    @property
    def is_formula(self) -> bool:
        return isinstance(self.printed, sp.Expr)

    @property
    def statement(self) -> str:
        if self.is_formula:
            return f"The formula for {self.subject}"
        if self.subject.startswith("the "):
            return "The " + self.subject.removeprefix("the ")
        return self.subject

    @property
    def needs_values(self) -> bool:
        """False for a formula, and for a number that is judged as one, such as I = 0."""
        return not self.is_formula

    @property
    def has_rivals(self) -> bool:
        """Could it be meant for another point or eigenvalue than the one that is nearest?"""
        return False

    def judge(self, case: Case) -> Judgement:
        """The verdict, from `compare_sides`."""
        raise NotImplementedError

    def predictions(self, case: Case) -> list[Prediction]:
        """Each number in this result as a function of the values, for the misprint search."""
        return []

    def coordinates(self, kind: str) -> Sizes:
        """The state whose size this gives at the point of this kind, with that size."""
        return {}

    def misfit(self, case: Case, found: Equilibrium) -> float:
        """How far this is from describing an equilibrium. It picks one out of several."""
        return 0.0

    def fits(self, case: Case, kind: str, values: Values, point: Point) -> bool:
        """Does this formula hold at that equilibrium? It picks one where numbers do not."""
        return False

    def follows(self, case: Case, r0: Derived) -> bool:
        """Does this hold for that reading of R₀? It picks the one that the paper uses."""
        return True


@dataclass(eq=False)
class Case:
    """The base table has no name. Seeded values are used for those that it does not give."""

    name: str
    scenario: Scenario
    results: list[PrintedResult]
    own_values: frozenset[str] = frozenset()  # the parameters that this table gives itself
    missing: tuple[str, ...] = ()  # the parameters that have only seeded values
    paper: list[Case] = field(default_factory=list, repr=False)  # all its cases, the base first
    _judgements: dict[PrintedResult, Judgement] = field(default_factory=dict, init=False)
    _families: dict[str, list[SampledEquilibrium]] = field(default_factory=dict, init=False)
    _points: dict[str, list[Equilibrium]] = field(default_factory=dict, init=False)

    @cached_property
    def long_run(self) -> LongRun:
        """R₀ and the equilibria, with the printed disease-free point if it is an equilibrium."""
        ours = long_run_of(self.scenario)
        if free := printed_disease_free(ours, self.printed_point("disease_free", ours)):
            there = LongRun(self.scenario, free)
            if there.r0 and there.r0.value > 0:  # the empty population has no R₀ to speak of
                return there
        return ours

    def printed_point(self, kind: str, long_run: LongRun | None = None) -> Sizes:
        """The printed sizes at this point, with R0 and S0 written out where they have formulas."""
        r0, sizes = (long_run or self.long_run).r0, {}
        for result in self.results:
            for state, size in result.coordinates(kind).items():
                if r0 and isinstance(size, sp.Expr) and size.free_symbols:
                    size = written_out(size, r0.formula, r0.disease_free.formulas)
                sizes[state] = size
        return sizes

    def id_of(self, result: PrintedResult) -> str:
        return f"{self.name}.{result.key}" if self.name else result.key

    def cause_of(self, result: PrintedResult) -> str:
        """The cause of a result that is not reproduced, where no typo explains it."""
        place = f" in {self.name}" if self.name else ""
        what = f"the formula for {result.subject}" if result.is_formula else result.subject
        if self.judgement(result).verdict == "unverifiable":
            return f"{what}{place} could not be judged"
        return f"{what}{place} does not follow"

    def judgement(self, result: PrintedResult) -> Judgement:
        """The verdict at this table, or in the model as the case changes it if it follows there."""
        if result not in self._judgements:
            judgement = self._judged(result)
            for other, note in self._variants if judgement.verdict != "reproduced" else []:
                twin = next((each for each in other.results if each.key == result.key), None)
                if twin and (second := other._judged(twin)).verdict == "reproduced":
                    judgement = replace(
                        second, note=f"{note} {second.note}".strip(), is_variant=True
                    )
                    break
            self._judgements[result] = judgement
        return self._judgements[result]

    def _judged(self, result: PrintedResult) -> Judgement:
        if not (self.missing and result.needs_values):
            return result.judge(self)
        predictions = result.predictions(self) if self.long_run.r0 else []
        if predictions and not any(
            each.depends_on(self.missing, self.scenario) for each in predictions
        ):
            judgement = result.judge(self)
            if judgement.verdict == "reproduced" or not result.has_rivals:
                return judgement
        why = f"It cannot be computed, because the file gives no value for {listed(self.missing)}."
        return unverifiable(why, "values are missing")

    @cached_property
    def _variants(self) -> list[tuple[Case, str]]:
        """The case without the parameters that it sets to 0, and after each intervention."""
        found, scenario = [], self.scenario
        names = [name for name in sorted(self.own_values) if scenario.values.get(name) == 0]
        zeros = {sp.Symbol(name): sp.S.Zero for name in names}
        results = []
        for result in self.results:
            printed = result.printed.xreplace(zeros) if result.is_formula else result.printed
            if not result.is_formula or (printed != 0 and printed.is_finite is not False):
                results.append(replace(result, printed=printed))
        if zeros and any(result.is_formula for result in results):
            reduced = replace(scenario, model=scenario.model.substituted(zeros))
            note = f"It holds with {' = '.join(names)} = 0, as in this case."
            found.append((replace(self, scenario=reduced, results=results), note))
        for later in values_after_interventions(scenario):
            note = "It follows from the values that the interventions set."
            found.append((replace(self, scenario=later), note))
        return found

    def point(self, kind: str) -> Equilibrium | None:
        """The equilibrium of this kind that the printed results describe best."""
        return min(self.points(kind), key=lambda found: not found.stable, default=None)

    def points(self, kind: str) -> list[Equilibrium]:
        """All that they describe equally well.

        Papers also print an endemic point that has a negative state, to say that it has no
        meaning. So one of those serves where there is no other.
        """
        if kind not in self._points:
            options = self._equilibria(kind)
            if not options and kind == "endemic":
                options = self._formal_points()
            if len(options) > 1:
                ranks = [self._rank(found) for found in options]
                options = list(compress(options, [rank == min(ranks) for rank in ranks]))
            self._points[kind] = options
        return self._points[kind]

    def _equilibria(self, kind: str) -> list[Equilibrium]:
        """Those in our list, and the one at the printed point if the list lacks it."""
        long_run, sizes = self.long_run, self.printed_point(kind)
        ours = [found for found in long_run.equilibria if found.kind == kind]
        if any(is_printed_point(long_run, sizes, found.point) for found in ours):
            return ours
        point = refined_point(long_run, kind, sizes)
        if not point or any(is_at(point, found.point) for found in ours):
            return ours
        return [*ours, self.linearised(kind, self.scenario, point)]

    def linearised(self, kind: str, scenario: Scenario, point: Point) -> Equilibrium:
        """The point with its eigenvalues, at these or other values."""
        if kind == "disease_free" and self.free:
            return classify_disease_free(scenario, self.free, point)
        system = self.long_run.system or SteadyStateSystem(scenario, scenario.model.rates, {})
        return classify(scenario, kind, point, len(system.conserved))

    def _rank(self, found: Equilibrium) -> tuple[float, int, int]:
        misfit = sum(result.misfit(self, found) for result in self.results)
        fitting = self.count_fitting(found.kind, self.scenario.values, found.point)
        empty_states = sum(size == 0 for size in found.point.values())
        return misfit, -fitting, empty_states

    def count_fitting(self, kind: str, values: Values, point: Point) -> int:
        return sum(result.fits(self, kind, values, point) for result in self.results)

    def _formal_points(self) -> list[Equilibrium]:
        found = []
        for branch in self.long_run.endemic_formulas or []:
            sizes = evaluate(self.scenario.model, branch.values(), self.scenario.values)
            if all(map(math.isfinite, sizes)) and min(sizes) < 0:
                point = dict(zip(branch, sizes.tolist(), strict=True))
                found.append(self.linearised("endemic", self.scenario, point))
        return found

    def families(self, kind: str) -> list[SampledEquilibrium]:
        """The printed formulas if they solve the equations, and otherwise our own equilibria."""
        if kind not in self._families:
            printed = substituted_point(self.long_run, kind, self.printed_point(kind))
            self._families[kind] = (
                [printed]
                if printed
                else sampled_equilibria(self.long_run, kind, self.occupied(kind))
            )
        return self._families[kind]

    def occupied(self, kind: str) -> set[sp.Symbol]:
        """The states that the printed point has in it. An endemic one has all that are not 0."""
        sizes = self.printed_point(kind)
        empty = {
            state for state, size in sizes.items() if isinstance(size, Number) and not size.value
        }
        return {*sizes, *(self.long_run.infected if kind == "endemic" else ())} - empty

    def opened(self, formula: sp.Expr, r0: sp.Expr | None) -> sp.Expr:
        return written_out(formula, r0, self.disease_free_formulas)

    @cached_property
    def disease_free_formulas(self) -> dict[sp.Symbol, sp.Expr]:
        return (self.free.formulas or {}) if self.free else {}

    @property
    def free(self) -> DiseaseFree | None:
        """The state at which R₀ is taken, though its size may be unknown or growing."""
        r0 = self.long_run.r0
        return r0.disease_free if r0 else self.long_run.disease_free

    def value_of(
        self, formula: sp.Expr, values: Values, point: Mapping[sp.Symbol, float], r0: float
    ) -> complex:
        """A printed formula at these values and this state. NaN where something is unknown."""
        known = {sp.Symbol(name): value for name, value in values.items()} | {**point, R0: r0}
        free = self.free
        if free and values == self.scenario.values:
            known |= {at_disease_free(state): size for state, size in free.point.items()}
        numbers = {name: sp.Float(number, 30) for name, number in known.items()}
        try:
            return complex(self.opened(formula, None).xreplace(numbers))
        except (TypeError, ValueError):
            return complex(math.nan)

    def sides(self, printed: Any, derived: Derived, r0: Derived) -> tuple[Any, Any]:
        """The two sides to compare, for a quantity that belongs to the disease-free point."""
        if isinstance(printed, Number):
            return printed, derived.value
        stated = written_out(printed, r0.formula, r0.start or self.disease_free_formulas)
        stated = stated.xreplace(self.disease_free_formulas)
        if derived.formula is not None and self.is_in_parameters(stated):
            return stated, derived.formula

        here, free = self.scenario.values, self.free
        pairs = [(self.value_of(stated, here, free.point if free else {}, r0.value), derived.value)]
        if self.disease_free_formulas:
            for values in scattered_values(self.scenario, SAMPLES):
                pairs.append((self.value_of(stated, values, {}, r0.at(values)), derived.at(values)))
        return stated, sampled(derived.value, pairs)

    def is_in_parameters(self, formula: sp.Expr) -> bool:
        return bool(formula.free_symbols <= set(self.scenario.model.parameters))

    def compare_sides(
        self, printed: Any, derived: Any, interpretations: Iterable[Interpretation] = ()
    ) -> Judgement:
        """`compare_sides`, near this case's values, and with what its table takes for granted."""

        def all_interpretations() -> Iterable[Interpretation]:
            context = self.scenario, sp.Add(*self.disease_free_formulas.values())
            yield from in_context(Interpretation("reproduced", printed, derived), *context)
            for interpretation in interpretations:
                yield interpretation
                yield from in_context(interpretation, *context)
            for rest, words in omissions(derived) if isinstance(derived, sp.Expr) else []:
                note = f"The printed formula is what follows if {words}."
                yield Interpretation("differs", printed, rest, note, words)

        judgement = compare_sides(printed, derived, all_interpretations(), self.scenario.exact)
        if judgement.verdict == "reproduced" and is_truncated(printed, judgement.computed):
            note = f"{judgement.note} The last digit is cut off, and not rounded."
            return replace(judgement, note=note.strip())
        differs_here = judgement.verdict == "differs" and not self.missing
        if differs_here and agree_by_chance(self.scenario, printed, derived):
            note = f"{judgement.note} At this table's values the two agree, but not at others."
            return replace(judgement, note=note.strip())
        if isinstance(derived, Sampled) and judgement.evidence != "none":
            count = "one set" if len(derived.tests) == 1 else f"{len(derived.tests)} sets"
            how = f"With no closed form to compare, the formula was tested at {count} of values."
            if judgement.verdict == "differs":
                how += f" {derived.counterexample}"
            computed = None if self.missing else judgement.computed
            return replace(judgement, computed=computed, note=f"{judgement.note} {how}".strip())
        return judgement

    def predict(self, printed: Any, derived: Derived) -> list[Prediction]:
        """A printed number as a function of the values. A formula has none."""
        if not isinstance(printed, Number):
            return []
        if derived.formula is not None:
            return [by_formula(printed, self.scenario.model, derived.formula)]
        return [one_by_one(printed, self.scenario.model, derived.at)]


def sampled(value: float, pairs: Iterable[tuple[complex, complex]]) -> Sampled:
    """A test for each pair of a stated and a derived value. 0 against 0 proves nothing."""
    tests, counterexample = [], ""
    for stated, derived in pairs:
        size = abs(stated) + abs(derived)
        if size == 0 or not math.isfinite(size):
            continue
        tests.append(bool(abs(stated - derived) <= SAME_VALUE * size))
        if not tests[-1] and not counterexample:
            counterexample = f"In one it gives {stated.real:.6g}, where {derived.real:.6g} follows."
    return Sampled(value, tests, counterexample)
