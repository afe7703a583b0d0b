"""Search a table of values for the typo that would explain the printed results."""

import itertools
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from functools import lru_cache

from hepnb.audit.results_from_table import Change, Trials, as_equalities
from hepnb.audit.rounding import is_rounding
from hepnb.modelling.names import tex_name

# A typo must explain this many more digits than the best of so many tries would by chance.
# Otherwise a long search would find a typo for any wrong number.
SPARE_DIGITS = 1.0
# Pairs of typos are not tried if there are more than this, which take about a second.
MOST_PAIRS = 200_000
# A typo may leave this many numbers unexplained, since they may have other causes.
MOST_UNEXPLAINED = 2


@dataclass(frozen=True)
class Diagnosis:
    """What the search for a misprint finds.

    Attributes
    ----------
    reason : str
        The outcome in a sentence.
    corrections : dict
        The value that each parameter was meant to have. It is empty unless the corrections explain
        more independent results than they change values.
    is_rounding : bool
        The corrections round to the table's values, so the table is not wrong.
    possible : dict
        A typo that fits, but has too little evidence to be offered as a correction.
    """

    reason: str
    corrections: dict[str, float] = field(default_factory=dict)
    is_rounding: bool = False
    possible: Change = field(default_factory=dict)

    def _repr_markdown_(self) -> str:
        return re.sub(r"(\w+) = ", lambda name: f"${tex_name(name[1])}$ = ", self.reason)


@lru_cache(maxsize=1)
def search(trials: Trials) -> Diagnosis:
    """Try single typos, then pairs of common ones. A later try must explain more numbers."""
    wrong = int(trials.wrong.sum())
    if not wrong:
        return Diagnosis("Every printed number follows from the table as it is.")
    found, tried, explained = None, 0, 0
    for changes in _typos_by_likelihood(trials):
        size = len(changes[0])
        fewest = max(explained + size, size + 1, wrong - MOST_UNEXPLAINED + size - 1)
        if fewest > wrong and tried:
            continue
        matches = trials.matching(changes, most_wrong=max(0, wrong - fewest))
        if matches is None:
            too_large = (
                "The results have no formulas, and without them the table is too large to search "
                "for a typo."
            )
            return found or Diagnosis(too_large)
        tried += len(changes)
        if matches:
            found = _diagnose(trials, matches, tried)
            explained = int(trials.support(matches[0]).explained.sum())
    return found or Diagnosis(
        f"None of the {tried:,} typos that we tried explains the printed numbers."
    )


def _typos_by_likelihood(trials: Trials) -> Iterator[list[Change]]:
    """Three lists of changes: one common typo, one rarer typo, and two common typos."""
    common: list = []
    rarer: list = []
    for name, number in trials.table.items():
        if not number.digits:  # There are no typos to try in 0, or in arithmetic such as 1/70.
            continue
        text, tried = format(abs(number.digits), "f"), {0, float(number)}
        for typos, texts in ((common, _common_typos(text)), (rarer, _rarer_typos(text))):
            for meant in texts:
                value = math.copysign(float(meant or 0), number.value)
                if value not in tried:
                    tried.add(value)
                    typos.append((name, value))
    for singles in filter(None, (common, rarer)):
        yield [dict([typo]) for typo in singles]
    if len(dict(common)) > 1 and math.comb(len(common), 2) < MOST_PAIRS:
        pairs = itertools.combinations(common, 2)
        yield [dict([one, other]) for one, other in pairs if one[0] != other[0]]


def _diagnose(trials: Trials, matches: list[Change], tried: int) -> Diagnosis:
    """Offer a match only if no other parameters fit, and a further result confirms it."""
    by_names: dict[tuple[str, ...], Change] = {}
    for match in matches:
        by_names.setdefault(tuple(match), match)
    best = matches[0]
    explained, digits = trials.support(best)
    # Each choice of the numbers to leave unexplained counts as another try.
    choices = math.comb(trials.wrong.sum(), explained.sum())
    if sum(digits) < math.log10(tried * choices) + SPARE_DIGITS:
        return Diagnosis(
            f"{as_equalities(best)} fits, but so few digits are printed that this could be by "
            "chance."
        )
    if len(by_names) > 1:
        some = "; ".join(map(as_equalities, list(by_names.values())[:3]))
        reason = (
            f"Several typos fit ({some}). More printed results are needed to choose between them."
        )
        return Diagnosis(reason, possible=best if len(digits) > len(best) else {})
    if len(digits) <= len(best):
        reason = (
            f"One possibility is a typo in the table, since {as_equalities(best)} would fit. "
            "No independent result confirms that."
        )
        return Diagnosis(reason, possible=best)
    reason = (
        f"With {as_equalities(best)}, we get {explained.sum()} printed numbers that the table as "
        "printed does not give. No other typo that we tried fits as well."
    )
    if all(is_rounding(trials.table[name], value) for name, value in best.items()):
        return Diagnosis(
            f"{reason} The table gives this value, correctly rounded.", dict(best), True
        )
    return Diagnosis(reason, dict(best))


def _common_typos(text: str) -> Iterator[str]:
    """What a number was before its point moved, or a digit was swapped, dropped or doubled."""
    for shift in (1, -1, 2, -2, 3, -3):
        yield str(Decimal(text).scaleb(shift))
    for i, digit in enumerate(text):
        if digit != ".":
            before, after = text[:i], text[i + 1 :]
            yield before + 2 * digit + after
            yield before + after
            if after[:1].isdigit():
                yield before + after[0] + digit + after[1:]


def _rarer_typos(text: str) -> Iterator[str]:
    """What a number was before one digit went wrong, in its exponent too."""
    for i, digit in enumerate(text):
        if digit != "." and text[: i + 1].strip("0."):  # A leading zero is left alone.
            for other in "0123456789":
                yield text[:i] + other + text[i + 1 :]
    for shift in (4, -4, 5, -5, 6, -6):
        yield str(Decimal(text).scaleb(shift))
