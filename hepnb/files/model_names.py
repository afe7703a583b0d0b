"""Read text that refers to the names of a model: a formula, a state, a parameter or a list."""

import re
from collections.abc import Callable

import sympy as sp

from hepnb.files.formula_text import FUNCTIONS, read_formula
from hepnb.files.latex import without_layout
from hepnb.files.numbers import is_number, read_number
from hepnb.files.pi_constant import resolve_pi_in_formula
from hepnb.files.symbol_names import AT_TIME_ZERO, read_name
from hepnb.modelling.errors import InputError, one_of, quote
from hepnb.modelling.file_entry import Node
from hepnb.modelling.formulas import TIME
from hepnb.modelling.model import Model


def read_model_formula(model: Model, text: str) -> sp.Expr:
    """A formula in the model's own names and t. Its definitions are not written out."""
    varying = [symbol.name for symbol in (*model.states, *model.definitions)]
    formula = read_formula(text, model.names, varying, model.shorthand)
    formula = resolve_pi_in_formula(model, formula)
    written = sorted(formula.free_symbols, key=str)
    return formula.xreplace({symbol: read_symbol(model, symbol.name) for symbol in written})


def read_number_or_formula(model: Model, text: str) -> sp.Expr:
    """A number, which must not look like a range or a date, or else a formula of the model."""
    if is_number(text):
        return sp.Rational(read_number(text).value)
    return read_model_formula(model, text)


def without_zero_time(text: str) -> str:
    """The text of a formula in which I(0) becomes I, but exp(0) stays."""

    def name(call: re.Match[str]) -> str:
        return call[0] if call[1].lstrip("\\").lower() in FUNCTIONS else call[1]

    return re.sub(rf"(\\?[\w{{}}]+){AT_TIME_ZERO}", name, text)


def read_state(model: Model, text: str) -> str:
    """The name of the state that a key means. S(0), S₀, S* and S̄ are all S."""
    states = [state.name for state in model.states]
    name = _name_in_key(model, text)
    if name in states:
        return name
    if name in model.names:
        raise InputError(f"{quote(name)} is a parameter. Put it under values.")
    stem = model.own_name(re.sub("_?0$|_bar|_hat|_tilde", "", name))
    return stem if stem in states else one_of(states, "state")(name)


def parameter_reader(model: Model, section_for_states: str) -> Callable[[str], str]:
    """A reader of keys that name parameters. It sends a state to the section given."""
    parameters = [parameter.name for parameter in model.parameters]

    def read(text: str) -> str:
        name = _name_in_key(model, text)
        if sp.Symbol(name) in model.equations:
            raise InputError(f"{quote(name)} is a state. Put it under {section_for_states}.")
        return one_of(parameters, "parameter")(model.own_name(read_name(text)))

    return read


def read_infected(model: Model, node: Node) -> tuple[sp.Symbol, ...]:
    """States named in a list, or in one text with commas."""

    def read_states(text: str) -> list[str]:
        inner = re.sub(r"^[({](.*)[)}]$", r"\1", without_layout(text)) if "," in text else text
        words = re.findall(r"(?:\{[^{}]*\}|[^,\s])+", re.sub(r"^\{(.*)\}$", r"\1", inner))
        words = [word for word in words if word in model.names or word not in ("and", "dan")]
        return [read_state(model, word) for word in words]

    items = [node] if isinstance(node.value, str) else node.items()
    names = []
    for item in items:
        names += item.read(read_states)
    if len(set(names)) < len(names):
        raise node.error("a state is listed twice. Keep one.")
    return tuple(map(sp.Symbol, names))


def read_symbol(model: Model, text: str) -> sp.Symbol:
    """The model's symbol for a name in any spelling."""
    known = one_of([*model.names, TIME.name], "name")
    return sp.Symbol(known(model.own_name(read_name(text))))


def _name_in_key(model: Model, key: str) -> str:
    """The name in a key such as S or S(0). A definition cannot be given a value, and is refused."""
    name = model.own_name(read_name(re.sub(AT_TIME_ZERO, "", key)))
    formula = model.definitions.get(sp.Symbol(name))
    if formula is not None:
        remedy = "the names in it instead" if formula.free_symbols else "it in the model file"
        raise InputError(f"{quote(name)} is a definition. Change {remedy}.")
    return name
