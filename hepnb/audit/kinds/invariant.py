"""Judge `invariant`: that no solution leaves a region, by the rate on each of its faces."""

from collections.abc import Callable, Iterator
from functools import partial

import sympy as sp

from hepnb.algebra.counterexamples import Values
from hepnb.algebra.inequalities import Inequality
from hepnb.algebra.sign_proofs import NoProof, Proof
from hepnb.audit.case import Case
from hepnb.audit.general_model import GeneralModel
from hepnb.audit.kinds.read_condition import read_conditions
from hepnb.audit.printed_result import PrintedResult
from hepnb.audit.theorem import Test, Theorem, number_at
from hepnb.modelling.file_entry import Node
from hepnb.modelling.formulas import along_solutions
from hepnb.modelling.model import Model


def read_invariant(model: Model, key: str, node: Node) -> Iterator[PrintedResult]:
    """Read `invariant`, which gives the bounds of a region."""
    bounds = read_conditions(model, node, of_states=True)
    yield Invariant(key, "the invariance of the region", bounds.text, bounds)


def printed_region(case: Case) -> tuple[Case, "Invariant"] | None:
    """The entry `invariant` of this case, or else of the base table, with the case that has it."""
    for table in (case, case.paper[0]):
        for result in table.results:
            if isinstance(result, Invariant):
                return table, result
    return None


def region_of(general: GeneralModel) -> list[Inequality]:
    """The bounds of that region. There may be none."""
    found = printed_region(general.case)
    return general.spell_out(found[1].conditions()) if found else []


def at_corners(general: GeneralModel, formula: sp.Expr) -> list[sp.Expr]:
    """The formula where all states are 0, and where one alone is as large as a bound allows."""
    origin = dict.fromkeys(general.model.states, sp.S.Zero)
    corners = [origin]
    for bound in region_of(general):
        for state in origin:
            if (slope := bound.difference.diff(state).xreplace(origin)) != 0:
                corners.append(origin | {state: -bound.difference.xreplace(origin) / slope})
    return [formula.xreplace(corner) for corner in corners]


class Invariant(Theorem):
    """The region in which the bounds hold and no state is negative is positively invariant."""

    joining, saving_sign = " ", "≥"

    def conditions(self) -> list[Inequality]:
        """A solution can only leave through the boundary, so that is counted in."""
        bounds = self.printed.inequalities
        return [Inequality(b.larger, b.smaller, b.sign.replace(">", "≥")) for b in bounds]

    def _faces(self, general: GeneralModel) -> Iterator[tuple[Inequality, sp.Expr]]:
        """The equation of each face, and the rate at which a solution on it moves inwards."""
        model, everywhere = general.model, general.domain([])
        bounds = [Inequality(state) for state in model.states]
        for bound in self.conditions():
            if bound.sign == "=":
                bounds += [bound, Inequality(bound.smaller, bound.larger)]
            elif everywhere.sign_of(general.written_out(bound.difference), strict=False) <= 0:
                bounds.append(bound)
        for bound in bounds:
            distance = general.written_out(bound.difference)
            if distance.has(*model.states):
                rate = along_solutions(distance, model.rates)
                sides = sorted(
                    [bound.larger, bound.smaller], key=lambda x: not x.has(*model.states)
                )
                yield Inequality(sides[0], sides[1], "="), rate

    def tests(self, general: GeneralModel) -> Iterator[Test]:
        states = {state: state for state in general.model.states}
        for face, rate in self._faces(general):
            describe = partial(_describe, general.in_words(face), rate)
            suspects = at_corners(general, rate)
            yield Test([rate], describe, general.spell_out([face]), states, suspects)

    def methods(self, general: GeneralModel) -> Iterator[tuple[str, Callable[[Proof], None]]]:
        yield "the direction of solutions at the boundary", partial(self._by_faces, general)

    def _by_faces(self, general: GeneralModel, proof: Proof) -> None:
        states = general.model.states
        for bound in region_of(general):
            # On a curved boundary, the signs of the rates need not be enough.
            if any(bound.difference.diff(state).has(*states) for state in states):
                raise NoProof
        for face, rate in self._faces(general):
            sentence = (
                f"Where {general.in_words(face)}, no solution leaves the region, since its rate "
                "inwards is not negative:"
            )
            on_face = general.spell_out([face])
            if face.smaller == 0 and face.larger.is_Symbol:
                # Most of these rates need no substitution, and are easier to read without one.
                at_zero = {"": rate.xreplace({face.larger: sp.S.Zero})}
                proof.domain = general.domain([])
                if proof.succeeds(partial(proof.positive, sentence, at_zero, strict=False)):
                    continue
            proof.suppose(on_face, f"We look at the boundary where {general.in_words(face)}.")
            proof.positive(
                "No solution leaves the region there, since its rate inwards is not negative:",
                {"": rate},
                strict=False,
            )


def _describe(face: str, rate: sp.Expr, values: Values) -> str:
    return f"a solution leaves through the boundary {face}, at the rate {number_at(-rate, values)}"
