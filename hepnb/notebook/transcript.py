"""The transcript: what a paper prints, typed once in notebooks/models/printed/NAME.yaml."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from hepnb.audit.read_yes_or_no import read_yes_or_no
from hepnb.files.yaml_tree import read_yaml
from hepnb.modelling.errors import InputError, quote, suggest
from hepnb.modelling.file_entry import Node

# The first of these keys that an entry has gives its kind. An entry with none is a statement.
ENTRY_KINDS = ("missing", "formula", "numbers", "results")
TEXTS = ("id", "where", "statement", "corrected", "correction", "found", "says", "note", "cause")
FLAGS = ("decisive", "conclusion")


@dataclass(frozen=True)
class TranscriptEntry:
    """One entry under `claims`. `entry["note"]` is the text of that key, or empty."""

    key: str
    fields: dict[str, Node]

    def __getitem__(self, name: str) -> str:
        return self.fields[name].text()

    def has(self, name: str) -> bool:
        return self.fields[name].value is not None

    @property
    def kind(self) -> str:
        return next(filter(self.has, ENTRY_KINDS), "statement")

    @property
    def where(self) -> str:
        return self["where"] or self.key

    @property
    def statement(self) -> str:
        return self["statement"] or self.key

    @property
    def given(self) -> str:
        """The conditions under which the claim is judged, or empty."""
        if self["given"] and self.kind in ("numbers", "results"):
            raise self.fields["given"].error("a table has no statement to hold a condition.")
        return self["given"]

    @property
    def chosen_id(self) -> str:
        """The id that a claim keeps when its wording changes, or empty."""
        if not re.fullmatch("[a-z0-9-]*", self["id"]):
            raise self.fields["id"].error("an id has only small letters, digits and dashes.")
        return self["id"]

    @property
    def flags(self) -> dict[str, Any]:
        """The flags that the entry sets, as arguments for any kind of claim."""
        return {flag: self.fields[flag].read(read_yes_or_no) for flag in filter(self.has, FLAGS)}


class Transcript:
    """The file's claims and captions, by key."""

    def __init__(self, path: Path) -> None:
        sections = read_yaml(path)[0].fields("claims", "figures")
        self._path, self._captions, self._entries = path, sections["figures"].entries(), {}
        for key, node in sections["claims"].entries().items():
            fields = node.fields(*ENTRY_KINDS, *TEXTS, *FLAGS, "given")
            self._entries[key] = TranscriptEntry(key, fields)

    def entry(self, key: str) -> TranscriptEntry:
        return self._find(key, self._entries, "claims")

    def caption(self, name: str) -> str:
        return self._find(name, self._captions, "figures").text()

    def _find(self, key: str, entries: dict[str, Any], section: str) -> Any:
        if key not in entries:
            hint = suggest(key, entries)
            raise InputError(f"{self._path}: there is no {quote(key)} under {section}. {hint}")
        return entries[key]
