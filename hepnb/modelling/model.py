"""A system of ordinary differential equations."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import sympy as sp

from hepnb import upward_calls
from hepnb.modelling.file_entry import Node
from hepnb.modelling.formulas import TIME
from hepnb.modelling.names import spelled_as_in
from hepnb.modelling.nested_functions import substitute
from hepnb.upward_calls import Displayable

# papermill reads a scenario file with YAML's types, so a parameter `no` arrives as False.
_YAML_BOOLEANS = {"True": ("yes", "on"), "False": ("no", "off")}


@dataclass(frozen=True)
class Label:
    """What the model file says about a symbol."""

    meaning: str = ""
    unit: str = ""
    range: tuple[float, float] | None = None
    position: tuple[float, float] | None = None  # This places a state in the flow diagram.


@dataclass(frozen=True, eq=False, repr=False)
class Model(Displayable):
    """Equations without numbers, as `load_model` and `read_model` return them.

    Attributes
    ----------
    name : str
        The file's `name`, or else the name of the file.
    path : pathlib.Path
        The file that it was read from.
    states, parameters, infected : tuple of sympy.Symbol
        Each in the order that the file gives.
    equations : dict
        The rate of change of each state, as it was written.
    definitions : dict
        The formula for each short name. Each comes after those that it uses.
    rates : dict
        The equations with the definitions written out.
    new_infections : dict
        The part of each infected equation that the file calls new infection for R₀, if it does.
    incidence : dict
        The rate of each route by which the file counts people who become infected, if it does.

    Examples
    --------
    >>> import hepnb
    >>> model = hepnb.read_model("equations: {S: -beta*S*I, I: beta*S*I - gamma*I}")
    >>> model.states, model.parameters
    ((S, I), (beta, gamma))
    """

    name: str
    path: Path
    equations: dict[sp.Symbol, sp.Expr]
    definitions: dict[sp.Symbol, sp.Expr]
    parameters: tuple[sp.Symbol, ...]
    infected: tuple[sp.Symbol, ...]
    new_infections: dict[sp.Symbol, sp.Expr]
    labels: dict[str, Label]
    source: dict[str, Node]  # These are the sections of the file.
    first_use: dict[str, Node]  # This is the first entry that uses each parameter.
    warnings: tuple[str, ...] = ()  # These came up while the equations were read.
    incidence: dict[str, sp.Expr] = field(default_factory=dict)
    shorthand: Any = None  # This is the notation that the file declares, for reading more text.

    @cached_property
    def states(self) -> tuple[sp.Symbol, ...]:
        """The states, in the order of the equations."""
        return tuple(self.equations)

    @cached_property
    def names(self) -> tuple[str, ...]:
        """The names of all states, parameters and definitions."""
        return tuple(symbol.name for symbol in (*self.states, *self.parameters, *self.definitions))

    @cached_property
    def rates(self) -> dict[sp.Symbol, sp.Expr]:
        """d(state)/dt in states, parameters and t alone."""
        return {state: self.spell_out(rate) for state, rate in self.equations.items()}

    @cached_property
    def depends_on_time(self) -> bool:
        """Whether t itself stands in an equation."""
        return any(rate.has(TIME) for rate in self.rates.values())

    @cached_property
    def _written_out(self) -> dict[sp.Symbol, sp.Expr]:
        spelled: dict[sp.Symbol, sp.Expr] = {}
        for name, formula in self.definitions.items():
            spelled[name] = substitute(formula, spelled)
        return spelled

    def spell_out(self, formula: sp.Expr) -> sp.Expr:
        """Replace every definition by what it stands for.

        Parameters
        ----------
        formula : sympy.Expr or sympy.Matrix
            A formula in the model's symbols.

        Returns
        -------
        sympy.Expr or sympy.Matrix
            The same in states, parameters and t alone.

        Examples
        --------
        >>> import hepnb
        >>> model = hepnb.read_model("{equations: {I: -g*I}, definitions: {g: gamma + mu}}")
        >>> (g,) = model.symbols("g")
        >>> model.spell_out(1 / g)
        1/(gamma + mu)
        """
        return substitute(formula, self._written_out)

    def abbreviate(self, formula: sp.Expr) -> sp.Expr:
        """Collect the terms in each state, and write definitions where their sums appear.

        Parameters
        ----------
        formula : sympy.Expr or sympy.Matrix
            A formula in the model's symbols.

        Returns
        -------
        sympy.Expr or sympy.Matrix
            An equal formula that is shorter to read.

        Examples
        --------
        >>> import hepnb
        >>> model = hepnb.read_model("{equations: {I: -g*I}, definitions: {g: gamma + mu}}")
        >>> I, gamma, mu = model.symbols("I gamma mu")
        >>> model.abbreviate(gamma * I + mu * I)
        I*g
        """
        if isinstance(formula, sp.MatrixBase):
            return formula.applyfunc(self.abbreviate)
        linear = sp.S.Zero
        for term in sp.Add.make_args(formula):
            if term.as_independent(*self.states, as_Add=False)[1] in self.states:
                linear += term
        formula += sp.collect(sp.expand(linear), self.states) - linear
        longest_first = sorted(self._written_out.items(), key=lambda pair: -sp.count_ops(pair[1]))
        return formula.subs([(meaning, name) for name, meaning in longest_first if meaning.args])

    def symbols(self, names: str) -> tuple[sp.Symbol, ...]:
        """The model's symbols with these names.

        Parameters
        ----------
        names : str
            States, parameters, definitions or t, with spaces between them.

        Returns
        -------
        tuple of sympy.Symbol
            One for each name. An unknown name raises `InputError`.

        Examples
        --------
        >>> import hepnb
        >>> hepnb.read_model("equations: {I: -gamma*I}").symbols("γ I")
        (gamma, I)
        """
        return tuple(upward_calls.read_symbol(self, name) for name in names.split())

    def label(self, symbol: sp.Symbol | str) -> Label:
        """What the file says about a symbol under `symbols`.

        Parameters
        ----------
        symbol : sympy.Symbol or str
            A symbol of the model, or its name.

        Returns
        -------
        Label
            With `meaning`, `unit`, `range` and `position`, each empty where the file is silent.

        Examples
        --------
        >>> import hepnb
        >>> model = hepnb.read_model("{equations: {I: -g*I}, symbols: {g: {unit: 1/day}}}")
        >>> model.label("g").unit
        '1/day'
        """
        return self.labels.get(str(symbol), Label())

    def substituted(self, changes: Mapping[sp.Basic, sp.Basic]) -> "Model":
        """The model with some parts of its formulas replaced. It keeps all its parameters."""
        sections: dict[str, Any] = {}
        for section in ("equations", "definitions", "new_infections"):
            formulas = getattr(self, section).items()
            sections[section] = {name: formula.xreplace(changes) for name, formula in formulas}
        return replace(self, **sections)

    def own_name(self, name: str) -> str:
        """The model's spelling of a name that may have been written in another way."""
        if name in self.names:
            return name
        for word in _YAML_BOOLEANS.get(name, ()):
            if word in self.names:
                return word
        for state in (name, name.removesuffix("_star"), name.removesuffix("_star_star")):
            if sp.Symbol(spelled := spelled_as_in(self.names, state)) in self.equations:
                return spelled
        return spelled_as_in(self.names, name)
