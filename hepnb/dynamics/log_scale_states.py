"""Hold states that are too small for a float, and compute formulas of them.

Between two waves the infected may fall to 1e-1000, and the time of the next wave depends on just
how far. So a state is kept as factor · exp(exponent), and the solver solves for its exponent.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
import sympy as sp
from sympy.codegen.cfunctions import expm1, log1p

from hepnb.dynamics.compiled_formulas import CompiledFormulas, bounded_exp

# Below this size, the product of two states comes near the smallest float and could become 0. The
# formulas are then computed from the exponents, which is slower.
TINY = 1e-140
# A state above this size has its size as its factor, and the exponent 0, so that it keeps every
# digit. A smaller state has the factor 1, because a product of small factors could become 0.
LEAST_FACTOR = 1e-30
# For a tiny x, each of these functions equals x to the last digit.
LIKE_ITS_ARGUMENT = (expm1, log1p, sp.tanh, sp.sin)
# To multiply one of these by a positive number is to multiply each of its arguments.
HOMOGENEOUS = (sp.Add, sp.Min, sp.Max, sp.Abs)
# A factor can be moved inside each of these.
SCALABLE = (*HOMOGENEOUS, sp.Piecewise, *LIKE_ITS_ARGUMENT)


@dataclass(frozen=True)
class State:
    """Sizes as factor · exp(exponent), with a row for each state and a column for each run."""

    factor: np.ndarray
    exponent: np.ndarray

    @classmethod
    def of(cls, sizes: np.ndarray, logarithms: np.ndarray | None = None) -> "State":
        """The state with these sizes. Give `logarithms` too if a size may have underflowed."""
        if logarithms is None:
            logarithms = np.log(sizes)
        small = np.isfinite(logarithms) & (sizes < LEAST_FACTOR)
        return cls(np.where(small, 1.0, sizes), np.where(small, logarithms, 0.0))

    @cached_property
    def sizes(self) -> np.ndarray:
        return self.factor * np.exp(self.exponent)

    @cached_property
    def logarithms(self) -> np.ndarray:
        """These are -inf for zero and NaN for a negative state."""
        return np.log(self.factor) + self.exponent


def without_cancellation(formula: sp.Expr) -> sp.Expr:
    """The formula with 1 - exp(-x), log(1 + x) and 1 + tanh(x) rewritten to keep tiny values."""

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
def scaled_formulas(formulas: CompiledFormulas) -> CompiledFormulas:
    """Each formula divided by exp(exponent + shift), with the exponent and shift of its own state.

    The new variables are the factors, the exponents and the shifts of all the states. For a rate
    and the shift 0, the result is the derivative of the exponent times the factor. Exponents cancel
    before anything is computed, so beta*S*I becomes beta*S however small I is.
    """
    factors = formulas.variables
    exponents = {state: sp.Dummy() for state in factors}
    shifts = [sp.Dummy() for _ in factors]
    sizes = {state: state * bounded_exp(exponents[state]) for state in factors}

    def times_exp(formula: sp.Expr, exponent: sp.Expr) -> sp.Expr:
        """The formula times exp(exponent), with that factor moved as far inside as it can go."""
        if isinstance(formula, HOMOGENEOUS):
            return formula.func(*[times_exp(part, exponent) for part in formula.args])
        if isinstance(formula, sp.Piecewise):
            branches = [(times_exp(a, exponent), when.xreplace(sizes)) for a, when in formula.args]
            return sp.Piecewise(*branches)
        if isinstance(formula, LIKE_ITS_ARGUMENT):
            x = formula.args[0].xreplace(sizes)
            ratio = sp.Piecewise((1, x * x < TINY**2), (formula.func(x) / x, True))
            return ratio * times_exp(formula.args[0], exponent)
        parts = sp.Mul.make_args(formula)
        scalable = [part for part in parts if isinstance(part, SCALABLE) and may_be_tiny(part)]
        outside, exponent = take_exponents([x for x in parts if x not in scalable], exponent)
        if not scalable:
            return outside * bounded_exp(exponent)
        if len(scalable) == 1:
            return outside * times_exp(scalable[0], exponent)
        sums = [part for part in scalable if part.is_Add]
        if sums:
            others = sp.Mul(*[part for part in scalable if part != sums[0]])
            return outside * sp.Add(*[times_exp(others * term, exponent) for term in sums[0].args])
        # The factor goes into a part that is 0 when all states are, since that part may be tiny.
        tiniest = min(scalable, key=lambda part: part.xreplace(dict.fromkeys(factors, 0)) != 0)
        others = sp.Mul(*[part for part in scalable if part != tiniest])
        return outside * others.xreplace(sizes) * times_exp(tiniest, exponent)

    def take_exponents(parts: list[sp.Expr], exponent: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
        """The product of the parts without their exponentials, and the sum of all exponents."""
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
    """The values of one formula for each state, even if they are too small for a float."""
    sizes = formulas.for_runs(t, state.sizes, values)
    logarithms = np.log(sizes)
    is_tiny = (state.sizes < TINY) & (state.factor > 0)
    if not is_tiny.any():
        return State.of(sizes)
    # A result that underflowed is computed again, divided in turn by the size of each tiny state.
    # Each quotient can hold exponents within ±300, so the exponents are rounded to hundreds.
    levels = np.round(state.exponent[is_tiny.any(axis=1)], -2)
    for level in np.unique(levels, axis=0):
        arguments = np.vstack([state.factor, state.exponent, level - state.exponent])
        found = scaled_formulas(formulas).for_runs(t, arguments, values)
        usable = (np.abs(sizes) < TINY) & (found > TINY) & (found < 1 / TINY)
        logarithms = np.where(usable, level + np.log(found), logarithms)
    return State.of(sizes, logarithms)
