"""Put a box round the terms in which two formulas part."""

from typing import Any

import sympy as sp

from hepnb.audit.identity import Unfold, nothing_to_open, same_formula
from hepnb.views.typesetting import Boxed, Typesetter

LONG = 60  # operations; in a longer formula the boxes would be lost among the shared terms
MOST_EXPANDED = 600  # operations in a formula that is still multiplied out to find its terms
FEWEST_SHARED = 4  # terms that are worth replacing by their count
Pair = tuple[sp.Expr, sp.Expr]


def one_above_the_other(
    typeset: Typesetter, names: tuple[str, str], one: Any, other: Any, unfold: Unfold
) -> str:
    """Display mathematics with each formula after its name, and their differences boxed."""
    labels = [rf"\text{{{name}}}" for name in names]
    if not isinstance(one, sp.MatrixBase):
        pair = box_differences(one, other, unfold)
        if max(map(sp.count_ops, pair)) > LONG:
            pair = _without_shared_terms(*pair)
        return typeset.aligned(dict(zip(labels, pair, strict=True)))

    upper, lower, entries = sp.Matrix(one), sp.Matrix(other), {}
    for row in range(one.rows):
        for column in range(one.cols):
            pair = box_differences(one[row, column], other[row, column], unfold)
            upper[row, column], lower[row, column] = pair
            if _boxed_size(pair):
                for label, side in zip(labels, pair, strict=True):
                    entries[f"{label}_{{{row + 1}, {column + 1}}}"] = side
    if max(sp.count_ops(one), sp.count_ops(other)) > LONG and entries:
        return typeset.aligned(entries)
    return typeset.aligned({labels[0]: upper, labels[1]: lower})


def box_differences(one: sp.Expr, other: sp.Expr, unfold: Unfold) -> Pair:
    """The two formulas, with the parts that differ wrapped in Boxed.

    They stay as written, unless opening short names and brackets makes the boxes much smaller.
    """
    written = _box(one, other, unfold)
    if not _boxed_size(written):
        return written
    opened = [written]
    spelled = unfold(one)[-1], unfold(other)[-1]
    if max(map(sp.count_ops, spelled)) <= LONG:
        opened.append(_box(*spelled, nothing_to_open))
    if one.is_polynomial() and other.is_polynomial():
        sums = _with_sums_opened(one, unfold), _with_sums_opened(other, unfold)
        if max(map(sp.count_ops, sums)) <= MOST_EXPANDED:
            opened.append(_box(sp.expand(sums[0]), sp.expand(sums[1]), nothing_to_open))
    best = min(opened, key=_boxed_size)
    return best if 2 * _boxed_size(best) <= _boxed_size(written) else written


def _with_sums_opened(formula: sp.Expr, unfold: Unfold) -> sp.Expr:
    """Short names for sums of rates are opened. Those for fractions would only be in the way."""
    meanings = {name: unfold(name)[-1] for name in formula.free_symbols}
    return formula.xreplace({name: sum_ for name, sum_ in meanings.items() if sum_.is_polynomial()})


def _boxed_size(pair: Pair) -> int:
    boxes = pair[0].atoms(Boxed) | pair[1].atoms(Boxed)
    return sum(sp.count_ops(box) for box in boxes)


def _box(one: sp.Expr, other: sp.Expr, unfold: Unfold) -> Pair:
    if one == other or same_formula(one, other, unfold=unfold).holds:
        return one, other
    if one.is_Pow and other.is_Pow and one.exp == other.exp:
        bases = _box(one.base, other.base, unfold)
        return bases[0] ** one.exp, bases[1] ** one.exp

    join = sp.Add if one.is_Add or other.is_Add else sp.Mul
    kept, left = _pair_off(join.make_args(one), join.make_args(other), unfold)
    sign_differs = (
        join is sp.Mul and one.could_extract_minus_sign() != other.could_extract_minus_sign()
    )
    if not kept[0] or sign_differs:
        return Boxed(one), Boxed(other)
    if len(left[0]) == len(left[1]) == 1:
        inner = _box(left[0][0], left[1][0], unfold)
        return join(*kept[0], inner[0]), join(*kept[1], inner[1])
    box = _boxed_terms if join is sp.Add else _boxed_factors
    return join(*kept[0], box(left[0])), join(*kept[1], box(left[1]))


def _pair_off(
    parts: tuple[sp.Expr, ...], others: tuple[sp.Expr, ...], unfold: Unfold
) -> tuple[list[list[sp.Expr]], list[list[sp.Expr]]]:
    """For each side, the terms or factors that have a partner in the other, and the rest."""
    unmatched = {unfold(other)[-1]: other for other in others}
    kept: list[list[sp.Expr]] = [[], []]
    for part in parts:
        partner = unmatched.pop(unfold(part)[-1], None)
        if partner is not None:
            kept[0].append(part)
            kept[1].append(partner)
    left = [
        [part for part in parts if part not in kept[0]],
        [other for other in others if other not in kept[1]],
    ]
    return kept, left


def _boxed_terms(terms: list[sp.Expr]) -> sp.Expr:
    return sp.Add(*map(Boxed, terms))


def _boxed_factors(factors: list[sp.Expr]) -> sp.Expr:
    """One box above the line and one below it."""
    top, bottom = sp.fraction(sp.Mul(*factors))
    return (1 if top == 1 else Boxed(top)) / (sp.S.One if bottom == 1 else Boxed(bottom))


def _without_shared_terms(one: sp.Expr, other: sp.Expr) -> Pair:
    shared = set(sp.Add.make_args(one)) & set(sp.Add.make_args(other))
    if len(shared) < FEWEST_SHARED:
        return one, other
    stand_in = sp.Symbol(f"({len(shared)} shared terms)") - sp.Add(*shared)
    return one + stand_in, other + stand_in
