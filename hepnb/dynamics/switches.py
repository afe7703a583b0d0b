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

# The sign of a switching function in t is read at this many times, and also wherever one of its
# inner parts is zero or turns. Two zeros between the same two samples would be missed.
SIGN_SAMPLES = 2000
# The solver takes at least this many steps in each period of a sine, and signs are read twice as
# often. Otherwise a step could pass over a whole season.
STEPS_PER_PERIOD = 8
# A sine may have this many periods in one run, which allows a daily cycle for over a century. More
# would take minutes.
MOST_PERIODS = 50_000
# This many bisections narrow the interval around a zero to two neighbouring floats.
BISECTIONS = 64
# Formulas see no time nearer to a switch than this share of the time. Otherwise rounding could put
# them on the wrong side of the switch.
SWITCH_DISTANCE = 1e-12
# A pulse narrower than this share of its time is refused, because too few floats lie inside it.
NARROWEST_PULSE = 1e-10
# A Hill function with no higher power than this is too gradual to be stepped over. Checking the
# steps for it would only slow down ordinary models.
GRADUAL_POWER = 4


def inside(begin: float, end: float) -> tuple[float, float]:
    """The first and the last time at which formulas are computed between two switches."""
    return begin * (1 + SWITCH_DISTANCE) or sys.float_info.min, end * (1 - SWITCH_DISTANCE)


class Switches:
    """The switches and pulses in a model's equations.

    A switch or a pulse lies where some inner part of its formula is zero or turns, such as t - 40
    in a condition, or the exponent of a Gaussian. Those parts are the switching functions. The
    zeros of one in t alone are found beforehand. Those in the states are checked after each step.
    """

    def __init__(self, model: Model, rates: Sequence[sp.Expr]) -> None:
        self.model = model
        states = set(model.states)
        in_time: list[sp.Expr] = []
        phases: list[sp.Expr] = []
        self.thresholds: list[sp.Rel] = []  # the inequalities that involve states
        # Each switching function in the states, with the largest change in one step that can hide
        # nothing. That is 1 inside exp or tanh, which vary gradually, and 0 anywhere else.
        in_states: dict[sp.Expr, float] = {}
        for part in _parts_inside_first(rates):
            if isinstance(part, sp.Lt | sp.Le | sp.Gt | sp.Ge) and part.free_symbols & states:
                self.thresholds.append(part)
            for inner in switching_functions(part):
                if inner.free_symbols & states:
                    if (function := _function_to_check(part, inner)) is not None:
                        is_gradual = isinstance(part, sp.exp | sp.tanh)
                        in_states[function] = min(in_states.get(function, 1), is_gradual)
                elif not inner.has(TIME):
                    continue
                elif isinstance(part, sp.sin | sp.cos | sp.tan):
                    phases.append(inner)
                elif inner.has(sp.Min, sp.Max, sp.Abs, sp.Rel):
                    in_time.append(inner)  # it turns where its own switching functions are zero
                else:
                    in_time += [inner.diff(TIME), inner]
        in_time = [function for function in dict.fromkeys(in_time) if function.has(TIME)]
        self._in_time = [CompiledFormulas([inner], (), model.parameters) for inner in in_time]
        self._phases = [CompiledFormulas([phase], (), model.parameters) for phase in phases]
        # Each threshold is replaced by one more parameter, its side, which is +1 while it holds and
        # -1 while it does not. Every formula is then smooth until the solver changes that side.
        sides = [sp.Dummy() for _ in self.thresholds]
        self._by_side = {when: side > 0 for when, side in zip(self.thresholds, sides, strict=True)}
        self.parameters = (*model.parameters, *sides)
        self.in_states = self._compiled(in_states)
        self.greater = self._compiled(when.gts for when in self.thresholds)
        self.lesser = self._compiled(when.lts for when in self.thresholds)
        self.harmless_changes = np.array(list(in_states.values()))
        # The positions of the parameters on which the times of the switches depend.
        used = sp.Tuple(*in_time).free_symbols
        self.timing = [i for i, parameter in enumerate(model.parameters) if parameter in used]
        self._known_times = lru_cache(maxsize=8)(self._find_times)

    def with_fixed_sides(self, formula: sp.Expr) -> sp.Expr:
        """The formula with each threshold replaced by a test of its side."""
        return formula.xreplace(self._by_side)

    def _compiled(self, formulas: Iterable[sp.Expr]) -> CompiledFormulas:
        smooth = map(self.with_fixed_sides, formulas)
        return CompiledFormulas(smooth, self.model.states, self.parameters)

    def times(self, values: Sequence[Any], stop: float) -> np.ndarray:
        """The times of all switches and pulses up to `stop`, which all the runs must share."""
        if not self._in_time:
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
            angles = np.abs(np.diff(phase.on_arrays(times[:, None], (), values)[0], axis=0))
            speed = angles[np.isfinite(angles)].max(initial=0) / times[1]
            if speed * stop > 2 * math.pi * MOST_PERIODS:
                raise SolveError(
                    f"The wave in {quote(write_formula(phase.formulas[0]))} repeats over "
                    f"{MOST_PERIODS:,} times by t = {stop:g}, too often to follow. Shorten the run."
                )
            if speed:
                shortest = min(shortest, 2 * math.pi / speed)
        return shortest

    def _find_times(self, timing: tuple[float, ...], stop: float) -> np.ndarray:
        values = np.array(timing)
        periods = stop / self.shortest_period(list(values), stop)
        samples = np.linspace(0, stop, SIGN_SAMPLES + int(2 * STEPS_PER_PERIOD * periods))
        found = np.empty(0)
        for function in self._in_time:
            zeros = _zeros(function, values, np.union1d(samples, found))
            crowded = zeros[1:][np.diff(zeros) < NARROWEST_PULSE * zeros[1:]]
            if len(crowded):
                raise SolveError(f"The pulse at t = {crowded[0]:.6g} is too narrow to follow.")
            found = np.union1d(found, zeros)
        return found


def _parts_inside_first(formulas: Sequence[sp.Expr]) -> Iterable[sp.Basic]:
    """Every distinct part of the formulas, each after the parts that it contains."""
    parts: dict[sp.Basic, None] = {}

    def visit(part: sp.Basic) -> None:
        if part not in parts:
            for inner in part.args:
                visit(inner)
            parts[part] = None

    for formula in formulas:
        visit(formula)
    return parts


def _function_to_check(part: sp.Basic, inner: sp.Expr) -> sp.Expr | None:
    """What to check for a switching function in the states, or None if it is never 0.

    A function and its negative give the same result, so that they do not count as two.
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
    """Whether it is like K^n + x^n, with a power that may be high."""
    if not (formula.is_Add and len(formula.args) == 2 and _is_positive(formula)):
        return False
    return any(not x.exp.is_number or abs(x.exp) > GRADUAL_POWER for x in formula.atoms(sp.Pow))


def _is_positive(formula: sp.Expr) -> bool:
    """Whether it is made of names and positive numbers by sums, products and powers alone."""
    if formula.is_Pow:
        return _is_positive(formula.base)
    if formula.is_Add or formula.is_Mul:
        return all(map(_is_positive, formula.args))
    return bool(formula.is_Symbol or formula.is_positive or isinstance(formula, sp.exp))


def switching_functions(part: sp.Basic) -> list[sp.Expr]:
    """The formulas at whose zeros and turns this part may change abruptly."""
    if part.is_Relational:
        return [part.lhs - part.rhs]
    if isinstance(part, sp.Min | sp.Max):
        return [a - b for a, b in itertools.combinations(part.args, 2)]
    if isinstance(part, sp.exp):
        # This is zero on both sides of a Gaussian. Its top is not enough to find the pulse,
        # because another factor may be zero there.
        return [part.args[0] + 1]
    if part.is_Pow or (isinstance(part, sp.Function) and not part.is_Piecewise):
        return list(part.args)
    return []


def _zeros(function: CompiledFormulas, values: np.ndarray, samples: np.ndarray) -> np.ndarray:
    """The times at which the function changes its sign. All of them are bisected together."""

    def sign(times: np.ndarray) -> np.ndarray:
        return np.sign(function.on_arrays(times, (), values)[0])

    signs = sign(samples)
    samples, signs = samples[np.abs(signs) == 1], signs[np.abs(signs) == 1]
    changes = np.flatnonzero(signs[1:] != signs[:-1])
    low, high, before = samples[changes], samples[changes + 1], signs[changes]
    for _ in range(BISECTIONS if len(changes) else 0):
        middle = (low + high) / 2
        early = sign(middle) == before
        low, high = np.where(early, middle, low), np.where(early, high, middle)
    return high
