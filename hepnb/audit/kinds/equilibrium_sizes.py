"""Judge `disease_free` and `endemic`: the size of each state at an equilibrium."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial

import sympy as sp

from hepnb.algebra.identities_and_signs import vanishes
from hepnb.algebra.polynomials import is_rational
from hepnb.analysis.equilibria import Equilibrium
from hepnb.audit import which_equilibrium
from hepnb.audit.case import R0, Case, written_out
from hepnb.audit.comparison import FLOAT_NOISE, Interpretation, Judgement, Sampled, unverifiable
from hepnb.audit.kinds.r0 import population_note
from hepnb.audit.kinds.read_entry import in_words, read_entry
from hepnb.audit.printed_against_derived import compare_in_case, sampled
from hepnb.audit.printed_result import PrintedResult
from hepnb.audit.r0_definitions import Quantity, conventions, our_r0
from hepnb.audit.results_from_table import Prediction
from hepnb.audit.sampled_values import SampledEquilibrium
from hepnb.files.model_names import read_state
from hepnb.files.symbol_names import read_name
from hepnb.modelling.errors import InputError
from hepnb.modelling.file_entry import Node
from hepnb.modelling.model import Model


def read_point(model: Model, kind: str, node: Node) -> Iterator[PrintedResult]:
    """Read `disease_free` or `endemic`, which gives a number or a formula for some states."""
    for name, item in _by_state(model, node).items():
        subject, printed = f"{name} at {in_words(kind)}", read_entry(model, item)
        state = model.spell_out(sp.Symbol(name))
        is_state = sp.Symbol(name) in model.states and isinstance(printed, sp.Expr)
        if is_state and is_rational(printed) and vanishes(printed - state):
            raise item.error(f"{name} cannot be its own formula. Write it in the other names.")
        yield StateSize(f"{kind}.{name}", subject, item.text(), printed, state, kind)


def _by_state(model: Model, node: Node) -> dict[str, Node]:
    """Some states or definitions by name, or a list of all states in the order of the equations."""

    def read_key(text: str) -> str:
        with suppress(InputError):
            name = model.own_name(read_name(text.rstrip("^*")).removesuffix("_star"))
            if sp.Symbol(name) in model.definitions:
                return name
        return read_state(model, text)

    if not isinstance(node.value, list):
        return node.entries(read_key)
    names = [state.name for state in model.states]
    if len(node.value) != len(names):
        raise node.error(
            f"the list has {len(node.value)} sizes for {len(names)} states. "
            f"Give all, or name them, as in {{{names[0]}: 100}}."
        )
    return dict(zip(names, node.value, strict=True))


class AtEquilibrium(PrintedResult):
    """A number or formula that belongs to an equilibrium, which may turn out not to exist.

    A subclass gives `judge_number` and `judge_formula`.
    """

    def judge(self, case: Case) -> Judgement:
        if self.is_formula or (case.missing and not self.needs_values):
            return self._judge_at_samples(case)
        point = case.point(self.kind)
        if point is None:
            return no_such_point(case, self.kind)
        found = self.judge_number(case, point)
        if has_no_negative_state(point) or found.verdict == "unverifiable":
            return found
        if found.verdict == "differs":
            return no_such_point(case, self.kind)
        note = (
            "This point has a negative state at these values, so it cannot describe a population."
        )
        return replace(found, note=note)

    def _judge_at_samples(self, case: Case) -> Judgement:
        """A formula is called wrong only if the samples have every state of the printed point."""
        candidates = which_equilibrium.sampled_points(case, self.kind)
        found = self.judge_formula(case, candidates) if candidates else None
        seen = set().union(*(each.occupied for each in candidates))
        has_all_states = seen >= which_equilibrium.occupied_states(case, self.kind)
        if found and (found.verdict != "differs" or candidates[0].formulas or has_all_states):
            return found
        point = in_words(self.kind)
        why = f"No values were found at which {point} exists and this formula can be tested."
        return _not_found(case, self.kind, why)

    def judge_number(self, case: Case, point: Equilibrium) -> Judgement:
        """The verdict on a number, at the equilibrium that the paper means."""
        raise NotImplementedError

    def judge_formula(self, case: Case, candidates: list[SampledEquilibrium]) -> Judgement | None:
        """The verdict on a formula, or None if no candidate can test it. The first is meant."""
        raise NotImplementedError

    def stated(
        self, case: Case, values: dict[str, float], point: dict[sp.Symbol, float]
    ) -> complex:
        """The printed number, or the value of the printed formula at this point."""
        if self.is_formula:
            return case.value_of(self.printed, values, point, our_r0(case))
        return complex(self.printed)


class StateSize(AtEquilibrium):
    """The size of a state, or of a definition such as N."""

    exact_numbers = ("0", "1")

    def _size(self, case: Case, values: dict[str, float], point: dict[sp.Symbol, float]) -> float:
        """What follows at this point. It is NaN if the point lacks a state that it needs."""
        if self.symbol in point:
            return point[self.symbol]
        return case.value_of(self.symbol, values, point).real

    def misfit(self, case: Case, values: dict[str, float], point: dict[sp.Symbol, float]) -> float:
        stated, size = self.stated(case, values, point), self._size(case, values, point)
        if self.is_formula:
            return not any(sampled(size, [(stated, size)]).tests)
        if math.isnan(size):
            return 0.0
        return abs(stated - size) / (abs(stated) + abs(size) or 1)

    def judge_number(self, case: Case, point: Equilibrium) -> Judgement:
        size = self._size(case, case.scenario.values, point.point)
        if math.isnan(size):
            return unverifiable(
                f"{self.symbol} is only a running total, so it has no equilibrium value."
            )
        found = compare_in_case(case, self.printed, size)
        return found.with_note(population_note(case)) if found.verdict == "differs" else found

    def judge_formula(self, case: Case, candidates: list[SampledEquilibrium]) -> Judgement | None:
        """A formula is tested at a point where its state is not empty, if there is one."""
        printed = self.printed if self.is_formula else sp.Rational(self.printed.value)
        meant = tested = candidates[0]
        if printed != 0 and self.symbol.is_Symbol:
            occupied = [each for each in candidates if self.symbol in each.occupied]
            if occupied:
                tested = occupied[0]
            elif not meant.formulas:
                return None
        sides = partial(self._sides, case, printed, tested)

        def by_other_conventions() -> Iterator[Interpretation]:
            if printed.has(R0):
                for other in conventions(case).values():
                    yield other.interpretation(*sides(other))

        found = compare_in_case(case, *sides(our_r0(case)), by_other_conventions())
        is_elsewhere = found.verdict == "reproduced" and self.is_formula and tested is not meant
        if is_elsewhere and abs(self.stated(case, *meant.samples[0])) > FLOAT_NOISE:
            note = (
                "This formula holds at one endemic point, and the other formulas hold at "
                "another. If the paper means several points, type each under a case of its own."
            )
            return replace(found, verdict="differs", note=note)
        return found

    def _sides(
        self, case: Case, printed: sp.Expr, tested: SampledEquilibrium, r0: Quantity
    ) -> tuple[object, object]:
        """The printed and the derived side. Without a closed form, the formula is sampled."""
        if tested.formulas:
            stated = written_out(printed, case.disease_free_formulas, r0.formula)
            sides = stated.xreplace(tested.formulas), self.symbol.xreplace(tested.formulas)
            if all(map(case.is_in_parameters, sides)):
                return sides
        pairs = []
        for values, point in tested.samples:
            stated = case.value_of(printed, values, point, r0)
            pairs.append((stated, self._size(case, values, point)))
        here = case.point(self.kind)
        size = self._size(
            case, case.scenario.values, here.point if here and has_no_negative_state(here) else {}
        )
        if printed == 0:  # Here 0 against 0 is exactly what is claimed.
            return printed, Sampled(size, [derived == 0 for _, derived in pairs])
        return printed, sampled(size, pairs)

    def predictions(self, case: Case) -> list[Prediction]:
        def at(values: dict[str, float]) -> float:
            return self._size(case, values, which_equilibrium.point_at(case, self.kind, values))

        formula = self.symbol.xreplace(which_equilibrium.closed_form(case, self.kind))
        if not case.is_in_parameters(formula):
            formula = None
        return [Prediction(self.printed, case.scenario.model, formula, at)]


def has_no_negative_state(found: Equilibrium) -> bool:
    """False for a solution that has a negative state."""
    return min(found.point.values()) >= 0


def equilibrium_meant(case: Case, kind: str) -> SampledEquilibrium | None:
    """The equilibrium that most printed formulas fit."""
    return next(iter(which_equilibrium.sampled_points(case, kind)), None)


def no_such_point(case: Case, kind: str) -> Judgement:
    """A point that does not exist is an error, unless it is partial and we may have missed it."""
    long_run, system = case.long_run, case.long_run.system
    why = f"At these values no such {kind.replace('_', '-')} point was found."
    if system and long_run.infected:
        is_whole = case.printed_sizes(kind).keys() >= system.rates.keys()
        is_below_threshold = kind == "endemic" and long_run.r0 and long_run.r0.value < 1
        if system.points.complete or is_whole or is_below_threshold:
            cause = f"{in_words(kind)} does not exist{case.where}"
            return Judgement("differs", "numeric", None, why, cause)
    return _not_found(case, kind, f"{why} The search was numerical, and may have missed it.")


def _not_found(case: Case, kind: str, why: str) -> Judgement:
    """If no equilibrium could be looked for at all, the reason for that is given instead."""
    if case.long_run.system is None or not case.long_run.infected:
        why = case.long_run.warnings[0]
    return unverifiable(why, f"{in_words(kind)} could not be found")
