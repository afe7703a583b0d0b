"""The species, parameters and compartments of an SBML model, each with its formulas.

A species keeps the meaning that it has in SBML's formulas: an amount or a concentration.
"""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NoReturn

import sympy as sp

from hepnb.files.sbml.from_mathml import MathToText, formula_from
from hepnb.files.sbml.library import sbml
from hepnb.modelling.errors import InputError, quote
from hepnb.modelling.names import unused_name


class Quantities:
    """Looks up an id. Formulas are given as text, for `formula_from`."""

    def __init__(self, model: Any, path: Path) -> None:
        self.model, self.path = model, path
        self.items: dict[str, Any] = {}
        for item in (
            *model.getListOfSpecies(),
            *model.getListOfParameters(),
            *model.getListOfCompartments(),
        ):
            if item.getId() in self.items:
                self.refuse(item, "two things with one id")
            self.items[item.getId()] = item
        self.rules = {rule.getVariable(): rule for rule in model.getListOfRules()}
        self.assigned = {rule.getSymbol(): rule for rule in model.getListOfInitialAssignments()}
        self.changed: set[str] = set()  # These are the ids that events assign to.
        for event in model.getListOfEvents():
            self.changed.update(each.getVariable() for each in event.getListOfEventAssignments())
        # This holds the local parameters of the rates that have been read so far.
        self.local_values: dict[sp.Symbol, sp.Expr] = {}
        self.functions = {each.getId(): each for each in model.getListOfFunctionDefinitions()}

    @contextmanager
    def at(self, element: Any, name: str = "") -> Iterator[None]:
        """Name the element in any error about it."""
        try:
            yield
        except InputError as error:
            if str(error).startswith(str(self.path)):  # An inner element is named already.
                raise
            what = element.getElementName()
            if name := name or element.getId() or element.getName():
                what += f" {quote(name)}"
            raise InputError(f"{self.path}, line {element.getLine()} ({what}): {error}") from None

    def refuse(self, element: Any, what: str, name: str = "") -> NoReturn:
        """Say that the element is or has something that hepnb cannot represent."""
        with self.at(element, name):
            raise InputError(f"hepnb cannot represent {what}.")

    def symbol(self, key: str) -> sp.Symbol:
        """The symbol for an id. One that hepnb reads as time or as a number gets an underscore."""
        if key in ("t", "inf", "Infinity") or key.lower() == "nan":
            key = unused_name(f"{key}_", self.items)
        return sp.Symbol(key)

    def formula(self, tree: Any) -> sp.Expr:
        """The formula of a libsbml tree, during the run."""
        return formula_from(MathToText(self._text_of, self.functions).text(tree))

    def is_state(self, key: str) -> bool:
        """Whether it has a differential equation."""
        item = self.items[key]
        if key in self.rules:
            return bool(self.rules[key].isRate())
        if not isinstance(item, sbml.Species):
            return False
        return not (item.getConstant() or item.getBoundaryCondition())

    def equation(self, key: str) -> sp.Expr:
        """The rate of a state, or the formula of an assignment rule.

        libsbml's converter for reactions is not used, because it refuses files with harmless faults
        of the schema and loses the line numbers.
        """
        if rule := self.rules.get(key):
            with self.at(rule, key):
                return self.formula(rule.getMath())
        species = self.items[key]
        scale = sp.S.One
        if factor := species.getConversionFactor() or self.model.getConversionFactor():
            scale *= formula_from(self._text_of(factor))
        if not self._counts_amount(species):
            scale /= formula_from(self._text_of(species.getCompartment()))
        terms = []
        for reaction in self.model.getListOfReactions():
            for stoichiometry in self._stoichiometries(reaction, key):
                with self.at(reaction):
                    terms.append(sp.Mul(stoichiometry, formula_from(self._rate(reaction)), scale))
        return sp.Add(*terms)

    def start(self, key: str, keeps_names: bool = False) -> str:
        """The value at t = 0, as a number or a formula in the constants; empty if it is unset.

        With `keeps_names` it may also name states, and quantities that have such a formula too.
        """
        item, rule = self.items[key], self.rules.get(key)
        source = rule if rule and rule.isAssignment() else self.assigned.get(key)
        if source is None:
            with self.at(item):
                return self._stated_value(item)

        def text_at_start(other: str) -> str:
            if self.model.getReaction(other):
                raise InputError("hepnb cannot represent a start that uses a reaction's rate.")
            if other not in self.items:
                return self._text_of(other)
            if self.is_state(other) or other in self.assigned:
                is_written_out = not keeps_names
            else:
                is_written_out = other in self.rules
            if is_written_out:
                return f"({self.start(other, keeps_names) or self._text_of(other)})"
            return self._text_of(other)

        with self.at(source, key):
            return MathToText(text_at_start, self.functions, time="0").text(source.getMath())

    def _text_of(self, key: str) -> str:
        """The text for an id in a formula. The id of a reaction stands for its rate."""
        if reaction := self.model.getReaction(key):
            return self._rate(reaction)
        if key not in self.items:
            raise InputError(f"{quote(key)} is no species, parameter or compartment.")
        item = self.items[key]
        is_plain = not (key in self.rules or key in self.assigned or key in self.changed)
        if is_plain and isinstance(item, sbml.Compartment) and item.getSize() == 1:
            return "1"
        return self.symbol(key).name

    def _rate(self, reaction: Any) -> str:
        """The text of a reaction's rate. A local parameter gets the name REACTION_NAME."""
        law = reaction.getKineticLaw()
        if law is None or (reaction.isSetFast() and reaction.getFast()):
            self.refuse(reaction, "a fast reaction, or one without a kinetic law")
        local = {}
        for parameter in (*law.getListOfParameters(), *law.getListOfLocalParameters()):
            name = unused_name(f"{reaction.getId()}_{parameter.getId()}", self.items)
            local[parameter.getId()] = name
            if value := self._stated_value(parameter):
                with self.at(parameter):
                    self.local_values[sp.Symbol(name)] = formula_from(value)
        writer = MathToText(lambda key: local.get(key) or self._text_of(key), self.functions)
        with self.at(reaction):
            return writer.text(law.getMath())

    def _stoichiometries(self, reaction: Any, key: str) -> Iterator[sp.Rational]:
        """The stoichiometry of a species in a reaction: negative where it is used up."""
        for sign, side in ((-1, reaction.getListOfReactants()), (1, reaction.getListOfProducts())):
            for use in side:
                if use.getSpecies() not in self.items:
                    self.refuse(reaction, f"the unknown species {quote(use.getSpecies())}")
                if use.getSpecies() != key:
                    continue
                amount = _decimal(use.getStoichiometry())
                if use.isSetStoichiometryMath() or not amount:
                    self.refuse(reaction, "a stoichiometry that is a formula, or is not given")
                yield sign * formula_from(amount) / use.getDenominator()

    def _stated_value(self, item: Any) -> str:
        """In Level 2, libsbml gives 0 for a value that is not set, so each is asked about."""
        if isinstance(item, sbml.Parameter):
            return _decimal(item.getValue()) if item.isSetValue() else ""
        if isinstance(item, sbml.Compartment):
            # In Level 2 a size that is not set is 1, as it is in libRoadRunner.
            return _decimal(item.getSize())
        is_amount = item.isSetInitialAmount()
        if not is_amount and not item.isSetInitialConcentration():
            return ""
        value = _decimal(item.getInitialAmount() if is_amount else item.getInitialConcentration())
        size = self._text_of(item.getCompartment())
        if not value or size == "1" or is_amount == self._counts_amount(item):
            return value
        return f"({value})/{size}" if is_amount else f"({value})*{size}"

    def _counts_amount(self, species: Any) -> bool:
        compartment = self.items.get(species.getCompartment())
        if not isinstance(compartment, sbml.Compartment):
            self.refuse(species, "a species in no known compartment")
        return species.getHasOnlySubstanceUnits() or compartment.getSpatialDimensionsAsDouble() == 0


def _decimal(value: float) -> str:
    """The shortest text of a number, or nothing for NaN. 1000.0 would claim a fifth digit."""
    return "" if math.isnan(value) else repr(value).removesuffix(".0")
