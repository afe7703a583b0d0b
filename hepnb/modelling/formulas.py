"""Read a formula into SymPy and write it back. The text is never evaluated as code."""

from collections.abc import Collection

import sympy as sp

from hepnb.modelling.errors import InputError, quote
from hepnb.modelling.grammar import MAX_DEPTH, parse, written_size
from hepnb.modelling.latex import is_latex
from hepnb.modelling.numerals import mend_pasted
from hepnb.modelling.shorthand import MAX_LENGTH, NO_SHORTHAND, Shorthand

TIME = sp.Symbol("t")
PI = sp.Symbol("pi")  # a name like any other, until its place shows that it is the constant


def read_formula(
    text: str,
    known: Collection[str] = (),
    varying: Collection[str] = (),
    shorthand: Shorthand = NO_SHORTHAND,
) -> sp.Expr:
    """The formula with exact numbers. Every name, even E, I or lambda, is a plain symbol.

    The `known` and `varying` names matter only to LaTeX, where SI may be a name or a product.
    """
    if len(text) > MAX_LENGTH:
        raise InputError(
            f"the formula has over {MAX_LENGTH} characters. Move parts to definitions."
        )
    deepest = 2 * MAX_DEPTH if is_latex(text) else MAX_DEPTH  # a fraction becomes two brackets
    try:
        formula = parse(mend_pasted(shorthand.plain(text, known, varying)), deepest)
    except InputError:
        raise
    except (ValueError, TypeError):  # SymPy will not compare what is not a real number
        formula = sp.nan
    if formula.has(sp.nan, sp.zoo, sp.oo, -sp.oo, sp.I):
        raise InputError(f"{quote(text)} has no real value. Look for a division by zero.")
    written_size(formula, {})
    return formula


def waves_in(formula: sp.Expr) -> set[sp.Expr]:
    """The calls of sin, cos and tan."""
    return formula.atoms(sp.sin, sp.cos, sp.tan)


def with_pi_in_waves(formula: sp.Expr) -> sp.Expr:
    """The formula with 3.14159… for each pi inside sin, cos and tan."""
    return formula.xreplace({wave: wave.xreplace({PI: sp.pi}) for wave in waves_in(formula)})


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
