"""Formulas as their paper would write them: in its own abbreviations, and in terms of R₀."""

from functools import cache, cached_property, partial

import sympy as sp

from hepnb.algebra.factoring import as_one_fraction, degree_of_root, resolve_switches
from hepnb.algebra.polynomials import written_size
from hepnb.algebra.spectral_radius import spectral_radius
from hepnb.algebra.work_limit import with_limit
from hepnb.analysis.long_run import LongRun
from hepnb.analysis.steady_states import allowance
from hepnb.audit.formula_equality import same_formula
from hepnb.views.typesetting import without_disease, without_leading_minus

R0_SYMBOL = sp.Symbol("R0")
# Nobody reads a formula with more operations than this, so a report leaves it out.
LONGEST_READABLE = 80
# A disease-free size with more operations than this is called S⁰, so that F and V stay readable.
LONGEST_UNNAMED = 4
# A formula with more parts than this takes long to shorten, and will not become readable.
LONGEST_TO_SHORTEN = 2500
# A report rewrites many formulas, so each gets only this share of the limit on algebraic work.
SHARE_OF_ALLOWANCE = 0.2


class ShortForms:
    """Every formula that this returns is equal to the one that it was given, for all values."""

    def __init__(self, long_run: LongRun) -> None:
        self.r0, self.scenario = long_run.r0, long_run.scenario
        self.model = self.scenario.model
        self._abbreviate = cache(self.model.abbreviate)  # It is slow, and formulas recur.
        self._disease_free = (self.r0.disease_free.formulas if self.r0 else None) or {}

    def abbreviated(self, formula: sp.Expr) -> sp.Expr:
        """Use the model's definitions in a formula, where they make it shorter."""
        if self.model.definitions and written_size(formula) <= LONGEST_TO_SHORTEN:
            formula = min(formula, self._abbreviate(formula), key=sp.count_ops)
        return without_leading_minus(formula)

    def result(self, formula: sp.Expr) -> sp.Expr:
        """Abbreviate a formula, but never to a bare name, since "R₀ = R0" would tell nothing."""
        short = self.abbreviated(formula)
        return self.model.definitions.get(short, short)

    def in_r0(self, formula: sp.Expr) -> sp.Expr:
        """Abbreviate a formula, and write it in terms of R₀ if that is shorter still."""
        plain = self.result(formula)
        if plain.is_Atom or not self._r0_power or written_size(formula) > LONGEST_TO_SHORTEN:
            return plain
        # Algebra on the abbreviations is quick, but some factors cancel only once written out.
        power, meaning = self._r0_power
        limit = SHARE_OF_ALLOWANCE * allowance(self.scenario)
        for given, value in dict.fromkeys([(plain, self.result(meaning)), (formula, meaning)]):
            best = with_limit(limit, partial(_best_form_in_r0, power, given, value))
            if best is None or _length(best) >= _length(given):
                continue
            short = self.abbreviated(best)
            if _length(short) < _length(plain) and self._is_exact(short.subs(power, value), given):
                return short
        return plain

    def _is_exact(self, one: sp.Expr, other: sp.Expr) -> bool:
        found = same_formula(one, other, unfold=lambda part: [part, self.model.spell_out(part)])
        return found.holds and found.evidence == "exact"

    def written_out(self, formula: sp.Expr) -> sp.Expr:
        """Write a formula in the model's parameters and states alone."""
        meanings = {without_disease(state): size for state, size in self._disease_free.items()}
        if self.r0 and self.r0.formula is not None and R0_SYMBOL.name not in self.model.names:
            meanings[R0_SYMBOL] = self.r0.formula
        return self.model.spell_out(formula.xreplace(meanings))

    @cached_property
    def _r0_power(self) -> tuple[sp.Expr, sp.Expr] | None:
        """The power of R₀ that has no root, such as R₀² for mosquitoes, with its formula."""
        formula = self.r0.formula if self.r0 else None
        if formula is None or not formula.free_symbols or formula.has(sp.Max):
            return None
        is_defined = R0_SYMBOL.name in self.model.names
        if is_defined and not same_formula(self.written_out(R0_SYMBOL), formula).holds:
            return None  # The paper means something else by this name.
        degree = degree_of_root(formula)
        return R0_SYMBOL**degree, formula**degree

    @cached_property
    def named_sizes(self) -> dict[sp.Symbol, sp.Expr]:
        """Names such as S⁰ for the disease-free sizes, with their formulas, if any is long."""
        formulas = self._disease_free
        sizes = {state: self.abbreviated(size) for state, size in formulas.items()}
        if all(sp.count_ops(size) <= LONGEST_UNNAMED for size in sizes.values()):
            return {}
        return {without_disease(x): formulas[x] for x, size in sizes.items() if not size.is_Atom}

    @cached_property
    def matrices(self) -> list[sp.Matrix] | None:
        """F and V, where they have formulas."""
        r0 = self.r0
        if r0 is None or r0.matrices is None:
            return None
        point = {}
        for state, size in self._disease_free.items():
            name = without_disease(state)
            point[state] = name if name in self.named_sizes else size
        matrices = [matrix.as_mutable() for matrix in r0.matrices]
        for matrix, general in zip(matrices, r0.jacobians, strict=True):
            for place, entry in matrix.todok().items():
                named = resolve_switches(general[place].xreplace(point), self._value)
                matrix[place] = min(map(self.abbreviated, [entry, named]), key=sp.count_ops)
        return matrices

    @cached_property
    def r0_formula(self) -> sp.Expr | None:
        """R₀, from its own formula or from the abbreviated F and V, whichever is shorter."""
        if self.r0 is None or self.r0.formula is None or self.matrices is None:
            return None
        forms, (F, V) = [self.r0.formula], self.matrices
        if not F.free_symbols | V.free_symbols <= set(self.model.parameters):
            again = with_limit(allowance(self.scenario), lambda: spectral_radius(F, V, self._value))
            if again is not None:
                forms.append(again)
        return min(map(self.result, forms), key=sp.count_ops)

    def _value(self, formula: sp.Expr) -> sp.Expr:
        return self.scenario.at(formula.xreplace(self.named_sizes))


def _length(formula: sp.Expr) -> tuple[int, int]:
    """Count the names in a formula, and then its operations."""
    return formula.count(sp.Symbol), sp.count_ops(formula)


def _best_form_in_r0(power: sp.Expr, formula: sp.Expr, meaning: sp.Expr) -> sp.Expr:
    """Take a factor such as 1/R₀ or R₀ - 1 out of a formula.

    `power` is R₀ or a power of it, and `meaning` is its formula.
    """
    rest = as_one_fraction(formula / as_one_fraction(meaning - 1))
    forms = [
        power * as_one_fraction(formula / meaning),
        as_one_fraction(formula * meaning) / power,
        (power - 1) * rest,
        (power - 1) / power * as_one_fraction(rest * meaning),
    ]
    return min(forms, key=_length)
