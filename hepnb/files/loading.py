"""Open models and scenarios: from files, from text, and from a command line."""

import textwrap
from collections.abc import Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from hepnb.files.equalities_to_entries import with_pairs
from hepnb.files.list_all_errors import all_problems
from hepnb.files.model_file import SCENARIO_KEYS, build_model
from hepnb.files.model_names import read_state
from hepnb.files.scenario_files import find_scenario, read_layers
from hepnb.files.scenario_sections import with_sections
from hepnb.files.symbol_names import read_name
from hepnb.files.text_files import read_text
from hepnb.files.yaml_tree import MAX_BYTES, parse_yaml, wrap
from hepnb.modelling.errors import InputError, one_of, quote
from hepnb.modelling.file_entry import Node
from hepnb.modelling.model import Model
from hepnb.modelling.scenario import Scenario, missing_values_error
from hepnb.upward_calls import read_printed

SBML_SUFFIXES = (".xml", ".sbml")
NO_FILE = Path("model")  # This is what messages call a model that was given as text.


def load_model(path: str | PathLike[str]) -> Model:
    """Read a model from a file.

    Parameters
    ----------
    path : str or path
        A YAML file, or an SBML file whose name ends in .xml or .sbml.

    Returns
    -------
    Model
        The equations. `load_scenario` gives their numbers.

    Raises
    ------
    InputError
        If the file cannot be used. The message has the file, line and cause of each problem.

    Examples
    --------
    >>> import hepnb
    >>> hepnb.load_model("notebooks/models/ristiawan2023.yaml").infected
    (e, i)
    """
    path = Path(path)
    if path.suffix.lower() in SBML_SUFFIXES:
        from hepnb.files.sbml.reader import read_sbml

        return _model(read_sbml(path), path)
    return _model(parse_yaml(read_text(path, MAX_BYTES), path), path)


def read_model(text_or_mapping: str | Mapping[str, Any]) -> Model:
    r"""Read a model as `load_model` does, but with no file.

    Parameters
    ----------
    text_or_mapping : str or mapping
        The text of a YAML model file, or a mapping with the same keys. Put LaTeX in a raw string.
        In a mapping, give printed numbers as text, so that they keep their trailing zeros.

    Returns
    -------
    Model
        The equations. `load_scenario` gives their numbers.

    Raises
    ------
    InputError
        If the model cannot be used. The message has the place and the cause.

    Examples
    --------
    >>> import hepnb
    >>> model = hepnb.read_model(r'''
    ...     equations:
    ...       \dot{S} = -\beta S I
    ...       \dot{I} = \beta S I - \gamma I
    ... ''')
    >>> model.rates
    {S: -I*S*beta, I: I*S*beta - I*gamma}
    >>> hepnb.read_model({"equations": {"I": "-gamma*I"}, "values": {"gamma": 0.1}}).parameters
    (gamma,)
    """
    if isinstance(text_or_mapping, Mapping):
        return _model(wrap(text_or_mapping, NO_FILE.name), NO_FILE)
    is_text = isinstance(text_or_mapping, str)
    if not is_text or text_or_mapping.lower().endswith((".yaml", ".yml", *SBML_SUFFIXES)):
        raise InputError("read_model takes a model's text or a mapping. For a file use load_model.")
    text = textwrap.dedent(text_or_mapping.lstrip("\ufeff").replace("\r\n", "\n"))
    return _model(parse_yaml(text, NO_FILE), NO_FILE)


def load_scenario(model: Model, path: str | PathLike[str] | None = None) -> Scenario:
    """Read the numbers for a model.

    Parameters
    ----------
    model : Model
        From `load_model` or `read_model`.
    path : str or path, optional
        A scenario file. Without it, the numbers are those in the model's own file.

    Returns
    -------
    Scenario
        Values, an initial state, a horizon and interventions. A model with no values at all gives
        a scenario too, on which formulas can be checked.

    Raises
    ------
    InputError
        If the numbers cannot be used, or if only some of the parameters have values and the model
        has no printed results to check.

    Examples
    --------
    >>> import hepnb
    >>> model = hepnb.load_model("notebooks/models/ristiawan2023.yaml")
    >>> hepnb.load_scenario(model, "parameters/ristiawan2023/endemic.yaml").name
    'endemic'
    """
    if not isinstance(model, Model):
        raise InputError(
            "load_scenario needs a model first. Get one from load_model or read_model."
        )
    return load_changed(model, None if path is None else Path(path), Node(None, ""))


def load_changed(
    model: Model, path: Path | None, changes: Node, allow_missing: bool = False
) -> Scenario:
    """The scenario of a file, with changes from a command line or a notebook applied to it."""
    empty, layers = read_layers(model, path)
    layers.append(changes.fields(*SCENARIO_KEYS))

    def read_again(tree: Node) -> None:
        source, *files = tree.items()
        repaired = Scenario(build_model(source, model.path))
        read_printed(_scenario(repaired, [file.entries() for file in files]))

    try:
        return _scenario(empty, layers, allow_missing)
    except InputError as error:
        files = [Node(sections, "") for sections in (model.source, *layers)]
        raise all_problems(error, Node(files, ""), read_again) from None


def _model(document: Node, path: Path) -> Model:
    """The model. If it has a problem, the rest of the file is read for others."""
    document = with_pairs(document)

    def read_again(tree: Node) -> None:
        read_printed(_scenario(*read_layers(build_model(tree, path), None)))

    try:
        return build_model(document, path)
    except InputError as error:
        raise all_problems(error, document, read_again) from None


def _scenario(
    empty: Scenario, layers: list[dict[str, Node]], allow_missing: bool = False
) -> Scenario:
    """The scenario with its numbers. Only now can the keys of `symbols` be checked."""
    model, scenario = empty.model, with_sections(empty, layers)
    names = [*model.names, *scenario.table, *model.shorthand.functions, "t"]
    known = one_of(names, "symbol")
    model.source["symbols"].entries(lambda key: known(scenario.model.own_name(read_name(key))))
    has_printed = model.source["printed"].value is not None
    if scenario.missing and scenario.table and not (allow_missing or has_printed):
        raise missing_values_error(scenario.model, scenario.missing)
    return scenario


def scenario_path(model: Model, choice: str | None) -> Path | None:
    """The file that a command line means by a scenario's name or path."""
    if choice is None:
        return None
    path = Path(choice)
    return path if path.suffix or path.is_file() else find_scenario(model, choice)


def read_settings(model: Model, settings: list[str]) -> Node:
    """Command-line settings such as beta=0.3, I=10 or t_end=50, as sections of a scenario."""
    sections = Node(None, "--set").fields(*SCENARIO_KEYS)
    given: dict[str, dict[str, Node]] = {"values": {}, "initial": {}}
    for setting in settings:
        key, equals, text = (part.strip() for part in setting.partition("="))
        if not equals or not text:
            raise InputError(f"--set {quote(setting)}: expected NAME=VALUE, such as beta=0.3.")
        node = Node(text, "--set", key)
        if key in ("t_end", "initial") and key not in model.names:
            sections[key] = node
            continue
        section = "initial" if _names_a_state(model, key) else "values"
        if key in given[section]:
            raise node.error(f"duplicate key: {quote(key)} is set twice. Keep one.")
        given[section][key] = node
    for section, entries in given.items():
        if entries and sections[section].value is not None:
            raise sections[section].error("this cannot go with a size for a state. Keep one.")
        if entries:
            sections[section] = replace(sections[section], value=entries)
    return Node(sections, "--set")


def _names_a_state(model: Model, key: str) -> bool:
    try:
        read_state(model, key)
    except InputError:
        return False
    return True
