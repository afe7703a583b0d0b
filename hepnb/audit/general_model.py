"""A case's model for all values of its parameters, which is what identities and theorems are about.

Whatever has no formula raises SolveError, with a reason that completes "…, because".
"""

from functools import cached_property, lru_cache

import sympy as sp

from hepnb.algebra.elimination import Solution
from hepnb.algebra.factoring import as_one_fraction, degree_of_root
from hepnb.algebra.inequalities import Domain, Inequality
from hepnb.algebra.matrices import pivots
from hepnb.algebra.polynomials import is_rational, written_size
from hepnb.algebra.work_limit import with_limit
from hepnb.analysis.next_generation import Reproduction
from hepnb.audit.case import R0, Case, at_disease_free, at_endemic, written_out
from hepnb.audit.comparison import Judgement, unverifiable
from hepnb.audit.kinds.read_entry import formula_in_words
from hepnb.audit.printed_points import system_of
from hepnb.audit.printed_result import PrintedResult
from hepnb.audit.r0_definitions import the_papers_r0
from hepnb.audit.which_equilibrium import occupied_states
from hepnb.modelling.errors import SolveError
from hepnb.modelling.formulas import jacobian
from hepnb.modelling.proportion_parameters import find_shares

# This is the work limit for one identity, or for the search for a counterexample to one theorem.
# It is enough for Muniroh's six states. Without it, a large model would seem to hang.
ALLOWANCE = 8
# A formula with more parts than this is slow to solve for a symbol, and is no simple condition.
LONGEST_SIMPLE = 80
# A point is described by a size for each state, and by the conditions that those sizes meet.
Description = tuple[Solution, list[Inequality]]


class GeneralModel:
    """The equations, the two points and R₀ as formulas, with the conditions on the parameters."""

    def __init__(self, case: Case) -> None:
        self.case, self.model = case, case.scenario.model
        self.system = system_of(case.long_run).without_counters()
        self.states = list(self.system.rates)
        self.shares = sorted(map(sp.Symbol, find_shares(case.scenario)), key=str)
        self.below_one = [Inequality(sp.S.One, share) for share in self.shares]
        # The shares in 1 - p - q are also below 1 together.
        for rest in sorted(sp.Tuple(*self.model.rates.values()).atoms(sp.Add), key=str):
            if (1 - rest).is_Add and set((1 - rest).args) <= set(self.shares):
                self.below_one.append(Inequality(sp.S.One, 1 - rest))
        self._domains: dict[tuple, Domain] = {}
        # The symbols that a proof adds begin with this letter, and no name of the model does.
        letters = [*"kzwuv", "k" * (1 + max(map(len, self.model.names)))]
        self.letter = next(x for x in letters if not any(n.startswith(x) for n in self.model.names))

    @cached_property
    def _preferred(self) -> list[sp.Symbol]:
        """The parameters in the order in which they are replaced, with transmission first."""
        r0, rates = self.case.long_run.r0, sp.Tuple(*self.model.rates.values())
        new = sp.Tuple(*r0.new_rates) if r0 else sp.Tuple()
        return sorted(self.model.parameters, key=lambda p: (not new.has(p), rates.count(p)))

    def domain(self, conditions: list[Inequality]) -> Domain:
        """The domain of these conditions. Where it can, it replaces a rate of transmission."""

        def rank(condition: Inequality) -> tuple[bool, ...]:
            """First comes x = 0, then a share or a short positive sum, and then an equation."""
            is_early = condition in self.below_one or is_short_and_positive(condition)
            return not condition.difference.is_Symbol, not is_early, condition.sign != "="

        ordered = tuple(sorted(conditions, key=rank))
        if ordered not in self._domains:
            self._domains[ordered] = Domain(ordered, self._preferred, self.letter)
        return self._domains[ordered]

    @cached_property
    def assumed(self) -> list[Inequality]:
        """The paper's conditions under `assume`, and each 0 that this case sets."""
        found = [each for entry in self.case.assumptions for each in entry.inequalities]
        for name in sorted(self.case.own_values):
            if self.case.scenario.values.get(name) == 0:
                found.append(Inequality(sp.Symbol(name), sign="="))
        return found

    @cached_property
    def ranges(self) -> dict[sp.Symbol, tuple[float, float]]:
        """The positive part of each range that the file states."""
        found = {}
        for parameter in self.model.parameters:
            low, high = self.model.label(parameter).range or (0, 0)
            if high > 0:
                found[parameter] = max(low, 0), high
        return found

    @cached_property
    def within_ranges(self) -> list[Inequality]:
        """The same as conditions."""
        found = []
        for parameter, ends in self.ranges.items():
            low, high = (sp.Rational(repr(end)) for end in ends)
            found += [Inequality(parameter, low, "≥"), Inequality(high, parameter, "≥")]
        return found

    @cached_property
    def r0_is_defined(self) -> list[Inequality]:
        """What R₀ needs and the assumptions do not give: a positive point, and an M-matrix V."""
        known, needed = self.below_one + self.spell_out(self.assumed), list[Inequality]()
        for formula in [*self.disease_free.values(), *pivots(self.matrices[1])]:
            domain = self.domain(known + needed)
            if is_rational(formula) and domain.sign_of(domain.at(formula), strict=False) <= 0:
                needed.append(Inequality(formula))
        return needed

    @property
    def reproduction(self) -> Reproduction:
        if self.case.long_run.r0 is None:
            raise SolveError(self.case.long_run.why_no_r0.rstrip("."))
        return self.case.long_run.r0

    @property
    def matrices(self) -> list[sp.Matrix]:
        """F and V at the disease-free point."""
        if self.reproduction.matrices is None:
            raise SolveError("no formulas were found for F and V")
        return self.reproduction.matrices

    @cached_property
    def r0(self) -> sp.Expr:
        """R₀ by the paper's convention. If it has no formula, it stays a symbol."""
        formula = the_papers_r0(self.case).formula if self.reproduction else None
        return R0 if formula is None else formula

    @cached_property
    def jacobian(self) -> sp.Matrix:
        """The Jacobian of the states that do more than count."""
        return jacobian(list(self.system.rates.values()), tuple(self.states))

    @cached_property
    def disease_free(self) -> Solution:
        """The disease-free point."""
        free = self.reproduction.disease_free
        if free.growth is not None or not free.formulas:
            raise SolveError("no formula was found for the disease-free point")
        self._require_true_totals()
        return free.formulas

    def _require_true_totals(self) -> None:
        """The points' formulas use each conserved total, so it must be conserved for all values."""
        free = self.reproduction.disease_free
        domain = self.domain(
            [c for c in self.assumed if c.sign == "=" and not c.difference.has(R0)]
        )
        for system in (self.system, free.system):
            for total in system.conserved.values():
                if domain.at(total.xreplace(system.rates)) != 0:
                    raise SolveError(f"{total} is constant only at the table's values")

    @cached_property
    def starred(self) -> Solution:
        """A symbol for each size at the endemic point, or 0 where the paper prints that."""
        empty = self.case.printed_sizes("endemic").keys() - occupied_states(self.case, "endemic")
        return {x: sp.S.Zero if x in empty else at_endemic(x) for x in self.states}

    @cached_property
    def branches(self) -> list[Solution]:
        """The formulas for each endemic point that has the infected and the printed states."""
        self._require_true_totals()
        wanted, found = occupied_states(self.case, "endemic") & set(self.states), []
        for branch in self.case.long_run.endemic_formulas or []:
            occupied = {x for x in self.states if branch[x] != 0}
            if wanted <= occupied and all(self.starred[x] != 0 for x in occupied):
                found.append({x: branch[x] for x in self.states})
        return found

    def descriptions(self, kind: str) -> list[Description]:
        """The point by its formulas, if it has just one set, and by the equations it solves."""
        if kind == "disease_free":
            point = {x: self.disease_free[x] for x in self.states}
            if all(map(is_rational, point.values())):
                return [(point, [])]
            named = {x: size and at_disease_free(x) for x, size in point.items()}
            at_rest = [Inequality(x.xreplace(named), sign="=") for x in self.system.rates.values()]
            return [(point, []), (named, at_rest)]
        found = []
        if len(self.branches) == 1:
            (point,) = self.branches
            found.append((point, [Inequality(size) for size in point.values() if size != 0]))
        # The equations of the infected are solved first, since they have the fewest choices.
        by_state = dict(zip(self.states, self.system.known_equations, strict=True))
        order = sorted(self.states, key=lambda state: state not in self.reproduction.infected)
        equations = [by_state[state].xreplace(self.starred) for state in order]
        return [*found, (self.starred, [Inequality(each, sign="=") for each in equations])]

    def written_out(self, formula: sp.Expr, point: Solution | None = None) -> sp.Expr:
        """A printed formula without R0 and S0, and with the sizes at this point for S^*."""
        formula = formula.xreplace({at_endemic(x): size for x, size in (point or {}).items()})
        if formula.has(*map(at_disease_free, self.model.states)):
            formula = written_out(formula, self.disease_free)
        return formula.xreplace({R0: self.r0}) if formula.has(R0) else formula

    def spell_out(
        self, conditions: list[Inequality], r0: sp.Expr | None = None
    ) -> list[Inequality]:
        """The conditions in the parameters. A bound on R₀ is put without roots and maxima."""
        found = []
        for condition in conditions:
            sides = condition.larger, condition.smaller
            if R0 not in sides or not any(side.is_positive for side in sides):
                larger, smaller = map(self.written_out, sides)
                found.append(Inequality(larger, smaller, condition.sign))
                continue
            formula = self.r0 if r0 is None else r0
            is_split = isinstance(formula, sp.Max) and condition.smaller == R0
            for part in formula.args if is_split and condition.sign != "=" else [formula]:
                degree = degree_of_root(part)
                larger, smaller = (side.xreplace({R0: part}) ** degree for side in sides)
                found.append(Inequality(larger, smaller, condition.sign))
        return found

    def in_words(self, condition: Inequality) -> str:
        """A condition as a note writes it, with the paper's abbreviations."""
        larger, smaller = condition.larger, condition.smaller
        if 0 in (larger, smaller) and not self.model.abbreviate(larger + smaller).is_Atom:
            terms = sp.Add.make_args(condition.difference)
            negative = -sp.Add(*(term for term in terms if term.could_extract_minus_sign()))
            larger, smaller = map(as_one_fraction, (condition.difference + negative, negative))
        left, right = (formula_in_words(self.model, side) for side in (larger, smaller))
        if larger.is_number or (smaller.has(*self.states) and condition.sign != "="):
            return f"{right} {condition.sign.translate(str.maketrans('>≥', '<≤'))} {left}"
        return f"{left} {condition.sign} {right}"


def is_short_and_positive(condition: Inequality) -> bool:
    """Does the condition only say that a short formula is positive, as d3 > 0 does?"""
    is_short = written_size(condition.larger) <= LONGEST_SIMPLE
    return is_short and condition.smaller == 0 and condition.sign != "="


general_model = lru_cache(maxsize=16)(GeneralModel)


class ForAllValues(PrintedResult):
    """A result about all values of the parameters. A subclass gives `judge_in_general`."""

    is_general = True

    def judge(self, case: Case) -> Judgement:
        try:
            found = with_limit(ALLOWANCE, lambda: self.judge_in_general(general_model(case)))
        except SolveError as error:
            return unverifiable(f"It is not judged, because {error}.")
        return found or unverifiable(
            "It is not judged, because the algebra went over the work limit."
        )

    def judge_in_general(self, general: GeneralModel) -> Judgement:
        """The verdict. It may raise SolveError, or pass the work limit."""
        raise NotImplementedError
