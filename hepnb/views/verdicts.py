"""The verdicts of `hepnb check` as a reader sees them. The claims themselves stay as they are."""

import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import asdict, replace
from itertools import groupby
from typing import Any

import sympy as sp
from rich.text import Text

from hepnb.audit import case
from hepnb.audit.check import Report
from hepnb.audit.claims import BADGES, Claim
from hepnb.audit.kinds.read_entry import read_entry
from hepnb.audit.yes_or_no import read_stability, says_global
from hepnb.files.formula_text import read_formula
from hepnb.files.latex import is_latex
from hepnb.modelling.entries import Node
from hepnb.modelling.errors import InputError
from hepnb.modelling.formulas import write_formula
from hepnb.views import markdown
from hepnb.views.boxed_differences import one_above_the_other
from hepnb.views.markdown import Record, literal, paragraphs, typed_number
from hepnb.views.short_forms import R0, ShortForms
from hepnb.views.typesetting import Typesetter, plain_formula, plain_number, without_disease

LONGEST = 80  # Nobody reads a formula with more operations than this.
PLACES = {  # what a link to a claim is called, by its key under `printed`
    "r0": "Reproduction number",
    "r0_formula": "Reproduction number",
    "r0_of": "Reproduction number of one disease or strain",
    "disease_free": "Disease-free point",
    "endemic": "Endemic point",
    "stable": "Stability",
    "critical": "Critical values",
}
STABILITY = {"yes": "stable", "no": "unstable", "only locally": "only locally stable"}
ANOTHER_R0 = re.compile("another convention|(printed|another) disease-free point")


class Verdicts:
    """Shows the claims of one report, as lines of text or as Markdown."""

    def __init__(self, report: Report) -> None:
        self._report, self._forms = report, ShortForms(report.long_run)
        self._model = self._forms.model

    def lines(self) -> list[Text]:
        """The count of each verdict, and then each claim."""
        counts = Counter(claim.verdict for claim in self._report.claims)
        summary = ", ".join(f"{counts[verdict]} {verdict}" for verdict in BADGES if counts[verdict])
        lines = [Text(f"\nPrinted results: {summary}", "bold")]
        for claim in self._report.claims:
            sign, colour = BADGES[claim.verdict]
            name, (printed, computed) = self._report.case_of[claim.id], self._words(claim)
            printed = plain_number(printed)
            if claim.id in self._report.formulas and is_latex(claim.printed):
                printed = plain_formula(self._printed_formula(claim))
            if (formula := self._computed_formula(claim)) is not None:
                computed = plain_formula(formula)
                if sp.count_ops(formula) > LONGEST:
                    computed = "a long formula, which --json has"
            statement = f"{name}: {claim.statement}" if name else claim.statement
            verdict = (f"{sign} {claim.verdict}", colour)
            lines.append(Text.assemble("  ", verdict, f"  {statement}: printed {printed}"))
            details = f"computed {computed} ({claim.evidence}). " if computed else ""
            if details or claim.note:
                lines.append(Text(f"      {details}{claim.note}".rstrip()))
        return lines

    def markdown(self) -> str:
        """The findings, and then each claim."""
        records = []
        for claim in self._report.claims:
            records.append(asdict(claim) | self.extras(claim) | {"decisive": False})
        return paragraphs(markdown.findings(records), verdicts_markdown(records))

    def extras(self, claim: Claim) -> dict[str, Any]:
        """A claim's plain text made safe for Markdown, and its evidence as `detail`."""
        name, key = self._report.case_of[claim.id], self._report.key_of(claim)
        place = PLACES.get(key, key.capitalize())
        printed, computed = self._words(claim)
        sides = [typed_number(printed), literal(computed)]
        detail = f"Printed {sides[0]}; computed {sides[1]}." if computed else f"Printed {sides[0]}."
        extras: dict[str, Any] = {
            "where": literal(f"{place}, {name}" if name else place),
            "table": literal(name or "Result"),
            "statement": self._with_symbols(claim.statement),
            "note": self._with_symbols(claim.note),
            "typeset_cause": self._with_symbols(claim.cause),
            "detail": self._formulas(claim) if claim.id in self._report.formulas else detail,
        }
        return extras | {"shown": sides} if key == "stable" else extras

    def warnings(self) -> str:
        return paragraphs(*(f"⚠ {self._with_symbols(text)}" for text in self._report.warnings))

    def _with_symbols(self, text: str) -> str:
        return markdown.with_symbols(text, self._model, self._report.case_of.values())

    def _words(self, claim: Claim) -> tuple[str, str]:
        """What is printed and what is computed. Stability has the same words on both sides."""
        printed, computed = claim.printed, "" if claim.computed is None else str(claim.computed)
        if self._report.key_of(claim) == "stable":
            with suppress(InputError):  # a condition such as R0 > 1 stays as it is
                word = "stable" if read_stability(printed) else "unstable"
                printed = f"globally {word}" if says_global(printed) else word
            computed = STABILITY.get(computed, computed)
        return printed, computed

    def _printed_formula(self, claim: Claim) -> sp.Expr:
        """The report holds it written out, so the text is read again with its abbreviations."""
        model, formula = self._model, self._report.formulas[claim.id]
        unopened = replace(model, definitions={name: name for name in model.definitions})
        with suppress(InputError):
            typed = read_entry(unopened, Node(claim.printed.rpartition("=")[2], ""))
            if isinstance(typed, sp.Expr) and model.spell_out(typed) == formula:
                formula = typed
        names = {case.at_disease_free(state): without_disease(state) for state in model.states}
        return formula.xreplace(names | {case.R0: R0})

    def _computed_formula(self, claim: Claim) -> sp.Expr | None:
        forms, r0 = self._forms, self._forms.r0
        if claim.id not in self._report.formulas or not isinstance(claim.computed, str):
            return None
        if r0 and r0.formula is not None and claim.computed == write_formula(r0.formula):
            return forms.r0_formula
        try:
            formula = read_formula(claim.computed)
        except InputError:  # it is too long to be read back
            return None
        # Beside a paper that means another number by R₀, a formula in our R₀ would mislead.
        has_our_r0 = not any(ANOTHER_R0.search(each.note) for each in self._report.claims)
        if self._report.key_of(claim) == "endemic" and has_our_r0:
            return forms.in_r0(formula)
        return forms.result(formula)

    def _formulas(self, claim: Claim) -> str:
        typeset, printed = Typesetter(self._model), self._printed_formula(claim)
        derived = self._computed_formula(claim) if claim.verdict == "differs" else None
        if derived is None:
            return typeset.aligned({"": printed})
        names, opened = ("printed", "derived"), self._forms.opened
        return one_above_the_other(typeset, names, printed, derived, lambda part: [opened(part)])


def verdicts_markdown(records: Sequence[Record]) -> str:
    """Each formula under its verdict, and the numbers of each case in a table."""
    parts: list[str] = []
    for (title, are_formulas), group in groupby(records, _block):
        listed = list(group)
        if are_formulas:
            parts += map(markdown.card, listed)
        else:
            parts.append(markdown.results_table(title, listed))
    return paragraphs(*parts)


def _block(record: Record) -> tuple[str, bool]:
    return record.get("table", record["where"]), record["detail"].startswith("$$")
