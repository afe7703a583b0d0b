"""Markdown for notebooks: verdicts, tables and the long-run outcome of a scenario."""

import html
import re
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from hepnb.analysis.continuation import R0AndEquilibria
from hepnb.audit.claims import BADGES, GIVEN, VERDICTS, tally
from hepnb.files.latex import is_latex
from hepnb.modelling.model import Model
from hepnb.modelling.names import plain_name, tex_name
from hepnb.modelling.scenario import Scenario
from hepnb.views.typesetting import LATEX_NUMBER

Record = Mapping[str, Any]  # a claim's keys, with `detail`, `decisive` and `conclusion`
GRAVEST_FIRST = ("differs", "unverifiable", "corrected")
MOST_LINKS = 6  # places that one finding links to
MOST_SLIPS = 5  # more are folded, so that they do not bury what matters
# What could start markup or a link. An underscore inside a word, as in L_C, cannot.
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
    from IPython.display import display  # slow to import, and a terminal does not need it

    display({"text/markdown": markdown, **(attached or {})}, raw=True)


def literal(text: str) -> str:
    """Someone's text, made safe to stand in Markdown: no markup, links or mathematics."""
    escaped = _MARKUP.sub(lambda sign: f"&#{ord(sign[0])};", html.escape(text, False))
    return escaped.replace("$", "＄")  # MathJax would find even an escaped dollar sign


def typed_number(text: str) -> str:
    """As `literal`, but a number that was typed in LaTeX is typeset."""
    if is_latex(text) and LATEX_NUMBER.fullmatch(text):
        return f"${text.replace('$', '').strip()}$"
    return literal(text)


def with_symbols(text: str, model: Model, as_typed: Iterable[str] = ()) -> str:
    """As `literal`, but with R₀ and the model's names typeset. A name that is a word stays one.

    The phrases in `as_typed`, such as the names of cases, are left as they are.
    """
    shown = {"R₀": "$R_0$"}
    for eigenvalue in re.findall(r"λ\d+", text):
        shown[eigenvalue] = rf"$\lambda_{{{eigenvalue[1:]}}}$"
    for name in model.names:
        if not tex_name(name).startswith(r"\mathit"):
            shown[name] = shown[plain_name(name)] = f"${tex_name(name)}$"
    shown |= {phrase: literal(phrase) for phrase in as_typed if phrase}
    text = _TIMES.sub("·", text.replace("**", "^"))
    names = "|".join(map(re.escape, sorted(shown, key=len, reverse=True)))
    pieces = re.split(rf"(?<![\w'’])(?![Aa] [a-z])({names})(?!\w)", text)
    for place, piece in enumerate(pieces):
        pieces[place] = shown[piece] if place % 2 else literal(piece)
    return "".join(pieces)


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """A Markdown table, to pass to `say`.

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


def badge(verdict: str) -> str:
    """A verdict as a coloured label, for use inside Markdown.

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


def symbols_table(model: Model, scenarios: Mapping[str, Scenario]) -> str:
    """The parameters, with a column of values for each scenario. Empty columns are left out."""
    labels = [model.label(symbol) for symbol in model.parameters]
    columns = [
        ("Symbol", [f"${tex_name(symbol.name)}$" for symbol in model.parameters]),
        ("Meaning", [literal(label.meaning) for label in labels]),
        ("Unit", [literal(label.unit) for label in labels]),
    ]
    for title, scenario in scenarios.items():
        numbers = [scenario.table.get(symbol.name) for symbol in model.parameters]
        cells = [typed_number(number.text) if number else "" for number in numbers]
        columns.append((title if "$" in title else literal(title), cells))  # a title may hold TeX
    filled = [(title, cells) for title, cells in columns if any(cells)]
    if not filled:
        return ""
    return table([title for title, _ in filled], zip(*(cells for _, cells in filled), strict=True))


def paragraphs(*parts: str) -> str:
    """The parts that are not empty, each as a paragraph."""
    return "\n\n".join(part for part in parts if part)


def anchor(record: Record) -> str:
    return f'<span id="{html.escape(record["id"])}"></span>'


def card(record: Record) -> str:
    """A verdict, shown where it arises."""
    head = f"{anchor(record)}**{record['where']}** {badge(record['verdict'])} {record['statement']}"
    if record["evidence"] != "none":
        head += f" <small>({record['evidence']})</small>"
    return paragraphs(head, record["detail"], record["note"])


def results_table(title: str, records: Sequence[Record]) -> str:
    """Printed beside computed. What several notes say stands below, once."""
    notes = [re.split(r"(?<=\.) (?=[A-Z$])", record["note"]) for record in records]
    counts: Counter[str] = Counter()
    for note in notes:
        counts.update(sentence for sentence in note if sentence)
    footnotes: dict[str, str] = {}  # the mark of each
    rows = []
    for record, note in zip(records, notes, strict=True):
        verdict = badge(record["verdict"])
        if shared := " ".join(sentence for sentence in note if counts[sentence] > 1):
            verdict += footnotes.setdefault(shared, f" <sup>{len(footnotes) + 1}</sup>")
        if own := " ".join(sentence for sentence in note if counts[sentence] == 1):
            verdict += f" <br><small>{own}</small>"
        computed = record["computed"]
        if isinstance(computed, float):
            computed = f"{computed:.12g}"
        cells = record.get("shown") or [typed_number(record["printed"]), literal(computed or "")]
        rows.append([record["statement"] + anchor(record), *cells, verdict])
    below = [f"{mark.strip()} {text}" for text, mark in footnotes.items()]
    return paragraphs(table([title, "Printed", "Computed", "Verdict"], rows), *below)


def scoreboard(records: Sequence[Record]) -> str:
    """The findings, then the count of claims, and all of them in a folded table."""
    if not records:
        return findings(records)
    counts = zip(tally(record["verdict"] for record in records), VERDICTS, strict=True)
    summary = ", ".join(f"{count} {verdict}" for count, verdict in counts)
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
    """Whether the conclusion stands, then one entry for each cause. `link` gives an address."""
    parts = []
    conclusions = [record for record in records if record.get("conclusion")]
    if conclusions:
        lines = []
        for record in conclusions:
            place = _linked(record, link)
            lines.append(f"- {badge(record['verdict'])} {record['statement']} ({place})")
        parts += [f"**{_standing(conclusions)}**", "\n".join(lines)]

    groups = by_cause(records)
    if not groups:
        parts.append("**Every claim is reproduced.**" if records else "No claim was checked.")
        return paragraphs(*parts)
    count = "One finding" if len(groups) == 1 else f"{len(groups)} findings"
    is_shared = any(len(group) > 1 for group in groups)
    how_counted = " Claims that share a cause count as one." if is_shared else ""
    parts.append(f"**{count}.**{how_counted}")
    slips = [group for group in groups if _is_minor(group)]
    folded = slips if len(slips) > MOST_SLIPS else []
    parts.append("\n".join(_finding(group, link) for group in groups if group not in folded))
    if folded:
        parts.append(f"<details><summary>{len(folded)} small slips, each corrected</summary>")
        parts += ["\n".join(_finding(group, link) for group in folded), "</details>"]
    return paragraphs(*parts)


def by_cause(records: Sequence[Record]) -> list[list[Record]]:
    """The claims that are not reproduced, in groups: the decisive first, then the gravest."""
    groups: dict[str, list[Record]] = {}
    for record in records:
        if record["verdict"] != "reproduced":
            groups.setdefault(record.get("cause") or record["id"], []).append(record)

    def order(group: list[Record]) -> tuple[bool, int]:
        is_decisive = any(record["decisive"] for record in group)
        return not is_decisive, GRAVEST_FIRST.index(_gravest(group))

    return sorted(groups.values(), key=order)


def _is_minor(group: Sequence[Record]) -> bool:
    return _gravest(group) == "corrected" and not any(record["decisive"] for record in group)


def _gravest(records: Sequence[Record]) -> str:
    return min((record["verdict"] for record in records), key=GRAVEST_FIRST.index)


def _standing(conclusions: Sequence[Record]) -> str:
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
    return f"- {badge(_gravest(group))} {cause} ({listed})"


def default_cause(where: str, statement: str) -> str:
    """The cause of a claim that names none, which it shares with no other."""
    return f"{where}: {statement}"


def _linked(record: Record, link: Callable[[Record], str]) -> str:
    return f'<a href="{html.escape(link(record))}">{record["where"]}</a>'


def outcome(now: R0AndEquilibria) -> str:
    """One plain sentence on the long run."""
    if now.r0 is None:
        return now.why_no_r0
    endemic = [e for e in now.equilibria if e.kind == "endemic"]
    stable = any(e.stable for e in endemic)
    if abs(now.r0 - 1) < 1e-9:
        return "Each case just replaces itself: this is the threshold."
    if now.r0 < 1:
        if stable:
            return "A few cases die out, but a large outbreak can stay for good."
        return "Each case leads to fewer than one more, so the infection dies out."
    if stable:
        return "The infection spreads, and settles at an endemic level."
    if endemic:
        return "The infection spreads, but does not settle: the endemic point is unstable."
    return "The infection spreads, and there is no endemic level for it to settle at."
