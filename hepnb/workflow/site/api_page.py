"""List the public names for the site's API page. Sphinx's autodoc adds their docstrings."""

import inspect
import typing
from collections.abc import Iterable
from typing import Any

import hepnb
import hepnb.notebook
from hepnb.notebook import plot

Entries = dict[str, Any]  # public objects by their paths, such as hepnb.notebook::Paper.read

MODULES = {"hepnb": hepnb, "hepnb.notebook": hepnb.notebook, "hepnb.notebook.plot": plot}
ESSENTIAL = [
    "hepnb.notebook::Paper",
    "hepnb.notebook::Paper.scenario",
    "hepnb.notebook::Paper.quoted",
    "hepnb.notebook::Paper.let",
    "hepnb.notebook::Paper.value",
    "hepnb.notebook::Paper.show",
    "hepnb.notebook::Paper.identical",
    "hepnb.notebook::Paper.printed",
    "hepnb.notebook::Paper.confirm",
    "hepnb.notebook::Paper.figure",
    "hepnb.notebook::Paper.scoreboard",
    "hepnb::simulate",
]
API_INTRODUCTION = """\
Python API
==========

This page has every public name, with the text that `help()` and Shift+Tab give. All other names
are internal. The examples run in a project's folder.

The first twelve names are enough for a notebook. Import them with
`from hepnb.notebook import Paper` and `from hepnb import simulate`."""


def api_page() -> str:
    """The page, as reStructuredText. Each public name is in exactly one of its sections."""
    exported: Entries = {}
    for module_name, module in MODULES.items():
        for name in module.__all__:
            if name != "plot":  # This module has a section of its own.
                exported |= _with_members(module_name, name, getattr(module, name))
    returned = _returned_classes(exported.values())

    sections = {"What a notebook needs": {path: exported.pop(path) for path in ESSENTIAL}}
    for path, value in exported.items():
        sections.setdefault(path.partition("::")[0], {})[path] = value
    sections["What these return"] = returned

    paragraphs = [API_INTRODUCTION]
    for title, entries in sections.items():
        paragraphs.append(f"{title}\n{'-' * len(title)}")
        links = [f":py:obj:`{path.partition('::')[2]} <{path}>`" for path in entries]
        paragraphs.append(", ".join(links).replace("::", "."))
        for path, value in entries.items():
            # Users do not construct a returned class, so empty brackets replace its arguments.
            arguments = "()" if path in returned and inspect.isclass(value) else ""
            paragraphs.append(f".. auto{_kind_of(value)}:: {path}{arguments}")
    return "\n\n".join(paragraphs)


def _with_members(module_name: str, name: str, value: Any) -> Entries:
    """An object and its public methods and properties: those whose docstring has an example."""
    entries = {f"{module_name}::{name}": value}
    for member_name, member in inspect.getmembers(value):
        if not member_name.startswith("_") and ">>>" in (member.__doc__ or ""):
            entries[f"{module_name}::{name}.{member_name}"] = member
    return entries


def _returned_classes(exported: Iterable[Any]) -> Entries:
    """The package's classes that public functions and properties return."""
    entries: Entries = {}
    for value in exported:
        function = value.fget if isinstance(value, property) else value
        returned = typing.get_type_hints(function).get("return")
        for kind in (returned, *typing.get_args(returned)):
            if inspect.isclass(kind) and kind.__module__.startswith("hepnb."):
                entries |= _with_members(kind.__module__, kind.__name__, kind)
    return entries


def _kind_of(value: Any) -> str:
    """What autodoc calls such an object."""
    if inspect.isclass(value):
        return "class"
    if not callable(value):
        return "property"
    return "method" if "." in value.__qualname__ else "function"
