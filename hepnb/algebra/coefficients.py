"""Read a formula as a sum of coefficients times kernels, which are products of the variables.

Unlike `terms`, this leaves each coefficient as it was written, so that results read like the paper.
"""

import itertools
import math
from collections.abc import Collection, Sequence

import sympy as sp

from hepnb.algebra.polynomials import PART_COST
from hepnb.algebra.terms import MOST_TERMS
from hepnb.algebra.work_limit import spend

Table = dict[sp.Expr, sp.Expr]  # the coefficient of each kernel


def summands(formula: sp.Expr, variables: Collection[sp.Symbol]) -> list[sp.Expr]:
    """The formula as a sum, opening only the brackets that add different variables together."""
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
    if count > MOST_TERMS:
        return [formula]
    spend(PART_COST * count * len(opened))
    return [sp.Mul(*factors) for factors in itertools.product(*opened)]


def coefficient_and_monomial(
    term: sp.Expr, variables: Collection[sp.Symbol]
) -> tuple[sp.Expr, sp.Expr]:
    """beta*S*I is beta and S*I."""
    return term.as_independent(*term.free_symbols.intersection(variables), as_Add=False)


def by_monomial(formula: sp.Expr, variables: Collection[sp.Symbol]) -> Table:
    """beta*S*I - mu*S is {S*I: beta, S: -mu}."""
    table: Table = {}
    for term in summands(formula, variables):
        coefficient, kernel = coefficient_and_monomial(term, variables)
        table[kernel] = table.get(kernel, 0) + coefficient
    return table


def more_linear(equations: Sequence[sp.Expr], variables: Collection[sp.Symbol]) -> list[sp.Expr]:
    """An equivalent system, with a nonlinear part that several equations share left in just one.

    Adding the equations of S and E cancels the incidence, and a linear equation is easily solved.
    """
    tables = [by_monomial(equation, variables) for equation in equations]
    for pivot in sorted(tables, key=len):
        nonlinear = [k for k in pivot if pivot[k] != 0 and k != 1 and k not in variables]
        for table in tables:
            if table is pivot or not all(kernel in table for kernel in nonlinear):
                continue
            ratios = {sp.factor_terms(table[k]) / sp.factor_terms(pivot[k]) for k in nonlinear}
            if len(ratios) == 1:
                ratio = ratios.pop()
                for kernel, coefficient in pivot.items():
                    table[kernel] = table.get(kernel, 0) - ratio * coefficient
                for kernel in nonlinear:
                    del table[kernel]
    sums = []
    for table in tables:
        sums.append(sp.Add(*(kernel * coefficient for kernel, coefficient in table.items())))
    return sums


def _is_remainder(factor: sp.Expr, variables: Collection[sp.Symbol]) -> bool:
    """Is this sum a whole less some variables, such as N - I - R?"""
    whole, parts = factor.as_independent(*factor.free_symbols.intersection(variables), as_Add=True)
    if whole == 0 or whole.is_Add or whole.could_extract_minus_sign():
        return False
    return all(part.could_extract_minus_sign() for part in sp.Add.make_args(parts))
