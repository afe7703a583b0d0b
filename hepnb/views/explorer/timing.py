"""Choose the time of the explorer's change and its horizon, from the model's time scales."""

import math
from contextlib import suppress

import numpy as np
import sympy as sp
from scipy.linalg import expm

from hepnb.analysis.jacobian import jacobian_at
from hepnb.dynamics.compiled_formulas import evaluate
from hepnb.dynamics.simulation import Run, integrate
from hepnb.modelling.errors import SolveError
from hepnb.modelling.model import Model
from hepnb.modelling.scenario import Scenario

# The length of a year in each unit of time, and the short and Indonesian names of these units.
YEAR_IN = {"day": 365.0, "week": 52.0, "month": 12.0, "year": 1.0}
UNIT_NAMES = {"d": "day", "hari": "day", "minggu": "week", "bulan": "month"}
UNIT_NAMES |= {"yr": "year", "tahun": "year"}

# A time that we choose is one of these times a power of ten, so that it reads well in a sentence.
ROUND_NUMBERS = (1, 1.5, 2, 3, 4, 5, 6, 8, 10)

# This is the horizon where the equations show no time scale at all.
ASSUMED_HORIZON = 100.0

# A decay rate below this share of the fastest rate belongs to a conserved total. It is zero but for
# rounding, and would give an absurdly long horizon.
SLOWEST_DECAY = 1e-9

# A parameter is changed by this share to find its effect on the rates. That is small enough for the
# effect to be linear, and far above rounding.
PARAMETER_STEP = 1e-3

# A response or a drop counts as visible once it has reached this share of its full size. The rest
# may come so slowly that waiting for it would crowd the part that matters into a few pixels.
MOST_OF_CHANGE = 0.8

# This share of the horizon is about ten pixels. A linear axis hides whatever happens so early.
FIRST_PIXELS = 0.02


def calendar_unit(model: Model) -> str:
    """The model's unit of time if it is day, week, month or year, and else an empty text."""
    unit = model.label("t").unit.strip().lower().removesuffix("s")
    return unit if unit in YEAR_IN else UNIT_NAMES.get(unit, "")


def year_of(model: Model) -> float | None:
    """A year in the model's unit of time, if that is known."""
    return YEAR_IN.get(calendar_unit(model))


def round_up(time: float) -> float:
    """The next of 1, 1.5, 2, 3, 4, 5, 6 and 8 times a power of ten."""
    power = 10.0 ** math.floor(math.log10(time))
    # The last factor keeps rounding from pushing a round time up to the next one.
    factor = min(number for number in ROUND_NUMBERS if number * power >= time * (1 - 1e-9))
    return float(f"{factor * power:.2g}")


def times_from_endemic(
    scenario: Scenario, parameters: list[str], states: tuple[str, ...]
) -> tuple[float, float]:
    """The time of the change and the horizon, for a scenario that starts at its endemic point.

    The horizon is three response times, and the change comes a tenth of the way there. Where the
    horizon is three months or more, both are whole years, and the horizon is three years at least,
    so that the change can come "next year".
    """
    response = _response_time(scenario, parameters, states)
    span, year = 3 * response if response else ASSUMED_HORIZON, year_of(scenario.model)
    if year is None or span < year / 4:
        change_at, horizon = round_up(span / 10), round_up(span)
    else:
        years = round_up(max(span / year, 3))
        change_at, horizon = max(1, years // 10) * year, years * year
    if scenario.interventions:  # They were timed for the scenario's own horizon.
        horizon = scenario.t_end or horizon + _last_intervention(scenario)
        change_at = min(change_at, round_up(horizon / 10))
    return change_at, horizon


def horizon_from_start(scenario: Scenario, states: tuple[str, ...]) -> float:
    """A round horizon that shows the whole outbreak, or a few cycles if they never end."""
    jacobian = _jacobian_at_start(scenario)
    fastest = np.abs([*np.linalg.eigvals(jacobian), *jacobian.diagonal()]).max()
    horizon = 10 / fastest if fastest else ASSUMED_HORIZON
    # A run a hundred times as long shows when the states stop changing, unless it blows up.
    with suppress(SolveError):
        trial = integrate(scenario, times_to_draw(100 * horizon, logarithmic=True))
        # The states have settled when they have made 99% of all their moves, up and down.
        travelled = np.cumsum(np.abs(np.diff(sum(trial[name] for name in states))))
        settled = trial.t[1 + np.argmax(travelled >= 0.99 * travelled[-1])]
        has_settled = travelled[-1] > 0 and settled <= 0.9 * trial.t[-1]
        horizon = 1.2 * settled if has_settled else 5 * horizon
    return round_up(max(horizon, 2 * _last_intervention(scenario)))


def early_time(run: Run, states: tuple[str, ...]) -> float:
    """A round time, early enough in an outbreak for a change to matter. It may be 0.

    It comes a little before the states have made a tenth of their largest move, and within the
    first tenth of the run.
    """
    total = np.sum([run[name] for name in states], axis=0)
    moved = np.abs(total - total[0])
    time = min(run.t[np.argmax(moved >= 0.1 * moved.max())], run.t[-1] / 10)
    return round_up(0.7 * time) if time > FIRST_PIXELS * run.t[-1] else 0.0


def starts_fast(run: Run) -> bool:
    """Does some state fall through most of its range at the very start?"""
    drop = run.y[:, 0] - run.y[:, run.t <= FIRST_PIXELS * run.t[-1]].min(axis=1)
    return bool((drop > MOST_OF_CHANGE * np.ptp(run.y, axis=1)).any())


def times_to_draw(horizon: float, logarithmic: bool) -> np.ndarray:
    """Times from 0 to the horizon, as close as the pixels on a linear or a logarithmic axis."""
    linear = np.linspace(0, horizon, 301)
    if not logarithmic:
        return linear
    return np.union1d(linear, np.geomspace(1e-5 * horizon, horizon, 150)[:-1])


def _last_intervention(scenario: Scenario) -> float:
    return max((step.at for step in scenario.interventions), default=0.0)


def _jacobian_at_start(scenario: Scenario) -> np.ndarray:
    """The Jacobian at the initial state, with 0 where there is no derivative."""
    model, start = scenario.model, scenario.initial.values()
    jacobian = jacobian_at(model, model.rates.values(), scenario.values, start, model.states)
    return np.nan_to_num(jacobian, posinf=0, neginf=0)


def _response_time(
    scenario: Scenario, parameters: list[str], states: tuple[str, ...]
) -> float | None:
    """How long the states take to respond to a small change in the slowest of these parameters.

    The scenario starts at a stable point. Near it, a step in a parameter moves the states by x(t),
    where x' = Jx + b, and x(t) is the last column of the exponential of t·[[J, b], [0, 0]].
    The slowest eigenvalue of J alone would mislead: it often belongs to the immune, whose number
    has little effect on the infected. The result is None if nothing decays.
    """
    jacobian = _jacobian_at_start(scenario)
    roots = np.linalg.eigvals(jacobian)
    fastest = np.abs(roots).max()
    decays = -roots.real[-roots.real > SLOWEST_DECAY * fastest]
    if not len(decays):
        return None

    model, values, point = scenario.model, scenario.values, list(scenario.initial.values())
    count, rates = len(point), model.rates.values()
    system = np.pad(jacobian, (0, len(parameters)))  # There is one column b for each parameter.
    at_rest = evaluate(model, rates, values, point)
    for column, name in enumerate(parameters, start=count):  # Only the direction of b matters.
        changed = values | {name: values[name] + PARAMETER_STEP * (values[name] or 1)}
        system[:count, column] = np.nan_to_num(evaluate(model, rates, changed, point) - at_rest)

    times = np.geomspace(0.1 / fastest, 5 / decays.min(), 80)
    rows = [model.states.index(sp.Symbol(name)) for name in states]
    visible_by = []
    moves = np.array([np.abs(expm(system * t)[rows, count:]).sum(axis=0) for t in times])
    for move in moves.T:
        if move.max() > 0:
            visible_by.append(times[np.argmax(move >= MOST_OF_CHANGE * move.max())])
    return float(max(visible_by, default=1 / decays.min()))
