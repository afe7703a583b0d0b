"""An entry of a file as plain data, with its place, so that a message can name the line."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import TypeVar

from hepnb.modelling.errors import InputError, one_of, quote

T = TypeVar("T")


@dataclass(frozen=True)
class Node:
    """One entry of a file. Its value is a text, a list, a mapping, or None if it is empty."""

    value: str | list[Node] | dict[str, Node] | None
    origin: str  # This is the file and line, or the name of an argument.
    key: str = ""  # This is the path of keys to the entry, such as values.beta.
    from_number: bool = False  # It is true for a Python number, whose spelling leaves no doubt.
    flaw: str = ""  # It says what is wrong with how the entry was typed. `refuse_flaws` reports it.
    # Copies share this object, so an entry can be found again in a changed tree.
    identity: object = field(default_factory=object, compare=False, repr=False)

    @property
    def typed(self) -> str:
        """The text as it was typed. It is empty for a list or a mapping."""
        return self.value if isinstance(self.value, str) else ""

    def error(self, cause: object, depends_on: Sequence[str] = ()) -> InputError:
        """An error that starts with this place."""
        place = f"{self.origin} ({quote(self.key)[1:-1]})" if self.key else self.origin
        error = InputError(f"{place}: {cause}")
        error.place, error.depends_on = self, depends_on
        error.unknown_name = getattr(cause, "unknown_name", "")
        return error

    def read(self, reader: Callable[[str], T]) -> T:
        """Apply a reader to the text, and add the place to any error."""
        if self.value is None:
            raise self.error("the value is missing. Write it after the colon.")
        if not isinstance(self.value, str):
            raise self.error("expected one value, not a list or mapping. Remove the brackets.")
        try:
            return reader(self.value)
        except InputError as error:
            raise self.error(error) from None

    def text(self) -> str:
        """The text on one line, or nothing."""
        return "" if self.value is None else " ".join(self.read(str).split())

    def items(self) -> list[Node]:
        """The items of a list. An empty entry has none."""
        if isinstance(self.value, str | dict):
            raise self.error("expected a list. Write it as [a, b], or start each entry with '- '.")
        return self.value or []

    def entries(self, reader: Callable[[str], str] = str) -> dict[str, Node]:
        """The mapping, with each key passed through `reader`."""
        if isinstance(self.value, str | list):
            raise self.error("expected 'name: value' pairs, with a space after each colon.")
        found: dict[str, Node] = {}
        for key, node in (self.value or {}).items():
            name = replace(node, value=key).read(reader)
            if name in found:
                raise node.error(given_twice(name))
            found[name] = node
        return found

    def children(self) -> list[Node]:
        """The items of a list, or the values of a mapping."""
        return list(self.value.values()) if isinstance(self.value, dict) else self.items()

    def map_children(self, change: Callable[[Node, str], Node | None]) -> Node:
        """This node with `change(child, key)` in place of each child. None removes the child."""
        if isinstance(self.value, dict):
            entries = {key: change(entry, key) for key, entry in self.value.items()}
            return replace(self, value={key: entry for key, entry in entries.items() if entry})
        if isinstance(self.value, list):
            items = [change(item, "") for item in self.value]
            return replace(self, value=[item for item in items if item])
        return self

    def walk(self) -> Iterator[Node]:
        """This node and all those inside it."""
        yield self
        if not isinstance(self.value, str):
            for child in self.children():
                yield from child.walk()

    def refuse_flaws(self) -> Node:
        """This tree, if no entry in it has a flaw."""
        for node in self.walk():
            if node.flaw:
                raise node.error(node.flaw)
        return self

    def fields(self, *keys: str) -> dict[str, Node]:
        """A node for each of `keys`, empty where it is absent. Any other key is an error."""
        absent = {key: replace(self, value=None, key=key) for key in keys}
        return absent | self.entries(one_of(keys))


def given_twice(key: str) -> str:
    """The message for a key that stands twice in one mapping."""
    return f"duplicate key: {quote(key)} is given twice. Keep one."
