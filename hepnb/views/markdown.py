"""Write Markdown: users' text made safe, tables, and the summary of a paper's findings."""

import html
import re
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from hepnb.audit.claims import BADGES, GIVEN
from hepnb.files.latex import is_latex
from hepnb.modelling.model import Model
from hepnb.modelling.names import plain_name, tex_name
from hepnb.views.typesetting import LATEX_NUMBER, math_name

# A record is a claim as it is displayed, and as a notebook stores it. It has the keys of `Claim`,
# the evidence in Markdown under `detail`, and perhaps the flags `decisive` and `conclusion`.
Record = Mapping[str, Any]
MOST_SERIOUS_FIRST = ("differs", "unverifiable", "corrected")
# One finding links to at most this many places, so that it stays a line or two long.
MOST_LINKS = 6
# If there are more typos than this, they are folded away, so that they do not hide what matters.
MOST_TYPOS_SHOWN = 5
# These signs could start markup or a link. An underscore inside a word, as in L_C, cannot.
_MARKUP = re.compile(r"[\\`*\[\]{}|~#]|(?<![^\W_])_|_(?![^\W_])|(?<=\w)[:@](?=\S)")
_TIMES = re.compile(r"(?<=[\w)])\*(?=[\w(])")


def say(markdown: str, attached: Mapping[str, Any] | None = None) -> None:
    """Show Markdown. Use it for sentences whose numbers come from code.

    Parameters
    ----------
    markdown : str
        The text, which may hold mathematics between dollar signs.
    attached : mapping, optional
        Data to store with the output, by MIME type.

    Examples
    --------
    >>> from hepnb.notebook import say
    >>> say(f"$R_0$ is {0.3 / 0.15:g}.")
    {'text/markdown': '$R_0$ is 2.'}
    """
    from IPython.display import display  # It is slow to import, and a terminal does not need it.

    display({"text/markdown": markdown, **(attached or {})}, raw=True)


def literal(text: str) -> str:
    """Escape a user's text, so that Markdown finds no markup, link or mathematics in it."""
    escaped = _MARKUP.sub(lambda sign: f"&#{ord(sign[0])};", html.escape(text, False))
    return escaped.replace("$", "＄")  # MathJax would find even an escaped dollar sign.


def typed_number(text: str) -> str:
    """Escape a text as `literal` does, but typeset a number that was typed in LaTeX."""
    if is_latex(text) and LATEX_NUMBER.fullmatch(text):
        return f"${text.replace('$', '').strip()}$"
    return literal(text)


def with_symbols(text: str, model: Model, as_typed: Iterable[str] = ()) -> str:
    """Escape a text as `literal` does, but typeset R₀ and the model's names.

    A name that is also a word is left as it is. So are the phrases in `as_typed`, such as the names
    of cases.
    """
    shown = {"R₀": "$R_0$"}
    for eigenvalue in re.findall(r"λ\d+", text):
        shown[eigenvalue] = rf"$\lambda_{{{eigenvalue[1:]}}}$"
    for name in model.names:
        if not tex_name(name).startswith(r"\mathit"):
            shown[name] = shown[plain_name(name)] = math_name(name)
    shown |= {phrase: literal(phrase) for phrase in as_typed if phrase}
    text = _TIMES.sub("·", text.replace("**", "^"))
    names = "|".join(map(re.escape, sorted(shown, key=len, reverse=True)))
    pieces = re.split(rf"(?<![\w'’])(?![Aa] [a-z])({names})(?!\w)", text)
    for place, piece in enumerate(pieces):
        pieces[place] = shown[piece] if place % 2 else literal(piece)
    return "".join(pieces)


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """Write a Markdown table, to pass to `say`.

    Parameters
    ----------
    header : list of str
        The title of each column.
    rows : list of lists
        The cells. Floats get six significant digits.

    Returns
    -------
    str

    Examples
    --------
    >>> from hepnb.notebook import table
    >>> print(table(["Case", "R0"], [["low", 2 / 3]]))
    | Case | R0 |
    | :-- | :-- |
    | low | 0.666667 |
    """
    lines = []
    for cells in (header, [":--"] * len(header), *rows):
        texts = [f"{cell:.6g}" if isinstance(cell, float) else str(cell) for cell in cells]
        lines.append("| " + " | ".join(texts) + " |")
    return "\n".join(lines)


def without_empty_columns(header: Sequence[str], rows: Iterable[Sequence[Any]]) -> list[Any]:
    """Give the header and then each row, without the columns that are empty in every row."""
    columns = []
    for title, *cells in zip(header, *rows, strict=True):
        if any(cell != "" for cell in cells):
            columns.append([title, *cells])
    return list(zip(*columns, strict=True))


def compact_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """Write a table without its empty columns. Without any row, the result is empty."""
    lines = without_empty_columns(header, rows)
    return table(lines[0], lines[1:]) if lines else ""


def paragraphs(*parts: str) -> str:
    """Join the parts that are not empty, each as a paragraph."""
    return "\n\n".join(filter(None, parts))


def badge(verdict: str) -> str:
    """Write a verdict as a coloured label, for use inside Markdown.

    Parameters
    ----------
    verdict : str
        ``reproduced``, ``corrected``, ``differs`` or ``unverifiable``.

    Returns
    -------
    str
        A piece of HTML.

    Examples
    --------
    >>> from hepnb.notebook import badge
    >>> "✓" in badge("reproduced")
    True
    """
    sign, colour = BADGES[verdict]
    style = f"background:{colour};color:#fff;padding:1px 6px;border-radius:4px;white-space:nowrap"
    return f'<span style="{style}">{sign}&nbsp;{verdict}</span>'


def scoreboard(records: Sequence[Record]) -> str:
    """Write the findings, the count of each verdict, and a folded table of all the claims."""
    if not records:
        return findings(records)
    counts = Counter(record["verdict"] for record in records)
    summary = ", ".join(f"{counts[verdict]} {verdict}" for verdict in BADGES)
    rows = []
    for record in records:
        place = _linked(record, _on_this_page)
        rows.append([place, record["statement"], badge(record["verdict"]), record["evidence"]])
    return paragraphs(
        findings(records),
        f"<details><summary>All {len(records)} claims: {summary}</summary>",
        table(["Where", "Claim", "Verdict", "Evidence"], rows),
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
            place = _linked(record, link)
            lines.append(f"- {badge(record['verdict'])} {record['statement']} ({place})")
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
    return f"- {badge(_worst_verdict(group))} {cause} ({listed})"


def default_cause(where: str, statement: str) -> str:
    """Make a cause for a claim that names none. No other claim shares it."""
    return f"{where}: {statement}"


def _linked(record: Record, link: Callable[[Record], str]) -> str:
    return f'<a href="{html.escape(link(record))}">{record["where"]}</a>'
