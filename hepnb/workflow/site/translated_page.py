"""Find the passages in a page's Markdown and in its explorers, and translate them."""

import copy
import itertools
import re
from collections.abc import Callable
from typing import Any

from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin
from nbformat import NotebookNode

from hepnb.notebook.project import EXPLORER_MIME_TYPE
from hepnb.workflow.site.notebook_page import notebook_page

Translate = Callable[[str], str]

# Only the blocks are parsed, since a passage keeps its own markup.
BLOCKS = MarkdownIt().enable("table").use(dollarmath_plugin).disable(["inline", "text_join"])
WORDS_IN_FORMULA = re.compile(r"(?<=\\text\{)( ?)([A-Za-z(][^{}\\]*?)(?= ?\})")
# These keys of an explorer's data hold text for the reader.
EXPLORER_TEXTS = {"title", "words", "unit", "notes", "routes", "counted", "timeLabel", "whyNoR0"}


def translated_page(notebook: NotebookNode, name: str, translate: Translate) -> NotebookNode:
    """What `notebook_page` gives, in the other language."""
    notebook = copy.deepcopy(notebook)
    for cell in notebook.cells:
        for output in cell.get("outputs", ()):
            data = output.get("data", {})
            if EXPLORER_MIME_TYPE in data:
                data[EXPLORER_MIME_TYPE] = _translated_data(data[EXPLORER_MIME_TYPE], translate)
                output.metadata.get("image/png", {})["alt"] = "A still picture of the explorer."

    page = notebook_page(notebook, name)
    for cell in page.cells:
        if cell.cell_type == "markdown":
            cell.source = translated_markdown(cell.source, translate)
        for output in cell.get("outputs", ()):
            data = output.get("data", {})
            if "text/markdown" in data:
                data["text/markdown"] = translated_markdown(data["text/markdown"], translate)
            if "image/png" in data and "mystnb" in cell.metadata:
                picture = cell.metadata["mystnb"]["image"]
                picture["alt"] = translate(picture["alt"])
    return page


def _translated_data(data: Any, translate: Translate, key: str = "") -> Any:
    """The explorer's data with its texts translated. `key` is the one that the data stand under."""
    if isinstance(data, dict):
        return {name: _translated_data(part, translate, name) for name, part in data.items()}
    if isinstance(data, list):
        return [_translated_data(part, translate, key) for part in data]
    return translate(data) if isinstance(data, str) and key in EXPLORER_TEXTS else data


def translated_markdown(source: str, translate: Translate) -> str:
    """The Markdown with each paragraph, heading and cell of a table translated. Code stays."""
    line_starts = [0, *itertools.accumulate(len(line) + 1 for line in source.split("\n"))]
    result, done = "", 0
    tokens = BLOCKS.parse(source)
    for before, token in zip([None, *tokens], tokens, strict=False):
        english = token.content.strip()
        is_text = token.type in ("inline", "html_block", "math_block")
        if not (is_text and english and token.map) or re.search("<script|<style|<!--", english):
            continue
        line_start = line_starts[token.map[0]]
        start, end = _place(source, english, max(done, line_start))
        text = english if token.type == "math_block" else translate(english)
        text = WORDS_IN_FORMULA.sub(lambda words: words[1] + translate(words[2]), text)
        if text == english or start < 0:
            continue
        if before and before.type == "heading_open" and before.tag != "h1" and not before.level:
            # Links to the heading use its English anchor.
            result += f'{source[done:line_start]}\n<div id="{_anchor(english)}"></div>\n\n'
            done = line_start
        result += source[done:start] + text
        done = end
    return result + source[done:]


def _place(source: str, passage: str, after: int) -> tuple[int, int]:
    """Where a passage starts and ends, or -1. In a list or a quotation, its lines are indented."""
    starts = []
    for line in map(str.strip, passage.split("\n")):
        starts.append(source.find(line, after))
        after = starts[-1] + len(line)
    return min(starts), after


def _anchor(heading: str) -> str:
    """The anchor that MyST gives a heading."""
    words = re.sub(r"\$[^$]*\$|(?<=\])\([^()]*\)", "", heading)
    return re.sub(r"[^\w-]", "", words.lower().replace(" ", "-"))
