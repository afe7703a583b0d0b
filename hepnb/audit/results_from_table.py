"""Printed numbers as functions of a table's values, so that changes to the table can be tried."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import compress
from typing import Any, NamedTuple

import numpy as np
import sympy as sp

from hepnb.audit.comparison import agrees
from hepnb.dynamics.compiled_formulas import evaluate
from hepnb.modelling.model import Model
from hepnb.modelling.number import Number

# This holds an array for each value of the table, with one entry for each trial.
Columns = Mapping[str, np.ndarray]
# This holds the values that one trial replaces.
Change = Mapping[str, float]
# Where there is no closed form, a search is given up if its trials times the model's states exceed
# this. That many take a few seconds.
MOST_SOLVED_STATES = 12_000
# This is the relative step of the finite differences that show how a result depends on a value.
FORWARD_STEP = 1e-6
# A smaller slope than this is taken as 0. Otherwise the error of a finite difference would make
# every result seem to be independent of the others.
LEAST_SLOPE = 1e-3
# A value is multiplied by these to see whether a result depends on it. They are far apart, since a
# strain's parameters affect R₀ only where that strain has the largest number.
TRIAL_FACTORS = (1, 0.01, 0.7, 1.9, 100)


@dataclass(frozen=True)
class Prediction:
    """A printed number, and how the model gives it at any values.

    Attributes
    ----------
    formula : sympy.Expr or None
        Its closed form in the parameters.
    solve : callable
        Without a closed form, this gives the number for one set of values.
    labels : dict, optional
        The column that holds each parameter, where several tables are tried together.
    """

    printed: Number
    model: Model
    formula: sp.Expr | None
    solve: Any = None
    labels: Mapping[str, str] | None = None

    @property
    def cost(self) -> int:
        """The work of one trial: 0 by a formula, or else the number of states to solve for."""
        return len(self.model.states) if self.formula is None else 0

    def at(self, columns: Columns) -> np.ndarray:
        """The number in each trial."""
        if self.labels:
            columns = {name: columns[label] for name, label in self.labels.items()}
        if self.formula is not None:
            return evaluate(self.model, [self.formula], columns)[0]
        rows = np.transpose(list(columns.values())).tolist()
        return np.array([self.solve(dict(zip(columns, row, strict=True))) for row in rows])

    def depends_on(self, names: Sequence[str], values: Change) -> bool:
        """Does it change with these parameters? Without a formula, other values are tried."""
        if self.formula is not None:
            return any(symbol.name in names for symbol in self.formula.free_symbols)
        columns = {name: np.full(len(TRIAL_FACTORS), value) for name, value in values.items()}
        for place, name in enumerate(names):
            columns[name] *= np.roll(TRIAL_FACTORS, place)
        results = self.at(columns)
        return not np.allclose(results, results[0], rtol=FORWARD_STEP, atol=0)


@dataclass(frozen=True)
class Explanation:
    """Other values for a table, with which printed numbers follow.

    Attributes
    ----------
    values : dict
        The values that change, by their labels.
    words : str
        The same as a reader sees them, such as "gamma = 1/7".
    is_confirmed : bool
        They explain more independent results than they change values. If not, those results are
        unverifiable rather than corrected.
    why_a_misprint : str
        The evidence for a misprint. It is empty if the values round to those in the table.
    """

    values: Change
    words: str
    is_confirmed: bool = True
    why_a_misprint: str = ""


class Support(NamedTuple):
    """The evidence for a change to the table."""

    explained: np.ndarray  # This says of each printed number whether only the change gives it.
    digits: list[float]  # These are the digits gained by each independent one, the most first.


class Trials:
    """A table, and the printed numbers that should follow from it."""

    def __init__(self, table: Mapping[str, Number], predictions: Sequence[Prediction]) -> None:
        self.table, self.predictions = table, list(predictions)
        self.values = {name: float(number) for name, number in table.items()}
        self.base = self.results([{}])[:, 0]
        self.wrong = ~self.agreeing(self.base)

    def results(self, changes: Sequence[Change]) -> np.ndarray:
        """A row for each printed number, and a column for each change."""
        columns = self._columns(changes)
        rows = [np.broadcast_to(each.at(columns), len(changes)) for each in self.predictions]
        return np.array(rows).reshape(len(rows), len(changes))

    def agreeing(self, results: np.ndarray) -> np.ndarray:
        """Whether each of these results agrees with its printed number."""
        pairs = zip(self.predictions, results, strict=True)
        return np.array([agrees(each.printed, result) for each, result in pairs], dtype=bool)

    def matching(self, changes: Sequence[Change], most_wrong: int = 0) -> list[Change] | None:
        """The changes that spoil no number, and leave the fewest wrong: at most `most_wrong`.

        It is None if trying them is too much work. A change that one number rules out is not tried
        on the next, so the cheap and the wrong numbers go first.
        """
        order = sorted(
            range(len(self.wrong)), key=lambda i: (self.predictions[i].cost, not self.wrong[i])
        )
        columns, misses = self._columns(changes), np.zeros(len(changes))
        for i in order:
            prediction, left = self.predictions[i], np.flatnonzero(misses <= most_wrong)
            if not left.size:
                return []
            if prediction.cost * left.size > MOST_SOLVED_STATES:
                return None
            results = prediction.at({name: column[left] for name, column in columns.items()})
            penalty = 1 if self.wrong[i] else np.inf
            misses[left] += np.where(agrees(prediction.printed, results), 0, penalty)
        return list(compress(changes, misses == misses.min(initial=most_wrong)))

    def support(self, change: Change) -> Support:
        """Which wrong numbers the change explains, and how many digits of the independent ones.

        Digits that the table already gives do not count. A result is not independent if it is a
        function of the others, or only the same result at another value of a factor.
        """
        printed = [each.printed for each in self.predictions]
        target = np.array([float(number) for number in printed])
        window = np.array([1.5 * number.step or 1e-12 * abs(float(number)) for number in printed])
        # A number cannot gain more digits than were printed.
        miss = np.fmin(np.abs(self.base - target), np.abs(target))
        steps: dict[str, dict[str, float]] = {}  # Each moves one parameter in all the tables.
        for label, value in (self.values | dict(change)).items():
            steps.setdefault(label.rpartition(".")[2], dict(change))[label] = value * (
                1 + FORWARD_STEP
            )
        moved = self.results([change, *steps.values()])
        explained = self.wrong & self.agreeing(moved[:, 0])
        with np.errstate(all="ignore"):
            digits = np.nan_to_num(np.log10(np.maximum(4 * miss / window, 1)))
            slopes = np.nan_to_num((moved[:, 1:] / moved[:, :1] - 1) / FORWARD_STEP)
        independent: list[int] = []
        for i in np.argsort(-digits):
            rank = np.linalg.matrix_rank(slopes[[*independent, i]], tol=LEAST_SLOPE)
            if explained[i] and rank > len(independent):
                independent.append(i)
        return Support(explained, digits[independent].tolist())

    def _columns(self, changes: Sequence[Change]) -> Columns:
        columns = {name: np.full(len(changes), value) for name, value in self.values.items()}
        for k, change in enumerate(changes):
            for name, value in change.items():
                columns[name][k] = value
        return columns


def as_equalities(change: Change) -> str:
    """A change in words, such as "beta = 0.3 and mu = 0.01"."""
    return " and ".join(f"{label_in_words(name)} = {value:.12g}" for name, value in change.items())


def label_in_words(label: str) -> str:
    """The label of a value. One that a case gives, table-2.beta, becomes "beta (table-2)"."""
    case, _, name = label.rpartition(".")
    return f"{name} ({case})" if case else name
