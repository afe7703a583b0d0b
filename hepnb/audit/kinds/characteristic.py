"""Judge `characteristic`: the characteristic polynomial at a point, or a factor of it."""

import itertools
import re
from collections.abc import Iterator

import numpy as np
import sympy as sp

from hepnb.algebra.factoring import ShortNames, as_one_fraction
from hepnb.algebra.matrices import characteristic
from hepnb.algebra.polynomials import PART_COST, coefficients_in, is_rational
from hepnb.algebra.work_limit import spend, with_limit
from hepnb.audit.case import VARIABLE, Case
from hepnb.audit.comparison import Interpretation, Judgement, unverifiable
from hepnb.audit.general_model import GeneralModel
from hepnb.audit.kinds.entry_by_entry import Identity, are_numbers
from hepnb.audit.kinds.printed_jacobian import (
    possible_jacobians,
)
from hepnb.audit.kinds.printed_matrix import (
    at_table,
    named_at,
)
from hepnb.audit.kinds.read_entry import (
    as_formula,
    in_words,
    read_entry,
    read_general_formula,
    read_point_name,
    right_side,
)
from hepnb.audit.printed_result import PrintedResult
from hepnb.files.typography import tidy
from hepnb.modelling.file_entry import Node
from hepnb.modelling.model import Model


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


class Characteristic(Identity):
    """The characteristic polynomial at a point, or a factor of it."""

    def shown(self, entries: dict[str, sp.Expr]) -> sp.Expr:
        return _polynomial(list(entries.values()))

    def derivations(self, general: GeneralModel) -> Iterator[Interpretation]:
        model, printed = general.model, {}
        for name, entry in self.printed.items():
            printed[name] = (
                named_at(model, self.kind, entry) if isinstance(entry, sp.Expr) else entry
            )
        for matrix, verdict, note, cause in possible_jacobians(general, self, model.states):
            for coefficients in self._factors(general, named_at(model, self.kind, matrix)):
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

    def without_counterpart(self, general: GeneralModel) -> Judgement:
        written_out = self.substitution(general)
        matrix = named_at(general.model, self.kind, general.jacobian)
        formulas = map(written_out, [*matrix, *map(as_formula, self.printed.values())])
        note = f"We found no factor of degree {len(self.printed)} in the derived polynomial."
        if are_numbers(self.printed) or not all(map(is_rational, formulas)):
            return unverifiable(note)
        note = (
            f"The derived polynomial has no factor of degree {len(self.printed)} that holds for "
            "all values of the parameters."
        )
        return Judgement("differs", "exact", None, note)

    def consequences(self, case: Case, key: str) -> list[complex]:
        if not key.startswith(f"eigenvalues.{self.kind}."):
            return []
        coefficients = sp.Matrix([1, *map(as_formula, self.printed.values())])
        return list(np.roots(at_table(case, self.kind, coefficients).ravel()))


def _polynomial(coefficients: list[sp.Expr]) -> sp.Expr:
    """The polynomial with a leading 1, and then these coefficients."""
    lowest_first = reversed([sp.S.One, *coefficients])
    return sp.Add(*(a * VARIABLE**power for power, a in enumerate(lowest_first)))
