"""Changes that a scenario makes during a run, and the times at which they fall."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

import sympy as sp

from hepnb.modelling.errors import InputError
from hepnb.modelling.file_entry import Node
from hepnb.modelling.formulas import plain_value

# Interventions may occur at most this often in a run. The solver restarts at each, so a tiny
# `every` would seem to hang. A daily dose for a century occurs 36,525 times.
MAX_OCCURRENCES = 100_000
# A time such as 1/12 is recognised as a fraction with at most this denominator. With floats alone,
# a repeat that should fall on the end of the run could fall just after it.
LARGEST_DENOMINATOR = 10**9


@dataclass(frozen=True)
class Intervention:
    """At time `at`, and again after each `every`, parameters and states take new values.

    The formulas are in parameters, states and t. All are evaluated together, from the values
    and states just before.
    """

    at: float
    every: float | None
    values: dict[str, sp.Expr]
    states: dict[str, sp.Expr]
    place: Node = field(repr=False, compare=False)

    def error(self, cause: object) -> InputError:
        """An error that names this intervention's file and line."""
        return self.place.error(cause)

    def count(self, stop: float) -> int:
        """How often it occurs up to and including `stop`."""
        if self.at > stop:
            return 0
        if self.every is None:
            return 1
        return (exact_time(stop) - exact_time(self.at)) // exact_time(self.every) + 1

    def as_parameters(self) -> dict[str, Any]:
        """The entry of a scenario file that reads back as this intervention."""
        entry: dict[str, Any] = {"at": self.at}
        if self.every is not None:
            entry["every"] = self.every
        for key, formulas in (("values", self.values), ("states", self.states)):
            if formulas:
                entry[key] = {name: plain_value(formula) for name, formula in formulas.items()}
        return entry


def refuse_too_many(plan: Sequence[Intervention], stop: float) -> None:
    """The solver restarts at each occurrence, so their number is limited."""
    if sum(step.count(stop) for step in plan) > MAX_OCCURRENCES:
        busiest = max(plan, key=lambda step: step.count(stop))
        raise busiest.error(
            f"up to t = {stop:g} the interventions repeat more often than the limit of "
            f"{MAX_OCCURRENCES} times. Make 'every' longer, or the run shorter."
        )


def exact_time(time: float) -> Fraction:
    """The fraction that a time was typed as, so that three times 0.1 is exactly 0.3."""
    exact = Fraction(float(time))
    simple = exact.limit_denominator(LARGEST_DENOMINATOR)
    return simple if float(simple) == time else exact
