"""SBML's formulas, as text in the grammar of a model file, whose limits then apply to them."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import sympy as sp

from hepnb.files.declared_notation import MAX_CHARACTERS
from hepnb.files.formula_text import FUNCTIONS, read_formula
from hepnb.files.pi_constant import TRIGONOMETRIC, with_pi_in_angles
from hepnb.files.sbml.library import sbml
from hepnb.modelling.errors import InputError, quote
from hepnb.modelling.formulas import TIME
from hepnb.modelling.nested_functions import InnerPiecewise

# SymPy turns a comparison with at most this many `if`s into plain conditions. That resolves `not`
# and `xor`, so that the times of an event can be read from its trigger. SymPy lists every
# combination of the branches, which would be too slow for more.
MAX_EXPANDED_IFS = 3

_PI = sp.Symbol("pi__constant")  # This keeps the constant apart from any parameter named pi.
_CONSTANTS = {
    sbml.AST_CONSTANT_E: "exp(1)",
    sbml.AST_CONSTANT_PI: _PI.name,
    sbml.AST_CONSTANT_TRUE: "1",
    sbml.AST_CONSTANT_FALSE: "0",
}
_OPERATORS = {
    sbml.AST_PLUS: "+",
    sbml.AST_MINUS: "-",
    sbml.AST_TIMES: "*",
    sbml.AST_DIVIDE: "/",
    sbml.AST_POWER: "^",
    sbml.AST_FUNCTION_POWER: "^",
}
_COMPARISONS = {
    sbml.AST_RELATIONAL_LT: "<",
    sbml.AST_RELATIONAL_LEQ: "<=",
    sbml.AST_RELATIONAL_GT: ">",
    sbml.AST_RELATIONAL_GEQ: ">=",
    sbml.AST_RELATIONAL_EQ: "==",
    sbml.AST_RELATIONAL_NEQ: "!=",
}
_JOINS = {sbml.AST_LOGICAL_AND: " and ", sbml.AST_LOGICAL_OR: " or "}


def formula_from(text: str) -> sp.Expr:
    """The formula for a text of `MathToText`. Outside sin, cos and tan, π becomes a number."""
    formula, plain = read_formula(text), {}
    for comparison in formula.atoms(sp.Rel):
        if len(comparison.atoms(InnerPiecewise)) <= MAX_EXPANDED_IFS:
            plain[comparison] = comparison.replace(InnerPiecewise, sp.Piecewise)
    formula = with_pi_in_angles(formula.xreplace(plain), _PI)
    return formula.xreplace({_PI: sp.Rational(repr(math.pi))})


@dataclass(frozen=True)
class MathToText:
    """Writes libsbml's trees as text. `name` gives the text for an id."""

    name: Callable[[str], str]
    functions: Mapping[str, Any]  # These are the file's functions, which are written out.
    time: str = TIME.name

    def text(self, node: Any) -> str:
        """The text of a quantity. A condition counts as 1 or 0."""
        if node is None:
            raise InputError("its formula is missing.")
        text = self._text(node)
        if len(text) > MAX_CHARACTERS:
            raise InputError(f"written out, its formula has over {MAX_CHARACTERS} characters.")
        return text

    def _text(self, node: Any) -> str:
        kind = node.getType()
        if node.isNumber():
            return f"({_number(node)})"
        if kind == sbml.AST_NAME:
            return self.name(node.getName())
        if kind == sbml.AST_NAME_TIME:
            return self.time
        if kind in _CONSTANTS:
            return _CONSTANTS[kind]
        if kind in (*_COMPARISONS, *_JOINS, sbml.AST_LOGICAL_NOT, sbml.AST_LOGICAL_XOR):
            return f"if({self._condition(node)}, 1, 0)"
        if kind == sbml.AST_FUNCTION_PIECEWISE:
            return self._piecewise(_children(node))
        if kind == sbml.AST_PLUS and node.getNumChildren():
            return f"({'+'.join(map(self._without_brackets, _children(node)))})"
        if kind not in (sbml.AST_FUNCTION, sbml.AST_FUNCTION_LOG) and node.getName() in FUNCTIONS:
            return f"{node.getName()}({', '.join(map(self._without_brackets, _children(node)))})"
        parts = [self.text(child) for child in _children(node)]
        if kind == sbml.AST_MINUS and len(parts) == 1:
            return f"(-{parts[0]})"
        if kind in _OPERATORS:
            empty = "1" if kind == sbml.AST_TIMES else "0"
            return f"({_OPERATORS[kind].join(parts)})" if parts else empty
        if kind == sbml.AST_FUNCTION and node.getName() in self.functions:
            return self._call(node.getName(), parts)
        if kind == sbml.AST_FUNCTION_ROOT:
            return f"({parts[-1]}^(1/{parts[0] if len(parts) > 1 else 2}))"
        if kind == sbml.AST_FUNCTION_LOG:
            return f"(log({parts[-1]})/log({parts[0] if len(parts) > 1 else 10}))"
        if kind == sbml.AST_FUNCTION_DELAY:
            raise InputError("it uses delay, which hepnb cannot represent.")
        raise InputError(f"it uses {quote(node.getName())}, which hepnb cannot represent.")

    def _without_brackets(self, node: Any) -> str:
        """The text without its outer brackets, which would count towards the limit on nesting."""
        text = self.text(node)
        return text[1:-1] if node.getType() in _OPERATORS and node.getNumChildren() else text

    def _condition(self, node: Any) -> str:
        kind, children = node.getType(), _children(node)
        if kind in _COMPARISONS:
            return f" {_COMPARISONS[kind]} ".join(map(self._without_brackets, children))
        if kind in _JOINS:
            return f"({_JOINS[kind].join(map(self._condition, children))})"
        if kind == sbml.AST_LOGICAL_NOT and len(children) == 1:
            return f"{self.text(children[0])} == 0"
        if kind == sbml.AST_LOGICAL_XOR and len(children) == 2:
            first, second = map(self._condition, children)
            return f"if({first}, if({second}, 0, 1), if({second}, 1, 0)) == 1"
        if kind in (sbml.AST_LOGICAL_NOT, sbml.AST_LOGICAL_XOR):
            raise InputError(f"it uses {node.getName()} on {len(children)} conditions.")
        return f"{self.text(node)} != 0"

    def _piecewise(self, children: list[Any]) -> str:
        """The children are a value, its condition, the next value and so on."""
        values = [self._without_brackets(child) for child in children[::2]]
        conditions = [self._condition(child) for child in children[1::2]]
        if len(values) == len(conditions):
            if not conditions or not _always(" or ".join(conditions)):
                raise InputError("its piecewise may have no value. Give it an <otherwise>.")
            conditions.pop()
        text = values.pop()
        for value, condition in zip(reversed(values), reversed(conditions), strict=True):
            text = f"if({condition}, {value}, {text})"
        return text

    def _call(self, function: str, arguments: list[str]) -> str:
        """The body of a function with its arguments put in.

        libsbml's own converter is not used, because it sets no limit on the length of the result
        and does not say which call is wrong.
        """
        others = dict(self.functions)
        definition = others.pop(function)  # SBML allows no recursion.
        names = [definition.getArgument(i).getName() for i in range(definition.getNumArguments())]
        if len(names) != len(arguments):
            raise InputError(f"{quote(function)} is given the wrong number of arguments.")
        given = dict(zip(names, arguments, strict=True))
        inside = replace(self, name=lambda key: given.get(key) or self.name(key), functions=others)
        return inside.text(definition.getBody())


def _children(node: Any) -> list[Any]:
    """The operands. libsbml nests a long sum or product in pairs, and this flattens it again."""
    flattens = node.getType() in (sbml.AST_PLUS, sbml.AST_TIMES)
    children, waiting = [], [node]
    while waiting:
        current = waiting.pop()
        if current is node or (flattens and current.getType() == node.getType()):
            waiting += [current.getChild(i) for i in reversed(range(current.getNumChildren()))]
        else:
            children.append(current)
    return children


def _number(node: Any) -> str:
    if node.isRational():
        return f"{node.getNumerator()}/{node.getDenominator()}"
    if node.getType() == sbml.AST_REAL_E and "e" not in repr(node.getMantissa()):
        # getValue would round the number twice.
        return f"{node.getMantissa()!r}e{node.getExponent()}"
    return repr(node.getValue())


def _always(condition: str) -> bool:
    """Whether a condition is sure to hold throughout a run."""
    choice = formula_from(f"if({condition}, 1, 0)")
    if choice.is_number:
        return bool(choice)
    holds = choice.args[0].cond
    if holds.free_symbols == {TIME} and not holds.has(*TRIGONOMETRIC):
        return bool(sp.Interval(0, sp.oo).is_subset(holds.as_set()))
    return bool(sp.simplify_logic(holds) == sp.true)
