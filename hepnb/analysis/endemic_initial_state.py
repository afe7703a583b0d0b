"""Find the state that `initial: endemic` means, or say why there is none."""

from hepnb.analysis.long_run import long_run_of
from hepnb.analysis.reused_equilibria import Continuation
from hepnb.modelling.errors import InputError
from hepnb.modelling.scenario import Scenario

# A sweep asks about one model many times, so the last analysis is kept.
_continuation = Continuation()


def stable_endemic_state(scenario: Scenario) -> dict[str, float]:
    """The one stable endemic point at the scenario's values, before any intervention.

    A state that only counts, such as the deaths so far, never settles. It starts from its ordinary
    initial size, or from 0.
    """
    model = scenario.model
    if model.depends_on_time:
        raise InputError(
            "with t in the equations there is no endemic point to start from. Give the initial "
            "state, or make the change an intervention."
        )
    if not model.infected:
        raise InputError(
            "an endemic point cannot be found without a list of the infected states. "
            "Add 'infected'."
        )
    endemic = [found for found in _continuation.at(scenario).equilibria if found.kind == "endemic"]
    stable = [found.point for found in endemic if found.stable]
    if not stable:
        raise InputError(f"{_why_none(scenario, bool(endemic))} Give the initial state.")
    if len(stable) > 1:
        totals = [sum(point[x] for x in model.infected) for point in stable]
        sizes = " and ".join(f"{total:.4g}" for total in totals)
        raise InputError(
            f"these values have {len(stable)} stable endemic points, with {sizes} infected. "
            "Give an initial state near the one that you mean."
        )
    given = {name: float(scenario.at(size)) for name, size in scenario.start.items()}
    return {x.name: stable[0].get(x, given.get(x.name, 0.0)) for x in model.states}


def _why_none(scenario: Scenario, has_unstable_point: bool) -> str:
    """A sentence on why the scenario has no stable endemic point."""
    long_run = long_run_of(scenario)
    r0 = long_run.r0
    if r0 and r0.value <= 1:
        side = "below 1" if r0.value < 1 else "the threshold"
        return f"there is no stable endemic point, since R₀ = {r0.value:.4g} is {side}."
    if has_unstable_point:
        return "the endemic point is unstable at these values, so no run stays there."
    if r0 and r0.disease_free.guessed:
        return "the population is closed, and its size is not given."
    if long_run.system is None:
        return f"there is no endemic point to start from. {long_run.warnings[-1]}"
    if r0 is None:
        return f"these values have no endemic point. {long_run.why_no_r0}"
    if r0.disease_free.growth is not None:
        return "there is no endemic point, since the population does not tend to a constant size."
    if r0.disease_free.is_conserved:
        return (
            f"there is no endemic point, though R₀ = {r0.value:.4g}: the population is closed, "
            "and the outbreak ends."
        )
    return f"no endemic point was found, though R₀ = {r0.value:.4g}."
