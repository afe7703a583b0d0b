"""Write Markdown: users' text made safe, tables, and the labels of verdicts."""

import html
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from hepnb.audit.claims import BADGES
from hepnb.files.latex import is_latex
from hepnb.modelling.model import Model
from hepnb.modelling.names import plain_name, tex_name
from hepnb.views.typesetting import LATEX_NUMBER, math_name

# A record is a claim as it is displayed, and as a notebook stores it. It has the keys of `Claim`,
# the evidence in Markdown under `detail`, and perhaps the flags `decisive` and `conclusion`.
Record = Mapping[str, Any]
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
    return f'<span class="verdict" style="{style}">{sign}&nbsp;{verdict}</span>'
