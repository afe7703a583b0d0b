"""Put a box round the terms in which two formulas differ."""

from typing import Any

import numpy as np
import sympy as sp

from hepnb.audit.formula_equality import Unfold, no_short_names, same_formula
from hepnb.views.typesetting import Boxed, Typesetter

# In a formula with more operations than this, the boxes would be hard to find among the shared
# terms, so only what differs is shown.
LONGEST_SHOWN_WHOLE = 60
# A formula with more operations than this is not multiplied out, since that would take too long.
LONGEST_TO_EXPAND = 600
# Fewer shared terms than this are shorter than the words that would replace them.
FEWEST_SHARED = 4
Pair = tuple[sp.Expr, sp.Expr]


def one_above_the_other(
    typeset: Typesetter, one: Any, other: Any, unfold: Unfold, other_name: str = "derived"
) -> str:
    """Typeset the printed formula above the other one, with their differences in boxes."""
    labels = [r"\text{printed}", rf"\text{{{other_name}}}"]
    if not isinstance(one, sp.MatrixBase):
        pair = box_differences(one, other, unfold)
        if max(map(sp.count_ops, pair)) > LONGEST_SHOWN_WHOLE:
            pair = _without_shared_terms(*pair)
        return typeset.aligned(dict(zip(labels, pair, strict=True)))

    upper, lower, entries = sp.Matrix(one), sp.Matrix(other), {}
    for row, column in np.ndindex(one.shape):
        pair = box_differences(one[row, column], other[row, column], unfold)
        upper[row, column], lower[row, column] = pair
        if _boxed_size(pair):
            for label, side in zip(labels, pair, strict=True):
                entries[f"{label}_{{{row + 1}, {column + 1}}}"] = side
    if max(sp.count_ops(one), sp.count_ops(other)) > LONGEST_SHOWN_WHOLE and entries:
        return typeset.aligned(entries)
    return typeset.aligned({labels[0]: upper, labels[1]: lower})


def box_differences(one: sp.Expr, other: sp.Expr, unfold: Unfold) -> Pair:
    """Wrap the parts in which two formulas differ in `Boxed`.

    The formulas stay as they were written, unless the boxes become much smaller when short names
    are replaced and brackets are multiplied out.
    """
    written = _box(one, other, unfold)
    if not _boxed_size(written):
        return written
    candidates = [written]
    spelled = unfold(one)[-1], unfold(other)[-1]
    if max(map(sp.count_ops, spelled)) <= LONGEST_SHOWN_WHOLE:
        candidates.append(_box(*spelled, no_short_names))
    if one.is_polynomial() and other.is_polynomial():
        sums = _with_sums_written_out(one, unfold), _with_sums_written_out(other, unfold)
        if max(map(sp.count_ops, sums)) <= LONGEST_TO_EXPAND:
            candidates.append(_box(sp.expand(sums[0]), sp.expand(sums[1]), no_short_names))
    best = min(candidates, key=_boxed_size)
    return best if 2 * _boxed_size(best) <= _boxed_size(written) else written


def _with_sums_written_out(formula: sp.Expr, unfold: Unfold) -> sp.Expr:
    """Replace the short names that stand for sums. A fraction would only hide the difference."""
    meanings = {name: unfold(name)[-1] for name in formula.free_symbols}
    return formula.xreplace({name: sum_ for name, sum_ in meanings.items() if sum_.is_polynomial()})


def _boxed_size(pair: Pair) -> int:
    boxes = pair[0].atoms(Boxed) | pair[1].atoms(Boxed)
    return sum(sp.count_ops(box) for box in boxes)


def _box(one: sp.Expr, other: sp.Expr, unfold: Unfold) -> Pair:
    """Box the terms or factors that differ. If just one differs on each side, look inside it."""
    if one == other or same_formula(one, other, unfold=unfold).holds:
        return one, other
    if one.is_Pow and other.is_Pow and one.exp == other.exp:
        bases = _box(one.base, other.base, unfold)
        return bases[0] ** one.exp, bases[1] ** one.exp

    join = sp.Add if one.is_Add or other.is_Add else sp.Mul
    shared, rest = _shared_and_rest(join.make_args(one), join.make_args(other), unfold)
    sign_differs = (
        join is sp.Mul and one.could_extract_minus_sign() != other.could_extract_minus_sign()
    )
    if not shared[0] or sign_differs:
        return Boxed(one), Boxed(other)
    if len(rest[0]) == len(rest[1]) == 1:
        inner = _box(rest[0][0], rest[1][0], unfold)
        return join(*shared[0], inner[0]), join(*shared[1], inner[1])
    box = _boxed_terms if join is sp.Add else _boxed_factors
    return join(*shared[0], box(rest[0])), join(*shared[1], box(rest[1]))


def _shared_and_rest(
    parts: tuple[sp.Expr, ...], others: tuple[sp.Expr, ...], unfold: Unfold
) -> tuple[list[list[sp.Expr]], list[list[sp.Expr]]]:
    """For each side, list the terms or factors that the other side has too, and the rest."""
    unmatched = {unfold(other)[-1]: other for other in others}
    shared: list[list[sp.Expr]] = [[], []]
    for part in parts:
        partner = unmatched.pop(unfold(part)[-1], None)
        if partner is not None:
            shared[0].append(part)
            shared[1].append(partner)
    rest = [
        [part for part in parts if part not in shared[0]],
        [other for other in others if other not in shared[1]],
    ]
    return shared, rest


def _boxed_terms(terms: list[sp.Expr]) -> sp.Expr:
    return sp.Add(*map(Boxed, terms))


def _boxed_factors(factors: list[sp.Expr]) -> sp.Expr:
    """Make one box for the numerator and one for the denominator."""
    top, bottom = sp.fraction(sp.Mul(*factors))
    return (1 if top == 1 else Boxed(top)) / (sp.S.One if bottom == 1 else Boxed(bottom))


def _without_shared_terms(one: sp.Expr, other: sp.Expr) -> Pair:
    shared = set(sp.Add.make_args(one)) & set(sp.Add.make_args(other))
    if len(shared) < FEWEST_SHARED:
        return one, other
    replacement = sp.Symbol(f"({len(shared)} shared terms)") - sp.Add(*shared)
    return one + replacement, other + replacement
