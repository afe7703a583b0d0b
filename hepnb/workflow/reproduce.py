"""`hepnb reproduce` and `hepnb run`. Nothing in build/ changes until every run has succeeded."""

import json
import tempfile
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from nbformat import NotebookNode
from rich.console import Console
from rich.table import Table

from hepnb.files.loading import load_model, scenario_path
from hepnb.files.text_files import replace_with
from hepnb.notebook.project import Project, RunError, claims_in
from hepnb.workflow import build_folder, pairs, scenario_plan
from hepnb.workflow.notebook_run import NotebookRun, collect_nbval_cells
from hepnb.workflow.output_changes import changed_claims, describe_changes, indented
from hepnb.workflow.scheduler import Scheduler, failures_of
from hepnb.workflow.shared_kernel import Kernel

# So that storing twice gives the same bytes. The comparison leaves the seed to chance, as a
# reader's kernel does, and so shows up an output that depends on it.
FIXED_HASH_SEED = {"PYTHONHASHSEED": "0"}


def reproduce(project: Project, names: list[str], cell_seconds: int, console: Console) -> None:
    """Run every notebook and scenario, compare the stored outputs, and write build/."""
    _stop_on(pairs.unfit_to_check(project, name) for name in names)
    scenarios = {name: scenario_plan.plan_all(project, name) for name in names}
    with _scratch() as scratch:
        runs = []
        for name in names:
            kernel = Kernel(project.notebooks, cell_seconds)
            stored = pairs.read_stored(project, name)
            runs.append(NotebookRun(name, stored, scratch / "runs" / name, kernel))
        with Scheduler(console) as scheduler:
            wholes, parts = scheduler.start(runs, collect_nbval_cells(runs, scratch), scenarios)
            failures = failures_of(wholes)
            _stop_on([*_change_reports(runs), *failures])
            from hepnb.workflow.site import build_site  # slow to load, and only needed now

            build_site(project, {run.name: run.fresh for run in runs}, scratch / "site")
            _stop_on(failures_of(parts))

        written = []
        for run in runs:
            written += build_folder.publish_notebook(project, run)
            for scenario in scenarios[run.name]:
                written.append(build_folder.publish_scenario(project, run, scenario))
        replace_with(scratch / "site" / "html", project.build / "site")
    build_folder.write_manifest(project, written)
    _print_scoreboard(runs, console)
    _print_what_was_compared(runs, console)
    console.print(f"Read it at {project.build / 'site' / 'index.html'}")


def update(project: Project, names: list[str], cell_seconds: int, console: Console) -> None:
    """Store fresh outputs. Notebooks without a model come last, since they read the others."""
    _stop_on(pairs.unsafe_to_update(project, name) for name in names)
    papers = [name for name in names if project.model(name).exists()]
    others = [name for name in names if name not in papers]
    runs = []
    for stage in filter(None, [papers, others]):
        runs += _store_afresh(project, stage, cell_seconds, console)
    _print_scoreboard(runs, console)
    console.print("The stored outputs are fresh.")


def run(
    project: Project,
    name: str,
    scenario: str | None,
    settings: list[str],
    cell_seconds: int,
    console: Console,
) -> None:
    """Run the whole notebook for one scenario, by name or file, under any settings."""
    model, source = load_model(project.model(name)), pairs.read_source(project, name)
    path = scenario_path(model, scenario or scenario_plan.default_scenario(source))
    label, parameters = scenario_plan.plan(project, model, path, settings)
    with _scratch() as scratch:
        one = NotebookRun(name, source, scratch, Kernel(project.notebooks, cell_seconds))
        with Scheduler(console) as scheduler:
            future = scheduler.submit(one, one.run_scenarios, {label: parameters}, whole=True)
            _stop_on(failures_of([future]))
        folder = build_folder.publish_scenario(project, one, label)
    if (folder / "results.json").exists():
        results = json.loads((folder / "results.json").read_bytes())
        if results["r0"]:
            console.print(f"R₀ = {results['r0']['value']:.7g}")
        for warning in results["warnings"]:
            console.print(f"! {warning}")
    console.print(f"Wrote {folder}")


def _store_afresh(
    project: Project, names: list[str], cell_seconds: int, console: Console
) -> list[NotebookRun]:
    with _scratch() as scratch, Scheduler(console) as scheduler:
        runs = []
        for name in names:
            kernel = Kernel(project.notebooks, cell_seconds, FIXED_HASH_SEED)
            notebook = pairs.to_run_afresh(project, name)
            runs.append(NotebookRun(name, notebook, scratch / "runs" / name, kernel))
        wholes, _ = scheduler.start(runs, collect_nbval_cells(runs, scratch), {})
        _stop_on(failures_of(wholes))
    _stop_on(pairs.unsafe_to_update(project, name) for name in names)  # edited meanwhile?
    for run in runs:
        if project.stored(run.name).exists():
            _print_changed_claims(run, pairs.read_stored(project, run.name), console)
        pairs.store(project, run.name, run.fresh)
    return runs


@contextmanager
def _scratch() -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="hepnb-", ignore_cleanup_errors=True) as folder:
        yield Path(folder)


def _stop_on(problems: Iterable[str | None]) -> None:
    if found := list(filter(None, problems)):
        raise RunError("\n\n".join(found))


def _change_reports(runs: Sequence[NotebookRun]) -> list[str]:
    """What changed in each notebook, and then the command that would store it."""
    changed = [run for run in runs if run.changed and run.finished]
    if not changed:
        return []
    reports = [describe_changes(run.name, run.stored, run.fresh, run.changed) for run in changed]
    command = f"{pairs.REPRODUCE} --update {' '.join(run.name for run in changed)}"
    advice = f"If that is meant, store it with '{command}'."
    if all(only_look for _, only_look in reports):
        advice = f"Store the new look with '{command}'. Your sources and data stay as they are."
    return [*(text for text, _ in reports), advice]


def _print_changed_claims(run: NotebookRun, before: NotebookNode, console: Console) -> None:
    if claims_in(before) and (lines := changed_claims(before, run.fresh)):
        console.print(f"Claims that changed in {run.name}:\n{indented(lines)}")


def _print_scoreboard(runs: Sequence[NotebookRun], console: Console) -> None:
    from hepnb.audit.claims import BADGES  # no kernel should wait for this import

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
            ignored.append(f"notebooks/{run.name}.ipynb, {pairs.place(run.stored, index)}")
    if ignored:
        console.print(f"Not compared, since marked for nbval to ignore:\n{indented(ignored)}")
        console.print("The other stored outputs were reproduced.")
    else:
        console.print("Every stored output was reproduced.")
