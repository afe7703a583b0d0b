"""Formulas in SymPy: their text, their derivatives, and the order of those that use one another."""

import graphlib

import sympy as sp

from hepnb.modelling.file_entry import Node

TIME = sp.Symbol("t")
Formulas = dict[sp.Symbol, sp.Expr]
# An exponent may be at most this large. Exact arithmetic on a power such as 9^9^9 would not finish.
MAX_EXPONENT = 100


def write_formula(formula: sp.Expr) -> str:
    """Text that `read_formula` reads back."""
    return _FormulaPrinter().doprint(formula)


def plain_value(formula: sp.Expr) -> int | float | str:
    """A Python number where one is exactly equal to the formula, and otherwise its text."""
    if formula.is_Integer:
        return int(formula)
    if formula.is_Rational and sp.Rational(repr(float(formula))) == formula:
        return float(formula)
    return write_formula(formula)


class _FormulaPrinter(sp.StrPrinter):
    """SymPy's own spelling, except where the grammar has another."""

    def _print_Exp1(self, _: sp.Expr) -> str:
        return "exp(1)"

    def _print_Abs(self, call: sp.Abs) -> str:
        return f"abs({self._print(call.args[0])})"

    def _print_Piecewise(self, choice: sp.Piecewise) -> str:
        *earlier, last = choice.args
        text = self._print(last.expr)
        for value, condition in reversed(earlier):
            # This form has only `and`, `or` and comparisons, as the grammar does.
            plain = sp.to_nnf(condition, simplify=False)
            text = f"if({self._print(plain)}, {self._print(value)}, {text})"
        return text

    def _print_Relational(self, comparison: sp.Rel) -> str:
        return f"{self._print(comparison.lhs)} {comparison.rel_op} {self._print(comparison.rhs)}"

    def _print_And(self, condition: sp.And) -> str:
        parts = []
        for part in condition.args:
            text = self._print(part)
            parts.append(f"({text})" if isinstance(part, sp.Or) else text)
        return " and ".join(parts)

    def _print_Or(self, condition: sp.Or) -> str:
        return " or ".join(self._print(part) for part in condition.args)


def jacobian(rates: list[sp.Expr], states: tuple[sp.Symbol, ...]) -> sp.Matrix:
    """The same matrix as Matrix.jacobian, found quickly where most entries are zero."""
    matrix = sp.zeros(len(rates), len(states))
    for row, rate in enumerate(rates):
        present = rate.free_symbols
        for column, state in enumerate(states):
            if state in present:
                matrix[row, column] = _derivative(rate, state)
    return matrix


def along_solutions(function: sp.Expr, rates: Formulas) -> sp.Expr:
    """The time derivative of a function of the states, by the chain rule."""
    return sp.Add(*(function.diff(state) * rate for state, rate in rates.items()))


def _derivative(rate: sp.Expr, state: sp.Symbol) -> sp.Expr:
    if any(power.base == state and not power.exp.is_number for power in rate.atoms(sp.Pow)):
        # This gives x^(p - 1), since x^p/x has no value at x = 0.
        return sp.powsimp(rate.diff(state), deep=True)
    return rate.diff(state)


def in_order(formulas: Formulas, nodes: dict[sp.Symbol, Node], what: str) -> Formulas:
    """The formulas, each after those that it uses.

    A cycle is refused at its entry in `nodes`, and the message calls the formulas `what`.
    """
    uses = {s: sorted(f.free_symbols & set(formulas), key=str) for s, f in formulas.items()}
    try:
        order = list(graphlib.TopologicalSorter(uses).static_order())
    except graphlib.CycleError as error:
        cycle = error.args[1][::-1]
        raise nodes[cycle[0]].error(
            f"circular {what}: {' → '.join(map(str, cycle))}. Write one without the others."
        ) from None
    return {symbol: formulas[symbol] for symbol in order}


def names_needed(start: set[sp.Symbol], *tables: Formulas) -> set[sp.Symbol]:
    """The names in `start`, and all that their formulas use, directly or through other names."""
    needed, waiting = set(start), list(start)
    while waiting:
        name = waiting.pop()
        for formulas in tables:
            new = formulas.get(name, name).free_symbols - needed
            needed |= new
            waiting += new
    return needed
