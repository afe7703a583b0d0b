"""Read the sections that give a scenario its numbers: values, start, horizon and interventions."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

import sympy as sp

from hepnb.files.model_file import SCENARIO_KEYS
from hepnb.files.model_names import parameter_reader, read_model_formula, read_state
from hepnb.files.numbers import (
    may_be_range,
    read_number,
    read_number_or_formula,
    refuse_percent_change,
    refuse_thousands_dots,
)
from hepnb.files.scenario_files import find_scenario, read_layers
from hepnb.files.values import (
    possible_products,
    read_values,
    refuse_typos,
    unused_value_warning,
    without_zero_time,
)
from hepnb.modelling.entries import Node
from hepnb.modelling.errors import InputError, quote
from hepnb.modelling.formulas import TIME
from hepnb.modelling.interventions import (
    Intervention,
    refuse_too_many,
)
from hepnb.modelling.model import Model
from hepnb.modelling.names import GREEK
from hepnb.modelling.number import Number
from hepnb.modelling.scenario import Scenario, in_parameters


def changed_by(scenario: Scenario, sections: Mapping[str, Node]) -> Scenario:
    """The scenario under the five keys of a scenario file. Any other key is passed over."""
    own = {key: sections.get(key, Node(None, "scenario", key)) for key in SCENARIO_KEYS}
    if own["scenario"].value is None:
        return with_sections(scenario, [own])
    path = own["scenario"].read(partial(find_scenario, scenario.model))
    layers = read_layers(scenario.model, path)
    empty = Scenario(scenario.model, layers.name, layers.title)
    return with_sections(empty, [*layers.sections, own])


def with_sections(scenario: Scenario, layers: Sequence[Mapping[str, Node]]) -> Scenario:
    """The scenario under the sections of each file in turn, with the result checked."""
    for sections in layers:
        refuse_thousands_dots([sections[key] for key in SCENARIO_KEYS])
        scenario = _with_initial(_with_values(scenario, sections), sections["initial"])
        scenario = scenario.with_computed_values(sections["values"])
        scenario = _with_timing(scenario, sections["t_end"], sections["interventions"])
    refuse_typos(scenario.model, scenario.missing, scenario.unused)
    refuse_too_many(scenario.interventions, scenario.t_end or 0.0)
    return replace(scenario.checked(), warnings=_warnings(scenario))


def _with_values(scenario: Scenario, sections: Mapping[str, Node]) -> Scenario:
    model, changes, unused = read_values(scenario.model, sections, scenario.table, scenario.unused)
    table, computed = dict(scenario.table), dict(scenario.computed)
    for name, value in changes.items():
        if isinstance(value, Number):
            table[name] = value
            computed.pop(name, None)
        else:
            computed[name] = value
    return replace(scenario, model=model, table=table, computed=computed, unused=unused)


def _with_initial(scenario: Scenario, section: Node) -> Scenario:
    if not section.value:
        return scenario
    is_endemic, changes = read_initial(scenario.model, section)
    states, written, computed = (
        scenario.model.states,
        scenario.start | scenario.tied,
        scenario.computed,
    )
    if scenario.starts_endemic and not is_endemic and len(changes) < len(states):
        computed = {}  # The point is an equilibrium only at the values that it was found for.
        written = {name: sp.Rational(repr(float(x))) for name, x in scenario.initial.items()}
    written |= changes
    return replace(
        scenario,
        start=in_parameters(written, section),
        tied={name: size for name, size in written.items() if size.has(*states)},
        computed=computed,
        starts_endemic=is_endemic,
        start_place=section,
    )


def _with_timing(scenario: Scenario, horizon: Node, plan: Node) -> Scenario:
    t_end = scenario.t_end
    if horizon.value is not None:
        refuse_percent_change(horizon, "t_end")
        t_end = float(horizon.read(read_number))
        if t_end <= 0:
            raise horizon.error("the horizon must be positive. Give a time after 0.")
    steps = tuple(read_intervention(node, scenario.model) for node in plan.items())
    return replace(scenario, t_end=t_end, interventions=steps or scenario.interventions)


def _warnings(scenario: Scenario) -> list[str]:
    """The doubts that came up while the files were read."""
    model = scenario.model
    warnings, known = list(model.warnings), {*model.names, *scenario.unused, *GREEK}
    warnings += map(str, possible_products(model, scenario.missing, known).values())
    for name, node in scenario.unused.items():
        warnings.append(unused_value_warning(model, name, node))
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


def read_intervention(node: Node, model: Model) -> Intervention:
    """One entry under `interventions`."""
    fields = node.fields("at", "every", "values", "states")
    at = float(fields["at"].read(read_number))
    if at < 0:
        raise fields["at"].error("runs start at t = 0. Give a time of 0 or later.")
    every = None
    if "every" in node.entries():
        every = float(fields["every"].read(read_number))
        if every <= 0:
            raise fields["every"].error("the time between repeats must be positive.")

    def read_change(name: str, entry: Node) -> sp.Expr:
        refuse_percent_change(entry, name, takes_formula=True)
        formula = entry.read(
            lambda text: read_number_or_formula(text, partial(read_model_formula, model))
        )
        return model.spell_out(formula)

    values = {}
    for name, entry in fields["values"].entries(parameter_reader(model, "states")).items():
        values[name] = read_change(name, entry)
    states = {}
    for name, entry in fields["states"].entries(partial(read_state, model)).items():
        states[name] = read_change(name, entry)
        if states[name].is_negative:
            raise entry.error(f"{quote(entry.value)} is negative. Make the state zero or more.")
    if not values and not states:
        raise node.error("this intervention changes nothing. Give it 'values' or 'states'.")
    return Intervention(at, every, values, states, node)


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
        formula = read_number_or_formula(
            without_zero_time(text), partial(read_model_formula, model)
        )
        if formula.is_negative:
            raise InputError(f"the initial state {quote(text)} is negative. Make it zero or more.")
        return model.spell_out(formula).xreplace({TIME: sp.S.Zero})

    entries = section.entries(partial(read_state, model))
    for name, node in entries.items():
        refuse_percent_change(node, name)
    return is_endemic, {name: node.read(read_size) for name, node in entries.items()}
