"""Judge `stable` under a condition: the theorem that a point is locally stable."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np
import sympy as sp

from hepnb.algebra.counterexamples import Values, evaluator
from hepnb.algebra.elimination import Solution
from hepnb.algebra.factoring import as_one_fraction
from hepnb.algebra.identities_and_signs import hurwitz
from hepnb.algebra.inequalities import Inequality
from hepnb.algebra.matrices import characteristic, pivots
from hepnb.algebra.sign_proofs import Proof, Step
from hepnb.audit.case import R0
from hepnb.audit.general_model import Description, GeneralModel
from hepnb.audit.kinds.existence import (
    description_in_proof,
    existence_tests,
    r0_in_words,
    tested_description,
)
from hepnb.audit.kinds.read_condition import read_conditions
from hepnb.audit.kinds.read_entry import in_words
from hepnb.audit.printed_result import PrintedResult
from hepnb.audit.read_yes_or_no import read_stability, says_global
from hepnb.audit.theorem import Test, Theorem
from hepnb.modelling.errors import SolveError
from hepnb.modelling.file_entry import Node
from hepnb.modelling.model import Model

BELOW_THRESHOLD = Inequality(sp.S.One, R0)


def read_stable_if(model: Model, key: str, kind: str, item: Node) -> PrintedResult:
    """Read a condition under `stable`. Words such as "stable if" may stand before it."""
    *before, rest = re.split(r"\b(?:if|when|jika|bila|apabila)\b", item.typed, maxsplit=1)
    words = "".join(before).strip(" ,")
    if words and (says_global(words) or not replace(item, value=words).read(read_stability)):
        raise item.error("give the condition under which the point is locally stable.")
    conditions = read_conditions(model, replace(item, value=rest) if before else item)
    subject = f"the local stability of {in_words(kind)}"
    return LocalStability(f"{key}.{kind}", subject, conditions.text, conditions, kind=kind)


class LocalStability(Theorem):
    """The point exists and is locally asymptotically stable whenever the condition holds."""

    def tests(self, general: GeneralModel) -> Iterator[Test]:
        yield from existence_tests(general, self.kind)
        point, conditions = tested_description(general, self.kind)
        matrix = general.jacobian.xreplace(point)

        def describe(values: Values) -> str:
            numbers = np.array(matrix.applyfunc(evaluator(values)), float)
            largest = np.linalg.eigvals(numbers).real.max()
            return f"{r0_in_words(general, values)}an eigenvalue has the real part {largest:+.4g}"

        formulas: list[sp.Expr] = []
        for _, quantities in hurwitz_quantities(general, matrix, general.states):
            formulas += quantities.values()
        yield Test(formulas, describe, conditions, suspects=formulas)

    def methods(self, general: GeneralModel) -> Iterator[tuple[str, Callable[[Proof], None]]]:
        if self.kind == "disease_free":
            yield "the theorem of van den Driessche and Watmough", partial(self._by_r0, general)
        for description in general.descriptions(self.kind):
            yield "the Routh–Hurwitz criterion", partial(self._by_hurwitz, general, description)

    def _by_r0(self, general: GeneralModel, proof: Proof) -> None:
        point, equations = general.descriptions(self.kind)[-1]
        proof.suppose(equations, "We check the hypotheses of the theorem.")
        prove_threshold(general, point, proof)
        ours = general.reproduction.formula
        for condition in general.spell_out([BELOW_THRESHOLD], R0 if ours is None else ours):
            if condition not in general.spell_out(self.conditions()):
                proof.positive(
                    "The condition gives R₀ < 1, since this is positive:",
                    {"": condition.difference},
                )
        proof.steps.append(Step("So the point is locally asymptotically stable when R₀ < 1."))

    def _by_hurwitz(self, general: GeneralModel, description: Description, proof: Proof) -> None:
        point, conditions = description_in_proof(general, self.kind, description, proof)
        proof.suppose(conditions)
        _prove_hurwitz(general, proof, general.jacobian.xreplace(point), general.states)


def hurwitz_quantities(
    general: GeneralModel, matrix: sp.Matrix, states: list[sp.Symbol]
) -> Iterator[tuple[str, dict[str, sp.Expr]]]:
    """For each diagonal block, its states and what is positive exactly when it is stable.

    Each conserved total brings an eigenvalue 0, which is left out.
    """
    zeros = len(general.system.conserved)
    for members in sorted(map(sorted, matrix.strongly_connected_components())):
        coefficients = characteristic(matrix.extract(members, members))
        while zeros and coefficients and as_one_fraction(coefficients[-1]) == 0:
            coefficients, zeros = coefficients[:-1], zeros - 1
        quantities = {f"a_{i}": a for i, a in enumerate(coefficients, 1)}
        if len(coefficients) > 2:
            # With positive coefficients, every second determinant is enough (Liénard–Chipart).
            determinants = hurwitz(coefficients)
            for size in range(len(coefficients) - 1, 1, -2):
                quantities[f"Delta_{size}"] = determinants[size - 1]
        yield ", ".join(str(states[i]) for i in members), quantities


def _prove_hurwitz(
    general: GeneralModel, proof: Proof, matrix: sp.Matrix, states: list[sp.Symbol]
) -> None:
    for names, quantities in hurwitz_quantities(general, matrix.applyfunc(proof.domain.at), states):
        what = "coefficients and Hurwitz determinants" if len(quantities) > 2 else "coefficients"
        sentence = (
            f"The Jacobian's block for {names} is stable, since these {what} of its "
            "characteristic polynomial are positive:"
        )
        proof.positive(sentence, quantities)


def places_in_jacobian(general: GeneralModel) -> tuple[list[int], list[int]]:
    """Where the infected and the uninfected states stand in the Jacobian."""
    if not set(general.reproduction.infected) <= set(general.states):
        raise SolveError("an infected state has no effect on any state")
    infected = [general.states.index(x) for x in general.reproduction.infected]
    return infected, [i for i in range(len(general.states)) if i not in infected]


def prove_threshold(general: GeneralModel, point: Solution, proof: Proof) -> None:
    """Show what makes R₀ the threshold of stability, by van den Driessche and Watmough (2002)."""
    infected, others = places_in_jacobian(general)
    F, V, matrix = (x.xreplace(point) for x in (*general.reproduction.jacobians, general.jacobian))
    proof.zero([*matrix.extract(infected, others), *(matrix.extract(infected, infected) - F + V)])
    sentence = "The infected equations have the Jacobian F − V, and no entry of F is negative:"
    entries = {f"F_{i + 1}_{j + 1}": entry for (i, j), entry in sorted(F.todok().items())}
    proof.positive(sentence, entries, strict=False)
    entries = {f"-V_{i + 1}_{j + 1}": -x for (i, j), x in sorted(V.todok().items()) if i != j}
    proof.positive("No entry of V outside its diagonal is positive:", entries, strict=False)
    named = {f"p_{i}": pivot for i, pivot in enumerate(pivots(V), 1)}
    proof.positive("V is an M-matrix, since its pivots are positive:", named)
    uninfected = [general.states[i] for i in others]
    _prove_hurwitz(general, proof, matrix.extract(others, others), uninfected)
