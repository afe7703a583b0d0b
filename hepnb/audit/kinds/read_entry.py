"""Read one entry under `printed`: a number with its digits, or a formula in the model's names."""

import re
from dataclasses import replace

import sympy as sp

from hepnb.algebra.polynomials import sorted_symbols
from hepnb.audit.case import R0, VARIABLE, at_disease_free, at_endemic
from hepnb.files.formula_text import PI, read_formula
from hepnb.files.latex import is_latex
from hepnb.files.numbers import read_printed_number
from hepnb.files.typography import EQUALS, split_outside_brackets
from hepnb.modelling.errors import InputError, listed, one_of
from hepnb.modelling.file_entry import Node
from hepnb.modelling.formulas import write_formula
from hepnb.modelling.model import Model
from hepnb.modelling.number import Number

read_point_name = one_of(("disease_free", "endemic"), "point")


def read_entry(
    model: Model, node: Node, is_general: bool = False, has_variable: bool = False
) -> Number | sp.Expr:
    """A formula may also use R0, S0 for S without disease, and S_star or S_bar.

    The last two are S itself, unless the formula `is_general`, which means that it is about any
    state. If it `has_variable`, then one name that the model lacks is read as that variable.
    """
    # A sign that is printed after the entry, as in "-mu < 0", is dropped.
    node = replace(node, value=re.sub(r"[<>] *0 *(?=\$?$)", "", node.read(str)))
    if number := read_printed_number(node):
        return number
    extra = {n: x for n, x in _extra_names(model, is_general).items() if n not in model.names}
    known, states = [*model.names, *extra], [state.name for state in model.states]

    def read(text: str) -> sp.Expr:
        text = model.shorthand.with_dollars(text)
        formula, meanings = read_formula(text, known, states, model.shorthand), {}
        symbols = sorted_symbols(formula)
        unknown = [x for x in symbols if x != PI and model.own_name(x.name) not in known]
        if has_variable and len(unknown) != 1:
            raise InputError(
                "the polynomial needs just one name that the model lacks, as its variable. "
                f"It has {listed(unknown or ['none'])}. If a parameter has its name, write x."
            )
        for symbol in symbols:
            if has_variable and symbol in unknown:
                meanings[symbol] = VARIABLE
            elif symbol.name in extra:
                meanings[symbol] = extra[symbol.name]
            elif symbol == PI and PI.name not in model.names:
                meanings[symbol] = sp.pi
            else:
                name = one_of(model.names, "name")(model.own_name(symbol.name))
                meanings[symbol] = model.spell_out(sp.Symbol(name))
        return formula.xreplace(meanings)

    return node.read(read)


def read_general_formula(model: Model, node: Node, has_variable: bool = False) -> sp.Expr:
    """A formula about any state, in which a number is exact."""
    return as_formula(read_entry(model, node, True, has_variable))


def as_formula(entry: Number | sp.Expr) -> sp.Expr:
    """An entry as a formula, even if it was read as a number with its digits."""
    return sp.Rational(entry.value) if isinstance(entry, Number) else entry


def right_side(node: Node) -> Node:
    """The formula in an entry such as L = … or … = 0, or in dL/dt = … ≤ 0."""
    text = re.sub(r"(?:[<=≤]=?|\\leq?) *0 *[.,]?(?=\$?$)", "", node.read(str).strip())
    last = split_outside_brackets(text, EQUALS)[-1].strip()
    return replace(node, value=f"${last}$" if is_latex(text) else last)


def _extra_names(model: Model, is_general: bool) -> dict[str, sp.Expr]:
    starred = {state: at_endemic(state) for state in model.states if is_general}
    without_disease = {state: at_disease_free(state) for state in model.states}
    names = {}
    for symbol in (*model.states, *model.definitions):
        meaning = model.spell_out(symbol)
        if meaning.free_symbols & without_disease.keys():
            names[f"{symbol}_star"] = names[f"{symbol}_bar"] = meaning.xreplace(starred)
            names[f"{symbol}0"] = names[f"{symbol}_0"] = meaning.xreplace(without_disease)
    return names | {"R0": R0, "R_0": R0}


def in_words(point: str) -> str:
    """A kind of point as a note names it, such as "the disease-free point"."""
    return f"the {point.replace('_', '-')} point"


def formula_in_words(model: Model, formula: sp.Expr) -> str:
    """A formula as a note writes it, with the paper's abbreviations."""
    text = write_formula(min(model.abbreviate(formula), formula, key=sp.count_ops))
    return text.replace(R0.name, "R₀").replace("#", "").replace("@", "").replace("**", "^")
