"""Judge `exists`: that a point is positive. Other theorems about a point begin with this."""

from collections.abc import Callable, Iterator
from functools import partial

import sympy as sp

from hepnb.algebra.counterexamples import Values
from hepnb.algebra.inequalities import Inequality
from hepnb.algebra.sign_proofs import NoProof, Proof
from hepnb.audit.case import R0
from hepnb.audit.general_model import Description, GeneralModel
from hepnb.audit.kinds.read_condition import read_conditions
from hepnb.audit.kinds.read_entry import in_words, read_point_name
from hepnb.audit.printed_result import PrintedResult
from hepnb.audit.theorem import Test, Theorem, number_at
from hepnb.modelling.errors import SolveError
from hepnb.modelling.file_entry import Node
from hepnb.modelling.model import Model

ABOVE_THRESHOLD = Inequality(R0, sp.S.One)


def read_exists(model: Model, key: str, node: Node) -> Iterator[PrintedResult]:
    """Read `exists`, which gives a condition for either point."""
    for kind, item in node.entries(read_point_name).items():
        conditions = read_conditions(model, item)
        subject = f"the existence of {in_words(kind)}"
        yield Existence(f"{key}.{kind}", subject, conditions.text, conditions, kind=kind)


def existence_tests(general: GeneralModel, kind: str) -> Iterator[Test]:
    """The test that a point with no negative state exists. There is none without formulas."""
    points = general.branches if kind == "endemic" else [general.disease_free]
    sizes = [[size for size in point.values() if size != 0] for point in points]

    def describe(values: Values) -> str:
        state = min(points[0], key=lambda x: float(number_at(points[0][x], values)))
        size = number_at(points[0][state], values)
        fault = f"{in_words(kind)} has {state} = {size}, which is negative"
        return r0_in_words(general, values) + fault

    if points and all(sizes):
        smallest = [sp.Min(*each, evaluate=False) for each in sizes]
        yield Test([sp.Max(*smallest, evaluate=False)], describe, suspects=sizes[0])


def prove_existence(general: GeneralModel, kind: str, proof: Proof) -> None:
    """Show that the formulas for the point are positive, and that they solve the equations."""
    point, _ = general.descriptions(kind)[0]
    if point is general.starred:
        raise NoProof
    proof.suppose()
    mark = "_star" if kind == "endemic" else "_0"
    sizes = {f"{x}{mark}": size for x, size in point.items() if size != 0}
    proof.positive("These values make every derivative 0, and each of them is positive:", sizes)
    proof.zero(rate.xreplace(point) for rate in general.system.rates.values())


def description_in_proof(
    general: GeneralModel, kind: str, description: Description, proof: Proof
) -> Description:
    """Prove that the point exists, and give the conditions that remain. Or else assume it."""
    point, conditions = description
    if kind == "disease_free" or proof.succeeds(partial(prove_existence, general, kind, proof)):
        return point, [condition for condition in conditions if condition.sign == "="]
    proof.assumes_existence = True
    return description


def tested_description(general: GeneralModel, kind: str) -> Description:
    """The point at which to look for a counterexample.

    Below the threshold, endemic points come in pairs, and nothing says which the paper means. So
    without a formula for the point, only values above the threshold are tried.
    """
    point, conditions = general.descriptions(kind)[0]
    if point is general.starred:
        conditions = conditions + general.spell_out([ABOVE_THRESHOLD])
    return point, conditions


def r0_in_words(general: GeneralModel, values: Values) -> str:
    return "" if general.r0 == R0 else f"R₀ = {number_at(general.r0, values)} and "


class Existence(Theorem):
    """The point has positive sizes whenever the condition holds."""

    def tests(self, general: GeneralModel) -> Iterator[Test]:
        if self.kind == "endemic" and not general.branches:
            raise SolveError("no formula was found for the endemic point")
        return existence_tests(general, self.kind)

    def methods(self, general: GeneralModel) -> Iterator[tuple[str, Callable[[Proof], None]]]:
        yield "the signs of the point's formulas", partial(prove_existence, general, self.kind)
