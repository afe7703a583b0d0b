"""Read compartmental models, solve them, and check what a paper prints about them.

The names listed here and in `hepnb.notebook` are the public interface. All else is internal.
"""

from importlib import import_module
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

# Each name loads on first use, so `import hepnb` waits for neither SymPy nor SciPy.
_HOMES = {
    "InputError": "modelling.errors",
    "SimulationWarning": "dynamics.simulation",
    "SolveError": "modelling.errors",
    "check": "audit.check",
    "compare": "views.compared_scenarios",
    "explore": "notebook.show_explorer",
    "load_model": "files.loading",
    "load_scenario": "files.loading",
    "read_model": "files.loading",
    "simulate": "dynamics.simulation",
    "sweep": "dynamics.sweeps",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'hepnb' has no attribute '{name}'")
    return getattr(import_module(f"hepnb.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return sorted([*globals(), *__all__])
