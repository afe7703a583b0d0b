"""Solve many runs as one system, so that each Python call serves them all.

Each step bounds the largest error in the stack, not the mean, so one hard run is never diluted.
"""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from hepnb.dynamics.equations import equations_of
from hepnb.dynamics.timeline import solve
from hepnb.modelling.errors import InputError, SolveError
from hepnb.modelling.scenario import Scenario

STACK = 3500  # runs in one system: more would not fit the processor's cache
STACK_VALUES = 5_000_000  # numbers in one system's solution, which bounds the memory
PARTS = 12  # a stack that fails is split into this many, until the failing runs stand alone
PROBES = 3  # runs of each stack that are solved again alone, to measure its error
CLOSE = 1e-11  # the tolerance for a run alone, and for stacks in which errors add up
PROBE_TOLERANCE = 2e-3  # of the error allowed
PER_STEP = 0.01  # of the error allowed: the tolerance that is tried first, and is mostly enough
TIGHTER = 20  # by this much the tolerance falls each time that it is not
MARGIN = 0.3  # of the error allowed: the probes may use this much, as other runs may be worse
NEGLIGIBLE = 1e-9  # of the largest state: a smaller peak is no measure for a state's error


class Stacks:
    """The runs of a sweep, each within `error` of every state's peak.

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
        self.tolerance = PER_STEP * error
        self.errors: dict[int, str] = {}  # by the number of the run
        self.doubts: dict[int, str] = {}

    def __iter__(self) -> Iterator[np.ndarray]:
        """The numbers of the runs in each stack. Runs that switch at other times stay apart."""
        switches, count = self.equations.switches, self.starts.shape[1]
        size = min(STACK, STACK_VALUES // (len(self.starts) * len(self.times)))
        if switches.thresholds or not size:
            size = 1
        timing = [
            np.zeros(count),
            *[np.broadcast_to(self.values[i], count) for i in switches.timing],
        ]
        order = np.lexsort(timing)
        changes = np.flatnonzero(np.diff(np.array(timing)[:, order]).any(axis=0))
        for group in np.split(order, changes + 1) if count else []:
            yield from np.array_split(group, -(-len(group) // size))

    def solve(self, runs: np.ndarray) -> np.ndarray:
        """One stack's sizes as (time, state, run).

        Over many waves or seasons, small errors add up. Where the probes show this, the stack and
        all later ones are solved more closely.
        """
        while len(runs) > PROBES and self.tolerance > CLOSE:
            sizes = self._solve(runs, self.tolerance)
            if self._is_accurate(runs, sizes):
                return sizes
            self.tolerance /= TIGHTER
        return self._solve(runs, CLOSE)

    def _is_accurate(self, runs: np.ndarray, sizes: np.ndarray) -> bool:
        """Probe the runs whose first state ends lowest, highest and in between."""
        order = np.argsort(sizes[-1, 0])[: np.isfinite(sizes[-1, 0]).sum()]
        for k in order[np.linspace(0, len(order) - 1, min(PROBES, len(order))).astype(int)]:
            alone = self._solve(runs[[k]], PROBE_TOLERANCE * self.error)[:, :, 0]
            peaks = np.maximum(np.abs(alone).max(axis=0), self.starts[:, runs[k]])
            allowed = MARGIN * self.error * np.maximum(peaks, NEGLIGIBLE * peaks.max())
            if not (np.abs(sizes[:, :, k] - alone) <= allowed).all():
                return False
        return True

    def _solve(self, runs: np.ndarray, tolerance: float) -> np.ndarray:
        values = [v[runs] if isinstance(v, np.ndarray) else np.float64(v) for v in self.values]
        start = self.starts[:, runs]
        try:
            sizes, _, doubts = solve(
                self.scenario, self.equations, tolerance, values, start, self.times
            )
        except (SolveError, InputError) as error:
            if len(runs) == 1:
                self.errors[int(runs[0])] = str(error)
                return np.full((len(self.times), len(start), 1), np.nan)
            parts = np.array_split(runs, min(PARTS, len(runs)))
            return np.concatenate([self._solve(part, CLOSE) for part in parts], axis=2)
        for sentence in doubts:
            self.doubts[int(runs[0])] = sentence
        return sizes
