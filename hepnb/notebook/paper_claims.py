"""The part of a notebook's `Paper` that compares printed results with derived ones."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

import sympy as sp

from hepnb.algebra.identities_and_signs import Fact, positive
from hepnb.algebra.work_limit import with_limit
from hepnb.audit.claims import GIVEN, Claim
from hepnb.audit.comparison import (
    IN_WORDS,
    Interpretation,
    Judgement,
    compare_sides,
    match,
    rounded,
    shown,
)
from hepnb.dynamics.simulation import Run, integrate
from hepnb.files.numbers import read_number
from hepnb.modelling.errors import InputError, SolveError, listed
from hepnb.modelling.model import Model
from hepnb.modelling.scenario import Scenario
from hepnb.notebook.paper_formulas import Notation
from hepnb.notebook.recorded_claims import RecordedClaims
from hepnb.views.boxed_differences import one_above_the_other
from hepnb.views.claim_tables import claim_paragraph, results_table
from hepnb.views.markdown import paragraphs, say

# To see where a run ends, it is continued to this multiple of its last time. A paper's figure
# often stops before the run has settled.
LONGER_RUN = 10
# A run has converged if its distance from the point is below this share of the largest state. The
# sentence that reports it says "six digits".
CONVERGED_WITHIN = 1e-6
# This is the work allowed for proving that a short name is positive. Without a limit, a long
# formula could stall the notebook. A name that needs more is treated as of unknown sign.
SIGN_PROOF_ALLOWANCE = 1


class Claiming(Notation):
    """Each method takes what was printed and what was derived. The verdict is computed."""

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self._recorded = RecordedClaims()

    @property
    def claims(self) -> list[Claim]:
        """Every claim recorded so far, in order.

        Examples
        --------
        >>> from hepnb.notebook import Paper
        >>> Paper("asriyah2024").claims
        []
        """
        return list(self._recorded.claims.values())

    def formula(
        self,
        where: str,
        statement: str,
        printed: str,
        derived: Any,
        *,
        corrected: Any = "",
        note: str = "",
        decisive: bool = False,
        show: bool = False,
        example: Scenario | None = None,
        cause: str = "",
        conclusion: bool = False,
    ) -> None:
        """Claim that a printed formula is identical to the derived one.

        Parameters
        ----------
        where, statement : str
            The place in the paper, and what the formula is, in Markdown.
        printed : str
            The formula or matrix as printed. See `read`.
        derived : formula, matrix or tuple
            What follows from the model.
        corrected : str or formula, optional
            The printed formula with its typo corrected.
        note : str, optional
            A sentence under the verdict.
        decisive : bool, optional
            The finding changes a conclusion.
        show : bool, optional
            Display the formula even if it holds.
        example : Scenario, optional
            If the two differ, show their values here in place of two long formulas.
        cause : str, optional
            A phrase shared by the claims that one error explains.
        conclusion : bool, optional
            This is one of the paper's conclusions.

        Examples
        --------
        >>> from hepnb.notebook import Paper
        >>> paper = Paper("asriyah2024")
        >>> paper.formula("§4.2", "$S_2$", "(mu + omega + sigma - ay)/beta", paper.read("m/beta"))
        {'text/markdown': '...✓&nbsp;reproduced...'}
        """
        if isinstance(derived, tuple):
            derived = sp.ImmutableMatrix([derived])
        derived = sp.sympify(derived, strict=True)
        stated = self.read(printed)
        corrections = []
        if corrected != "":
            formula = self.read(corrected) if isinstance(corrected, str) else corrected
            formula = sp.sympify(formula, strict=True)
            corrections.append(Interpretation("corrected", formula, derived))
        judgement = compare_sides(stated, derived, corrections, unfold=self._unfold)

        if judgement.verdict == "reproduced":
            detail = self.typeset.aligned({_left_side(statement): stated}) if show else ""
        elif example:
            one, other = map(float, self.value([stated, derived], example))
            detail = f"In the scenario '{example.name}': printed {one:.6g}, derived {other:.6g}."
        elif judgement.interpretation:
            detail = one_above_the_other(self.typeset, stated, formula, self._unfold, "corrected")
        else:
            detail = one_above_the_other(self.typeset, stated, derived, self._unfold)
        computed = shown(self._without_bare_names(derived), stated)
        claim = _claim(
            where, statement, " ".join(printed.split()), computed, judgement, note, cause
        )
        say(claim_paragraph(self._recorded.add(claim, detail, decisive, conclusion)))

    def _without_bare_names(self, derived: Any) -> Any:
        """Replace a bare short name, such as b1, which tells a reader of claims.json nothing."""
        if isinstance(derived, sp.MatrixBase):
            return derived.applyfunc(self._without_bare_names)
        for layer in self._unfold(derived):
            if not layer.is_Symbol:
                return layer
        return layer

    def numbers(
        self,
        where: str,
        printed: Mapping[str, str],
        computed: Any,
        *,
        corrected: Any = None,
        correction: str = "",
        note: str = "",
        decisive: bool = False,
        cause: str = "",
        conclusion: bool = False,
    ) -> None:
        """Claim, for each printed number, that ours rounds or truncates to it.

        Parameters
        ----------
        where : str
            The place in the paper.
        printed : mapping
            From each number's label to its text, with every printed digit.
        computed : list of numbers
            Ours, in the same order.
        corrected : list of numbers, optional
            Ours after a correction.
        correction : str, optional
            What that correction is, such as ``"mu = 0.05"``.
        note, decisive, cause, conclusion : optional
            As for `formula`.

        Examples
        --------
        >>> from hepnb.notebook import Paper
        >>> paper = Paper("asriyah2024")
        >>> paper.numbers("Table 1", {"β": "0.5", "γ": "0.1"}, [0.9, 0.1])
        {'text/markdown': '| Verdict | Table 1 | Printed | Computed |...'}
        >>> [claim.verdict for claim in paper.claims]
        ['differs', 'reproduced']
        """
        more_columns = [f"With {correction}"]
        if corrected is None:
            corrected, more_columns = [None] * len(printed), []
        rows = []
        for label, value, corrected_value in zip(printed, computed, corrected, strict=True):
            digits = printed[label]
            number = read_number(digits)
            cells = [digits, f"{rounded(float(value), number):.12g}"]
            corrections, sentence = [], note
            if corrected_value is not None:
                reading = f"read {correction}"
                corrections = [Interpretation("corrected", number, corrected_value, cause=reading)]
                cells.append(f"{rounded(float(corrected_value), number):.12g}")
            judgement = compare_sides(number, value, corrections)
            if corrections and judgement.verdict != "reproduced":
                sentence = f"With {correction} it is {cells[2]}. {note}".strip()
            claim = _claim(where, label, digits, judgement.computed, judgement, sentence, cause)
            detail = f"Printed {digits}; computed {cells[1]}."
            record = self._recorded.add(claim, detail, decisive, conclusion)
            rows.append({**record, "shown": cells, "note": ""})  # The note is shown once, below.
        say(paragraphs(results_table(where, rows, more_columns), note))

    def statement(
        self,
        where: str,
        statement: str,
        holds: Any,
        found: str,
        *,
        corrected: Any = False,
        note: str = "",
        decisive: bool = False,
        cause: str = "",
        conclusion: bool = False,
    ) -> None:
        """Claim that a statement in words is true.

        Parameters
        ----------
        where, statement : str
            The place in the paper, and what it says. Any conditions come last, after ", given".
            If a proof by `positive` needs one that is not there, it is added with a warning.
        holds : test or list of tests
            Comparisons, or results of `identical` and `positive`. All must pass.
        found : str
            What the tests show.
        corrected : test or list of tests, optional
            The same tests after a correction, which `note` must then describe.
        note, decisive, cause, conclusion : optional
            As for `formula`.

        Examples
        --------
        >>> from hepnb.notebook import Paper
        >>> paper = Paper("asriyah2024")
        >>> rate = paper.value(paper.read("m"), paper.scenario("endemic"))
        >>> paper.statement("§3", "Cases leave faster than they are born", rate > 0, f"m = {rate}.")
        {'text/markdown': '...✓&nbsp;reproduced...'}
        """
        judgement = compare_sides(
            IN_WORDS, holds, [Interpretation("corrected", IN_WORDS, corrected)]
        )
        tests = sp.flatten([holds, corrected])
        unstated, assumptions = self._assumptions(statement, tests, f"{found} {note}")
        statement = self._recorded.add_condition(where, statement, unstated)
        note = f"{note} {assumptions}".strip()
        claim = _claim(where, statement, statement, found, judgement, note, cause)
        say(claim_paragraph(self._recorded.add(claim, found, decisive, conclusion)))

    def _assumptions(
        self, statement: str, tests: Iterable[Any], below: str = ""
    ) -> tuple[str, str]:
        """Give the conditions that the proofs need and the statement lacks, and a note on them.

        Conditions that are given in words alone may have their formulas in the text `below`.
        """
        given = statement.partition(GIVEN)[2]
        stated = _without_spacing(below if given and "$" not in given else given)
        symbols = set().union(*(test.assumed for test in tests if isinstance(test, Fact)))
        assumed, unstated = set(), []
        for symbol in sorted(symbols, key=str):
            written_out = self.spell_out(symbol)
            if written_out == symbol or self._is_provably_positive(written_out):
                assumed |= written_out.free_symbols
                continue
            assumed.add(symbol)
            condition = f"${self.tex(symbol)} > 0$"
            if _without_spacing(condition) not in stated:
                unstated.append(condition)

        note = f"Our proof assumes positive values of {self._in_words(assumed)}." if assumed else ""
        conditions = " and ".join(unstated)
        if conditions:
            note += (
                f" ⚠ The proof needs {conditions}, which was neither proved nor stated. "
                'State it after ", given".'
            )
        return conditions, note

    def _is_provably_positive(self, formula: sp.Expr) -> bool:
        """Is a formula without short names positive for all positive parameters and states?"""
        if not formula.free_symbols <= {*self.model.parameters, *self.model.states}:
            return False
        try:
            return bool(with_limit(SIGN_PROOF_ALLOWANCE, lambda: positive(formula)))
        except SolveError:
            return False

    def _in_words(self, symbols: set[sp.Symbol]) -> str:
        """List the symbols in words, such as "$k$, the parameters and the states"."""
        parameters, states = set(self.model.parameters), set(self.model.states)
        others = sorted(symbols - parameters - states, key=str)
        names = [f"${self.tex(symbol)}$" for symbol in others]
        if symbols & parameters:
            names.append("the parameters")
        if symbols & states:
            names.append("the states")
        return listed(names)

    def ends_at(
        self, where: str, statement: str, runs: Iterable[Run], point: Mapping[sp.Symbol, Any]
    ) -> None:
        """Claim that runs converge: continued ten times as far, each must be at the point.

        Parameters
        ----------
        where, statement : str
            The place in the paper, and what it says.
        runs : list of Run
            The runs that the paper shows.
        point : mapping
            From each state to its size at the point.

        Examples
        --------
        >>> import hepnb
        >>> from hepnb.notebook import Paper
        >>> paper = Paper("asriyah2024")
        >>> run = hepnb.simulate(paper.scenario("disease_free"))
        >>> paper.ends_at("Figure 4.1", "The infection dies out", [run], {"S": 8 / 9, "I": 0})
        {'text/markdown': '...✓&nbsp;reproduced...'}
        """
        self.statement(where, statement, *converges(runs, point))

    def unverifiable(
        self,
        where: str,
        statement: str,
        printed: str,
        missing: str,
        *,
        decisive: bool = False,
        cause: str = "",
        conclusion: bool = False,
    ) -> None:
        """Record a result that the paper, or our copy of it, gives too little to check.

        Parameters
        ----------
        where, statement : str
            The place in the paper, and what it says.
        printed : str
            What is printed, if that adds to the statement.
        missing : str
            What is lacking.
        decisive, cause, conclusion : optional
            As for `formula`.

        Examples
        --------
        >>> from hepnb.notebook import Paper
        >>> Paper("asriyah2024").unverifiable("Table 2", "$R_0$", "6.33", "No table gives σ.")
        {'text/markdown': '...unverifiable...'}
        """
        detail = f"Printed: {printed}." if printed else ""
        claim = Claim(
            "", where, statement, printed or statement, None, "unverifiable", "none", missing, cause
        )
        say(claim_paragraph(self._recorded.add(claim, detail, decisive, conclusion)))

    def confirm(self, sentence: str, tests: Any) -> None:
        """Show a result of our own, such as a remark or a step of a proof. It is no claim.

        Parameters
        ----------
        sentence : str
            What the tests show, in Markdown. As for `statement`, conditions follow ", given".
        tests : test or list of tests
            As for `statement`.

        Raises
        ------
        AssertionError
            If a test fails, so that a notebook never says what is not so.

        Examples
        --------
        >>> from hepnb.notebook import Paper
        >>> paper = Paper("asriyah2024")
        >>> paper.confirm("Births lower $m$.", paper.spell_out(paper.read("m")).diff("ay") < 0)
        {'text/markdown': 'Births lower $m$. <small>(checked, exact)</small>'}
        """
        found = match(IN_WORDS, tests)
        if not found.holds:
            raise AssertionError(f"This does not hold: {sentence}")
        _, assumptions = self._assumptions(sentence, sp.flatten([tests]))
        evidence = f"(checked, {found.evidence}) {assumptions}".strip()
        mark = f"<small>{evidence}</small>"
        if sentence.rstrip().endswith("$$"):  # The mark goes where an equation's number would.
            say(f'{sentence}\n\n<div style="text-align:right">{mark}</div>')
        else:
            say(f"{sentence} {mark}")


def converges(runs: Iterable[Run], point: Mapping[sp.Symbol, Any]) -> tuple[bool, str]:
    """Test whether the runs, continued further, end at the point, and say so in a sentence."""
    distance, until = 0.0, None
    for run in runs:
        until = LONGER_RUN * run.t[-1]
        end = integrate(run.scenario, [until])
        for state, size in point.items():
            distance = max(distance, abs(end[state][-1] - float(size)))
    if until is None:
        raise InputError("ends_at needs at least one run.")
    if distance < CONVERGED_WITHIN * max(map(float, point.values())):
        return True, f"Continued to $t = {until:g}$, the state matches the point to six digits."
    return False, f"Continued to $t = {until:g}$, the state is up to {distance:.2g} from the point."


def _claim(
    where: str,
    statement: str,
    printed: str,
    computed: float | str | None,
    judgement: Judgement,
    note: str,
    cause: str,
) -> Claim:
    """Make a claim without an id. The notebook's own note and cause win over the judgement's."""
    note = note or judgement.note
    cause = cause or judgement.cause
    return Claim(
        "", where, statement, printed, computed, judgement.verdict, judgement.evidence, note, cause
    )


def _without_spacing(tex: str) -> str:
    """Remove spaces and braces from TeX, so that d_3>0 and d_{3} > 0 compare as equal."""
    return re.sub(r"[\s{}]", "", tex)


def _left_side(statement: str) -> str:
    """Find the symbol at the end of a statement such as "The endemic point $E_2$", if any."""
    found = re.fullmatch(
        r"(?:[^$]*(?:point|matrix|Jacobian|infections|movement) )?\$([^$=<>]+)\$",
        statement.partition(GIVEN)[0],
    )
    return found[1] if found else ""
