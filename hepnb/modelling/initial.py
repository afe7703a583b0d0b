"""Read the `initial` section: sizes, formulas, or the word `endemic`."""

import re

import sympy as sp

from hepnb.modelling.errors import InputError, quote
from hepnb.modelling.formulas import TIME, write_formula
from hepnb.modelling.grammar import FUNCTIONS
from hepnb.modelling.model import Model
from hepnb.modelling.model_file import in_order
from hepnb.modelling.numbers import read_number_or_formula, refuse_percent_change
from hepnb.modelling.yaml_tree import Node

_AT_ZERO = re.compile(r"(\\?[\w{}]+)\s*\(\s*0\s*\)")


def read_initial(model: Model, section: Node) -> tuple[bool, dict[str, sp.Expr]]:
    """Whether the section asks for the endemic point, and its formula for each state."""
    if isinstance(section.value, str):
        if section.text().lower() not in ("endemic", "endemik"):
            raise section.error(
                f"{quote(section.value)} is no initial state. Write 'endemic', or 'name: value' "
                "pairs with a space after each colon."
            )
        return True, {}
    is_endemic = list(section.entries()) == ["endemic"] and "endemic" not in model.names
    if is_endemic:
        section = section.entries()["endemic"]

    def read_size(text: str) -> sp.Expr:
        formula = read_number_or_formula(without_zero_time(text), model.read_formula)
        if formula.is_negative:
            raise InputError(f"the initial state {quote(text)} is negative. Make it zero or more.")
        return model.spell_out(formula).xreplace({TIME: sp.S.Zero})

    entries = section.entries(model.read_state)
    for name, node in entries.items():
        refuse_percent_change(node, name)
    return is_endemic, {name: node.read(read_size) for name, node in entries.items()}


def without_zero_time(text: str) -> str:
    """I(0) becomes I, but exp(0) stays."""

    def name(call: re.Match[str]) -> str:
        return call[0] if call[1].lstrip("\\").lower() in FUNCTIONS else call[1]

    return _AT_ZERO.sub(name, text)


def write_at_zero_time(formula: sp.Expr) -> str:
    """The text S(0) + I(0) for the formula S + I."""
    marked = {symbol: sp.Symbol(f"{symbol}(0)") for symbol in formula.free_symbols}
    return write_formula(formula.xreplace(marked))


def in_parameters(written: dict[str, sp.Expr], place: Node) -> dict[str, sp.Expr]:
    """The initial state with each mention of another state written out."""
    formulas = {sp.Symbol(name): formula for name, formula in written.items()}
    for state, formula in formulas.items():
        if formula.has(state):
            raise place.error(
                f"the size of {state} depends on itself, perhaps through a definition of the "
                "total. Give the total as a value, such as N0, and use that."
            )
    resolved: dict[sp.Symbol, sp.Expr] = {}
    for state, formula in in_order(formulas, dict.fromkeys(formulas, place), "sizes").items():
        resolved[state] = formula.xreplace(resolved)
    return {name: resolved[sp.Symbol(name)] for name in written}
