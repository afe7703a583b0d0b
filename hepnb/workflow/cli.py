"""The `hepnb` command. Exit 0 on success, 1 when a check or run fails, and 2 on bad input."""

import gc
import json
import os
import sys
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer
from rich.console import Console

from hepnb.files.loading import load_changed, load_model, read_settings, scenario_path
from hepnb.files.model_names import read_infected
from hepnb.modelling.errors import InputError, SolveError, one_of
from hepnb.modelling.file_entry import Node
from hepnb.notebook.project import MODEL_SUFFIXES, SLOW_IMPORT, Project, RunError

# A cell that runs longer than this is stopped. The slowest cell of the five papers is some fifty
# times quicker.
CELL_SECONDS = 120

# `check` shows its progress only after this long, by when a paper of the usual size is done.
QUIET_SECONDS = 2

# Commands import what they need when they run, so that `check` does not wait for Jupyter.
app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)
console = Console(markup=False, highlight=False, emoji=False, soft_wrap=True)

Settings = Annotated[
    list[str] | None,
    typer.Option(
        "--set", metavar="NAME=VALUE", help="Change a parameter, an initial state or t_end."
    ),
]
Timeout = Annotated[int, typer.Option(min=1, metavar="SECONDS", help="The time for each cell.")]
Infected = Annotated[str | None, typer.Option(metavar="E,I", help="Infected states.")]
ScenarioOption = Annotated[
    str | None, typer.Option(metavar="NAME|FILE", help="The numbers to use.")
]


@app.command()
def reproduce(
    papers: Annotated[list[str] | None, typer.Argument(help="Notebooks; all by default.")] = None,
    update: Annotated[bool, typer.Option("--update", help="Store fresh outputs instead.")] = False,
    timeout: Timeout = CELL_SECONDS,
) -> None:
    """Run every scenario, compare the stored outputs, and write build/ with its site."""
    project = Project.find()
    names = list(dict.fromkeys(map(project.known, papers or project.names)))
    from hepnb.workflow import reproduce as work

    if update:
        work.update(project, names, timeout, console)
    else:
        work.reproduce(project, names, timeout, console)


@app.command()
def run(
    paper: str,
    scenario: ScenarioOption = None,
    settings: Settings = None,
    timeout: Timeout = CELL_SECONDS,
) -> None:
    """Run one scenario of a paper, into build/PAPER/runs/."""
    project = Project.find()
    if not project.model(project.known(paper)).exists():
        raise InputError(f"{paper} has no model, so no scenarios. Use 'hepnb reproduce {paper}'.")
    from hepnb.workflow.reproduce import run_scenario

    run_scenario(project, paper, scenario, settings or [], timeout, console)


@app.command()
def check(
    model: Annotated[Path, typer.Argument(help="A model's name, or a YAML or SBML file.")],
    scenario: ScenarioOption = None,
    settings: Settings = None,
    infected: Infected = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON.")] = False,
) -> None:
    """Find R₀, equilibria and stability, and test the results under `printed`."""
    loaded = load_model(_model_file(model))
    if infected is not None:
        states = read_infected(loaded, Node(infected, "--infected"))
        split = loaded.new_infections if set(loaded.new_infections) <= set(states) else {}
        loaded = replace(loaded, infected=states, new_infections=split)
    changes = read_settings(loaded, settings or [])
    numbers = load_changed(loaded, scenario_path(loaded, scenario), changes, allow_missing=True)
    from hepnb.audit.check import check as check_scenario
    from hepnb.views.report import write_report
    from hepnb.views.text_or_markdown import TextWriter

    report = check_scenario(numbers, progress=_progress_on_stderr())
    if as_json:
        print(json.dumps(report.as_json(), indent=1))
    else:
        writer = TextWriter()
        write_report(writer, report)
        console.print(writer.text)
    if report.failed or any(claim.verdict != "reproduced" for claim in report.claims):
        raise typer.Exit(1)


@app.command()
def new(
    name: str,
    source: Annotated[
        Path | None, typer.Option("--from", metavar="FILE", help="A model file, YAML or SBML.")
    ] = None,
    infected: Infected = None,
) -> None:
    """Make a model, a scenario and a worked notebook for a paper of your own."""
    from hepnb.workflow import scaffold

    project = Project.find()
    written = [*scaffold.new(project, name, source, infected), project.stored(name)]
    from hepnb.workflow.reproduce import update

    try:
        update(project, [name], CELL_SECONDS, console)
    except RunError as error:
        scaffold.remove(written)
        cause = str(error).rpartition("\n")[0] or error  # The last line is about deleted files.
        raise RunError(f"{cause}\nThe notebook did not run, so nothing was written.") from None
    except BaseException:
        scaffold.remove(written)
        raise
    console.print("\n".join(f"Wrote {path.relative_to(project.root)}" for path in written))
    if not load_model(project.model(name)).infected:
        console.print(
            f"For R₀, add a line such as 'infected: [E, I]' to the model, "
            f"then run 'hepnb reproduce --update {name}'."
        )


@app.command()
def convert(
    source: Annotated[Path, typer.Argument(metavar="IN")],
    target: Annotated[Path, typer.Argument(metavar="OUT")],
    scenario: ScenarioOption = None,
) -> None:
    """Convert a model between YAML (.yaml) and SBML (.xml)."""
    from hepnb.files.converting import convert_model

    model = load_model(_model_file(source))
    convert_model(model, scenario_path(model, scenario), target)
    console.print(f"Wrote {target}")


@app.command()
def init(folder: Annotated[Path, typer.Argument(metavar="DIR")]) -> None:
    """Write the notebooks, models and parameters into a folder."""
    from hepnb.workflow import scaffold

    scaffold.init(folder)
    console.print(f"Wrote {folder}. Change into it, then run 'hepnb reproduce' or 'jupyter lab'.")


def _progress_on_stderr() -> Callable[[str], None]:
    """A function that shows each stage's name, once the work has taken a noticeable time."""
    start = time.monotonic()

    def show(stage: str) -> None:
        if time.monotonic() - start > QUIET_SECONDS:
            print(f"{stage}…", file=sys.stderr)

    return show


def _model_file(choice: Path) -> Path:
    """The file that a command line means by a model's name or path."""
    if choice.is_file() or choice.suffix in MODEL_SUFFIXES or len(choice.parts) != 1:
        return choice
    models = Project.find_or_bundled().models
    return models[one_of(models, "model")(choice.name)]


def main() -> None:
    """Run the command, and turn an error into a short message and an exit code."""
    gc.set_threshold(100_000)  # Importing SciPy makes many objects and little garbage.
    sys.modules.setdefault(SLOW_IMPORT, None)  # type: ignore[arg-type]
    # ipykernel 6 would load the debugger, which prints a warning and is of no use to a command.
    sys.modules.setdefault("debugpy", None)  # type: ignore[arg-type]
    # Before SciPy 1.17, LSODA prints warnings without Python. They go to stderr, not into the JSON.
    sys.stdout = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)
    for stream in (sys.stdout, sys.stderr):  # a Windows pipe has no R₀ in its code page
        stream.reconfigure(encoding="utf-8", errors="replace")  # type: ignore[union-attr]
    try:
        app()
    except (InputError, SolveError, RunError, OSError) as error:
        print(error, file=sys.stderr)
        sys.exit(2 if isinstance(error, InputError) else 1)
    finally:
        gc.freeze()  # Otherwise Python would collect garbage once more before it exits.
