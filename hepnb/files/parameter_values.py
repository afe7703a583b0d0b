"""Read the `values` section, and explain a value that is missing or left over."""

import re
from collections.abc import Mapping
from dataclasses import replace
from functools import partial

import sympy as sp

from hepnb.files.model_file import names_used
from hepnb.files.model_names import parameter_reader, read_model_formula, without_zero_time
from hepnb.files.numbers import may_be_range, refuse_percent_change
from hepnb.files.pi_constant import read_number_with_pi
from hepnb.files.symbol_names import read_name
from hepnb.modelling.errors import ALL_NAMES, InputError, combined_error, nearest, quote
from hepnb.modelling.file_entry import Node
from hepnb.modelling.formulas import TIME
from hepnb.modelling.model import Model
from hepnb.modelling.names import GREEK
from hepnb.modelling.scenario import Scenario


def with_values(scenario: Scenario, sections: Mapping[str, Node]) -> Scenario:
    """The scenario with the `values` of one more file.

    The first table may hold more than the equations use, as a paper's table often does. A later
    one changes it, so an unknown name there is a typo that would leave the old value in force.
    A value that only the scenario's own formulas use is added to the model's parameters.
    """
    model, table, computed = scenario.model, dict(scenario.table), dict(scenario.computed)
    given, written = {}, sections["values"].entries()
    for key, node in written.items():
        if name := _unknown_name(model, key):
            given[name] = node
        elif key not in model.names and model.own_name(key) in written.keys() - {key}:
            given[key] = node  # S0 beside S_0 is a second name, if a formula uses it.
    unused = scenario.unused if table else scenario.unused | given
    needed: dict[str, Node] = {}
    for key in ("values", "initial", "interventions"):
        needed.update(names_used(sections[key], unused | given, model.shorthand))
    if needed:
        parameters = (*model.parameters, *map(sp.Symbol, needed))
        model = replace(model, parameters=parameters, first_use=model.first_use | needed)
        unused = {name: node for name, node in unused.items() if name not in needed}

    read_parameter = parameter_reader(model, "initial")

    def read_key(key: str) -> str:
        name = _unknown_name(model, key)
        return name if name in unused else read_parameter(key)

    for name, node in sections["values"].entries(read_key).items():
        # A first value changes nothing, so there -2% can only be a number, such as a growth rate.
        if name in table and node.text() != table[name].text:
            refuse_percent_change(node, name)
        unmarked = node.read(without_zero_time)
        if unmarked == node.value:
            table[name] = read_number_with_pi(model, node)
            computed.pop(name, None)
        else:  # The value is computed from the start, as S(0) + I(0) is.
            formula = replace(node, value=unmarked).read(partial(read_model_formula, model))
            computed[name] = model.spell_out(formula).xreplace({TIME: sp.S.Zero})
    return replace(scenario, model=model, table=table, computed=computed, unused=unused)


def _unknown_name(model: Model, key: str) -> str:
    """The name in a key if the model has no such name, and otherwise nothing."""
    try:
        name = model.own_name(read_name(key))
    except InputError:
        return ""
    return "" if name in (*model.names, "t") else name


def refuse_typos(scenario: Scenario) -> None:
    """Refuse a misspelt value, and products run together if they are all that lacks a value."""
    model, missing, unused = scenario.model, scenario.missing, scenario.unused
    products = _possible_products(model, missing, {*model.names, *unused} - set(missing))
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
        raise combined_error(problems)


def reading_warnings(scenario: Scenario) -> list[str]:
    """The doubts that came up while the files were read."""
    model = scenario.model
    warnings, known = list(model.warnings), {*model.names, *scenario.unused, *GREEK}
    warnings += map(str, _possible_products(model, scenario.missing, known).values())
    for name, node in scenario.unused.items():
        warnings.append(_unused_value_warning(model, name, node))
    for name, number in scenario.table.items():
        if number.value < 0 and "%" in number.text:
            warnings.append(
                f"{name}: {quote(number.text)} is read as the negative number "
                f"{float(number):g}, and not as a change."
            )
        if number.digits is None and may_be_range(number.text):
            warnings.append(
                f"{name}: {quote(number.text)} is read as a difference. "
                "If it is a range, give one value from it."
            )
    return warnings


def _possible_products(model: Model, missing: list[str], known: set[str]) -> dict[str, InputError]:
    """A message for each name without a value that may be known names run together, as βSI is."""
    products = {}
    for name in missing:
        factors = _as_product(name, known)
        if factors and not set(model.names).isdisjoint(factors) and name not in model.labels:
            products[name] = model.first_use[name].error(
                f"{quote(name)} has no value. If it is a product, write {'*'.join(factors)}; "
                "if it is one name, give it a value.",
                [ALL_NAMES],
            )
    return products


def _as_product(name: str, known: set[str]) -> list[str] | None:
    """Known names that run together into `name`, as beta, S and I do into betaSI."""
    factors_up_to: dict[int, list[str]] = {0: []}
    for end in range(1, len(name) + 1):
        for start in sorted(factors_up_to):
            factor = name[start:end]
            if factor in known and factor != name:
                factors_up_to[end] = [*factors_up_to[start], factor]
                break
    return factors_up_to.get(len(name))


def _unused_value_warning(model: Model, name: str, node: Node) -> str:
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
