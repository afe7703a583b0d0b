"""Write the findings: at the top of each paper's page, and all together on a page of their own."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from urllib.parse import quote

from nbformat import NotebookNode

from hepnb.notebook.project import claims_in
from hepnb.views.findings import by_cause, findings
from hepnb.views.markdown import Record, badge, literal, paragraphs

FINDINGS_INTRODUCTION = """\
# Findings

For each paper: whether its conclusion stands, and every result that is not simply reproduced,
grouped by cause. Each place links to its evidence. The page of each paper explains its symbols
and examples. The authors have not reviewed these findings."""


def findings_box(records: Sequence[Record]) -> str:
    """What a paper's page starts with, as Markdown. A notebook with no claims has none."""
    if not records:
        return ""
    return paragraphs('<aside class="findings">', findings(records), "</aside>")


def findings_page(notebooks: Mapping[str, NotebookNode]) -> str:
    """The page, as Markdown."""
    parts = [FINDINGS_INTRODUCTION]
    for name, notebook in notebooks.items():
        if records := claims_in(notebook):
            parts.append(f"## {page_title(notebook) or literal(name)}")
            parts.append(findings(records, partial(_address, name)))
            parts += _details(name, records)
    return paragraphs(*parts) + "\n"


def page_title(notebook: NotebookNode) -> str:
    """The heading that a notebook starts with, if it does."""
    for cell in notebook.cells[:1]:
        if cell.cell_type == "markdown" and cell.source.startswith("# "):
            return cell.source.partition("\n")[0].removeprefix("# ")
    return ""


def _details(name: str, records: Sequence[Record]) -> Iterator[str]:
    """Every claim behind the findings, in one collapsed block, with a line between two causes."""
    groups = by_cause(records)
    if not groups:
        return
    yield '<details class="claims"><summary>What is printed, and what we find</summary>'
    for group in groups:
        yield "<hr>"
        for record in group:
            place = f'<a href="{_address(name, record)}">{record["where"]}</a>'
            yield f"**{place}** {badge(record['verdict'])} {record['statement']}"
            yield paragraphs(record["detail"], record["note"])
    yield "</details>"


def _address(name: str, record: Record) -> str:
    return f"{quote(name)}.html#{record['id']}"
