"""Formulas as their paper would write them: in its own abbreviations, and in terms of R₀."""

from functools import cache, cached_property, partial

import sympy as sp

from hepnb.algebra.factoring import as_one_fraction, resolve_switches
from hepnb.algebra.polynomials import written_size
from hepnb.algebra.spectral_radius import spectral_radius
from hepnb.algebra.work_limit import with_limit
from hepnb.analysis.long_run import LongRun
from hepnb.analysis.steady_states import allowance
from hepnb.audit.identity import same_formula
from hepnb.views.typesetting import without_disease, without_leading_minus

R0 = sp.Symbol("R0")
LONGEST_UNNAMED = 4  # A disease-free size with more operations than this is called S⁰.
LONGEST_TO_SHORTEN = 2500  # A formula with more parts than this will not become readable.
SHARE_OF_ALLOWANCE = 0.2  # A report rewrites many formulas, so each gets only part of the limit.


class ShortForms:
    """Every formula that this returns is equal to the one that it was given, for all values."""

    def __init__(self, long_run: LongRun) -> None:
        self.r0, self.scenario = long_run.r0, long_run.scenario
        self.model = self.scenario.model
        self._abbreviate = cache(self.model.abbreviate)  # it is slow, and formulas recur

    def abbreviated(self, formula: sp.Expr) -> sp.Expr:
        """The formula with the model's definitions, where they make it shorter."""
        if self.model.definitions and written_size(formula) <= LONGEST_TO_SHORTEN:
            formula = min(formula, self._abbreviate(formula), key=sp.count_ops)
        return without_leading_minus(formula)

    def result(self, formula: sp.Expr) -> sp.Expr:
        """As `abbreviated`, but never just a name, since "R₀ = R0" would tell nothing."""
        short = self.abbreviated(formula)
        return self.model.definitions.get(short, short)

    def in_r0(self, formula: sp.Expr) -> sp.Expr:
        """As `result`, and in terms of R₀ if that is shorter still."""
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

    def opened(self, formula: sp.Expr) -> sp.Expr:
        """The formula in the model's parameters and states alone."""
        sizes = (self.r0.disease_free.formulas if self.r0 else None) or {}
        meanings = {without_disease(state): size for state, size in sizes.items()}
        if self.r0 and self.r0.formula is not None and R0.name not in self.model.names:
            meanings[R0] = self.r0.formula
        return self.model.spell_out(formula.xreplace(meanings))

    @cached_property
    def _r0_power(self) -> tuple[sp.Expr, sp.Expr] | None:
        """The power of R₀ that has no root, such as R₀² for a vector, with its formula."""
        formula = self.r0.formula if self.r0 else None
        if formula is None or not formula.free_symbols or formula.has(sp.Max):
            return None
        if R0.name in self.model.names and not same_formula(self.opened(R0), formula).holds:
            return None  # the paper means something else by this name
        exponents = [factor.as_base_exp()[1] for factor in sp.Mul.make_args(formula)]
        degree = max(exponent.q if exponent.is_Rational else 1 for exponent in exponents)
        return R0**degree, formula**degree

    @cached_property
    def named_sizes(self) -> dict[sp.Symbol, sp.Expr]:
        """Names such as S⁰ for the disease-free sizes, with their formulas, if any is long."""
        formulas = (self.r0.disease_free.formulas if self.r0 else None) or {}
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
        point = dict(r0.disease_free.formulas or {})
        point |= {x: without_disease(x) for x in point if without_disease(x) in self.named_sizes}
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
            forms += [] if again is None else [again]
        return min(map(self.result, forms), key=sp.count_ops)

    def _value(self, formula: sp.Expr) -> sp.Expr:
        return self.scenario.at(formula.xreplace(self.named_sizes))


def _length(formula: sp.Expr) -> tuple[int, int]:
    """How many names are written, and then how many operations."""
    return formula.count(sp.Symbol), sp.count_ops(formula)


def _best_form_in_r0(power: sp.Expr, formula: sp.Expr, meaning: sp.Expr) -> sp.Expr:
    """The formula with a factor such as 1/R₀ or R₀ - 1 taken out. `meaning` is that of `power`."""
    rest = as_one_fraction(formula / as_one_fraction(meaning - 1))
    forms = [
        power * as_one_fraction(formula / meaning),
        as_one_fraction(formula * meaning) / power,
        (power - 1) * rest,
        (power - 1) / power * as_one_fraction(rest * meaning),
    ]
    return min(forms, key=_length)
