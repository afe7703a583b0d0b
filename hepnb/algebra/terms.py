"""Multiply a formula out into terms, which are the same however it was bracketed.

This does what `sympy.expand` does, but far more quickly, and it keeps denominators and functions
whole. Each term holds its constants apart from its variables, so that terms are easy to match.
"""

import itertools
import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cmp_to_key, lru_cache
from typing import NamedTuple

import sympy as sp

# A product that would give more terms than this keeps its brackets. The number of terms grows
# exponentially with the number of brackets, so a short formula could otherwise take hours.
MOST_EXPANDED_TERMS = 2000

# A product is a set of factors, each with its power. The empty product is 1.
Product = frozenset[tuple[sp.Expr, int]]
ONE: Product = frozenset()


class Term(NamedTuple):
    """A number, times factors that are free of the variables, times factors that are not."""

    number: sp.Rational
    constants: Product
    variables: Product

    @property
    def is_positive(self) -> bool:
        """Is it positive where all its factors are?"""
        return self.number.p > 0

    @property
    def formula(self) -> sp.Expr:
        """The term as a SymPy formula."""
        return sp.Mul(self.number, *(base**n for base, n in self.constants | self.variables))

    @property
    def numerator_symbols(self) -> set[sp.Symbol]:
        """The symbols in those of its variable factors that are not in the denominator."""
        found = set()
        for base, power in self.variables:
            if power > 0:
                found |= base.free_symbols
        return found

    def times(self, other: "Term") -> "Term":
        """The product of two terms."""
        constants = multiply(self.constants, other.constants)
        return Term(
            self.number * other.number, constants, multiply(self.variables, other.variables)
        )

    def over(self, other: "Term") -> "Term":
        """The quotient of two terms."""
        inverse = Term(1 / other.number, _invert(other.constants), _invert(other.variables))
        return self.times(inverse)

    def is_multiple_of(self, other: "Term") -> bool:
        """Has it every factor that the other has, as p*beta*S*I has those of beta*I?"""
        powers = dict(self.constants | self.variables)
        factors = other.constants | other.variables
        return all(powers.get(base, 0) / power >= 1 for base, power in factors)


def multiply(one: Product, other: Product) -> Product:
    """The product of two products."""
    if not one or not other:
        return one | other
    powers = dict(one)
    for base, power in other:
        powers[base] = powers.get(base, 0) + power
    return frozenset(factor for factor in powers.items() if factor[1] != 0)


def _invert(product: Product) -> Product:
    """One over the product."""
    return frozenset((base, -power) for base, power in product)


def add_up(terms: Iterable[Term]) -> sp.Expr:
    """The sum as a formula."""
    return sp.Add(*(term.formula for term in terms))


@lru_cache(maxsize=2**14)
def terms_of(formula: sp.Expr, variables: frozenset[sp.Symbol]) -> tuple[Term, ...]:
    """The terms whose sum is the formula."""
    if formula.is_Rational:
        return (Term(formula, ONE, ONE),) if formula != 0 else ()
    if formula.is_Add:
        terms: list[Term] = []
        for part in formula.args:
            terms += terms_of(part, variables)
        return _collected(terms, variables)
    if formula.is_Mul:
        return _multiplied_out(formula.args, variables)
    if formula.is_Pow and formula.exp == 2:  # Higher powers would give many terms.
        return _multiplied_out([formula.base] * 2, variables)
    if formula.is_Piecewise and any(branch.free_symbols & variables for branch, _ in formula.args):
        return terms_of(_with_indicators(formula), variables)
    return (_as_one_factor(formula, variables),)


def _multiplied_out(
    factors: Sequence[sp.Expr], variables: frozenset[sp.Symbol]
) -> tuple[Term, ...]:
    opened = [terms_of(factor, variables) for factor in factors]
    if math.prod(map(len, opened)) > MOST_EXPANDED_TERMS:
        opened = [(_as_one_factor(factor, variables),) for factor in factors]
    terms = [Term(sp.S.One, ONE, ONE)]
    for others in sorted(opened, key=len):
        terms = [one.times(other) for one, other in itertools.product(terms, others)]
    return _collected(terms, variables)


def _as_one_factor(formula: sp.Expr, variables: frozenset[sp.Symbol]) -> Term:
    """The formula as a term with one factor."""
    if formula.is_Rational:
        return Term(formula, ONE, ONE)
    if formula.is_Pow and formula.exp.is_Integer:
        factor = frozenset([(formula.base, int(formula.exp))])
    else:
        factor = frozenset([(formula, 1)])
    if formula.free_symbols & variables:
        return Term(sp.S.One, ONE, factor)
    return Term(sp.S.One, factor, ONE)


def _with_indicators(choice: sp.Piecewise) -> sp.Expr:
    """Write if(c, a, b) as a*if(c, 1, 0) + b*if(c, 0, 1)."""
    total = sp.S.Zero
    for chosen in choice.args:
        indicator = sp.Piecewise(*((int(pair is chosen), pair.cond) for pair in choice.args))
        total += chosen.expr * indicator
    return total


def _collected(terms: list[Term], variables: frozenset[sp.Symbol]) -> tuple[Term, ...]:
    """Add like terms, and undo common denominators: g*I*S/(S + I) + g*I*I/(S + I) is g*I.

    A positive term and a like negative one stay apart unless they cancel exactly, because in
    0.5*I*(1 - I) - 0.2*I only their sizes tell infection from recovery.
    """
    sizes: dict[tuple[Product, Product, bool], sp.Rational] = defaultdict(int)
    for term in terms:
        sizes[_like_key(term)] += abs(term.number)
    pending = list(terms)
    for term in pending:  # The list grows during the loop.
        sums = [base for base, n in term.constants | term.variables if n < 0 and base.is_Add]
        for denominator in sorted(sums, key=cmp_to_key(sp.Basic.compare)):
            parts = terms_of(denominator, variables)
            if not parts or not term.is_multiple_of(parts[0]):
                continue
            share = term.over(parts[0])
            pieces = [share.times(part) for part in parts]
            amount = min(sizes.get(_like_key(piece), 0) / abs(piece.number) for piece in pieces)
            if amount > 0:
                for piece in pieces:
                    sizes[_like_key(piece)] -= amount * abs(piece.number)
                whole = share.times(_as_one_factor(denominator, variables))
                sizes[_like_key(whole)] += amount * abs(whole.number)
                pending.append(whole)
    found = []
    for (constants, variables, is_positive), size in sizes.items():
        if size not in (0, sizes.get((constants, variables, not is_positive))):
            found.append(Term(size if is_positive else -size, constants, variables))
    return tuple(found)


def _like_key(term: Term) -> tuple[Product, Product, bool]:
    """What like terms have in common: their factors and their sign."""
    return term.constants, term.variables, term.is_positive


def groups_of_multiples(terms: Iterable[Term]) -> list[list[Term]]:
    """The terms in groups, in each of which the others are multiples of the first.

    (1 - p)*beta*I gives one group, beta*I with -p*beta*I, and the first term shows its sign.
    """

    def simplest_first(term: Term) -> tuple[int, float]:
        return len(term.constants) + sum(abs(n) for _, n in term.variables), -abs(term.number)

    found: list[list[Term]] = []
    for term in sorted(terms, key=simplest_first):
        for group in found:
            if term.is_multiple_of(group[0]):
                group.append(term)
                break
        else:
            found.append([term])
    return found
