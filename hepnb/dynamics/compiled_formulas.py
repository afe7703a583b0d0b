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

NO_VALUE = (ArithmeticError, ValueError, TypeError)  # how plain floats say x/0, log(-1), (-1)^0.5
LARGEST_EXPONENT = 709.0  # exp of more than this overflows a float
ROUNDING = 1e-9  # a state this little below zero, beside the largest state, is zero to the solver

Function = Callable[[Any, Any, Any], list[Any]]  # of t, the variables and the parameters
bounded_exp = sp.Function("bounded_exp")  # stops short of overflow, so that 0 times it is 0


def _exp(x: float) -> float:
    return math.inf if x > LARGEST_EXPONENT else math.exp(x)


def _unbounded_exp(x: Any) -> Any:
    """mpmath's exp, which would need minutes for an exponent of millions of digits."""
    return mpmath.exp(max(-1e30, min(x, 1e30)))


_LIBRARIES: dict[str, dict[str, Any]] = {
    "math": {"exp": _exp, "bounded_exp": lambda x: math.exp(x if x < 600 else 600)},
    "numpy": {"reduce": functools.reduce, "bounded_exp": lambda x: np.exp(np.minimum(x, 600))},
    "mpmath": {"exp": _unbounded_exp, "bounded_exp": _unbounded_exp},
}


class _ArrayPrinter(NumPyPrinter):
    """Code that also holds for huge integers, and for conditions that mix numbers with arrays."""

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
    """Formulas in t, variables and parameters, each way of computing them compiled when needed."""

    def __init__(
        self,
        formulas: Iterable[sp.Expr],
        variables: Sequence[sp.Symbol],
        parameters: Sequence[sp.Symbol],
    ) -> None:
        self.formulas, self.variables, self.parameters = tuple(formulas), variables, parameters

    @functools.cached_property
    def on_floats(self) -> Function:
        return self._compile("math")

    @functools.cached_property
    def on_arrays(self) -> Function:
        return self._compile("numpy")

    @functools.cached_property
    def _on_unbounded_numbers(self) -> Function:
        return self._compile("mpmath")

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
        rounded = _without_rounding(np.array(y)).tolist()
        if min(rounded) > min(y):
            return self.for_run(t, rounded, p)
        try:
            unbounded = [mpmath.mpf(t), list(map(mpmath.mpf, y)), list(map(mpmath.mpf, p))]
            return [float(value) for value in self._on_unbounded_numbers(*unbounded)]
        except NO_VALUE:
            return [math.nan] * len(self.formulas)

    def for_runs(self, t: float, y: np.ndarray, p: Sequence[Any]) -> np.ndarray:
        """The same with a column for each run. It gives up at the first run that has no value."""
        values = np.empty((len(self.formulas), y.shape[1]))
        if y.shape[1] == 1:
            values[:, 0] = self.for_run(t, y[:, 0].tolist(), of_run(p, 0))
            return values
        for attempt in (np.asarray, _without_rounding):
            for i, row in enumerate(self.on_arrays(np.float64(t), attempt(y), p)):
                values[i] = row
            if math.isfinite(values.sum()):
                return values
        for run in np.flatnonzero(~np.isfinite(values).all(axis=0)).tolist():
            values[:, run] = self.for_run(t, y[:, run].tolist(), of_run(p, run))
            if not np.isfinite(values[:, run]).all():
                break
        return values

    def _compile(self, library: str) -> Function:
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
            # Shared parts are computed first, even those of a branch that is not taken. So the
            # last resort shares nothing.
            cse=False if library == "mpmath" else _shared_parts,
            docstring_limit=0,
        )


def _shared_parts(formulas: list[sp.Expr]) -> Any:
    return sp.cse(formulas, order="none", list=False)


def _without_rounding(y: np.ndarray) -> np.ndarray:
    return np.where((y < 0) & (y > -ROUNDING * np.abs(y).max(axis=0)), 0.0, y)


def of_run(values: Sequence[Any], run: int) -> list[float]:
    """One run's parameters, where each is a number for all runs or has an entry for each."""
    return [float(value[run] if isinstance(value, np.ndarray) else value) for value in values]


@functools.lru_cache(maxsize=128)
def formulas_of(model: Model, formulas: tuple[sp.Expr, ...]) -> CompiledFormulas:
    """Formulas in the model's names, as functions of its states and parameters."""
    spelled = [model.spell_out(sp.sympify(formula, strict=True)) for formula in formulas]
    return CompiledFormulas(spelled, model.states, model.parameters)


def compile_formulas(model: Model, formulas: tuple[sp.Expr, ...], arrays: bool = False) -> Function:
    """A function of (t, states, parameters), for plain floats or for NumPy arrays."""
    compiled = formulas_of(model, formulas)
    return compiled.on_arrays if arrays else compiled.on_floats


def evaluate(
    model: Model,
    formulas: Iterable[sp.Expr],
    values: Mapping[str, Any],
    state: Iterable[Any] | None = None,
) -> np.ndarray:
    """One row for each formula, broadcast over any arrays given. No value gives NaN or inf."""
    if state is None:
        state = [0] * len(model.states)
    parameters = [np.asarray(values[p.name], dtype=float) for p in model.parameters]
    states = [np.asarray(size, dtype=float) for size in state]
    with np.errstate(all="ignore"):
        rows = compile_formulas(model, tuple(formulas), True)(np.float64(0), states, parameters)
    shape = np.broadcast_shapes(*{array.shape for array in (*parameters, *states)})
    if shape:
        rows = [np.broadcast_to(row, shape) for row in rows]
    return np.array(rows, dtype=float)


def evaluate_matrix(
    model: Model, matrix: sp.Matrix, values: Mapping[str, float], state: Iterable[float]
) -> np.ndarray:
    """A matrix of formulas as a matrix of numbers."""
    return evaluate(model, matrix.flat(), values, state).reshape(matrix.shape)
