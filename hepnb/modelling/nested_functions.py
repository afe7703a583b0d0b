"""Forms of `abs`, `min`, `max` and `if` that stay quick when they stand inside one another."""

from collections.abc import Mapping
from typing import Any

import sympy as sp


class Abs(sp.Abs):
    """The absolute value of a real number. SymPy's own takes every name for a complex one."""

    @classmethod
    def eval(cls, x: sp.Expr) -> sp.Expr | None:
        if x.is_number or x.is_nonnegative:
            return sp.Max(x, -x)
        return cls(-x) if x.could_extract_minus_sign() else None

    def _eval_derivative(self, symbol: sp.Symbol) -> sp.Expr:
        return (2 * sp.Heaviside(self.args[0]) - 1) * self.args[0].diff(symbol)


class Max(sp.Max):
    """SymPy's maximum, which is not simplified where it holds another maximum or a minimum."""

    def __new__(cls, *parts: sp.Expr, **options: bool) -> sp.Expr:
        if sp.Tuple(*parts).has(sp.Min, sp.Max):
            return super().__new__(cls, *parts, evaluate=False)
        return sp.Max(*parts, **options)


class Min(sp.Min):
    """SymPy's minimum, which is not simplified where it holds another minimum or a maximum."""

    def __new__(cls, *parts: sp.Expr, **options: bool) -> sp.Expr:
        if sp.Tuple(*parts).has(sp.Min, sp.Max):
            return super().__new__(cls, *parts, evaluate=False)
        return sp.Min(*parts, **options)


class InnerPiecewise(sp.Expr):
    """An `if` inside a condition. With its own, SymPy lists every combination of the branches."""

    is_commutative = True

    def __new__(cls, *branches: Any) -> sp.Expr:
        choice = sp.Piecewise(*branches)
        return super().__new__(cls, *choice.args) if choice.is_Piecewise else choice

    def _eval_derivative(self, symbol: sp.Symbol) -> sp.Expr:
        return InnerPiecewise(*[(value.diff(symbol), when) for value, when in self.args])

    def _print(self, printer: Any) -> str:
        return printer._print(sp.Piecewise(*self.args, evaluate=False))

    _sympystr = _latex = _pythoncode = _numpycode = _javascript = _print


def for_condition(formula: sp.Expr) -> sp.Expr:
    """The formula in the form that it must have on one side of a comparison."""
    return formula.replace(sp.Piecewise, InnerPiecewise)


def substitute(formula: sp.Expr, meanings: Mapping[sp.Symbol, sp.Expr]) -> sp.Expr:
    """`formula.xreplace(meanings)`, for meanings that may hold an `if`."""
    conditions = {}
    for condition in formula.atoms(sp.Rel):
        names = condition.free_symbols & meanings.keys()
        conditions[condition] = condition.xreplace({x: for_condition(meanings[x]) for x in names})
    return formula.xreplace({**meanings, **conditions})
