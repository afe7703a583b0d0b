"""Say how a notebook's fresh outputs differ from its stored ones."""

import difflib
import os
import textwrap
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from nbformat import NotebookNode

from hepnb.notebook.project import claims_in
from hepnb.workflow.compare_old_outputs import shows_the_same_results, visible_text
from hepnb.workflow.jupytext_pair import cell_number, describe_cell
from hepnb.workflow.notebook_normalisation import PRESENTATION_VERSION

# These limits keep a report within one screen. It shows so many cells, so many claims, so many
# lines of each side of a difference, and so many characters of a line.
MOST_CHANGED_CELLS = 3
MOST_CHANGED_CLAIMS = 5
MOST_CHANGED_LINES = 2
EXCERPT_LENGTH = 88

# An excerpt starts this many characters before the first that differs, so that it has a context.
CONTEXT_LENGTH = 30


def describe_changes(
    name: str, stored: NotebookNode, fresh: NotebookNode, changed: Sequence[int]
) -> tuple[str, bool]:
    """A report on the cells that nbval found changed, and whether only presentation changed."""
    claims = changed_claims(stored, fresh)
    restyled = []
    if "hepnb" in stored.metadata and stored.metadata.hepnb.get("look", 1) < PRESENTATION_VERSION:
        restyled = [i for i in changed if shows_the_same_results(stored.cells[i], fresh.cells[i])]
    real = [index for index in changed if index not in restyled]
    if not real and not claims:
        return (
            f"notebooks/{name}.ipynb was stored by an earlier hepnb, and only looks different now, "
            f"in {_cells(stored, restyled)}. Its verdicts and numbers are the same.",
            True,
        )

    parts = []
    for index in real[:MOST_CHANGED_CELLS]:
        parts.append(f"notebooks/{name}.ipynb, {describe_cell(stored, index)}: the output changed.")
        parts.append(indented(_difference(stored.cells[index], fresh.cells[index])))
    if real[MOST_CHANGED_CELLS:]:
        parts.append(f"It changed in {_cells(stored, real[MOST_CHANGED_CELLS:])} too.")
    if claims:
        lines = [_excerpt(line, "") for line in claims[:MOST_CHANGED_CLAIMS]]
        if len(claims) > len(lines):
            lines.append(f"and {len(claims) - len(lines)} more")
        parts += [f"Claims that changed in {name}:", indented(lines)]
    if restyled:
        parts.append(
            f"An earlier hepnb stored {name}.ipynb, so the layout has changed too, "
            f"in {_cells(stored, restyled)}."
        )
    return "\n".join(parts), False


def changed_claims(stored: NotebookNode, fresh: NotebookNode) -> list[str]:
    """A line for each claim that was added or removed, or has another verdict or number."""
    before = {claim["id"]: claim for claim in claims_in(stored)}
    now = {claim["id"]: claim for claim in claims_in(fresh)}
    verdicts, values = [], []
    for key in before | now:
        old, new = before.get(key), now.get(key)
        if old is None:
            verdicts.append(f"{key}: new, {now[key]['verdict']}")
        elif new is None:
            verdicts.append(f"{key}: gone, was {old['verdict']}")
        elif old["verdict"] != new["verdict"]:
            verdicts.append(f"{key}: {old['verdict']} → {new['verdict']}")
        elif old["printed"] != new["printed"]:
            values.append(f"{key}: printed {old['printed']} → {new['printed']}")
        elif old["computed"] != new["computed"] and not _is_proved_formula(new):
            values.append(f"{key}: computed {old['computed']} → {new['computed']}")
    return [*verdicts, *values]


def indented(lines: Iterable[str]) -> str:
    """The lines as one indented block of a message."""
    return textwrap.indent("\n".join(lines), "    ")


def _is_proved_formula(claim: Mapping[str, Any]) -> bool:
    """If so, what was computed equals what is printed or corrected, however it is spelt."""
    is_formula = claim["printed"] != claim["statement"] and claim["evidence"] == "exact"
    return is_formula and claim["verdict"] in ("reproduced", "corrected")


def _cells(notebook: NotebookNode, indices: Sequence[int]) -> str:
    numbers = ", ".join(str(cell_number(notebook, index)) for index in indices)
    return f"cell {numbers}" if len(indices) == 1 else f"cells {numbers}"


def _lines(cell: NotebookNode) -> list[str]:
    text = "\n".join(map(visible_text, cell.outputs))
    return [line.strip() for line in text.splitlines() if line.strip()]


def _difference(stored: NotebookNode, fresh: NotebookNode) -> list[str]:
    """The first lines that differ, cut to the place where they do."""
    old, new = _lines(stored), _lines(fresh)
    matcher = difflib.SequenceMatcher(None, old, new, autojunk=False)
    for kind, old_start, old_end, new_start, new_end in matcher.get_opcodes():
        if kind == "equal":
            continue
        removed = old[old_start:old_end][:MOST_CHANGED_LINES] or ["(nothing)"]
        added = new[new_start:new_end][:MOST_CHANGED_LINES] or ["(nothing)"]
        lines = [f"stored: {_excerpt(line, added[0])}" for line in removed]
        return lines + [f"now:    {_excerpt(line, removed[0])}" for line in added]
    return ["The visible text is the same. Its spacing, or the data attached to it, is not."]


def _excerpt(line: str, other: str) -> str:
    if len(line) > EXCERPT_LENGTH:
        start = len(os.path.commonprefix([line, other])) - CONTEXT_LENGTH
        if start > 0:
            line = f"…{line[start:]}"
    return line if len(line) <= EXCERPT_LENGTH else f"{line[:EXCERPT_LENGTH]}…"
