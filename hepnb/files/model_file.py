"""Check the sections of a model file, and make the model."""

import sys
from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

import sympy as sp

from hepnb.files.declared_notation import DefinedFunction, Shorthand, read_shorthand
from hepnb.files.formula_text import read_formula, size_and_depth
from hepnb.files.model_names import read_infected, read_model_formula
from hepnb.files.numbers import is_number, names_in, read_number
from hepnb.files.numerals import refuse_thousands_dots
from hepnb.files.pi_constant import resolve_pi_in_model
from hepnb.files.symbol_names import read_defined_name, read_derivative, read_name
from hepnb.files.typography import tidy
from hepnb.modelling.errors import InputError, one_of, quote
from hepnb.modelling.file_entry import Node
from hepnb.modelling.formulas import TIME, Formulas, in_order, names_needed
from hepnb.modelling.model import Label, Model
from hepnb.modelling.names import spelled_as_in

MODEL_KEYS = (
    *("name", "equations", "definitions", "infected"),
    *("new_infections", "incidence", "symbols"),
)
SCENARIO_KEYS = ("scenario", "values", "initial", "t_end", "interventions")

# A model may have at most this many states. The Jacobian has the square of this many entries, so a
# much larger model would seem to hang.
MAX_STATES = 200
# At most this many operations may stand inside one another, with definitions written out. A deeper
# formula would overflow the stack. A bracket takes up to five operations, and 40 brackets may nest.
MAX_OPERATION_DEPTH = 200
# SymPy's derivative recurses this many times for each operation that stands inside another. A deep
# formula therefore needs more than Python's usual limit of 1000 calls.
CALLS_PER_OPERATION = 25


def build_model(document: Node, path: Path) -> Model:
    """The model that a file's tree describes, once `with_pairs` has given it its standard form."""
    source = document.refuse_flaws().fields(*MODEL_KEYS, *SCENARIO_KEYS, "printed")
    refuse_thousands_dots([source[key] for key in (*SCENARIO_KEYS, "definitions", "printed")])
    equations = source["equations"].entries(read_derivative)
    if not 0 < len(equations) <= MAX_STATES:
        raise source["equations"].error(
            f"a model needs from 1 to {MAX_STATES} equations, each like 'S: -beta*S*I'."
        )
    definitions = source["definitions"].entries(read_defined_name)
    for name, node in (equations | definitions).items():
        if name == "t" or (name in equations and name in definitions):
            raise node.error(f"{quote(name)} is already time or a state. Choose another name.")
    labels = source["symbols"].entries(read_name)
    values = source["values"].entries(read_defined_name)

    nodes = {sp.Symbol(name): node for name, node in (equations | definitions).items()}
    known = {*equations, *definitions, *values, *labels}
    shorthand = read_shorthand(equations, definitions, values)
    formulas = _read_formulas(nodes, known, shorthand)
    for symbol in _only_for_printed(formulas, source, known, shorthand):
        shorthand.functions.setdefault(symbol.name, DefinedFunction((), nodes[symbol].typed))
        del formulas[symbol]
    defined = {symbol: f for symbol, f in formulas.items() if symbol.name in definitions}
    defined = in_order(defined, nodes, "definitions")
    _refuse_too_long(formulas, defined, nodes)
    formulas, warnings = resolve_pi_in_model(formulas, defined, nodes, labels, values)

    first_use = _first_uses(formulas, nodes)
    # A parameter may be used only in these sections.
    for key in ("initial", "interventions", "incidence", "printed"):
        for name, node in names_used(source[key], values, shorthand):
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
        shorthand=shorthand,
    )
    return _with_infection(model)


def names_used(
    section: Node, known: Collection[str], shorthand: Shorthand
) -> Iterator[tuple[str, Node]]:
    """Each known name that a formula in the section uses, with the formula's place."""
    for node in section.walk():
        with suppress(InputError):  # A faulty formula is reported when its section is read.
            for written in sorted(names_in(tidy(shorthand.plain(node.typed, known)))):
                name = spelled_as_in(known, written)
                if name in known:
                    yield name, node


def _read_formulas(nodes: dict[sp.Symbol, Node], known: set[str], shorthand: Shorthand) -> Formulas:
    """The equations and definitions, without the functions that are only written out in others."""
    varying = [symbol.name for symbol in nodes]
    # A function of other names, such as g(x), is no quantity of the model.
    quantities, functions = {*varying, "t"}, shorthand.functions
    general = {name for name in functions if not quantities.issuperset(functions[name].arguments)}

    def read(text: str) -> sp.Expr:
        if is_number(text):
            number = read_number(text)  # This refuses a range.
            if number.digits is not None:
                return sp.Rational(number.value)
        return read_formula(shorthand.with_dollars(text), known - general, varying, shorthand)

    # Functions are read first, so that an error in one is reported there and not where it is used.
    functions_first = sorted(nodes, key=lambda symbol: symbol.name not in functions)
    formulas = {symbol: nodes[symbol].read(read) for symbol in functions_first}
    return {symbol: formulas[symbol] for symbol in nodes if symbol.name not in general}


def _only_for_printed(
    formulas: Formulas, source: dict[str, Node], known: set[str], shorthand: Shorthand
) -> set[sp.Symbol]:
    """The definitions that depend on R0, S0 or S_star, and that only printed results can use."""
    if source["printed"].value is None:
        return set()
    used = set(source["equations"].entries(read_derivative))
    for key in ("new_infections", "incidence", *SCENARIO_KEYS):
        used.update(name for name, _ in names_used(source[key], known, shorthand))
    needed = names_needed(set(map(sp.Symbol, used)), formulas)

    given = set(source["values"].entries(read_defined_name))
    for node in source["printed"].walk():  # The table of a case may give a value too.
        if node.key.endswith(".values"):
            given.update(node.entries(read_defined_name))
    marked = [f"{symbol}{mark}" for symbol in formulas for mark in ("0", "_0", "_star")]
    names = [name for name in ("R0", "R_0", *marked) if spelled_as_in(given, name) not in given]
    found = set(map(sp.Symbol, names)) - needed - formulas.keys()
    uses = {symbol: formulas[symbol].free_symbols for symbol in formulas.keys() - needed}
    for _ in uses:  # Each pass finds the definitions that use one found before.
        found |= {symbol for symbol in uses if uses[symbol] & found}
    return found & uses.keys()


def _refuse_too_long(formulas: Formulas, defined: Formulas, nodes: dict[sp.Symbol, Node]) -> None:
    """Refuse a formula that is too large for SymPy, and raise the recursion limit for the rest."""
    of_definitions: dict[sp.Symbol, tuple[float, int]] = {}
    for symbol, formula in (defined | formulas).items():
        try:
            size, depth = size_and_depth(formula, of_definitions)
        except InputError as error:
            raise nodes[symbol].error(error) from None
        if depth > MAX_OPERATION_DEPTH:
            raise nodes[symbol].error(
                f"with its definitions written out, the formula is over {MAX_OPERATION_DEPTH} "
                "operations deep. Simplify it."
            )
        sys.setrecursionlimit(max(sys.getrecursionlimit(), CALLS_PER_OPERATION * depth))
        if symbol in defined:
            of_definitions[symbol] = size, depth


def _first_uses(formulas: Formulas, nodes: dict[sp.Symbol, Node]) -> dict[str, Node]:
    """Every name that is no state, definition or t, with the formula that first has it."""
    first_use: dict[str, Node] = {}
    for symbol, formula in formulas.items():
        for parameter in sorted(formula.free_symbols - {TIME, *formulas}, key=str):
            first_use.setdefault(parameter.name, nodes[symbol])
    return first_use


def _with_infection(model: Model) -> Model:
    """The model with the sections `infected`, `new_infections` and `incidence`."""
    infected = read_infected(model, model.source["infected"])
    allowed = one_of([state.name for state in infected or model.states], "infected state")
    entries = model.source["new_infections"].entries(
        lambda key: allowed(spelled_as_in(model.names, read_derivative(key)))
    )
    read = partial(read_model_formula, model)
    new = {sp.Symbol(name): node.read(read) for name, node in entries.items()}
    given = model.source["incidence"]
    routes = {"by the given formula": given} if isinstance(given.value, str) else given.entries()
    incidence = {route: node.read(read) for route, node in routes.items()}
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
