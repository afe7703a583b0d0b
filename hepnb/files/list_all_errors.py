"""Find all the problems in a file, with readers that each stop at the first one.

The entry at fault is replaced by the number 1, or removed if that is refused too, and the file is
read again. A problem that such a repair may have caused is not reported.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from hepnb.files.typography import tidy
from hepnb.modelling.errors import ALL_NAMES, ALL_STATES, InputError, combined_error
from hepnb.modelling.file_entry import Node
from hepnb.modelling.names import spell_greek

# A file is read at most this many times. That is enough for an error in each row of a long table,
# and a file with thousands of errors would otherwise seem to hang.
MAX_READINGS = 100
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
        for problem in problems:  # A problem must not be reported again in other words.
            repairs.in_doubt.update(problem.depends_on)
        at_fault = {problem.place.identity for problem in problems if problem.place}
        repaired = repairs.repaired(tree, at_fault)
        if repaired is None or repaired == tree:  # The problem may be in another file.
            break
        tree = repaired
        try:
            read(tree)
            break
        except InputError as later:
            error = later
    return combined_error(sorted(found, key=_file_and_line))


@dataclass
class _Repairs:
    """What has been changed in the tree so far."""

    # These are the changed entries, and those that contain them.
    changed: set[object] = field(default_factory=set)
    # These are the changed sections, and perhaps ALL_STATES and ALL_NAMES.
    in_doubt: set[str] = field(default_factory=set)
    lost_text: str = ""  # This is the text of the changed entries that may have introduced names.

    def may_explain(self, problem: InputError) -> bool:
        """Whether the problem may only follow from one of the changes."""
        place, depends_on = problem.place or Node(None, ""), set(problem.depends_on)
        if _section(place) in _USE_NAMES:
            depends_on.add(ALL_STATES)
        if _section(place) == "new_infections":
            depends_on.add("infected")
        name = re.sub("(?<=.)(star|0)$", "", _letters(problem.unknown_name))
        is_name_lost = name and name in self.lost_text
        return bool(place.identity in self.changed or depends_on & self.in_doubt or is_name_lost)

    def repaired(self, node: Node, at_fault: set[object]) -> Node | None:
        """The tree with each entry at fault replaced or removed."""
        if node.identity in at_fault:
            repaired = self._replacement(node)
        else:
            repaired = node.map_children(lambda child, _: self.repaired(child, at_fault))
        if repaired != node:
            self.changed.add(node.identity)
        return repaired

    def _replacement(self, node: Node) -> Node | None:
        """The placeholder for a faulty entry, or None if the placeholder was refused too."""
        section = _section(node)
        self.in_doubt.add(section)
        if section not in _USE_NAMES:
            for part in node.walk():
                key = part.key.removeprefix(section)
                self.lost_text += f" {_letters(key)} {_letters(part.typed)}"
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
