"""Prove identities, and prove the sign of a formula from the signs of its coefficients."""

import random
from dataclasses import dataclass
from functools import cache

import sympy as sp

from hepnb.algebra.polynomials import PART_COST, as_fraction, is_rational, product, sorted_symbols
from hepnb.algebra.work_limit import spend
from hepnb.modelling.errors import SolveError
from hepnb.modelling.names import tex_name


@dataclass(frozen=True)
class Fact:
    """The outcome of an exact test, how it was reached, and the symbols assumed to be positive."""

    holds: bool
    how: str
    assumed: frozenset[sp.Symbol] = frozenset()

    def __bool__(self) -> bool:
        return self.holds

    def _repr_markdown_(self) -> str:
        names = ", ".join(sorted(f"${tex_name(symbol.name)}$" for symbol in self.assumed))
        return f"{self.how} This assumes positive values of {names}." if names else self.how


def vanishes(difference: sp.Expr) -> Fact:
    """Is a ratio of polynomials, or a matrix of them, zero for all values?"""
    for entry in difference if isinstance(difference, sp.MatrixBase) else [difference]:
        _require_rational(entry)
        symbols = sorted_symbols(entry)
        # The value at one point shows most differences, even those too long to multiply out.
        draw = random.Random(0)
        point = {symbol: sp.Integer(draw.randint(2, 9999)) for symbol in symbols}
        if entry.xreplace(point).is_nonzero or as_fraction(entry, symbols)[0]:
            return Fact(False, "The two sides differ.")
    return Fact(True, "The difference of the two sides cancels to 0.")


def expands_to_zero(difference: sp.Expr) -> bool:
    """Does SymPy's `expand` cancel a formula, which may have roots? It obeys the work limit."""

    @cache
    def term_count(part: sp.Basic) -> int:
        """How many terms the part has at most, once it is multiplied out."""
        counts = [term_count(argument) for argument in part.args]
        count = 1
        if part.is_Add:
            count = sum(counts)
        elif part.is_Mul:
            count = sp.prod(counts)
        elif part.is_Pow and part.exp.is_Rational:
            count = counts[0] ** int(abs(part.exp))
        spend(5 * PART_COST * min(count, 10**12))  # The cap lets a float hold the count.
        return count

    term_count(difference)
    return sp.expand(difference) == 0


def positive(*formulas: sp.Expr) -> Fact:
    """Prove that each formula is positive whenever all of its symbols are.

    The proof multiplies out numerator and denominator, and finds one sign in each.

    Every symbol is assumed to be positive, even one that abbreviates a difference. A verdict
    that uses the proof lists what was assumed. If an abbreviation is not provably positive once
    it is written out, the verdict's statement must assume it, as in ``given $m > 0$``. Otherwise
    that condition is added to the statement, with a warning.

    Parameters
    ----------
    *formulas : sympy.Expr
        Ratios of polynomials, with exact numbers.

    Returns
    -------
    Fact
        True if all are positive, and false if one is negative or zero throughout. It displays
        as a sentence, and `paper.statement` takes it as exact evidence. Pass several facts as a
        list, because ``and`` and ``bool`` lose their assumptions.

    Raises
    ------
    SolveError
        If coefficients have mixed signs. That proves nothing either way, so it never counts
        against a paper.

    Examples
    --------
    >>> import sympy
    >>> from hepnb.notebook import positive
    >>> gamma, mu = sympy.symbols("gamma mu")
    >>> bool(positive(1 / mu - 1 / (gamma + mu)))
    True
    """
    count, holds, assumed = 0, True, frozenset[sp.Symbol]()
    for formula in formulas:
        _require_rational(formula)
        top, factors = as_fraction(formula, sorted_symbols(formula))
        bottom = product(top.context().constant(1), *factors)
        top_signs = {coefficient > 0 for coefficient in top.coeffs()}
        bottom_signs = {coefficient > 0 for coefficient in bottom.coeffs()}
        if len(top_signs) > 1 or len(bottom_signs) > 1:
            raise SolveError("The coefficients have mixed signs, so this is no proof.")
        count += len(top)
        assumed |= formula.free_symbols
        holds = holds and top_signs == bottom_signs
    if not holds:
        return Fact(False, "Multiplied out, it has no positive coefficient.", assumed)
    return Fact(True, f"Multiplied out, all {count} coefficients are positive.", assumed)


def hurwitz(coefficients: list[sp.Expr]) -> list[sp.Expr]:
    """The Hurwitz determinants of the polynomial λⁿ + a₁λⁿ⁻¹ + … + aₙ.

    All of its roots have negative real parts exactly when all of these are positive.

    Parameters
    ----------
    coefficients : list of sympy.Expr
        a₁ to aₙ, without the leading 1.

    Returns
    -------
    list of sympy.Expr
        The n determinants, smallest first. The coefficients are not multiplied out.

    Examples
    --------
    >>> import sympy
    >>> from hepnb.notebook import hurwitz
    >>> hurwitz(sympy.symbols("a1 a2 a3"))[:2]
    [a1, a1*a2 - a3]
    """
    names = sp.symbols(f"#:{len(coefficients)}")
    a = dict(enumerate([sp.S.One, *names]))
    matrix = sp.Matrix(len(names), len(names), lambda i, j: a.get(2 * j - i + 1, 0))
    minors = [matrix[:k, :k].det(method="domain-ge") for k in range(1, len(names) + 1)]
    return [minor.xreplace(dict(zip(names, coefficients, strict=True))) for minor in minors]


def _require_rational(formula: sp.Expr) -> None:
    if not is_rational(formula):
        raise SolveError("An exact test needs a ratio of polynomials with exact numbers.")
