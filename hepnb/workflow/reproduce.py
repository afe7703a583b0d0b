"""`hepnb reproduce` and `hepnb run`. Nothing in build/ changes until every run has succeeded."""

import json
from collections import Counter
from collections.abc import Iterable, Sequence

from rich.console import Console
from rich.table import Table

from hepnb.files.loading import load_model, scenario_path
from hepnb.files.text_files import replace_with
from hepnb.notebook.project import Project, RunError, claims_in
from hepnb.workflow.collect_results import copy_results, write_manifest
from hepnb.workflow.jupytext_pair import (
    REPRODUCE_COMMAND,
    describe_cell,
    read_source,
    read_stored,
    read_without_outputs,
    store,
    why_not_comparable,
    why_not_to_overwrite,
)
from hepnb.workflow.notebook_run import NotebookRun
from hepnb.workflow.output_changes import changed_claims, describe_changes, indented
from hepnb.workflow.scenario_plan import default_scenario, plan, plan_all
from hepnb.workflow.scheduler import Scheduler, failures_of


def reproduce(project: Project, names: list[str], cell_seconds: int, console: Console) -> None:
    """Run every notebook and scenario, compare the stored outputs, and write build/."""
    _stop_on(why_not_comparable(project, name) for name in names)
    with Scheduler(project, cell_seconds, console) as scheduler:
        for name in names:
            scheduler.add(name, read_stored(project, name), plan_all(project, name))
        scheduler.start()
        runs, failures = scheduler.runs, failures_of(scheduler.nbval_jobs)
        _stop_on([*_change_reports(runs), *failures])
        from hepnb.workflow.site import build_site  # It loads slowly, and is only needed now.

        fresh = {run.name: run.fresh for run in runs}
        untranslated = build_site(project, fresh, scheduler.folder / "site")
        _stop_on(failures_of(scheduler.papermill_jobs))

        written = []
        for run in runs:
            written += copy_results(project, run)
        replace_with(scheduler.folder / "site" / "html", project.build / "site")
    write_manifest(project, written)
    _print_scoreboard(runs, console)
    _print_what_was_compared(runs, console)
    if untranslated:
        console.print(untranslated)
    console.print(f"Read it at {project.build / 'site' / 'index.html'}")


def update(project: Project, names: list[str], cell_seconds: int, console: Console) -> None:
    """Store fresh outputs. Notebooks without a model come last, since they read the others."""
    _stop_on(why_not_to_overwrite(project, name) for name in names)
    papers = [name for name in names if project.model(name).exists()]
    others = [name for name in names if name not in papers]
    runs = []
    for stage in filter(None, [papers, others]):
        with Scheduler(project, cell_seconds, console) as scheduler:
            for name in stage:
                # With a fixed hash seed, storing twice gives the same bytes. `reproduce` leaves
                # the seed to chance, as a reader's kernel does, and so finds what depends on it.
                scheduler.add(name, read_without_outputs(project, name), {}, PYTHONHASHSEED="0")
            scheduler.start()
            _stop_on(failures_of(scheduler.nbval_jobs))
        # The user may have edited a notebook while it ran.
        _stop_on(why_not_to_overwrite(project, name) for name in stage)
        for run in scheduler.runs:
            _print_changed_claims(project, run, console)
            store(project, run.name, run.fresh)
        runs += scheduler.runs
    _print_scoreboard(runs, console)
    console.print("The stored outputs are fresh.")


def run_scenario(
    project: Project,
    name: str,
    scenario: str | None,
    settings: list[str],
    cell_seconds: int,
    console: Console,
) -> None:
    """Run the whole notebook for one scenario, by name or file, under any settings."""
    model, source = load_model(project.model(name)), read_source(project, name)
    path = scenario_path(model, scenario or default_scenario(source))
    label, parameters = plan(project, model, path, settings)
    with Scheduler(project, cell_seconds, console) as scheduler:
        run = scheduler.add(name, source, {label: parameters})
        scheduler.start_scenarios_only(run)
        _stop_on(failures_of(scheduler.papermill_jobs))
        copy_results(project, run)
    folder = project.build / name / "runs" / label
    if (folder / "results.json").exists():
        results = json.loads((folder / "results.json").read_bytes())
        if results["r0"]:
            console.print(f"R₀ = {results['r0']['value']:.7g}")
        for warning in results["warnings"]:
            console.print(f"! {warning}")
    console.print(f"Wrote {folder}")


def _stop_on(problems: Iterable[str | None]) -> None:
    """Raise one error with all the messages, if there is any."""
    found = list(filter(None, problems))
    if found:
        raise RunError("\n\n".join(found))


def _change_reports(runs: Sequence[NotebookRun]) -> list[str]:
    """What changed in each notebook, and then the command that would store it."""
    changed = [run for run in runs if run.changed and run.finished]
    if not changed:
        return []
    reports = [describe_changes(run.name, run.stored, run.fresh, run.changed) for run in changed]
    command = f"{REPRODUCE_COMMAND} --update {' '.join(run.name for run in changed)}"
    advice = f"If that is meant, store it with '{command}'."
    if all(is_only_presentation for _, is_only_presentation in reports):
        advice = (
            f"Store the new presentation with '{command}'. Your sources and data stay as they are."
        )
    return [*(text for text, _ in reports), advice]


def _print_changed_claims(project: Project, run: NotebookRun, console: Console) -> None:
    if not project.stored(run.name).exists():
        return
    before = read_stored(project, run.name)
    lines = changed_claims(before, run.fresh)
    if lines and claims_in(before):
        console.print(f"Claims that changed in {run.name}:\n{indented(lines)}")


def _print_scoreboard(runs: Sequence[NotebookRun], console: Console) -> None:
    from hepnb.audit.claims import BADGES  # No kernel should wait for this import.

    board = Table("paper", box=None)
    for verdict, (sign, _) in BADGES.items():
        board.add_column(f"{sign} {verdict}", justify="right")
    for run in runs:
        counts = Counter(claim["verdict"] for claim in claims_in(run.fresh))
        if counts:
            board.add_row(run.name, *(str(counts[verdict]) for verdict in BADGES))
    if board.rows:
        console.print("", board, "")


def _print_what_was_compared(runs: Sequence[NotebookRun], console: Console) -> None:
    ignored = []
    for run in runs:
        for index in run.not_compared:
            ignored.append(f"notebooks/{run.name}.ipynb, {describe_cell(run.stored, index)}")
    if ignored:
        console.print(f"Not compared, since marked for nbval to ignore:\n{indented(ignored)}")
        console.print("The other stored outputs were reproduced.")
    else:
        console.print("Every stored output was reproduced.")
