"""Printed numbers as functions of a table's values, so that changes to the table can be tried."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import sympy as sp

from hepnb.audit.comparison import agrees
from hepnb.dynamics.compiled_formulas import evaluate
from hepnb.modelling.model import Model
from hepnb.modelling.number import Number
from hepnb.modelling.scenario import Scenario

Columns = Mapping[str, np.ndarray]  # for each value of the table, its size in each trial
Change = Mapping[str, float]  # the values that one trial replaces
MOST_WORK = 12_000  # trials times states where each must be solved; a few seconds' work
NUDGE = 1e-6  # the relative step of a slope
INDEPENDENT = 1e-3  # the least slope of its own that tells one result from the others
FACTORS = (1, 0.01, 0.7, 1.9, 100)  # They are far apart, so that another strain can take the lead.


@dataclass(frozen=True)
class Prediction:
    printed: Number
    at: Callable[[Columns], np.ndarray]
    cost: int  # of one trial: 0 by a formula, or else the number of states to solve for
    formula: sp.Expr | None = None

    def depends_on(self, names: Sequence[str], scenario: Scenario) -> bool:
        """Does it change with these parameters? Without a formula, other values are tried."""
        if self.formula is not None:
            return any(symbol.name in names for symbol in self.formula.free_symbols)
        columns = {name: np.full(len(FACTORS), value) for name, value in scenario.values.items()}
        for place, name in enumerate(names):
            columns[name] *= np.roll(FACTORS, place)
        results = self.at(columns)
        return not np.allclose(results, results[0], rtol=NUDGE, atol=0)


class Support(NamedTuple):
    """The evidence for a change to the table."""

    explained: np.ndarray  # for each printed number: does it follow only with the change?
    digits: list[float]  # for each independent one of those, the digits gained; the most first


def by_formula(printed: Number, model: Model, formula: sp.Expr) -> Prediction:
    return Prediction(printed, lambda columns: evaluate(model, [formula], columns)[0], 0, formula)


def one_by_one(printed: Number, model: Model, value_at: Callable[[Change], float]) -> Prediction:
    def at(columns: Columns) -> np.ndarray:
        rows = np.transpose(list(columns.values())).tolist()
        return np.array([value_at(dict(zip(columns, row, strict=True))) for row in rows])

    return Prediction(printed, at, len(model.states))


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
        pairs = zip(self.predictions, results, strict=True)
        return np.array([agrees(each.printed, result) for each, result in pairs], dtype=bool)

    def matching(self, changes: Sequence[Change], strays: int = 0) -> list[Change] | None:
        """The changes that spoil no number, and leave the fewest wrong: at most `strays`.

        It is None if trying them is too much work. Each number sifts the changes for the next, so
        the cheap and the wrong ones go first.
        """
        order = sorted(
            range(len(self.wrong)), key=lambda i: (self.predictions[i].cost, not self.wrong[i])
        )
        left, misses = list(changes), np.zeros(len(changes))
        columns = self._columns(left)
        for i in order:
            prediction = self.predictions[i]
            if not left:
                break
            if prediction.cost * len(left) > MOST_WORK:
                return None
            results = np.broadcast_to(prediction.at(columns), len(left))
            misses += np.where(
                agrees(prediction.printed, results), 0, 1 if self.wrong[i] else np.inf
            )
            kept = np.flatnonzero(misses <= strays)
            left, misses = [left[k] for k in kept], misses[kept]
            columns = {name: column[kept] for name, column in columns.items()}
        return [change for change, count in zip(left, misses, strict=True) if count == misses.min()]

    def support(self, change: Change) -> Support:
        """Which wrong numbers the change explains, and how many digits of the independent ones.

        Digits that the table already gives do not count. A result is not independent if it is a
        function of the others, or only the same result at another value of a factor.
        """
        printed = [each.printed for each in self.predictions]
        target = np.array([float(number) for number in printed])
        window = np.array([1.5 * number.step or 1e-12 * abs(float(number)) for number in printed])
        miss = np.fmin(np.abs(self.base - target), np.abs(target))  # no more than were printed
        nudges: dict[str, dict[str, float]] = {}  # each moves a parameter in all the tables
        for label, value in (self.values | dict(change)).items():
            nudges.setdefault(label.rpartition(".")[2], dict(change))[label] = value * (1 + NUDGE)
        nudged = self.results([change, *nudges.values()])
        explained = self.wrong & self.agreeing(nudged[:, 0])
        with np.errstate(all="ignore"):
            digits = np.nan_to_num(np.log10(np.maximum(4 * miss / window, 1)))
            slopes = np.nan_to_num((nudged[:, 1:] / nudged[:, :1] - 1) / NUDGE)
        independent: list[int] = []
        for i in np.argsort(-digits):
            rank = np.linalg.matrix_rank(slopes[[*independent, i]], tol=INDEPENDENT)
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
    return " and ".join(f"{name} = {value:.12g}" for name, value in change.items())
