"""Formulas in SymPy: their text, their derivatives, and the order of those that use one another."""

import graphlib

import sympy as sp

from hepnb.modelling.entries import Node

TIME = sp.Symbol("t")
MAX_EXPONENT = 100
Formulas = dict[sp.Symbol, sp.Expr]


def write_formula(formula: sp.Expr) -> str:
    """Text that `read_formula` reads back."""
    return _Writer().doprint(formula)


def plain_value(formula: sp.Expr) -> int | float | str:
    """A Python number where one is exactly equal to the formula, and otherwise its text."""
    if formula.is_Integer:
        return int(formula)
    if formula.is_Rational and sp.Rational(repr(float(formula))) == formula:
        return float(formula)
    return write_formula(formula)


class _Writer(sp.StrPrinter):
    """SymPy's own spelling, except where the grammar has another."""

    def _print_Exp1(self, _: sp.Expr) -> str:
        return "exp(1)"

    def _print_Abs(self, call: sp.Abs) -> str:
        return f"abs({self._print(call.args[0])})"

    def _print_Piecewise(self, choice: sp.Piecewise) -> str:
        *earlier, last = choice.args
        text = self._print(last.expr)
        for value, condition in reversed(earlier):
            plain = sp.to_nnf(condition, simplify=False)  # in `and`, `or` and comparisons alone
            text = f"if({self._print(plain)}, {self._print(value)}, {text})"
        return text

    def _print_Relational(self, comparison: sp.Rel) -> str:
        return f"{self._print(comparison.lhs)} {comparison.rel_op} {self._print(comparison.rhs)}"

    def _print_And(self, condition: sp.And) -> str:
        parts = []
        for part in condition.args:
            text = self._print(part)
            parts.append(f"({text})" if isinstance(part, sp.Or) else text)
        return " and ".join(parts)

    def _print_Or(self, condition: sp.Or) -> str:
        return " or ".join(self._print(part) for part in condition.args)


def jacobian(rates: list[sp.Expr], states: tuple[sp.Symbol, ...]) -> sp.Matrix:
    """Like Matrix.jacobian, but quick where most entries are zero."""
    matrix = sp.zeros(len(rates), len(states))
    for row, rate in enumerate(rates):
        present = rate.free_symbols
        for column, state in enumerate(states):
            if state in present:
                matrix[row, column] = _slope(rate, state)
    return matrix


def _slope(rate: sp.Expr, state: sp.Symbol) -> sp.Expr:
    if any(power.base == state and not power.exp.is_number for power in rate.atoms(sp.Pow)):
        return sp.powsimp(rate.diff(state), deep=True)  # x^(p - 1), not x^p/x
    return rate.diff(state)


def in_order(formulas: Formulas, nodes: dict[sp.Symbol, Node], what: str) -> Formulas:
    """The formulas, each after those that it uses."""
    uses = {s: sorted(f.free_symbols & set(formulas), key=str) for s, f in formulas.items()}
    try:
        order = list(graphlib.TopologicalSorter(uses).static_order())
    except graphlib.CycleError as error:
        circle = error.args[1][::-1]
        raise nodes[circle[0]].error(
            f"circular {what}: {' → '.join(map(str, circle))}. Write one without the others."
        ) from None
    return {symbol: formulas[symbol] for symbol in order}
