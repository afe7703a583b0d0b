"""Find where the equations switch or pulse, so that the solver never steps over such a place."""

import itertools
import math
import sys
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any

import numpy as np
import sympy as sp

from hepnb.dynamics.compiled_formulas import CompiledFormulas, of_run
from hepnb.modelling.errors import SolveError, quote
from hepnb.modelling.formulas import TIME, write_formula
from hepnb.modelling.model import Model

SAMPLES = 2000  # times at which a formula's sign is looked at, besides the turns of its parts
SAMPLES_PER_TURN = 16  # and at least this many in each period of a sine
MAX_TURNS = 50_000  # periods of a sine in one run: a daily cycle for over a century
BISECTIONS = 64  # enough to reach neighbouring floats
INSIDE = 1e-12  # of the time: more than rounding can move a switch
NARROWEST = 1e-10  # of the time: floats cannot draw a narrower pulse
STEEP_POWER = 4  # a Hill function of no higher power is too gradual to be stepped over
WITH_CORNERS = (sp.Min, sp.Max, sp.Abs, sp.Rel)


def inside(begin: float, end: float) -> tuple[float, float]:
    """The first and last time that formulas see between two switches: on this side of each."""
    return begin * (1 + INSIDE) or sys.float_info.min, end * (1 - INSIDE)


class Switches:
    """The switches and pulses in a model's equations.

    A pulse or a switch in time lies where some inner part of its formula is zero or turns: t - 40
    in a condition, or the exponent of a bell. Those parts are the markers. The zeros of a marker in
    t alone are found beforehand. One that involves states is checked as the solver goes.
    """

    def __init__(self, model: Model, rates: Sequence[sp.Expr]) -> None:
        self.model = model
        states = set(model.states)
        markers: list[sp.Expr] = []
        phases: list[sp.Expr] = []
        self.thresholds: list[sp.Rel] = []  # the inequalities that involve states
        harmless: dict[sp.Expr, float] = {}  # by marker in the states: a change that hides nothing
        for part in _parts_inside_first(rates):
            if isinstance(part, sp.Lt | sp.Le | sp.Gt | sp.Ge) and part.free_symbols & states:
                self.thresholds.append(part)
            for inner in _decisive_parts(part):
                if inner.free_symbols & states:
                    if (marker := _marker_in_states(part, inner)) is not None:
                        is_gradual = isinstance(part, sp.exp | sp.tanh)
                        harmless[marker] = min(harmless.get(marker, 1), is_gradual)
                    continue
                if not inner.has(TIME):
                    continue
                if isinstance(part, sp.sin | sp.cos | sp.tan):
                    phases.append(inner)
                    continue
                if not inner.has(*WITH_CORNERS):  # those turn at their own markers
                    markers.append(inner.diff(TIME))
                markers.append(inner)
        markers = [marker for marker in dict.fromkeys(markers) if marker.has(TIME)]
        self._markers = [CompiledFormulas([marker], (), model.parameters) for marker in markers]
        self._phases = [CompiledFormulas([phase], (), model.parameters) for phase in phases]
        # Each threshold is replaced by one more parameter, +1 while it holds and -1 while it does
        # not. Every formula is then smooth until the solver itself flips that parameter.
        sides = [sp.Dummy() for _ in self.thresholds]
        self._held = {when: side > 0 for when, side in zip(self.thresholds, sides, strict=True)}
        self.parameters = (*model.parameters, *sides)
        self.state_markers = self._compiled(harmless)
        self.greater = self._compiled(when.gts for when in self.thresholds)
        self.lesser = self._compiled(when.lts for when in self.thresholds)
        self.harmless_changes = np.array(list(harmless.values()))
        used = sp.Tuple(*markers).free_symbols
        self.timing = [i for i, parameter in enumerate(model.parameters) if parameter in used]
        self._known_times = lru_cache(maxsize=8)(self._find_times)

    def held(self, formula: sp.Expr) -> sp.Expr:
        """The formula with each threshold replaced by its parameter."""
        return formula.xreplace(self._held)

    def _compiled(self, formulas: Iterable[sp.Expr]) -> CompiledFormulas:
        return CompiledFormulas(map(self.held, formulas), self.model.states, self.parameters)

    def times(self, values: Sequence[Any], stop: float) -> np.ndarray:
        """The times of all switches and pulses up to `stop`, which all the runs must share."""
        if not self._markers:
            return np.empty(0)
        first, timing = of_run(values, 0), [0.0] * len(values)
        for i in self.timing:
            if np.any(values[i] != first[i]):
                raise SolveError("These runs switch at different times.")
            timing[i] = first[i]
        return self._known_times(tuple(timing), stop)

    def shortest_period(self, values: Sequence[Any], stop: float) -> float:
        """The period of the fastest sine in the equations, or infinity."""
        shortest = math.inf
        for phase in self._phases:
            times = np.linspace(0, stop, 65)
            turned = np.abs(np.diff(phase.on_arrays(times[:, None], (), values)[0], axis=0))
            speed = turned[np.isfinite(turned)].max(initial=0) / times[1]
            if speed * stop > 2 * math.pi * MAX_TURNS:
                raise SolveError(
                    f"The wave in {quote(write_formula(phase.formulas[0]))} repeats over "
                    f"{MAX_TURNS:,} times by t = {stop:g}, too often to follow. Shorten the run."
                )
            if speed:
                shortest = min(shortest, 2 * math.pi / speed)
        return shortest

    def _find_times(self, timing: tuple[float, ...], stop: float) -> np.ndarray:
        values = np.array(timing)
        turns = stop / self.shortest_period(list(values), stop)
        samples = np.linspace(0, stop, SAMPLES + int(SAMPLES_PER_TURN * turns))
        found = np.empty(0)
        for marker in self._markers:
            zeros = _zeros(marker, values, np.union1d(samples, found))
            crowded = zeros[1:][np.diff(zeros) < NARROWEST * zeros[1:]]
            if len(crowded):
                raise SolveError(f"The pulse at t = {crowded[0]:.6g} is too narrow to follow.")
            found = np.union1d(found, zeros)
        return found


def _parts_inside_first(formulas: Sequence[sp.Expr]) -> Iterable[sp.Basic]:
    parts: dict[sp.Basic, None] = {}

    def visit(part: sp.Basic) -> None:
        if part not in parts:
            for inner in part.args:
                visit(inner)
            parts[part] = None

    for formula in formulas:
        visit(formula)
    return parts


def _marker_in_states(part: sp.Basic, inner: sp.Expr) -> sp.Expr | None:
    """The marker for a decisive part, with one sign for x and -x. One that is never 0 needs none.

    States are taken to be positive. So are parameters, but only in a denominator, a root or a
    logarithm, so that a total population or a saturating rate costs nothing.
    """
    is_square = part.is_Pow and part.exp.is_even and part.exp > 0
    must_be_positive = isinstance(part, sp.Pow | sp.log) and not is_square
    if must_be_positive and _is_hill_denominator(inner):
        inner = inner.args[0] - inner.args[1]  # zero in the middle of the rise
    if inner.could_extract_minus_sign():
        inner = -inner
    if _is_positive(inner) and (must_be_positive or not inner.is_Add):
        return None
    return inner


def _is_hill_denominator(formula: sp.Expr) -> bool:
    if not (formula.is_Add and len(formula.args) == 2 and _is_positive(formula)):
        return False
    return any(not x.exp.is_number or abs(x.exp) > STEEP_POWER for x in formula.atoms(sp.Pow))


def _is_positive(formula: sp.Expr) -> bool:
    """Whether it is made of names and positive numbers by sums, products and powers alone."""
    if formula.is_Pow:
        return _is_positive(formula.base)
    if formula.is_Add or formula.is_Mul:
        return all(map(_is_positive, formula.args))
    return bool(formula.is_Symbol or formula.is_positive or isinstance(formula, sp.exp))


def _decisive_parts(part: sp.Basic) -> list[sp.Expr]:
    """The formulas at whose zeros and turns this part may change abruptly."""
    if part.is_Relational:
        return [part.lhs - part.rhs]
    if isinstance(part, sp.Min | sp.Max):
        return [a - b for a, b in itertools.combinations(part.args, 2)]
    if isinstance(part, sp.exp):
        return [part.args[0] + 1]  # the flanks of a bell, whose top a factor may make zero
    if part.is_Pow or (isinstance(part, sp.Function) and not part.is_Piecewise):
        return list(part.args)
    return []


def _zeros(marker: CompiledFormulas, values: np.ndarray, samples: np.ndarray) -> np.ndarray:
    """Where the marker changes its sign. All the changes are bisected together."""

    def sign(times: np.ndarray) -> np.ndarray:
        return np.sign(marker.on_arrays(times, (), values)[0])

    signs = sign(samples)
    samples, signs = samples[np.abs(signs) == 1], signs[np.abs(signs) == 1]
    changes = np.flatnonzero(signs[1:] != signs[:-1])
    low, high, before = samples[changes], samples[changes + 1], signs[changes]
    for _ in range(BISECTIONS if len(changes) else 0):
        middle = (low + high) / 2
        early = sign(middle) == before
        low, high = np.where(early, middle, low), np.where(early, high, middle)
    return high
