"""Read SBML into the tree of a model file. What cannot be represented is refused by name."""

import math
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import sympy as sp

from hepnb.files.numbers import read_number
from hepnb.files.sbml.document import open_sbml
from hepnb.files.sbml.events import EventReader, Firing
from hepnb.files.sbml.from_mathml import formula_from
from hepnb.files.sbml.library import sbml
from hepnb.files.sbml.quantities import Quantities
from hepnb.files.yaml_tree import wrap
from hepnb.modelling.errors import InputError
from hepnb.modelling.file_entry import Node
from hepnb.modelling.formulas import Formulas, names_needed, plain_value, write_formula
from hepnb.modelling.scenario import write_at_zero_time

EXTRAS = ("infected", "new_infections", "incidence", "symbols", "t_end", "printed")
# SBML holds 15 digits, so a larger relative change than this was made by another program. An exact
# comparison would take 1/70 for a changed value, and lose the fraction.
SBML_PRECISION = 1e-13


@dataclass
class _ModelSections:
    """What the file says, sorted into the sections of a model file."""

    equations: Formulas = field(default_factory=dict)
    definitions: Formulas = field(default_factory=dict)
    initial: Formulas = field(default_factory=dict)
    values: Formulas = field(default_factory=dict)
    # These values are computed at t = 0 from states and parameters.
    computed: Formulas = field(default_factory=dict)
    plan: list[Firing] = field(default_factory=list)


def read_sbml(path: Path) -> Node:
    """The tree that a YAML file of the same model would have."""
    document, extras = open_sbml(path)
    quantities = Quantities(document.getModel(), path)
    _refuse_other_kinds(quantities)
    try:
        system = _read_quantities(quantities)
        _read_events(quantities, system)
        system.values |= quantities.local_values
    except RecursionError:
        raise InputError(f"{path}: formulas refer to one another in a circle.") from None
    sections = _sections(quantities, system)
    _restore_values(sections, system, extras, quantities)
    _restore_endemic_start(sections, system, extras)
    return wrap(sections | {key: extras[key] for key in EXTRAS if key in extras}, str(path))


def _refuse_other_kinds(quantities: Quantities) -> None:
    for constraint in quantities.model.getListOfConstraints():
        quantities.refuse(constraint, "a constraint")
    for key, rule in (quantities.assigned | quantities.rules).items():
        if key not in quantities.items:
            quantities.refuse(rule, "an algebraic rule, or a rule for a stoichiometry", key)
        if key in quantities.rules and isinstance(quantities.items[key], sbml.Compartment):
            quantities.refuse(rule, "a compartment whose size follows a rule", key)


def _read_quantities(quantities: Quantities) -> _ModelSections:
    system, starts, written = _ModelSections(), {}, {}
    for key, item in quantities.items.items():
        name = quantities.symbol(key)
        with quantities.at(item):
            if quantities.is_state(key):
                system.equations[name] = quantities.equation(key)
                if start := quantities.start(key, keeps_names=True):
                    system.initial[name] = formula_from(start)
            elif key in quantities.rules:
                system.definitions[name] = quantities.equation(key)
            elif start := quantities.start(key):
                starts[name] = formula_from(start)
                written[name] = formula_from(quantities.start(key, keeps_names=True))

    # A parameter that starts from others is a definition, unless it or they change during a run.
    # Then it has a value of its own, which is computed from theirs at t = 0.
    changing = {*map(quantities.symbol, quantities.changed), *system.equations}
    for name, formula in written.items():
        if formula.free_symbols and changing.isdisjoint({name, *formula.free_symbols}):
            system.definitions[name] = formula
            continue
        if formula.free_symbols:
            system.computed[name] = formula
        if (value := starts[name].xreplace(starts)).is_number:
            system.values[name] = value
    return system


def _read_events(quantities: Quantities, system: _ModelSections) -> None:
    events = EventReader(quantities, system.definitions, system.values)
    system.plan = events.firings()
    # An intervention's time is a number. A constant that gave it must not be changed without it.
    for name in sorted(events.timing, key=str):
        system.definitions[name] = system.values.pop(name)
        system.computed.pop(name, None)


def _sections(quantities: Quantities, system: _ModelSections) -> dict[str, Any]:
    used = _used(system)
    meanings = {}
    for key, item in quantities.items.items():
        symbol = quantities.symbol(key)
        if item.getName() not in ("", key) and symbol in used:
            meanings[symbol.name] = {"meaning": item.getName()}
    plan = [_intervention(step, system, used) for step in system.plan]
    definitions = {
        name: formula
        for name, formula in system.definitions.items()
        if name in used or name.name in quantities.rules or formula.free_symbols
    }
    values = {name: _value(number) for name, number in system.values.items()}
    values |= {name: write_at_zero_time(formula) for name, formula in system.computed.items()}
    return {
        "name": quantities.model.getName() or quantities.model.getId() or None,
        "equations": {name.name: write_formula(f) for name, f in system.equations.items()},
        "definitions": {name.name: write_formula(f) for name, f in definitions.items()},
        "values": {name.name: value for name, value in values.items() if name in used},
        "initial": {name.name: _value(formula) for name, formula in system.initial.items()},
        "interventions": [entry for entry in plan if entry["values"] or entry["states"]],
        "symbols": meanings,
    }


def _used(system: _ModelSections) -> set[sp.Symbol]:
    """The states, and the names that a formula uses or that give such a name its value."""
    formulas = (*system.equations.values(), *system.definitions.values(), *system.initial.values())
    used = set(system.equations) | sp.Tuple(*formulas).free_symbols
    return names_needed(used, system.computed, *(step.changes for step in system.plan))


def _intervention(step: Firing, system: _ModelSections, used: set[sp.Symbol]) -> dict[str, Any]:
    entry: dict[str, Any] = {"at": _value(step.at), "values": {}, "states": {}}
    if step.every is not None:
        entry["every"] = _value(step.every)
    for name, formula in step.changes.items():
        if name in used:
            entry["states" if name in system.equations else "values"][name.name] = _value(formula)
    return entry


def _value(formula: sp.Expr) -> int | float | str:
    """A number is worked out, so that log(2) - 0.5 is never taken for a range."""
    if formula.is_number and not formula.is_Rational:
        return float(formula)
    return plain_value(formula)


def _restore_values(
    sections: dict[str, Any], system: _ModelSections, extras: dict[str, Any], quantities: Quantities
) -> None:
    """Take each value as it was typed, such as 1/70 or 0.140, unless it was changed since."""
    typed = wrap(extras.get("values", {}), str(quantities.path), "values")
    for name, node in typed.entries().items():
        stated = system.values.get(sp.Symbol(name))
        if name not in quantities.items:  # No formula uses it.
            sections["values"][name] = node.value
        elif stated is not None and sp.Symbol(name) not in system.computed:
            is_unchanged = _is_same(float(stated), float(node.read(read_number)))
            sections["values"][name] = node.value if is_unchanged else _value(stated)


def _restore_endemic_start(
    sections: dict[str, Any], system: _ModelSections, extras: dict[str, Any]
) -> None:
    """Start at the endemic point again, unless another program has changed the initial sizes."""
    point = extras.get("endemic_point", {})
    for state in system.equations:
        size, found = system.initial.get(state, sp.nan), point.get(state.name)
        if not (size.is_Rational and isinstance(found, float) and _is_same(float(size), found)):
            return
    sections["initial"] = extras.get("initial")


def _is_same(one: float, other: float) -> bool:
    return math.isclose(one, other, rel_tol=SBML_PRECISION)
