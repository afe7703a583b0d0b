"""The one form in which a notebook is stored, whoever saves it, so that git sees only real changes.

The Jupyter server loads this file too, so it imports nothing else of hepnb.
"""

import copy
import hashlib
import json

import nbformat
from nbformat import NotebookNode

KERNEL = {"display_name": "Python 3", "language": "python", "name": "python3"}
WIDGET = "application/vnd.jupyter.widget-view+json"

# A float holds every whole number below this one exactly. A larger one is never written as an int.
LARGEST_EXACT_INTEGER = 2**53

# Raise this when hepnb draws or words its outputs differently. `reproduce` then tells the owners of
# older notebooks which differences are only in presentation. A notebook stores the number under the
# key "look". Commit 4ed4c0b stored none, which counts as 1.
PRESENTATION_VERSION = 3

# Timings and widget state, which the tools that run a notebook leave behind.
RUN_METADATA = ("execution", "ExecuteTime", "papermill", "widgets")


def fingerprint(notebook: NotebookNode) -> str:
    """A hash of what the two files of a pair must have in common."""
    cells = [(cell.cell_type, cell.source.strip(), tags(cell)) for cell in notebook.cells]
    return hashlib.sha256(json.dumps(cells).encode()).hexdigest()[:16]


def tags(cell: NotebookNode) -> list[str]:
    """A cell's tags, such as "parameters" or "solution"."""
    return cell.metadata.get("tags", [])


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
            output.update(json.loads(json.dumps(output), parse_float=_as_a_browser_writes))
            if output.output_type == "execute_result":
                output.execution_count = count
    notebook.nbformat_minor = 5  # the first with cell ids
    _normalise_metadata(notebook.metadata)
    return notebook


def notebook_text(notebook: NotebookNode) -> str:
    """The content of the .ipynb file."""
    return nbformat.writes(normalised(notebook)) + "\n"


def _as_a_browser_writes(numeral: str) -> float:
    """JavaScript has one kind of number, so a 2.0 that passes through JupyterLab returns as 2."""
    number = float(numeral)
    return int(number) if number.is_integer() and abs(number) < LARGEST_EXACT_INTEGER else number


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
