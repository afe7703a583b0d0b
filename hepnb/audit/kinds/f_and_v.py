"""Judge `F` and `V`, the two matrices of the next generation method."""

from collections.abc import Iterator

import numpy as np
import sympy as sp

from hepnb.analysis.r0_of_split import Split
from hepnb.audit.case import Case
from hepnb.audit.comparison import Interpretation, Judgement, unverifiable
from hepnb.audit.formula_equality import same_formula
from hepnb.audit.general_model import GeneralModel, general_model
from hepnb.audit.kinds.printed_matrix import PrintedMatrix, at_table, named_at, read_matrix
from hepnb.audit.printed_result import PrintedResult
from hepnb.modelling.file_entry import Node
from hepnb.modelling.model import Model


def read_next_generation(model: Model, key: str, node: Node) -> Iterator[PrintedResult]:
    """Read `F` or `V`."""
    if not model.infected:
        raise node.error("the rows are the infected states. List them under 'infected'.")
    text, entries = read_matrix(model, node, [model.infected])
    yield NextGeneration(key, f"the matrix {key}", text, entries, model.infected, "disease_free")


class NextGeneration(PrintedMatrix):
    """F or V at the disease-free point, by our split into new infections or an accepted one."""

    def derivations(self, general: GeneralModel) -> Iterator[Interpretation]:
        size, ours = len(self.symbol), general.reproduction
        other = _partner(general.case, self)
        splits: dict[str, Split] = {"": ours}
        if not general.model.new_infections:
            splits |= {each.name: each.split for each in ours.conventions}

        def pair(split: Split) -> dict[str, sp.Matrix]:
            return {key: m[:size, :size] for key, m in zip("FV", split.jacobians, strict=True)}

        # One paper has one split, so the splits that give its other matrix are the only ones.
        if other:
            fitting = {
                name: split
                for name, split in splits.items()
                if any(_same(general, other.matrix, s * pair(split)[other.key]) for s in (1, -1))
            }
            splits = fitting or splits
        for name, split in splits.items():
            note = f"The paper follows another convention: {name}." if name else ""
            matrix = pair(split)[self.key]
            yield self.sides(general.model, self.kind, matrix, "reproduced", note)
            if self.key == "V":
                note += " The paper gives V the opposite sign, so its R₀ comes from −FV⁻¹."
                yield self.sides(general.model, self.kind, -matrix, "reproduced", note.strip())

    def judge_in_general(self, general: GeneralModel) -> Judgement:
        found, other = super().judge_in_general(general), _partner(general.case, self)
        if found.verdict != "differs" or general.model.new_infections:
            return found
        F, V = (matrix[: len(self.symbol), : len(self.symbol)] for matrix in general.matrices)
        net = F - V if self.key == "F" else V - F
        is_a_split = other and _same(general, self.matrix - other.matrix, net)
        if is_a_split or general.reproduction.ambiguous:
            why = (
                "The paper may count other terms as new infections than we do. Give the paper's "
                "terms under new_infections."
            )
            return unverifiable(why, "the new infections are not given", found.computed)
        return found

    def consequences(self, case: Case, key: str) -> list[complex]:
        other = _partner(case, self)
        if key not in ("r0", "r0_formula") or len(self.symbol) != len(case.long_run.infected):
            return []
        matrices = dict(zip("FV", general_model(case).matrices, strict=True))
        matrices |= {each.key: each.matrix for each in (self, other) if each}
        F, V = (at_table(case, self.kind, matrix) for matrix in matrices.values())
        return [abs(np.linalg.eigvals(F @ np.linalg.inv(V))).max()]


def _partner(case: Case, one: NextGeneration) -> NextGeneration | None:
    """The V that is printed beside F, or the F beside V."""
    for result in case.results:
        if isinstance(result, NextGeneration) and result.key != one.key:
            return result
    return None


def _same(general: GeneralModel, one: sp.Matrix, other: sp.Matrix) -> bool:
    """Are two matrices the same at the disease-free point?"""
    sides = (general.written_out(named_at(general.model, "disease_free", x)) for x in (one, other))
    return same_formula(*sides).holds
