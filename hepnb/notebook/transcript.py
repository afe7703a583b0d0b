"""The transcript: what a paper prints, typed once in notebooks/models/printed/NAME.yaml."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from hepnb.audit.yes_or_no import read_yes_or_no
from hepnb.files.yaml_tree import read_yaml
from hepnb.modelling.entries import Node
from hepnb.modelling.errors import InputError, quote, suggest

KINDS = ("missing", "formula", "numbers", "results")  # an entry with none is a statement
TEXTS = ("id", "where", "statement", "corrected", "correction", "found", "says", "note", "cause")
FLAGS = ("decisive", "conclusion")


@dataclass(frozen=True)
class Entry:
    """One entry under `claims`. `entry["note"]` is the text of that key, or empty."""

    key: str
    fields: dict[str, Node]

    def __getitem__(self, name: str) -> str:
        return self.fields[name].text()

    @property
    def kind(self) -> str:
        for kind in KINDS:
            if self.fields[kind].value is not None:
                return kind
        return "statement"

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
    def weight(self) -> dict[str, Any]:
        """The cause and the flags, as arguments for any kind of claim."""
        found: dict[str, Any] = {"cause": self["cause"]}
        for flag in FLAGS:
            node = self.fields[flag]
            found[flag] = node.value is not None and node.read(read_yes_or_no)
        return found


class Transcript:
    """The file's claims and captions, by key."""

    def __init__(self, path: Path) -> None:
        self.path = path
        sections = read_yaml(path)[0].fields("claims", "figures")
        self.entries = {}
        for key, node in sections["claims"].entries().items():
            self.entries[key] = Entry(key, node.fields(*KINDS, *TEXTS, *FLAGS, "given"))
        self.captions = sections["figures"].entries()

    def entry(self, key: str) -> Entry:
        if key not in self.entries:
            hint = suggest(key, self.entries)
            raise InputError(f"{self.path}: there is no {quote(key)} under claims. {hint}")
        return self.entries[key]

    def caption(self, name: str) -> str:
        if name not in self.captions:
            hint = suggest(name, self.captions)
            raise InputError(f"{self.path}: there is no {quote(name)} under figures. {hint}")
        return self.captions[name].text()
