"""The steps of a worked notebook that need a solver, or that must say why they cannot be taken."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import sympy as sp

from hepnb.algebra.elimination import Solution
from hepnb.algebra.factoring import as_one_fraction, resolve_switches
from hepnb.algebra.spectral_radius import spectral_radius
from hepnb.algebra.work_limit import with_limit
from hepnb.analysis.equilibria import Equilibrium
from hepnb.analysis.long_run import long_run_of
from hepnb.analysis.sensitivity import critical_value, elasticities
from hepnb.analysis.steady_states import allowance
from hepnb.audit.case import Case
from hepnb.audit.kinds.points import equilibrium_meant, is_real
from hepnb.audit.printed import read_cases
from hepnb.dynamics.simulation import Run, integrate
from hepnb.modelling.errors import InputError, SolveError, listed
from hepnb.modelling.formulas import jacobian as jacobian_of
from hepnb.modelling.names import tex_name
from hepnb.modelling.scenario import Scenario
from hepnb.notebook import what_if
from hepnb.notebook.notation import Notation
from hepnb.views import plot, report
from hepnb.views.explorer.question import runnable
from hepnb.views.markdown import literal, say, table, with_symbols
from hepnb.views.publishing import publish, say_warnings
from hepnb.views.short_forms import ShortForms
from hepnb.views.typesetting import LINE, without_disease
from hepnb.views.writers import MarkdownWriter

LONGEST_DIAGONAL = 10  # operations on the diagonal of V, likewise
LONGEST_ENTRY = 25  # operations in an entry of a matrix or a table that still fits the page
LONGEST_FORMULA = 90  # operations in a formula that has a line to itself
LONGEST_TO_SIMPLIFY = 900  # operations; a longer formula is not expected to become short
MOST_ENTRIES = 10  # of a wide matrix that are listed one by one
MOST_PARAMETERS = 12  # rows in the table of elasticities; the weaker ones matter little
SAME_ELASTICITY = 1e-6  # the numerical ones come from differences, and are no surer
ROUNDING_ERROR = 1e-14  # of a matrix's largest entry; a smaller one is shown as 0
NONE_INFECTED = "This step needs the infected states. List them under `infected` in the file."
POINT_NAMES = {"disease_free": "E_0", "endemic": "E_1"}
MAIN_TABLE = "the main table"


class Derivation:
    """The solver behind the notebook that ``hepnb new`` makes. `Paper.derivation` gives one.

    Each method shows its result. Where there is no closed form it says so, and goes on with
    numbers; where values are missing, it goes on with formulas; and where a step cannot be taken,
    it says why.

    Attributes
    ----------
    scenario : Scenario
        The first table that has every value. If none has, the main table, as far as it is given.
    cases : dict
        Every such table, by name.
    infected : list of sympy.Symbol
        The infected states, or all states if R₀ is undefined.
    """

    def __init__(self, notation: Notation, base: Scenario, drawn: list[Scenario]) -> None:
        self._paper = read_cases(base)
        tables = [case for case in self._paper if not case.missing] or self._paper
        self.cases = {case.name or MAIN_TABLE: _as_given(case) for case in tables}
        self.scenario, self._first = next(iter(self.cases.values())), tables[0]
        # Where values are missing, this is at seeded ones. They guide the algebra, and no number
        # that comes from them may be shown.
        self._long_run, self._model = self._first.long_run, self.scenario.model
        self._notation, self._forms, self._drawn = notation, ShortForms(self._long_run), drawn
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
        found, formulas = _point_of(self._first, kind)
        if not (is_real(found) if found else formulas):
            return self._without_point(kind)
        points = []
        if found:
            points = [found]
            points += [e for e in self._long_run.equilibria if e.kind == kind and e is not found]
        if len(points) > 1:
            say(f"There are {len(points)} such points. The steps below use the first.")
        elif not found and kind == "endemic":
            say("At values for which none of these is negative, an endemic point is:")
        self._show_point(self._forms, kind, formulas, points)
        if found and not formulas:
            say("This point has no short closed form, so we go on with numbers.")
            return {state: sp.Float(size) for state, size in found.point.items()}
        if kind == "disease_free" and self._forms.named_sizes:
            return self._with_short_names(formulas)
        return formulas

    def _show_point(
        self, forms: ShortForms, kind: str, formulas: Solution, points: Sequence[Equilibrium] = ()
    ) -> None:
        writer = MarkdownWriter(self._model)
        report.write_point(writer, forms, kind, formulas, points)
        say(writer.text)

    def _with_short_names(self, point: Solution) -> Solution:
        named = {}
        for state, size in point.items():
            if not size.is_Atom:
                tex = self._notation.tex(without_disease(state))
                named[state] = self._notation.let(f"{state}_at_E0", size, tex=tex)
        names = ", ".join(f"${self._notation.tex(name)}$" for name in named.values())
        say(f"To keep the steps below short, we write {names} for these formulas.")
        return point | named

    def _without_point(self, kind: str) -> Solution:
        long_run, r0 = self._long_run, self._long_run.r0
        if kind == "disease_free" and r0 and r0.disease_free.formulas:
            say("No one equilibrium is singled out, so $R_0$ is taken at this state:")
            self._show_point(self._forms, kind, r0.disease_free.formulas)
            return dict(r0.disease_free.formulas)
        if not long_run.infected:
            say(NONE_INFECTED)
        elif long_run.system is None:
            self._say(long_run.warnings[-1])
        elif self._first.missing:
            say("No formula for such a point was found.")
            what_if.say_needs_values("A numerical search", self.scenario)
        else:
            say(f"At these values no {kind.replace('_', '-')} point was found.")
            branches = long_run.endemic_formulas if kind == "endemic" else None
            if branches and len(branches) == 1:
                say("Where it exists, it is:")
                self._show_point(self._forms, kind, branches[0])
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
        for state, rate in list(r0.new_infections.items())[: report.MOST_INFECTED]:
            short = sp.factor_terms(self._forms.abbreviated(rate))
            sides[rf"\mathcal F_{{{tex_name(state.name)}}}"] = short
        say(report.origin_of_split(r0))
        self._notation.show(sides)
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
            It is NaN where R₀ is undefined, or has neither a formula nor a value.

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
        elif self._first.missing:
            formula = r0.formula
        if formula is not None and sp.count_ops(formula) <= 2 * LONGEST_FORMULA:
            number = {} if self._first.missing else {r"\phantom{R_0}": sp.Float(value, 7)}
            self._notation.show({"R_0": self._forms.result(formula)} | number)
            return self._notation.spell_out(formula)
        if self._first.missing:
            what_if.say_needs_values("$R_0$ has no short closed form, and its value", self.scenario)
            return sp.nan
        say("$R_0$ has no short closed form, so we go on with its value.")
        self._notation.show({"R_0": sp.Float(value, 7)})
        return sp.Float(value)

    def _show_transitions(self, V: sp.Matrix) -> sp.Matrix:
        """Show V. A long diagonal gets the names k₁, k₂, …, as in papers, which shortens R₀ too."""
        named, meanings = V.as_mutable(), {}
        letter = "kappa" if any(name.startswith("k") for name in self._model.names) else "k"
        if self._is_readable(V) and sp.count_ops(V.diagonal()) > LONGEST_DIAGONAL:
            for place, leaving in enumerate(V.diagonal(), 1):
                name = f"{letter}{place}"
                if not leaving.is_Atom and name not in self._model.names:
                    symbol = named[place - 1, place - 1] = self._notation.let(name, leaving)
                    meanings[symbol] = leaving
        self._show_matrix("V", named)
        if meanings:
            say("Its diagonal holds the rates at which a case leaves each state:")
            self._notation.show(meanings)
        return named

    def show_stability(self, kind: str, jacobian: sp.Matrix | None = None) -> None:
        """Show the Jacobian at an equilibrium, its eigenvalues, and what they say.

        Each other case that prints a point of this kind then gets the same for its own point.

        Parameters
        ----------
        kind : str
            ``disease_free`` or ``endemic``.
        jacobian : sympy.Matrix, optional
            The Jacobian at the first table's point. Without it, only eigenvalues are shown.

        Examples
        --------
        >>> from hepnb.notebook import Paper
        >>> Paper("asriyah2024").derivation().show_stability("endemic")
        {'text/markdown': 'The eigenvalues are -0.07, ...so this point is **locally stable**.'}
        """
        found, formulas = _point_of(self._first, kind)
        name, seen = f"J({POINT_NAMES[kind]})", []
        if is_real(found) if found else formulas:
            if jacobian is not None and self._numbers(jacobian) is not None:
                self._show_matrix(name, self._tidy(jacobian, kind == "endemic"))
            self._say_eigenvalues(self._first, found)
            seen = [formulas, (self._first.scenario.values, found and found.point)]
        elif self._long_run.infected:
            say(f"No {kind.replace('_', '-')} point was found to linearise at.")
        else:
            say(NONE_INFECTED)

        for case in self._paper:
            if not any(kind in result.key.split(".") for result in case.results):
                continue
            found, formulas = _point_of(case, kind)
            identity = (case.scenario.values, found.point) if found else formulas
            if identity and identity not in seen:
                seen += [identity, formulas]
                where = f"the case '{literal(case.name)}'" if case.name else MAIN_TABLE
                say(f"In {where}, the point is:")
                self._show_point(
                    ShortForms(case.long_run), kind, formulas, [found] if found else []
                )
                if jacobian is not None:
                    self._show_jacobian(name, case, found.point if found else formulas)
                self._say_eigenvalues(case, found)

    def _show_jacobian(self, name: str, case: Case, point: Mapping[sp.Symbol, Any]) -> None:
        """In numbers, or as formulas if the case lacks values."""
        rates = [case.scenario.model.rates[state] for state in point]
        matrix = jacobian_of(rates, tuple(point)).xreplace(sp.Dict(point))
        if self._numbers(case.scenario.at(matrix)) is None:
            return
        if case.missing:
            self._show_matrix(name, self._tidy(matrix), has_numbers=False)
        else:
            self._show_matrix(name, case.scenario.at(matrix).n())

    def _say_eigenvalues(self, case: Case, found: Equilibrium | None) -> None:
        if found is None:
            what_if.say_needs_values("Computing the eigenvalues", _as_given(case))
            return
        sentence = f"The eigenvalues are {report.eigenvalues_of(found)}."
        if found.eigenvalues and 0 in found.eigenvalues:
            sentence += " A 0 that comes from a conserved total decides nothing."
        if not is_real(found):
            sentence += " This point has a negative state, so it describes no population."
        elif found.stable:
            sentence += " No real part is positive, so this point is **locally stable**."
        elif report.stability_of(found) == "unstable":
            sentence += " A real part is positive, so this point is **unstable**."
        say(sentence)

    def show_elasticities(self, formulas: dict[sp.Symbol, sp.Expr] | None = None) -> None:
        """Show the elasticities of R₀, and the value of each parameter at which R₀ = 1.

        Parameters
        ----------
        formulas : dict, optional
            The elasticity for each parameter. Those that are short are shown beside the numbers.

        Examples
        --------
        >>> from hepnb.notebook import Paper
        >>> Paper("asriyah2024").derivation().show_elasticities()
        {'text/markdown': '| Parameter | Elasticity | $R_0 = 1$ at |...'}
        """
        r0 = self._long_run.r0
        if r0 is None or not r0.value:
            say("Without a positive $R_0$ there are no elasticities.")
            return
        sizes, has_numbers = elasticities(r0), not self._first.missing
        names = sorted(sizes, key=lambda name: -abs(sizes[name])) if has_numbers else list(sizes)
        # `critical_value` works at our own disease-free point, which may not be the printed one.
        has_roots = has_numbers and self._long_run is long_run_of(self.scenario)
        rows = []
        for name in names[:MOST_PARAMETERS] if has_numbers else names:
            row = {"Parameter": f"${tex_name(name)}$"}
            if has_numbers:
                row["Elasticity"] = f"{sizes[name]:+.4f}"
            if has_roots:
                root = critical_value(self.scenario, name, anywhere=True) if sizes[name] else None
                row["$R_0 = 1$ at"] = "no value" if root is None else f"{root:.5g}"
            if formula := self._elasticity((formulas or {}).get(sp.Symbol(name)), sizes[name]):
                row["Formula for the elasticity"] = formula
            if len(row) > 1:
                rows.append(row)
        if rows:
            longest = max(rows, key=len)
            header = list(longest)
            say(table(header, [[row.get(title, "") for title in header] for row in rows]))
        if not has_numbers:
            what_if.say_needs_values("A table of numbers", self.scenario)
        elif not rows:
            say("No elasticities were found.")

    show_levers = show_elasticities  # Released notebooks call it by this name.

    def _elasticity(self, formula: sp.Expr | None, size: float) -> str:
        """TeX for a formula that is short, and that has the value found without it."""
        if formula is None or formula.has(sp.nan, sp.Heaviside):
            return ""
        if sp.count_ops(formula) > LONGEST_TO_SIMPLIFY:
            return ""
        short = with_limit(allowance(self.scenario), lambda: as_one_fraction(formula))
        short = self._forms.abbreviated(formula if short is None else short)
        if sp.count_ops(short) > LONGEST_ENTRY or not self._fits(short):
            return ""
        if abs(complex(self._value(short)) - size) > SAME_ELASTICITY * max(1, abs(size)):
            return ""
        return rf"$\displaystyle {self._notation.tex(short)}$"

    def runs(self) -> dict[str, Run]:
        """Simulate each case, and say what was assumed for one that lacks a start or a horizon.

        Returns
        -------
        dict
            A run for each name in `cases`, but for those that fail or lack values. Cases with the
            same scenario share one run.

        Examples
        --------
        >>> from hepnb.notebook import Paper
        >>> Paper("asriyah2024").derivation().runs()["the main table"].t[-1]
        np.float64(100.0)
        """
        if self._first.missing:
            what_if.say_needs_values("A simulation", self.scenario)
            return {}
        runs, notes = dict[str, Run](), list[str]()
        for name, scenario in self.cases.items():
            try:
                scenario, assumed = runnable(scenario)
                notes += [note for note in assumed if note not in notes]
                same = [run for run in runs.values() if what_if.is_same(run.scenario, scenario)]
                runs[name] = same[0] if same else integrate(scenario)
                notes += [f"In {name}, {text}" for text in runs[name].warnings if not same]
            except (InputError, SolveError) as error:
                notes.append(f"There is no run for {name}. {str(error).rpartition('.yaml: ')[2]}")
        say_warnings(notes)
        return runs

    def show_runs(self) -> None:
        """Draw each different run once, under a caption that says where it starts.

        Examples
        --------
        >>> from hepnb.notebook import Paper
        >>> Paper("asriyah2024").derivation().show_runs()
        {'image/png': ...
        """
        runs = self.runs()
        for number, run in enumerate({id(run): run for run in runs.values()}.values(), 1):
            names = [name for name in runs if runs[name] is run]
            tables = listed(name if name == MAIN_TABLE else f"'{name}'" for name in names)
            caption = f"The values of {tables}, from {self._start_of(names[0])}."
            if run.scenario.interventions:
                caption += " The run includes the interventions."
            figure = plot.courses({names[0]: run})
            publish(figure, caption, what_if.output_path(f"figures/case-{number}"))
            self._drawn.append(run.scenario)

    def _start_of(self, name: str) -> str:
        given, main = self.cases[name], self._paper[0].scenario
        if given.starts_endemic:
            return "the stable endemic point"
        if not given.start:
            return "a start that we assumed: a few cases in a disease-free population"
        if name != MAIN_TABLE and given.start == main.start:
            return f"the initial state of {MAIN_TABLE}"
        return "the initial state that is given with them"

    def _value(self, formula: Any) -> Any:
        return self._notation.value(formula, self._first.scenario)

    def _numbers(self, matrix: sp.Matrix | None) -> np.ndarray | None:
        """The matrix at the table's values. None if it has no such value."""
        if matrix is None:
            return None
        try:
            numbers = np.array(self._value(matrix), float)
        except TypeError:  # a state, or t, is still in it
            return None
        return numbers if np.isfinite(numbers).all() else None

    def _tidy(self, matrix: sp.Matrix, in_r0: bool = False) -> sp.Matrix:
        shorten = self._forms.in_r0 if in_r0 else self._forms.abbreviated

        def tidy(entry: sp.Expr) -> sp.Expr:
            entry = resolve_switches(entry, self._value)
            other = with_limit(allowance(self.scenario) / 10, lambda: as_one_fraction(entry))
            forms = dict.fromkeys([entry] if other is None else [entry, other])
            return min(map(shorten, forms), key=sp.count_ops)

        return matrix if matrix.has(sp.Float) else matrix.applyfunc(tidy)

    def _is_readable(self, matrix: sp.Matrix) -> bool:
        is_small = matrix.rows <= report.MOST_INFECTED
        return is_small and not matrix.has(sp.Float) and _are_within(LONGEST_ENTRY, matrix)

    def _fits(self, formula: Any) -> bool:
        return self._notation.typeset.width(formula) <= LINE

    def _show_matrix(self, name: str, matrix: sp.Matrix, has_numbers: bool = True) -> None:
        """As formulas where they fit the page, whole or entry by entry. Or else as numbers."""
        entries, is_readable = matrix.todok(), self._is_readable(matrix)
        has_numbers = has_numbers and not self._first.missing
        if matrix.rows > report.MOST_INFECTED:
            say(f"${name}$ has {matrix.rows} rows, too many to show.")
        elif is_readable and self._fits(matrix):
            self._notation.show({name: matrix})
        elif has_numbers and not (is_readable and len(entries) <= MOST_ENTRIES):
            numbers = np.array(self._value(self._forms.opened(matrix)), float)
            numbers[abs(numbers) < ROUNDING_ERROR * abs(numbers).max()] = 0
            say(self._notation.typeset.numbers(name, sp.Matrix(numbers).n(3)))
        elif _are_within(LONGEST_FORMULA, matrix):
            say(f"These are the entries of ${name}$ that are not 0:")
            self._notation.show(
                {f"{name}_{{{i + 1}{j + 1}}}": entries[i, j] for i, j in sorted(entries)}
            )
        else:
            say(f"The formulas in ${name}$ are too long to show.")

    def _say(self, sentence: str) -> None:
        say(with_symbols(sentence, self._model))


def _as_given(case: Case) -> Scenario:
    """The case's scenario without its seeded values, or any that were computed from them."""
    if not case.missing:
        return case.scenario
    given = {name: x for name, x in case.scenario.table.items() if name not in case.missing}
    return replace(case.scenario, table=given).with_numbers({})


def _point_of(case: Case, kind: str) -> tuple[Equilibrium | None, Solution]:
    """The point that a case's results describe, and its formulas. Without values it has no size."""
    if case.missing:
        family = equilibrium_meant(case, kind)
        return None, dict(family.formulas or {}) if family else {}
    found = case.point(kind)
    return found, dict(report.formulas_at(case.long_run, found)) if found else {}


def _are_within(operations: int, formulas: Iterable[sp.Expr]) -> bool:
    return all(sp.count_ops(formula) <= operations for formula in formulas)
