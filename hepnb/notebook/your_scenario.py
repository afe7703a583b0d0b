"""Run the scenario that a notebook's reader has chosen, and compare it with the original."""

import json
from collections.abc import Sequence
from typing import Any

from hepnb.analysis.incidence import incidence_of
from hepnb.analysis.long_run import LongRun, long_run_of
from hepnb.analysis.outcomes import outcome_of
from hepnb.audit.check import analyse
from hepnb.dynamics.simulation import Run, integrate
from hepnb.files.text_files import write_file
from hepnb.modelling.scenario import Scenario
from hepnb.notebook.project import output_path
from hepnb.views import plot
from hepnb.views.explorer.question import runnable
from hepnb.views.infection_counts import what_is_counted
from hepnb.views.markdown import literal, say, table, with_symbols
from hepnb.views.notebook_output import publish, save, say_warnings
from hepnb.views.report import kind_and_stability
from hepnb.views.typesetting import math_name

# An R₀ this close to 1 is called the threshold. Otherwise a rounding error would decide whether we
# say that the infection spreads.
AT_THE_THRESHOLD = 1e-9


def is_same(one: Scenario, other: Scenario) -> bool:
    """Do two scenarios of one model give the same run?"""
    return one.as_parameters() == other.as_parameters()


def run_your_scenario(
    base: Scenario, mine: Scenario, drawn: Sequence[Scenario] | None = None
) -> Run:
    """Run `mine`, and show it beside the scenario that it starts from.

    A notebook from `hepnb new` passes the runs that it has `drawn`. There, no run is drawn a second
    time, whether behind itself or in another figure.
    """
    mine, assumed = runnable(mine)
    say_warnings(assumed)
    report = analyse(mine)
    run = report.run or integrate(mine)  # If the solver failed, this raises its error.
    caption = f"Your scenario. The pale curves show '{base.name}'."
    if mine.starts_endemic and mine.interventions:
        # The explorer saves such scenarios. Beside the outbreak from the paper's initial state, the
        # effect of the interventions would be too small to see.
        base = mine.replace(interventions=[])
        caption = "Your scenario. The pale curves show the run without its interventions."
    behind = None
    if base.missing:
        caption = "Your scenario."
    elif drawn is not None and is_same(runnable(base)[0], mine):
        caption = f"Your scenario, which so far is the same as '{base.name}'."
    else:
        behind = integrate(runnable(base)[0], None if base.t_end else run.t)
    figure = plot.courses({"yours": run}, behind=behind)
    figure_path = output_path("run/figures/scenario")
    if behind or not any(is_same(earlier, mine) for earlier in drawn or ()):
        publish(figure, caption, figure_path)
    else:
        say("This run is drawn above. Change the parameters cell to see another here.")
        if figure_path:
            save(figure, figure_path)

    if behind:
        say(table(["", literal(base.name), "yours"], _side_by_side([behind, run])))
    else:
        say(table(["", "yours"], _side_by_side([run])))
    incidence = incidence_of(mine.model)
    if mine.interventions and incidence.routes:
        say(literal(what_is_counted(mine.model, incidence)))
        say_warnings(incidence.doubts)
    _say_long_run(mine, report.long_run)
    say_warnings(warning for warning in report.warnings if warning != report.long_run.why_no_r0)
    if folder := output_path("run"):
        write_file(folder / "trajectory.csv", run.as_csv())
        results = json.dumps(report.as_json(), indent=1, ensure_ascii=False)
        write_file(folder / "results.json", results + "\n")
    return run


def _row(title: str, numbers: Sequence[float | None]) -> list[Any]:
    return [title, *("undefined" if number is None else number for number in numbers)]


def _side_by_side(runs: Sequence[Run]) -> list[list[Any]]:
    """Make the rows of a table: R₀, the interventions' effect, changed values, and the peaks."""
    scenarios, times = [run.scenario for run in runs], runs[-1].t
    mine = scenarios[-1]
    reproductions = [long_run_of(scenario).r0 for scenario in scenarios]
    rows = [_row("$R_0$", [r0.value if r0 else None for r0 in reproductions])]
    if mine.interventions:
        outcomes = [outcome_of(scenario, times=times) for scenario in scenarios]
        rows.append(_row("$R_0$ at the end", [each.r0 for each in outcomes]))
        counts = [each.infections for each in outcomes]
        rows.append(_row(f"new infections by $t = {times[-1]:g}$", counts))
        for route in outcomes[-1].infections_by:
            counts = [each.infections_by.get(route) for each in outcomes]
            rows.append(_row(f"of these, {literal(route)}", counts))
    for name, before in scenarios[0].values.items():
        if mine.values.get(name, before) != before:
            rows.append([math_name(name), before, mine.values[name]])
    for state in mine.model.infected:
        peaks = [f"{run[state].max():.4g}" for run in runs]
        rows.append([f"largest {math_name(state)} plotted", *peaks])
    return rows


def _say_long_run(scenario: Scenario, long_run: LongRun) -> None:
    """Say what happens in the long run, and list the equilibria."""
    heading = f"**{literal(_long_run_sentence(long_run))}**"
    if scenario.interventions:
        heading = f"At the values before the interventions: {heading}"
    lines = [heading, ""]
    for found in long_run.equilibria:
        sizes = [f"{state} = {float(f'{size:.4g}'):g}" for state, size in found.point.items()]
        text = with_symbols(", ".join(sizes), scenario.model)
        lines.append(f"- {kind_and_stability(found)}: {text}")
    say("\n".join(lines))


def _long_run_sentence(long_run: LongRun) -> str:
    if long_run.r0 is None:
        return long_run.why_no_r0
    endemic = [found for found in long_run.equilibria if found.kind == "endemic"]
    stable = any(found.stable for found in endemic)
    if abs(long_run.r0.value - 1) < AT_THE_THRESHOLD:
        return "Each case causes exactly one new case. This is the threshold."
    if long_run.r0.value < 1:
        if stable:
            return (
                "A small outbreak dies out, but after a large outbreak the infection can stay "
                "forever."
            )
        return "Each case causes fewer than one new case, so the infection dies out."
    if stable:
        return "The infection spreads, and approaches a constant endemic level."
    if endemic:
        return (
            "The infection spreads, but it does not approach the endemic point, which is unstable."
        )
    return "The infection spreads, and there is no endemic level for it to approach."
