"""Turn a scenario file and `--set` into the name of a run and its parameters for papermill."""

import hashlib
import re
from pathlib import Path
from typing import Any

from nbformat import NotebookNode

from hepnb.files.loading import load_changed, load_model, read_settings
from hepnb.files.yaml_tree import read_yaml
from hepnb.modelling.file_entry import Node
from hepnb.modelling.model import Model
from hepnb.modelling.scenario import missing_values_error
from hepnb.notebook.project import Project
from hepnb.workflow.notebook_normalisation import tags

# A run's name is that of a folder, and a whole path on Windows has at most 260 characters.
LONGEST_RUN_NAME = 80

# A name that is cut ends in this many digits of its hash, so that two such names still differ.
HASH_LENGTH = 8


def plan_all(project: Project, name: str) -> dict[str, dict[str, Any]]:
    """The parameters of each scenario in parameters/NAME/, except while the paper has no table."""
    files = project.scenarios(name).values()
    if not files:
        return {}
    model, plans = load_model(project.model(name)), []
    for file in files:
        missing = _missing(model, file)
        if not missing or missing != _missing(model, None):
            plans.append(plan(project, model, file, []))
    return dict(plans)


def _missing(model: Model, path: Path | None) -> list[str]:
    return load_changed(model, path, Node(None, ""), allow_missing=True).missing


def plan(
    project: Project, model: Model, path: Path | None, settings: list[str]
) -> tuple[str, dict[str, Any]]:
    """A run's name and parameters. Bad input is refused here, before any kernel starts."""
    scenario = load_changed(model, path, read_settings(model, settings))
    if scenario.missing:
        raise missing_values_error(scenario.model, scenario.missing)
    parameters = scenario.as_parameters()
    if path is None:
        return _run_name("default", settings), parameters

    published = project.scenarios(model.path.stem)
    is_published = path.resolve() in map(Path.resolve, published.values())
    # The notebook draws the run in front of the scenario that it starts from.
    parent = read_yaml(path)[0].entries().get("scenario")
    if is_published and settings:
        parameters["scenario"] = path.stem
    elif parent and parent.text() in published:
        parameters["scenario"] = parent.text()

    name = path.stem
    if name in published and not is_published:  # A published run is never overwritten.
        name += "-file"
    return _run_name(name, settings), parameters


def default_scenario(source: NotebookNode) -> str | None:
    """The scenario that a notebook's `parameters` cell names."""
    for cell in source.cells:
        if "parameters" in tags(cell):
            found = re.search(r"""^scenario\s*=\s*["'](.+?)["']""", cell.source, re.MULTILINE)
            return found[1] if found else None
    return None


def _run_name(scenario: str, settings: list[str]) -> str:
    parts = [re.sub(r"[^\w.+=-]", "_", setting.replace(" ", "")) for setting in settings]
    name = "-".join([scenario, *parts])
    if len(name) <= LONGEST_RUN_NAME:
        return name
    digest = hashlib.sha256(name.encode()).hexdigest()[:HASH_LENGTH]
    return f"{name[: LONGEST_RUN_NAME - HASH_LENGTH - 2]}-{digest}"
