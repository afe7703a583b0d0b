"""Read the text of a formula into SymPy. The text is never evaluated as code."""

from collections.abc import Collection

import sympy as sp

from hepnb.files.grammar import MAX_DEPTH, parse, written_size
from hepnb.files.latex import is_latex
from hepnb.files.numerals import repair_pasted
from hepnb.files.shorthand import MAX_LENGTH, NO_SHORTHAND, Shorthand
from hepnb.modelling.errors import InputError, quote

PI = sp.Symbol("pi")  # a name like any other, until its place shows that it is the constant


def read_formula(
    text: str,
    known: Collection[str] = (),
    varying: Collection[str] = (),
    shorthand: Shorthand = NO_SHORTHAND,
) -> sp.Expr:
    """The formula with exact numbers. Every name, even E, I or lambda, is a plain symbol.

    The `known` and `varying` names matter only to LaTeX, where SI may be a name or a product.
    """
    if len(text) > MAX_LENGTH:
        raise InputError(
            f"the formula has over {MAX_LENGTH} characters. Move parts to definitions."
        )
    deepest = 2 * MAX_DEPTH if is_latex(text) else MAX_DEPTH  # a fraction becomes two brackets
    try:
        formula = parse(repair_pasted(shorthand.plain(text, known, varying)), deepest)
    except InputError:
        raise
    except (ValueError, TypeError):  # SymPy will not compare what is not a real number
        formula = sp.nan
    if formula.has(sp.nan, sp.zoo, sp.oo, -sp.oo, sp.I):
        raise InputError(f"{quote(text)} has no real value. Look for a division by zero.")
    written_size(formula, {})
    return formula


def waves_in(formula: sp.Expr) -> set[sp.Expr]:
    """The calls of sin, cos and tan."""
    return formula.atoms(sp.sin, sp.cos, sp.tan)


def with_pi_in_waves(formula: sp.Expr) -> sp.Expr:
    """The formula with 3.14159… for each pi inside sin, cos and tan."""
    return formula.xreplace({wave: wave.xreplace({PI: sp.pi}) for wave in waves_in(formula)})
