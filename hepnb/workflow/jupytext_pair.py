"""Read and write a notebook's two files: NAME.py is the source, and NAME.ipynb adds the outputs.

Building goes one way, from the .py. jupytext's own sync goes by modification time, which a fresh
clone makes meaningless.
"""

import os
import re

import jupytext
import nbformat
from jupytext.combine import combine_inputs_with_outputs
from jupytext.config import JupytextConfiguration, find_jupytext_configuration_file
from nbformat import NotebookNode

from hepnb.files.text_files import read_text, write_file
from hepnb.modelling.errors import InputError
from hepnb.notebook.project import Project
from hepnb.workflow.notebook_normalisation import (
    PRESENTATION_VERSION,
    fingerprint,
    normalised,
    notebook_text,
)

# A larger source is refused, since it is no notebook. Our longest is two hundred times smaller.
MOST_SOURCE_BYTES = 10_000_000

# A message quotes this many characters of a cell's first line, which is enough to find the cell.
QUOTED_LENGTH = 50

# How the reader calls `hepnb reproduce`. reproduce.sh sets it, since it puts no hepnb on the path.
REPRODUCE_COMMAND = os.environ.get("HEPNB_REPRODUCE", "hepnb reproduce")

# Whether a cell is folded is kept in the .ipynb alone. The header of a .py holds neither these
# settings nor the version of jupytext.
JUPYTEXT_SETTINGS = {
    "cell_metadata_filter": "-jupyter",
    "notebook_metadata_filter": "-jupytext.text_representation,"
    "-jupytext.cell_metadata_filter,-jupytext.notebook_metadata_filter",
}


def read_source(project: Project, name: str) -> NotebookNode:
    """The .py, as a notebook with no outputs."""
    text = read_text(project.source(name), MOST_SOURCE_BYTES)
    try:
        settings = JupytextConfiguration(**JUPYTEXT_SETTINGS)
        return normalised(jupytext.reads(text, "py:percent", config=settings))
    except Exception as error:  # jupytext passes on what YAML, JSON or nbformat raise
        cause = str(error).partition("\n")[0]
        raise InputError(f"{project.source(name)}: jupytext cannot read this ({cause}).") from None


def read_stored(project: Project, name: str) -> NotebookNode:
    """The .ipynb, with its stored outputs."""
    content = project.stored(name).read_bytes()
    try:
        return nbformat.reads(content, as_version=4)
    except Exception:  # nbformat has no one error for a broken file
        raise InputError(
            f"{project.stored(name)}: this is not a valid notebook. Restore it, or delete it and "
            f"run '{REPRODUCE_COMMAND} --update {name}'."
        ) from None


def read_without_outputs(project: Project, name: str) -> NotebookNode:
    """The source with no outputs, but with what only the .ipynb holds, such as pasted pictures."""
    notebook = read_source(project, name)
    if project.stored(name).exists():
        notebook = combine_inputs_with_outputs(notebook, read_stored(project, name))
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs = []
            cell.execution_count = None
    return normalised(notebook)


def store(project: Project, name: str, notebook: NotebookNode) -> None:
    """Write the .ipynb, and the settings under which JupyterLab opens it as it was stored."""
    notebook.metadata.hepnb = {"sources": fingerprint(notebook), "look": PRESENTATION_VERSION}
    notebook.metadata.jupytext.setdefault("formats", "ipynb,py:percent")
    write_file(project.stored(name), notebook_text(notebook))
    folder = project.stored(name).parent
    if not find_jupytext_configuration_file(str(folder)):
        lines = [f'{key} = "{value}"\n' for key, value in JUPYTEXT_SETTINGS.items()]
        remark = "# With these, saving a notebook in JupyterLab adds nothing to its .py.\n"
        write_file(folder / "jupytext.toml", "".join([remark, *lines]))


def why_not_to_overwrite(project: Project, name: str) -> str | None:
    """A message if the .ipynb holds an edit that the .py lacks."""
    if not project.stored(name).exists():
        return None
    stored = read_stored(project, name)
    as_built = stored.metadata.get("hepnb", {}).get("sources")
    if fingerprint(stored) in (as_built, fingerprint(read_source(project, name))):
        return None
    return (
        f"notebooks/{name}.ipynb has an edit that {name}.py lacks, so it is left alone. Keep it "
        f"with 'jupytext --to py:percent notebooks/{name}.ipynb', or delete the .ipynb to drop it."
    )


def why_not_comparable(project: Project, name: str) -> str | None:
    """A message if nbval would pass this notebook without comparing all of it."""
    remedy = f"Run '{REPRODUCE_COMMAND} --update {name}'."
    if not project.stored(name).exists():
        return f"notebooks/{name}.ipynb is missing. {remedy}"
    stored = read_stored(project, name)
    if fingerprint(stored) != fingerprint(read_source(project, name)):
        out_of_step = f"notebooks/{name}.py and {name}.ipynb are out of step. {remedy}"
        return why_not_to_overwrite(project, name) or out_of_step
    for index, cell in enumerate(stored.cells):
        if cell.cell_type == "code" and cell.source.strip() and cell.execution_count is None:
            place = describe_cell(stored, index)
            return f"notebooks/{name}.ipynb, {place}: no stored output. {remedy}"
    return None


def cell_number(notebook: NotebookNode, index: int) -> int:
    """The number that JupyterLab shows beside a code cell after Run All."""
    code = [cell for cell in notebook.cells[: index + 1] if cell.cell_type == "code"]
    return sum(bool(cell.source.strip()) for cell in code)


def describe_cell(notebook: NotebookNode, index: int) -> str:
    """A code cell by its section, its number and how it starts."""
    start = notebook.cells[index].source.strip().partition("\n")[0]
    if len(start) > QUOTED_LENGTH:
        start = f"{start[:QUOTED_LENGTH]}…"
    cell = f"cell {cell_number(notebook, index)} ({start})"
    headings = []
    for above in notebook.cells[:index]:
        if above.cell_type == "markdown":
            prose = re.sub(r"```.*?```", "", above.source, flags=re.DOTALL)
            headings += re.findall(r"^#+ +(.+)", prose, re.MULTILINE)
    return f'section "{headings[-1].strip()}", {cell}' if headings else cell
