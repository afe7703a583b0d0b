"""Formulas as libsbml's trees, built node by node so that no name is read as a keyword."""

from typing import Any

import sympy as sp

from hepnb.files.sbml.library import sbml
from hepnb.modelling.formulas import TIME
from hepnb.modelling.nested_functions import Abs, InnerPiecewise, Max, Min

# libsbml writes only this many digits of a real number, so a longer number would be rounded.
WRITTEN_DIGITS = 15
# A longer whole number is written as a sum of blocks of this size, which keeps it exact.
BLOCK = 10**WRITTEN_DIGITS

_KINDS = {
    sp.Add: sbml.AST_PLUS,
    sp.Mul: sbml.AST_TIMES,
    sp.Pow: sbml.AST_FUNCTION_POWER,
    sp.exp: sbml.AST_FUNCTION_EXP,
    sp.log: sbml.AST_FUNCTION_LN,
    sp.sin: sbml.AST_FUNCTION_SIN,
    sp.cos: sbml.AST_FUNCTION_COS,
    sp.tan: sbml.AST_FUNCTION_TAN,
    sp.cot: sbml.AST_FUNCTION_COT,
    sp.tanh: sbml.AST_FUNCTION_TANH,
    Abs: sbml.AST_FUNCTION_ABS,
    Min: sbml.AST_FUNCTION_MIN,
    Max: sbml.AST_FUNCTION_MAX,
    sp.Min: sbml.AST_FUNCTION_MIN,
    sp.Max: sbml.AST_FUNCTION_MAX,
    sp.Lt: sbml.AST_RELATIONAL_LT,
    sp.Le: sbml.AST_RELATIONAL_LEQ,
    sp.Gt: sbml.AST_RELATIONAL_GT,
    sp.Ge: sbml.AST_RELATIONAL_GEQ,
    sp.Eq: sbml.AST_RELATIONAL_EQ,
    sp.Ne: sbml.AST_RELATIONAL_NEQ,
    sp.And: sbml.AST_LOGICAL_AND,
    sp.Or: sbml.AST_LOGICAL_OR,
}
_CONSTANTS = {sp.pi: sbml.AST_CONSTANT_PI, sp.E: sbml.AST_CONSTANT_E}


def to_tree(formula: sp.Basic) -> Any:
    """The tree of a formula or a condition. Every fraction stays exact."""
    if formula.is_Symbol:
        node = sbml.ASTNode(sbml.AST_NAME_TIME if formula == TIME else sbml.AST_NAME)
        node.setName(formula.name)
        return node
    if formula in _CONSTANTS:
        return sbml.ASTNode(_CONSTANTS[formula])
    if formula.is_Rational:
        return _fraction(formula)
    if isinstance(formula, sp.Piecewise | InnerPiecewise):
        *earlier, last = formula.args
        parts = []
        for value, condition in earlier:
            parts += [to_tree(value), to_tree(sp.to_nnf(condition, simplify=False))]
        return _apply(sbml.AST_FUNCTION_PIECEWISE, *parts, to_tree(last.expr))
    return _apply(_KINDS[formula.func], *map(to_tree, formula.args))


def is_short_decimal(number: sp.Expr) -> bool:
    """Whether libsbml writes the number in full: 0.25, but not 1/3."""
    return bool(number.is_Rational and sp.Rational(f"{float(number):.{WRITTEN_DIGITS}g}") == number)


def _fraction(number: sp.Rational) -> Any:
    if is_short_decimal(number):
        node = sbml.ASTNode(sbml.AST_REAL)
        node.setValue(float(number))
        return node
    if not number.is_Integer:
        return _apply(sbml.AST_DIVIDE, *map(to_tree, number.as_numer_denom()))
    blocks, rest = divmod(number, BLOCK)
    shifted = _apply(sbml.AST_TIMES, to_tree(blocks), to_tree(sp.Integer(BLOCK)))
    return _apply(sbml.AST_PLUS, shifted, to_tree(rest))


def _apply(kind: int, *children: Any) -> Any:
    node = sbml.ASTNode(kind)
    for child in children:
        node.addChild(child)
    return node
