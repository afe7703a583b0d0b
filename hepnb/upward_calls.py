"""The calls that go against the direction of imports, each made only when it is needed.

A model, a scenario or a run must display itself, but `views` imports them. Two public methods
accept text, which only `files` can read. A scenario may start at its endemic point, which only
`analysis` can find. When a file is refused, `audit` reads its printed results too, so that all its
problems are listed.
"""

from typing import Any


class Displayable:
    """Shows typeset in Jupyter, and as plain text in a terminal."""

    def _repr_markdown_(self) -> str:
        from hepnb.views.display import as_markdown

        return as_markdown(self)

    def __repr__(self) -> str:
        from hepnb.views.display import as_text

        return as_text(self)


def read_symbol(model: Any, text: str) -> Any:
    """The model's symbol for a name in any spelling."""
    from hepnb.files.model_names import read_symbol

    return read_symbol(model, text)


def read_changes(scenario: Any, changes: dict[str, Any]) -> Any:
    """The scenario with these sections, whose entries are read as those of a file are."""
    from hepnb.files.scenario_sections import changed_by
    from hepnb.files.yaml_tree import wrap

    return changed_by(scenario, wrap(changes, "scenario").entries())


def endemic_start(scenario: Any) -> dict[str, float]:
    """The size of each state at the scenario's one stable endemic point."""
    from hepnb.analysis.endemic_initial_state import stable_endemic_state

    return stable_endemic_state(scenario)


def read_printed(scenario: Any) -> None:
    """Raise the first problem under `printed`, if there is one."""
    from hepnb.audit.read_printed import read_section

    read_section(scenario, scenario.model.source["printed"])
