"""Turn formulas into fast functions of numbers."""

import functools
import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import mpmath
import numpy as np
import sympy as sp
from sympy.printing.numpy import NumPyPrinter
from sympy.printing.pycode import PythonCodePrinter

from hepnb.modelling.formulas import TIME
from hepnb.modelling.model import Model

# Plain floats raise these for x/0, log(-1) and (-1)^0.5.
NO_VALUE = (ArithmeticError, ValueError, TypeError)
# The exponential of a larger number overflows a float. It is then taken as infinity, so that
# 1/(1 + exp(x)) is 0 without the slow numbers of unlimited size.
LARGEST_EXPONENT = 709.0
# `bounded_exp` is constant above this exponent. So 0 times it is 0 and not NaN, and its product
# with an ordinary number does not overflow.
EXPONENT_BOUND = 600
# A size below this share of the largest state may be the solver's error alone. Without this, a
# state that has emptied could count as negative, and its square root would end the run.
NEGLIGIBLE_SHARE = 1e-9

CompiledFunction = Callable[[Any, Any, Any], list[Any]]  # of t, the variables and the parameters
bounded_exp = sp.Function("bounded_exp")


def _exp(x: float) -> float:
    return math.inf if x > LARGEST_EXPONENT else math.exp(x)


def _unbounded_exp(x: Any) -> Any:
    """mpmath's exp, with a limit, since an exponent of millions of digits would take minutes."""
    return mpmath.exp(max(-1e30, min(x, 1e30)))


_LIBRARIES: dict[str, dict[str, Any]] = {
    "math": {"exp": _exp, "bounded_exp": lambda x: math.exp(min(EXPONENT_BOUND, x))},
    "numpy": {
        "reduce": functools.reduce,
        "bounded_exp": lambda x: np.exp(np.minimum(x, EXPONENT_BOUND)),
    },
    "mpmath": {"exp": _unbounded_exp, "bounded_exp": _unbounded_exp},
}


class _ArrayPrinter(NumPyPrinter):
    """Writes NumPy code that allows huge integers, and conditions that mix numbers with arrays."""

    def _print_Integer(self, number: sp.Integer) -> str:
        return str(number) if abs(number) < 2**53 else repr(float(number))

    def _print_Piecewise(self, formula: sp.Piecewise) -> str:
        code = "nan"
        for value, condition in reversed(formula.args):
            code = f"where({self._print(condition)}, {self._print(value)}, {code})"
        return code

    def _print_And(self, condition: sp.And) -> str:
        return f"reduce(logical_and, {self._print(list(condition.args))})"

    def _print_Or(self, condition: sp.Or) -> str:
        return f"reduce(logical_or, {self._print(list(condition.args))})"


class CompiledFormulas:
    """Formulas in t, variables and parameters. Each way to compute them is compiled when needed."""

    def __init__(
        self,
        formulas: Iterable[sp.Expr],
        variables: Sequence[sp.Symbol],
        parameters: Sequence[sp.Symbol],
    ) -> None:
        self.formulas, self.variables, self.parameters = tuple(formulas), variables, parameters

    @functools.cached_property
    def on_floats(self) -> CompiledFunction:
        return self._compile("math")

    @functools.cached_property
    def on_arrays(self) -> CompiledFunction:
        return self._compile("numpy")

    @functools.cached_property
    def _on_unbounded_numbers(self) -> CompiledFunction:
        return self._compile("mpmath")

    def as_array(self, t: Any, y: Any, p: Sequence[Any], shape: tuple[int, ...]) -> np.ndarray:
        """A row of the given shape for each formula, even for a formula that is constant."""
        values = np.empty((len(self.formulas), *shape))
        for i, row in enumerate(self.on_arrays(np.float64(t), y, p)):
            values[i] = row
        return values

    def for_run(self, t: float, y: list[float], p: Sequence[float]) -> list[float]:
        """The values for one run. They are NaN or infinite only where the mathematics fails.

        exp(x)/(1 + exp(x)) has a value however large x is, and so has S^0.9 where S is zero up to
        rounding.
        """
        try:
            values = self.on_floats(t, y, p)
            if math.isfinite(sum(values)):
                return values
        except NO_VALUE:
            pass
        rounded = _tiny_negatives_to_zero(np.array(y)).tolist()
        if min(rounded) > min(y):
            return self.for_run(t, rounded, p)
        try:
            unbounded = [mpmath.mpf(t), list(map(mpmath.mpf, y)), list(map(mpmath.mpf, p))]
            return [float(value) for value in self._on_unbounded_numbers(*unbounded)]
        except NO_VALUE:
            return [math.nan] * len(self.formulas)

    def for_runs(self, t: float, y: np.ndarray, p: Sequence[Any]) -> np.ndarray:
        """The same with a column for each run. It gives up at the first run that has no value."""
        if y.shape[1] == 1:
            return np.array(self.for_run(t, y[:, 0].tolist(), of_run(p, 0)), dtype=float)[:, None]
        values = self.as_array(t, y, p, y.shape[1:])
        if math.isfinite(np.vdot(values, values)):  # this is quicker than a sum
            return values
        values = self.as_array(t, _tiny_negatives_to_zero(y), p, y.shape[1:])
        for run in np.flatnonzero(~np.isfinite(values).all(axis=0)).tolist():
            values[:, run] = self.for_run(t, y[:, run].tolist(), of_run(p, run))
            if not np.isfinite(values[:, run]).all():
                break
        return values

    def _compile(self, library: str) -> CompiledFunction:
        """Symbols are renamed first, so no text from a file reaches the generated code."""
        variables = [sp.Symbol(f"y{i}") for i in range(len(self.variables))]
        parameters = [sp.Symbol(f"p{i}") for i in range(len(self.parameters))]
        safe = dict(zip(self.variables, variables, strict=True))
        safe |= dict(zip(self.parameters, parameters, strict=True))
        safe[sp.zoo] = sp.nan
        printer = _ArrayPrinter if library == "numpy" else PythonCodePrinter
        settings = {
            "order": "none",
            "fully_qualified_modules": False,
            "inline": True,
            "user_functions": {"bounded_exp": "bounded_exp"},
        }
        return sp.lambdify(
            [TIME, variables, parameters],
            [formula.xreplace(safe) for formula in self.formulas],
            modules=[_LIBRARIES[library], library],
            printer=printer(settings),
            # Common subexpressions are computed first, even those of a branch that is not taken
            # and has no value. mpmath is the last to be tried, so it computes none beforehand.
            cse=False if library == "mpmath" else _common_subexpressions,
            use_imps=False,  # No formula has a function that brings its own implementation.
            docstring_limit=0,
        )


def _common_subexpressions(formulas: list[sp.Expr]) -> Any:
    return sp.cse(formulas, order="none", list=False)


def _tiny_negatives_to_zero(y: np.ndarray) -> np.ndarray:
    """The sizes, with 0 in place of each that is negative by a negligible amount."""
    return np.where((y < 0) & (y > -NEGLIGIBLE_SHARE * np.abs(y).max(axis=0)), 0.0, y)


def of_run(values: Sequence[Any], run: int) -> list[float]:
    """One run's parameters, where each is a number for all runs or has an entry for each."""
    return [float(value[run] if isinstance(value, np.ndarray) else value) for value in values]


@functools.lru_cache(maxsize=128)
def formulas_of(model: Model, formulas: tuple[sp.Expr, ...]) -> CompiledFormulas:
    """Formulas in the model's names, as functions of its states and parameters."""
    spelled = [model.spell_out(sp.sympify(formula, strict=True)) for formula in formulas]
    return CompiledFormulas(spelled, model.states, model.parameters)


def evaluate(
    model: Model,
    formulas: Iterable[sp.Expr],
    values: Mapping[str, Any],
    state: Iterable[Any] | None = None,
) -> np.ndarray:
    """One row for each formula at t = 0, broadcast over any arrays in `values` and `state`.

    Where plain floats give a formula no value, the result is NaN or infinite. Unlike `for_runs`,
    this makes no second attempt, and goes on to the other entries.
    """
    if state is None:
        state = [0] * len(model.states)
    parameters = [np.asarray(values[p.name], dtype=float) for p in model.parameters]
    states = [np.asarray(size, dtype=float) for size in state]
    shape = np.broadcast_shapes(*{array.shape for array in (*parameters, *states)})
    with np.errstate(all="ignore"):
        return formulas_of(model, tuple(formulas)).as_array(0, states, parameters, shape)
