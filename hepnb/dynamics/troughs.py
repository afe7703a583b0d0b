"""States too small for a float, and formulas of them.

Between two waves the infected may fall to 1e-1000, and the time of the next wave depends on just
how far. So a state is kept as factor · exp(exponent), and the solver moves its exponent.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
import sympy as sp
from sympy.codegen.cfunctions import expm1, log1p

from hepnb.dynamics.compiled_formulas import CompiledFormulas, bounded_exp

DEEP = 1e-140  # below this, a product of two states comes near the end of the floats
PLAIN = 1e-30  # above this, a state's factor is its size and its exponent is 0
NEGLIGIBLE = 1e-20  # at an x this small, each of the next four functions equals x to the last digit
LIKE_ITS_ARGUMENT = (expm1, log1p, sp.tanh, sp.sin)
PROPORTIONAL = (sp.Add, sp.Min, sp.Max, sp.Abs)  # these scale with their arguments
OPENED = (*PROPORTIONAL, sp.Piecewise, *LIKE_ITS_ARGUMENT)  # a factor can be moved inside


@dataclass(frozen=True)
class State:
    """Sizes as factor · exp(exponent), with a row for each state and a column for each run."""

    factor: np.ndarray
    exponent: np.ndarray

    @classmethod
    def of(cls, sizes: np.ndarray, logarithms: np.ndarray | None = None) -> "State":
        """From plain sizes, and their logarithms where these are known better."""
        if logarithms is None:
            logarithms = np.log(sizes)
        small = np.isfinite(logarithms) & (sizes < PLAIN)
        return cls(np.where(small, 1.0, sizes), np.where(small, logarithms, 0.0))

    @cached_property
    def sizes(self) -> np.ndarray:
        return self.factor * np.exp(self.exponent)

    @cached_property
    def logarithms(self) -> np.ndarray:
        """These are -inf for zero and NaN for a negative state."""
        return np.log(self.factor) + self.exponent


def keeping_digits(formula: sp.Expr) -> sp.Expr:
    """The formula with 1 - exp(-x), log(1 + x) and 1 + tanh(x) written so that tiny values last."""

    def rewritten(part: sp.Expr) -> sp.Expr:
        if isinstance(part, sp.log) and part.args[0].as_coeff_Add()[0] == 1:
            return log1p(part.args[0] - 1)
        constant, rest = part.as_coeff_Add()
        for term in sp.Add.make_args(rest):
            coefficient, function = term.as_coeff_Mul()
            base, power = function.as_base_exp()
            if abs(constant) == abs(coefficient) and isinstance(function, sp.tanh):
                exponent = -2 * function.args[0] * coefficient / constant
                return rest - term + 2 * constant / (1 + sp.exp(exponent))
            if constant == -coefficient and not power.is_number:
                return rest - term + coefficient * expm1(power * rewritten(sp.log(base)))
        return part

    if not formula.has(sp.Function) and all(x.exp.is_number for x in formula.atoms(sp.Pow)):
        return formula
    return formula.replace(lambda part: isinstance(part, sp.Add | sp.log), rewritten)


@lru_cache(maxsize=32)
def per_exponent(formulas: CompiledFormulas) -> CompiledFormulas:
    """Formula i over exp(exponent i + shift i), in the factors, the exponents and the shifts.

    For a rate with no shift, this is the slope of the exponent times the factor. Exponents cancel
    before anything is computed, so beta*S*I becomes beta*S however small I is.
    """
    factors = formulas.variables
    exponents = {state: sp.Dummy() for state in factors}
    shifts = [sp.Dummy() for _ in factors]
    sizes = {state: state * bounded_exp(exponents[state]) for state in factors}

    def times_exp(formula: sp.Expr, exponent: sp.Expr) -> sp.Expr:
        if isinstance(formula, PROPORTIONAL):
            return formula.func(*[times_exp(part, exponent) for part in formula.args])
        if isinstance(formula, sp.Piecewise):
            branches = [(times_exp(a, exponent), when.xreplace(sizes)) for a, when in formula.args]
            return sp.Piecewise(*branches)
        if isinstance(formula, LIKE_ITS_ARGUMENT):
            x = formula.args[0].xreplace(sizes)
            ratio = sp.Piecewise((1, x * x < NEGLIGIBLE**2), (formula.func(x) / x, True))
            return ratio * times_exp(formula.args[0], exponent)
        parts = sp.Mul.make_args(formula)
        brackets = [part for part in parts if isinstance(part, OPENED) and may_be_tiny(part)]
        outside, exponent = take_exponents([x for x in parts if x not in brackets], exponent)
        if not brackets:
            return outside * bounded_exp(exponent)
        if len(brackets) == 1:
            return outside * times_exp(brackets[0], exponent)
        sums = [part for part in brackets if part.is_Add]
        if sums:
            others = sp.Mul(*[part for part in brackets if part != sums[0]])
            return outside * sp.Add(*[times_exp(others * term, exponent) for term in sums[0].args])
        tiniest = min(brackets, key=lambda part: part.xreplace(dict.fromkeys(factors, 0)) != 0)
        others = sp.Mul(*[part for part in brackets if part != tiniest])
        return outside * others.xreplace(sizes) * times_exp(tiniest, exponent)

    def take_exponents(parts: list[sp.Expr], exponent: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
        kept = []
        for part in parts:
            base, power = part.as_base_exp()
            if isinstance(part, sp.exp):
                exponent += part.args[0].xreplace(sizes)
            elif base in exponents and not power.has(*factors):
                exponent += power * exponents[base]
                kept.append(part)
            else:
                kept.append(part.xreplace(sizes))
        return sp.Mul(*kept), exponent

    def may_be_tiny(part: sp.Expr) -> bool:
        return part.has(sp.exp) or not part.free_symbols.isdisjoint(exponents)

    scaled = [
        times_exp(formula, -exponents[state] - shift)
        for formula, state, shift in zip(formulas.formulas, factors, shifts, strict=True)
    ]
    return CompiledFormulas(scaled, [*factors, *exponents.values(), *shifts], formulas.parameters)


def state_from(formulas: CompiledFormulas, t: float, state: State, values: Sequence[Any]) -> State:
    """The value of one formula for each state, right also where it is made of tiny states."""
    sizes = formulas.for_runs(t, state.sizes, values)
    logarithms = np.log(sizes)
    deep = (state.sizes < DEEP) & (state.factor > 0)
    # A result that the floats lost is looked for near each size that a tiny state has.
    levels = np.round(state.exponent[deep.any(axis=1)], -2)  # each search spans over ±300
    for level in np.unique(levels, axis=0):
        arguments = np.vstack([state.factor, state.exponent, level - state.exponent])
        found = per_exponent(formulas).for_runs(t, arguments, values)
        usable = (np.abs(sizes) < DEEP) & (found > DEEP) & (found < 1 / DEEP)
        logarithms = np.where(usable, level + np.log(found), logarithms)
    return State.of(sizes, logarithms)
