"""Show the verdicts of `hepnb check`, as text or as Markdown. The claims are not changed."""

import re
from collections import Counter
from contextlib import suppress
from dataclasses import asdict, replace
from typing import Any

import sympy as sp
from rich.text import Text

from hepnb.audit import case
from hepnb.audit.check import Report
from hepnb.audit.claims import BADGES, Claim
from hepnb.audit.kinds.read_entry import read_entry
from hepnb.audit.read_yes_or_no import read_stability, says_global
from hepnb.files.formula_text import read_formula
from hepnb.files.latex import is_latex
from hepnb.modelling.errors import InputError
from hepnb.modelling.file_entry import Node
from hepnb.modelling.formulas import write_formula
from hepnb.views.boxed_differences import one_above_the_other
from hepnb.views.claim_tables import claims_markdown
from hepnb.views.findings import findings
from hepnb.views.markdown import literal, paragraphs, typed_number, with_symbols
from hepnb.views.paper_notation import LONGEST_READABLE, R0_SYMBOL, ShortForms
from hepnb.views.proof_steps import StepDisplay
from hepnb.views.typesetting import Typesetter, plain_formula, plain_number, without_disease

# A link to a claim is named after its key under `printed`. These keys need a longer title.
PLACES = {
    "r0": "Reproduction number",
    "r0_formula": "Reproduction number",
    "r0_of": "Reproduction number of one disease or strain",
    "disease_free": "Disease-free point",
    "endemic": "Endemic point",
    "stable": "Stability",
    "critical": "Critical values",
    "F": "Next generation matrices",
    "V": "Next generation matrices",
    "characteristic": "Characteristic polynomial",
    "invariant": "Invariant region",
    "exists": "Existence",
    "lyapunov": "Lyapunov function",
}
STABILITY_WORDS = {"yes": "stable", "no": "unstable", "only locally": "only locally stable"}
# A note with these words says that the paper defines R₀ in another way than we do.
ANOTHER_R0 = re.compile("another convention|(printed|another) disease-free point")


class VerdictDisplay:
    """Shows the claims of one report, as lines of text or as Markdown."""

    def __init__(self, report: Report) -> None:
        self._report, self._forms = report, ShortForms(report.long_run)
        self._model, self._steps = self._forms.model, StepDisplay(report, self._forms)

    def lines(self) -> list[Text]:
        """Write the count of each verdict, and then each claim, for a terminal."""
        counts = Counter(claim.verdict for claim in self._report.claims)
        summary = ", ".join(f"{counts[verdict]} {verdict}" for verdict in BADGES if counts[verdict])
        lines = [Text(f"\nPrinted results: {summary}", "bold")]
        for claim in self._report.claims:
            sign, colour = BADGES[claim.verdict]
            name, (printed, computed) = self._report.case_of[claim.id], self._both_sides(claim)
            printed = plain_number(printed)
            if claim.id in self._report.formulas and is_latex(claim.printed):
                printed = plain_formula(self._printed_formula(claim))
            if (formula := self._computed_formula(claim)) is not None:
                computed = plain_formula(formula)
                if sp.count_ops(formula) > LONGEST_READABLE:
                    computed = "a long formula, which --json has"
            statement = f"{name}: {claim.statement}" if name else claim.statement
            verdict = (f"{sign} {claim.verdict}", colour)
            if claim.id in self._report.steps:
                lines.append(Text.assemble("  ", verdict, f"  {statement}"))
                evidence = "" if claim.evidence == "none" else f"({claim.evidence}) "
                for line in [evidence + claim.note, *self._steps.lines(claim.id)]:
                    lines.append(Text(f"      {line}".rstrip()))
                continue
            lines.append(Text.assemble("  ", verdict, f"  {statement}: printed {printed}"))
            details = f"computed {computed} ({claim.evidence}). " if computed else ""
            if details or claim.note:
                lines.append(Text(f"      {details}{claim.note}".rstrip()))
        return lines

    def markdown(self) -> str:
        """Write the findings, and then each claim."""
        records = [asdict(claim) | self.markdown_fields(claim) for claim in self._report.claims]
        return paragraphs(findings(records), claims_markdown(records))

    def markdown_fields(self, claim: Claim) -> dict[str, Any]:
        """Give the Markdown that a record adds to the claim, or has in place of its plain text."""
        name, key = self._report.case_of[claim.id], self._report.key_of(claim)
        place = PLACES.get(key, key.capitalize())
        printed, computed = self._both_sides(claim)
        sides = [typed_number(printed), literal(computed)]
        detail = f"Printed {sides[0]}; computed {sides[1]}." if computed else f"Printed {sides[0]}."
        fields: dict[str, Any] = {
            "where": literal(f"{place}, {name}" if name else place),
            "table": literal(name or "Result"),
            "statement": self.with_symbols(claim.statement),
            "note": self.with_symbols(claim.note),
            "typeset_cause": self.with_symbols(claim.cause),
            "detail": self._formula_evidence(claim)
            if claim.id in self._report.formulas
            else detail,
        }
        if claim.id in self._report.steps:
            return fields | {"detail": self._steps.markdown(claim.id), "has_steps": True}
        return fields | {"shown": sides} if key == "stable" else fields

    def with_symbols(self, text: str) -> str:
        """Escape a text and typeset its symbols, but leave the names of the cases as they are."""
        return with_symbols(text, self._model, self._report.case_of.values())

    def _both_sides(self, claim: Claim) -> tuple[str, str]:
        """Give the printed and the computed text. For stability, both use the same words."""
        printed, computed = claim.printed, "" if claim.computed is None else str(claim.computed)
        if self._report.key_of(claim) == "stable":
            with suppress(InputError):  # A condition such as R0 > 1 is not changed.
                word = "stable" if read_stability(printed) else "unstable"
                printed = f"globally {word}" if says_global(printed) else word
            computed = STABILITY_WORDS.get(computed, computed)
        return printed, computed

    def _printed_formula(self, claim: Claim) -> sp.Expr:
        """Give the printed formula with the paper's abbreviations.

        The report holds it only with the abbreviations written out, so its text is read again.
        """
        model, formula = self._model, self._report.formulas[claim.id]
        abbreviated_model = replace(model, definitions={name: name for name in model.definitions})
        with suppress(InputError):
            typed = read_entry(abbreviated_model, Node(claim.printed.rpartition("=")[2], ""))
            if isinstance(typed, sp.Expr) and model.spell_out(typed) == formula:
                formula = typed
        names = {case.at_disease_free(state): without_disease(state) for state in model.states}
        return formula.xreplace(names | {case.R0: R0_SYMBOL})

    def _computed_formula(self, claim: Claim) -> sp.Expr | None:
        """Give the computed formula in its short form, or None if the claim has none."""
        forms, r0 = self._forms, self._forms.r0
        if claim.id not in self._report.formulas or not isinstance(claim.computed, str):
            return None
        if r0 and r0.formula is not None and claim.computed == write_formula(r0.formula):
            return forms.r0_formula
        try:
            formula = read_formula(claim.computed)
        except InputError:  # It is too long to be read back.
            return None
        # Beside a paper that means another number by R₀, a formula in our R₀ would mislead.
        has_our_r0 = not any(ANOTHER_R0.search(each.note) for each in self._report.claims)
        if self._report.key_of(claim) == "endemic" and has_our_r0:
            return forms.in_r0(formula)
        return forms.result(formula)

    def _formula_evidence(self, claim: Claim) -> str:
        """Typeset the printed formula, and the derived one below it if the two differ."""
        typeset, printed = Typesetter(self._model), self._printed_formula(claim)
        derived = self._computed_formula(claim) if claim.verdict == "differs" else None
        if derived is None:
            return typeset.aligned({"": printed})
        written_out = self._forms.written_out
        return one_above_the_other(typeset, printed, derived, lambda part: [written_out(part)])
