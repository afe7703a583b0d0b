"""Write a model as SBML Level 3. States get rate rules, and interventions become events."""

import json
from collections.abc import Mapping
from typing import Any
from xml.sax.saxutils import escape

import sympy as sp

from hepnb.files.sbml.document import ANNOTATION
from hepnb.files.sbml.library import sbml
from hepnb.files.sbml.to_mathml import is_short_decimal, to_tree
from hepnb.modelling.errors import InputError, quote
from hepnb.modelling.formulas import TIME
from hepnb.modelling.interventions import Intervention, exact_time
from hepnb.modelling.model import Model
from hepnb.modelling.names import unused_name
from hepnb.modelling.scenario import Scenario


def write_sbml(scenario: Scenario, extras: Mapping[str, Any]) -> str:
    """The text of an SBML file. What SBML has no place for, the `extras`, is in an annotation."""
    model = scenario.model
    for name in model.names:
        if not name.isascii():
            raise InputError(f"{model.path}: SBML cannot hold the name {quote(name)}. Use A–Z.")
    if scenario.starts_endemic:  # Other programs start from the numbers.
        initial = scenario.as_parameters()["initial"]
        extras = {**extras, "initial": initial, "endemic_point": scenario.initial}
    document = sbml.SBMLDocument(3, 2)
    out = _set(document.createModel(), Name=model.name)
    out.setAnnotation(f'<extras xmlns="{ANNOTATION}">{escape(json.dumps(extras))}</extras>')
    _add_parameters(out, scenario)
    _add_states(out, scenario)
    for position, step in enumerate(scenario.interventions):
        _add_event(out, step, position, model)
    return str(sbml.writeSBMLToString(document))


def _add_parameters(out: Any, scenario: Scenario) -> None:
    model = scenario.model
    for symbol in model.parameters:
        is_changed = any(symbol.name in step.values for step in scenario.interventions)
        value = float(scenario.exact[symbol]) if symbol in scenario.exact else None
        _declare(out.createParameter(), model, symbol, Constant=not is_changed, Value=value)
    for name, formula in scenario.computed.items():
        # An endemic start is written as numbers, from which the formula would give another value.
        if not (scenario.starts_endemic and formula.has(*model.states)):
            _set(out.createInitialAssignment(), Symbol=name, Math=to_tree(formula))
    for symbol, formula in model.definitions.items():
        _declare(out.createParameter(), model, symbol, Constant=False)
        _set(out.createAssignmentRule(), Variable=symbol.name, Math=to_tree(formula))


def _add_states(out: Any, scenario: Scenario) -> None:
    model = scenario.model
    place = unused_name("population", model.names)
    _set(out.createCompartment(), Id=place, Size=1, SpatialDimensions=3, Constant=True)
    amounts = {} if scenario.missing else scenario.initial
    starts = {} if scenario.starts_endemic else scenario.start | scenario.tied
    for state, rate in model.equations.items():
        _declare(
            out.createSpecies(),
            model,
            state,
            Compartment=place,
            InitialAmount=amounts.get(state.name),
            HasOnlySubstanceUnits=True,
            BoundaryCondition=False,
            Constant=False,
        )
        _set(out.createRateRule(), Variable=state.name, Math=to_tree(rate))
        start = starts.get(state.name)
        if start is not None and (not amounts or not is_short_decimal(start)):
            _set(out.createInitialAssignment(), Symbol=state.name, Math=to_tree(start))


def _add_event(out: Any, step: Intervention, position: int, model: Model) -> None:
    """Events that fall together run by priority, and each sees what the one before it left."""
    event = _set(out.createEvent(), UseValuesFromTriggerTime=False)
    _set(event.createPriority(), Math=to_tree(sp.Integer(-position)))
    changes = step.values | step.states
    due = sp.Rational(exact_time(step.at))
    if step.every is not None:  # A counter moves the trigger to the next time.
        count = sp.Symbol(unused_name(f"repeats_{position + 1}", model.names))
        _set(out.createParameter(), Id=count.name, Value=0, Constant=False)
        due += count * sp.Rational(exact_time(step.every))
        changes[count.name] = count + 1
    _set(event.createTrigger(), Math=to_tree(sp.Ge(TIME, due)), InitialValue=False, Persistent=True)
    for name, formula in changes.items():
        _set(event.createEventAssignment(), Variable=name, Math=to_tree(formula))


def _declare(element: Any, model: Model, symbol: sp.Symbol, **settings: Any) -> None:
    _set(element, Id=symbol.name, Name=model.label(symbol).meaning or None, **settings)


def _set(element: Any, **settings: Any) -> Any:
    """libsbml reports a refused setting by a return code, which must not pass unseen."""
    for key, value in settings.items():
        if value is not None and getattr(element, f"set{key}")(value):
            raise InputError(
                f"SBML does not accept {quote(value)} as the {key} of a {element.getElementName()}."
            )
    return element
