"""Read the conditions of a theorem, such as R0 > 1, or 0 < p < 1 and N <= Lambda/mu."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

import sympy as sp

from hepnb.algebra.inequalities import Inequality
from hepnb.audit.case import at_endemic
from hepnb.audit.kinds.read_entry import formula_in_words, read_general_formula
from hepnb.files.latex import is_latex, without_layout
from hepnb.files.typography import split_outside_brackets, tidy
from hepnb.modelling.errors import quote
from hepnb.modelling.file_entry import Node
from hepnb.modelling.model import Model

_AND = r"\\text\{ *(?:and|dan) *\}|(?<=\s)(?:and|dan)(?=\s)|;|,(?![0-9])"
_COMPARISON = r"([<>=]=?)"
_SIGNS = {"<=": "≤", ">=": "≥", "==": "="}
_LATEX_SIGNS = {r"leq?(?:slant|q)?": "<=", r"geq?(?:slant|q)?": ">=", "lt": "<", "gt": ">"}


@dataclass(frozen=True)
class Conditions:
    """The inequalities of one entry, which must all hold."""

    node: Node
    inequalities: tuple[Inequality, ...] = ()
    words: str = ""  # This is the entry as a statement writes it.

    @property
    def text(self) -> str:
        """The entry as it was typed."""
        return ", ".join(node.text() for node in self.node.walk() if node.typed)


def read_conditions(model: Model, node: Node, of_states: bool = False) -> Conditions:
    """Read one text or a list. Only the bounds of a region, with `of_states`, may hold states."""
    inequalities, words = [], []
    for item in [node] if isinstance(node.value, str) else node.items():
        for text in split_outside_brackets(without_layout(tidy(item.read(str))), _AND):
            if of_states and sp.Symbol(model.own_name(text.strip())) in model.states:
                continue  # This is the S of "S, I ≥ 0", and no state of a region is negative.
            for left, sign, right in _chain(model, item, text):
                words.append(f" {sign} ".join(formula_in_words(model, x) for x in (left, right)))
                if sign in "<≤":
                    left, sign, right = right, ">" if sign == "<" else "≥", left
                inequalities.append(Inequality(left, right, sign))
    states = set(model.states)
    for inequality in inequalities:
        if inequality.difference.has(*map(at_endemic, states)):
            raise node.error("a condition cannot use the endemic point. Write out its formula.")
        if not of_states and inequality.difference.has(*states):
            raise node.error("a condition is about the parameters. Put a region under 'invariant'.")
    if of_states and not any(each.difference.has(*states) for each in inequalities):
        raise node.error("no state is bounded. Write the region as in S + I + R <= Lambda/mu.")
    return Conditions(node, tuple(inequalities), " and ".join(words))


def _chain(model: Model, item: Node, text: str) -> Iterator[tuple[sp.Expr, str, sp.Expr]]:
    """Each two neighbours in a chain such as 0 < p < 1, with the sign between them."""
    for command, sign in _LATEX_SIGNS.items():
        text = re.sub(rf"\\{command}(?![A-Za-z])", sign, text)
    pieces = [piece.strip() for piece in re.split(_COMPARISON, text)]
    if len(pieces) < 3 or not all(pieces) or re.search(r"!|\\neq?\b|\s(or|atau)\s", text):
        raise item.error(
            f"{quote(item.typed)} is not read as a condition. Compare two formulas with <, <=, >, "
            ">= or =, as in R0 > 1, and join several with 'and'."
        )
    sides = []
    for side in pieces[::2]:
        typed = f"${side}$" if is_latex(item.typed) else side
        sides.append(read_general_formula(model, replace(item, value=typed)))
    signs = [_SIGNS.get(sign, sign) for sign in pieces[1::2]]
    return zip(sides, signs, sides[1:], strict=False)
