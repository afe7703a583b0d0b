"""Rearrange a notebook to read as a paper: its summary first, and the code folded away."""

import itertools
import re
from collections.abc import Iterable, Iterator
from typing import Any
from urllib.parse import quote

from nbformat import NotebookNode

from hepnb.notebook.project import EXPLORER_MIME_TYPE, claims_in
from hepnb.views.explorer.data_for_scripts import SCRIPTS, STYLES, script
from hepnb.workflow.notebook_normalisation import normalised, tags
from hepnb.workflow.site.findings_page import findings_box, page_title

# These are MyST's tags, which leave out a whole cell or only its code.
CELL_REMOVED = {"remove-cell", "remove_cell"}
INPUT_REMOVED = {"remove-input", "remove_input"}
# JupyterLab's anchor of a heading has capital letters, and the site's has none.
NOTEBOOK_ANCHOR = re.compile(r"(\]\((?:[\w-]+\.ipynb)?#)([A-Z][\w-]*\))")

# An introduction of fewer characters, such as a citation, goes above the findings. A longer one
# would push them off the first screen, so it goes below them.
SHORT_INTRODUCTION = 700


def notebook_page(notebook: NotebookNode, name: str) -> NotebookNode:
    """The notebook that Sphinx is given in place of this one."""
    page = normalised(notebook)
    cells = _with_opening(page, name)
    for cell in cells:
        if cell.cell_type == "markdown":  # the findings page exists only on the site
            link = "See [all findings](findings.md)."
            cell.source = cell.source.replace("<!-- findings -->", link)
            cell.source = cell.source.replace("](../docs/", "](manual.")
            cell.source = NOTEBOOK_ANCHOR.sub(lambda link: link[1] + link[2].lower(), cell.source)
        elif name == "index":
            cell.metadata["tags"] = ["remove-input"]

    page.cells = []
    if any(map(_has_explorer, cells)):
        page.cells.append(_markdown(libraries()))
    for is_solution, group in itertools.groupby(cells, lambda cell: "solution" in tags(cell)):
        if is_solution:
            page.cells += _folded("solution", "Solution", _with_code_folded(group))
        else:
            page.cells += _with_code_folded(group)
    for number, cell in enumerate(page.cells):
        cell.id = f"cell-{number}"
    return page


def _with_opening(notebook: NotebookNode, name: str) -> list[NotebookNode]:
    """The cells that the site shows, with a title, the download link and the findings."""
    title, introduction, rest = f"# {name}", "", notebook.cells
    if page_title(notebook):
        title, _, introduction = notebook.cells[0].source.partition("\n")
        rest = notebook.cells[1:]
    rest = [cell for cell in rest if CELL_REMOVED.isdisjoint(tags(cell))]
    findings = findings_box(claims_in(notebook))
    if findings and any("summary" in tags(cell) for cell in rest):
        # The summary has told the reader what was found, so the sliders can come first.
        rest.insert(_after_explorer(rest), _markdown(f"## What we found\n\n{findings}"))
        findings = ""
    tools = (
        f'<p class="tools"><a href="notebooks/{quote(name)}.ipynb" download>Download this notebook'
        '</a> <label hidden><input type="checkbox" class="all-code"> Show all code</label></p>'
    )
    if len(introduction) < SHORT_INTRODUCTION and "\n#" not in introduction:
        parts = [title, tools, introduction, findings]
    else:
        parts = [title, tools, findings, introduction]
    return [*map(_markdown, parts), *rest]


def _after_explorer(cells: list[NotebookNode]) -> int:
    """The place of the first section that follows the explorer, or the summary if there is none."""
    first = next((i for i, cell in enumerate(cells) if _has_explorer(cell)), 0)
    for place, cell in enumerate(cells):
        if place >= first and cell.cell_type == "markdown" and cell.source.startswith("## "):
            return place
    return len(cells)


def _with_code_folded(cells: Iterable[NotebookNode]) -> Iterator[NotebookNode]:
    """Code that shows nothing joins the next cell's, so that there is one fold for each result."""
    sources = []
    for cell in cells:
        folds = cell.cell_type == "code" and "show-code" not in tags(cell)
        if folds and cell.source.strip() and INPUT_REMOVED.isdisjoint(tags(cell)):
            sources.append(cell.source)
        if folds and not cell.outputs:
            continue
        yield from _code_fold(sources)
        sources = []
        if folds:
            yield from _outputs(cell)
        else:
            yield cell
    yield from _code_fold(sources)


def _code_fold(sources: list[str]) -> list[NotebookNode]:
    if not sources:
        return []
    code = "\n\n".join(sources)
    fence = "```" + max(re.findall("`+", code), key=len, default="")
    return _folded("code", "code", [_markdown(f"{fence}python\n{code}\n{fence}")])


def _folded(kind: str, label: str, cells: Iterable[NotebookNode]) -> list[NotebookNode]:
    opening = f'<details class="{kind}"><summary>{label}</summary>'
    return [_markdown(opening), *cells, _markdown("</details>")]


def _outputs(cell: NotebookNode) -> Iterator[NotebookNode]:
    """A cell's outputs, with live sliders around an explorer's still picture."""
    for output in cell.outputs:
        data = _explorer_data(output)
        if data:
            before, after = around_still(data)
            yield from [_markdown(before), _cell_of_one_output(cell, output), _markdown(after)]
        else:
            yield _cell_of_one_output(cell, output)


def _has_explorer(cell: NotebookNode) -> bool:
    return any(map(_explorer_data, cell.get("outputs", ())))


def _explorer_data(output: NotebookNode) -> dict[str, Any] | None:
    """The explorer's data, unless c32b2ff stored them in its older form."""
    data = output.get("data", {}).get(EXPLORER_MIME_TYPE, {})
    return data if "codes" in data else None


def libraries() -> str:
    """What a page with sliders loads, once. These are no modules, which file:// would refuse."""
    lines = [f'<link rel="stylesheet" href="_static/{path}">' for path in STYLES]
    lines += [f'<script src="_static/{path}"></script>' for path in SCRIPTS]
    return "\n".join(lines)


def around_still(data: dict[str, Any]) -> tuple[str, str]:
    """The HTML before and after the still picture, which puts the explorer in its place."""
    call = script(data, "document.currentScript.parentElement")
    return '<div class="what-if mathjax_ignore">', f"<script>{call}</script></div>"


def _cell_of_one_output(cell: NotebookNode, output: NotebookNode) -> NotebookNode:
    """One output as a cell without code, since MyST takes a picture's alt text from its cell."""
    picture = output.get("metadata", {}).get("image/png", {})
    metadata = {
        "tags": sorted({*tags(cell), "remove-input"}),
        "mystnb": {"image": {"alt": picture.get("alt", "A figure.")}},
    }
    return NotebookNode(cell, outputs=[output], metadata=metadata)


def _markdown(source: str) -> NotebookNode:
    """A Markdown cell. nbformat's own maker checks each against its schema, which is slow."""
    return NotebookNode(cell_type="markdown", source=source, metadata=NotebookNode())
