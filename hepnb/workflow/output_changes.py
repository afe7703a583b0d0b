"""Say how a notebook's fresh outputs differ from its stored ones: in a result, or only in look."""

import difflib
import os
import textwrap
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from nbformat import NotebookNode

from hepnb.notebook.project import claims_in
from hepnb.workflow import pairs
from hepnb.workflow.presentation_changes import only_look_differs, visible_text
from hepnb.workflow.stored_form import has_earlier_look

# A report should fit on a screen.
MOST_CELLS = 3
MOST_CLAIMS = 5
MOST_LINES = 2  # of each side of a difference
WIDTH = 88
LEAD_IN = 30  # characters shown before the first that differs


def describe_changes(
    name: str, stored: NotebookNode, fresh: NotebookNode, changed: Sequence[int]
) -> tuple[str, bool]:
    """A report on the cells that nbval found changed, and whether all only look different."""
    claims = changed_claims(stored, fresh)
    restyled = []
    if has_earlier_look(stored):
        restyled = [i for i in changed if only_look_differs(stored.cells[i], fresh.cells[i])]
    real = [index for index in changed if index not in restyled]
    if not real and not claims:
        return (
            f"notebooks/{name}.ipynb was stored by an earlier hepnb, and only looks different now, "
            f"in {_cells(stored, restyled)}. Its verdicts and numbers are the same.",
            True,
        )

    parts = []
    for index in real[:MOST_CELLS]:
        parts.append(f"notebooks/{name}.ipynb, {pairs.place(stored, index)}: the output changed.")
        parts.append(indented(_difference(stored.cells[index], fresh.cells[index])))
    if real[MOST_CELLS:]:
        parts.append(f"It changed in {_cells(stored, real[MOST_CELLS:])} too.")
    if claims:
        parts += [f"Claims that changed in {name}:", indented(_first(claims, MOST_CLAIMS))]
    if restyled:
        parts.append(
            f"An earlier hepnb stored {name}.ipynb, so the layout has changed too, "
            f"in {_cells(stored, restyled)}."
        )
    return "\n".join(parts), False


def changed_claims(stored: NotebookNode, fresh: NotebookNode) -> list[str]:
    """A line for each claim that came or went, or has another verdict or number."""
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
    return textwrap.indent("\n".join(lines), "    ")


def _is_proved_formula(claim: Mapping[str, Any]) -> bool:
    """If so, what was computed equals what is printed or corrected, however it is spelt."""
    is_formula = claim["printed"] != claim["statement"] and claim["evidence"] == "exact"
    return is_formula and claim["verdict"] in ("reproduced", "corrected")


def _cells(notebook: NotebookNode, indices: Sequence[int]) -> str:
    numbers = ", ".join(str(pairs.cell_number(notebook, index)) for index in indices)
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
        gone = old[old_start:old_end][:MOST_LINES] or ["(nothing)"]
        come = new[new_start:new_end][:MOST_LINES] or ["(nothing)"]
        lines = [f"stored: {_excerpt(line, come[0])}" for line in gone]
        return lines + [f"now:    {_excerpt(line, gone[0])}" for line in come]
    return ["The visible text is the same. Its spacing, or the data attached to it, is not."]


def _excerpt(line: str, other: str) -> str:
    if len(line) > WIDTH:
        start = len(os.path.commonprefix([line, other])) - LEAD_IN
        if start > 0:
            line = f"…{line[start:]}"
    return line if len(line) <= WIDTH else f"{line[:WIDTH]}…"


def _first(lines: Sequence[str], most: int) -> list[str]:
    shown = [_excerpt(line, "") for line in lines[:most]]
    if len(lines) > most:
        shown.append(f"and {len(lines) - most} more")
    return shown
