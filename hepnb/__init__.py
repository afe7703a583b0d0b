"""Read compartmental models and solve them. Notebooks also use `hepnb.notebook`.

The names listed here and there are the public interface. All other modules are internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from hepnb.modelling.errors import InputError, SolveError
from hepnb.modelling.loading import load_model, load_scenario

if TYPE_CHECKING:
    from hepnb.analysis.simulation import SimulationWarning, simulate
    from hepnb.analysis.sweeps import sweep

__all__ = [
    "InputError",
    "SimulationWarning",
    "SolveError",
    "load_model",
    "load_scenario",
    "simulate",
    "sweep",
]


def __getattr__(name: str) -> Any:
    """SciPy loads on first use, so that a command refuses bad input without waiting for it."""
    if name not in __all__:
        raise AttributeError(f"module 'hepnb' has no attribute '{name}'")
    return getattr(
        import_module(f"hepnb.analysis.{'sweeps' if name == 'sweep' else 'simulation'}"), name
    )
