"""The question that the explorer asks of a scenario: what if this changes, at that time?

It is plain data, from which the still picture and the data for the scripts are made.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import sympy as sp

from hepnb.analysis.endemic_initial_state import stable_endemic_state
from hepnb.analysis.incidence import Incidence, incidence_of
from hepnb.analysis.long_run import long_run_of
from hepnb.analysis.sensitivity import elasticities
from hepnb.dynamics.simulation import integrate
from hepnb.modelling.errors import InputError, SolveError
from hepnb.modelling.scenario import Scenario
from hepnb.views.explorer import timing
from hepnb.views.explorer.sliders import Slider, sliders_for
from hepnb.views.infection_counts import is_in_shares

# A start that we have to assume has this share of the population infected. With none, nothing would
# happen, and with many, the growth of the outbreak would not show.
ASSUMED_INFECTED = 1e-3

NO_HORIZON = "No horizon was given: we chose one."


@dataclass(frozen=True, eq=False)
class Question:
    """An unchanged run, a time at which the reader changes it, and the sliders for doing so."""

    scenario: Scenario  # as it was given
    baseline: Scenario  # the unchanged run, with its start in numbers and the horizon as t_end
    from_endemic: bool  # whether the baseline starts at the stable endemic point
    change_at: float
    horizon: float
    log_time: bool  # whether a fast first drop calls for a logarithmic time axis
    infected: tuple[str, ...]  # empty if the model marks none
    incidence: Incidence  # what is counted as a new infection
    in_shares: bool  # whether the states are shares of the population
    sliders: tuple[Slider, ...]  # one for each parameter, those shown first leading
    example: dict[str, float]  # a change to open with, so that the first picture shows one
    notes: tuple[str, ...]  # what was assumed, in sentences for the reader


def question_for(
    scenario: Scenario, sliders: Sequence[str] | None = None, own_start: bool = False
) -> Question:
    """The what-if for a scenario. `sliders` names the parameters to put first.

    The run starts from the stable endemic point, where the first outbreak does not hide a
    change. It starts from the scenario's own state if `own_start` is set, if there is no such
    point, or if the scenario has interventions, whose times belong to that start.
    """
    offered = sliders_for(scenario, sliders)
    infected = tuple(state.name for state in long_run_of(scenario).infected)
    watched = infected or tuple(state.name for state in scenario.model.states)
    notes: list[str] = []

    endemic = _endemic_start(scenario, own_start)
    if endemic:
        # A value such as N: S(0) + I(0) must keep the number for which the point was found.
        kept = {name: scenario.values[name] for name in scenario.computed}
        baseline = scenario.replace(kept, endemic)
        first = [slider.name for slider in offered if slider.first]
        change_at, horizon = timing.times_from_endemic(baseline, first, watched)
        log_time = False
    else:
        baseline = scenario if scenario.start else _with_assumed_start(scenario, notes)
        horizon = baseline.t_end or timing.horizon_from_start(baseline, watched)
        if not baseline.t_end:
            notes.append(NO_HORIZON)
        run = integrate(baseline, timing.times_to_draw(horizon, logarithmic=True))
        change_at, log_time = timing.early_time(run, watched), timing.starts_fast(run)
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
        example=_example(scenario, offered, incidence),
        notes=tuple(notes),
    )


def runnable(scenario: Scenario) -> tuple[Scenario, list[str]]:
    """The scenario with a start and a horizon, and a sentence on each that had to be assumed."""
    notes: list[str] = []
    if not scenario.initial:
        scenario = _with_assumed_start(scenario, notes)
    if not scenario.t_end:
        scenario = scenario.replace(t_end=question_for(scenario, own_start=True).horizon)
        notes.append(NO_HORIZON)
    return scenario, notes


def _endemic_start(scenario: Scenario, own_start: bool) -> dict[str, float] | None:
    """The endemic point, if the run is to start there."""
    if scenario.starts_endemic:
        return scenario.initial
    if scenario.start and (own_start or scenario.interventions):
        return None
    try:
        return stable_endemic_state(scenario)
    except (InputError, SolveError):  # There is no such point, or more than one.
        return None


def _with_assumed_start(scenario: Scenario, notes: list[str]) -> Scenario:
    """The scenario, starting with a few cases in a disease-free population. A note says so."""
    long_run = long_run_of(scenario)
    if not long_run.disease_free:
        raise InputError(
            f"{scenario.model.path}: there is no initial state, and no equilibrium to start from. "
            "Add 'initial'."
        )
    start = {state.name: size for state, size in long_run.disease_free.point.items()}
    population = sum(start.values()) or 1.0  # A model of the infected alone is in shares.
    for state in long_run.infected:  # Each gets some cases, since some states may infect nobody.
        start[state.name] = float(f"{ASSUMED_INFECTED * population / len(long_run.infected):.2g}")
    notes.append("No initial state was given: we assume a few cases in a disease-free population.")
    return scenario.replace(initial=start)


def _example(
    scenario: Scenario, offered: tuple[Slider, ...], incidence: Incidence
) -> dict[str, float]:
    """The first slider doubled, or halved if it increases infection, within the slider's range."""
    if not offered:
        return {}
    slider, long_run = offered[0], long_run_of(scenario)
    if long_run.r0:
        increases = elasticities(long_run.r0).get(slider.name, 0) > 0
    else:
        increases = sp.Add(*incidence.routes.values()).has(sp.Symbol(slider.name))
    factor, end = (0.5, slider.low) if increases else (2.0, slider.high)
    if slider.value == 0:
        return {slider.name: slider.high / 4}
    value = factor * slider.value
    if not slider.low < value < slider.high:
        value = (slider.value + end) / 2
    return {} if value == slider.value else {slider.name: float(f"{value:.5g}")}
