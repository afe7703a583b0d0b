"""Write the site's source pages, and have Sphinx turn them into HTML."""

import json
import os
import re
import subprocess
import sys
from collections.abc import Mapping
from pathlib import Path

from nbformat import NotebookNode, v4

from hepnb.files.text_files import write_file
from hepnb.notebook.project import SLOW_IMPORT, Project, RunError
from hepnb.workflow.jupytext_pair import read_stored
from hepnb.workflow.notebook_normalisation import notebook_text
from hepnb.workflow.site.findings_page import findings_page
from hepnb.workflow.site.notebook_page import notebook_page

THEME = Path(__file__).with_name("theme")

# A failed build shows this many characters of Sphinx's messages, which is about one screen.
REPORT_LENGTH = 2000

# This is the first cell of a downloaded notebook.
INSTALLATION_NOTE = (
    "> This notebook needs hepnb, which is not on PyPI. In Google Colab, upload a ZIP file of its "
    "source as `hepnb.zip`, and run `%pip install ./hepnb.zip` in a new cell."
)

# Sphinx frees little before it exits, so collecting garbage would only cost time.
RUN_SPHINX = f"""\
import atexit, gc, sys
gc.disable()
atexit.register(gc.freeze)
sys.modules["{SLOW_IMPORT}"] = None
import sphinx.__main__
"""


def build_site(project: Project, fresh: Mapping[str, NotebookNode], folder: Path) -> None:
    """Write folder/html. Notebooks that were not just run appear with their stored outputs."""
    notebooks = {}
    for name in project.names:
        if name in fresh:
            notebooks[name] = fresh[name]
        elif project.stored(name).exists():
            notebooks[name] = read_stored(project, name)
    front = notebooks.pop("index", v4.new_notebook(cells=[v4.new_markdown_cell("# hepnb")]))
    notebooks = _in_reading_order(notebooks, front)

    source = folder / "source"
    for name, notebook in {**notebooks, "index": front}.items():
        download = NotebookNode(
            notebook, cells=[v4.new_markdown_cell(INSTALLATION_NOTE), *notebook.cells]
        )
        write_file(folder / "html" / "notebooks" / f"{name}.ipynb", notebook_text(download))
        page = notebook_page(notebook, name)
        if name == "index":
            # theme/conf.py writes the API page.
            contents = "\n".join(["findings", *notebooks, "python-api"])
            page.cells.append(v4.new_markdown_cell(f"```{{toctree}}\n:hidden:\n\n{contents}\n```"))
        write_file(source / f"{name}.ipynb", json.dumps(page))
    write_file(source / "findings.md", findings_page(notebooks))
    _run_sphinx(source, folder)


def _in_reading_order(
    notebooks: Mapping[str, NotebookNode], front: NotebookNode
) -> dict[str, NotebookNode]:
    """First those that the front page links to, in its order, and then the rest."""
    prose = "".join(cell.source for cell in front.cells if cell.cell_type == "markdown")
    linked = [name for name in re.findall(r"\((\w+)\.ipynb\)", prose) if name in notebooks]
    return {name: notebooks[name] for name in (*linked, *notebooks)}


def _run_sphinx(source: Path, folder: Path) -> None:
    options = ["--quiet", "--fail-on-warning", "--conf-dir", str(THEME)]
    folders = ["--doctree-dir", str(folder / "doctrees"), str(source), str(folder / "html")]
    result = subprocess.run(
        [sys.executable, "-P", "-c", RUN_SPHINX, *options, *folders],
        env=os.environ | {"SOURCE_DATE_EPOCH": "0", "PYTHONUTF8": "1", "NO_COLOR": "1"},
        capture_output=True,
        encoding="utf-8",
        errors="replace",
    )
    if result.returncode:
        report = (result.stderr or result.stdout).replace(str(source), "notebooks").strip()
        raise RunError(
            "The site did not build, and a warning counts as a failure:\n" + report[-REPORT_LENGTH:]
        )
