"""The two places where a notebook's reader asks what if: the explorer, and a scenario run."""

import json
import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import sympy as sp
from IPython import get_ipython

from hepnb.analysis.continuation import R0AndEquilibria, r0_and_equilibria
from hepnb.analysis.incidence import incidence_of
from hepnb.analysis.long_run import long_run_of
from hepnb.analysis.outcomes import outcome_of
from hepnb.audit.check import analyse
from hepnb.dynamics.simulation import Run, integrate
from hepnb.files.text_files import write_file
from hepnb.modelling.errors import InputError, listed
from hepnb.modelling.model import Model
from hepnb.modelling.names import tex_name
from hepnb.modelling.scenario import Scenario
from hepnb.notebook.project import BATCH, EXPLORER, OUTPUT, Project
from hepnb.views import markdown, plot, style
from hepnb.views.explorer.question import question_for, runnable
from hepnb.views.infection_counts import what_is_counted
from hepnb.views.publishing import publish, say_warnings, show
from hepnb.views.report import stability_of
from hepnb.views.typesetting import Typesetter

WIDGET = "application/vnd.jupyter.widget-view+json"


def output_path(name: str) -> Path | None:
    """Where a notebook keeps the file of this name. None unless a hepnb command is running it."""
    folder = os.environ.get(OUTPUT)
    return Path(folder, name) if folder else None


def keep(name: str, content: str | bytes) -> None:
    """Write one of the notebook's files, if a hepnb command is running it."""
    if path := output_path(name):
        write_file(path, content)


def say_needs_values(subject: str, scenario: Scenario) -> None:
    """Say which values are missing for something. `subject` is Markdown that starts a sentence."""
    names = listed(f"${tex_name(name)}$" for name in scenario.missing)
    values = "a value" if len(scenario.missing) == 1 else "values"
    markdown.say(f"{subject} needs {values} for {names}, under `values` in the model file.")


def is_same(one: Scenario, other: Scenario) -> bool:
    """Do two scenarios of one model give the same run?"""
    return one.as_parameters() == other.as_parameters()


def explore(scenario: Scenario, sliders: Sequence[str] | None = None) -> None:
    """Ask what if: show sliders that change a scenario's values at a chosen time.

    The run starts from the stable endemic point where there is one, and is drawn beside the
    unchanged run. A sentence gives R₀ before and after, and the infections averted. Scenarios and
    exports are saved in the working folder. In a terminal, the first answer is printed.

    Parameters
    ----------
    scenario : Scenario
        What `load_scenario` gave. It needs neither a horizon nor, if the model has an
        equilibrium to start from, an initial state.
    sliders : list of str, optional
        The parameters to put first; the others are folded away. The explorer opens with the
        first one changed, as an example. By default these are four: policies such as treatment,
        then those to which R₀ is most sensitive.

    Examples
    --------
    >>> import hepnb
    >>> scenario = hepnb.load_scenario(hepnb.load_model("notebooks/models/asriyah2024.yaml"))
    >>> hepnb.explore(scenario, sliders=["beta", "omega"])  # doctest: +ELLIPSIS
    What if? ...
    ...% fewer new infections by month 60: ...
    """
    if not isinstance(scenario, Scenario):
        raise InputError("explore needs a scenario. Make one with hepnb.load_scenario(model).")
    shell = get_ipython()
    if shell is None or type(shell).__name__ == "TerminalInteractiveShell":
        print(_explorer_as_text(scenario, sliders))
    else:
        _show_explorer(scenario, sliders, [], Path.cwd(), Path.cwd())


def explore_paper(
    project: Project, name: str, scenario: Scenario, sliders: Sequence[str] | None
) -> None:
    """Show a paper's explorer. `name` is that of the model's folder under parameters/."""
    if scenario.missing:
        say_needs_values("The explorer", scenario)
        return
    files = list(project.scenarios(name).values())
    _show_explorer(scenario, sliders, files, project.parameters(name), project.root / "exports")


def _explorer_as_text(scenario: Scenario, sliders: Sequence[str] | None) -> str:
    from hepnb.views.explorer.opening import Opening

    text = Opening(question_for(scenario, sliders)).as_text()
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"  # on Windows it may lack Greek
    return text.encode(encoding, "replace").decode(encoding)


def _show_explorer(
    scenario: Scenario,
    sliders: Sequence[str] | None,
    files: list[Path],
    saves: Path,
    exports: Path,
) -> None:
    """One output in three forms: the widget, a still picture, and data for the site's sliders.

    The imports wait until here, so that a scenario run does not pay for them.
    """
    from hepnb.views.explorer.opening import Opening
    from hepnb.views.explorer.page import Page

    opening = Opening(question_for(scenario, sliders))
    page = Page(opening.question, files)
    forms = {EXPLORER: page.data}
    if not os.environ.get(BATCH):
        from hepnb.views.explorer.widget import Explorer

        widget = Explorer(page, saves, exports)
        forms[WIDGET] = {"model_id": widget.model_id, "version_major": 2, "version_minor": 0}
    show(opening.still(), opening.answer(), attached=forms)


def your_scenario(base: Scenario, mine: Scenario, drawn: Sequence[Scenario] | None = None) -> Run:
    """Run `mine`, and show it beside the scenario that it starts from.

    A worked notebook passes the runs that it has `drawn`. There, no run is drawn a second time,
    whether behind itself or in another figure.
    """
    mine, assumed = runnable(mine)
    say_warnings(assumed)
    report = analyse(mine)
    run = report.run or integrate(mine)  # a failed solve raises here
    caption = f"Your scenario, with '{base.name}' faint behind it."
    if mine.starts_endemic and mine.interventions:
        # A saved what-if. Beside the outbreak from the paper's start, its change would not show.
        base = mine.replace(interventions=[])
        caption = "Your scenario, with the run without its interventions faint behind it."
    behind = None
    if base.missing:
        caption = "Your scenario."
    elif drawn is not None and is_same(runnable(base)[0], mine):
        caption = f"Your scenario, which so far is the same as '{base.name}'."
    else:
        behind = integrate(runnable(base)[0], None if base.t_end else run.t)
    figure = plot.courses({"yours": run}, behind=behind)
    if behind or not any(is_same(earlier, mine) for earlier in drawn or ()):
        publish(figure, caption, output_path("run/figures/scenario"))
    else:
        markdown.say("This run is drawn above. Change the parameters cell to see another here.")
        for suffix in ("png", "pdf") if os.environ.get(OUTPUT) else ():
            keep(f"run/figures/scenario.{suffix}", style.encode(figure, suffix))

    now = r0_and_equilibria(report.long_run)
    runs = [behind, run] if behind else [run]
    header = ["", markdown.literal(base.name), "yours"] if behind else ["", "yours"]
    markdown.say(markdown.table(header, _side_by_side(runs)))
    incidence = incidence_of(mine.model)
    if mine.interventions and incidence.routes:
        markdown.say(markdown.literal(what_is_counted(mine.model, incidence)))
        say_warnings(incidence.doubts)
    _say_long_run(mine.model, now, before_interventions=bool(mine.interventions))
    say_warnings(warning for warning in report.warnings if warning != now.why_no_r0)
    if os.environ.get(OUTPUT):
        keep("run/trajectory.csv", run.as_csv())
        keep("run/results.json", json.dumps(report.as_json(), indent=1, ensure_ascii=False) + "\n")
    return run


def _r0_of(scenario: Scenario) -> float | None:
    r0 = long_run_of(scenario).r0
    return r0.value if r0 else None


def _or_undefined(number: float | None) -> float | str:
    return "undefined" if number is None else number


def _side_by_side(runs: Sequence[Run]) -> list[list[Any]]:
    """Rows of a table: R₀, what interventions come to, the values that differ, and the peaks."""
    scenarios, times = [run.scenario for run in runs], runs[-1].t
    mine = scenarios[-1]
    tex = Typesetter(mine.model).doprint
    rows: list[list[Any]] = [["$R_0$", *(_or_undefined(_r0_of(each)) for each in scenarios)]]
    if mine.interventions:
        outcomes = [outcome_of(scenario, times=times) for scenario in scenarios]
        rows.append(["$R_0$ at the end", *(_or_undefined(each.r0) for each in outcomes)])
        counts = [_or_undefined(each.infections) for each in outcomes]
        rows.append([f"new infections by $t = {times[-1]:g}$", *counts])
        for route in outcomes[-1].infections_by:
            counts = [_or_undefined(each.infections_by.get(route)) for each in outcomes]
            rows.append([f"of these, {markdown.literal(route)}", *counts])
    for name, before in scenarios[0].values.items():
        if mine.values.get(name, before) != before:
            rows.append([f"${tex(sp.Symbol(name))}$", before, mine.values[name]])
    for state in mine.model.infected:
        peaks = [f"{run[state].max():.4g}" for run in runs]
        rows.append([f"largest ${tex(state)}$ plotted", *peaks])
    return rows


def _say_long_run(model: Model, now: R0AndEquilibria, before_interventions: bool) -> None:
    heading = f"**{markdown.literal(markdown.outcome(now))}**"
    if before_interventions:
        heading = f"At the values before the interventions: {heading}"
    lines = [heading, ""]
    for found in now.equilibria:
        sizes = [f"{state} = {float(f'{size:.4g}'):g}" for state, size in found.point.items()]
        text = markdown.with_symbols(", ".join(sizes), model)
        lines.append(f"- {found.kind.replace('_', '-')}, {stability_of(found)}: {text}")
    markdown.say("\n".join(lines))
