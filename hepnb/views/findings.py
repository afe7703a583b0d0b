"""Summarise a paper's claims in Markdown: whether its conclusion stands, and each finding."""

import html
import re
from collections import Counter
from collections.abc import Callable, Sequence

from hepnb.audit.claims import BADGES, GIVEN
from hepnb.views.markdown import (
    Record,
    badge,
    literal,
    paragraphs,
    table,
)

MOST_SERIOUS_FIRST = ("differs", "unverifiable", "corrected")
# One finding links to at most this many places, so that it stays a line or two long.
MOST_LINKS = 6
# If there are more typos than this, they are folded away, so that they do not hide what matters.
MOST_TYPOS_SHOWN = 5


def scoreboard(records: Sequence[Record]) -> str:
    """Write the findings, the count of each verdict, and a folded table of all the claims."""
    if not records:
        return findings(records)
    counts = Counter(record["verdict"] for record in records)
    summary = ", ".join(f"{counts[verdict]} {verdict}" for verdict in BADGES)
    rows = []
    for record in records:
        place = _linked(record, _on_this_page)
        rows.append([badge(record["verdict"]), place, record["statement"], record["evidence"]])
    return paragraphs(
        findings(records),
        f"<details><summary>All {len(records)} claims: {summary}</summary>",
        table(["Verdict", "Where", "Claim", "Evidence"], rows),
        "</details>",
    )


def _on_this_page(record: Record) -> str:
    return f"#{record['id']}"


def findings(records: Sequence[Record], link: Callable[[Record], str] = _on_this_page) -> str:
    """Write whether the paper's conclusion stands, and then one entry for each cause.

    `link` gives the address of the place where a claim is shown.
    """
    parts = []
    conclusions = [record for record in records if record.get("conclusion")]
    if conclusions:
        lines = []
        for record in conclusions:
            place = f"<small>({_linked(record, link)})</small>"
            lines.append(f"- {badge(record['verdict'])} {record['statement']} {place}")
        parts += [f"**{_whether_the_conclusion_stands(conclusions)}**", "\n".join(lines)]

    groups = by_cause(records)
    if not groups:
        parts.append("**Every claim is reproduced.**" if records else "No claim was checked.")
        return paragraphs(*parts)
    count = "One finding" if len(groups) == 1 else f"{len(groups)} findings"
    is_shared = any(len(group) > 1 for group in groups)
    how_counted = " Claims that share a cause count as one." if is_shared else ""
    parts.append(f"**{count}.**{how_counted}")
    typos = [g for g in groups if _worst_verdict(g) == "corrected" and not _is_decisive(g)]
    folded = typos if len(typos) > MOST_TYPOS_SHOWN else []
    parts.append("\n".join(_finding(group, link) for group in groups if group not in folded))
    if folded:
        parts.append(f"<details><summary>{len(folded)} small typos, each corrected</summary>")
        parts += ["\n".join(_finding(group, link) for group in folded), "</details>"]
    return paragraphs(*parts)


def by_cause(records: Sequence[Record]) -> list[list[Record]]:
    """Group the claims that are not reproduced by their cause, the most important group first."""
    groups: dict[str, list[Record]] = {}
    for record in records:
        if record["verdict"] != "reproduced":
            groups.setdefault(record.get("cause") or record["id"], []).append(record)
    return sorted(groups.values(), key=_importance)


def _importance(group: Sequence[Record]) -> tuple[bool, int]:
    """Give a key that sorts the decisive groups first, and then those with the worst verdicts."""
    return not _is_decisive(group), MOST_SERIOUS_FIRST.index(_worst_verdict(group))


def _is_decisive(group: Sequence[Record]) -> bool:
    return any(record.get("decisive") for record in group)


def _worst_verdict(group: Sequence[Record]) -> str:
    return min((record["verdict"] for record in group), key=MOST_SERIOUS_FIRST.index)


def _whether_the_conclusion_stands(conclusions: Sequence[Record]) -> str:
    verdicts = {record["verdict"] for record in conclusions}
    some_hold = bool(verdicts & {"reproduced", "corrected"})
    if verdicts == {"differs"}:
        return "The paper's conclusion does not follow."
    if "differs" in verdicts and some_hold:
        return "The paper's conclusion stands in part."
    if "differs" in verdicts:
        return "Part of the paper's conclusion does not follow, and the rest cannot be verified."
    if "unverifiable" in verdicts and some_hold:
        return "The paper's conclusion stands as far as it can be verified."
    if "unverifiable" in verdicts:
        return "The paper's conclusion cannot be verified."
    if any(GIVEN in record["statement"] for record in conclusions):
        return "The paper's conclusion stands, under the conditions below."
    return "The paper's conclusion stands."


def _finding(group: Sequence[Record], link: Callable[[Record], str]) -> str:
    """Write one entry of the list: the worst verdict, the cause, and links to the claims."""
    first = group[0]
    cause = first.get("cause", "")
    if not cause or cause == default_cause(first["where"], first["statement"]):
        cause = first["statement"]
    else:
        cause = first.get("typeset_cause") or literal(cause)
        cause = re.sub("^(the|an?|one|rounding) ", lambda word: word[0].title(), cause)
    places: dict[str, str] = {}
    for record in group:
        places.setdefault(record["where"], _linked(record, link))
    listed = ", ".join(list(places.values())[:MOST_LINKS])
    if len(places) > MOST_LINKS:
        listed += ", …"
    if len(group) > 1:
        listed += f"; {len(group)} claims"
    return f"- {badge(_worst_verdict(group))} {cause} <small>({listed})</small>"


def default_cause(where: str, statement: str) -> str:
    """Make a cause for a claim that names none. No other claim shares it."""
    return f"{where}: {statement}"


def _linked(record: Record, link: Callable[[Record], str]) -> str:
    return f'<a href="{html.escape(link(record))}">{record["where"]}</a>'
