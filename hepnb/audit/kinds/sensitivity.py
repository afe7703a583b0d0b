"""Judge `elasticities` and `critical`: how R₀ responds to one parameter, and where it is 1."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal

import sympy as sp
from scipy.optimize import newton

from hepnb.algebra.factoring import as_one_fraction
from hepnb.algebra.polynomials import is_rational
from hepnb.analysis.sensitivity import critical_value
from hepnb.audit import r0_definitions
from hepnb.audit.case import R0, Case
from hepnb.audit.comparison import Judgement, match, unverifiable
from hepnb.audit.kinds.r0 import DerivedFromR0
from hepnb.audit.kinds.read_entry import read_entry
from hepnb.audit.r0_definitions import Quantity
from hepnb.files.model_names import parameter_reader
from hepnb.modelling.errors import InputError, SolveError
from hepnb.modelling.file_entry import Node
from hepnb.modelling.model import Model
from hepnb.modelling.number import Number

# This is the relative step of a finite difference. With Richardson extrapolation it gives about ten
# right decimals. A larger step would add truncation error, and a smaller one rounding error.
RICHARDSON_STEP = 1e-3
# A numerical elasticity is rounded to this many decimals, so that one that is 0 comes out as 0.
# A critical value is found to as many significant digits.
RELIABLE_DECIMALS = 10
# A formula for R₀ with more operations than this is differentiated numerically, because its
# derivative would be too long to read.
LONGEST_TO_DERIVE = 150


def read_elasticities(model: Model, key: str, node: Node) -> Iterator[DerivedFromR0]:
    """Read `elasticities`, which gives a number or a formula for each parameter."""
    for name, item in node.entries(parameter_reader(model, "endemic")).items():
        subject, printed = f"the elasticity of R₀ to {name}", read_entry(model, item)
        if isinstance(printed, Number) and printed.digits and printed.step >= 1:
            # A printed whole number is read to two decimals, so 1 means 1.00.
            printed = replace(printed, digits=Decimal(f"{printed.digits:.2f}"))
        yield Elasticity(f"{key}.{name}", subject, item.text(), printed, sp.Symbol(name))


def read_critical(model: Model, key: str, node: Node) -> Iterator[DerivedFromR0]:
    """Read `critical`, which gives a number or a formula for each parameter."""
    for name, item in node.entries(parameter_reader(model, "endemic")).items():
        subject, printed = f"the value of {name} at which R₀ = 1", read_entry(model, item)
        yield Critical(f"{key}.{name}", subject, item.text(), printed, sp.Symbol(name))


def _other_numbers(case: Case, parameter: sp.Symbol) -> Iterator[Quantity]:
    """A result may also be derived from one strain's own number, or from the printed R₀."""
    note = (
        "It follows from the reproduction number of one strain or host. R₀ is the largest of "
        "these numbers."
    )
    for strain in r0_definitions.strains(case):
        if strain.formula is not None and strain.formula.has(parameter):
            yield replace(strain, note=note)
    yield from r0_definitions.printed_r0(case)


class Elasticity(DerivedFromR0):
    """The per cent change in R₀ for one per cent more of a parameter."""

    def follows(self, case: Case, r0: Quantity) -> bool:
        return match(*self.sides(case, r0), case.scenario.exact).holds

    def judge_given_r0(self, case: Case) -> Judgement:
        meant = r0_definitions.the_papers_r0(case)
        if math.isnan(self.derive(case, meant).value):
            return unverifiable("R₀ is 0 at these values, or it is undefined very near them.")
        found = self.compare(case, meant, _other_numbers(case, self.symbol))
        return found if found.interpretation else found.with_note(before=meant.note)

    def derive(self, case: Case, r0: Quantity) -> Quantity:
        symbol, whole = self.symbol, r0.formula
        if whole is not None and not whole.has(sp.Max) and sp.count_ops(whole) <= LONGEST_TO_DERIVE:
            formula = sp.S.Zero
            for factor in sp.Mul.make_args(whole):  # The elasticities of factors add up.
                base, power = factor.as_base_exp()
                if power.has(symbol):
                    base, power = factor, 1
                formula += power * symbol * base.diff(symbol) / base
            return r0_definitions.from_formula(case, as_one_fraction(formula))

        def at(values: dict[str, float]) -> float:
            def difference(step: float) -> float:
                up = r0.at(values | {symbol.name: values[symbol.name] * (1 + step)})
                down = r0.at(values | {symbol.name: values[symbol.name] * (1 - step)})
                return (up - down) / (2 * step)

            slope = (4 * difference(RICHARDSON_STEP) - difference(2 * RICHARDSON_STEP)) / 3
            return round(slope / (r0.at(values) or math.nan), RELIABLE_DECIMALS)

        return Quantity(at(case.scenario.values), None, at)


class Critical(DerivedFromR0):
    """The value of a parameter at which R₀ = 1."""

    def depends_on_split(self, found: Judgement) -> bool:
        """No, because every split has the same threshold."""
        return False

    def judge_given_r0(self, case: Case) -> Judgement:
        found = self.compare(case, r0_definitions.our_r0(case), self._other_definitions(case))
        if found.verdict == "differs" and found.computed is None and not self.is_formula:
            return replace(found, note=f"No value of {self.symbol} was found at which R₀ = 1.")
        return found

    def _other_definitions(self, case: Case) -> Iterator[Quantity]:
        """Most conventions share our threshold, but R0 in a formula may mean one of them."""
        yield from r0_definitions.conventions(case).values()
        yield from _other_numbers(case, self.symbol)
        r0 = r0_definitions.the_papers_r0(case)
        if self.is_formula and self.printed.has(R0) and r0.formula is not None:
            note = (
                f"We read R0 in this formula as R₀ with {self.symbol} = 0, as is usual in 1 - 1/R0."
            )
            yield replace(r0, note=note, meanings={R0: r0.formula.subs(self.symbol, 0)})

    def derive(self, case: Case, r0: Quantity) -> Quantity:
        formula = None if r0.formula is None else self._solved(r0.formula)
        if formula is not None:
            return r0_definitions.from_formula(case, formula)
        start = self._nearest_root(case)
        if math.isnan(start) or not case.disease_free_formulas:
            # Then R₀ is known only near the table's values, or there is no root to start from.
            return Quantity(start, None, lambda values: math.nan)

        def at(values: dict[str, float]) -> float:
            """The secant method, which starts from our own root at the table's values."""

            def excess(value: float) -> float:
                return r0.at(values | {self.symbol.name: value}) - 1

            second = start * (1 + RICHARDSON_STEP) or RICHARDSON_STEP
            with suppress(RuntimeError):  # The method did not converge.
                return newton(excess, start, x1=second, tol=1e-300, rtol=10**-RELIABLE_DECIMALS)
            return math.nan

        return Quantity(at(case.scenario.values), None, at)

    def _solved(self, r0: sp.Expr) -> sp.Expr | None:
        """The root as a formula, where R₀ = 1 is linear in the parameter."""
        base, power = r0.as_base_exp()
        for whole in (base if power.is_number else r0, r0**2):
            if is_rational(whole):
                top, bottom = whole.as_numer_denom()
                slope = (top - bottom).diff(self.symbol)
                if slope != 0 and not slope.has(self.symbol):
                    return as_one_fraction((bottom - top).subs(self.symbol, 0) / slope)
        return None

    def _nearest_root(self, case: Case) -> float:
        """Of several roots, the one nearest to the printed value. It is NaN if there is none."""
        name, scenarios = self.symbol.name, [case.scenario]
        if not self.is_formula:
            with suppress(InputError):  # That value may make an initial state negative.
                scenarios.insert(0, case.scenario.with_numbers({name: self.printed.value}))
        for scenario in scenarios:
            with suppress(SolveError):
                root = critical_value(scenario, name, anywhere=True)
                if root is not None:
                    return root
        return math.nan
