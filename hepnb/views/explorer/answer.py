"""A reader's change to the question's baseline, and what follows from it. No widgets."""

from dataclasses import dataclass, field, replace
from typing import Any

from hepnb.analysis.continuation import Continuation
from hepnb.analysis.outcomes import outcome_of
from hepnb.dynamics.simulation import Run
from hepnb.modelling.scenario import Scenario
from hepnb.views.explorer import timing
from hepnb.views.explorer.question import Question
from hepnb.views.explorer.sliders import critical_for

OUT = ""  # a campaign's target, for a model that has no state for the immune


@dataclass(frozen=True)
class Campaign:
    """A share of one state is moved to another, again and again."""

    percent: float
    source: str
    target: str
    every: float


@dataclass(frozen=True)
class Change:
    """From time `at`: new values, as they were typed, and perhaps a campaign."""

    at: float
    values: dict[str, str] = field(default_factory=dict)
    campaign: Campaign | None = None

    def __bool__(self) -> bool:
        return bool(self.values or self.campaign)


@dataclass(frozen=True, eq=False)
class Course:
    """A run, with the numbers by which it is compared."""

    change: Change
    run: Run
    infections: float | None
    infections_by: dict[str, float]  # the same for each route
    lasting: Scenario  # with the values that hold at the end, and no interventions
    r0: float | None  # at those values


def example_of(question: Question) -> Change:
    values = {name: f"{value:.12g}" for name, value in question.example.items()}
    return Change(question.change_at, values)


def scenario_with(question: Question, change: Change) -> Scenario:
    """The baseline with the change made. Its own interventions stay."""
    baseline = question.baseline
    plan: list[dict[str, Any]] = [step.as_parameters() for step in baseline.interventions]
    from_the_outset = change.at == 0 and not question.from_endemic
    if change.values and not from_the_outset:
        plan.append({"at": change.at, "values": change.values})
    if campaign := change.campaign:
        source, target = campaign.source, campaign.target
        moved = f"{campaign.percent:.12g}/100*{source}"
        states = {source: f"{source} - {moved}"}
        if target != OUT:
            states[target] = f"{target} + {moved}"
        plan.append({"at": change.at, "every": campaign.every, "states": states})
    # As plain values, they also reach an initial state such as S: N - I.
    return baseline.replace(change.values if from_the_outset else None, interventions=plan)


def with_start(question: Question, initial: dict[str, str], horizon: float) -> Question:
    """The same question with some initial states changed, or followed for another time."""
    baseline = question.baseline.replace(initial=initial, t_end=horizon)
    scenario = baseline if initial else question.scenario  # R₀ may depend on a conserved total
    return replace(question, scenario=scenario, baseline=baseline, horizon=horizon)


class Answerer:
    """Follows changes to one question. What does not depend on the change is found once."""

    def __init__(self, question: Question) -> None:
        self.question = question
        self.continuation = Continuation(question.scenario)
        self.times = timing.times_to_draw(question.horizon, question.log_time)
        self.unchanged = self._solve(Change(question.change_at))

    def follow(self, change: Change) -> Course:
        return self._solve(change) if change else self.unchanged

    def critical(self, name: str, course: Course) -> float | None:
        """The value of one parameter at which R₀ = 1, while the others are as the run ends."""
        return critical_for(self.question.scenario, name, course.lasting.values)

    def _solve(self, change: Change) -> Course:
        question = self.question
        outcome = outcome_of(scenario_with(question, change), self.times)
        lasting = self._as_it_ends(outcome.run)
        # Formulas found once are quickest. With t in the equations there are none to reuse.
        r0 = outcome.r0 if lasting.model.depends_on_time else self.continuation.r0_at(lasting)
        return Course(change, outcome.run, outcome.infections, outcome.infections_by, lasting, r0)

    def _as_it_ends(self, run: Run) -> Scenario:
        """The given scenario at the run's last values, or itself, whose analysis is at hand."""
        given = self.question.scenario
        before = given.values
        moved = {name: value for name, value in run.final_values.items() if value != before[name]}
        if not moved:
            return given
        moved |= {name: run.final_values[name] for name in given.computed}
        # In S: N - I, a later change of N must not move the start, which fixes conserved totals.
        has_formulas = any(size.free_symbols for size in given.start.values())
        return given.replace(moved, run.scenario.initial if has_formulas else None, None, [])


def usual_campaign(question: Question) -> Campaign:
    """The campaign on offer: yearly, from the first healthy state to a vaccinated or immune one."""
    model = question.scenario.model
    names = [state.name for state in model.states]
    source, *others = [name for name in names if name not in question.infected] or names[:1]
    immune = [name for name in others if name[0] in "VvRr"]
    every = timing.year_of(model)
    if every is None or 2 * every > question.horizon:
        every = timing.round_up(question.horizon / 10)
    return Campaign(0, source, immune[0] if immune else OUT, every)
