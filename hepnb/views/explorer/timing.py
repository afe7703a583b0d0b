"""When a change is made and how long it is followed, from the model's own time scales."""

import math

import numpy as np
import sympy as sp
from scipy.linalg import expm

from hepnb.analysis.jacobian import jacobian_at
from hepnb.dynamics.compiled_formulas import evaluate
from hepnb.dynamics.simulation import Run
from hepnb.modelling.model import Model
from hepnb.modelling.scenario import Scenario

YEAR_IN = {"day": 365.0, "week": 52.0, "month": 12.0, "year": 1.0}
OTHER_NAMES = {"d": "day", "hari": "day", "minggu": "week", "bulan": "month"}
OTHER_NAMES |= {"yr": "year", "tahun": "year"}
ROUND_NUMBERS = (1, 1.5, 2, 3, 4, 5, 6, 8, 10)
NEUTRAL = 1e-9  # of the fastest rate; a slower one is a conserved total, and no time scale
NUDGE = 1e-3  # of a parameter: small enough to be linear, and far above rounding
MOSTLY = 0.8  # of its full size; a response this large can be said to have shown
FAST_DROP = 0.02  # of the horizon: about ten pixels, in which an even axis hides any shape


def calendar_unit(model: Model) -> str:
    """The model's unit of time if it is day, week, month or year, and else nothing."""
    unit = model.label("t").unit.strip().lower().removesuffix("s")
    return unit if unit in YEAR_IN else OTHER_NAMES.get(unit, "")


def year_of(model: Model) -> float | None:
    """A year in the model's unit of time, if that is known."""
    return YEAR_IN.get(calendar_unit(model))


def round_up(time: float) -> float:
    """The next of 1, 1.5, 2, 3, 4, 5, 6 and 8 times a power of ten."""
    power = 10.0 ** math.floor(math.log10(time))
    return float(f"{min(n for n in ROUND_NUMBERS if n * power >= time * (1 - 1e-9)) * power:.2g}")


def change_and_horizon(response: float, year: float | None) -> tuple[float, float]:
    """A round horizon of three response times, and a change a tenth of the way there.

    Where the horizon runs to three months, both are whole years, and the horizon is three at
    least, so that the change can come "next year".
    """
    horizon = 3 * response
    if year is None or horizon < year / 4:
        return round_up(horizon / 10), round_up(horizon)
    years = round_up(max(horizon / year, 3))
    return max(1, math.floor(years / 10)) * year, years * year


def slopes_at_start(scenario: Scenario) -> np.ndarray:
    """The Jacobian at the initial state, with 0 where there is no derivative."""
    model, start = scenario.model, scenario.initial.values()
    slopes = jacobian_at(model, model.rates.values(), scenario.values, start, model.states)
    return np.nan_to_num(slopes, posinf=0, neginf=0)


def response_time(scenario: Scenario, names: list[str], states: tuple[str, ...]) -> float | None:
    """How long the states take to answer a small change in the slowest of these parameters.

    The scenario starts at a stable point. Near it, a step in the parameters moves the states by
    x(t), where x' = Jx + B, and x(t) is a corner of the exponential of t·[[J, B], [0, 0]].
    The slowest eigenvalue of J alone would mislead: it often belongs to the immune, whose
    number the infected hardly feel.
    """
    model, values, point = scenario.model, scenario.values, list(scenario.initial.values())
    count, rates = len(point), model.rates.values()
    system = np.zeros((count + len(names), count + len(names)))
    system[:count, :count] = slopes_at_start(scenario)
    at_rest = evaluate(model, rates, values, point)
    for column, name in enumerate(names, start=count):  # only the direction of a push matters
        nudged = values | {name: values[name] + NUDGE * (values[name] or 1)}
        system[:count, column] = np.nan_to_num(evaluate(model, rates, nudged, point) - at_rest)
    roots = np.linalg.eigvals(system[:count, :count])
    fastest = np.abs(roots).max()
    decays = -roots.real[-roots.real > NEUTRAL * fastest]
    if not len(decays):
        return None

    times = np.geomspace(0.1 / fastest, 5 / decays.min(), 80)
    rows = [model.states.index(sp.Symbol(name)) for name in states]
    shown_by = []
    moves = np.array([np.abs(expm(system * t)[rows, count:]).sum(axis=0) for t in times])
    for move in moves.T:
        if move.max() > 0:
            shown_by.append(times[np.argmax(move >= MOSTLY * move.max())])
    return float(max(shown_by, default=1 / decays.min()))


def settling_time(run: Run, states: tuple[str, ...]) -> float:
    """When the states have made 99% of all their moves, up and down."""
    total = np.sum([run[name] for name in states], axis=0)
    travelled = np.cumsum(np.abs(np.diff(total)))
    if not travelled[-1] > 0:
        return float(run.t[-1])
    return float(run.t[1:][np.argmax(travelled >= 0.99 * travelled[-1])])


def early_time(run: Run, states: tuple[str, ...]) -> float:
    """A round time, early enough in an outbreak for a change to matter. It may be 0."""
    total = np.sum([run[name] for name in states], axis=0)
    moved = np.abs(total - total[0])
    under_way = run.t[np.argmax(moved >= 0.1 * moved.max())]
    time = min(under_way, run.t[-1] / 10)
    return round_up(0.7 * time) if time > FAST_DROP * run.t[-1] else 0.0


def starts_fast(run: Run) -> bool:
    """Does some state fall through most of its range in the first instants?"""
    early = run.y[:, run.t <= FAST_DROP * run.t[-1]]
    drop = early[:, 0] - early.min(axis=1)
    return bool((drop > MOSTLY * np.ptp(run.y, axis=1)).any())


def times_to_draw(horizon: float, logarithmic: bool = False) -> np.ndarray:
    """Times from 0 to the horizon, as close as the pixels on an even or a logarithmic axis."""
    even = np.linspace(0, horizon, 301)
    if not logarithmic:
        return even
    return np.union1d(even, np.geomspace(1e-5 * horizon, horizon, 150)[:-1])
