"""Refuse a parameter that papermill was given and that the notebook does not have."""

import ast

import sympy as sp
from IPython import get_ipython

from hepnb.files.model_file import SCENARIO_KEYS
from hepnb.modelling.errors import InputError, quote, suggest
from hepnb.modelling.model import Model


def refuse_unknown_parameters(model: Model) -> None:
    """Raise an InputError if papermill was given a parameter that the notebook lacks.

    papermill only warns of a misspelt parameter, and would run the default in its place.
    """
    for name in _injected_names():
        if name in SCENARIO_KEYS:
            continue
        hint = suggest(name, SCENARIO_KEYS)
        if sp.Symbol(name) in model.parameters:
            hint = f"Write values: {{{name}: …}}."
        raise InputError(f"parameters: unknown parameter {quote(name)}. {hint}")


def _injected_names() -> list[str]:
    """List the names that papermill's cell of parameters assigns."""
    shell = get_ipython()
    cells = shell.user_ns.get("In", []) if shell else []
    names = []
    for cell in cells:
        if not cell.startswith("# Parameters\n"):
            continue
        for node in ast.walk(ast.parse(cell)):
            if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
                names.append(node.id)
    return names
