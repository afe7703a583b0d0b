"""What runs inside a kernel. A paper's notebook imports the names listed here."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from hepnb.algebra.factoring import factor
    from hepnb.algebra.identities_and_signs import hurwitz, positive
    from hepnb.analysis.sensitivity import critical_value
    from hepnb.dynamics.sobol_indices import vary_inputs
    from hepnb.notebook.paper import Paper, stored_claims
    from hepnb.views import plot
    from hepnb.views.markdown import badge, say, table

__all__ = [
    "Paper",
    "badge",
    "critical_value",
    "factor",
    "hurwitz",
    "plot",
    "positive",
    "say",
    "stored_claims",
    "table",
    "vary_inputs",
]

# Each name loads on first use, so a command that needs only `project` does not wait for Matplotlib.
_HOMES = {
    "Paper": "notebook.paper",
    "badge": "views.markdown",
    "critical_value": "analysis.sensitivity",
    "factor": "algebra.factoring",
    "hurwitz": "algebra.identities_and_signs",
    "positive": "algebra.identities_and_signs",
    "say": "views.markdown",
    "stored_claims": "notebook.paper",
    "table": "views.markdown",
    "vary_inputs": "dynamics.sobol_indices",
}


def __getattr__(name: str) -> Any:
    if name == "plot":
        return import_module("hepnb.views.plot")
    if name not in _HOMES:
        raise AttributeError(f"module 'hepnb.notebook' has no attribute '{name}'")
    return getattr(import_module(f"hepnb.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return sorted([*globals(), *__all__])
