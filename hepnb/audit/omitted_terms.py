"""A formula with one term left out, which is the commonest cause of a wrong result."""

from collections.abc import Iterator
from typing import NamedTuple

import sympy as sp

from hepnb.modelling.formulas import write_formula

MOST_OPERATIONS = 150  # A longer formula has so many terms that trying them all takes seconds.
LONGEST_SUM = 60  # A sum with more characters than this is not quoted in a note.


class Omission(NamedTuple):
    formula: sp.Expr  # what remains
    words: str  # such as "d is left out of d + mu"


def omissions(formula: sp.Expr) -> Iterator[Omission]:
    """The formula without one parameter, and then without one term of one sum."""
    if sp.count_ops(formula) > MOST_OPERATIONS:
        return
    for symbol in sorted(formula.free_symbols, key=str):
        if _has_value(rest := formula.xreplace({symbol: sp.S.Zero})):
            yield Omission(rest, f"{symbol} is left out")
    for total in sorted(formula.atoms(sp.Add), key=sp.default_sort_key):
        place = write_formula(total)
        for term in total.as_ordered_terms():
            if _has_value(rest := formula.xreplace({total: total - term})):
                name = write_formula(-term if term.could_extract_minus_sign() else term)
                where = place if len(place) <= LONGEST_SUM else "a sum"
                yield Omission(rest, f"{name} is left out of {where}")


def _has_value(formula: sp.Expr) -> bool:
    return formula != 0 and not formula.has(sp.nan, sp.zoo)
