"""A model with numbers: parameter values, an initial state, a horizon and interventions."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cache, cached_property
from typing import Any

import sympy as sp

from hepnb import upward_calls
from hepnb.modelling.errors import ALL_NAMES, InputError, combined_error, nearest, quote
from hepnb.modelling.file_entry import Node
from hepnb.modelling.formulas import MAX_EXPONENT, in_order, plain_value, write_formula
from hepnb.modelling.interventions import Intervention, exact_time, refuse_too_many
from hepnb.modelling.model import Model
from hepnb.modelling.number import Number
from hepnb.upward_calls import Displayable

# A parameter with no range in the file runs from 0 to this multiple of its value. Sliders and plots
# need some range, and this one leaves room to double the value twice.
SPAN_WITHOUT_RANGE = 4
# An initial size that is given by a formula depends on these sections.
_VALUE_SECTIONS = ("values", "definitions")


@dataclass(frozen=True, eq=False, repr=False)
class Scenario(Displayable):
    """Numbers for a model, as `load_scenario` returns them.

    A scenario never changes; `replace` makes a new one.

    Attributes
    ----------
    name : str
        The name of its file.
    model : Model
        The equations.
    values : dict
        Each parameter's value, as a float, by name.
    exact : dict
        Each parameter's value, as a SymPy fraction, by symbol.
    initial : dict
        Each state's size at t = 0, by name. It is empty if none was given.
    t_end : float or None
        The horizon.
    missing : list of str
        The parameters that have no value.
    warnings : list of str
        Doubts about the files, such as a value that nothing uses.

    Examples
    --------
    >>> import hepnb
    >>> model = hepnb.read_model("{equations: {I: -g*I}, values: {g: 1/4}, initial: {I: 8}}")
    >>> scenario = hepnb.load_scenario(model)
    >>> scenario.values, scenario.initial
    ({'g': 0.25}, {'I': 8.0})
    """

    model: Model
    name: str = ""
    title: str = ""
    # This holds each value with the digits that it was written with.
    table: dict[str, Number] = field(default_factory=dict)
    # This holds each initial size as a formula in the parameters.
    start: dict[str, sp.Expr] = field(default_factory=dict)
    t_end: float | None = None
    interventions: tuple[Intervention, ...] = ()  # They are in the order of the file.
    starts_endemic: bool = False  # If it is true, `start` gives only the conserved totals.
    # These are the entries of `start` that were written in other states, as S: N - I is.
    tied: dict[str, sp.Expr] = field(default_factory=dict)
    # These values are computed from the start, as N: S(0) + I(0) is. `table` has their present
    # numbers.
    computed: dict[str, sp.Expr] = field(default_factory=dict)
    start_place: Node = Node(None, "scenario", "initial")
    # These are the values that no formula uses, each with its entry in the file.
    unused: dict[str, Node] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)

    @property
    def missing(self) -> list[str]:
        """The parameters that have no value. One that is computed from them is left out."""
        names = [symbol.name for symbol in self.model.parameters if symbol.name not in self.table]
        return [name for name in names if name not in self.computed] or names

    @property
    def values(self) -> dict[str, float]:
        """Each parameter's value. If any is missing, the error names them all."""
        if self.missing:
            raise missing_values_error(self.model, self.missing)
        return {symbol.name: float(self.table[symbol.name]) for symbol in self.model.parameters}

    @property
    def initial(self) -> dict[str, float]:
        """The initial state, or nothing where none was given."""
        if self.starts_endemic:
            return dict(self._endemic_state)
        if not self.start:
            return {}
        sizes = {state.name: self.at(self.start[state.name]) for state in self.model.states}
        if not all(size.is_number for size in sizes.values()):
            raise missing_values_error(self.model, self.missing)
        return {name: float(size) for name, size in sizes.items()}

    @cached_property
    def _endemic_state(self) -> dict[str, float]:
        if self.missing:
            raise missing_values_error(self.model, self.missing)
        try:
            return upward_calls.endemic_start(replace(self, starts_endemic=False, interventions=()))
        except InputError as error:
            raise self.start_place.error(error, [*_VALUE_SECTIONS, "equations"]) from None

    @cached_property
    def exact(self) -> dict[sp.Symbol, sp.Rational]:
        """The values that are given, as exact fractions."""
        return {sp.Symbol(name): sp.Rational(number.value) for name, number in self.table.items()}

    def at(self, formula: sp.Expr) -> sp.Expr:
        """A formula at these parameter values, in exact arithmetic.

        Parameters
        ----------
        formula : sympy.Expr or sympy.Matrix
            A formula in the model's symbols.

        Returns
        -------
        sympy.Expr or sympy.Matrix
            The formula with a fraction for each parameter. States and t stay as they are.

        Examples
        --------
        >>> import hepnb
        >>> model = hepnb.read_model("{equations: {I: -g*I}, values: {g: 0.3}}")
        >>> (g,) = model.symbols("g")
        >>> hepnb.load_scenario(model).at(1 / g)
        10/3
        """
        if isinstance(formula, sp.MatrixBase):
            return formula.applyfunc(self.at)

        @cache  # Long formulas repeat their parts.
        def value(part: sp.Expr) -> sp.Expr:
            if not part.args:
                meaning = self.model.definitions.get(part)
                return self.exact.get(part, part) if meaning is None else value(meaning)
            args = list(map(value, part.args))
            is_number_power = part.is_Pow and args[1].is_number and args[1].is_real
            if is_number_power and abs(args[1]) > MAX_EXPONENT:
                raise InputError(
                    f"{self.model.path}: the exponent {quote(part.exp)} is too large at these "
                    f"values. Keep it within ±{MAX_EXPONENT}."
                )
            if isinstance(part, sp.Min | sp.Max) and not all(arg.is_number for arg in args):
                # SymPy would take a long time to put the arguments in order.
                return part.func(*args, evaluate=False)
            return part.func(*args)

        return value(formula)

    def replace(
        self,
        values: Mapping[str, Any] | None = None,
        initial: Mapping[str, Any] | str | None = None,
        t_end: float | str | None = None,
        interventions: Sequence[Mapping[str, Any]] | None = None,
    ) -> Scenario:
        """A copy with some numbers changed. Each may be text, read as it is in a file.

        Parameters
        ----------
        values : mapping, optional
            New values for some of the parameters.
        initial : mapping or "endemic", optional
            New sizes for some of the states, or a start at the stable endemic point.
        t_end : float or str, optional
            A new horizon.
        interventions : list of mappings, optional
            A new plan, in place of the old one. Each entry has `at`, perhaps `every`, and
            `values` or `states`. An empty list removes the plan.

        Returns
        -------
        Scenario
            The copy. This scenario stays as it is.

        Examples
        --------
        >>> import hepnb
        >>> model = hepnb.read_model("{equations: {I: -g*I}, values: {g: 0.3}, initial: {I: 8}}")
        >>> plan = [{"at": 12, "values": {"g": "2*g"}}]
        >>> hepnb.load_scenario(model).replace({"g": "1/5"}, interventions=plan).values
        {'g': 0.2}
        """
        changes = {
            "values": values,
            "initial": initial,
            "t_end": t_end,
            "interventions": interventions,
        }
        base = self if interventions is None else replace(self, interventions=())
        return upward_calls.read_changes(base, changes)

    def with_numbers(
        self, values: Mapping[str, Any], sizes: Mapping[str, float] | None = None
    ) -> Scenario:
        """A copy with other numbers, as from `replace`, but with no text to read.

        The keys are the model's own names. `sizes` has every state, or none.
        """
        numbers = {name: Number.of(value) for name, value in values.items()}
        computed = {name: formula for name, formula in self.computed.items() if name not in values}
        changed = replace(self, table=self.table | numbers, computed=computed)
        if sizes:
            start = {name: sp.Rational(Number.of(size).value) for name, size in sizes.items()}
            changed = replace(changed, start=start, tied={}, starts_endemic=False)
        return changed.with_computed_values(self.start_place).checked()

    def with_computed_values(self, place: Node) -> Scenario:
        """The scenario with a present number for each value such as N: S(0) + I(0)."""
        if not self.computed:
            return self
        table, formulas = dict(self.table), self.formulas_at_start()
        for name in self.computed:
            value = self.at(formulas[name])
            if not value.is_number:  # A size or value that it needs may come in a later file.
                table.pop(name, None)
            elif not value.is_real:
                raise place.error(f"{name} has no value at this start. Look for a division by 0.")
            else:
                exact = Fraction(str(value if value.is_Rational else float(value)))
                table[name] = Number(str(plain_value(sp.Rational(exact))), exact, None)
        return replace(self, table=table)

    def checked(self) -> Scenario:
        """This scenario, unless its initial state is partial or its formulas make it negative."""
        if not self.start:
            return self
        place = self.start_place
        if absent := [state for state in self.model.states if state.name not in self.start]:
            causes = [f"{x} has no initial value. Add '{x}: 0' or its size." for x in absent]
            raise combined_error([place.error(cause) for cause in causes])
        for name, formula in self.start.items():
            size = self.at(formula)
            if size.is_number and not size.is_nonnegative:
                raise place.error(
                    f"{name} starts at {size.n(6)}. Make it zero or more.", _VALUE_SECTIONS
                )
        return self

    def span(self, name: str) -> tuple[float, float]:
        """A parameter's range from the model file, or else one around its value."""
        value = self.values[name]
        low, high = 0.0, SPAN_WITHOUT_RANGE * abs(value) or 1.0
        low, high = self.model.label(name).range or (low, high)
        lowest = SPAN_WITHOUT_RANGE * value if value < 0 else value
        return min(low, lowest), max(high, value)

    def schedule(self, stop: float) -> list[tuple[float, Intervention]]:
        """Each occurrence of an intervention up to and including `stop`.

        They are sorted by time. Those that fall together keep the order of the file.
        """
        refuse_too_many(self.interventions, stop)
        found = []
        for step in self.interventions:
            first, period = exact_time(step.at), exact_time(step.every or 0.0)
            for repeat in range(step.count(stop)):
                found.append((float(first + repeat * period), step))
        return sorted(found, key=lambda occurrence: occurrence[0])

    def formulas_at_start(self, given: Collection[str] = ()) -> dict[str, sp.Expr]:
        """Each initial size and each computed value, in the other parameters and those `given`."""
        written = self.start | self.tied | self.computed
        others = {name: formula for name, formula in written.items() if name not in given}
        return in_parameters(others, self.start_place)

    def as_parameters(self) -> dict[str, Any]:
        """The four sections as plain data that replay to exactly these numbers."""
        values: dict[str, Any] = {}
        for symbol in self.model.parameters:
            if symbol.name in self.computed:
                values[symbol.name] = write_at_zero_time(self.computed[symbol.name])
            elif symbol in self.exact:
                values[symbol.name] = plain_value(self.exact[symbol])
        written = self.start | self.tied
        initial: Any = {name: plain_value(formula) for name, formula in written.items()}
        if self.starts_endemic:
            initial = {"endemic": initial} if initial else "endemic"
        return {
            "values": values,
            "initial": initial,
            "t_end": self.t_end,
            "interventions": [step.as_parameters() for step in self.interventions],
        }


def write_at_zero_time(formula: sp.Expr) -> str:
    """The text S(0) + I(0) for the formula S + I."""
    marked = {symbol: sp.Symbol(f"{symbol}(0)") for symbol in formula.free_symbols}
    return write_formula(formula.xreplace(marked))


def in_parameters(written: dict[str, sp.Expr], place: Node) -> dict[str, sp.Expr]:
    """The initial state with each mention of another state written out."""
    formulas = {sp.Symbol(name): formula for name, formula in written.items()}
    for state, formula in formulas.items():
        if formula.has(state):
            raise place.error(
                f"the size of {state} depends on itself, perhaps through a definition of the "
                "total. Give the total as a value, such as N0, and use that."
            )
    resolved: dict[sp.Symbol, sp.Expr] = {}
    for state, formula in in_order(formulas, dict.fromkeys(formulas, place), "sizes").items():
        resolved[state] = formula.xreplace(resolved)
    return {name: resolved[sp.Symbol(name)] for name in written}


def missing_values_error(model: Model, missing: list[str]) -> InputError:
    """One error that names every parameter without a value."""
    first = missing[0]
    meant = nearest(first, [name for name in model.names if name not in missing])
    if len(missing) > 1:
        cause = f"{', '.join(map(quote, missing))} have no values. Add them under values."
    elif first == "e":
        cause = "'e' has no value. For the exponential write exp(…). If not, add it under values."
    elif first == "pi":
        cause = "'pi' has no value. Add it under values; for π, as 'pi: 3.14159265359'."
    elif meant:
        cause = f"{quote(first)} has no value. Did you mean '{meant}'? If not, add it under values."
    else:
        cause = f"{quote(first)} has no value. Add it under values."
    return model.first_use[first].error(cause, [ALL_NAMES])
