"""The part of a notebook's `Paper` that names quantities and shows formulas."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np
import sympy as sp

from hepnb.algebra.identities_and_signs import Fact
from hepnb.audit.formula_equality import vanishes_written_out
from hepnb.files.formula_text import read_formula
from hepnb.modelling.errors import SolveError, one_of
from hepnb.modelling.formulas import TIME
from hepnb.modelling.model import Model
from hepnb.modelling.scenario import Scenario
from hepnb.views.markdown import compact_table, literal, say, typed_number
from hepnb.views.typesetting import Typesetter, math_name

# `sample` draws this many points. With fewer, it could miss a small region where a proof fails.
SAMPLED_POINTS = 20_000


class Notation:
    """A model, and the short names that a notebook adds to it."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self._meanings: dict[sp.Symbol, sp.Expr | None] = {}
        self.typeset = Typesetter(model)

    def let(
        self, name: str, meaning: sp.Expr | None = None, *, tex: str = "", state: bool = False
    ) -> sp.Symbol:
        """Make a symbol that printed formulas may use.

        Parameters
        ----------
        name : str
            The symbol's name.
        meaning : formula, optional
            What it is short for. Without one, it is a new unknown.
        tex : str, optional
            How to print it.
        state : bool, optional
            Set it last in a product, as states are.

        Returns
        -------
        sympy.Symbol

        Examples
        --------
        >>> from hepnb.notebook import Paper
        >>> paper = Paper("asriyah2024")
        >>> lifetime = paper.let("L", 1 / paper.read("mu"))
        >>> paper.spell_out(2 * lifetime)
        2/mu
        """
        symbol = sp.Symbol(name)
        self._meanings[symbol] = meaning
        self.typeset.names[symbol] = tex
        if state:
            self.typeset.variables.add(symbol)
        return symbol

    def spell_out(self, formula: sp.Expr) -> sp.Expr:
        """Replace every short name, from `let` or the model file, by what it stands for.

        Parameters
        ----------
        formula : formula or matrix
            It may use short names.

        Returns
        -------
        formula or matrix
            The same in states and parameters alone.

        Examples
        --------
        >>> from hepnb.notebook import Paper
        >>> paper = Paper("asriyah2024")
        >>> paper.spell_out(paper.read("m"))
        -ay + mu + omega + sigma
        """
        return self._unfold(sp.sympify(formula, strict=True))[-1]

    def _unfold(self, formula: Any) -> list[Any]:
        """List the formula, and then what it becomes as each layer of short names is replaced."""
        meanings = {name: value for name, value in self._meanings.items() if value is not None}
        layers = [formula]
        while len(layers) <= len(meanings) and layers[-1].free_symbols & meanings.keys():
            layers.append(sp.sympify(layers[-1].xreplace(meanings)))
        return [*layers, self.model.spell_out(layers[-1])]

    def value(self, formula: Any, scenario: Scenario) -> Any:
        """Work out a formula in exact arithmetic.

        Parameters
        ----------
        formula : formula, matrix or list of them
            It may use short names.
        scenario : Scenario
            The values of the parameters.

        Returns
        -------
        number, matrix or list of them

        Examples
        --------
        >>> from hepnb.notebook import Paper
        >>> paper = Paper("asriyah2024")
        >>> paper.value(paper.read("m"), paper.scenario("endemic"))
        2/25
        """
        if isinstance(formula, list | tuple):
            return [self.value(part, scenario) for part in formula]
        return scenario.at(self.spell_out(formula))

    def identical(self, one: Any, other: Any = 0) -> Fact:
        """Test whether two ratios of polynomials are the same for all values.

        Parameters
        ----------
        one, other : formula or matrix
            The two sides. `other` is 0 unless given.

        Returns
        -------
        Fact
            True or false, and exact evidence for a claim.

        Examples
        --------
        >>> from hepnb.notebook import Paper
        >>> paper = Paper("asriyah2024")
        >>> bool(paper.identical(paper.read("m + ay"), paper.read("mu + sigma + omega")))
        True
        """
        gap = one if other == 0 else one - other
        return vanishes_written_out(self._unfold(sp.sympify(gap, strict=True)))

    def sample(self, formula: sp.Expr, where: Any = True) -> np.ndarray:
        """Evaluate a formula at 20,000 seeded points, as a numerical check on a proof.

        Every symbol is drawn log-uniformly from 0.001 to 1.

        Parameters
        ----------
        formula : formula
            It may use short names.
        where : inequality, optional
            Only points that meet it are kept. Join several with ``&``.

        Returns
        -------
        numpy.ndarray
            The value at each point that was kept.

        Examples
        --------
        >>> from hepnb.notebook import Paper
        >>> paper = Paper("asriyah2024")
        >>> m, ay, mu = paper.model.symbols("m ay mu")
        >>> bool((paper.sample(m, ay < mu) > 0).all()), bool((paper.sample(m) > 0).all())
        (True, False)
        """
        parts = [self.spell_out(formula), self.spell_out(where)]
        symbols = sorted(parts[0].free_symbols | parts[1].free_symbols, key=str)
        draws = 10 ** np.random.default_rng(0).uniform(-3, 0, (len(symbols), SAMPLED_POINTS))
        # A user's name for a symbol must not reach the Python source that lambdify writes.
        safe = {symbol: sp.Symbol(f"v{i}") for i, symbol in enumerate(symbols)}
        function = sp.lambdify(
            list(safe.values()), [part.xreplace(safe) for part in parts], "numpy", cse=True
        )
        with np.errstate(all="ignore"):  # The formula may be undefined where it is not kept.
            values, kept = (np.broadcast_to(row, SAMPLED_POINTS) for row in function(*draws))
        if not kept.any():
            raise SolveError("No sampled point meets the condition, so nothing was tested.")
        return values[kept]

    def read(self, printed: str) -> sp.Expr:
        """Read a formula in the paper's symbols. The text is never evaluated.

        Parameters
        ----------
        printed : str
            A formula or a matrix. In a matrix, ``", "`` separates entries and ``";"`` rows.

        Returns
        -------
        formula or matrix

        Examples
        --------
        >>> from hepnb.notebook import Paper
        >>> Paper("asriyah2024").read("β*S, 0; 0, max(mu, 1)").shape
        (2, 2)
        """
        rows = [_split(row, ", ") for row in _split(printed, ";")]
        if len(rows) == len(rows[0]) == 1:
            return self._read_entry(printed)
        return sp.ImmutableMatrix([list(map(self._read_entry, row)) for row in rows])

    def _read_entry(self, text: str) -> sp.Expr:
        known = [*self.model.names, *map(str, self._meanings), TIME.name]
        formula = read_formula(text, known, [state.name for state in self.model.states])
        check_name = one_of(known, "name")
        for symbol in sorted(formula.free_symbols, key=str):
            check_name(symbol.name)
        return formula

    def tex(self, formula: Any) -> str:
        r"""Typeset a formula as a paper would: rates first, states last.

        Parameters
        ----------
        formula : formula, matrix or tuple
            What to typeset.

        Returns
        -------
        str
            TeX, without dollar signs.

        Examples
        --------
        >>> from hepnb.notebook import Paper
        >>> paper = Paper("asriyah2024")
        >>> print(paper.tex(paper.read("I*S*beta")))
        \beta S I
        """
        return self.typeset.doprint(formula)

    def show(self, equations: Mapping[Any, Any] | None = None, /, **named: Any) -> None:
        """Display equations, one a line.

        Parameters
        ----------
        equations : mapping, optional
            From each left side, a symbol or TeX, to its right side.
        **named
            More equations, each under the name of its symbol.

        Examples
        --------
        >>> from hepnb.notebook import Paper
        >>> paper = Paper("asriyah2024")
        >>> paper.show(S2=paper.read("m/beta"))
        {'text/markdown': '$$...S_{2} &= ...$$'}
        """
        sides = {}
        for left, right in (equations or {}).items():
            sides[left if isinstance(left, str) else self.tex(left)] = right
        for name, right in named.items():
            sides[self.tex(sp.Symbol(name))] = right
        say(self.typeset.aligned(sides))

    def show_system(self, rates: Mapping[sp.Symbol, sp.Expr]) -> None:
        """Display a differential equation for each state.

        Parameters
        ----------
        rates : mapping
            From each state to its rate of change.

        Examples
        --------
        >>> from hepnb.notebook import Paper
        >>> paper = Paper("asriyah2024")
        >>> paper.show_system(paper.model.equations)
        {'text/markdown': '$$...{dS}{dt} &= ...$$'}
        """
        say(self.typeset.system(rates))

    def show_symbols(self, scenarios: Mapping[str, Scenario]) -> None:
        """Display a table of the parameters, with their meanings, units and values.

        Parameters
        ----------
        scenarios : mapping
            From the title of a column to the scenario whose values fill it.

        Examples
        --------
        >>> from hepnb.notebook import Paper
        >>> paper = Paper("asriyah2024")
        >>> paper.show_symbols({"Table 4.4": paper.scenario("endemic")})
        {'text/markdown': '| Symbol | Meaning | Unit | Table 4.4 |...'}
        """
        # A title with a dollar sign holds TeX.
        titles = [title if "$" in title else literal(title) for title in scenarios]
        rows = []
        for symbol in self.model.parameters:
            label = self.model.label(symbol)
            row = [math_name(symbol), literal(label.meaning), literal(label.unit)]
            for scenario in scenarios.values():
                number = scenario.table.get(symbol.name)
                row.append(typed_number(number.text) if number else "")
            rows.append(row)
        say(compact_table(["Symbol", "Meaning", "Unit", *titles], rows))


def _split(text: str, separator: str) -> list[str]:
    """Split at each separator that stands outside all brackets."""
    parts, depth = [""], 0
    for piece in re.split(rf"([][(){{}}]|{separator})", text):
        if piece in ("(", "[", "{"):
            depth += 1
        elif piece in (")", "]", "}"):
            depth -= 1
        if piece == separator and depth == 0:
            parts.append("")
        else:
            parts[-1] += piece
    return parts
