"""What runs inside a kernel. A paper's notebook imports the names listed here."""

from typing import TYPE_CHECKING, Any

from hepnb import _import_on_first_use

if TYPE_CHECKING:
    from hepnb.algebra.factoring import factor
    from hepnb.algebra.proofs import hurwitz, positive
    from hepnb.analysis.sensitivity import critical_value
    from hepnb.dynamics.uncertainty import vary_inputs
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


def __getattr__(name: str) -> Any:
    return _import_on_first_use(globals(), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
