"""Judge `bifurcation`: whether it is forward or backward at R₀ = 1."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import lru_cache, partial

import sympy as sp

from hepnb.algebra.counterexamples import Values
from hepnb.algebra.elimination import Solution
from hepnb.algebra.factoring import as_one_fraction
from hepnb.algebra.inequalities import Inequality
from hepnb.algebra.matrices import pivots
from hepnb.algebra.sign_proofs import Proof, Step
from hepnb.audit.case import R0
from hepnb.audit.general_model import GeneralModel
from hepnb.audit.kinds.local_stability import (
    hurwitz_quantities,
    places_in_jacobian,
    prove_threshold,
)
from hepnb.audit.kinds.read_condition import Conditions
from hepnb.audit.printed_result import PrintedResult
from hepnb.audit.theorem import Test, Theorem, number_at
from hepnb.modelling.errors import SolveError, one_of
from hepnb.modelling.file_entry import Node
from hepnb.modelling.formulas import jacobian
from hepnb.modelling.model import Model

AT_THRESHOLD = Inequality(R0, sp.S.One, "=")
DIRECTIONS = {"forward": "forward", "maju": "forward", "backward": "backward", "mundur": "backward"}


def read_bifurcation(model: Model, key: str, node: Node) -> Iterator[PrintedResult]:
    """Read `bifurcation`, which is forward or backward."""
    word = re.sub("bifurcation|bifurkasi", "", node.read(str).lower()).strip(" .")
    direction = DIRECTIONS[replace(node, value=word).read(one_of(DIRECTIONS, "direction"))]
    subject = "the bifurcation at R₀ = 1"
    yield Bifurcation(
        key, subject, direction, Conditions(node, words=direction), kind="disease_free"
    )


class Bifurcation(Theorem):
    """On which side of R₀ = 1 the endemic points lie that are near the disease-free point.

    The sign of one number decides, which Castillo-Chavez and Song (2004) call a.
    """

    joining = " is "

    def conditions(self) -> list[Inequality]:
        return [AT_THRESHOLD]

    def tests(self, general: GeneralModel) -> Iterator[Test]:
        a, _, simple = _centre_manifold(general)
        _, others = places_in_jacobian(general)
        block = general.jacobian.xreplace(general.disease_free).extract(others, others)
        for _, quantities in hurwitz_quantities(general, block, general.states):
            simple = [*simple, *quantities.values()]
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
        proof.suppose(sentence="We set R₀ = 1.")
        prove_threshold(general, general.disease_free, proof)
        named = {f"q_{i}": pivot for i, pivot in enumerate(simple, 1)}
        sentence = (
            "The eigenvalue 0 is simple (not repeated), since V − F has positive pivots when the "
            "row and column of one state are removed:"
        )
        proof.positive(sentence, named)
        vectors = {name: proof.domain.at(entry) for name, entry in vectors.items()}
        proof.steps.append(Step("Its right and left eigenvectors have these entries:", vectors))
        sentence = (
            "We compute the coefficient a from these eigenvectors and the second derivatives. "
            f"Its sign shows that the bifurcation is {self.text}:"
        )
        proof.positive(sentence, {"-a": -a} if self.text == "forward" else {"a": a})


@lru_cache(maxsize=1)  # The search and each attempt at a proof need it.
def _centre_manifold(general: GeneralModel) -> tuple[sp.Expr, dict[str, sp.Expr], list[sp.Expr]]:
    """The coefficient a at R₀ = 1, the eigenvectors for 0, and the pivots that must be positive."""
    (infected, _), states, free = places_in_jacobian(general), general.states, general.disease_free
    first = infected[min(general.matrices[0].todok(), default=(0, 0))[0]]
    equations = _with_totals(general)
    matrix = jacobian(list(equations.values()), tuple(states)).xreplace(free)
    right = _null_vector(matrix, first, list(range(len(states))))
    matrix = general.jacobian.xreplace(free)
    left = _null_vector(matrix.T, first, infected)

    step = sp.Dummy()
    direction = {i: sp.Dummy() for i in right}
    moved = {x: free[x] + step * direction[i] for i, x in enumerate(states)}
    a = sp.S.Zero
    for i, weight in left.items():
        rate = general.system.rates[states[i]]
        a += weight * rate.xreplace(moved).diff(step, 2).xreplace({step: 0})
    a = a.xreplace({direction[i]: entry for i, entry in right.items()})
    # R₀ = 1 removes one parameter from a, unless that would bring in a new symbol.
    domain = general.domain(general.spell_out([AT_THRESHOLD]))
    vectors = {f"w_{states[i]}": entry for i, entry in sorted(right.items())}
    vectors |= {f"v_{states[i]}": entry for i, entry in sorted(left.items())}
    rest = [i for i in infected if i != first]
    return a if domain.new_symbols else domain.at(a), vectors, pivots(-matrix.extract(rest, rest))


def _with_totals(general: GeneralModel) -> Solution:
    """The rates, with each conserved total in place of the rate of one uninfected state in it.

    That makes the eigenvector unique. The rates of the infected must stay, since they decide.
    """
    equations, totals = dict(general.system.rates), list(general.system.conserved.values())
    uninfected = [x for x in general.states if x not in general.reproduction.infected]
    for total in totals:
        own = [x for x in uninfected if [other for other in totals if other.has(x)] == [total]]
        if not own:
            raise SolveError(f"the constant total {total} has no uninfected state of its own")
        equations[own[0]] = total
    return equations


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
