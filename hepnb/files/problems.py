"""Find all the problems in a file, with readers that each stop at the first one.

The entry at fault is replaced by the number 1, or removed if that is refused too, and the file is
read again. A problem that such a repair may have caused is not reported.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

from hepnb.files.typography import tidy
from hepnb.modelling.entries import Node
from hepnb.modelling.errors import ALL_NAMES, ALL_STATES, InputError, together
from hepnb.modelling.names import spell_greek

MAX_READINGS = 100  # enough for a fault in each row of a long table, and it bounds the time
PLACEHOLDER = "1"

# These sections only use the model's names. Any other, even a misspelt one, may introduce some.
_USE_NAMES = (
    *("infected", "new_infections", "incidence", "symbols"),
    *("initial", "t_end", "interventions", "printed"),
)


def all_problems(first: InputError, tree: Node, read: Callable[[Node], object]) -> InputError:
    """One error with a line for `first`, and for each other problem that `read` finds in `tree`."""
    repairs, error = _Repairs(), first
    found: list[InputError] = []
    for _ in range(MAX_READINGS):
        problems = error.parts or [error]
        found += [problem for problem in problems if not repairs.may_explain(problem)]
        repaired = repairs.apply(tree, problems)
        if repaired is None or repaired == tree:  # as when the problem is in another file
            break
        tree = repaired
        try:
            read(tree)
            break
        except InputError as later:
            error = later
    return together(sorted(found, key=_file_and_line))


@dataclass
class _Repairs:
    """What has been changed in the tree so far."""

    changed: set[object] = field(default_factory=set)  # entries, and those that contain them
    in_doubt: set[str] = field(default_factory=set)  # sections, ALL_STATES and ALL_NAMES
    lost_text: str = ""  # of the changed entries that may have introduced names

    def may_explain(self, problem: InputError) -> bool:
        place, rests_on = problem.place or Node(None, ""), set(problem.rests_on)
        if _section(place) in _USE_NAMES:
            rests_on.add(ALL_STATES)
        if _section(place) == "new_infections":
            rests_on.add("infected")
        name = re.sub("(?<=.)(star|0)$", "", _letters(problem.unknown_name))
        is_name_lost = name and name in self.lost_text
        return bool(place.identity in self.changed or rests_on & self.in_doubt or is_name_lost)

    def apply(self, tree: Node, problems: Sequence[InputError]) -> Node | None:
        for problem in problems:
            self.in_doubt.update(problem.rests_on)  # so that it is not reported in other words
        return self._repair(tree, {problem.place.identity for problem in problems if problem.place})

    def _repair(self, node: Node, at_fault: set[object]) -> Node | None:
        repaired: Node | None = node
        if node.identity in at_fault:
            repaired = self._replacement(node)
        elif isinstance(node.value, dict):
            entries = {key: self._repair(entry, at_fault) for key, entry in node.value.items()}
            repaired = replace(node, value={key: kept for key, kept in entries.items() if kept})
        elif isinstance(node.value, list):
            items = [self._repair(item, at_fault) for item in node.value]
            repaired = replace(node, value=[item for item in items if item])
        if repaired != node:
            self.changed.add(node.identity)
        return repaired

    def _replacement(self, node: Node) -> Node | None:
        section = _section(node)
        self.in_doubt.add(section)
        if section not in _USE_NAMES:
            for part in node.walk():
                text = part.value if isinstance(part.value, str) else ""
                self.lost_text += f" {_letters(part.key.removeprefix(section))} {_letters(text)}"
        if node.value != PLACEHOLDER or node.flaw:
            return replace(node, value=PLACEHOLDER, flaw="")
        if section not in _USE_NAMES:
            self.in_doubt.add(ALL_NAMES)
        if section == "equations":
            self.in_doubt.add(ALL_STATES)
        return None


def _section(node: Node) -> str:
    return node.key.partition(".")[0]


def _letters(text: str) -> str:
    """The letters and digits alone, which are the same in every spelling of a name."""
    return re.sub(r"[\W_]", "", spell_greek(tidy(text)))


def _file_and_line(problem: InputError) -> tuple[str, int]:
    file, _, line = (problem.place.origin if problem.place else "").rpartition(", line ")
    return file, int(line) if line.isdigit() else 0
