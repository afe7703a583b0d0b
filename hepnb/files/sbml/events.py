"""Turn SBML events into interventions, where time and constants alone say when they fire."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import sympy as sp

from hepnb.files.sbml.library import sbml
from hepnb.files.sbml.quantities import Quantities
from hepnb.modelling.errors import InputError
from hepnb.modelling.formulas import TIME

Formulas = dict[sp.Symbol, sp.Expr]


@dataclass(frozen=True)
class Firing:
    """An event at one time, or at that time and after each `every`."""

    at: sp.Rational
    every: sp.Rational | None
    changes: Formulas
    priority: sp.Expr
    sees_others: bool  # whether it sees the changes of events that fire at the same time
    event: Any


class Events:
    """Reads a model's events. `timing` collects the constants that say when they fire."""

    def __init__(self, quantities: Quantities, definitions: Formulas, values: Formulas) -> None:
        self.quantities, self.definitions, self.values = quantities, definitions, values
        changed = {sp.Symbol(quantities.own_name(key)) for key in quantities.changed}
        self.constants = {name: value for name, value in values.items() if name not in changed}
        self.timing: set[sp.Symbol] = set()

    def firings(self) -> list[Firing]:
        """All firings, in the order in which those that fall together take effect."""
        found = []
        for event in self.quantities.model.getListOfEvents():
            with self.quantities.at(event):
                found += self._firings_of(event)
        merged: list[Firing] = []
        for firing in sorted(found, key=lambda firing: -firing.priority):
            self._add_in_turn(firing, merged)
        return merged

    def _firings_of(self, event: Any) -> list[Firing]:
        changes = self._changes(event)
        trigger = event.getTrigger()
        if not changes or trigger is None:
            return []
        holds = self._with_constants(trigger.getMath())
        delay = self._constant(event.getDelay(), "delay")
        priority = self._constant(event.getPriority(), "priority")
        sees_others = not event.getUseValuesFromTriggerTime()
        if delay < 0:
            raise InputError("its delay is negative.")
        if delay and not sees_others:
            changes = self._as_at_trigger_time(changes, delay)

        if holds.free_symbols - {TIME}:
            first, every = self._repeats(event, holds, changes)
            if delay:
                self.quantities.refuse(event, "a repeating event with a delay")
            return [Firing(first, every, changes, priority, sees_others, event)]
        firings = []
        for begin, end in _spells(holds, held_before=trigger.getInitialValue()):
            is_cancelled = delay and not trigger.getPersistent() and end <= begin + delay
            if not is_cancelled:
                firings.append(Firing(begin + delay, None, changes, priority, sees_others, event))
        return firings

    def _changes(self, event: Any) -> Formulas:
        quantities, changes = self.quantities, {}
        for change in event.getListOfEventAssignments():
            key = change.getVariable()
            item = quantities.items.get(key)
            if item is None or isinstance(item, sbml.Compartment):
                quantities.refuse(event, "an event that changes a compartment or a stoichiometry")
            if key in quantities.rules and not quantities.is_state(key):
                quantities.refuse(event, "an event that changes what an assignment rule sets")
            changes[sp.Symbol(quantities.own_name(key))] = quantities.formula(change.getMath())
        return changes

    def _spelled_out(self, formula: sp.Expr) -> sp.Expr:
        for _ in self.definitions:  # as often as they can nest; a circle is reported later
            if formula.free_symbols.isdisjoint(self.definitions):
                break
            formula = formula.xreplace(self.definitions)
        return formula

    def _with_constants(self, math: Any) -> sp.Expr:
        formula = self._spelled_out(self.quantities.formula(math))
        self.timing |= formula.free_symbols & set(self.constants)
        return formula.xreplace(self.constants)

    def _constant(self, element: Any, what: str) -> sp.Expr:
        if element is None:
            return sp.S.Zero
        number = self._with_constants(element.getMath())
        if not (number.is_number and number.is_real):
            raise InputError(f"hepnb cannot represent an event whose {what} is not constant.")
        return number

    def _as_at_trigger_time(self, changes: Formulas, delay: sp.Expr) -> Formulas:
        earlier = {}
        for name, formula in changes.items():
            formula = self._spelled_out(formula)
            if formula.free_symbols - {TIME, *self.constants}:
                raise InputError(
                    "hepnb cannot represent a delayed event that assigns what was computed from "
                    "changing quantities before the delay."
                )
            earlier[name] = formula.xreplace({TIME: TIME - delay})
        return earlier

    def _repeats(self, event: Any, holds: sp.Expr, changes: Formulas) -> tuple[sp.Expr, sp.Expr]:
        """The first time and the period of an event that moves its own trigger on."""
        counter, *others = sorted(holds.free_symbols - {TIME}, key=str)
        comparison = holds.args[0].cond if isinstance(holds, sp.Piecewise) else sp.false
        is_own = counter in changes and counter in self.values and self._setters(counter) == 1
        is_inequality = comparison.is_Relational and not isinstance(comparison, sp.Eq | sp.Ne)
        if not others and is_own and is_inequality and comparison.has(TIME):
            due = _crossing(comparison)
            step = self._spelled_out(changes[counter])
            self.timing |= step.free_symbols & set(self.constants)
            step = step.xreplace(self.constants).xreplace({TIME: due})
            every = sp.expand(due.xreplace({counter: step}) - due)
            begins = holds.xreplace({counter: self.values[counter]})
            spells = list(_spells(begins, held_before=event.getTrigger().getInitialValue()))
            first = due.xreplace({counter: self.values[counter]})
            if every.is_number and every > 0 and spells == [(first, sp.oo)]:
                return first, every
        self.quantities.refuse(
            event, f"an event whose trigger depends on {counter}, which changes or has no value"
        )

    def _setters(self, name: sp.Symbol) -> int:
        return sum(
            name in self._changes(event) for event in self.quantities.model.getListOfEvents()
        )

    def _add_in_turn(self, firing: Firing, earlier: list[Firing]) -> None:
        """Interventions see what those before them did. An event that must not, joins them."""
        reads = self._spelled_out(sp.Tuple(*firing.changes.values())).free_symbols
        together = [other for other in earlier if _may_coincide(firing, other)]
        if firing.sees_others or all(reads.isdisjoint(other.changes) for other in together):
            earlier.append(firing)
            return
        other = together[0]
        if len(together) > 1 or (other.at, other.every) != (firing.at, firing.every):
            self.quantities.refuse(
                firing.event, "events that use the same earlier values at only some of their times"
            )
        earlier[earlier.index(other)] = replace(other, changes=other.changes | firing.changes)


def _spells(holds: sp.Expr, held_before: bool) -> Iterator[tuple[sp.Expr, sp.Expr]]:
    """Each time from 0 on at which a trigger turns true, with the time at which it turns false."""
    crossings = {_crossing(comparison) for comparison in holds.atoms(sp.Rel)}
    edges = sorted({sp.S.Zero, *(time for time in crossings if time > 0)})
    begin, held = None, held_before
    for edge, following in pairwise([*edges, edges[-1] + 1]):
        for probe in (edge, (edge + following) / 2):  # at the edge itself, and just after it
            now = holds.xreplace({TIME: probe}) != 0
            if now and not held:
                begin = edge
            if held and not now and begin is not None:
                yield begin, edge
            held = now
    if held and begin is not None:
        yield begin, sp.oo


def _crossing(comparison: sp.Rel) -> sp.Expr:
    """The time at which the two sides are equal."""
    difference = comparison.lhs - comparison.rhs
    slope = difference.diff(TIME)
    if difference.has(sp.Piecewise) or not slope.is_number or slope == 0:
        raise InputError("hepnb cannot represent an event whose trigger is not linear in time.")
    return sp.expand(TIME - difference / slope)


def _may_coincide(one: Firing, other: Firing) -> bool:
    one, other = sorted((one, other), key=lambda firing: firing.at)
    gap = other.at - one.at
    if one.every is None:
        return bool(gap == 0)
    return bool(gap % sp.gcd(one.every, other.every or one.every) == 0)
