"""Prove that formulas are positive under some conditions, and keep each step for the reader."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field

import sympy as sp

from hepnb.algebra.identities_and_signs import vanishes
from hepnb.algebra.inequalities import Domain, Inequality
from hepnb.algebra.matrices import pivots
from hepnb.algebra.polynomials import is_rational, written_size
from hepnb.algebra.terms import Term, terms_of
from hepnb.modelling.names import plain_name

# A formula with more parts than this is only multiplied out. Factoring it would take seconds.
LONGEST_TO_FACTOR = 2500


class NoProof(Exception):
    """One way to a proof has failed. That shows nothing about the theorem."""


@dataclass(frozen=True)
class Step:
    """A sentence, and the formulas that follow it, each under its name."""

    sentence: str
    formulas: Mapping[str, sp.Expr] = field(default_factory=dict)
    # If this is given, the formulas are a printed one and ours. It writes out their short names.
    written_out: Callable[[sp.Expr], sp.Expr] | None = None


class Proof:
    """The steps of a proof so far. A method that cannot show what it is asked to raises NoProof.

    `domain_for` makes the domain of a list of conditions. The theorem's own `conditions` are
    imposed first, and the `further` ones, such as ranges, last.
    """

    def __init__(
        self,
        domain_for: Callable[[list[Inequality]], Domain],
        conditions: list[Inequality],
        further: list[Inequality],
    ) -> None:
        self._conditions, self._further = conditions, further
        self.steps: list[Step] = []
        self.assumes_existence = False
        self._domain_for = domain_for
        self.domain = Domain([], [], "")

    def suppose(self, conditions: Iterable[Inequality] = (), sentence: str = "") -> None:
        """From here on, work under the theorem's conditions together with these."""
        before = self.domain.replacements
        self.domain = domain = self._domain_for([*self._conditions, *conditions, *self._further])
        if domain.replacements and domain.replacements != before:
            sentence += " The conditions let us substitute, in this order"
            if domain.new_symbols:
                signs = [
                    f"{plain_name(k.name)} {'≥' if k in domain.may_be_zero else '>'} 0"
                    for k in domain.new_symbols
                ]
                sentence += f", with {', '.join(signs)}"
            replacements = {x.name: formula for x, formula in domain.replacements.items()}
            self.steps.append(Step(f"{sentence.strip()}:", replacements))
        elif sentence:
            self.steps.append(Step(sentence))

    def succeeds(self, part: Callable[[], object]) -> bool:
        """Try a part of the proof. If it fails, its steps are taken back."""
        count, domain = len(self.steps), self.domain
        try:
            part()
        except NoProof:
            self.steps, self.domain = self.steps[:count], domain
            return False
        return True

    def positive(self, sentence: str, formulas: Mapping[str, sp.Expr], strict: bool = True) -> None:
        """Show that each formula is positive, or at least not negative if `strict` is false."""
        shown = {}
        for name, formula in formulas.items():
            if written_size(formula) <= LONGEST_TO_FACTOR:
                shown[name] = self.domain.at(formula)
            else:
                shown[name] = formula.xreplace(self.domain.substitution)
            if self.domain.sign_of(shown[name], strict) <= 0:
                raise NoProof
        if shown:
            self.steps.append(Step(sentence, shown))

    def zero(self, formulas: Iterable[sp.Expr]) -> None:
        """Show that each formula is 0."""
        for formula in formulas:
            # Most are 0 without the conditions, and that is much quicker to show.
            is_always_zero = is_rational(formula) and vanishes(formula)
            if not is_always_zero and self.domain.at(formula) != 0:
                raise NoProof

    def convex(self, sentence: str, function: sp.Expr, variables: Collection[sp.Symbol]) -> None:
        """Show that a function is convex: no pivot of its second derivatives is negative."""
        present = [x for x in variables if function.has(x)]
        found = pivots(sp.hessian(function, present)) if present else []
        named = {f"p_{i}": pivot for i, pivot in enumerate(found, 1) if pivot != 0}
        self.positive(sentence, named, strict=False)

    def not_negative_by_means(
        self, name: str, formula: sp.Expr, ratios: list[sp.Symbol], others: list[sp.Symbol]
    ) -> None:
        """Show that a formula is not negative, where it is made of products of the variables.

        The terms are grouped by their factor in the `others`. Each group is a function of the
        `ratios`, and must have its least value where they are all 1.
        """
        groups: dict[sp.Expr, dict[sp.Expr, sp.Expr]] = defaultdict(lambda: defaultdict(int))
        for term in _terms_in(formula, [*ratios, *others]):
            product = sp.Mul(*(base**power for base, power in term.variables))
            factor, rest = product.as_independent(*ratios, as_Add=False)
            groups[factor][rest] += term.formula / product
        for factor in sorted(groups, key=str):
            part = "the part without infection" if factor == 1 else f"the factor of {factor}"
            self._group(f"In {name}, {part}" if len(groups) > 1 else name, groups[factor], ratios)

    def _group(self, name: str, table: dict[sp.Expr, sp.Expr], ratios: list[sp.Symbol]) -> None:
        """`table` has the coefficient of each product of the ratios."""
        table = {product: self.domain.at(table[product]) for product in sorted(table, key=str)}
        total = sp.Add(*(coefficient * product for product, coefficient in table.items()))
        if self.succeeds(lambda: self.positive(f"{name} is not negative:", {"": total}, False)):
            return
        self.steps.append(Step(f"{name} is:", {"": total}))
        if self.succeeds(lambda: self._by_means(total, ratios)):
            return
        squares = sp.S.Zero
        for product, coefficient in table.items():
            if product.is_polynomial() and sp.total_degree(product) == 2:
                squares += coefficient * product.xreplace({x: x - 1 for x in ratios})
        self.steps.append(Step("We take this quadratic form out of it:", {"": squares}))
        self.convex("It is a sum of squares, since no pivot is negative:", squares, ratios)
        self._by_means(total - squares, ratios)

    def _by_means(self, total: sp.Expr, ratios: list[sp.Symbol]) -> None:
        """Each product m is at least 1 + log(m), and the logarithms cancel if the gradient is 0."""
        ones = dict.fromkeys(ratios, sp.S.One)
        coefficients: dict[frozenset, sp.Expr] = defaultdict(int)
        for term in _terms_in(total, ratios):
            coefficients[term.variables] += term.formula.xreplace(ones)
        coefficients[frozenset()] = total.xreplace(ones)
        if any(self.domain.sign_of(self.domain.at(c), False) <= 0 for c in coefficients.values()):
            raise NoProof
        self.zero(total.diff(x).xreplace(ones) for x in ratios)
        sentence = (
            "No product of the ratios has a negative coefficient, and the gradient is 0 where "
            "every ratio is 1. So by the inequality of arithmetic and geometric means, the least "
            "value is the one there:"
        )
        self.steps.append(Step(sentence, {"": self.domain.at(total.xreplace(ones))}))


def _terms_in(formula: sp.Expr, variables: list[sp.Symbol]) -> list[Term]:
    """The terms of a formula, each of which must be a constant times powers of the variables."""
    terms = list(terms_of(formula, frozenset(variables)))
    for term in terms:
        if not all(base.is_Symbol for base, _ in term.variables):
            raise NoProof
    return terms
