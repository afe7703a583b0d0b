"""Write a model, with its numbers, in the other file format."""

from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from pathlib import Path
from typing import Any

import sympy as sp

from hepnb.files.latex import from_latex
from hepnb.files.loading import SBML_SUFFIXES, load_scenario
from hepnb.files.numerals import read_numeral, shows_decimal_comma
from hepnb.files.text_files import write_file
from hepnb.files.yaml_tree import write_yaml
from hepnb.modelling.errors import InputError
from hepnb.modelling.file_entry import Node
from hepnb.modelling.formulas import plain_value, write_formula
from hepnb.modelling.model import Model
from hepnb.modelling.number import Number
from hepnb.modelling.scenario import Scenario


def convert_model(model: Model, numbers: Path | None, target: Path) -> None:
    """Write the model with the scenario file `numbers`, or else with its own numbers.

    The ending of the target chooses the format. An existing file is never replaced.
    """
    ending = target.suffix.lower()
    if ending not in (*SBML_SUFFIXES, ".yaml", ".yml"):
        raise InputError(f"{target}: the name must end in .xml or .yaml, to choose the format.")
    scenario = load_scenario(model, numbers)
    if ending in SBML_SUFFIXES:
        from hepnb.files.sbml.writer import write_sbml

        text = write_sbml(scenario, _without_empty(_extras(scenario)))
    else:
        text = write_yaml(_without_empty(_sections(scenario)))
    write_file(target, text, overwrite=False)


def _sections(scenario: Scenario) -> dict[str, Any]:
    """The sections of a YAML file for the model and its numbers."""
    model = scenario.model
    sections: dict[str, Any] = {"name": model.name}
    for key, formulas in (("equations", model.equations), ("definitions", model.definitions)):
        sections[key] = {name.name: write_formula(formula) for name, formula in formulas.items()}
    numbers, extras = scenario.as_parameters(), _extras(scenario)
    return sections | numbers | extras | {"values": numbers["values"] | extras["values"]}


def _extras(scenario: Scenario) -> dict[str, Any]:
    """What SBML has no place for, and what must keep the digits that it was typed with."""
    model = scenario.model
    typed = {
        name: number for name, number in scenario.table.items() if name not in scenario.computed
    }
    return {
        "values": {name: _as_typed(number) for name, number in typed.items()},
        "t_end": scenario.t_end,
        "infected": [state.name for state in model.infected],
        "new_infections": {s.name: write_formula(f) for s, f in model.new_infections.items()},
        "incidence": {route: write_formula(f) for route, f in model.incidence.items()},
        "symbols": _as_data(model.source["symbols"]),
        "printed": _as_data(_written_out(model, model.source["printed"])),
    }


def _as_typed(number: Number) -> int | float | str:
    """A Python number, unless it would lose a written digit, as 0.140 would."""
    value = plain_value(sp.Rational(number.value))
    if number.digits is None:
        # A value typed as 1/5 is exact, while 0.2 may have been rounded.
        is_fraction = isinstance(value, str) or "/" in number.text
        return write_formula(sp.Rational(number.value)) if is_fraction else value
    if not isinstance(value, str) and Decimal(repr(value)).compare_total(number.digits) == 0:
        return value
    return str(number.digits)


def _written_out(model: Model, node: Node) -> Node:
    """The printed results without the shorthand that only the old file declares."""
    with suppress(InputError):  # `hepnb check` reports a faulty formula, in either file.
        plain = model.shorthand.plain(node.typed, model.names)
        if plain != from_latex(node.typed, model.names):
            return replace(node, value=plain)
    return node.map_children(lambda child, _: _written_out(model, child))


def _as_data(node: Node) -> Any:
    """The node as data. A decimal comma becomes a point, as in the rest of the new file."""
    if isinstance(node.value, dict):
        return {key: _as_data(entry) for key, entry in node.value.items()}
    if isinstance(node.value, list):
        return [_as_data(item) for item in node.value]
    if shows_decimal_comma(node.typed) and (number := node.read(read_numeral)):
        return str(number.digits)
    return node.value


def _without_empty(sections: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in sections.items() if value}
