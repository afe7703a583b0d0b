"""Judge `F`, `V`, `jacobian` and `characteristic`: the algebra on the way to a theorem."""

import itertools
import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import sympy as sp

from hepnb.algebra.factoring import ShortNames, as_one_fraction
from hepnb.algebra.matrices import characteristic
from hepnb.algebra.polynomials import PART_COST, coefficients_in, is_rational
from hepnb.algebra.work_limit import spend, with_limit
from hepnb.analysis.r0_of_split import Split
from hepnb.audit.case import VARIABLE, Case, at_disease_free, at_endemic
from hepnb.audit.comparison import Interpretation, Judgement, unverifiable
from hepnb.audit.general_model import GeneralModel, general_model
from hepnb.audit.identity import same_formula
from hepnb.audit.kinds.identities import Identity
from hepnb.audit.kinds.read_entry import (
    as_formula,
    in_words,
    read_entry,
    read_general_formula,
    read_point_name,
    right_side,
)
from hepnb.audit.printed_result import PrintedResult
from hepnb.files.latex import is_latex
from hepnb.files.typography import split_outside_brackets, tidy
from hepnb.modelling.entries import Node
from hepnb.modelling.errors import listed, one_of
from hepnb.modelling.formulas import jacobian
from hepnb.modelling.model import Model

_LATEX_MATRIX = re.compile(r"\\begin\{(?:\w*matrix\*?|array\}\{[^{}]*)\}(.*)\\end\{", re.DOTALL)
INHERITED = "It follows from {}, which differs."


def read_next_generation(model: Model, key: str, node: Node) -> Iterator[PrintedResult]:
    """Read `F` or `V`."""
    if not model.infected:
        raise node.error("the rows are the infected states. List them under 'infected'.")
    text, entries = _read_matrix(model, node, [model.infected])
    yield NextGeneration(key, f"the matrix {key}", text, entries, model.infected, "disease_free")


def read_jacobian(model: Model, key: str, node: Node) -> Iterator[PrintedResult]:
    """Read `jacobian`. As in many papers, it may leave out the states that affect no other."""
    affecting = []
    for state in model.states:
        if any(rate.has(state) for other, rate in model.rates.items() if other != state):
            affecting.append(state)
    for name, item in node.entries(one_of(("general", "disease_free", "endemic"), "point")).items():
        text, entries = _read_matrix(model, item, [model.states, tuple(affecting)])
        states = model.states if len(entries) == len(model.states) ** 2 else tuple(affecting)
        kind = "" if name == "general" else name
        subject = f"the Jacobian at {in_words(kind)}" if kind else "the Jacobian"
        yield Jacobian(f"{key}.{name}", subject, text, entries, states, kind)


def _read_matrix(model: Model, node: Node, orders: list[tuple]) -> tuple[str, dict]:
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


def read_characteristic(model: Model, key: str, node: Node) -> Iterator[PrintedResult]:
    """Read `characteristic`: for either point a polynomial, or its coefficients a₁ to aₙ."""
    for kind, item in node.entries(read_point_name).items():
        if isinstance(item.value, str):
            text, coefficients = item.text(), _read_polynomial(model, item)
        else:
            items = item.children()
            for place, name in enumerate(item.value if isinstance(item.value, dict) else [], 1):
                if re.sub(r"\D", "", tidy(name)) != str(place):
                    raise item.error("give the coefficients a1 to an in order, with no a0.")
            text = ", ".join(each.text() for each in items)
            coefficients = [read_entry(model, right_side(x), is_general=True) for x in items]
        if not 0 < len(coefficients) <= len(model.states):
            raise item.error(
                f"the degree is {len(coefficients)}, but the model has {len(model.states)} states. "
                "Give a polynomial, or the list of its coefficients without the leading 1."
            )
        subject = f"the characteristic polynomial at {in_words(kind)}"
        yield Characteristic(f"{key}.{kind}", subject, text, _named(coefficients), kind=kind)


def _read_polynomial(model: Model, node: Node) -> list[sp.Expr]:
    """The coefficients after the first, divided by the first."""
    polynomial = read_general_formula(model, right_side(node), has_variable=True)
    coefficients = with_limit(1, lambda: _monic_coefficients(polynomial))
    if not coefficients:
        raise node.error(
            "this is no polynomial in its variable, or it is too long to multiply out."
        )
    return coefficients


def _monic_coefficients(polynomial: sp.Expr) -> list[sp.Expr]:
    names = ShortNames([VARIABLE], lambda _: sp.S.One)
    hidden = names.hide(polynomial)
    found = coefficients_in(hidden, VARIABLE) if is_rational(hidden) else []
    return [names.restore(coefficient / found[0]) for coefficient in found[1:]]


def _named(coefficients: list) -> dict:
    return {f"coefficient a{i}": a for i, a in enumerate(coefficients, 1)}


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
            printed[name] = _at(model, kind, entry) if isinstance(entry, sp.Expr) else entry
        entries = dict(zip(printed, _at(model, kind, derived), strict=True))
        return Interpretation(verdict, printed, entries, note, cause)

    def judge_in_general(self, general: GeneralModel) -> Judgement:
        found = super().judge_in_general(general)
        order = f"Its rows and columns are taken in the order {', '.join(map(str, self.symbol))}."
        return found.with_note(order) if found.verdict == "differs" else found


def _at(model: Model, kind: str, formula: sp.Expr) -> sp.Expr:
    """The formula with the names of the sizes at this kind of point, such as S0, for the states."""
    sizes = {}
    for state in model.states:
        size = {"": state, "endemic": at_endemic(state)}.get(kind, at_disease_free(state))
        is_empty = kind == "disease_free" and state in model.infected
        sizes[state] = sizes[at_endemic(state)] = sp.S.Zero if is_empty else size
    return formula.xreplace(sizes)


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
                note += " The paper gives V the other sign, so that its R₀ comes from −FV⁻¹."
                yield self.sides(general.model, self.kind, -matrix, "reproduced", note.strip())

    def judge_in_general(self, general: GeneralModel) -> Judgement:
        found, other = super().judge_in_general(general), _partner(general.case, self)
        if found.verdict != "differs" or general.model.new_infections:
            return found
        F, V = (matrix[: len(self.symbol), : len(self.symbol)] for matrix in general.matrices)
        net = F - V if self.key == "F" else V - F
        is_a_split = other and _same(general, self.matrix - other.matrix, net)
        if is_a_split or general.reproduction.ambiguous:
            why = "It may come from another split than ours. Give the paper's under new_infections."
            return unverifiable(why, "the new infections are not given", found.computed)
        return found

    def consequences(self, case: Case, key: str) -> list[complex]:
        other = _partner(case, self)
        if key not in ("r0", "r0_formula") or len(self.symbol) != len(case.long_run.infected):
            return []
        matrices = dict(zip("FV", general_model(case).matrices, strict=True))
        matrices |= {each.key: each.matrix for each in (self, other) if each}
        F, V = (_at_table(case, self.kind, matrix) for matrix in matrices.values())
        return [abs(np.linalg.eigvals(F @ np.linalg.inv(V))).max()]


def _partner(case: Case, one: NextGeneration) -> NextGeneration | None:
    """The V that is printed beside F, or the F beside V."""
    for result in case.results:
        if isinstance(result, NextGeneration) and result.key != one.key:
            return result
    return None


def _same(general: GeneralModel, one: sp.Matrix, other: sp.Matrix) -> bool:
    """Are two matrices the same at the disease-free point?"""
    sides = (general.written_out(_at(general.model, "disease_free", x)) for x in (one, other))
    return same_formula(*sides).holds


def _at_table(case: Case, kind: str, matrix: sp.Matrix) -> np.ndarray:
    """The numbers in a printed matrix at the table's values, and at its point of this kind."""
    general, found = general_model(case), case.point(kind)
    formulas = general.written_out(_at(general.model, kind, matrix), found.point if found else {})
    return np.array(case.scenario.at(formulas), float)


def _jacobians(general: GeneralModel, result: PrintedResult, states: tuple) -> Iterator[tuple]:
    """The Jacobians that a result may come from, each with its verdict, note and cause."""
    model, case = general.model, general.case
    ours = jacobian([model.rates[state] for state in states], states)
    yield ours, "reproduced", "", ""

    # These definitions are written out before differentiating. A constant total is not.
    varying: dict[sp.Symbol, sp.Expr] = {}
    for name in model.definitions:
        total = model.spell_out(name)
        change = sp.Add(*(total.diff(state) * model.rates[state] for state in model.states))
        if not total.has(*states) or as_one_fraction(change) != 0:
            varying[name] = model.definitions[name].xreplace(varying)
    if constant := [name for name in model.definitions if name not in varying]:
        matrix = jacobian([model.equations[state].xreplace(varying) for state in states], states)
        note = f"{listed(constant)} is held fixed, and it is constant along every solution."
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
        for derived in _jacobians(general, self, self.symbol):
            yield self.sides(general.model, self.kind, *derived)

    def consequences(self, case: Case, key: str) -> list[complex]:
        what, _, kind = key.rpartition(".")[0].partition(".")
        if what != "eigenvalues" or self.kind not in ("", kind):
            return []
        return list(np.linalg.eigvals(_at_table(case, kind, self.matrix)))


class Characteristic(Identity):
    """The characteristic polynomial at a point, or a factor of it."""

    def shown(self, entries: dict[str, sp.Expr]) -> sp.Expr:
        return _polynomial(list(entries.values()))

    def derivations(self, general: GeneralModel) -> Iterator[Interpretation]:
        model, printed = general.model, {}
        for name, entry in self.printed.items():
            printed[name] = _at(model, self.kind, entry) if isinstance(entry, sp.Expr) else entry
        for matrix, verdict, note, cause in _jacobians(general, self, model.states):
            for coefficients in self._factors(general, _at(model, self.kind, matrix)):
                yield Interpretation(verdict, printed, _named(coefficients), note, cause)

    def _factors(self, general: GeneralModel, matrix: sp.Matrix) -> Iterator[list[sp.Expr]]:
        """The coefficients of each factor of the true polynomial that has the printed degree.

        The blocks of the matrix give factors that read like the paper's. Others may appear only
        once the point is substituted, so those come last.
        """
        blocks = []
        for members in sorted(map(sorted, matrix.strongly_connected_components())):
            blocks.append(_polynomial(characteristic(matrix.extract(members, members))))
        yield from self._products(blocks)
        written_out, factors = self.substitution(general), []
        for block in blocks if len(self.printed) < matrix.rows else []:
            for factor in sp.Mul.make_args(as_one_fraction(written_out(block))):
                base, power = factor.as_base_exp()
                factors += [base] * int(power) if base.has(VARIABLE) else []
        yield from self._products(factors)

    def _products(self, factors: list[sp.Expr]) -> Iterator[list[sp.Expr]]:
        degrees = {factor: len(_monic_coefficients(factor)) for factor in factors}
        for count in range(1, len(factors) + 1):
            for chosen in dict.fromkeys(itertools.combinations(factors, count)):
                spend(PART_COST)
                if sum(degrees[factor] for factor in chosen) == len(self.printed):
                    yield _monic_coefficients(sp.Mul(*chosen))

    def consequences(self, case: Case, key: str) -> list[complex]:
        if not key.startswith(f"eigenvalues.{self.kind}."):
            return []
        coefficients = sp.Matrix([1, *map(as_formula, self.printed.values())])
        return list(np.roots(_at_table(case, self.kind, coefficients).ravel()))


def _polynomial(coefficients: list[sp.Expr]) -> sp.Expr:
    """The polynomial with a leading 1, and then these coefficients."""
    lowest_first = reversed([sp.S.One, *coefficients])
    return sp.Add(*(a * VARIABLE**power for power, a in enumerate(lowest_first)))
