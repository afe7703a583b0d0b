"""Turn inequalities into substitutions, after which a formula's sign shows in its coefficients.

For example, a*x < b holds exactly when x = b/(a*(1 + k)) for some positive k. After that
substitution every symbol is simply positive, and so is any polynomial with positive coefficients.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache

import sympy as sp

from hepnb.algebra.factoring import as_one_fraction
from hepnb.algebra.polynomials import (
    PART_COST,
    as_fraction,
    coefficients_in,
    is_rational,
    sorted_symbols,
    written_size,
)
from hepnb.algebra.work_limit import spend

# If an inequality can only be solved for a symbol by imposing another, this many symbols are tried.
# Trying all of them, at every level, would take time that grows exponentially.
SYMBOLS_TO_TRY = 2


@dataclass(frozen=True)
class Inequality:
    """A condition such as a > b. Its sign is >, ≥ or =."""

    larger: sp.Expr
    smaller: sp.Expr = sp.S.Zero
    sign: str = ">"

    @property
    def difference(self) -> sp.Expr:
        """The larger side less the smaller one."""
        return self.larger - self.smaller

    def xreplace(self, meanings: Mapping) -> "Inequality":
        """The same with some symbols replaced on both sides."""
        return Inequality(
            self.larger.xreplace(meanings), self.smaller.xreplace(meanings), self.sign
        )


class Domain:
    """The positive values that meet some conditions, in symbols that need only be positive.

    A condition that cannot be solved for any symbol is left out. The domain is then larger than
    was asked for, so what is proved on it still holds.

    Attributes
    ----------
    replacements : dict
        Each replaced symbol with its formula, in the order in which they were made.
    substitution : dict
        The same, with each formula in the symbols that remain.
    imposed : list of Inequality
        The conditions that hold throughout the domain.
    may_be_zero : set
        The new symbols that come from ≥, and so may also be 0.
    """

    def __init__(
        self, conditions: Iterable[Inequality], preferred: Sequence[sp.Symbol], letter: str
    ) -> None:
        """Symbols are replaced in the `preferred` order. New ones are called letter1, letter2, …"""
        self.replacements: dict[sp.Symbol, sp.Expr] = {}
        self.substitution: dict[sp.Symbol, sp.Expr] = {}
        self.may_be_zero: set[sp.Symbol] = set()
        self.new_symbols: list[sp.Symbol] = []
        self._preferred, self._letter = preferred, letter
        self._factored = cache(as_one_fraction)  # The same long factor stands in many formulas.
        self.imposed = [each for each in conditions if self._impose(each)]

    def at(self, formula: sp.Expr) -> sp.Expr:
        """The formula after the substitution, as one fraction of irreducible factors."""
        factors = []
        for factor in sp.Mul.make_args(formula):
            base, power = factor.as_base_exp() if is_rational(factor) else (factor, 1)
            factors.append(self._factored(base.xreplace(self.substitution)) ** power)
        return sp.Mul(*factors)

    def sign_of(self, formula: sp.Expr, strict: bool = True) -> int:
        """1 or -1 if the coefficients show that sign, and otherwise 0.

        The formula must already be substituted. Unless `strict` is set, it may also be 0.
        """
        spend(PART_COST * written_size(formula) / 4)
        if formula == 0 or not is_rational(formula):
            return int(formula == 0 and not strict)
        symbols, sign = sorted_symbols(formula), 1
        places = [i for i, symbol in enumerate(symbols) if symbol in self.may_be_zero]
        for factor in sp.Mul.make_args(formula):
            base, power = factor.as_base_exp()
            if power.is_even and power > 0 and not strict:
                continue
            top, bottoms = as_fraction(base, symbols)
            for polynomial in [top, *bottoms]:
                signs = {1 if coefficient > 0 else -1 for coefficient in polynomial.coeffs()}
                can_vanish = not polynomial.subs(dict.fromkeys(places, 0))
                if len(signs) != 1 or (strict and can_vanish):
                    return 0
                sign *= signs.pop() ** abs(int(power))
        return sign

    def _impose(self, condition: Inequality) -> bool:
        """Make the condition hold by replacing a symbol. Say whether that was done."""
        relation = condition.sign
        if relation == "=" and (symbol := condition.difference).is_Symbol:
            if symbol not in self.substitution:
                self._replace(symbol, sp.S.Zero)
            return self.substitution[symbol] == 0
        if condition.smaller != 0 and self._impose_on_ratio(condition):
            return True
        difference = self.at(condition.difference)
        if relation == "=" and difference == 0:
            return True
        if relation != "=" and self.sign_of(difference, strict=relation == ">") > 0:
            return True

        signs = {factor: self.sign_of(factor) for factor in sp.Mul.make_args(difference)}
        polynomial, power = sp.Mul(*(x for x in signs if not signs[x])).as_base_exp()
        if not (polynomial.is_Add and power.is_odd and is_rational(polynomial)):
            return False
        polynomial *= math.prod(filter(None, signs.values()))
        for symbol, bound, is_upper in self._bounds(polynomial, relation)[:SYMBOLS_TO_TRY]:
            if self._impose(Inequality(bound)):
                self._bound(symbol, bound, is_upper, relation)
                return True
        return False

    def _impose_on_ratio(self, condition: Inequality) -> bool:
        """Solve at once where one side is proportional to a symbol, as R₀ is to β."""
        larger, smaller = self.at(condition.larger), self.at(condition.smaller)
        if self.sign_of(larger) > 0 and self.sign_of(smaller) > 0:
            for symbol in self._preferred:
                for power in (1, -1):
                    bound = symbol * (smaller / larger) ** power
                    if not bound.has(symbol) and not self.sign_of(larger - smaller, False):
                        self._bound(symbol, bound, power < 0, condition.sign)
                        return True
        return False

    def _bounds(self, polynomial: sp.Expr, relation: str) -> list[tuple[sp.Symbol, sp.Expr, bool]]:
        """Each symbol that the condition bounds, the bound, and whether it is an upper one.

        The condition implies that each of these bounds is positive. One whose coefficients show
        that already is the only one given. Otherwise the shortest come first.
        """
        bounds = []
        for symbol in dict.fromkeys([*self._preferred, *sorted_symbols(polynomial)]):
            if symbol in self.may_be_zero or not polynomial.has(symbol):
                continue
            coefficients = coefficients_in(polynomial, symbol)
            if len(coefficients) == 2:
                slope, rest = coefficients
                signs = self.sign_of(slope), self.sign_of(rest)
                if signs[0] != signs[1] and (-1 in signs or relation == "="):
                    bounds.append((symbol, -rest / slope, signs[0] < 0))
                    if all(signs):
                        return bounds[-1:]
        return sorted(bounds, key=lambda found: written_size(found[1]))

    def _bound(self, symbol: sp.Symbol, bound: sp.Expr, is_upper: bool, relation: str) -> None:
        """Replace a symbol by all the values on its side of the bound."""
        if relation != "=":
            k = sp.Symbol(f"{self._letter}{len(self.new_symbols) + 1}")
            self.new_symbols.append(k)
            if relation == "≥":
                self.may_be_zero.add(k)
            bound = bound / (1 + k) if is_upper else bound * (1 + k)
        self._replace(symbol, self.at(bound))

    def _replace(self, symbol: sp.Symbol, formula: sp.Expr) -> None:
        for earlier, meaning in self.substitution.items():
            self.substitution[earlier] = meaning.xreplace({symbol: formula})
        self.replacements[symbol] = self.substitution[symbol] = formula
