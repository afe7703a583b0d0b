"""Read one entry under `printed`: a number with its digits, or a formula in the model's names."""

import re
from dataclasses import replace

import sympy as sp

from hepnb.audit.case import R0, at_disease_free
from hepnb.files.formula_text import PI, read_formula
from hepnb.files.numbers import read_printed_number
from hepnb.modelling.entries import Node
from hepnb.modelling.errors import one_of
from hepnb.modelling.model import Model
from hepnb.modelling.number import Number


def read_entry(model: Model, node: Node) -> Number | sp.Expr:
    """A formula may also use R0, S0 for S without disease, and S_star or S_bar for S itself."""
    # A sign that is printed after the entry, as in "-mu < 0", is dropped.
    node = replace(node, value=re.sub(r"[<>] *0 *(?=\$?$)", "", node.read(str)))
    if number := read_printed_number(node):
        return number
    extra = {n: meaning for n, meaning in _extra_names(model).items() if n not in model.names}
    known, states = [*model.names, *extra], [state.name for state in model.states]

    def read(text: str) -> sp.Expr:
        text = model.shorthand.with_dollars(text)
        formula, meanings = read_formula(text, known, states, model.shorthand), {}
        for symbol in sorted(formula.free_symbols, key=str):
            if symbol.name in extra:
                meanings[symbol] = extra[symbol.name]
            elif symbol == PI and PI.name not in model.names:
                meanings[symbol] = sp.pi
            else:
                name = one_of(model.names, "name")(model.own_name(symbol.name))
                meanings[symbol] = model.spell_out(sp.Symbol(name))
        return formula.xreplace(meanings)

    return node.read(read)


def _extra_names(model: Model) -> dict[str, sp.Expr]:
    without_disease = {state: at_disease_free(state) for state in model.states}
    names = {}
    for symbol in (*model.states, *model.definitions):
        meaning = model.spell_out(symbol)
        if meaning.free_symbols & without_disease.keys():
            names[f"{symbol}_star"] = names[f"{symbol}_bar"] = meaning
            names[f"{symbol}0"] = names[f"{symbol}_0"] = meaning.xreplace(without_disease)
    return names | {"R0": R0, "R_0": R0}


def in_words(point: str) -> str:
    """A kind of point as a note names it, such as "the disease-free point"."""
    return f"the {point.replace('_', '-')} point"
