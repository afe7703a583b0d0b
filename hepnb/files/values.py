"""Read the `values` section, and explain a value that is missing or left over."""

import re
from collections.abc import Mapping
from dataclasses import replace
from functools import partial

import sympy as sp

from hepnb.files.grammar import FUNCTIONS
from hepnb.files.model_file import names_used
from hepnb.files.model_names import parameter_reader, read_model_formula
from hepnb.files.numbers import read_number, refuse_percent_change
from hepnb.files.symbol_names import as_product, read_name
from hepnb.files.typography import tidy
from hepnb.modelling.entries import Node
from hepnb.modelling.errors import ALL_NAMES, InputError, nearest, quote, together
from hepnb.modelling.formulas import TIME
from hepnb.modelling.model import Model
from hepnb.modelling.number import Number

_AT_ZERO = re.compile(r"(\\?[\w{}]+)\s*\(\s*0\s*\)")


def read_values(
    model: Model, sections: Mapping[str, Node], table: dict[str, Number], unused: dict[str, Node]
) -> tuple[Model, dict[str, Number | sp.Expr], dict[str, Node]]:
    """The model, the new values and the unused entries, for one more file's `values`.

    The first table may hold more than the equations use, as a paper's table often does. A later
    one changes it, so an unknown name there is a slip that would leave the old value in force.
    A value that only the scenario's own formulas use is added to the model's parameters.
    """
    given, written = {}, sections["values"].entries()
    for key, node in written.items():
        if name := _spare_name(model, key):
            given[name] = node
        elif key not in model.names and model.own_name(key) in written.keys() - {key}:
            given[key] = node  # S0 beside S_0 is a second name, if a formula uses it
    unused = dict(unused)
    if not table:
        unused |= given
    needed: dict[str, Node] = {}
    for key in ("values", "initial", "interventions"):
        needed.update(names_used(sections[key], unused | given, model.shorthand))
    if needed:
        parameters = (*model.parameters, *map(sp.Symbol, needed))
        model = replace(model, parameters=parameters, first_use=model.first_use | needed)
        unused = {name: node for name, node in unused.items() if name not in needed}

    read_parameter = parameter_reader(model, "initial")

    def read_key(key: str) -> str:
        name = _spare_name(model, key)
        return name if name in unused else read_parameter(key)

    entries = sections["values"].entries(read_key)
    changes = {}
    for name, node in entries.items():
        # A first value changes nothing, so there -2% can only be a number, such as a growth rate.
        if name in table and node.text() != table[name].text:
            refuse_percent_change(node, name)
        changes[name] = _read_value(model, node)
    return model, changes, unused


def _spare_name(model: Model, key: str) -> str:
    """The name in a key if the model has no such name, and otherwise nothing."""
    try:
        name = model.own_name(read_name(key))
    except InputError:
        return ""
    return "" if name in (*model.names, "t") else name


def _read_value(model: Model, node: Node) -> Number | sp.Expr:
    """A number, or a formula such as S(0) + I(0). A number's pi is π, unless that is in doubt."""
    unmarked = node.read(without_zero_time)
    if unmarked != node.value:
        formula = replace(node, value=unmarked).read(partial(read_model_formula, model))
        return model.spell_out(formula).xreplace({TIME: sp.S.Zero})
    number = node.read(read_number)
    plain = tidy(number.text).replace("π", "pi")
    if "pi" in model.names and "pi" in plain and not re.search(r"2\W*pi", plain):
        raise node.error(
            f"'pi' in {quote(number.text)} may be π or the model's own. Write 3.14159 for π; "
            "a formula with names belongs under definitions."
        )
    return number


def refuse_typos(model: Model, missing: list[str], unused: dict[str, Node]) -> None:
    """Refuse a misspelt value, and products run together if they are all that lacks a value."""
    products = possible_products(model, missing, {*model.names, *unused} - set(missing))
    problems, others = [], [name for name in missing if name not in products]
    for name, node in unused.items():
        if meant := nearest(name, others):
            cause = InputError(f"unknown parameter {quote(name)}. Did you mean {quote(meant)}?")
            cause.unknown_name = name
            problems.append(node.error(cause, [ALL_NAMES]))
            others.remove(meant)
    if not others:
        problems += products.values()
    if problems:
        raise together(problems)


def possible_products(model: Model, missing: list[str], known: set[str]) -> dict[str, InputError]:
    """A message for each name without a value that may be known names run together, as βSI is."""
    products = {}
    for name in missing:
        factors = as_product(name, known)
        if factors and not set(model.names).isdisjoint(factors) and name not in model.labels:
            products[name] = model.first_use[name].error(
                f"{quote(name)} has no value. If it is a product, write {'*'.join(factors)}; "
                "if it is one name, give it a value.",
                [ALL_NAMES],
            )
    return products


def unused_value_warning(model: Model, name: str, node: Node) -> str:
    """A sentence on a value that no formula uses, with its likeliest cause."""
    state = re.sub("_?0$", "", name)
    meant = nearest(name, [parameter.name for parameter in model.parameters])
    if state in map(str, model.states):
        advice = f"If it is the start of {state}, put it under initial."
    elif meant:
        advice = f"Did you mean {quote(meant)}, here or in an equation?"
    else:
        advice = "Check whether an equation lacks a term, or else remove the value."
    return str(node.error(f"no equation uses {quote(name)}. {advice}"))


def without_zero_time(text: str) -> str:
    """I(0) becomes I, but exp(0) stays."""

    def name(call: re.Match[str]) -> str:
        return call[0] if call[1].lstrip("\\").lower() in FUNCTIONS else call[1]

    return _AT_ZERO.sub(name, text)
