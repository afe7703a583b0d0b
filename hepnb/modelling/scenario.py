"""A model with numbers: parameter values, an initial state, a horizon and interventions."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cache, cached_property, partial
from typing import Any

import sympy as sp

from hepnb.deferred import Displayable, endemic_start
from hepnb.modelling.errors import InputError, quote, together
from hepnb.modelling.formulas import plain_value
from hepnb.modelling.grammar import MAX_EXPONENT
from hepnb.modelling.initial import in_parameters, read_initial, write_at_zero_time
from hepnb.modelling.interventions import (
    Intervention,
    occurrences,
    read_intervention,
    refuse_too_many,
)
from hepnb.modelling.letters import GREEK
from hepnb.modelling.model import SCENARIO_KEYS, Model
from hepnb.modelling.numbers import (
    may_be_range,
    read_number,
    refuse_percent_change,
    refuse_thousands_dots,
)
from hepnb.modelling.numerals import Number
from hepnb.modelling.scenario_files import find_scenario, read_layers
from hepnb.modelling.values import (
    missing_values_error,
    possible_products,
    read_values,
    refuse_typos,
    unused_value_warning,
)
from hepnb.modelling.yaml_tree import Node, wrap

SPAN_WITHOUT_RANGE = 4  # times the value: room to double it twice
_NUMBERS = ("values", "definitions")  # the sections on which a computed size rests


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
    table: dict[str, Number] = field(default_factory=dict)
    start: dict[str, sp.Expr] = field(default_factory=dict)  # in the parameters
    t_end: float | None = None
    interventions: tuple[Intervention, ...] = ()  # in the order of the file
    starts_endemic: bool = False  # then `start` gives only the size of conserved totals
    # The entries of `start` that were written in other states, as S: N - I is.
    tied: dict[str, sp.Expr] = field(default_factory=dict)
    # The values that follow the start, as N: S(0) + I(0) does. `table` has their present numbers.
    computed: dict[str, sp.Expr] = field(default_factory=dict)
    start_place: Node = Node(None, "scenario", "initial")
    # Values that no formula uses, each with its entry in the file.
    unused: dict[str, Node] = field(default_factory=dict)

    @property
    def missing(self) -> list[str]:
        """The parameters that have no value. One that is computed from them is left out."""
        names = [symbol.name for symbol in self.model.parameters if symbol.name not in self.table]
        return [name for name in names if name not in self.computed] or names

    @property
    def warnings(self) -> list[str]:
        """Doubts that came up while the files were read."""
        warnings = list(self.model.warnings)
        known = {*self.model.names, *self.unused, *GREEK}
        warnings += map(str, possible_products(self.model, self.missing, known).values())
        for name, node in self.unused.items():
            warnings.append(unused_value_warning(self.model, name, node))
        for name, number in self.table.items():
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
            return endemic_start(replace(self, starts_endemic=False, interventions=()))
        except InputError as error:
            raise self.start_place.error(error, [*_NUMBERS, "equations"]) from None

    @cached_property
    def exact(self) -> dict[sp.Symbol, sp.Rational]:
        """The values that are given, as exact fractions."""
        return {sp.Symbol(name): sp.Rational(number.value) for name, number in self.table.items()}

    def span(self, name: str) -> tuple[float, float]:
        """A parameter's range from the model file, or else one around its value."""
        value = self.values[name]
        low, high = 0.0, SPAN_WITHOUT_RANGE * abs(value) or 1.0
        low, high = self.model.label(name).range or (low, high)
        lowest = SPAN_WITHOUT_RANGE * value if value < 0 else value
        return min(low, lowest), max(high, value)

    def schedule(self, stop: float) -> list[tuple[float, Intervention]]:
        """Each occurrence of an intervention up to and including `stop`, in order."""
        return occurrences(self.interventions, stop)

    def formulas_at_start(self, given: Collection[str] = ()) -> dict[str, sp.Expr]:
        """Each initial size and each computed value, in the other parameters and those `given`."""
        written = self.start | self.tied | self.computed
        others = {name: formula for name, formula in written.items() if name not in given}
        return in_parameters(others, self.start_place)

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

        @cache  # long formulas repeat their parts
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
                return part.func(*args, evaluate=False)  # SymPy would try long to order them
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
        return base.changed_by(wrap(changes, "scenario").entries())

    def changed_by(self, sections: Mapping[str, Node]) -> Scenario:
        """This scenario under the five keys of a scenario file. Any other key is passed over."""
        own = {key: sections.get(key, Node(None, "scenario", key)) for key in SCENARIO_KEYS}
        if own["scenario"].value is None:
            return self.under([own])
        path = own["scenario"].read(partial(find_scenario, self.model))
        layers = read_layers(self.model, path)
        return Scenario(self.model, layers.name, layers.title).under([*layers.sections, own])

    def under(self, layers: Sequence[Mapping[str, Node]]) -> Scenario:
        """This scenario under the sections of each file in turn, with the result checked."""
        scenario = self
        for sections in layers:
            refuse_thousands_dots([sections[key] for key in SCENARIO_KEYS])
            scenario = scenario._with_values(sections)._with_initial(sections["initial"])
            scenario = scenario._with_computed_values(sections["values"])
            scenario = scenario._with_timing(sections["t_end"], sections["interventions"])
        refuse_typos(scenario.model, scenario.missing, scenario.unused)
        refuse_too_many(scenario.interventions, scenario.t_end or 0.0)
        scenario._check_start()
        return scenario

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

    def _with_values(self, sections: Mapping[str, Node]) -> Scenario:
        model, changes, unused = read_values(self.model, sections, self.table, self.unused)
        table, computed = dict(self.table), dict(self.computed)
        for name, value in changes.items():
            if isinstance(value, Number):
                table[name] = value
                computed.pop(name, None)
            else:
                computed[name] = value
        return replace(self, model=model, table=table, computed=computed, unused=unused)

    def _with_computed_values(self, place: Node) -> Scenario:
        if not self.computed:
            return self
        table, formulas = dict(self.table), self.formulas_at_start()
        for name in self.computed:
            value = self.at(formulas[name])
            if not value.is_number:  # a size or value that it needs may come in a later file
                table.pop(name, None)
            elif not value.is_real:
                raise place.error(f"{name} has no value at this start. Look for a division by 0.")
            else:
                exact = Fraction(str(value if value.is_Rational else float(value)))
                table[name] = Number(str(plain_value(sp.Rational(exact))), exact, None)
        return replace(self, table=table)

    def _with_initial(self, section: Node) -> Scenario:
        if not section.value:
            return self
        is_endemic, changes = read_initial(self.model, section)
        written, computed = self.start | self.tied, self.computed
        if self.starts_endemic and not is_endemic and len(changes) < len(self.model.states):
            computed = {}  # the point is an equilibrium only at the values that it was found for
            written = {name: sp.Rational(repr(float(x))) for name, x in self.initial.items()}
        written |= changes
        return replace(
            self,
            start=in_parameters(written, section),
            tied={name: size for name, size in written.items() if size.has(*self.model.states)},
            computed=computed,
            starts_endemic=is_endemic,
            start_place=section,
        )

    def _with_timing(self, horizon: Node, plan: Node) -> Scenario:
        t_end = self.t_end
        if horizon.value is not None:
            refuse_percent_change(horizon, "t_end")
            t_end = float(horizon.read(read_number))
            if t_end <= 0:
                raise horizon.error("the horizon must be positive. Give a time after 0.")
        steps = tuple(read_intervention(node, self.model) for node in plan.items())
        return replace(self, t_end=t_end, interventions=steps or self.interventions)

    def _check_start(self) -> None:
        """Refuse an initial state that is partial, or that its formulas make negative."""
        if not self.start:
            return
        place = self.start_place
        if absent := [state for state in self.model.states if state.name not in self.start]:
            causes = [f"{x} has no initial value. Add '{x}: 0' or its size." for x in absent]
            raise together([place.error(cause) for cause in causes])
        for name, formula in self.start.items():
            size = self.at(formula)
            if size.is_number and not size.is_nonnegative:
                raise place.error(f"{name} starts at {size.n(6)}. Make it zero or more.", _NUMBERS)
