"""Compute the outcome of a scenario: its new infections, peaks, final state and R₀."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import sympy as sp
from numpy.typing import ArrayLike

from hepnb.analysis.incidence import incidence_of
from hepnb.analysis.next_generation import reproduction
from hepnb.dynamics.simulation import Run, integrate, integrate_with_integrals
from hepnb.modelling.errors import SolveError
from hepnb.modelling.formulas import TIME
from hepnb.modelling.scenario import Scenario

OUTCOME_KEYS = ("infections", "averted", "r0", "r0_before", "peak", "final", "infections_by")
# A peak is looked for among this many times, and then more finely around the best of them. The
# times of the run itself may be too far apart to show it.
PEAK_SAMPLES = 2000
# As many times again are spaced logarithmically from this share of the horizon on. Otherwise a
# fast first outbreak in a long run would be missed.
EARLIEST_PEAK = 1e-7
# A peak that an intervention cuts off is seen only just before it, at this share of its time.
JUST_BEFORE = 1 - 1e-10


@dataclass(frozen=True, eq=False, repr=False)
class Outcome(Mapping[str, Any]):
    """One scenario's result. Each of `OUTCOME_KEYS` can be read as an item or as an attribute."""

    run: Run
    cumulative_by: dict[str, np.ndarray]  # These are the infections up to each time, by route.
    baseline: "Outcome | None" = None  # `averted` is counted against this outcome.

    @property
    def cumulative(self) -> np.ndarray | None:
        """New infections up to each time, if the model shows any."""
        return np.sum(list(self.cumulative_by.values()), axis=0) if self.cumulative_by else None

    @property
    def infections_by(self) -> dict[str, float]:
        return {route: float(counts[-1]) for route, counts in self.cumulative_by.items()}

    @property
    def infections(self) -> float | None:
        return sum(self.infections_by.values()) if self.cumulative_by else None

    @property
    def averted(self) -> float | None:
        unchanged = self.infections if self.baseline is None else self.baseline.infections
        if unchanged is None or self.infections is None:
            return None
        return unchanged - self.infections

    @cached_property
    def r0(self) -> float | None:
        """R₀ at the values in force at the end of the run."""
        return _r0(self.run.scenario, self.run.final_values, float(self.run.t[-1]))

    @cached_property
    def r0_before(self) -> float | None:
        """R₀ at the scenario's own values, before any intervention."""
        return _r0(self.run.scenario, self.run.scenario.values, 0.0)

    @cached_property
    def peak(self) -> dict[str, float]:
        """Each state's largest size, which may fall between the times of the run."""
        scenario, stop = self.run.scenario, self.run.t[-1]
        times = [
            np.linspace(0, stop, PEAK_SAMPLES),
            stop * np.geomspace(EARLIEST_PEAK, 1, PEAK_SAMPLES),
        ]
        times.append(JUST_BEFORE * np.array([at for at, _ in scenario.schedule(stop)]))
        coarse = integrate(scenario, np.unique(np.concatenate(times)))
        around = [coarse.t[-1:]]
        for best in set(coarse.y.argmax(axis=1).tolist()):
            near = coarse.t[max(best - 1, 0) : best + 2]
            around.append(np.linspace(near[0], near[-1], PEAK_SAMPLES // 10))
        fine = integrate(scenario, np.unique(np.concatenate(around)))
        start = scenario.initial  # An intervention at t = 0 hides this state from the runs.
        sizes = np.column_stack([list(start.values()), coarse.y, fine.y]).max(axis=1)
        return dict(zip(start, sizes.tolist(), strict=True))

    @property
    def final(self) -> dict[str, float]:
        names = map(str, self.run.scenario.model.states)
        return dict(zip(names, self.run.y[:, -1].tolist(), strict=True))

    def __getitem__(self, key: str) -> Any:
        if key not in OUTCOME_KEYS:
            raise KeyError(f"{key!r}: an outcome has {', '.join(OUTCOME_KEYS)}")
        return getattr(self, key)

    def __iter__(self) -> Iterator[str]:
        return iter(OUTCOME_KEYS)

    def __len__(self) -> int:
        return len(OUTCOME_KEYS)

    def __repr__(self) -> str:
        return repr(dict(self))


def outcome_of(scenario: Scenario, times: ArrayLike | None = None) -> Outcome:
    """Solve the scenario once. R₀ and the peaks are found only when they are asked for."""
    routes = incidence_of(scenario.model).routes
    run, counts = integrate_with_integrals(scenario, tuple(routes.values()), times)
    return Outcome(run, dict(zip(routes, counts, strict=True)))


def _r0(scenario: Scenario, values: dict[str, float], time: float) -> float | None:
    """R₀ if these values, and each one-off switch as it stands at this time, held for ever."""
    own = scenario.values
    changed = {name: value for name, value in values.items() if value != own[name]}
    held = scenario.with_numbers(changed, scenario.initial)
    try:
        return reproduction(_with_switches_held(held, time)).value
    except SolveError:
        return None


def _with_switches_held(scenario: Scenario, time: float) -> Scenario:
    """Each condition that is linear in t, and free of states, becomes true or false."""
    model = scenario.model
    if not model.depends_on_time:
        return scenario
    now = {TIME: sp.Rational(repr(time)), **scenario.exact}
    settled = {}
    for condition in sp.Tuple(*model.equations.values(), *model.definitions.values()).atoms(sp.Rel):
        gap = model.spell_out(condition.lhs - condition.rhs)
        if gap.has(TIME) and not gap.has(*model.states) and not gap.diff(TIME).has(TIME):
            settled[condition] = model.spell_out(condition).xreplace(now)
    return replace(scenario, model=model.substituted(settled))
