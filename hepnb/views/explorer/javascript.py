"""Write a scenario's formulas as JavaScript, for the scripts in static/what-if."""

from collections.abc import Collection, Iterable
from functools import lru_cache

import numpy as np
import sympy as sp
from sympy.printing.jscode import JavascriptCodePrinter

from hepnb.analysis.incidence import Incidence
from hepnb.analysis.long_run import LongRun
from hepnb.analysis.new_infections import find_gains
from hepnb.analysis.next_generation import Reproduction
from hepnb.dynamics.compiled_formulas import evaluate
from hepnb.dynamics.switches import switching_functions
from hepnb.modelling.formulas import TIME, jacobian
from hepnb.modelling.model import Model
from hepnb.modelling.scenario import Scenario

# The browser solves models of at most this many states. The solver's work grows as the cube of that
# number, and a larger model would freeze the page.
MOST_BROWSER_STATES = 40

# The browser finds equilibria for at most this many states. With more, the test of stability at a
# hundred points would make a slider lag.
MOST_STATES_FOR_EQUILIBRIA = 12

# A net rate below this share of the flows through a state is rounding error, and counts as zero.
# Without it, nearly every true equilibrium would be rejected.
ZERO_NET_RATE = 1e-9


def equations_as_code(scenario: Scenario, incidence: Incidence, long_run: LongRun) -> str:
    """An object of the type `Equations` in runs.js, or null if the model is too large.

    `long_run` may be that of another scenario whose formulas carry over to this one.
    """
    model = scenario.model
    if len(model.states) > MOST_BROWSER_STATES:
        return "null"

    def states_and_values(formulas: dict[str, sp.Expr]) -> str:
        symbols = (*model.states, *model.parameters)
        return _function(model, [formulas.get(symbol.name, symbol) for symbol in symbols])

    rates = [*model.rates.values(), *incidence.routes.values()]
    jumps = [states_and_values(step.states | step.values) for step in scenario.interventions]
    written = scenario.start | scenario.tied | scenario.computed
    parts = {
        "rates": _function(model, rates),
        "switches": _function(model, _switches(model, rates)),
        "interventions": f"[{', '.join(jumps)}]",
        "outset": states_and_values({name: f for name, f in written.items() if not f.is_number}),
        "reproduction": _reproduction(long_run),
    }
    return _object(parts)


def may_regrow(model: Model, state: sp.Symbol, infected: Collection[str]) -> bool:
    """Could the state grow back from a tiny size, at a time that depends on that size?"""
    if not infected or state.name in infected:
        return True
    terms = sp.Add.make_args(model.rates[state])
    return all(state in sp.Mul.make_args(term) for term in terms)  # It is a factor of each.


def may_be_stepped_over(model: Model) -> bool:
    """Does a condition or a function of a state occur? It may act for less than one step."""
    parts = sp.Tuple(*model.rates.values()).atoms(sp.Rel, sp.Function, sp.Min, sp.Max)
    return any(part.has(*model.states) for part in parts if not isinstance(part, sp.Piecewise))


def _switches(model: Model, rates: list[sp.Expr]) -> list[sp.Basic]:
    """Formulas that change their value wherever a rate jumps, has a corner or may have a pulse.

    The solver steps over no such change.
    """
    found: set[sp.Basic] = set()
    for part in sp.Tuple(*rates).atoms(sp.Rel, sp.Function, sp.Min, sp.Max, sp.Pow):
        for function in switching_functions(part):
            if isinstance(part, sp.Rel | sp.Abs | sp.Min | sp.Max):
                found.add(_is_not_negative(function))
            elif isinstance(part, sp.sin | sp.cos | sp.tan):
                found.add(sp.floor(2 * function / sp.pi))  # every zero and extremum
            elif function.has(TIME) and not function.has(*model.states):
                # A smooth step or pulse in time lies where this function is zero or extreme.
                found.add(_is_not_negative(function))
                if function.is_polynomial(TIME):
                    found.add(_is_not_negative(function.diff(TIME)))
    return sorted(found, key=sp.default_sort_key)


def _is_not_negative(formula: sp.Expr) -> sp.Basic:
    return sp.Ge(formula, 0, evaluate=False)


@lru_cache(maxsize=1)  # The scenarios in one menu mostly share it.
def _reproduction(long_run: LongRun) -> str:
    """An object of the type `Reproduction` in long-run.js, or null if R₀ cannot be followed."""
    r0, model = long_run.r0, long_run.scenario.model
    if not r0 or not (state := r0.disease_free.formulas):
        return "null"
    F, V = r0.jacobians
    parts = {
        "diseaseFree": _function(model, [state[symbol] for symbol in model.states]),
        "margins": _function(model, _validity_conditions(r0)),
        "F": _function(model, F.flat()),
        "V": _function(model, V.flat()),
        "hasTotals": str(r0.disease_free.is_conserved).lower(),
    }
    is_small = len(model.states) <= MOST_STATES_FOR_EQUILIBRIA
    if is_small and r0.disease_free.is_known_equilibrium and long_run.system:
        branches = long_run.system.formulas
        if branches is not None and len(long_run.system.rates) == len(model.states):
            sizes = [each.get(x, x) for each in branches for x in model.states]
            wholes = find_gains(model, r0.infected).wholes.items()
            remainders = [(1 + ZERO_NET_RATE) * whole - sum(members) for members, whole in wholes]
            derivatives = jacobian(list(model.rates.values()), model.states)
            parts["points"] = _function(model, sizes)
            parts["remainders"] = _function(model, remainders)
            parts["jacobian"] = _function(model, derivatives.flat())
    return _object(parts)


def _validity_conditions(r0: Reproduction) -> list[sp.Expr]:
    """Formulas of which one is negative where those of the disease-free state no longer hold.

    They were found at the paper's values. At others they may give no equilibrium, or just one
    of many, as when a death rate of 0 makes any mix of states an equilibrium.
    """
    scenario, free = r0.scenario, r0.disease_free
    model, rates = scenario.model, free.system.rates
    if not rates:
        return []
    no_infection = dict.fromkeys(r0.infected, sp.S.Zero)
    conditions = []
    for state in rates:
        flows = sp.Add.make_args(sp.expand_mul(model.rates[state].xreplace(no_infection)))
        if free.growth is not None:  # Only the shares of the population are constant.
            flows += (-free.growth * state,)
        total_flow = sum(sp.Abs(flow, evaluate=False) for flow in flows)
        conditions.append(ZERO_NET_RATE * total_flow - sp.Abs(sum(flows), evaluate=False))

    derivatives = jacobian(list(rates.values()), tuple(rates))

    def rank(values: dict[str, float]) -> int:
        numbers = evaluate(model, derivatives.flat(), values, free.point.values())
        numbers = numbers.reshape(derivatives.shape)
        return int(np.linalg.matrix_rank(np.nan_to_num(numbers, posinf=0, neginf=0)))

    usual_rank = rank(scenario.values)
    for symbol in model.parameters:
        # Where the Jacobian loses rank, the equilibrium is no longer isolated.
        if rank(scenario.values | {symbol.name: 0.0}) < usual_rank:
            conditions.append(sp.Piecewise((-1, sp.Eq(symbol, 0)), (0, True)))
        if free.is_conserved and sp.Tuple(*scenario.start.values()).has(symbol):
            # A later change of the N in S: N - I would not move the conserved total.
            conditions.append(-sp.Abs(symbol - scenario.values[symbol.name], evaluate=False))
    return conditions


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
