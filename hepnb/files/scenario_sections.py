"""Read the sections that give a scenario its numbers: values, start, horizon and interventions."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

import sympy as sp

from hepnb.files.model_file import SCENARIO_KEYS
from hepnb.files.model_names import (
    parameter_reader,
    read_number_or_formula,
    read_state,
    without_zero_time,
)
from hepnb.files.numbers import read_number, refuse_percent_change
from hepnb.files.numerals import refuse_thousands_dots
from hepnb.files.parameter_values import reading_warnings, refuse_typos, with_values
from hepnb.files.scenario_files import find_scenario, read_layers
from hepnb.modelling.errors import InputError, quote
from hepnb.modelling.file_entry import Node
from hepnb.modelling.formulas import TIME
from hepnb.modelling.interventions import Intervention, refuse_too_many
from hepnb.modelling.model import Model
from hepnb.modelling.scenario import Scenario, in_parameters


def changed_by(scenario: Scenario, sections: Mapping[str, Node]) -> Scenario:
    """The scenario with the five sections of a scenario file applied. Other keys are ignored."""
    parent = sections.get("scenario")
    if parent is None or parent.value is None:
        return with_sections(scenario, [sections])
    path = parent.read(partial(find_scenario, scenario.model))
    empty, layers = read_layers(scenario.model, path)
    return with_sections(empty, [*layers, sections])


def with_sections(scenario: Scenario, layers: Sequence[Mapping[str, Node]]) -> Scenario:
    """The scenario with the sections of each file applied in turn, and the result checked."""
    for layer in layers:
        sections = {key: layer.get(key, Node(None, "scenario", key)) for key in SCENARIO_KEYS}
        refuse_thousands_dots(list(sections.values()))
        scenario = _with_initial(with_values(scenario, sections), sections["initial"])
        scenario = scenario.with_computed_values(sections["values"])
        scenario = _with_timing(scenario, sections["t_end"], sections["interventions"])
    refuse_typos(scenario)
    refuse_too_many(scenario.interventions, scenario.t_end or 0.0)
    return replace(scenario.checked(), warnings=reading_warnings(scenario))


def _with_initial(scenario: Scenario, section: Node) -> Scenario:
    if not section.value:
        return scenario
    is_endemic, changes = _read_initial(scenario.model, section)
    states, computed = scenario.model.states, scenario.computed
    written = scenario.start | scenario.tied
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
    steps = tuple(_read_intervention(node, scenario.model) for node in plan.items())
    return replace(scenario, t_end=t_end, interventions=steps or scenario.interventions)


def _read_intervention(node: Node, model: Model) -> Intervention:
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
        return model.spell_out(entry.read(partial(read_number_or_formula, model)))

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


def _read_initial(model: Model, section: Node) -> tuple[bool, dict[str, sp.Expr]]:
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
        formula = read_number_or_formula(model, without_zero_time(text))
        if formula.is_negative:
            raise InputError(f"the initial state {quote(text)} is negative. Make it zero or more.")
        return model.spell_out(formula).xreplace({TIME: sp.S.Zero})

    entries = section.entries(partial(read_state, model))
    for name, node in entries.items():
        refuse_percent_change(node, name)
    return is_endemic, {name: node.read(read_size) for name, node in entries.items()}
