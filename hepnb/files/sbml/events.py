"""Turn SBML events into interventions, where time and constants alone say when they fire."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import sympy as sp

from hepnb.files.sbml.library import sbml
from hepnb.files.sbml.quantities import Quantities
from hepnb.modelling.errors import InputError
from hepnb.modelling.formulas import TIME, Formulas


@dataclass(frozen=True)
class Firing:
    """An event at one time, or at that time and after each `every`."""

    at: sp.Rational
    every: sp.Rational | None
    changes: Formulas
    priority: sp.Expr
    event: Any


class EventReader:
    """Reads a model's events. `timing` collects the constants that say when they fire."""

    def __init__(self, quantities: Quantities, definitions: Formulas, values: Formulas) -> None:
        self.quantities, self.definitions, self.values = quantities, definitions, values
        changed = set(map(quantities.symbol, quantities.changed))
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
        condition = self._with_constants(self.quantities.formula(trigger.getMath()))
        delay = self._constant(event.getDelay(), "delay")
        priority = self._constant(event.getPriority(), "priority")
        if delay < 0:
            raise InputError("its delay is negative.")
        if delay and event.getUseValuesFromTriggerTime():
            changes = self._as_at_trigger_time(changes, delay)

        if condition.free_symbols - {TIME}:
            first, every = self._repeats(event, condition, changes)
            if delay:
                self.quantities.refuse(event, "a repeating event with a delay")
            return [Firing(first, every, changes, priority, event)]
        firings = []
        for begin, end in _true_intervals(condition, trigger):
            is_cancelled = delay and not trigger.getPersistent() and end <= begin + delay
            if not is_cancelled:
                firings.append(Firing(begin + delay, None, changes, priority, event))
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
            changes[quantities.symbol(key)] = quantities.formula(change.getMath())
        return changes

    def _written_out(self, formula: sp.Expr) -> sp.Expr:
        # Definitions can nest only this often. A cycle is reported later.
        for _ in self.definitions:
            if formula.free_symbols.isdisjoint(self.definitions):
                break
            formula = formula.xreplace(self.definitions)
        return formula

    def _with_constants(self, formula: sp.Expr) -> sp.Expr:
        """The formula with a number for each constant, which is then recorded in `timing`."""
        formula = self._written_out(formula)
        self.timing |= formula.free_symbols & set(self.constants)
        return formula.xreplace(self.constants)

    def _constant(self, element: Any, what: str) -> sp.Expr:
        if element is None:
            return sp.S.Zero
        number = self._with_constants(self.quantities.formula(element.getMath()))
        if not (number.is_number and number.is_real):
            raise InputError(f"hepnb cannot represent an event whose {what} is not constant.")
        return number

    def _as_at_trigger_time(self, changes: Formulas, delay: sp.Expr) -> Formulas:
        """The changes of a delayed event, with the values that they had when it was triggered."""
        earlier = {}
        for name, formula in changes.items():
            formula = self._written_out(formula)
            if formula.free_symbols - {TIME, *self.constants}:
                raise InputError(
                    "hepnb cannot represent a delayed event that assigns what was computed from "
                    "changing quantities before the delay."
                )
            earlier[name] = formula.xreplace({TIME: TIME - delay})
        return earlier

    def _repeats(
        self, event: Any, condition: sp.Expr, changes: Formulas
    ) -> tuple[sp.Expr, sp.Expr]:
        """The first time and the period of an event that sets its own next time."""
        counter, *others = sorted(condition.free_symbols - {TIME}, key=str)
        comparison = condition.args[0].cond if isinstance(condition, sp.Piecewise) else sp.false
        is_own = (
            counter in changes and counter in self.values and self._assignments_to(counter) == 1
        )
        is_inequality = comparison.is_Relational and not isinstance(comparison, sp.Eq | sp.Ne)
        if not others and is_own and is_inequality and comparison.has(TIME):
            crossing = _crossing(comparison)
            step = self._with_constants(changes[counter]).xreplace({TIME: crossing})
            every = sp.expand(crossing.xreplace({counter: step}) - crossing)
            first = crossing.xreplace(self.values)
            intervals = list(_true_intervals(condition.xreplace(self.values), event.getTrigger()))
            if every.is_number and every > 0 and intervals == [(first, sp.oo)]:
                return first, every
        self.quantities.refuse(
            event, f"an event whose trigger depends on {counter}, which changes or has no value"
        )

    def _assignments_to(self, name: sp.Symbol) -> int:
        """The number of events that assign to the name."""
        events = self.quantities.model.getListOfEvents()
        return sum(name in self._changes(event) for event in events)

    def _add_in_turn(self, firing: Firing, earlier: list[Firing]) -> None:
        """Add a firing to those before it.

        An intervention uses the values that earlier ones at the same time have assigned. A firing
        that must use the old values is therefore merged with the one that it coincides with.
        """
        reads = self._written_out(sp.Tuple(*firing.changes.values())).free_symbols
        coinciding = [other for other in earlier if _may_coincide(firing, other)]
        reads_a_change = any(reads & other.changes.keys() for other in coinciding)
        if not (reads_a_change and firing.event.getUseValuesFromTriggerTime()):
            earlier.append(firing)
            return
        other = coinciding[0]
        if len(coinciding) > 1 or (other.at, other.every) != (firing.at, firing.every):
            self.quantities.refuse(
                firing.event,
                "events that only sometimes coincide, where one reads what another changes",
            )
        earlier[earlier.index(other)] = replace(other, changes=other.changes | firing.changes)


def _true_intervals(condition: sp.Expr, trigger: Any) -> Iterator[tuple[sp.Expr, sp.Expr]]:
    """Each time from 0 on at which a trigger turns true, with the time at which it turns false."""
    crossings = {_crossing(comparison) for comparison in condition.atoms(sp.Rel)}
    times = sorted({sp.S.Zero, *(time for time in crossings if time > 0)})
    begin, held = None, trigger.getInitialValue()
    for boundary, following in pairwise([*times, times[-1] + 1]):
        # The trigger is tested at the boundary itself, and just after it.
        for time in (boundary, (boundary + following) / 2):
            now = condition.xreplace({TIME: time}) != 0
            if now and not held:
                begin = boundary
            if held and not now and begin is not None:
                yield begin, boundary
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
    """Whether the two ever fire at the same time."""
    one, other = sorted((one, other), key=lambda firing: firing.at)
    gap = other.at - one.at
    if one.every is None:
        return bool(gap == 0)
    return bool(gap % sp.gcd(one.every, other.every or one.every) == 0)
