"""Write claims in Markdown, each with its verdict: as a paragraph, or as a row of a table."""

import html
import re
from collections import Counter
from collections.abc import Sequence
from itertools import groupby

from hepnb.views.markdown import Record, badge, literal, paragraphs, table, typed_number


def claims_markdown(records: Sequence[Record]) -> str:
    """Write each formula under its verdict, and the numbers of each case in one table."""
    parts: list[str] = []
    for (title, are_formulas), group in groupby(records, _title_and_kind):
        if are_formulas:
            parts += map(claim_paragraph, group)
        else:
            parts.append(results_table(title, list(group)))
    return paragraphs(*parts)


def _title_and_kind(record: Record) -> tuple[str, bool]:
    is_paragraph = "has_steps" in record or record["detail"].startswith("$$")
    return record.get("table", record["where"]), is_paragraph


def claim_paragraph(record: Record) -> str:
    """Write the place, the verdict and the statement, with the evidence and the note below."""
    head = (
        f"{_anchor(record)}**{record['where']}** {badge(record['verdict'])} {record['statement']}"
    )
    if record["evidence"] != "none":
        head += f" <small>({record['evidence']})</small>"
    return paragraphs(head, record["detail"], record["note"])


def results_table(title: str, records: Sequence[Record], more_columns: Sequence[str] = ()) -> str:
    """Set printed beside computed values. A sentence that several notes share is a footnote.

    A record may bring its own cells under `shown`, which then fill `more_columns` too.
    """
    notes = [re.split(r"(?<=\.) (?=[A-Z$])", record["note"]) for record in records]
    counts: Counter[str] = Counter()
    for note in notes:
        counts.update(filter(None, note))
    footnote_marks: dict[str, str] = {}
    rows = []
    for record, note in zip(records, notes, strict=True):
        verdict, statement = badge(record["verdict"]), record["statement"] + _anchor(record)
        if shared := " ".join(sentence for sentence in note if counts[sentence] > 1):
            mark = footnote_marks.setdefault(shared, f"<sup>{len(footnote_marks) + 1}</sup>")
            verdict += f" {mark}"
        own = " ".join(sentence for sentence in note if counts[sentence] == 1)
        computed = record["computed"]
        if isinstance(computed, float):
            computed = f"{computed:.12g}"
        cells = record.get("shown") or [typed_number(record["printed"]), literal(computed or "")]
        rows.append([verdict, statement, *cells, own and f"<small>{own}</small>"])
    footnotes = [f"{mark} {text}" for text, mark in footnote_marks.items()]
    # The verdict comes first and the note last, since a phone may not show the last column.
    header = ["Verdict", title, "Printed", "Computed", *more_columns]
    if any(row[-1] for row in rows):
        header.append("Note")
    rows = [row[: len(header)] for row in rows]
    return paragraphs(table(header, rows), *footnotes)


def _anchor(record: Record) -> str:
    """Write the invisible mark to which the list of findings links."""
    return f'<span id="{html.escape(record["id"])}"></span>'
