"""Read a printed matrix, and set it beside ours entry by entry."""

import re
from dataclasses import replace

import numpy as np
import sympy as sp

from hepnb.audit.case import Case, at_disease_free, at_endemic
from hepnb.audit.comparison import Interpretation, Judgement
from hepnb.audit.general_model import GeneralModel, general_model
from hepnb.audit.kinds.entry_by_entry import Identity
from hepnb.audit.kinds.read_entry import (
    as_formula,
    read_entry,
)
from hepnb.files.latex import is_latex
from hepnb.files.typography import split_outside_brackets
from hepnb.modelling.errors import listed
from hepnb.modelling.file_entry import Node
from hepnb.modelling.model import Model

_LATEX_MATRIX = re.compile(r"\\begin\{(?:\w*matrix\*?|array\}\{[^{}]*)\}(.*)\\end\{", re.DOTALL)


def read_matrix(model: Model, node: Node, orders: list[tuple]) -> tuple[str, dict]:
    """The text and the entries of a matrix that has a row for each state of one of the orders."""
    if match := _LATEX_MATRIX.search(node.typed):
        lines = re.split(r"\\\\(?:\[\w*\])?", match[1].strip().removesuffix(r"\\"))
        rows = [[replace(node, value=f"${x}$") for x in line.split("&")] for line in lines]
    else:
        rows = [_items(row, ",(?![0-9])") for row in _items(node, ";")]
    sizes = {len(rows), *map(len, rows)}
    if len(sizes) > 1 or len(rows) not in map(len, orders):
        shape = f"{len(rows)} × {' or '.join(map(str, dict.fromkeys(map(len, rows)) or [0]))}"
        raise node.error(
            f"the matrix is {shape}. It needs a row and a column for each of {listed(orders[0])}."
        )
    entries = {}
    for i, row in enumerate(rows, 1):
        for j, item in enumerate(row, 1):
            entries[f"entry ({i}, {j})"] = read_entry(model, item, is_general=True)
    return "; ".join(", ".join(item.text() for item in row) for row in rows), entries


def _items(node: Node, separator: str) -> list[Node]:
    if not isinstance(node.value, str):
        return node.items()
    texts = split_outside_brackets(node.value, separator)
    return [replace(node, value=f"${x}$" if is_latex(node.value) else x.strip()) for x in texts]


class PrintedMatrix(Identity):
    """A matrix with a row and a column for each of the states under `symbol`."""

    def shown(self, entries: dict[str, sp.Expr]) -> sp.Expr:
        return sp.ImmutableMatrix(len(self.symbol), len(self.symbol), list(entries.values()))

    @property
    def matrix(self) -> sp.Matrix:
        """The matrix as it is printed."""
        return self.shown({name: as_formula(entry) for name, entry in self.printed.items()})

    def sides(
        self, model: Model, kind: str, derived: sp.Matrix, verdict: str, note: str, cause: str = ""
    ) -> Interpretation:
        """Both matrices at this kind of point, entry by entry."""
        printed = {}
        for name, entry in self.printed.items():
            printed[name] = named_at(model, kind, entry) if isinstance(entry, sp.Expr) else entry
        entries = dict(zip(printed, named_at(model, kind, derived), strict=True))
        return Interpretation(verdict, printed, entries, note, cause)

    def judge_in_general(self, general: GeneralModel) -> Judgement:
        found = super().judge_in_general(general)
        order = f"Its rows and columns are taken in the order {', '.join(map(str, self.symbol))}."
        return found.with_note(order) if found.verdict == "differs" else found


def named_at(model: Model, kind: str, formula: sp.Expr) -> sp.Expr:
    """The formula with the names of the sizes at this kind of point, such as S0, for the states."""
    sizes = {}
    for state in model.states:
        size = {"": state, "endemic": at_endemic(state)}.get(kind, at_disease_free(state))
        is_empty = kind == "disease_free" and state in model.infected
        sizes[state] = sizes[at_endemic(state)] = sp.S.Zero if is_empty else size
    return formula.xreplace(sizes)


def at_table(case: Case, kind: str, matrix: sp.Matrix) -> np.ndarray:
    """The numbers in a printed matrix at the table's values, and at its point of this kind."""
    general, found = general_model(case), case.point(kind)
    formulas = general.written_out(
        named_at(general.model, kind, matrix), found.point if found else {}
    )
    return np.array(case.scenario.at(formulas), float)
