"""Read compartmental models, solve them, and check what a paper prints about them.

The names listed here and in `hepnb.notebook` are the public interface. All else is internal.
"""

import ast
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from hepnb.audit.check import check
    from hepnb.dynamics.simulation import SimulationWarning, simulate
    from hepnb.dynamics.sweeps import sweep
    from hepnb.files.loading import load_model, load_scenario, read_model
    from hepnb.modelling.errors import InputError, SolveError
    from hepnb.notebook.show_explorer import explore
    from hepnb.views.compared_scenarios import compare

__all__ = [
    "InputError",
    "SimulationWarning",
    "SolveError",
    "check",
    "compare",
    "explore",
    "load_model",
    "load_scenario",
    "read_model",
    "simulate",
    "sweep",
]


def _import_on_first_use(package: dict[str, Any], name: str) -> Any:
    """Carry out the import that an `__init__.py` lists for a public name under TYPE_CHECKING.

    `package` is that file's globals. If all the names were imported at once, every command would
    wait for SymPy, SciPy and Matplotlib.
    """
    if name in package["__all__"]:
        for node in ast.walk(ast.parse(Path(package["__file__"]).read_bytes())):
            if isinstance(node, ast.ImportFrom) and name in [alias.name for alias in node.names]:
                package[name] = getattr(__import__(str(node.module), fromlist=[name]), name)
                return package[name]
    raise AttributeError(f"module '{package['__name__']}' has no attribute '{name}'")


def __getattr__(name: str) -> Any:
    return _import_on_first_use(globals(), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
