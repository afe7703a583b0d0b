"""Judge `exists`, `stable` under a condition, and `bifurcation`: the theorems near a point."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np
import sympy as sp

from hepnb.algebra.counterexamples import Values, evaluator
from hepnb.algebra.elimination import Solution
from hepnb.algebra.factoring import as_one_fraction
from hepnb.algebra.inequalities import Inequality
from hepnb.algebra.matrices import characteristic, pivots
from hepnb.algebra.proofs import hurwitz
from hepnb.algebra.sign_proofs import NoProof, Proof, Step
from hepnb.audit.case import R0
from hepnb.audit.general_model import Description, GeneralModel
from hepnb.audit.kinds.read_condition import Conditions, read_conditions
from hepnb.audit.kinds.read_entry import in_words, read_point_name
from hepnb.audit.printed_result import PrintedResult
from hepnb.audit.theorem import Test, Theorem, number_at
from hepnb.audit.yes_or_no import read_stability, says_global
from hepnb.modelling.entries import Node
from hepnb.modelling.errors import SolveError, one_of
from hepnb.modelling.formulas import jacobian
from hepnb.modelling.model import Model

DIRECTIONS = {"forward": "forward", "maju": "forward", "backward": "backward", "mundur": "backward"}
ABOVE_THRESHOLD = Inequality(R0, sp.S.One)
BELOW_THRESHOLD = Inequality(sp.S.One, R0)


def read_exists(model: Model, key: str, node: Node) -> Iterator[PrintedResult]:
    """Read `exists`, which gives a condition for either point."""
    for kind, item in node.entries(read_point_name).items():
        conditions = read_conditions(model, item)
        subject = f"the existence of {in_words(kind)}"
        yield Existence(f"{key}.{kind}", subject, conditions.text, conditions, kind=kind)


def read_stable_if(model: Model, key: str, kind: str, item: Node) -> PrintedResult:
    """Read a condition under `stable`. Words such as "stable if" may stand before it."""
    *before, rest = re.split(r"\b(?:if|when|jika|bila|apabila)\b", item.typed, maxsplit=1)
    words = "".join(before).strip(" ,")
    if words and (says_global(words) or not replace(item, value=words).read(read_stability)):
        raise item.error("give the condition under which the point is locally stable.")
    conditions = read_conditions(model, replace(item, value=rest) if before else item)
    subject = f"the local stability of {in_words(kind)}"
    return LocalStability(f"{key}.{kind}", subject, conditions.text, conditions, kind=kind)


def read_bifurcation(model: Model, key: str, node: Node) -> Iterator[PrintedResult]:
    """Read `bifurcation`, which is forward or backward."""
    word = re.sub("bifurcation|bifurkasi", "", node.read(str).lower()).strip(" .")
    direction = DIRECTIONS[replace(node, value=word).read(one_of(DIRECTIONS, "direction"))]
    subject = "the bifurcation at R₀ = 1"
    yield Bifurcation(
        key, subject, direction, Conditions(node, words=direction), kind="disease_free"
    )


def existence_tests(general: GeneralModel, kind: str) -> Iterator[Test]:
    """The test that a point with no negative state exists. There is none without formulas."""
    points = general.branches if kind == "endemic" else [general.disease_free]
    sizes = [[size for size in point.values() if size != 0] for point in points]

    def describe(values: Values) -> str:
        state = min(points[0], key=lambda x: float(number_at(points[0][x], values)))
        size = number_at(points[0][state], values)
        return f"{_r0_at(general, values)}{in_words(kind)} has {state} = {size}, which is negative"

    if points:
        smallest = [sp.Min(*each, evaluate=False) for each in sizes]
        yield Test([sp.Max(*smallest, evaluate=False)], describe, suspects=sizes[0])


def prove_existence(general: GeneralModel, kind: str, proof: Proof) -> None:
    """Show that the formulas for the point are positive."""
    point, _ = general.descriptions(kind)[0]
    if point is general.starred:
        raise NoProof
    proof.suppose()
    mark = "_star" if kind == "endemic" else "_0"
    sizes = {f"{x}{mark}": size for x, size in point.items() if size != 0}
    proof.positive("These sizes solve the equations, and each is positive:", sizes)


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


def _r0_at(general: GeneralModel, values: Values) -> str:
    return "" if general.r0 == R0 else f"R₀ = {number_at(general.r0, values)} and "


class Existence(Theorem):
    """The point has positive sizes whenever the condition holds."""

    def tests(self, general: GeneralModel) -> Iterator[Test]:
        if self.kind == "endemic" and not general.branches:
            raise SolveError("no formula was found for the endemic point")
        return existence_tests(general, self.kind)

    def methods(self, general: GeneralModel) -> Iterator[tuple[str, Callable[[Proof], None]]]:
        yield "the signs of the point's formulas", partial(prove_existence, general, self.kind)


class LocalStability(Theorem):
    """The point exists and is locally asymptotically stable whenever the condition holds."""

    def tests(self, general: GeneralModel) -> Iterator[Test]:
        yield from existence_tests(general, self.kind)
        point, conditions = tested_description(general, self.kind)
        matrix = general.jacobian.xreplace(point)

        def describe(values: Values) -> str:
            numbers = np.array(matrix.applyfunc(evaluator(values)), float)
            largest = np.linalg.eigvals(numbers).real.max()
            return f"{_r0_at(general, values)}an eigenvalue has the real part {largest:+.4g}"

        formulas: list[sp.Expr] = []
        for _, quantities in _hurwitz_quantities(general, matrix, general.states):
            formulas += quantities.values()
        yield Test(formulas, describe, conditions, suspects=formulas)

    def methods(self, general: GeneralModel) -> Iterator[tuple[str, Callable[[Proof], None]]]:
        if self.kind == "disease_free":
            yield "the theorem of van den Driessche and Watmough", partial(self._by_r0, general)
        for description in general.descriptions(self.kind):
            yield "the Routh–Hurwitz criterion", partial(self._by_hurwitz, general, description)

    def _by_r0(self, general: GeneralModel, proof: Proof) -> None:
        proof.suppose(sentence="We check the hypotheses of the theorem.")
        _prove_hypotheses(general, proof)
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


def _hurwitz_quantities(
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
    for names, quantities in _hurwitz_quantities(
        general, matrix.applyfunc(proof.domain.at), states
    ):
        what = "coefficients and Hurwitz determinants" if len(quantities) > 2 else "coefficients"
        sentence = (
            f"The Jacobian's block for {names} is stable, since these {what} of its "
            "characteristic polynomial are positive:"
        )
        proof.positive(sentence, quantities)


def _places(general: GeneralModel) -> tuple[list[int], list[int]]:
    """Where the infected and the uninfected states stand in the Jacobian."""
    if not set(general.reproduction.infected) <= set(general.states):
        raise SolveError("an infected state has no effect on any state")
    infected = [general.states.index(x) for x in general.reproduction.infected]
    return infected, [i for i in range(len(general.states)) if i not in infected]


def _prove_hypotheses(general: GeneralModel, proof: Proof) -> None:
    """Show what makes R₀ the threshold of stability, by van den Driessche and Watmough (2002)."""
    (F, V), (infected, others) = general.matrices, _places(general)
    matrix = general.jacobian.xreplace(general.disease_free)
    proof.zero([*matrix.extract(infected, others), *(matrix.extract(infected, infected) - F + V)])
    sentence = "The infected equations have the Jacobian F − V, and no entry of F is negative:"
    entries = {f"F_{i + 1}_{j + 1}": entry for (i, j), entry in sorted(F.todok().items())}
    proof.positive(sentence, entries, strict=False)
    entries = {f"-V_{i + 1}_{j + 1}": -x for (i, j), x in sorted(V.todok().items()) if i != j}
    proof.positive("Off its diagonal, no entry of V is positive:", entries, strict=False)
    named = {f"p_{i}": pivot for i, pivot in enumerate(pivots(V), 1)}
    proof.positive("V is an M-matrix, since its pivots are positive:", named)
    uninfected = [general.states[i] for i in others]
    _prove_hurwitz(general, proof, matrix.extract(others, others), uninfected)


class Bifurcation(Theorem):
    """On which side of R₀ = 1 the endemic points lie that are near the disease-free point.

    The sign of one number decides, which Castillo-Chavez and Song (2004) call a.
    """

    joining = " is "

    def conditions(self) -> list[Inequality]:
        return [Inequality(R0, sp.S.One, "=")]

    def tests(self, general: GeneralModel) -> Iterator[Test]:
        a, _, simple = _centre_manifold(general)
        _, others = _places(general)
        block = general.jacobian.xreplace(general.disease_free).extract(others, others)
        for _, quantities in _hurwitz_quantities(general, block, general.states):
            simple += quantities.values()
        other = "backward" if self.text == "forward" else "forward"

        def describe(values: Values) -> str:
            size = f"the coefficient a of Castillo-Chavez and Song is {number_at(a, values)}"
            return f"R₀ = 1 and {size}, so the bifurcation is {other}"

        signed = -a if self.text == "forward" else a
        yield Test([signed], describe, list(map(Inequality, simple)), suspects=[a])

    def methods(self, general: GeneralModel) -> Iterator[tuple[str, Callable[[Proof], None]]]:
        yield "the slope of the endemic branch at R₀ = 1", partial(self._by_slope, general)

    def _by_slope(self, general: GeneralModel, proof: Proof) -> None:
        a, vectors, simple = _centre_manifold(general)
        proof.suppose(sentence="We put R₀ = 1.")
        _prove_hypotheses(general, proof)
        named = {f"q_{i}": pivot for i, pivot in enumerate(simple, 1)}
        sentence = "The eigenvalue 0 is simple, since V − F without one state has positive pivots:"
        proof.positive(sentence, named)
        vectors = {name: proof.domain.at(entry) for name, entry in vectors.items()}
        proof.steps.append(Step("Its right and left eigenvectors have these entries:", vectors))
        sentence = f"The second derivatives along them give a, whose sign makes it {self.text}:"
        proof.positive(sentence, {"-a": -a} if self.text == "forward" else {"a": a})


def _centre_manifold(general: GeneralModel) -> tuple[sp.Expr, dict[str, sp.Expr], list[sp.Expr]]:
    """The coefficient a at R₀ = 1, the eigenvectors for 0, and the pivots that must be positive."""
    (infected, _), states, free = _places(general), general.states, general.disease_free
    first = infected[min(general.matrices[0].todok(), default=(0, 0))[0]]
    # A conserved total stands in for one of the equations, so that the eigenvector is unique.
    equations = general.system.rates | general.system.conserved
    matrix = jacobian(list(equations.values()), tuple(states)).xreplace(free)
    right = _null_vector(matrix, first, list(range(len(states))))
    matrix = general.jacobian.xreplace(free)
    left = _null_vector(matrix.T, first, infected)

    step = sp.Dummy()
    direction = {i: sp.Dummy() for i in right}
    moved = {x: free[x] + step * direction[i] for i, x in enumerate(states)}
    a = sp.S.Zero
    for i, weight in left.items():
        a += weight * equations[states[i]].xreplace(moved).diff(step, 2).xreplace({step: 0})
    a = a.xreplace({direction[i]: entry for i, entry in right.items()})
    # R₀ = 1 removes one parameter from a, unless that would bring in a new symbol.
    domain = general.domain(general.spell_out([Inequality(R0, sp.S.One, "=")]))
    vectors = {f"w_{states[i]}": entry for i, entry in sorted(right.items())}
    vectors |= {f"v_{states[i]}": entry for i, entry in sorted(left.items())}
    rest = [i for i in infected if i != first]
    return a if domain.new_symbols else domain.at(a), vectors, pivots(-matrix.extract(rest, rest))


def _null_vector(matrix: sp.Matrix, first: int, places: list[int]) -> Solution:
    """The vector with 1 in the first place that solves the equations in the other places."""
    rest = [i for i in places if i != first]
    block = matrix.extract(rest, rest)
    if rest and not all(pivot != 0 and pivot != sp.nan for pivot in pivots(block)):
        raise SolveError("the eigenvalue 0 at R₀ = 1 is not simple")
    solved = (
        block.LUsolve(-matrix.extract(rest, [first]), iszerofunc=lambda x: x == 0) if rest else []
    )
    return {first: sp.S.One} | dict(zip(rest, map(as_one_fraction, solved), strict=True))
