"""Find whether printed results follow from values that round to those in the table.

Within its last digit, 0.01 could be anything from 0.005 to 0.02, and that would excuse nearly any
result. So a value of one digit is taken as exact, unless it is a simple fraction.
"""

import itertools
import math
from fractions import Fraction
from functools import lru_cache

import numpy as np
from scipy.optimize import linprog

from hepnb.audit.results_from_table import (
    LEAST_SLOPE,
    MOST_SOLVED_STATES,
    Change,
    Explanation,
    Trials,
    as_equalities,
    label_in_words,
)
from hepnb.modelling.number import Number

# A value with this many significant digits is quite likely to have been rounded.
MANY_DIGITS = 3
# A value with this many is taken as exact, unless the results show that it was rounded.
FEW_DIGITS = 2
# At most this many values are tried together as fractions. More would fit nearly any number.
MOST_FRACTIONS = 3
# At most this many sets of values are fitted, since each takes a few linear programmes.
MOST_FITS = 40
# A fit that misses by this many last digits cannot succeed, so no more time is spent on it.
LARGEST_MISS = 1e3
# A rate is read as one over a whole duration up to this, such as 1/365. Nearly any small rate is
# close to one over some longer duration.
LONGEST_DURATION = 400
# A death rate is often one over a lifetime of so many years, as in 1/(70*365).
LIFETIMES = range(20, 101)


def is_rounding(printed: Number, value: float) -> bool:
    """Does the value round to the printed one?"""
    return abs(value - float(printed)) < printed.step / 2


def as_fractions(trials: Trials) -> Explanation | None:
    """Rates such as 0.1429 as the 1/7 that they round from, if every number then follows."""
    options = {name: _fractions(number) for name, number in trials.table.items()}
    names, tried = [name for name in options if options[name]], 0
    for count in range(1, MOST_FRACTIONS + 1):
        if math.comb(len(names), count) > MOST_SOLVED_STATES:
            break
        changes: list[Change] = []
        for chosen in itertools.combinations(names, count):
            for values in itertools.product(*(options[name] for name in chosen)):
                changes.append(dict(zip(chosen, values, strict=True)))
        tried += len(changes)
        for match in trials.matching(changes) or []:
            digits = trials.support(match).digits
            # The digits of 0.14 are themselves evidence for 1/7, but one digit is not.
            fewest = min(_significant_digits(trials.table[name]) for name in match)
            is_evident = fewest >= MANY_DIGITS or (fewest == FEW_DIGITS and count == 1)
            if sum(digits) >= math.log10(tried) and (is_evident or len(digits) > count):
                words = " and ".join(
                    f"{label_in_words(name)} = {options[name][v]}" for name, v in match.items()
                )
                return Explanation(match, words)
    return None


def _fractions(number: Number) -> dict[float, str]:
    """The simple fractions, other than the number itself, that round to it."""
    if not _significant_digits(number) or not 0 < number.value < 1:
        return {}
    duration = float(1 / number.value)
    durations = (
        {f"{round(duration)}": Fraction(round(duration))} if duration <= LONGEST_DURATION else {}
    )
    if duration < 10 and _significant_digits(number) >= FEW_DIGITS:
        durations[f"{duration:.1f}"] = Fraction(f"{duration:.1f}")
    for unit in (12, 52, 365):
        if round(duration / unit) in LIFETIMES:
            durations[f"({round(duration / unit)}*{unit})"] = Fraction(
                round(duration / unit) * unit
            )
    found: dict[float, str] = {}
    for text, length in durations.items():
        if 1 / length != number.value and is_rounding(number, float(1 / length)):
            found.setdefault(float(1 / length), f"1/{text}")
    return found


@lru_cache(maxsize=2)
def within_last_digits(trials: Trials, digits: int) -> Explanation | None:
    """The fewest changes within last digits that give every number which rounding could give.

    Only values with at least this many significant digits may change.
    """
    names = _with_digits(trials, digits)
    centre, half = _accepted_intervals(trials)
    # A value may be off by a whole unit of its last digit, since it may have been truncated.
    reach = np.abs(_shifts(trials, names, {})).sum(axis=1)
    wanted = ~trials.wrong | ((reach > 0) & (np.abs(trials.base - centre) <= half + reach))
    if not (wanted & trials.wrong).any():
        return None
    few = itertools.chain(itertools.combinations(names, 1), itertools.combinations(names, 2))
    unconfirmed = None
    for chosen in [*itertools.islice(few, MOST_FITS), names]:
        if values := _fit(trials, list(chosen), wanted):
            if sum(trials.support(values).digits[len(values) :]) >= 1:
                return Explanation(values, as_equalities(values))
            unconfirmed = unconfirmed or Explanation(values, as_equalities(values), False)
    return unconfirmed


def allowed_range(trials: Trials, index: int) -> tuple[float, float] | None:
    """What one number could be for values that round to the table's, if that includes it."""
    names, printed = _with_digits(trials, FEW_DIGITS), trials.predictions[index].printed
    signs = np.sign(_shifts(trials, names, {})[index])
    corners = []
    for way in (-0.5, 0.5):
        moves = {name: way * sign for name, sign in zip(names, signs, strict=True)}
        corners.append({x: trials.values[x] + moves[x] * trials.table[x].step for x in names})
    low, high = trials.results(corners)[index]
    margin = printed.step / 2
    return (low, high) if low < high and low - margin <= float(printed) <= high + margin else None


def _significant_digits(number: Number) -> int:
    """0 for a number that is taken as exact: arithmetic, and whole numbers such as 10 or 365."""
    if not number.digits:
        return 0
    digits = number.digits.as_tuple().digits
    is_count = number.step == 1 and (len(digits) <= MANY_DIGITS or digits[-1] == 0)
    return 0 if is_count else len(digits)


def _with_digits(trials: Trials, fewest: int) -> list[str]:
    """The values with at least so many digits. There are none if varying them is too much work."""
    names = [name for name, number in trials.table.items() if _significant_digits(number) >= fewest]
    return (
        names
        if len(names) * max(each.cost for each in trials.predictions) <= MOST_SOLVED_STATES
        else []
    )


def _accepted_intervals(trials: Trials) -> tuple[np.ndarray, np.ndarray]:
    """The middle and half the width of what rounds or truncates to each printed number."""
    printed = np.array([float(each.printed) for each in trials.predictions])
    steps = np.array([each.printed.step for each in trials.predictions])
    return printed + np.sign(printed) * steps / 4, 0.75 * steps


def _shifts(trials: Trials, names: list[str], change: Change) -> np.ndarray:
    """How far each number moves for one unit in the last digit of each value."""
    at, part = trials.values | dict(change), 0.01
    steps = [{**change, name: at[name] + part * trials.table[name].step} for name in names]
    results = trials.results([change, *steps])
    return np.nan_to_num(results[:, 1:] - results[:, :1]) / part


def _fit(trials: Trials, names: list[str], wanted: np.ndarray) -> dict[str, float] | None:
    """Bring the worst number nearest to its printed digits, by a few linear programmes."""
    centre, half = _accepted_intervals(trials)
    rows = wanted & (half > 0)
    steps = np.array([trials.table[name].step for name in names])
    table = np.array([trials.values[name] for name in names])
    # In units of the last digit, a value may have been rounded or cut off.
    bounds = [(-0.499, 0.999) if value > 0 else (-0.999, 0.499) for value in table]
    units, change = np.zeros(len(names)), dict[str, float]()
    for _ in range(3):
        slopes = _shifts(trials, names, change)[rows] / half[rows, None]
        miss = (trials.results([change])[:, 0] - centre)[rows] / half[rows] - slopes @ units
        if not rows.any() or not np.isfinite(miss).all():
            return None
        worst = -np.ones((len(miss), 1))  # The last unknown bounds every |miss|.
        limits = np.block([[slopes, worst], [-slopes, worst]])
        objective = [0] * len(names) + [1]
        solved = linprog(objective, limits, np.r_[-miss, miss], bounds=[*bounds, (0, None)])
        if not solved.success or solved.x[-1] > LARGEST_MISS:
            return None
        matters = np.abs(slopes).max(axis=0) > LEAST_SLOPE
        units = np.where(matters, solved.x[:-1], 0)
        change = dict(zip(names, (table + units * steps).tolist(), strict=True))
    return _shortest(trials, change, wanted)


def _shortest(trials: Trials, change: Change, wanted: np.ndarray) -> dict[str, float] | None:
    """The fitted values, with the fewest further digits that still give the wanted numbers."""
    for more in range(1, 10):
        values = {}
        for name, value in change.items():
            step = trials.table[name].step
            short = round(value, more - round(math.log10(step)))
            if 0 < abs(short - trials.values[name]) < 0.9999 * step:
                values[name] = short
        if values and trials.agreeing(trials.results([values])[:, 0])[wanted].all():
            return values
    return None
