"""Decide whether outputs that an earlier hepnb stored have changed only in their presentation."""

import html
import re
from collections.abc import Iterable, Sequence

from nbformat import NotebookNode

from hepnb.notebook.project import CLAIMS_MIME_TYPE, EXPLORER_MIME_TYPE

NUMBER = re.compile(r"[-−]?\d+(?:\.\d+)?(?:e[-+]?\d+)?")
FORMULA = re.compile(r"\$\$.+?\$\$|\$.+?\$", re.DOTALL)
VERDICT_WORD = re.compile(
    r"\b(?:not )?(?:reproduced|corrected|differs|unverifiable|(?:un)?stable|dies|persists)\b"
)
TEX_LAYOUT = re.compile(r"\\(?:left|right|displaystyle|quad|[,;!\\ ])|[\s&]")
HTML_TAG = re.compile(r"</?(?:span|small|div|a|b|i|em|sub|sup|br|details|summary)\b[^<>]*>")
# The releases quoted how many typos they tried, and odds against chance. Neither is a result.
WITHDRAWN_ODDS = re.compile(r"Of [\d,]+ slips tried.*")
CLAIM_ANCHOR = '<span id="'
# A row of a table has the verdict, the claim with its values, and any note. In the releases, the
# verdict came after the values.
VERDICT_FIRST = re.compile(r'(?m)^(\| <span class="verdict"[^|]*)(\|.*?)(\| <small>.*)?$')


def shows_the_same_results(stored: NotebookNode, fresh: NotebookNode) -> bool:
    """Does the fresh cell show each number, formula and verdict of the stored one, in order?"""
    old, new = stored.outputs, fresh.outputs
    if _plain_outputs(old) != _plain_outputs(new):
        return False
    # The explorer's still picture has been redesigned, so it cannot be compared.
    if any(_has(output, EXPLORER_MIME_TYPE) for output in new):
        old = _before_last_figure(old)
    old = [
        output for output in old if not _has(output, CLAIMS_MIME_TYPE)
    ]  # `changed_claims` has these

    old_numbers, old_formulas = [], []
    for output in old:
        numbers = NUMBER.findall(WITHDRAWN_ODDS.sub("", visible_text(output)))
        if CLAIM_ANCHOR in output.get("data", {}).get("text/markdown", ""):
            # Releases typeset the formulas of a verdict differently, so whole numbers are ignored.
            numbers = [number for number in numbers if "." in number or "e" in number]
        else:
            old_formulas += _formulas(visible_text(output))
        old_numbers += numbers
    old_text, new_text = "\n".join(map(visible_text, old)), "\n".join(map(visible_text, new))
    return (
        _is_subsequence(map(_value, old_numbers), map(_value, NUMBER.findall(new_text)))
        and _is_subsequence(old_formulas, _formulas(new_text))
        and _is_subsequence(_verdict_words(old_text), _verdict_words(new_text))
    )


def visible_text(output: NotebookNode) -> str:
    """What a reader sees of an output. For a figure it is the summary of its data."""
    if output.output_type == "stream":
        return output.text
    if output.output_type == "error":
        return f"{output.ename}: {output.evalue}"
    if "text/markdown" in output.data:
        markdown = VERDICT_FIRST.sub(r"\2\1\3", output.data["text/markdown"])
        return html.unescape(HTML_TAG.sub("", markdown))
    for kind in ("text/latex", "text/html", "text/plain"):
        if kind in output.data:
            return output.data[kind]
    return ""


def _has(output: NotebookNode, mime_type: str) -> bool:
    return mime_type in output.get("data", ())


def _before_last_figure(outputs: Sequence[NotebookNode]) -> list[NotebookNode]:
    """The outputs without the last figure and its caption."""
    figures = [index for index, output in enumerate(outputs) if _has(output, "image/png")]
    if not figures:
        return list(outputs)
    return [*outputs[: figures[-1]], *outputs[figures[-1] + 2 :]]


def _plain_outputs(outputs: Sequence[NotebookNode]) -> list[str]:
    """What is neither Markdown nor a figure. hepnb does not format these outputs."""
    texts = []
    for output in outputs:
        if not _has(output, "text/markdown") and not _has(output, "image/png"):
            texts.append(visible_text(output))
    return texts


def _value(number: str) -> float:
    return float(number.replace("−", "-"))


def _formulas(text: str) -> list[str]:
    return [TEX_LAYOUT.sub("", formula) for formula in FORMULA.findall(text)]


def _verdict_words(text: str) -> list[str]:
    return VERDICT_WORD.findall(FORMULA.sub("", text).replace("not stable", "unstable"))


def _is_subsequence(wanted: Iterable[object], found: Iterable[object]) -> bool:
    """Is each wanted item among those found, after the one before it?"""
    remaining = iter(found)
    return all(item in remaining for item in wanted)
