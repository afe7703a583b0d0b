"""The steps of the notebook that `hepnb new` makes. A step that cannot be taken says why."""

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
from hepnb.analysis.sensitivity import critical_value_in, elasticities
from hepnb.analysis.steady_states import allowance
from hepnb.audit.case import Case
from hepnb.audit.kinds.equilibrium_sizes import equilibrium_meant, has_no_negative_state
from hepnb.audit.read_printed import read_cases
from hepnb.dynamics.simulation import Run, integrate
from hepnb.modelling.errors import InputError, SolveError, listed
from hepnb.modelling.formulas import jacobian as jacobian_of
from hepnb.modelling.names import tex_name
from hepnb.modelling.scenario import Scenario
from hepnb.notebook.paper_formulas import Notation
from hepnb.notebook.project import output_path
from hepnb.notebook.your_scenario import is_same
from hepnb.views import plot, report
from hepnb.views.explorer.question import runnable
from hepnb.views.markdown import compact_table, literal, say, with_symbols
from hepnb.views.notebook_output import publish, say_needs_values, say_warnings
from hepnb.views.paper_notation import ShortForms
from hepnb.views.text_or_markdown import MarkdownWriter
from hepnb.views.typesetting import LINE_WIDTH, math_name, without_disease

# The next four limits count the operations in a formula.
# If the diagonal of V is longer than this, its entries get names, so that R₀ stays readable.
LONGEST_DIAGONAL = 10
# A longer entry of a matrix or a table would not fit the page beside the other entries.
LONGEST_ENTRY = 25
# A longer formula would not fit the page even on a line of its own.
LONGEST_ON_A_LINE = 90
# A longer elasticity takes long to simplify, and is not expected to become short.
LONGEST_TO_SIMPLIFY = 900
# A matrix that is too wide is listed entry by entry, unless the list would be longer than this.
MOST_LISTED_ENTRIES = 10
# The table of elasticities has at most this many rows. The smaller elasticities matter little.
MOST_ELASTICITIES = 12
# A formula for an elasticity is shown only if it agrees with the number to this tolerance. The
# number may come from finite differences, which are no more accurate than that.
SAME_ELASTICITY = 1e-6
# An entry below this share of a matrix's largest is shown as 0, since it is a rounding error.
ZERO_ENTRY = 1e-14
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
        self._all_cases = read_cases(base)
        tables = [case for case in self._all_cases if not case.missing] or self._all_cases
        self.cases = {case.name or MAIN_TABLE: _as_given(case) for case in tables}
        self.scenario, self._case = next(iter(self.cases.values())), tables[0]
        # Where values are missing, this long run uses random ones. They guide the algebra, and no
        # number that comes from them may be shown.
        self._long_run, self._model = self._case.long_run, self.scenario.model
        self._notation, self._forms, self._drawn = notation, ShortForms(self._long_run), drawn
        self._r0 = r0 = self._long_run.r0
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
            Long disease-free formulas get short names, which `Paper.spell_out` replaces.

        Examples
        --------
        >>> from hepnb.notebook import Paper
        >>> point = Paper("asriyah2024").derivation().equilibrium("disease_free")
        {'text/markdown': '| State | Size | Formula |...'}
        >>> list(point.values())
        [(alpha + ax)/mu, 0, 0]
        """
        found, formulas = _point_of(self._case, kind)
        if not _exists(found, formulas):
            return self._without_an_equilibrium(kind)
        points = []
        if found:
            points = [found]
            points += [e for e in self._long_run.equilibria if e.kind == kind and e is not found]
        if len(points) > 1:
            say(f"There are {len(points)} such points. The steps below use the first.")
        elif not found and kind == "endemic":
            say("The following is an endemic point whenever none of its formulas is negative:")
        _show_point(self._forms, kind, formulas, points)
        if found and not formulas:
            say("This point has no short formula, so we continue with numbers.")
            return {state: sp.Float(size) for state, size in found.point.items()}
        if kind == "disease_free" and self._forms.named_sizes:
            return self._with_short_names(formulas)
        return formulas

    def _with_short_names(self, point: Solution) -> Solution:
        """Give each formula of the disease-free point a short name, such as S⁰."""
        named = {}
        for state, size in point.items():
            if not size.is_Atom:
                tex = self._notation.tex(without_disease(state))
                named[state] = self._notation.let(f"{state}_at_E0", size, tex=tex)
        names = ", ".join(f"${self._notation.tex(name)}$" for name in named.values())
        say(f"To keep the steps below short, we write {names} for these formulas.")
        return point | named

    def _without_an_equilibrium(self, kind: str) -> Solution:
        """Say why there is no such point, and give the state that R₀ is taken at, if any."""
        long_run, r0 = self._long_run, self._r0
        if kind == "disease_free" and r0 and r0.disease_free.formulas:
            say(
                "The equations do not give one single equilibrium, so $R_0$ is computed at this "
                "state:"
            )
            _show_point(self._forms, kind, r0.disease_free.formulas)
            return dict(r0.disease_free.formulas)
        if not long_run.infected:
            say(NONE_INFECTED)
        elif long_run.system is None:
            self._say(long_run.warnings[-1])
        elif self._case.missing:
            say("No formula for such a point was found.")
            say_needs_values("A numerical search", self.scenario)
        else:
            say(f"At these values no {kind.replace('_', '-')} point was found.")
            branches = long_run.endemic_formulas if kind == "endemic" else None
            if branches and len(branches) == 1:
                say("At values for which this point exists, its formulas are:")
                _show_point(self._forms, kind, branches[0])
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
        r0 = self._r0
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
        {'text/markdown': '$R_0$ has no short formula, so we continue with its value.'}
        {'text/markdown': '...R_0 &= 12.14286...'}
        """
        if self._r0 is None:
            return sp.nan
        value, formula = self._r0.value, None
        F_values, V_values = self._numbers(F), self._numbers(V)
        if F_values is not None and V_values is not None:
            value = abs(np.linalg.eigvals(F_values @ np.linalg.inv(V_values))).max()
            formula = self._r0_from(self._shortened(F), self._shortened(V))
        elif self._case.missing:
            formula = self._r0.formula
        if formula is not None and sp.count_ops(formula) <= 2 * LONGEST_ON_A_LINE:
            number = {} if self._case.missing else {r"\phantom{R_0}": sp.Float(value, 7)}
            self._notation.show({"R_0": self._forms.result(formula)} | number)
            return self._notation.spell_out(formula)
        if self._case.missing:
            say_needs_values("$R_0$ has no short formula. Computing its value", self.scenario)
            return sp.nan
        say("$R_0$ has no short formula, so we continue with its value.")
        self._notation.show({"R_0": sp.Float(value, 7)})
        return sp.Float(value)

    def _r0_from(self, F: sp.Matrix, V: sp.Matrix) -> sp.Expr | None:
        """Show F and V, and give the formula for R₀, if they have one."""
        self._show_matrix("F", F)
        V = self._show_transitions(V)
        if F.has(sp.Float) or V.has(sp.Float):
            return None
        return with_limit(allowance(self.scenario), lambda: spectral_radius(F, V, self._value))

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
            say("The entries on its diagonal are the rates at which a case leaves each state:")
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
        found, formulas = _point_of(self._case, kind)
        name, seen = f"J({POINT_NAMES[kind]})", []
        if _exists(found, formulas):
            if self._numbers(jacobian) is not None:
                self._show_matrix(name, self._shortened(jacobian, kind == "endemic"))
            self._say_eigenvalues(self._case, found)
            seen = [formulas, (self._case.scenario.values, found and found.point)]
        elif self._long_run.infected:
            say(f"No {kind.replace('_', '-')} point was found, so there is no Jacobian to show.")
        else:
            say(NONE_INFECTED)

        # A point that an earlier case has shown is not shown again.
        for case in self._all_cases:
            if not any(kind in result.key.split(".") for result in case.results):
                continue
            found, formulas = _point_of(case, kind)
            identity = (case.scenario.values, found.point) if found else formulas
            if identity and identity not in seen:
                seen += [identity, formulas]
                where = f"the case '{literal(case.name)}'" if case.name else MAIN_TABLE
                say(f"In {where}, the point is:")
                _show_point(ShortForms(case.long_run), kind, formulas, [found] if found else [])
                if jacobian is not None:
                    self._show_jacobian(name, case, found.point if found else formulas)
                self._say_eigenvalues(case, found)

    def _show_jacobian(self, name: str, case: Case, point: Mapping[sp.Symbol, Any]) -> None:
        """Show the Jacobian at a case's point in numbers, or as formulas if values are missing."""
        rates = [case.scenario.model.rates[state] for state in point]
        matrix = jacobian_of(rates, tuple(point)).xreplace(sp.Dict(point))
        if self._numbers(case.scenario.at(matrix)) is None:
            return
        if case.missing:
            self._show_matrix(name, self._shortened(matrix), has_numbers=False)
        else:
            self._show_matrix(name, case.scenario.at(matrix).n())

    def _say_eigenvalues(self, case: Case, found: Equilibrium | None) -> None:
        if found is None:
            say_needs_values("Computing the eigenvalues", _as_given(case))
            return
        sentence = f"The eigenvalues are {report.eigenvalues_of(found)}."
        if found.eigenvalues and 0 in found.eigenvalues:
            sentence += (
                " An eigenvalue 0 that comes from a conserved total does not affect stability."
            )
        if not has_no_negative_state(found):
            sentence += " This point has a negative state, so it cannot describe a population."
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
        if self._r0 is None or not self._r0.value:
            say("The elasticities need a positive $R_0$, so there are none here.")
            return
        sizes, has_numbers = elasticities(self._r0), not self._case.missing
        names = list(sizes)
        if has_numbers:
            names = sorted(sizes, key=lambda name: -abs(sizes[name]))[:MOST_ELASTICITIES]
        rows = []
        for name in names:
            formula = self._elasticity_formula((formulas or {}).get(sp.Symbol(name)), sizes[name])
            if has_numbers:
                critical = self._critical_value(name, sizes[name])
                rows.append([math_name(name), f"{sizes[name]:+.4f}", critical, formula])
            elif formula:
                rows.append([math_name(name), "", "", formula])
        if rows:
            header = ["Parameter", "Elasticity", "$R_0 = 1$ at", "Formula for the elasticity"]
            say(compact_table(header, rows))
        if not has_numbers:
            say_needs_values("A table of numbers", self.scenario)
        elif not rows:
            say("No elasticities were found.")

    show_levers = show_elasticities  # Released notebooks call it by this name.

    def _critical_value(self, name: str, elasticity: float) -> str:
        """Write the value of a parameter at which R₀ = 1, for a cell of the table."""
        root = critical_value_in(self._long_run, name, anywhere=True) if elasticity else None
        return "no value" if root is None else f"{root:.5g}"

    def _elasticity_formula(self, formula: sp.Expr | None, size: float) -> str:
        """Typeset a formula if it is short and has the value that was found without it."""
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
        if self._case.missing:
            say_needs_values("A simulation", self.scenario)
            return {}
        runs, notes = dict[str, Run](), list[str]()
        for name, scenario in self.cases.items():
            try:
                scenario, assumed = runnable(scenario)
                notes += assumed
                same = [run for run in runs.values() if is_same(run.scenario, scenario)]
                runs[name] = same[0] if same else integrate(scenario)
                notes += [f"In {name}, {text}" for text in runs[name].warnings if not same]
            except (InputError, SolveError) as error:
                notes.append(f"There is no run for {name}. {str(error).rpartition('.yaml: ')[2]}")
        say_warnings(dict.fromkeys(notes))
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
            caption = f"A simulation with the values of {tables}, from {self._start_of(names[0])}."
            if run.scenario.interventions:
                caption += " The run includes the interventions."
            figure = plot.courses({names[0]: run})
            publish(figure, caption, output_path(f"figures/case-{number}"))
            self._drawn.append(run.scenario)

    def _start_of(self, name: str) -> str:
        """Say where a case's run starts, for its caption."""
        given, main = self.cases[name], self._all_cases[0].scenario
        if given.starts_endemic:
            return "the stable endemic point"
        if not given.start:
            return "an initial state that we assumed, with a few cases in a disease-free population"
        if name != MAIN_TABLE and given.start == main.start:
            return f"the initial state of {MAIN_TABLE}"
        return "the initial state that is given with them"

    def _value(self, formula: Any) -> Any:
        return self._notation.value(formula, self._case.scenario)

    def _numbers(self, matrix: sp.Matrix | None) -> np.ndarray | None:
        """Evaluate a matrix at the table's values. Give None if it has no finite value there."""
        if matrix is None:
            return None
        try:
            numbers = np.array(self._value(matrix), float)
        except TypeError:  # It still has a state, or t.
            return None
        return numbers if np.isfinite(numbers).all() else None

    def _shortened(self, matrix: sp.Matrix, in_r0: bool = False) -> sp.Matrix:
        """Write each entry in its shortest form, and in terms of R₀ if `in_r0` is set."""
        shorten = self._forms.in_r0 if in_r0 else self._forms.abbreviated

        def shortest_form(entry: sp.Expr) -> sp.Expr:
            entry = resolve_switches(entry, self._value)
            other = with_limit(allowance(self.scenario) / 10, lambda: as_one_fraction(entry))
            forms = dict.fromkeys([entry] if other is None else [entry, other])
            return min(map(shorten, forms), key=sp.count_ops)

        return matrix if matrix.has(sp.Float) else matrix.applyfunc(shortest_form)

    def _is_readable(self, matrix: sp.Matrix) -> bool:
        is_small = matrix.rows <= report.MOST_INFECTED
        return is_small and not matrix.has(sp.Float) and _are_within(LONGEST_ENTRY, matrix)

    def _fits(self, formula: Any) -> bool:
        return self._notation.typeset.width(formula) <= LINE_WIDTH

    def _show_matrix(self, name: str, matrix: sp.Matrix, has_numbers: bool = True) -> None:
        """Show formulas if they fit the page, whole or entry by entry, and otherwise numbers."""
        entries, is_readable = matrix.todok(), self._is_readable(matrix)
        has_numbers = has_numbers and not self._case.missing
        if matrix.rows > report.MOST_INFECTED:
            say(f"${name}$ has {matrix.rows} rows, too many to show.")
        elif is_readable and self._fits(matrix):
            self._notation.show({name: matrix})
        elif has_numbers and not (is_readable and len(entries) <= MOST_LISTED_ENTRIES):
            numbers = np.array(self._value(self._forms.written_out(matrix)), float)
            numbers[abs(numbers) < ZERO_ENTRY * abs(numbers).max()] = 0
            say(self._notation.typeset.numbers(name, sp.Matrix(numbers).n(3)))
        elif _are_within(LONGEST_ON_A_LINE, matrix):
            say(f"These are the entries of ${name}$ that are not 0:")
            self._notation.show(
                {f"{name}_{{{i + 1}{j + 1}}}": entries[i, j] for i, j in sorted(entries)}
            )
        else:
            say(f"The formulas in ${name}$ are too long to show.")

    def _say(self, sentence: str) -> None:
        say(with_symbols(sentence, self._model))


def _as_given(case: Case) -> Scenario:
    """Give the case's scenario without the random values, or any computed from them."""
    if not case.missing:
        return case.scenario
    given = {name: x for name, x in case.scenario.table.items() if name not in case.missing}
    return replace(case.scenario, table=given).with_numbers({})


def _point_of(case: Case, kind: str) -> tuple[Equilibrium | None, Solution]:
    """Find the point that a case's results describe, and its formulas.

    If the case lacks values, there are only the formulas.
    """
    if case.missing:
        point = equilibrium_meant(case, kind)
        return None, dict(point.formulas or {}) if point else {}
    found = case.point(kind)
    return found, dict(report.formulas_at(case.long_run, found)) if found else {}


def _exists(found: Equilibrium | None, formulas: Solution) -> bool:
    """Is there a point with no negative state or, if values are missing, a formula for one?"""
    return has_no_negative_state(found) if found else bool(formulas)


def _show_point(
    forms: ShortForms, kind: str, formulas: Solution, points: Sequence[Equilibrium] = ()
) -> None:
    writer = MarkdownWriter(forms.model)
    report.write_point(writer, forms, kind, formulas, points)
    say(writer.text)


def _are_within(operations: int, formulas: Iterable[sp.Expr]) -> bool:
    return all(sp.count_ops(formula) <= operations for formula in formulas)
