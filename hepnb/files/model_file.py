"""Check the sections of a model file, and make the model."""

import math
import re
import sys
from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

import sympy as sp

from hepnb.files.formula_text import PI, read_formula, waves_in, with_pi_in_waves
from hepnb.files.grammar import written_size
from hepnb.files.latex import is_latex, without_layout
from hepnb.files.model_names import read_infected, read_model_formula
from hepnb.files.numbers import is_number, names_in, read_number, refuse_thousands_dots
from hepnb.files.shorthand import Function, Shorthand
from hepnb.files.symbol_names import read_derivative, read_name
from hepnb.files.typography import split_outside_brackets, tidy
from hepnb.modelling.entries import Node
from hepnb.modelling.errors import InputError, one_of, quote
from hepnb.modelling.formulas import TIME, Formulas, in_order
from hepnb.modelling.model import Label, Model
from hepnb.modelling.names import spelled_as_in

MAX_STATES = 200
MODEL_KEYS = (
    *("name", "equations", "definitions", "infected"),
    *("new_infections", "incidence", "symbols"),
)
MAX_LEVELS = 200  # a bracket takes up to five, and 40 brackets may nest
CALLS_PER_LEVEL = 25  # SymPy's derivative recurses this much, beyond Python's usual 1000 calls
ROUNDED_PI = 0.01  # a value this near to π, such as 3.14 or 22/7, was meant as π

_BARE_STAR = r"[\w}][*∗]"
_HEAD = re.compile(r"\((.*)\)$")  # the arguments in the key of a definition
SCENARIO_KEYS = ("scenario", "values", "initial", "t_end", "interventions")


def build_model(document: Node, path: Path) -> Model:
    """The model that a file's tree describes, once `with_pairs` has given it its standard form."""
    source = document.refuse_flaws().fields(*MODEL_KEYS, *SCENARIO_KEYS, "printed")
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
    formulas, shorthand = _read_formulas(
        nodes, source, known={*equations, *definitions, *values, *labels}
    )
    defined = {symbol: f for symbol, f in formulas.items() if symbol.name in definitions}
    defined = in_order(defined, nodes, "definitions")
    _refuse_too_long(formulas, defined, nodes)
    formulas, warnings = _settle_pi(formulas, defined, nodes, labels | values, values)

    first_use = _first_uses(formulas, nodes)
    for key in ("initial", "interventions", "incidence", "printed"):  # a parameter may be only here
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
        with suppress(InputError):  # a faulty formula is reported when its section is read
            text = node.value if isinstance(node.value, str) else ""
            for written in sorted(names_in(tidy(shorthand.plain(text, known)))):
                name = spelled_as_in(known, written)
                if name in known:
                    yield name, node


def _read_defined_name(key: str) -> str:
    """N(t) and N(S, I) name N. S(0) names S, which `values` then refuses with the place for it."""
    return read_name(_HEAD.sub("", without_layout(key)) if "(" in key else key)


def _read_formulas(
    nodes: dict[sp.Symbol, Node], source: dict[str, Node], known: set[str]
) -> tuple[Formulas, Shorthand]:
    """The equations and definitions, and the shorthand that the file's other formulas may use.

    If one line is in LaTeX, so is a line such as `kE - dI` that does not show it.
    """
    has_latex = any(is_latex(node.key) or is_latex(node.text()) for node in nodes.values())
    varying = [symbol.name for symbol in nodes]

    def as_meant(text: str) -> str:
        return f"${text}$" if has_latex and "*" not in text and not is_latex(text) else text

    functions = {}
    for key, node in source["definitions"].entries().items():
        head = _HEAD.search(without_layout(key))
        if head and head[1].strip() not in ("t", "0"):
            arguments = [replace(node, value=x) for x in split_outside_brackets(head[1], ",")]
            names = tuple(argument.read(_read_defined_name) for argument in arguments)
            functions[_read_defined_name(key)] = Function(names, node.read(as_meant))
    # A function of other names, such as g(x), is no quantity of the model.
    quantities = {*varying, "t"}
    general = {name for name, f in functions.items() if not quantities.issuperset(f.arguments)}
    keys = " ".join([*(node.key for node in nodes.values()), *source["values"].entries()])
    shorthand = Shorthand(_marked_names(source), functions, bool(re.search(_BARE_STAR, keys)))

    def read(text: str) -> sp.Expr:
        if is_number(text):
            number = read_number(text)  # refuses a range
            if number.digits is not None:
                return sp.Rational(number.value)
        return read_formula(as_meant(text), known - general, varying, shorthand)

    by_place = sorted(nodes, key=lambda symbol: symbol.name not in functions)
    formulas = {symbol: nodes[symbol].read(read) for symbol in by_place}  # functions come first
    formulas = {symbol: formulas[symbol] for symbol in nodes if symbol.name not in general}
    for symbol in _only_for_printed(formulas, source, known, shorthand):
        functions.setdefault(symbol.name, Function((), nodes[symbol].read(as_meant)))
        del formulas[symbol]
    return formulas, shorthand


def _marked_names(source: dict[str, Node]) -> set[str]:
    """The names whose keys have a star or a superscript."""
    marked = set()
    for section in ("equations", "definitions", "values"):
        read = read_derivative if section == "equations" else _read_defined_name
        for key in source[section].entries():
            if re.search("[*∗^]", key):
                marked.add(read(key))
    return marked


def _only_for_printed(
    formulas: Formulas, source: dict[str, Node], known: set[str], shorthand: Shorthand
) -> set[sp.Symbol]:
    """The definitions that rest on R0, S0 or S_star, and that only printed results can use."""
    if source["printed"].value is None:
        return set()
    used = set(source["equations"].entries(read_derivative))
    for key in ("new_infections", "incidence", *SCENARIO_KEYS):
        used |= {name for name, _ in names_used(source[key], known, shorthand)}
    needed, waiting = set(), list(map(sp.Symbol, used))
    while waiting:
        needed.add(symbol := waiting.pop())
        waiting += formulas.get(symbol, symbol).free_symbols - needed

    given = set(source["values"].entries(_read_defined_name))
    for node in source["printed"].walk():  # the table of a case may give a value too
        if node.key.endswith(".values"):
            given |= set(node.entries(_read_defined_name))
    marked = [f"{symbol}{mark}" for symbol in formulas for mark in ("0", "_0", "_star")]
    names = [name for name in ("R0", "R_0", *marked) if spelled_as_in(given, name) not in given]
    found = set(map(sp.Symbol, names)) - needed - formulas.keys()
    uses = {symbol: formulas[symbol].free_symbols for symbol in formulas.keys() - needed}
    for _ in uses:
        found |= {symbol for symbol in uses if uses[symbol] & found}
    return found & uses.keys()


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
    infected = read_infected(model, model.source["infected"])
    allowed = one_of([state.name for state in infected or model.states], "infected state")
    entries = model.source["new_infections"].entries(
        lambda key: allowed(spelled_as_in(model.names, read_derivative(key)))
    )
    new = {
        sp.Symbol(name): node.read(partial(read_model_formula, model))
        for name, node in entries.items()
    }
    given = model.source["incidence"]
    routes = {"by the given formula": given} if isinstance(given.value, str) else given.entries()
    incidence = {
        route: node.read(partial(read_model_formula, model)) for route, node in routes.items()
    }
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
