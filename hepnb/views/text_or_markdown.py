"""Two ways to write the same page: as text for a terminal, or as Markdown with typeset formulas.

In both, a `str` is plain text that stays text, and a SymPy object is a formula.
"""

import unicodedata
from collections.abc import Mapping, Sequence
from typing import Any

import sympy as sp
from rich.text import Text

from hepnb.audit.check import Report
from hepnb.modelling.model import Model
from hepnb.modelling.names import tex_name
from hepnb.modelling.number import Number
from hepnb.views import markdown
from hepnb.views.typesetting import Typesetter, plain_formula, plain_number
from hepnb.views.verdicts import VerdictDisplay

# A table or a list with more rows than this is cut, because it would fill the screen.
MOST_ROWS = 20
Rows = Sequence[Sequence[Any]]


class TextWriter:
    """Collects lines of text for a terminal. A pipe or `str` leaves out their colours."""

    def __init__(self) -> None:
        self._lines: list[Text] = []

    @property
    def text(self) -> Text:
        return Text("\n").join(self._lines)

    def heading(self, title: str) -> None:
        gap = "\n" if self._lines else ""
        self._lines.append(Text(gap + self._plain(title), "bold"))

    def say(self, *parts: Any) -> None:
        self._lines.append(Text("  " + "".join(map(self._plain, parts)).rstrip()))

    def equations(self, sides: Mapping[str, Any]) -> None:
        """Write each name with its formula or matrix. An empty name continues the line above."""
        width = max(map(len, sides), default=0)
        for name, right in sides.items():
            start = f"{name:{width}} = "
            if isinstance(right, sp.MatrixBase):
                for row in right.tolist():
                    self.say(start, f"[{', '.join(map(self._plain, row))}]")
                    start = " " * len(start)
            else:
                self.say(start, right)

    def system(self, rates: Mapping[sp.Symbol, sp.Expr]) -> None:
        self.equations({f"d{state}/dt": rate for state, rate in rates.items()})

    def table(self, header: Sequence[str], rows: Rows) -> None:
        texts = [list(map(self._plain, row)) for row in _trimmed(header, rows)]
        widths = [max(map(len, column)) for column in zip(*texts, strict=True)]
        for row in texts:
            self.say("  ".join(map(str.ljust, row, widths)))

    def verdicts(self, report: Report) -> None:
        self._lines += VerdictDisplay(report).lines()

    def _plain(self, part: Any) -> str:
        if isinstance(part, Number):
            return plain_number(part.text)
        if isinstance(part, str):
            return "".join(filter(str.isprintable, part))
        return plain_formula(part)


class MarkdownWriter:
    """Collects paragraphs of Markdown for Jupyter."""

    def __init__(self, model: Model) -> None:
        self._model, self._typeset = model, Typesetter(model)
        self._parts: list[str] = []

    @property
    def text(self) -> str:
        return markdown.paragraphs(*self._parts)

    def heading(self, title: str) -> None:
        self._parts.append(f"**{markdown.literal(title)}**")

    def say(self, *parts: Any) -> None:
        texts = []
        for part in parts:
            if isinstance(part, str):
                texts.append(markdown.with_symbols(part, self._model))
            else:
                texts.append(self._cell(part))
        self._parts.append("".join(texts))

    def equations(self, sides: Mapping[str, Any]) -> None:
        """Write each name with its formula or matrix. An empty name continues the line above."""
        typeset = {}
        for name, right in sides.items():
            left = tex_name(unicodedata.normalize("NFKC", name)) if name else "{}"
            typeset[left] = right
        self._parts.append(self._typeset.aligned(typeset))

    def system(self, rates: Mapping[sp.Symbol, sp.Expr]) -> None:
        self._parts.append(self._typeset.system(rates))

    def table(self, header: Sequence[str], rows: Rows) -> None:
        texts = [list(map(self._cell, row)) for row in _trimmed(header, rows)]
        self._parts.append(markdown.table(texts[0], texts[1:]))

    def verdicts(self, report: Report) -> None:
        self._parts.append(VerdictDisplay(report).markdown())

    def _cell(self, part: Any) -> str:
        if isinstance(part, Number):
            return markdown.typed_number(part.text)
        if isinstance(part, str):
            return markdown.literal(part)
        style = "" if part.is_Atom else r"\displaystyle "
        return f"${style}{self._typeset.doprint(part)}$"


Writer = TextWriter | MarkdownWriter


def _trimmed(header: Sequence[str], rows: Rows) -> Rows:
    """Give the header and the first rows, without the columns that are empty in all of those."""
    lines = markdown.without_empty_columns(header, rows[:MOST_ROWS])
    if len(rows) > MOST_ROWS:
        lines.append(["…"] * len(lines[0]))
    return lines
