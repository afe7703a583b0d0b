"""A case: one table of values, the results printed for it, and the verdict on each of them."""

from __future__ import annotations

import math
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING

import sympy as sp

from hepnb.algebra.elimination import Solution
from hepnb.analysis.disease_free import DiseaseFree
from hepnb.analysis.equilibria import Equilibrium
from hepnb.analysis.long_run import LongRun, long_run_of
from hepnb.audit.comparison import Judgement, unverifiable
from hepnb.audit.printed_points import at_printed_disease_free
from hepnb.audit.which_equilibrium import points_meant
from hepnb.modelling.errors import InputError, listed
from hepnb.modelling.scenario import Scenario

if TYPE_CHECKING:
    from hepnb.audit.kinds.read_condition import Conditions
    from hepnb.audit.printed_result import PrintedResult
    from hepnb.audit.r0_definitions import Quantity

# In a printed formula, R0 is read as this symbol. No name in a model can begin with "#".
R0 = sp.Symbol("#R0")
# The variable of a printed characteristic polynomial is read as this symbol, whatever its name.
VARIABLE = sp.Symbol("#lambda")


def at_disease_free(state: sp.Symbol) -> sp.Symbol:
    """The symbol that a printed S0 is read as."""
    return sp.Symbol(f"#{state}@0")


def at_endemic(state: sp.Symbol) -> sp.Symbol:
    """The symbol that a printed S^* is read as, where it is not the same as S."""
    return sp.Symbol(f"#{state}@_star")


def written_out(formula: sp.Expr, sizes: Solution | None, r0: sp.Expr | None = None) -> sp.Expr:
    """A printed formula with these disease-free sizes for names such as S0, and this R0."""
    known = {at_disease_free(state): size for state, size in (sizes or {}).items()}
    return formula.xreplace(known if r0 is None else known | {R0: r0})


@dataclass(eq=False)
class Case:
    """The base table has no name. Seeded values are used for those that it does not give."""

    name: str
    scenario: Scenario
    results: list[PrintedResult]
    own_values: set[str]  # These are the parameters that this table gives itself.
    missing: list[str]  # These parameters have only seeded values.
    paper: list[Case] = field(repr=False)  # These are all the paper's cases, the base table first.
    assumptions: list[Conditions] = field(default_factory=list)  # These are under `assume`.
    _judgements: dict[PrintedResult, Judgement] = field(default_factory=dict, init=False)

    @cached_property
    def long_run(self) -> LongRun:
        """R₀ and the equilibria, with the printed disease-free point if it is an equilibrium."""
        ours = long_run_of(self.scenario)
        return at_printed_disease_free(ours, self.printed_sizes("disease_free", ours))

    @property
    def free(self) -> DiseaseFree | None:
        """The state at which R₀ is taken, though its size may be unknown or growing."""
        r0 = self.long_run.r0
        return r0.disease_free if r0 else self.long_run.disease_free

    @property
    def disease_free_formulas(self) -> Solution:
        """The closed form of that state. It is empty if there is none."""
        return (self.free.formulas or {}) if self.free else {}

    def point(self, kind: str) -> Equilibrium | None:
        """The equilibrium of this kind that the results describe best. A stable one wins a tie."""
        return min(points_meant(self, kind), key=lambda found: not found.stable, default=None)

    def results_at(self, kind: str) -> list[PrintedResult]:
        """The results that describe the disease-free point, or the endemic one, at this table."""
        return [result for result in self.results if result.kind == kind and not result.is_general]

    def printed_sizes(self, kind: str, long_run: LongRun | None = None) -> dict:
        """The number or formula that is printed for each state at the point of this kind."""
        r0, sizes = (long_run or self.long_run).r0, {}
        for result in self.results_at(kind):
            size = result.printed
            if result.symbol in self.scenario.model.states:
                if r0 and result.is_formula and size.free_symbols:
                    size = written_out(size, r0.disease_free.formulas, r0.formula)
                sizes[result.symbol] = size
        return sizes

    def is_in_parameters(self, formula: sp.Expr) -> bool:
        """Has the formula no other symbols than the model's parameters?"""
        return formula.free_symbols <= set(self.scenario.model.parameters)

    def value_of(
        self,
        formula: sp.Expr,
        values: dict[str, float],
        point: dict[sp.Symbol, float],
        r0: Quantity | None = None,
    ) -> complex:
        """A printed formula at these values and this state. It is NaN if something is unknown.

        Without a closed form for the disease-free point, S0 and R0 are known only at the table.
        """
        known = {sp.Symbol(name): value for name, value in values.items()} | point
        if self.free and values == self.scenario.values:
            known |= {at_disease_free(state): size for state, size in self.free.point.items()}
            if r0:
                known[R0] = r0.value
        elif r0 and formula.has(R0) and self.disease_free_formulas:
            known[R0] = r0.at(values)
        numbers = {name: sp.Float(number, 30) for name, number in known.items()}
        try:
            return complex(written_out(formula, self.disease_free_formulas).xreplace(numbers))
        except (TypeError, ValueError):
            return math.nan

    def id_of(self, result: PrintedResult) -> str:
        """The id of the claim about this result, such as table-2.endemic.S."""
        return f"{self.name}.{result.key}" if self.name else result.key

    @property
    def where(self) -> str:
        """The words with which a cause names this case. The base table needs none."""
        return f" in {self.name}" if self.name else ""

    def judgement(self, result: PrintedResult) -> Judgement:
        """The verdict on a result, with its cause. No change to the table is considered yet."""
        if result not in self._judgements:
            found = self._judge_as_given(result)
            if found.verdict != "reproduced":
                in_variant = None if result.is_general else self._judge_in_variants(result)
                found = in_variant or self._with_cause(result, found)
            self._judgements[result] = found
        return self._judgements[result]

    def _judge_as_given(self, result: PrintedResult) -> Judgement:
        """Where the table lacks values, a number is judged only if it does not depend on them."""
        if not (self.missing and result.needs_values):
            return result.judge(self)
        predictions = result.predictions(self) if self.long_run.r0 else []
        depends = (each.depends_on(self.missing, self.scenario.values) for each in predictions)
        if predictions and not any(depends):
            found = result.judge(self)
            if found.verdict == "reproduced" or not result.is_one_of_several:
                return found
        why = f"It cannot be computed, because the file gives no value for {listed(self.missing)}."
        return unverifiable(why, "values are missing")

    def _with_cause(self, result: PrintedResult, found: Judgement) -> Judgement:
        if found.verdict == "differs" and not result.is_general:
            for earlier in self.results:
                if earlier.is_general and earlier.explains(self, result):
                    note = (
                        f"It follows from {earlier.subject} as printed, and that differs from ours."
                    )
                    cause = self.judgement(earlier).cause
                    return replace(found.with_note(note), cause=cause, is_inherited=True)
        what = f"the formula for {result.subject}" if result.is_formula else result.subject
        outcome = "could not be judged" if found.verdict == "unverifiable" else "does not follow"
        return replace(found, cause=found.cause or f"{what}{self.where} {outcome}")

    def _judge_in_variants(self, result: PrintedResult) -> Judgement | None:
        """The verdict in the first variant of the case in which the result is reproduced."""
        for variant, note in self._variants:
            for same in variant.results:
                if same.key == result.key:
                    found = variant._judge_as_given(same)
                    if found.verdict == "reproduced":
                        return replace(found.with_note(before=note), is_variant=True)
        return None

    @cached_property
    def _variants(self) -> list[tuple[Case, str]]:
        """The case without the parameters that it sets to 0, and after each intervention."""
        variants, scenario = [], self.scenario
        names = [name for name in sorted(self.own_values) if scenario.values.get(name) == 0]
        zeros = {sp.Symbol(name): sp.S.Zero for name in names}
        results = []
        for result in self.results:
            if not result.is_formula:
                results.append(result)
                continue
            printed = result.printed.xreplace(zeros)
            if printed != 0 and printed.is_finite is not False:  # 0 against 0 proves nothing.
                results.append(replace(result, printed=printed))
        if zeros and any(result.is_formula for result in results):
            reduced = replace(scenario, model=scenario.model.substituted(zeros))
            note = f"It holds with {' = '.join(names)} = 0, as in this case."
            variants.append((replace(self, scenario=reduced, results=results), note))

        note = "It follows from the values that the interventions set."
        for step in sorted(scenario.interventions, key=lambda step: step.at):
            values = {name: scenario.at(formula) for name, formula in step.values.items()}
            if values and not step.every and all(value.is_number for value in values.values()):
                with suppress(InputError):  # These values may make an initial state negative.
                    scenario = replace(scenario.with_numbers(values), interventions=())
                    variants.append((replace(self, scenario=scenario), note))
        return variants
