"""What a paper may take for granted beside one table, and so is no error there."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

import sympy as sp

from hepnb.audit.comparison import Interpretation
from hepnb.modelling.errors import InputError
from hepnb.modelling.number import Number
from hepnb.modelling.scenario import Scenario

FEWEST_DIGITS = 2  # before the zeros of a whole number; 400 for 366 would excuse too much


def in_context(
    interpretation: Interpretation, scenario: Scenario, population: sp.Expr
) -> Iterator[Interpretation]:
    """The same reading, with one thing taken for granted, and a note that says which."""
    if short := _without_final_zeros(interpretation.printed, interpretation.derived):
        note = f"{interpretation.note} Its final zeros are taken as rounding."
        yield replace(interpretation, printed=short, note=note.strip())
    if not isinstance(interpretation.derived, sp.Expr):
        return
    given, sentence = _population_sizes(scenario, population)
    printed, derived = (
        interpretation.printed.xreplace(given),
        interpretation.derived.xreplace(given),
    )
    if given and derived != 0 and not sp.Tuple(printed, derived).has(sp.nan, sp.zoo):
        note = f"{interpretation.note} {sentence}".strip()
        yield replace(interpretation, printed=printed, derived=derived, note=note)


def _without_final_zeros(printed: Any, computed: Any) -> Number | None:
    """13200 as 1.32e4, if the computed number rounds to that."""
    if not isinstance(printed, Number) or not printed.digits or printed.step != 1:
        return None
    digits = printed.digits.normalize()
    short = replace(printed, digits=digits)
    is_near = abs(computed - float(printed)) <= short.step / 2
    return short if is_near and len(digits.as_tuple().digits) >= FEWEST_DIGITS else None


def _population_sizes(scenario: Scenario, total: sp.Expr) -> tuple[dict[sp.Symbol, sp.Expr], str]:
    """Parameters such as N whose value is the size of the disease-free population."""
    sizes = {}
    for parameter in scenario.model.parameters:
        names_a_size = parameter.name.startswith("N") or total == parameter
        if not names_a_size or scenario.at(total - parameter) != 0:
            continue
        if not total.has(parameter):
            sizes[parameter] = total
        elif scenario.exact[parameter] == 1:
            sizes[parameter] = sp.S.One
    names = " and ".join(map(str, sizes))
    return sizes, f"{names} is taken as the whole population, which it is here."


def values_after_interventions(scenario: Scenario) -> Iterator[Scenario]:
    """The scenario with the values that hold after each intervention that sets them only once."""
    now = scenario
    for step in sorted(scenario.interventions, key=lambda step: step.at):
        values = {name: now.at(formula) for name, formula in step.values.items()}
        if values and not step.every and all(value.is_number for value in values.values()):
            with suppress(InputError):  # these values would make an initial state negative
                now = replace(now.with_numbers(values), interventions=())
                yield now


def agree_by_chance(scenario: Scenario, printed: Any, derived: Any) -> bool:
    """Are two different formulas equal at the table's values, as where two rates are?"""
    if not isinstance(derived, sp.Expr):
        return False
    return bool(scenario.at(printed - derived) == 0 != scenario.at(derived))
