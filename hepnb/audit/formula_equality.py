"""Decide whether two formulas are the same: exactly where possible, or else at seeded points."""

import math
from collections.abc import Callable, Mapping
from random import Random
from typing import Any, NamedTuple

import sympy as sp

from hepnb.algebra.identities_and_signs import Fact, expands_to_zero, vanishes
from hepnb.algebra.polynomials import is_rational
from hepnb.algebra.work_limit import with_limit
from hepnb.audit.sampled_values import scattered
from hepnb.modelling.errors import InputError

# This is the work limit for proving one identity, without which a long formula could take hours.
# The longest identity in the five papers needs less than 1.
IDENTITY_ALLOWANCE = 5
# This is the work limit for formulas with roots, where expanding helps at once or never.
EXPANDING_ALLOWANCE = 0.2
# Formulas are compared at this many points within a factor e^0.2 of the paper's values, where both
# are most likely to be defined.
NEAR_POINTS, NEAR_SPREAD = 6, 0.2
# They are also compared at points within a factor e^2, where another argument of a maximum may be
# the largest. Otherwise max(a, b) could pass for b.
FAR_POINTS, FAR_SPREAD = 24, 2.0
# Two values of formulas are equal within this relative tolerance. Rounding errors are smaller, and
# a wrong formula misses by far more.
FORMULA_TOLERANCE = 1e-9

# Such a function gives a formula several times, with one more level of short names written out
# each time.
Unfold = Callable[[Any], list[Any]]


class Match(NamedTuple):
    """Whether two sides agree. The evidence is exact, numeric, or none if no test could fail."""

    holds: bool
    evidence: str


def same_formula(
    one: Any,
    other: Any,
    near: Mapping[sp.Symbol, Any] | None = None,
    unfold: Unfold | None = None,
) -> Match:
    """Compare two formulas or matrices for all values. Sampling starts from the values `near`."""
    left, right = sp.ImmutableMatrix([one]), sp.ImmutableMatrix([other])
    if left.shape != right.shape:
        raise InputError(
            f"The printed matrix has the shape {left.shape}, and the derived one has the shape "
            f"{right.shape}."
        )
    evidence = "exact"
    for a, b in zip(left, right, strict=True):
        found = _same_entry(a, b, near or {}, unfold or no_short_names)
        if not found.holds:
            return found
        if found.evidence == "numeric":
            evidence = "numeric"
    return Match(True, evidence)


def vanishes_written_out(layers: list[Any]) -> Fact:
    """Is the formula 0? Its forms are tested in turn, since those with short names are quicker."""
    for layer in layers[:-1]:
        if fact := vanishes(layer):
            return fact
    return vanishes(layers[-1])


def no_short_names(formula: sp.Expr) -> list[sp.Expr]:
    """The `Unfold` for formulas that have no short names."""
    return [formula]


def _same_entry(
    one: sp.Expr, other: sp.Expr, near: Mapping[sp.Symbol, Any], unfold: Unfold
) -> Match:
    layers = unfold(one - other)
    if all(map(is_rational, layers)):
        fact = with_limit(IDENTITY_ALLOWANCE, lambda: vanishes_written_out(layers))
        if fact is not None:
            return Match(fact.holds, "exact")
    positive = {symbol: sp.Dummy(positive=True) for symbol in layers[-1].free_symbols}
    difference = layers[-1].xreplace(positive)
    if with_limit(EXPANDING_ALLOWANCE, lambda: expands_to_zero(difference)):
        return Match(True, "exact")
    return _same_at_points(unfold(one)[-1], unfold(other)[-1], near)


def _same_at_points(one: sp.Expr, other: sp.Expr, near: Mapping[sp.Symbol, Any]) -> Match:
    symbols = sorted(one.free_symbols | other.free_symbols, key=str)
    random = Random(0)
    tested = 0
    for spread in [NEAR_SPREAD] * NEAR_POINTS + [FAR_SPREAD] * FAR_POINTS:
        point = {}
        for symbol in symbols:
            centre = float(near.get(symbol) or 0.5)
            point[symbol] = sp.Float(scattered(centre, spread, centre < 1, random), 30)
        a, b = _real_value(one, point), _real_value(other, point)
        if math.isnan(a + b) or a == b == 0:  # 0 against 0 proves nothing.
            continue
        if spread == FAR_SPREAD and a * b < 0 and tested:
            continue  # Shares may add up to over 1 here, and then sqrt(x^2) is no longer x.
        if not math.isclose(a, b, rel_tol=FORMULA_TOLERANCE):
            return Match(False, "numeric")
        tested += 1
    return Match(True, "numeric") if tested else Match(False, "none")


def _real_value(formula: sp.Expr, point: Mapping[sp.Symbol, sp.Float]) -> float:
    try:
        value = float(formula.xreplace(point))
    except (TypeError, ValueError):  # There is a root of a negative number, or a division by 0.
        return math.nan
    return value if math.isfinite(value) else math.nan
