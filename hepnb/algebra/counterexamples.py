"""Look for short numbers that meet some conditions, and at which a formula is negative.

Many seeded samples are tried in floating point. One that fails is then confirmed in interval
arithmetic, which bounds every rounding error, so noise can never pass for a counterexample.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from functools import cache, reduce
from typing import Any

import flint
import numpy as np
import sympy as sp

from hepnb.algebra.inequalities import Inequality
from hepnb.algebra.polynomials import sorted_symbols
from hepnb.algebra.work_limit import spend
from hepnb.modelling.errors import SolveError

Values = dict[sp.Symbol, sp.Expr]
Ranges = Mapping[sp.Symbol, tuple[float, float]]

# This many samples are drawn. Ten times as many would take seconds for each theorem.
SAMPLES = 20_000
# In each sample, the symbols lie within one of these numbers of decades on either side of 1.
DECADES = (0.1, 0.5, 1, 1.5, 2, 3, 4)
# At most this many failing samples are tried in interval arithmetic, which is far slower.
MOST_TO_CONFIRM = 40
# Intervals have this many bits, which are 90 digits. Long sums lose many to cancellation.
INTERVAL_BITS = 300
# A value is rounded to at most this many digits. If it needs more, it stays an exact fraction.
MOST_DIGITS = 5
_FUNCTIONS = {"Abs": np.abs, "Max": np.maximum, "Min": np.minimum}
_FUNCTIONS |= {name: getattr(np, name) for name in ("exp", "log", "sin", "cos", "tan", "tanh")}


def evaluator(values: Mapping, number: Callable = float) -> Callable[[sp.Expr], Any]:
    """A function that computes formulas at these values, which may be arrays or intervals."""

    @cache  # Long formulas repeat their parts.
    def value(part: sp.Expr) -> Any:
        if part.is_Symbol:
            return values[part]
        if part.is_Atom and part.is_real:
            return number(part)
        if part.is_Add:
            return sum(map(value, part.args))
        if part.is_Mul:
            return math.prod(map(value, part.args))
        if part.is_Pow:
            return value(part.base) ** (int(part.exp) if part.exp.is_Integer else value(part.exp))
        function = _FUNCTIONS.get(type(part).__name__)
        if function is None:
            raise SolveError("it needs a formula that has a switch, or has no value at the point")
        arguments = list(map(value, part.args))
        return reduce(function, arguments) if len(arguments) > 1 else function(*arguments)

    return value


def search(
    formulas: Sequence[sp.Expr], conditions: Sequence[Inequality], meanings: Values, ranges: Ranges
) -> tuple[int, Values | None]:
    """How many samples met the conditions, and values at which a formula is negative, if any.

    `meanings` has a formula for every symbol, in the symbols that are drawn. It must already
    satisfy the equalities among the conditions, since no sample would do so by chance.
    """
    spend(SAMPLES * (len(meanings) + len(conditions)) / 20)
    drawn = _draw(sorted_symbols(sp.Tuple(*meanings.values())), ranges)
    kept, negative = np.ones(SAMPLES, bool), np.zeros(SAMPLES, bool)
    with np.errstate(all="ignore"):
        of_drawn = evaluator(drawn, np.float64)
        value = evaluator({x: of_drawn(formula) for x, formula in meanings.items()}, np.float64)
        for condition in conditions:
            if condition.sign != "=":
                gap = value(condition.difference)
                kept &= gap > 0 if condition.sign == ">" else gap >= 0
        for formula in formulas:
            negative |= value(formula) < 0

    def written_out(sample: Values) -> Values:
        return {x: formula.xreplace(sample) for x, formula in meanings.items()}

    def refutes(values: Values) -> bool:
        return is_counterexample(values, formulas, conditions)

    # The samples that are nearest to 1 come first, since they give the simplest numbers.
    order = np.argsort(sum(abs(np.log(column)) for column in drawn.values()), kind="stable")
    for index in order[(kept & negative)[order]][:MOST_TO_CONFIRM]:
        sample = {x: _rounded(column[index], 2) for x, column in drawn.items()}
        if refutes(written_out(sample)):
            sample = _shortened(sample, lambda other: refutes(written_out(other)))
            return int(kept.sum()), _shortened(written_out(sample), refutes)
    return int(kept.sum()), None


def is_counterexample(
    values: Values, formulas: Sequence[sp.Expr], conditions: Sequence[Inequality]
) -> bool:
    """Do these exact values meet the conditions, and is some formula certainly negative there?"""
    if not all(value.is_real for value in values.values()):
        return False
    with flint.ctx.workprec(INTERVAL_BITS):
        of_numbers = evaluator({}, _interval)
        value = evaluator({x: of_numbers(size) for x, size in values.items()}, _interval)
        for condition in conditions:
            gap = value(condition.difference)
            is_zero = gap.is_finite() and 0 in gap
            if not {">": gap > 0, "≥": gap > 0 or is_zero, "=": is_zero}[condition.sign]:
                return False
        return any(value(formula) < 0 for formula in formulas)


def _interval(number: sp.Expr) -> flint.arb:
    if number.is_Rational:
        return flint.arb(number.p) / number.q
    return flint.arb(str(number.n(INTERVAL_BITS)))


def _draw(symbols: list[sp.Symbol], ranges: Ranges) -> dict[sp.Symbol, np.ndarray]:
    """Positive samples with two digits.

    Helper symbols, whose names begin with #, get spreads of their own, by their second character.
    So a state can be near an equilibrium while the parameters are far from 1.
    """
    random, drawn = np.random.default_rng(0), {}
    decades: dict[str, np.ndarray] = defaultdict(lambda: random.choice(DECADES, SAMPLES))
    for symbol in symbols:
        if symbol in ranges:
            low, high = ranges[symbol]
            # A higher power brings the sample closer to the lower end.
            sizes = low + (high - low) * random.random(SAMPLES) ** random.choice([1, 4], SAMPLES)
        else:
            group = symbol.name[:2] if symbol.name.startswith("#") else ""
            sizes = 10 ** (decades[group] * random.uniform(-1, 1, SAMPLES))
        unit = 10 ** np.floor(np.log10(sizes))
        drawn[symbol] = np.round(sizes / unit, 1) * unit
    return drawn


def _shortened(values: Values, still_fails: Callable[[Values], bool]) -> Values:
    """The values, with each in turn set to 1 or rounded, as far as they stay a counterexample."""
    for symbol, value in values.items():
        for short in [sp.S.One, *(_rounded(value, n) for n in range(1, MOST_DIGITS + 1))]:
            if value in (short, 0):
                break
            if still_fails(values | {symbol: short}):
                values = values | {symbol: short}
                break
    return values


def _rounded(value: Any, digits: int) -> sp.Rational:
    return sp.Rational(f"{float(value):.{digits}g}")
