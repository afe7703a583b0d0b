"""Solve the runs of a sweep in batches, and check the accuracy of each batch.

A batch is many runs that are solved as one system, so that each Python call serves them all.
"""

import math
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from hepnb.dynamics.compiled_formulas import NEGLIGIBLE_SHARE
from hepnb.dynamics.missed_pulses import ERROR_PER_TOLERANCE
from hepnb.dynamics.right_hand_side import equations_of
from hepnb.dynamics.run_with_interventions import solve
from hepnb.modelling.errors import InputError, SolveError
from hepnb.modelling.scenario import Scenario

# A batch has at most this many runs, because more would not fit in the processor's cache. Its
# solution has at most this many numbers, which bounds the memory.
BATCH_RUNS, BATCH_NUMBERS = 3500, 5_000_000
# A batch that fails is split into this many parts, again and again, until each failing run is
# alone. A failure is slow, and with halves the same run would fail many more times.
BATCH_PARTS = 12
# This many runs of each batch are solved again alone, to measure its error. They may use only this
# share of the error that is allowed, because other runs may be worse.
REFERENCE_RUNS, REFERENCE_ERROR_SHARE = 3, 0.3
# Those runs are solved with the tolerance divided by this, so that their own error hardly counts.
# If the batch disagrees with them, its tolerance is divided by the same number.
TOLERANCE_DIVISOR = 20
# A batch is not checked at this tolerance, since floats allow little better. It is also the
# tolerance for a few runs, which cost less to solve accurately than to check.
FINEST_TOLERANCE = 1e-11


class Batches:
    """The runs of a sweep. A state's error should be at most `error` times its peak.

    `starts` has a column for each run. A value is a number, or has an entry for each run.
    """

    def __init__(
        self,
        scenario: Scenario,
        values: Mapping[str, Any],
        starts: np.ndarray,
        times: np.ndarray,
        error: float,
    ) -> None:
        self.scenario, self.starts, self.times, self.error = scenario, starts, times, error
        self.values = [values[p.name] for p in scenario.model.parameters]
        self.equations = equations_of(scenario.model, ())
        self.tolerance = error / ERROR_PER_TOLERANCE
        self.errors: dict[int, str] = {}  # by the number of the run
        self.warnings: dict[int, str] = {}

    def __iter__(self) -> Iterator[np.ndarray]:
        """The numbers of the runs in each batch. The runs of a batch switch at the same times."""
        switches, count = self.equations.switches, self.starts.shape[1]
        size = min(BATCH_RUNS, BATCH_NUMBERS // (len(self.starts) * len(self.times)))
        if switches.thresholds or not size:
            size = 1
        timing = [np.zeros(count)]  # there must be something to sort by
        for i in switches.timing:
            timing.append(np.broadcast_to(self.values[i], count))
        order = np.lexsort(timing)
        changes = np.flatnonzero(np.diff(np.array(timing)[:, order]).any(axis=0))
        for group in np.split(order, changes + 1) if count else []:
            yield from np.array_split(group, math.ceil(len(group) / size))

    def solve(self, runs: np.ndarray) -> np.ndarray:
        """One batch's sizes as (time, state, run).

        Over many waves or seasons, small errors add up. Where the reference runs show this, the
        batch and all later ones are solved with a smaller tolerance.
        """
        while len(runs) > REFERENCE_RUNS and self.tolerance > FINEST_TOLERANCE:
            sizes = self._solve(runs, self.tolerance)
            if self._is_accurate(runs, sizes):
                return sizes
            self.tolerance /= TOLERANCE_DIVISOR
        return self._solve(runs, FINEST_TOLERANCE)

    def _is_accurate(self, runs: np.ndarray, sizes: np.ndarray) -> bool:
        """Solve alone the runs whose first state ends lowest, highest and in the middle."""
        order = np.argsort(sizes[-1, 0])[: np.isfinite(sizes[-1, 0]).sum()]
        for k in order[np.linspace(0, len(order) - 1, min(REFERENCE_RUNS, len(order))).astype(int)]:
            alone = self._solve(runs[[k]], self.tolerance / TOLERANCE_DIVISOR)[:, :, 0]
            peaks = np.maximum(np.abs(alone).max(axis=0), self.starts[:, runs[k]])
            peaks = np.maximum(peaks, NEGLIGIBLE_SHARE * peaks.max())
            allowed = REFERENCE_ERROR_SHARE * self.error * peaks
            if not (np.abs(sizes[:, :, k] - alone) <= allowed).all():
                return False
        return True

    def _solve(self, runs: np.ndarray, tolerance: float) -> np.ndarray:
        """The sizes of these runs. A run that fails is NaN, and its cause is noted."""
        values = [v[runs] if isinstance(v, np.ndarray) else np.float64(v) for v in self.values]
        start = self.starts[:, runs]
        try:
            sizes, _, warnings = solve(
                self.scenario, self.equations, tolerance, values, start, self.times
            )
        except (SolveError, InputError) as error:
            if len(runs) == 1:
                self.errors[int(runs[0])] = str(error)
                return np.full((len(self.times), len(start), 1), np.nan)
            parts = np.array_split(runs, min(BATCH_PARTS, len(runs)))
            return np.concatenate([self._solve(part, FINEST_TOLERANCE) for part in parts], axis=2)
        for sentence in warnings:
            self.warnings[int(runs[0])] = sentence
        return sizes
