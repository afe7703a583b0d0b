"""Show the steps of a proof, and the entries of a matrix that differ, as text or as Markdown."""

from collections.abc import Callable, Iterator
from functools import partial

import sympy as sp

from hepnb.algebra.polynomials import written_size
from hepnb.algebra.sign_proofs import Step
from hepnb.audit import case
from hepnb.audit.check import Report
from hepnb.modelling.names import tex_name
from hepnb.views.boxed_differences import one_above_the_other
from hepnb.views.markdown import paragraphs, with_symbols
from hepnb.views.paper_notation import R0_SYMBOL, ShortForms
from hepnb.views.typesetting import LAMBDA, LINE_WIDTH, Typesetter, plain_formula, without_disease

# A formula with more parts than this would not fit the page, so a step only names it.
LONGEST_SHOWN = 160


class StepDisplay:
    """Shows the steps behind the claims of one report, in the paper's abbreviations."""

    def __init__(self, report: Report, forms: ShortForms) -> None:
        self._steps, self._forms, model = report.steps, forms, forms.model
        variable = sp.Symbol("#x") if LAMBDA.name in model.names else LAMBDA
        self._names = {case.R0: R0_SYMBOL, case.VARIABLE: variable}
        for state in model.states:
            self._names[case.at_disease_free(state)] = without_disease(state)
            self._names[case.at_endemic(state)] = sp.Symbol(f"{state}_star")

    def lines(self, claim_id: str) -> Iterator[str]:
        """Write the steps for a terminal."""
        for step in self._steps[claim_id]:
            sentence, formulas = self._readable(step)
            if sentence:
                yield sentence
            for name, formula in formulas.items():
                rows = formula.tolist() if formula.is_Matrix else [formula]
                for row in rows:
                    yield f"  {name} = {plain_formula(row)}" if name else f"  {plain_formula(row)}"

    def markdown(self, claim_id: str) -> str:
        """Typeset the steps. Where a printed formula differs from ours, the terms are boxed."""
        typeset, parts = Typesetter(self._forms.model), []
        typeset.names[sp.Symbol("#x")] = r"\mathsf{x}"
        for step in self._steps[claim_id]:
            sentence, formulas = self._readable(step)
            parts.append(with_symbols(sentence, self._forms.model))
            if step.written_out and len(formulas) == 2:
                unfold = partial(self._unfold, step.written_out)
                printed, derived = formulas.values()
                parts.append(one_above_the_other(typeset, printed, derived, unfold))
            else:
                for name, formula in formulas.items():
                    # Only a sum can be broken over several lines.
                    if (
                        formula.is_Mul
                        and formula.is_polynomial()
                        and typeset.width(formula) > LINE_WIDTH
                    ):
                        formulas[name] = sp.expand(formula)
                parts.append(typeset.aligned({_tex(name): x for name, x in formulas.items()}))
        return paragraphs(*parts)

    def _readable(self, step: Step) -> tuple[str, dict[str, sp.Expr]]:
        """The sentence and the formulas of a step. Those that are too long are only named."""
        sentence, formulas = step.sentence, {}
        for name, formula in step.formulas.items():
            name = name.replace("#", "").replace("@0", "_0").replace("@", "")
            if formula.is_Matrix:
                formulas[name] = formula.xreplace(self._names).applyfunc(self._forms.abbreviated)
            elif written_size(formula) <= LONGEST_SHOWN:
                formulas[name] = self._forms.abbreviated(formula.xreplace(self._names))
            else:
                sentence += f" ({name or 'The formula'} is too long to show.)"
        return sentence, formulas

    def _unfold(self, written_out: Callable, formula: sp.Expr) -> list[sp.Expr]:
        internal = {
            shown: name
            for name, shown in self._names.items()
            if shown.name not in self._forms.model.names
        }
        return [written_out(self._forms.model.spell_out(formula).xreplace(internal))]


def _tex(name: str) -> str:
    """Typeset the name of a formula, which may have a minus before it and a prime after it."""
    bare = name.strip("-'")
    return name.replace(bare, tex_name(bare)) if bare else ""
