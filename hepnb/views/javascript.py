"""A what-if as data for a web page, with the model's formulas written out as JavaScript.

The site's scripts (workflow/site/theme/static/what-if) know no model, and read this.
"""

import itertools
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
import sympy as sp
from sympy.printing.jscode import JavascriptCodePrinter

from hepnb.analysis.long_run import long_run_of
from hepnb.analysis.next_generation import Reproduction
from hepnb.dynamics.compiled import evaluate_matrix
from hepnb.modelling.formulas import TIME
from hepnb.modelling.model import Model, jacobian
from hepnb.modelling.names import plain_name
from hepnb.views.counting import what_is_counted
from hepnb.views.explorer.question import NO_FORECAST, Question, question_for
from hepnb.views.explorer.wording import time_word

MOST_STATES = 40  # the solver's work grows as the cube, and a larger model would freeze the page
DIGITS = 12  # far more than a page shows, and free of most of the noise of one machine's arithmetic
AT_REST = 1e-9  # of the flows through a state: a net rate this small is rounding


def page_data(question: Question) -> dict[str, Any]:
    """What a page needs to answer the question by itself; nothing if the model is too large.

    `code` is a JavaScript expression, in which no name or other text from the model occurs.
    `question` holds the numbers and the words, and is only ever shown as text.
    """
    scenario, model = question.scenario, question.scenario.model
    if len(model.states) > MOST_STATES:
        return {}
    starts = [question]
    if question.from_endemic and scenario.start and not scenario.starts_endemic:
        starts.append(question_for(scenario, [], own_start=True))

    parameters = list(scenario.values)
    sliders = []
    for slider in question.sliders:
        sliders.append(
            {
                "index": parameters.index(slider.name),
                "symbol": slider.symbol,
                "words": slider.words,
                "unit": slider.unit,
                "low": slider.low,
                "high": slider.high,
                "logarithmic": slider.logarithmic,
                "first": slider.first,
                "opensAt": question.example.get(slider.name, slider.value),
            }
        )
    states = []
    for state in model.states:
        states.append(
            {
                "symbol": plain_name(state.name),
                "words": model.label(state.name).meaning,
                "infected": state in question.incidence.infected,
                "followed": _may_return(question, state),
            }
        )
    return {
        "code": _code(starts),
        "question": {
            "values": list(scenario.values.values()),
            "sliders": sliders,
            "states": states,
            "starts": list(map(_start, starts)),
            "routes": list(question.incidence.routes),
            "counted": what_is_counted(model, question.incidence),
            "timeUnit": model.label("t").unit,
            "timeWord": time_word(question),
            "caveat": NO_FORECAST,
        },
    }


def _may_return(question: Question, state: sp.Symbol) -> bool:
    """Could it grow back from next to nothing, at a time that depends on just how little?"""
    if not question.infected or state.name in question.infected:
        return True
    terms = sp.Add.make_args(question.scenario.model.rates[state])
    return all(state in sp.Mul.make_args(term) for term in terms)  # it multiplies itself


def _start(question: Question) -> dict[str, Any]:
    initial = question.baseline.initial
    return {
        "fromEndemic": question.from_endemic,
        "state": [float(f"{size:.{DIGITS}g}") for size in initial.values()],
        "changeAt": question.change_at,
        "horizon": question.horizon,
        "logTime": question.log_time,
        "drawn": [list(initial).index(name) for name in question.states],
        "notes": list(question.notes),
    }


def _code(starts: list[Question]) -> str:
    """An object of the type `Equations` in answer.js. The scenario's own start is the last."""
    question, horizon = starts[-1], max(start.horizon for start in starts)
    model = question.scenario.model
    rates = [*model.rates.values(), *question.incidence.routes.values()]
    interventions = list(question.baseline.interventions)
    jumps = []
    for change in interventions:
        after = [change.states.get(state.name, state) for state in model.states]
        after += [change.values.get(symbol.name, symbol) for symbol in model.parameters]
        jumps.append(_function(model, after))
    schedule = []
    for time, change in question.baseline.schedule(horizon):
        schedule.append([float(time), interventions.index(change)])
    own_start = []
    if not question.from_endemic:
        own_start = [question.baseline.start[state.name] for state in model.states]
    parts = {
        "rates": _function(model, rates),
        "switches": _function(model, _switches(model, rates)),
        "interventions": f"[{', '.join(jumps)}]",
        "schedule": str(schedule),
        "ownStart": _function(model, own_start),
        "reproduction": _reproduction(question),
    }
    return _object(parts)


def _switches(model: Model, rates: list[sp.Expr]) -> list[sp.Basic]:
    """Formulas that change their value wherever a rate jumps, has a corner or may have a pulse.

    The solver steps over no such change.
    """
    found: set[sp.Basic] = set()
    for part in sp.Tuple(*rates).atoms(sp.Rel, sp.Function, sp.Min, sp.Max, sp.Pow):
        if isinstance(part, sp.Rel):
            found.add(_above(part.lhs - part.rhs))
        elif isinstance(part, sp.Abs):
            found.add(_above(part.args[0]))
        elif isinstance(part, sp.Min | sp.Max):
            for one, other in itertools.combinations(part.args, 2):
                found.add(_above(one - other))
        elif isinstance(part, sp.sin | sp.cos | sp.tan) and part.has(TIME):
            found.add(sp.floor(2 * part.args[0] / sp.pi))  # every zero, crest and trough
        elif not isinstance(part, sp.Piecewise):
            found.update(_landmarks(model, part.args))
    return sorted(found, key=sp.default_sort_key)


def _landmarks(model: Model, arguments: Iterable[sp.Expr]) -> Iterator[sp.Basic]:
    """A smooth step or pulse in time is centred where its argument is zero, or turns."""
    for argument in arguments:
        if argument.has(TIME) and not argument.has(*model.states):
            yield _above(argument)
            if argument.is_polynomial(TIME):
                yield _above(argument.diff(TIME))


def _above(formula: sp.Expr) -> sp.Basic:
    return sp.Ge(formula, 0, evaluate=False)


def _reproduction(question: Question) -> str:
    """An object of the type `Reproduction` in answer.js, or null if R₀ cannot be followed."""
    r0 = long_run_of(question.scenario).r0
    if not r0 or not r0.disease_free.formulas:
        return "null"
    model, state = question.scenario.model, r0.disease_free.formulas
    F, V = r0.jacobians
    parts = {
        "diseaseFree": _function(model, [state[symbol] for symbol in model.states]),
        "margins": _function(model, _margins(r0)),
        "F": _function(model, F.flat()),
        "V": _function(model, V.flat()),
    }
    return _object(parts)


def _margins(r0: Reproduction) -> list[sp.Expr]:
    """Formulas of which one is negative where those of the disease-free state no longer hold.

    They were found at the paper's values. At others they may give no equilibrium, or just one
    of many, as when a death rate of 0 leaves a population resting at any mix.
    """
    scenario, free = r0.scenario, r0.disease_free
    model, rates = scenario.model, free.system.rates
    if not rates:
        return []
    nobody = dict.fromkeys(r0.infected, sp.S.Zero)
    margins = []
    for state in rates:
        flows = sp.Add.make_args(sp.expand_mul(model.rates[state].xreplace(nobody)))
        if free.growth is not None:  # only the shares rest
            flows += (-free.growth * state,)
        traffic = sum(sp.Abs(flow, evaluate=False) for flow in flows)
        margins.append(AT_REST * traffic - sp.Abs(sum(flows), evaluate=False))

    slopes = jacobian(list(rates.values()), tuple(rates))

    def rank(values: dict[str, float]) -> int:
        numbers = evaluate_matrix(model, slopes, values, free.point.values())
        return int(np.linalg.matrix_rank(np.nan_to_num(numbers, posinf=0, neginf=0)))

    usual_rank = rank(scenario.values)
    for symbol in model.parameters:
        if rank(scenario.values | {symbol.name: 0.0}) < usual_rank:
            margins.append(sp.Piecewise((-1, sp.Eq(symbol, 0)), (0, True)))
    return margins


def _object(parts: dict[str, str]) -> str:
    return "{" + ", ".join(f"{name}: {code}" for name, code in parts.items()) + "}"


def _function(model: Model, formulas: Iterable[sp.Basic]) -> str:
    """A function of (t, y, p), for time, states and parameters, that gives a list of numbers."""
    shared, results = sp.cse(list(formulas), order="none")
    names = {TIME: "t"}
    names |= {state: f"y[{i}]" for i, state in enumerate(model.states)}
    names |= {symbol: f"p[{i}]" for i, symbol in enumerate(model.parameters)}
    names |= {symbol: f"x{i}" for i, (symbol, _) in enumerate(shared)}
    write = _Printer(names).doprint
    lines = [f"const {write(symbol)} = {write(formula)};" for symbol, formula in shared]
    lines.append(f"return [{', '.join(map(write, results))}];")
    return f"(t, y, p) => {{ {' '.join(lines)} }}"


class _Printer(JavascriptCodePrinter):
    """SymPy's printer, with what it lacks. It writes a symbol only by the name that it is given."""

    def __init__(self, names: dict[sp.Symbol, str]) -> None:
        super().__init__({"order": "none"})
        self.names = names

    def _print_Symbol(self, symbol: sp.Symbol) -> str:
        return self.names[symbol]

    def _print_Piecewise(self, formula: sp.Piecewise) -> str:
        code = "NaN"
        for value, condition in reversed(formula.args):
            code = f"(({self._print(condition)}) ? ({self._print(value)}) : {code})"
        return code

    def _print_ITE(self, condition: sp.ITE) -> str:
        return f"({self._print(condition.to_nnf())})"

    def _print_BooleanTrue(self, _: sp.Basic) -> str:
        return "true"

    def _print_BooleanFalse(self, _: sp.Basic) -> str:
        return "false"

    def _print_DiracDelta(self, _: sp.Expr) -> str:
        return "0"

    def _print_NaN(self, _: sp.Expr) -> str:
        return "NaN"

    _print_ComplexInfinity = _print_ImaginaryUnit = _print_NaN
