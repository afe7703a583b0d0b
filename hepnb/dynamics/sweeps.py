"""Solve a scenario for many values of its parameters or initial states."""

import sys
import warnings
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache

import numpy as np
import sympy as sp
from numpy.typing import ArrayLike
from tqdm import tqdm

from hepnb.dynamics.batches import Batches
from hepnb.dynamics.compiled_formulas import evaluate
from hepnb.dynamics.simulation import SimulationWarning, read_times, state_index
from hepnb.files.symbol_names import read_name
from hepnb.modelling.errors import InputError, SolveError, one_of
from hepnb.modelling.scenario import Scenario
from hepnb.upward_calls import Displayable

# The error that is allowed in a run, as a share of each state's peak. A state counts as negative
# only if it is below 0 by more than this share of the largest peak in its run.
SWEEP_ERROR = 1e-6
# A progress bar appears after this many seconds, so that a quick sweep prints nothing.
BAR_DELAY = 2


@dataclass(frozen=True, eq=False, repr=False)
class Sweep(Displayable):
    """Many runs, as `sweep` returns them. ``runs["I"]`` has a row of sizes for each run.

    Attributes
    ----------
    scenario : Scenario
        What the runs were changed from.
    t : numpy.ndarray
        The times.
    peak, final : dict of numpy.ndarray
        By state name, each run's largest size among those times, and its last.
    failed : numpy.ndarray
        True for each run that failed. Its numbers are NaN.
    errors : dict
        The cause of each failure, by the number of the run.

    Examples
    --------
    >>> import hepnb
    >>> decay = hepnb.load_scenario(hepnb.read_model("{equations: {y: -y}, initial: {y: 1}}"))
    >>> runs = hepnb.sweep(decay, {"y": [1, 2, 3]}, [0, 1])
    >>> runs["y"].shape, runs.peak["y"].tolist(), runs.errors
    ((3, 2), [1.0, 2.0, 3.0], {})
    """

    scenario: Scenario
    t: np.ndarray
    peak: dict[str, np.ndarray]
    final: dict[str, np.ndarray]
    failed: np.ndarray
    errors: dict[int, str]
    _courses: np.ndarray | None  # (time, state, run)

    def __getitem__(self, state: object) -> np.ndarray:
        if self._courses is None:
            raise InputError("This sweep kept a summary only. Use .peak and .final.")
        return self._courses[:, state_index(self.scenario.model, state)].T


def sweep(
    scenario: Scenario,
    changes: Mapping[str, ArrayLike],
    times: ArrayLike | None = None,
    *,
    summary: bool = False,
    progress: bool | None = None,
) -> Sweep:
    """Solve a scenario many times over, much faster than a loop of `simulate`.

    Parameters
    ----------
    scenario : Scenario
        What all the runs share, with any interventions. If it starts at the endemic point, each
        run starts at its own.
    changes : mapping
        Lists of one length, by the name of a parameter or of a state's initial size. Run k takes
        entry k of every list.
    times : array_like, optional
        Rising times at which to report the states. By default, 501 from 0 to ``t_end``.
    summary : bool, optional
        Keep only each state's peak and final size, to save memory.
    progress : bool, optional
        Show a progress bar always, or never. By default it appears after two seconds, and only
        in a terminal: in a notebook its timings would change the stored output.

    Returns
    -------
    Sweep
        The runs. One that fails is NaN and spoils no other; a `SimulationWarning` says so.

    Examples
    --------
    >>> import hepnb
    >>> model = hepnb.read_model("{equations: {y: -k*y}, values: {k: 1}, initial: {y: 1}}")
    >>> runs = hepnb.sweep(hepnb.load_scenario(model), {"k": [0, 1, 2]}, times=[1])
    >>> runs.final["y"].round(4).tolist()
    [1.0, 0.3679, 0.1353]
    """
    grid, columns = read_times(scenario, times), _read_changes(scenario, changes)
    runs, sentences = solve_all(scenario, columns, grid, SWEEP_ERROR, summary, progress)
    for sentence in sentences:
        warnings.warn(sentence, SimulationWarning, stacklevel=2)
    return runs


def solve_all(
    scenario: Scenario,
    columns: dict[str, np.ndarray],
    grid: np.ndarray,
    error: float,
    summary: bool,
    progress: bool | None,
) -> tuple[Sweep, list[str]]:
    """`sweep` to any accuracy, with its warnings as sentences."""
    model = scenario.model
    scenario.schedule(grid[-1])  # too many repeats are a fault of the whole sweep
    count, width = len(next(iter(columns.values()))), len(model.states)
    courses = None if summary else np.empty((len(grid), width, count))
    peak, final, least = (np.empty((width, count)) for _ in range(3))
    if computed := [name for name in scenario.computed if name not in columns]:
        columns = columns | dict(zip(computed, _at_start(scenario, columns, computed), strict=True))
    starts, no_start = _starts(scenario, columns, count)
    batches = Batches(scenario, scenario.values | columns, starts, grid, error)
    hidden = not (sys.stderr and sys.stderr.isatty()) if progress is None else not progress
    with tqdm(total=count, unit="run", disable=hidden, delay=0 if progress else BAR_DELAY) as bar:
        for runs in batches:
            solved = batches.solve(runs)
            # A slice is much quicker to write to than a list of runs.
            at = slice(runs[0], runs[-1] + 1) if (np.diff(runs) == 1).all() else runs
            peak[:, at], least[:, at], final[:, at] = solved.max(0), solved.min(0), solved[-1]
            if courses is not None:
                courses[:, :, at] = solved
            bar.update(len(runs))

    errors = dict(sorted((batches.errors | no_start).items()))
    negative = np.flatnonzero((least < -SWEEP_ERROR * peak.max(axis=0)).any(axis=0))
    sentences = [
        *_describe(errors, count, "failed and are NaN"),
        *_describe(dict.fromkeys(negative.tolist(), ""), count, "go negative"),
        *_describe(batches.warnings, count, "are in doubt"),
    ]
    names = [state.name for state in model.states]
    peaks, finals = dict(zip(names, peak, strict=True)), dict(zip(names, final, strict=True))
    failed = np.isin(np.arange(count), list(errors))
    return Sweep(scenario, grid, peaks, finals, failed, errors, courses), sentences


def _describe(causes: dict[int, str], count: int, what: str) -> Iterator[str]:
    """A sentence about the runs in `causes`, if there are any."""
    if causes:
        first = min(causes)
        sentence = f"{len(causes)} of {count} runs {what}; the first is run {first}."
        yield f"{sentence} {causes[first]}".strip()


def _read_changes(scenario: Scenario, changes: Mapping[str, ArrayLike]) -> dict[str, np.ndarray]:
    """An array for each changed name, all of one length."""
    model = scenario.model
    known = one_of([s.name for s in (*model.parameters, *model.states)], "parameter or state")
    columns = {}
    try:
        for name, entries in dict(changes).items():
            columns[known(read_name(str(name)))] = np.array(entries, float, ndmin=1)
    except (TypeError, ValueError) as error:
        raise InputError(f"sweep: {error}") from None
    if len(columns) < len(changes):
        raise InputError("sweep: one name is given twice, in two spellings. Keep one.")
    shapes = {column.shape for column in columns.values()}
    if len(shapes) != 1 or len(shapes.pop()) != 1:
        lengths = ", ".join(f"{name}: {column.shape}" for name, column in columns.items())
        raise InputError(f"sweep: give flat lists of one length ({lengths or 'none was given'}).")
    return columns


def _at_start(scenario: Scenario, columns: dict[str, np.ndarray], names: list[str]) -> np.ndarray:
    """A row for each initial size or computed value, so that S: N - I follows a sweep over I."""
    written = scenario.formulas_at_start(given=columns)
    formulas = [written.get(name, sp.Symbol(name)) for name in names]
    sizes = [columns.get(state.name, 0) for state in scenario.model.states]
    return evaluate(scenario.model, formulas, scenario.values | columns, sizes)


def _starts(
    scenario: Scenario, columns: dict[str, np.ndarray], count: int
) -> tuple[np.ndarray, dict[int, str]]:
    """The initial state of each run as a column, and why any run has none and is NaN."""
    states = scenario.model.states
    no_start: dict[int, str] = {}
    if scenario.starts_endemic:
        starts, no_start = _endemic_starts(scenario, columns, count)
        for i, state in enumerate(states):
            starts[i] = columns.get(state.name, starts[i])
    else:
        starts = _at_start(scenario, columns, [state.name for state in states])
    if (starts < 0).any():
        run = np.flatnonzero((starts < 0).any(axis=0))[0]
        raise InputError(f"sweep: run {run} has a negative initial state.")
    return starts, no_start


def _endemic_starts(
    scenario: Scenario, columns: dict[str, np.ndarray], count: int
) -> tuple[np.ndarray, dict[int, str]]:
    """As `_starts`, with each run at its own endemic point."""
    varied = [p.name for p in scenario.model.parameters if p.name in columns]

    @cache
    def endemic_point(*values: float) -> list[float]:
        return list(scenario.with_numbers(dict(zip(varied, values, strict=True))).initial.values())

    starts, no_start = np.full((len(scenario.model.states), count), np.nan), {}
    for run in range(count):
        try:
            starts[:, run] = endemic_point(*[float(columns[name][run]) for name in varied])
        except (InputError, SolveError) as error:
            no_start[run] = str(error)
    return starts, no_start
