"""Judge `lyapunov`: that a function is least at the point, and never rises along a solution."""

from collections.abc import Callable, Iterator
from functools import partial

import sympy as sp

from hepnb.algebra.counterexamples import Values
from hepnb.algebra.elimination import Solution
from hepnb.algebra.factoring import as_one_fraction
from hepnb.algebra.sign_proofs import NoProof, Proof, Step
from hepnb.audit.comparison import Interpretation, Judgement
from hepnb.audit.general_model import Description, GeneralModel
from hepnb.audit.kinds.entry_by_entry import Identity
from hepnb.audit.kinds.existence import description_in_proof, existence_tests, tested_description
from hepnb.audit.kinds.invariant import at_corners, printed_region, region_of
from hepnb.audit.kinds.read_condition import read_conditions
from hepnb.audit.kinds.read_entry import in_words, read_general_formula, read_point_name, right_side
from hepnb.audit.printed_result import PrintedResult
from hepnb.audit.theorem import Test, Theorem, number_at
from hepnb.modelling.errors import SolveError
from hepnb.modelling.file_entry import Node
from hepnb.modelling.formulas import along_solutions
from hepnb.modelling.model import Model


def read_lyapunov(model: Model, key: str, node: Node) -> Iterator[PrintedResult]:
    """Read `lyapunov`, which gives a `function`, its condition `if` and its `derivative`."""
    for kind, item in node.entries(read_point_name).items():
        fields, place = item.fields("function", "if", "derivative"), f"{key}.{kind}"
        function = read_general_formula(model, right_side(fields["function"]))
        if not function.has(*model.states):
            raise fields["function"].error("a Lyapunov function must depend on the states.")
        conditions = read_conditions(model, fields["if"])
        subject = f"the Lyapunov function for {in_words(kind)}"
        yield LyapunovFunction(place, subject, conditions.text, conditions, function, kind)
        if (typed := fields["derivative"]).value is not None:
            printed = {"": read_general_formula(model, right_side(typed))}
            subject = f"the derivative of {subject}"
            yield Derivative(f"{place}.derivative", subject, typed.text(), printed, function, kind)


class Derivative(Identity):
    """The derivative along solutions of the function under `symbol`."""

    def equalities(self, general: GeneralModel) -> list:
        return [bound for bound in region_of(general) if bound.sign == "="]

    def derivations(self, general: GeneralModel) -> Iterator[Interpretation]:
        derived = along_solutions(self.symbol, general.model.rates)
        derived = min(derived, as_one_fraction(derived), key=sp.count_ops)
        yield Interpretation("reproduced", self.printed, {"": derived})


class LyapunovFunction(Theorem):
    """The function under `symbol` has the two properties that a proof of global stability needs."""

    saving_sign = "≥"
    after_proof = (
        "Global stability also needs LaSalle's invariance principle, and that step is not checked."
    )
    after_counterexample = (
        "So this function does not prove the theorem, but the theorem may still be true. The "
        "step that uses LaSalle's invariance principle is not checked."
    )

    def judge_in_general(self, general: GeneralModel) -> Judgement:
        if not self.symbol.has(*general.reproduction.infected):
            raise SolveError(
                "the function contains no infected state, so it shows nothing about the infection"
            )
        found, region = super().judge_in_general(general), printed_region(general.case)
        is_invariant = not region or region[0].judgement(region[1]).verdict == "reproduced"
        if found.verdict == "reproduced" and not is_invariant:
            return found.with_note("The region has not been shown to be invariant.")
        return found

    def tests(self, general: GeneralModel) -> Iterator[Test]:
        if self.conditions():
            yield from existence_tests(general, self.kind)
        point, conditions = tested_description(general, self.kind)
        function, region = general.written_out(self.symbol, point), region_of(general)
        derivative = along_solutions(function, general.model.rates)
        excess = function - function.xreplace(point)
        suspects = at_corners(general, derivative)
        if self.kind == "disease_free":
            suspects += [size - state for state, size in point.items() if size != 0]

        def describe(values: Values) -> str:
            hint = "" if region else " (no region is given under invariant)"
            if float(number_at(derivative, values)) > 0:
                return f"the function increases at the rate {number_at(derivative, values)}{hint}"
            return (
                "the function is below its value at the equilibrium, by "
                f"{number_at(-excess, values)}{hint}"
            )

        # States are drawn as multiples of their sizes at the point, and the infected ones share
        # one more factor. After that they are drawn anywhere in the region.
        near = {}
        for state in general.model.states:
            size = point.get(state, 0) or sp.Add(*point.values())
            near[state] = size * sp.Symbol(f"#s{state}")
            if state in general.reproduction.infected:
                near[state] *= sp.Symbol("#infected")
        for formula in (-derivative, excess):
            for states in (near, {state: state for state in near}):
                yield Test([formula], describe, conditions + region, states, suspects)

    def methods(self, general: GeneralModel) -> Iterator[tuple[str, Callable[[Proof], None]]]:
        name = "the function's convexity and the sign of its derivative"
        for description in reversed(general.descriptions(self.kind)):
            for region in dict.fromkeys([(), tuple(region_of(general))]):
                yield name, partial(self._prove, general, description, list(region))

    def _prove(
        self, general: GeneralModel, description: Description, region: list, proof: Proof
    ) -> None:
        point, conditions = description_in_proof(general, self.kind, description, proof)
        function, states = general.written_out(self.symbol, point), general.model.states
        if not function.free_symbols.isdisjoint(set(states) - set(point)):
            raise NoProof
        proof.steps.append(Step("The function is:", {"L": self.symbol}))
        proof.suppose(conditions)
        self._prove_minimum(proof, function, point)
        margins = {f"m_{i}": x.difference.xreplace(point) for i, x in enumerate(region, 1)}
        proof.positive(
            "The point lies in the region, since its margin to each bound is not negative:",
            margins,
            False,
        )
        proof.suppose(
            conditions + region,
            "From here on, we consider only states in the region." if region else "",
        )

        falling = -along_solutions(function, general.model.rates)
        sentence = "The function never increases along a solution, since this is not negative:"
        if proof.succeeds(partial(proof.positive, sentence, {"-L'": falling}, strict=False)):
            return
        ratios = {x: sp.Symbol(f"{general.letter}_{x}") for x in point if point[x] != 0}
        sizes = {x: point[x] * ratio for x, ratio in ratios.items()}
        sentence = (
            "To find the sign of the derivative, we write each state as a multiple of its value "
            "at the point:"
        )
        proof.steps.append(Step(sentence, {x.name: size for x, size in sizes.items()}))
        others = [x for x in states if x not in ratios]
        proof.not_negative_by_means("−L′", falling.xreplace(sizes), list(ratios.values()), others)

    def _prove_minimum(self, proof: Proof, function: sp.Expr, point: Solution) -> None:
        """A convex function is least where it does not fall in any direction that is open."""
        slopes = {state: function.diff(state).xreplace(point) for state in point}
        proof.zero(slope for state, slope in slopes.items() if point[state] != 0)
        of_empty = {f"L_{x}": slope for x, slope in slopes.items() if point[x] == 0 != slope}
        sentence = (
            "For each state that is 0 at the point, the partial derivative there is not negative:"
        )
        proof.positive(sentence, of_empty, strict=False)
        sentence = (
            "The function is convex, since no pivot of its matrix of second derivatives is "
            "negative:"
        )
        proof.convex(sentence, function, point)
        sentence = (
            "For each state that is positive at the point, the partial derivative there is 0. So "
            "the function has its minimum at the point."
        )
        proof.steps.append(Step(sentence))
