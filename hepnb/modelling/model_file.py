"""Check the sections of a model file, and make the model."""

import graphlib
import math
import re
import sys
from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import sympy as sp

from hepnb.modelling.equalities import with_pairs
from hepnb.modelling.errors import InputError, quote
from hepnb.modelling.formulas import PI, TIME, read_formula, waves_in, with_pi_in_waves
from hepnb.modelling.grammar import written_size
from hepnb.modelling.latex import from_latex, is_latex
from hepnb.modelling.letters import spelled_as_in, tidy
from hepnb.modelling.model import SCENARIO_KEYS, Label, Model
from hepnb.modelling.names import read_derivative, read_name
from hepnb.modelling.numbers import is_number, names_in, read_number, refuse_thousands_dots
from hepnb.modelling.yaml_tree import Node, one_of

MAX_STATES = 200
MODEL_KEYS = (
    *("name", "equations", "definitions", "infected"),
    *("new_infections", "incidence", "symbols"),
)
MAX_LEVELS = 200  # a bracket takes up to five, and 40 brackets may nest
CALLS_PER_LEVEL = 25  # SymPy's derivative recurses this much, beyond Python's usual 1000 calls
ROUNDED_PI = 0.01  # a value this near to π, such as 3.14 or 22/7, was meant as π

Formulas = dict[sp.Symbol, sp.Expr]


def build_model(document: Node, path: Path) -> Model:
    """The model that a file's tree describes."""
    source = with_pairs(document).fields(*MODEL_KEYS, *SCENARIO_KEYS, "printed")
    refuse_thousands_dots([source[key] for key in (*SCENARIO_KEYS, "definitions", "printed")])
    equations = source["equations"].entries(read_derivative)
    if not 0 < len(equations) <= MAX_STATES:
        raise source["equations"].error(
            f"a model needs from 1 to {MAX_STATES} equations, each like 'S: -beta*S*I'."
        )
    definitions = source["definitions"].entries(_read_defined_name)
    for name, node in (equations | definitions).items():
        if name == "t" or (name in equations and name in definitions):
            raise node.error(f"{quote(name)} is already time or a state. Choose another name.")
    labels = source["symbols"].entries(read_name)
    values = source["values"].entries(_read_defined_name)

    nodes = {sp.Symbol(name): node for name, node in (equations | definitions).items()}
    formulas = _read_formulas(nodes, known={*equations, *definitions, *values, *labels})
    defined = {symbol: f for symbol, f in formulas.items() if symbol.name in definitions}
    defined = in_order(defined, nodes, "definitions")
    _refuse_too_long(formulas, defined, nodes)
    formulas, warnings = _settle_pi(formulas, defined, nodes, labels | values, values)

    first_use = _first_uses(formulas, nodes)
    for key in ("initial", "interventions", "incidence", "printed"):  # a parameter may be only here
        for name, node in names_used(source[key], values):
            if name not in (*equations, *definitions, "t"):
                first_use.setdefault(spelled_as_in(first_use, name), node)
    in_file_order = [spelled_as_in(first_use, name) for name in (*labels, *values, *first_use)]
    parameters = dict.fromkeys(name for name in in_file_order if name in first_use)
    own_names = [*equations, *definitions, *parameters]
    model = Model(
        name=source["name"].text() or path.stem,
        path=path,
        equations={s: f for s, f in formulas.items() if s.name in equations},
        definitions={symbol: formulas[symbol] for symbol in defined},
        parameters=tuple(map(sp.Symbol, parameters)),
        infected=(),
        new_infections={},
        labels={spelled_as_in(own_names, name): _read_label(n) for name, n in labels.items()},
        source=source,
        first_use=first_use,
        warnings=warnings,
    )
    return _with_infection(model)


def names_used(section: Node, known: Collection[str]) -> Iterator[tuple[str, Node]]:
    """Each known name that a formula in the section uses, with the formula's place."""
    if not isinstance(section.value, str):
        for child in section.children():
            yield from names_used(child, known)
        return
    with suppress(InputError):  # a faulty formula is reported when its section is read
        for written in sorted(names_in(tidy(from_latex(section.value, known)))):
            name = spelled_as_in(known, written)
            if name in known:
                yield name, section


def in_order(formulas: Formulas, nodes: dict[sp.Symbol, Node], what: str) -> Formulas:
    """The formulas, each after those that it uses."""
    uses = {s: sorted(f.free_symbols & set(formulas), key=str) for s, f in formulas.items()}
    try:
        order = list(graphlib.TopologicalSorter(uses).static_order())
    except graphlib.CycleError as error:
        circle = error.args[1][::-1]
        raise nodes[circle[0]].error(
            f"circular {what}: {' → '.join(map(str, circle))}. Write one without the others."
        ) from None
    return {symbol: formulas[symbol] for symbol in order}


def _read_defined_name(key: str) -> str:
    """N(t) names N. S(0) names S, which `values` then refuses with the place for it."""
    return read_name(re.sub(r"\s*\([t0]\)", "", key))


def _read_formulas(nodes: dict[sp.Symbol, Node], known: Collection[str]) -> Formulas:
    """If one line is in LaTeX, so is a line such as `kE - dI` that does not show it."""
    has_latex = any(is_latex(node.key) or is_latex(node.text()) for node in nodes.values())
    varying = [symbol.name for symbol in nodes]

    def read(text: str) -> sp.Expr:
        if is_number(text):
            number = read_number(text)  # refuses a range
            if number.digits is not None:
                return sp.Rational(number.value)
        if has_latex and "*" not in text and not is_latex(text):
            text = f"${text}$"
        return read_formula(text, known, varying)

    return {symbol: node.read(read) for symbol, node in nodes.items()}


def _refuse_too_long(formulas: Formulas, defined: Formulas, nodes: dict[sp.Symbol, Node]) -> None:
    """Refuse what would exhaust SymPy once it is written out, and make room for the rest."""
    sizes: dict[sp.Symbol, float] = {}
    levels: dict[sp.Symbol, int] = {}
    for symbol, formula in (defined | formulas).items():
        try:
            size = written_size(formula, sizes)
        except InputError as error:
            raise nodes[symbol].error(error) from None
        depth = _levels(formula, levels)
        if depth > MAX_LEVELS:
            raise nodes[symbol].error(
                f"with its definitions written out, the formula is over {MAX_LEVELS} operations "
                "deep. Simplify it."
            )
        sys.setrecursionlimit(max(sys.getrecursionlimit(), CALLS_PER_LEVEL * depth))
        if symbol in defined:
            sizes[symbol], levels[symbol] = size, depth


def _levels(formula: sp.Basic, of_definitions: dict[sp.Symbol, int]) -> int:
    """How many operations stand inside one another."""
    if not formula.args:
        return of_definitions.get(formula, 0)
    return 1 + max(_levels(part, of_definitions) for part in formula.args)


def _settle_pi(
    formulas: Formulas,
    defined: Formulas,
    nodes: dict[sp.Symbol, Node],
    declared: dict[str, Node],
    values: dict[str, Node],
) -> tuple[Formulas, tuple[str, ...]]:
    """Tell π from a parameter pi, which many models have. Returns the formulas and any warning.

    In sin, cos and tan, and in a definition that only they use, pi is π. It stays a parameter
    there only if the file declares it, and either gives it the value of π or has no other use
    for it.
    """
    settled = {symbol: with_pi_in_waves(formula) for symbol, formula in formulas.items()}
    in_waves, elsewhere = set(), set()
    for formula in formulas.values():
        waves = waves_in(formula)
        in_waves |= sp.Tuple(*waves).free_symbols
        elsewhere |= formula.xreplace({wave: sp.Dummy() for wave in waves}).free_symbols
    for symbol in set(defined) & (in_waves - elsewhere):
        settled[symbol] = formulas[symbol].xreplace({PI: sp.pi})
    changed = [symbol for symbol in formulas if settled[symbol] != formulas[symbol]]
    if not changed or PI in formulas:
        return formulas, ()
    has_other_use = any(formula.has(PI) for formula in settled.values())
    if "pi" in values and abs(float(values["pi"].read(read_number)) - math.pi) < ROUNDED_PI:
        return formulas, ()
    place = nodes[changed[0]]
    if has_other_use:
        doubt = "'pi' inside sin, cos or tan is read as π = 3.14159…, and elsewhere as a parameter"
        return settled, (str(place.error(f"{doubt}. Rename the parameter to remove the doubt.")),)
    if "pi" in values:
        doubt = "'pi' inside sin, cos or tan is read as the parameter that the file gives"
        return formulas, (str(place.error(f"{doubt}. For π = 3.14159…, remove its value.")),)
    return (formulas if "pi" in declared else settled), ()


def _first_uses(formulas: Formulas, nodes: dict[sp.Symbol, Node]) -> dict[str, Node]:
    """Every name that is no state, definition or t, with the formula that first has it."""
    first_use: dict[str, Node] = {}
    for symbol, formula in formulas.items():
        for parameter in sorted(formula.free_symbols - {TIME, *formulas}, key=str):
            first_use.setdefault(parameter.name, nodes[symbol])
    return first_use


def _with_infection(model: Model) -> Model:
    infected = model.read_infected(model.source["infected"])
    allowed = one_of([state.name for state in infected or model.states], "infected state")
    entries = model.source["new_infections"].entries(
        lambda key: allowed(spelled_as_in(model.names, read_derivative(key)))
    )
    new = {sp.Symbol(name): node.read(model.read_formula) for name, node in entries.items()}
    given = model.source["incidence"]
    routes = {"by the given formula": given} if isinstance(given.value, str) else given.entries()
    incidence = {route: node.read(model.read_formula) for route, node in routes.items()}
    return replace(model, infected=infected, new_infections=new, incidence=incidence)


def _read_label(node: Node) -> Label:
    if isinstance(node.value, str):
        return Label(node.text())
    fields = node.fields("meaning", "unit", "range", "position")
    span = _read_pair(fields["range"])
    if span and span[0] >= span[1]:
        raise fields["range"].error("the range is empty. Give the lower end first.")
    position = _read_pair(fields["position"])
    return Label(fields["meaning"].text(), fields["unit"].text(), span, position)


def _read_pair(node: Node) -> tuple[float, float] | None:
    numbers = [float(item.read(read_number)) for item in node.items()]
    if not numbers:
        return None
    if len(numbers) != 2:
        raise node.error("expected two numbers. Write them with decimal points: [0, 0.5].")
    return numbers[0], numbers[1]
