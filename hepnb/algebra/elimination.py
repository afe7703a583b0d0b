"""Solve polynomial systems by eliminating one unknown at a time.

Compartmental equations are nearly always linear in some state. So substitution, with one case for
each factor that may vanish, finds every solution quickly where `sympy.solve` does not finish.
Each case ends as a triangular system, which is then solved by back substitution.
Throughout, the unknowns are the first n variables of the polynomials, and the rest are parameters.
"""

from collections.abc import Iterator, Sequence
from typing import Any

import sympy as sp
from flint import fmpq_mpoly as Polynomial
from flint import fmpz_mpoly_ctx, fmpz_mpoly_vec

from hepnb.algebra.factoring import as_one_fraction
from hepnb.algebra.polynomials import (
    PART_COST,
    as_formula,
    as_fraction,
    factorisation,
    is_rational,
    product,
    sorted_symbols,
    stored_size,
    written_size,
)
from hepnb.algebra.work_limit import spend
from hepnb.modelling.errors import SolveError

# Roots are found to this many decimals. Back substitution may subtract nearly equal numbers, and
# with double precision the other unknowns could then have no correct digit.
ROOT_DIGITS = 50
# A Gröbner basis is given up when it has more polynomials than the first of these numbers, or one
# has more terms than the second, or a coefficient has more bits than the third. Its cost can
# only be guessed beforehand, and without these limits it could take hours.
BASIS_LIMITS = (60, 200, 10_000)

Solution = dict[sp.Symbol, sp.Expr]
# An equation, and the position of the unknown for which it is solved.
Pivot = tuple[Polynomial, int]


def solve(equations: Sequence[sp.Expr], unknowns: Sequence[sp.Symbol]) -> list[Solution]:
    """Every real solution, for all but special values of any other symbols.

    An unknown that may take any value stands for itself. Zeros of a denominator may be included.
    """
    if not all(map(is_rational, equations)):
        raise SolveError("the equations are not ratios of polynomials")
    parameters = [x for x in sorted_symbols(sp.Tuple(*equations)) if x not in unknowns]
    symbols = [*unknowns, *parameters]
    system = [as_fraction(equation, symbols)[0] for equation in equations]
    solutions = []
    for pivots in _triangular_systems(system, [], len(unknowns)):
        found = [{x: x for x in unknowns}]
        for equation, i in pivots:
            extended = []
            for root in _roots(equation, i, symbols):
                for known in found:
                    value = root.xreplace(known)
                    spend(PART_COST * written_size(value))
                    if parameters:
                        value = as_one_fraction(value)
                    extended.append(known | {symbols[i]: value})
            found = extended
        solutions += found
    return solutions


def _triangular_systems(
    equations: list[Polynomial], nonzero: list[Polynomial], n: int
) -> Iterator[list[Pivot]]:
    """Split the solutions at which nothing in `nonzero` vanishes into triangular systems.

    Each lists its equations in the order in which they can be solved.
    """
    if not all(nonzero):
        return
    nonzero = [p for p in nonzero if _unknowns(p, n)]
    system, reducible = [], []
    for p in filter(None, equations):
        factors = _factors_that_may_vanish(p, nonzero, n)
        if not factors:
            return
        equation = product(*factors)
        if equation not in system:
            system.append(equation)
            if len(factors) > 1:
                reducible.append(factors)
    system.sort(key=len)

    pivot = _best_pivot(system, n)
    slope_may_vanish = pivot is None or _unknowns(pivot[0].derivative(pivot[1]), n)
    if reducible and slope_may_vanish:
        factors = min(reducible, key=lambda factors: list(map(len, factors)))
        system.remove(product(*factors))
        for k, factor in enumerate(factors):
            yield from _triangular_systems([factor, *system], nonzero + factors[:k], n)
    elif pivot is not None:
        equation, i = pivot
        slope, offset = equation.derivative(i), equation.subs({i: 0})
        system.remove(equation)
        reduced = [_substitute(p, i, -offset, slope) for p in system]
        still_nonzero = [_substitute(p, i, -offset, slope) for p in nonzero]
        for pivots in _triangular_systems(reduced, [slope, *still_nonzero], n):
            yield [*pivots, pivot]
        if slope_may_vanish:  # The substitution divided by it, so that case remains.
            yield from _triangular_systems([slope, offset, *system], nonzero, n)
    elif all(len(_unknowns(p, n)) == 1 for p in system):
        pivots = [(p, _unknowns(p, n)[0]) for p in system]
        # Two irreducible polynomials in the same unknown have no common root.
        if len({i for _, i in pivots}) == len(pivots):
            yield pivots
    else:
        yield from _triangular_systems(_groebner_basis(system, n), nonzero, n)


def _factors_that_may_vanish(p: Polynomial, nonzero: list[Polynomial], n: int) -> list[Polynomial]:
    """The irreducible factors that have an unknown, and that divide nothing in `nonzero`."""
    found = []
    for factor, _ in factorisation(p)[1]:
        spend(sum(map(len, nonzero)) + len(factor) * len(nonzero))
        if _unknowns(factor, n) and all(factor.gcd(other).is_one() for other in nonzero):
            found.append(factor)
    return sorted(found, key=lambda factor: (len(factor), str(factor)))  # FLINT promises no order.


def _best_pivot(system: list[Polynomial], n: int) -> Pivot | None:
    """An equation that is linear in some unknown, if there is one.

    The best has the fewest unknowns in its slope, then the lowest degree, then the fewest terms.
    """
    best, least = None, (n + 1, 0, 0)
    for p in system:
        spend(n * (PART_COST + len(p)))
        degree = max(sum(exponents[:n]) for exponents in p.monoms())
        for i in _unknowns(p, n):
            rank = (len(_unknowns(p.derivative(i), n)), degree, len(p))
            if p.degrees()[i] == 1 and rank < least:
                best, least = (p, i), rank
    return best


def _unknowns(p: Polynomial, n: int) -> list[int]:
    """The positions of the unknowns that occur in p."""
    return [i for i, degree in enumerate(p.degrees()[:n]) if degree > 0]


def _substitute(p: Polynomial, i: int, top: Polynomial, bottom: Polynomial) -> Polynomial:
    """The numerator of p where unknown i is top/bottom, by Horner's rule."""
    degree = p.degrees()[i]
    if degree <= 0:
        return p
    higher, constant = divmod(p, p.context().gen(i))
    return product(top, _substitute(higher, i, top, bottom)) + product(constant, *[bottom] * degree)


def _groebner_basis(system: list[Polynomial], n: int) -> list[Polynomial]:
    """An equivalent system that is nearer to triangular. It is tried only without parameters."""
    ring = system[0].context()
    if ring.nvars() == n:
        spend(100 * PART_COST * sum(map(stored_size, system)))
        integers = fmpz_mpoly_ctx.from_context(ring)  # FLINT has Gröbner bases only over these.
        whole = [integers.from_dict({powers: c.p for powers, c in p.terms()}) for p in system]
        found: Any  # The type hints of python-flint omit the pair that comes back with `limits`.
        found, is_complete = fmpz_mpoly_vec(whole, integers).buchberger_naive(limits=BASIS_LIMITS)
        if is_complete:
            basis = [Polynomial(p, ring) for p in found.autoreduction(groebner=True)]
            if any(p not in system for p in basis):
                return basis
    raise SolveError("no unknown can be eliminated")


def _roots(p: Polynomial, i: int, symbols: list[sp.Symbol]) -> list[sp.Expr]:
    """The real roots in unknown i, as formulas or, if p has no other symbol, as long numbers."""
    degree = int(p.degrees()[i])
    if degree == 1:
        return [-as_formula(p.subs({i: 0}), symbols) / as_formula(p.derivative(i), symbols)]
    poly = sp.Poly(as_formula(p, symbols), symbols[i])
    if len(poly.free_symbols) == 1:
        spend(PART_COST * ROOT_DIGITS * degree * stored_size(p))
        intervals = poly.intervals(eps=sp.Rational(1, 10**ROOT_DIGITS), fast=True)
        return [sp.Float((low + high) / 2, ROOT_DIGITS + 10) for (low, high), _ in intervals]
    if degree > 2:
        raise SolveError("there is no short closed form")
    a, b, c = map(sp.factor_terms, poly.all_coeffs())
    return [(-b + sign * sp.sqrt(b**2 - 4 * a * c)) / (2 * a) for sign in (1, -1)]
