"""Solve a scenario over time."""

import csv
import io
import warnings
from dataclasses import dataclass, field
from functools import partial
from numbers import Real

import numpy as np
import sympy as sp
from numpy.typing import ArrayLike

from hepnb.dynamics.compiled_formulas import of_run
from hepnb.dynamics.right_hand_side import equations_of
from hepnb.dynamics.rk4 import rk4
from hepnb.dynamics.run_with_interventions import follow, solve
from hepnb.files.symbol_names import read_name
from hepnb.modelling.errors import InputError, one_of
from hepnb.modelling.model import Model
from hepnb.modelling.scenario import Scenario
from hepnb.upward_calls import Displayable

# The number of times that are reported when the caller gives none. It is enough for a smooth plot.
DEFAULT_TIMES = 501
# The relative tolerance of each step. Results then hold to nine or ten digits.
TOLERANCE = 2e-12
# A state is reported as negative only if it is below 0 by more than these shares of its own peak
# and of the largest peak of any state. A smaller negative value may be the solver's own error.
SHARE_OF_OWN_PEAK, SHARE_OF_LARGEST_PEAK = 1e-8, 1e-13


class SimulationWarning(RuntimeWarning):
    """A state went negative, a wave or a pulse may have been missed, or runs of a sweep failed.

    Examples
    --------
    >>> import warnings, hepnb
    >>> drain = hepnb.load_scenario(hepnb.read_model("{equations: {y: -1}, initial: {y: 1}}"))
    >>> with warnings.catch_warnings(record=True) as caught:
    ...     warnings.simplefilter("always", hepnb.SimulationWarning)
    ...     run = hepnb.simulate(drain, [3])
    >>> print(caught[0].message)
    y goes negative: it falls to -2 near t = 3.
    """


@dataclass(frozen=True, eq=False, repr=False)
class Run(Displayable):
    """A solution, as `simulate` returns it. ``run["I"]`` is the course of the state I.

    Attributes
    ----------
    scenario : Scenario
        What was solved.
    t : numpy.ndarray
        The times.
    y : numpy.ndarray
        The sizes, with a row for each state and a column for each time.
    final_values : dict
        Each parameter's value at the last time, after any interventions.
    warnings : list of str
        A sentence for each state that goes negative, and each wave or pulse that may be missing.

    Examples
    --------
    >>> import hepnb
    >>> decay = hepnb.load_scenario(hepnb.read_model("{equations: {y: -y}, initial: {y: 1}}"))
    >>> run = hepnb.simulate(decay, [0, 1, 2])
    >>> run["y"].round(4).tolist(), run.warnings
    ([1.0, 0.3679, 0.1353], [])
    """

    scenario: Scenario
    t: np.ndarray
    y: np.ndarray
    final_values: dict[str, float] = field(default_factory=dict)
    _solver_warnings: tuple[str, ...] = ()

    def __getitem__(self, state: object) -> np.ndarray:
        return self.y[state_index(self.scenario.model, state)]

    @property
    def warnings(self) -> list[str]:
        """A sentence for each negative state, and each wave or pulse that may be missing."""
        found, sizes = [], np.abs(self.y)
        peaks = np.maximum(sizes.max(axis=1), list(self.scenario.initial.values()))
        errors = np.maximum(SHARE_OF_OWN_PEAK * peaks, SHARE_OF_LARGEST_PEAK * peaks.max())
        for state, y, error in zip(self.scenario.model.states, self.y, errors, strict=True):
            if y.min() < -error:
                when = self.t[y.argmin()]
                found.append(
                    f"{state} goes negative: it falls to {y.min():.2g} near t = {when:.3g}."
                )
        return [*found, *self._solver_warnings]

    def as_csv(self) -> str:
        """The run as comma-separated text.

        Returns
        -------
        str
            A header, then a line for each time, with every digit.

        Examples
        --------
        >>> import hepnb
        >>> still = hepnb.load_scenario(hepnb.read_model("{equations: {y: 0}, initial: {y: 2}}"))
        >>> hepnb.simulate(still, [0, 1]).as_csv().split()
        ['t,y', '0.0,2.0', '1.0,2.0']
        """
        text = io.StringIO()
        rows = np.vstack([self.t, self.y]).T.tolist()
        csv.writer(text, lineterminator="\n").writerows([["t", *self.scenario.model.states], *rows])
        return text.getvalue()


def simulate(
    scenario: Scenario, times: ArrayLike | None = None, *, rk4_step: float | None = None
) -> Run:
    """Solve a scenario from its initial state at t = 0, through its interventions.

    Parameters
    ----------
    scenario : Scenario
        The model, its values and its initial state.
    times : array_like, optional
        Rising times at which to report the states. By default, 501 from 0 to ``t_end``. At the
        time of an intervention, the state reported is the one after it.
    rk4_step : float, optional
        Use the classical Runge–Kutta method with this step, in place of LSODA.

    Returns
    -------
    Run
        The states at those times. One that goes negative is left so, with a `SimulationWarning`.

    Raises
    ------
    SolveError
        If the solution cannot be continued. The message names the term and the time.
    InputError
        If the start or the horizon is missing, or an intervention makes a state negative.

    Examples
    --------
    >>> import hepnb
    >>> model = hepnb.read_model("equations: {S: -S*I/2, I: S*I/2 - I/4}")
    >>> outbreak = hepnb.load_scenario(model).replace(initial={"S": 0.999, "I": 0.001}, t_end=365)
    >>> print(f"{hepnb.simulate(outbreak)['S'][-1]:.6f}")
    0.202846
    """
    run = integrate(scenario, times, rk4_step)
    for sentence in run.warnings:
        warnings.warn(sentence, SimulationWarning, stacklevel=2)
    return run


def integrate(
    scenario: Scenario, times: ArrayLike | None = None, rk4_step: float | None = None
) -> Run:
    """`simulate`, for callers that show `run.warnings` themselves."""
    return integrate_with_integrals(scenario, (), times, rk4_step)[0]


def integrate_with_integrals(
    scenario: Scenario,
    rates: tuple[sp.Expr, ...],
    times: ArrayLike | None = None,
    rk4_step: float | None = None,
) -> tuple[Run, np.ndarray]:
    """The run, and a row for each of `rates` with its integral from 0 to each time."""
    model, grid = scenario.model, read_times(scenario, times)
    if rk4_step is not None and not (isinstance(rk4_step, Real) and rk4_step > 0):
        raise InputError("rk4_step must be a positive number.")
    values = list(scenario.values.values())
    start = np.array(list(scenario.initial.values()))[:, None]
    equations = equations_of(model, rates)
    sentences: list[str] = []
    if rk4_step:
        advance = partial(rk4, model, rk4_step)
        sizes, last_values = follow(scenario, equations, advance, values, start, grid)
    else:
        sizes, last_values, sentences = solve(scenario, equations, TOLERANCE, values, start, grid)
    rows, width = sizes[:, :, 0].T, len(model.states)
    final_values = dict(zip(map(str, model.parameters), of_run(last_values, 0), strict=True))
    run = Run(scenario, grid, rows[:width], final_values, tuple(sentences))
    return run, rows[width:]


def state_index(model: Model, state: object) -> int:
    """The position of a state, given as its symbol or in any spelling of its name."""
    names = [s.name for s in model.states]
    return names.index(one_of(names, "state")(read_name(str(state))))


def read_times(scenario: Scenario, times: ArrayLike | None) -> np.ndarray:
    """The times to report, for a scenario that has all that a run needs."""
    if not scenario.start and not scenario.starts_endemic:
        raise InputError(f"{scenario.model.path}: there is no initial state. Add 'initial'.")
    if times is None:
        if scenario.t_end is None:
            raise InputError(f"{scenario.model.path}: there is no horizon. Add 't_end'.")
        return np.linspace(0, scenario.t_end, DEFAULT_TIMES)
    try:
        grid = np.array(times, dtype=float, ndmin=1)
    except (TypeError, ValueError):
        grid = np.array([])
    rising = grid.ndim == 1 and grid.size and grid[0] >= 0 and (np.diff(grid) > 0).all()
    if not rising or not np.isfinite(grid).all():
        raise InputError("times must be a list of finite numbers that rise from 0 or later.")
    return grid
