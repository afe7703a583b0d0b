"""Read compartmental models and solve them. Notebooks also use `hepnb.notebook`.

The names listed here and there are the public interface. All other modules are internal.
"""

from hepnb.analysis.simulation import SimulationWarning, simulate
from hepnb.analysis.sweeps import sweep
from hepnb.modelling.errors import InputError, SolveError
from hepnb.modelling.loading import load_model, load_scenario

__all__ = [
    "InputError",
    "SimulationWarning",
    "SolveError",
    "load_model",
    "load_scenario",
    "simulate",
    "sweep",
]
