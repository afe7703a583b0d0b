"""Judge `jacobian`, at any state or at one of the two points."""

import itertools
from collections.abc import Iterator

import numpy as np
import sympy as sp

from hepnb.algebra.factoring import as_one_fraction
from hepnb.audit.case import Case
from hepnb.audit.comparison import Interpretation
from hepnb.audit.general_model import GeneralModel
from hepnb.audit.kinds.printed_matrix import (
    PrintedMatrix,
    at_table,
    read_matrix,
)
from hepnb.audit.kinds.read_entry import (
    as_formula,
    in_words,
)
from hepnb.audit.printed_result import PrintedResult
from hepnb.modelling.errors import listed, one_of
from hepnb.modelling.file_entry import Node
from hepnb.modelling.formulas import along_solutions, jacobian
from hepnb.modelling.model import Model

INHERITED = "It follows from {}, which differs from ours."


def read_jacobian(model: Model, key: str, node: Node) -> Iterator[PrintedResult]:
    """Read `jacobian`. As in many papers, it may leave out the states that affect no other."""
    affecting = []
    for state in model.states:
        if any(rate.has(state) for other, rate in model.rates.items() if other != state):
            affecting.append(state)
    for name, item in node.entries(one_of(("general", "disease_free", "endemic"), "point")).items():
        text, entries = read_matrix(model, item, [model.states, tuple(affecting)])
        states = model.states if len(entries) == len(model.states) ** 2 else tuple(affecting)
        kind = "" if name == "general" else name
        subject = f"the Jacobian at {in_words(kind)}" if kind else "the Jacobian"
        yield Jacobian(f"{key}.{name}", subject, text, entries, states, kind)


def possible_jacobians(
    general: GeneralModel, result: PrintedResult, states: tuple
) -> Iterator[tuple]:
    """The Jacobians that a result may come from, each with its verdict, note and cause."""
    model, case = general.model, general.case
    ours = jacobian([model.rates[state] for state in states], states)
    yield ours, "reproduced", "", ""

    # These definitions are written out before differentiating. A constant total is not.
    varying: dict[sp.Symbol, sp.Expr] = {}
    for name in model.definitions:
        total = model.spell_out(name)
        change = along_solutions(total, model.rates)
        if not total.has(*states) or as_one_fraction(change) != 0:
            varying[name] = model.definitions[name].xreplace(varying)
    if constant := [name for name in model.definitions if name not in varying]:
        matrix = jacobian([model.equations[state].xreplace(varying) for state in states], states)
        note = (
            f"We treat {listed(constant)} as a constant, because it does not change along any "
            "solution."
        )
        yield model.spell_out(matrix), "reproduced", note, ""

    for earlier in case.results:
        is_jacobian = isinstance(earlier, Jacobian) and earlier.kind in ("", result.kind)
        is_size = earlier.key.startswith(f"{result.kind}.") and earlier.is_formula
        if earlier is result or not (is_jacobian or is_size):
            continue
        found = case.judgement(earlier)
        if found.verdict == "differs" and is_size:
            sizes = {x: as_formula(size) for x, size in case.printed_sizes(result.kind).items()}
            note = INHERITED.format("the printed point")
            yield ours.xreplace(sizes).xreplace(sizes), "differs", note, found.cause
        elif found.verdict == "differs" and isinstance(earlier, Jacobian):
            matrix = ours.as_mutable()
            for (i, x), (j, y) in itertools.product(enumerate(earlier.symbol), repeat=2):
                if x in states and y in states:
                    matrix[states.index(x), states.index(y)] = earlier.matrix[i, j]
            yield matrix, "differs", INHERITED.format("the printed Jacobian"), found.cause


class Jacobian(PrintedMatrix):
    """The Jacobian at any state, or at one of the two points."""

    def derivations(self, general: GeneralModel) -> Iterator[Interpretation]:
        for derived in possible_jacobians(general, self, self.symbol):
            yield self.sides(general.model, self.kind, *derived)

    def consequences(self, case: Case, key: str) -> list[complex]:
        what, _, kind = key.rpartition(".")[0].partition(".")
        if what != "eigenvalues" or self.kind not in ("", kind):
            return []
        return list(np.linalg.eigvals(at_table(case, kind, self.matrix)))
