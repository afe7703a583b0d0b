"""Leave terms out of a formula, since a term left out is the commonest cause of a wrong result."""

from collections.abc import Iterator

import sympy as sp

from hepnb.audit.comparison import agrees
from hepnb.dynamics.compiled_formulas import evaluate
from hepnb.modelling.formulas import write_formula
from hepnb.modelling.number import Number
from hepnb.modelling.scenario import Scenario

# A formula with more operations than this is not tried, because that would take seconds.
LONGEST_TO_TRY = 150
# A sum with more characters than this is not quoted, because the note would be hard to read.
LONGEST_QUOTED_SUM = 60
# A term is named as the cause of a wrong number only if any wrong number would fit some term with
# less than this probability. Otherwise a number with few digits would always have such a cause.
CHANCE_OF_FALSE_FIT = 0.1


def omissions(formula: sp.Expr) -> Iterator[tuple[sp.Expr, str]]:
    """The formula without one parameter, and then without one term of one sum.

    Each comes with words for what is missing, such as "d is left out of d + mu".
    """
    if sp.count_ops(formula) > LONGEST_TO_TRY:
        return
    for symbol in sorted(formula.free_symbols, key=str):
        if has_value(rest := formula.xreplace({symbol: sp.S.Zero})):
            yield rest, f"{symbol} is left out"
    for total in sorted(formula.atoms(sp.Add), key=sp.default_sort_key):
        place = write_formula(total)
        if len(place) > LONGEST_QUOTED_SUM:
            place = "a sum"
        for term in total.as_ordered_terms():
            if has_value(rest := formula.xreplace({total: total - term})):
                name = write_formula(-term if term.could_extract_minus_sign() else term)
                yield rest, f"{name} is left out of {place}"


def omitted_from_number(printed: Number, formula: sp.Expr | None, scenario: Scenario) -> str:
    """Words for a term of our formula without which the printed number follows, or nothing."""
    if formula is None:
        return ""
    tried = list(omissions(formula))
    formulas = [formula, *(rest for rest, _ in tried)]
    whole, *values = evaluate(scenario.model, formulas, scenario.values)
    if len(tried) * printed.step <= CHANCE_OF_FALSE_FIT * 2 * abs(whole - float(printed)):
        for (_, words), value in zip(tried, values, strict=True):
            if agrees(printed, value):
                return words
    return ""


def has_value(formula: sp.Expr) -> bool:
    """False if what remains of a formula is 0 or undefined, so that it explains nothing."""
    return formula != 0 and not formula.has(sp.nan, sp.zoo)
