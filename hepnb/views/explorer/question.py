"""The question that the explorer asks of a scenario: what if this changes, at that time?

It is plain data, from which the still picture and the data for the scripts are made.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
import sympy as sp

from hepnb.analysis.endemic_start import stable_endemic_state
from hepnb.analysis.incidence import Incidence, incidence_of
from hepnb.analysis.long_run import long_run_of
from hepnb.analysis.sensitivity import elasticities
from hepnb.dynamics.simulation import Run, integrate
from hepnb.modelling.errors import InputError, SolveError
from hepnb.modelling.scenario import Scenario
from hepnb.views.explorer import timing
from hepnb.views.explorer.sliders import Slider, sliders_for
from hepnb.views.infection_counts import is_in_shares

SEED = 1e-3  # of the population: the infected in a start that we have to assume
ASSUMED_HORIZON = 100.0  # where the equations show no time scale at all


@dataclass(frozen=True, eq=False)
class Question:
    """An unchanged run, a time at which the reader changes it, and the means to do so."""

    scenario: Scenario  # as it was given
    baseline: Scenario  # the unchanged run, with its start in numbers and the horizon as t_end
    from_endemic: bool  # whether the baseline starts at the stable endemic point
    change_at: float
    horizon: float
    log_time: bool  # whether a fast first drop calls for a logarithmic time axis
    infected: tuple[str, ...]  # empty if the model marks none
    incidence: Incidence  # what is counted as a new infection
    in_shares: bool  # whether the states are shares of the population
    sliders: tuple[Slider, ...]  # one for each parameter, the first ones first
    example: dict[str, float]  # a change to open with, so that the first picture shows one
    notes: tuple[str, ...]  # what was assumed, in sentences for the reader


def question_for(
    scenario: Scenario, sliders: Sequence[str] | None = None, own_start: bool = False
) -> Question:
    """The what-if for a scenario. `sliders` names the parameters to put first.

    The run starts from the stable endemic point, where a change is not drowned by the first
    outbreak. It starts from the scenario's own state if `own_start` is set, if there is no such
    point, or if the scenario has interventions, whose times belong to that start.
    """
    offered = sliders_for(scenario, sliders)
    infected = tuple(state.name for state in long_run_of(scenario).infected)
    watched = infected or tuple(state.name for state in scenario.model.states)
    notes: list[str] = []

    keeps_start = bool(scenario.start) and (own_start or bool(scenario.interventions))
    endemic = _endemic_point(scenario) if scenario.starts_endemic or not keeps_start else None
    if endemic:
        # A value such as N: S(0) + I(0) must keep the number for which the point was found.
        kept = {name: scenario.values[name] for name in scenario.computed}
        baseline = scenario.replace(kept, endemic)
        change_at, horizon = _times_from_endemic(baseline, offered, watched)
        log_time = False
    else:
        baseline = _with_start(scenario, infected, notes)
        run = _first_run(baseline, watched, notes)
        change_at, horizon = timing.early_time(run, watched), float(run.t[-1])
        log_time = timing.starts_fast(run)
    if scenario.interventions:
        notes.append("The scenario's own interventions apply in both runs.")

    incidence = incidence_of(scenario.model)
    notes += incidence.doubts
    return Question(
        scenario=scenario,
        baseline=baseline.replace(t_end=horizon),
        from_endemic=bool(endemic),
        change_at=change_at,
        horizon=horizon,
        log_time=log_time,
        infected=infected,
        incidence=incidence,
        in_shares=is_in_shares(scenario if scenario.start else baseline, incidence),
        sliders=offered,
        example=_example(scenario, offered, sp.Add(*incidence.routes.values())),
        notes=tuple(notes),
    )


def runnable(scenario: Scenario) -> tuple[Scenario, list[str]]:
    """The scenario with a start and a horizon, and a sentence on each that had to be assumed."""
    notes: list[str] = []
    if not scenario.initial:
        infected = tuple(state.name for state in long_run_of(scenario).infected)
        scenario = _with_start(scenario, infected, notes)
    if not scenario.t_end:
        scenario = scenario.replace(t_end=question_for(scenario, own_start=True).horizon)
        notes.append("No horizon was given: we chose one.")
    return scenario, notes


def _endemic_point(scenario: Scenario) -> dict[str, float] | None:
    if scenario.starts_endemic:
        return scenario.initial
    try:
        return stable_endemic_state(scenario)
    except (InputError, SolveError):  # there is none, or more than one
        return None


def _times_from_endemic(
    baseline: Scenario, offered: tuple[Slider, ...], watched: tuple[str, ...]
) -> tuple[float, float]:
    first = [slider.name for slider in offered if slider.first]
    response = timing.response_time(baseline, first, watched) or ASSUMED_HORIZON / 3
    change_at, horizon = timing.change_and_horizon(response, timing.year_of(baseline.model))
    if baseline.interventions:  # they were timed for the scenario's own horizon
        horizon = baseline.t_end or horizon + max(step.at for step in baseline.interventions)
        change_at = min(change_at, timing.round_up(horizon / 10))
    return change_at, horizon


def _with_start(scenario: Scenario, infected: tuple[str, ...], notes: list[str]) -> Scenario:
    """The scenario itself, or if it has no initial state, one with a few cases."""
    if scenario.start:
        return scenario
    free = long_run_of(scenario).disease_free
    if not free:
        raise InputError(
            f"{scenario.model.path}: there is no initial state, and no equilibrium to start from. "
            "Add 'initial'."
        )
    start = {state.name: size for state, size in free.point.items()}
    population = sum(start.values()) or 1.0  # a model of the infected alone is in shares
    few = float(f"{SEED * population / len(infected):.2g}")
    start |= dict.fromkeys(infected, few)  # each of them, since some may infect nobody
    notes.append("No initial state was given: we assume a few cases in a disease-free population.")
    return scenario.replace(initial=start)


def _first_run(scenario: Scenario, watched: tuple[str, ...], notes: list[str]) -> Run:
    """The unchanged run, to the scenario's horizon or to one that we choose."""
    if scenario.t_end:
        return integrate(scenario, timing.times_to_draw(scenario.t_end, logarithmic=True))
    slopes = timing.slopes_at_start(scenario)
    fastest = np.abs([*np.linalg.eigvals(slopes), *slopes.diagonal()]).max()
    horizon = 10 / fastest if fastest else ASSUMED_HORIZON
    # A run a hundred times as long shows when the action is over, unless it blows up.
    with suppress(SolveError):
        trial = integrate(scenario, timing.times_to_draw(100 * horizon, logarithmic=True))
        settled = timing.settling_time(trial, watched)
        keeps_cycling = settled > 0.9 * trial.t[-1]
        horizon = 5 * horizon if keeps_cycling else 1.2 * settled
    last_step = max((step.at for step in scenario.interventions), default=0.0)
    horizon = timing.round_up(max(horizon, 2 * last_step))
    notes.append("No horizon was given: we chose one.")
    return integrate(scenario, timing.times_to_draw(horizon, logarithmic=True))


def _example(scenario: Scenario, offered: tuple[Slider, ...], rate: sp.Expr) -> dict[str, float]:
    """The first slider doubled, or halved if it drives infection."""
    if not offered:
        return {}
    slider, long_run = offered[0], long_run_of(scenario)
    if long_run.r0:
        drives = elasticities(long_run.r0).get(slider.name, 0) > 0
    else:
        drives = rate.has(sp.Symbol(slider.name))
    factor, end = (0.5, slider.low) if drives else (2.0, slider.high)
    if slider.value == 0:
        return {slider.name: slider.high / 4}
    value = factor * slider.value
    if not slider.low < value < slider.high:
        value = (slider.value + end) / 2
    return {} if value == slider.value else {slider.name: float(f"{value:.5g}")}
