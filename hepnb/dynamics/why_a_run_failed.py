"""Say which term stopped a run, and when."""

from collections.abc import Sequence

import numpy as np
import sympy as sp

from hepnb.modelling.errors import quote
from hepnb.modelling.formulas import TIME, write_formula
from hepnb.modelling.model import Model

# When a run stops, a state that has grown by this factor is reported as growing without bound.
# Otherwise the message would blame whichever term overflowed first.
UNBOUNDED_GROWTH = 1e9
# A denominator below this share of its own terms is reported as reaching 0. The solver stops a
# little before a singularity, so the denominator is seldom exactly 0.
NEARLY_ZERO = 1e-5

Substitution = dict[sp.Symbol, sp.Expr]


def explain(
    model: Model, time: float, sizes: np.ndarray, start: np.ndarray, values: Sequence[float]
) -> str:
    """Why the solver, which began at `start`, cannot get past these sizes at this time."""
    sizes, start = sizes[: len(model.states)], start[: len(model.states)]  # without any integrals
    point = point_of(model, time, sizes, values)
    when = f"t = {round(time, 15):.6g}"
    population = np.abs(start).max()
    grown = int(np.nan_to_num(np.abs(sizes), nan=np.inf).argmax())
    if np.isfinite(start).all() and not abs(sizes[grown]) < UNBOUNDED_GROWTH * (population or 1):
        state = model.states[grown]
        return f"{state} grows without bound near {when}, by {_largest_term(model, state, point)}."
    for state, equation in model.equations.items():
        if cause := why_no_value(model, equation, point):
            return f"d{state}/dt has no value at {when}: {cause}."
    for state, equation in model.equations.items():
        for power in _inside_first(model, equation):
            is_fraction = power.is_Pow and power.exp.is_negative
            if is_fraction and _nearly_zero(model.spell_out(power.base), point, population):
                cause = f"the denominator {_named(power.base)} reaches 0"
                return f"d{state}/dt has no value at {when}: {cause}."
    state = max(model.states, key=lambda x: _magnitude(model.rates[x], point))
    term = _largest_term(model, state, point)
    return f"{state} changes too fast to be followed past {when}, by {term}."


def point_of(model: Model, time: float, sizes: np.ndarray, values: Sequence[float]) -> Substitution:
    """A number for t, and for each state, parameter and definition."""
    names = (TIME, *model.states, *model.parameters)
    point = {x: sp.Float(number) for x, number in zip(names, (time, *sizes, *values), strict=True)}
    for name, formula in model.definitions.items():
        point[name] = _value(formula, point)
    return point


def why_no_value(model: Model, formula: sp.Expr, point: Substitution) -> str:
    """The innermost part of the formula that has no value, in words, or nothing."""
    if _value(formula, point).is_real:
        return ""
    if formula in model.definitions:
        return why_no_value(model, model.definitions[formula], point)
    if formula.is_Symbol:
        return f"{formula} is not a finite number"
    for part in _parts_in_force(formula, point):
        if cause := why_no_value(model, part, point):
            return cause
    if not formula.args:
        return "it divides by 0"
    inner = _value(formula.args[0], point)
    if formula.is_Pow and inner.is_zero:
        return f"the denominator {_named(formula.base)} is 0"
    where = f"{write_formula(formula.args[0])} = {float(inner):.3g}"
    return f"{_named(formula)} is undefined where {where}"


def _parts_in_force(formula: sp.Expr, point: Substitution) -> Sequence[sp.Expr]:
    """The arguments of a formula. For an `if`, only those that are computed at this point."""
    if not isinstance(formula, sp.Piecewise):
        return formula.args
    parts = []
    for branch, condition in formula.args:
        for comparison in condition.atoms(sp.Rel):
            parts += comparison.args
        if _value(condition, point) is sp.true:
            return [*parts, branch]
    return parts


def _inside_first(model: Model, formula: sp.Expr) -> list[sp.Basic]:
    """Every part of a formula and of the definitions that it uses."""
    parts = []
    for part in sp.postorder_traversal(formula):
        if part in model.definitions:
            parts += _inside_first(model, model.definitions[part])
        else:
            parts.append(part)
    return parts


def _value(formula: sp.Expr, point: Substitution) -> sp.Expr:
    try:
        return formula.xreplace(point)
    except (TypeError, ValueError, ArithmeticError):  # a comparison with something undefined
        return sp.nan


def _magnitude(formula: sp.Expr, point: Substitution) -> sp.Expr:
    value = _value(formula, point)
    return abs(value) if value.is_real else sp.oo


def _nearly_zero(formula: sp.Expr, point: Substitution, population: float) -> bool:
    """Do its terms cancel, or is it a single term that is tiny compared with the population?"""
    if not formula.free_symbols:
        return False
    terms = sp.Add.make_args(formula)
    scale = max(_magnitude(term, point) for term in terms) if len(terms) > 1 else population
    return bool(_magnitude(formula, point) <= NEARLY_ZERO * scale)


def _largest_term(model: Model, state: sp.Symbol, point: Substitution) -> str:
    terms = sp.Add.make_args(model.equations[state])
    return f"the term {_named(max(terms, key=lambda term: _magnitude(term, point)))}"


def _named(formula: sp.Basic) -> str:
    return quote(write_formula(formula))
