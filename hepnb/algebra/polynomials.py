"""Convert between SymPy's formulas and FLINT's polynomials, and multiply and factor the latter.

A polynomial does not hold its symbols. Its variables are numbered, in the order of a list of
symbols that the caller keeps. FLINT cannot be interrupted, so each function here estimates its
work and declares it to the work limit before it starts.
"""

from collections import Counter
from collections.abc import Sequence
from functools import cache

import sympy as sp
from flint import fmpq, fmpq_mpoly_ctx
from flint import fmpq_mpoly as Polynomial

from hepnb.algebra.work_limit import spend

# These are the costs of two steps in the work limit's units, which are about microseconds. Only
# their order of magnitude matters. If they are far too low, a large model keeps the user waiting,
# and if they are far too high, a small one gets numbers in place of formulas.
# The first is for building or rewriting one part of a SymPy formula.
PART_COST = 10
# The second is for multiplying two terms of polynomials whose coefficients are short.
TERM_COST = 0.5


def sorted_symbols(formula: sp.Basic) -> list[sp.Symbol]:
    """The symbols of a formula, in an order that is the same on every run."""
    return sorted(formula.free_symbols, key=str)


def written_size(formula: sp.Basic) -> int:
    """The number of parts with every repeated one written out. Counting them is quick."""

    @cache
    def size(part: sp.Basic) -> int:
        return 1 + sum(map(size, part.args))

    return size(formula)


def is_rational(formula: sp.Expr) -> bool:
    """Is this built from symbols and fractions by sums, products and whole powers alone?"""
    if formula.is_Pow:
        return bool(formula.exp.is_Integer) and is_rational(formula.base)
    if formula.is_Add or formula.is_Mul:
        return all(map(is_rational, formula.args))
    return bool(formula.is_Symbol or formula.is_Rational)


def as_fraction(
    formula: sp.Expr, symbols: Sequence[sp.Symbol]
) -> tuple[Polynomial, list[Polynomial]]:
    """The numerator of a rational formula, multiplied out, and the factors of its denominator.

    The denominators stay as they were written, and nothing is cancelled. Cancelling could spoil
    a proof of a sign: (a³ + b³)/(a + b) has only positive coefficients, but a² - ab + b² has not.
    """
    ring = fmpq_mpoly_ctx.get(("x", len(symbols)))
    variables = dict(zip(symbols, ring.gens(), strict=True))

    def numerators(parts: Counter[sp.Expr]) -> list[Polynomial]:
        return [convert(part)[0] for part in parts.elements()]

    @cache
    def convert(part: sp.Expr) -> tuple[Polynomial, Counter[sp.Expr]]:
        """The numerator of a part, and the formulas whose numerators form its denominator."""
        if part.is_Symbol:
            return variables[part], Counter()
        if part.is_Rational:
            return ring.constant(fmpq(part.p, part.q)), Counter()
        if part.is_Pow:
            top, bottom = convert(part.base)
            if part.exp < 0:
                top, bottom = product(ring.constant(1), *numerators(bottom)), Counter([part.base])
            power = abs(int(part.exp))
            return product(*[top] * power), Counter([*bottom.elements()] * power)
        tops, bottoms = zip(*map(convert, part.args), strict=True)
        if part.is_Mul:
            return product(*tops), sum(bottoms, Counter())
        common: Counter[sp.Expr] = Counter()
        for bottom in bottoms:
            common |= bottom
        total = ring.constant(0)
        for top, bottom in zip(tops, bottoms, strict=True):
            total += product(top, *numerators(common - bottom))
        return total, common

    top, bottom = convert(formula)
    return top, numerators(bottom)


def as_formula(p: Polynomial, symbols: Sequence[sp.Symbol]) -> sp.Expr:
    """The polynomial as a SymPy formula."""
    spend(PART_COST * len(p) * (2 + min(len(symbols), int(p.total_degree()))))
    terms = []
    for exponents, coefficient in p.terms():
        powers = [x ** int(k) for x, k in zip(symbols, exponents, strict=True) if k]
        terms.append(sp.Mul(sp.Rational(int(coefficient.p), int(coefficient.q)), *powers))
    return sp.Add(*terms)


def product(total: Polynomial, *factors: Polynomial) -> Polynomial:
    """The product of one or more polynomials."""
    for factor in factors:
        spend(PART_COST + TERM_COST * stored_size(total) * stored_size(factor))
        total = total * factor
    return total


def factorisation(p: Polynomial) -> tuple[Polynomial, list[tuple[Polynomial, int]]]:
    """A constant, and the irreducible factors with their powers.

    Each factor has whole coefficients with no common divisor, and its leading one is positive.
    So equal factors of different polynomials compare as equal.
    """
    degrees = int(sum(p.degrees()))
    # This estimate is a rough fit to timings of polynomials with up to 100 variables.
    size = stored_size(p) * (1 + p.context().nvars() / 20)
    spend(5 * PART_COST + TERM_COST * degrees * (size + degrees))
    constant, factors = p.factor()
    return p.context().constant(constant), factors


def stored_size(p: Polynomial) -> float:
    """The number of terms, where a long coefficient counts once more for each 256 of its bits."""
    return len(p) + sum(coefficient.height_bits() for coefficient in p.coeffs()) / 256


def coefficients_in(formula: sp.Expr, variable: sp.Symbol) -> list[sp.Expr]:
    """The coefficients of a rational formula in one symbol, that of the highest power first.

    The list is empty if the formula is 0, or if the symbol stands in a denominator.
    """
    symbols = [variable, *sorted(formula.free_symbols - {variable}, key=str)]
    top, bottoms = as_fraction(formula, symbols)
    denominator = sp.Mul(*(as_formula(bottom, symbols) for bottom in bottoms))
    coefficients: list[sp.Expr] = []
    while top and not denominator.has(variable):
        top, lowest = divmod(top, top.context().gen(0))
        coefficients.insert(0, as_formula(lowest, symbols) / denominator)
    return coefficients
