"""YAML as a tree of texts, each of which knows its place.

YAML's own typing is never used: it would read `no` as false and drop the last zero of 4.9970.
"""

from __future__ import annotations

import io
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import compress, pairwise
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML, YAMLError, events

from hepnb.files.math_in_yaml import EQUILIBRIUM_KEYS, as_yaml, revealed, standard_key
from hepnb.files.text_files import read_text
from hepnb.files.typography import unquoted
from hepnb.modelling.errors import InputError, quote
from hepnb.modelling.file_entry import Node, given_twice

# A YAML file may have at most this many bytes, so that a wrong file is refused at once and is not
# parsed for minutes. A model of 200 states takes a tenth of this.
MAX_BYTES = 200_000
# Lists and mappings may nest at most this deep. The readers recurse, and a very deep file would
# overflow the stack.
MAX_YAML_DEPTH = 10
# Aliases inside aliases multiply, so without this limit a few lines could take hours to read.
MAX_REPEATED = 20_000
# YAML forbids tabs, so they are replaced by spaces. Editors use these widths, and the first that
# makes the file valid is taken.
TAB_WIDTHS = (4, 2, 8)
# With this line width, a written formula is never broken over several lines.
YAML_LINE_WIDTH = 1_000_000


def add_entry(entries: dict[str, Node], key: str, entry: Node) -> None:
    """Put an entry into a mapping, with a flaw if its key is there already."""
    entries[key] = replace(entry, flaw=given_twice(key)) if key in entries else entry


def wrap(data: Any, origin: str, key: str = "", depth: int = 0) -> Node:
    """The tree for Python data, such as a notebook's parameters."""
    node = Node(None, origin, key)
    _refuse_deep(node, depth)
    if isinstance(data, Mapping):
        entries = {}
        for name, entry in data.items():
            entries[str(name)] = wrap(entry, origin, join_keys(key, str(name)), depth + 1)
        return replace(node, value=_mapping_of(entries.items())).refuse_flaws()
    if isinstance(data, list | tuple):
        return replace(node, value=[wrap(item, origin, key, depth + 1) for item in data])
    if data is None or isinstance(data, str):
        return replace(node, value=data)
    return replace(node, value=str(data), from_number=True)


def read_yaml(path: Path) -> tuple[Node, str]:
    """The tree of a file, and the first line of the comment that opens it."""
    text = read_text(path, MAX_BYTES)
    title = re.match(r"\s*#(.*)", text)
    return parse_yaml(text, path).refuse_flaws(), title[1].strip() if title else ""


def parse_yaml(text: str, path: Path) -> Node:
    """The tree for the text of a file. Its entries may have flaws. Messages name `path`."""
    documents = _documents_at_any_tab_width(text, path)
    if len(documents) > 1:
        raise documents[1].error("a second document starts here. Remove the '---' above it.")
    if not documents:
        raise InputError(f"{path}: the file is empty. Write 'name: value' pairs in it.")
    return documents[0]


def write_yaml(data: Mapping[str, Any], title: str = "") -> str:
    """YAML text that `read_yaml` and papermill read to the same numbers."""
    text = io.StringIO()
    if title:
        text.write(f"# {' '.join(title.split())}\n")
    yaml = YAML()
    yaml.width = YAML_LINE_WIDTH
    yaml.dump(dict(data), text)
    return text.getvalue()


def join_keys(*keys: str) -> str:
    """The place of an entry inside a file, such as values.beta."""
    return ".".join(filter(None, keys))


def _documents_at_any_tab_width(text: str, path: Path) -> list[Node]:
    has_tabs = re.search(r"(?m)^ *\t\s*\S", text)
    failures = []
    for width in TAB_WIDTHS if has_tabs else TAB_WIDTHS[:1]:
        rewritten = as_yaml(text.expandtabs(width))
        try:
            return _documents(rewritten, path)
        except YAMLError as error:
            failures.append(_line_and_cause(error, rewritten))
    line, cause = failures[0]
    if re.search("[\a\b\f\v]", text):
        advice = "If Python took a backslash of LaTeX for an escape, use a raw string: r'…'."
    elif has_tabs:
        advice = "The file is indented with tabs: replace each tab by spaces, and align the keys."
    else:
        advice = "Check indentation and brackets, and put quotes around a value with ': ' in it."
    raise InputError(f"{path}, line {line}: this is not valid YAML ({cause}). {advice}")


def _line_and_cause(error: YAMLError, text: str) -> tuple[int, str]:
    """The line and the cause, in the parser's words."""
    mark = getattr(error, "problem_mark", None)
    line = mark.line if mark else text.count("\n", 0, getattr(error, "position", 0))
    cause = getattr(error, "problem", None) or "a character that is not text"
    return line + 1, " ".join(cause.split())


def _documents(text: str, path: Path) -> list[Node]:
    stream = YAML(typ="base", pure=True).parse(text)
    documents = []
    for event in stream:
        if isinstance(event, events.DocumentStartEvent):
            documents.append(_TreeBuilder(stream, path).node(next(stream), ()))
    return [document for document in documents if document.value is not None]


class _TreeBuilder:
    """Makes the tree of one document from the parser's events."""

    def __init__(self, stream: Iterator[Any], path: Path) -> None:
        self.stream, self.path = stream, path
        self.anchors: dict[str, Node] = {}
        self.repeated = 0  # This counts the entries that aliases such as *name have repeated.

    def origin(self, event: Any) -> str:
        return f"{self.path}, line {event.start_mark.line + 1}"

    def node(self, event: Any, keys: tuple[str, ...]) -> Node:
        node = Node(None, self.origin(event), join_keys(*keys))
        _refuse_deep(node, len(keys))
        if isinstance(event, events.AliasEvent):
            if event.anchor not in self.anchors:
                raise node.error(f"{quote('*' + event.anchor)} refers to nothing. Remove the *.")
            self.repeated += len(list(self.anchors[event.anchor].walk()))
            if self.repeated > MAX_REPEATED:
                raise node.error(f"aliases repeat over {MAX_REPEATED} entries. Use fewer of them.")
            return replace(node, value=self.anchors[event.anchor].value)
        if event.tag and not re.search(r"2002:(str|int|float|map|seq)$", str(event.tag)):
            raise node.error("YAML tags such as !!python are not read. Write the plain value.")
        if isinstance(event, events.ScalarEvent):
            if event.style or event.value not in ("", "~", "null"):
                node = replace(node, value=_as_typed(event))
        elif isinstance(event, events.SequenceStartEvent):
            node = self.sequence(node, keys)
        else:
            node = replace(node, value=_mapping_of(self.entries(node, keys)))
        if event.anchor:
            self.anchors[event.anchor] = node
        return node

    def sequence(self, node: Node, keys: tuple[str, ...]) -> Node:
        # An item lacks a space if only a comma stands between it and the one before.
        items, lacks_space, previous_end = [], [], None
        while not isinstance(event := next(self.stream), events.SequenceEndEvent):
            items.append(self.node(event, (*keys, "")))
            lacks_space.append(event.start_mark.index - 1 == previous_end)
            previous_end = event.end_mark.index
        # Where the length of a list is known, as in [0,1], a wrong reading could not go unnoticed.
        *_, case, section, key = ("", "", "", *keys)
        is_point = standard_key(key) in EQUILIBRIUM_KEYS and (
            section == "printed" or case == "cases"
        )
        if key in ("range", "position") or (is_point and all(lacks_space[1:])):
            return replace(node, value=items)
        flaws = [_split_number(*pair) for pair in compress(pairwise(items), lacks_space[1:])]
        return replace(node, value=items, flaw=next(filter(None, flaws), ""))

    def entries(self, mapping: Node, keys: tuple[str, ...]) -> list[tuple[str, Node]]:
        entries = []
        while not isinstance(event := next(self.stream), events.MappingEndEvent):
            if not isinstance(event, events.ScalarEvent):
                raise mapping.error("a key must be a plain name. Remove the extra brackets.")
            key = _as_typed(event)
            entry = replace(self.node(next(self.stream), (*keys, key)), origin=self.origin(event))
            entries.append((key, entry))
        return entries


def _as_typed(scalar: Any) -> str:
    text = revealed(scalar.value)
    return text if scalar.style else unquoted(text)


def _refuse_deep(node: Node, depth: int) -> None:
    if depth > MAX_YAML_DEPTH:
        raise node.error(f"lists and mappings nest over {MAX_YAML_DEPTH} deep. Flatten them.")


def _split_number(first: Node, second: Node) -> str:
    """The flaw of [-1,25], which YAML reads as -1 and 25. Only a comma stood between the two."""
    if re.search(r"(?<![\w.])[0-9]+$", first.typed) and re.match(r"[0-9]+(?![0-9.])", second.typed):
        return (
            f"the comma in {quote(f'{first.value},{second.value}')} splits the […] list. "
            "Use a decimal point, or put a space after a comma that parts two entries."
        )
    return ""


def _mapping_of(pairs: Iterable[tuple[str, Node]]) -> dict[str, Node]:
    """The mapping, with a flaw where YAML has read {beta: 0,14} as beta: 0 and a key 14."""
    entries: dict[str, Node] = {}
    for key, node in pairs:
        if entries and node.value is None and key[:1].isdigit():
            earlier_key, earlier = entries.popitem()
            before = earlier.value if isinstance(earlier.value, str) else earlier_key
            flaw = (
                f"the comma in {quote(f'{before},{key}')} splits the {{…}} mapping. "
                "Use a decimal point, or put the value in quotes."
            )
            entries[earlier_key] = replace(earlier, flaw=earlier.flaw or flaw)
        else:
            add_entry(entries, key, node)
    return entries
