"""Characteristic polynomials and pivots of matrices of formulas, within the work limit."""

import math

import sympy as sp

from hepnb.algebra.factoring import as_one_fraction
from hepnb.algebra.polynomials import PART_COST
from hepnb.algebra.work_limit import spend


def characteristic(matrix: sp.Matrix) -> list[sp.Expr]:
    """The coefficients a₁ to aₙ of det(λI - matrix). The entries are not multiplied out."""
    # A determinant has at most as many terms as there are ways to pick one entry from each row.
    choices = math.prod(1 + len(matrix.row(i).values()) for i in range(matrix.rows))
    spend(10 * PART_COST * choices)
    named, entries = sp.zeros(matrix.rows), dict[sp.Symbol, sp.Expr]()
    for place, entry in matrix.todok().items():
        named[place] = sp.Symbol(f"#{len(entries)}")
        entries[named[place]] = entry
    polynomial = named.to_DM()
    coefficients = map(polynomial.domain.to_sympy, polynomial.charpoly()[1:])
    return [coefficient.xreplace(entries) for coefficient in coefficients]


def pivots(matrix: sp.Matrix) -> list[sp.Expr]:
    """The pivots of Gaussian elimination without row exchanges. A pivot that is missing is NaN.

    They are all positive exactly when the leading principal minors are. That is the test for an
    M-matrix, and for a symmetric matrix to be positive definite.
    """
    rest, found = sp.Matrix(matrix), []
    while rest:
        rest = rest.applyfunc(as_one_fraction)
        pivot, row, column = rest[0, 0], rest[0, 1:], rest[1:, 0]
        found.append(sp.nan if pivot == 0 and row.values() else pivot)
        rest = rest[1:, 1:] - column * row / (pivot or 1)
    return found
