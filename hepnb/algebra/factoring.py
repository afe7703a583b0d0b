"""Keep formulas short, by factoring them and by naming their long parts."""

from collections.abc import Callable, Sequence

import sympy as sp
from flint import fmpq_mpoly as Polynomial

from hepnb.algebra.polynomials import (
    PART_COST,
    as_formula,
    as_fraction,
    factorisation,
    is_rational,
    sorted_symbols,
    written_size,
)
from hepnb.algebra.work_limit import spend

# Such a function takes a formula, and returns it with numbers in place of its parameters.
ValueOf = Callable[[sp.Expr], sp.Expr]


class ShortNames:
    """Temporary symbols for sums and functions of the parameters, such as mu + gamma.

    Polynomial algebra would multiply these out, and the result would be hard to read.
    """

    def __init__(self, unknowns: Sequence[sp.Symbol], value_of: ValueOf) -> None:
        self.unknowns, self.value_of = set(unknowns), value_of
        self.names: dict[sp.Expr, sp.Symbol] = {}

    def hide(self, formula: sp.Expr) -> sp.Expr:
        """The formula with a symbol for each such part. Each is positive at the present values."""
        if formula.is_Symbol or formula.is_Rational:
            return formula
        is_product = formula.is_Mul or (formula.is_Pow and formula.exp.is_Integer)
        has_unknown = bool(formula.free_symbols & self.unknowns)
        if is_product or (formula.is_Add and has_unknown):
            return formula.func(*map(self.hide, formula.args))
        if has_unknown:
            return formula
        sign = -1 if self.value_of(formula).is_negative else 1
        return sign * self.names.setdefault(sign * formula, sp.Symbol(f"#{len(self.names):03}"))

    def restore(self, formula: sp.Expr) -> sp.Expr:
        """The formula with each temporary symbol replaced by its meaning."""
        return formula.xreplace({name: meaning for meaning, name in self.names.items()})


def resolve_switches(formula: sp.Expr, value_of: ValueOf) -> sp.Expr:
    """The formula with its switches, such as 0^p and the slope of a maximum, at their values."""
    switches = {power for power in formula.atoms(sp.Pow) if power.base == 0}
    switches |= formula.atoms(sp.Heaviside)
    return formula.xreplace({switch: value_of(switch) for switch in switches})


def factor(formula: sp.Expr) -> sp.Expr:
    """Factor a formula, in the same way on every run.

    The signs that `sympy.factor` gives to factors vary with the hash seed, because SymPy cannot
    order S against S0. This fixes the order, and moves a leading minus into a bracket.

    Parameters
    ----------
    formula : sympy.Expr
        Usually a ratio of polynomials.

    Returns
    -------
    sympy.Expr
        The same formula as a product.

    Examples
    --------
    >>> import sympy
    >>> from hepnb.notebook import factor
    >>> beta, p = sympy.symbols("beta p")
    >>> factor(beta - p * beta)
    beta*(1 - p)
    """
    if not formula.free_symbols:
        return formula
    number, rest = sp.factor(formula, *sorted_symbols(formula)).as_coeff_Mul()
    parts = list(sp.Mul.make_args(rest))
    for i, part in enumerate(parts):
        if number < 0 and part.is_Add and any(t.could_extract_minus_sign() for t in part.args):
            number, parts[i] = -number, -part
    return sp.Mul(number, *parts)


def degree_of_root(formula: sp.Expr) -> int:
    """The degree of the highest root among a formula's factors: 2 for sqrt(a*b), and 1 for a*b."""
    exponents = [factor.as_base_exp()[1] for factor in sp.Mul.make_args(formula)]
    return max(exponent.q if exponent.is_Rational else 1 for exponent in exponents)


def as_one_fraction(formula: sp.Expr) -> sp.Expr:
    """A rational formula as one fraction of irreducible factors. Any other formula is unchanged."""
    spend(PART_COST * written_size(formula))
    if not is_rational(formula):
        return formula
    symbols = sorted_symbols(formula)
    factors = []
    for part in sp.Mul.make_args(formula):  # A product need not be multiplied out.
        base, power = part.as_base_exp()
        top, bottoms = as_fraction(base, symbols)
        factors += _factors(top, power, symbols)
        for bottom in bottoms:
            factors += _factors(bottom, -power, symbols)
    return sp.Mul(*factors)


def _factors(p: Polynomial, power: int, symbols: list[sp.Symbol]) -> list[sp.Expr]:
    """The factors of a power of p, each with the sign that makes most of its terms positive."""
    constant, irreducibles = factorisation(p)
    found = []
    for irreducible, count in irreducibles:
        if 2 * sum(coefficient < 0 for coefficient in irreducible.coeffs()) > len(irreducible):
            irreducible, constant = -irreducible, constant * (-1) ** count
        found.append(as_formula(irreducible, symbols) ** (count * power))
    return [as_formula(constant, symbols) ** power, *found]
