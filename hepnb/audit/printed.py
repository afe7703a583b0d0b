"""The `printed` section of a model file: what a paper says, table by table."""

import re
from collections.abc import Callable, Mapping
from functools import partial

from hepnb.audit.case import Case, PrintedResult
from hepnb.audit.kinds import points, r0, sensitivity, stability
from hepnb.audit.sampled_values import with_seeded_values
from hepnb.files.model_file import SCENARIO_KEYS
from hepnb.files.problems import all_problems
from hepnb.files.scenario_sections import changed_by
from hepnb.files.symbol_names import read_name
from hepnb.modelling.entries import Node
from hepnb.modelling.errors import InputError, quote
from hepnb.modelling.model import Model
from hepnb.modelling.scenario import Scenario

# Each key under `printed`, and the function that reads it into results which judge themselves.
KINDS: dict[str, Callable[[Model, str, Node], list[PrintedResult]]] = {
    "r0": r0.read_r0,
    "r0_formula": r0.read_r0,
    "r0_of": r0.read_r0_of,
    "disease_free": points.read_point,
    "endemic": points.read_point,
    "eigenvalues": stability.read_eigenvalues,
    "stable": stability.read_stable,
    "elasticities": sensitivity.read_elasticities,
    "critical": sensitivity.read_critical,
}
CASE_NAME = r"[^\W_][\w .,=()-]{0,59}"  # it stands in ids and headings, so it has no markup


def read_cases(scenario: Scenario) -> list[Case]:
    """The scenario with the results printed for it, and then each table under `cases`."""
    section = scenario.model.source["printed"]
    try:
        return read_section(scenario, section)
    except InputError as error:
        raise all_problems(error, section, partial(read_section, scenario)) from None


def read_section(scenario: Scenario, section: Node) -> list[Case]:
    """The same from this `printed` section. It stops at the first problem."""
    model = scenario.model
    tables = section.fields(*KINDS, "cases")["cases"].entries(_read_case_name)
    cases = [_case("", scenario, _read_results(model, section), frozenset())]
    for name, node in tables.items():
        fields = node.fields(*SCENARIO_KEYS, *KINDS)
        changed = changed_by(scenario, fields)
        own = {model.own_name(name) for name in fields["values"].entries(read_name)}
        for parameter, number in changed.table.items():
            if scenario.table.get(parameter) != number:  # from a scenario file
                own.add(parameter)
        cases.append(_case(name, changed, _read_results(changed.model, node), frozenset(own)))
    for case in cases:
        case.paper = cases
    return cases


def _read_case_name(text: str) -> str:
    name = " ".join(text.split())
    if not re.fullmatch(CASE_NAME, name) or name.partition(".")[0] in KINDS:
        raise InputError(
            f"{quote(text)} cannot name a case. Use letters, digits, spaces and - _ . , = ( ), "
            "as in table-2."
        )
    return name


def _read_results(model: Model, section: Node) -> list[PrintedResult]:
    given: Mapping[str, Node] = section.entries()
    results = []
    for key, read in KINDS.items():
        if key in given:
            results += read(model, key, given[key])
    return results


def _case(name: str, scenario: Scenario, results: list[PrintedResult], own: frozenset[str]) -> Case:
    """Seeded values are used for the missing ones, so that formulas can still be judged."""
    complete = with_seeded_values(scenario) if scenario.missing else scenario
    return Case(name, complete, results, own, tuple(scenario.missing))
