"""Read a formula as a sum of coefficients times monomials, which are products of the variables.

A monomial may also hold a function of the variables, or a denominator such as 1/(S + I).
Unlike `terms`, this leaves each coefficient as it was written, so that results read like the paper.
"""

import itertools
import math
from collections.abc import Collection, Sequence

import sympy as sp

from hepnb.algebra.polynomials import PART_COST
from hepnb.algebra.terms import MOST_EXPANDED_TERMS
from hepnb.algebra.work_limit import spend


def summands(formula: sp.Expr, variables: Collection[sp.Symbol]) -> list[sp.Expr]:
    """The terms of a formula, multiplied out only where a bracket holds a variable.

    So (mu + gamma)*I is one term. A remainder such as N - I - R also stays in its bracket.
    """
    if formula == 0:
        return []
    if formula.is_Add:
        found = []
        for part in formula.args:
            found += summands(part, variables)
        return found
    opened = []
    for factor in sp.Mul.make_args(formula):
        has_variable = not factor.free_symbols.isdisjoint(variables)
        opens = factor.is_Add and has_variable and not _is_remainder(factor, variables)
        opened.append(summands(factor, variables) if opens else [factor])
    count = math.prod(map(len, opened))
    if count > MOST_EXPANDED_TERMS:
        return [formula]
    spend(PART_COST * count * len(opened))
    return [sp.Mul(*factors) for factors in itertools.product(*opened)]


def coefficient_and_monomial(
    term: sp.Expr, variables: Collection[sp.Symbol]
) -> tuple[sp.Expr, sp.Expr]:
    """Split a term in two: beta*S*I gives beta and S*I."""
    return term.as_independent(*term.free_symbols.intersection(variables), as_Add=False)


def _by_monomial(formula: sp.Expr, variables: Collection[sp.Symbol]) -> dict[sp.Expr, sp.Expr]:
    """The coefficient of each monomial: beta*S*I - mu*S gives {S*I: beta, S: -mu}."""
    table: dict[sp.Expr, sp.Expr] = {}
    for term in summands(formula, variables):
        coefficient, monomial = coefficient_and_monomial(term, variables)
        table[monomial] = table.get(monomial, 0) + coefficient
    return table


def more_linear(equations: Sequence[sp.Expr], variables: Collection[sp.Symbol]) -> list[sp.Expr]:
    """An equivalent system, with a nonlinear part that several equations share left in just one.

    Adding the equations of S and E cancels the incidence, and a linear equation is easily solved.
    """
    tables = [_by_monomial(equation, variables) for equation in equations]
    for pivot in sorted(tables, key=len):
        nonlinear = [k for k in pivot if pivot[k] != 0 and k != 1 and k not in variables]
        for table in tables:
            if table is pivot or not all(monomial in table for monomial in nonlinear):
                continue
            ratios = {sp.factor_terms(table[k]) / sp.factor_terms(pivot[k]) for k in nonlinear}
            if len(ratios) == 1:
                ratio = ratios.pop()
                for monomial, coefficient in pivot.items():
                    table[monomial] = table.get(monomial, 0) - ratio * coefficient
                for monomial in nonlinear:
                    del table[monomial]
    sums = []
    for table in tables:
        sums.append(sp.Add(*(monomial * coefficient for monomial, coefficient in table.items())))
    return sums


def _is_remainder(factor: sp.Expr, variables: Collection[sp.Symbol]) -> bool:
    """Is this sum a whole less some variables, such as N - I - R?"""
    whole, parts = factor.as_independent(*factor.free_symbols.intersection(variables), as_Add=True)
    if whole == 0 or whole.is_Add or whole.could_extract_minus_sign():
        return False
    return all(part.could_extract_minus_sign() for part in sp.Add.make_args(parts))
