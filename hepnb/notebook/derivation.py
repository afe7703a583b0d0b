"""The steps of a worked notebook that need a solver, or that must say why they cannot be taken."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import sympy as sp

from hepnb.algebra.factoring import as_one_fraction, resolve_switches
from hepnb.algebra.spectral_radius import spectral_radius
from hepnb.algebra.work_limit import with_limit
from hepnb.analysis.long_run import long_run_of
from hepnb.analysis.sensitivity import critical_value, elasticities
from hepnb.analysis.steady_states import allowance
from hepnb.audit.printed import read_cases
from hepnb.dynamics.simulation import Run, integrate
from hepnb.modelling.errors import InputError, SolveError
from hepnb.modelling.names import tex_name
from hepnb.modelling.scenario import Scenario
from hepnb.modelling.values import missing_values_error
from hepnb.notebook.workings import Workings
from hepnb.views import report_parts
from hepnb.views.explorer.question import runnable
from hepnb.views.markdown import say, table, with_symbols
from hepnb.views.publishing import say_warnings
from hepnb.views.typeset_report import point_table
from hepnb.views.typesetting import LINE

LONGEST_UNNAMED = 4  # operations in a disease-free size that is carried along without a name
LONGEST_DIAGONAL = 10  # operations on the diagonal of V, likewise
LONGEST_ENTRY = 25  # operations in an entry of a matrix or a table that still fits the page
LONGEST_FORMULA = 90  # operations in a formula that has a line to itself
LONGEST_TO_SIMPLIFY = 900  # operations; a longer formula is not expected to become short
MOST_ENTRIES = 10  # of a wide matrix that are listed one by one
MOST_LEVERS = 12
SAME_ELASTICITY = 1e-6  # the numerical ones come from differences, and are no surer
ROUNDING_ERROR = 1e-14  # of a matrix's largest entry; a smaller one is shown as 0
NONE_INFECTED = "This step needs the infected states. List them under `infected` in the file."
POINT_NAMES = {"disease_free": "E_0", "endemic": "E_1"}


class Derivation:
    """The solver behind the notebook that ``hepnb new`` makes. `Paper.derivation` gives one.

    Each method shows its result. Where there is no closed form it says so, and goes on with
    numbers; where a step cannot be taken, it says why.

    Attributes
    ----------
    scenario : Scenario
        The first table that has every value.
    cases : dict
        Every such table, by name.
    infected : list of sympy.Symbol
        The infected states, or all states if R₀ is undefined.
    """

    def __init__(self, workings: Workings, base: Scenario) -> None:
        tables = [case for case in read_cases(base) if not case.missing]
        if not tables:
            raise missing_values_error(base.model, base.missing)
        self.cases = {case.name or "the main table": case.scenario for case in tables}
        self.scenario, self._first = tables[0].scenario, tables[0]
        self._long_run, self._model = long_run_of(self.scenario), self.scenario.model
        self._workings = workings
        r0 = self._long_run.r0
        self.infected = list(r0.infected if r0 else self._model.infected or self._model.states)

    def equilibrium(self, kind: str) -> dict[sp.Symbol, sp.Expr]:
        """Solve for an equilibrium, and show each one of this kind.

        Parameters
        ----------
        kind : str
            ``disease_free`` or ``endemic``.

        Returns
        -------
        dict
            A formula, or else a number, for each state. It is empty if there is no such point.
            Long disease-free formulas get short names, which `Paper.spell_out` opens.

        Examples
        --------
        >>> from hepnb.notebook import Paper
        >>> point = Paper("asriyah2024").derivation().equilibrium("disease_free")
        {'text/markdown': '| State | Size | Formula |...'}
        >>> list(point.values())
        [(alpha + ax)/mu, 0, 0]
        """
        long_run = self._long_run
        listed = [found for found in long_run.equilibria if found.kind == kind]
        if not listed:
            return self._without_point(kind)
        meant = self._first.point(kind) or listed[0]
        if len(listed) > 1:
            say(f"There are {len(listed)} such points. The steps below use the first.")
        say(point_table(long_run, sorted(listed, key=lambda found: found is not meant)))
        formulas = dict(report_parts.formulas_at(long_run, meant))
        if not formulas:
            say("This point has no short closed form, so we go on with numbers.")
            return {state: sp.Float(size) for state, size in meant.point.items()}
        if kind == "disease_free" and not _are_within(LONGEST_UNNAMED, formulas.values()):
            return self._with_short_names(formulas)
        return formulas

    def _with_short_names(self, point: dict[sp.Symbol, sp.Expr]) -> dict[sp.Symbol, sp.Expr]:
        named = {}
        for state, size in point.items():
            if not size.is_Atom:
                tex = tex_name(state.name.removesuffix("_star")) + "^{0}"
                named[state] = self._workings.let(f"{state}_at_E0", size, tex=tex)
        listed = ", ".join(f"${self._workings.tex(name)}$" for name in named.values())
        say(f"To keep the steps below short, we write {listed} for these formulas.")
        return point | named

    def _without_point(self, kind: str) -> dict[sp.Symbol, sp.Expr]:
        long_run, r0 = self._long_run, self._long_run.r0
        if kind == "disease_free" and r0 and r0.disease_free.formulas:
            say("No one equilibrium is singled out, so $R_0$ is taken at this state:")
            self._show(r0.disease_free.formulas)
            return dict(r0.disease_free.formulas)
        if not long_run.infected:
            say(NONE_INFECTED)
            return {}
        if long_run.system is None:
            self._say(long_run.warnings[-1])
            return {}
        say(f"At these values no {kind.replace('_', '-')} point was found.")
        branches = long_run.endemic_formulas if kind == "endemic" else None
        if branches and len(branches) == 1 and _are_within(LONGEST_FORMULA, branches[0].values()):
            say("Where it exists, it is:")
            self._show(branches[0])
        return {}

    def new_infections(self) -> sp.Matrix:
        """Show the part of each infected equation that is new infection.

        Returns
        -------
        sympy.Matrix
            A column, in the order of `infected`. It is the file's own split, or an inferred one.

        Examples
        --------
        >>> from hepnb.notebook import Paper
        >>> new = Paper("asriyah2024").derivation().new_infections()
        {'text/markdown': 'New infections (from the file):'}
        {'text/markdown': '$$...$$'}
        >>> new
        Matrix([[I*S*beta]])
        """
        r0 = self._long_run.r0
        if r0 is None:
            self._say(self._long_run.why_no_r0)
            return sp.zeros(len(self.infected), 1)
        sides = {}
        for state, rate in list(r0.new_infections.items())[: report_parts.MOST_INFECTED]:
            short = sp.factor_terms(self._model.abbreviate(rate))
            sides[rf"\mathcal F_{{{tex_name(state.name)}}}"] = short
        say(f"New infections ({report_parts.origin_of_split(r0)}):")
        self._show(sides)
        return sp.Matrix(r0.new_rates)

    def spectral_radius(self, F: sp.Matrix | None = None, V: sp.Matrix | None = None) -> sp.Expr:
        """Show F and V, and find R₀: the largest eigenvalue of FV⁻¹.

        Parameters
        ----------
        F, V : sympy.Matrix, optional
            The two Jacobians at the disease-free point. Without them, they are taken as numbers.

        Returns
        -------
        formula or number
            It is NaN where R₀ is undefined.

        Examples
        --------
        >>> from hepnb.notebook import Paper
        >>> R0 = Paper("asriyah2024").derivation().spectral_radius()
        {'text/markdown': '$R_0$ has no short closed form, so we go on with its value.'}
        {'text/markdown': '...R_0 &= 12.14286...'}
        """
        r0 = self._long_run.r0
        if r0 is None:
            return sp.nan
        value, formula = r0.value, None
        numbers = self._numbers(F), self._numbers(V)
        if F is not None and V is not None and numbers[0] is not None and numbers[1] is not None:
            value = abs(np.linalg.eigvals(numbers[0] @ np.linalg.inv(numbers[1]))).max()
            F, V = self._tidy(F), self._tidy(V)
            self._show_matrix("F", F)
            V = self._show_transitions(V)
            if not F.has(sp.Float) and not V.has(sp.Float):
                formula = with_limit(
                    allowance(self.scenario), lambda: spectral_radius(F, V, self._value)
                )
        if formula is None or sp.count_ops(formula) > 2 * LONGEST_FORMULA:
            say("$R_0$ has no short closed form, so we go on with its value.")
            self._show({"R_0": sp.Float(value, 7)})
            return sp.Float(value)
        self._show({"R_0": self._model.abbreviate(formula), r"\phantom{R_0}": sp.Float(value, 7)})
        return self._workings.spell_out(formula)

    def _show_transitions(self, V: sp.Matrix) -> sp.Matrix:
        """Show V. A long diagonal gets the names k₁, k₂, …, as in papers, which shortens R₀ too."""
        named, meanings = V.as_mutable(), {}
        letter = "kappa" if any(name.startswith("k") for name in self._model.names) else "k"
        if self._is_readable(V) and sp.count_ops(V.diagonal()) > LONGEST_DIAGONAL:
            for place, leaving in enumerate(V.diagonal(), 1):
                name = f"{letter}{place}"
                if not leaving.is_Atom and name not in self._model.names:
                    symbol = named[place - 1, place - 1] = self._workings.let(name, leaving)
                    meanings[symbol] = self._model.abbreviate(leaving)
        self._show_matrix("V", named)
        if meanings:
            say("Its diagonal holds the rates at which a case leaves each state:")
            self._show(meanings)
        return named

    def show_stability(self, kind: str, jacobian: sp.Matrix | None = None) -> None:
        """Show the Jacobian at an equilibrium, its eigenvalues, and what they say.

        Parameters
        ----------
        kind : str
            ``disease_free`` or ``endemic``.
        jacobian : sympy.Matrix, optional
            The Jacobian there. Without it, only the eigenvalues are shown.

        Examples
        --------
        >>> from hepnb.notebook import Paper
        >>> Paper("asriyah2024").derivation().show_stability("endemic")
        {'text/markdown': 'The eigenvalues are -0.07, ...so this point is **locally stable**.'}
        """
        found, name = self._first.point(kind), kind.replace("_", "-")
        if found is None or found not in self._long_run.equilibria:
            missing = f"No {name} point was found to linearise at."
            say(missing if self._long_run.infected else NONE_INFECTED)
            return
        if jacobian is not None and self._numbers(jacobian) is not None:
            self._show_matrix(f"J({POINT_NAMES[kind]})", self._tidy(jacobian))
        sentence = f"The eigenvalues are {report_parts.eigenvalues_of(found)}."
        if found.eigenvalues and 0 in found.eigenvalues:
            sentence += " A 0 that comes from a conserved total decides nothing."
        if found.stable:
            sentence += " No real part is positive, so this point is **locally stable**."
        elif found.eigenvalues and found.eigenvalues[0].real > 0:
            sentence += " A real part is positive, so this point is **unstable**."
        say(sentence)

    def show_levers(self, formulas: dict[sp.Symbol, sp.Expr] | None = None) -> None:
        """Show the elasticities of R₀, and the value of each parameter at which R₀ = 1.

        Parameters
        ----------
        formulas : dict, optional
            The elasticity for each parameter. Those that are short are shown beside the numbers.

        Examples
        --------
        >>> from hepnb.notebook import Paper
        >>> Paper("asriyah2024").derivation().show_levers()
        {'text/markdown': '| Parameter | Elasticity | $R_0 = 1$ at |...'}
        """
        r0 = self._long_run.r0
        if r0 is None or not r0.value:
            say("Without a positive $R_0$ there are no elasticities.")
            return
        rows, sizes = [], elasticities(r0)
        for name in sorted(sizes, key=lambda name: -abs(sizes[name]))[:MOST_LEVERS]:
            symbol = sp.Symbol(name)
            root = critical_value(self.scenario, name, anywhere=True) if sizes[name] else None
            formula = self._elasticity((formulas or {}).get(symbol), sizes[name])
            cells = [f"{sizes[name]:+.4f}", "no value" if root is None else f"{root:.5g}", formula]
            rows.append([f"${tex_name(name)}$", *cells])
        header = ["Parameter", "Elasticity", "$R_0 = 1$ at", "Formula for the elasticity"]
        width = 4 if any(row[3] for row in rows) else 3
        say(table(header[:width], [row[:width] for row in rows]))

    def _elasticity(self, formula: sp.Expr | None, size: float) -> str:
        """TeX for a formula that is short, and that has the value found without it."""
        if formula is None or formula.has(sp.nan) or sp.count_ops(formula) > LONGEST_TO_SIMPLIFY:
            return ""
        short = with_limit(allowance(self.scenario), lambda: as_one_fraction(formula))
        if short is None or sp.count_ops(short) > LONGEST_ENTRY or not self._fits(short):
            return ""
        if abs(complex(self._value(short)) - size) > SAME_ELASTICITY * max(1, abs(size)):
            return ""
        return rf"$\displaystyle {self._workings.tex(short)}$"

    def runs(self) -> dict[str, Run]:
        """Simulate each case, and say what was assumed for one that lacks a start or a horizon.

        Returns
        -------
        dict
            A run for each name in `cases`, but for those that fail.

        Examples
        --------
        >>> from hepnb.notebook import Paper
        >>> Paper("asriyah2024").derivation().runs()["the main table"].t[-1]
        np.float64(100.0)
        """
        runs, notes = {}, list[str]()
        for name, scenario in self.cases.items():
            try:
                scenario, assumed = runnable(scenario)
                notes += [note for note in assumed if note not in notes]
                runs[name] = integrate(scenario)
                notes += [f"In {name}, {warning}" for warning in runs[name].warnings]
            except (InputError, SolveError) as error:
                notes.append(f"There is no run for {name}. {str(error).rpartition('.yaml: ')[2]}")
        say_warnings(notes)
        return runs

    def _value(self, formula: Any) -> Any:
        return self._workings.value(formula, self.scenario)

    def _numbers(self, matrix: sp.Matrix | None) -> np.ndarray | None:
        """The matrix at the table's values. None if it has no such value."""
        if matrix is None:
            return None
        try:
            numbers = np.array(self._value(matrix), float)
        except TypeError:  # a state, or t, is still in it
            return None
        return numbers if np.isfinite(numbers).all() else None

    def _tidy(self, matrix: sp.Matrix) -> sp.Matrix:
        def tidy(entry: sp.Expr) -> sp.Expr:
            entry = resolve_switches(entry, self._value)
            shorter = with_limit(allowance(self.scenario) / 10, lambda: as_one_fraction(entry))
            return entry if shorter is None else min(entry, shorter, key=sp.count_ops)

        return matrix if matrix.has(sp.Float) else matrix.applyfunc(tidy)

    def _is_readable(self, matrix: sp.Matrix) -> bool:
        is_small = matrix.rows <= report_parts.MOST_INFECTED
        return is_small and not matrix.has(sp.Float) and _are_within(LONGEST_ENTRY, matrix)

    def _fits(self, formula: Any) -> bool:
        return self._workings.typeset.width(self._model.abbreviate(formula)) <= LINE

    def _show_matrix(self, name: str, matrix: sp.Matrix) -> None:
        """As formulas where they fit the page, whole or entry by entry. Or else as numbers."""
        entries = self._model.abbreviate(matrix).todok() if self._is_readable(matrix) else None
        if matrix.rows > report_parts.MOST_INFECTED:
            say(f"${name}$ has {matrix.rows} rows, too many to show.")
        elif entries is not None and self._fits(matrix):
            self._show({name: self._model.abbreviate(matrix)})
        elif entries is not None and len(entries) <= MOST_ENTRIES:
            say(f"These are the entries of ${name}$ that are not 0:")
            self._show({f"{name}_{{{i + 1}{j + 1}}}": entries[i, j] for i, j in sorted(entries)})
        else:
            numbers = np.array(self._value(matrix), float)
            numbers[abs(numbers) < ROUNDING_ERROR * abs(numbers).max()] = 0
            say(self._workings.typeset.numbers(name, sp.Matrix(numbers).n(3)))

    def _show(self, equations: Mapping[Any, Any]) -> None:
        self._workings.show(dict(list(equations.items())[: report_parts.MOST_ROWS]))

    def _say(self, sentence: str) -> None:
        say(with_symbols(sentence, self._model))


def _are_within(operations: int, formulas: Iterable[sp.Expr]) -> bool:
    return all(sp.count_ops(formula) <= operations for formula in formulas)
