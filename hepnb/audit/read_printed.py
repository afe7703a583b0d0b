"""Read the `printed` section of a model file: what a paper says, table by table."""

import re
from collections.abc import Callable, Iterable
from functools import partial

from hepnb.audit.case import Case
from hepnb.audit.kinds import (
    bifurcation,
    characteristic,
    equilibrium_sizes,
    existence,
    f_and_v,
    invariant,
    lyapunov,
    printed_jacobian,
    r0,
    sensitivity,
    stability,
)
from hepnb.audit.kinds.read_condition import read_conditions
from hepnb.audit.printed_result import PrintedResult
from hepnb.audit.sampled_values import with_seeded_values
from hepnb.files.list_all_errors import all_problems
from hepnb.files.model_file import SCENARIO_KEYS
from hepnb.files.scenario_sections import changed_by
from hepnb.files.symbol_names import read_name
from hepnb.modelling.errors import InputError, quote
from hepnb.modelling.file_entry import Node
from hepnb.modelling.model import Model
from hepnb.modelling.scenario import Scenario

# For each key under `printed`, this is the function that reads it into results.
KINDS: dict[str, Callable[[Model, str, Node], Iterable[PrintedResult]]] = {
    "r0": r0.read_r0,
    "r0_formula": r0.read_r0,
    "r0_of": r0.read_r0_of,
    "disease_free": equilibrium_sizes.read_point,
    "endemic": equilibrium_sizes.read_point,
    "eigenvalues": stability.read_eigenvalues,
    "stable": stability.read_stable,
    "elasticities": sensitivity.read_elasticities,
    "critical": sensitivity.read_critical,
}
# No case may have the name of one of the keys so far. Released files may name one after the others.
RESERVED_NAMES = tuple(KINDS)
KINDS |= {
    "F": f_and_v.read_next_generation,
    "V": f_and_v.read_next_generation,
    "jacobian": printed_jacobian.read_jacobian,
    "characteristic": characteristic.read_characteristic,
    "invariant": invariant.read_invariant,
    "exists": existence.read_exists,
    "bifurcation": bifurcation.read_bifurcation,
    "lyapunov": lyapunov.read_lyapunov,
}
# The name of a case appears in ids and headings, so it may hold no markup.
CASE_NAME = r"[^\W_][\w .,=()-]{0,59}"


def read_cases(scenario: Scenario) -> list[Case]:
    """The scenario with the results printed for it, and then each table under `cases`."""
    section = scenario.model.source["printed"]
    try:
        return read_section(scenario, section)
    except InputError as error:
        raise all_problems(error, section, partial(read_section, scenario)) from None


def read_section(scenario: Scenario, section: Node) -> list[Case]:
    """The same from this `printed` section. It stops at the first problem."""
    cases: list[Case] = []

    def add_case(name: str, table: Scenario, node: Node, own: set[str]) -> None:
        given = node.entries()
        results: list[PrintedResult] = []
        for key, read in KINDS.items():
            if key in given:
                results += read(table.model, key, given[key])
        # Seeded values are used for the missing ones, so that formulas can still be judged.
        complete = with_seeded_values(table) if table.missing else table
        assumptions = list(cases[0].assumptions) if cases else []
        if "assume" in given:
            assumptions.append(read_conditions(table.model, given["assume"]))
        cases.append(Case(name, complete, results, own, table.missing, cases, assumptions))

    tables = section.fields(*KINDS, "assume", "cases")["cases"].entries(_read_case_name)
    add_case("", scenario, section, set())
    for name, node in tables.items():
        fields = node.fields(*SCENARIO_KEYS, *KINDS, "assume")
        changed = changed_by(scenario, fields)
        own = set(map(scenario.model.own_name, fields["values"].entries(read_name)))
        for parameter, number in changed.table.items():
            if scenario.table.get(parameter) != number:  # It may come from a scenario file.
                own.add(parameter)
        add_case(name, changed, node, own)
    return cases


def _read_case_name(text: str) -> str:
    name = " ".join(text.split())
    if not re.fullmatch(CASE_NAME, name) or name.partition(".")[0] in RESERVED_NAMES:
        raise InputError(
            f"{quote(text)} cannot name a case. Use letters, digits, spaces and - _ . , = ( ), "
            "as in table-2."
        )
    return name
