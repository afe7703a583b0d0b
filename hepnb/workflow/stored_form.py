"""The one form in which a notebook is stored, whoever saves it, so that git sees only real changes.

The Jupyter server loads this file too, so it imports nothing else of hepnb.
"""

import copy
import hashlib
import json
from typing import Any

import nbformat
from nbformat import NotebookNode

KERNEL = {"display_name": "Python 3", "language": "python", "name": "python3"}
WIDGET = "application/vnd.jupyter.widget-view+json"
LARGEST_EXACT_INTEGER = 2**53  # in a double

# Raise this when hepnb draws or words its outputs differently. `reproduce` then tells the owners
# of older notebooks which differences are only of look. Commit 4ed4c0b stored none, which is 1.
LOOK = 3

# Timings and widget state, which the tools that run a notebook leave behind.
RUN_METADATA = ("execution", "ExecuteTime", "papermill", "widgets")


def fingerprint(notebook: NotebookNode) -> str:
    """A hash of what the two files of a pair must have in common."""
    cells = [(cell.cell_type, cell.source.strip(), tags(cell)) for cell in notebook.cells]
    return hashlib.sha256(json.dumps(cells).encode()).hexdigest()[:16]


def tags(cell: NotebookNode) -> list[str]:
    return cell.metadata.get("tags", [])


def stamp(notebook: NotebookNode) -> None:
    """Record that this version of hepnb made the outputs from these sources."""
    notebook.metadata.hepnb = {"sources": fingerprint(notebook), "look": LOOK}


def has_earlier_look(notebook: NotebookNode) -> bool:
    """Did an earlier version of hepnb store the outputs?"""
    return "hepnb" in notebook.metadata and notebook.metadata.hepnb.get("look", 1) < LOOK


def normalised(notebook: NotebookNode) -> NotebookNode:
    """A copy without what changes from run to run: ids, counts, timings, widgets and versions."""
    notebook = copy.deepcopy(notebook)
    count = 0
    for index, cell in enumerate(notebook.cells):
        cell.id = f"cell-{index}"
        _normalise_cell_metadata(cell)
        if cell.get("execution_count"):
            count += 1
            cell.execution_count = count
        for output in cell.get("outputs", ()):
            output.get("data", {}).pop(WIDGET, None)
            output.update(_as_a_browser_writes(output))
            if output.output_type == "execute_result":
                output.execution_count = count
    notebook.nbformat_minor = 5  # the first with cell ids
    _normalise_metadata(notebook.metadata)
    return notebook


def as_text(notebook: NotebookNode) -> str:
    return nbformat.writes(normalised(notebook)) + "\n"


def _as_a_browser_writes(value: Any) -> Any:
    """JavaScript has one kind of number, so a 2.0 that passes through JupyterLab returns as 2."""
    if isinstance(value, dict):
        return {key: _as_a_browser_writes(part) for key, part in value.items()}
    if isinstance(value, list):
        return [_as_a_browser_writes(part) for part in value]
    if isinstance(value, float) and value.is_integer() and abs(value) < LARGEST_EXACT_INTEGER:
        return int(value)
    return value


def _normalise_cell_metadata(cell: NotebookNode) -> None:
    for key in RUN_METADATA:
        cell.metadata.pop(key, None)
    if not tags(cell):
        cell.metadata.pop("tags", None)
    if "solution" in tags(cell):
        cell.metadata.jupyter = {"source_hidden": True}
        if cell.cell_type == "code":
            cell.metadata.jupyter.outputs_hidden = True
            cell.metadata.collapsed = True  # JupyterLab keeps the two in step


def _normalise_metadata(metadata: NotebookNode) -> None:
    for key in RUN_METADATA:
        metadata.pop(key, None)
    if metadata.get("kernelspec", KERNEL).get("name") == KERNEL["name"]:
        metadata.kernelspec = KERNEL
    metadata.language_info = {"name": "python", "pygments_lexer": "ipython3"}
    metadata.get("jupytext", {}).pop("text_representation", None)
