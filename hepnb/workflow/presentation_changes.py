"""Tell a new look from a new result, in a cell whose outputs an earlier hepnb stored."""

import html
import re
from collections.abc import Iterable, Sequence

from nbformat import NotebookNode

from hepnb.notebook.project import CLAIMS, EXPLORER

NUMBER = re.compile(r"[-−]?\d+(?:\.\d+)?(?:e[-+]?\d+)?")
FORMULA = re.compile(r"\$\$.+?\$\$|\$.+?\$", re.DOTALL)
TELLING_WORD = re.compile(
    r"\b(?:not )?(?:reproduced|corrected|differs|unverifiable|(?:un)?stable|dies|persists)\b"
)
TEX_LAYOUT = re.compile(r"\\(?:left|right|displaystyle|quad|[,;!\\ ])|[\s&]")
HTML_TAG = re.compile(r"</?(?:span|small|div|a|b|i|em|sub|sup|br|details|summary)\b[^<>]*>")
# The releases quoted how many typos they tried, and odds against chance. Neither is a result.
WITHDRAWN_ODDS = re.compile(r"Of [\d,]+ slips tried.*")
CLAIM_ANCHOR = '<span id="'


def only_look_differs(stored: NotebookNode, fresh: NotebookNode) -> bool:
    """Does the fresh cell show each number, formula and verdict of the stored one, in order?"""
    old, new = stored.outputs, fresh.outputs
    if _printed(old) != _printed(new):
        return False
    if _holds(new, EXPLORER):  # its still has become another picture, so nothing can be compared
        old = _before_last_figure(old)
    old = [output for output in old if not _holds([output], CLAIMS)]  # compared claim by claim

    old_numbers, old_formulas = [], []
    for output in old:
        numbers = NUMBER.findall(WITHDRAWN_ODDS.sub("", visible_text(output)))
        if CLAIM_ANCHOR in output.get("data", {}).get("text/markdown", ""):
            # A verdict now typesets its formulas otherwise, and their whole numbers with them.
            numbers = [number for number in numbers if "." in number or "e" in number]
        else:
            old_formulas += _formulas(visible_text(output))
        old_numbers += numbers
    old_text, new_text = ("\n".join(map(visible_text, outputs)) for outputs in (old, new))
    return (
        _in_order(map(_value, old_numbers), map(_value, NUMBER.findall(new_text)))
        and _in_order(old_formulas, _formulas(new_text))
        and _in_order(_telling_words(old_text), _telling_words(new_text))
    )


def visible_text(output: NotebookNode) -> str:
    """What a reader sees of an output. For a figure it is the summary of its data."""
    if output.output_type == "stream":
        return output.text
    if output.output_type == "error":
        return f"{output.ename}: {output.evalue}"
    if "text/markdown" in output.data:
        return html.unescape(HTML_TAG.sub("", output.data["text/markdown"]))
    for kind in ("text/latex", "text/html", "text/plain"):
        if kind in output.data:
            return output.data[kind]
    return ""


def _holds(outputs: Sequence[NotebookNode], mime_type: str) -> bool:
    return any(mime_type in output.get("data", ()) for output in outputs)


def _before_last_figure(outputs: Sequence[NotebookNode]) -> list[NotebookNode]:
    """The outputs without the last figure and its caption."""
    figures = [index for index, output in enumerate(outputs) if _holds([output], "image/png")]
    if not figures:
        return list(outputs)
    return [*outputs[: figures[-1]], *outputs[figures[-1] + 2 :]]


def _printed(outputs: Sequence[NotebookNode]) -> list[str]:
    """What is neither Markdown nor a figure. hepnb has no say in how that looks."""
    texts = []
    for output in outputs:
        if not _holds([output], "text/markdown") and not _holds([output], "image/png"):
            texts.append(visible_text(output))
    return texts


def _value(number: str) -> float:
    return float(number.replace("−", "-"))


def _formulas(text: str) -> list[str]:
    return [TEX_LAYOUT.sub("", formula) for formula in FORMULA.findall(text)]


def _telling_words(text: str) -> list[str]:
    return TELLING_WORD.findall(FORMULA.sub("", text))


def _in_order(wanted: Iterable[object], found: Iterable[object]) -> bool:
    """Is each wanted item among those found, after the one before it?"""
    remaining = iter(found)
    return all(item in remaining for item in wanted)
