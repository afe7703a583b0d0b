"""`elasticities` and `critical`: how R₀ responds to one parameter, and where it is 1."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal

import sympy as sp

from hepnb.algebra.factoring import as_one_fraction
from hepnb.algebra.polynomials import is_rational
from hepnb.analysis.sensitivity import critical_value
from hepnb.audit.case import R0, Case, Derived, PrintedResult, Values
from hepnb.audit.comparison import Interpretation, Judgement, match, unverifiable
from hepnb.audit.kinds import r0 as r0s
from hepnb.audit.kinds.read_entry import read_entry
from hepnb.audit.predictions import Prediction
from hepnb.files.model_names import parameter_reader
from hepnb.modelling.entries import Node
from hepnb.modelling.errors import InputError, SolveError
from hepnb.modelling.model import Model
from hepnb.modelling.number import Number

STEP = 1e-3  # relative; with Richardson's rule a slope is then good to about ten decimals
DECIMALS = 10
LONGEST = 150  # operations in a formula for R₀ whose derivative is still worth reading
SECANT_STEPS = 30


def read_elasticities(model: Model, key: str, node: Node) -> list[PrintedResult]:
    results: list[PrintedResult] = []
    for name, item in node.entries(parameter_reader(model, "endemic")).items():
        printed = read_entry(model, item)
        if isinstance(printed, Number) and printed.digits and printed.step >= 1:
            # Papers print 1 for an elasticity that is 1, and not for 0.5 or 1.9.
            printed = replace(printed, digits=Decimal(f"{printed.digits:.2f}"))
        subject = f"the elasticity of R₀ to {name}"
        results.append(Elasticity(f"{key}.{name}", subject, item.text(), printed, name))
    return results


def read_critical(model: Model, key: str, node: Node) -> list[PrintedResult]:
    results: list[PrintedResult] = []
    for name, item in node.entries(parameter_reader(model, "endemic")).items():
        subject, printed = f"the value of {name} at which R₀ = 1", read_entry(model, item)
        results.append(Critical(f"{key}.{name}", subject, item.text(), printed, name))
    return results


@dataclass(frozen=True, eq=False)
class DerivedFromR0(PrintedResult):
    """A result that is derived from R₀, and so depends on which R₀ the paper means."""

    parameter: str

    def derive(self, case: Case, r0: Derived) -> Derived:
        raise NotImplementedError

    def sides(self, case: Case, r0: Derived) -> tuple[object, object]:
        return case.sides(self.printed, self.derive(case, r0), r0)

    def interpretations(self, case: Case) -> Iterator[Interpretation]:
        """From one strain's own number, or from the R₀ that the paper prints."""
        note = "It is that of one strain's or host's own number. R₀ is the largest of these."
        for strain in r0s.strains(case):
            if strain.formula is not None and strain.formula.has(sp.Symbol(self.parameter)):
                yield Interpretation("reproduced", *self.sides(case, strain), note)
        for other in r0s.printed_formula(case):
            yield other.interpretation(*self.sides(case, other.derived))

    def predictions(self, case: Case) -> list[Prediction]:
        return case.predict(self.printed, self.derive(case, r0s.the_papers_r0(case).derived))


class Elasticity(DerivedFromR0):
    def follows(self, case: Case, r0: Derived) -> bool:
        return match(*self.sides(case, r0), case.scenario.exact).holds

    def judge(self, case: Case) -> Judgement:
        if not case.long_run.r0:
            return r0s.no_r0(case)
        meant = r0s.the_papers_r0(case)
        derived = self.derive(case, meant.derived)
        if math.isnan(derived.value):
            return unverifiable("R₀ is 0 here, or undefined right beside these values.")
        judgement = case.compare_sides(*self.sides(case, meant.derived), self.interpretations(case))
        if judgement.interpretation:
            return judgement
        if judgement.verdict == "differs" and case.long_run.r0.ambiguous:
            return r0s.left_open(judgement)
        return replace(judgement, note=f"{meant.note} {judgement.note}".strip())

    def derive(self, case: Case, r0: Derived) -> Derived:
        symbol, whole = sp.Symbol(self.parameter), r0.formula
        if whole is not None and not whole.has(sp.Max) and sp.count_ops(whole) <= LONGEST:
            formula = sp.S.Zero
            for factor in sp.Mul.make_args(whole):  # the elasticities of factors add up
                base, power = factor.as_base_exp()
                if power.has(symbol):
                    base, power = factor, 1
                formula += power * symbol * base.diff(symbol) / base
            return r0s.from_formula(case, as_one_fraction(formula))

        def at(values: Values) -> float:
            def rise(step: float) -> float:
                up = r0.at({**values, self.parameter: values[self.parameter] * (1 + step)})
                down = r0.at({**values, self.parameter: values[self.parameter] * (1 - step)})
                return (up - down) / (2 * step)

            slope = (4 * rise(STEP) - rise(2 * STEP)) / 3
            return round(slope / (r0.at(values) or math.nan), DECIMALS)

        return Derived(at(case.scenario.values), None, at)


class Critical(DerivedFromR0):
    def judge(self, case: Case) -> Judgement:
        if not case.long_run.r0:
            return r0s.no_r0(case)
        judgement = case.compare_sides(
            *self.sides(case, r0s.our_r0(case)), self.interpretations(case)
        )
        if judgement.verdict == "differs" and judgement.computed is None and not self.is_formula:
            return replace(judgement, note=f"No value of {self.parameter} was found that gives 1.")
        return judgement

    def interpretations(self, case: Case) -> Iterator[Interpretation]:
        """Most conventions share our threshold, but R0 in a formula may mean one of them."""
        for other in r0s.conventions(case).values():
            yield other.interpretation(*self.sides(case, other.derived))
        yield from super().interpretations(case)
        r0 = r0s.the_papers_r0(case).derived
        if self.is_formula and self.printed.has(R0) and r0.formula is not None:
            without = r0s.from_formula(case, r0.formula.subs(sp.Symbol(self.parameter), 0))
            note = f"R0 in it is read as R₀ with {self.parameter} = 0, as in 1 - 1/R0."
            yield Interpretation(
                "reproduced", *case.sides(self.printed, self.derive(case, r0), without), note
            )

    def derive(self, case: Case, r0: Derived) -> Derived:
        formula = self._solved(r0.formula)
        if formula is not None:
            return r0s.from_formula(case, formula)
        start = self._nearest_root(case)

        def at(values: Values) -> float:
            """The secant method, from the root at the paper's values."""
            before, now = start * (1 + STEP), start
            miss_before = r0.at({**values, self.parameter: before}) - 1
            for _ in range(SECANT_STEPS if math.isfinite(start) else 0):
                miss = r0.at({**values, self.parameter: now}) - 1
                if abs(miss) < 10.0**-DECIMALS / 100:
                    return now
                if miss == miss_before or not math.isfinite(miss):
                    break
                before, now = now, now - miss * (now - before) / (miss - miss_before)
                miss_before = miss
            return math.nan

        if case.disease_free_formulas:
            return Derived(at(case.scenario.values), None, at)
        return Derived(start, None, lambda values: math.nan)  # R₀ is known only near these values

    def _solved(self, r0: sp.Expr | None) -> sp.Expr | None:
        """The root as a formula, where R₀ = 1 is linear in the parameter."""
        if r0 is None:
            return None
        symbol, (base, power) = sp.Symbol(self.parameter), r0.as_base_exp()
        for whole in (base if power.is_number else r0, r0**2):
            if is_rational(whole):
                top, bottom = whole.as_numer_denom()
                slope = (top - bottom).diff(symbol)
                if slope != 0 and not slope.has(symbol):
                    return as_one_fraction((bottom - top).subs(symbol, 0) / slope)
        return None

    def _nearest_root(self, case: Case) -> float:
        """Of several roots, the one nearest to the printed value."""
        scenarios = [case.scenario]
        if isinstance(self.printed, Number):
            with suppress(InputError):  # that value may make an initial state negative
                scenarios.insert(
                    0, case.scenario.with_numbers({self.parameter: self.printed.value})
                )
        for scenario in scenarios:
            try:
                root = critical_value(scenario, self.parameter, anywhere=True)
            except SolveError:
                continue
            if root is not None:
                return root
        return math.nan
