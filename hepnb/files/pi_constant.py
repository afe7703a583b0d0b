"""Decide where the name pi means the constant 3.14159…, since many models have a parameter pi."""

import math
import re

import sympy as sp

from hepnb.files.formula_text import PI
from hepnb.files.numbers import read_number
from hepnb.files.typography import tidy
from hepnb.modelling.errors import quote
from hepnb.modelling.file_entry import Node
from hepnb.modelling.formulas import Formulas
from hepnb.modelling.model import Model
from hepnb.modelling.number import Number

TRIGONOMETRIC = (sp.sin, sp.cos, sp.tan)
# A value of pi that is this near to π, such as 3.14 or 22/7, was meant as π. Without this rule, a
# file that gives such a value would get a needless warning.
ROUNDED_PI = 0.01


def with_pi_in_angles(formula: sp.Expr, name: sp.Symbol = PI) -> sp.Expr:
    """The formula with the constant π wherever `name` stands inside sin, cos or tan."""
    calls = formula.atoms(*TRIGONOMETRIC)
    return formula.xreplace({call: call.xreplace({name: sp.pi}) for call in calls})


def resolve_pi_in_model(
    formulas: Formulas,
    defined: Formulas,
    nodes: dict[sp.Symbol, Node],
    labels: dict[str, Node],
    values: dict[str, Node],
) -> tuple[Formulas, tuple[str, ...]]:
    """The equations and definitions with π where it is meant, and a warning if that is in doubt.

    In sin, cos and tan, and in a definition that only they use, pi is π. It stays a parameter
    there only if the file declares it, and either gives it the value of π or has no other use
    for it.
    """
    resolved = {symbol: with_pi_in_angles(formula) for symbol, formula in formulas.items()}
    in_angles, elsewhere = set(), set()
    for formula in formulas.values():
        calls = formula.atoms(*TRIGONOMETRIC)
        in_angles |= sp.Tuple(*calls).free_symbols
        elsewhere |= formula.xreplace({call: sp.Dummy() for call in calls}).free_symbols
    for symbol in set(defined) & (in_angles - elsewhere):
        resolved[symbol] = formulas[symbol].xreplace({PI: sp.pi})
    changed = [symbol for symbol in formulas if resolved[symbol] != formulas[symbol]]
    if not changed or PI in formulas:
        return formulas, ()
    if "pi" in values and abs(float(values["pi"].read(read_number)) - math.pi) < ROUNDED_PI:
        return formulas, ()
    place = nodes[changed[0]]
    if any(formula.has(PI) for formula in resolved.values()):
        doubt = "'pi' inside sin, cos or tan is read as π = 3.14159…, and elsewhere as a parameter"
        return resolved, (str(place.error(f"{doubt}. Rename the parameter to remove the doubt.")),)
    if "pi" in values:
        doubt = "'pi' inside sin, cos or tan is read as the parameter that the file gives"
        return formulas, (str(place.error(f"{doubt}. For π = 3.14159…, remove its value.")),)
    return (formulas if "pi" in labels else resolved), ()


def resolve_pi_in_formula(model: Model, formula: sp.Expr) -> sp.Expr:
    """Any other formula of the file, with π where the model's equations would have it.

    If the model has no pi of its own, pi is also π in arithmetic on numbers.
    """
    has_own_pi = "pi" in model.names
    if not has_own_pi and formula.free_symbols == {PI}:
        return formula.xreplace({PI: sp.pi})
    if not has_own_pi or any(rate.has(sp.pi) for rate in model.rates.values()):
        return with_pi_in_angles(formula)
    return formula


def read_number_with_pi(model: Model, node: Node) -> Number:
    """A value, in which pi is π. If the model has a pi of its own, only 2*pi is free of doubt."""
    number = node.read(read_number)
    plain = tidy(number.text).replace("π", "pi")
    if "pi" in model.names and "pi" in plain and not re.search(r"2\W*pi", plain):
        raise node.error(
            f"'pi' in {quote(number.text)} may be π or the model's own. Write 3.14159 for π; "
            "a formula with names belongs under definitions."
        )
    return number
